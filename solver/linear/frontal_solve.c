/* The solve. A front's rows stand for trial functions, so it multiplies row vectors by the blocks
 * of elimination.h. With x on the front's pivots and y on its rest:
 *
 *     up the tree   y <- y - x A^-1 B,        down   x <- (x - y C) A^-1.
 */
#include "solver/linear/frontal_factors.h"

#include "lib/base/memory.h"

enum { WIDEST = 4 }; /* Quads of columns at once */

/* The factors lie in the order of the fronts, but within each they are read by columns, which the
 * processor does not foresee. */
enum { AHEAD = 1 << 16 };

/* A row vector: entry i of a part is at[part * stride + i], with nodes[i] for i if it is scattered.
 */
typedef struct {
    const double *at;
    Index stride;
    bool scattered;
    const int32_t *nodes;
    int ahead; /* bytes from the rows that it meets to those that are fetched meanwhile */
} Row;

/* sums: [part of the value][part of the row][width]. */
INLINED void add_row(int parts, int width, Index quads, Row values, int i, const Quad *rows,
                     Quad sums[2][2][WIDEST])
{
    const Index entry = values.scattered ? values.nodes[i] : i;
    FOR_UNROLLED (int b = 0; b < parts; b++)
        FOR_UNROLLED (int q = 0; q < width; q += LANE_QUADS)
            __builtin_prefetch((const char *)(rows + (i * parts + b) * quads + q) + values.ahead, 0,
                               2);
    FOR_UNROLLED (int a = 0; a < parts; a++)
        FOR_UNROLLED (int b = 0; b < parts; b++)
            FOR_UNROLLED (int q = 0; q < width; q++)
                sums[a][b][q] +=
                    values.at[a * values.stride + entry] * rows[(i * parts + b) * quads + q];
}

/* Real rows are summed in two halves, so that a narrow sum does not wait for its last term. */
INLINED void multiply_columns(int parts, int width, int count, Index quads, Row values,
                              const Quad *rows, Quad *result)
{
    Quad sums[2][2][WIDEST] = {{{{0}}}}, odd[2][2][WIDEST] = {{{{0}}}};
    int i = 0;
    for (; parts == 1 && i + 1 < count; i += 2) {
        add_row(parts, width, quads, values, i, rows, sums);
        add_row(parts, width, quads, values, i + 1, rows, odd);
    }
    for (; i < count; i++)
        add_row(parts, width, quads, values, i, rows, sums);
    FOR_UNROLLED (int q = 0; q < width; q++) {
        result[q] = parts == 1 ? sums[0][0][q] + odd[0][0][q] : sums[0][0][q] - sums[1][1][q];
        if (parts == 2)
            result[quads + q] = sums[0][1][q] + sums[1][0][q];
    }
}

/* result: [part][stride] = values times rows: [count][part][stride]. */
INLINED void multiply(int parts, int count, int stride, Row values, const double *rows,
                      double *result)
{
    const int quads = stride / 4, widest = parts == 1 ? WIDEST : WIDEST - 1;
    const Quad *from = (const Quad *)rows;
    Quad *to = (Quad *)result;
    int q = 0;
    for (; q + widest <= quads; q += widest)
        multiply_columns(parts, widest, count, quads, values, from + q, to + q);
    if (parts == 1 && quads - q == 3)
        multiply_columns(parts, 3, count, quads, values, from + q, to + q);
    else if (quads - q == 2)
        multiply_columns(parts, 2, count, quads, values, from + q, to + q);
    else if (quads - q == 1)
        multiply_columns(parts, 1, count, quads, values, from + q, to + q);
}

INLINED void ascend(const Frontal *frontal, int parts, double *restrict x, double *restrict work)
{
    const Dissection *dissection = frontal->dissection;
    const Index nodes = dissection->space->nodes;
    for (int32_t f = 0; f < dissection->count; f++) {
        const Front front = dissection->fronts[f];
        const int stride = elimination_stride(front.rest);
        const int32_t *pivots = dissection->pivots + front.first_pivot,
                      *rest = dissection->rest + front.first_rest;
        multiply(parts, front.pivots, stride, (Row){x, nodes, true, pivots, AHEAD},
                 frontal->factors[f].upper, work);
        for (int i = 0; i < front.rest; i++)
            FOR_UNROLLED (int part = 0; part < parts; part++)
                x[part * nodes + rest[i]] -= work[part * stride + i];
    }
}

INLINED void descend(const Frontal *frontal, int parts, double *restrict x, double *restrict work)
{
    const Dissection *dissection = frontal->dissection;
    const Index nodes = dissection->space->nodes;
    for (int32_t f = dissection->count - 1; f >= 0; f--) {
        const Front front = dissection->fronts[f];
        const int stride = dense_padded(front.pivots);
        const int32_t *pivots = dissection->pivots + front.first_pivot,
                      *rest = dissection->rest + front.first_rest;
        const double *inverse = frontal->factors[f].left;
        double *result = work + parts * stride;
        multiply(parts, front.rest, stride, (Row){x, nodes, true, rest, -AHEAD},
                 inverse + (Index)parts * front.pivots * stride, work);
        for (int i = 0; i < front.pivots; i++)
            FOR_UNROLLED (int part = 0; part < parts; part++)
                work[part * stride + i] -= x[part * nodes + pivots[i]];
        multiply(parts, front.pivots, stride, (Row){work, stride, false, NULL, -AHEAD}, inverse,
                 result);
        for (int i = 0; i < front.pivots; i++)
            FOR_UNROLLED (int part = 0; part < parts; part++)
                x[part * nodes + pivots[i]] = result[part * stride + i];
    }
}

VECTORISED
static void sweep(const Frontal *frontal, bool upward, double *x)
{
    double *work = ALIGNED(double, 4 * (Index)elimination_stride(frontal->dissection->widest));
    if (upward && frontal->parts == 1)
        ascend(frontal, 1, x, work);
    else if (upward)
        ascend(frontal, 2, x, work);
    else if (frontal->parts == 1)
        descend(frontal, 1, x, work);
    else
        descend(frontal, 2, x, work);
    free(work);
}

void frontal_ascend(const Frontal *frontal, double *x)
{
    sweep(frontal, true, x);
}

void frontal_descend(const Frontal *frontal, double *x)
{
    sweep(frontal, false, x);
}
