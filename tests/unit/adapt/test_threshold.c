#include "solver/adapt/threshold.h"
#include "tests/unit/suite.h"

#include <math.h>

enum { COUNT = 2000 };

#define ALL(candidates, count) candidates_in(&(CandidateArray){candidates, count})

/* Groups of four that are equal but for a relative `noise`. */
static void fill(Candidate *candidates, const double *values, double noise)
{
    for (int i = 0; i < COUNT; i++)
        candidates[i].priority = candidates[i].share =
            values[i / 4] * (1 + noise * random_real(-1, 1));
}

TEST(the_bulk_is_reached_closely_and_round_off_moves_no_mark)
{
    Candidate candidates[COUNT];
    double values[COUNT / 4];
    for (int trial = 0; trial < 200; trial++) {
        const double fraction = random_real(0.05, 0.95);
        double total = 0, marked = 0;
        for (int i = 0; i < COUNT / 4; i++)
            total += values[i] = exp(random_real(-6, 0));
        fill(candidates, values, 0);
        const double threshold = threshold_of_bulk(ALL(candidates, COUNT), fraction);
        const double near = threshold_near(ALL(candidates, COUNT), fraction);
        for (int i = 0; i < COUNT / 4; i++) {
            marked += values[i] > threshold ? values[i] : 0;
            REQUIRE(fabs(values[i] / threshold - 1) > 1e-5 && fabs(values[i] / near - 1) > 1e-5);
        }
        CU_ASSERT(marked / total >= fraction - 1e-6 && marked / total < fraction + 0.1);
        CU_ASSERT(near <= fraction && near > 0.9 * fraction);
        fill(candidates, values, 1e-11);
        ASSERT_NEAR(threshold_of_bulk(ALL(candidates, COUNT), fraction), threshold, 1e-10);
        ASSERT_NEAR(threshold_near(ALL(candidates, COUNT), fraction), near, 1e-10);
    }
}

TEST(equal_values_are_all_marked)
{
    Candidate candidates[] = {{1, 1}, {1 + 1e-15, 1}, {1 - 1e-15, 1}, {1, 1}};
    const double threshold = threshold_of_bulk(ALL(candidates, 4), 0.5);
    CU_ASSERT(threshold > 0.9 && threshold < 0.999);
}

TEST(the_priority_orders_and_the_share_counts)
{
    Candidate candidates[] = {{1, 100}, {3, 1}, {2, 200}};
    const double threshold = threshold_of_bulk(ALL(candidates, 3), 0.5);
    CU_ASSERT(threshold > 1 && threshold < 2);
}

TEST(zeros_are_never_marked)
{
    Candidate candidates[] = {{0, 0}, {1e-17, 1e-17}, {1, 1}};
    CU_ASSERT(isinf(threshold_of_bulk(ALL(candidates, 1), 0.5)));
    CU_ASSERT(threshold_of_bulk(ALL(candidates, 3), 1) > 1e-17);
}

/* Gaps of 1e-7 score -16, so the search passes the first band, and ends at the one wide gap. */
TEST(a_wide_gap_is_found_below_many_narrow_ones)
{
    enum { MANY = 1400000 };
    static Candidate candidates[MANY];
    for (int i = 0; i < MANY; i++)
        candidates[i] = (Candidate){exp(-1e-7 * i), 1};
    const double last = candidates[MANY - 1].priority;
    ASSERT_NEAR(threshold_near(ALL(candidates, MANY), 1), 0.995 * last, 1e-12);
    ASSERT_NEAR(threshold_of_bulk(ALL(candidates, MANY), 1e-3), 0.995 * last, 1e-12);
}

TEST(priorities_far_apart_do_not_share_a_bin)
{
    Candidate candidates[] = {{0x1p-64, 1}, {1, 1}, {0x1p-128, 1}, {0.25, 3}, {0.125, 1}};
    const double threshold = threshold_of_bulk(ALL(candidates, 5), 0.3);
    CU_ASSERT(threshold > 0.125 && threshold < 0.25);
}
