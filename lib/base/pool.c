#include "lib/base/pool.h"

#include "lib/base/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { LINE = 8, STEPS = 4 }; /* doubles in a cache line; classes for each doubling of the size */

double *pool_extend(Pool *pool, Index count)
{
    count = (count + LINE - 1) / LINE * LINE;
    if (count > pool->left || !pool->chunks) {
        const bool alone = count > pool->chunk_size / 8 && pool->chunks;
        const Index size = alone || count > pool->chunk_size ? count : pool->chunk_size;
        double *chunk = ALIGNED(double, LINE + size);
        memcpy(chunk, &pool->chunks, sizeof pool->chunks);
        pool->chunks = chunk;
        if (alone)
            return chunk + LINE;
        pool->next = chunk + LINE;
        pool->left = size;
    }
    pool->next += count;
    pool->left -= count;
    return pool->next - count;
}

/* Rounds the count up to that of its class. */
static int class_of(Index *count)
{
    const uint64_t below = (uint64_t)(*count > 0 ? *count - 1 : 0) / LINE;
    const int shift = 61 - __builtin_clzll(below | STEPS);
    *count = (Index)((below >> shift) + 1) * LINE << shift;
    return STEPS * shift + (int)(below >> shift);
}

double *pool_take(Pool *pool, Index count)
{
    const int class = class_of(&count);
    if (class >= POOL_CLASSES)
        return ALIGNED(double, count);
    double *array = pool->spare[class];
    if (!array)
        return pool_extend(pool, count);
    memcpy(&pool->spare[class], array, sizeof *pool->spare);
    return array;
}

void pool_give(Pool *pool, double *array, Index count)
{
    const int class = class_of(&count);
    if (class >= POOL_CLASSES) {
        free(array);
        return;
    }
    memcpy(array, &pool->spare[class], sizeof *pool->spare);
    pool->spare[class] = array;
}

void pool_free(Pool *pool)
{
    for (void *chunk = pool->chunks; chunk; chunk = pool->chunks) {
        memcpy(&pool->chunks, chunk, sizeof pool->chunks);
        free(chunk);
    }
}
