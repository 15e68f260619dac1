/* A mesh and its spaces. Neighbouring slabs with equal meshes share one, as do successive loops. */
#ifndef SOLVER_DWR_GRID_H
#define SOLVER_DWR_GRID_H

#include "solver/dwr/scheme.h"

#include <pthread.h>

typedef struct {
    Mesh *mesh;
    Space *linear, *primal; /* NULL before grid_build_spaces; they may be one */
    Space *dual;            /* the same, and again once it has been passed */
    Index users;
    Index visits; /* that the sweep in hand has yet to pay, or 0 to keep the dual space */
    pthread_mutex_t lock;
} Grid;

/* Takes the mesh over. The grid ends with its last user. */
Grid *grid_create(Mesh *mesh);
void grid_release(Grid *grid);

/* Any thread may call these, and needs no other rank. The first builds what is missing. The second
 * ends a visit, and drops the dual space after the last. */
void grid_build_spaces(Grid *grid, const Scheme *scheme);
void grid_pass(Grid *grid);

#endif
