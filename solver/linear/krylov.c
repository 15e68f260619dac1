#include "solver/linear/krylov.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/linear/assembly.h"
#include "solver/linear/libraries.h"
#include "solver/linear/pivoted.h"
#include "solver/ranks/ranks.h"

/* Longer cycles save hardly an iteration, and their vectors take more memory than the factors. */
enum { MAX_ITERATIONS = 1000, RESTART = 12 };
/* With factors in single precision, no cycle gains more than seven digits. */
enum { INCOMPLETE_RESTART = 6 };

struct Krylov {
    SlabOperator slab;
    Method method;
    Decoupled *decoupled;
    const NodeGraph *graph;
    Halo halo;
    Mat matrix;
    KSP solver;
    Vec load, x;
    bool ready; /* all four are set up */
};

static PetscErrorCode subtract_product(Krylov *krylov, const double *x, double *y)
{
    const SlabOperator *slab = &krylov->slab;
    const Subdomain *subdomain = slab->form->subdomain;
    double *filled =
        subdomain->owners > 1 ? COPY(double, x, slab->modes * subdomain->space->nodes) : NULL;
    const PetscErrorCode code = filled ? halo_fill(&krylov->halo, slab->modes, filled) : 0;
    form_subtract(slab->form, slab->transposed, slab->modes, filled ? filled : x, slab->modes, y);
    subdomain_keep_unknowns(subdomain, slab->modes, y);
    free(filled);
    return code;
}

static PetscErrorCode multiply(Mat matrix, Vec in, Vec out)
{
    Krylov *krylov;
    const double *x;
    double *y;
    PetscCall(MatShellGetContext(matrix, &krylov));
    PetscCall(VecZeroEntries(out));
    PetscCall(VecGetArrayRead(in, &x));
    PetscCall(VecGetArray(out, &y));
    PetscCall(subtract_product(krylov, x, y));
    PetscCall(VecRestoreArray(out, &y));
    PetscCall(VecRestoreArrayRead(in, &x));
    return VecScale(out, -1);
}

static PetscErrorCode precondition(PC preconditioner, Vec in, Vec out)
{
    Krylov *krylov;
    const double *load;
    double *x;
    PetscCall(PCShellGetContext(preconditioner, &krylov));
    PetscCall(VecGetArrayRead(in, &load));
    PetscCall(VecGetArray(out, &x));
    PetscCall(decoupled_solve(krylov->decoupled, &krylov->halo, load, x));
    PetscCall(VecRestoreArray(out, &x));
    return VecRestoreArrayRead(in, &load);
}

static PetscErrorCode create_matrix(Krylov *krylov)
{
    const SlabOperator *slab = &krylov->slab;
    const Subdomain *subdomain = slab->form->subdomain;
    PetscInt size, total;
    PetscCall(PetscIntCast(slab->modes * subdomain->whole->nodes, &total));
    if (krylov->decoupled) {
        size = (PetscInt)(slab->modes * subdomain->space->nodes);
        PetscCall(MatCreateShell(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE,
                                 krylov, &krylov->matrix));
        return MatShellSetOperation(krylov->matrix, MATOP_MULT, (void (*)(void))multiply);
    }

    size = (PetscInt)(slab->modes * subdomain->own_nodes);
    PetscCall(MatCreate(PETSC_COMM_WORLD, &krylov->matrix));
    PetscCall(MatSetOptionsPrefix(krylov->matrix, slab->prefix));
    PetscCall(MatSetSizes(krylov->matrix, size, size, total, total));
    PetscCall(MatSetType(krylov->matrix, MATAIJ));
    PetscCall(MatSetFromOptions(krylov->matrix));
    return assemble_form(krylov->graph, slab->form, &krylov->halo, slab->transposed, slab->modes,
                         krylov->matrix);
}

static bool is_exact(const Krylov *krylov)
{
    return krylov->method == METHOD_FRONTAL && krylov->slab.form->samples == 1;
}

static PetscErrorCode choose_method(Krylov *krylov)
{
    PC preconditioner;
    PetscCall(KSPGetPC(krylov->solver, &preconditioner));
    if (krylov->method == METHOD_PIVOTED)
        return pivoted_choose(krylov->solver, krylov->matrix);
    if (krylov->method == METHOD_USER)
        return 0;
    const bool exact = is_exact(krylov);
    PetscCall(KSPSetType(krylov->solver, exact ? KSPPREONLY : KSPGMRES));
    if (!exact && !libraries_have_option(krylov->slab.prefix, "ksp_type"))
        PetscCall(KSPSetPCSide(krylov->solver, PC_RIGHT));
    PetscCall(KSPGMRESSetRestart(
        krylov->solver, krylov->method == METHOD_INCOMPLETE ? INCOMPLETE_RESTART : RESTART));
    PetscCall(PCSetType(preconditioner, PCSHELL));
    PetscCall(PCShellSetName(preconditioner, krylov->method == METHOD_INCOMPLETE
                                                 ? "incomplete LU along the flow"
                                                 : "multifrontal"));
    PetscCall(PCShellSetContext(preconditioner, krylov));
    return PCShellSetApply(preconditioner, precondition);
}

static void tear_down(Krylov *krylov)
{
    KSPDestroy(&krylov->solver);
    MatDestroy(&krylov->matrix);
    VecDestroy(&krylov->load);
    VecDestroy(&krylov->x);
}

/* Those of our own factors have no arrays, but borrow the caller's in each solve. */
static PetscErrorCode create_vectors(Krylov *krylov)
{
    if (!krylov->decoupled)
        return MatCreateVecs(krylov->matrix, &krylov->x, &krylov->load);
    PetscInt size, total;
    PetscCall(MatGetLocalSize(krylov->matrix, &size, NULL));
    PetscCall(MatGetSize(krylov->matrix, &total, NULL));
    PetscCall(VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, total, NULL, &krylov->x));
    return VecCreateMPIWithArray(PETSC_COMM_WORLD, 1, size, total, NULL, &krylov->load);
}

/* An earlier try may have failed half-way. */
static PetscErrorCode set_up(Krylov *krylov)
{
    tear_down(krylov);
    PetscCall(create_matrix(krylov));
    PetscCall(create_vectors(krylov));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &krylov->solver));
    PetscCall(KSPSetOptionsPrefix(krylov->solver, krylov->slab.prefix));
    PetscCall(KSPSetOperators(krylov->solver, krylov->matrix, krylov->matrix));
    PetscCall(KSPSetTolerances(krylov->solver, PETSC_DEFAULT, 0, PETSC_DEFAULT,
                               krylov->method == METHOD_USER ? PETSC_DEFAULT : MAX_ITERATIONS));
    PetscCall(choose_method(krylov));
    return libraries_have_option(krylov->slab.prefix, "") ? KSPSetFromOptions(krylov->solver) : 0;
}

static PetscErrorCode solve_in_place(Krylov *krylov, const double *load, double *x)
{
    PetscCall(VecPlaceArray(krylov->load, load));
    PetscCall(VecPlaceArray(krylov->x, x));
    const PetscErrorCode code = KSPSolve(krylov->solver, krylov->load, krylov->x);
    krylov->ready = !code; /* after an error, PETSc may have left the vectors locked */
    PetscCall(code);
    PetscCall(VecResetArray(krylov->load));
    return VecResetArray(krylov->x);
}

static PetscErrorCode solve_reordered(Krylov *krylov, const double *load, double *x)
{
    const SlabOperator *slab = &krylov->slab;
    double *in;
    const double *out;
    PetscCall(VecGetArrayWrite(krylov->load, &in));
    assembly_reorder(krylov->graph, slab->form, slab->modes, true, load, in);
    PetscCall(VecRestoreArrayWrite(krylov->load, &in));
    PetscCall(KSPSolve(krylov->solver, krylov->load, krylov->x));
    PetscCall(VecGetArrayRead(krylov->x, &out));
    assembly_reorder(krylov->graph, slab->form, slab->modes, false, out, x);
    return VecRestoreArrayRead(krylov->x, &out);
}

static PetscErrorCode solve(Krylov *krylov, const double *load, double reduction, double *x,
                            KSPConvergedReason *reason)
{
    if (!krylov->ready)
        PetscCall(set_up(krylov));
    krylov->ready = true;
    if (!libraries_have_option(krylov->slab.prefix, "ksp_rtol"))
        PetscCall(KSPSetTolerances(krylov->solver, reduction, PETSC_DEFAULT, PETSC_DEFAULT,
                                   PETSC_DEFAULT));
    PetscCall((krylov->decoupled ? solve_in_place : solve_reordered)(krylov, load, x));
    return KSPGetConvergedReason(krylov->solver, reason);
}

Krylov *krylov_create(const SlabOperator *matrix, Method method, Decoupled *decoupled,
                      const NodeGraph *graph)
{
    Krylov *krylov = NEW(Krylov, 1);
    *krylov =
        (Krylov){*matrix, method, decoupled, graph, .halo = {.subdomain = matrix->form->subdomain}};
    return krylov;
}

void krylov_destroy(Krylov **krylov)
{
    if (!*krylov)
        return;
    if ((*krylov)->matrix)
        tear_down(*krylov);
    if ((*krylov)->halo.forest)
        halo_free(&(*krylov)->halo);
    free(*krylov);
    *krylov = NULL;
}

/* Exact factors leave PETSc nothing to do, unless the user has options for it. KSPSolve returns 0
 * when it does not converge. */
bool krylov_solve(Krylov *krylov, const double *load, double reduction, double *x, Error *error)
{
    KSPConvergedReason reason = KSP_CONVERGED_ITS;
    PetscErrorCode code = is_exact(krylov) && !libraries_have_option(krylov->slab.prefix, "")
                              ? decoupled_solve(krylov->decoupled, &krylov->halo, load, x)
                              : solve(krylov, load, reduction, x, &reason);
    if (!code)
        code = halo_fill(&krylov->halo, krylov->slab.modes, x);
    const bool ok =
        !code || FAIL(error, code == PETSC_ERR_ARG_UNKNOWN_TYPE ? STATUS_BAD_INPUT : STATUS_FAILED,
                      "PETSc: %s", libraries_last_error());
    return ranks_all_return(ok, error) &&
           (reason > 0 || FAIL(error, STATUS_FAILED, "PETSc: %s", KSPConvergedReasons[reason]));
}
