#include "solver/fem/transfer.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/fem/mapping.h"
#include "solver/mesh/overlay.h"

/* [function of from][node of to] or, transposed, the other way round; the rows are padded. */
static double *interpolation_matrix(const Element *from, const Element *to, bool transposed)
{
    const int stride = dense_padded((transposed ? from : to)->size);
    double *matrix = NEW(double, (transposed ? to : from)->size *stride), values[MAX_NODES];
    for (int node = 0; node < to->size; node++) {
        double at[3] = {0};
        for (int a = 0; a < to->dim; a++)
            at[a] = to->at[element_digit(to, node, a)];
        element_values(from, at, values);
        for (int k = 0; k < from->size; k++)
            matrix[transposed ? node * stride + k : k * stride + node] = values[k];
    }
    return matrix;
}

/* y = x matrix. matrix: [rows][quads]. */
INLINED void combine_rows(int rows, int quads, const Quad *matrix, const double *x, Quad *y)
{
    for (int q = 0; q < quads; q++) {
        Quad sum = matrix[q] * x[0];
        for (int k = 1; k < rows; k++)
            sum += matrix[k * quads + q] * x[k];
        y[q] = sum;
    }
}

/* Each node of `to` is served by the first cell in which it does not hang, which writes last. */
INLINED void interpolate(const Space *from, const Space *to, int size, int targets,
                         const Quad *matrix, const double *in, double *out)
{
    double local[MAX_NODES], values[MAX_NODES + 3], ignored;
    for (Index cell = to->mesh->cells - 1; cell >= 0; cell--) {
        const int32_t *nodes = to->cell_nodes + cell * targets;
        const Hanging hanging = to->hanging[cell];
        space_gather(from, size, cell, in, local);
        combine_rows(size, dense_padded(targets) / 4, matrix, local, (Quad *)values);
        for (int i = 0; i < targets; i++)
            *(hanging && element_hangs(to->element, hanging, i) ? &ignored : out + nodes[i]) =
                values[i];
    }
}

/* The transpose. That first cell takes the node's load out of `in`. */
INLINED void collect(const Space *from, const Space *to, int size, int targets, const Quad *matrix,
                     double *in, double *out)
{
    double local[MAX_NODES + 3] = {0}, values[MAX_NODES], nothing = 0;
    for (Index cell = 0; cell < to->mesh->cells; cell++) {
        const int32_t *nodes = to->cell_nodes + cell * targets;
        const Hanging hanging = to->hanging[cell];
        for (int i = 0; i < targets; i++) {
            double *load =
                hanging && element_hangs(to->element, hanging, i) ? &nothing : in + nodes[i];
            values[i] = *load;
            *load = 0;
        }
        combine_rows(targets, dense_padded(size) / 4, matrix, values, (Quad *)local);
        space_scatter(from, size, cell, local, out);
    }
}

VECTORISED
double *transfer_degree(const Space *from, const Space *to, int count, int room,
                        const double *function)
{
    const int size = from->element->size, targets = to->element->size;
    Quad *matrix = (Quad *)interpolation_matrix(from->element, to->element, false);
    double *result = NEW(double, room * to->nodes), *out = result;
    for (int k = 0; k < count; k++, function += from->nodes, out += to->nodes)
        if (size == 4 && targets == 9)
            interpolate(from, to, 4, 9, matrix, function, out);
        else if (size == 9 && targets == 4)
            interpolate(from, to, 9, 4, matrix, function, out);
        else
            interpolate(from, to, size, targets, matrix, function, out);
    free(matrix);
    return result;
}

VECTORISED
double *transfer_load(const Space *from, const Space *to, int count, const double *loads)
{
    const int size = from->element->size, targets = to->element->size;
    Quad *matrix = (Quad *)interpolation_matrix(from->element, to->element, true);
    double *result = NEW(double, count * from->nodes), *out = result;
    double *left = RESIZE(double, NULL, to->nodes);
    for (int k = 0; k < count; k++, loads += to->nodes, out += from->nodes) {
        vector_copy(to->nodes, loads, left);
        if (size == 4 && targets == 9)
            collect(from, to, 4, 9, matrix, left, out);
        else
            collect(from, to, size, targets, matrix, left, out);
    }
    free(left);
    free(matrix);
    return result;
}

/* Whether a node of a cell lies in a box. */
static bool lies_in(const Element *element, int node, const Patch *box)
{
    for (int a = 0; a < 3 && a < element->dim; a++, node /= element->side) {
        const double at = element->at[node % element->side];
        if (at < box->low[a] || at > box->low[a] + box->size[a])
            return false;
    }
    return true;
}

INLINED void transfer_pieces(const Space *from, const Space *to, int size, const double *function,
                             double *result)
{
    const Element *element = to->element;
    double local[MAX_NODES];
    Overlay piece;
    for (overlay_start(&piece, from->mesh, to->mesh); overlay_next(&piece);) {
        const Leaf *source = overlay_leaf(&piece, 0), *target = overlay_leaf(&piece, 1);
        space_gather(from, size, piece.cell[0], function, local);
        Patch inside = {.size = {1, 1, 1}};
        const bool whole = overlay_is_whole(&piece, 1);
        if (!leaf_same_levels(source, target)) {
            const Patch box = leaf_within(target, source);
            element_restrict(element, box.low, box.size, false, 1, local);
            inside = leaf_within(source, target);
        }
        const int32_t *nodes = to->cell_nodes + piece.cell[1] * size;
        const Hanging hanging = to->hanging[piece.cell[1]];
        for (int i = 0; i < size; i++)
            if (!element_hangs(element, hanging, i) && (whole || lies_in(element, i, &inside)))
                result[nodes[i]] = local[i];
    }
}

double *transfer_mesh(const Space *from, const Space *to, const double *function)
{
    if (from == to)
        return COPY(double, function, to->nodes);
    double *result = NEW(double, to->nodes);
    if (to->element->size == 9)
        transfer_pieces(from, to, 9, function, result);
    else
        transfer_pieces(from, to, to->element->size, function, result);
    return result;
}
