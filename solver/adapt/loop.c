#include "solver/adapt/loop.h"

#include "lib/base/memory.h"
#include "solver/adapt/check.h"
#include "solver/adapt/iteration.h"
#include "solver/adapt/round_off.h"
#include "solver/adapt/steering.h"
#include "solver/adapt/warnings.h"
#include "solver/adapt/ways.h"

#include <assert.h>
#include <sys/resource.h>

static bool sum_up(Run *run, Row *row, Error *error)
{
    IntegralSums sums = {0};
    *row = (Row){.slabs = run->slabs.count};
    for (const Slab *slab = run->slabs.slab; slab < run->slabs.slab + run->slabs.count; slab++) {
        const Index cells = slab->grid->mesh->cells;
        row->cells_max = cells > row->cells_max ? cells : row->cells_max;
        row->dofs += slab->dofs;
        row->eta_h += slab->eta_h;
        row->eta_tau += slab->eta_tau;
        sums.value += slab->sums.value;
        sums.error += slab->sums.error;
    }
    const GoalResult result = functional_result(run->scheme->functional, &sums);
    run->scale = result.scale;
    row->goal = result.value;
    row->error = result.error;
    row->eta_h *= result.scale;
    row->eta_tau *= result.scale;
    if (!isfinite(row->goal + sums.error + row->eta_h + row->eta_tau))
        return FAIL(error, STATUS_FAILED, "the goal or its error estimate is not finite");
    steering_sum_up(run, row);
    row->iteration_tolerance = iteration_next_tolerance(&run->slabs);
    row->linear_solver = run->slabs.linear_solver;
    return round_off_judge(run, row, error);
}

static Cost cost_so_far(void)
{
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) != 0)
        usage = (struct rusage){0};
    Cost cost = {timing_now(),
                 (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
                 .peak_memory_mb = (double)usage.ru_maxrss / 1024};
    timing_collect(cost.phases);
    return cost;
}

static Cost cost_since(const Cost *start)
{
    Cost cost = cost_so_far();
    cost.seconds -= start->seconds;
    cost.cpu_seconds -= start->cpu_seconds;
    ranks_sum(&cost.cpu_seconds, 1);
    ranks_sum(cost.phases, PHASE_COUNT);
    ranks_largest(&cost.peak_memory_mb, 1);
    return cost;
}

/* Rank 0 alone has the indicators. */
static bool judge(Run *run, Row *row, Error *error)
{
    Slabs *slabs = &run->slabs;
    if (!sum_up(run, row, error))
        return false;
    timing_enter(PHASE_MESH);
    const ErrorSplit split = steering_choose(run, row);
    if (!row->ending && steering_is_stuck(run, row))
        row->ending = ENDING_DEEPEST;
    const bool everywhere = row->blind || row->settled;
    if (!row->ending &&
        !(row->refinement = mark_slabs(slabs, split.in_space, split.in_time, everywhere)) &&
        row->quadrature_tolerance == slabs->quadrature_tolerance)
        row->ending = ENDING_DEEPEST;
    return true;
}

bool run_loop(Run *run, Error *error)
{
    const Cost start = cost_so_far();
    Slabs *slabs = &run->slabs;
    Row row = {0};
    assert(run->loops == 0 || !run->rows[run->loops - 1].ending);
    timing_enter(PHASE_MESH);
    if (run->loops > 0) {
        slabs_refine(slabs, way_grading(run->scheme->problem));
        run_pass_tolerances(run);
    } else if (!slabs_start(slabs, error)) {
        return false;
    }
    if (!iteration_sweep(run, error) ||
        !ranks_agree(!ranks_leading() || judge(run, &row, error), error))
        return false;
    ranks_share(&row, sizeof row);
    slabs_share_marks(slabs);
    run->rows = RESIZE(Row, run->rows, run->loops + 1);
    run->rows[run->loops++] = row;
    check_last_loop(run);
    run->rows[run->loops - 1].cost = cost_since(&start);
    warn_about(run);
    return true;
}
