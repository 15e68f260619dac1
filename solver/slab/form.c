#include "solver/slab/form.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/fem/stabilisation.h"
#include "solver/ranks/launch.h"
#include "solver/ranks/ranks.h"

#include <assert.h>

/* The term of the time integral at one point t. */
static void sample_factors(const Form *form, double t, double weight, double tau,
                           TimeFactors *factors)
{
    double p[MAX_MODES], slope[MAX_MODES];
    legendre(MAX_MODES, t, p, slope);
    for (int k = 0; k < MAX_MODES; k++)
        for (int l = 0; l < MAX_MODES; l++) {
            factors->mass[k][l] = (form->backward ? -weight : weight) * p[k] * slope[l];
            factors->stiffness[k][l] = tau * weight * p[k] * p[l];
        }
}

/* For the Legendre polynomials on [0, 1], with k the test mode and l the trial mode,
 *
 *     T[k][l] = int P_k P_l = 1 / (2k + 1) if k = l, else 0,
 *     D[k][l] = int P_k P_l' + P_k(0) P_l(0) = 1 if l > k, else (-1)^(k + l).
 *
 * The backward form has the transpose of D, and a steady problem has D = 0. */
static void set_factors(Form *form, const Rule *rule, double tau)
{
    assert(tau > 0);
    const bool steady = form->tables->equation->problem->steady;
    form->factors = NEW(TimeFactors, form->samples);
    for (int k = 0; k < MAX_MODES; k++) {
        form->factors->stiffness[k][k] = tau / (2 * k + 1);
        for (int l = 0; !steady && l < MAX_MODES; l++) {
            const double sign = (k + l) % 2 ? -1 : 1;
            if (form->samples > 1)
                form->factors[form->samples - 1].mass[k][l] = form->backward ? 1 : sign;
            form->factors->mass[k][l] = (form->backward ? k > l : l > k) ? 1 : sign;
        }
    }
    for (int g = 0; g < form->samples - 2; g++)
        sample_factors(form, rule->at[g], rule->weight[g], tau, &form->factors[1 + g]);
}

/* Returns the number of slots. A cell with a face term has one of its own. */
static Index assign_slots(Form *form, const CellKernel *kernel)
{
    const Mesh *mesh = form->space->mesh;
    const Equation *equation = form->tables->equation;
    const bool share = equation->uniform && equation->problem->reuse;
    int32_t count = 0, *models = mesh_models(mesh);
    int32_t *shared = NEW(int32_t, mesh->cells); /* [model]: 1 + its slot, or 0 */
    form->slot = NEW(int32_t, mesh->cells);
    for (Index f = 0; f < mesh->face_count; f++)
        form->slot[mesh->faces[f].cell] |= cell_has_face_term(kernel, mesh->faces[f].part);
    for (Index cell = 0; cell < mesh->cells; cell++) {
        if (!share || form->slot[cell]) {
            form->slot[cell] = count++;
            continue;
        }
        if (!shared[models[cell]])
            shared[models[cell]] = ++count;
        form->slot[cell] = shared[models[cell]] - 1;
    }
    free(models);
    free(shared);
    return count;
}

static bool integrate_sample(Form *form, CellKernel *kernel, int sample, double time, Error *error)
{
    const Mesh *mesh = form->space->mesh;
    const bool jump = sample > 0 && sample == form->samples - 1;
    for (Index cell = 0, next = 0; cell < mesh->cells; cell++) {
        if (form->slot[cell] != next)
            continue;
        next++;
        if (!cell_matrices(kernel, &mesh->leaves[cell], time, form_delta(form, cell), jump,
                           (double *)form_matrices(form, cell, sample), error))
            return false;
    }
    for (const BoundaryFace *f = mesh->faces; !jump && f < mesh->faces + mesh->face_count; f++)
        if (cell_has_face_term(kernel, f->part) &&
            !cell_add_face(kernel, &mesh->leaves[f->cell], f, time,
                           (double *)form_matrices(form, f->cell, sample), error))
            return false;
    return true;
}

static bool integrate_samples(Form *form, CellKernel *kernel, const Rule *rule,
                              const Interval *interval, Error *error)
{
    const Index slots = assign_slots(form, kernel);
    const Index each = 2 * form->space->element->size * form->tables->stride;
    form->matrices = NEW(double, slots * form->samples * each);
    for (int g = 0; g < form->samples - 2; g++) {
        if (!integrate_sample(form, kernel, 1 + g, interval_time(interval, rule->at[g]), error))
            return false;
        for (Index slot = 0; slot < slots; slot++) {
            double *mean = form->matrices + slot * form->samples * each;
            vector_add(each, rule->weight[g], mean + (1 + g) * each, mean);
        }
    }
    return integrate_sample(form, kernel, form->samples - 1, form->jump_time, error);
}

Form *form_create(const CellTables *tables, const Space *space, const Interval *interval,
                  FormKind kind, Error *error)
{
    const Equation *equation = tables->equation;
    const Rule *rule = gauss_rule(equation->time_points);
    Form *form = NEW(Form, 1);
    Subdomain *subdomain = subdomain_create(space, ranks_own(), ranks_count(),
                                            launch_least_nodes(space->element->dim));
    *form = (Form){tables,
                   subdomain,
                   subdomain->space,
                   .backward = kind == FORM_BACKWARD,
                   .jump_time = interval_time(interval, kind == FORM_BACKWARD),
                   .samples = equation->autonomous ? 1 : rule->count + 2};
    set_factors(form, rule, interval_length(interval));
    assert(tables->element == space->element);
    CellKernel *kernel = cell_kernel_create(tables, form->backward);
    const bool ok = (kind == FORM_GALERKIN ||
                     stabilisation_deltas(equation, space->mesh, interval, &form->delta, error)) &&
                    integrate_samples(form, kernel, rule, interval, error);
    cell_kernel_destroy(&kernel);
    if (!ok)
        form_destroy(&form);
    return form;
}

void form_destroy(Form **form)
{
    if (!*form)
        return;
    if (!(*form)->borrows_subdomain)
        subdomain_destroy(&(*form)->subdomain);
    free((*form)->delta);
    free((*form)->factors);
    free((*form)->slot);
    free((*form)->matrices);
    free(*form);
    *form = NULL;
}

double *form_inverse_diagonal(const Form *form)
{
    const Space *space = form->space;
    const int size = space->element->size, stride = form->tables->stride;
    const double inertia = form->factors->mass[0][0], tau = form->factors->stiffness[0][0];
    double *scale = NEW(double, space->nodes);
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const double *mass = form_matrices(form, cell, 0), *stiffness = mass + size * stride;
        const double mean =
            inertia * fabs(mass[0]) + tau * (fabs(stiffness[0]) + fabs(stiffness[size - 1]));
        for (int i = 0; i < size; i++)
            scale[space->cell_nodes[cell * size + i]] +=
                mean + tau * fabs(stiffness[i * stride + i]);
    }
    for (Index node = 0; node < space->nodes; node++)
        scale[node] = 1 / scale[node];
    return scale;
}

void form_subtract_whole(const Form *form, bool transposed, int x_modes, const double *x,
                         int y_modes, double *y)
{
    double *local_x = subdomain_take(form->subdomain, x_modes, x);
    double *local_y = subdomain_take(form->subdomain, y_modes, y);
    form_subtract(form, transposed, x_modes, local_x, y_modes, local_y);
    subdomain_drop(form->subdomain, local_x);
    subdomain_publish(form->subdomain, y_modes, local_y, y);
}
