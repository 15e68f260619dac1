/* Brings the values of a subdomain's ghosts from the ranks that own them, by a star forest of
 * PETSc.
 */
#ifndef SOLVER_LINEAR_HALO_H
#define SOLVER_LINEAR_HALO_H

#include "solver/fem/subdomain.h"

#include <petscsf.h>

/* It starts with the subdomain alone. */
typedef struct {
    const Subdomain *subdomain; /* borrowed */
    PetscSF forest;
} Halo;

/* All are called together. local: [mode][node]. */
PetscErrorCode halo_fill(Halo *halo, int modes, double *local);
/* Numbers some nodes across the ranks. numbers: [node] brings those of the own nodes, counted from
 * 0 to `count` on each rank, or -1. */
PetscErrorCode halo_number(Halo *halo, PetscInt count, PetscInt *numbers);
void halo_free(Halo *halo);

#endif
