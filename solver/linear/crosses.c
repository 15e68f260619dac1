#include "solver/linear/crosses.h"

enum { AHEAD = 8 }; /* uses: about the latency of main memory */

/* Cells with the same slot and the same hanging nodes have one matrix on the nodes that they list.
 * It is kept from its first use to its last. */
typedef struct {
    int32_t cell; /* any of them */
    Index uses;   /* that are still to come */
    Twins *twins; /* [row][column], or NULL */
} Block;

/* A cell's listing of a free node. */
typedef struct {
    int32_t cell, local;
} Use;

struct Crosses {
    const Form *form;
    bool transposed;
    double mass[2], stiffness; /* the factors of M and K */
    int32_t *positions;        /* of cell_nodes */
    Index *start;              /* [position + 1]: of its uses */
    Use *uses;                 /* and then AHEAD more */
    int32_t block_count, *block_of_cell;
    Block *blocks;
    double *work; /* [part][trial][test] */
};

static void find_blocks(Crosses *crosses)
{
    const int32_t *slot = crosses->form->slot;
    const Space *space = crosses->form->space;
    const int shift = __builtin_clzll(2 * (uint64_t)space->mesh->cells + 1);
    const uint64_t mask = UINT64_MAX >> shift;
    int32_t *table = NEW(int32_t, mask + 1); /* 1 + a block, with linear probing */
    for (int32_t cell = 0; cell < space->mesh->cells; cell++) {
        const uint64_t key = (uint64_t)space->hanging[cell] << 32 | (uint64_t)slot[cell];
        uint64_t entry = key * 0x9E3779B97F4A7C15U >> shift;
        for (; table[entry]; entry = (entry + 1) & mask) {
            const int32_t other = crosses->blocks[table[entry] - 1].cell;
            if (slot[other] == slot[cell] && space->hanging[other] == space->hanging[cell])
                break;
        }
        if (!table[entry]) {
            crosses->blocks[crosses->block_count].cell = cell;
            table[entry] = ++crosses->block_count;
        }
        crosses->block_of_cell[cell] = table[entry] - 1;
    }
    free(table);
}

static void find_uses(Crosses *crosses, const NodeGraph *graph)
{
    const Space *space = graph->space;
    const int size = space->element->size;
    Index *start = crosses->start;
    for (Index entry = 0; entry < space->mesh->cells * size; entry++) {
        const int32_t position = graph->position[space->cell_nodes[entry]];
        crosses->positions[entry] = position;
        if (position >= 0)
            start[position]++;
    }
    for (int32_t position = 0; position < graph->count; position++)
        start[position + 1] += start[position];
    crosses->uses = NEW(Use, start[graph->count] + AHEAD);
    for (int32_t cell = 0; cell < space->mesh->cells; cell++)
        for (int i = 0; i < size; i++) {
            const int32_t position = crosses->positions[(Index)cell * size + i];
            if (position >= 0) {
                crosses->uses[--start[position]] = (Use){cell, i};
                crosses->blocks[crosses->block_of_cell[cell]].uses++;
            }
        }
}

Crosses *crosses_create(const NodeGraph *graph, const Form *form, bool transposed,
                        const double lambda[2], double unit)
{
    const Index cells = form->space->mesh->cells, size = form->space->element->size;
    Crosses *crosses = NEW(Crosses, 1);
    *crosses = (Crosses){form,
                         transposed,
                         {lambda[0] / unit, lambda[1] / unit},
                         1 / unit,
                         .positions = ALIGNED(int32_t, cells * size),
                         .start = NEW(Index, graph->count + 1),
                         .block_of_cell = NEW(int32_t, cells),
                         .blocks = NEW(Block, cells),
                         .work = NEW(double, 2 * size * size)};
    find_blocks(crosses);
    find_uses(crosses, graph);
    return crosses;
}

void crosses_destroy(Crosses **crosses)
{
    if (!*crosses)
        return;
    for (int32_t block = 0; block < (*crosses)->block_count; block++)
        free((*crosses)->blocks[block].twins);
    free((*crosses)->positions);
    free((*crosses)->start);
    free((*crosses)->uses);
    free((*crosses)->block_of_cell);
    free((*crosses)->blocks);
    free((*crosses)->work);
    free(*crosses);
    *crosses = NULL;
}

VECTORISED
static Twins *compute_block(const Crosses *crosses, int32_t cell)
{
    const int size = crosses->form->space->element->size;
    const int row = crosses->transposed ? size : 1, column = crosses->transposed ? 1 : size;
    double *real = crosses->work, *imaginary = real + size * size;
    form_combine(crosses->form, size, cell, 0, crosses->mass[0], crosses->stiffness, real);
    if (crosses->mass[1] != 0)
        form_combine(crosses->form, size, cell, 0, crosses->mass[1], 0, imaginary);
    Twins *twins = ALIGNED(Twins, size * size);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            const int own = i * row + j * column, mirrored = j * row + i * column;
            twins[i * size + j] = (Twins){(float)real[own], (float)imaginary[own],
                                          (float)real[mirrored], (float)imaginary[mirrored]};
        }
    return twins;
}

/* Successive nodes lie far apart in the mesh. */
INLINED void prefetch(const Crosses *crosses, int size, const Use *use)
{
    enum { LINE = 64 };
    const int32_t *positions = crosses->positions + (Index)use->cell * size;
    const Twins *twins = crosses->blocks[crosses->block_of_cell[use->cell]].twins;
    __builtin_prefetch(positions);
    __builtin_prefetch(positions + size / 2);
    __builtin_prefetch(positions + size - 1);
    for (int j = 0; twins && j < size; j += LINE / (int)sizeof *twins)
        __builtin_prefetch(twins + use->local * size + j);
}

VECTORISED
int crosses_append(Crosses *crosses, int32_t k, Terms *terms)
{
    const int size = crosses->form->space->element->size;
    const Use *first = crosses->uses + crosses->start[k],
              *end = crosses->uses + crosses->start[k + 1];
    terms_reserve(terms, (int)(end - first) * size);
    Terms sum = *terms;
    for (const Use *use = first; use < end; use++) {
        prefetch(crosses, size, use + AHEAD);
        Block *block = &crosses->blocks[crosses->block_of_cell[use->cell]];
        if (!block->twins)
            block->twins = compute_block(crosses, block->cell);
        const Twins *twins = block->twins + use->local * size;
        const int32_t *positions = crosses->positions + (Index)use->cell * size;
        for (int j = 0; j < size; j++) {
            const int32_t position = positions[j];
            sum.positions[sum.count] = position;
            sum.values[sum.count] = twins[j];
            sum.count += position >= k;
        }
        if (--block->uses == 0) {
            free(block->twins);
            block->twins = NULL;
        }
    }
    terms->count = sum.count;
    return (int)(end - first);
}
