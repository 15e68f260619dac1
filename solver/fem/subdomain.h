/* One rank's piece of a space. Its *own* cells are a run of the mesh's, and its own nodes those
 * that no earlier cell lists, which are a run too. The *halo* holds the other cells that share a
 * node with an own cell, so the rows of the own nodes are complete. Their other nodes are *ghosts*.
 *
 * A *whole* vector has all nodes of the space and is the same on all ranks; a *local* one has those
 * of the piece. On one rank the piece is the space, and nothing is copied. */
#ifndef SOLVER_FEM_SUBDOMAIN_H
#define SOLVER_FEM_SUBDOMAIN_H

#include "solver/fem/space.h"

typedef struct {
    const Space *whole; /* borrowed */
    /* Own cells and nodes come first. Its mesh has no trees. The nodes on its rim, which cells
     * beyond the halo share, count as Dirichlet nodes and have no place. */
    const Space *space;
    Index first_cell, own_cells, first_node, own_nodes;
    Index rim_count; /* those are the last of its Dirichlet nodes */
    int owners;      /* the ranks that have cells: the first few, if the mesh is small */
    int *starts;     /* [ranks + 1]: the first own node of each */
    int32_t *halo;   /* its cells in the mesh */
    int32_t *ghosts; /* their nodes in the space */
} Subdomain;

/* Needs no other rank. A mesh is divided so that each owner gets at least `least_nodes`. */
Subdomain *subdomain_create(const Space *whole, int rank, int ranks, Index least_nodes);
void subdomain_destroy(Subdomain **subdomain);

/* The mesh's number of a cell of the piece. */
static inline Index subdomain_cell(const Subdomain *subdomain, Index cell)
{
    return cell < subdomain->own_cells ? subdomain->first_cell + cell
                                       : subdomain->halo[cell - subdomain->own_cells];
}

/* The local vector of a whole one, which it may be itself. It ends with one of the next two. */
double *subdomain_take(const Subdomain *subdomain, int modes, const double *whole);
void subdomain_drop(const Subdomain *subdomain, double *local);
/* Together. The own nodes' values of all ranks become the whole vector. */
void subdomain_publish(const Subdomain *subdomain, int modes, double *local, double *whole);
/* These take a vector over, and give the other kind in its place; NULL stays NULL. The second is
 * called together. */
double *subdomain_shrink(const Subdomain *subdomain, int modes, double *whole);
double *subdomain_join(const Subdomain *subdomain, int modes, double *local);

/* Leaves only the values of the own nodes that are free. */
void subdomain_keep_unknowns(const Subdomain *subdomain, int modes, double *local);

#endif
