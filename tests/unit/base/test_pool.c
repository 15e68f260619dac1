#include "lib/base/pool.h"
#include "tests/unit/suite.h"

#include <math.h>
#include <stdint.h>

TEST(arrays_are_aligned_and_do_not_overlap)
{
    enum { HELD = 50 };
    Pool pool = {.chunk_size = 1000};
    double *arrays[HELD] = {0};
    Index counts[HELD] = {0};
    for (int trial = 0; trial < 2000; trial++) {
        const int k = random_int(0, HELD - 1);
        Index kept = 0;
        for (Index i = 0; i < counts[k]; i++)
            kept += arrays[k][i] == k;
        CU_ASSERT(kept == counts[k]);
        if (arrays[k])
            pool_give(&pool, arrays[k], counts[k]);
        counts[k] = (Index)exp(random_real(-1, 11));
        arrays[k] = pool_take(&pool, counts[k]);
        CU_ASSERT((uintptr_t)arrays[k] % 64 == 0);
        for (Index i = 0; i < counts[k]; i++)
            arrays[k][i] = k;
    }
    for (int k = 0; k < HELD; k++)
        if (arrays[k])
            pool_give(&pool, arrays[k], counts[k]);
    pool_free(&pool);
}

TEST(the_last_array_given_back_is_taken_first)
{
    Pool pool = {.chunk_size = 1000};
    double *first = pool_take(&pool, 100), *second = pool_take(&pool, 100);
    pool_give(&pool, second, 100);
    pool_give(&pool, first, 100);
    CU_ASSERT(pool_take(&pool, 99) == first && pool_take(&pool, 100) == second);
    pool_free(&pool);
}
