#include "solver/linear/schur.h"

#include "lib/base/memory.h"
#include "solver/linear/pivoted.h"
#include "solver/ranks/ranks.h"

struct Schur {
    const Complement *complement;
    Index nodes;
    PetscInt own;                /* rows of the system */
    ISLocalToGlobalMapping rows; /* of the complement's [node][part] */
    Mat matrix;
    KSP solver; /* NULL if a complement is not finite */
    Vec piece, load, x;
    VecScatter to_piece;
};

static PetscErrorCode number_rows(Schur *schur, Halo *halo)
{
    const Complement *complement = schur->complement;
    const int parts = complement->parts;
    PetscInt *numbers = NEW(PetscInt, schur->nodes), own = 0;
    PetscInt *rows = NEW(PetscInt, parts * complement->count);
    for (int i = 0; i < complement->count; i++)
        if (complement->nodes[i] < halo->subdomain->own_nodes)
            numbers[complement->nodes[i]] = own++;
    schur->own = parts * own;
    PetscErrorCode code = halo_number(halo, own, numbers);
    for (int i = 0; i < parts * complement->count; i++)
        rows[i] = parts * numbers[complement->nodes[i / parts]] + i % parts;
    if (!code)
        code = ISLocalToGlobalMappingCreate(PETSC_COMM_WORLD, 1, parts * complement->count, rows,
                                            PETSC_COPY_VALUES, &schur->rows);
    free(numbers);
    free(rows);
    return code;
}

/* PETSc's dense matrices are stored by columns, which stand for the trial functions. */
static void write_real_form(const Complement *complement, double *columns)
{
    const Index count = complement->count, parts = complement->parts;
    for (const double *real = complement->matrix; real < complement->matrix + count * count * parts;
         real += count * parts) {
        for (Index j = 0; j < count; j++)
            for (Index part = 0; part < parts; part++)
                *columns++ = real[part * count + j];
        for (Index j = 0; parts == 2 && j < count; j++) {
            *columns++ = -real[count + j];
            *columns++ = real[j];
        }
    }
}

static PetscErrorCode assemble(Schur *schur)
{
    const PetscInt size = schur->complement->parts * schur->complement->count;
    Mat piece;
    double *columns;
    PetscCall(MatCreateIS(PETSC_COMM_WORLD, 1, schur->own, schur->own, PETSC_DETERMINE,
                          PETSC_DETERMINE, schur->rows, schur->rows, &schur->matrix));
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, size, size, NULL, &piece));
    PetscCall(MatDenseGetArrayWrite(piece, &columns));
    write_real_form(schur->complement, columns);
    PetscCall(MatDenseRestoreArrayWrite(piece, &columns));
    PetscCall(MatISSetLocalMat(schur->matrix, piece));
    PetscCall(MatDestroy(&piece));
    PetscCall(MatAssemblyBegin(schur->matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(schur->matrix, MAT_FINAL_ASSEMBLY));
    return MatConvert(schur->matrix, MATAIJ, MAT_INPLACE_MATRIX, &schur->matrix);
}

static PetscErrorCode create_vectors(Schur *schur)
{
    const PetscInt size = schur->complement->parts * schur->complement->count, *rows;
    IS wanted;
    PetscCall(MatCreateVecs(schur->matrix, &schur->x, &schur->load));
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &schur->piece));
    PetscCall(ISLocalToGlobalMappingGetIndices(schur->rows, &rows));
    PetscCall(ISCreateGeneral(PETSC_COMM_SELF, size, rows, PETSC_COPY_VALUES, &wanted));
    PetscCall(ISLocalToGlobalMappingRestoreIndices(schur->rows, &rows));
    PetscCall(VecScatterCreate(schur->x, wanted, schur->piece, NULL, &schur->to_piece));
    return ISDestroy(&wanted);
}

static PetscErrorCode set_up(Schur *schur, Halo *halo)
{
    PetscCall(number_rows(schur, halo));
    PetscCall(assemble(schur));
    PetscCall(create_vectors(schur));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &schur->solver));
    PetscCall(KSPSetOptionsPrefix(schur->solver, "interface_"));
    PetscCall(KSPSetOperators(schur->solver, schur->matrix, schur->matrix));
    PetscCall(pivoted_choose(schur->solver, schur->matrix));
    return KSPSetFromOptions(schur->solver);
}

PetscErrorCode schur_create(Halo *halo, Complement *complement, Schur **schur)
{
    const Index count = complement->count;
    *schur = NEW(Schur, 1);
    **schur = (Schur){complement, .nodes = halo->subdomain->space->nodes};
    const bool finite = vector_is_finite(count * count * complement->parts, complement->matrix);
    const PetscErrorCode code = !ranks_any(!finite) && ranks_any(count) ? set_up(*schur, halo) : 0;
    free(complement->matrix);
    complement->matrix = NULL;
    return code;
}

void schur_destroy(Schur **schur)
{
    if (!*schur)
        return;
    KSPDestroy(&(*schur)->solver);
    MatDestroy(&(*schur)->matrix);
    VecScatterDestroy(&(*schur)->to_piece);
    VecDestroy(&(*schur)->piece);
    VecDestroy(&(*schur)->load);
    VecDestroy(&(*schur)->x);
    ISLocalToGlobalMappingDestroy(&(*schur)->rows);
    free(*schur);
    *schur = NULL;
}

static PetscErrorCode solve_piece(const Schur *schur)
{
    VecScatter scatter = schur->to_piece;
    PetscCall(VecZeroEntries(schur->load));
    PetscCall(VecScatterBegin(scatter, schur->piece, schur->load, ADD_VALUES, SCATTER_REVERSE));
    PetscCall(VecScatterEnd(scatter, schur->piece, schur->load, ADD_VALUES, SCATTER_REVERSE));
    PetscCall(KSPSolve(schur->solver, schur->load, schur->x));
    PetscCall(VecScatterBegin(scatter, schur->x, schur->piece, INSERT_VALUES, SCATTER_FORWARD));
    return VecScatterEnd(scatter, schur->x, schur->piece, INSERT_VALUES, SCATTER_FORWARD);
}

PetscErrorCode schur_solve(const Schur *schur, double *local)
{
    const Complement *complement = schur->complement;
    const int parts = complement->parts, size = parts * complement->count;
    double *piece = NULL;
    if (schur->solver) {
        PetscCall(VecGetArrayWrite(schur->piece, &piece));
        for (int i = 0; i < size; i++)
            piece[i] = local[i % parts * schur->nodes + complement->nodes[i / parts]];
        PetscCall(VecRestoreArrayWrite(schur->piece, &piece));
        PetscCall(solve_piece(schur));
        PetscCall(VecGetArray(schur->piece, &piece));
    }
    for (int i = 0; i < size; i++)
        local[i % parts * schur->nodes + complement->nodes[i / parts]] = piece ? piece[i] : NAN;
    return schur->solver ? VecRestoreArray(schur->piece, &piece) : 0;
}
