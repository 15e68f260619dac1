#include "solver/dwr/flux.h"

#include "lib/base/memory.h"
#include "lib/problem/diffusion.h"
#include "solver/fem/transfer.h"

static bool is_lifted(const Problem *problem, int part)
{
    return problem->goal.flux[part] && problem->boundary[part].kind == BOUNDARY_DIRICHLET;
}

static bool any_is_lifted(const Problem *problem)
{
    for (int part = 0; part < problem->coarse->part_count; part++)
        if (is_lifted(problem, part))
            return true;
    return false;
}

Term *flux_correction(const Equation *equation, int part)
{
    const Problem *problem = equation->problem;
    FormulaGraph *graph = problem->graph;
    if (problem->boundary[part].kind != BOUNDARY_DIRICHLET || !any_is_lifted(problem))
        return NULL;
    const Formula value = formula_multiply(graph, formula_variable(graph, VAR_FACTOR),
                                           diffusion_of_solution(problem));
    return term_create(equation, &(Integrand){"epsilon", .with_gradient = value, .value = value,
                                              .error = formula_subtract(graph, FORMULA_ZERO, value),
                                              .witnesses = {value}});
}

double *flux_lift(const Problem *problem, const Space *linear, const Space *to)
{
    if (!any_is_lifted(problem))
        return NULL;
    const Mesh *mesh = linear->mesh;
    const int corners = linear->element->size;
    double *psi = NEW(double, linear->nodes);
    for (const BoundaryFace *f = mesh->faces; f < mesh->faces + mesh->face_count; f++)
        for (int c = 0; is_lifted(problem, f->part) && c < corners; c++)
            if ((c >> f->face / 2 & 1) == f->face % 2)
                psi[linear->cell_nodes[(Index)f->cell * corners + c]] = 1;
    double *lifted = transfer_degree(linear, to, 1, 1, psi);
    free(psi);
    return lifted;
}
