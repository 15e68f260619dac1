#include "solver/nonlinear/newton.h"

#include "lib/base/memory.h"
#include "solver/nonlinear/tangent.h"
#include "solver/ranks/ranks.h"

/* From a poor start, the iterates of u^3 or exp(u) come down by only a constant each time. */
enum { MAX_ITERATIONS = 50 };
/* A correction below this share of x is round-off. Once even the exact tangent gains nothing,
 * BEARABLE is enough: the condition number of a fine mesh multiplies the round-off. */
static const double ROUND_OFF = 1e-14, BEARABLE = 1e-9, UNDERFLOWING = 1e-280;
/* Factors are renewed if a correction is above this share of the one before. Inherited ones come
 * from another slab. A factorisation costs about as much as five iterations. */
static const double SLOW_IF_INHERITED = 0.05, SLOW = 0.25;
/* No error is foretold from a slower rate than CONVERGING, nor by a faster one than FASTEST. The
 * start's error is mostly of the kind that one correction removes whole, so its rate flatters. */
static const double CONVERGING = 0.5, FASTEST = 0.01, FASTEST_AT_FIRST = 0.1;
/* A damped step must reach this share of the gain that the tangent promises. */
static const double SUFFICIENT_GAIN = 0.25;
/* Below SMALLEST_IN_TIME, a shorter step in time is the better remedy. A steady problem has none,
 * and it does not keep an iterate from the end of the reaction's domain. */
static const double SMALLEST_DAMPING = 0x1p-20, SMALLEST_IN_TIME = 0x1p-3;

/* The share of the reaction that round-off in u may leave unbalanced: the root of 1e-12. */
static const double UNBALANCED = 1e-6;

typedef struct {
    double *x, *residual, *correction;
    double size; /* of the correction */
} Iterate;

typedef struct {
    const Newton *newton;
    Index total;
    Iterate now, next;
    bool exact;   /* the factors are those of the exact tangent at `now` */
    bool outside; /* the line search has met a point where g has no value; `error` says which */
    Error *error;
} Iteration;

void factors_free(Factors *factors)
{
    system_destroy(&factors->system);
    form_destroy(&factors->form);
    free(factors->slopes.values);
    factors->slopes.values = NULL;
}

/* An exact tangent that varies in time is needed where g' changes by orders of magnitude within
 * the slab. Our own factors are those of its mean, with which GMRES then takes hundreds of
 * iterations. Only in 3D is that still the cheaper way. */
static LinearSolverKind solver_for(const Form *tangent, LinearSolverKind wanted)
{
    const Equation *equation = tangent->tables->equation;
    return wanted == LINEAR_AUTO && tangent->samples > 1 && equation->dim < 3 ? LINEAR_UMFPACK
                                                                              : wanted;
}

/* The caller frees the values. */
static Slopes slopes_at(const Newton *newton, const double *x)
{
    const Slopes *given = newton->slopes;
    if (given)
        return (Slopes){given->times,
                        COPY(double, given->values, slope_count(newton->term, given))};
    return reaction_slopes(newton->term, &newton->interval, newton->modes, x);
}

static void factorise(const Newton *newton, const double *x, bool exact)
{
    Factors *factors = newton->factors;
    factors_free(factors);
    Slopes *slopes = &factors->slopes;
    *slopes = slopes_at(newton, x);
    factors->form = exact ? tangent_exact(newton->form, newton->term, slopes)
                          : tangent_mean(newton->form, newton->term, slopes);
    factors->steepest =
        ranks_max(vector_max_norm(slope_count(newton->term, slopes), slopes->values));
    factors->system = system_create(factors->form, newton->transposed, newton->modes,
                                    solver_for(factors->form, newton->linear_solver),
                                    newton->slopes ? "dual" : "primal");
    factors->time = interval_time(&newton->interval, 0);
}

void newton_prepare(const Newton *newton)
{
    factorise(newton, NULL, false);
}

static bool find_residual(const Iteration *iteration, const Iterate *at)
{
    const Newton *newton = iteration->newton;
    const int modes = newton->modes;
    vector_copy(iteration->total, newton->load, at->residual);
    form_subtract_whole(newton->form, newton->transposed, modes, at->x, modes, at->residual);
    if (!newton->slopes)
        return reaction_subtract(newton->term, &newton->interval, modes, at->x, modes, at->residual,
                                 newton->growth, iteration->error);
    reaction_subtract_derivative(newton->term, &newton->interval, newton->slopes,
                                 newton->transposed, modes, at->x, modes, at->residual);
    return true;
}

/* x = boundary - from on the Dirichlet nodes; `from` may be NULL for zero. */
static void set_dirichlet(const Newton *newton, const double *from, double *x)
{
    const Space *space = newton->form->subdomain->whole;
    for (int mode = 0; mode < newton->modes; mode++)
        for (Index i = 0; i < space->dirichlet_count; i++) {
            const Index at = mode * space->nodes + space->dirichlet[i].node;
            x[at] = newton->boundary[at] - (from ? from[at] : 0);
        }
}

/* Its size is NaN after a failure. */
static void find_correction(const Iteration *iteration, Iterate *at, bool checked, Error *error)
{
    const Newton *newton = iteration->newton;
    vector_zero(iteration->total, at->correction);
    set_dirichlet(newton, at->x, at->correction);
    const Subdomain *own = newton->form->subdomain;
    double *load = subdomain_take(own, newton->modes, at->residual),
           *x = subdomain_take(own, newton->modes, at->correction);
    const bool ok = (checked ? system_solve : system_solve_roughly)(newton->factors->system, load,
                                                                    x, newton->fallbacks, error);
    subdomain_drop(own, load);
    subdomain_publish(own, newton->modes, x, at->correction);
    at->size = ok ? vector_max_norm(iteration->total, at->correction) : NAN;
}

/* Sets `next`, and says whether it is better. */
static bool try_step(Iteration *iteration, double damping)
{
    Iterate *next = &iteration->next;
    vector_copy(iteration->total, iteration->now.x, next->x);
    vector_add(iteration->total, damping, iteration->now.correction, next->x);
    if (damping == 1)
        set_dirichlet(iteration->newton, NULL, next->x);
    if (!find_residual(iteration, next)) {
        iteration->outside = true;
        return false;
    }
    Error ignored;
    find_correction(iteration, next, false, &ignored);
    return next->size <= (1 - SUFFICIENT_GAIN * damping) * iteration->now.size;
}

static void advance(Iteration *iteration)
{
    const Iterate before = iteration->now;
    iteration->now = iteration->next;
    iteration->next = before;
    iteration->exact = false;
}

/* Moves on, and returns the damping that served, or stays and returns 0. */
static double search_line(Iteration *iteration, bool may_damp)
{
    const bool steady = iteration->newton->form->tables->equation->problem->steady;
    iteration->outside = false;
    double damping = isnan(iteration->now.size) ? 0 : 1;
    while (damping > 0 && !try_step(iteration, damping)) {
        const double smallest = steady || iteration->outside ? SMALLEST_DAMPING : SMALLEST_IN_TIME;
        damping = may_damp && damping > smallest ? damping / 2 : 0;
    }
    if (damping > 0)
        advance(iteration);
    return damping;
}

/* Whether the error that the correction may leave where B is too stiff is allowed. If B is exact,
 * no better one can be had, and g' may be wild where u is round-off. So each point then counts with
 * its own correction, and against the largest g' u as well. */
static bool is_unhindered(const Iteration *iteration, double allowed)
{
    const Newton *newton = iteration->newton;
    const ReactionTerm *term = newton->term;
    const Slopes *held = &newton->factors->slopes;
    const TimeFactors *in_time = newton->form->factors;
    const double inertia = in_time->mass[0][0] / in_time->stiffness[0][0];
    if (newton->factors->steepest <= inertia)
        return true;
    const Iterate *now = &iteration->now;
    double *x = COPY(double, now->x, iteration->total);
    vector_add(iteration->total, 1, now->correction, x);
    const Slopes present = slopes_at(newton, x);
    bool ok = tangent_excess(term, held, &present, inertia, NULL) * now->size <= inertia * allowed;
    if (!ok && iteration->exact) {
        double *u = reaction_interpolate(term, &newton->interval, newton->modes, x),
               *step =
                   reaction_interpolate(term, &newton->interval, newton->modes, now->correction),
               rate = inertia * vector_max_norm(iteration->total, x);
        for (Index i = 0; i < slope_count(term, held); i++)
            rate = fmax(rate, fabs(present.values[i] * u[i]));
        rate = ranks_max(rate);
        ok = tangent_excess(term, held, &present, inertia, step) <= UNBALANCED * rate;
        free(u);
        free(step);
    }
    free(present.values);
    free(x);
    return ok;
}

static bool is_near_enough(const Iteration *iteration, const double *start, double rate, bool first)
{
    if (rate > CONVERGING)
        return false;
    double *moved = iteration->next.x;
    vector_copy(iteration->total, iteration->now.x, moved);
    vector_add(iteration->total, -1, start, moved);
    const double left = fmax(rate / (1 - rate), first ? FASTEST_AT_FIRST : FASTEST);
    const Newton *newton = iteration->newton;
    const Problem *problem = newton->form->tables->equation->problem;
    const double share =
        interval_length(&newton->interval) / (problem->end_time - problem->start_time);
    const double scale = fmax(vector_max_norm(iteration->total, moved),
                              share * vector_max_norm(iteration->total, iteration->now.x));
    const double allowed = newton->tolerance * scale;
    return left * iteration->now.size <= allowed && is_unhindered(iteration, allowed);
}

/* Returns true with the solution in now.x + now.correction. */
static bool iterate(Iteration *iteration, const double *start)
{
    const Newton *newton = iteration->newton;
    Iterate *now = &iteration->now;
    if (!find_residual(iteration, now))
        return false;
    if (!newton->factors->system)
        factorise(newton, now->x, false);
    find_correction(iteration, now, false, iteration->error);
    const double given = vector_max_norm(iteration->total, start);
    for (int count = 0; count < MAX_ITERATIONS; count++) {
        const double before = now->size,
                     scale = fmax(given, vector_max_norm(iteration->total, now->x));
        if (before <= UNDERFLOWING ||
            (before <= ROUND_OFF * scale && is_unhindered(iteration, BEARABLE * scale)))
            return true;
        const bool bearable = before <= BEARABLE * scale;
        const double damping = search_line(iteration, iteration->exact && !bearable);
        const double rate = damping == 1 ? now->size / before : INFINITY;
        if (iteration->exact && bearable && is_unhindered(iteration, BEARABLE * scale))
            return true;
        if (iteration->exact && (!bearable || iteration->outside))
            break;
        if (iteration->exact) /* too short a step to do harm, and it leaves the steep part of g */
            advance(iteration);
        if (is_near_enough(iteration, start, rate, count == 0))
            return true;
        const bool own = newton->factors->time == interval_time(&newton->interval, 0);
        if (rate <= (own ? SLOW : SLOW_IF_INHERITED))
            continue;
        factorise(newton, now->x, iteration->exact = own);
        find_correction(iteration, now, own, iteration->error);
        if (own && isnan(now->size))
            return false;
    }
    return !iteration->outside &&
           FAIL(iteration->error, STATUS_FAILED, "Newton's method does not converge");
}

bool newton_solve(const Newton *newton, double *x, Error *error)
{
    const Index total = newton->modes * newton->form->subdomain->whole->nodes;
    double *room = ALIGNED(double, 6 * total);
    Iteration iteration = {newton,
                           total,
                           {room, room + total, room + 2 * total, NAN},
                           {room + 3 * total, room + 4 * total, room + 5 * total, NAN},
                           .error = error};
    vector_copy(total, x, iteration.now.x);
    const Index fallbacks = newton->fallbacks->count;
    const bool ok = iterate(&iteration, x);
    if (!ok) /* a singular tangent is no fault of a linear solver */
        newton->fallbacks->count = fallbacks;
    if (ok) {
        vector_copy(total, iteration.now.x, x);
        vector_add(total, 1, iteration.now.correction, x);
        set_dirichlet(newton, NULL, x);
    }
    if (ok && newton->residual) {
        vector_copy(total, iteration.now.residual, newton->residual);
        space_clear_dirichlet(newton->form->subdomain->whole, newton->modes, newton->residual);
    }
    if (ok && newton->sensitivity)
        *newton->sensitivity = system_sensitivity(newton->factors->system);
    /* A tangent that varies in time is slow to apply, and no better on the next slab. */
    if (!ok || newton->factors->form->samples > 1)
        factors_free(newton->factors);
    free(room);
    return ok;
}
