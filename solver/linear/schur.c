#include "solver/linear/schur.h"

#include "lib/base/memory.h"
#include "solver/linear/pivoted.h"
#include "solver/ranks/ranks.h"

struct Schur {
    const Complement *complement;
    Index nodes;
    PetscInt own;   /* rows of the system */
    PetscInt *rows; /* of the complement's [node][part] */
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
    schur->rows = NEW(PetscInt, parts * complement->count);
    for (int i = 0; i < complement->count; i++)
        if (complement->nodes[i] < halo->subdomain->own_nodes)
            numbers[complement->nodes[i]] = own++;
    schur->own = parts * own;
    const PetscErrorCode code = halo_number(halo, own, numbers);
    for (int i = 0; i < parts * complement->count; i++)
        schur->rows[i] = parts * numbers[complement->nodes[i / parts]] + i % parts;
    free(numbers);
    return code;
}

/* One test function's row of the complement, with each complex number as a real 2 by 2 block.
 * order: its [node][part] by their rows in the system. */
static void write_row(const Complement *complement, const PetscInt *order, PetscInt test,
                      double *row)
{
    const Index count = complement->count, parts = complement->parts;
    for (Index k = 0; k < count; k++) {
        const double *entry = complement->matrix + order[k * parts] * count + test / parts;
        if (parts == 1) {
            row[k] = entry[0];
        } else {
            row[2 * k] = test % 2 ? entry[count] : entry[0];
            row[2 * k + 1] = test % 2 ? entry[0] : -entry[count];
        }
    }
}

/* This rank's complement in a matrix of the system's size. The arrays are room; `lengths` is zero.
 */
static PetscErrorCode fill_piece(const Schur *schur, PetscInt total, PetscInt *order,
                                 PetscInt *sorted, PetscInt *lengths, double *row, Mat *piece)
{
    const PetscInt size = schur->complement->parts * schur->complement->count;
    for (PetscInt i = 0; i < size; i++) {
        order[i] = i;
        sorted[i] = schur->rows[i];
        lengths[sorted[i]] = size;
    }
    PetscCall(PetscSortIntWithArray(size, sorted, order));
    PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, total, total, 0, lengths, piece));
    PetscCall(MatSetOption(*piece, MAT_SORTED_FULL, PETSC_TRUE));
    for (PetscInt i = 0; i < size; i++) {
        write_row(schur->complement, order, order[i], row);
        PetscCall(MatSetValues(*piece, 1, sorted + i, size, sorted, row, INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(*piece, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*piece, MAT_FINAL_ASSEMBLY);
}

/* Converting from MATIS takes four times as long. The piece is ours to destroy, as in PETSc's own
 * test of this sum. */
static PetscErrorCode assemble(Schur *schur)
{
    const PetscInt size = schur->complement->parts * schur->complement->count;
    PetscInt total;
    PetscCallMPI(MPI_Allreduce(&schur->own, &total, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
    PetscInt *order = NEW(PetscInt, 2 * size + total);
    double *row = NEW(double, size);
    Mat piece = NULL;
    PetscErrorCode code =
        fill_piece(schur, total, order, order + size, order + 2 * size, row, &piece);
    free(order);
    free(row);
    if (!code)
        code = MatCreateMPIAIJSumSeqAIJ(PETSC_COMM_WORLD, piece, schur->own, schur->own,
                                        MAT_INITIAL_MATRIX, &schur->matrix);
    MatDestroy(&piece);
    return code;
}

static PetscErrorCode create_vectors(Schur *schur)
{
    const PetscInt size = schur->complement->parts * schur->complement->count;
    IS wanted;
    PetscCall(MatCreateVecs(schur->matrix, &schur->x, &schur->load));
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &schur->piece));
    PetscCall(ISCreateGeneral(PETSC_COMM_SELF, size, schur->rows, PETSC_COPY_VALUES, &wanted));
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
    free((*schur)->rows);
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
