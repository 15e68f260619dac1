#include "solver/linear/dissection.h"

#include "lib/base/memory.h"

/* In cells times their nodes: so few are not halved, and half as many get no front of their own. */
enum { LEAF_WORK = 60, MOST_CHILDREN = LEAF_WORK / 2 };

typedef struct {
    int32_t first_cell, last_cell; /* that use it; the last is -1 for a Dirichlet node */
    int32_t front, place;          /* 1 + the last that listed it, and where */
} NodeUse;

typedef struct {
    Dissection *dissection;
    NodeUse *uses;
    const uint8_t *cut_depth;
    Index room; /* for places, and so for the rest */
} Dissector;

typedef struct {
    int32_t first, end;
} Cells;

typedef struct {
    int count;
    int32_t list[MOST_CHILDREN];
} Children;

static NodeUse *find_uses(const Space *space)
{
    const int size = space->element->size;
    NodeUse *uses = NEW(NodeUse, space->nodes);
    for (Index entry = space->mesh->cells * size, cell = space->mesh->cells; cell-- > 0;)
        for (int i = 0; i < size; i++) {
            NodeUse *use = &uses[space->cell_nodes[--entry]];
            use->first_cell = (int32_t)cell;
            use->last_cell = use->last_cell ? use->last_cell : (int32_t)cell;
        }
    for (Index i = 0; i < space->dirichlet_count; i++)
        uses[space->dirichlet[i].node] = (NodeUse){.last_cell = -1, .place = NOWHERE};
    return uses;
}

/* Without branches, which no processor could predict here. */
static inline void list_nodes(const Dissector *dissector, Cells cells, int count,
                              const int32_t *nodes, Front *front, int32_t *places)
{
    const Dissection *dissection = dissector->dissection;
    const int32_t name = dissection->count + 1;
    int32_t *pivot_nodes = dissection->pivots + front->first_pivot, pivots = front->pivots;
    int32_t *rest_nodes = dissection->rest + front->first_rest, rest = front->rest;
    for (int i = 0; i < count; i++) {
        const int32_t node = nodes[i];
        NodeUse *use = &dissector->uses[node];
        const int32_t fresh = -((use->front != name) & (use->last_cell >= 0)),
                      inside = -((use->first_cell >= cells.first) & (use->last_cell < cells.end));
        const int32_t place =
            (fresh & ((inside & ~pivots) | (~inside & rest))) | (~fresh & use->place);
        places[i] = use->place = place;
        use->front = name;
        pivot_nodes[pivots] = rest_nodes[rest] = node;
        pivots -= fresh & inside;
        rest -= fresh & ~inside;
    }
    front->pivots = pivots;
    front->rest = rest;
}

static int32_t add_front(Dissector *dissector, Cells cells, const Children *children)
{
    Dissection *dissection = dissector->dissection;
    const int size = dissection->space->element->size;
    Front front = dissection->fronts[dissection->count];
    const Index most = (Index)children->count * (dissection->widest + size) + 1;
    if (front.first_place + most > dissector->room) {
        dissector->room = 2 * dissector->room + most;
        dissection->rest = RESIZE(int32_t, dissection->rest, dissector->room);
        dissection->places = RESIZE(int32_t, dissection->places, dissector->room);
    }
    Index place = front.first_place;
    for (int c = 0; c < children->count; c++) {
        const int32_t child = dissection->children[front.first_child + c] = children->list[c];
        const int count = child < 0 ? size : dissection->fronts[child].rest;
        list_nodes(dissector, cells, count,
                   child < 0 ? dissection->space->cell_nodes + (Index)~child * size
                             : dissection->rest + dissection->fronts[child].first_rest,
                   &front, dissection->places + place);
        place += count;
    }
    const int32_t width = front.pivots + front.rest;
    dissection->widest = width > dissection->widest ? width : dissection->widest;
    dissection->operations += (double)front.pivots * width * width;
    dissection->fronts[dissection->count] = front;
    dissection->fronts[dissection->count + 1] = (Front){0,
                                                        0,
                                                        front.first_pivot + front.pivots,
                                                        front.first_child + children->count,
                                                        front.first_rest + front.rest,
                                                        place};
    return dissection->count++;
}

/* The first cell of the upper half. */
static int32_t find_cut(const uint8_t *depths, Cells cells)
{
    uint8_t least = UINT8_MAX;
    for (int32_t cell = cells.first; cell < cells.end - 1; cell++)
        least = depths[cell] < least ? depths[cell] : least;
    const uint8_t *cut = memchr(depths + cells.first, least, (size_t)(cells.end - cells.first));
    return (int32_t)(cut - depths) + 1;
}

static bool is_within(const Dissector *dissector, Cells cells, Index work)
{
    return (Index)(cells.end - cells.first) * dissector->dissection->space->element->size <= work;
}

static void list_cells(Cells cells, Children *children)
{
    for (int32_t cell = cells.first; cell < cells.end; cell++)
        children->list[children->count++] = ~cell;
}

static int32_t dissect(Dissector *dissector, Cells cells)
{
    Children children;
    children.count = 0;
    if (cells.end - cells.first == 1 || is_within(dissector, cells, LEAF_WORK)) {
        list_cells(cells, &children);
        return add_front(dissector, cells, &children);
    }
    const int32_t cut = find_cut(dissector->cut_depth, cells);
    const Cells halves[2] = {{cells.first, cut}, {cut, cells.end}};
    for (int h = 0; h < 2; h++)
        if (is_within(dissector, halves[h], LEAF_WORK / 2))
            list_cells(halves[h], &children);
        else
            children.list[children.count++] = dissect(dissector, halves[h]);
    return add_front(dissector, cells, &children);
}

Dissection *dissection_create(const Subdomain *subdomain)
{
    const Space *space = subdomain->space;
    const Index cells = subdomain->own_cells;
    uint8_t *depths = mesh_cut_depths(subdomain->whole->mesh);
    Dissection *dissection = NEW(Dissection, 1);
    Dissector dissector = {dissection, find_uses(space), depths + subdomain->first_cell,
                           cells * (16 + 2 * space->element->size)};
    *dissection = (Dissection){space,
                               .fronts = RESIZE(Front, NULL, 2 * cells + 2),
                               .pivots = RESIZE(int32_t, NULL, space->nodes + 1),
                               .rest = RESIZE(int32_t, NULL, dissector.room),
                               .children = RESIZE(int32_t, NULL, 3 * cells),
                               .places = RESIZE(int32_t, NULL, dissector.room)};
    dissection->fronts[0] = (Front){0};
    dissect(&dissector, (Cells){0, (int32_t)cells});
    free(dissector.uses);
    free(depths);
    return dissection;
}

void dissection_destroy(Dissection **dissection)
{
    if (!*dissection)
        return;
    free((*dissection)->fronts);
    free((*dissection)->pivots);
    free((*dissection)->rest);
    free((*dissection)->children);
    free((*dissection)->places);
    free(*dissection);
    *dissection = NULL;
}
