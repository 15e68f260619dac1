#include "solver/nonlinear/step.h"

#include "lib/base/memory.h"
#include "solver/ranks/ranks.h"

/* Steps in pseudo-time, and the factor between two of them: enough to span all likely units. */
enum { MAX_PSEUDO_STEPS = 60, PSEUDO_FACTOR = 4 };
enum { MAX_RETREATS = 4 }; /* halvings of a start's distance from a constant */
/* The way to a steady state need not be accurate. */
static const double PSEUDO_TOLERANCE = 1e-2;
/* A cell's values change notably by this share of them, unless that is round-off beside the
 * largest value of the slab. */
static const double NOTABLE_CHANGE = 0.25, NEGLIGIBLE = 1e-10;

/* Where the reaction alone would multiply u by more than e within the step, the slab's equations
 * can have a root that follows no solution: u - tau u = u0 turns the sign. So a step this long is
 * taken only where u is nearly at rest. */
static bool check_growth(const Newton *newton, const double *start, const double *u, Error *error)
{
    const Subdomain *subdomain = newton->form->subdomain;
    const Space *space = subdomain->whole;
    const int size = space->element->size;
    const double fastest = 1 / interval_length(&newton->interval);
    if (!ranks_any(!(vector_max_norm(subdomain->own_cells, newton->growth) <= fastest)))
        return true;
    const double noise = NEGLIGIBLE * vector_max_norm(space->nodes, u);
    bool ok = true;
    for (Index cell = 0; ok && cell < subdomain->own_cells; cell++) {
        double change = 0, value = 0;
        for (int i = 0; !(newton->growth[cell] <= fastest) && i < size; i++) {
            const Index node = space->cell_nodes[subdomain_cell(subdomain, cell) * size + i];
            for (int mode = 0; mode < newton->modes; mode++)
                change =
                    fmax(change, fabs(u[mode * space->nodes + node] - (mode ? 0 : start[node])));
            value = fmax(value, fabs(start[node]));
        }
        ok = change <= NOTABLE_CHANGE * value + noise;
    }
    return !ranks_any(!ok) || FAIL(error, STATUS_FAILED, "u grows too fast");
}

static bool has_value_at(const Newton *newton, const double *u, Error *error)
{
    double *unused = NEW(double, newton->form->subdomain->whole->nodes);
    const bool ok =
        reaction_subtract(newton->term, &newton->interval, 1, u, 1, unused, NULL, error);
    free(unused);
    return ok;
}

/* An interpolant can overshoot to where g has no value. Then the start retreats towards a
 * constant: the initial value somewhere or, failing that, a Dirichlet value. */
static bool move_start(const Newton *newton, double *u, Error *error)
{
    const Space *space = newton->form->subdomain->whole;
    double levels[] = {newton->term->reaction->initial.level, 0};
    for (Index i = 0; i < space->dirichlet_count; i++)
        if (fabs(newton->boundary[space->dirichlet[i].node]) > fabs(levels[1]))
            levels[1] = newton->boundary[space->dirichlet[i].node];
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        for (int retreat = 0; retreat <= MAX_RETREATS; retreat++) {
            for (Index node = 0; node < space->nodes; node++)
                u[node] = levels[i] + (retreat < MAX_RETREATS ? (u[node] - levels[i]) / 2 : 0);
            if (has_value_at(newton, u, error))
                return true;
        }
    return false;
}

/* An implicit Euler step of the length 1 / rate towards the steady state. */
static bool pseudo_step(Newton newton, double rate, double *u, Error *error)
{
    const Space *space = newton.form->subdomain->whole;
    double *load = form_jump(newton.form, space, false, u, error);
    if (!load)
        return false;
    for (Index node = 0; node < space->nodes; node++)
        load[node] = rate * load[node] + newton.load[node];
    TimeFactors in_time = *newton.form->factors;
    in_time.mass[0][0] = rate;
    Form form = *newton.form;
    form.factors = &in_time;
    newton.form = &form;
    newton.load = load;
    newton.tolerance = PSEUDO_TOLERANCE;
    const bool ok = newton_solve(&newton, u, error);
    factors_free(newton.factors);
    free(load);
    return ok;
}

/* Pseudo-transient continuation (Kelley and Keyes, SIAM J. Numer. Anal. 35, 1998). The step grows
 * after a success and shrinks after a failure. Whenever u has moved less than in the step before,
 * the steady equations are tried again. */
static bool continue_to_rest(const Newton *newton, double *u, Error *error)
{
    const Index nodes = newton->form->subdomain->whole->nodes;
    double *moved = NEW(double, nodes), rate = 1, last_move = 0;
    bool ok = false;
    for (int step = 0; !ok && step < MAX_PSEUDO_STEPS; step++) {
        Error ignored;
        vector_copy(nodes, u, moved);
        if (!pseudo_step(*newton, rate, u, &ignored)) {
            rate *= PSEUDO_FACTOR;
            last_move = 0;
            continue;
        }
        rate /= PSEUDO_FACTOR;
        vector_add(nodes, -1, u, moved);
        const double move = vector_max_norm(nodes, moved);
        ok = move <= last_move && newton_solve(newton, u, error);
        last_move = move;
    }
    free(moved);
    return ok;
}

bool nonlinear_step(Newton newton, const double *start, double *u, Error *error)
{
    const Space *space = newton.form->subdomain->whole;
    const bool steady = newton.form->tables->equation->problem->steady;
    double *x = NEW(double, newton.modes * space->nodes);
    newton.boundary = u;
    newton.growth = steady ? NULL : NEW(double, newton.form->space->mesh->cells);
    vector_copy(space->nodes, start, x);
    Error ignored;
    bool ok = newton_solve(&newton, x, error);
    if (!ok && !has_value_at(&newton, x, &ignored))
        ok = move_start(&newton, x, &ignored) && newton_solve(&newton, x, error);
    if (!ok && steady && error->status == STATUS_FAILED)
        ok = continue_to_rest(&newton, x, error);
    ok = ok && (steady || check_growth(&newton, start, x, error));
    vector_copy(newton.modes * space->nodes, x, u);
    free(newton.growth);
    free(x);
    return ok;
}
