/* The forms and the system of each slab in one sweep. A group of slabs with one grid, one step and
 * steady coefficients shares them: the first to ask builds them, and the last to leave frees them.
 */
#ifndef SOLVER_DWR_OPERATORS_H
#define SOLVER_DWR_OPERATORS_H

#include "solver/dwr/slabs.h"
#include "solver/linear/system.h"

typedef struct {
    Form *stabilised;
    Form *galerkin, *backward; /* in the dual sweep, if the scheme needs them */
    Cuts cuts;                 /* in the dual sweep */
    System *system;            /* of a linear problem */
    /* Of a nonlinear one: the reaction's term beside each form, and the factors, which the slab
     * whose turn it is to be solved may renew. */
    ReactionTerm *terms[FORM_KINDS];
    Factors *factors;
} Operators;

typedef enum { SWEEP_PRIMAL, SWEEP_DUAL } SweepKind;
typedef struct OperatorPool OperatorPool;

OperatorPool *operators_create(const Slabs *slabs, SweepKind kind);
/* Together. */
void operators_destroy(OperatorPool **pool);

/* Together, in any thread, once for each slab. It builds the slab's spaces too. Rather than wait
 * for another thread, it builds the operators that come next. */
const Operators *operators_acquire(OperatorPool *pool, Index slab, Error *error);
/* Together, in the slab's turn. After a group's last solve, its factors go. */
void operators_solved(OperatorPool *pool, Index slab);
void operators_release(OperatorPool *pool, Index slab);

/* A slab's nonlinear equations, or their dual, with all that the operators decide. */
Newton operators_newton(const Operators *operators, const Slabs *slabs, const Slab *slab,
                        SweepKind kind);

#endif
