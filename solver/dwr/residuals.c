/* The part of the estimate that needs no dual solution: the residual on the dual's space,
 *
 *     rho(phi) = F(phi) - A(u, phi) - G(u; phi) + M(u at the end of the previous slab, phi),
 *
 * and the differences between the interpolants of the Dirichlet values.
 */
#include "solver/dwr/estimate.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/dwr/timing.h"
#include "solver/fem/transfer.h"
#include "solver/ranks/portion.h"

static bool load_by_fixed_rule(const Scheme *scheme, Slab *slab, bool first, const double *delta,
                               Error *error)
{
    const Space *space = slab->grid->dual;
    slab->load = NEW(double, scheme->test_modes * space->nodes);
    slab->upwind = scheme->split_residual ? NEW(double, scheme->test_modes * space->nodes) : NULL;
    const Integral target = {slab->interval,
                             scheme_points(scheme, RULE_RESIDUAL),
                             .load = {space, scheme->test_modes, slab->load},
                             .upwind = slab->upwind ? slab->upwind : slab->load,
                             .delta = delta,
                             .sign = 1};
    return data_load(scheme->data, target, first, &slab->sums, error);
}

/* The previous slab's last value, on its dual space. */
static double *earlier_end(const Scheme *scheme, const Slab *earlier)
{
    double *end = slab_end_value(scheme, earlier);
    double *lifted = transfer_degree(earlier->grid->primal, earlier->grid->dual, 1, 1, end);
    free(end);
    return lifted;
}

static bool subtract_solution(Residuals *residuals, const Slabs *slabs, Index n,
                              const Operators *operators, const double *u, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    const Interval *interval = &slabs->slab[n].interval;
    const Form *forms[] = {
        [FORM_STABILISED] = operators->stabilised, [FORM_GALERKIN] = operators->galerkin};
    double *vectors[] = {residuals->rho_s, residuals->rho};
    double *end = n > 0 ? earlier_end(scheme, &slabs->slab[n - 1]) : NULL;
    bool ok = true;
    for (int i = 0; ok && i < 2 && forms[i]; i++) {
        form_subtract_whole(forms[i], false, scheme->primal_modes, u, scheme->test_modes,
                            vectors[i]);
        ok = !end || form_add_jump(forms[i], slabs->slab[n - 1].grid->dual, end, scheme->test_modes,
                                   vectors[i], error);
        if (ok && scheme->reaction)
            ok = reaction_subtract(operators->terms[i], interval, scheme->primal_modes, u,
                                   scheme->test_modes, vectors[i], NULL, error);
    }
    if (scheme->reaction)
        residuals->slopes =
            reaction_slopes(operators->terms[FORM_STABILISED], interval, scheme->primal_modes, u);
    free(end);
    return ok;
}

static bool vanishes_on_boundary(const Space *space, int modes, const double *g)
{
    for (int mode = 0; mode < modes; mode++)
        for (Index i = 0; i < space->dirichlet_count; i++)
            if (g[mode * space->nodes + space->dirichlet[i].node] != 0)
                return false;
    return true;
}

static bool lift_dirichlet(Residuals *residuals, const Scheme *scheme, const Slab *slab,
                           Error *error)
{
    const Space *primal = slab->grid->primal, *dual = slab->grid->dual;
    const int low = scheme->primal_modes, high = scheme->test_modes;
    double *coarse = data_dirichlet(scheme->data, primal, &slab->interval, low, low, error);
    residuals->lift_h = data_dirichlet(scheme->data, dual, &slab->interval, low, low, error);
    residuals->lift_tau = data_dirichlet(scheme->data, dual, &slab->interval, high, high, error);
    const bool ok = coarse && residuals->lift_h && residuals->lift_tau;
    if (!ok || (vanishes_on_boundary(primal, low, coarse) &&
                vanishes_on_boundary(dual, low, residuals->lift_h) &&
                vanishes_on_boundary(dual, high, residuals->lift_tau))) {
        free(residuals->lift_h);
        free(residuals->lift_tau);
        residuals->lift_h = residuals->lift_tau = NULL;
    } else {
        double *lifted = transfer_degree(primal, dual, low, low, coarse);
        vector_add(low * dual->nodes, -1, residuals->lift_h, residuals->lift_tau);
        vector_add(low * dual->nodes, -1, lifted, residuals->lift_h);
        free(lifted);
    }
    free(coarse);
    return ok;
}

bool residuals_compute(Residuals *residuals, const Slabs *slabs, Index n,
                       const Operators *operators, const double *u, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    Slab *slab = &slabs->slab[n];
    timing_enter(PHASE_DATA);
    if (!ranks_agree(shelf_take(slabs->shelf, slab->shelved_load, &slab->load, error) &&
                         shelf_take(slabs->shelf, slab->shelved_upwind, &slab->upwind, error),
                     error))
        return false;
    slab->load = portion_restore(slab->load, scheme->test_modes * slab->grid->dual->nodes);
    slab->upwind = portion_restore(slab->upwind, scheme->test_modes * slab->grid->dual->nodes);
    if (!slab->load &&
        !load_by_fixed_rule(scheme, slab, n == 0, operators->stabilised->delta, error))
        return false;
    timing_enter(PHASE_ESTIMATE);
    if (slab->upwind)
        vector_add(scheme->test_modes * slab->grid->dual->nodes, 1, slab->load, slab->upwind);
    residuals->rho_s = slab->upwind ? slab->upwind : slab->load;
    residuals->rho = slab->upwind ? slab->load : NULL;
    slab->load = slab->upwind = NULL;
    return subtract_solution(residuals, slabs, n, operators, u, error) &&
           (scheme->problem->estimator == ESTIMATOR_PRINTED ||
            lift_dirichlet(residuals, scheme, slab, error));
}

void residuals_subtract_dual(Residuals *residuals, const Scheme *scheme, const Slab *slab,
                             const Operators *operators, const double *z)
{
    form_subtract_whole(operators->stabilised, true, scheme->dual_modes, z, scheme->test_modes,
                        residuals->dual);
    if (scheme->reaction)
        reaction_subtract_derivative(operators->terms[FORM_STABILISED], &slab->interval,
                                     &residuals->slopes, true, scheme->dual_modes, z,
                                     scheme->test_modes, residuals->dual);
}

void residuals_free(Residuals *residuals)
{
    free(residuals->slopes.values);
    free(residuals->rho_s);
    free(residuals->rho);
    free(residuals->lift_tau);
    free(residuals->lift_h);
    free(residuals->dual);
}
