#include "lib/formula/enclosure.h"

#include "lib/base/memory.h"
#include "lib/formula/graph.h"
#include "lib/formula/range.h"

/* Differences below this share of a linear formula's terms are round-off. */
static const double ROUND_OFF = 1e-14;
enum { NODES_ON_STACK = 256 };

/* constant + sum of slope[a] times x, y, z and t */
typedef struct {
    bool holds;
    double constant, slope[AXES];
} Linear;

typedef struct {
    Linear value, gap; /* the second is the difference of the first two operands */
    bool needed;
} Shortcuts;

struct Enclosure {
    Subgraph subgraph;
    Shortcuts *shortcuts; /* [node] */
    int count;
    int *roots;
};

static Linear combined(double p, const Linear *a, double q, const Linear *b)
{
    Linear sum = {a->holds && b->holds, p * a->constant + q * b->constant, {0}};
    for (int axis = 0; axis < AXES; axis++)
        sum.slope[axis] = p * a->slope[axis] + q * b->slope[axis];
    sum.holds &= isfinite(sum.constant + sum.slope[0] + sum.slope[1] + sum.slope[2] + sum.slope[3]);
    return sum;
}

static Linear linear_form(const Enclosure *enclosure, const Node *node)
{
    const Linear *a = &enclosure->shortcuts[node->operands[0]].value,
                 *b = &enclosure->shortcuts[node->operands[1]].value;
    const bool fixed[2] = {!enclosure->subgraph.nodes[node->operands[0]].variables,
                           !enclosure->subgraph.nodes[node->operands[1]].variables};
    Linear form = {0};
    switch (node->operation) {
    case OP_CONSTANT:
        return (Linear){true, node->value, {0}};
    case OP_VARIABLE:
        form.holds = node->variables & (VARS_PLACE | VARS_TIME);
        if (form.holds)
            form.slope[node->value == VAR_T ? TIME_AXIS : (int)node->value - VAR_X] = 1;
        return form;
    case OP_ADD:
    case OP_SUBTRACT:
        return combined(1, a, node->operation == OP_ADD ? 1 : -1, b);
    case OP_NEGATE:
        return combined(-1, a, 0, a);
    case OP_MULTIPLY:
        return fixed[0]   ? combined(0, a, a->constant, b)
               : fixed[1] ? combined(b->constant, a, 0, b)
                          : form;
    case OP_DIVIDE:
        return fixed[1] ? combined(1 / b->constant, a, 0, b) : form;
    default:
        return form;
    }
}

static bool compares(Operation operation)
{
    return operation == OP_LESS || operation == OP_LESS_EQUAL || operation == OP_EQUAL ||
           operation == OP_MIN || operation == OP_MAX;
}

static bool can_hide(const Enclosure *enclosure, int i)
{
    const Node *node = &enclosure->subgraph.nodes[i];
    const bool polynomial =
        node->operation <= OP_MULTIPLY || node->operation == OP_NEGATE ||
        (node->operation == OP_DIVIDE && !enclosure->subgraph.nodes[node->operands[1]].variables);
    return !polynomial && node->variables & (VARS_PLACE | VARS_TIME);
}

static Enclosure *enclose(const FormulaGraph *graph, const Formula *formulas, int count)
{
    Enclosure *enclosure = NEW(Enclosure, 1);
    const Subgraph *subgraph = &enclosure->subgraph;
    enclosure->subgraph = subgraph_collect(graph, formulas, count);
    Shortcuts *shortcuts = enclosure->shortcuts = NEW(Shortcuts, subgraph->count);
    enclosure->roots = NEW(int, count);
    enclosure->count = count;
    for (int i = 0; i < subgraph->count; i++) {
        const Formula *operands = subgraph->nodes[i].operands;
        shortcuts[i].value = linear_form(enclosure, &subgraph->nodes[i]);
        shortcuts[i].gap =
            combined(1, &shortcuts[operands[0]].value, -1, &shortcuts[operands[1]].value);
    }
    for (int k = 0; k < count; k++) {
        enclosure->roots[k] = subgraph_position(subgraph, formulas[k]);
        shortcuts[enclosure->roots[k]].needed = true;
    }
    for (int i = subgraph->count - 1; i >= 0; i--)
        for (int k = 0; shortcuts[i].needed && !shortcuts[i].value.holds && k < MAX_OPERANDS; k++)
            shortcuts[subgraph->nodes[i].operands[k]].needed = true;
    return enclosure;
}

Enclosure *enclosure_create(const FormulaGraph *graph, const Formula *formulas, int count)
{
    Enclosure *enclosure = enclose(graph, formulas, count);
    for (int i = 0; i < enclosure->subgraph.count; i++)
        if (can_hide(enclosure, i))
            return enclosure;
    enclosure_destroy(&enclosure);
    return NULL;
}

Range formula_range(const FormulaGraph *graph, Formula f, const Hull *hull)
{
    Range range = {0};
    Enclosure *enclosure = enclose(graph, &f, 1);
    enclosure_bound(enclosure, hull, &range);
    enclosure_destroy(&enclosure);
    return range;
}

void enclosure_destroy(Enclosure **enclosure)
{
    if (!*enclosure)
        return;
    subgraph_release(&(*enclosure)->subgraph);
    free((*enclosure)->shortcuts);
    free((*enclosure)->roots);
    free(*enclosure);
    *enclosure = NULL;
}

static Range bound_in_space(const double slope[3], const Hull *hull)
{
    const int side = hull->side, count = hull->dim == 1   ? side
                                         : hull->dim == 2 ? side * side
                                                          : side * side * side;
    double values[MAX_HULL_POINTS] = {0};
    Range range = {.low = INFINITY, .high = -INFINITY};
    for (int k = 0; k < count; k++) {
        values[k] = slope[0] * hull->x[k][0] + slope[1] * hull->x[k][1] + slope[2] * hull->x[k][2];
        range.low = values[k] < range.low ? values[k] : range.low;
        range.high = values[k] > range.high ? values[k] : range.high;
    }
    const double noise = ROUND_OFF * (fabs(range.low) + fabs(range.high));
    for (int a = 0, step = 1; a < hull->dim; a++, step *= side)
        if (side > 2 || fabs(values[step] - values[0]) > noise ||
            fabs(values[count - 1] - values[count - 1 - step]) > noise)
            range.varies |= 1U << a;
    const double margin = hull->margin * (fabs(slope[0]) + fabs(slope[1]) + fabs(slope[2]));
    range.low -= margin;
    range.high += margin;
    return range;
}

static Range bound_linear(const Linear *form, const Hull *hull)
{
    const double rate = form->slope[TIME_AXIS];
    Range range = form->slope[0] != 0 || form->slope[1] != 0 || form->slope[2] != 0
                      ? bound_in_space(form->slope, hull)
                      : (Range){0};
    range.low += form->constant + rate * (rate > 0 ? hull->start : hull->end);
    range.high += form->constant + rate * (rate > 0 ? hull->end : hull->start);
    range.varies |= rate != 0 && hull->end > hull->start ? 1U << TIME_AXIS : 0;
    return range;
}

static Range bound_data(const Node *node, const Hull *hull)
{
    Range box[AXES];
    for (int axis = 0; axis < AXES; axis++) {
        Linear coordinate = {.holds = true};
        coordinate.slope[axis] = 1;
        box[axis] = bound_linear(&coordinate, hull);
    }
    return node->data->bound(node->data, (DataQuery)node->value, hull, box);
}

/* Where the variables lie: in a hull or, without one, each in its range. */
typedef struct {
    const Hull *hull;
    const Range *variables;
} Domain;

static const Range UNKNOWN = {-INFINITY, INFINITY, INFINITY, .rough = 1, .varies = 1};

static Range bound_form(const Linear *form, Domain domain)
{
    if (domain.hull)
        return bound_linear(form, domain.hull);
    Range range = {.low = form->constant, .high = form->constant};
    for (int axis = 0; axis < AXES; axis++) {
        const Range *x = &domain.variables[axis == TIME_AXIS ? VAR_T : VAR_X + axis];
        const double slope = form->slope[axis];
        range.low += slope * (slope > 0 ? x->low : x->high);
        range.high += slope * (slope > 0 ? x->high : x->low);
    }
    range.varies = range.high > range.low;
    return range;
}

static Range bound_variable(int variable, Domain domain)
{
    if (domain.hull)
        return (Range){.low = domain.hull->frozen[variable], .high = domain.hull->frozen[variable]};
    const Range *x = &domain.variables[variable];
    return (Range){.low = x->low, .high = x->high, .varies = x->high > x->low};
}

static Range bound_node(const Node *node, const Shortcuts *shortcuts, Domain domain,
                        const Range *ranges)
{
    if (shortcuts->value.holds)
        return bound_form(&shortcuts->value, domain);
    if (node->operation == OP_VARIABLE)
        return bound_variable((int)node->value, domain);
    if (node->operation == OP_DATA)
        return domain.hull ? bound_data(node, domain.hull) : UNKNOWN;
    const Range *a = &ranges[node->operands[0]], *b = &ranges[node->operands[1]],
                *c = &ranges[node->operands[2]];
    Range gap = {0};
    if (compares(node->operation) && shortcuts->gap.holds) {
        gap = bound_form(&shortcuts->gap, domain);
    } else if (compares(node->operation)) {
        gap = range_apply(OP_SUBTRACT, a, b, c, NULL);
        gap.varies = a->varies | b->varies;
    }
    Range range = node->operation == OP_MULTIPLY && a == b
                      ? range_square(a)
                      : range_apply(node->operation, a, b, c, &gap);
    range.varies = range.high > range.low ? a->varies | b->varies | c->varies : 0;
    range.rough = range.hidden > 0 ? range.rough & range.varies : 0;
    range.hidden = range.rough ? range.hidden : 0;
    return range;
}

/* Returns whether anything may hide. `ranges` may be NULL. */
static bool bound_all(const Enclosure *enclosure, Domain domain, Range *ranges)
{
    const int count = enclosure->subgraph.count;
    Range few[NODES_ON_STACK], *all = count <= NODES_ON_STACK ? few : RESIZE(Range, NULL, count);
    for (int i = 0; i < count; i++)
        if (enclosure->shortcuts[i].needed)
            all[i] =
                bound_node(&enclosure->subgraph.nodes[i], &enclosure->shortcuts[i], domain, all);
    bool hides = false;
    for (int k = 0; k < enclosure->count; k++) {
        hides |= all[enclosure->roots[k]].hidden != 0;
        if (ranges)
            ranges[k] = all[enclosure->roots[k]];
    }
    if (all != few)
        free(all);
    return hides;
}

void enclosure_bound(const Enclosure *enclosure, const Hull *hull, Range *ranges)
{
    bound_all(enclosure, (Domain){hull, NULL}, ranges);
}

bool enclosure_is_smooth(const Enclosure *enclosure, const Range variables[VAR_COUNT])
{
    return !bound_all(enclosure, (Domain){NULL, variables}, NULL);
}
