#include "solver/linear/graph.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"

#include <gsl/gsl_sort.h>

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

/* A node that all cells list only in the place of a hanging one, as on a piece of a mesh, takes the
 * height of the last of those. */
static void order_nodes(NodeGraph *graph, const double flow[3])
{
    const Space *space = graph->space;
    const Element *element = space->element;
    double *height = NEW(double, space->nodes), *node = NEW(double, space->nodes);
    Mapping mapping =
        mapping_create(point_grid(element->dim, lobatto_rule(element->side), WHOLE_CELL));
    for (Index i = 0; i < space->dirichlet_count; i++)
        graph->position[space->dirichlet[i].node] = -1;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const Patch patch = leaf_patch(&space->mesh->leaves[cell]);
        mapping_compute(&mapping, space->mesh->coarse, &patch, false);
        for (int i = 0; i < element->size; i++) {
            const int32_t name = space->cell_nodes[cell * element->size + i];
            if (graph->position[name])
                continue;
            graph->position[name] = !element_hangs(element, space->hanging[cell], i);
            height[name] = 0;
            for (int a = 0; a < element->dim; a++)
                height[name] += flow[a] * mapping.x[a * element->size + i];
        }
    }
    for (Index name = 0; name < space->nodes; name++)
        if (graph->position[name] >= 0) {
            height[graph->count] = height[name];
            node[graph->count++] = (double)name;
        }
    gsl_sort2(height, 1, node, 1, (size_t)graph->count);
    for (int32_t position = 0; position < graph->count; position++) {
        graph->node[position] = (int32_t)node[position];
        graph->position[graph->node[position]] = position;
    }
    mapping_free(&mapping);
    free(height);
    free(node);
}

/* The cells of each node, as linked lists of 1 + an entry of cell_nodes. */
typedef struct {
    Index *latest, *earlier;
    int32_t *positions; /* of cell_nodes */
} Uses;

/* Each position enters its neighbours' lists in turn, which sorts them. Without columns it only
 * counts. next: [position]. */
static void visit_neighbours(NodeGraph *graph, const Uses *uses, Index *next)
{
    const int size = graph->space->element->size;
    int32_t *seen_from = NEW(int32_t, graph->count); /* 1 + a position */
    for (int32_t position = 0; position < graph->count; position++) {
        graph->diagonal[position] = next[position];
        for (Index use = uses->latest[position]; use; use = uses->earlier[use - 1]) {
            const int32_t *others = uses->positions + (use - 1) / size * size;
            for (int i = 0; i < size; i++) {
                if (others[i] < 0 || seen_from[others[i]] == 1 + position)
                    continue;
                seen_from[others[i]] = 1 + position;
                if (graph->columns)
                    graph->columns[next[others[i]]] = position;
                next[others[i]]++;
            }
        }
    }
    free(seen_from);
}

static void link_nodes(NodeGraph *graph)
{
    const Space *space = graph->space;
    const Index entries = space->mesh->cells * space->element->size;
    Uses uses = {NEW(Index, graph->count), NEW(Index, entries), NEW(int32_t, entries)};
    for (Index entry = 0; entry < entries; entry++) {
        const int32_t position = uses.positions[entry] = graph->position[space->cell_nodes[entry]];
        if (position >= 0) {
            uses.earlier[entry] = uses.latest[position];
            uses.latest[position] = 1 + entry;
        }
    }
    visit_neighbours(graph, &uses, graph->start + 1);
    for (int32_t position = 0; position < graph->count; position++)
        graph->start[position + 1] += graph->start[position];
    Index *next = COPY(Index, graph->start, graph->count + 1);
    graph->columns = ALIGNED(int32_t, graph->start[graph->count]);
    visit_neighbours(graph, &uses, next);
    free(next);
    free(uses.latest);
    free(uses.earlier);
    free(uses.positions);
}

NodeGraph *graph_create(const Form *form)
{
    const Index nodes = form->space->nodes;
    NodeGraph *graph = NEW(NodeGraph, 1);
    *graph = (NodeGraph){
        form->space,       0,   NEW(int32_t, nodes), NEW(int32_t, nodes), NEW(Index, nodes + 1),
        NEW(Index, nodes), NULL};
    double flow[3];
    find_flow(form, flow);
    order_nodes(graph, flow);
    link_nodes(graph);
    return graph;
}

void graph_keep_only_order(NodeGraph *graph)
{
    free(graph->start);
    free(graph->diagonal);
    free(graph->columns);
    graph->start = graph->diagonal = NULL;
    graph->columns = NULL;
}

void graph_destroy(NodeGraph **graph)
{
    if (!*graph)
        return;
    free((*graph)->node);
    free((*graph)->position);
    graph_keep_only_order(*graph);
    free(*graph);
    *graph = NULL;
}
