#include "solver/linear/halo.h"

static PetscErrorCode set_up(Halo *halo)
{
    const Subdomain *subdomain = halo->subdomain;
    const PetscInt count = (PetscInt)(subdomain->space->nodes - subdomain->own_nodes);
    PetscSFNode *owners;
    PetscCall(PetscMalloc1((size_t)count, &owners));
    for (PetscInt ghost = 0; ghost < count; ghost++) {
        int rank = 0;
        while (subdomain->ghosts[ghost] >= subdomain->starts[rank + 1])
            rank++;
        owners[ghost].rank = rank;
        owners[ghost].index = subdomain->ghosts[ghost] - subdomain->starts[rank];
    }
    PetscCall(PetscSFCreate(PETSC_COMM_WORLD, &halo->forest));
    return PetscSFSetGraph(halo->forest, (PetscInt)subdomain->own_nodes, count, NULL,
                           PETSC_OWN_POINTER, owners, PETSC_OWN_POINTER);
}

static PetscErrorCode send(Halo *halo, MPI_Datatype type, const void *own, void *ghosts)
{
    if (!halo->forest)
        PetscCall(set_up(halo));
    PetscCall(PetscSFBcastBegin(halo->forest, type, own, ghosts, MPI_REPLACE));
    return PetscSFBcastEnd(halo->forest, type, own, ghosts, MPI_REPLACE);
}

/* A lone owner has no ghosts, and the other ranks then have no use for theirs. */
PetscErrorCode halo_fill(Halo *halo, int modes, double *local)
{
    const Subdomain *subdomain = halo->subdomain;
    for (int mode = 0; subdomain->owners > 1 && mode < modes; mode++) {
        double *values = local + mode * subdomain->space->nodes;
        PetscCall(send(halo, MPI_DOUBLE, values, values + subdomain->own_nodes));
    }
    return 0;
}

PetscErrorCode halo_number(Halo *halo, PetscInt count, PetscInt *numbers)
{
    PetscInt end;
    PetscCallMPI(MPI_Scan(&count, &end, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
    for (Index node = 0; node < halo->subdomain->own_nodes; node++)
        numbers[node] += numbers[node] < 0 ? 0 : end - count;
    return send(halo, MPIU_INT, numbers, numbers + halo->subdomain->own_nodes);
}

void halo_free(Halo *halo)
{
    PetscSFDestroy(&halo->forest);
}
