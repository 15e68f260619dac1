/* Rewrites formulas so that little is left to do for each pair of a point and a time.
 *
 * Each node becomes a short sum of terms  coefficient * time * rest,  where `time` depends on t
 * alone. Products multiply factor by factor, also (T a + T' b) c = T (a c) + T' (b c), and sums
 * gather T a + T b = T (a + b), so the source of a separable solution ends as T' S + T R. Divisions
 * by one denominator share its reciprocal.
 *
 * That moves the last bits. So a node stays literal if a jump or the edge of a domain depends on
 * it, or if the user wrote it in space alone or in time alone; and no product of two sums is ever
 * multiplied out. */
#include "lib/formula/program_code.h"

#include "lib/base/memory.h"

enum { MAX_TERMS = 4 }; /* of a sum; the source of a separable solution has two */
/* Coefficients between this and its inverse can be multiplied thrice without overflow. */
static const double LARGEST_COEFFICIENT = 1e100;

typedef struct {
    double coefficient;
    Formula time, rest;
} Summand;

typedef struct {
    int count;
    Summand terms[MAX_TERMS];
} Sum;

typedef struct {
    bool literal;
    bool deciding; /* a jump that the user wrote depends on it */
    int divisions; /* how many have this node as their denominator */
    Sum sum;
} Image;

static Sum single(Summand term)
{
    return (Sum){1, {term}};
}

static Stage stage_in(const FormulaGraph *graph, Formula f)
{
    return stage_of(formula_variables(graph, f));
}

/* A formula as one factor. */
static Summand opaque(const FormulaGraph *graph, Formula f)
{
    const double value = graph->nodes[f].value;
    if (formula_is_constant(graph, f) && isnormal(value))
        return (Summand){value, FORMULA_ONE, FORMULA_ONE};
    return stage_in(graph, f) == STAGE_TIME ? (Summand){1, f, FORMULA_ONE}
                                            : (Summand){1, FORMULA_ONE, f};
}

/* Keeps 0 f where f may not be finite. */
static Formula product(FormulaGraph *graph, Formula a, Formula b)
{
    return formula_binary(graph, OP_MULTIPLY, a, b);
}

static Formula scale(FormulaGraph *graph, double coefficient, Formula f)
{
    return product(graph, formula_constant(graph, coefficient), f);
}

static Formula term_formula(FormulaGraph *graph, Summand term)
{
    return product(graph, scale(graph, term.coefficient, term.time), term.rest);
}

static Formula sum_formula(FormulaGraph *graph, const Sum *sum)
{
    Formula total = FORMULA_ZERO;
    for (int i = 0; i < sum->count; i++)
        total = formula_add(graph, total, term_formula(graph, sum->terms[i]));
    return total;
}

static Summand one_term(FormulaGraph *graph, const Sum *sum)
{
    return sum->count == 1 ? sum->terms[0] : opaque(graph, sum_formula(graph, sum));
}

/* Adds `term` to `target` if they have a factor in common. */
static bool gather(FormulaGraph *graph, Summand *target, Summand term)
{
    const double ratio = term.coefficient / target->coefficient;
    if (!isnormal(ratio))
        return false;
    if (term.time == target->time)
        target->rest = formula_add(graph, target->rest, scale(graph, ratio, term.rest));
    else if (term.rest == target->rest)
        target->time = formula_add(graph, target->time, scale(graph, ratio, term.time));
    else
        return false;
    return true;
}

static Sum add_sums(FormulaGraph *graph, Sum sum, const Sum *other)
{
    for (int j = 0; j < other->count; j++) {
        int i = 0;
        while (i < sum.count && !gather(graph, &sum.terms[i], other->terms[j]))
            i++;
        if (i < sum.count)
            continue;
        if (sum.count == MAX_TERMS)
            sum = single(one_term(graph, &sum));
        sum.terms[sum.count++] = other->terms[j];
    }
    return sum;
}

static Sum scale_sum(Sum sum, double factor)
{
    for (int i = 0; i < sum.count; i++)
        sum.terms[i].coefficient *= factor;
    return sum;
}

static bool is_number(const Sum *sum)
{
    return sum->count == 1 && sum->terms[0].time == FORMULA_ONE &&
           sum->terms[0].rest == FORMULA_ONE;
}

static bool share_time_factor(const Sum *a, const Sum *b)
{
    return a->count == 1 && b->count == 1 && a->terms[0].time == b->terms[0].time &&
           a->terms[0].time != FORMULA_ONE;
}

static bool is_separable(const FormulaGraph *graph, const Sum *sum)
{
    for (int i = 0; i < sum->count; i++)
        if (stage_in(graph, sum->terms[i].rest) == STAGE_MIXED)
            return false;
    return true;
}

static Summand multiply_terms(FormulaGraph *graph, Summand p, Summand q)
{
    const Formula time = product(graph, p.time, q.time);
    return (Summand){p.coefficient * q.coefficient, time, product(graph, p.rest, q.rest)};
}

static Sum multiply_sums(FormulaGraph *graph, const Sum *a, const Sum *b)
{
    if (is_number(a))
        return scale_sum(*b, a->terms[0].coefficient);
    if (is_number(b))
        return scale_sum(*a, b->terms[0].coefficient);
    if ((a->count > 1 && b->count > 1) || !is_separable(graph, a) || !is_separable(graph, b))
        return single(multiply_terms(graph, one_term(graph, a), one_term(graph, b)));
    Sum sum = a->count > 1 ? *a : *b;
    for (int i = 0; i < sum.count; i++)
        sum.terms[i] = multiply_terms(graph, sum.terms[i], (a->count > 1 ? b : a)->terms[0]);
    return sum;
}

static Sum divide_sums(FormulaGraph *graph, const Sum *a, const Sum *b, bool is_shared)
{
    const Summand p = one_term(graph, a), q = one_term(graph, b);
    const Formula time = formula_binary(graph, OP_DIVIDE, p.time, q.time);
    const Formula rest =
        is_shared || stage_in(graph, q.rest) < stage_in(graph, p.rest)
            ? product(graph, p.rest, formula_binary(graph, OP_DIVIDE, FORMULA_ONE, q.rest))
            : formula_binary(graph, OP_DIVIDE, p.rest, q.rest);
    return single((Summand){p.coefficient / q.coefficient, time, rest});
}

/* Takes a factor that both branches have out of an `if`. Only then can it leak no NaN. */
static Sum choose(FormulaGraph *graph, Formula condition, const Sum *a, const Sum *b)
{
    const Summand p = one_term(graph, a), q = one_term(graph, b);
    const bool by_time = stage_in(graph, condition) == STAGE_TIME && p.rest == q.rest;
    if (!by_time && p.time != q.time)
        return (Sum){0};
    const Formula first = scale(graph, p.coefficient, by_time ? p.time : p.rest);
    const Formula second = scale(graph, q.coefficient, by_time ? q.time : q.rest);
    const Formula choice = formula_apply(graph, OP_IF, condition, first, second);
    return single(by_time ? (Summand){1, choice, p.rest} : (Summand){1, p.time, choice});
}

/* The node as a sum of terms, or an empty sum if there is nothing to gain. */
static Sum separate(FormulaGraph *graph, const Node *node, const Image *images)
{
    const Sum *a = &images[node->operands[0]].sum, *b = &images[node->operands[1]].sum;
    switch (node->operation) {
    case OP_ADD:
    case OP_SUBTRACT: {
        const Sum other = scale_sum(*b, node->operation == OP_ADD ? 1 : -1);
        if (node->operands[0] == FORMULA_ZERO)
            return other;
        if (node->written && !share_time_factor(a, b))
            return (Sum){0};
        return add_sums(graph, *a, &other);
    }
    case OP_NEGATE:
        return scale_sum(*a, -1);
    case OP_MULTIPLY:
        return multiply_sums(graph, a, b);
    case OP_DIVIDE:
        return divide_sums(graph, a, b, images[node->operands[1]].divisions > 1);
    case OP_IF:
        return choose(graph, sum_formula(graph, a), b, &images[node->operands[2]].sum);
    default:
        return (Sum){0};
    }
}

/* Whether there are terms, and their coefficients are far from overflow and underflow. */
static bool is_usable(const Sum *sum)
{
    for (int i = 0; i < sum->count; i++) {
        const double size = fabs(sum->terms[i].coefficient);
        if (!(size > 1 / LARGEST_COEFFICIENT && size < LARGEST_COEFFICIENT))
            return false;
    }
    return sum->count > 0;
}

static Formula copy_node(FormulaGraph *graph, const Node *node, const Image *images)
{
    if (node->operation == OP_CONSTANT)
        return formula_constant(graph, node->value);
    if (node->operation == OP_VARIABLE)
        return formula_variable(graph, (Variable)node->value);
    if (node->operation == OP_DATA)
        return formula_data(graph, node->data, (DataQuery)node->value);
    Formula operands[MAX_OPERANDS] = {FORMULA_ZERO};
    for (int k = 0; k < operations[node->operation].arity; k++)
        operands[k] = sum_formula(graph, &images[node->operands[k]].sum);
    return formula_apply(graph, node->operation, operands[0], operands[1], operands[2]);
}

static void survey(const Subgraph *subgraph, Image *images)
{
    for (int i = subgraph->count - 1; i >= 0; i--) {
        const Node *node = &subgraph->nodes[i];
        const OperationInfo *info = &operations[node->operation];
        const Stage stage = stage_of(node->variables);
        images[i].literal |= stage == STAGE_TIME || (node->written && stage == STAGE_SPACE);
        for (int k = 0; k < info->arity; k++) {
            const bool is_branch = node->operation == OP_IF && k > 0;
            const Behaviour behaviour = is_branch ? TAME : info->behaviour;
            Image *operand = &images[node->operands[k]];
            operand->literal |= images[i].literal || behaviour >= EDGED;
            operand->deciding |= images[i].deciding || (behaviour == JUMPING && node->written);
        }
        if (node->operation == OP_DIVIDE && !images[i].literal)
            images[node->operands[1]].divisions++;
    }
}

FormulaGraph *program_rewrite(const FormulaGraph *graph, const Formula *formulas, int count,
                              Formula *results)
{
    FormulaGraph *target = formula_graph_create();
    Subgraph subgraph = subgraph_collect(graph, formulas, count);
    Image *images = NEW(Image, subgraph.count);
    survey(&subgraph, images);
    for (int i = 0; i < subgraph.count; i++) {
        if (!images[i].literal)
            images[i].sum = separate(target, &subgraph.nodes[i], images);
        if (is_usable(&images[i].sum))
            continue;
        const Formula copy = copy_node(target, &subgraph.nodes[i], images);
        target->nodes[copy].written |= images[i].literal;
        target->nodes[copy].deciding |= images[i].deciding;
        images[i].sum = single(opaque(target, copy));
    }
    for (int i = 0; i < count; i++)
        results[i] = sum_formula(target, &images[subgraph_position(&subgraph, formulas[i])].sum);
    free(images);
    subgraph_release(&subgraph);
    return target;
}
