/* Bounds the watched fields once, on a box around all boxes of a batch. Interval arithmetic is
 * monotone under inclusion (Moore, Interval Analysis, 1966): where nothing can hide in that box,
 * nothing can in its parts, and they need no bounds of their own. */
#include "solver/quadrature/batch.h"

#include <math.h>

/* Of each lane. values: [count][lane]. */
VECTORISED
static void find_extremes(int count, const double *values, double least[LANES], double most[LANES])
{
    double low[LANES], high[LANES];
#pragma omp simd simdlen(LANES)
    for (int lane = 0; lane < LANES; lane++)
        low[lane] = high[lane] = values[lane];
    for (int k = 1; k < count; k++)
#pragma omp simd simdlen(LANES)
        for (int lane = 0; lane < LANES; lane++) {
            const double value = values[k * LANES + lane];
            low[lane] = value < low[lane] ? value : low[lane];
            high[lane] = value > high[lane] ? value : high[lane];
        }
    memcpy(least, low, sizeof low);
    memcpy(most, high, sizeof high);
}

static void include(Range *range, double low, double high)
{
    range->low = low < range->low ? low : range->low;
    range->high = high > range->high ? high : range->high;
}

/* False in a curved tree. */
static bool include_box(const Mesh *mesh, const Box *box, Range variables[VAR_COUNT])
{
    const Patch patch = box_patch(mesh, box);
    const CoarseMesh *coarse = mesh->coarse;
    if (coarse->shape[patch.tree] < 0)
        return false;
    const AffineMap *map = &coarse->affine[patch.tree];
    for (int i = 0; i < coarse->dim; i++) {
        double middle = map->origin[i], reach = 0;
        for (int a = 0; a < coarse->dim; a++) {
            middle += map->jacobian[i][a] * (patch.low[a] + patch.size[a] / 2);
            reach += fabs(map->jacobian[i][a]) * patch.size[a] / 2;
        }
        include(&variables[VAR_X + i], middle - reach, middle + reach);
    }
    include(&variables[VAR_REGION], coarse->region[patch.tree], coarse->region[patch.tree]);
    return true;
}

void batch_bound(Batch *batch)
{
    const Integral *integral = batch->integral;
    const VariableSet used = batch->fields->variables;
    if (used & 1U << VAR_U)
        find_extremes(batch->time_rule->count * batch->mapping.grid.count, batch->u, batch->least_u,
                      batch->most_u);
    batch->smooth = false;
    if (integral->faces || used & VARS_GRADIENT)
        return;
    Range variables[VAR_COUNT] = {[VAR_FACTOR] = {.low = 1, .high = 1}};
    const Range empty = {.low = INFINITY, .high = -INFINITY};
    variables[VAR_REGION] = variables[VAR_U] = empty;
    for (int i = 0; i < batch->dim; i++)
        variables[VAR_X + i] = empty;
    for (int lane = 0; lane < batch->count; lane++) {
        if (!include_box(integral->load.space->mesh, &batch->boxes[lane], variables))
            return;
        include(&variables[VAR_U], batch->least_u[lane], batch->most_u[lane]);
    }
    const double low = batch->boxes->low[TIME_AXIS], high = low + batch->boxes->size[TIME_AXIS];
    variables[VAR_T].low =
        interval_time(&integral->interval, integral->when == AT_END ? high : low);
    variables[VAR_T].high =
        interval_time(&integral->interval, integral->when == AT_START ? low : high);
    batch->smooth = enclosure_is_smooth(integral->term->enclosure, variables);
}
