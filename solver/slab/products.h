/* A cell's matrices, or their transposes, times its vector. */
#ifndef SOLVER_SLAB_PRODUCTS_H
#define SOLVER_SLAB_PRODUCTS_H

#include "lib/base/dense.h"
#include "lib/base/simd.h"
#include "solver/fem/element.h"

enum { MAX_QUADS = (MAX_NODES + 3) / 4 };
/* Of two matrices: their sums and a factor fill the registers of AVX2. */
enum { QUADS_AT_ONCE = 7 };

/* Four numbers of a cell's vector, or zeros beyond its end. A vector load of numbers that have just
 * been stored singly would stall. */
#define ENTRY(size, x, i) ((i) < (size) ? (x)[i] : 0)
#define QUAD_OF(size, x, q)                                                                        \
    ((Quad){ENTRY(size, x, 4 * (q)), ENTRY(size, x, 4 * (q) + 1), ENTRY(size, x, 4 * (q) + 2),     \
            ENTRY(size, x, 4 * (q) + 3)})

/* y[m] = matrices[m] x, for one matrix or for M and K. matrices: [m][trial][quad of tests]. */
INLINED void multiply(int size, int count, const Quad *matrices, const double *x,
                      Quad y[][MAX_QUADS])
{
    const int quads = dense_padded(size) / 4;
    for (int first = 0; first < quads; first += QUADS_AT_ONCE) {
        const int width = quads - first < QUADS_AT_ONCE ? quads - first : QUADS_AT_ONCE;
        Quad sums[2][QUADS_AT_ONCE] = {{{0}}};
        for (int j = 0; j < size; j++)
            FOR_UNROLLED (int m = 0; m < count; m++)
                FOR_UNROLLED (int q = 0; q < width; q++)
                    sums[m][q] += matrices[(m * size + j) * quads + first + q] * x[j];
        FOR_UNROLLED (int m = 0; m < count; m++)
            FOR_UNROLLED (int q = 0; q < width; q++)
                y[m][first + q] = sums[m][q];
    }
}

/* y += the sum over m of matrices[m]' x[m], four rows at a time. */
INLINED void add_transposed(int size, int count, const Quad *matrices, Quad x[][MAX_QUADS], Quad *y)
{
    const int quads = dense_padded(size) / 4;
    FOR_UNROLLED (int block = 0; block < quads; block++) {
        Quad sums[4] = {{0}};
        FOR_UNROLLED (int m = 0; m < count; m++)
            FOR_UNROLLED (int q = 0; q < quads; q++)
                FOR_UNROLLED (int j = 0; j < 4; j++)
                    if (4 * block + j < size)
                        sums[j] += matrices[(m * size + 4 * block + j) * quads + q] * x[m][q];
        const Quad a = sums[0], b = sums[1], c = sums[2], d = sums[3];
        const Quad low = (Quad){a[0], b[0], a[2], b[2]} + (Quad){a[1], b[1], a[3], b[3]};
        const Quad high = (Quad){c[0], d[0], c[2], d[2]} + (Quad){c[1], d[1], c[3], d[3]};
        y[block] +=
            (Quad){low[0], low[1], high[2], high[3]} + (Quad){low[2], low[3], high[0], high[1]};
    }
}

#endif
