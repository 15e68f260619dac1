/* Places a batch's boxes, and evaluates the solution and the formulas on them. */
#include "solver/quadrature/batch.h"

#include "lib/base/memory.h"
#include "solver/fem/cell_lanes.h"

#include <assert.h>

static TensorMap tensor_map(const Element *element, const PointGrid *grid, bool to_points)
{
    TensorMap map;
    double table[MAX_RULE_POINTS * MAX_SIDE];
    for (int a = 0; a < grid->dim; a++) {
        const int n = grid->rule[a]->count, side = element->side;
        element_table(element, 0, n, grid->rule[a]->at, table);
        map.rows[a] = to_points ? n : side;
        map.columns[a] = to_points ? side : n;
        for (int entry = 0; entry < n * side; entry++)
            map.matrix[a][entry] = table[to_points ? entry : entry % n * side + entry / n];
    }
    return map;
}

/* Rows that take values to the highest Legendre coefficients of their interpolant. */
static void tabulate_tail(const Rule *rule, double *rows)
{
    const int n = rule->count;
    double values[MAX_RULE_POINTS], squares[TAIL_ROWS] = {0};
    for (int i = 0; n > TAIL_ROWS && i < n; i++) {
        legendre(n, rule->at[i], values, NULL);
        for (int k = 0; k < TAIL_ROWS; k++) {
            rows[k * n + i] = rule->weight[i] * values[n - TAIL_ROWS + k];
            squares[k] += rows[k * n + i] * values[n - TAIL_ROWS + k];
        }
    }
    for (int entry = 0; n > TAIL_ROWS && entry < TAIL_ROWS * n; entry++)
        rows[entry] /= squares[entry / n];
}

static void allocate(Batch *batch, int widest)
{
    const int dim = batch->dim, span = batch->span, times = batch->time_rule->count;
    const int modes = batch->integral->load.modes, known = batch->integral->solution.modes;
    int layers = times > modes ? times : modes;
    layers = known > layers ? known : layers;
    const Index work =
        (Index)layers * LANES * widest * (dim > 1 ? widest : 1) * (dim == 3 ? widest : 1);
    const Index arrays = 3 + dim * (2 + dim) + (1 + dim + batch->fields->count) * times;
    batch->x = ALIGNED(double, arrays *span + 4 * work);
    batch->normal = batch->x + dim * span;
    batch->inverse = batch->normal + dim * span;
    batch->weight = batch->inverse + dim * dim * span;
    batch->factor = batch->weight + span;
    batch->region = batch->factor + span;
    batch->u = batch->region + span;
    batch->gradient = batch->u + times * span;
    batch->values = batch->gradient + dim * times * span;
    for (int i = 0; i < 4; i++)
        batch->work[i] = batch->x + arrays * span + i * work;
}

Batch *batch_create(const Integral *integral, const Fields *fields, const Rule *space_rule,
                    const Rule *time_rule)
{
    const Element *element = integral->load.space->element;
    const int dim = element->dim;
    const PointGrid grid =
        point_grid(dim, space_rule, integral->faces ? integral->faces->face : WHOLE_CELL);
    Batch *batch = NEW(Batch, 1);
    batch->integral = integral;
    batch->fields = fields;
    batch->time_rule = time_rule;
    batch->mapping = mapping_create(grid);
    batch->dim = dim;
    batch->span = grid.count * LANES;
    batch->needs_inverse = integral->faces || integral->term->flux != ABSENT;
    batch->is_searched =
        !integral->points.space && fields == &integral->term->fields && integral->term->enclosure;
    batch->to_load = tensor_map(element, &grid, false);
    if (integral->solution.space)
        batch->to_points = tensor_map(integral->solution.space->element, &grid, true);
    batch->reference = NEW(double, 4 * grid.count);
    for (int p = 0; p < grid.count; p++) {
        double at[3];
        batch->reference[3 * grid.count + p] = point_grid_at(&grid, p, at);
        for (int a = 0; a < 3; a++)
            batch->reference[a * grid.count + p] = at[a];
    }
    for (int a = 0; !integral->points.space && a < AXES; a++)
        tabulate_tail(a == TIME_AXIS ? time_rule : grid.rule[a], batch->tails[a]);
    allocate(batch, space_rule->count > element->side ? space_rule->count : element->side);
    return batch;
}

void batch_destroy(Batch **batch)
{
    if (!*batch)
        return;
    mapping_free(&(*batch)->mapping);
    free((*batch)->reference);
    free((*batch)->x);
    free(*batch);
    *batch = NULL;
}

double *batch_apply(const TensorMap *map, int dim, int count, double *data, double *spare)
{
    int inner = LANES;
    for (int a = 0; a < dim - 1; a++)
        inner *= map->columns[a];
    for (int a = dim - 1; a >= 0; a--) {
        dense_contract(map->rows[a], map->columns[a], map->matrix[a], count, inner, data, spare);
        double *const result = spare;
        spare = data;
        data = result;
        count *= map->rows[a];
        inner /= a > 0 ? map->columns[a - 1] : 1;
    }
    return data;
}

INLINED void place_affine(Batch *batch, int dim, const Patch patches[LANES])
{
    const Equation *equation = batch->integral->term->equation;
    const CoarseMesh *coarse = equation->problem->coarse;
    const int n = batch->mapping.grid.count;
    double origin[3][LANES], edge[3][3][LANES], volume[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const Patch *patch = &patches[lane];
        const AffineMap *map = &coarse->affine[patch->tree];
        volume[lane] = equation->shapes[coarse->shape[patch->tree]].volume;
        for (int i = 0; i < dim; i++) {
            volume[lane] *= patch->size[i];
            origin[i][lane] = map->origin[i];
            for (int a = 0; a < dim; a++) {
                origin[i][lane] += map->jacobian[i][a] * patch->low[a];
                edge[i][a][lane] = map->jacobian[i][a] * patch->size[a];
            }
        }
        batch->volume[lane] = volume[lane];
    }
    const double *restrict at = batch->reference;
    double *restrict x = batch->x, *restrict weight = batch->weight;
    for (int p = 0; p < n; p++) {
        FOR_UNROLLED (int i = 0; i < dim; i++) {
#pragma omp simd simdlen(LANES)
            for (int lane = 0; lane < LANES; lane++) {
                double sum = origin[i][lane];
                FOR_UNROLLED (int a = 0; a < dim; a++)
                    sum += edge[i][a][lane] * at[a * n + p];
                x[(i * n + p) * LANES + lane] = sum;
            }
        }
#pragma omp simd simdlen(LANES)
        for (int lane = 0; lane < LANES; lane++)
            weight[p * LANES + lane] = at[3 * n + p] * volume[lane];
    }
}

static void put_in_lane(int count, const double *values, double *lane)
{
    for (int i = 0; i < count; i++)
        lane[i * LANES] = values[i];
}

static void place_mapped(Batch *batch, int lane, const Patch *patch)
{
    Mapping *mapping = &batch->mapping;
    const int dim = batch->dim, n = mapping->grid.count;
    if (lane < batch->count)
        mapping_compute(mapping, batch->integral->load.space->mesh->coarse, patch, false);
    put_in_lane(dim * n, mapping->x, batch->x + lane);
    if (batch->needs_inverse)
        put_in_lane(dim * dim * n, mapping->inverse, batch->inverse + lane);
    if (batch->integral->faces)
        put_in_lane(dim * n, mapping->normal, batch->normal + lane);
    batch->volume[lane] = 0;
    for (int p = 0; p < n; p++) {
        batch->weight[p * LANES + lane] = batch->reference[3 * n + p] * mapping->measure[p];
        batch->volume[lane] += batch->weight[p * LANES + lane];
    }
}

VECTORISED
static void place_in_space(Batch *batch)
{
    const Mesh *mesh = batch->integral->load.space->mesh;
    Patch patches[LANES];
    bool affine = !batch->needs_inverse;
    batch->parts = 0;
    for (int lane = 0; lane < LANES; lane++) {
        const Box *box = batch_box(batch, lane);
        batch->cells[lane] = (int32_t)box->cell;
        batch->parts |= box->size[0] * box->size[1] * box->size[2] < 1 ? 1U << lane : 0;
        patches[lane] = box_patch(mesh, box);
        affine &= mesh->coarse->shape[patches[lane].tree] >= 0;
    }
    if (affine && batch->dim == 2)
        place_affine(batch, 2, patches);
    else if (affine && batch->dim == 3)
        place_affine(batch, 3, patches);
    else if (affine)
        place_affine(batch, 1, patches);
    else
        for (int lane = 0; lane < LANES; lane++)
            place_mapped(batch, lane, &patches[lane]);
}

static void place_in_time(Batch *batch)
{
    const Integral *integral = batch->integral;
    const Rule *rule = batch->time_rule;
    const double low = batch->boxes->low[TIME_AXIS], size = batch->boxes->size[TIME_AXIS];
    if (low == batch->placed[0] && size == batch->placed[1])
        return;
    batch->placed[0] = low;
    batch->placed[1] = size;
    batch->duration = integral->when == OVER_TIME ? size * interval_length(&integral->interval) : 1;
    for (int k = 0; k < rule->count; k++) {
        double p[MAX_MODES];
        batch->times[k] = interval_time(&integral->interval, low + size * rule->at[k]);
        legendre(MAX_MODES, low + size * rule->at[k], p, NULL);
        vector_copy(integral->solution.modes, p, batch->from_modes + k * integral->solution.modes);
        for (int mode = 0; mode < integral->load.modes; mode++)
            batch->to_modes[mode * rule->count + k] = batch->duration * rule->weight[k] * p[mode];
    }
}

void batch_restrict(const Batch *batch, const Element *element, int lane, bool transposed,
                    int modes, double *values)
{
    const Box *box = batch_box(batch, lane);
    double local[MAX_MODES * MAX_NODES];
    for (int i = 0; i < modes * element->size; i++)
        local[i] = values[i * LANES + lane];
    element_restrict(element, box->low, box->size, transposed, modes, local);
    put_in_lane(modes * element->size, local, values + lane);
}

/* nodal: [mode][node][lane], in each box's own basis. */
VECTORISED
static void gather(const Batch *batch, const SlabFunction *u, double *restrict nodal)
{
    const Element *element = u->space->element;
    const CellLanes lanes = cell_lanes(u->space, element->size, batch->cells);
    cell_lanes_gather(&lanes, element->size, u->modes, u->values, nodal);
    for (unsigned parts = batch->parts; parts; parts &= parts - 1)
        batch_restrict(batch, element, __builtin_ctz(parts), false, u->modes, nodal);
}

/* Subtracts from each line of nodes along an axis its first value. The derivative stays, and its
 * round-off, which would pass for roughness, no longer grows with the solution's level. */
static void level_lines(const Element *element, int modes, int axis, double *nodal)
{
    int stride = LANES;
    for (int a = 0; a < axis; a++)
        stride *= element->side;
    for (int line = 0; line < modes * element->size * LANES; line += stride * element->side)
        for (int k = stride * element->side - 1; k >= 0; k--)
            nodal[line + k] -= nodal[line + k % stride];
}

/* The solution or, for axis >= 0, its derivative along that axis of the box. out: [time][span]. */
static void interpolate(const Batch *batch, int axis, double *out)
{
    const SlabFunction *u = &batch->integral->solution;
    const Element *element = u->space->element;
    gather(batch, u, batch->work[0]);
    const TensorMap *map = &batch->to_points;
    TensorMap derived;
    if (axis >= 0) {
        const Rule *rule = batch->mapping.grid.rule[axis];
        level_lines(element, u->modes, axis, batch->work[0]);
        derived = *map;
        element_table(element, 1, rule->count, rule->at, derived.matrix[axis]);
        map = &derived;
    }
    const double *modal = batch_apply(map, batch->dim, u->modes, batch->work[0], batch->work[1]);
    dense_contract(batch->time_rule->count, u->modes, batch->from_modes, 1, batch->span, modal,
                   out);
}

static void interpolate_gradient(const Batch *batch)
{
    const int dim = batch->dim, span = batch->span, total = batch->time_rule->count * span;
    vector_zero(dim * total, batch->gradient);
    for (int a = 0; a < dim; a++) {
        interpolate(batch, a, batch->work[2]);
        for (int i = 0; i < dim; i++)
            for (int k = 0; k < total; k++)
                batch->gradient[i * total + k] +=
                    batch->work[2][k] * batch->inverse[(a * dim + i) * span + k % span];
    }
}

static void interpolate_factor(const Batch *batch)
{
    const SlabFunction factor = {batch->integral->solution.space, 1, batch->integral->factor};
    gather(batch, &factor, batch->work[0]);
    vector_copy(batch->span,
                batch_apply(&batch->to_points, batch->dim, 1, batch->work[0], batch->work[1]),
                batch->factor);
}

static void place_in_regions(const Batch *batch)
{
    const Mesh *mesh = batch->integral->load.space->mesh;
    for (int lane = 0; lane < LANES; lane++) {
        const double region = mesh->coarse->region[mesh->leaves[batch_box(batch, lane)->cell].tree];
        for (int at = lane; at < batch->span; at += LANES)
            batch->region[at] = region;
    }
}

bool batch_evaluate(Batch *batch, const Box *boxes, int count, Error *error)
{
    assert(count >= 1 && count <= LANES);
    batch->boxes = boxes;
    batch->count = count;
    place_in_space(batch);
    place_in_time(batch);
    const Integral *integral = batch->integral;
    if (integral->term->inset > 0 && integral->faces &&
        integral->term->equation->problem->coarse->parts[integral->faces->part].inner)
        vector_add(batch->dim * batch->span, -integral->term->inset, batch->normal, batch->x);
    if (batch->fields->variables & 1U << VAR_REGION)
        place_in_regions(batch);
    if (batch->fields->variables & 1U << VAR_U)
        interpolate(batch, -1, batch->u);
    if (batch->fields->variables & VARS_GRADIENT)
        interpolate_gradient(batch);
    if (batch->fields->variables & 1U << VAR_FACTOR)
        interpolate_factor(batch);
    ProgramInput input = fields_input(batch->dim, batch->span, batch->x, batch->region,
                                      batch->time_rule->count, batch->times);
    for (int i = 0; i < batch->dim; i++) {
        input.values[VAR_NX + i] = batch->normal + i * batch->span;
        input.values[VAR_DU_DX + i] = batch->gradient + i * input.times * batch->span;
    }
    input.values[VAR_FACTOR] = batch->factor;
    input.values[VAR_U] = batch->u;
    if (batch->is_searched)
        batch_bound(batch);
    return fields_evaluate(batch->fields, &input, batch->values, error);
}
