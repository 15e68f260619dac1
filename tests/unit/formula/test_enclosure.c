/* Bounds on formulas over boxes, against values at random points. */
#include "lib/formula/enclosure.h"
#include "tests/unit/formula/formulas.h"
#include "tests/unit/suite.h"

static Hull box_hull(double low, double high, double start, double end)
{
    return (Hull){.dim = 1, .side = 2, .x = {{low}, {high}}, .start = start, .end = end};
}

TEST(a_range_holds_every_value)
{
    static const char *const texts[] = {"abs(x - 2*t)",
                                        "exp(-50*(x - t)^2)",
                                        "if(x + t < 1, sin(9*x), -t)",
                                        "mod(3*t, 0.7) * tanh(20*(x - 0.5))",
                                        "atan2(t - 0.5, x - 0.3)",
                                        "max(x*t, 1 - x) / (0.1 + x)",
                                        "sqrt(abs(x - 0.4)) + floor(4*t)"};
    FormulaGraph *graph = formula_graph_create();
    for (int trial = 0; trial < 700; trial++) {
        const Formula f = parsed(graph, texts[(size_t)trial % COUNT_OF(texts)]);
        const double x = random_real(0, 1), t = random_real(0, 1), size = random_real(0, 0.5);
        const Hull hull = box_hull(x, x + size, t, t + size);
        const Range range = formula_range(graph, f, &hull);
        CU_ASSERT(isfinite(range.high - range.low));
        for (int i = 0; i < 10; i++) {
            const double at[VAR_COUNT] = {
                [VAR_X] = random_real(x, x + size), [VAR_T] = random_real(t, t + size)};
            const double value = formula_value(graph, f, at);
            CU_ASSERT(range.low - 1e-12 <= value && value <= range.high + 1e-12);
        }
    }
    formula_graph_destroy(&graph);
}

/* The operand jumps by 0.01 in the box, and nothing else changes. */
TEST(a_smooth_function_passes_a_hidden_jump_on)
{
    static const char *const outer[] = {"exp(%s)",      "log(%s)",      "sqrt(%s)", "sin(%s)",
                                        "atan(%s)",     "tanh(%s)",     "erf(%s)",  "1/%s",
                                        "atan2(%s, 1)", "atan2(1, %s)", "%s^2.5",   "hypot(%s, 1)"};
    FormulaGraph *graph = formula_graph_create();
    const Hull hull = box_hull(0.4, 0.6, 0, 1);
    for (size_t i = 0; i < COUNT_OF(outer); i++) {
        char *text = string_format(outer[i], "(0.7 + 0.01*(x > 0.5))");
        const Formula f = parsed(graph, text);
        const double jump = fabs(formula_value(graph, f, (double[VAR_COUNT]){[VAR_X] = 1}) -
                                 formula_value(graph, f, (double[VAR_COUNT]){0}));
        const Range range = formula_range(graph, f, &hull);
        CU_ASSERT(range.hidden >= 0.999 * jump && range.hidden <= 3 * jump);
        CU_ASSERT(range.rough == 1);
        free(text);
    }
    formula_graph_destroy(&graph);
}

TEST(nothing_hides_in_a_part_of_a_smooth_box)
{
    static const char *const texts[] = {"abs(u - x*t)", "exp(-50*(x - t)^2)", "atan(40*(x - u))",
                                        "if(u < 0.5, sin(30*x), floor(3*t))", "max(x, t)/(u + x)"};
    FormulaGraph *graph = formula_graph_create();
    int smooth = 0;
    for (int trial = 0; trial < 1000; trial++) {
        const Formula f = parsed(graph, texts[(size_t)trial % COUNT_OF(texts)]);
        const double x = random_real(0, 1), t = random_real(0, 1), u = random_real(0, 1),
                     size = random_real(0, 0.5);
        const Range variables[VAR_COUNT] = {[VAR_X] = {.low = x, .high = x + size},
                                            [VAR_T] = {.low = t, .high = t + size},
                                            [VAR_U] = {.low = u, .high = u + size}};
        Enclosure *enclosure = enclosure_create(graph, &f, 1);
        const bool is_smooth = enclosure_is_smooth(enclosure, variables);
        smooth += is_smooth;
        for (int i = 0; is_smooth && i < 10; i++) {
            Hull part = box_hull(x + random_real(0, size / 2), x + random_real(size / 2, size),
                                 t + random_real(0, size / 2), t + random_real(size / 2, size));
            part.frozen[VAR_U] = u + random_real(0, size);
            Range range;
            enclosure_bound(enclosure, &part, &range);
            CU_ASSERT(range.hidden == 0);
        }
        enclosure_destroy(&enclosure);
    }
    CU_ASSERT(smooth > 300 && smooth < 900);
    formula_graph_destroy(&graph);
}
