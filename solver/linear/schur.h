/* The system on the interface between the subdomains. Each rank has eliminated the nodes that only
 * its own cells use, which leaves
 *
 *     (sum over the ranks of S_r) x = sum over the ranks of g_r,
 *
 * with dense Schur complements S_r: substructuring (Przemieniecki, AIAA J. 1, 1963). PETSc adds
 * them up to a distributed matrix, in real form, and factorises that. So the solve stays exact on
 * any number of ranks. */
#ifndef SOLVER_LINEAR_SCHUR_H
#define SOLVER_LINEAR_SCHUR_H

#include "solver/linear/frontal.h"
#include "solver/linear/halo.h"

typedef struct Schur Schur;

/* All are called together. The first frees the complement's matrix; *schur is the caller's to
 * destroy even after a failure. */
PetscErrorCode schur_create(Halo *halo, Complement *complement, Schur **schur);
void schur_destroy(Schur **schur);

/* From g_r to x on the complement's nodes; a singular system gives values that are not finite.
 * local: [part][node]. */
PetscErrorCode schur_solve(const Schur *schur, double *local);

#endif
