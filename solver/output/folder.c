#include "solver/output/folder.h"

#include "lib/base/files.h"
#include "lib/base/memory.h"
#include "solver/linear/libraries.h"
#include "solver/output/probes.h"
#include "solver/output/result.h"
#include "solver/output/snapshots.h"
#include "solver/output/state.h"
#include "solver/output/tables.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>
#include <xxhash.h>

static const char STATE[] = "state.bin", LOOPS[] = "loops.csv", PROGRESS[] = "progress.csv",
                  COSTS[] = "costs.csv", SLABS[] = "slabs.csv", RESULT[] = "result.json",
                  UNCERTAINTY[] = "uncertainty.csv", PROBES[] = "probes.csv";
static const size_t MOST_STATE_BYTES = (size_t)1 << 34;

/* No file that the case reads is removed. Nor is a probes.csv that it would not write, which may
 * well hold measurements. */
static bool remove_results(const OutputFolder *folder, const Problem *problem, Error *error)
{
    const char *const results[] = {LOOPS, PROGRESS, COSTS, SLABS, RESULT, UNCERTAINTY, PROBES};
    const size_t count = COUNT_OF(results) - (problem->probe_count == 0);
    const char *input = snapshots_find_input(folder->path, problem);
    for (size_t i = 0; !input && i < count; i++) {
        char *path = string_format("%s/%s", folder->path, results[i]);
        input = problem_data_file(problem, path);
        free(path);
    }
    if (input)
        return FAIL(error, STATUS_BAD_INPUT,
                    "the case reads %s, which its results would replace; rename that file, or "
                    "choose another folder with --out",
                    input);
    for (size_t i = 0; i < count; i++)
        unlinkat(folder->lock, results[i], 0);
    snapshots_remove(folder->path);
    return true;
}

/* Some cluster file systems have no locks; only a lock that is held stops a run. */
static bool take_folder(OutputFolder *folder, const Problem *problem, Error *error)
{
    const char *path = folder->path;
    if (!folder_create(path, error))
        return false;
    folder->lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder->lock < 0 || faccessat(folder->lock, ".", W_OK, AT_EACCESS) != 0)
        return FAIL(error, STATUS_BAD_INPUT, "cannot write in %s: %s", path, strerror(errno));
    if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, STATUS_BAD_INPUT, "another run is writing in %s", path);
    return remove_results(folder, problem, error);
}

/* The kernels and the C library's functions are chosen by the instruction set. */
static uint64_t arithmetic_fingerprint(void)
{
    char library[64] = "";
#ifdef _CS_GNU_LIBC_VERSION
    confstr(_CS_GNU_LIBC_VERSION, library, sizeof library);
#endif
    return XXH3_64bits_withSeed(library, strlen(library), VECTOR_LEVEL);
}

/* Each node reads the program and the case for itself, and may find an older copy. And all
 * ranks must round alike, since each takes the same decisions for itself. */
static bool check_alike(uint64_t program, const Problem *problem, Error *error)
{
    const uint64_t own[] = {program, arithmetic_fingerprint(), problem->fingerprint,
                            (uint64_t)problem->output_count, (uint64_t)problem->probe_count};
    uint64_t first[COUNT_OF(own)];
    memcpy(first, own, sizeof own);
    ranks_share(first, sizeof first);
    if (first[0] == own[0] && first[1] != own[1])
        return FAIL(error, STATUS_BAD_INPUT,
                    "its processor or C library would round otherwise than that of rank 0; ask for "
                    "nodes of one kind, as with sbatch --constraint");
    return memcmp(first, own, sizeof own) == 0 ||
           FAIL(error, STATUS_BAD_INPUT, "its %s from those of rank 0",
                first[0] != own[0] ? "dwr-solve or its PETSc options differ"
                                   : "case or the files that this names differ");
}

bool output_open(OutputFolder *folder, const char *path, const Problem *problem, Error *error)
{
    *folder = (OutputFolder){path, .lock = -1};
    const bool known = file_hash("/proc/self/exe", &folder->origin, error);
    folder->origin = (known ? folder->origin : 0) + libraries_options_hash();
    if (!ranks_agree(check_alike(folder->origin, problem, error), error))
        return false;
    if (!known)
        folder->origin += (uint64_t)getpid(); /* an unknown binary trusts no state */
    ranks_share(&folder->origin, sizeof folder->origin);
    return ranks_agree(!ranks_leading() || take_folder(folder, problem, error), error);
}

void output_close(OutputFolder *folder)
{
    if (folder->lock >= 0)
        close(folder->lock);
}

void output_resume(const OutputFolder *folder, Run *run)
{
    if (!ranks_follow(faccessat(folder->lock, STATE, F_OK, 0) == 0))
        return;
    Error error = {0};
    size_t size = 0;
    char *path = string_format("%s/%s", folder->path, STATE);
    char *bytes = ranks_leading() ? file_read(path, MOST_STATE_BYTES, &size, &error) : NULL;
    bytes = ranks_share_array(bytes, &size);
    const bool resumed = bytes && state_unpack(run, folder->origin, bytes, size, &error);
    if (ranks_leading() && resumed)
        printf("Resuming after loop %d, from %s.\n", run->loops, STATE);
    else if (ranks_leading())
        printf("Starting over without %s: %s.\n", STATE, error.message);
    free(bytes);
    free(path);
}

static bool save_state(const OutputFolder *folder, const Run *run, Error *error)
{
    size_t size = 0;
    char *bytes = state_pack(run, folder->origin, &size);
    char *path = string_format("%s/%s", folder->path, STATE);
    const bool ok = file_write(path, bytes, size, error);
    free(bytes);
    free(path);
    return ok;
}

static bool save_progress(const OutputFolder *folder, const Run *run, bool last, Error *error)
{
    const char *path = folder->path;
    if (!table_save(table_of_costs, run, path, COSTS, error) ||
        !table_save(table_of_uncertainties, run, path, UNCERTAINTY, error))
        return false;
    if (!last)
        return save_state(folder, run, error) &&
               table_save(table_of_loops, run, path, PROGRESS, error);
    unlinkat(folder->lock, PROGRESS, 0);
    return run->scheme->problem->steady || table_save(table_of_slabs, run, path, SLABS, error);
}

/* The last loop's state comes after its results, which it could not bring back. */
static bool save_conclusion(const OutputFolder *folder, const Run *run, Error *error)
{
    return table_save(result_write, run, folder->path, RESULT, error) &&
           table_save(table_of_loops, run, folder->path, LOOPS, error) &&
           save_state(folder, run, error);
}

bool output_save(const OutputFolder *folder, Run *run, Error *error)
{
    const bool last = ranks_follow(run_stop_reason(run, run->loops));
    if (!ranks_agree(!ranks_leading() || save_progress(folder, run, last, error), error))
        return false;
    return !last || (probes_save(run, folder->path, PROBES, error) &&
                     snapshots_save(run, folder->path, error) &&
                     ranks_agree(!ranks_leading() || save_conclusion(folder, run, error), error));
}
