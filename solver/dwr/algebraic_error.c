#include "solver/dwr/algebraic_error.h"

#include "lib/base/memory.h"
#include "solver/fem/transfer.h"
#include "solver/ranks/portion.h"

/* Above this sensitivity, the first order is not enough. */
static const double DRAINING = 1e-3;

void algebraic_weigh_primal(const Scheme *scheme, Slab *slab, const double *z, const double *lift)
{
    const Grid *grid = slab->grid;
    const int modes = scheme->primal_modes;
    if (!slab->unsolved)
        return;
    double *weight = transfer_degree(grid->dual, grid->primal, modes, modes, z);
    if (lift)
        vector_add(grid->primal->nodes, -1, lift, weight);
    double *unsolved = portion_fetch(slab->unsolved, slab->dofs);
    slab->algebraic.primal = vector_dot(slab->dofs, unsolved, weight);
    free(unsolved);
    free(weight);
}

void algebraic_weigh_dual(const Scheme *scheme, Slab *slab, const double *residual)
{
    double *load =
        transfer_load(slab->grid->primal, slab->grid->dual, scheme->primal_modes, residual);
    slab->algebraic.dual = vector_dot(slab->dofs, load, slab->u);
    free(load);
}

/* Of the first mode, at the first, a middle and the last of the nodes that a cell lists. */
static double size_in_cell(const Space *space, Index cell, const double *x)
{
    const int size = space->element->size;
    const int32_t *nodes = space->cell_nodes + cell * size;
    return (fabs(x[nodes[0]]) + fabs(x[nodes[size / 2]]) + fabs(x[nodes[size - 1]])) / 3;
}

/* Of a cell's matrix in the first mode. */
static double mean_diagonal(const Form *form, Index cell)
{
    const int size = form->space->element->size, stride = form->tables->stride;
    const double *mass = form_matrices(form, cell, 0), *stiffness = mass + size * stride;
    double of_mass = 0, of_stiffness = 0;
    for (int i = 0; i < size * stride; i += stride + 1) {
        of_mass += fabs(mass[i]);
        of_stiffness += fabs(stiffness[i]);
    }
    return (form->factors->mass[0][0] * of_mass + form->factors->stiffness[0][0] * of_stiffness) /
           size;
}

void algebraic_bound_round_off(const Form *form, Slab *slab, const double *z)
{
    const Subdomain *own = form->subdomain;
    const Space *primal = slab->grid->primal, *dual = slab->grid->dual;
    const double perturbed = form_round_off(form) * primal->element->size;
    enum { SOURCE, WEIGHED, SUMS };
    double sums[SUMS] = {0};
    for (Index cell = 0; cell < own->own_cells; cell++) {
        const double source =
            perturbed * mean_diagonal(form, cell) * size_in_cell(dual, own->first_cell + cell, z);
        sums[SOURCE] += source;
        sums[WEIGHED] += source * size_in_cell(primal, own->first_cell + cell, slab->u);
    }
    ranks_sum(sums, SUMS);
    slab->algebraic.round_off = slab->algebraic.sensitivity > DRAINING
                                    ? sums[SOURCE] * vector_max_norm(primal->nodes, slab->u)
                                    : sums[WEIGHED];
}
