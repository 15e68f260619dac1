#include "solver/adapt/check.h"

#include "lib/base/memory.h"
#include "solver/adapt/iteration.h"
#include "solver/adapt/stopping.h"
#include "solver/adapt/ways.h"

/* The most DoFs of a check, by dimension: some seconds of one core. */
static const double AFFORDABLE[] = {[1] = 1e6, [2] = 3e5, [3] = 4e4};

static bool is_due(const Run *run, int loop)
{
    const Problem *problem = run->scheme->problem;
    const Row *row = &run->rows[loop - 1];
    const int dim = problem->coarse->dim;
    return problem->goal.kind == GOAL_FUNCTIONAL && problem->adapt == ADAPT_GOAL && !row->settled &&
           ldexp((double)row->dofs, dim + !problem->steady) <= AFFORDABLE[dim] &&
           run_meets_stop_error(run, loop);
}

/* The slabs keep their own marks. */
static Slabs halve_all(const Slabs *slabs)
{
    Slabs marked = *slabs;
    marked.slab = COPY(Slab, slabs->slab, slabs->count);
    for (Index n = 0; n < marked.count; n++)
        marked.slab[n].marks = NULL;
    mark_slabs(&marked, 0, 0, true);
    const Slabs halved = slabs_refined(&marked, way_grading(slabs->scheme->problem));
    for (Index n = 0; n < marked.count; n++)
        free(marked.slab[n].marks);
    free(marked.slab);
    return halved;
}

/* A failure refutes the answer, and the next loop then meets and reports it. */
static Check solve_halved(const Run *run)
{
    const int outputs = run->scheme->problem->output_count;
    Run trial = *run;
    trial.slabs = halve_all(&run->slabs);
    trial.snapshots = NEW(double *, outputs);
    run_pass_tolerances(&trial);
    Error ignored;
    Check check = {.done = true, .value = iteration_sweep(&trial, &ignored) ? 0 : INFINITY};
    for (const Slab *slab = trial.slabs.slab; slab < trial.slabs.slab + trial.slabs.count; slab++) {
        check.dofs += slab->dofs;
        check.value += slab->sums.value + slab->eta_h + slab->eta_tau;
    }
    for (int i = 0; i < outputs; i++)
        free(trial.snapshots[i]);
    free(trial.snapshots);
    slabs_clear(&trial.slabs);
    return check;
}

void check_last_loop(Run *run)
{
    if (!ranks_follow(is_due(run, run->loops)))
        return;
    Row *row = &run->rows[run->loops - 1];
    row->check = solve_halved(run);
    row->check.refutes = ranks_follow(!run_meets_stop_error(run, run->loops));
    if (row->check.refutes && !row->ending)
        row->refinement = mark_slabs(&run->slabs, 0, 0, true);
}

bool check_follow_limits(Run *run)
{
    for (int loop = 1; loop <= run->loops; loop++) {
        Row *row = &run->rows[loop - 1];
        const Check saved = row->check;
        row->check = (Check){0};
        const bool due = is_due(run, loop);
        if (due)
            row->check = saved;
        if (saved.refutes != (due && !run_meets_stop_error(run, loop)))
            return false;
    }
    return true;
}
