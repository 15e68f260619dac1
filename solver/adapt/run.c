#include "solver/adapt/run.h"

#include "lib/base/memory.h"

Run *run_create(const Problem *problem)
{
    Run *run = NEW(Run, 1);
    run->scheme = scheme_create(problem);
    run->slabs = slabs_none(run->scheme);
    run->snapshots = NEW(double *, problem->output_count);
    return run;
}

void run_destroy(Run **run)
{
    if (!*run)
        return;
    for (int i = 0; i < (*run)->scheme->problem->output_count; i++)
        free((*run)->snapshots[i]);
    free((*run)->snapshots);
    free((*run)->rows);
    slabs_clear(&(*run)->slabs);
    scheme_destroy(&(*run)->scheme);
    free(*run);
    *run = NULL;
}

void run_pass_tolerances(Run *run)
{
    const Row *last = &run->rows[run->loops - 1];
    run->slabs.quadrature_tolerance = last->quadrature_tolerance;
    run->slabs.cut_tolerance = last->cut_tolerance;
    run->slabs.coarsening = last->coarsening;
    run->slabs.linear_solver = last->linear_solver;
    run->slabs.curvature = last->curvature;
}

double row_effectivity(const Row *row)
{
    const double index = fabs((row->eta_h + row->eta_tau) / row->error);
    return row->ending == ENDING_EXACT || !isfinite(index) ? NAN : index;
}

double row_unestimated(const Row *row)
{
    double sum = 0;
    for (int cause = 0; cause < CAUSE_COUNT; cause++)
        sum += row->unestimated[cause];
    return sum;
}
