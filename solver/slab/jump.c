/* The neighbouring slab's part of the jump, M(v, phi), on the overlay of the two meshes. */
#include "solver/slab/form.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"
#include "solver/mesh/overlay.h"
#include "solver/ranks/ranks.h"
#include "solver/slab/products.h"

#include <assert.h>

/* M on pieces that are smaller than the form's cell, whose delta they keep. */
typedef struct {
    double *matrix, delta;
    Leaf piece;
} PieceMass;

typedef struct {
    CellKernel *kernel;
    int count;
    int16_t of_class[LEAF_CLASSES]; /* 1 + an index into `latest`, or 0 */
    PieceMass *latest;
} PieceMasses;

static const double *piece_mass(const Form *form, PieceMasses *masses, const Leaf *piece,
                                Index cell, Error *error)
{
    const int32_t *shape = form->space->mesh->coarse->shape;
    const double delta = form_delta(form, cell);
    int16_t *index = &masses->of_class[leaf_class(piece)];
    if (!*index) {
        masses->latest = RESIZE(PieceMass, masses->latest, masses->count + 1);
        masses->latest[masses->count] = (PieceMass){
            .matrix = NEW(double, form->space->element->size * form->tables->stride), .delta = NAN};
        *index = (int16_t)++masses->count;
    }
    PieceMass *mass = &masses->latest[*index - 1];
    if (mass->delta == delta && form->tables->equation->uniform && shape[piece->tree] >= 0 &&
        shape[piece->tree] == shape[mass->piece.tree] && leaf_same_levels(piece, &mass->piece))
        return mass->matrix;
    if (!masses->kernel)
        masses->kernel = cell_kernel_create(form->tables, form->backward);
    mass->piece = *piece;
    mass->delta = delta;
    return cell_matrices(masses->kernel, piece, form->jump_time, delta, true, mass->matrix, error)
               ? mass->matrix
               : NULL;
}

/* On each piece both functions are written in the piece's own basis. */
INLINED bool jump_sized(const Form *form, int size, const Space *other, bool transposed,
                        PieceMasses *masses, const double *x, double *y, Error *error)
{
    const Space *spaces[2] = {form->subdomain->whole, other};
    const int from = !transposed, to = transposed, quads = dense_padded(size) / 4;
    double local[MAX_NODES];
    Quad values[1][MAX_QUADS] = {{{0}}}, sums[1][MAX_QUADS];
    double *sum = (double *)sums;
    Overlay piece;
    for (overlay_start(&piece, spaces[0]->mesh, other->mesh); overlay_next(&piece);) {
        const Index cell = piece.cell[0] - form->subdomain->first_cell;
        if (cell < 0 || cell >= form->subdomain->own_cells)
            continue;
        const double *mass = overlay_is_whole(&piece, 0)
                                 ? form_matrices(form, cell, form->samples - 1)
                                 : piece_mass(form, masses, &piece.box, cell, error);
        if (!mass)
            return false;
        space_gather(spaces[from], size, piece.cell[from], x, local);
        if (!overlay_is_whole(&piece, from)) {
            const Patch box = leaf_within(&piece.box, overlay_leaf(&piece, from));
            element_restrict(other->element, box.low, box.size, false, 1, local);
        }
        if (transposed) {
            FOR_UNROLLED (int q = 0; q < quads; q++) {
                values[0][q] = QUAD_OF(size, local, q);
                sums[0][q] = (Quad){0};
            }
            add_transposed(size, 1, (const Quad *)mass, values, sums[0]);
        } else {
            multiply(size, 1, (const Quad *)mass, local, sums);
        }
        if (!overlay_is_whole(&piece, to)) {
            const Patch box = leaf_within(&piece.box, overlay_leaf(&piece, to));
            element_restrict(other->element, box.low, box.size, true, 1, sum);
        }
        space_scatter(spaces[to], size, piece.cell[to], sum, y);
    }
    return true;
}

VECTORISED
double *form_jump(const Form *form, const Space *other, bool transposed, const double *x,
                  Error *error)
{
    assert(other->element == form->space->element);
    const int size = other->element->size;
    const Index nodes = (transposed ? other : form->subdomain->whole)->nodes;
    double *y = NEW(double, nodes);
    PieceMasses masses = {0};
    const bool ok = size == 4   ? jump_sized(form, 4, other, transposed, &masses, x, y, error)
                    : size == 9 ? jump_sized(form, 9, other, transposed, &masses, x, y, error)
                                : jump_sized(form, size, other, transposed, &masses, x, y, error);
    cell_kernel_destroy(&masses.kernel);
    for (int i = 0; i < masses.count; i++)
        free(masses.latest[i].matrix);
    free(masses.latest);
    ranks_sum(y, nodes);
    if (ranks_all_ok(ok, error))
        return y;
    free(y);
    return NULL;
}

bool form_add_jump(const Form *form, const Space *other, const double *v, int modes, double *load,
                   Error *error)
{
    double *jump = form_jump(form, other, false, v, error);
    if (!jump)
        return false;
    space_add_at_time(form->subdomain->whole, jump, form->backward, modes, load);
    free(jump);
    return true;
}
