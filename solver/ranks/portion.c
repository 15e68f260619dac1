#include "solver/ranks/portion.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"

/* MPI counts in `int`, so an array is divided run by run. */
static const Index LONGEST_RUN = 1 << 30;

static Index run_at(Index count, Index done)
{
    return count - done < LONGEST_RUN ? count - done : LONGEST_RUN;
}

static Index start_in(Index run, int rank)
{
    return run * rank / ranks_count();
}

static Index own_in(Index run)
{
    return start_in(run, ranks_own() + 1) - start_in(run, ranks_own());
}

Index portion_size(Index count)
{
    return count / LONGEST_RUN * own_in(LONGEST_RUN) + own_in(count % LONGEST_RUN);
}

double *portion_keep(double *whole, Index count)
{
    if (!whole || ranks_count() == 1)
        return whole;
    double *portion = RESIZE(double, NULL, portion_size(count));
    for (Index done = 0; done < count; done += LONGEST_RUN) {
        const Index run = run_at(count, done);
        vector_copy(own_in(run), whole + done + start_in(run, ranks_own()),
                    portion + portion_size(done));
    }
    free(whole);
    return portion;
}

double *portion_fetch(const double *portion, Index count)
{
    if (!portion)
        return NULL;
    double *whole = RESIZE(double, NULL, count);
    int *starts = NEW(int, ranks_count() + 1);
    for (Index done = 0; done < count; done += LONGEST_RUN) {
        const Index run = run_at(count, done);
        for (int rank = 0; rank <= ranks_count(); rank++)
            starts[rank] = (int)start_in(run, rank);
        vector_copy(own_in(run), portion + portion_size(done), whole + done + starts[ranks_own()]);
        ranks_complete(whole + done, starts);
    }
    free(starts);
    return whole;
}

double *portion_restore(double *portion, Index count)
{
    if (ranks_count() == 1)
        return portion;
    double *whole = portion_fetch(portion, count);
    free(portion);
    return whole;
}
