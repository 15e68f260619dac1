/* The Gauss points of a reaction term: their places, their weights and the drift there. */
#include "solver/nonlinear/term.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"

static void tabulate(ReactionTerm *term)
{
    const CellTables *tables = term->form->tables;
    const int n = tables->points, size = tables->element->size;
    const int rows = (1 + tables->element->dim) * n;
    term->to_points = NEW(double, (2 * rows + n) * size);
    term->from_all = term->to_points + rows * size;
    term->from_values = term->from_all + rows * size;
    for (int row = 0; row < rows; row++)
        for (int j = 0; j < size; j++) {
            const double value = -tables->test[row * tables->stride + j];
            term->to_points[row * size + j] = term->from_all[j * rows + row] = value;
            if (row < n)
                term->from_values[j * n + row] = value;
        }
}

/* A cell's first entry in an array with `count` numbers for each cell. */
static double *lane_of(double *array, Index cell, int count)
{
    return array + cell / LANES * LANES * count + cell % LANES;
}

static void copy_lane(double *array, Index from, Index to, int count)
{
    const double *source = lane_of(array, from, count);
    double *target = lane_of(array, to, count);
    for (int i = 0; i < count; i++)
        target[i * LANES] = source[i * LANES];
}

/* b: room for [3][point]. */
static bool place_drift(ReactionTerm *term, const Mapping *mapping, const Interval *interval,
                        Index cell, double delta, double *b, Error *error)
{
    const Equation *equation = term->form->tables->equation;
    const int dim = equation->dim, n = mapping->grid.count;
    const Rule *rule = gauss_rule(term->drift_times);
    double *drift = lane_of(term->drift, cell, term->drift_times * dim * n);
    for (int k = 0; k < rule->count; k++, drift += dim * term->span) {
        const double time = interval_time(interval, rule->at[k]);
        const ProgramInput input = fields_input(dim, n, mapping->x, mapping->region, 1, &time);
        if (!fields_evaluate(&equation->convection, &input, b, error))
            return false;
        for (int pair = 0; pair < dim * dim; pair++)
            for (int p = 0; p < n; p++)
                drift[(pair / dim * n + p) * LANES] +=
                    delta * mapping->inverse[pair * n + p] * b[pair % dim * n + p];
    }
    return true;
}

/* Cells that share their matrices share all but x. Spare lanes repeat the last cell. */
static bool place_points(ReactionTerm *term, const Interval *interval, Error *error)
{
    const Form *form = term->form;
    const Mesh *mesh = form->space->mesh;
    const int dim = mesh->coarse->dim, n = form->tables->points;
    Mapping mapping =
        mapping_create(point_grid(dim, gauss_rule(form->tables->equation->points), WHOLE_CELL));
    Index *placed = NEW(Index, mesh->cells); /* [slot]: 1 + a cell of it */
    double *b = NEW(double, 3 * n);
    bool ok = true;
    for (Index place = 0; ok && place < term->blocks * LANES; place++) {
        const Index cell = place < mesh->cells ? place : mesh->cells - 1;
        Index *model = &placed[form->slot[cell]];
        if (*model && !term->x) {
            copy_lane(term->weights, *model - 1, place, n);
            if (term->drift)
                copy_lane(term->drift, *model - 1, place, term->drift_times * dim * n);
            continue;
        }
        *model = 1 + place;
        const Patch patch = leaf_patch(&mesh->leaves[cell]);
        mapping_compute(&mapping, mesh->coarse, &patch, false);
        for (int p = 0; p < n; p++)
            lane_of(term->weights, place, n)[p * LANES] =
                form->tables->weights[p] * mapping.measure[p];
        for (int i = 0; term->x && i < (dim + 1) * n; i++)
            lane_of(term->x, place, (dim + 1) * n)[i * LANES] =
                i < dim * n ? mapping.x[i] : mapping.region[0];
        ok = !term->drift ||
             place_drift(term, &mapping, interval, place,
                         (form->backward ? -1 : 1) * form_delta(form, cell), b, error);
    }
    free(b);
    free(placed);
    mapping_free(&mapping);
    return ok;
}

ReactionTerm *reaction_term_create(const Reaction *reaction, const Form *form,
                                   const Interval *interval, Error *error)
{
    const Equation *equation = form->tables->equation;
    ReactionTerm *term = NEW(ReactionTerm, 1);
    *term = (ReactionTerm){reaction, form, (form->space->mesh->cells + LANES - 1) / LANES,
                           .span = form->tables->points * LANES};
    const Index points = term->blocks * term->span;
    term->weights = NEW(double, points);
    if (reaction->value.variables & ~(VARS_TIME | 1U << VAR_U))
        term->x = NEW(double, (equation->dim + 1) * points);
    if (form->delta) {
        term->drift_times = equation->convection.variables & VARS_TIME ? equation->time_points : 1;
        term->drift = NEW(double, points * term->drift_times * equation->dim);
    }
    tabulate(term);
    if (!place_points(term, interval, error))
        reaction_term_destroy(&term);
    return term;
}

void reaction_term_destroy(ReactionTerm **term)
{
    if (!*term)
        return;
    free((*term)->weights);
    free((*term)->x);
    free((*term)->drift);
    free((*term)->to_points);
    free(*term);
    *term = NULL;
}
