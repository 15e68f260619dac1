/* space_gather and space_scatter for LANES cells at once, which then take no branch of their own.
 * Local values are [mode][node][lane]. `size` is the element's: kernels pass a constant. */
#ifndef SOLVER_FEM_CELL_LANES_H
#define SOLVER_FEM_CELL_LANES_H

#include "solver/fem/space.h"

typedef struct {
    const Space *space;
    const int32_t *nodes[LANES];
    Hanging hanging[LANES], any;
} CellLanes;

INLINED CellLanes cell_lanes(const Space *space, int size, const int32_t cells[LANES])
{
    CellLanes lanes = {.space = space};
    FOR_UNROLLED (int lane = 0; lane < LANES; lane++) {
        lanes.nodes[lane] = space->cell_nodes + (Index)cells[lane] * size;
        lanes.any |= lanes.hanging[lane] = space->hanging[cells[lane]];
    }
    return lanes;
}

INLINED void cell_lanes_gather(const CellLanes *lanes, int size, int modes, const double *x,
                               double *restrict local)
{
    const int32_t *const *nodes = lanes->nodes;
    for (int mode = 0; mode < modes; mode++, x += lanes->space->nodes)
        for (int i = 0; i < size; i++)
            FOR_UNROLLED (int lane = 0; lane < LANES; lane += 4)
                *(Quad *)(local + (mode * size + i) * LANES + lane) =
                    (Quad){x[nodes[lane][i]], x[nodes[lane + 1][i]], x[nodes[lane + 2][i]],
                           x[nodes[lane + 3][i]]};
    if (lanes->any)
        element_resolve_lanes(lanes->space->element, lanes->hanging, false, modes, local);
}

/* y += sign * the cells' load vectors, which it overwrites. */
INLINED void cell_lanes_scatter(const CellLanes *lanes, int size, int modes, double sign,
                                double *restrict local, double *restrict y)
{
    if (lanes->any)
        element_resolve_lanes(lanes->space->element, lanes->hanging, true, modes, local);
    for (int mode = 0; mode < modes; mode++, y += lanes->space->nodes)
        for (int i = 0; i < size; i++)
            FOR_UNROLLED (int lane = 0; lane < LANES; lane++)
                y[lanes->nodes[lane][i]] += sign * local[(mode * size + i) * LANES + lane];
}

#endif
