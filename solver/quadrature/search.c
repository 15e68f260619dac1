#include "solver/quadrature/search.h"

#include "lib/base/memory.h"

/* At a jump that the rule sees, the hidden part times the volume is up to this many estimates. */
static const double ACCOUNTED = 32;
/* Pieces for one box. Their centres hit a sheet of thickness w among about 1 / sqrt(w) in 2D. */
enum { MOST_PIECES = 1024 };

typedef struct {
    const Batch *batch;
    int field;
    Box box;
    Hull hull;
    double volume;   /* of the box in space and time */
    double *samples; /* [time][point], with the other variables frozen; made when needed */
    double largest;  /* of their sizes */
    int lane;
} Search;

static Box flat_box(const Batch *batch, int lane)
{
    const Integral *integral = batch->integral;
    Box box = batch->boxes[lane];
    if (integral->faces)
        box = box_flattened(box, integral->faces->face / 2, integral->faces->face % 2);
    return integral->when == OVER_TIME ? box
                                       : box_flattened(box, TIME_AXIS, integral->when == AT_END);
}

/* The solution is smooth in a cell, so nothing hides in it. It gets its value of largest size. */
static void freeze(const Batch *batch, int lane, double frozen[VAR_COUNT])
{
    const VariableSet used = batch->fields->variables;
    const int total = batch->time_rule->count * batch->span;
    vector_zero(VAR_COUNT, frozen);
    for (int i = 0; batch->integral->faces && i < batch->dim; i++)
        frozen[VAR_NX + i] = batch->normal[i * batch->span + lane];
    frozen[VAR_U] =
        -batch->least_u[lane] > batch->most_u[lane] ? batch->least_u[lane] : batch->most_u[lane];
    for (int i = 0; used & VARS_GRADIENT && i < batch->dim; i++)
        frozen[VAR_DU_DX + i] = batch->gradient[i * total + lane];
    frozen[VAR_FACTOR] = 1;
    frozen[VAR_REGION] = used & 1U << VAR_REGION ? batch->region[lane] : 0;
}

static void bound(const Batch *batch, const Box *box, Hull *hull, Range *ranges)
{
    const Integral *integral = batch->integral;
    box_hull(integral->load.space->mesh, &integral->interval, box, hull);
    enclosure_bound(integral->term->enclosure, hull, ranges);
}

void search_bound(const Batch *batch, int lane, Range *ranges)
{
    if (batch->smooth) {
        for (int f = 0; f < batch->integral->term->watched; f++)
            ranges[f] = (Range){.low = -INFINITY, .high = INFINITY};
        return;
    }
    const Box box = flat_box(batch, lane);
    Hull hull;
    freeze(batch, lane, hull.frozen);
    bound(batch, &box, &hull, ranges);
}

/* x: [axis][points]. Values that are not finite stay, for the rule to report if it meets them. */
static void evaluate(const Search *search, int points, const double *x, int times, const double *t,
                     double *values)
{
    const Fields *fields = search->batch->fields;
    const int total = points * times;
    double *work = RESIZE(double, NULL, (VAR_COUNT + fields->count) * total);
    double *output = work + VAR_COUNT * total;
    ProgramInput input = fields_input(fields->dim, points, x, NULL, times, t);
    for (int v = VAR_NX; v < VAR_COUNT; v++) {
        if (v == VAR_T)
            continue;
        for (int k = 0; fields->variables & 1U << v && k < total; k++)
            work[v * total + k] = search->hull.frozen[v];
        input.values[v] = work + v * total;
    }
    Error ignored;
    fields_evaluate(fields, &input, output, &ignored);
    vector_copy(total, output + search->field * total, values);
    free(work);
}

static void take_samples(Search *search)
{
    const Batch *batch = search->batch;
    const int points = batch->mapping.grid.count, total = points * batch->time_rule->count;
    double *x = NEW(double, batch->dim *points);
    for (int i = 0; i < batch->dim * points; i++)
        x[i] = batch->x[i * LANES + search->lane];
    search->samples = NEW(double, total);
    evaluate(search, points, x, batch->time_rule->count, batch->times, search->samples);
    for (int k = 0; k < total; k++)
        search->largest = fmax(search->largest, fabs(search->samples[k]));
    free(x);
}

/* Interpolates along the last of the first `axes` axes, and then along the others. */
static double interpolate(const Rule *const rules[AXES], double weights[AXES][MAX_RULE_POINTS],
                          int axes, int count, const double *values)
{
    if (axes == 0)
        return *values;
    const int n = rules[axes - 1]->count;
    double sum = 0;
    for (int k = 0; k < n; k++)
        sum += weights[axes - 1][k] *
               interpolate(rules, weights, axes - 1, count / n, values + k * (count / n));
    return sum;
}

/* |f - I f| at the centre of a piece. */
static double surprise(Search *search, const Box *piece)
{
    const Batch *batch = search->batch;
    const Rule *const *in_space = batch->mapping.grid.rule;
    const Rule *const rules[AXES] = {in_space[0], in_space[1], in_space[2], batch->time_rule};
    const Mesh *mesh = batch->integral->load.space->mesh;
    double weights[AXES][MAX_RULE_POINTS], centre[AXES], x[3], value;
    if (!search->samples)
        take_samples(search);
    for (int a = 0; a < AXES; a++) {
        centre[a] = piece->low[a] + piece->size[a] / 2;
        rule_lagrange(rules[a], (centre[a] - search->box.low[a]) / search->box.size[a], weights[a]);
    }
    const Patch patch = leaf_patch(&mesh->leaves[piece->cell]);
    const double time = interval_time(&batch->integral->interval, centre[TIME_AXIS]);
    patch_point(mesh->coarse, &patch, centre, x);
    evaluate(search, 1, x, 1, &time, &value);
    value -= interpolate(rules, weights, AXES, batch->mapping.grid.count * rules[TIME_AXIS]->count,
                         search->samples);
    return isfinite(value) ? fabs(value) : 0;
}

/* Bounds one generation, and appends the next. Returns the evidence. */
static double visit(Search *search, const BoxList *pieces, BoxList *next, Finding *finding)
{
    double evidence = 0;
    finding->unseen = 0;
    for (const Box *piece = pieces->boxes; piece < pieces->boxes + pieces->count; piece++) {
        const double volume = search->volume * box_share(piece) / box_share(&search->box);
        Range ranges[MAX_WATCHED];
        bound(search->batch, piece, &search->hull, ranges);
        const Range *range = &ranges[search->field];
        evidence += volume * surprise(search, piece);
        if (!box_divisible(piece, range->rough))
            continue;
        /* Beside a pole, and in 0/0, there is no bound. */
        finding->unseen += volume * (isfinite(range->hidden) ? range->hidden : search->largest);
        box_split(next, piece, box_divisible(piece, range->rough));
    }
    finding->boxes += pieces->count;
    return evidence;
}

Finding search_box(const Batch *batch, int lane, int field, const Range *range, double estimate,
                   double negligible)
{
    const double volume = batch->volume[lane] * batch->duration,
                 limit = fmax(ACCOUNTED * estimate, negligible);
    const Box box = flat_box(batch, lane);
    Finding finding = {.rough = box_divisible(&box, range->rough)};
    finding.unseen = finding.rough ? range->hidden * volume : 0;
    if (finding.unseen > limit) {
        Search search = {batch, field, box, .volume = volume, .lane = lane};
        BoxList pieces = {0};
        freeze(batch, lane, search.hull.frozen);
        box_split(&pieces, &box, finding.rough);
        while (finding.unseen > limit && !finding.axes && !finding.gave_up) {
            BoxList next = {0};
            finding.axes = visit(&search, &pieces, &next, &finding) > limit ? finding.rough : 0;
            finding.gave_up = finding.unseen > limit && finding.boxes + next.count > MOST_PIECES;
            free(pieces.boxes);
            pieces = next;
        }
        free(pieces.boxes);
        free(search.samples);
    }
    if (finding.unseen <= ACCOUNTED * estimate)
        finding.unseen = 0;
    return finding;
}
