#include "solver/linear/graph.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"

#include <math.h>

enum { FLOW_SAMPLES = 32 }; /* cells: a rough direction is enough */
/* Added to the direction, so that no plane of nodes is level and round-off decides no order. */
static const double TILT[3] = {1e-3, 1e-6, 1e-9};

/* The mean direction of b. A point where b is not finite is left to the assembly to report. */
static void find_flow(const Form *form, double flow[3])
{
    const Equation *equation = form->tables->equation;
    const Mesh *mesh = form->space->mesh;
    double x[3], c[COEFFICIENT_COUNT], sum[3] = {0};
    for (Index cell = 0; cell < mesh->cells; cell += mesh->cells / FLOW_SAMPLES + 1) {
        const Patch patch = leaf_patch(&mesh->leaves[cell]);
        patch_point(mesh->coarse, &patch, (const double[]){0.5, 0.5, 0.5}, x);
        const bool finite = equation_coefficients_at(equation, patch.tree, x, form->jump_time, c);
        for (int i = 0; finite && i < 3; i++)
            sum[i] += c[COEFFICIENT_B + i];
    }
    const double length = fabs(sum[0]) + fabs(sum[1]) + fabs(sum[2]);
    for (int i = 0; i < 3; i++)
        flow[i] = (length > 0 ? sum[i] / length : 1) + TILT[i];
}

/* Bits that are in the order of the numbers. */
static uint64_t sort_key(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits >> 63 ? ~bits : bits | (uint64_t)1 << 63;
}

/* A radix sort, from the lowest digit on. Its passes are even in number. keys: [node]. */
static void sort_nodes(int32_t count, const uint64_t *keys, int32_t *nodes)
{
    enum { BITS = 11, DIGITS = 1 << BITS };
    int32_t *other = RESIZE(int32_t, NULL, count), *from = nodes, *to = other;
    for (int shift = 0; shift < 64; shift += BITS) {
        int32_t next[DIGITS + 1] = {0}, *const sorted = to;
        for (int32_t i = 0; i < count; i++)
            next[1 + (keys[from[i]] >> shift) % DIGITS]++;
        for (int digit = 0; digit < DIGITS; digit++)
            next[digit + 1] += next[digit];
        for (int32_t i = 0; i < count; i++)
            sorted[next[(keys[from[i]] >> shift) % DIGITS]++] = from[i];
        to = from;
        from = sorted;
    }
    free(other);
}

/* A node that all cells list only in the place of a hanging one, as on a piece of a mesh, takes the
 * height of the last of those. */
static void order_nodes(NodeGraph *graph, Index fixed, const double flow[3])
{
    const Space *space = graph->space;
    const Element *element = space->element;
    uint64_t *heights = NEW(uint64_t, space->nodes);
    Mapping mapping =
        mapping_create(point_grid(element->dim, lobatto_rule(element->side), WHOLE_CELL));
    for (Index i = 0; i < fixed; i++)
        graph->position[space->dirichlet[i].node] = -1;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const Patch patch = leaf_patch(&space->mesh->leaves[cell]);
        mapping_compute(&mapping, space->mesh->coarse, &patch, false);
        for (int i = 0; i < element->size; i++) {
            const int32_t name = space->cell_nodes[cell * element->size + i];
            if (graph->position[name])
                continue;
            graph->position[name] = !element_hangs(element, space->hanging[cell], i);
            double height = 0;
            for (int a = 0; a < element->dim; a++)
                height += flow[a] * mapping.x[a * element->size + i];
            heights[name] = sort_key(height);
        }
    }
    for (int32_t name = 0; name < space->nodes; name++)
        if (graph->position[name] >= 0)
            graph->node[graph->count++] = name;
    sort_nodes(graph->count, heights, graph->node);
    for (int32_t position = 0; position < graph->count; position++)
        graph->position[graph->node[position]] = position;
    mapping_free(&mapping);
    free(heights);
}

/* The cells of each node are linked lists of 1 + an entry of cell_nodes. */
static void count_neighbours(NodeGraph *graph)
{
    const Space *space = graph->space;
    const Index size = space->element->size, entries = space->mesh->cells * size;
    Index *latest = NEW(Index, space->nodes), *earlier = NEW(Index, entries);
    int32_t *seen_from = NEW(int32_t, space->nodes); /* 1 + a position */
    for (Index entry = 0; entry < entries; entry++) {
        earlier[entry] = latest[space->cell_nodes[entry]];
        latest[space->cell_nodes[entry]] = 1 + entry;
    }
    graph->start = NEW(Index, graph->count + 1);
    for (int32_t position = 0; position < graph->count; position++) {
        Index end = graph->start[position];
        for (Index use = latest[graph->node[position]]; use; use = earlier[use - 1]) {
            const int32_t *others = space->cell_nodes + (use - 1) / size * size;
            for (int i = 0; i < size; i++) {
                end += graph->position[others[i]] >= 0 && seen_from[others[i]] != 1 + position;
                seen_from[others[i]] = 1 + position;
            }
        }
        graph->start[position + 1] = end;
    }
    free(latest);
    free(earlier);
    free(seen_from);
}

static NodeGraph *create_order(const Form *form, Index fixed)
{
    const Index nodes = form->space->nodes;
    NodeGraph *graph = NEW(NodeGraph, 1);
    *graph = (NodeGraph){form->space, 0, NEW(int32_t, nodes), NEW(int32_t, nodes), NULL};
    double flow[3];
    find_flow(form, flow);
    order_nodes(graph, fixed, flow);
    return graph;
}

NodeGraph *graph_create_order(const Form *form)
{
    return create_order(form, form->space->dirichlet_count - form->subdomain->rim_count);
}

NodeGraph *graph_create(const Form *form)
{
    NodeGraph *graph = create_order(form, form->space->dirichlet_count);
    count_neighbours(graph);
    return graph;
}

void graph_destroy(NodeGraph **graph)
{
    if (!*graph)
        return;
    free((*graph)->node);
    free((*graph)->position);
    free((*graph)->start);
    free(*graph);
    *graph = NULL;
}
