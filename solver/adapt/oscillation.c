#include "solver/adapt/oscillation.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"

/* So many slabs, spread evenly, are enough for a warning. */
enum { MOST_SLABS = 16 };
/* A constant solution zigzags by less than this share of its size. */
static const double ROUND_OFF = 1e-8;

/* Two neighbouring nodes. */
typedef struct {
    int32_t upstream, downstream;
} Link;

/* The step between a cell's own nodes along the axis that the flow follows most, with its
 * direction as the sign; 0 where diffusion dominates. */
static int downstream_stride(const Equation *equation, const Slab *slab, Index cell,
                             Mapping *centre, int *axis)
{
    const Element *element = slab->grid->primal->element;
    const Patch patch = leaf_patch(&slab->grid->mesh->leaves[cell]);
    double c[COEFFICIENT_COUNT], fastest = 0;
    int stride = 0;
    mapping_compute(centre, equation->problem->coarse, &patch, false);
    if (!equation_coefficients_at(equation, patch.tree, centre->x,
                                  interval_time(&slab->interval, 0.5), c))
        return 0;
    for (int a = 0, step = 1; a < equation->dim; a++, step *= element->side) {
        double drift = 0, gradient = 0; /* b / h and 1 / h^2 along the axis */
        for (int i = 0; i < equation->dim; i++) {
            drift += centre->inverse[a * equation->dim + i] * c[COEFFICIENT_B + i];
            gradient += pow(centre->inverse[a * equation->dim + i], 2);
        }
        if (fabs(drift) > fmax(fastest, 2 * element->degree * c[COEFFICIENT_EPSILON] * gradient)) {
            fastest = fabs(drift);
            stride = drift > 0 ? step : -step;
            *axis = a;
        }
    }
    return stride;
}

static Index list_links(const Equation *equation, const Slab *slab, Link *links)
{
    const Space *space = slab->grid->primal;
    const Element *element = space->element;
    Mapping centre = mapping_create(point_grid(equation->dim, gauss_rule(1), WHOLE_CELL));
    Index count = 0;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        int axis = 0;
        const int32_t *nodes = space->cell_nodes + cell * element->size;
        const int stride =
            space->hanging[cell] ? 0 : downstream_stride(equation, slab, cell, &centre, &axis);
        for (int node = 0; stride && node < element->size; node++)
            if (element_digit(element, node, axis) != (stride > 0 ? element->degree : 0))
                links[count++] = (Link){nodes[node], nodes[node + stride]};
    }
    mapping_free(&centre);
    return count;
}

static double largest_zigzag(const Equation *equation, const Slab *slab, const double *u)
{
    const Space *space = slab->grid->primal;
    Link *links = NEW(Link, space->mesh->cells * space->element->size);
    double *into = NEW(double, space->nodes), *out_of = NEW(double, space->nodes), largest = 0;
    const Index count = list_links(equation, slab, links);
    for (const Link *link = links; link < links + count; link++)
        into[link->downstream] = out_of[link->upstream] = u[link->downstream] - u[link->upstream];
    for (const Link *link = links; link < links + count; link++) {
        const double before = into[link->upstream], after = out_of[link->downstream],
                     step = u[link->downstream] - u[link->upstream];
        if (before * step < 0 && step * after < 0)
            largest = fmax(largest, fmin(fabs(step), fmin(fabs(before), fabs(after))));
    }
    free(links);
    free(into);
    free(out_of);
    return largest;
}

double oscillation_share(const Slabs *slabs)
{
    double low = INFINITY, high = -INFINITY, largest = 0;
    for (Index n = slabs->count - 1; n >= 0; n -= 1 + slabs->count / MOST_SLABS) {
        const Slab *slab = &slabs->slab[n];
        double *u = slab_end_value(slabs->scheme, slab);
        double size = 0;
        for (Index i = 0; i < slab->grid->primal->nodes; i++) {
            low = fmin(low, u[i]);
            high = fmax(high, u[i]);
            size = fmax(size, fabs(u[i]));
        }
        const double zigzag = largest_zigzag(slabs->scheme->equation, slab, u);
        largest = fmax(largest, zigzag > ROUND_OFF * size ? zigzag : 0);
        free(u);
    }
    return largest > 0 ? largest / (high - low) : 0;
}
