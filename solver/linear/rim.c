#include "solver/linear/rim.h"

#include "lib/base/memory.h"

#include <math.h>

/* The size in `inverse` is about twice the diagonal. Without the second term, a first one that
 * suits diffusion lets GMRES fail where convection dominates. */
static const double ALPHA = 0.2, BETA = 0.5;

static double skew_part(const Form *form, Index cell, int i)
{
    const int size = form->space->element->size, stride = form->tables->stride;
    const double *stiffness = form_matrices(form, cell, 0) + size * stride;
    double sum = 0;
    for (int j = 0; j < size; j++)
        sum += fabs(stiffness[i * stride + j] - stiffness[j * stride + i]);
    return sum / 2;
}

float *rim_terms(const NodeGraph *graph, const Form *form, const double *inverse, double unit)
{
    const Space *space = form->space;
    const int size = space->element->size;
    const double tau = form->factors->stiffness[0][0];
    float *terms = NEW(float, graph->count);
    for (Index i = 1; i <= form->subdomain->rim_count; i++) {
        const int32_t node = space->dirichlet[space->dirichlet_count - i].node;
        terms[graph->position[node]] = (float)(ALPHA / (tau * inverse[node] * unit));
    }
    for (Index cell = form->subdomain->own_cells; cell < space->mesh->cells; cell++)
        for (int i = 0; i < size; i++) {
            const int32_t position = graph->position[space->cell_nodes[cell * size + i]];
            if (position >= 0 && terms[position] > 0)
                terms[position] += (float)(BETA * skew_part(form, cell, i) / unit);
        }
    return terms;
}
