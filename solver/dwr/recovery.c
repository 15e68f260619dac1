#include "solver/dwr/recovery.h"

#include "lib/base/memory.h"

/* An ignition may need a step a million times shorter than the one before. The steps have
 * collapsed below that, or when they crawl. */
enum { MOST_HALVINGS_OF_A_STEP = 30, MOST_HALVINGS = 20000 };
/* A piece of the time interval still has 9 bits to tell its quadrature points apart. */
static const double SHORTEST_STEP = 0x1p-44;
/* A new start keeps this many halvings of each step; further ones only chased the collapse. */
enum { KEPT_HALVINGS = 4 };
/* It is called a blow-up if |u| has grown by this factor during that chase. */
static const double BLOW_UP = 2;
enum { MOST_STARTS = 12, MOST_FINER_MESHES = 2 };
/* Cells of all slabs, or of a steady problem's one: a further start then takes about a second. */
enum { FEW_CELLS = 5000, FEW_STEADY_CELLS = 1000, TOO_MANY_CELLS = 5000000 };
/* The time of a collapse is short of the end if it lies this many of its last moves before it. It
 * is known well enough for a message once it moves by this share. */
static const double MOVES_LEFT = 4, ACCURATE = 0.01;

static Index count_cells(const Slabs *slabs)
{
    Index cells = 0;
    for (Index n = 0; n < slabs->count; n++)
        cells += slabs->slab[n].grid->mesh->cells;
    return cells;
}

static bool may_halve(const Recovery *recovery, const Problem *problem, const Slab *slab)
{
    const double latest = fmax(fabs(problem->start_time), fabs(problem->end_time));
    return !problem->steady && slab->halvings < MOST_HALVINGS_OF_A_STEP &&
           recovery->halvings < MOST_HALVINGS &&
           interval_length(&slab->interval) > SHORTEST_STEP * latest;
}

static double size_at_end(const Slabs *slabs, const Slab *slab)
{
    double *end = slab_end_value(slabs->scheme, slab);
    const double size = vector_max_norm(slab->grid->primal->nodes, end);
    free(end);
    return size;
}

static void explain(const Slabs *slabs, const Slab *slab, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    if (scheme->problem->steady) {
        error_prefix(error, "no steady solution was found: there may be none, or none within reach "
                            "of the first guess, which the key 'initial' gives; ");
        return;
    }
    const Slab *calm = slab;
    while (calm > slabs->slab && (calm == slab || calm->halvings > KEPT_HALVINGS))
        calm--;
    const double time = interval_time(&slab->interval, 0);
    error_prefix(error, "even in a step of %.1e, ", interval_length(&slab->interval));
    const double reached = calm < slab ? size_at_end(slabs, slab - 1) : 0;
    if (calm < slab && reached > BLOW_UP * size_at_end(slabs, calm))
        error_prefix(error,
                     "the solution blows up near t = %.3g, where |u| has reached %.2g: ", time,
                     reached);
    else
        error_prefix(error, "no solution was found beyond t = %.3g: ", time);
}

static void refine_everywhere(Slabs *slabs, bool in_space)
{
    slabs_mark_all(slabs, in_space, !in_space);
    Slabs kept = *slabs;
    slabs->shelf = NULL; /* the sweep goes on with it */
    slabs_refine(slabs, GRADING_BALANCED);
    kept.slab = slabs->slab;
    kept.count = slabs->count;
    kept.room = slabs->room;
    *slabs = kept;
}

static bool start_again(Recovery *recovery, Slabs *slabs, double time)
{
    const Problem *problem = slabs->scheme->problem;
    const Index cells = count_cells(slabs);
    slabs_rejoin(slabs, KEPT_HALVINGS);
    const bool cheap = cells <= (problem->steady ? FEW_STEADY_CELLS : FEW_CELLS);
    const double move = recovery->starts ? fabs(time - recovery->collapse) : INFINITY;
    const double passed = fmax(time - problem->start_time, interval_length(&slabs->slab->interval));
    const bool settled = problem->steady || (MOVES_LEFT * move < problem->end_time - time &&
                                             (!cheap || move <= ACCURATE * passed));
    if (recovery->starts == MOST_STARTS || cells > TOO_MANY_CELLS ||
        (settled && (!cheap || recovery->finer_meshes == MOST_FINER_MESHES)))
        return false;
    *recovery = (Recovery){0, recovery->starts + 1, recovery->finer_meshes + settled, time};
    refine_everywhere(slabs, settled);
    return true;
}

bool recovery_try(Recovery *recovery, Slabs *slabs, Index *slab, Error *error)
{
    const Slab *failed = &slabs->slab[*slab];
    slabs->recoveries++;
    if (may_halve(recovery, slabs->scheme->problem, failed)) {
        recovery->halvings++;
        slabs_halve(slabs, *slab);
        return true;
    }
    explain(slabs, failed, error);
    *slab = 0;
    return start_again(recovery, slabs, interval_time(&failed->interval, 0));
}
