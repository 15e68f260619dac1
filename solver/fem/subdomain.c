#include "solver/fem/subdomain.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/ranks/ranks.h"

/* The piece's space and mesh, in one block. */
typedef struct {
    Space space;
    Mesh mesh;
} Piece;

static Index first_cell_of(const Subdomain *subdomain, int rank)
{
    const int owners = subdomain->owners;
    return subdomain->whole->mesh->cells * (rank < owners ? rank : owners) / owners;
}

/* Nodes are numbered as the cells first list them. */
static void find_starts(Subdomain *subdomain, int ranks)
{
    const Space *whole = subdomain->whole;
    const int size = whole->element->size;
    for (int rank = 0; rank < ranks; rank++) {
        int32_t last = subdomain->starts[rank] - 1;
        const Index end = rank + 1 < subdomain->owners ? first_cell_of(subdomain, rank + 1) : 0;
        for (Index entry = first_cell_of(subdomain, rank) * size; entry < end * size; entry++)
            last = whole->cell_nodes[entry] > last ? whole->cell_nodes[entry] : last;
        subdomain->starts[rank + 1] = end ? last + 1 : (int)whole->nodes;
    }
}

enum { OF_OWN_CELL = 1, BEYOND_HALO = 2, DIRICHLET = 4 };

/* Returns its size. A rank without cells takes the first, so that no piece is empty. marks: [node].
 */
static Index find_halo(Subdomain *subdomain, uint8_t *marks)
{
    const Space *whole = subdomain->whole;
    const int size = whole->element->size;
    const Index first = subdomain->first_cell, end = first + subdomain->own_cells;
    for (Index entry = first * size; entry < end * size; entry++)
        marks[whole->cell_nodes[entry]] = OF_OWN_CELL;
    subdomain->halo = RESIZE(int32_t, NULL, whole->mesh->cells - subdomain->own_cells);
    Index count = 0;
    for (Index cell = 0; cell < whole->mesh->cells; cell++) {
        if (cell >= first && cell < end)
            continue;
        const int32_t *nodes = whole->cell_nodes + cell * size;
        unsigned met = first == end && cell == 0 ? OF_OWN_CELL : 0;
        for (int i = 0; i < size; i++)
            met |= marks[nodes[i]];
        if (met & OF_OWN_CELL)
            subdomain->halo[count++] = (int32_t)cell;
        for (int i = 0; (first == end || !(met & OF_OWN_CELL)) && i < size; i++)
            marks[nodes[i]] |= BEYOND_HALO;
    }
    subdomain->halo = RESIZE(int32_t, subdomain->halo, count);
    return count;
}

static void cut_mesh(const Subdomain *subdomain, Index cells, Mesh *piece)
{
    const Mesh *mesh = subdomain->whole->mesh;
    *piece = (Mesh){mesh->coarse, .cells = cells, .leaves = RESIZE(Leaf, NULL, cells),
                    .faces = RESIZE(BoundaryFace, NULL, mesh->face_count)};
    int32_t *renamed = NEW(int32_t, mesh->cells); /* 1 + the cell of the piece */
    for (Index cell = 0; cell < cells; cell++) {
        piece->leaves[cell] = mesh->leaves[subdomain_cell(subdomain, cell)];
        renamed[subdomain_cell(subdomain, cell)] = (int32_t)cell + 1;
    }
    for (const BoundaryFace *f = mesh->faces; f < mesh->faces + mesh->face_count; f++)
        if (renamed[f->cell])
            piece->faces[piece->face_count++] =
                (BoundaryFace){renamed[f->cell] - 1, f->face, f->part};
    free(renamed);
}

/* renamed: [node of the whole] gets 1 + the node of the piece. */
static void cut_nodes(Subdomain *subdomain, int32_t *renamed, Space *space)
{
    const Space *whole = subdomain->whole;
    const int size = whole->element->size;
    const Index cells = space->mesh->cells, own = subdomain->own_nodes;
    space->cell_nodes = RESIZE(int32_t, NULL, cells * size);
    space->hanging = RESIZE(Hanging, NULL, cells);
    subdomain->ghosts = RESIZE(int32_t, NULL, whole->nodes - own);
    for (; space->nodes < own; space->nodes++)
        renamed[subdomain->first_node + space->nodes] = (int32_t)space->nodes + 1;
    for (Index cell = 0; cell < cells; cell++) {
        const Index original = subdomain_cell(subdomain, cell);
        space->hanging[cell] = whole->hanging[original];
        for (int i = 0; i < size; i++) {
            const int32_t node = whole->cell_nodes[original * size + i];
            if (!renamed[node]) {
                subdomain->ghosts[space->nodes - own] = node;
                renamed[node] = (int32_t)++space->nodes;
            }
            space->cell_nodes[cell * size + i] = renamed[node] - 1;
        }
    }
    subdomain->ghosts = RESIZE(int32_t, subdomain->ghosts, space->nodes - own);
}

static void cut_dirichlet(Subdomain *subdomain, const int32_t *renamed, uint8_t *marks,
                          Space *space)
{
    const Space *whole = subdomain->whole;
    const Index own = subdomain->own_nodes;
    space->dirichlet = RESIZE(DirichletNode, NULL, whole->dirichlet_count + space->nodes - own);
    for (Index i = 0; i < whole->dirichlet_count; i++) {
        DirichletNode node = whole->dirichlet[i];
        marks[node.node] |= DIRICHLET;
        node.node = renamed[node.node] - 1;
        if (node.node >= 0)
            space->dirichlet[space->dirichlet_count++] = node;
    }
    const Index on_boundary = space->dirichlet_count;
    for (Index node = own; node < space->nodes; node++)
        if (marks[subdomain->ghosts[node - own]] == BEYOND_HALO)
            space->dirichlet[space->dirichlet_count++] = (DirichletNode){.node = (int32_t)node};
    subdomain->rim_count = space->dirichlet_count - on_boundary;
}

static const Space *cut_out(Subdomain *subdomain)
{
    const Space *whole = subdomain->whole;
    Piece *piece = NEW(Piece, 1);
    uint8_t *marks = NEW(uint8_t, whole->nodes);
    int32_t *renamed = NEW(int32_t, whole->nodes);
    cut_mesh(subdomain, subdomain->own_cells + find_halo(subdomain, marks), &piece->mesh);
    piece->space = (Space){.mesh = &piece->mesh, .element = whole->element};
    cut_nodes(subdomain, renamed, &piece->space);
    cut_dirichlet(subdomain, renamed, marks, &piece->space);
    free(marks);
    free(renamed);
    return &piece->space;
}

Subdomain *subdomain_create(const Space *whole, int rank, int ranks, Index least_nodes)
{
    Index owners = whole->nodes / least_nodes < ranks ? whole->nodes / least_nodes : ranks;
    owners = owners < whole->mesh->cells ? owners : whole->mesh->cells;
    Subdomain *subdomain = NEW(Subdomain, 1);
    *subdomain = (Subdomain){whole, whole, .owners = owners > 1 ? (int)owners : 1,
                             .starts = NEW(int, ranks + 1)};
    find_starts(subdomain, ranks);
    subdomain->first_cell = first_cell_of(subdomain, rank);
    subdomain->own_cells = first_cell_of(subdomain, rank + 1) - subdomain->first_cell;
    subdomain->first_node = subdomain->starts[rank];
    subdomain->own_nodes = subdomain->starts[rank + 1] - subdomain->first_node;
    if (subdomain->own_cells < whole->mesh->cells)
        subdomain->space = cut_out(subdomain);
    return subdomain;
}

void subdomain_destroy(Subdomain **subdomain)
{
    if (!*subdomain)
        return;
    if ((*subdomain)->space != (*subdomain)->whole) {
        Piece *piece = (Piece *)(*subdomain)->space;
        Space *space = &piece->space;
        free(piece->mesh.leaves);
        free(piece->mesh.faces);
        space_destroy(&space);
    }
    free((*subdomain)->starts);
    free((*subdomain)->halo);
    free((*subdomain)->ghosts);
    free(*subdomain);
    *subdomain = NULL;
}

double *subdomain_take(const Subdomain *subdomain, int modes, const double *whole)
{
    if (subdomain->space == subdomain->whole)
        return (double *)whole;
    const Index nodes = subdomain->space->nodes, own = subdomain->own_nodes;
    double *local = ALIGNED(double, modes *nodes);
    for (int mode = 0; mode < modes; mode++, whole += subdomain->whole->nodes) {
        vector_copy(own, whole + subdomain->first_node, local + mode * nodes);
        for (Index node = own; node < nodes; node++)
            local[mode * nodes + node] = whole[subdomain->ghosts[node - own]];
    }
    return local;
}

void subdomain_drop(const Subdomain *subdomain, double *local)
{
    if (subdomain->space != subdomain->whole)
        free(local);
}

void subdomain_publish(const Subdomain *subdomain, int modes, double *local, double *whole)
{
    for (int mode = 0; mode < modes; mode++) {
        double *of_mode = whole + mode * subdomain->whole->nodes;
        if (local != whole)
            vector_copy(subdomain->own_nodes, local + mode * subdomain->space->nodes,
                        of_mode + subdomain->first_node);
        ranks_complete(of_mode, subdomain->starts);
    }
    subdomain_drop(subdomain, local);
}

double *subdomain_shrink(const Subdomain *subdomain, int modes, double *whole)
{
    double *local = whole ? subdomain_take(subdomain, modes, whole) : NULL;
    if (local != whole)
        free(whole);
    return local;
}

double *subdomain_join(const Subdomain *subdomain, int modes, double *local)
{
    if (!local)
        return NULL;
    double *whole = subdomain->space == subdomain->whole
                        ? local
                        : RESIZE(double, NULL, modes * subdomain->whole->nodes);
    subdomain_publish(subdomain, modes, local, whole);
    return whole;
}

void subdomain_keep_unknowns(const Subdomain *subdomain, int modes, double *local)
{
    const Index nodes = subdomain->space->nodes, own = subdomain->own_nodes;
    space_clear_dirichlet(subdomain->space, modes, local);
    for (int mode = 0; mode < modes; mode++)
        vector_zero(nodes - own, local + mode * nodes + own);
}
