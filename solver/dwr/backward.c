/* On each slab, last to first, the dual and with it the estimate:
 *
 *     adjoint   A_S(psi, z) = J'(psi) + M_later(psi at the end, z_later)
 *     supg      A_backward(z, psi) = J'(psi - delta b . grad psi) + M(z_later, psi at the end)
 *
 * A nonlinear reaction adds g'(u) to alpha, with the computed u.
 */
#include "solver/dwr/sweeps.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/dwr/algebraic_error.h"
#include "solver/dwr/estimate.h"
#include "solver/dwr/flux.h"
#include "solver/dwr/pipeline.h"
#include "solver/dwr/quadrature_error.h"
#include "solver/dwr/remainder.h"
#include "solver/dwr/timing.h"
#include "solver/dwr/weights.h"
#include "solver/fem/transfer.h"

/* The estimate is a product of the errors of u and of z, so z needs only about the square root of
 * the tolerance of u: this share of it. */
static const double DUAL_TOLERANCE = 0.01;

/* What a slab hands to the one before it. */
typedef struct {
    double *z;        /* at its start */
    double *coupling; /* M(., z) on the earlier slab's space */
    double *residual; /* its mode r + 1, if its weight needs the jump between the two */
} Handover;

/* The parts of a slab's eta_tau. The jump at its start is weighed by the slab before it. */
typedef struct {
    double inside, at_end, at_start;
} TemporalParts;

typedef struct {
    Slabs *slabs;
    OperatorPool *pool;
    Handover handover;
    TemporalParts *parts; /* [slab] */
    double **snapshots;
    int snapshots_left;
} Sweep;

typedef struct {
    Index n;
    Slab *slab;
    const Operators *operators;
    Residuals residuals;
    double *upwind; /* the rest of a backward dual's load */
    double *lift;   /* of a flux goal, on the primal space */
    double *z;
    Handover later;
} Step;

static double *dual_load(const Step *step)
{
    return step->upwind ? step->upwind : step->residuals.dual;
}

static void handover_free(Handover *handover)
{
    free(handover->z);
    free(handover->coupling);
    free(handover->residual);
    *handover = (Handover){0};
}

static bool load_goal(const Slabs *slabs, Step *step, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    Slab *slab = step->slab;
    const Space *space = slab->grid->dual;
    const bool last = step->n == slabs->count - 1;
    Integral target = {slab->interval,
                       scheme_points(scheme, RULE_GOAL_VALUE),
                       slab_solution(scheme, slab),
                       step->lift,
                       {space, scheme->test_modes, NULL},
                       .delta = step->operators->stabilised->delta,
                       .sign = -1,
                       .tolerance = slabs->quadrature_tolerance};
    IntegralSums unused = {0}, *sums = target.points.space ? &unused : &slab->sums;
    if (target.points.space &&
        !functional_load(scheme->functional, target, last, &slab->sums, error))
        return false;
    target.points = scheme_points(scheme, RULE_DUAL_LOAD);
    target.load.values = step->residuals.dual = NEW(double, scheme->test_modes * space->nodes);
    if (scheme->backward_dual)
        target.upwind = step->upwind = NEW(double, scheme->test_modes * space->nodes);
    return functional_load(scheme->functional, target, last, sums, error);
}

/* The term rho_S(psi) of a flux, and with it the dual's Dirichlet values. */
static void add_lift(const Step *step)
{
    const Space *space = step->slab->grid->dual;
    double *psi = transfer_degree(step->slab->grid->primal, space, 1, 1, step->lift);
    const double value = vector_dot(space->nodes, step->residuals.rho_s, psi);
    step->slab->sums.value += value;
    step->slab->sums.error -= value;
    step->slab->goal_size += fabs(value);
    for (Index i = 0; i < space->dirichlet_count; i++)
        step->z[space->dirichlet[i].node] = psi[space->dirichlet[i].node];
    free(psi);
}

/* Unlike the primal's, these factors need not wait for the slab's turn. */
static void factorise_linearised(const Slabs *slabs, const Step *step)
{
    Newton newton = operators_newton(step->operators, slabs, step->slab, SWEEP_DUAL);
    newton.slopes = &step->residuals.slopes;
    timing_enter(PHASE_DUAL);
    newton_prepare(&newton);
}

static bool prepare(void *of_sweep, void *of_step, Index n, Error *error)
{
    const Sweep *sweep = of_sweep;
    const Scheme *scheme = sweep->slabs->scheme;
    Step *step = of_step;
    step->n = n;
    Slab *slab = step->slab = &sweep->slabs->slab[step->n];
    step->operators = operators_acquire(sweep->pool, step->n, error);
    timing_enter(PHASE_MESH);
    if (n > 0)
        grid_build_spaces(slab[-1].grid, scheme);
    timing_enter(PHASE_DATA);
    slab_fetch(slab);
    step->lift = flux_lift(scheme->problem, slab->grid->linear, slab->grid->primal);
    if (!step->operators || !load_goal(sweep->slabs, step, error))
        return false;
    timing_enter(PHASE_ESTIMATE);
    const int modes = scheme->primal_modes;
    double *u = transfer_degree(slab->grid->primal, slab->grid->dual, modes, modes, slab->u),
           size = 0;
    for (Index i = 0; i < modes * slab->grid->dual->nodes; i++)
        size += fabs(step->residuals.dual[i] * u[i]);
    slab->goal_size = size;
    const bool ok =
        residuals_compute(&step->residuals, sweep->slabs, step->n, step->operators, u, error);
    free(u);
    step->z = NEW(double, scheme->dual_modes * slab->grid->dual->nodes);
    if (ok && step->lift)
        add_lift(step);
    if (ok && scheme->reaction &&
        (n + 1 == sweep->slabs->count || !slabs_repeat(sweep->slabs, n + 1)))
        factorise_linearised(sweep->slabs, step);
    return ok;
}

/* It starts from the later slab's value. */
static bool solve_linearised(Slabs *slabs, Step *step, const double *load, Error *error)
{
    const Space *space = step->slab->grid->dual;
    Newton newton = operators_newton(step->operators, slabs, step->slab, SWEEP_DUAL);
    double *boundary = COPY(double, step->z, newton.modes * space->nodes);
    newton.slopes = &step->residuals.slopes;
    newton.load = load;
    newton.boundary = boundary;
    newton.tolerance = DUAL_TOLERANCE * sqrt(slabs->iteration_tolerance);
    newton.fallbacks = &slabs->fallbacks;
    if (step->later.z) {
        double *start = transfer_mesh(step->slab[1].grid->dual, space, step->later.z);
        vector_copy(space->nodes, start, step->z);
        free(start);
    }
    const bool ok = newton_solve(&newton, step->z, error);
    free(boundary);
    if (!ok)
        error_prefix(error, "the equation, linearised at the solution, is singular or nearly so: ");
    return ok;
}

typedef double *Resize(const Subdomain *subdomain, int modes, double *vector);

static void resize_vectors(const Scheme *scheme, Step *step, Resize *resize)
{
    const Subdomain *own = step->operators->stabilised->subdomain;
    double **const loads[] = {&step->residuals.dual, &step->residuals.rho_s, &step->residuals.rho,
                              &step->upwind};
    for (size_t i = 0; i < COUNT_OF(loads); i++)
        *loads[i] = resize(own, scheme->test_modes, *loads[i]);
    step->z = resize(own, scheme->dual_modes, step->z);
}

/* Memory peaks here, so no vector stays whole meanwhile. */
static bool solve_linear(Slabs *slabs, Step *step, Error *error)
{
    System *system = step->operators->system;
    resize_vectors(slabs->scheme, step, subdomain_shrink);
    const bool ok = system_solve(system, dual_load(step), step->z, &slabs->fallbacks, error);
    double *residual = ok ? system_residual(system, dual_load(step), step->z) : NULL;
    if (residual)
        algebraic_weigh_dual(slabs->scheme, step->slab, residual);
    free(residual);
    resize_vectors(slabs->scheme, step, subdomain_join);
    return ok;
}

static bool solve_dual(Slabs *slabs, Step *step, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    const Space *space = step->slab->grid->dual;
    double *load = dual_load(step);
    timing_enter(PHASE_ASSEMBLY);
    if (step->upwind) {
        vector_add(scheme->dual_modes * space->nodes, 1, step->residuals.dual, load);
        if (step->later.z && !form_add_jump(step->operators->backward, step->slab[1].grid->dual,
                                            step->later.z, scheme->dual_modes, load, error))
            return false;
    }
    if (step->later.coupling)
        space_add_at_time(space, step->later.coupling, 1, scheme->test_modes, step->residuals.dual);
    timing_enter(PHASE_DUAL);
    if (scheme->reaction ? solve_linearised(slabs, step, load, error)
                         : solve_linear(slabs, step, error))
        return true;
    slab_blame(scheme, step->slab, error);
    return false;
}

static bool hand_over(Sweep *sweep, const Step *step, Error *error)
{
    const Scheme *scheme = sweep->slabs->scheme;
    const Space *space = step->slab->grid->dual;
    Handover *handover = &sweep->handover;
    timing_enter(PHASE_ASSEMBLY);
    handover->z = space_at_time(space, scheme->dual_modes, step->z, 0);
    if (weights_jump_factors(scheme->problem, step->n, sweep->slabs->count).start != 0)
        handover->residual =
            COPY(double, residuals_for_time(&step->residuals) + scheme->primal_modes * space->nodes,
                 space->nodes);
    if (scheme->backward_dual && scheme->problem->estimator == ESTIMATOR_PRINTED &&
        !estimate_weighs_dirichlet(scheme))
        return true;
    handover->coupling =
        form_jump(step->operators->stabilised, step->slab[-1].grid->dual, true, handover->z, error);
    return handover->coupling;
}

static void keep_snapshots(Sweep *sweep, const Step *step)
{
    const Scheme *scheme = sweep->slabs->scheme;
    double t;
    for (; sweep->snapshots_left > 0; sweep->snapshots_left--) {
        const int last = sweep->snapshots_left - 1;
        const Index n = slabs_locate(sweep->slabs, scheme->problem->output_times[last], &t);
        if (n < step->n)
            return;
        if (n == step->n)
            sweep->snapshots[last] =
                space_at_time(step->slab->grid->dual, scheme->dual_modes, step->z, t);
    }
}

static bool solve(void *of_sweep, void *of_step, Error *error)
{
    Sweep *sweep = of_sweep;
    Step *step = of_step;
    step->later = sweep->handover;
    sweep->handover = (Handover){0};
    if (!solve_dual(sweep->slabs, step, error))
        return false;
    operators_solved(sweep->pool, step->n);
    if (ranks_leading())
        keep_snapshots(sweep, step);
    return step->n == 0 || hand_over(sweep, step, error);
}

/* A residual applied to the dual's jump from the other slab's side to its own. */
static double weigh_jump(const Space *space, const double *residual, const double *z,
                         const Space *other, const double *other_z)
{
    double *jump = transfer_mesh(other, space, other_z);
    vector_add(space->nodes, -1, z, jump);
    const double sum = -vector_dot(space->nodes, residual, jump);
    free(jump);
    return sum;
}

static void finish(void *of_sweep, void *of_step)
{
    Sweep *sweep = of_sweep;
    Step *step = of_step;
    const Scheme *scheme = sweep->slabs->scheme;
    timing_enter(PHASE_ESTIMATE);
    algebraic_weigh_primal(scheme, step->slab, step->z, step->lift);
    if (algebraic_needs_bound(scheme))
        algebraic_bound_round_off(step->operators->stabilised, step->slab, step->z);
    TemporalParts *parts = &sweep->parts[step->n];
    parts->inside = estimate_slab(scheme, step->slab, step->operators, &step->residuals, step->z);
    quadrature_error_fetch(step->slab);
    remainder_add(sweep->slabs, step->slab, step->operators->stabilised, step->residuals.rho_s);
    estimate_unestimated(scheme, step->slab, step->operators, &step->residuals, step->z);
    const double factor = weights_jump_factors(scheme->problem, step->n, sweep->slabs->count).end;
    if (factor == 0 && !step->later.residual)
        return;
    const Space *space = step->slab->grid->dual, *later = step->slab[1].grid->dual;
    const double *top = residuals_for_time(&step->residuals) + scheme->primal_modes * space->nodes;
    double *z = space_at_time(space, scheme->dual_modes, step->z, 1);
    if (factor != 0)
        parts->at_end = -factor * weigh_jump(space, top, z, later, step->later.z);
    if (step->later.residual)
        parts[1].at_start =
            weights_jump_factors(scheme->problem, step->n + 1, sweep->slabs->count).start *
            weigh_jump(later, step->later.residual, step->later.z, space, z);
    free(z);
}

static void release(void *of_sweep, void *of_step)
{
    const Sweep *sweep = of_sweep;
    Step *step = of_step;
    operators_release(sweep->pool, step->n);
    slabs_pass(sweep->slabs, step->n, 1);
    slab_put_away(sweep->slabs, step->slab);
    if (!ranks_leading())
        slab_drop_indicators(step->slab);
    residuals_free(&step->residuals);
    handover_free(&step->later);
    free(step->upwind);
    free(step->lift);
    free(step->z);
}

bool sweep_backward(Slabs *slabs, double **snapshots, Error *error)
{
    static const Stages stages = {sizeof(Step), prepare, solve, finish, release};
    Sweep sweep = {slabs,     operators_create(slabs, SWEEP_DUAL),
                   {0},       NEW(TemporalParts, slabs->count),
                   snapshots, slabs->scheme->problem->output_count};
    for (int i = 0; i < sweep.snapshots_left; i++) {
        free(snapshots[i]);
        snapshots[i] = NULL;
    }
    slabs_plan_visits(slabs, 0, 1);
    const bool ok = pipeline_run(&stages, &sweep, slabs->count, slabs->count - 1, -1, error) < 0;
    for (Index n = 0; n < slabs->count; n++)
        slabs->slab[n].eta_tau =
            sweep.parts[n].inside + sweep.parts[n].at_end + sweep.parts[n].at_start;
    handover_free(&sweep.handover);
    operators_destroy(&sweep.pool);
    free(sweep.parts);
    return ok;
}
