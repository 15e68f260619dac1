#include "solver/adapt/iteration.h"

#include "solver/dwr/sweeps.h"

#include <stdio.h>

/* The tolerance, as in newton.h, is this share of the last loop's relative estimate, within limits.
 * A loop that is repeated gets TIGHTER times it. */
static const double SHARE = 1e-4, LOOSEST = 1e-6, TIGHTEST = 1e-14, TIGHTER = 1e-4;
/* The first loop has no estimate to go by. On a coarse mesh a tight tolerance costs next to
 * nothing, and on a fine one it saves a repeat. */
static const double FIRST = 1e-8;
/* Of the estimate. The residual is that before the last correction, so less than this is left. */
static const double NEGLIGIBLE = 0.02;
/* Of the goal's size, as in round_off.c. */
static const double ROUND_OFF = 1e-12;

/* The same two for a linear problem, whose residual is the last. Factors of a large slab are dear,
 * and an iteration's error is far below both unless the goal lies where u is tiny. */
static const double LINEAR_NEGLIGIBLE = 1e-3, LINEAR_ROUND_OFF = 1e-8;

typedef struct {
    double estimate, iteration, goal, round_off;
} Sizes;

static Sizes sizes_of(const Slabs *slabs)
{
    double eta_h = 0, eta_tau = 0, primal = 0, dual = 0, goal = 0, round_off = 0;
    for (const Slab *slab = slabs->slab; slab < slabs->slab + slabs->count; slab++) {
        eta_h += slab->eta_h;
        eta_tau += slab->eta_tau;
        primal += slab->algebraic.primal;
        dual += slab->algebraic.dual;
        goal += slab->goal_size;
        round_off += slab->algebraic.round_off;
    }
    return (Sizes){fabs(eta_h) + fabs(eta_tau), fabs(primal) + fabs(dual), goal, round_off};
}

double iteration_error(const Slabs *slabs)
{
    return sizes_of(slabs).iteration;
}

bool iteration_is_negligible(const Slabs *slabs)
{
    const Sizes sizes = sizes_of(slabs);
    const double allowed = slabs->scheme->reaction
                               ? NEGLIGIBLE * sizes.estimate + ROUND_OFF * sizes.goal
                               : LINEAR_NEGLIGIBLE * sizes.estimate + LINEAR_ROUND_OFF * sizes.goal;
    return !(sizes.iteration > allowed + sizes.round_off);
}

double iteration_next_tolerance(const Slabs *slabs)
{
    const Sizes sizes = sizes_of(slabs);
    return fmax(fmin(SHARE * sizes.estimate / sizes.goal, LOOSEST), TIGHTEST);
}

/* Returns whether there is a more accurate way. */
static bool tighten(Slabs *slabs)
{
    if (slabs->scheme->reaction && slabs->iteration_tolerance > TIGHTEST) {
        slabs->iteration_tolerance *= TIGHTER;
        return true;
    }
    Fallbacks *fallbacks = &slabs->fallbacks;
    if (!fallbacks->inexact || slabs->linear_solver == LINEAR_UMFPACK)
        return false;
    const bool incomplete =
        slabs->linear_solver == LINEAR_ITERATIVE ||
        (slabs->linear_solver == LINEAR_AUTO && slabs->scheme->equation->dim == 3);
    slabs->linear_solver = incomplete ? LINEAR_FRONTAL : LINEAR_UMFPACK;
    fallbacks->inexact = false;
    fallbacks->count++;
    snprintf(fallbacks->first, sizeof fallbacks->first,
             "an iteration left too large an error in the goal, and %s took over",
             incomplete ? "frontal" : "umfpack");
    return true;
}

bool iteration_sweep(Run *run, Error *error)
{
    Slabs *slabs = &run->slabs;
    slabs->iteration_tolerance = run->loops ? run->rows[run->loops - 1].iteration_tolerance : FIRST;
    while (sweep_forward(slabs, error) && sweep_backward(slabs, run->snapshots, error)) {
        if (ranks_follow(iteration_is_negligible(slabs)) || !tighten(slabs))
            return true;
        slabs_forget(slabs, 0);
    }
    return false;
}
