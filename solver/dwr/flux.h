/* The flux through Dirichlet parts. The gradient of u_h misses a layer thinner than a cell, so it
 * is corrected by the equation itself. With psi the Q1 function that is 1 at those parts' nodes,
 *
 *     J_h = J(u_h) + rho_S(psi) + the integral over all Dirichlet parts of epsilon du_h/dn psi.
 *
 * The correction is zero for the exact solution. In the dual, rho_S(psi) makes psi the Dirichlet
 * value.
 */
#ifndef SOLVER_DWR_FLUX_H
#define SOLVER_DWR_FLUX_H

#include "solver/quadrature/integral.h"

/* The integrand of the last term on one part, with psi as VAR_FACTOR. NULL where there is none. */
Term *flux_correction(const Equation *equation, int part);

/* psi on the space `to`, which the caller frees; NULL if the goal has no such flux. */
double *flux_lift(const Problem *problem, const Space *linear, const Space *to);

#endif
