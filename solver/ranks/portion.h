/* Arrays that all ranks have alike, and need again much later. Meanwhile each keeps a portion. */
#ifndef SOLVER_RANKS_PORTION_H
#define SOLVER_RANKS_PORTION_H

#include "solver/ranks/ranks.h"

/* Of `count` numbers, on this rank. */
Index portion_size(Index count);
/* Takes the array over, and returns the portion. NULL stays NULL, here and below. */
double *portion_keep(double *whole, Index count);
/* Together. The first returns a new array, and the second takes the portion over. */
double *portion_fetch(const double *portion, Index count);
double *portion_restore(double *portion, Index count);

#endif
