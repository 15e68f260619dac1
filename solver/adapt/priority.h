/* Priorities of cells for marking: their indicators' sizes, averaged over nearby slabs.
 *
 * Each change of mesh between two slabs costs a projection error, however short they are. Where
 * steps are much shorter than a feature takes to cross a cell, the raw indicators flicker from slab
 * to slab, so do the meshes, and the error stops falling. The priority of a cell K of slab n is
 * therefore the mean of two exponential filters, one forwards and one backwards in time:
 *
 *     a(K, n) = w a(K, n -+ 1) + (1 - w) |eta(K, n)|,    w = exp(-tau_n / (MEMORY T h_K / L)),
 *
 * where T is the length of the time interval and L the width of the domain.
 */
#ifndef SOLVER_ADAPT_PRIORITY_H
#define SOLVER_ADAPT_PRIORITY_H

#include "solver/dwr/slabs.h"

typedef struct Priorities Priorities;

/* Borrows the slabs. About `room` priorities are held at a time, those of a block of slabs. Other
 * blocks are computed again when asked for, from the filters' values at their ends. */
Priorities *priorities_create(const Slabs *slabs, Index room);
void priorities_destroy(Priorities **priorities);
/* [cell][way] of slab n, until the next call. The first pass must take the slabs in order. */
const double *priorities_of(Priorities *priorities, Index n);

#endif
