/* The first row holds the initial value. Each slab then gives equally spaced rows up to its end, so
 * that times rise strictly although u jumps between slabs. dG(0) gives only the end, where it is
 * most accurate. */
#include "solver/output/probes.h"

#include "lib/base/dense.h"
#include "lib/base/escape.h"
#include "lib/base/files.h"
#include "lib/base/memory.h"
#include "solver/output/tables.h"

/* Enough to draw a polynomial. For dG(1) they include both Radau points. */
enum { ROWS_PER_DEGREE = 3 };

/* traces: [probe][mode], here and below. */
static void trace_slab(const Run *run, const Slab *slab, double *traces)
{
    const Problem *problem = run->scheme->problem;
    const Space *space = slab->grid->primal;
    const int size = space->element->size;
    for (int i = 0; i < problem->probe_count; i++) {
        const Probe *probe = &problem->probes[i];
        double at[3] = {0}, weights[MAX_NODES], local[MAX_NODES];
        const Index cell = mesh_locate(space->mesh, probe->tree, probe->xi, at);
        element_values(space->element, at, weights);
        for (int mode = 0; mode < run->scheme->primal_modes; mode++) {
            space_gather(space, size, cell, slab->u + mode * space->nodes, local);
            *traces++ = vector_dot(size, weights, local);
        }
    }
}

static double trace_value(const Run *run, const double *traces, int probe, double t)
{
    double p[MAX_MODES];
    legendre(run->scheme->primal_modes, t, p, NULL);
    return vector_dot(run->scheme->primal_modes, p, traces + probe * run->scheme->primal_modes);
}

/* Where the initial value is singular, u just after the start stands for it. */
static void write_start(FILE *stream, const Run *run, const double *traces)
{
    const Problem *problem = run->scheme->problem;
    fprintf(stream, "%.15e", problem->start_time);
    for (int i = 0; i < problem->probe_count; i++) {
        double at[VAR_COUNT] = {[VAR_T] = problem->start_time};
        at[VAR_REGION] = problem->coarse->region[problem->probes[i].tree];
        vector_copy(3, problem->probes[i].point, at + VAR_X);
        const double value = formula_value(problem->graph, problem->initial, at);
        table_put_real(stream, isfinite(value) ? value : trace_value(run, traces, i, 0));
    }
    fputc('\n', stream);
}

static void write_slab(FILE *stream, const Run *run, const Slab *slab, const double *traces)
{
    const Problem *problem = run->scheme->problem;
    const int rows = problem->r ? ROWS_PER_DEGREE * problem->r : 1;
    for (int row = 1; row <= rows; row++) {
        const double t = (double)row / rows;
        fprintf(stream, "%.15e", interval_time(&slab->interval, t));
        for (int i = 0; i < problem->probe_count; i++)
            table_put_real(stream, trace_value(run, traces, i, t));
        fputc('\n', stream);
    }
}

static void write_steady(FILE *stream, const Run *run, const double *traces)
{
    for (int i = 0; i < run->scheme->problem->probe_count; i++)
        fprintf(stream, "%s%.12e", i ? "," : "", traces[i] + 0.0);
    fputc('\n', stream);
}

static Index traces_per_slab(const Run *run)
{
    return (Index)run->scheme->problem->probe_count * run->scheme->primal_modes;
}

static void write_table(FILE *stream, const Run *run, const double *traces)
{
    const Problem *problem = run->scheme->problem;
    fputs(problem->steady ? "" : "t,", stream);
    for (int i = 0; i < problem->probe_count; i++) {
        escape_csv(stream, problem->probes[i].name);
        fputc(i + 1 < problem->probe_count ? ',' : '\n', stream);
    }
    for (Index n = 0; n < run->slabs.count; n++, traces += traces_per_slab(run)) {
        if (problem->steady) {
            write_steady(stream, run, traces);
            break;
        }
        if (n == 0)
            write_start(stream, run, traces);
        write_slab(stream, run, &run->slabs.slab[n], traces);
    }
}

bool probes_save(const Run *run, const char *folder, const char *name, Error *error)
{
    if (run->scheme->problem->probe_count == 0)
        return true;
    const Index each = traces_per_slab(run);
    double *traces = NEW(double, run->slabs.count *each);
    for (Index n = 0; n < run->slabs.count; n++) {
        Slab *slab = &run->slabs.slab[n];
        slab_fetch(slab);
        trace_slab(run, slab, traces + n * each);
        slab_put_away(&run->slabs, slab);
    }
    char *path = string_format("%s/%s", folder, name);
    AtomicFile file;
    const bool opened = ranks_leading() && atomic_open(&file, path, error);
    if (opened)
        write_table(file.stream, run, traces);
    free(path);
    free(traces);
    return ranks_agree(opened ? atomic_commit(&file, error) : !ranks_leading(), error);
}
