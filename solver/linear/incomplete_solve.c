/* x <- (1 + U)^-1 D^-1 (1 + L)^-1 x in single precision: forward by the columns of L, and backward
 * by the rows of U. A real x is a complex one here, since the time goes into finding its entries.
 */
#include "solver/linear/incomplete_factors.h"

#include "lib/base/memory.h"

#include <math.h>

/* Added to a load of size one, it keeps the decaying tails out of the slow subnormal numbers. */
static const float BACKGROUND = 1e-20F;
enum { AHEAD = 512, LINE = 16 }; /* entries: the latency of main memory, and a line of the cache */

typedef float Floats __attribute__((vector_size(16)));
typedef double Halves __attribute__((vector_size(16)));
typedef double Half __attribute__((aligned(4), may_alias)); /* a Complex, to be moved as one */

/* For the last 0 to GROUP entries of a row or a column. */
INLINED Words first_of_group(const Packed *values, Index count)
{
    static const uint32_t masks[2 * GROUP] = {~0U, ~0U, ~0U, ~0U};
    return *(const Words *)values & *(const Words *)(masks + GROUP - count);
}

INLINED Floats load_two(const Complex *x, const int32_t *positions)
{
    return (Floats)(Halves){*(const Half *)(x + positions[0]), *(const Half *)(x + positions[1])};
}

INLINED void prefetch(const int32_t *positions, const Packed *values, Index e)
{
    for (int line = 0; line < 3; line++) {
        __builtin_prefetch(positions + e + line * LINE);
        __builtin_prefetch(values + e + line * LINE);
    }
}

/* The second position may lie beyond the column's end and equal the first, which is stored last. */
INLINED void subtract_two(Complex *x, const int32_t *positions, Floats values)
{
    Half *first = (Half *)(x + positions[0]), *second = (Half *)(x + positions[1]);
    const Halves rest = (Halves)((Floats)(Halves){*first, *second} - values);
    *second = rest[1];
    *first = rest[0];
}

INLINED void subtract_group(Words group, Complex known, const int32_t *positions, Complex *x)
{
    const Floats a = (Floats)(group & REAL_BITS), b = (Floats)(group << 16);
    const Floats real = a * known[0] - b * known[1], imaginary = a * known[1] + b * known[0];
    subtract_two(x, positions, SHUFFLE(real, imaginary, 0, 4, 1, 5));
    subtract_two(x, positions + 2, SHUFFLE(real, imaginary, 2, 6, 3, 7));
}

INLINED void sweep_forward(const Incomplete *factors, Complex *x)
{
    const Index *start = factors->start;
    const int32_t *positions = factors->positions, count = factors->graph->count;
    const Packed *lower = factors->lower;
    for (int32_t k = 0; k < count; k++) {
        const Complex known = x[k];
        Index e = start[k];
        const Index end = start[k + 1];
        prefetch(positions, lower, end + AHEAD);
        for (; e + GROUP < end; e += GROUP)
            subtract_group(*(const Words *)(lower + e), known, positions + e, x);
        subtract_group(first_of_group(lower + e, end - e), known, positions + e, x);
    }
}

/* sums: of the real parts, and of the imaginary ones. */
INLINED void add_group(Words group, const int32_t *positions, const Complex *x, Floats sums[2])
{
    const Floats a = (Floats)(group & REAL_BITS), b = (Floats)(group << 16);
    const Floats low = load_two(x, positions), high = load_two(x, positions + 2);
    const Floats c = SHUFFLE(low, high, 0, 2, 4, 6), d = SHUFFLE(low, high, 1, 3, 5, 7);
    sums[0] += a * c - b * d;
    sums[1] += a * d + b * c;
}

INLINED void sweep_backward(const Incomplete *factors, Complex *x)
{
    const Index *start = factors->start;
    const int32_t *positions = factors->positions;
    const Packed *upper = factors->upper;
    const Complex *inverse = factors->inverse;
    for (int32_t k = factors->graph->count - 1; k >= 0; k--) {
        Floats sums[2] = {{0}};
        Index e = start[k];
        const Index end = start[k + 1];
        prefetch(positions, upper, end - AHEAD);
        for (; e + GROUP < end; e += GROUP)
            add_group(*(const Words *)(upper + e), positions + e, x, sums);
        add_group(first_of_group(upper + e, end - e), positions + e, x, sums);
        Floats sum = SHUFFLE(sums[0], sums[1], 0, 4, 1, 5) + SHUFFLE(sums[0], sums[1], 2, 6, 3, 7);
        sum += SHUFFLE(sum, sum, 2, 3, 0, 1);
        x[k] = complex_product(x[k], inverse[k]) - (Complex){sum[0], sum[1]};
    }
}

VECTORISED
void incomplete_solve(const Incomplete *incomplete, double *x)
{
    const int32_t *position = incomplete->graph->position;
    const Index nodes = incomplete->graph->space->nodes;
    const bool complex = incomplete->parts == 2;
    const double size = sqrt(vector_dot(incomplete->parts * nodes, x, x));
    if (!(size > 0))
        return;
    const double in = 1 / size, out = size / incomplete->unit;
    Complex *ordered = ALIGNED(Complex, incomplete->graph->count);
    for (Index node = 0; node < nodes; node++)
        if (position[node] >= 0)
            ordered[position[node]] =
                (Complex){(float)(in * x[node]) + BACKGROUND,
                          complex ? (float)(in * x[nodes + node]) + BACKGROUND : 0};
    sweep_forward(incomplete, ordered);
    sweep_backward(incomplete, ordered);
    for (Index node = 0; node < nodes; node++)
        if (position[node] >= 0) {
            x[node] = out * ordered[position[node]][0];
            if (complex)
                x[nodes + node] = out * ordered[position[node]][1];
        }
    free(ordered);
}
