/* The pieces of random spaces, one rank after the other. */
#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/fem/subdomain.h"
#include "tests/unit/mesh/fixture.h"

/* y = the sum over the cells of a full matrix, which differs from cell to cell, times x. */
static double *apply(const Subdomain *subdomain, const double *x)
{
    const Space *space = subdomain->space;
    const int size = space->element->size;
    double *y = NEW(double, space->nodes), in[MAX_NODES], out[MAX_NODES] = {0};
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        space_gather(space, size, cell, x, in);
        for (int i = 0; i < size; i++)
            out[i] =
                vector_dot(size, in, in) * (double)(1 + i + subdomain_cell(subdomain, cell) % 7);
        space_scatter(space, size, cell, out, y);
    }
    return y;
}

static Index whole_node(const Subdomain *piece, Index node)
{
    return node < piece->own_nodes ? piece->first_node + node
                                   : piece->ghosts[node - piece->own_nodes];
}

/* A row is complete just if its node is not on the rim, and no own node is. */
static void check_rows(const Subdomain *piece, const double *x, const double *expected)
{
    double *local = subdomain_take(piece, 1, x), *y = apply(piece, local);
    bool *rim = NEW(bool, piece->space->nodes);
    for (Index i = 0; i < piece->space->dirichlet_count; i++)
        rim[piece->space->dirichlet[i].node] = true;
    Index wrong = 0;
    for (Index node = 0; node < piece->space->nodes; node++) {
        const double value = expected[whole_node(piece, node)];
        const bool complete = fabs(y[node] - value) <= 1e-12 * fabs(value);
        wrong += (!rim[node] && !complete) || (rim[node] && node < piece->own_nodes) ||
                 (rim[node] && complete && piece->own_cells > 0);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    subdomain_drop(piece, local);
    free(y);
    free(rim);
}

static void check_pieces(const Space *space, int ranks)
{
    double *x = NEW(double, space->nodes);
    for (Index node = 0; node < space->nodes; node++)
        x[node] = random_real(1, 2);
    Subdomain *all = subdomain_create(space, 0, 1, 1);
    CU_ASSERT_PTR_EQUAL(all->space, space);
    double *expected = apply(all, x);
    Index cells = 0, nodes = 0;
    for (int rank = 0; rank < ranks; rank++) {
        Subdomain *piece = subdomain_create(space, rank, ranks, 1);
        CU_ASSERT(piece->first_cell == cells && piece->first_node == nodes);
        CU_ASSERT(piece->own_cells <= space->mesh->cells / piece->owners + 1);
        cells += piece->own_cells;
        nodes += piece->own_nodes;
        check_rows(piece, x, expected);
        subdomain_destroy(&piece);
    }
    CU_ASSERT(cells == space->mesh->cells && nodes == space->nodes);
    subdomain_destroy(&all);
    free(expected);
    free(x);
}

TEST(the_pieces_cover_a_space_once_and_have_complete_rows)
{
    for (int trial = 0; trial < 24; trial++) {
        const int dim = 2 + trial % 2;
        CoarseMesh *coarse = turned_trees(dim, 3);
        Mesh *mesh =
            random_mesh(coarse, trial / 6, trial % 4 < 2 ? GRADING_BALANCED : GRADING_STRETCHED);
        Element *element = element_create(dim, 1 + trial % 3);
        Space *space = space_create(mesh, element, NULL);
        check_pieces(space, 2 + trial * 3 % 10);
        space_destroy(&space);
        element_destroy(&element);
        mesh_destroy(&mesh);
        coarse_destroy(&coarse);
    }
}

TEST(a_small_space_goes_to_few_ranks)
{
    CoarseMesh *coarse = turned_trees(2, 1);
    Mesh *mesh = mesh_uniform(coarse, 3);
    Element *element = element_create(2, 1);
    Space *space = space_create(mesh, element, NULL); /* of 81 nodes */
    Subdomain *third = subdomain_create(space, 2, 8, 27),
              *fourth = subdomain_create(space, 3, 8, 27);
    CU_ASSERT(third->owners == 3 && third->first_cell + third->own_cells == mesh->cells);
    CU_ASSERT(fourth->own_cells == 0 && fourth->own_nodes == 0);
    subdomain_destroy(&third);
    subdomain_destroy(&fourth);
    space_destroy(&space);
    element_destroy(&element);
    mesh_destroy(&mesh);
    coarse_destroy(&coarse);
}
