/* The free nodes of a space in their order along the flow, and how many each shares a cell with. */
#ifndef SOLVER_LINEAR_GRAPH_H
#define SOLVER_LINEAR_GRAPH_H

#include "solver/slab/form.h"

typedef struct {
    const Space *space; /* borrowed */
    int32_t count;
    int32_t *node;     /* [position] */
    int32_t *position; /* [node]; -1 for a Dirichlet node */
    Index *start;      /* [count + 1]: the sums of the numbers of neighbours, with itself */
} NodeGraph;

NodeGraph *graph_create(const Form *form);
/* The same without `start`, and with the nodes on the rim of a subdomain as free ones. */
NodeGraph *graph_create_order(const Form *form);
void graph_destroy(NodeGraph **graph);

#endif
