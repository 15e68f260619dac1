/* The error in J that adaptive quadrature leaves in the data and in the goal:
 *
 *     sum over the cells K of (the error in the data on K) max_K |z|  +  the error in the goal.
 *
 * Quadrature judges the data by their own size, but a small part of them may decide the goal.
 *
 * Data that are concentrated near one point meet the dual's error at that point alone. The
 * estimate's weight w = z - R z may vanish there by chance, and the cell would never be refined. So
 * a share of  (their integral on K) max_K |w|  is counted too.
 */
#ifndef SOLVER_DWR_QUADRATURE_ERROR_H
#define SOLVER_DWR_QUADRATURE_ERROR_H

#include "solver/dwr/slabs.h"

/* Makes an integral of the data note its errors on the slab. */
void quadrature_error_watch(Slab *slab, Integral *integral);
/* Together. Between these two, each rank keeps a portion of what all have noted. */
void quadrature_error_put_away(Slab *slab);
void quadrature_error_fetch(Slab *slab);
/* Of a source that is concentrated in a cell, the integral of (f less its mean)^2; else 0. Sets
 * the axes along which the cell was halved. */
double quadrature_error_variance(const Slab *slab, Index cell, unsigned *axes);
/* Adds to the slab's unestimated errors, and drops the notes. z: [dual mode][dual node]. */
void quadrature_error_add(const Scheme *scheme, Slab *slab, const double *z);

#endif
