#include "solver/dwr/reaction_error.h"

#include "lib/base/memory.h"
#include "solver/fem/transfer.h"

/* Relative to g. The integral only estimates an error, which is of g's size in a cut cell. */
static const double TOLERANCE = 1e-3;

/* Each cell that had to be halved takes the mean of what gathers at its corners. */
static void place(Slab *slab, const double *parts, const unsigned *halved)
{
    const Space *linear = slab->grid->linear;
    const int corners = linear->element->size;
    double *gathered = transfer_load(linear, slab->grid->dual, 1, parts), local[MAX_NODES];
    for (Index cell = 0; cell < linear->mesh->cells; cell++) {
        if (!halved[cell])
            continue;
        double sum = 0;
        space_gather(linear, corners, cell, gathered, local);
        for (int c = 0; c < corners; c++)
            sum += fabs(local[c]) / corners;
        unestimated_place(&slab->unestimated, linear->mesh->cells, cell, halved[cell], sum);
    }
    free(gathered);
}

void reaction_error_add(const Scheme *scheme, Slab *slab, const double *z)
{
    const Term *term = scheme->reaction ? scheme->reaction->rough : NULL;
    if (!term)
        return;
    const Space *space = slab->grid->dual;
    const Index size = scheme->dual_modes * space->nodes;
    double *loads = NEW(double, 2 * size), *parts = NEW(double, space->nodes);
    double *total = &slab->unestimated.of_cause[CAUSE_NONLINEAR];
    unsigned *halved = NEW(unsigned, space->mesh->cells);
    const Integral fixed = {slab->interval,
                            {scheme->equation->points, scheme->equation->time_points},
                            slab_solution(scheme, slab),
                            .load = {space, scheme->dual_modes, loads}};
    const Integral adaptive = {slab->interval,
                               .solution = fixed.solution,
                               .load = {space, scheme->dual_modes, loads + size},
                               .tolerance = TOLERANCE,
                               .visitor = note_halved_axes,
                               .context = halved};
    Error ignored;
    IntegralSums sums = {0};
    if (integrate_cells(fixed, term, OVER_TIME, &sums, &ignored) &&
        integrate_cells(adaptive, term, OVER_TIME, &sums, &ignored)) {
        for (Index i = 0; i < size; i++)
            parts[i % space->nodes] += z[i] * (loads[i] - loads[size + i]);
        for (Index node = 0; node < space->nodes; node++)
            *total += parts[node];
        ranks_merge(halved, (size_t)space->mesh->cells * sizeof *halved);
        place(slab, parts, halved);
    } else {
        *total = INFINITY;
    }
    free(loads);
    free(parts);
    free(halved);
}
