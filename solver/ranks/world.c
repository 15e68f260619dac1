#include "solver/ranks/world.h"

#include "lib/base/memory.h"

#include <math.h>
#include <sched.h>
#include <time.h>

/* A wait polls for this many seconds, and then sleeps for a share of its length so far. It so ends
 * late by that share at most, or by the longest nap. */
static const double POLLING = 1e-3, NAP_SHARE = 1.0 / 32, LONGEST_NAP = 2e-3;

static int own = 0, size = 1;
static int lane_count;
/* Copies of MPI_COMM_WORLD, which itself is left to PETSc: any thread may be inside that. */
static MPI_Comm *lanes;
static _Thread_local int own_lane;

static void add_lanes(int wanted)
{
    for (; lane_count < wanted; lane_count++) {
        lanes = RESIZE(MPI_Comm, lanes, lane_count + 1);
        MPI_Comm_dup(MPI_COMM_WORLD, &lanes[lane_count]);
    }
}

void world_enter(void)
{
    MPI_Comm_rank(MPI_COMM_WORLD, &own);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    add_lanes(1);
}

void world_leave(void)
{
    world_meet();
    while (lane_count > 0)
        MPI_Comm_free(&lanes[--lane_count]);
    free(lanes);
}

int ranks_count(void)
{
    return size;
}

int ranks_own(void)
{
    return own;
}

int ranks_open_lanes(int wanted)
{
    if (size == 1)
        return wanted;
    world_meet();
    MPI_Allreduce(MPI_IN_PLACE, &wanted, 1, MPI_INT, MPI_MIN, world_communicator());
    add_lanes(wanted);
    return wanted;
}

void ranks_enter_lane(int lane)
{
    own_lane = lane;
}

MPI_Comm world_communicator(void)
{
    return lanes[own_lane];
}

bool world_meet_within(double seconds)
{
    MPI_Request request;
    MPI_Ibarrier(world_communicator(), &request);
    const double start = MPI_Wtime();
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done;) {
        const double waited = MPI_Wtime() - start, nap = fmin(NAP_SHARE * waited, LONGEST_NAP);
        if (waited > seconds)
            return false;
        if (waited < POLLING)
            sched_yield();
        else
            nanosleep(&(struct timespec){0, (long)(1e9 * nap)}, NULL);
    }
    return true;
}

void world_meet(void)
{
    world_meet_within(INFINITY);
}
