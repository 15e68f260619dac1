/* The matrix A = lambda M + K on the free nodes in their order, summed from the cells one cross at
 * a time, so that it is never stored. Cross k is row k and column k from the diagonal on. */
#ifndef SOLVER_LINEAR_CROSSES_H
#define SOLVER_LINEAR_CROSSES_H

#include "lib/base/memory.h"
#include "solver/linear/graph.h"

/* Two complex numbers: entry (k, j) of a matrix, and then entry (j, k). */
typedef float Twins __attribute__((vector_size(16), aligned(4), may_alias));

/* The terms of a sparse sum. A position may come many times. */
typedef struct {
    int count, room;
    int32_t *positions;
    Twins *values;
} Terms;

static inline void terms_reserve(Terms *terms, int more)
{
    if (terms->count + more <= terms->room)
        return;
    terms->room = 2 * (terms->count + more);
    terms->positions = RESIZE(int32_t, terms->positions, terms->room);
    terms->values = RESIZE(Twins, terms->values, terms->room);
}

typedef struct Crosses Crosses;

/* Borrows the graph and the form. lambda: its real and its imaginary part. The entries are given
 * in multiples of `unit`. */
Crosses *crosses_create(const NodeGraph *graph, const Form *form, bool transposed,
                        const double lambda[2], double unit);
void crosses_destroy(Crosses **crosses);

/* Appends the terms of cross k, once for each k. Returns the number of cells that they are from. */
int crosses_append(Crosses *crosses, int32_t k, Terms *terms);

#endif
