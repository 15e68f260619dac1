#include "solver/slab/form_batch.h"

#include "lib/base/memory.h"
#include "solver/fem/cell_lanes.h"

/* A tile's 12 sums, 2 vectors of x and one entry fill the 16 registers of AVX2. */
enum { TILE_ROWS = 3, TILE_WIDTH = 2 };

typedef double Lanes __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

/* Entry (i, j) of M is at[i * row + j * column], and that of K lies `apart` behind it. */
typedef struct {
    const double *at;
    int row, column, apart;
} Matrices;

// clang-format off
/* Some rows, from the first on, of M x and K x for `width` vectors that lie `step` apart.
 * x: [node][lane], and so is each product; that with K lies `each` behind that with M. */
#define DEFINE_TILE(name, Vector) \
    INLINED void name(int size, Matrices a, int first, int rows, int width, int step, const double *x, int each, double *products) \
    { \
        Vector sums[2][TILE_ROWS][TILE_WIDTH] = {{{{0}}}}; \
        const double *entries = a.at + first * a.row; \
        _Pragma("GCC unroll 1") for (int j = 0; j < size; j++, entries += a.column, x += LANES) \
            FOR_UNROLLED (int m = 0; m < 2; m++) \
                FOR_UNROLLED (int i = 0; i < rows; i++) \
                    FOR_UNROLLED (int v = 0; v < width; v++) \
                        sums[m][i][v] += entries[m * a.apart + i * a.row] * *(const Vector *)(x + v * step); \
        FOR_UNROLLED (int m = 0; m < 2; m++) \
            FOR_UNROLLED (int i = 0; i < rows; i++) \
                FOR_UNROLLED (int v = 0; v < width; v++) \
                    *(Vector *)(products + m * each + (first + i) * LANES + v * step) = sums[m][i][v]; \
    }
// clang-format on
DEFINE_TILE(multiply_quads, Quad)
DEFINE_TILE(multiply_lanes, Lanes)

/* x: [mode][node][lane]; products: [M, K][mode][node][lane]. */
INLINED void multiply_rows(int size, Matrices a, int first, int rows, int modes, const double *x,
                           double *products)
{
    const int length = size * LANES, each = modes * length;
    const bool wide = HAVE_WIDE_VECTORS;
    int at = 0;
    for (; wide && at + length < each; at += 2 * length)
        multiply_lanes(size, a, first, rows, 2, length, x + at, each, products + at);
    for (; at < each; at += length)
        if (wide)
            multiply_lanes(size, a, first, rows, 1, 0, x + at, each, products + at);
        else
            multiply_quads(size, a, first, rows, LANE_QUADS, 4, x + at, each, products + at);
}

INLINED void multiply(int size, Matrices a, int modes, const double *x, double *products)
{
    int first = 0;
    for (; first + TILE_ROWS <= size && size - first != 4; first += TILE_ROWS)
        multiply_rows(size, a, first, TILE_ROWS, modes, x, products);
    for (; first < size; first += 2)
        multiply_rows(size, a, first, 2, modes, x, products);
}

/* Sets the sums, or adds to them. */
INLINED void mix_modes(const FormProduct *product, int length, const TimeFactors *factors,
                       bool adding, const double *restrict products, double *restrict sums)
{
    const int modes = product->x_modes;
    for (int k = 0; k < product->y_modes; k++, sums += length)
        for (int l = 0; l < modes; l++) {
            const int test = product->transposed ? l : k, trial = product->transposed ? k : l;
            const double a = factors->mass[test][trial], b = factors->stiffness[test][trial];
            const double *mass = products + l * length, *stiffness = mass + modes * length;
            if (adding || l > 0)
                for (int i = 0; i < length; i++)
                    sums[i] = sums[i] + a * mass[i] + b * stiffness[i];
            else
                for (int i = 0; i < length; i++)
                    sums[i] = a * mass[i] + b * stiffness[i];
        }
}

INLINED void subtract_sized(const FormProduct *product, int size, const int32_t *cells,
                            double *restrict room)
{
    const Form *form = product->form;
    const int length = size * LANES, stride = dense_padded(size);
    double *local = room, *products = local + product->x_modes * length,
           *sums = products + 2 * product->x_modes * length;
    const CellLanes lanes = cell_lanes(form->space, size, cells);
    cell_lanes_gather(&lanes, size, product->x_modes, product->x, local);
    for (int first = form_first_summand(form), sample = first; sample < form->samples; sample++) {
        const double *at = form_matrices(form, cells[0], sample);
        if (product->transposed)
            multiply(size, (Matrices){at, stride, 1, size * stride}, product->x_modes, local,
                     products);
        else
            multiply(size, (Matrices){at, 1, stride, size * stride}, product->x_modes, local,
                     products);
        mix_modes(product, length, &form->factors[sample], sample > first, products, sums);
    }
    cell_lanes_scatter(&lanes, size, product->y_modes, -1, sums, product->y);
}

double *form_batch_room(const FormProduct *product)
{
    const int vectors = 3 * product->x_modes + product->y_modes;
    return ALIGNED(double, vectors * product->form->space->element->size * LANES);
}

VECTORISED
void form_batch_subtract(const FormProduct *product, const int32_t cells[LANES], double *room)
{
    const int size = product->form->space->element->size;
    if (size == 4)
        subtract_sized(product, 4, cells, room);
    else if (size == 8)
        subtract_sized(product, 8, cells, room);
    else if (size == 9)
        subtract_sized(product, 9, cells, room);
    else if (size == 27)
        subtract_sized(product, 27, cells, room);
    else
        subtract_sized(product, size, cells, room);
}
