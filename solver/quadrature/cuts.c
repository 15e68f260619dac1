#include "solver/quadrature/cuts.h"

#include "lib/base/memory.h"
#include "solver/quadrature/batch.h"

/* Keeps 1 / epsilon and its square finite where there is no diffusion. */
static const double LEAST_EPSILON = 1e-100;
/* A jump's defects add up to at least this many standard deviations of 1 / epsilon, and a kink's to
 * a fifth of that. */
static const double DEFECT_OF_JUMP = 0.15;
/* Beyond this, the low side is as good as an insulator. */
static const double MOST_CONTRAST = 1e12;

/* The weighted points of the boxes in which epsilon changes. They lie along the interface. */
typedef struct {
    double origin[3], weight, first[3], second[3][3];
} Cloud;

/* What adaptive quadrature has gathered on one cell. */
typedef struct {
    unsigned axes;
    double *moments; /* [watched field][time][point]: int c L_g */
    Cloud cloud;
} Gathered;

typedef struct {
    PointGrid grid;
    const Rule *in_time;
    Gathered **of_cell; /* NULL where the rule is enough */
} Gathering;

static void add_suspect(Suspects *suspects, const Equation *equation, Formula c, int place,
                        int part)
{
    FormulaGraph *graph = equation->problem->graph;
    Enclosure *enclosure = enclosure_create(graph, &c, 1);
    if (!enclosure)
        return;
    enclosure_destroy(&enclosure);
    Integrand integrand = {"a coefficient", .density = c};
    if (place == COEFFICIENT_EPSILON)
        integrand.witnesses[0] =
            formula_divide(graph, formula_constant(graph, 1),
                           formula_add(graph, c, formula_constant(graph, LEAST_EPSILON)));
    suspects->items = RESIZE(Suspect, suspects->items, suspects->count + 1);
    suspects->items[suspects->count++] = (Suspect){term_create(equation, &integrand), place, part};
}

Suspects suspects_create(const Equation *equation)
{
    const Problem *problem = equation->problem;
    Suspects suspects = {0};
    add_suspect(&suspects, equation, problem->epsilon, COEFFICIENT_EPSILON, 0);
    add_suspect(&suspects, equation, problem->reaction, COEFFICIENT_ALPHA, 0);
    for (int i = 0; i < equation->dim; i++)
        add_suspect(&suspects, equation, problem->convection[i], COEFFICIENT_B + i, 0);
    for (int entry = 0; problem->has_tensor && entry < equation->dim * equation->dim; entry++) {
        const int i = entry / equation->dim, j = entry % equation->dim;
        const Formula deviator = formula_subtract(problem->graph, problem->tensor[i][j],
                                                  i == j ? problem->epsilon : FORMULA_ZERO);
        if (i <= j)
            add_suspect(&suspects, equation, deviator, COEFFICIENT_TENSOR + 3 * i + j, 0);
    }
    for (int part = 0; part < problem->coarse->part_count; part++)
        add_suspect(&suspects, equation, problem->boundary[part].coefficient, ROBIN_COEFFICIENT,
                    part);
    return suspects;
}

void suspects_free(Suspects *suspects)
{
    for (int i = 0; i < suspects->count; i++)
        term_destroy(&suspects->items[i].term);
    free(suspects->items);
}

static void add_to_cloud(Cloud *cloud, const Batch *batch, int lane)
{
    const int dim = batch->dim, points = batch->mapping.grid.count;
    double low = INFINITY, high = 0;
    for (int k = 0; k < batch->time_rule->count * points; k++) {
        low = fmin(low, batch->values[k * LANES + lane]);
        high = fmax(high, batch->values[k * LANES + lane]);
    }
    for (int i = 0; cloud->weight == 0 && i < dim; i++)
        cloud->origin[i] = batch->x[i * batch->span + lane];
    const double density = (1 - low / high) * batch->duration / pow(batch->volume[lane], 1.0 / dim);
    for (int p = 0; density > 0 && p < points; p++) {
        const double weight = density * batch->weight[p * LANES + lane],
                     *x = batch->x + p * LANES + lane;
        cloud->weight += weight;
        for (int i = 0; i < dim; i++) {
            const double offset = x[i * batch->span] - cloud->origin[i];
            cloud->first[i] += weight * offset;
            for (int j = 0; j < dim; j++)
                cloud->second[i][j] += weight * offset * (x[j * batch->span] - cloud->origin[j]);
        }
    }
}

/* The adjugate of the cloud's covariance, with trace 1. */
static void cloud_normal(const Cloud *cloud, int dim, double across[3][3])
{
    double c[3][3], trace = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c[i][j] =
                i < dim && j < dim && cloud->weight > 0
                    ? (cloud->second[i][j] - cloud->first[i] * cloud->first[j] / cloud->weight) /
                          cloud->weight
                    : i == j;
    for (int i = 0; i < dim; i++) {
        for (int j = 0; j < dim; j++)
            across[i][j] = c[(i + 1) % 3][(j + 1) % 3] * c[(i + 2) % 3][(j + 2) % 3] -
                           c[(i + 1) % 3][(j + 2) % 3] * c[(i + 2) % 3][(j + 1) % 3];
        trace += across[i][i];
    }
    for (int entry = 0; entry < dim * dim; entry++)
        across[entry / dim][entry % dim] /= trace > 0 ? trace : INFINITY;
}

/* Along one axis, from values at a box's points to their sums with each L_g. values: [outer][point]
 * [inner]. */
static void contract(const Rule *from, const Rule *to, double low, double size, int outer,
                     int inner, const double *values, double *sums)
{
    double lagrange[MAX_RULE_POINTS];
    vector_zero(outer * to->count * inner, sums);
    for (int k = 0; k < from->count; k++) {
        rule_lagrange(to, low + size * from->at[k], lagrange);
        for (int o = 0; o < outer; o++)
            for (int g = 0; g < to->count; g++)
                for (int i = 0; i < inner; i++)
                    sums[(o * to->count + g) * inner + i] +=
                        lagrange[g] * values[(o * from->count + k) * inner + i];
    }
}

static void gather(void *context, const Batch *batch, int lane, BoxSums sums)
{
    (void)sums;
    const Gathering *gathering = context;
    const Box *box = &batch->boxes[lane];
    if (!box_halved_axes(box))
        return;
    const int fields = batch->integral->term->watched, points = batch->mapping.grid.count,
              times = batch->time_rule->count;
    const int moments = fields * gathering->in_time->count * gathering->grid.count;
    Gathered **gathered = &gathering->of_cell[box->cell];
    if (!*gathered) {
        *gathered = NEW(Gathered, 1);
        (*gathered)->moments = NEW(double, moments);
    }
    (*gathered)->axes |= box_halved_axes(box);
    if (fields > 1)
        add_to_cloud(&(*gathered)->cloud, batch, lane);
    const Rule *from[AXES] = {[TIME_AXIS] = batch->time_rule},
               *to[AXES] = {[TIME_AXIS] = gathering->in_time};
    int room = fields;
    for (int a = 0; a < AXES; a++) {
        from[a] = from[a] ? from[a] : batch->mapping.grid.rule[a];
        to[a] = to[a] ? to[a] : gathering->grid.rule[a];
        room *= from[a]->count > to[a]->count ? from[a]->count : to[a]->count;
    }
    double *work = RESIZE(double, NULL, 2 * room);
    for (int k = 0; k < fields * times * points; k++)
        work[k] = batch->values[k * LANES + lane] * batch->weight[k % points * LANES + lane] *
                  batch->duration * batch->time_rule->weight[k / points % times];
    for (int a = 0, outer = fields * times * points, inner = 1; a < AXES; inner *= to[a++]->count) {
        outer /= from[a]->count;
        contract(from[a], to[a], box->low[a], box->size[a], outer, inner, work + a % 2 * room,
                 work + (a + 1) % 2 * room);
    }
    vector_add(moments, 1, work, (*gathered)->moments);
    free(work);
}

/* moments, weighted: [epsilon, its inverse][count]. */
static Interface interface_of(const Gathered *gathered, int dim, int count, const double *weighted,
                              double volume)
{
    double means[2] = {0}, defect = 0;
    for (int g = 0; g < 2 * count; g++)
        means[g / count] += gathered->moments[g] / volume;
    for (int g = count; g < 2 * count; g++)
        defect += fabs(gathered->moments[g] - weighted[g]) / (volume * means[1]);
    Interface interface = {.contrast = fmin(means[0] * means[1] - 1, MOST_CONTRAST)};
    if (!(interface.contrast > 0) || gathered->axes == 1U << TIME_AXIS)
        return (Interface){0};
    const double variance = interface.contrast / (1 + interface.contrast);
    interface.sharpness = fmin(1, pow(defect / DEFECT_OF_JUMP, 2) / variance);
    interface.resistivity = (1 + interface.contrast) / means[0];
    cloud_normal(&gathered->cloud, dim, interface.across);
    return interface;
}

/* Takes the gathered moments over. */
static bool complete(Cut *cut, const Gathering *gathering, const Gathered *gathered,
                     const Integral *integral)
{
    const Mesh *mesh = integral->load.space->mesh;
    const Term *term = cut->suspect->term;
    const Rule *in_time = gathering->in_time;
    const Patch patch = leaf_patch(&mesh->leaves[cut->cell]);
    const int dim = gathering->grid.dim, points = gathering->grid.count,
              count = points * in_time->count;
    double times[MAX_RULE_POINTS], at[3], volume = 0;
    for (int k = 0; k < in_time->count; k++)
        times[k] = interval_time(&integral->interval, in_time->at[k]);
    Mapping mapping = mapping_create(gathering->grid);
    mapping_compute(&mapping, mesh->coarse, &patch, false);
    ProgramInput input =
        fields_input(dim, points, mapping.x, mapping.region, in_time->count, times);
    for (int i = 0; cut->face != WHOLE_CELL && i < dim; i++)
        input.values[VAR_NX + i] = mapping.normal + i * points;
    cut->weighted = NEW(double, term->fields.count *count);
    Error ignored;
    const bool ok = fields_evaluate(&term->fields, &input, cut->weighted, &ignored);
    for (int g = 0; g < count; g++) {
        const double weight = point_grid_at(&mapping.grid, g % points, at) *
                              mapping.measure[g % points] * in_time->weight[g / points] *
                              interval_length(&integral->interval);
        volume += weight;
        for (int f = 0; f < term->watched; f++)
            cut->weighted[f * count + g] *= weight;
    }
    mapping_free(&mapping);
    if (term->watched > 1)
        cut->interface = interface_of(gathered, dim, count, cut->weighted, volume);
    cut->defects = gathered->moments;
    vector_add(count, -1, cut->weighted, cut->defects);
    return ok;
}

/* On all cells, or on one run of faces. */
static void find(Cuts *cuts, const Suspect *suspect, Integral integral)
{
    const Equation *equation = suspect->term->equation;
    const Index cells = integral.load.space->mesh->cells;
    const int face = integral.faces ? integral.faces->face : WHOLE_CELL;
    Gathering gathering = {
        point_grid(equation->dim, gauss_rule(equation->points), face),
        gauss_rule(suspect->term->fields.variables & VARS_TIME ? equation->time_points : 1),
        NEW(Gathered *, cells)};
    integral.visitor = gather;
    integral.context = &gathering;
    integral.alone = true;
    IntegralSums sums = {0};
    Error ignored;
    bool ok = integrate_cells(integral, suspect->term, OVER_TIME, &sums, &ignored);
    for (Index cell = 0; cell < cells; cell++) {
        Gathered *gathered = gathering.of_cell[cell];
        if (!gathered)
            continue;
        if (cuts->count == cuts->room) {
            cuts->room = 2 * cuts->room + 1;
            cuts->items = RESIZE(Cut, cuts->items, cuts->room);
        }
        Cut *cut = &cuts->items[cuts->count++];
        *cut = (Cut){suspect, cell, face, gathered->axes, .times = gathering.in_time->count};
        ok &= complete(cut, &gathering, gathered, &integral);
        free(gathered);
    }
    free(gathering.of_cell);
    if (!ok)
        cuts->not_finite = suspect;
}

Cuts cuts_find(const Suspects *suspects, const Space *space, const Interval *interval,
               double tolerance)
{
    const Mesh *mesh = space->mesh;
    Cuts cuts = {0};
    for (int i = 0; i < suspects->count; i++) {
        const Suspect *suspect = &suspects->items[i];
        const bool on_faces = suspect->place == ROBIN_COEFFICIENT;
        Integral integral = {*interval, .load = {space, 2, NULL}, .tolerance = tolerance};
        if (!on_faces)
            find(&cuts, suspect, integral);
        for (Index first = 0; on_faces && first < mesh->face_count; first += integral.face_count) {
            integral.faces = mesh->faces + first;
            integral.face_count = mesh_face_run(mesh, first);
            if (integral.faces->part == suspect->part)
                find(&cuts, suspect, integral);
        }
    }
    return cuts;
}

void cuts_free(Cuts *cuts)
{
    for (Index i = 0; i < cuts->count; i++) {
        free(cuts->items[i].defects);
        free(cuts->items[i].weighted);
    }
    free(cuts->items);
    *cuts = (Cuts){0};
}
