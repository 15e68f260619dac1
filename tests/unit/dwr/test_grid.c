/* Dual spaces that are dropped and numbered again change nothing. */
#include "solver/adapt/iteration.h"
#include "tests/unit/dwr/fixture.h"

static const char HUMP[] = "domain: {box: [[0, 0], [1, 1]]}\n"
                           "cells: 4\nend_time: 1\nslabs: 6\nepsilon: 0.1\nconvection: [1, 0.5]\n"
                           "exact: exp(-20*((x - t)^2 + (y - 0.5)^2))\n"
                           "goal: {integral: u}\nstop_loops: 6\n";

static int dual_spaces(const Slabs *slabs)
{
    int count = 0;
    for (Index n = 0; n < slabs->count; n++)
        count +=
            slabs->slab[n].grid->dual && (n == 0 || slabs->slab[n].grid != slabs->slab[n - 1].grid);
    return count;
}

TEST(only_the_last_dual_space_stays_without_a_budget)
{
    for (int radau = 0; radau < 2; radau++) {
        Run *run = run_case(HUMP, SETTINGS(radau ? "weights=hoRe" : "weights=hoFE",
                                           radau ? "pair=cG(1)-dG(0)/cG(2)-dG(0)"
                                                 : "pair=cG(1)-dG(0)/cG(2)-dG(1)"));
        Slabs *slabs = &run->slabs;
        const Row *row = &run->rows[run->loops - 1];
        CU_ASSERT(dual_spaces(slabs) > 2);
        slabs->dual_bytes = 0;
        slabs_forget(slabs, 0);
        Error error;
        REQUIRE(iteration_sweep(run, &error));
        CU_ASSERT_EQUAL(dual_spaces(slabs), 1);
        double eta_h = 0, eta_tau = 0;
        for (Index n = 0; n < slabs->count; n++) {
            eta_h += slabs->slab[n].eta_h;
            eta_tau += slabs->slab[n].eta_tau;
        }
        CU_ASSERT(eta_h != 0 && eta_h == row->eta_h);
        CU_ASSERT(eta_tau != 0 && eta_tau == row->eta_tau);
        run_discard(run);
    }
}
