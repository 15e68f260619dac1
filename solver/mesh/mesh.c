#include "solver/mesh/mesh.h"

#include "lib/base/memory.h"
#include "lib/config/limits.h"
#include "solver/mesh/grading.h"
#include "solver/mesh/joints.h"
#include "solver/mesh/splits.h"

#include <assert.h>

static int compare_faces(const void *left, const void *right)
{
    const BoundaryFace *a = left, *b = right;
    if (a->part != b->part)
        return a->part - b->part;
    return a->face != b->face ? a->face - b->face : a->cell - b->cell;
}

static void find_boundary(Mesh *mesh)
{
    const int faces = 2 * mesh->coarse->dim;
    Index room = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const Leaf *leaf = &mesh->leaves[cell];
        for (int face = 0; face < faces; face++) {
            const int32_t outermost = face % 2 * (ROOT_LENGTH - leaf_length(leaf, face / 2));
            const int32_t part = mesh->coarse->face_part[(Index)leaf->tree * faces + face];
            if (leaf->corner[face / 2] != outermost || part == FACE_INTERIOR)
                continue;
            if (mesh->face_count == room) {
                room = 2 * room + 64;
                mesh->faces = RESIZE(BoundaryFace, mesh->faces, room);
            }
            mesh->faces[mesh->face_count++] = (BoundaryFace){cell, face, part};
        }
    }
    if (mesh->faces)
        qsort(mesh->faces, (size_t)mesh->face_count, sizeof *mesh->faces, compare_faces);
}

/* A mesh on the same trees, of leaves in any order, which it takes over. */
static Mesh *mesh_beside(const Mesh *other, Leaf *leaves, Index count)
{
    Mesh *mesh = NEW(Mesh, 1);
    *mesh = (Mesh){other->coarse, joints_share(other->joints), count, .leaves = leaves};
    return mesh;
}

/* Destroys a mesh whose leaves cannot be arranged. */
static Mesh *complete(Mesh *mesh)
{
    if (splits_arrange(mesh))
        find_boundary(mesh);
    else
        mesh_destroy(&mesh);
    return mesh;
}

/* Returns the end of the leaves that it wrote. */
static Leaf *write_children(const Leaf *leaf, unsigned axes, int generations, Leaf *next)
{
    if (generations == 0) {
        *next = *leaf;
        return next + 1;
    }
    unsigned number = 0;
    do {
        const Leaf child = leaf_child(leaf, axes, number);
        next = write_children(&child, axes, generations - 1, next);
    } while ((number = next_child(axes, number)));
    return next;
}

Mesh *mesh_uniform(const CoarseMesh *coarse, int level)
{
    assert(level <= MAX_LEVEL);
    const Index count = (Index)coarse->tree_count << (coarse->dim * level);
    Mesh *mesh = NEW(Mesh, 1);
    *mesh = (Mesh){coarse, joints_create(coarse), count, .leaves = NEW(Leaf, count)};
    Leaf *next = mesh->leaves;
    for (int32_t tree = 0; tree < coarse->tree_count; tree++)
        next = write_children(&(Leaf){.tree = tree}, all_axes(coarse->dim), level, next);
    return complete(mesh);
}

Mesh *mesh_decode(const Mesh *other, const uint8_t *bytes, Index size)
{
    Index cells;
    Leaf *leaves = splits_decode(other->coarse, bytes, size, &cells);
    if (!leaves)
        return NULL;
    Mesh *mesh = mesh_beside(other, leaves, cells);
    grade_leaves(mesh, GRADING_STRETCHED);
    if (mesh->cells == cells)
        return complete(mesh);
    mesh_destroy(&mesh);
    return NULL;
}

/* Siblings mostly follow one another, which saves the search. */
int mesh_family(const Mesh *mesh, Index cell, unsigned axes, Index family[MAX_CHILDREN])
{
    const Leaf *first = &mesh->leaves[cell];
    if (leaf_child_number(first) & axes)
        return 0;
    for (int a = 0; a < 3; a++)
        if (axes >> a & 1 && first->levels[a] == 0)
            return 0;
    const Leaf parent = leaf_parent(first, axes);
    int count = 0;
    unsigned number = 0;
    do {
        const Leaf child = leaf_child(&parent, axes, number);
        const bool next =
            cell + count < mesh->cells && !memcmp(first + count, &child, sizeof child);
        family[count] = next ? cell + count : mesh_find(mesh, &child);
        if (family[count++] < 0)
            return 0;
    } while ((number = next_child(axes, number)));
    return count;
}

/* If a family that is marked alike starts at this cell, notes the others as gone, and returns the
 * axes along which it is joined. gone: [cell]. */
static unsigned join_family(const Mesh *mesh, const uint8_t *marks, Index cell, bool *gone)
{
    const unsigned axes = (unsigned)marks[cell] >> MARK_JOIN_SHIFT & all_axes(mesh->coarse->dim);
    Index family[MAX_CHILDREN];
    const int children = axes ? mesh_family(mesh, cell, axes, family) : 0;
    for (int child = 1; child < children; child++)
        if (marks[family[child]] != marks[cell])
            return 0;
    for (int child = 1; child < children; child++)
        gone[family[child]] = true;
    return children ? axes : 0;
}

static unsigned split_axes(const Leaf *leaf, int dim, unsigned mark)
{
    unsigned axes = mark & all_axes(dim);
    for (int a = 0; a < dim; a++)
        axes &= leaf->levels[a] < MAX_LEVEL ? ~0U : ~(1U << a);
    return axes;
}

/* The leaves only, and from *first_graded on those that grading has added. A mesh that is kept or
 * split throughout needs none. */
static Mesh *adapt(const Mesh *mesh, const uint8_t *marks, bool join, Grading grading,
                   Index *first_graded)
{
    const int dim = mesh->coarse->dim;
    Index room = 0, kept = 0;
    for (Index cell = 0; cell < mesh->cells; cell++)
        room += 1 << __builtin_popcount(marks[cell] & all_axes(dim));
    Leaf *leaves = RESIZE(Leaf, NULL, room), *next = leaves;
    bool *gone = NEW(bool, mesh->cells);
    for (Index cell = 0; cell < mesh->cells; cell++) {
        if (gone[cell])
            continue;
        const unsigned joined = join ? join_family(mesh, marks, cell, gone) : 0;
        const Leaf leaf = leaf_parent(&mesh->leaves[cell], joined);
        const unsigned split = split_axes(&leaf, dim, marks[cell]);
        next = write_children(&leaf, split, split != 0, next);
        kept += !joined && !split;
    }
    free(gone);
    Mesh *adapted = mesh_beside(mesh, leaves, next - leaves);
    *first_graded = adapted->cells;
    if (kept < mesh->cells && adapted->cells < mesh->cells << dim)
        grade_leaves(adapted, grading);
    return adapted;
}

/* Splitting alone never locks the leaves. */
Mesh *mesh_adapt(const Mesh *mesh, const uint8_t *marks, Grading grading)
{
    Index ignored;
    Mesh *adapted = complete(adapt(mesh, marks, true, grading, &ignored));
    return adapted ? adapted : complete(adapt(mesh, marks, false, grading, &ignored));
}

bool mesh_mark_graded(const Mesh *mesh, uint8_t *marks, Grading grading)
{
    Index first;
    Mesh *adapted = adapt(mesh, marks, true, grading, &first);
    bool any = false;
    for (const Leaf *leaf = adapted->leaves + first; leaf < adapted->leaves + adapted->cells;
         leaf++) {
        const Index cell = mesh_cell_at(mesh, leaf);
        if (leaf_level(leaf) > leaf_level(&mesh->leaves[cell])) {
            any |= marks[cell] != MARK_REFINE;
            marks[cell] = MARK_REFINE;
        }
    }
    mesh_destroy(&adapted);
    return any;
}

Mesh *mesh_copy(const Mesh *mesh)
{
    const int32_t trees = mesh->coarse->tree_count;
    Mesh *copy = mesh_beside(mesh, COPY(Leaf, mesh->leaves, mesh->cells), mesh->cells);
    copy->roots = COPY(int32_t, mesh->roots, trees);
    copy->splits = COPY(Split, mesh->splits, mesh->cells - trees);
    find_boundary(copy);
    return copy;
}

void mesh_destroy(Mesh **mesh)
{
    if (!*mesh)
        return;
    joints_release(&(*mesh)->joints);
    free((*mesh)->leaves);
    free((*mesh)->faces);
    free((*mesh)->roots);
    free((*mesh)->splits);
    free(*mesh);
    *mesh = NULL;
}

bool mesh_equal(const Mesh *a, const Mesh *b)
{
    return a->cells == b->cells && !memcmp(a->leaves, b->leaves, (size_t)a->cells * sizeof(Leaf));
}

Index mesh_face_run(const Mesh *mesh, Index first)
{
    const BoundaryFace *faces = mesh->faces + first;
    Index count = 1;
    while (first + count < mesh->face_count && faces[count].part == faces->part &&
           faces[count].face == faces->face)
        count++;
    return count;
}

int32_t *mesh_models(const Mesh *mesh)
{
    const int32_t *shape = mesh->coarse->shape;
    int32_t *models = NEW(int32_t, mesh->cells), latest[LEAF_CLASSES] = {0};
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        const Leaf *leaf = &mesh->leaves[cell];
        int32_t *model = &latest[leaf_class(leaf)];
        const Leaf *other = &mesh->leaves[*model];
        if (shape[leaf->tree] < 0 || shape[leaf->tree] != shape[other->tree] ||
            !leaf_same_levels(leaf, other))
            *model = cell;
        models[cell] = *model;
    }
    return models;
}
