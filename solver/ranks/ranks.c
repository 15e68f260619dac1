#include "solver/ranks/world.h"

#include "lib/base/memory.h"

#include <stdio.h>

/* MPI counts in `int`, and takes a buffer of a reduction's size. */
enum { MOST_AT_ONCE = 1 << 18 };
/* Seconds for which a rank that has failed waits for the others. */
static const double PATIENCE = 30;

static int next_piece(size_t count, size_t done)
{
    return count - done < MOST_AT_ONCE ? (int)(count - done) : MOST_AT_ONCE;
}

static void share_from(int rank, void *bytes, size_t size)
{
    if (ranks_count() == 1)
        return;
    world_meet();
    for (size_t done = 0; done < size; done += MOST_AT_ONCE)
        MPI_Bcast((char *)bytes + done, next_piece(size, done), MPI_BYTE, rank,
                  world_communicator());
}

void ranks_share(void *bytes, size_t size)
{
    share_from(0, bytes, size);
}

void *ranks_share_array(void *array, size_t *size)
{
    size_t header[] = {array != NULL, *size};
    ranks_share(header, sizeof header);
    *size = header[1];
    if (!ranks_leading()) {
        free(array);
        array = header[0] ? RESIZE(char, NULL, *size) : NULL;
    }
    if (array)
        ranks_share(array, *size);
    return array;
}

bool ranks_follow(bool decision)
{
    ranks_share(&decision, sizeof decision);
    return decision;
}

static void reduce(void *items, size_t count, size_t size, MPI_Datatype type, MPI_Op operation)
{
    if (ranks_count() == 1)
        return;
    world_meet();
    for (size_t done = 0; done < count; done += MOST_AT_ONCE)
        MPI_Allreduce(MPI_IN_PLACE, (char *)items + done * size, next_piece(count, done), type,
                      operation, world_communicator());
}

void ranks_sum(double *values, Index count)
{
    reduce(values, (size_t)count, sizeof *values, MPI_DOUBLE, MPI_SUM);
}

void ranks_largest(double *values, Index count)
{
    reduce(values, (size_t)count, sizeof *values, MPI_DOUBLE, MPI_MAX);
}

void ranks_merge(void *bytes, size_t size)
{
    reduce(bytes, size, 1, MPI_BYTE, MPI_BOR);
}

void ranks_complete(double *values, const int *starts)
{
    if (ranks_count() == 1)
        return;
    int *counts = NEW(int, ranks_count());
    for (int rank = 0; rank < ranks_count(); rank++)
        counts[rank] = starts[rank + 1] - starts[rank];
    world_meet();
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, values, counts, starts, MPI_DOUBLE,
                   world_communicator());
    free(counts);
}

bool ranks_any(bool holds)
{
    return ranks_max(holds) > 0;
}

/* Or the number of ranks. */
static int first_failure(bool ok, Error *error)
{
    const int first = ranks_count() - (int)ranks_max(ok ? 0 : ranks_count() - ranks_own());
    if (first < ranks_count())
        share_from(first, error, sizeof *error);
    return first;
}

bool ranks_all_ok(bool ok, Error *error)
{
    return first_failure(ok, error) == ranks_count();
}

bool ranks_agree(bool ok, Error *error)
{
    const int first = first_failure(ok, error);
    if (first > 0 && first < ranks_count())
        error_prefix(error, "rank %d: ", first);
    return first == ranks_count();
}

bool ranks_all_return(bool ok, Error *error)
{
    if (ranks_count() > 1 && ok) {
        world_meet();
    } else if (ranks_count() > 1 && !world_meet_within(PATIENCE)) {
        fprintf(stderr, "error: rank %d: %s\n", ranks_own(), error->message);
        MPI_Abort(MPI_COMM_WORLD, (int)error->status);
    }
    return ranks_agree(ok, error);
}
