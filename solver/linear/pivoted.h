/* The most robust direct solver that PETSc has for a matrix, on one rank or on several. */
#ifndef SOLVER_LINEAR_PIVOTED_H
#define SOLVER_LINEAR_PIVOTED_H

#include <petscksp.h>

PetscErrorCode pivoted_choose(KSP solver, Mat matrix);

#endif
