#include "solver/ranks/launch.h"

#include "lib/base/launcher.h"
#include "lib/base/memory.h"
#include "solver/ranks/world.h"

#include <ftw.h>
#include <omp.h>
#include <stdio.h>

/* On fewer, dividing costs more than it saves: the interface's solver takes milliseconds to set up,
 * and a node costs far more in 3D. */
enum { LEAST_NODES = 16000, LEAST_NODES_3D = 2000 };

static bool started;
static Index least_nodes; /* 0 unless it is given */

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

/* A new temporary folder, or NULL. */
static char *create_scratch(void)
{
    const char *const places[] = {getenv("TMPDIR"), "/tmp", "/dev/shm"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char *scratch = string_format("%s/dwr-mpi-XXXXXX", places[i] ? places[i] : "");
        if (places[i] && *places[i] == '/' && mkdtemp(scratch))
            return scratch;
        free(scratch);
    }
    return NULL;
}

static bool start_mpi(Error *error)
{
    int provided = 0;
    started = MPI_Init_thread(NULL, NULL, MPI_THREAD_MULTIPLE, &provided) == MPI_SUCCESS;
    if (started)
        world_enter();
    return started || FAIL(error, STATUS_FAILED, "MPI does not start");
}

/* A lone process needs none of Open MPI's daemons or transports, which take half a second to start.
 * Processes that start at once race on Open MPI's temporary folder, so each gets its own. A lone
 * one never uses it again, so it goes at once and no kill can leave it behind. */
static bool start_alone(Error *error)
{
    enum { OPEN_FOLDERS = 8 };
    launcher_forget();
    setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
    setenv("OMPI_MCA_pml", "ob1", false);
    setenv("OMPI_MCA_btl", "self", false);
    setenv("HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio", false);
    char *scratch = create_scratch();
    const char *inherited = getenv("TMPDIR");
    char *outer = inherited ? string_copy(inherited) : NULL;
    if (scratch)
        setenv("TMPDIR", scratch, true);
    const bool ok = start_mpi(error);
    if (outer)
        setenv("TMPDIR", outer, true);
    else
        unsetenv("TMPDIR");
    if (scratch)
        nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(scratch);
    free(outer);
    return ok;
}

static bool refuse_strangers(long copies, Error *error)
{
    return FAIL(error, STATUS_BAD_INPUT,
                "%ld copies of dwr-solve were started, but MPI does not connect them; use `srun "
                "--mpi=pmix` (`srun --mpi=list` shows the choices), or the mpiexec of the MPI that "
                "`dwr-solve --build-info` names",
                copies);
}

/* Open MPI would abort with a page of text. */
static bool cannot_connect(void)
{
#ifdef OPEN_MPI
    return !getenv("PMIX_RANK") && (getenv("MPI_LOCALNRANKS") || !getenv("PMI_RANK")) &&
           !getenv("OMPI_COMM_WORLD_SIZE");
#else
    return false;
#endif
}

/* OpenMP would give each rank all the cores that it may use, and ranks often share theirs. */
static bool choose_threads(Error *error)
{
    const char *granted = getenv("SLURM_CPUS_PER_TASK");
    const long cores = granted ? strtol(granted, NULL, 10) : 1;
    if (!getenv("OMP_NUM_THREADS"))
        omp_set_num_threads(cores >= 1 && cores <= omp_get_num_procs() ? (int)cores : 1);
    int provided = 0;
    MPI_Query_thread(&provided);
    return provided == MPI_THREAD_MULTIPLE || omp_get_max_threads() == 1 ||
           FAIL(error, STATUS_BAD_INPUT,
                "this MPI does not allow threads; set OMP_NUM_THREADS=1, and use more ranks");
}

static bool choose_least_nodes(Error *error)
{
    const char *text = getenv("DWR_NODES_PER_RANK");
    char *end = NULL;
    if (text && *text)
        least_nodes = strtol(text, &end, 10);
    ranks_share(&least_nodes, sizeof least_nodes);
    return !ranks_leading() || !end || (!*end && least_nodes > 0) ||
           FAIL(error, STATUS_BAD_INPUT,
                "DWR_NODES_PER_RANK must be a whole number above 0, but is '%s'", text);
}

Index launch_least_nodes(int dim)
{
    return least_nodes ? least_nodes : dim == 3 ? LEAST_NODES_3D : LEAST_NODES;
}

bool launch_start(Error *error)
{
    if (started)
        return true;
    const long copies = launcher_copies();
    if (copies > 1 && cannot_connect())
        return refuse_strangers(copies, error);
    if (!(copies == 1 ? start_alone : start_mpi)(error))
        return false;
    if (ranks_count() == 1)
        return copies <= 1 || refuse_strangers(copies, error);
    return ranks_agree(choose_least_nodes(error) && choose_threads(error), error);
}

void launch_finish(void)
{
    if (!started)
        return;
    fflush(NULL);
    world_leave();
    MPI_Finalize();
}
