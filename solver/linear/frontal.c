/* The factorisation: each kind of front is summed from its children's matrices, and eliminated. */
#include "solver/linear/frontal_factors.h"

#include "lib/base/memory.h"
#include "solver/linear/kinds.h"

/* In doubles. The C library keeps blocks of this size for the next slab, but returns larger ones to
 * the system, which would have to clear them again. */
enum { LARGEST_CHUNK = 1 << 19, BLOCK_CHUNK = 1 << 16 };
/* Before and after a child's matrix, for the lanes that a Piece reads but leaves out. */
enum { MARGIN = LANES };
enum { ROWS_AT_ONCE = 4 };

/* Columns of a child that stay side by side within one Quad of the front. */
typedef struct {
    int32_t from, to; /* where that Quad starts in a row of each */
    int32_t lanes;    /* a bit for each that takes part */
} Piece;

typedef struct {
    const Form *form;
    bool transposed;
    const double *lambda;
    Frontal *frontal;
    Kinds kinds;
    Pool pool;
    double **blocks; /* [kind]: what it passes on, until the last user has added it */
    Piece *pieces;
    double **rows; /* of the front, for each real row of a child */
    double *cell, *matrix, *unused_row, *work;
} Factoriser;

/* How many nodes a front or ~cell passes on. */
static int passed_on(const Dissection *dissection, int32_t child)
{
    return child < 0 ? dissection->space->element->size : dissection->fronts[child].rest;
}

static Index block_size(int parts, int count)
{
    return ((Index)parts * count + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE * ROWS_AT_ONCE *
               elimination_stride(count) +
           2 * MARGIN;
}

INLINED void write_cell_sized(const Factoriser *factoriser, int size, Index cell, double *block)
{
    const int parts = factoriser->frontal->parts, stride = elimination_stride(size);
    const int across = factoriser->transposed ? 1 : size, along = factoriser->transposed ? size : 1;
    double *restrict local = factoriser->cell;
    for (int part = 0; part < parts; part++) {
        form_combine(factoriser->form, size, cell, 0, factoriser->lambda[part], part == 0, local);
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++)
                block[(i * parts + part) * stride + j] = local[i * across + j * along];
    }
}

VECTORISED
static void write_cell(const Factoriser *factoriser, Index cell, double *block)
{
    const int size = factoriser->form->space->element->size;
    if (size == 4)
        write_cell_sized(factoriser, 4, cell, block);
    else if (size == 9)
        write_cell_sized(factoriser, 9, cell, block);
    else
        write_cell_sized(factoriser, size, cell, block);
}

/* Sets the factoriser's rows and pieces for a child, and returns the number of pieces. */
INLINED int plan_child(const Factoriser *factoriser, int parts, int count, const int32_t *places,
                       int pivots, Dense matrix)
{
    Piece *restrict pieces = factoriser->pieces;
    double **restrict rows = factoriser->rows;
    Piece piece = {0, -1, 0};
    int last = -1;
    for (int j = 0; j < count; j++) {
        const int32_t place = places[j], is_rest = -(place >= 0), own = place ^ ~is_rest;
        FOR_UNROLLED (int part = 0; part < parts; part++)
            rows[j * parts + part] = factoriser->unused_row;
        if (place == NOWHERE)
            continue;
        FOR_UNROLLED (int part = 0; part < parts; part++)
            rows[j * parts + part] =
                matrix.at + ((own + (is_rest & pivots)) * parts + part) * matrix.stride;
        const int32_t column = own + (is_rest & dense_padded(pivots)), lane = column & 3,
                      goes_on = (piece.from == j - lane) & (piece.to == column - lane);
        piece = (Piece){j - lane, column - lane, (-goes_on & piece.lanes) | 1 << lane};
        pieces[last += !goes_on] = piece;
    }
    FOR_UNROLLED (int i = 0; i < ROWS_AT_ONCE - 1; i++)
        rows[count * parts + i] = factoriser->unused_row;
    return last + 1;
}

#define LANES_OF(bits)                                                                             \
    {                                                                                              \
        -((bits)&1), -((bits) >> 1 & 1), -((bits) >> 2 & 1), -((bits) >> 3)                        \
    }
#define FOUR_MASKS(bits)                                                                           \
    LANES_OF(bits), LANES_OF((bits) + 1), LANES_OF((bits) + 2), LANES_OF((bits) + 3)
static const QuadBits MASKS[16] = {FOUR_MASKS(0), FOUR_MASKS(4), FOUR_MASKS(8), FOUR_MASKS(12)};

/* The extend-add of a child's matrix. */
INLINED void add_child(const Factoriser *factoriser, int parts, int count, const double *from,
                       const int32_t *places, int pivots, Dense matrix)
{
    const Piece *pieces = factoriser->pieces,
                *end = pieces + plan_child(factoriser, parts, count, places, pivots, matrix);
    const Index stride = elimination_stride(count);
    double *const *all_rows = factoriser->rows;
    for (int first = 0; first < count * parts;
         first += ROWS_AT_ONCE, from += ROWS_AT_ONCE * stride) {
        double *rows[ROWS_AT_ONCE];
        FOR_UNROLLED (int i = 0; i < ROWS_AT_ONCE; i++)
            rows[i] = all_rows[first + i];
        for (const Piece *next = pieces; next < end; next++) {
            const Piece piece = *next;
            const QuadBits mask = MASKS[piece.lanes];
            FOR_UNROLLED (int i = 0; i < ROWS_AT_ONCE; i++)
                *(Quad *)(rows[i] + piece.to) +=
                    (Quad)((QuadBits) * (const Quad *)(from + i * stride + piece.from) & mask);
        }
    }
}

/* Its rest starts on a cache line if its rows are long. */
VECTORISED
static Dense sum_children(Factoriser *factoriser, const Front *front)
{
    const Dissection *dissection = factoriser->frontal->dissection;
    const int parts = factoriser->frontal->parts, narrow = dense_padded(front->pivots);
    const Dense matrix = {factoriser->matrix + narrow % LANES,
                          elimination_stride(narrow + elimination_stride(front->rest))};
    vector_zero(parts * (front->pivots + front->rest) * matrix.stride, matrix.at);
    const int32_t *places = dissection->places + front->first_place;
    for (int32_t c = front->first_child; c < front[1].first_child; c++) {
        const int32_t k = factoriser->kinds.of_child[c];
        const int count = passed_on(dissection, dissection->children[c]);
        const double *from = factoriser->blocks[k] + MARGIN;
        if (parts == 1)
            add_child(factoriser, 1, count, from, places, front->pivots, matrix);
        else
            add_child(factoriser, 2, count, from, places, front->pivots, matrix);
        places += count;
        if (--factoriser->kinds.kinds[k].users == 0)
            pool_give(&factoriser->pool, factoriser->blocks[k], block_size(parts, count));
    }
    return matrix;
}

static Index upper_size(int parts, const Front *front)
{
    return (Index)parts * front->pivots * elimination_stride(front->rest);
}

static Index left_size(int parts, const Front *front)
{
    return (Index)parts * (front->pivots + front->rest) * dense_padded(front->pivots);
}

static void factorise(Factoriser *factoriser, int32_t k)
{
    Frontal *frontal = factoriser->frontal;
    const int32_t first = factoriser->kinds.kinds[k].first;
    const int parts = frontal->parts;
    const Front *front = first < 0 ? NULL : &frontal->dissection->fronts[first];
    const Dense matrix = first < 0 ? (Dense){0} : sum_children(factoriser, front);
    double *block = factoriser->blocks[k] =
        pool_take(&factoriser->pool, block_size(parts, passed_on(frontal->dissection, first)));
    if (first < 0) {
        write_cell(factoriser, ~first, block + MARGIN);
        return;
    }
    const FrontFactors factors = frontal->factors[first] =
        (FrontFactors){pool_extend(&frontal->uppers, upper_size(parts, front)),
                       pool_extend(&frontal->lefts, left_size(parts, front))};
    eliminate(&(Elimination){parts, front->pivots, front->rest, matrix, factors.left, factors.upper,
                             block + MARGIN},
              factoriser->work);
}

/* The last front is the only one of the last kind, and has no user. */
static Complement take_complement(Factoriser *factoriser)
{
    const Dissection *dissection = factoriser->frontal->dissection;
    const Front *last = &dissection->fronts[dissection->count - 1];
    const int parts = factoriser->frontal->parts, count = last->rest;
    const Complement complement = {count, parts, dissection->rest + last->first_rest,
                                   RESIZE(double, NULL, (Index)count *count *parts)};
    double *block = factoriser->blocks[factoriser->kinds.count - 1];
    for (Index row = 0; row < count * parts; row++)
        vector_copy(count, block + MARGIN + row * elimination_stride(count),
                    complement.matrix + row * count);
    pool_give(&factoriser->pool, block, block_size(parts, count));
    return complement;
}

static void size_pools(Frontal *frontal, const Kinds *kinds)
{
    Index upper = 0, left = 0;
    for (const Kind *kind = kinds->kinds; kind < kinds->kinds + kinds->count; kind++)
        if (kind->first >= 0) {
            upper += upper_size(frontal->parts, &frontal->dissection->fronts[kind->first]) + 4;
            left += left_size(frontal->parts, &frontal->dissection->fronts[kind->first]) + 4;
        }
    frontal->uppers.chunk_size = upper / (upper / LARGEST_CHUNK + 1) + LANES;
    frontal->lefts.chunk_size = left / (left / LARGEST_CHUNK + 1) + LANES;
}

Frontal *frontal_create(const Dissection *dissection, const Form *form, bool transposed, int parts,
                        const double *lambda)
{
    const int size = form->space->element->size;
    /* With the padding of the pivots, of the rest and of both. */
    const Index widest = (dissection->widest > size ? dissection->widest : size) + 3 * LANES;
    Frontal *frontal = NEW(Frontal, 1);
    *frontal =
        (Frontal){dissection, parts, .factors = RESIZE(FrontFactors, NULL, dissection->count)};
    const Kinds kinds = kinds_find(dissection, form);
    size_pools(frontal, &kinds);
    Factoriser factoriser = {form,
                             transposed,
                             lambda,
                             frontal,
                             kinds,
                             {.chunk_size = BLOCK_CHUNK},
                             NEW(double *, kinds.count),
                             NEW(Piece, widest),
                             NEW(double *, parts *widest),
                             NEW(double, size *size),
                             ALIGNED(double, parts *widest *widest),
                             NEW(double, widest),
                             ALIGNED(double, elimination_work_size(parts, dissection->widest))};
    for (int32_t k = 0; k < kinds.count; k++)
        factorise(&factoriser, k);
    for (int32_t f = 0; f < dissection->count; f++)
        frontal->factors[f] = frontal->factors[kinds.kinds[kinds.of_front[f]].first];
    frontal->complement = take_complement(&factoriser);
    kinds_free(&factoriser.kinds);
    pool_free(&factoriser.pool);
    free(factoriser.blocks);
    free(factoriser.pieces);
    free(factoriser.rows);
    free(factoriser.cell);
    free(factoriser.matrix);
    free(factoriser.unused_row);
    free(factoriser.work);
    return frontal;
}

void frontal_destroy(Frontal **frontal)
{
    if (!*frontal)
        return;
    pool_free(&(*frontal)->uppers);
    pool_free(&(*frontal)->lefts);
    free((*frontal)->factors);
    free((*frontal)->complement.matrix);
    free(*frontal);
    *frontal = NULL;
}

Complement *frontal_complement(Frontal *frontal)
{
    return &frontal->complement;
}
