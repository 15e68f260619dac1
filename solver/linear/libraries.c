#include "solver/linear/libraries.h"

#include "lib/base/memory.h"
#include "solver/ranks/launch.h"

#include <dlfcn.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <limits.h>
#include <omp.h>
#include <petscsys.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <xxhash.h>

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "PETSc must be real and in double precision: --with-scalar-type=real --with-precision=double"
#endif

static const char *const PREFIXES[] = {"primal_", "dual_"};
static const char *const INTERFACE = "interface_";
static const char *const SOLVER_OPTIONS[] = {"ksp_", "pc_", "mat_", "sub_", "mg_", "fieldsplit_"};

static char last_error[512];
static int given_count;
static char **given; /* the names of all options that the user gave, in any way */
static int option_count;
static char **options; /* the names that start with a prefix */
static uint64_t options_hash;

/* Keeps the cause, in place of a stack trace. */
static PetscErrorCode note_error(MPI_Comm communicator, int line, const char *function,
                                 const char *file, PetscErrorCode code, PetscErrorType type,
                                 const char *message, void *context)
{
    (void)communicator, (void)line, (void)function, (void)file, (void)context;
    if (code == PETSC_ERR_MEM) /* whose message is only a function's name */
        message = "out of memory";
    if (type == PETSC_ERROR_INITIAL)
        snprintf(last_error, sizeof last_error, "%.*s", message ? (int)strcspn(message, "\n") : 0,
                 message ? message : "");
    return code;
}

static bool starts_with_any(const char *name, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!strncmp(name, starts[i], strlen(starts[i])))
            return true;
    return false;
}

/* Does not mark it as used, which PetscOptionsHasName would. */
bool libraries_have_option(const char *prefix, const char *name)
{
    for (int i = 0; i < option_count; i++)
        if (!strncmp(options[i], prefix, strlen(prefix)) &&
            !strncmp(options[i] + strlen(prefix), name, strlen(name)))
            return true;
    return false;
}

static void record_option(const char *prefix, const char *name, const char *value)
{
    char *line = string_format("%s%s %s", prefix, name, value ? value : "");
    options_hash += XXH3_64bits(line, strlen(line));
    options = RESIZE(char *, options, option_count + 1);
    options[option_count++] = line;
}

static PetscErrorCode share_option(const char *name, const char *value)
{
    for (size_t p = 0; p < COUNT_OF(PREFIXES); p++) {
        char prefixed[256];
        snprintf(prefixed, sizeof prefixed, "%s ", name);
        if (libraries_have_option(PREFIXES[p], prefixed))
            continue;
        record_option(PREFIXES[p], name, value);
        snprintf(prefixed, sizeof prefixed, "-%s%s", PREFIXES[p], name);
        PetscCall(PetscOptionsSetValue(NULL, prefixed, value));
    }
    return 0;
}

/* The names and values stay where they are while other options are set. */
static PetscErrorCode read_options(void)
{
    PetscInt count;
    char **names, **values;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    given = NEW(char *, count);
    for (; given_count < count; given_count++)
        given[given_count] = string_format("-%s", names[given_count]);
    for (PetscInt i = 0; i < count; i++)
        if (starts_with_any(names[i], PREFIXES, COUNT_OF(PREFIXES)) ||
            starts_with_any(names[i], &INTERFACE, 1))
            record_option("", names[i], values[i]);
    for (PetscInt i = 0; i < count; i++)
        if (starts_with_any(names[i], SOLVER_OPTIONS, COUNT_OF(SOLVER_OPTIONS)))
            PetscCall(share_option(names[i], values[i]));
    return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

/* Its threads would take the cores of ours, and their number would change the last digits. Its
 * OpenMP build sets our number along with its own. */
static void keep_openblas_serial(void)
{
    const void *symbol = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    void (*set_threads)(int) = NULL;
    memcpy(&set_threads, &symbol, sizeof set_threads); /* ISO C has no cast between the two */
    const int ours = omp_get_max_threads();
    if (set_threads && !getenv("OPENBLAS_NUM_THREADS"))
        set_threads(1);
    omp_set_num_threads(ours);
}

/* OpenBLAS maps a buffer at its first call, and tries for ever if there is no room. So under a
 * limit on the address space it gets that buffer now, and keeps it. */
static void reserve_blas_buffer(void)
{
    const size_t bytes = (size_t)160 << 20; /* it takes 128 MB */
    struct rlimit limit;
    if (!dlsym(RTLD_DEFAULT, "openblas_set_num_threads") || getrlimit(RLIMIT_AS, &limit) != 0 ||
        limit.rlim_cur == RLIM_INFINITY)
        return;
    void *room = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        memory_exhausted();
    munmap(room, bytes);
    double one = 1, x = 1;
    gsl_matrix_view a = gsl_matrix_view_array(&one, 1, 1), b = gsl_matrix_view_array(&x, 1, 1);
    gsl_blas_dtrsm(CblasLeft, CblasUpper, CblasNoTrans, CblasNonUnit, 1, &a.matrix, &b.matrix);
}

bool libraries_start(int count, char **arguments, Error *error)
{
    gsl_set_error_handler_off();
    if (!launch_start(error))
        return false;
    if (PetscOptionsSetValue(NULL, "-no_signal_handler", "true") ||
        PetscPushErrorHandler(note_error, NULL) ||
        PetscInitialize(&count, &arguments, NULL, NULL) || read_options())
        return FAIL(error, STATUS_BAD_INPUT, "PETSc does not start: %s", last_error);
    keep_openblas_serial();
    reserve_blas_buffer();
    return true;
}

/* PETSc's own list of unused options would name those that were read under a prefix. */
static PetscErrorCode silence_unused_options(void)
{
    PetscBool asked = PETSC_FALSE;
    PetscCall(PetscOptionsHasName(NULL, NULL, "-options_left", &asked));
    return asked ? 0 : PetscOptionsSetValue(NULL, "-options_left", "false");
}

void libraries_finish(void)
{
    if (silence_unused_options())
        fprintf(stderr, "warning: PETSc: %s\n", last_error);
    PetscFinalize();
    for (int i = 0; i < option_count; i++)
        free(options[i]);
    free(options);
    for (int i = 0; i < given_count; i++)
        free(given[i]);
    free(given);
}

uint64_t libraries_options_hash(void)
{
    return options_hash;
}

static bool was_used(const char *prefix, const char *name)
{
    char prefixed[256];
    PetscBool used = PETSC_FALSE;
    snprintf(prefixed, sizeof prefixed, "%s%s", prefix, name);
    return PetscOptionsUsed(NULL, prefixed, &used) || used;
}

/* Those that PETSc reads only as it ends are not judged. */
const char *libraries_unused_option(void)
{
    static const char *const late[] = {"log_",    "options_", "memory_",
                                       "malloc_", "objects_", "citations"};
    static char list[512];
    size_t used = 0;
    for (int i = 0; i < given_count && used < sizeof list; i++) {
        const char *name = given[i] + 1;
        if (!starts_with_any(name, late, COUNT_OF(late)) && !was_used("", name) &&
            !was_used(PREFIXES[0], name) && !was_used(PREFIXES[1], name))
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "",
                                     given[i]);
    }
    return used ? list : NULL;
}

const char *libraries_last_error(void)
{
    return last_error;
}
