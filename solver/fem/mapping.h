/* The map from the reference cell to a box of a tree, on a grid of points. */
#ifndef SOLVER_FEM_MAPPING_H
#define SOLVER_FEM_MAPPING_H

#include "solver/fem/rule.h"
#include "solver/mesh/mesh.h"

enum { WHOLE_CELL = -1 };

/* A box in the coordinates of a tree. */
typedef struct {
    int32_t tree;
    double low[3], size[3];
} Patch;

/* The product of one rule along each axis, on the reference cell or on one of its faces. */
typedef struct {
    int dim, face, count;
    const Rule *rule[3]; /* one point along an axis that the domain lacks */
} PointGrid;

/* Arrays over the points of a grid. Index i runs over space, a and b over the reference cell. */
typedef struct {
    PointGrid grid;
    double *x;        /* [i][point] */
    double *region;   /* [point]: the tree's, as formulas take it */
    double *jacobian; /* [i][a][point] */
    double *inverse;  /* [a][i][point] */
    double *measure;  /* [point]: of volume or, on a face, of area; without the rule's weight */
    double *normal;   /* [i][point], outward; on a face only */
    double *hessian;  /* [i][a][b][point]; on request only */
} Mapping;

static inline Patch leaf_patch(const Leaf *leaf)
{
    const double unit = 1.0 / ROOT_LENGTH;
    return (Patch){
        leaf->tree,
        {leaf->corner[0] * unit, leaf->corner[1] * unit, leaf->corner[2] * unit},
        {leaf_length(leaf, 0) * unit, leaf_length(leaf, 1) * unit, leaf_length(leaf, 2) * unit}};
}

/* Where a leaf lies in the reference cell of another of its tree. */
static inline Patch leaf_within(const Leaf *inner, const Leaf *outer)
{
    Patch patch = {.tree = inner->tree};
    for (int a = 0; a < 3; a++) {
        const double unit = (1 << outer->levels[a]) * (1.0 / ROOT_LENGTH);
        patch.low[a] = (inner->corner[a] - outer->corner[a]) * unit;
        patch.size[a] = leaf_length(inner, a) * unit;
    }
    return patch;
}

void patch_point(const CoarseMesh *coarse, const Patch *patch, const double at[3], double x[3]);
/* The greatest distance between two corners. */
double leaf_diameter(const CoarseMesh *coarse, const Leaf *leaf);

PointGrid point_grid(int dim, const Rule *rule, int face);
/* The coordinates of one point; returns its weight. */
double point_grid_at(const PointGrid *grid, int point, double at[3]);

Mapping mapping_create(PointGrid grid);
void mapping_free(Mapping *mapping);
void mapping_compute(Mapping *mapping, const CoarseMesh *coarse, const Patch *patch, bool hessian);
/* At a grid's only point: the least distance between opposite faces, and a normal of theirs. */
double mapping_least_width(const Mapping *mapping, double normal[3]);

/* "x = 0.5, y = 0.25, t = 1", for messages; a time that is NaN is left out. x: [i][stride]. */
typedef struct {
    char text[128];
} PlaceText;
PlaceText place_text(int dim, const double *x, Index stride, double time);

#endif
