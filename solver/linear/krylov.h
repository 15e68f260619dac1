/* One slab's PETSc solver, across the ranks. With our own factors its vectors are local ones that
 * are zero but for the own nodes that are free. */
#ifndef SOLVER_LINEAR_KRYLOV_H
#define SOLVER_LINEAR_KRYLOV_H

#include "solver/linear/decoupled.h"

typedef struct {
    const Form *form;
    bool transposed;
    int modes;
    const char *prefix; /* of the user's options */
} SlabOperator;

typedef enum {
    METHOD_FRONTAL,    /* our factorisation, inside GMRES if the coefficients vary in time */
    METHOD_INCOMPLETE, /* our incomplete one, inside GMRES */
    METHOD_PIVOTED,    /* UMFPACK or, without it, another LU of the assembled matrix */
    METHOD_USER        /* the assembled matrix, and whatever -pc_type says */
} Method;

typedef struct Krylov Krylov;

/* Borrows all. Our factorisations need `decoupled`, and an assembled matrix the graph. The first
 * solve sets PETSc up. */
Krylov *krylov_create(const SlabOperator *matrix, Method method, Decoupled *decoupled,
                      const NodeGraph *graph);
void krylov_destroy(Krylov **krylov);

/* Together, and after it so is the destruction. load: such a vector; x gets its ghosts too. An
 * iteration stops once the residual has fallen by `reduction`, unless the user has set a tolerance.
 */
bool krylov_solve(Krylov *krylov, const double *load, double reduction, double *x, Error *error);

#endif
