#include "solver/slab/level.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"
#include "solver/ranks/ranks.h"

/* Below this share of a cell's entries, K(1, .) is lost in their round-off. */
static const double NEGLIGIBLE = 1e-14;

/* Union-find with path halving. parent: [node]. */
static int32_t piece_of(int32_t *parent, int32_t node)
{
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

static int32_t *find_pieces(const Space *space)
{
    const int size = space->element->size;
    int32_t *parent = NEW(int32_t, space->nodes);
    for (int32_t node = 0; node < space->nodes; node++)
        parent[node] = node;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const int32_t *nodes = space->cell_nodes + cell * size, first = piece_of(parent, nodes[0]);
        for (int i = 1; i < size; i++)
            parent[piece_of(parent, nodes[i])] = first;
    }
    return parent;
}

static bool sees_constants(const Form *form, Index cell)
{
    const int size = form->space->element->size, stride = form->tables->stride;
    const double *stiffness = form_matrices(form, cell, 0) + size * stride;
    double of_constant = 0, entries = 0;
    for (int test = 0; test < size; test++) {
        double sum = 0;
        for (int trial = 0; trial < size; trial++) {
            sum += stiffness[trial * stride + test];
            entries += fabs(stiffness[trial * stride + test]);
        }
        of_constant += fabs(sum);
    }
    return of_constant > NEGLIGIBLE * entries;
}

/* A cell of a piece whose level is free, or -1. *everywhere: no piece's level is fixed. */
static Index find_floating_cell(const Form *form, bool *everywhere)
{
    const Subdomain *subdomain = form->subdomain;
    const Space *space = subdomain->whole;
    const int size = space->element->size;
    int32_t *parent = find_pieces(space);
    bool *fixed = NEW(bool, space->nodes);
    for (Index i = 0; i < space->dirichlet_count; i++)
        fixed[piece_of(parent, space->dirichlet[i].node)] = true;
    for (Index cell = 0; cell < subdomain->own_cells; cell++) {
        const int32_t node = space->cell_nodes[subdomain_cell(subdomain, cell) * size];
        bool *of_piece = &fixed[piece_of(parent, node)];
        *of_piece = *of_piece || sees_constants(form, cell);
    }
    ranks_merge(fixed, (size_t)space->nodes * sizeof *fixed);
    Index floating = -1;
    *everywhere = true;
    for (Index cell = 0; cell < space->mesh->cells; cell++)
        if (fixed[piece_of(parent, space->cell_nodes[cell * size])])
            *everywhere = false;
        else
            floating = cell;
    free(parent);
    free(fixed);
    return floating;
}

bool form_check_level(const Form *form, Error *error)
{
    const Mesh *mesh = form->subdomain->whole->mesh;
    bool everywhere;
    const Index cell = find_floating_cell(form, &everywhere);
    if (cell < 0)
        return true;
    error_set(
        error, STATUS_BAD_INPUT,
        "with no Dirichlet or Robin boundary and next to no reaction, any constant can be added to "
        "u; give it one of these, or solve in time from an initial value");
    if (!everywhere) {
        const Patch patch = leaf_patch(&mesh->leaves[cell]);
        double x[3];
        patch_point(mesh->coarse, &patch, (const double[]){0.5, 0.5, 0.5}, x);
        error_prefix(error, "on the separate piece of the domain around %s, ",
                     place_text(mesh->coarse->dim, x, 1, NAN).text);
    }
    error_prefix(error, "the steady problem is singular: ");
    return false;
}
