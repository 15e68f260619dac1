/* Adaptive quadrature halves a box along each axis whose error estimate exceeds
 *
 *     tolerance * max(the box's integral of |f|, the slab's / the number of cells)
 *
 * and is above round-off. It goes generation by generation, so that a budget can end it without
 * favouring any cell. The estimate comes from null rules, as in Berntsen, Espelid and Genz, ACM
 * Trans. Math. Softw. 17, 1991. A box that passes is then searched for what its points have missed.
 *
 * The ranks are dealt a few cells at a time, since the work gathers at layers, and add up what they
 * know after each generation.
 */
#include "solver/quadrature/integral.h"

#include "lib/base/memory.h"
#include "solver/quadrature/search.h"
#include "solver/ranks/ranks.h"

#include <float.h>

/* Boxes for one integral: a fraction of a second, and a share that grows with the mesh. A
 * generation is the last if the budget could not pay for one GROWTH times its size. */
enum { BASE_BUDGET = 200000, BUDGET_PER_CELL = 256, GROWTH = 4, PIECES_PER_BOX = 4 };
enum { COST_OF_LOCATING = 8 }; /* a box with data on another mesh takes that much longer */
/* A search that gave up is worth a warning if this share of the integral may still hide. */
static const double WORRYING = 1e-2;
/* Of a formula's magnitude: the round-off of some dozens of operations. */
static const double ROUND_OFF = 64 * DBL_EPSILON;
/* The source of a solution u has terms of some u / tau, even where they cancel. */
static const double SOURCE_TERMS = 16;

typedef struct {
    const Integral *integral;
    IntegralSums *sums;
    Batch *batch;
    Index cells;
    double tolerance;
    int rank, ranks;
    Index budget;
    Index searched; /* this rank's searches in this generation, in boxes */
    bool last;      /* no box of this generation may be split */
    BoxList next;
    /* For each watched field, over the slab: */
    double size[MAX_WATCHED], noise[MAX_WATCHED]; /* the integrals of |f| and of its magnitude */
    /* And over this rank's cells: */
    double taken[MAX_WATCHED], open[MAX_WATCHED]; /* of |f| on accepted and on split boxes */
    double left[MAX_WATCHED];                     /* errors accepted against the tolerance */
    double unsearched[MAX_WATCHED];               /* what may hide where a search gave up */
} Quadrature;

typedef void Visit(Quadrature *quadrature);

static void add_up(const Quadrature *quadrature, double *values, Index count)
{
    if (quadrature->ranks > 1)
        ranks_sum(values, count);
}

static bool all_ok(const Quadrature *quadrature, bool ok, Error *error)
{
    return quadrature->ranks > 1 ? ranks_all_ok(ok, error) : ok;
}

static bool is_dealt(const Quadrature *quadrature, Index cell)
{
    return quadrature->ranks == 1 || cell / LANES % quadrature->ranks == quadrature->rank;
}

/* Evaluates and visits the boxes of a list or, without one, this rank's cells. */
static bool visit_boxes(Quadrature *quadrature, const BoxList *list, Visit *visit, Error *error)
{
    const BoundaryFace *faces = quadrature->integral->faces;
    const Index total = list ? list->count : quadrature->cells;
    Box whole[LANES];
    for (int lane = 0; lane < LANES; lane++)
        whole[lane] = (Box){.size = {1, 1, 1, 1}};
    bool ok = true;
    for (Index first = 0; ok && first < total;) {
        const Box *boxes = list ? list->boxes + first : whole;
        int count = 0;
        for (; count < LANES && first < total; first++) {
            if (!list)
                whole[count].cell = faces ? faces[first].cell : first;
            else if (boxes[count].low[TIME_AXIS] != boxes->low[TIME_AXIS] ||
                     boxes[count].size[TIME_AXIS] != boxes->size[TIME_AXIS])
                break;
            count += is_dealt(quadrature, boxes[count].cell);
        }
        if (count > 0 && (ok = batch_evaluate(quadrature->batch, boxes, count, error)))
            visit(quadrature);
    }
    return all_ok(quadrature, ok, error);
}

static double sum_of(const Batch *batch, int field, bool absolute, const bool wanted[LANES])
{
    double sums[LANES], total = 0;
    if (field == ABSENT)
        return 0;
    batch_sums(batch, field, absolute, sums);
    for (int lane = 0; lane < batch->count; lane++)
        total += wanted[lane] ? sums[lane] : 0;
    return total;
}

static void accept(Quadrature *quadrature, const bool wanted[LANES])
{
    const Term *term = quadrature->integral->term;
    quadrature->sums->value += sum_of(quadrature->batch, term->value, false, wanted);
    quadrature->sums->error += sum_of(quadrature->batch, term->error, false, wanted);
    if (quadrature->integral->load.values)
        batch_add_load(quadrature->batch, wanted);
}

static const bool ALL[LANES] = {true, true, true, true, true, true, true, true};

static void accept_all(Quadrature *quadrature)
{
    accept(quadrature, ALL);
}

/* A bound on round-off far above the value itself is idle, as for (1 - tanh(x)^2) exp(x) at large
 * x, and would blunt the tolerance. Only u - u_h may well be zero here and round-off next door. */
static void limit_magnitudes(const Batch *batch, int watched)
{
    const Index count = (Index)watched * batch->time_rule->count * batch->span;
    const bool trusted = batch->fields->variables & 1U << VAR_U;
    double *magnitude = batch->values + count;
    for (Index i = 0; i < count; i++) {
        const double limit = 4 / DBL_EPSILON * fabs(batch->values[i]);
        magnitude[i] = magnitude[i] <= (trusted ? DBL_MAX : limit) ? magnitude[i] : limit;
    }
}

static void survey(Quadrature *quadrature)
{
    const int watched = quadrature->integral->term->watched;
    limit_magnitudes(quadrature->batch, watched);
    for (int f = 0; f < watched; f++) {
        quadrature->size[f] += sum_of(quadrature->batch, f, true, ALL);
        quadrature->noise[f] += sum_of(quadrature->batch, watched + f, true, ALL);
    }
}

/* A source that cancels may be exactly zero at every sample, and round-off in between. It does not
 * matter while all that it adds on the slab is round-off in the solution. */
static double noise_of(const Quadrature *quadrature, int f)
{
    const Term *term = quadrature->integral->term;
    if (f != term->density || term->solution == ABSENT)
        return quadrature->noise[f];
    return fmax(quadrature->noise[f], SOURCE_TERMS * quadrature->size[term->solution] /
                                          interval_length(&quadrature->integral->interval));
}

/* What is known of one field on the boxes of a batch. */
typedef struct {
    double size[LANES];    /* the integral of |f| */
    double allowed[LANES]; /* for the error */
    double error[LANES], at_jump[LANES];
} Verdict;

/* Sets the bits of the axes along which each box is too coarse for one field. */
static void judge_field(Quadrature *quadrature, int f, Verdict *verdict, unsigned axes[LANES])
{
    const Batch *batch = quadrature->batch;
    const double floor =
        fmax(quadrature->tolerance * quadrature->size[f], ROUND_OFF * noise_of(quadrature, f)) /
        (double)quadrature->cells;
    batch_sums(batch, f, true, verdict->size);
    for (int lane = 0; lane < LANES; lane++) {
        verdict->allowed[lane] = fmax(floor, quadrature->tolerance * verdict->size[lane]);
        verdict->error[lane] = verdict->at_jump[lane] = 0;
    }
    for (int a = 0; a < AXES; a++) {
        double estimates[LANES], at_jump[LANES];
        if (a >= batch->dim && a != TIME_AXIS)
            continue;
        batch_error_estimates(batch, f, a, estimates, at_jump);
        for (int lane = 0; lane < batch->count; lane++) {
            verdict->error[lane] += estimates[lane];
            verdict->at_jump[lane] += at_jump[lane];
            if (estimates[lane] <= verdict->allowed[lane])
                continue;
            if (quadrature->last || batch->boxes[lane].size[a] <= SMALLEST_BOX)
                quadrature->left[f] += estimates[lane];
            else
                axes[lane] |= 1U << a;
        }
    }
}

/* A jump that clips the corner of a box hides a few times what a loose tolerance allows. Whoever
 * chose one has accepted that along the rest of the jump, and keeps the same boxes. */
static double leniency(const Problem *problem)
{
    static const double strict = 1e-6, most = 100;
    return problem->stop.error > 0 ? 1
                                   : fmin(fmax(problem->quadrature_tolerance / strict, 1), most);
}

/* The axes along which a box hides something. A thin line passes through many small boxes, so what
 * each may neglect falls with its width. */
static unsigned search_lane(Quadrature *quadrature, int lane, int watched, Verdict *verdicts)
{
    const Batch *batch = quadrature->batch;
    const Problem *problem = quadrature->integral->term->equation->problem;
    const double width = sqrt(box_share(&batch->boxes[lane])) * leniency(problem);
    Range ranges[MAX_WATCHED];
    search_bound(batch, lane, ranges);
    for (int f = 0; f < watched; f++) {
        Verdict *verdict = &verdicts[f];
        if (ranges[f].hidden == 0)
            continue;
        const double volume = batch->volume[lane] * batch->duration;
        /* Only under stop_error is a kink that the points have seen judged a second time. */
        const double *seen = problem->stop.error > 0 ? verdict->error : verdict->at_jump;
        const Finding finding =
            quadrature->budget > quadrature->ranks * quadrature->searched
                ? search_box(batch, lane, f, &ranges[f], seen[lane], width * verdict->allowed[lane])
                : (Finding){.unseen = ranges[f].hidden * volume, .gave_up = true};
        quadrature->searched += finding.boxes / PIECES_PER_BOX;
        if (finding.axes && !quadrature->last)
            return finding.axes;
        const double unseen = isfinite(finding.unseen) ? finding.unseen : verdict->size[lane];
        verdict->error[lane] += unseen;
        quadrature->unsearched[f] += finding.axes || finding.gave_up ? unseen : 0;
    }
    return 0;
}

static void judge(Quadrature *quadrature)
{
    const Batch *batch = quadrature->batch;
    const Integral *integral = quadrature->integral;
    const Term *term = integral->term;
    Verdict verdicts[MAX_WATCHED];
    unsigned axes[LANES] = {0};
    bool wanted[LANES] = {false}, any = false;
    const int watched = term->watched;
    for (int f = 0; f < watched; f++)
        judge_field(quadrature, f, &verdicts[f], axes);
    for (int lane = 0; lane < batch->count; lane++) {
        if (!axes[lane] && term->enclosure)
            axes[lane] = search_lane(quadrature, lane, watched, verdicts);
        any |= wanted[lane] = !axes[lane];
        if (axes[lane])
            box_split_at_kinks(&quadrature->next, &batch->boxes[lane], axes[lane],
                               quadrature->integral->load.space->mesh,
                               &quadrature->integral->interval, term->kinks);
        for (int f = 0; f < watched; f++)
            (axes[lane] ? quadrature->open : quadrature->taken)[f] += verdicts[f].size[lane];
        if (wanted[lane] && integral->visitor && term->density != ABSENT)
            integral->visitor(
                integral->context, batch, lane,
                (BoxSums){verdicts[term->density].size[lane], verdicts[term->density].error[lane]});
        if (wanted[lane] && term->value != ABSENT && term->value < watched)
            quadrature->sums->value_error += verdicts[term->value].error[lane];
    }
    if (any)
        accept(quadrature, wanted);
}

static int compare_boxes(const void *left, const void *right)
{
    const Box *a = left, *b = right;
    if (a->size[TIME_AXIS] != b->size[TIME_AXIS])
        return a->size[TIME_AXIS] < b->size[TIME_AXIS] ? -1 : 1;
    if (a->low[TIME_AXIS] != b->low[TIME_AXIS])
        return a->low[TIME_AXIS] < b->low[TIME_AXIS] ? -1 : 1;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

static void sort_by_time(BoxList *list)
{
    for (Index i = 0; i < list->count; i++)
        if (list->boxes[i].size[TIME_AXIS] < 1) {
            qsort(list->boxes, (size_t)list->count, sizeof(Box), compare_boxes);
            return;
        }
}

/* Whether any rank has boxes left. */
static bool start_generation(Quadrature *quadrature)
{
    const int watched = quadrature->integral->term->watched;
    double of_all[2 + MAX_WATCHED] = {(double)quadrature->next.count, (double)quadrature->searched};
    for (int f = 0; f < watched; f++) {
        of_all[2 + f] = quadrature->taken[f] + quadrature->open[f];
        quadrature->open[f] = 0;
    }
    add_up(quadrature, of_all, 2 + watched);
    const Index boxes = (Index)of_all[0];
    vector_copy(watched, of_all + 2, quadrature->size);
    quadrature->budget -= boxes + (Index)of_all[1];
    quadrature->searched = 0;
    quadrature->last = GROWTH * boxes > quadrature->budget;
    return boxes > 0;
}

static void note_what_is_left(const Quadrature *quadrature)
{
    for (int f = 0; f < quadrature->integral->term->watched; f++) {
        double of_all[] = {quadrature->taken[f], quadrature->left[f], quadrature->unsearched[f]};
        add_up(quadrature, of_all, COUNT_OF(of_all));
        const double taken = of_all[0], unsearched = of_all[2];
        const double left = of_all[1] + (unsearched > WORRYING * taken ? unsearched : 0);
        if (left > 0)
            quadrature->sums->quadrature_error =
                fmax(quadrature->sums->quadrature_error, left / taken);
    }
}

static bool subdivide(Quadrature *quadrature, Error *error)
{
    quadrature->budget =
        BASE_BUDGET / (quadrature->integral->term->locates ? COST_OF_LOCATING : 1) +
        BUDGET_PER_CELL * quadrature->cells;
    bool ok = visit_boxes(quadrature, NULL, judge, error);
    while (ok && start_generation(quadrature)) {
        BoxList list = quadrature->next;
        quadrature->next = (BoxList){0};
        sort_by_time(&list);
        ok = visit_boxes(quadrature, &list, judge, error);
        free(list.boxes);
    }
    free(quadrature->next.boxes);
    note_what_is_left(quadrature);
    return ok;
}

static const Rule *time_rule(const Integral *integral, const Rule *usual)
{
    const VariableSet varying = VARS_TIME | VARS_SOLUTION;
    if (integral->when != OVER_TIME)
        return end_rule(integral->when == AT_END);
    if (integral->term->equation->problem->steady)
        return gauss_rule(1);
    return integral->points.space || integral->term->fields.variables & varying ? usual
                                                                                : gauss_rule(1);
}

static bool run_rule(Quadrature *quadrature, const Fields *fields, GaussPoints points, Visit *visit,
                     Error *error)
{
    const Integral *integral = quadrature->integral;
    quadrature->batch = batch_create(integral, fields, gauss_rule(points.space),
                                     time_rule(integral, gauss_rule(points.time)));
    const bool ok = visit_boxes(quadrature, NULL, visit, error);
    batch_destroy(&quadrature->batch);
    return ok;
}

static bool integrate(const Integral *integral, IntegralSums *sums, Error *error)
{
    const Term *term = integral->term;
    const Space *space = integral->load.space;
    Quadrature quadrature = {integral,
                             sums,
                             .cells = integral->faces ? integral->face_count : space->mesh->cells,
                             .tolerance = integral->tolerance,
                             .rank = ranks_own(),
                             .ranks = integral->alone ? 1 : ranks_count()};
    if (integral->points.space)
        return run_rule(&quadrature, &term->fields, integral->points, accept_all, error);
    if (!run_rule(&quadrature, &term->survey, (GaussPoints){2, 2}, survey, error))
        return false;
    add_up(&quadrature, quadrature.size, term->watched);
    add_up(&quadrature, quadrature.noise, term->watched);
    /* Exact for the product of two functions of the test space; an even count keeps the points off
     * the middle of a cell, where users put singularities. */
    const int points = (space->element->degree + 5) / 2 * 2;
    /* Fewer than TAIL_ROWS + 1 points would give no estimate of the error. */
    const int times = integral->load.modes > 1 ? integral->load.modes + 3 : TAIL_ROWS + 1;
    quadrature.batch = batch_create(integral, &term->fields, inset_rule(points),
                                    time_rule(integral, inset_rule(times)));
    const bool ok = subdivide(&quadrature, error);
    batch_destroy(&quadrature.batch);
    return ok;
}

/* What the load and the sums bring must count once, so only rank 0 keeps it until the ranks add up
 * their parts. */
static void join_ranks(const Integral *integral, IntegralSums *sums, bool before)
{
    const Index size = integral->load.modes * integral->load.space->nodes;
    const struct {
        double *values;
        Index count;
    } parts[] = {{integral->load.values, size},
                 {integral->upwind == integral->load.values ? NULL : integral->upwind, size},
                 {&sums->value, 1},
                 {&sums->error, 1},
                 {&sums->value_error, 1}};
    for (size_t i = 0; !integral->alone && i < COUNT_OF(parts); i++)
        if (parts[i].values && !before)
            ranks_sum(parts[i].values, parts[i].count);
        else if (parts[i].values && !ranks_leading())
            vector_zero(parts[i].count, parts[i].values);
}

bool integrate_cells(Integral integral, const Term *term, When when, IntegralSums *sums,
                     Error *error)
{
    if (!term)
        return true;
    integral.term = term;
    integral.when = when;
    join_ranks(&integral, sums, true);
    const bool ok = integrate(&integral, sums, error);
    join_ranks(&integral, sums, false);
    return ok;
}

bool integrate_boundary(Integral integral, Term *const *terms, IntegralSums *sums, Error *error)
{
    const Mesh *mesh = integral.load.space->mesh;
    bool ok = true, any = false;
    integral.when = OVER_TIME;
    for (Index first = 0; ok && first < mesh->face_count; first += integral.face_count) {
        integral.faces = mesh->faces + first;
        integral.face_count = mesh_face_run(mesh, first);
        integral.term = terms[integral.faces->part];
        if (!integral.term)
            continue;
        if (!any)
            join_ranks(&integral, sums, true);
        any = true;
        ok = integrate(&integral, sums, error);
    }
    if (any)
        join_ranks(&integral, sums, false);
    return ok;
}

void note_halved_axes(void *context, const Batch *batch, int lane, BoxSums sums)
{
    (void)sums;
    ((unsigned *)context)[batch->boxes[lane].cell] |= box_halved_axes(&batch->boxes[lane]);
}
