#include "solver/mesh/splits.h"

#include "lib/base/memory.h"
#include "lib/config/limits.h"

#include <assert.h>
#include <math.h>

enum { CODE_LEAF = 3 };        /* the other codes are the axes of splits */
enum { FIRST_CUT_DEPTH = 64 }; /* in a tree; the cuts between trees lie above */

typedef struct {
    Mesh *mesh;
    int32_t splits;
    bool locked;
} Arranger;

/* -1 if every axis is spanned. */
static int choose_axis(const Leaf *leaves, Index count, const Leaf *box)
{
    Index depths[3] = {0};
    bool spanned[3] = {false};
    for (const Leaf *leaf = leaves; leaf < leaves + count; leaf++)
        for (int a = 0; a < 3; a++) {
            depths[a] += leaf->levels[a] - box->levels[a];
            spanned[a] |= leaf->levels[a] == box->levels[a];
        }
    int axis = -1;
    for (int a = 0; a < 3; a++)
        if (!spanned[a] && (axis < 0 || depths[a] >= depths[axis]))
            axis = a;
    return axis;
}

/* Moves the leaves with this bit of their corner to the end, and counts the others. */
static Index partition(Leaf *leaves, Index count, int axis, int32_t bit)
{
    for (Index low = 0, high = count;;) {
        while (low < high && !(leaves[low].corner[axis] & bit))
            low++;
        while (low < high && leaves[high - 1].corner[axis] & bit)
            high--;
        if (low == high)
            return low;
        const Leaf upper = leaves[low];
        leaves[low] = leaves[high - 1];
        leaves[high - 1] = upper;
    }
}

/* Of the box only the levels are read. */
static int32_t arrange(Arranger *arranger, Leaf box, Index first, Index count)
{
    assert(count > 0);
    if (count == 1)
        return ~(int32_t)first;
    Mesh *mesh = arranger->mesh;
    const int axis = choose_axis(mesh->leaves + first, count, &box);
    if (axis < 0) {
        arranger->locked = true;
        return 0;
    }
    const int32_t index = arranger->splits++;
    Split *split = &mesh->splits[index];
    *split = (Split){.axis = (uint8_t)axis, .level = box.levels[axis]++};
    const Index lower = partition(mesh->leaves + first, count, axis, leaf_length(&box, axis));
    split->halves[0] = arrange(arranger, box, first, lower);
    split->halves[1] = arrange(arranger, box, first + lower, count - lower);
    return index;
}

bool splits_arrange(Mesh *mesh)
{
    const int32_t trees = mesh->coarse->tree_count;
    Index *next = NEW(Index, trees + 1);
    for (Index cell = 0; cell < mesh->cells; cell++)
        next[mesh->leaves[cell].tree + 1]++;
    for (int32_t tree = 0; tree < trees; tree++)
        next[tree + 1] += next[tree];
    Leaf *by_tree = RESIZE(Leaf, NULL, mesh->cells);
    for (Index cell = 0; cell < mesh->cells; cell++)
        by_tree[next[mesh->leaves[cell].tree]++] = mesh->leaves[cell];
    free(mesh->leaves);
    mesh->leaves = by_tree;
    mesh->roots = NEW(int32_t, trees);
    mesh->splits = NEW(Split, mesh->cells - trees);
    Arranger arranger = {mesh, 0, false};
    for (int32_t tree = 0; tree < trees; tree++) {
        const Index first = tree ? next[tree - 1] : 0;
        mesh->roots[tree] = arrange(&arranger, (Leaf){0}, first, next[tree] - first);
    }
    free(next);
    return !arranger.locked;
}

Index mesh_cell_at(const Mesh *mesh, const Leaf *leaf)
{
    int32_t node = mesh->roots[leaf->tree];
    while (node >= 0)
        node = split_half_at(&mesh->splits[node], leaf->corner);
    return ~node;
}

Index mesh_find(const Mesh *mesh, const Leaf *leaf)
{
    const Index cell = mesh_cell_at(mesh, leaf);
    return leaf_same_levels(&mesh->leaves[cell], leaf) ? cell : -1;
}

Index mesh_locate(const Mesh *mesh, int32_t tree, const double in_tree[3], double in_cell[3])
{
    const int dim = mesh->coarse->dim;
    double units[3] = {0};
    int32_t below[3] = {0}, node = mesh->roots[tree];
    for (int a = 0; a < dim; a++) {
        units[a] = ldexp(fmin(fmax(in_tree[a], 0), 1), ROOT_LEVELS);
        below[a] = (int32_t)fmax(ceil(units[a]) - 1, 0);
    }
    while (node >= 0)
        node = split_half_at(&mesh->splits[node], below);
    const Leaf *leaf = &mesh->leaves[~node];
    for (int a = 0; a < dim; a++)
        in_cell[a] = (units[a] - leaf->corner[a]) / leaf_length(leaf, a);
    return ~node;
}

/* Returns the last cell below the node. */
static Index note_depths(const Mesh *mesh, int32_t node, int depth, uint8_t *depths)
{
    if (node < 0)
        return ~node;
    depths[note_depths(mesh, mesh->splits[node].halves[0], depth + 1, depths)] = (uint8_t)depth;
    return note_depths(mesh, mesh->splits[node].halves[1], depth + 1, depths);
}

uint8_t *mesh_cut_depths(const Mesh *mesh)
{
    uint8_t *depths = NEW(uint8_t, mesh->cells);
    for (int32_t tree = 0; tree < mesh->coarse->tree_count; tree++) {
        const Index last = note_depths(mesh, mesh->roots[tree], FIRST_CUT_DEPTH, depths);
        if (last + 1 < mesh->cells)
            depths[last] = mesh->coarse->cut_depth[tree];
    }
    return depths;
}

static uint8_t *encode(const Mesh *mesh, int32_t node, uint8_t *next)
{
    *next++ = node < 0 ? CODE_LEAF : mesh->splits[node].axis;
    for (int half = 0; node >= 0 && half < 2; half++)
        next = encode(mesh, mesh->splits[node].halves[half], next);
    return next;
}

uint8_t *mesh_encode(const Mesh *mesh, Index *size)
{
    *size = 2 * mesh->cells - mesh->coarse->tree_count;
    uint8_t *bytes = NEW(uint8_t, *size), *next = bytes;
    for (int32_t tree = 0; tree < mesh->coarse->tree_count; tree++)
        next = encode(mesh, mesh->roots[tree], next);
    return bytes;
}

typedef struct {
    const uint8_t *next, *end;
    int dim;
    Leaf *leaves;
    Index cells;
} Decoder;

static bool decode(Decoder *decoder, Leaf box)
{
    if (decoder->next == decoder->end)
        return false;
    const int code = *decoder->next++;
    if (code == CODE_LEAF) {
        decoder->leaves[decoder->cells++] = box;
        return true;
    }
    return code < decoder->dim && box.levels[code] < MAX_LEVEL &&
           decode(decoder, leaf_child(&box, 1U << code, 0)) &&
           decode(decoder, leaf_child(&box, 1U << code, 1U << code));
}

Leaf *splits_decode(const CoarseMesh *coarse, const uint8_t *bytes, Index size, Index *cells)
{
    Decoder decoder = {bytes, bytes + size, coarse->dim, NEW(Leaf, size), 0};
    bool ok = true;
    for (int32_t tree = 0; ok && tree < coarse->tree_count; tree++)
        ok = decode(&decoder, (Leaf){.tree = tree});
    *cells = decoder.cells;
    if (ok && decoder.next == decoder.end)
        return decoder.leaves;
    free(decoder.leaves);
    return NULL;
}
