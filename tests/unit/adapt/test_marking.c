/* Priorities and marks, from indicators that are set by hand. */
#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/adapt/marking.h"
#include "solver/adapt/priority.h"
#include "tests/unit/dwr/fixture.h"

enum { SLABS = 10, CELLS = 16 };

static const char CASE[] = "domain: {box: [[0, 0], [1, 1]]}\ncells: 4\nend_time: 1\nslabs: 10\n"
                           "epsilon: 1\nexact: x*t\ngoal: l2l2-error\n";

/* The first slabs, with indicators of zero. */
static Run *start(const char *const *settings)
{
    Error error;
    Run *run = run_start(CASE, settings);
    REQUIRE(slabs_start(&run->slabs, &error));
    for (Slab *slab = run->slabs.slab; slab < run->slabs.slab + run->slabs.count; slab++)
        slab->indicators = NEW(double, slab->grid->mesh->cells);
    return run;
}

static int count_marks(const Slab *slab, int mark)
{
    int count = 0;
    for (Index cell = 0; slab->marks && cell < slab->grid->mesh->cells; cell++)
        count += slab->marks[cell] == mark;
    return count;
}

/* Bit n is set if slab n is to be halved. */
static int halved_slabs(const Run *run)
{
    int bits = 0;
    for (int n = 0; n < run->slabs.count; n++)
        bits |= run->slabs.slab[n].halved << n;
    return bits;
}

/* [slab][cell]. They must be the same to the last bit in one block, and in many in any pass. */
static double *all_priorities(const Slabs *slabs)
{
    Priorities *whole = priorities_create(slabs, INT32_MAX),
               *blocks = priorities_create(slabs, 2 * CELLS);
    double *all = NULL;
    for (int pass = 0; pass < 2; pass++)
        for (Index n = 0, used = 0; n < slabs->count; n++) {
            const Index cells = slabs->slab[n].grid->mesh->cells;
            all = pass ? all : RESIZE(double, all, used + cells);
            vector_copy(cells, priorities_of(whole, n), all + used);
            const double *again = priorities_of(blocks, n);
            for (Index cell = 0; cell < cells; cell++)
                ASSERT_NEAR(again[cell], all[used + cell], 0);
            used += cells;
        }
    priorities_destroy(&whole);
    priorities_destroy(&blocks);
    return all;
}

TEST(a_priority_fades_alike_towards_earlier_and_later_slabs)
{
    Run *run = start(NULL);
    run->slabs.slab[4].indicators[3] = -1;
    double *priorities = all_priorities(&run->slabs);
    const double kept = exp(-0.1 / (0.3 * 0.25));
    for (int n = 0; n < SLABS; n++) {
        const double expected = (1 - kept) * pow(kept, abs(n - 4)) / (n == 4 ? 1 : 2);
        ASSERT_NEAR(priorities[n * CELLS + 3], expected, 1e-15);
        ASSERT_NEAR(priorities[n * CELLS + 2], 0, 0);
    }
    free(priorities);
    run_discard(run);
}

TEST(indicators_that_scale_with_the_steps_are_their_own_priorities)
{
    Run *run = start(SETTINGS("slabs=[0, 0.1, 0.15, 0.4, 1]"));
    for (int n = 0; n < 4; n++)
        for (int cell = 0; cell < CELLS; cell++)
            run->slabs.slab[n].indicators[cell] = interval_length(&run->slabs.slab[n].interval);
    double *priorities = all_priorities(&run->slabs);
    for (int n = 0; n < 4; n++)
        ASSERT_NEAR(priorities[n * CELLS], run->slabs.slab[n].indicators[0], 1e-14);
    free(priorities);
    run_discard(run);
}

TEST(a_start_with_too_many_dofs_is_refused)
{
    Error error = {0};
    Run *run = run_start(CASE, SETTINGS("cells=128", "slabs=1000", "refine_where=[1, 1, 1]"));
    CU_ASSERT(!slabs_start(&run->slabs, &error));
    ASSERT_CONTAINS(error.message, "refine_where: passes the limit");
    run_discard(run);
}

TEST(indicators_that_scale_with_the_cells_are_their_own_priorities)
{
    Run *run = start(SETTINGS("refine_where=t > 0.5"));
    const Index total = 5 * CELLS + 5 * 4 * CELLS;
    for (int n = 0; n < SLABS; n++)
        for (Index cell = 0; cell < run->slabs.slab[n].grid->mesh->cells; cell++)
            run->slabs.slab[n].indicators[cell] = n < 5 ? 16 : 1;
    double *priorities = all_priorities(&run->slabs);
    for (Index i = 0; i < total; i++)
        ASSERT_NEAR(priorities[i], i < 5 * CELLS ? 16 : 1, 1e-13);
    free(priorities);
    run_discard(run);
}

TEST(global_marking_leaves_slabs_of_little_error_alone)
{
    Run *run = start(NULL);
    for (int n = 0; n < SLABS; n++)
        run->slabs.slab[n].indicators[5] = n == 8 ? 1 : 1e-3;
    CU_ASSERT(mark_slabs(&run->slabs, 1, 0, false) == REFINE_SPACE);
    for (int n = 0; n < SLABS; n++)
        CU_ASSERT(count_marks(&run->slabs.slab[n], MARK_REFINE) == (n == 8));
    CU_ASSERT(run->slabs.slab[8].marks[5] == MARK_REFINE && halved_slabs(run) == 0);
    run_discard(run);
}

TEST(global_marking_halves_the_slabs_with_most_error_for_each_cell)
{
    Run *run = start(SETTINGS("refine_where=t > 0.5", "time_fraction=0.4"));
    run->slabs.slab[1].eta_tau = -2;
    run->slabs.slab[2].eta_tau = 1;
    run->slabs.slab[7].eta_tau = 3;
    CU_ASSERT(mark_slabs(&run->slabs, 0, 1, false) == REFINE_TIME);
    CU_ASSERT(halved_slabs(run) == (1 << 1 | 1 << 2));
    run_discard(run);
}

TEST(per_slab_marking_refines_a_whole_family_in_every_slab_above_round_off)
{
    Run *run = start(SETTINGS("marking=per-slab"));
    for (int n = 0; n < SLABS; n++)
        run->slabs.slab[n].indicators[5] = n == 8 ? 1 : n == 0 ? 1e-14 : -1e-3;
    CU_ASSERT(mark_slabs(&run->slabs, 1, 0, false) == REFINE_SPACE);
    CU_ASSERT(count_marks(&run->slabs.slab[0], MARK_REFINE) == 0);
    for (int n = 1; n < SLABS; n++)
        for (Index cell = 0; cell < CELLS; cell++)
            CU_ASSERT((run->slabs.slab[n].marks[cell] == MARK_REFINE) == (cell / 4 == 1));
    run_discard(run);
}

TEST(per_slab_marking_halves_a_share_of_the_slabs_rounded_down)
{
    static const struct {
        const char *fraction;
        int halved;
    } SHARES[] = {{"time_fraction=0.3", 7 << 7},
                  {"time_fraction=0.29", 3 << 8},
                  {"time_fraction=0.01", 1 << 9},
                  {"time_fraction=1", 0x3fe}};
    for (size_t i = 0; i < COUNT_OF(SHARES); i++) {
        Run *run = start(SETTINGS("marking=per-slab", "refine_where=t > 0.5", SHARES[i].fraction));
        for (int n = 0; n < SLABS; n++)
            run->slabs.slab[n].eta_tau = n % 2 ? n : -n;
        CU_ASSERT(mark_slabs(&run->slabs, 0, 1, false) == REFINE_TIME);
        CU_ASSERT(halved_slabs(run) == SHARES[i].halved);
        run_discard(run);
    }
}

TEST(per_slab_marking_treats_alike_what_differs_by_round_off)
{
    Run *run = start(SETTINGS("marking=per-slab", "time_fraction=0.3", "space_fraction=0.1"));
    for (int n = 0; n < SLABS; n++) {
        run->slabs.slab[n].eta_tau = (n < 4 ? 2 : 1) + random_real(-1e-13, 1e-13);
        for (int family = 0; family < 3; family++)
            run->slabs.slab[n].indicators[4 * family] = 1 + random_real(-1e-13, 1e-13);
    }
    CU_ASSERT(mark_slabs(&run->slabs, 1, 1, false) == REFINE_BOTH);
    CU_ASSERT(halved_slabs(run) == 15);
    for (int n = 0; n < SLABS; n++)
        CU_ASSERT(count_marks(&run->slabs.slab[n], MARK_REFINE) == 12);
    run_discard(run);
}

TEST(per_slab_meshes_consist_of_whole_families_even_where_they_are_graded)
{
    Run *run = start(SETTINGS("marking=per-slab", "slabs=1", "coarsening=0"));
    Slab *slab = run->slabs.slab;
    for (int loop = 0; loop < 5; loop++) {
        slab->indicators[random_real(0, 1) < 0.5 ? 3 : slab->grid->mesh->cells / 4] = 1;
        REQUIRE(mark_slabs(&run->slabs, 1, 0, false) == REFINE_SPACE);
        slabs_refine(&run->slabs, GRADING_SMOOTH);
        slab = run->slabs.slab;
        for (Index cell = 0; cell < slab->grid->mesh->cells; cell += 4)
            REQUIRE(mesh_family(slab->grid->mesh, cell, all_axes(2), (Index[MAX_CHILDREN]){0}));
        free(slab->indicators);
        slab->indicators = NEW(double, slab->grid->mesh->cells);
    }
    run_discard(run);
}

TEST(a_smooth_partition_follows_the_trend_of_the_ranks_and_not_their_flicker)
{
    static const struct {
        const char *partition;
        int halved;
    } KINDS[] = {{"partition=free", 0x2A0}, {"partition=smooth", 0x380}};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        Run *run = start(SETTINGS("marking=per-slab", "time_fraction=0.3", KINDS[i].partition));
        for (int n = 0; n < SLABS; n++)
            run->slabs.slab[n].eta_tau = 1 + 0.1 * n + 0.5 * (n % 2);
        CU_ASSERT(mark_slabs(&run->slabs, 0, 1, false) == REFINE_TIME);
        CU_ASSERT(halved_slabs(run) == KINDS[i].halved);
        run_discard(run);
    }
}

TEST(a_smooth_partition_is_graded_and_has_no_lone_long_step)
{
    Run *run = start(SETTINGS("partition=smooth", "time_fraction=0.3"));
    Slabs *slabs = &run->slabs;
    double shortest = 1;
    for (int loop = 0; loop < 12; loop++) {
        for (Slab *slab = slabs->slab; slab < slabs->slab + slabs->count; slab++)
            slab->eta_tau = pow(random_real(0.1, 1), 20);
        REQUIRE(mark_slabs(slabs, 0, 1, false) == REFINE_TIME);
        slabs_refine(slabs, GRADING_SMOOTH);
        for (Slab *slab = slabs->slab + 1; slab + 1 < slabs->slab + slabs->count; slab++) {
            const double step = interval_length(&slab->interval),
                         before = interval_length(&slab[-1].interval),
                         after = interval_length(&slab[1].interval);
            REQUIRE(step <= 2 * fmin(before, after) && 2 * step >= fmax(before, after));
            REQUIRE(step <= fmax(before, after));
            shortest = fmin(shortest, step);
        }
    }
    CU_ASSERT(shortest < 0.1 / 8);
    run_discard(run);
}
