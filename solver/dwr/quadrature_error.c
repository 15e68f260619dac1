#include "solver/dwr/quadrature_error.h"

#include "lib/base/memory.h"
#include "solver/fem/transfer.h"
#include "solver/quadrature/batch.h"
#include "solver/ranks/portion.h"

/* Smooth data that the mesh resolves need no box this small. */
static const double NARROW_BOX = 1.0 / 8;
/* The error of the dual's degree over that of the primal's, with three cells to a wavelength. */
static const double NEXT_DEGREE = 0.1;

struct Leftover {
    double error, concentrated;
    unsigned axes;     /* along which the cell was halved */
    double moments[3]; /* of the source: the integrals of 1, f and f^2 */
};

static void add_moments(const Batch *batch, int lane, double moments[3])
{
    const Rule *rule = batch->time_rule;
    const double *f =
        batch->values + (Index)batch->integral->term->density * rule->count * batch->span;
    for (int k = 0; k < rule->count; k++, f += batch->span)
        for (int p = lane; p < batch->span; p += LANES) {
            const double weight = batch->duration * rule->weight[k] * batch->weight[p];
            moments[0] += weight;
            moments[1] += weight * f[p];
            moments[2] += weight * f[p] * f[p];
        }
}

static void note(void *context, const Batch *batch, int lane, BoxSums sums)
{
    Leftover *leftover = (Leftover *)context + batch->boxes[lane].cell;
    const double *size = batch->boxes[lane].size;
    leftover->error += sums.error;
    if (fmin(fmin(size[0], size[1]), fmin(size[2], size[TIME_AXIS])) <= NARROW_BOX)
        leftover->concentrated += sums.size;
    leftover->axes |= box_halved_axes(&batch->boxes[lane]);
    if (box_halved_axes(&batch->boxes[lane]) && batch->integral->when == OVER_TIME &&
        !batch->integral->faces)
        add_moments(batch, lane, leftover->moments);
}

void quadrature_error_watch(Slab *slab, Integral *integral)
{
    integral->visitor = note;
    integral->context = slab->leftovers = NEW(Leftover, slab->grid->mesh->cells);
}

static Index leftover_numbers(const Slab *slab)
{
    return slab->grid->mesh->cells * (Index)(sizeof(Leftover) / sizeof(double));
}

void quadrature_error_put_away(Slab *slab)
{
    if (!slab->leftovers)
        return;
    ranks_merge(slab->leftovers, (size_t)slab->grid->mesh->cells * sizeof(Leftover));
    slab->leftovers = (Leftover *)portion_keep((double *)slab->leftovers, leftover_numbers(slab));
}

void quadrature_error_fetch(Slab *slab)
{
    slab->leftovers =
        (Leftover *)portion_restore((double *)slab->leftovers, leftover_numbers(slab));
}

double quadrature_error_variance(const Slab *slab, Index cell, unsigned *axes)
{
    const Leftover *leftover = &slab->leftovers[cell];
    const double *moments = leftover->moments;
    *axes = leftover->axes;
    return leftover->concentrated > 0 && moments[0] > 0
               ? fmax(moments[2] - moments[1] * moments[1] / moments[0], 0)
               : 0;
}

static double largest_in_cell(const Space *space, int modes, const double *z, Index cell)
{
    const int32_t *nodes = space->cell_nodes + cell * space->element->size;
    double largest = 0;
    for (int i = 0; i < space->element->size; i++) {
        double size = 0;
        for (int mode = 0; mode < modes; mode++)
            size += fabs(z[mode * space->nodes + nodes[i]]);
        largest = fmax(largest, size);
    }
    return largest;
}

/* R_h z - z on [dual mode][dual node]. The caller frees it. */
static double *spatial_weight(const Grid *grid, int modes, const double *z)
{
    double *coarse = transfer_degree(grid->dual, grid->primal, modes, modes, z);
    double *weight = transfer_degree(grid->primal, grid->dual, modes, modes, coarse);
    vector_add(modes * grid->dual->nodes, -1, z, weight);
    free(coarse);
    return weight;
}

static void add_concentrated(const Scheme *scheme, Slab *slab, const double *z)
{
    const Space *space = slab->grid->dual;
    const int modes = scheme->dual_modes;
    const unsigned directions[2] = {(1U << TIME_AXIS) - 1, 1U << TIME_AXIS};
    double *weight = NULL;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const Leftover *leftover = &slab->leftovers[cell];
        if (leftover->concentrated == 0)
            continue;
        weight = weight ? weight : spatial_weight(slab->grid, modes, z);
        const double largest[2] = {largest_in_cell(space, modes, weight, cell),
                                   largest_in_cell(space, 1, z + (modes - 1) * space->nodes, cell)};
        for (int i = 0; i < 2; i++) {
            const unsigned axes = leftover->axes & directions[i];
            const double size = axes ? NEXT_DEGREE * leftover->concentrated * largest[i] : 0;
            slab->unestimated.of_cause[CAUSE_CONCENTRATED] += size;
            if (scheme->problem->stop.error > 0)
                unestimated_place(&slab->unestimated, space->mesh->cells, cell, axes, size);
        }
    }
    free(weight);
}

/* A tighter tolerance lessens the error, unless quadrature has run out of boxes. */
void quadrature_error_add(const Scheme *scheme, Slab *slab, const double *z)
{
    const Index cells = slab->grid->mesh->cells;
    double *total = &slab->unestimated.of_cause[CAUSE_QUADRATURE];
    *total = slab->sums.value_error;
    for (Index cell = 0; slab->leftovers && cell < cells; cell++) {
        const Leftover *leftover = &slab->leftovers[cell];
        if (leftover->error == 0)
            continue;
        const double size =
            leftover->error * largest_in_cell(slab->grid->dual, scheme->dual_modes, z, cell);
        *total += size;
        if (slab->sums.quadrature_error > 0 && scheme->problem->stop.error > 0)
            unestimated_place(&slab->unestimated, cells, cell, leftover->axes, size);
    }
    if (slab->leftovers)
        add_concentrated(scheme, slab, z);
    free(slab->leftovers);
    slab->leftovers = NULL;
}
