#include "solver/nonlinear/tangent.h"

#include "lib/base/memory.h"
#include "solver/ranks/ranks.h"

#include <assert.h>

/* Of M or K. */
static int matrix_size(const Form *form)
{
    return form->space->element->size * form->tables->stride;
}

/* A form whose first samples are those of another, with a slot for each cell. */
static Form *copy_samples(const Form *linear, int copied, int samples)
{
    const Index cells = linear->space->mesh->cells, each = 2 * matrix_size(linear);
    Form *form = NEW(Form, 1);
    *form = (Form){.tables = linear->tables,
                   .subdomain = linear->subdomain,
                   .space = linear->space,
                   .borrows_subdomain = true,
                   .backward = linear->backward,
                   .samples = samples,
                   .factors = NEW(TimeFactors, samples),
                   .slot = NEW(int32_t, cells),
                   .matrices = ALIGNED(double, cells *samples *each)};
    memcpy(form->factors, linear->factors, (size_t)copied * sizeof *form->factors);
    for (int32_t cell = 0; cell < cells; cell++) {
        double *matrices = form->matrices + cell * each * samples;
        form->slot[cell] = cell;
        vector_copy(copied * each, form_matrices(linear, cell, 0), matrices);
        vector_zero((samples - copied) * each, matrices + copied * each);
    }
    return form;
}

static double *stiffness_of(Form *form, Index cell, int sample)
{
    return (double *)form_matrices(form, cell, sample) + matrix_size(form);
}

VECTORISED
Form *tangent_mean(const Form *linear, const ReactionTerm *term, Slopes *slopes)
{
    Form *form = copy_samples(linear, 1, 1);
    const Rule *rule = gauss_rule(slopes->times);
    const int count = rule->count * term->span;
    for (Index block = 0; block < term->blocks; block++) {
        double *of_block = slopes->values + block * count;
        const double *slope = of_block;
        const double *weights = term->weights + block * term->span;
        double sum[LANES] = {0}, volume[LANES] = {0};
        for (int k = 0; k < rule->count; k++)
            for (int p = 0; p < term->span; p += LANES, slope += LANES)
#pragma omp simd
                for (int lane = 0; lane < LANES; lane++) {
                    const double weight = rule->weight[k] * weights[p + lane];
                    sum[lane] += weight * slope[lane];
                    volume[lane] += weight;
                }
        for (int lane = 0; lane < LANES; lane++)
            of_block[lane] = sum[lane] / volume[lane];
        for (int p = LANES; p < count; p += LANES)
            vector_copy(LANES, of_block, of_block + p);
        for (int lane = 0; lane < LANES && block * LANES + lane < form->space->mesh->cells; lane++)
            vector_add(matrix_size(form), of_block[lane],
                       form_matrices(linear, block * LANES + lane, 0),
                       stiffness_of(form, block * LANES + lane, 0));
    }
    return form;
}

/* Sets (g' v, psi) of one cell at one time. rows: room for [function][value, derivatives][point].
 */
static void integrate_cell(const ReactionTerm *term, const Slopes *slopes, Index cell, int time,
                           double *rows, double *matrix)
{
    const CellTables *tables = term->form->tables;
    const Index block = cell / LANES, lane = cell % LANES;
    const int n = tables->points, size = tables->element->size;
    const int parts = term->drift ? 1 + tables->element->dim : 1;
    const double *weights = term->weights + block * term->span + lane;
    const double *slope = slopes->values + (block * slopes->times + time) * term->span + lane;
    const double *drift = term->drift ? reaction_drift(term, block, time) + lane : NULL;
    for (int j = 0; j < size; j++) {
        double *row = rows + j * parts * n;
        for (int p = 0; p < n; p++)
            row[p] = weights[p * LANES] * slope[p * LANES] * term->from_values[j * n + p];
        for (int a = 1; drift && a < parts; a++)
            for (int p = 0; p < n; p++)
                row[a * n + p] = row[p] * drift[((a - 1) * n + p) * LANES];
    }
    vector_zero(size * tables->stride, matrix);
    dense_subtract_product(size, parts * n, tables->stride, rows, tables->test, matrix);
}

/* After the mean come the summands of the linear form, and then those of the reaction: two Gauss
 * points to a sample, in the places of M and K. */
static Form *copy_summands(const Form *linear, const Rule *rule)
{
    const int first = linear->samples > 1 ? linear->samples : 2;
    const double tau = linear->factors->stiffness[0][0];
    Form *form = copy_samples(linear, linear->samples, first + (rule->count + 1) / 2);
    if (linear->samples == 1) {
        form->factors[1] = form->factors[0];
        for (Index cell = 0; cell < form->space->mesh->cells; cell++)
            vector_copy(2 * matrix_size(form), form_matrices(form, cell, 0),
                        (double *)form_matrices(form, cell, 1));
    }
    for (int g = 0; g < rule->count; g++) {
        TimeFactors *factors = &form->factors[first + g / 2];
        double p[MAX_MODES];
        legendre(MAX_MODES, rule->at[g], p, NULL);
        for (int k = 0; k < MAX_MODES; k++)
            for (int l = 0; l < MAX_MODES; l++)
                (g % 2 ? factors->stiffness : factors->mass)[k][l] =
                    tau * rule->weight[g] * p[k] * p[l];
    }
    return form;
}

Form *tangent_exact(const Form *linear, const ReactionTerm *term, const Slopes *slopes)
{
    const Element *element = linear->space->element;
    const Rule *rule = gauss_rule(slopes->times);
    const bool constant = linear->samples == 1 && slopes->times == 1;
    Form *form = constant ? copy_samples(linear, 1, 1) : copy_summands(linear, rule);
    const int first = form->samples - (rule->count + 1) / 2;
    double *rows = NEW(double, element->size *(1 + element->dim) * linear->tables->points);
    double *matrix = NEW(double, matrix_size(form));
    for (Index cell = 0; cell < form->space->mesh->cells; cell++)
        for (int g = 0; g < rule->count; g++) {
            integrate_cell(term, slopes, cell, g, rows, matrix);
            vector_add(matrix_size(form), rule->weight[g], matrix, stiffness_of(form, cell, 0));
            if (!constant)
                vector_copy(matrix_size(form), matrix,
                            (double *)form_matrices(form, cell, first) + g * matrix_size(form));
        }
    free(rows);
    free(matrix);
    return form;
}

double tangent_excess(const ReactionTerm *term, const Slopes *held, const Slopes *present,
                      double inertia, const double *factors)
{
    assert(held->times == present->times);
    double largest = 0;
    for (Index i = 0; i < slope_count(term, held); i++)
        if (inertia + fabs(held->values[i]) > 2 * (inertia + fabs(present->values[i])))
            largest = fmax(largest, fabs(held->values[i] * (factors ? factors[i] : 1)));
    return ranks_max(largest);
}
