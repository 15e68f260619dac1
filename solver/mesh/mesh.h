/* One slab's mesh: the leaves of the coarse mesh's trees, tree by tree in the order of splits.h,
 * and graded as in grading.h. */
#ifndef SOLVER_MESH_MESH_H
#define SOLVER_MESH_MESH_H

#include "lib/base/index.h"
#include "lib/geometry/coarse.h"
#include "solver/mesh/leaf.h"

typedef struct {
    int32_t cell, face, part;
} BoundaryFace;

/* The halving of a box. Each half is the index of another split, or ~cell. */
typedef struct {
    int32_t halves[2];
    uint8_t axis, level; /* the box's, along that axis */
} Split;

typedef struct Joints Joints;

typedef struct {
    const CoarseMesh *coarse; /* borrowed */
    Joints *joints;           /* shared with the meshes that are made from this one */
    Index cells, face_count;
    Leaf *leaves;
    BoundaryFace *faces; /* by part, then by face number */
    int32_t *roots;      /* [tree]: a split, or ~cell */
    Split *splits;       /* [cells - trees], each before its halves */
} Mesh;

/* A cell's mark holds the axes along which to split it and, above them, those to join it along. */
enum { MARK_JOIN_SHIFT = 3 };
enum { MARK_KEEP = 0, MARK_REFINE = 7, MARK_COARSEN = MARK_REFINE << MARK_JOIN_SHIFT };

/* The first two kinds of grading are for leaves with one level along all axes. A smooth mesh has no
 * cell between finer ones on two opposite sides: SUPG with short steps can blow up on stripes of
 * such cells. */
typedef enum {
    GRADING_BALANCED,
    GRADING_SMOOTH,
    GRADING_STRETCHED,
    GRADING_STRETCHED_SMOOTH
} Grading;

Mesh *mesh_uniform(const CoarseMesh *coarse, int level);
/* Joins the families whose cells all have the same mark, splits what is marked so, and grades the
 * result. marks: [cell]. No leaf passes MAX_LEVEL. */
Mesh *mesh_adapt(const Mesh *mesh, const uint8_t *marks, Grading grading);
/* For an isotropic mesh: marks the cells that grading would split in that, and says whether any of
 * them was not marked yet. */
bool mesh_mark_graded(const Mesh *mesh, uint8_t *marks, Grading grading);
Mesh *mesh_copy(const Mesh *mesh);
void mesh_destroy(Mesh **mesh);

/* The mesh as 2 cells - trees bytes, which the caller frees. */
uint8_t *mesh_encode(const Mesh *mesh, Index *size);
/* A mesh on the same trees as `other`, or NULL if the bytes are not those of a graded mesh. */
Mesh *mesh_decode(const Mesh *other, const uint8_t *bytes, Index size);

bool mesh_equal(const Mesh *a, const Mesh *b);
/* Lists the children of one parent along some axes, if this cell is the first and all are cells.
 * Returns their number, or 0. */
int mesh_family(const Mesh *mesh, Index cell, unsigned axes, Index family[MAX_CHILDREN]);
/* The cell that is this leaf, or -1. */
Index mesh_find(const Mesh *mesh, const Leaf *leaf);
/* The cell that holds a box's lowest corner. */
Index mesh_cell_at(const Mesh *mesh, const Leaf *leaf);
/* For each cell itself or an earlier one that is a translate of it, so that most cells of a box
 * share a few models. The caller frees them. */
int32_t *mesh_models(const Mesh *mesh);
/* The run of boundary faces with the same part and face number as faces[first]. */
Index mesh_face_run(const Mesh *mesh, Index first);
/* The first cell that holds a point of a tree, and the point's coordinates in that cell. */
Index mesh_locate(const Mesh *mesh, int32_t tree, const double in_tree[3], double in_cell[3]);
/* For nested dissection, the depth of the bisection that parts each cell from the next. The caller
 * frees them. */
uint8_t *mesh_cut_depths(const Mesh *mesh);

#endif
