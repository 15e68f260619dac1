#include "solver/dwr/slabs.h"

#include "lib/base/memory.h"
#include "solver/fem/transfer.h"
#include "solver/ranks/portion.h"

#include <assert.h>
#include <string.h>

/* Of all ranks together. Numbering a mesh again costs about 3 % of its slab's time. */
enum { DUAL_BYTES = 32 << 20 };

Slabs slabs_none(const Scheme *scheme)
{
    return (Slabs){scheme,
                   .dual_bytes = DUAL_BYTES / ranks_count(),
                   .quadrature_tolerance = scheme->problem->quadrature_tolerance,
                   .cut_tolerance = FIRST_CUT_TOLERANCE,
                   .coarsening = scheme->problem->coarsening,
                   .linear_solver = scheme->problem->linear_solver};
}

static Slab *append_grid(Slabs *slabs, Interval interval, Grid *grid)
{
    if (slabs->count == slabs->room) {
        slabs->room = 2 * slabs->room + 16;
        slabs->slab = RESIZE(Slab, slabs->slab, slabs->room);
    }
    grid->users++;
    slabs->slab[slabs->count] = (Slab){interval, .grid = grid};
    return &slabs->slab[slabs->count++];
}

Slab *slabs_append(Slabs *slabs, Interval interval, Mesh *mesh)
{
    Grid *previous = slabs->count ? slabs->slab[slabs->count - 1].grid : NULL;
    assert(mesh || previous);
    if (!slabs->scheme->problem->reuse)
        return append_grid(slabs, interval, grid_create(mesh ? mesh : mesh_copy(previous->mesh)));
    if (mesh && previous && mesh_equal(mesh, previous->mesh))
        mesh_destroy(&mesh);
    return append_grid(slabs, interval, mesh ? grid_create(mesh) : previous);
}

void slab_drop_indicators(Slab *slab)
{
    unestimated_unplace(&slab->unestimated);
    free(slab->indicators);
    free(slab->shares);
    slab->indicators = NULL;
    slab->shares = NULL;
}

static void free_results(Slab *slab)
{
    free(slab->u);
    free(slab->portion);
    free(slab->unsolved);
    free(slab->load);
    free(slab->upwind);
    free(slab->leftovers);
    slab_drop_indicators(slab);
    free(slab->marks);
}

void slabs_clear(Slabs *slabs)
{
    for (Index n = 0; n < slabs->count; n++) {
        grid_release(slabs->slab[n].grid);
        free_results(&slabs->slab[n]);
        free(slabs->slab[n].guess);
    }
    free(slabs->slab);
    shelf_destroy(&slabs->shelf);
    *slabs = slabs_none(slabs->scheme);
}

void slabs_forget(Slabs *slabs, Index first)
{
    for (Slab *slab = slabs->slab + first; slab < slabs->slab + slabs->count; slab++) {
        free_results(slab);
        *slab =
            (Slab){slab->interval, slab->grid, .guess = slab->guess, .halvings = slab->halvings};
    }
}

void slabs_halve(Slabs *slabs, Index n)
{
    slabs_forget(slabs, n);
    append_grid(slabs, slabs->slab[n].interval, slabs->slab[n].grid);
    Slab *slab = &slabs->slab[n];
    slab->halvings++;
    memmove(slab + 1, slab, (size_t)(slabs->count - 1 - n) * sizeof *slab);
    for (int half = 0; half < 2; half++)
        slab[half].interval = interval_half(&slab[half].interval, half);
}

/* The first of the pieces that are joined stands for them. */
void slabs_rejoin(Slabs *slabs, int kept)
{
    slabs_forget(slabs, 0);
    Index count = 0;
    for (Index n = 0; n < slabs->count; n++) {
        Slab slab = slabs->slab[n];
        free(slab.guess);
        const int undone = slab.halvings > kept ? slab.halvings - kept : 0;
        slab.interval.index = ldexp(slab.interval.index, -undone);
        slab.interval.count = ldexp(slab.interval.count, -undone);
        if (slab.interval.index == floor(slab.interval.index))
            slabs->slab[count++] = (Slab){slab.interval, .grid = slab.grid};
        else
            slab.grid->users--;
    }
    slabs->count = count;
}

static bool has_slab(const Slabs *slabs, Index n)
{
    return n >= 0 && n < slabs->count;
}

/* The last slabs keep theirs, since the backward sweep starts there. */
void slabs_plan_visits(const Slabs *slabs, Index first, int reach)
{
    for (Index n = 0; n < slabs->count; n++)
        slabs->slab[n].grid->visits = 0;
    for (Index n = first; n < slabs->count; n++)
        for (Index near = n - reach; near <= n + reach; near++)
            if (has_slab(slabs, near))
                slabs->slab[near].grid->visits++;
    Index left = slabs->dual_bytes;
    for (Index n = slabs->count - 1; n >= 0; n--) {
        Grid *grid = slabs->slab[n].grid;
        if (grid->visits > 0)
            left -= grid->mesh->cells * slabs->scheme->dual->size * (Index)sizeof(int32_t);
        if (left < 0 && grid != slabs->slab[slabs->count - 1].grid)
            return;
        grid->visits = 0;
    }
}

void slabs_pass(const Slabs *slabs, Index n, int reach)
{
    for (Index near = n - reach; near <= n + reach; near++)
        if (has_slab(slabs, near))
            grid_pass(slabs->slab[near].grid);
}

void slab_fetch(Slab *slab)
{
    if (!slab->u)
        slab->u = portion_fetch(slab->portion, slab->dofs);
}

void slab_put_away(const Slabs *slabs, Slab *slab)
{
    double *u = slab->u;
    if (slabs_keep_solution(slabs))
        u = u ? COPY(double, u, slab->dofs) : NULL;
    else
        slab->u = NULL;
    if (slab->portion)
        free(u);
    else
        slab->portion = portion_keep(u, slab->dofs);
}

double *slab_end_value(const Scheme *scheme, const Slab *slab)
{
    double *u = portion_fetch(slab->portion, slab->dofs);
    double *end = space_at_time(slab->grid->primal, scheme->primal_modes, u, 1);
    free(u);
    return end;
}

bool slabs_repeat(const Slabs *slabs, Index n)
{
    const Slab *slab = &slabs->slab[n];
    return n > 0 && slabs->scheme->equation->repeats && slab->grid == slab[-1].grid &&
           interval_length(&slab->interval) == interval_length(&slab[-1].interval);
}

void slabs_mark_all(Slabs *slabs, bool in_space, bool in_time)
{
    for (Slab *slab = slabs->slab; slab < slabs->slab + slabs->count; slab++) {
        slab->halved = in_time;
        if (in_space) {
            free(slab->marks);
            slab->marks = NEW(uint8_t, slab->grid->mesh->cells);
            memset(slab->marks, MARK_REFINE, (size_t)slab->grid->mesh->cells);
        }
    }
}

void slabs_share_marks(Slabs *slabs)
{
    for (Slab *slab = slabs->slab; slab < slabs->slab + slabs->count; slab++) {
        size_t size = (size_t)slab->grid->mesh->cells;
        slab->halved = ranks_follow(slab->halved);
        slab->marks = ranks_share_array(slab->marks, &size);
    }
}

bool slab_marked_alike(const Slab *a, const Slab *b)
{
    return a->grid == b->grid &&
           (a->marks && b->marks ? !memcmp(a->marks, b->marks, (size_t)a->grid->mesh->cells)
                                 : a->marks == b->marks);
}

void slab_blame(const Scheme *scheme, const Slab *slab, Error *error)
{
    if (!scheme->problem->steady)
        error_prefix(error, "on the slab that ends at t = %g, ", interval_time(&slab->interval, 1));
}

/* A mesh that does not change keeps its grid, and with it its spaces. */
static void append_refined(Slabs *refined, const Slab *slab, Interval interval, Grading grading)
{
    Mesh *mesh = slab->marks ? mesh_adapt(slab->grid->mesh, slab->marks, grading)
                             : mesh_copy(slab->grid->mesh);
    const bool as_previous =
        refined->count && mesh_equal(mesh, refined->slab[refined->count - 1].grid->mesh);
    if (refined->scheme->problem->reuse && !as_previous && mesh_equal(mesh, slab->grid->mesh)) {
        append_grid(refined, interval, slab->grid);
        mesh_destroy(&mesh);
    } else {
        slabs_append(refined, interval, mesh);
    }
}

Slabs slabs_refined(const Slabs *slabs, Grading grading)
{
    Slabs refined = slabs_none(slabs->scheme);
    for (Index n = 0; n < slabs->count; n++) {
        const Slab *slab = &slabs->slab[n];
        const Interval first = slab->halved ? interval_half(&slab->interval, 0) : slab->interval;
        if (n > 0 && slab_marked_alike(slab - 1, slab))
            slabs_append(&refined, first, NULL);
        else
            append_refined(&refined, slab, first, grading);
        if (slab->halved)
            slabs_append(&refined, interval_half(&slab->interval, 1), NULL);
    }
    if (slabs_keep_solution(slabs) && refined.slab && slabs->slab->u) {
        grid_build_spaces(refined.slab->grid, slabs->scheme);
        refined.slab->guess =
            transfer_mesh(slabs->slab->grid->primal, refined.slab->grid->primal, slabs->slab->u);
    }
    return refined;
}

void slabs_refine(Slabs *slabs, Grading grading)
{
    const Slabs refined = slabs_refined(slabs, grading);
    slabs_clear(slabs);
    *slabs = refined;
}

Index slabs_locate(const Slabs *slabs, double time, double *in_slab)
{
    /* Of a step. A typed time counts as the end of a slab if only round-off parts them. */
    static const double slack = 1e-9;
    Index low = 0, high = slabs->count - 1;
    while (low < high) {
        const Interval *interval = &slabs->slab[(low + high) / 2].interval;
        if (time <= interval_time(interval, 1 + slack))
            high = (low + high) / 2;
        else
            low = (low + high) / 2 + 1;
    }
    const Interval *interval = &slabs->slab[low].interval;
    *in_slab = fmin(fmax((time - interval_time(interval, 0)) / interval_length(interval), 0), 1);
    return low;
}
