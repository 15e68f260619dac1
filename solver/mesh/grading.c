/* All rules are read off the set of the leaves' vertices, which splitting only adds to. */
#include "solver/mesh/grading.h"

#include "lib/base/memory.h"
#include "lib/config/limits.h"
#include "solver/mesh/joints.h"

#include <assert.h>

typedef struct {
    uint8_t finest;    /* the deepest level of its leaves */
    int32_t touched;   /* the last round that gave it a new leaf */
    int32_t master_in; /* the last round that found it at the end of a master edge */
} Vertex;

/* An edge along axis a is named by a and its lower corner c. */
typedef struct {
    uint8_t masters[3]; /* [a]: bit c for each master edge found so far */
    uint8_t split;      /* the axes that the round in hand wants */
} Edges;

typedef struct {
    Mesh *mesh;
    bool smooth;
    int32_t round;
    Index room;       /* for leaves */
    int32_t *corners; /* [cell][corner]: vertices */
    Edges *edges;     /* [cell] */
    Places places;
    Index vertex_room;
    Vertex *vertices;
} Grader;

/* A corner of a leaf, moved half way along some axes. */
INLINED Site site_at(int dim, const Leaf *leaf, unsigned corner, unsigned halfway)
{
    Site site = {.tree = leaf->tree};
    for (int a = 0; a < dim; a++) {
        const int32_t length = leaf_length(leaf, a);
        site.x[a] = leaf->corner[a] + (halfway >> a & 1  ? length / 2
                                       : corner >> a & 1 ? length
                                                         : 0);
    }
    return site;
}

INLINED int32_t vertex_at(const Grader *grader, int dim, Site site)
{
    return places_find(&grader->places, joints_place(grader->mesh->joints, dim, site));
}

INLINED void enter_leaf(Grader *grader, int dim, Index cell)
{
    const Leaf *leaf = &grader->mesh->leaves[cell];
    const uint8_t level = (uint8_t)leaf_level(leaf);
    grader->edges[cell] = (Edges){{0}, 0};
    if (grader->places.count + (1 << dim) > grader->vertex_room) {
        grader->vertex_room = 2 * grader->vertex_room + (1 << dim);
        grader->vertices = RESIZE(Vertex, grader->vertices, grader->vertex_room);
    }
    for (unsigned c = 0; c < 1U << dim; c++) {
        const int32_t known = grader->places.count;
        const int32_t number = places_add(
            &grader->places, joints_place(grader->mesh->joints, dim, site_at(dim, leaf, c, 0)));
        Vertex *vertex = &grader->vertices[number];
        if (number == known)
            *vertex = (Vertex){0};
        vertex->finest = level > vertex->finest ? level : vertex->finest;
        vertex->touched = grader->round;
        grader->corners[(cell << dim) + c] = number;
    }
}

static void split_leaf(Grader *grader, Index cell, unsigned axes)
{
    Mesh *mesh = grader->mesh;
    const int dim = mesh->coarse->dim;
    if (mesh->cells + (1 << dim) > grader->room) {
        grader->room += grader->room / 4 + (1 << dim);
        mesh->leaves = RESIZE(Leaf, mesh->leaves, grader->room);
        grader->corners = RESIZE(int32_t, grader->corners, grader->room << dim);
        grader->edges = RESIZE(Edges, grader->edges, grader->room);
    }
    const Leaf parent = mesh->leaves[cell];
    unsigned number = 0;
    do {
        const Index child = number ? mesh->cells++ : cell;
        mesh->leaves[child] = leaf_child(&parent, axes, number);
        assert(leaf_level(&mesh->leaves[child]) <= MAX_LEVEL);
        enter_leaf(grader, dim, child);
    } while ((number = next_child(axes, number)));
}

/* A leaf two levels finer that touches this one implies another at one of its corners, and a finer
 * neighbour puts a vertex at the centre of their face. */
INLINED bool is_unbalanced(const Grader *grader, int dim, Index cell)
{
    const Leaf *leaf = &grader->mesh->leaves[cell];
    bool all_finer = grader->smooth;
    for (int c = 0; c < 1 << dim; c++) {
        const int finest = grader->vertices[grader->corners[(cell << dim) + c]].finest;
        if (finest > leaf->levels[0] + 1)
            return true;
        all_finer &= finest > leaf->levels[0];
    }
    for (int a = 0; all_finer && a < dim; a++) {
        const unsigned face = all_axes(dim) & ~(1U << a);
        if (vertex_at(grader, dim, site_at(dim, leaf, 0, face)) >= 0 &&
            vertex_at(grader, dim, site_at(dim, leaf, 1U << a, face)) >= 0)
            return true;
    }
    return false;
}

/* Whatever these rules split, they would split in any finer mesh too, so the order is free. */
INLINED void balance(Grader *grader, int dim)
{
    for (Index before = 0; before < grader->mesh->cells;) {
        before = grader->mesh->cells;
        for (Index cell = 0; cell < grader->mesh->cells; cell++)
            while (is_unbalanced(grader, dim, cell))
                split_leaf(grader, cell, all_axes(dim));
    }
}

/* Finds a leaf's master edges, and returns the axes that rule 1 or smoothness want split. */
INLINED unsigned examine_edges(Grader *grader, int dim, Index cell)
{
    const Leaf *leaf = &grader->mesh->leaves[cell];
    unsigned axes = 0;
    for (int a = 0; a < dim; a++) {
        bool all_masters = grader->smooth && dim > 1;
        for (unsigned c = 0; c < 1U << dim; c++) {
            if (c >> a & 1)
                continue;
            Site site = site_at(dim, leaf, c, 1U << a);
            if (vertex_at(grader, dim, site) < 0) {
                all_masters = false;
                continue;
            }
            grader->edges[cell].masters[a] |= (uint8_t)(1U << c);
            for (int quarter = 1; quarter < 4 && leaf->levels[a] + 2 <= MAX_LEVEL; quarter += 2) {
                site.x[a] = leaf->corner[a] + quarter * (leaf_length(leaf, a) / 4);
                axes |= vertex_at(grader, dim, site) >= 0 ? 1U << a : 0;
            }
        }
        axes |= all_masters ? 1U << a : 0;
    }
    return axes;
}

static bool has_masters(const Edges *edges)
{
    return edges->masters[0] | edges->masters[1] | edges->masters[2];
}

/* An edge whose midpoint is no vertex, though that of the opposite edge of a face is. If the face
 * is crossed, such an edge of the other face has the same midpoint. */
static bool may_be_crossed(const Edges *edges, int axis, unsigned corner, int across)
{
    return across != axis && !(edges->masters[axis] >> corner & 1) &&
           edges->masters[axis] >> (corner ^ 1U << across) & 1;
}

/* Notes the ends of the master edges, and the edges that may be crossed. */
static void note_masters(Grader *grader, Index cell, Places *suspects)
{
    const int dim = grader->mesh->coarse->dim;
    const Edges *edges = &grader->edges[cell];
    const int32_t *corners = grader->corners + (cell << dim);
    for (int a = 0; a < dim; a++)
        for (unsigned c = 0; edges->masters[a] && c < 1U << dim; c++) {
            if (edges->masters[a] >> (c & ~(1U << a)) & 1)
                grader->vertices[corners[c]].master_in = grader->round;
            for (int b = 0; dim == 3 && !(c >> a & 1) && b < dim; b++)
                if (may_be_crossed(edges, a, c, b)) {
                    Site site = site_at(dim, &grader->mesh->leaves[cell], c, 1U << a);
                    site.axes = 1U << a;
                    places_add(suspects, joints_place(grader->mesh->joints, dim, site));
                }
        }
}

static bool ends_master(const Grader *grader, Site site)
{
    const int32_t vertex = vertex_at(grader, grader->mesh->coarse->dim, site);
    return vertex >= 0 && grader->vertices[vertex].master_in == grader->round;
}

/* The axes that rules 2 and 3 want split. */
static unsigned find_conflicts(const Grader *grader, Index cell, const Places *suspects)
{
    const int dim = grader->mesh->coarse->dim;
    const Leaf *leaf = &grader->mesh->leaves[cell];
    const Edges *edges = &grader->edges[cell];
    unsigned axes = 0;
    for (int a = 0; a < dim; a++)
        for (unsigned c = 0; edges->masters[a] && c < 1U << dim; c++) {
            if (c >> a & 1)
                continue;
            const bool master = edges->masters[a] >> c & 1;
            Site site = site_at(dim, leaf, c, 1U << a);
            axes |= master && ends_master(grader, site) ? 1U << a : 0;
            for (int b = 0; dim == 3 && b < dim; b++) {
                const unsigned face = 1U << a | 1U << b;
                if (master && b > a && ends_master(grader, site_at(dim, leaf, c, face)))
                    axes |= face;
                site.axes = 1U << b;
                if (may_be_crossed(edges, a, c, b) &&
                    places_find(suspects, joints_place(grader->mesh->joints, dim, site)) >= 0)
                    axes |= 1U << a;
            }
        }
    return axes;
}

/* Ends a round. All leaves are judged before any is split, so symmetric meshes stay symmetric. */
static bool split_wanted(Grader *grader)
{
    const Index before = grader->mesh->cells;
    grader->round++;
    for (Index cell = 0; cell < before; cell++)
        if (grader->edges[cell].split)
            split_leaf(grader, cell, grader->edges[cell].split);
    return grader->mesh->cells > before;
}

/* A new vertex on a leaf's edge comes from a split at one of that leaf's corners. */
INLINED bool is_touched(const Grader *grader, int dim, Index cell)
{
    bool touched = false;
    for (int c = 0; c < 1 << dim; c++)
        touched |= grader->vertices[grader->corners[(cell << dim) + c]].touched == grader->round;
    return touched;
}

/* Rule 1 goes first, since its splits may do away with the masters that the others object to. */
INLINED void grade_stretched(Grader *grader, int dim)
{
    do {
        do
            for (Index cell = 0; cell < grader->mesh->cells; cell++)
                if (is_touched(grader, dim, cell))
                    grader->edges[cell].split = (uint8_t)examine_edges(grader, dim, cell);
        while (split_wanted(grader));
        Places suspects = places_create(0);
        for (Index cell = 0; cell < grader->mesh->cells; cell++)
            if (has_masters(&grader->edges[cell]))
                note_masters(grader, cell, &suspects);
        for (Index cell = 0; cell < grader->mesh->cells; cell++)
            if (has_masters(&grader->edges[cell]))
                grader->edges[cell].split = (uint8_t)find_conflicts(grader, cell, &suspects);
        places_free(&suspects);
    } while (split_wanted(grader));
}

INLINED void grade(Grader *grader, int dim, Grading grading)
{
    for (Index cell = 0; cell < grader->mesh->cells; cell++)
        enter_leaf(grader, dim, cell);
    if (grading == GRADING_BALANCED || grading == GRADING_SMOOTH)
        balance(grader, dim);
    else
        grade_stretched(grader, dim);
}

void grade_leaves(Mesh *mesh, Grading grading)
{
    const int dim = mesh->coarse->dim;
    const Index vertices = mesh->cells + mesh->cells / 2; /* a guess */
    Grader grader = {mesh,
                     .smooth = grading == GRADING_SMOOTH || grading == GRADING_STRETCHED_SMOOTH,
                     .room = mesh->cells,
                     .corners = RESIZE(int32_t, NULL, mesh->cells << dim),
                     .edges = RESIZE(Edges, NULL, mesh->cells),
                     .places = places_create(vertices),
                     .vertex_room = vertices,
                     .vertices = RESIZE(Vertex, NULL, vertices)};
    if (dim == 1)
        grade(&grader, 1, grading);
    else if (dim == 2)
        grade(&grader, 2, grading);
    else
        grade(&grader, 3, grading);
    free(grader.corners);
    free(grader.edges);
    free(grader.vertices);
    places_free(&grader.places);
}
