/* A reaction term and its derivative times a vector: block by block, from the nodes to the Gauss
 * points and back. */
#include "solver/nonlinear/term.h"

#include "lib/base/memory.h"
#include "solver/fem/cell_lanes.h"
#include "solver/ranks/ranks.h"

#include <assert.h>

/* A walk over the blocks, from a function with `in_modes` to a load with `out_modes`. */
typedef struct {
    const ReactionTerm *term;
    int times, in_modes, out_modes;
    double at[MAX_RULE_POINTS];
    double from_modes[MAX_RULE_POINTS * MAX_MODES]; /* [time][mode] */
    double to_modes[MAX_MODES * MAX_RULE_POINTS];   /* [mode][time], with the weights, negated */
    /* Each has room for [time or mode][value, derivatives][span]. */
    double *nodal, *modal, *points, *values;
    double *in, *out; /* local */
} Walk;

/* in and out: whole. Without `out_modes` there is no load. */
static Walk walk_start(const ReactionTerm *term, const Interval *interval, int times, int in_modes,
                       const double *in, int out_modes, double *out)
{
    const Rule *rule = gauss_rule(times);
    const int layers = times > out_modes ? times : out_modes;
    const Index room = (Index)layers * (1 + term->form->space->element->dim) * term->span;
    assert(in_modes <= times && term->form->space->element->size * LANES <= term->span);
    Walk walk = {term, times, in_modes, out_modes, .nodal = ALIGNED(double, 4 * room)};
    walk.in = subdomain_take(term->form->subdomain, in_modes, in);
    walk.out = out_modes ? subdomain_take(term->form->subdomain, out_modes, out) : NULL;
    walk.modal = walk.nodal + room;
    walk.points = walk.modal + room;
    walk.values = walk.points + room;
    for (int k = 0; k < times; k++) {
        double p[MAX_MODES];
        legendre(MAX_MODES, rule->at[k], p, NULL);
        walk.at[k] = interval_time(interval, rule->at[k]);
        vector_copy(in_modes, p, walk.from_modes + k * in_modes);
        for (int mode = 0; mode < out_modes; mode++)
            walk.to_modes[mode * times + k] =
                -interval_length(interval) * rule->weight[k] * p[mode];
    }
    return walk;
}

static void walk_finish(const Walk *walk, double *out)
{
    const Subdomain *subdomain = walk->term->form->subdomain;
    subdomain_drop(subdomain, walk->in);
    if (walk->out_modes)
        subdomain_publish(subdomain, walk->out_modes, walk->out, out);
    free(walk->nodal);
}

static int times_needed(const ReactionTerm *term, int u_modes)
{
    const Equation *equation = term->form->tables->equation;
    const VariableSet used = term->reaction->value.variables |
                             (equation->stabilised ? equation->convection.variables : 0);
    return u_modes > 1 || used & VARS_TIME ? equation->time_points : 1;
}

INLINED void gather_sized(const Walk *walk, int size, Index block)
{
    const Space *space = walk->term->form->space;
    int32_t cells[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const Index place = block * LANES + lane;
        cells[lane] = (int32_t)(place < space->mesh->cells ? place : space->mesh->cells - 1);
    }
    const CellLanes lanes = cell_lanes(space, size, cells);
    cell_lanes_gather(&lanes, size, walk->in_modes, walk->in, walk->nodal);
}

/* Sets walk->points: [time][parts][span], the parts being the value and then the derivatives. */
static void interpolate(const Walk *walk, Index block, int parts)
{
    const ReactionTerm *term = walk->term;
    const int size = term->form->space->element->size;
    if (size == 4)
        gather_sized(walk, 4, block);
    else if (size == 9)
        gather_sized(walk, 9, block);
    else
        gather_sized(walk, size, block);
    dense_contract(parts * term->span / LANES, size, term->to_points, walk->in_modes, LANES,
                   walk->nodal, walk->times > 1 ? walk->modal : walk->points);
    if (walk->times > 1)
        dense_contract(walk->times, walk->in_modes, walk->from_modes, 1, parts * term->span,
                       walk->modal, walk->points);
}

INLINED void scatter_sized(const Walk *walk, int size, Index block)
{
    const Space *space = walk->term->form->space;
    double local[MAX_NODES];
    for (int lane = 0; lane < LANES && block * LANES + lane < space->mesh->cells; lane++)
        for (int mode = 0; mode < walk->out_modes; mode++) {
            for (int i = 0; i < size; i++)
                local[i] = walk->nodal[(mode * size + i) * LANES + lane];
            space_scatter(space, size, block * LANES + lane, local,
                          walk->out + mode * space->nodes);
        }
}

/* Subtracts the load of walk->values: [time][span], tested with psi if `upwind`, else with phi. */
INLINED void subtract_load(const Walk *walk, Index block, bool upwind)
{
    const ReactionTerm *term = walk->term;
    const Element *element = term->form->space->element;
    const int span = term->span, parts = upwind ? 1 + element->dim : 1;
    const double *restrict weights = term->weights + block * span;
    for (int k = 0; k < walk->times; k++) {
        double *restrict out = walk->points + k * parts * span;
        for (int p = 0; p < span; p++)
            out[p] = weights[p] * walk->values[k * span + p];
        for (int a = 1; a < parts; a++) {
            const double *restrict drift = reaction_drift(term, block, k) + (a - 1) * span;
            for (int p = 0; p < span; p++)
                out[a * span + p] = out[p] * drift[p];
        }
    }
    dense_contract(walk->out_modes, walk->times, walk->to_modes, 1, parts * span, walk->points,
                   walk->modal);
    dense_contract(element->size, parts * span / LANES, upwind ? term->from_all : term->from_values,
                   walk->out_modes, LANES, walk->modal, walk->nodal);
    if (element->size == 4)
        scatter_sized(walk, 4, block);
    else if (element->size == 9)
        scatter_sized(walk, 9, block);
    else
        scatter_sized(walk, element->size, block);
}

/* output: [field][time][span]. Fails at a point outside some data. */
static bool evaluate(const Walk *walk, const Fields *fields, Index block, double *output,
                     Error *error)
{
    const ReactionTerm *term = walk->term;
    const double *x = term->x ? term->x + block * (fields->dim + 1) * term->span : NULL;
    interpolate(walk, block, 1);
    ProgramInput input =
        fields_input(x ? fields->dim : 0, term->span, x, x ? x + fields->dim * term->span : NULL,
                     walk->times, walk->at);
    input.values[VAR_U] = walk->points;
    if (fields_run(fields, &input, output))
        return true;
    program_refuse(fields->program, &input, error);
    return false;
}

static bool refuse_value(const Walk *walk, Error *error)
{
    int bad = 0;
    while (isfinite(walk->values[bad]))
        bad++;
    return FAIL(error, STATUS_FAILED, "u reaches %.3g, where nonlinear_reaction %s",
                walk->points[bad],
                isnan(walk->values[bad]) ? "has no value or has passed a pole; if that is only an "
                                           "undershoot, continue the formula there"
                                         : "is infinite");
}

INLINED void keep_largest(const Walk *walk, Index block, const double *rates, double *growth)
{
    double largest[LANES] = {0};
    for (int p = 0; p < walk->times * walk->term->span; p += LANES)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            largest[lane] = rates[p + lane] > largest[lane] ? rates[p + lane] : largest[lane];
    const Index left = walk->term->form->space->mesh->cells - block * LANES;
    vector_copy(left < LANES ? left : LANES, largest, growth + block * LANES);
}

VECTORISED
bool reaction_subtract(const ReactionTerm *term, const Interval *interval, int u_modes,
                       const double *u, int y_modes, double *y, double *growth, Error *error)
{
    const int times = times_needed(term, u_modes), count = times * term->span;
    const Walk walk = walk_start(term, interval, times, u_modes, u, times > 1 ? y_modes : 1, y);
    bool ok = true;
    for (Index block = 0; ok && block < term->blocks; block++) {
        ok = evaluate(&walk, &term->reaction->value, block, walk.values, error) &&
             (vector_is_finite(count, walk.values) || refuse_value(&walk, error));
        if (growth)
            keep_largest(&walk, block, walk.values + count, growth);
        subtract_load(&walk, block, term->drift);
    }
    walk_finish(&walk, y);
    return ranks_all_ok(ok, error);
}

Slopes reaction_slopes(const ReactionTerm *term, const Interval *interval, int u_modes,
                       const double *u)
{
    const int times = times_needed(term, u_modes), count = times * term->span;
    const Walk walk = walk_start(term, interval, times, u_modes, u, 0, NULL);
    const Slopes slopes = {times, ALIGNED(double, term->blocks *count)};
    for (Index block = 0; block < term->blocks; block++) {
        double *values = slopes.values + block * count;
        Error ignored; /* the residual has the same points, and reports those outside the data */
        if (!evaluate(&walk, &term->reaction->slope, block, values, &ignored) ||
            !vector_is_finite(count, values))
            for (int p = 0; p < count; p++)
                values[p] = isfinite(values[p]) ? values[p] : 0;
    }
    walk_finish(&walk, NULL);
    return slopes;
}

double *reaction_interpolate(const ReactionTerm *term, const Interval *interval, int u_modes,
                             const double *u)
{
    const int times = times_needed(term, u_modes), count = times * term->span;
    const Walk walk = walk_start(term, interval, times, u_modes, u, 0, NULL);
    double *values = NEW(double, term->blocks *count);
    for (Index block = 0; block < term->blocks; block++) {
        interpolate(&walk, block, 1);
        vector_copy(count, walk.points, values + block * count);
    }
    walk_finish(&walk, NULL);
    return values;
}

VECTORISED
void reaction_subtract_derivative(const ReactionTerm *term, const Interval *interval,
                                  const Slopes *slopes, bool transposed, int x_modes,
                                  const double *x, int y_modes, double *y)
{
    /* With constant slopes the modes are orthogonal, so those that x lacks get nothing. */
    const bool constant = slopes->times == 1;
    const int span = term->span, times = constant ? x_modes : slopes->times;
    const int parts = transposed && term->drift ? 1 + term->form->space->element->dim : 1;
    const Walk walk = walk_start(term, interval, times, x_modes, x,
                                 constant && x_modes < y_modes ? x_modes : y_modes, y);
    for (Index block = 0; block < term->blocks; block++) {
        interpolate(&walk, block, parts);
        for (int k = 0; k < times; k++) {
            const double *restrict slope =
                slopes->values + (block * slopes->times + (constant ? 0 : k)) * span;
            double *restrict in = walk.points + k * parts * span;
            for (int a = 1; a < parts; a++) {
                const double *restrict drift = reaction_drift(term, block, k) + (a - 1) * span;
                for (int p = 0; p < span; p++)
                    in[p] += drift[p] * in[a * span + p];
            }
            for (int p = 0; p < span; p++)
                walk.values[k * span + p] = slope[p] * in[p];
        }
        subtract_load(&walk, block, term->drift && !transposed);
    }
    walk_finish(&walk, y);
}
