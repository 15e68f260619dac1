/* How far the equations are solved. What Newton's method or an iterative solver leaves in the goal,
 * as in algebraic_error.h, must be small beside the estimate. */
#ifndef SOLVER_ADAPT_ITERATION_H
#define SOLVER_ADAPT_ITERATION_H

#include "solver/adapt/run.h"

/* Runs both sweeps, and again with a smaller tolerance or with exact factors while the iteration
 * error matters. */
bool iteration_sweep(Run *run, Error *error);

/* After those, the tolerance that the next loop starts with. */
double iteration_next_tolerance(const Slabs *slabs);

/* Its size. */
double iteration_error(const Slabs *slabs);
/* Whether the iteration error is small beside the estimate, or round-off. */
bool iteration_is_negligible(const Slabs *slabs);

#endif
