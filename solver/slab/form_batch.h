/* A form times a vector on LANES cells with the same matrices, one cell in each lane of the
 * processor's vectors (Kronbichler and Kormann, Comput. Fluids 63, 2012). Each entry of M and K is
 * read once for all of them, and the transpose costs nothing. */
#ifndef SOLVER_SLAB_FORM_BATCH_H
#define SOLVER_SLAB_FORM_BATCH_H

#include "solver/slab/form.h"

/* The arguments of form_subtract. */
typedef struct {
    const Form *form;
    bool transposed;
    int x_modes, y_modes;
    const double *x;
    double *y;
} FormProduct;

/* Room to work in, which the caller frees. */
double *form_batch_room(const FormProduct *product);
/* Subtracts the share of cells of one slot. */
void form_batch_subtract(const FormProduct *product, const int32_t cells[LANES], double *room);

#endif
