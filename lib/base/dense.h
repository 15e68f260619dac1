/* Kernels on small dense arrays. At these sizes a call into BLAS costs more than the arithmetic. */
#ifndef LIB_BASE_DENSE_H
#define LIB_BASE_DENSE_H

#include "lib/base/index.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { LANES = 8, LANE_QUADS = LANES / 4 }; /* doubles in the widest vector register */

/* Kernels work in these. Without AVX-512, GCC would pass a wider vector through memory. */
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));
typedef int64_t QuadBits __attribute__((vector_size(32)));
#define QUAD_ABS(x) ((Quad)((QuadBits)(x)&INT64_MAX))

static inline int dense_padded(int columns)
{
    return (columns + 3) & ~3;
}

/* [row][part][stride], with 1 part if it is real and 2 if it is complex. */
typedef struct {
    double *at;
    Index stride;
} Dense;

/* D = C - A B, where A is `rows` by `depth`. C may be D, or have no numbers and be zero. `columns`
 * is a result of dense_padded, and the padding is treated like any column. */
void dense_multiply(int parts, int rows, int depth, int columns, Dense a, Dense b, Dense c,
                    Dense d);

/* C -= A B for real ones. C: [rows][stride], A: [rows][depth], B: [depth][stride]. */
static inline void dense_subtract_product(int rows, int depth, int stride, const double *a,
                                          const double *b, double *c)
{
    dense_multiply(1, rows, depth, stride, (Dense){(double *)a, depth},
                   (Dense){(double *)b, stride}, (Dense){c, stride}, (Dense){c, stride});
}

/* out[o][r][i] = sum over c of matrix[r][c] in[o][c][i], with `inner` a multiple of LANES. */
void dense_contract(int rows, int columns, const double *restrict matrix, int outer, int inner,
                    const double *restrict in, double *restrict out);

static inline void vector_zero(Index count, double *x)
{
    memset(x, 0, (size_t)count * sizeof *x);
}

static inline void vector_copy(Index count, const double *x, double *y)
{
    memcpy(y, x, (size_t)count * sizeof *x);
}

/* y += factor x */
void vector_add(Index count, double factor, const double *restrict x, double *restrict y);
/* out[r] = sum over c of matrix[r][c] in[c], for vectors of `count` numbers. Returns out or, if
 * that is NULL, a new array that the caller frees. */
double *vector_mix(Index count, int rows, int columns, const double *matrix, const double *in,
                   double *out);
double vector_dot(Index count, const double *x, const double *y);
bool vector_is_finite(Index count, const double *x);
/* The largest |x_i|, or NaN if one is not finite. */
double vector_max_norm(Index count, const double *x);
/* How many of the ascending numbers are at most x. */
int count_up_to(const double *numbers, int count, double x);

#endif
