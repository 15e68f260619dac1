#include "solver/adapt/priority.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/adapt/ways.h"
#include "solver/mesh/overlay.h"

#include <assert.h>
#include <float.h>

/* A feature that crosses the domain once in the whole time takes T h / L to cross a cell. The
 * average fades by 1/e over this share of that time, so it does not smear the feature's path. */
static const double MEMORY = 0.3;

/* Beyond the exponents of an error's ratio between two cells, of any levels and degree. */
enum { MOST_EXPONENT = (2 * MAX_SPACE_DEGREE + 3) * ROOT_LEVELS };

static double power_of_two(int exponent)
{
    _Static_assert(MOST_EXPONENT < DBL_MAX_EXP - 1, "the power is a normal number");
    const union {
        uint64_t bits;
        double value;
    } power = {(uint64_t)(exponent + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1)};
    return power.value;
}

/* What a neighbour's averages would be on this slab's cells. An indicator is proportional to
 * tau |K| h^(2p), with the length h along its way. */
static double *carry_over(const Problem *problem, const Slab *slab, const Slab *neighbour,
                          const double *averages)
{
    const Mesh *mesh = slab->grid->mesh;
    const int ways = way_count(problem);
    const double steps = slab_pieces(problem, neighbour) / slab_pieces(problem, slab);
    double *carried = NEW(double, mesh->cells *ways);
    if (slab->grid == neighbour->grid) {
        vector_add(mesh->cells * ways, steps, averages, carried);
        return carried;
    }
    Overlay piece;
    for (overlay_start(&piece, mesh, neighbour->grid->mesh); overlay_next(&piece);) {
        const uint8_t *own = overlay_leaf(&piece, 0)->levels,
                      *other = overlay_leaf(&piece, 1)->levels;
        int share = 0; /* of the neighbour's cell, as a power of two */
        for (int a = 0; a < 3; a++)
            share += other[a] - piece.box.levels[a];
        for (int way = 0; way < ways; way++)
            carried[piece.cell[0] * ways + way] +=
                averages[piece.cell[1] * ways + way] *
                (steps * power_of_two(share + 2 * problem->p * (other[way] - own[way])));
    }
    return carried;
}

/* One step of an exponential filter. Without a neighbour it starts from the slab itself. */
static double *average(const Problem *problem, const Slab *slab, const Slab *neighbour,
                       const double *previous)
{
    const Mesh *mesh = slab->grid->mesh;
    const double trees_across = pow(mesh->coarse->tree_count, 1.0 / mesh->coarse->dim);
    const int ways = way_count(problem);
    double kept[ROOT_LEVELS] = {0};
    for (int level = 0; previous && level < ROOT_LEVELS; level++)
        kept[level] = exp(-ldexp(trees_across, level) / (MEMORY * slab_pieces(problem, slab)));
    double *averages =
        previous ? carry_over(problem, slab, neighbour, previous) : NEW(double, mesh->cells *ways);
    for (Index cell = 0; cell < mesh->cells; cell++)
        for (int way = 0; way < ways; way++) {
            const double share = kept[mesh->leaves[cell].levels[way]];
            double *entry = &averages[cell * ways + way];
            *entry = share * *entry + (1 - share) * way_error(slab, cell, way);
        }
    return averages;
}

typedef struct {
    Index first;
    double *before, *after; /* the filters' values on the slabs beside it, if there are any */
} Block;

struct Priorities {
    const Slabs *slabs;
    Index count, held;
    Block *blocks;  /* and one more, which starts after the last slab */
    Index *start;   /* [slab]: in `values` */
    double *values; /* of the block that is held */
};

static Index entries_of(const Slabs *slabs, Index n)
{
    return slabs->slab[n].grid->mesh->cells * way_count(slabs->scheme->problem);
}

/* Runs a filter through a block, and returns its last values. `sums` may be NULL. */
static double *filter(const Priorities *priorities, const Block *block, int step, double *sums)
{
    const Slabs *slabs = priorities->slabs;
    const double *beside = step > 0 ? block->before : block->after;
    double *previous = NULL;
    for (Index n = step > 0 ? block->first : block[1].first - 1;
         n >= block->first && n < block[1].first; n += step) {
        double *averages = average(slabs->scheme->problem, &slabs->slab[n],
                                   beside ? &slabs->slab[n - step] : NULL, beside);
        if (sums)
            vector_add(entries_of(slabs, n), 0.5, averages, sums + priorities->start[n]);
        free(previous);
        beside = previous = averages;
    }
    return previous;
}

Priorities *priorities_create(const Slabs *slabs, Index room)
{
    Priorities *priorities = NEW(Priorities, 1);
    Block *blocks = NEW(Block, slabs->count + 1);
    Index *start = NEW(Index, slabs->count), count = 0, used = 0, most = 0;
    for (Index n = 0; n < slabs->count; n++) {
        if (n == 0 || used >= room) {
            blocks[count++].first = n;
            used = 0;
        }
        start[n] = used;
        used += entries_of(slabs, n);
        most = used > most ? used : most;
    }
    blocks[count].first = slabs->count;
    *priorities = (Priorities){slabs, count, -1, blocks, start, RESIZE(double, NULL, most)};
    for (Index b = count - 1; b > 0; b--)
        blocks[b - 1].after = filter(priorities, &blocks[b], -1, NULL);
    return priorities;
}

void priorities_destroy(Priorities **priorities)
{
    if (!*priorities)
        return;
    for (Index b = 0; b <= (*priorities)->count; b++) {
        free((*priorities)->blocks[b].before);
        free((*priorities)->blocks[b].after);
    }
    free((*priorities)->blocks);
    free((*priorities)->start);
    free((*priorities)->values);
    free(*priorities);
    *priorities = NULL;
}

const double *priorities_of(Priorities *priorities, Index n)
{
    Block *block = priorities->blocks + (priorities->held > 0 ? priorities->held : 0);
    while (n < block->first)
        block--;
    while (n >= block[1].first)
        block++;
    if (block - priorities->blocks != priorities->held) {
        assert(block->first == 0 || block->before);
        const Index last = block[1].first - 1;
        priorities->held = block - priorities->blocks;
        vector_zero(priorities->start[last] + entries_of(priorities->slabs, last),
                    priorities->values);
        free(block[1].before);
        block[1].before = filter(priorities, block, 1, priorities->values);
        free(filter(priorities, block, -1, priorities->values));
    }
    return priorities->values + priorities->start[n];
}
