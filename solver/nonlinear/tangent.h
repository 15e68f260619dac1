/* The derivative A + G'(u) of a slab's equations as a form, for the linear solvers.
 *
 * The mean tangent takes one value of g' for each cell, so that G' is a multiple of the cell's M.
 * It costs next to nothing to build, and is close unless g' changes by 1 / tau within a cell or
 * within the step. The exact one has a matrix for each Gauss point in time.
 */
#ifndef SOLVER_NONLINEAR_TANGENT_H
#define SOLVER_NONLINEAR_TANGENT_H

#include "solver/nonlinear/term.h"

/* `linear` is the term's form, or a copy with other factors. The result has no jump and no delta,
 * and the caller destroys it. The mean tangent replaces the slopes by their means. */
Form *tangent_mean(const Form *linear, const ReactionTerm *term, Slopes *slopes);
Form *tangent_exact(const Form *linear, const ReactionTerm *term, const Slopes *slopes);

/* Together. The largest |g'| that a tangent holds at a Gauss point where inertia + |g'| has since
 * fallen to less than half; 0 if there is none. factors: NULL, or one for each slope. */
double tangent_excess(const ReactionTerm *term, const Slopes *held, const Slopes *present,
                      double inertia, const double *factors);

#endif
