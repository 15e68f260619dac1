#include "solver/linear/dissection.h"

#include "lib/base/memory.h"

enum { LEAF_WORK = 40 }; /* cells times their nodes in a front that is not halved */

typedef struct {
    int32_t first_cell, last_cell; /* that use it; the last is -1 for a Dirichlet node */
    int32_t front;                 /* 1 + the last that listed it */
} NodeUse;

typedef struct {
    Dissection *dissection;
    NodeUse *uses;
    const uint8_t *cut_depth;
    int32_t *later; /* the nodes that the front in hand passes on */
    Index used, room;
} Dissector;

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
        uses[space->dirichlet[i].node].last_cell = -1;
    return uses;
}

static void list_nodes(Dissector *dissector, Front *front, Index count, const int32_t *nodes)
{
    const int32_t name = dissector->dissection->count + 1;
    for (Index i = 0; i < count; i++) {
        NodeUse *use = &dissector->uses[nodes[i]];
        if (use->last_cell < 0 || use->front == name)
            continue;
        use->front = name;
        if (use->first_cell >= front->first_cell && use->last_cell < front->end_cell)
            dissector->dissection->nodes[front->nodes + front->pivots++] = nodes[i];
        else
            dissector->later[front->size - front->pivots] = nodes[i];
        front->size++;
    }
}

static int32_t add_front(Dissector *dissector, Front front)
{
    Dissection *dissection = dissector->dissection;
    const int size = dissection->space->element->size;
    const Index most = 2 * (Index)dissection->widest + LEAF_WORK + size;
    if (dissector->used + most > dissector->room) {
        dissector->room = 2 * dissector->room + most;
        dissection->nodes = RESIZE(int32_t, dissection->nodes, dissector->room);
    }
    front.nodes = dissector->used;
    if (front.children[0] < 0)
        list_nodes(dissector, &front, (front.end_cell - front.first_cell) * size,
                   dissection->space->cell_nodes + (Index)front.first_cell * size);
    for (int h = 0; h < 2 && front.children[h] >= 0; h++) {
        const Front *child = &dissection->fronts[front.children[h]];
        list_nodes(dissector, &front, child->size - child->pivots,
                   dissection->nodes + child->nodes + child->pivots);
    }
    for (int32_t i = front.pivots; i < front.size; i++)
        dissection->nodes[front.nodes + i] = dissector->later[i - front.pivots];
    dissector->used += front.size;
    dissection->widest = front.size > dissection->widest ? front.size : dissection->widest;
    dissection->operations += (double)front.pivots * front.size * front.size;
    dissection->fronts[dissection->count] = front;
    return dissection->count++;
}

static int32_t dissect(Dissector *dissector, int32_t first, int32_t end)
{
    Front front = {first, end, {-1, -1}, 0, 0, 0};
    if (end - first > 1 && end - first > LEAF_WORK / dissector->dissection->space->element->size) {
        int32_t cut = first;
        for (int32_t cell = first + 1; cell < end - 1; cell++)
            cut = dissector->cut_depth[cell] < dissector->cut_depth[cut] ? cell : cut;
        front.children[0] = dissect(dissector, first, cut + 1);
        front.children[1] = dissect(dissector, cut + 1, end);
    }
    return add_front(dissector, front);
}

Dissection *dissection_create(const Subdomain *subdomain)
{
    const Space *space = subdomain->space;
    const Index cells = subdomain->own_cells;
    uint8_t *depths = mesh_cut_depths(subdomain->whole->mesh);
    Dissection *dissection = NEW(Dissection, 1);
    Dissector dissector = {dissection,
                           find_uses(space),
                           depths + subdomain->first_cell,
                           RESIZE(int32_t, NULL, space->nodes),
                           0,
                           4 * space->nodes};
    *dissection = (Dissection){space, .fronts = RESIZE(Front, NULL, 2 * cells + 1),
                               .nodes = RESIZE(int32_t, NULL, dissector.room)};
    dissect(&dissector, 0, (int32_t)cells);
    free(dissector.uses);
    free(depths);
    free(dissector.later);
    return dissection;
}

void dissection_destroy(Dissection **dissection)
{
    if (!*dissection)
        return;
    free((*dissection)->fronts);
    free((*dissection)->nodes);
    free(*dissection);
    *dissection = NULL;
}
