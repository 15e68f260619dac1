/* OpenMP's `ordered` would not do: GCC's runtime passes the turn on only when an iteration ends. */
#include "solver/dwr/pipeline.h"

#include "lib/base/memory.h"
#include "lib/base/threads.h"
#include "solver/dwr/timing.h"

#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const Stages *stages;
    void *sweep;
    int direction;
    Index turn;
    _Atomic Index failed; /* the slab, or -1 */
    Error *error;
    pthread_mutex_t lock;
    pthread_cond_t passed;
} Pipeline;

/* False if an earlier slab has failed. */
static bool await_turn(Pipeline *pipeline, Index n)
{
    timing_enter(PHASE_NONE);
    pthread_mutex_lock(&pipeline->lock);
    while (pipeline->turn != n && pipeline->failed < 0)
        pthread_cond_wait(&pipeline->passed, &pipeline->lock);
    pthread_mutex_unlock(&pipeline->lock);
    return pipeline->failed < 0;
}

/* `error` is that of the step's preparation, unless it is `ready`. */
static bool take_turn(Pipeline *pipeline, void *step, bool ready, Error *error)
{
    const bool solved = ready && pipeline->stages->solve(pipeline->sweep, step, error);
    pthread_mutex_lock(&pipeline->lock);
    if (solved) {
        pipeline->turn += pipeline->direction;
    } else {
        *pipeline->error = *error;
        pipeline->failed = pipeline->turn;
    }
    pthread_cond_broadcast(&pipeline->passed);
    pthread_mutex_unlock(&pipeline->lock);
    return solved;
}

static bool run_step(Pipeline *pipeline, Index n)
{
    const Stages *stages = pipeline->stages;
    void *step = memory_zeroed(1, stages->step_size);
    Error error;
    const bool ready = stages->prepare(pipeline->sweep, step, n, &error);
    const bool solved = await_turn(pipeline, n) && take_turn(pipeline, step, ready, &error);
    if (solved && stages->finish)
        stages->finish(pipeline->sweep, step);
    stages->release(pipeline->sweep, step);
    free(step);
    timing_enter(PHASE_NONE);
    return solved;
}

/* The threads take the slabs in rotation, so that a slab has the same lane on all ranks. A step
 * starts on all or on none, though they may learn of a failure at different times. */
Index pipeline_run(const Stages *stages, void *sweep, Index count, Index first, int direction,
                   Error *error)
{
    Pipeline pipeline = {stages,
                         sweep,
                         direction,
                         first,
                         -1,
                         error,
                         PTHREAD_MUTEX_INITIALIZER,
                         PTHREAD_COND_INITIALIZER};
    int lanes = 1;
    threads_follow_grant();
#pragma omp parallel
    {
        /* For the libraries that a stage calls. A threaded BLAS, as under MUMPS, would otherwise
         * split its work for a team that it does not get, and wait for ever. */
        omp_set_num_threads(1);
#pragma omp master
        lanes = ranks_open_lanes(omp_get_num_threads());
#pragma omp barrier
        const int lane = omp_get_thread_num();
        ranks_enter_lane(lane);
        for (Index n = first + direction * lane; lane < lanes && n >= 0 && n < count;
             n += direction * lanes)
            if (ranks_any(pipeline.failed >= 0) || !run_step(&pipeline, n))
                break;
    }
    return pipeline.failed;
}
