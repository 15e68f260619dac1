/* Nested dissection of a subdomain's own cells along the mesh's bisections. A front covers a range
 * of cells, and eliminates the nodes that only those cells use and that its two children could not.
 * Dirichlet nodes belong to no front, and the last one passes on those that the halo shares. */
#ifndef SOLVER_LINEAR_DISSECTION_H
#define SOLVER_LINEAR_DISSECTION_H

#include "solver/fem/subdomain.h"

typedef struct {
    int32_t first_cell, end_cell;
    int32_t children[2];  /* earlier fronts, or -1 */
    int32_t pivots, size; /* of its nodes the first `pivots` are eliminated */
    Index nodes;          /* where they start in Dissection.nodes */
} Front;

typedef struct {
    const Space *space; /* borrowed */
    int32_t count;
    Front *fronts; /* each after its children */
    int32_t *nodes;
    int32_t widest;
    double operations; /* multiplications in a real factorisation */
} Dissection;

Dissection *dissection_create(const Subdomain *subdomain);
void dissection_destroy(Dissection **dissection);

#endif
