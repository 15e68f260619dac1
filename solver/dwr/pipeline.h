/* A sweep over the slabs. Threads prepare and finish several slabs at once. They take turns to
 * solve them in order, so the results do not depend on their number. All ranks work on every slab.
 */
#ifndef SOLVER_DWR_PIPELINE_H
#define SOLVER_DWR_PIPELINE_H

#include "solver/ranks/ranks.h"

/* Each stage gets the sweep's state and that of one step, which starts as zeros. The ranks call it
 * together, and it must give all the same result. */
typedef struct {
    size_t step_size;
    bool (*prepare)(void *sweep, void *step, Index n, Error *error);
    bool (*solve)(void *sweep, void *step, Error *error);
    void (*finish)(void *sweep, void *step);  /* or NULL */
    void (*release)(void *sweep, void *step); /* also after a failure */
} Stages;

/* Runs the slabs from `first` on, to the last of `count` or, with the direction -1, to slab 0.
 * Returns the first slab that has failed, with its error, or -1. */
Index pipeline_run(const Stages *stages, void *sweep, Index count, Index first, int direction,
                   Error *error);

#endif
