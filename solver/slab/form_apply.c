/* A form times a vector, cell by cell, without a global matrix. Cells that share their matrices
 * wait until they fill a batch. The others take their turn alone, with their nodes in the lanes. */
#include "solver/slab/form_batch.h"

#include "solver/slab/products.h"

#include <stdlib.h>

enum { QUEUES = 128, LONE_CELLS = 64 };

/* One sample's share on one cell. x and y: [mode][stride]. */
INLINED void subtract_sample(int size, const TimeFactors *factors, const Quad *matrices,
                             int x_modes, const double *restrict x, int y_modes, Quad *restrict y)
{
    const int quads = dense_padded(size) / 4;
    Quad products[2][MAX_QUADS];
    for (int l = 0; l < x_modes; l++) {
        multiply(size, 2, matrices, x + 4 * l * quads, products);
        for (int k = 0; k < y_modes; k++)
            FOR_UNROLLED (int q = 0; q < quads; q++)
                y[k * quads + q] -= factors->mass[k][l] * products[0][q] +
                                    factors->stiffness[k][l] * products[1][q];
    }
}

INLINED void subtract_transposed(int size, const TimeFactors *factors, const Quad *matrices,
                                 int x_modes, const double *restrict x, int y_modes,
                                 Quad *restrict y)
{
    const int quads = dense_padded(size) / 4;
    Quad mixed[2][MAX_QUADS];
    for (int l = 0; l < y_modes; l++) {
        FOR_UNROLLED (int q = 0; q < quads; q++)
            mixed[0][q] = mixed[1][q] = (Quad){0};
        for (int k = 0; k < x_modes; k++)
            FOR_UNROLLED (int q = 0; q < quads; q++) {
                const Quad values = QUAD_OF(size, x + 4 * k * quads, q);
                mixed[0][q] -= factors->mass[k][l] * values;
                mixed[1][q] -= factors->stiffness[k][l] * values;
            }
        add_transposed(size, 2, matrices, mixed, y + l * quads);
    }
}

INLINED void subtract_sized(const FormProduct *product, int size, int count, const int32_t *cells)
{
    const Form *form = product->form;
    const bool transposed = product->transposed;
    const int x_modes = product->x_modes, y_modes = product->y_modes;
    const double *x = product->x;
    double *y = product->y;
    const Space *space = form->space;
    const int quads = dense_padded(size) / 4;
    double local[MAX_MODES * 4 * MAX_QUADS];
    Quad sums[MAX_MODES * MAX_QUADS];
    for (int q = 0; q < y_modes * quads; q++)
        sums[q] = (Quad){0};
    for (int i = 0; i < count; i++) {
        const Index cell = cells[i];
        for (int mode = 0; mode < x_modes; mode++)
            space_gather(space, size, cell, x + mode * space->nodes, local + 4 * mode * quads);
        for (int sample = form_first_summand(form); sample < form->samples; sample++) {
            const Quad *matrices = (const Quad *)form_matrices(form, cell, sample);
            const TimeFactors *factors = &form->factors[sample];
            if (transposed)
                subtract_transposed(size, factors, matrices, x_modes, local, y_modes, sums);
            else
                subtract_sample(size, factors, matrices, x_modes, local, y_modes, sums);
        }
        for (int mode = 0; mode < y_modes; mode++) {
            space_scatter(space, size, cell, (double *)(sums + mode * quads),
                          y + mode * space->nodes);
            FOR_UNROLLED (int q = 0; q < quads; q++)
                sums[mode * quads + q] = (Quad){0};
        }
    }
}

VECTORISED
static void subtract_singly(const FormProduct *product, int count, const int32_t *cells)
{
    const int size = product->form->space->element->size;
    if (size == 4)
        subtract_sized(product, 4, count, cells);
    else if (size == 8)
        subtract_sized(product, 8, count, cells);
    else if (size == 9)
        subtract_sized(product, 9, count, cells);
    else if (size == 27)
        subtract_sized(product, 27, count, cells);
    else
        subtract_sized(product, size, count, cells);
}

/* The first cell of a slot may be its only one, and does not wait. Cells with hanging nodes have
 * queues of their own, which spares the other batches that work. */
void form_subtract(const Form *form, bool transposed, int x_modes, const double *x, int y_modes,
                   double *y)
{
    const FormProduct product = {form, transposed, x_modes, y_modes, x, y};
    const Space *space = form->space;
    double *room = form_batch_room(&product);
    int32_t queues[QUEUES][LANES], slots[QUEUES] = {0}, lone[LONE_CELLS], latest = -1;
    int lengths[QUEUES] = {0}, lone_count = 0;
    for (int32_t cell = 0; cell < space->mesh->cells; cell++) {
        const int32_t slot = form->slot[cell];
        const unsigned q = (2 * (unsigned)slot + (space->hanging[cell] != 0)) % QUEUES;
        if (slot > latest) {
            latest = slot;
            lone[lone_count++] = cell;
            if (lone_count == LONE_CELLS) {
                subtract_singly(&product, lone_count, lone);
                lone_count = 0;
            }
            continue;
        }
        if (slots[q] != slot) {
            subtract_singly(&product, lengths[q], queues[q]);
            slots[q] = slot;
            lengths[q] = 0;
        }
        queues[q][lengths[q]++] = cell;
        if (lengths[q] == LANES) {
            form_batch_subtract(&product, queues[q], room);
            lengths[q] = 0;
        }
    }
    subtract_singly(&product, lone_count, lone);
    for (int q = 0; q < QUEUES; q++)
        if (lengths[q] > 0)
            subtract_singly(&product, lengths[q], queues[q]);
    free(room);
}
