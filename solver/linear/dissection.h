/* Nested dissection of a subdomain's own cells along the mesh's bisections. A front covers a range
 * of cells. Its children are cells and earlier fronts, and of their nodes it eliminates those that
 * no cell outside the range uses. Dirichlet nodes belong to no front, and the last one passes on
 * those that the halo shares. */
#ifndef SOLVER_LINEAR_DISSECTION_H
#define SOLVER_LINEAR_DISSECTION_H

#include "solver/fem/subdomain.h"

typedef struct {
    int32_t pivots, rest; /* how many nodes it eliminates, and passes on */
    /* Where it starts in the lists below. It ends where the next front starts. */
    int32_t first_pivot, first_child;
    Index first_rest, first_place;
} Front;

/* The place in a front of its pivot k is ~k, and that of the node j of its rest is j. */
enum { NOWHERE = INT32_MIN };

typedef struct {
    const Space *space; /* borrowed */
    int32_t count;
    Front *fronts;          /* each after its children, and one more that ends the lists */
    int32_t *pivots, *rest; /* nodes */
    int32_t *children;      /* a front, or ~cell */
    int32_t *places;        /* child by child, of a front's rest or of all the nodes of a cell */
    int32_t widest;
    double operations; /* pivots times the square of all nodes, summed over the fronts */
} Dissection;

Dissection *dissection_create(const Subdomain *subdomain);
void dissection_destroy(Dissection **dissection);

#endif
