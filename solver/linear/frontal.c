/* A front's rows stand for trial functions, so both sweeps of a solve multiply a row vector by
 * stored rows: the pivots' rows going up the tree, the other rows' pivot columns coming down. */
#include "solver/linear/frontal.h"

#include "lib/base/memory.h"
#include "solver/linear/elimination.h"
#include "solver/linear/kinds.h"

struct Frontal {
    const Dissection *dissection;
    int parts;
    double *factors; /* kind by kind */
    Index *start;    /* [front]: of its kind's */
    Complement complement;
};

typedef struct {
    const Form *form;
    bool transposed;
    int parts;
    const double *lambda;
    Kinds kinds;
    void **blocks;   /* [kind]: its eliminated front, until the last user has added it */
    int32_t *pieces; /* of a child's rows: [quads, singles][widest] */
    double *cell, *work;
} Factoriser;

static Index upward_size(const Front *front, int parts)
{
    return (Index)parts * front->pivots * dense_padded(front->size);
}

static Index downward_size(const Front *front, int parts)
{
    return (Index)parts * (front->size - front->pivots) * dense_padded(front->pivots);
}

/* A block has a Quad to spare, since the C library is slow to align so many small ones. */
static double *matrix_in(void *block)
{
    return (double *)((char *)block + -(uintptr_t)block % sizeof(Quad));
}

INLINED void add_cell(const Factoriser *factoriser, int size, Index cell,
                      const int32_t *restrict places, Index stride, double *restrict matrix)
{
    const int parts = factoriser->parts;
    const int across = factoriser->transposed ? 1 : size, along = factoriser->transposed ? size : 1;
    double *restrict local = factoriser->cell;
    for (int part = 0; part < parts; part++) {
        form_combine(factoriser->form, size, cell, 0, factoriser->lambda[part], part == 0, local);
        for (int i = 0; i < size; i++)
            for (int j = 0; places[i] >= 0 && j < size; j++)
                if (places[j] >= 0)
                    matrix[(places[i] * parts + part) * stride + places[j]] +=
                        local[i * across + j * along];
    }
}

VECTORISED
static void add_cells(const Factoriser *factoriser, const Front *front, const int32_t *recipe,
                      double *matrix)
{
    const int size = factoriser->form->space->element->size, stride = dense_padded(front->size);
    for (Index cell = front->first_cell; cell < front->end_cell;
         cell++, recipe += CELL_HEADER + size)
        if (size == 4)
            add_cell(factoriser, 4, cell, recipe + CELL_HEADER, stride, matrix);
        else if (size == 9)
            add_cell(factoriser, 9, cell, recipe + CELL_HEADER, stride, matrix);
        else
            add_cell(factoriser, size, cell, recipe + CELL_HEADER, stride, matrix);
}

/* The extend-add of a child's Schur complement. Most of its columns stay side by side, and go four
 * at a time. Returns the rest of the recipe. */
VECTORISED
static const int32_t *add_child(const Factoriser *factoriser, const int32_t *recipe, Index stride,
                                double *restrict matrix)
{
    Kind *kind = &factoriser->kinds.kinds[*recipe];
    const Front *child = kind->front;
    const int parts = factoriser->parts, count = child->size - child->pivots;
    const int32_t *restrict places = recipe + CHILD_HEADER;
    int32_t *restrict quads = factoriser->pieces, *restrict singles = quads + count;
    int quad_count = 0, single_count = 0;
    for (int j = 0; j < count; j++)
        if (j + 3 < count && places[j + 1] == places[j] + 1 && places[j + 2] == places[j] + 2 &&
            places[j + 3] == places[j] + 3) {
            quads[quad_count++] = j;
            j += 3;
        } else {
            singles[single_count++] = j;
        }
    const Index child_stride = dense_padded(child->size);
    const double *restrict from =
        matrix_in(factoriser->blocks[*recipe]) + upward_size(child, parts) + child->pivots;
    for (int i = 0; i < count; i++)
        for (int part = 0; part < parts; part++, from += child_stride) {
            double *row = matrix + (places[i] * parts + part) * stride;
            for (int k = 0; k < quad_count; k++)
                *(Quad *)(row + places[quads[k]]) += *(const Quad *)(from + quads[k]);
            for (int k = 0; k < single_count; k++)
                row[places[singles[k]]] += from[singles[k]];
        }
    if (--kind->users == 0)
        free(factoriser->blocks[*recipe]);
    return places + count;
}

/* The padding of the downward rows takes whatever follows the pivots; nothing reads its products.
 */
VECTORISED
static void store_factors(int parts, const Front *front, const double *matrix, double *factors)
{
    const int quads = dense_padded(front->pivots) / 4, stride = dense_padded(front->size);
    const Index rows = parts * front->size;
    vector_copy(upward_size(front, parts), matrix, factors);
    Quad *to = (Quad *)(factors + upward_size(front, parts));
    for (Index row = parts * front->pivots; row < rows; row++)
        for (int j = 0; j < quads; j++)
            *to++ = ((const Quad *)(matrix + row * stride))[j];
}

static void factorise(const Factoriser *factoriser, int32_t k, double *factors)
{
    const Kind *kind = &factoriser->kinds.kinds[k];
    const Front *front = kind->front;
    const int parts = factoriser->parts, stride = dense_padded(front->size);
    const int32_t *recipe = factoriser->kinds.recipes + kind->recipe;
    factoriser->blocks[k] = NEW(double, (Index)parts * front->size * stride + 4);
    double *matrix = matrix_in(factoriser->blocks[k]);
    if (front->children[0] < 0)
        add_cells(factoriser, front, recipe, matrix);
    for (int c = 0; c < 2 && front->children[c] >= 0; c++)
        recipe = add_child(factoriser, recipe, stride, matrix);
    eliminate(parts, front->size, front->pivots, matrix, factoriser->work);
    store_factors(parts, front, matrix, factors);
}

/* The last front is the only one of the last kind, and has no user. */
static Complement take_complement(const Factoriser *factoriser)
{
    const Dissection *dissection = factoriser->kinds.dissection;
    const Front *last = &dissection->fronts[dissection->count - 1];
    const int parts = factoriser->parts, count = last->size - last->pivots;
    const Complement complement = {count, parts, dissection->nodes + last->nodes + last->pivots,
                                   RESIZE(double, NULL, (Index)count *count *parts)};
    void *block = factoriser->blocks[factoriser->kinds.count - 1];
    const double *from = matrix_in(block) + upward_size(last, parts) + last->pivots;
    for (Index row = 0; row < count * parts; row++)
        vector_copy(count, from + row * dense_padded(last->size), complement.matrix + row * count);
    free(block);
    return complement;
}

Frontal *frontal_create(const Dissection *dissection, const Form *form, bool transposed, int parts,
                        const double *lambda)
{
    const int size = form->space->element->size;
    Kinds kinds = kinds_find(dissection, form);
    Index *start = NEW(Index, kinds.count + 1);
    for (int32_t k = 0; k < kinds.count; k++)
        start[k + 1] = start[k] + upward_size(kinds.kinds[k].front, parts) +
                       downward_size(kinds.kinds[k].front, parts);
    Frontal *frontal = NEW(Frontal, 1);
    *frontal = (Frontal){dissection, parts, ALIGNED(double, start[kinds.count]),
                         .start = RESIZE(Index, NULL, dissection->count)};
    for (int32_t f = 0; f < dissection->count; f++)
        frontal->start[f] = start[kinds.of_front[f]];
    const Factoriser factoriser = {
        form,
        transposed,
        parts,
        lambda,
        kinds,
        NEW(void *, kinds.count),
        NEW(int32_t, 2 * dissection->widest),
        NEW(double, size *size),
        ALIGNED(double, elimination_work_size(parts, dissection->widest))};
    for (int32_t k = 0; k < kinds.count; k++)
        factorise(&factoriser, k, frontal->factors + start[k]);
    frontal->complement = take_complement(&factoriser);
    free(factoriser.blocks);
    free(factoriser.pieces);
    free(factoriser.cell);
    free(factoriser.work);
    free(start);
    kinds_free(&kinds);
    return frontal;
}

void frontal_destroy(Frontal **frontal)
{
    if (!*frontal)
        return;
    free((*frontal)->factors);
    free((*frontal)->start);
    free((*frontal)->complement.matrix);
    free(*frontal);
    *frontal = NULL;
}

Complement *frontal_complement(Frontal *frontal)
{
    return &frontal->complement;
}

/* sum = -values rows, for `width` quads of the columns. values: [count][part], rows:
 * [count][part][quads], sum: [part][quads]. */
INLINED void multiply_columns(int parts, int width, int count, Index quads, const double *values,
                              const Quad *rows, Quad *sum)
{
    Quad real[4] = {{0}}, imaginary[4] = {{0}};
    for (int i = 0; i < count; i++, values += parts, rows += parts * quads)
        FOR_UNROLLED (int q = 0; q < width; q++) {
            real[q] -= values[0] * rows[q];
            if (parts == 2) {
                real[q] += values[1] * rows[quads + q];
                imaginary[q] -= values[0] * rows[quads + q];
                imaginary[q] -= values[1] * rows[q];
            }
        }
    FOR_UNROLLED (int q = 0; q < width; q++) {
        sum[q] = real[q];
        if (parts == 2)
            sum[quads + q] = imaginary[q];
    }
}

/* Sets work: [part][padded columns] to minus the row vector x[inputs] times `rows`. */
INLINED void multiply_rows(int parts, Index nodes, int count, const int32_t *inputs,
                           const double *rows, int columns, const double *restrict x,
                           double *restrict work)
{
    const int quads = dense_padded(columns) / 4;
    double *values = work + 4 * parts * quads;
    for (int i = 0; i < count; i++)
        for (int part = 0; part < parts; part++)
            values[i * parts + part] = x[part * nodes + inputs[i]];
    int q = 0;
    for (; q + 4 <= quads; q += 4)
        multiply_columns(parts, 4, count, quads, values, (const Quad *)rows + q, (Quad *)work + q);
    if (quads - q == 3)
        multiply_columns(parts, 3, count, quads, values, (const Quad *)rows + q, (Quad *)work + q);
    else if (quads - q == 2)
        multiply_columns(parts, 2, count, quads, values, (const Quad *)rows + q, (Quad *)work + q);
    else if (quads - q == 1)
        multiply_columns(parts, 1, count, quads, values, (const Quad *)rows + q, (Quad *)work + q);
}

/* The products come out negated, so the pivots hold -x until they are complete. */
INLINED void ascend(const Frontal *frontal, int parts, double *restrict x, double *restrict work)
{
    const Dissection *dissection = frontal->dissection;
    const Index count = dissection->space->nodes;
    for (int32_t f = 0; f < dissection->count; f++) {
        const Front front = dissection->fronts[f];
        const int32_t *nodes = dissection->nodes + front.nodes;
        multiply_rows(parts, count, front.pivots, nodes, frontal->factors + frontal->start[f],
                      front.size, x, work);
        for (int part = 0; part < parts; part++) {
            const double *sum = work + part * dense_padded(front.size);
            for (int i = 0; i < front.pivots; i++)
                x[part * count + nodes[i]] = sum[i];
            for (int i = front.pivots; i < front.size; i++)
                x[part * count + nodes[i]] += sum[i];
        }
    }
}

INLINED void descend(const Frontal *frontal, int parts, double *restrict x, double *restrict work)
{
    const Dissection *dissection = frontal->dissection;
    const Index count = dissection->space->nodes;
    for (int32_t f = dissection->count - 1; f >= 0; f--) {
        const Front front = dissection->fronts[f];
        const int32_t *nodes = dissection->nodes + front.nodes;
        multiply_rows(parts, count, front.size - front.pivots, nodes + front.pivots,
                      frontal->factors + frontal->start[f] + upward_size(&front, parts),
                      front.pivots, x, work);
        for (int part = 0; part < parts; part++)
            for (int i = 0; i < front.pivots; i++)
                x[part * count + nodes[i]] =
                    -(x[part * count + nodes[i]] + work[part * dense_padded(front.pivots) + i]);
    }
}

VECTORISED
static void sweep(const Frontal *frontal, bool upward, double *x)
{
    double *work = ALIGNED(double, 4 * (Index)dense_padded(frontal->dissection->widest));
    if (upward && frontal->parts == 1)
        ascend(frontal, 1, x, work);
    else if (upward)
        ascend(frontal, 2, x, work);
    else if (frontal->parts == 1)
        descend(frontal, 1, x, work);
    else
        descend(frontal, 2, x, work);
    free(work);
}

void frontal_ascend(const Frontal *frontal, double *x)
{
    sweep(frontal, true, x);
}

void frontal_descend(const Frontal *frontal, double *x)
{
    sweep(frontal, false, x);
}
