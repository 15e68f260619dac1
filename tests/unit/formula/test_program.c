/* Programs against their plain twin, formula_value. */
#include "lib/formula/program.h"
#include "tests/unit/formula/formulas.h"
#include "tests/unit/suite.h"

#include "lib/base/buffer.h"

#include <math.h>

static bool is_on_grid(Variable v)
{
    return 1U << v & VARS_SOLUTION;
}

/* Each array has exactly its stated size, so that a sanitizer sees any step past it. */
static ProgramInput random_input(int points, int times, double low, double high)
{
    ProgramInput input = {points, times, {0}};
    for (Variable v = 0; v < VAR_COUNT; v++) {
        const int count = v == VAR_T ? times : is_on_grid(v) ? times * points : points;
        double *values = NEW(double, count);
        for (int i = 0; i < count; i++)
            values[i] = random_real(low, high);
        input.values[v] = values;
    }
    return input;
}

static void release_input(ProgramInput *input)
{
    for (Variable v = 0; v < VAR_COUNT; v++)
        free((void *)input->values[v]);
}

/* Entry i of the grid [times][points], as an input of its own. */
static ProgramInput one_entry(const ProgramInput *input, int i)
{
    ProgramInput entry = {1, 1, {0}};
    for (Variable v = 0; v < VAR_COUNT; v++)
        entry.values[v] = input->values[v] + (v == VAR_T      ? i / input->points
                                              : is_on_grid(v) ? i
                                                              : i % input->points);
    return entry;
}

static double plain_value(const FormulaGraph *graph, Formula f, const ProgramInput *input, int i)
{
    const ProgramInput entry = one_entry(input, i);
    double point[VAR_COUNT];
    for (Variable v = 0; v < VAR_COUNT; v++)
        point[v] = *entry.values[v];
    return formula_value(graph, f, point);
}

/* With scratch space that is dirty, and aligned by chance. */
static double *run(const Program *program, int count, const ProgramInput *input)
{
    const size_t shift = (size_t)random_int(0, 7), size = program_scratch_size(program) + shift;
    double *scratch = NEW(double, size),
           *output = NEW(double, count * input->times * input->points);
    memset(scratch, 0xFF, size * sizeof *scratch);
    program_run(program, input, scratch + shift, output);
    free(scratch);
    return output;
}

/* The tolerance is relative to the formula's magnitude, plus one. */
static void check_program(FormulaGraph *graph, const Formula *formulas, int count,
                          const ProgramInput *input, double tolerance)
{
    Program *program = program_compile(graph, formulas, count);
    double *output = run(program, count, input);
    const int size = input->times * input->points;
    for (int k = 0; k < count; k++) {
        const Formula magnitude = formula_magnitude(graph, formulas[k]);
        for (int i = 0; i < size; i++) {
            const double expected = plain_value(graph, formulas[k], input, i);
            if (isfinite(expected))
                ASSERT_NEAR(output[k * size + i], expected,
                            tolerance * (1 + plain_value(graph, magnitude, input, i)));
            else
                CU_ASSERT_FALSE(isfinite(output[k * size + i]));
        }
    }
    free(output);
    program_destroy(&program);
}

static void check_text(const char *text, const ProgramInput *input, double tolerance)
{
    FormulaGraph *graph = formula_graph_create();
    const Formula f = parsed(graph, text);
    check_program(graph, &f, 1, input, tolerance);
    formula_graph_destroy(&graph);
}

TEST(every_operation_in_every_stage)
{
    static const char *const patterns[] = {
        "A + B",       "A - B",          "A*B",       "A/B",       "-A",        "A^B",
        "A < B",       "A <= B",         "A == A",    "A != B",    "A and B",   "0 or A",
        "not A",       "sin(A)",         "cos(A)",    "tan(A)",    "asin(A)",   "acos(A)",
        "atan(A)",     "sinh(A)",        "cosh(A)",   "tanh(A)",   "asinh(A)",  "acosh(A)",
        "atanh(A)",    "exp(A)",         "log(A)",    "log10(A)",  "log2(A)",   "sqrt(A)",
        "cbrt(A)",     "abs(A)",         "sign(A)",   "floor(A)",  "ceil(A)",   "round(A)",
        "erf(A)",      "erfc(A)",        "min(A, B)", "max(A, B)", "mod(A, B)", "atan2(A, B)",
        "hypot(A, B)", "if(A < 0, B, 3)"};
    static const char *const operands[] = {"xy", "tt", "xt", "tu", "ux", "u2", "2t"};
    ProgramInput input = random_input(11, 3, -2, 2);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        for (size_t j = 0; j < COUNT_OF(operands); j++) {
            char *text = string_copy(patterns[i]);
            for (char *c = text; (c = strpbrk(c, "AB"));)
                *c = operands[j][*c - 'A'];
            check_text(text, &input, 2e-15);
            free(text);
        }
    release_input(&input);
}

TEST(grids_of_every_shape)
{
    static const int shapes[][2] = {{1, 1},    {7, 1},   {8, 2},  {9, 8}, {127, 3}, {129, 6},
                                    {400, 11}, {700, 1}, {3, 17}, {0, 2}, {5, 0}};
    FormulaGraph *graph = formula_graph_create();
    const Formula hill = parsed(graph, HILL), hump = parsed(graph, HUMP);
    const Formula formulas[] = {hill,
                                source_of(graph, hill, 1.5),
                                hump,
                                source_of(graph, hump, 1e-6),
                                hill,
                                FORMULA_ZERO,
                                parsed(graph, "3"),
                                parsed(graph, "t"),
                                parsed(graph, "z"),
                                parsed(graph, "u*du_dx + nx*ny - nz/h*t")};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        ProgramInput input = random_input(shapes[i][0], shapes[i][1], 0, 1);
        check_program(graph, formulas, COUNT_OF(formulas), &input, 1e-14);
        release_input(&input);
    }
    formula_graph_destroy(&graph);
}

static void write_random_formula(FILE *out, int depth)
{
    static const char *const leaves[] = {"x", "y", "t", "t", "u", "2", "0.3", "sin(t)"};
    static const char *const forms[] = {
        "(# + #)",        "(# - #)", "#*#",     "#*#",   "-#",
        "#/(2 + (#)^2)",  "sin(#)",  "atan(#)", "(#)^2", "if(t < 0.1, #, #)",
        "if(x < y, #, #)"};
    if (depth == 0) {
        fputs(leaves[random_int(0, COUNT_OF(leaves) - 1)], out);
        return;
    }
    for (const char *c = forms[random_int(0, COUNT_OF(forms) - 1)]; *c; c++)
        if (*c == '#')
            write_random_formula(out, depth - 1);
        else
            fputc(*c, out);
}

TEST(random_formulas_and_their_sources)
{
    for (int trial = 0; trial < 400; trial++) {
        Buffer buffer;
        write_random_formula(buffer_open(&buffer), random_int(1, 4));
        char *text = buffer_close(&buffer);
        FormulaGraph *graph = formula_graph_create();
        const Formula u = parsed(graph, text), formulas[] = {u, source_of(graph, u, 0.1)};
        ProgramInput input = random_input(9, 2, -1, 1);
        check_program(graph, formulas, 2, &input, 1e-13);
        release_input(&input);
        formula_graph_destroy(&graph);
        free(text);
    }
}

TEST(a_value_does_not_depend_on_its_place_in_the_batch)
{
    FormulaGraph *graph = formula_graph_create();
    const Formula u = parsed(graph, HILL "+" HUMP "+ exp(x*t)*sin(1e9*y^9*t) + erf(u)*x^t");
    const Formula f = source_of(graph, u, 0.01);
    Program *program = program_compile(graph, &f, 1);
    ProgramInput input = random_input(203, 11, 0, 1);
    double *all = run(program, 1, &input);
    for (int i = 0; i < input.times * input.points; i += 3) {
        const ProgramInput entry = one_entry(&input, i);
        double *one = run(program, 1, &entry);
        ASSERT_NEAR(*one, all[i], 0);
        free(one);
    }
    free(all);
    release_input(&input);
    program_destroy(&program);
    formula_graph_destroy(&graph);
}

/* Each u is the rounded value of the other side, so any other rounding breaks the tie. */
TEST(no_instruction_set_decides_a_comparison)
{
    static const char *const sides[] = {"x*y + t", "x*t - y*t", "3*x*t/y", "exp(x*t) + sin(y)",
                                        "atan(x)*cos(t)"};
    ProgramInput input = random_input(100, 3, 0.1, 1);
    for (size_t k = 0; k < COUNT_OF(sides); k++) {
        FormulaGraph *graph = formula_graph_create();
        char *text = string_format("%s == u", sides[k]);
        const Formula side = parsed(graph, sides[k]), tie = parsed(graph, text);
        for (int i = 0; i < 300; i++)
            ((double *)input.values[VAR_U])[i] = plain_value(graph, side, &input, i);
        ASSERT_NEAR(plain_value(graph, tie, &input, 0), 1, 0);
        check_program(graph, &tie, 1, &input, 0);
        free(text);
        formula_graph_destroy(&graph);
    }
    release_input(&input);
}

TEST(undefined_values_show_only_where_they_are_used)
{
    static const char *const texts[] = {"if(x > 0, log(x), 0)",
                                        "if(x > 0, t*log(x), t)",
                                        "if(t > 0, x*log(t), 0)",
                                        "if(x > 0, log(t), 0)",
                                        "if(t > 0, 0, log(x))",
                                        "1/(x - x)",
                                        "t/x",
                                        "0*log(x)*t",
                                        "sqrt(x*t)",
                                        "if(x > 0, t*exp(-1/x), 0)",
                                        "(1 + t)/(1 + exp(1e6*(x - t)))"};
    static const double values[9] = {-1, 0, 1};
    ProgramInput input = {3, 3, {0}};
    for (Variable v = 0; v < VAR_COUNT; v++)
        input.values[v] = values;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        FormulaGraph *graph = formula_graph_create();
        const Formula u = parsed(graph, texts[i]), formulas[] = {u, source_of(graph, u, 1)};
        check_program(graph, formulas, 2, &input, 1e-14);
        formula_graph_destroy(&graph);
    }
}

TEST(remembered_times_belong_to_one_program_and_one_list)
{
    ProgramInput input = random_input(2, 3, 0, 1);
    for (int i = 0; i < 300; i++) {
        char *text = string_format("x*sin(%d*t)", i + 1);
        check_text(text, &input, 1e-15);
        free(text);
    }
    FormulaGraph *graph = formula_graph_create();
    const Formula f = parsed(graph, "t^2");
    Program *program = program_compile(graph, &f, 1);
    for (int i = 0; i < 100; i++) {
        const double times[] = {1, random_int(2, 3), random_int(4, 5)};
        const ProgramInput few = {1, random_int(1, 3), {[VAR_T] = times}};
        double *output = run(program, 1, &few);
        for (int k = 0; k < few.times; k++)
            ASSERT_NEAR(output[k], times[k] * times[k], 0);
        free(output);
    }
    program_destroy(&program);
    formula_graph_destroy(&graph);
    release_input(&input);
}

TEST(a_long_series)
{
    Buffer buffer;
    buffer_open(&buffer);
    for (int k = 1; k <= 600; k++)
        fprintf(buffer.stream, "+ sin(%d*x)*cos(y)*exp(-%d*t)/%d^2", k, k, k);
    char *text = buffer_close(&buffer);
    FormulaGraph *graph = formula_graph_create();
    const Formula u = parsed(graph, text), formulas[] = {u, source_of(graph, u, 1)};
    ProgramInput input = random_input(9, 2, 0, 0.1);
    check_program(graph, formulas, 2, &input, 1e-14);
    release_input(&input);
    formula_graph_destroy(&graph);
    free(text);
}

/* The angles are those of the same expressions in C, at x = 0.5, y = 0, t = 1. */
TEST(a_zero_keeps_its_sign_on_the_cut_of_atan2)
{
    static const struct {
        const char *text;
        double angle;
    } CASES[] = {{"atan2(-y, -x)", -M_PI},           {"atan2(y, -x)", M_PI},
                 {"atan2(0 - y, -x)", M_PI},         {"atan2(0 + -y, -x)", M_PI},
                 {"atan2(-y + 0, -x)", M_PI},        {"atan2(-y - 0, -x)", -M_PI},
                 {"atan2(-2*y + 0, -x)", M_PI},      {"atan2(-(y - 0), -x)", -M_PI},
                 {"atan2(-y*t, -x*t)", -M_PI},       {"atan2(y/-2, -x)", -M_PI},
                 {"atan2(0.5 - x, -1)", M_PI},       {"atan2(-(x - 0.5), -1)", -M_PI},
                 {"atan2(-y, -y)", -M_PI},           {"0 + t*atan2(-y, -x)", -M_PI},
                 {"0 - t*atan2(0 - y*t, -x)", -M_PI}};
    const double x[] = {0.5, 0.5}, y[] = {0.0, -0.0}, t = 1;
    const ProgramInput input = {2, 1, {[VAR_X] = x, [VAR_Y] = y, [VAR_T] = &t}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        FormulaGraph *graph = formula_graph_create();
        const Formula f = parsed(graph, CASES[i].text);
        Program *program = program_compile(graph, &f, 1);
        double *output = run(program, 1, &input);
        for (int k = 0; k < 2; k++) {
            const double point[VAR_COUNT] = {[VAR_X] = x[k], [VAR_Y] = y[k], [VAR_T] = t};
            ASSERT_NEAR(output[k], CASES[i].angle, 1e-15);
            ASSERT_NEAR(formula_value(graph, f, point), CASES[i].angle, 1e-15);
        }
        free(output);
        program_destroy(&program);
        formula_graph_destroy(&graph);
    }
}
