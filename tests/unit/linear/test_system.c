/* Each linear solver by itself, on systems whose solution is chosen first. */
#include "lib/base/memory.h"
#include "solver/linear/crosses.h"
#include "solver/linear/decoupled.h"
#include "solver/linear/dissection.h"
#include "tests/unit/dwr/fixture.h"

static const char CASE[] =
    "domain: {box: [[0, 0], [1, 1]]}\ncells: 5\nrefine_where: [x + y < 0.7, x + y < 0.4]\n"
    "end_time: 0.1\nslabs: 1\nepsilon: 0.01\nconvection: [1 + y, -0.5]\ndelta0: 0.1\n"
    "boundary: {xmax: {neumann: 0}}\ngoal: {final: u}\n";

/* The first slab's form on the dual space, a random x that is zero on the Dirichlet nodes, and A x.
 */
typedef struct {
    Run *run;
    Form *form;
    bool transposed;
    int modes;
    Index size;
    double *x, *load;
} Example;

static Example example_create(const char *const *settings, bool transposed, int modes)
{
    Error error;
    Run *run = run_start(CASE, settings);
    const Slab *slab = run_first_slab(run);
    const Space *space = slab->grid->dual;
    Form *form =
        form_create(run->scheme->dual_tables, space, &slab->interval, FORM_STABILISED, &error);
    REQUIRE(form);
    const Index size = modes * space->nodes;
    Example example = {run, form, transposed, modes, size, NEW(double, size), NEW(double, size)};
    for (Index i = 0; i < size; i++)
        example.x[i] = random_real(-1, 1);
    space_clear_dirichlet(space, modes, example.x);
    form_subtract(form, transposed, modes, example.x, modes, example.load);
    space_clear_dirichlet(space, modes, example.load);
    for (Index i = 0; i < size; i++)
        example.load[i] *= -1;
    return example;
}

static void example_free(Example *example)
{
    form_destroy(&example->form);
    run_discard(example->run);
    free(example->x);
    free(example->load);
}

/* Relative, in the Euclidean norm. Frees x. */
static double distance(const Example *example, double *x)
{
    vector_add(example->size, -1, example->x, x);
    const double square =
        vector_dot(example->size, x, x) / vector_dot(example->size, example->x, example->x);
    free(x);
    return sqrt(square);
}

/* The error after one application of the factors, with no refinement to make up for a fault. */
static double error_of_factors(const Example *example, bool complete)
{
    Dissection *dissection = complete ? dissection_create(example->form->subdomain) : NULL;
    NodeGraph *graph = complete ? NULL : graph_create(example->form);
    Decoupled *decoupled =
        decoupled_create(dissection, graph, example->form, example->transposed, example->modes);
    REQUIRE(decoupled);
    double *x = NEW(double, example->size);
    Halo halo = {.subdomain = example->form->subdomain};
    CU_ASSERT_EQUAL(decoupled_solve(decoupled, &halo, example->load, x), 0);
    decoupled_destroy(&decoupled);
    dissection_destroy(&dissection);
    graph_destroy(&graph);
    return distance(example, x);
}

static Fallbacks check_solved(const Example *example, LinearSolverKind kind)
{
    Error error;
    Fallbacks fallbacks = {0};
    System *system =
        system_create(example->form, example->transposed, example->modes, kind, "dual");
    double *x = NEW(double, example->size);
    CU_ASSERT(system_solve(system, example->load, x, &fallbacks, &error));
    ASSERT_NEAR(distance(example, x), 0, 1e-10);
    system_destroy(&system);
    return fallbacks;
}

TEST(the_frontal_factors_are_the_inverse)
{
    const char *const *cube =
        SETTINGS("domain={box: [[0, 0, 0], [1, 1, 1]]}", "cells=2", "convection=[1, x, -1]");
    for (int trial = 0; trial < 12; trial++) {
        Example example = example_create(trial < 8 ? NULL : cube, trial % 2, 1 + trial / 2 % 4);
        ASSERT_NEAR(error_of_factors(&example, true), 0, 1e-12);
        example_free(&example);
    }
}

TEST(the_incomplete_factors_are_near_the_inverse)
{
    for (int trial = 0; trial < 6; trial++) {
        Example example = example_create(NULL, trial % 2, 1 + trial / 2);
        ASSERT_NEAR(error_of_factors(&example, false), 0, 0.3);
        example_free(&example);
    }
}

/* Its cells share their matrices, and hang in many ways. */
#define CUBE                                                                                       \
    "domain={box: [[0, 0, 0], [1, 1, 1]]}", "cells=3", "convection=[1, 2, -1]",                    \
        "refine_where=[sin(9*x + 5*y + 3*z) > 0.95]"

TEST(batches_give_the_product_of_single_cells)
{
    const char *const *cases[] = {SETTINGS("convection=[1, 2]"),
                                  SETTINGS("convection=[1, t]", "pair=cG(3)-dG(1)/cG(4)-dG(2)"),
                                  SETTINGS(CUBE), SETTINGS(CUBE, "pair=cG(2)-dG(0)/cG(3)-dG(1)")};
    for (int trial = 0; trial < 8; trial++) {
        Error error;
        Example example = example_create(cases[trial / 2], trial % 2, 3);
        const Scheme *scheme = example.run->scheme;
        const Slab *slab = example.run->slabs.slab;
        for (int modes = 0; modes < 18; modes++) {
            const bool dual = modes >= 9;
            const Space *space = dual ? slab->grid->dual : slab->grid->primal;
            const int x_modes = 1 + modes % 3, y_modes = 1 + modes / 3 % 3;
            double *y[2];
            for (int shared = 0; shared < 2; shared++) {
                ((Problem *)scheme->problem)->reuse = shared;
                Form *form = form_create(dual ? scheme->dual_tables : scheme->primal_tables, space,
                                         &slab->interval, FORM_STABILISED, &error);
                REQUIRE(form);
                y[shared] = NEW(double, y_modes * space->nodes);
                form_subtract(form, trial % 2, x_modes, example.x, y_modes, y[shared]);
                form_destroy(&form);
            }
            vector_add(y_modes * space->nodes, -1, y[0], y[1]);
            ASSERT_NEAR(vector_max_norm(y_modes * space->nodes, y[1]) /
                            vector_max_norm(y_modes * space->nodes, y[0]),
                        0, 1e-13);
            free(y[0]);
            free(y[1]);
        }
        example_free(&example);
    }
}

/* With one mode, A = M + tau K. */
TEST(the_crosses_add_up_to_the_matrix)
{
    for (int trial = 0; trial < 4; trial++) {
        Example example = example_create(trial < 2 ? NULL : SETTINGS(CUBE), trial % 2, 1);
        const double tau = example.form->factors->stiffness[0][0];
        NodeGraph *graph = graph_create_order(example.form);
        Crosses *crosses = crosses_create(graph, example.form, example.transposed,
                                          (const double[]){1 / tau, 0}, 1 / tau);
        const double size = vector_max_norm(example.size, example.load);
        Terms terms = {0};
        for (int32_t k = 0; k < graph->count; k++, terms.count = 0) {
            crosses_append(crosses, k, &terms);
            for (int t = 0; t < terms.count; t++) {
                const int32_t own = graph->node[k], other = graph->node[terms.positions[t]];
                example.load[own] -= terms.values[t][0] * example.x[other];
                example.load[other] -= other == own ? 0 : terms.values[t][2] * example.x[own];
            }
        }
        ASSERT_NEAR(vector_max_norm(example.size, example.load) / size, 0, 1e-6);
        free(terms.positions);
        free(terms.values);
        crosses_destroy(&crosses);
        graph_destroy(&graph);
        example_free(&example);
    }
}

TEST(the_incomplete_factors_suit_any_scale)
{
    const char *const *cases[] = {SETTINGS(CUBE),
                                  SETTINGS(CUBE, "end_time=1e59",
                                           "convection=[1e-60, 2e-60, -1e-60]", "epsilon=1e-62",
                                           "delta0=1e59"),
                                  SETTINGS(CUBE, "end_time=1e-41", "convection=[1e40, 2e40, -1e40]",
                                           "epsilon=1e38", "delta0=1e-41")};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Example example = example_create(cases[i], true, 2);
        ASSERT_NEAR(error_of_factors(&example, false), 0, 0.1);
        example_free(&example);
    }
}

TEST(the_graph_counts_the_neighbours)
{
    Example example =
        example_create(SETTINGS("refine_where=null", "boundary={default: {neumann: 0}}"), false, 1);
    NodeGraph *graph = graph_create(example.form);
    const int along_line = 5 * 9 - 4; /* the cells' pairs of nodes, less those counted twice */
    CU_ASSERT_EQUAL(graph->start[graph->count], along_line * along_line);
    graph_destroy(&graph);
    example_free(&example);
}

TEST(the_graph_follows_the_flow)
{
    Example example = example_create(
        SETTINGS("convection=[-1, 0]", "boundary={default: {neumann: 0}}"), false, 1);
    const Space *space = example.form->space;
    NodeGraph *graph = graph_create(example.form);
    CU_ASSERT_EQUAL(graph->count, space->nodes);
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const int32_t *nodes = space->cell_nodes + cell * space->element->size;
        CU_ASSERT(space->hanging[cell] || graph->position[nodes[1]] < graph->position[nodes[0]]);
    }
    graph_destroy(&graph);
    example_free(&example);
}

TEST(each_method_solves_without_help)
{
    for (int trial = 0; trial < 8; trial++) {
        Example example = example_create(SETTINGS(trial < 4 ? "reaction=1" : "reaction=1 + 50*t*x"),
                                         trial % 2, 1 + trial % 3);
        for (LinearSolverKind kind = LINEAR_AUTO; kind <= LINEAR_UMFPACK; kind++)
            CU_ASSERT_EQUAL(check_solved(&example, kind).count, 0);
        example_free(&example);
    }
}

/* The reaction makes the system strongly indefinite, which defeats the incomplete factors. */
TEST(a_hand_over_is_recorded)
{
    Example example =
        example_create(SETTINGS("reaction=-60", "convection=[0, 0]", "cells=12"), false, 1);
    const Fallbacks fallbacks = check_solved(&example, LINEAR_ITERATIVE);
    CU_ASSERT_EQUAL(fallbacks.count, 1);
    ASSERT_CONTAINS(fallbacks.first, "iterative failed on a dual system");
    ASSERT_CONTAINS(fallbacks.first, "frontal took over");
    example_free(&example);
}

/* The count decides between the direct and the iterative method. In 2D it tends to grow like the
 * nodes to the power 1.5 (George, SIAM J. Numer. Anal. 10, 1973), which is by 8 here. */
TEST(the_work_of_nested_dissection_has_its_order)
{
    double operations[2];
    for (int i = 0; i < 2; i++) {
        Example example =
            example_create(SETTINGS("refine_where=null", i ? "cells=64" : "cells=32"), false, 1);
        Dissection *dissection = dissection_create(example.form->subdomain);
        operations[i] = dissection->operations;
        dissection_destroy(&dissection);
        example_free(&example);
    }
    ASSERT_NEAR(operations[1] / operations[0], 8.5, 1.5);
}
