#include "solver/dwr/dirichlet_error.h"

#include "lib/base/memory.h"
#include "solver/fem/mapping.h"
#include "solver/fem/transfer.h"

/* Relative to the difference, which only estimates an error. */
static const double TOLERANCE = 1e-2;
/* A time series is projected, so its difference is large and has no moments. */
static const double SERIES_TOLERANCE = 1e-6;

/* The integrals of the dual's functions over the Dirichlet faces. The caller frees them. */
static double *lumped_masses(const Scheme *scheme, const Space *space)
{
    const Mesh *mesh = space->mesh;
    const Element *element = space->element;
    double *masses = NEW(double, space->nodes), at[3], values[MAX_NODES], local[MAX_NODES];
    for (const BoundaryFace *f = mesh->faces; f < mesh->faces + mesh->face_count; f++) {
        if (scheme->problem->boundary[f->part].kind != BOUNDARY_DIRICHLET)
            continue;
        const Patch patch = leaf_patch(&mesh->leaves[f->cell]);
        Mapping mapping =
            mapping_create(point_grid(element->dim, lobatto_rule(element->side), f->face));
        mapping_compute(&mapping, mesh->coarse, &patch, false);
        vector_zero(element->size, local);
        for (int p = 0; p < mapping.grid.count; p++) {
            const double weight = point_grid_at(&mapping.grid, p, at) * mapping.measure[p];
            element_values(element, at, values);
            vector_add(element->size, weight, values, local);
        }
        space_scatter(space, element->size, f->cell, local, masses);
        mapping_free(&mapping);
    }
    return masses;
}

/* Where no box was halved, all axes along which the values can change. */
static unsigned axes_of(const Term *term, const BoundaryFace *face, unsigned halved)
{
    const VariableSet used = term->fields.variables;
    const unsigned tangential = ((1U << term->fields.dim) - 1) & ~(1U << face->face / 2);
    return halved ? halved
                  : (used & VARS_TIME ? 1U << TIME_AXIS : 0) | (used & VARS_SPACE ? tangential : 0);
}

/* The nodes' parts cancel to high order within each Q1 function, so they are gathered there. */
static void place(const Scheme *scheme, Slab *slab, const double *parts, const unsigned *halved)
{
    const Space *linear = slab->grid->linear;
    const Mesh *mesh = linear->mesh;
    Term *const *terms = data_dirichlet_gaps(scheme->data);
    const int corners = linear->element->size, faces_at_corner = corners / 2;
    double *gathered = transfer_load(linear, slab->grid->dual, 1, parts), local[MAX_NODES];
    for (const BoundaryFace *f = mesh->faces; f < mesh->faces + mesh->face_count; f++) {
        if (!terms[f->part])
            continue;
        double sum = 0;
        space_gather(linear, corners, f->cell, gathered, local);
        for (int c = 0; c < corners; c++)
            sum += (c >> f->face / 2 & 1) == f->face % 2 ? fabs(local[c]) : 0;
        unestimated_place(&slab->unestimated, mesh->cells, f->cell,
                          axes_of(terms[f->part], f, halved[f->cell]), sum / faces_at_corner);
    }
    free(gathered);
}

static double tolerance_of(const Scheme *scheme)
{
    Term *const *terms = data_dirichlet_gaps(scheme->data);
    for (int part = 0; part < scheme->problem->coarse->part_count; part++)
        if (terms[part] && terms[part]->kinks[TIME_AXIS].count > 0)
            return SERIES_TOLERANCE;
    return TOLERANCE;
}

void dirichlet_error_add(const Scheme *scheme, Slab *slab, const double *dual_residual)
{
    const Space *space = slab->grid->dual;
    const int modes = scheme->test_modes;
    Error ignored;
    IntegralSums sums = {0};
    double *g = data_dirichlet(scheme->data, space, &slab->interval, modes, modes, &ignored),
           *moments = NEW(double, modes * space->nodes), *parts = NEW(double, space->nodes),
           *masses = lumped_masses(scheme, space),
           *total = &slab->unestimated.of_cause[CAUSE_DIRICHLET];
    unsigned *halved = NEW(unsigned, space->mesh->cells);
    const Integral integral = {slab->interval,
                               .solution = {space, modes, g},
                               .load = {space, modes, moments},
                               .tolerance = tolerance_of(scheme),
                               .visitor = note_halved_axes,
                               .context = halved};
    if (!g || !integrate_boundary(integral, data_dirichlet_gaps(scheme->data), &sums, &ignored))
        *total = INFINITY;
    for (Index i = 0; i < space->dirichlet_count; i++) {
        const Index node = space->dirichlet[i].node;
        for (int mode = 0; masses[node] > 0 && mode < modes; mode++)
            parts[node] += (2 * mode + 1) * dual_residual[mode * space->nodes + node] *
                           moments[mode * space->nodes + node] /
                           (masses[node] * interval_length(&slab->interval));
        *total += parts[node];
    }
    ranks_merge(halved, (size_t)space->mesh->cells * sizeof *halved);
    place(scheme, slab, parts, halved);
    free(g);
    free(moments);
    free(parts);
    free(masses);
    free(halved);
}
