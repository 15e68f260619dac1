/* Arrays of doubles that start on cache lines, for a computation that needs very many. The one that
 * was given back last is handed out first, while it is still in the cache. */
#ifndef LIB_BASE_POOL_H
#define LIB_BASE_POOL_H

#include "lib/base/index.h"

enum { POOL_CLASSES = 36 };

/* Start from one that is zero but for `chunk_size`. */
typedef struct {
    Index chunk_size; /* in doubles: how many to ask the C library for at once */
    void *chunks;     /* each starts with the address of the one before */
    double *next;
    Index left;
    void *spare[POOL_CLASSES]; /* by size, and linked in the same way */
} Pool;

/* Uninitialised. These last as long as the pool, and mostly follow one another. */
double *pool_extend(Pool *pool, Index count);
/* These must be given back, with the same count. */
double *pool_take(Pool *pool, Index count);
void pool_give(Pool *pool, double *array, Index count);
void pool_free(Pool *pool);

#endif
