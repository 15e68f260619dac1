/* What round-off and iterative solvers leave in the goal, on problems with known values. */
#include "lib/base/memory.h"
#include "tests/unit/dwr/fixture.h"

static const char *const BOXES[] = {[1] = "domain={box: [[0], [1]]}",
                                    [2] = "domain={box: [[0, 0], [1, 0.7]]}",
                                    [3] = "domain={box: [[0, 0, 0], [1, 0.7, 0.9]]}"};
static const double AREAS[] = {[1] = 1, [2] = 0.7, [3] = 0.63};

/* A good conductor between two poor ones. Every degree has its solution, which is linear in each.
 */
static const char SANDWICH[] = "domain: {box: [[0], [1]]}\ncells: 4\nsteady: true\n"
                               "define: {K: 1}\nepsilon: if(0.25 < x < 0.75, 1.3, K)\n"
                               "boundary: {xmin: {dirichlet: 1}, xmax: {dirichlet: 0}, "
                               "default: {neumann: 0}}\n"
                               "goal: {integral: u}\nstop_error: 1%\n";

TEST(round_off_is_bounded_or_ends_the_run)
{
    int bounded = 0, refused = 0;
    for (int trial = 0; trial < 120; trial++) {
        const int dim = random_int(1, 3), degree = random_int(1, dim == 3 ? 2 : 4);
        const int kind = random_int(0, 2);
        const double contrast = pow(10, -random_real(4, 22));
        static const char *const goals[] = {"goal={integral: u}", "goal={flux: xmax}",
                                            "goal={integral: 'if(x > 0.75, u, 0)'}"};
        const double flux = 1 / (0.5 / contrast + 0.5 / 1.3);
        const double values[] = {0.5, flux, flux / contrast / 32};
        char *poor = string_format("K=%.17g", contrast),
             *pair = string_format("pair=cG(%d)-dG(0)", degree),
             *cells = string_format("cells=%d", dim == 3 ? 4 : 4 * random_int(1, 4));
        Run *run = run_start(SANDWICH, SETTINGS(BOXES[dim], poor, pair, cells, goals[kind]));
        Error error;
        if (run_loop(run, &error)) {
            const double wrong = fabs(run->rows->goal - AREAS[dim] * values[kind]);
            CU_ASSERT(wrong <= run->rows->noise);
            /* And it is no idle bound. */
            CU_ASSERT(run->rows->noise <= 1e-10 * values[kind] / contrast);
            bounded++;
        } else {
            CU_ASSERT(error.status == STATUS_FAILED && contrast < 1e-10);
            refused++;
        }
        run_discard(run);
        free(poor);
        free(pair);
        free(cells);
    }
    CU_ASSERT(bounded > 30 && refused > 30);
}

/* Here the boundary lies in a good conductor too, so the dual's load is huge and cancels. */
TEST(a_flux_through_five_layers_is_bounded_too)
{
    for (int exponent = 6; exponent <= 24; exponent++) {
        char *good = string_format("K=1e%d", exponent);
        Run *run =
            run_start(SANDWICH, SETTINGS(BOXES[2], good, "cells=5",
                                         "epsilon=if(0.2 < x < 0.4, 1, if(0.6 < x < 0.8, 1, K))",
                                         exponent % 2 ? "goal={flux: xmax}"
                                                      : "goal={boundary: {xmax: -epsilon*du_dn}}"));
        Error error;
        if (run_loop(run, &error))
            ASSERT_NEAR(run->rows->goal, AREAS[2] / (0.4 + 0.6 * pow(10, -exponent)),
                        run->rows->noise);
        else
            CU_ASSERT(error.status == STATUS_FAILED && exponent > 10);
        run_discard(run);
        free(good);
    }
}

TEST(a_goal_whose_weight_has_no_mean_in_a_step_is_not_lost)
{
    /* u = t + sin(2 pi t) / (2 pi) */
    const Row row =
        last_row("domain: {box: [[0], [1]]}\ncells: 2\nend_time: 4\nslabs: 4\nepsilon: 0.1\n"
                 "boundary: {default: {neumann: 0}}\nsource: 1 + cos(2*pi*t)\n"
                 "goal: {integral: u*sin(2*pi*t)}\nstop_error: 1%\n",
                 NULL);
    ASSERT_NEAR(row.goal + row.eta_h + row.eta_tau, -1 / M_PI, 0.01 / M_PI);
}

/* u = cosh(k (1 - x)) / cosh(k) */
static const char DECAY[] = "domain: {box: [[0, 0], [1, 0.1]]}\ncells: [96, 4]\nsteady: true\n"
                            "epsilon: 1\nreaction: 3600\n"
                            "boundary: {xmin: {dirichlet: 1}, default: {neumann: 0}}\n"
                            "goal: {point: [1, 0.03]}\npair: cG(3)-dG(0)\nstop_loops: 2\n"
                            "linear_solver: iterative\n";

TEST(a_goal_where_u_is_tiny_gets_exact_factors)
{
    for (int nonlinear = 0; nonlinear < 2; nonlinear++) {
        Run *run = run_start(DECAY, nonlinear ? SETTINGS("nonlinear_reaction=1e-9*u^2") : NULL);
        Error error;
        REQUIRE(run_loop(run, &error));
        ASSERT_NEAR(run->rows->goal * cosh(60), 1, 1e-4);
        ASSERT_CONTAINS(run->slabs.fallbacks.first, "frontal took over");
        REQUIRE(run_loop(run, &error));
        ASSERT_NEAR(run->rows[1].goal * cosh(60), 1, 1e-4);
        CU_ASSERT_EQUAL(run->slabs.fallbacks.count, 0);
        run_discard(run);
    }
}

TEST(any_other_goal_keeps_the_iteration)
{
    Run *run = run_case(DECAY, SETTINGS("goal={integral: u}"));
    CU_ASSERT_EQUAL(run->slabs.linear_solver, LINEAR_ITERATIVE);
    ASSERT_NEAR(run->rows[1].goal, 0.1 * tanh(60) / 60, 1e-9);
    run_discard(run);
}
