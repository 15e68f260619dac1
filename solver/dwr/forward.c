/* The primal sweep. On each slab, first to last,
 *
 *     A(u, phi) + G(u; phi) = F(phi) + M(u at the end of the previous slab, phi).
 */
#include "solver/dwr/sweeps.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/dwr/algebraic_error.h"
#include "solver/dwr/operators.h"
#include "solver/dwr/pipeline.h"
#include "solver/dwr/quadrature_error.h"
#include "solver/dwr/recovery.h"
#include "solver/dwr/timing.h"
#include "solver/fem/transfer.h"
#include "solver/nonlinear/step.h"
#include "solver/ranks/portion.h"
#include "solver/slab/level.h"

/* The loads are several times the size of the solution, and integrating them again would
 * cost far more than reading them. This much, less than the libraries take, stays in the memory of
 * all ranks together; the rest goes to a file. */
enum { LOAD_BYTES_IN_MEMORY = 8 << 20 };

typedef struct {
    Slabs *slabs;
    OperatorPool *pool;
    bool unsolved; /* Newton's method has failed */
} Sweep;

typedef struct {
    Index n;
    Slab *slab;
    const Operators *operators;
    double *load;
} Step;

static bool load_by_fixed_rule(const Slabs *slabs, Step *step, Integral target, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    const Space *space = step->slab->grid->primal;
    target.upwind = step->load = NEW(double, scheme->primal_modes * space->nodes);
    target.load = (SlabFunction){space, scheme->primal_modes, step->load};
    return data_load(scheme->data, target, step->n == 0, &step->slab->sums, error);
}

static Shelved shelve(const Slabs *slabs, double **load, Index count)
{
    *load = portion_keep(*load, count);
    return shelf_put(slabs->shelf, load, portion_size(count));
}

/* The primal load is a part of the residual's, so one integration serves both, and the residual
 * vanishes on the primal space to round-off. */
static bool load_adaptively(const Slabs *slabs, Step *step, Integral target, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    Slab *slab = step->slab;
    const Space *primal = slab->grid->primal, *dual = slab->grid->dual;
    slab->load = NEW(double, scheme->test_modes * dual->nodes);
    slab->upwind = scheme->split_residual ? NEW(double, scheme->test_modes * dual->nodes) : NULL;
    target.load = (SlabFunction){dual, scheme->test_modes, slab->load};
    target.upwind = slab->upwind ? slab->upwind : slab->load;
    if (scheme->problem->goal.kind == GOAL_FUNCTIONAL)
        quadrature_error_watch(slab, &target);
    if (!data_load(scheme->data, target, step->n == 0, &slab->sums, error))
        return false;
    step->load = transfer_load(primal, dual, scheme->primal_modes, slab->load);
    if (slab->upwind) {
        double *upwind = transfer_load(primal, dual, scheme->primal_modes, slab->upwind);
        vector_add(scheme->primal_modes * primal->nodes, 1, upwind, step->load);
        free(upwind);
    }
    slab->shelved_load = shelve(slabs, &slab->load, scheme->test_modes * dual->nodes);
    slab->shelved_upwind = shelve(slabs, &slab->upwind, scheme->test_modes * dual->nodes);
    quadrature_error_put_away(slab);
    return true;
}

static bool prepare(void *of_sweep, void *of_step, Index n, Error *error)
{
    const Sweep *sweep = of_sweep;
    const Scheme *scheme = sweep->slabs->scheme;
    Step *step = of_step;
    step->n = n;
    Slab *slab = step->slab = &sweep->slabs->slab[step->n];

    step->operators = operators_acquire(sweep->pool, step->n, error);
    if (!step->operators || (scheme->problem->steady && !scheme->reaction &&
                             !form_check_level(step->operators->stabilised, error)))
        return false;
    slab->dofs = scheme->primal_modes * slab->grid->primal->nodes;
    timing_enter(PHASE_DATA);
    const Integral target = {slab->interval, scheme_points(scheme, RULE_PRIMAL_LOAD),
                             .delta = step->operators->stabilised->delta, .sign = 1,
                             .tolerance = sweep->slabs->quadrature_tolerance};
    if (!(target.points.space ? load_by_fixed_rule : load_adaptively)(sweep->slabs, step, target,
                                                                      error))
        return false;
    slab->u = data_dirichlet(scheme->data, slab->grid->primal, &slab->interval,
                             scheme->primal_modes, scheme->primal_modes, error);
    return slab->u;
}

/* The caller frees it. */
static double *value_at_start(const Scheme *scheme, const Step *step)
{
    const Slab *slab = step->slab;
    if (slab->guess)
        return COPY(double, slab->guess, slab->grid->primal->nodes);
    if (step->n == 0)
        return initial_interpolate(&scheme->reaction->initial, slab->grid->primal);
    double *end = slab_end_value(scheme, slab - 1);
    double *start = transfer_mesh(slab[-1].grid->primal, slab->grid->primal, end);
    free(end);
    return start;
}

static bool solve_nonlinear(Sweep *sweep, const Step *step, Error *error)
{
    const Scheme *scheme = sweep->slabs->scheme;
    Slab *slab = step->slab;
    Newton newton = operators_newton(step->operators, sweep->slabs, slab, SWEEP_PRIMAL);
    newton.load = step->load;
    newton.tolerance = sweep->slabs->iteration_tolerance;
    newton.fallbacks = &sweep->slabs->fallbacks;
    newton.sensitivity = algebraic_needs_bound(scheme) ? &slab->algebraic.sensitivity : NULL;
    newton.residual = slab->unsolved = NEW(double, newton.modes * slab->grid->primal->nodes);
    double *start = value_at_start(scheme, step);
    const bool ok = nonlinear_step(newton, start, slab->u, error);
    free(start);
    slab->unsolved = portion_keep(slab->unsolved, slab->dofs);
    sweep->unsolved = !ok && error->status == STATUS_FAILED;
    return ok;
}

static bool solve_linear(Sweep *sweep, const Step *step, Error *error)
{
    Slabs *slabs = sweep->slabs;
    System *system = step->operators->system;
    Slab *slab = step->slab;
    const Subdomain *own = step->operators->stabilised->subdomain;
    const int modes = slabs->scheme->primal_modes;
    double *load = subdomain_take(own, modes, step->load),
           *u = subdomain_shrink(own, modes, slab->u);
    const bool ok = system_solve(system, load, u, &slabs->fallbacks, error);
    if (ok)
        slab->unsolved = portion_keep(system_residual(system, load, u), slab->dofs);
    else
        slab_blame(slabs->scheme, slab, error);
    if (ok && algebraic_needs_bound(slabs->scheme))
        slab->algebraic.sensitivity = system_sensitivity(system);
    subdomain_drop(own, load);
    slab->u = subdomain_join(own, modes, u);
    return ok;
}

static bool solve(void *of_sweep, void *of_step, Error *error)
{
    Sweep *sweep = of_sweep;
    Slabs *slabs = sweep->slabs;
    const int modes = slabs->scheme->primal_modes;
    const Step *step = of_step;
    Slab *slab = step->slab;
    timing_enter(PHASE_ASSEMBLY);
    if (step->n > 0) {
        const Space *earlier = slab[-1].grid->primal;
        double *end = slab_end_value(slabs->scheme, slab - 1);
        const bool ok =
            form_add_jump(step->operators->stabilised, earlier, end, modes, step->load, error);
        free(end);
        if (!ok)
            return false;
    }
    timing_enter(PHASE_PRIMAL);
    if (!(slabs->scheme->reaction ? solve_nonlinear : solve_linear)(sweep, step, error))
        return false;
    if (step->n > 0)
        slab->algebraic.sensitivity += slab[-1].algebraic.sensitivity;
    operators_solved(sweep->pool, step->n);
    slab_put_away(slabs, slab);
    return true;
}

static void release(void *of_sweep, void *of_step)
{
    const Sweep *sweep = of_sweep;
    const Step *step = of_step;
    operators_release(sweep->pool, step->n);
    slabs_pass(sweep->slabs, step->n, 0);
    free(step->load);
}

bool sweep_forward(Slabs *slabs, Error *error)
{
    static const Stages stages = {sizeof(Step), prepare, solve, NULL, release};
    Recovery recovery = {0};
    shelf_destroy(&slabs->shelf);
    slabs->shelf = shelf_create(LOAD_BYTES_IN_MEMORY / (size_t)ranks_count());
    for (Index first = 0;;) {
        Sweep sweep = {slabs, operators_create(slabs, SWEEP_PRIMAL), false};
        slabs_plan_visits(slabs, first, 0);
        first = pipeline_run(&stages, &sweep, slabs->count, first, 1, error);
        operators_destroy(&sweep.pool);
        if (first < 0)
            return true;
        if (!sweep.unsolved || !recovery_try(&recovery, slabs, &first, error))
            return false;
    }
}
