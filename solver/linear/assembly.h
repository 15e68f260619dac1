/* A form as a distributed PETSc matrix, for the solvers that need one. A rank's unknowns are
 * [row][mode]: its own free nodes in their order along the flow, and then one row of the identity
 * for each of its Dirichlet nodes, so that there always is a row. */
#ifndef SOLVER_LINEAR_ASSEMBLY_H
#define SOLVER_LINEAR_ASSEMBLY_H

#include "solver/linear/graph.h"
#include "solver/linear/halo.h"

#include <petscmat.h>

/* Together. `matrix` is new, and has its type. */
PetscErrorCode assemble_form(const NodeGraph *graph, const Form *form, Halo *halo, bool transposed,
                             int modes, Mat matrix);

/* From a local vector to the rank's unknowns, or back. */
void assembly_reorder(const NodeGraph *graph, const Form *form, int modes, bool to_rows,
                      const double *from, double *to);

#endif
