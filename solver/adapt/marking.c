/* The omega rule chooses between space, time and both. What is marked then depends on `marking`.
 *
 * global: cells are marked by bulk over all slabs at once, so slabs that hardly reach the goal stay
 * coarse. Slabs are marked by bulk, in the order of their error for each cell that halving costs.
 *
 * per-slab: each slab's cells are marked by bulk on their own, in whole families, and a fixed share
 * of the slabs is halved. This is the rule that the tables of Bruchhäuser and Bause point to; see
 * docs/reproduction.md.
 */
#include "solver/adapt/marking.h"

#include "lib/base/memory.h"
#include "lib/config/limits.h"
#include "solver/adapt/families.h"
#include "solver/adapt/partition.h"
#include "solver/adapt/priority.h"
#include "solver/adapt/threshold.h"
#include "solver/adapt/ways.h"

#include <string.h>

/* A slab of 1 / MOST_PIECES of the time interval is not halved again: double precision then has
 * only 9 bits left to tell its quadrature points apart. */
static const double MOST_PIECES = 0x1p44;

/* A slab whose indicators add up to less than this share of another slab's holds only round-off. */
static const double NEGLIGIBLE = 1e-9;

/* So many priorities are held at once: a few megabytes, or less than a slab's factors took. */
enum { FEWEST_HELD = 1 << 19, HELD_PER_CELL = 256 };

/* Slabs whose cells are marked together. */
typedef struct {
    const Problem *problem;
    Slab *slab;
    Index count;
    Priorities *averaged; /* or NULL for one slab, */
    const double *own;    /* with these */
    double limit;         /* parents of a higher priority stay split */
    Candidate *list;      /* for any one slab's cells, or their parents */
} Bulk;

static const double *priorities_in(const Bulk *bulk, Index n)
{
    return bulk->averaged ? priorities_of(bulk->averaged, n) : bulk->own;
}

/* The deepest level is no candidate. priorities: [cell][way], here and below. */
static Candidate cell_candidate(const Problem *problem, const Slab *slab, const double *priorities,
                                Index cell, int way)
{
    if (slab->grid->mesh->leaves[cell].levels[way] == MAX_LEVEL)
        return (Candidate){0, 0};
    return (Candidate){priorities[cell * way_count(problem) + way], way_error(slab, cell, way)};
}

static const Candidate *list_cells(void *of_bulk, Index n, Index *count)
{
    const Bulk *bulk = of_bulk;
    const Slab *slab = &bulk->slab[n];
    const double *priorities = priorities_in(bulk, n);
    const int ways = way_count(bulk->problem);
    Candidate *next = bulk->list;
    for (Index cell = 0; cell < slab->grid->mesh->cells; cell++)
        for (int way = 0; way < ways; way++)
            *next++ = cell_candidate(bulk->problem, slab, priorities, cell, way);
    *count = next - bulk->list;
    return bulk->list;
}

/* The sets of axes along which a family may be joined. That of all comes first. */
static int joining_count(const Problem *problem)
{
    return way_count(problem) > 1 ? 1 + way_count(problem) : 1;
}

static unsigned joining_axes(const Problem *problem, int joining)
{
    return joining == 0 ? all_axes(problem->coarse->dim) : 1U << (joining - 1);
}

/* The error of degree p grows like h^(2p) at most. Infinite where no family along these axes
 * starts, or one that must stay. */
static double parent_priority(const Bulk *bulk, const Mesh *mesh, const double *priorities,
                              Index cell, unsigned axes)
{
    const Problem *problem = bulk->problem;
    const int ways = way_count(problem), growth = 1 << 2 * problem->p;
    if (priorities[cell * ways + __builtin_ctz(axes)] * growth > bulk->limit)
        return INFINITY;
    Index family[MAX_CHILDREN];
    for (int a = 0; a < mesh->coarse->dim; a++)
        if (axes >> a & 1 &&
            mesh->leaves[cell].levels[a] <= mesh->coarse->base_level + problem->refine)
            return INFINITY;
    const int children = mesh_family(mesh, cell, axes, family);
    double largest = children ? 0 : INFINITY;
    for (int way = 0; children && way < ways; way++) {
        double sum = 0;
        for (int child = 0; way_axes(problem, way) & axes && child < children; child++)
            sum += priorities[family[child] * ways + way];
        largest = fmax(largest, sum * growth);
    }
    return largest;
}

static const Candidate *list_parents(void *of_bulk, Index n, Index *count)
{
    const Bulk *bulk = of_bulk;
    const Mesh *mesh = bulk->slab[n].grid->mesh;
    const double *priorities = priorities_in(bulk, n);
    *count = 0;
    for (int joining = 0; joining < joining_count(bulk->problem); joining++) {
        const unsigned axes = joining_axes(bulk->problem, joining);
        for (Index cell = 0; cell < mesh->cells; cell++) {
            const double priority = parent_priority(bulk, mesh, priorities, cell, axes);
            if (isfinite(priority))
                bulk->list[(*count)++] = (Candidate){priority, 0};
        }
    }
    return bulk->list;
}

/* Unless its cells are split differently, or are joined to others already. */
static void mark_joined(const Slab *slab, Index first_child, unsigned axes)
{
    Index family[MAX_CHILDREN];
    const int children = mesh_family(slab->grid->mesh, first_child, axes, family);
    const uint8_t split = slab->marks[first_child] & MARK_REFINE;
    for (int child = 0; child < children; child++)
        if (slab->marks[family[child]] != split)
            return;
    for (int child = 0; child < children; child++)
        slab->marks[family[child]] |= (uint8_t)(axes << MARK_JOIN_SHIFT);
}

/* Splits the cells above the threshold, and restores the parents below the limit. */
static void mark_slab(const Bulk *bulk, Index n, double threshold)
{
    const Problem *problem = bulk->problem;
    Slab *slab = &bulk->slab[n];
    const Mesh *mesh = slab->grid->mesh;
    const double *priorities = priorities_in(bulk, n);
    slab->marks = NEW(uint8_t, mesh->cells);
    for (Index cell = 0; cell < mesh->cells; cell++)
        for (int way = 0; way < way_count(problem); way++)
            if (cell_candidate(problem, slab, priorities, cell, way).priority > threshold)
                slab->marks[cell] |= (uint8_t)way_axes(problem, way);
    for (int joining = 0; bulk->limit > 0 && joining < joining_count(problem); joining++) {
        const unsigned axes = joining_axes(problem, joining);
        for (Index cell = 0; cell < mesh->cells; cell++)
            if (parent_priority(bulk, mesh, priorities, cell, axes) < bulk->limit)
                mark_joined(slab, cell, axes);
    }
}

static Index most_cells(const Slab *slab, Index count)
{
    Index most = 0;
    for (Index n = 0; n < count; n++)
        most = slab[n].grid->mesh->cells > most ? slab[n].grid->mesh->cells : most;
    return most;
}

static bool mark_bulk(Bulk bulk, double coarsening)
{
    /* A slab has fewer parents than cells times ways: each has two children at least. */
    bulk.list = NEW(Candidate, way_count(bulk.problem) * most_cells(bulk.slab, bulk.count));
    const double threshold = threshold_of_bulk((Candidates){bulk.count, list_cells, &bulk},
                                               bulk.problem->space_fraction);
    if (isfinite(threshold)) {
        bulk.limit = coarsening * threshold;
        if (bulk.limit > 0)
            bulk.limit = threshold_near((Candidates){bulk.count, list_parents, &bulk}, bulk.limit);
        for (Index n = 0; n < bulk.count; n++)
            mark_slab(&bulk, n, threshold);
    }
    free(bulk.list);
    return isfinite(threshold);
}

static bool mark_cells_globally(Slabs *slabs)
{
    const Index room = HELD_PER_CELL * most_cells(slabs->slab, slabs->count);
    Priorities *priorities = priorities_create(slabs, room > FEWEST_HELD ? room : FEWEST_HELD);
    const bool any =
        mark_bulk((Bulk){slabs->scheme->problem, slabs->slab, slabs->count, .averaged = priorities},
                  slabs->coarsening);
    priorities_destroy(&priorities);
    return any;
}

static double indicator_sum(const Slab *slab)
{
    double sum = 0;
    for (Index cell = 0; cell < slab->grid->mesh->cells; cell++)
        sum += slab_cell_error(slab, cell);
    return sum;
}

static bool mark_cells_of_slab(const Slabs *slabs, Slab *slab)
{
    const Mesh *mesh = slab->grid->mesh;
    const Problem *problem = slabs->scheme->problem;
    const int ways = way_count(problem);
    double *priorities = NEW(double, mesh->cells *ways);
    for (Index entry = 0; entry < mesh->cells * ways; entry++)
        priorities[entry] = way_error(slab, entry / ways, (int)(entry % ways));
    const bool any = mark_bulk((Bulk){problem, slab, 1, .own = priorities}, slabs->coarsening);
    if (any && !problem->anisotropic)
        families_complete(mesh, slab->marks);
    free(priorities);
    return any;
}

static bool mark_cells_per_slab(Slabs *slabs)
{
    double largest = 0;
    for (Index n = 0; n < slabs->count; n++)
        largest = fmax(largest, indicator_sum(&slabs->slab[n]));
    bool any = false;
    for (Slab *slab = slabs->slab; slab < slabs->slab + slabs->count; slab++)
        if (indicator_sum(slab) > NEGLIGIBLE * largest)
            any |= mark_cells_of_slab(slabs, slab);
    return any;
}

static bool mark_cells(Slabs *slabs)
{
    return slabs->scheme->problem->marking == MARKING_GLOBAL ? mark_cells_globally(slabs)
                                                             : mark_cells_per_slab(slabs);
}

static Candidate slab_candidate(const Problem *problem, const Slab *slab)
{
    const double size = slab_pieces(problem, slab) < MOST_PIECES ? slab_step_error(slab) : 0;
    return (Candidate){
        problem->marking == MARKING_GLOBAL ? size / (double)slab->grid->mesh->cells : size, size};
}

static bool mark_intervals(Slabs *slabs)
{
    const Problem *problem = slabs->scheme->problem;
    Candidate *candidates = NEW(Candidate, slabs->count);
    for (Index n = 0; n < slabs->count; n++)
        candidates[n] = slab_candidate(problem, &slabs->slab[n]);
    if (problem->partition == PARTITION_SMOOTH)
        partition_average(slabs, candidates);
    CandidateArray array = {candidates, slabs->count};
    const double threshold = problem->marking == MARKING_GLOBAL
                                 ? threshold_of_bulk(candidates_in(&array), problem->time_fraction)
                                 : threshold_of_number(&array, problem->time_fraction);
    for (Index n = 0; n < slabs->count; n++)
        slabs->slab[n].halved = candidates[n].priority > threshold;
    if (problem->partition == PARTITION_SMOOTH && isfinite(threshold))
        partition_smooth(slabs);
    free(candidates);
    return isfinite(threshold);
}

Refinement mark_slabs(Slabs *slabs, double eta_h, double eta_tau, bool everywhere)
{
    static const Refinement uniform[] = {[ADAPT_GOAL] = REFINE_BOTH,
                                         [ADAPT_UNIFORM] = REFINE_BOTH,
                                         [ADAPT_SPACE] = REFINE_SPACE,
                                         [ADAPT_TIME] = REFINE_TIME};
    const Problem *problem = slabs->scheme->problem;
    if (problem->adapt != ADAPT_GOAL || everywhere) {
        const Refinement all = problem->steady ? REFINE_SPACE : uniform[problem->adapt];
        slabs_mark_all(slabs, all & REFINE_SPACE, all & REFINE_TIME);
        return all;
    }
    const bool in_space = !(fabs(eta_tau) > problem->omega * fabs(eta_h)) && mark_cells(slabs);
    const bool in_time = !problem->steady && !(fabs(eta_h) > problem->omega * fabs(eta_tau)) &&
                         mark_intervals(slabs);
    return (in_space ? REFINE_SPACE : REFINE_NONE) | (in_time ? REFINE_TIME : REFINE_NONE);
}
