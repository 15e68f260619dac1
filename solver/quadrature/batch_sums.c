/* What is summed from a batch's values: integrals, error estimates and load vectors. */
#include "solver/quadrature/batch.h"

#include "solver/fem/cell_lanes.h"

#include <math.h>

static const double *field_values(const Batch *batch, int field)
{
    return batch->values + (Index)field * batch->time_rule->count * batch->span;
}

enum { TIMES_AT_ONCE = TAIL_ROWS + 1 }; /* those of the usual adaptive rule */

/* Several times are summed side by side, so that no sum waits for its last term. */
INLINED void sum_times(const Batch *batch, int first, int count, const double *f, bool absolute,
                       Quad total[LANE_QUADS])
{
    const QuadBits kept = (QuadBits){0} + (absolute ? INT64_MAX : -1);
    const Index span = batch->span;
    Quad sums[TIMES_AT_ONCE][LANE_QUADS] = {{{0}}};
    for (Index p = 0; p < span; p += LANES)
        FOR_UNROLLED (int k = 0; k < count; k++)
            FOR_UNROLLED (int q = 0; q < LANE_QUADS; q++)
                sums[k][q] +=
                    ((const Quad *)(batch->weight + p))[q] *
                    (Quad)((QuadBits)((const Quad *)(f + (first + k) * span + p))[q] & kept);
    FOR_UNROLLED (int k = 0; k < count; k++)
        FOR_UNROLLED (int q = 0; q < LANE_QUADS; q++)
            total[q] += batch->duration * batch->time_rule->weight[first + k] * sums[k][q];
}

VECTORISED
void batch_sums(const Batch *batch, int field, bool absolute, double sums[LANES])
{
    const double *f = field_values(batch, field);
    Quad total[LANE_QUADS] = {{0}};
    int k = 0;
    for (; k + TIMES_AT_ONCE <= batch->time_rule->count; k += TIMES_AT_ONCE)
        sum_times(batch, k, TIMES_AT_ONCE, f, absolute, total);
    for (; k + 2 <= batch->time_rule->count; k += 2)
        sum_times(batch, k, 2, f, absolute, total);
    if (k < batch->time_rule->count)
        sum_times(batch, k, 1, f, absolute, total);
    memcpy(sums, total, sizeof total);
}

/* At a jump the Legendre coefficients do not decay, and the error is this share of the last two. */
static const double JUMP_SHARE = 0.3;

/* The rules are symmetric, so each row is even or odd about the middle, which halves the work. */
INLINED void sum_tails(int n, const double *rows, int total, Index inner, const double *f,
                       double *restrict a, double *restrict b)
{
    const int even = n % 2; /* the first row of an even degree */
    const double *of_sums = rows + even * n, *of_differences = rows + (1 - even) * n;
    double low[LANES] = {0}, high[LANES] = {0};
    for (Index block = 0; block < total; block += n * inner)
        for (const double *line = f + block; line < f + block + inner; line += LANES)
#pragma omp simd simdlen(LANES)
            for (int lane = 0; lane < LANES; lane++) {
                double low_even = 0, low_odd = 0, high_even = 0, high_odd = 0;
                FOR_UNROLLED (int i = 0; i < n / 2; i++) {
                    const double left = line[i * inner + lane],
                                 right = line[(n - 1 - i) * inner + lane];
                    low_even += of_sums[i] * (left + right);
                    low_odd += of_differences[i] * (left - right);
                    high_even += of_sums[2 * n + i] * (left + right);
                    high_odd += of_differences[2 * n + i] * (left - right);
                }
                if (n % 2) {
                    low_even += of_sums[n / 2] * line[n / 2 * inner + lane];
                    high_even += of_sums[2 * n + n / 2] * line[n / 2 * inner + lane];
                }
                low[lane] += fabs(low_even) + fabs(low_odd);
                high[lane] += fabs(high_even) + fabs(high_odd);
            }
    memcpy(a, low, sizeof low);
    memcpy(b, high, sizeof high);
}

/* With a and b the sizes of the last two pairs of Legendre coefficients along the axis, those that
 * the rule misses are about b (b/a)^1.5. */
VECTORISED
void batch_error_estimates(const Batch *batch, int field, int axis, double estimates[LANES],
                           double at_jump[LANES])
{
    const PointGrid *grid = &batch->mapping.grid;
    const int n = (axis == TIME_AXIS ? batch->time_rule : grid->rule[axis])->count;
    const int total = batch->time_rule->count * batch->span;
    int inner = LANES;
    for (int a = 0; a < axis; a++)
        inner *= grid->rule[a]->count;
    const double *rows = batch->tails[axis], *f = field_values(batch, field);
    double a[LANES] = {0}, b[LANES] = {0};
    switch (n) {
    case 5:
        sum_tails(5, rows, total, inner, f, a, b);
        break;
    case 6:
        sum_tails(6, rows, total, inner, f, a, b);
        break;
    case 7:
        sum_tails(7, rows, total, inner, f, a, b);
        break;
    case 8:
        sum_tails(8, rows, total, inner, f, a, b);
        break;
    default:
        if (n > TAIL_ROWS)
            sum_tails(n, rows, total, inner, f, a, b);
    }
    const double scale = JUMP_SHARE * batch->duration * n * LANES / total;
#pragma omp simd simdlen(LANES)
    for (int lane = 0; lane < LANES; lane++) {
        const double jump = scale * batch->volume[lane] * b[lane];
        const double decay = b[lane] < a[lane] ? b[lane] / a[lane] : 1;
        at_jump[lane] = jump;
        estimates[lane] = jump * decay * sqrt(decay);
    }
}

/* A field's integrals against the modes in time, times the weights in space. out: [mode][span]. */
INLINED void weigh(const Batch *batch, int field, int modes, double *restrict out)
{
    dense_contract(modes, batch->time_rule->count, batch->to_modes, 1, batch->span,
                   field_values(batch, field), out);
    for (int mode = 0; mode < modes; mode++)
        for (int p = 0; p < batch->span; p += LANES)
#pragma omp simd simdlen(LANES)
            for (int lane = 0; lane < LANES; lane++)
                out[mode * batch->span + p + lane] *= batch->weight[p + lane];
}

/* A function's derivative lies in the element too, so loads against derivatives follow from those
 * against the functions. Adds them, times `factor`, to out. */
INLINED void add_derived(const Element *element, int axis, int modes, const double factor[LANES],
                         const double *restrict loads, double *restrict out)
{
    const int side = element->side;
    int inner = LANES;
    for (int a = 0; a < axis; a++)
        inner *= side;
    for (int block = 0; block < modes * element->size * LANES; block += side * inner)
        for (int line = block; line < block + inner; line += LANES)
            for (int i = 0; i < side; i++)
                FOR_UNROLLED (int q = 0; q < LANE_QUADS; q++) {
                    Quad sum = {0};
                    for (int k = 0; k < side; k++)
                        sum += element->slope[k * side + i] *
                               ((const Quad *)(loads + line + k * inner))[q];
                    ((Quad *)(out + line + i * inner))[q] += sum * ((const Quad *)factor)[q];
                }
}

INLINED void add_drift(const Batch *batch, int modes, const double delta[LANES],
                       const double *loads, double *out)
{
    const Space *space = batch->integral->load.space;
    const Shape *shapes = batch->integral->term->equation->shapes;
    double factor[3][LANES] = {{0}};
    for (int lane = 0; lane < batch->count; lane++) {
        const Box *box = &batch->boxes[lane];
        const Leaf *leaf = &space->mesh->leaves[box->cell];
        const double *drift = shapes[space->mesh->coarse->shape[leaf->tree]].drift;
        for (int a = 0; a < batch->dim; a++)
            factor[a][lane] = delta[lane] * drift[a] * (1 << leaf->levels[a]) / box->size[a];
    }
    for (int a = 0; a < batch->dim; a++)
        add_derived(space->element, a, modes, factor[a], loads, out);
}

INLINED void add_flux(const Batch *batch, int modes, const double factor[LANES], double *out)
{
    const int dim = batch->dim, span = batch->span;
    double *restrict along = batch->work[0], *restrict component = batch->work[1];
    for (int a = 0; a < dim; a++) {
        vector_zero(modes * span, along);
        for (int i = 0; i < dim; i++) {
            weigh(batch, batch->integral->term->flux + i, modes, component);
            for (int mode = 0; mode < modes; mode++)
                for (int p = 0; p < span; p++)
                    along[mode * span + p] +=
                        batch->inverse[(a * dim + i) * span + p] * component[mode * span + p];
        }
        add_derived(batch->integral->load.space->element, a, modes, factor,
                    batch_apply(&batch->to_load, dim, modes, batch->work[0], batch->work[1]), out);
    }
}

/* Overwrites the loads. */
INLINED void scatter(const Batch *batch, const bool wanted[LANES], int modes, double *loads,
                     double *vector)
{
    const Space *space = batch->integral->load.space;
    const int size = space->element->size;
    for (int lane = 0; lane < LANES; lane++)
        if (lane >= batch->count || !wanted[lane])
            for (int i = 0; i < modes * size; i++)
                loads[i * LANES + lane] = 0;
        else if (batch->parts >> lane & 1)
            batch_restrict(batch, space->element, lane, true, modes, loads);
    const CellLanes lanes = cell_lanes(space, size, batch->cells);
    cell_lanes_scatter(&lanes, size, modes, 1, loads, vector);
}

VECTORISED
void batch_add_load(const Batch *batch, const bool wanted[LANES])
{
    const Integral *integral = batch->integral;
    const Term *term = integral->term;
    const bool constant = integral->when == OVER_TIME && batch->time_rule->count == 1;
    const int modes = constant && !integral->points.space ? 1 : integral->load.modes;
    const int total = modes * integral->load.space->element->size * LANES;
    double *plain = batch->work[2], *derived = batch->work[3];
    double *target = term->upwind ? integral->upwind : integral->load.values;
    if (term->density == ABSENT) {
        vector_zero(total, plain);
    } else {
        weigh(batch, term->density, modes, batch->work[2]);
        plain = batch_apply(&batch->to_load, batch->dim, modes, batch->work[2], batch->work[3]);
        derived = plain == batch->work[2] ? batch->work[3] : batch->work[2];
    }
    if (target && (term->upwind || term->flux != ABSENT)) {
        double factor[LANES] = {0};
        for (int lane = 0; lane < batch->count; lane++)
            factor[lane] =
                term->upwind ? integral->sign * integral->delta[batch->boxes[lane].cell] : 1;
        vector_zero(total, derived);
        if (term->flux == ABSENT)
            add_drift(batch, modes, factor, plain, derived);
        else
            add_flux(batch, modes, factor, derived);
        if (target == integral->load.values)
            vector_add(total, 1, derived, plain);
        else
            scatter(batch, wanted, modes, derived, target);
    }
    scatter(batch, wanted, modes, plain, integral->load.values);
}
