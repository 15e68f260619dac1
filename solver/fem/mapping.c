#include "solver/fem/mapping.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "lib/base/simd.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

void patch_point(const CoarseMesh *coarse, const Patch *patch, const double at[3], double x[3])
{
    double xi[3];
    for (int a = 0; a < 3; a++)
        xi[a] = a < coarse->dim ? patch->low[a] + patch->size[a] * at[a] : 0;
    x[1] = x[2] = 0;
    coarse_map(coarse, patch->tree, (int[]){1, 1, 1}, (const double *[]){xi, xi + 1, xi + 2}, x,
               NULL, NULL);
}

/* On an affine tree the corners come from the Jacobian alone, so that equal cells get equal
 * diameters wherever they lie. */
double leaf_diameter(const CoarseMesh *coarse, const Leaf *leaf)
{
    const int dim = coarse->dim < 3 ? coarse->dim : 3, corners = 1 << dim;
    const bool affine = coarse->shape[leaf->tree] >= 0;
    const Patch patch = leaf_patch(leaf);
    double x[8][3] = {{0}}, longest = 0;
    for (int c = 0; c < corners; c++) {
        const double at[3] = {c & 1, c >> 1 & 1, c >> 2};
        if (!affine)
            patch_point(coarse, &patch, at, x[c]);
        for (int i = 0; affine && i < dim; i++)
            for (int a = 0; a < dim; a++)
                x[c][i] += coarse->affine[leaf->tree].jacobian[i][a] * at[a] * patch.size[a];
        for (int other = 0; other < c; other++) {
            double square = 0;
            for (int i = 0; i < dim; i++)
                square += (x[c][i] - x[other][i]) * (x[c][i] - x[other][i]);
            longest = square > longest ? square : longest;
        }
    }
    return sqrt(longest);
}

PointGrid point_grid(int dim, const Rule *rule, int face)
{
    PointGrid grid = {
        dim, face, 1, {rule, dim > 1 ? rule : end_rule(0), dim == 3 ? rule : end_rule(0)}};
    if (face != WHOLE_CELL)
        grid.rule[face / 2] = end_rule(face % 2);
    grid.count = grid.rule[0]->count * grid.rule[1]->count * grid.rule[2]->count;
    return grid;
}

double point_grid_at(const PointGrid *grid, int point, double at[3])
{
    double weight = 1;
    for (int a = 0; a < 3; a++) {
        const Rule *rule = grid->rule[a];
        at[a] = rule->at[point % rule->count];
        weight *= rule->weight[point % rule->count];
        point /= rule->count;
    }
    return weight;
}

Mapping mapping_create(PointGrid grid)
{
    const int dim = grid.dim, n = grid.count;
    Mapping mapping = {grid, .x = NEW(double, (2 + dim * (2 + dim * (2 + dim))) * n)};
    mapping.region = mapping.x + dim * n;
    mapping.jacobian = mapping.region + n;
    mapping.inverse = mapping.jacobian + dim * dim * n;
    mapping.measure = mapping.inverse + dim * dim * n;
    mapping.normal = mapping.measure + n;
    mapping.hessian = mapping.normal + dim * n;
    return mapping;
}

void mapping_free(Mapping *mapping)
{
    free(mapping->x);
    *mapping = (Mapping){0};
}

INLINED void invert_1d(int n, const double *restrict j, double *restrict inverse,
                       double *restrict determinant)
{
    for (int p = 0; p < n; p++) {
        determinant[p] = j[p];
        inverse[p] = 1 / j[p];
    }
}

INLINED void invert_2d(int n, const double *restrict j, double *restrict inverse,
                       double *restrict determinant)
{
    for (int p = 0; p < n; p++) {
        determinant[p] = j[p] * j[3 * n + p] - j[n + p] * j[2 * n + p];
        const double scale = 1 / determinant[p];
        inverse[p] = scale * j[3 * n + p];
        inverse[n + p] = -scale * j[n + p];
        inverse[2 * n + p] = -scale * j[2 * n + p];
        inverse[3 * n + p] = scale * j[p];
    }
}

INLINED void invert_3d(int n, const double *restrict j, double *restrict inverse,
                       double *restrict determinant)
{
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < 3; i++) {
            const int b = (a + 1) % 3, c = (a + 2) % 3, k = 3 * ((i + 1) % 3),
                      l = 3 * ((i + 2) % 3);
            for (int p = 0; p < n; p++)
                inverse[(3 * a + i) * n + p] = j[(k + b) * n + p] * j[(l + c) * n + p] -
                                               j[(k + c) * n + p] * j[(l + b) * n + p];
        }
    for (int p = 0; p < n; p++)
        determinant[p] =
            inverse[p] * j[p] + inverse[n + p] * j[3 * n + p] + inverse[2 * n + p] * j[6 * n + p];
    for (int entry = 0; entry < 9; entry++)
        for (int p = 0; p < n; p++)
            inverse[entry * n + p] /= determinant[p];
}

/* The normal is along the gradient of the coordinate that is constant on the face. */
static void measure_face(Mapping *mapping)
{
    const int dim = mapping->grid.dim, n = mapping->grid.count, face = mapping->grid.face;
    const double *gradient = mapping->inverse + face / 2 * dim * n;
    for (int p = 0; p < n; p++) {
        double square = 0;
        for (int i = 0; i < dim; i++)
            square += gradient[i * n + p] * gradient[i * n + p];
        mapping->measure[p] *= sqrt(square);
        for (int i = 0; i < dim; i++)
            mapping->normal[i * n + p] = (face % 2 ? 1 : -1) * gradient[i * n + p] / sqrt(square);
    }
}

VECTORISED
void mapping_compute(Mapping *mapping, const CoarseMesh *coarse, const Patch *patch, bool hessian)
{
    const int dim = coarse->dim, n = mapping->grid.count;
    double xi[3][MAX_RULE_POINTS];
    int count[3];
    for (int a = 0; a < 3; a++) {
        count[a] = mapping->grid.rule[a]->count;
        for (int k = 0; k < count[a]; k++)
            xi[a][k] = patch->low[a] + patch->size[a] * mapping->grid.rule[a]->at[k];
    }
    coarse_map(coarse, patch->tree, count, (const double *[]){xi[0], xi[1], xi[2]}, mapping->x,
               mapping->jacobian, hessian ? mapping->hessian : NULL);
    for (int p = 0; p < n; p++)
        mapping->region[p] = coarse->region[patch->tree];
    for (int entry = 0; entry < dim * dim; entry++)
        for (int p = 0; p < n; p++)
            mapping->jacobian[entry * n + p] *= patch->size[entry % dim];
    for (int entry = 0; hessian && entry < dim * dim * dim; entry++)
        for (int p = 0; p < n; p++)
            mapping->hessian[entry * n + p] *=
                patch->size[entry % dim] * patch->size[entry / dim % dim];
    if (dim == 1)
        invert_1d(n, mapping->jacobian, mapping->inverse, mapping->measure);
    else if (dim == 2)
        invert_2d(n, mapping->jacobian, mapping->inverse, mapping->measure);
    else
        invert_3d(n, mapping->jacobian, mapping->inverse, mapping->measure);
    if (mapping->grid.face != WHOLE_CELL)
        measure_face(mapping);
}

double mapping_least_width(const Mapping *mapping, double normal[3])
{
    assert(mapping->grid.count == 1);
    const int dim = mapping->grid.dim;
    const double *steepest = mapping->inverse;
    for (const double *row = steepest + dim; row < mapping->inverse + dim * dim; row += dim)
        steepest = vector_dot(dim, row, row) > vector_dot(dim, steepest, steepest) ? row : steepest;
    for (int i = 0; i < 3; i++)
        normal[i] = i < dim ? steepest[i] : 0;
    return 1 / sqrt(vector_dot(dim, steepest, steepest));
}

PlaceText place_text(int dim, const double *x, Index stride, double time)
{
    PlaceText place;
    size_t used = 0;
    for (int i = 0; i < dim; i++)
        used += (size_t)snprintf(place.text + used, sizeof place.text - used, "%c = %.6g, ",
                                 'x' + i, x[i * stride]);
    if (isnan(time))
        place.text[used - strlen(", ")] = '\0';
    else
        snprintf(place.text + used, sizeof place.text - used, "t = %.6g", time);
    return place;
}
