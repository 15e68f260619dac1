/* The product is blocked as in Goto and van de Geijn (ACM Trans. Math. Softw. 34, 2008), without
 * their packing: a tile of C stays in registers, and a panel of B in the cache. On an AMD EPYC with
 * AVX2, OpenBLAS takes 3 times as long for a 2D cell matrix and 1.1 to 1.3 times for 24 to 400
 * rows. It wins on larger fronts, with 0.8 times at 1500 rows. */
#include "lib/base/dense.h"

#include "lib/base/memory.h"
#include "lib/base/simd.h"

#include <assert.h>
#include <float.h>
#include <math.h>

/* A tile's 12 sums, 3 vectors of B and one of A fill the 16 registers of AVX2, and AVX-512 has room
 * for twice the rows. A panel is a whole number of tiles of either vector type. */
enum { TILE_ROWS = 4, TALL_ROWS = 2 * TILE_ROWS, TILE_WIDTH = 3 };
enum { PANEL_COLUMNS = 10 * TILE_WIDTH * LANES, PANEL_DEPTH = 128 };
enum { FEW_COLUMNS = 6 };

typedef double Lanes __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

typedef struct {
    int depth;
    Dense a, b, c, d;
} Product;

// clang-format off
/* A tile of `rows` real rows by `width` vectors of one type stays in registers while the products
 * are summed. The imaginary part of B meets the other part of A in each row. */
#define DEFINE_TILE(name, Vector) \
    INLINED void name(int parts, int rows, int width, const Product *of, Index row, Index column) \
    { \
        const double *a = of->a.at + row * of->a.stride, *b = of->b.at + column; \
        Vector sum[TALL_ROWS][TILE_WIDTH]; \
        FOR_UNROLLED (int i = 0; i < rows; i++) \
            FOR_UNROLLED (int j = 0; j < width; j++) \
                sum[i][j] = of->c.at ? ((const Vector *)(of->c.at + (row + i) * of->c.stride + column))[j] : (Vector){0}; \
        FOR_UNROLLED (int part = 0; part < parts; part++) \
            for (Index k = 0; k < of->depth; k++) \
                FOR_UNROLLED (int i = 0; i < rows; i++) \
                    FOR_UNROLLED (int j = 0; j < width; j++) { \
                        const Vector term = a[(i ^ part) * of->a.stride + k] * ((const Vector *)(b + (k * parts + part) * of->b.stride))[j]; \
                        sum[i][j] = part > i % 2 ? sum[i][j] + term : sum[i][j] - term; \
                    } \
        double *d = of->d.at + row * of->d.stride + column; \
        const Index stride = of->d.stride; \
        FOR_UNROLLED (int i = 0; i < rows; i++) \
            FOR_UNROLLED (int j = 0; j < width; j++) \
                ((Vector *)(d + i * stride))[j] = sum[i][j]; \
    }
// clang-format on
DEFINE_TILE(tile_of_quads, Quad)
DEFINE_TILE(tile_of_lanes, Lanes)

INLINED void multiply_strip(int parts, int rows, bool wide, const Product *product, Index row,
                            int first, int end)
{
    const int step = wide ? LANES : 4;
    int j = first;
    for (; j + step * TILE_WIDTH <= end; j += step * TILE_WIDTH)
        if (wide)
            tile_of_lanes(parts, rows, TILE_WIDTH, product, row, j);
        else
            tile_of_quads(parts, rows, TILE_WIDTH, product, row, j);
    if (wide && end - j >= 2 * LANES) {
        tile_of_lanes(parts, rows, 2, product, row, j);
        j += 2 * LANES;
    }
    if (wide && end - j == LANES)
        tile_of_lanes(parts, rows, 1, product, row, j);
    else if (wide && end - j == 12)
        tile_of_quads(parts, rows, 3, product, row, j);
    else if (!wide && end - j == 8)
        tile_of_quads(parts, rows, 2, product, row, j);
    else if (end - j == 4)
        tile_of_quads(parts, rows, 1, product, row, j);
}

INLINED void multiply_panels(int parts, bool wide, int rows, int columns, const Product *product)
{
    rows *= parts;
    for (int first = 0; first < columns; first += PANEL_COLUMNS) {
        const int end = columns - first < PANEL_COLUMNS ? columns : first + PANEL_COLUMNS;
        Index i = 0;
        for (; wide && i + TALL_ROWS <= rows; i += TALL_ROWS)
            multiply_strip(parts, TALL_ROWS, wide, product, i, first, end);
        for (; i + TILE_ROWS <= rows; i += TILE_ROWS)
            multiply_strip(parts, TILE_ROWS, wide, product, i, first, end);
        for (; i < rows; i += parts)
            multiply_strip(parts, parts, wide, product, i, first, end);
    }
}

VECTORISED
void dense_multiply(int parts, int rows, int depth, int columns, Dense a, Dense b, Dense c, Dense d)
{
    assert(columns == dense_padded(columns));
    const bool wide = HAVE_WIDE_VECTORS;
    for (;; c = d) {
        const Product product = {depth < PANEL_DEPTH ? depth : PANEL_DEPTH, a, b, c, d};
        if (parts == 1 && wide)
            multiply_panels(1, true, rows, columns, &product);
        else if (parts == 1)
            multiply_panels(1, false, rows, columns, &product);
        else if (wide)
            multiply_panels(2, true, rows, columns, &product);
        else
            multiply_panels(2, false, rows, columns, &product);
        if ((depth -= PANEL_DEPTH) <= 0)
            return;
        a.at += PANEL_DEPTH;
        b.at += parts * PANEL_DEPTH * b.stride;
    }
}

/* Few columns stay in registers for all rows. */
INLINED void contract_few(int rows, int columns, const double *restrict matrix, int outer,
                          Index inner, const double *restrict in, double *restrict out)
{
    for (int o = 0; o < outer; o++, in += columns * inner, out += rows * inner)
        for (Index i = 0; i < inner; i += LANES) {
            double from[FEW_COLUMNS][LANES];
            FOR_UNROLLED (int c = 0; c < columns; c++)
#pragma omp simd simdlen(LANES)
                for (int lane = 0; lane < LANES; lane++)
                    from[c][lane] = in[c * inner + i + lane];
            for (int r = 0; r < rows; r++)
#pragma omp simd simdlen(LANES)
                for (int lane = 0; lane < LANES; lane++) {
                    double sum = 0;
                    FOR_UNROLLED (int c = 0; c < columns; c++)
                        sum += matrix[r * columns + c] * from[c][lane];
                    out[r * inner + i + lane] = sum;
                }
        }
}

INLINED void contract_many(int rows, int columns, const double *restrict matrix, int outer,
                           Index inner, const double *restrict in, double *restrict out)
{
    for (Index o = 0; o < outer; o++)
        for (int i = 0; i < inner; i += LANES)
            for (int r = 0; r < rows; r++) {
                Quad low = {0}, high = {0};
                for (int c = 0; c < columns; c++) {
                    const Quad *from = (const Quad *)(in + (o * columns + c) * inner + i);
                    low += matrix[r * columns + c] * from[0];
                    high += matrix[r * columns + c] * from[1];
                }
                Quad *to = (Quad *)(out + (o * rows + r) * inner + i);
                to[0] = low;
                to[1] = high;
            }
}

VECTORISED
void dense_contract(int rows, int columns, const double *restrict matrix, int outer, int inner,
                    const double *restrict in, double *restrict out)
{
    assert(inner % LANES == 0);
    if (columns == 1)
        contract_few(rows, 1, matrix, outer, inner, in, out);
    else if (columns == 2)
        contract_few(rows, 2, matrix, outer, inner, in, out);
    else if (columns == 3)
        contract_few(rows, 3, matrix, outer, inner, in, out);
    else if (columns == 4)
        contract_few(rows, 4, matrix, outer, inner, in, out);
    else if (columns == 5)
        contract_few(rows, 5, matrix, outer, inner, in, out);
    else if (columns == FEW_COLUMNS)
        contract_few(rows, FEW_COLUMNS, matrix, outer, inner, in, out);
    else
        contract_many(rows, columns, matrix, outer, inner, in, out);
}

VECTORISED
void vector_add(Index count, double factor, const double *restrict x, double *restrict y)
{
    for (Index i = 0; i < count; i++)
        y[i] += factor * x[i];
}

double *vector_mix(Index count, int rows, int columns, const double *matrix, const double *in,
                   double *out)
{
    out = out ? out : ALIGNED(double, rows *count);
    vector_zero(rows * count, out);
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < columns; c++)
            if (matrix[r * columns + c] != 0)
                vector_add(count, matrix[r * columns + c], in + c * count, out + r * count);
    return out;
}

/* The order of the sum is fixed, so that it does not depend on the arrays' alignment. */
VECTORISED
double vector_dot(Index count, const double *x, const double *y)
{
    Quad sums = {0};
    Index i = 0;
    for (; i + 4 <= count; i += 4)
        sums += *(const Quad *)(x + i) * *(const Quad *)(y + i);
    double sum = sums[0] + sums[1] + sums[2] + sums[3];
    for (; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

VECTORISED
bool vector_is_finite(Index count, const double *x)
{
    int64_t bad = 0;
#pragma omp simd simdlen(LANES) reduction(| : bad)
    for (Index i = 0; i < count; i++)
        bad |= fabs(x[i]) <= DBL_MAX ? 0 : 1;
    return !bad;
}

VECTORISED
double vector_max_norm(Index count, const double *x)
{
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (Index i = 0; i < count; i++)
        largest = fabs(x[i]) > largest ? fabs(x[i]) : largest;
    return vector_is_finite(count, x) ? largest : NAN;
}

int count_up_to(const double *numbers, int count, double x)
{
    int low = 0;
    while (low < count) {
        const int middle = (low + count) / 2;
        if (numbers[middle] <= x)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
