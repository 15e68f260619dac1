#include "solver/linear/assembly.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"

/* block: [row node][row mode][column node][column mode] */
static void cell_block(const Form *form, bool transposed, int modes, Index cell, double *work,
                       double *block)
{
    const int size = form->space->element->size, width = size * modes;
    const int test = transposed ? 1 : width, trial = transposed ? width : 1;
    vector_zero(width * width, block);
    for (int term = 2 * form_first_summand(form); term < 2 * form->samples; term++) {
        const TimeFactors *factors = &form->factors[term / 2];
        form_combine(form, size, cell, term / 2, 1 - term % 2, term % 2, work);
        for (int k = 0; k < modes; k++)
            for (int l = 0; l < modes; l++) {
                const double factor = term % 2 ? factors->stiffness[k][l] : factors->mass[k][l];
                for (int j = 0; factor != 0 && j < size; j++)
                    for (int i = 0; i < size; i++)
                        block[(i * modes + k) * test + (j * modes + l) * trial] +=
                            factor * work[j * size + i];
            }
    }
}

/* numbers: [node] gets the row of each own node that is free, and -1 for the others. Returns their
 * count. */
static PetscInt number_rows(const NodeGraph *graph, const Subdomain *subdomain, PetscInt *numbers)
{
    PetscInt count = 0;
    for (Index node = 0; node < subdomain->space->nodes; node++)
        numbers[node] = -1;
    for (Index position = 0; position < graph->count; position++)
        if (graph->node[position] < subdomain->own_nodes)
            numbers[graph->node[position]] = count++;
    return count;
}

/* Bounds are enough, so a ghost counts once for each cell. numbers: as of number_rows. */
static PetscErrorCode preallocate(const NodeGraph *graph, const Subdomain *subdomain,
                                  const PetscInt *numbers, int modes, Mat matrix)
{
    const Space *space = subdomain->space;
    const int size = space->element->size;
    const PetscInt own = (PetscInt)subdomain->own_nodes;
    PetscInt *inside = NEW(PetscInt, 2 * own), *outside = inside + own;
    for (PetscInt row = 0; row < own; row++)
        inside[row] = 1;
    for (Index i = 0; i < graph->count; i++)
        if (graph->node[i] < own)
            inside[numbers[graph->node[i]]] =
                PetscMin((PetscInt)(graph->start[i + 1] - graph->start[i]), own);
    for (Index cell = 0; own < space->nodes && cell < space->mesh->cells; cell++) {
        const int32_t *nodes = space->cell_nodes + cell * size;
        PetscInt ghosts = 0;
        for (int i = 0; i < size; i++)
            ghosts += nodes[i] >= own;
        for (int i = 0; i < size; i++)
            if (numbers[nodes[i]] >= 0)
                outside[numbers[nodes[i]]] =
                    PetscMin(outside[numbers[nodes[i]]] + ghosts, (PetscInt)space->nodes - own);
    }
    const PetscErrorCode code = MatXAIJSetPreallocation(matrix, modes, inside, outside, NULL, NULL);
    free(inside);
    return code;
}

static PetscErrorCode add_identity(PetscInt first, int modes, Mat matrix)
{
    PetscInt start, end;
    PetscCall(MatGetOwnershipRange(matrix, &start, &end));
    for (PetscInt row = start + first * modes; row < end; row++)
        PetscCall(MatSetValue(matrix, row, row, 1, ADD_VALUES));
    return 0;
}

/* The halo completes the own rows, so no entry travels. PETSc skips negative indices. */
static PetscErrorCode add_cells(const Form *form, const PetscInt *numbers, bool transposed,
                                int modes, Mat matrix)
{
    const Space *space = form->space;
    const int size = space->element->size;
    double *work = NEW(double, size *size);
    double *block = NEW(double, (Index)size *size *modes *modes);
    PetscErrorCode code = 0;
    for (Index cell = 0; !code && cell < space->mesh->cells; cell++) {
        PetscInt rows[MAX_NODES], columns[MAX_NODES];
        for (int i = 0; i < size; i++) {
            const int32_t node = space->cell_nodes[cell * size + i];
            columns[i] = numbers[node];
            rows[i] = node < form->subdomain->own_nodes ? numbers[node] : -1;
        }
        cell_block(form, transposed, modes, cell, work, block);
        code = MatSetValuesBlocked(matrix, size, rows, size, columns, block, ADD_VALUES);
    }
    free(work);
    free(block);
    return code;
}

/* numbers: room for [node]. */
static PetscErrorCode fill(const NodeGraph *graph, const Form *form, Halo *halo, bool transposed,
                           int modes, PetscInt *numbers, Mat matrix)
{
    const PetscInt count = number_rows(graph, form->subdomain, numbers);
    PetscCall(preallocate(graph, form->subdomain, numbers, modes, matrix));
    PetscCall(MatSetUp(matrix)); /* for the types that need no preallocation */
    PetscCall(halo_number(halo, (PetscInt)form->subdomain->own_nodes, numbers));
    PetscCall(add_identity(count, modes, matrix));
    PetscCall(add_cells(form, numbers, transposed, modes, matrix));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode assemble_form(const NodeGraph *graph, const Form *form, Halo *halo, bool transposed,
                             int modes, Mat matrix)
{
    PetscInt *numbers = NEW(PetscInt, form->space->nodes);
    const PetscErrorCode code = fill(graph, form, halo, transposed, modes, numbers, matrix);
    free(numbers);
    return code;
}

void assembly_reorder(const NodeGraph *graph, const Form *form, int modes, bool to_rows,
                      const double *from, double *to)
{
    const Index nodes = form->space->nodes, own = form->subdomain->own_nodes;
    vector_zero(modes * (to_rows ? own : nodes), to);
    for (Index position = 0, theirs = 0; position < graph->count; position++)
        for (int mode = 0; graph->node[position] < own && mode < modes; mode++, theirs++) {
            const Index ours = mode * nodes + graph->node[position];
            to[to_rows ? theirs : ours] = from[to_rows ? ours : theirs];
        }
}
