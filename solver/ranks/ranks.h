/* The MPI processes that solve one case together. All take every step; rank 0 judges each loop,
 * prints and writes.
 *
 * A function that is called *together* must be called by all ranks in the same order, each from
 * the thread of the same lane, and gives all the same result. So are all here below the first
 * three. A lone process is rank 0 of 1, also before MPI has started. */
#ifndef SOLVER_RANKS_RANKS_H
#define SOLVER_RANKS_RANKS_H

#include "lib/base/error.h"
#include "lib/base/index.h"

#include <stddef.h>

int ranks_count(void);
int ranks_own(void);
static inline bool ranks_leading(void)
{
    return ranks_own() == 0;
}

bool ranks_any(bool holds);
/* Whether all are ok. If not, all get the error of the first that is not. The second is for faults
 * of a process and not of the case, and names that rank unless it is rank 0. */
bool ranks_all_ok(bool ok, Error *error);
bool ranks_agree(bool ok, Error *error);
/* After a call into a library, where a rank that fails may have left the others waiting inside. If
 * they do not come out, it prints the error and ends them all. */
bool ranks_all_return(bool ok, Error *error);

/* Overwrites the bytes with those of rank 0. */
void ranks_share(void *bytes, size_t size);
/* The same for an array, or NULL, whose size only rank 0 knows. The others free theirs, and return
 * a new one. */
void *ranks_share_array(void *array, size_t *size);
/* The value that rank 0 gives. */
bool ranks_follow(bool decision);

/* Each value becomes the sum, or the largest, over the ranks. */
void ranks_sum(double *values, Index count);
void ranks_largest(double *values, Index count);
static inline double ranks_max(double value)
{
    ranks_largest(&value, 1);
    return value;
}
/* Each bit becomes set that is so on any rank. */
void ranks_merge(void *bytes, size_t size);
/* Each rank brings the values from starts[rank] to starts[rank + 1], and gets the others. */
void ranks_complete(double *values, const int *starts);

/* Threads that talk to other ranks at the same time need a lane each. The first returns how many
 * all ranks have. The second is not called together; a thread starts in lane 0. */
int ranks_open_lanes(int wanted);
void ranks_enter_lane(int lane);

#endif
