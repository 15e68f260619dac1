#include "solver/dwr/grid.h"

#include "lib/base/memory.h"

Grid *grid_create(Mesh *mesh)
{
    Grid *grid = NEW(Grid, 1);
    grid->mesh = mesh;
    pthread_mutex_init(&grid->lock, NULL);
    return grid;
}

void grid_release(Grid *grid)
{
    if (--grid->users > 0)
        return;
    if (grid->linear != grid->primal)
        space_destroy(&grid->linear);
    space_destroy(&grid->primal);
    space_destroy(&grid->dual);
    mesh_destroy(&grid->mesh);
    pthread_mutex_destroy(&grid->lock);
    free(grid);
}

void grid_build_spaces(Grid *grid, const Scheme *scheme)
{
    const BoundaryCondition *conditions = scheme->problem->boundary;
    const bool linear = scheme->problem->p == 1;
    pthread_mutex_lock(&grid->lock);
    if (!grid->dual)
        grid->dual = space_create(grid->mesh, scheme->dual, conditions);
    if (!grid->primal) {
        grid->linear = space_of_corners(grid->dual, linear ? scheme->primal : scheme->linear,
                                        linear ? conditions : NULL);
        grid->primal = linear ? grid->linear : space_create(grid->mesh, scheme->primal, conditions);
    }
    pthread_mutex_unlock(&grid->lock);
}

void grid_pass(Grid *grid)
{
    pthread_mutex_lock(&grid->lock);
    if (grid->visits > 0 && --grid->visits == 0)
        space_destroy(&grid->dual);
    pthread_mutex_unlock(&grid->lock);
}
