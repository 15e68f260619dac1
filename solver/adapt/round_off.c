#include "solver/adapt/round_off.h"

#include "solver/adapt/iteration.h"

/* Errors below this share of the goal's size are round-off: slabs are solved to 1e-13. */
static const double ROUND_OFF = 1e-12;
/* A sum of indicators is noise below this share of their sizes, as each carries round-off of its
 * own. It happens where the goal is zero by symmetry. */
static const double NOISE = 1e3 * ROUND_OFF;
/* A functional can be right by chance. Its solution counts as exact only if the indicators are
 * below this share of the goal's size too. */
static const double EXACT_INDICATORS = 100 * ROUND_OFF;
/* The least that round-off adds to the uncertainty, as a share of the goal's size. */
static const double NOISE_IN_GOAL = 10 * ROUND_OFF;
/* A bound on round-off above this share of the goal's size ends the run, if it comes from slabs
 * with such a sensitivity. */
static const double HOPELESS = 0.1, OVERWHELMING = 1e-2;
/* While the estimate is blind, all is refined, up to this size, which takes seconds. */
enum { BLIND_DOFS = 100000 };

static bool has_data(const Problem *problem)
{
    Formula any = problem->source | problem->initial;
    for (int part = 0; part < problem->coarse->part_count; part++)
        any |= problem->boundary[part].value;
    return any != FORMULA_ZERO;
}

static double unless_noise(double sum, double sizes)
{
    return fabs(sum) > NOISE * sizes ? sum : 0;
}

bool round_off_judge(const Run *run, Row *row, Error *failure)
{
    const Problem *problem = run->scheme->problem;
    double size = 0, estimates = 0, perturbation = 0, lost = 0;
    for (Slab *slab = run->slabs.slab; slab < run->slabs.slab + run->slabs.count; slab++) {
        double in_space = 0;
        for (Index cell = 0; cell < slab->grid->mesh->cells; cell++)
            in_space += fabs(slab->indicators[cell]);
        size += run->scale * slab->goal_size;
        perturbation += slab->algebraic.round_off;
        lost += slab->algebraic.sensitivity > OVERWHELMING ? slab->algebraic.round_off : 0;
        estimates += run->scale * (in_space + fabs(slab->eta_tau));
        slab->eta_tau = unless_noise(slab->eta_tau, in_space);
    }
    if (lost > HOPELESS * size)
        return FAIL(
            failure, STATUS_FAILED,
            "round-off leaves no digit of the goal: the equations are nearly singular in double "
            "precision. Lessen the contrast in epsilon or the flatness of the cells, or fix the "
            "level of u where only a poor conductor leads to the boundary");
    /* A tolerance is met without a look at the true value. */
    const bool norm = problem->goal.kind != GOAL_FUNCTIONAL,
               to_tolerance = problem->stop.error > 0 && !norm;
    const double error = to_tolerance ? NAN : row->error;
    row->goal_size = size;
    row->noise = fmax(NOISE_IN_GOAL * size, perturbation);
    if (!run->scheme->reaction || !iteration_is_negligible(&run->slabs))
        row->noise += run->scale * iteration_error(&run->slabs);
    row->steered &= to_tolerance || row_unestimated(row) > row->noise;
    const bool hidden = row->steered && row_unestimated(row) > row->noise,
               no_estimate = estimates <= fmax(ROUND_OFF * size, to_tolerance ? perturbation : 0);
    const bool unseen = size == 0 && no_estimate && !hidden && has_data(problem);
    const double allowed = fmax(ROUND_OFF * size, no_estimate ? perturbation : 0);
    const bool exact = !unseen && !hidden && fabs(error) <= allowed &&
                       (norm || estimates <= EXACT_INDICATORS * size);
    row->blind = unseen || (no_estimate && !hidden && !exact && !isnan(error));
    row->settled = no_estimate && !hidden && !row->blind && to_tolerance;
    row->eta_h = exact || no_estimate ? 0 : unless_noise(row->eta_h, estimates);
    row->eta_tau = exact || no_estimate ? 0 : unless_noise(row->eta_tau, estimates);
    row->goal = norm && exact ? 0 : row->goal;
    if (exact)
        row->ending = ENDING_EXACT;
    else if (row->settled)
        row->ending =
            run->loops > 0 && run->rows[run->loops - 1].settled ? ENDING_NO_ESTIMATE : ENDING_NONE;
    else if (no_estimate && !hidden && problem->adapt == ADAPT_GOAL &&
             (!row->blind || row->dofs >= BLIND_DOFS))
        row->ending = ENDING_NO_ESTIMATE;
    return true;
}
