/* What the incomplete factors of a subdomain put in the place of the cells beyond its rim: a Robin
 * condition, as in the optimised restricted additive Schwarz method (St-Cyr, Gander and Thomas,
 * SIAM J. Sci. Comput. 29, 2007). It adds to the diagonal of each node k on the rim
 *
 *     alpha |a_kk| + beta sum over j of |a_kj - a_jk| / 2.
 *
 * The second term makes up for the flow that enters there, which would leave the matrix indefinite.
 */
#ifndef SOLVER_LINEAR_RIM_H
#define SOLVER_LINEAR_RIM_H

#include "solver/linear/graph.h"

/* [position], for lambda M + K in multiples of `unit`; zero off the rim. The caller frees it.
 * inverse: as of form_inverse_diagonal. */
float *rim_terms(const NodeGraph *graph, const Form *form, const double *inverse, double unit);

#endif
