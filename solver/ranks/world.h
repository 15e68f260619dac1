/* MPI itself, for the files beside this one. */
#ifndef SOLVER_RANKS_WORLD_H
#define SOLVER_RANKS_WORLD_H

#include "solver/ranks/ranks.h"

#include <mpi.h>

/* The first takes the rank and the count from MPI, which has just started. */
void world_enter(void);
void world_leave(void);

/* That of the thread's lane. */
MPI_Comm world_communicator(void);
/* Waits until all ranks have called. A long wait leaves the core to others; MPI's own would spin.
 */
void world_meet(void);
/* The same, but false after some seconds, from which there is no way on. */
bool world_meet_within(double seconds);

#endif
