#include "solver/linear/pivoted.h"

#include "lib/base/memory.h"
#include "solver/ranks/ranks.h"

/* PETSc's own LU does not pivot, so it is the last resort. It takes a copy of the matrix on each
 * rank. */
PetscErrorCode pivoted_choose(KSP solver, Mat matrix)
{
    static const char *const packages[] = {MATSOLVERUMFPACK, MATSOLVERMUMPS, MATSOLVERSUPERLU,
                                           MATSOLVERSUPERLU_DIST};
    PC preconditioner;
    PetscCall(KSPSetType(solver, KSPPREONLY));
    PetscCall(KSPGetPC(solver, &preconditioner));
    PetscCall(PCSetType(preconditioner, PCLU));
    for (size_t i = 0; i < COUNT_OF(packages); i++) {
        PetscBool available;
        PetscCall(MatGetFactorAvailable(matrix, packages[i], MAT_FACTOR_LU, &available));
        if (available)
            return PCFactorSetMatSolverType(preconditioner, packages[i]);
    }
    return ranks_count() > 1 ? PCSetType(preconditioner, PCREDUNDANT) : 0;
}
