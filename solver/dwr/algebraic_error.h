/* What the solvers and floating point leave in the goal. An iteration leaves its last residual,
 * weighed by the other problem's solution (Rannacher and Vihharev, J. Numer. Math. 21, 2013).
 *
 * Round-off perturbs each cell's matrix by some eps a_K, with a_K about its trace. That is
 * a source that no residual shows, and to first order it changes J by at most
 *
 *     eps * sum over the cells of a_K |u| |z|,
 *
 * a componentwise bound as in Skeel (J. ACM 26, 1979). In a good conductor between poor ones that
 * source may have drained u itself, which system_sensitivity shows. The slab's largest |u| then
 * stands for the true one. */
#ifndef SOLVER_DWR_ALGEBRAIC_ERROR_H
#define SOLVER_DWR_ALGEBRAIC_ERROR_H

#include "solver/dwr/slabs.h"

/* A norm of the error is known, whatever its cause. */
static inline bool algebraic_needs_bound(const Scheme *scheme)
{
    return scheme->problem->goal.kind == GOAL_FUNCTIONAL;
}

/* These are called together, with u in hand, and each sets its part of the slab's `algebraic`. */
/* lift: that of a flux, which has the residual's part on it in its value already; or NULL. */
void algebraic_weigh_primal(const Scheme *scheme, Slab *slab, const double *z, const double *lift);
/* residual: [dual mode][dual node] */
void algebraic_weigh_dual(const Scheme *scheme, Slab *slab, const double *residual);
/* form: the dual's. */
void algebraic_bound_round_off(const Form *form, Slab *slab, const double *z);

#endif
