/* Starts and ends MPI: with the other processes of mpiexec or srun, or alone. */
#ifndef SOLVER_RANKS_LAUNCH_H
#define SOLVER_RANKS_LAUNCH_H

#include "solver/ranks/ranks.h"

/* A second call does nothing. After a failure the process is alone. */
bool launch_start(Error *error);
/* A slab is divided among so few ranks that each gets this many nodes. The variable
 * DWR_NODES_PER_RANK sets it. */
Index launch_least_nodes(int dim);
/* Waits for all ranks, since a launcher kills the others once one has ended with an error. */
void launch_finish(void);

#endif
