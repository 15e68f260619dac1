/* A form times a vector, cell by cell, without a global matrix. */
#include "solver/slab/form.h"

#include "solver/slab/products.h"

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

INLINED void subtract_sized(const Form *form, int size, bool transposed, int x_modes,
                            const double *x, int y_modes, double *y)
{
    const Space *space = form->space;
    const int quads = dense_padded(size) / 4;
    double local[MAX_MODES * 4 * MAX_QUADS];
    Quad sums[MAX_MODES * MAX_QUADS];
    for (int q = 0; q < y_modes * quads; q++)
        sums[q] = (Quad){0};
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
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
void form_subtract(const Form *form, bool transposed, int x_modes, const double *x, int y_modes,
                   double *y)
{
    const int size = form->space->element->size;
    if (size == 4)
        subtract_sized(form, 4, transposed, x_modes, x, y_modes, y);
    else if (size == 8)
        subtract_sized(form, 8, transposed, x_modes, x, y_modes, y);
    else if (size == 9)
        subtract_sized(form, 9, transposed, x_modes, x, y_modes, y);
    else if (size == 27)
        subtract_sized(form, 27, transposed, x_modes, x, y_modes, y);
    else
        subtract_sized(form, size, transposed, x_modes, x, y_modes, y);
}
