#include "solver/linear/elimination.h"

#include "lib/base/simd.h"

#include <math.h>

enum { PANEL = 16, PANEL_QUADS = PANEL / 4 }; /* the most pivots in a panel */

/* Rows are exchanged only for a pivot this many times as large, so that round-off decides no tie.
 */
static const double PIVOT_GAIN = 2;

Index elimination_work_size(int parts, int pivots)
{
    return 2 * (Index)parts * PANEL * dense_padded(pivots);
}

INLINED double size_of(int parts, const double *entry, Index stride)
{
    return parts == 1 ? fabs(entry[0]) : fabs(entry[0]) + fabs(entry[stride]);
}

INLINED int choose_pivot(int parts, int n, int k, const double *block, Index stride)
{
    int best = k;
    double enough = PIVOT_GAIN * size_of(parts, block + k * parts * stride + k, stride);
    for (int i = k + 1; i < n; i++) {
        const double size = size_of(parts, block + i * parts * stride + k, stride);
        if (__builtin_expect_with_probability(size > enough, 0, 0.99)) {
            best = i;
            enough = PIVOT_GAIN * size;
        }
    }
    return best;
}

static void exchange(int count, Index step, double *a, double *b)
{
    for (Index i = 0; i < count * step; i += step) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* 1 / entry, scaled so that the square of a complex one neither overflows nor underflows. */
INLINED void reciprocal(int parts, const double *entry, Index stride, double result[2])
{
    if (parts == 1) {
        result[0] = 1 / entry[0];
        return;
    }
    const double scale = 1 / size_of(parts, entry, stride), real = scale * entry[0],
                 imaginary = scale * entry[stride],
                 factor = scale / (real * real + imaginary * imaginary);
    result[0] = factor * real;
    result[1] = -factor * imaginary;
}

/* One step, with the pivot in row and column k. That column becomes one of minus the inverse. */
INLINED void sweep_pivot(int parts, int quads, int n, int k, double *block)
{
    const int stride = 4 * quads;
    Quad *own = (Quad *)block + k * parts * quads, pivot[2][PANEL_QUADS];
    QuadBits others[PANEL_QUADS];
    double scale[2] = {0};
    reciprocal(parts, (double *)own + k, stride, scale);
    FOR_UNROLLED (int q = 0; q < quads; q++) {
        others[q] = (QuadBits){0, 1, 2, 3} + 4 * q != k;
        const Quad real = (Quad)(((QuadBits)own[q] & others[q]) |
                                 ((QuadBits)(Quad){-1, -1, -1, -1} & ~others[q]));
        pivot[0][q] = scale[0] * real;
        if (parts == 2) {
            const Quad imaginary = (Quad)((QuadBits)own[quads + q] & others[q]);
            pivot[0][q] -= scale[1] * imaginary;
            pivot[1][q] = scale[0] * imaginary + scale[1] * real;
        }
    }
    for (Quad *row = (Quad *)block; row < (Quad *)block + n * parts * quads; row += parts * quads) {
        const double real = ((double *)row)[k],
                     imaginary = parts == 2 ? ((double *)row)[stride + k] : 0;
        FOR_UNROLLED (int q = 0; q < quads; q++) {
            row[q] = (Quad)((QuadBits)row[q] & others[q]) - real * pivot[0][q];
            if (parts == 2) {
                row[q] += imaginary * pivot[1][q];
                row[quads + q] = (Quad)((QuadBits)row[quads + q] & others[q]) - real * pivot[1][q] -
                                 imaginary * pivot[0][q];
            }
        }
    }
    FOR_UNROLLED (int part = 0; part < parts; part++)
        FOR_UNROLLED (int q = 0; q < quads; q++)
            own[part * quads + q] = pivot[part][q];
}

INLINED void invert_sized(int parts, int quads, int n, double *block)
{
    const int stride = 4 * quads;
    int chosen[PANEL];
    bool exchanged = false;
    for (int k = 0; k < n; k++) {
        chosen[k] = choose_pivot(parts, n, k, block, stride);
        if (chosen[k] != k) {
            exchange(parts * stride, 1, block + k * parts * stride,
                     block + chosen[k] * parts * stride);
            exchanged = true;
        }
        sweep_pivot(parts, quads, n, k, block);
    }
    for (int k = n - 1; exchanged && k >= 0; k--)
        exchange(parts * n, stride, block + k, block + chosen[k]);
}

INLINED void invert_in_parts(int parts, int n, double *block)
{
    if (n <= 4)
        invert_sized(parts, 1, n, block);
    else if (n <= 8)
        invert_sized(parts, 2, n, block);
    else if (n <= 12)
        invert_sized(parts, 3, n, block);
    else
        invert_sized(parts, PANEL_QUADS, n, block);
}

/* block: [n][part][dense_padded(n)] becomes minus its inverse, with partial pivoting. */
VECTORISED
static void invert_panel(int parts, int n, double *block)
{
    if (parts == 1)
        invert_in_parts(1, n, block);
    else
        invert_in_parts(2, n, block);
}

/* to: [rows][quads] */
INLINED void take_columns(Index rows, int quads, const double *from, Index stride, Quad *to)
{
    for (Index row = 0; row < rows; row++, from += stride)
        for (int q = 0; q < quads; q++)
            *to++ = ((const Quad *)from)[q];
}

/* The same for any size. With a panel's columns taken out, and minus the identity in the place of
 * its pivots, two products do all. */
INLINED void invert(int parts, int n, double *matrix, double *work)
{
    if (n <= PANEL) {
        invert_panel(parts, n, matrix);
        return;
    }
    const Index stride = dense_padded(n);
    for (int first = 0, left = (n + PANEL - 1) / PANEL, width; left > 0; left--, first += width) {
        const int room = dense_padded((n - first + left - 1) / left);
        width = left > 1 ? room : n - first;
        const Index above = parts * first, below = parts * (first + width);
        const Dense columns = {work, room}, pivots = {work + above * room, room},
                    panel = {matrix + above * stride, stride},
                    result = {work + parts * PANEL * stride, stride}, earlier = {matrix, stride},
                    later = {matrix + below * stride, stride};
        take_columns(parts * n, room / 4, matrix + first, stride, (Quad *)work);
        for (Index row = 0; row < parts * n; row++)
            vector_zero(room, matrix + row * stride + first);
        for (int j = 0; j < width; j++)
            panel.at[parts * j * stride + first + j] = -1;
        invert_panel(parts, width, pivots.at);
        dense_multiply(parts, width, width, (int)stride, pivots, panel, (Dense){0}, result);
        dense_multiply(parts, first, width, (int)stride, columns, result, earlier, earlier);
        dense_multiply(parts, n - first - width, width, (int)stride,
                       (Dense){work + below * room, room}, result, later, later);
        vector_copy(parts * width * stride, result.at, panel.at);
    }
}

VECTORISED
void eliminate(const Elimination *elimination, double *work)
{
    const int parts = elimination->parts, pivots = elimination->pivots, rest = elimination->rest;
    const int narrow = dense_padded(pivots), wide = elimination_stride(rest);
    const Dense matrix = elimination->matrix, upper = {elimination->upper, wide};
    const Index rows = parts * (pivots + rest), below = parts * pivots;
    if (narrow == 4)
        take_columns(rows, 1, matrix.at, matrix.stride, (Quad *)elimination->left);
    else
        take_columns(rows, narrow / 4, matrix.at, matrix.stride, (Quad *)elimination->left);
    invert(parts, pivots, elimination->left, work);
    dense_multiply(parts, pivots, pivots, wide, (Dense){elimination->left, narrow},
                   (Dense){matrix.at + narrow, matrix.stride}, (Dense){0}, upper);
    dense_multiply(parts, rest, pivots, wide, (Dense){elimination->left + below * narrow, narrow},
                   upper, (Dense){matrix.at + below * matrix.stride + narrow, matrix.stride},
                   (Dense){elimination->complement, wide});
}
