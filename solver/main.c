/* dwr-solve: one case, loop by loop. */
#include "solver/arguments.h"
#include "solver/linear/libraries.h"
#include "solver/output/folder.h"
#include "solver/output/result.h"
#include "solver/output/terminal.h"
#include "solver/ranks/launch.h"

#include <malloc.h>
#include <signal.h>

/* Large blocks are reused from the heap, as slab after slab asks for the same sizes again. In 3D
 * they are so few that the threads can share one heap, which saves a sixth of the memory. */
static void tune_heap(int dim)
{
    (void)dim;
#ifdef M_ARENA_MAX
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_TOP_PAD, 16 << 20);
    if (dim == 3)
        mallopt(M_ARENA_MAX, 1);
#endif
}

static bool conclude(const Run *run, Error *error)
{
    if (libraries_unused_option())
        fprintf(stderr, "warning: PETSc did not use the option %s\n", libraries_unused_option());
    print_conclusion(stdout, run);
    fflush(stdout);
    return result_is_reached(run, error);
}

static bool adapt(Run *run, const OutputFolder *folder, Error *error)
{
    const bool prints = ranks_leading();
    if (prints)
        print_heading(stdout, run);
    for (int loop = 1; prints && loop <= run->loops; loop++)
        print_row(stdout, run, loop);
    do {
        if (!run_loop(run, error)) {
            error_prefix(error, "loop %d: ", run->loops + 1);
            return false;
        }
        if (prints)
            print_row(stdout, run, run->loops);
        if (!output_save(folder, run, error))
            return false;
    } while (!ranks_follow(run_stop_reason(run, run->loops)));
    return ranks_agree(!prints || conclude(run, error), error);
}

static bool solve(const Problem *problem, const Arguments *arguments, Error *error)
{
    if (ranks_leading())
        warning_list_print(&problem->warnings);
    if (!ranks_agree(libraries_start(arguments->petsc_count, arguments->petsc, error), error))
        return false;
    tune_heap(problem->coarse->dim);
    OutputFolder folder;
    Run *run = run_create(problem);
    bool ok = output_open(&folder, arguments->out, problem, error);
    if (ok && !arguments->fresh)
        output_resume(&folder, run);
    ok = ok && adapt(run, &folder, error);
    output_close(&folder);
    run_destroy(&run);
    libraries_finish();
    return ok;
}

/* `parsed` is false if the arguments have failed with the error. */
static bool read_and_solve(const Arguments *arguments, bool parsed, Error *error)
{
    if (!launch_start(error) || !ranks_agree(parsed, error))
        return false;
    Problem *problem =
        problem_read(arguments->path, arguments->settings, arguments->setting_count, error);
    const bool ok = ranks_agree(problem, error) && problem && solve(problem, arguments, error);
    problem_destroy(&problem);
    return ok;
}

int main(int count, char **values)
{
    Arguments arguments;
    Error error = {STATUS_OK, ""};
    signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then an error with a message */
    const bool parsed = arguments_parse(&arguments, count, values, &error);
    const bool ok = (parsed && arguments.answered) || read_and_solve(&arguments, parsed, &error);
    if (!ok && ranks_leading())
        fprintf(stderr, "error: %s\n", error.message);
    launch_finish();
    arguments_free(&arguments);
    return ok ? STATUS_OK : (int)error.status;
}
