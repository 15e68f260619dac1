#include "solver/output/snapshots.h"

#include "lib/base/dense.h"
#include "lib/base/files.h"
#include "lib/base/memory.h"
#include "lib/base/number.h"
#include "solver/fem/mapping.h"
#include "solver/output/tables.h"
#include "solver/output/vtu.h"

#include <unistd.h>

#define INDEX_FILE "%s/fields/solution.pvd"
#define VTU_FILE "%s/fields/solution-%d.vtu"
#define CELLS_FILE "%s/fields/cells-%d.csv"

static void point_in_cell(const Snapshot *snapshot, int point, double at[3])
{
    for (int a = 0; a < 3; a++, point /= snapshot->degree + 1)
        at[a] = (double)(point % (snapshot->degree + 1)) / snapshot->degree;
}

/* [cell][point] */
static double *sample(const Snapshot *snapshot, const Space *space, const double *function,
                      double scale)
{
    const int size = space->element->size;
    double *table = NEW(double, snapshot->size *size), at[3], local[MAX_NODES];
    double *values = NEW(double, snapshot->cells * snapshot->size);
    for (int point = 0; point < snapshot->size; point++) {
        point_in_cell(snapshot, point, at);
        element_values(space->element, at, table + point * size);
    }
    for (Index cell = 0; cell < snapshot->cells; cell++) {
        space_gather(space, size, cell, function, local);
        for (int point = 0; point < snapshot->size; point++)
            values[cell * snapshot->size + point] =
                scale * vector_dot(size, table + point * size, local);
    }
    free(table);
    return values;
}

static Snapshot snapshot_create(const Run *run, int number)
{
    const Element *element = run->scheme->dual;
    const double time = run->scheme->problem->output_times[number];
    double t, at[3];
    const Slab *slab = &run->slabs.slab[slabs_locate(&run->slabs, time, &t)];
    const Mesh *mesh = slab->grid->mesh;
    Snapshot snapshot = {element->dim,
                         element->degree,
                         element->size,
                         mesh->cells,
                         run->scheme->problem->steady ? NAN : time,
                         NEW(double, 3 * mesh->cells * element->size),
                         .indicator = NEW(double, mesh->cells),
                         .level = NEW(int32_t, mesh->cells)};
    for (Index cell = 0; cell < mesh->cells; cell++) {
        const Patch patch = leaf_patch(&mesh->leaves[cell]);
        for (int point = 0; point < snapshot.size; point++) {
            point_in_cell(&snapshot, point, at);
            patch_point(mesh->coarse, &patch, at, snapshot.x + 3 * (cell * snapshot.size + point));
        }
        snapshot.indicator[cell] = run->scale * slab->indicators[cell];
        snapshot.level[cell] = leaf_level(&mesh->leaves[cell]) - mesh->coarse->base_level;
    }
    double *u = space_at_time(slab->grid->primal, run->scheme->primal_modes, slab->u, t);
    snapshot.u = sample(&snapshot, slab->grid->primal, u, 1);
    grid_build_spaces(slab->grid, run->scheme);
    snapshot.z = sample(&snapshot, slab->grid->dual, run->snapshots[number], run->scale);
    free(u);
    return snapshot;
}

static void snapshot_free(Snapshot *snapshot)
{
    free(snapshot->x);
    free(snapshot->u);
    free(snapshot->z);
    free(snapshot->indicator);
    free(snapshot->level);
}

/* For the reports' figures: each cell's corners, in order round it, and the mean of u's samples. */
static void write_cells(FILE *stream, const Snapshot *snapshot)
{
    const int corners[] = {0, snapshot->degree, snapshot->size - 1,
                           snapshot->size - 1 - snapshot->degree};
    const NumberText time = number_text(snapshot->time);
    fputs("time,x0,y0,x1,y1,x2,y2,x3,y3,u,level\n", stream);
    for (Index cell = 0; cell < snapshot->cells; cell++) {
        const double *x = snapshot->x + 3 * cell * snapshot->size;
        double mean = 0;
        for (int point = 0; point < snapshot->size; point++)
            mean += snapshot->u[cell * snapshot->size + point] / snapshot->size;
        fputs(isnan(snapshot->time) ? "" : time.text, stream);
        for (int c = 0; c < 4; c++)
            fprintf(stream, ",%.9g,%.9g", x[3 * corners[c]], x[3 * corners[c] + 1]);
        fprintf(stream, ",%.6g,%d\n", mean, snapshot->level[cell]);
    }
}

/* Frees the path. */
static bool save_snapshot(void (*write)(FILE *, const Snapshot *), const Snapshot *snapshot,
                          char *path, Error *error)
{
    AtomicFile file;
    const bool opened = atomic_open(&file, path, error);
    if (opened)
        write(file.stream, snapshot);
    free(path);
    return opened && atomic_commit(&file, error);
}

static void write_index(FILE *stream, const Run *run)
{
    const Problem *problem = run->scheme->problem;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
          stream);
    if (problem->steady)
        fputs("<DataSet part=\"0\" file=\"solution-0.vtu\"/>\n", stream);
    for (int i = 0; !problem->steady && i < problem->output_count; i++)
        fprintf(stream, "<DataSet timestep=\"%s\" part=\"0\" file=\"solution-%d.vtu\"/>\n",
                number_text(problem->output_times[i]).text, i);
    fputs("</Collection>\n</VTKFile>\n", stream);
}

static bool save_files(const Run *run, const char *folder, int number, Error *error)
{
    Snapshot snapshot = snapshot_create(run, number);
    const bool ok =
        save_snapshot(vtu_write, &snapshot, string_format(VTU_FILE, folder, number), error) &&
        (snapshot.dim != 2 ||
         save_snapshot(write_cells, &snapshot, string_format(CELLS_FILE, folder, number), error));
    snapshot_free(&snapshot);
    return ok;
}

bool snapshots_save(Run *run, const char *folder, Error *error)
{
    const int count = run->scheme->problem->output_count;
    if (count == 0)
        return true;
    char *fields = string_format("%s/fields", folder);
    bool writing = ranks_leading() && folder_create(fields, error);
    for (int i = 0; i < count; i++) {
        double t;
        const double time = run->scheme->problem->output_times[i];
        Slab *slab = &run->slabs.slab[slabs_locate(&run->slabs, time, &t)];
        slab_fetch(slab);
        writing = writing && save_files(run, folder, i, error);
        slab_put_away(&run->slabs, slab);
    }
    writing = writing && table_save(write_index, run, fields, "solution.pvd", error);
    free(fields);
    return ranks_agree(writing || !ranks_leading(), error);
}

const char *snapshots_find_input(const char *folder, const Problem *problem)
{
    const char *input = NULL;
    bool present = true;
    for (int i = 0; !input && (present || i < problem->output_count); i++) {
        char *path = string_format(VTU_FILE, folder, i);
        present = access(path, F_OK) == 0;
        input = problem_data_file(problem, path);
        free(path);
    }
    return input;
}

/* Frees the path. */
static bool remove_file(char *path)
{
    const bool removed = unlink(path) == 0;
    free(path);
    return removed;
}

void snapshots_remove(const char *folder)
{
    remove_file(string_format(INDEX_FILE, folder));
    for (int i = 0; remove_file(string_format(VTU_FILE, folder, i)); i++)
        remove_file(string_format(CELLS_FILE, folder, i));
}
