/* Newton's method for one slab's equations A(x, .) + G(x; .) = load. With an approximate tangent B,
 *
 *     x  <-  x + lambda B^-1 (load - A x - G(x)).
 *
 * The next correction, with the same B, must be the smaller one: this is the natural monotonicity
 * test of Deuflhard (Newton Methods for Nonlinear Problems, 2004). While the corrections shrink
 * quickly, B and its factors are kept, also from slab to slab. Otherwise B becomes the mean tangent
 * at x, then the exact one, and only then is lambda halved.
 *
 * Where B has a far larger g' than the solution, corrections are tiny however large the error is,
 * and the rate hides it while other cells have larger ones. The error there can be as large as
 * tau g'_B times the correction, so no iterate is accepted unless that is small too.
 *
 * The dual's equations are linear, with G'(u) for G, and are solved in the same way in order to
 * keep their factors too.
 */
#ifndef SOLVER_NONLINEAR_NEWTON_H
#define SOLVER_NONLINEAR_NEWTON_H

#include "solver/linear/system.h"
#include "solver/nonlinear/term.h"

/* B with its factors. It starts as zeros. */
typedef struct {
    Form *form;
    System *system;
    Slopes slopes;   /* the g' that it has */
    double steepest; /* the largest size of those */
    double time;     /* the start of the slab that it was made on */
} Factors;

void factors_free(Factors *factors);

typedef struct {
    const Form *form; /* A: the term's form, or a copy with other factors */
    const ReactionTerm *term;
    Interval interval;
    int modes;
    Factors *factors;
    const Slopes *slopes; /* of the dual; NULL for the primal */
    bool transposed;
    LinearSolverKind linear_solver;

    const double *load;
    const double *boundary; /* has the Dirichlet values, which a start need not have */
    /* The error may be this share of x's distance from the start or, if that is more, of |x| times
     * the slab's share of the time. All slabs' errors then add up to about this share of x. */
    double tolerance;
    Fallbacks *fallbacks;
    double *residual;    /* NULL, or [mode][node]: of the iterate before the last correction */
    double *sensitivity; /* NULL, or gets that of the last factors */
    double *growth; /* NULL, or local [cell] as of reaction_subtract: of the last iterate tried */
} Newton;

/* Both are called together. This makes the factors of the dual's mean tangent ahead of the solve.
 */
void newton_prepare(const Newton *newton);

/* x: [mode][node] brings the start, which a failure leaves in place. */
bool newton_solve(const Newton *newton, double *x, Error *error);

#endif
