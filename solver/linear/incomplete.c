/* Step k of Crout's elimination (Li, Saad and Chow, SIAM J. Sci. Comput. 25, 2003) finds row k of U
 * and column k of L from the earlier rows and columns that reach k:
 *
 *     d_k u_kj = a_kj - sum_i l_ki d_i u_ij,      l_jk d_k = a_jk - sum_i l_ji d_i u_ik.
 */
#include "solver/linear/incomplete_factors.h"

#include "lib/base/memory.h"
#include "solver/linear/crosses.h"
#include "solver/linear/rim.h"

#include <float.h>
#include <math.h>

/* The entries (k, j) and (j, k) are dropped if their sizes add up to less than this, in the matrix
 * that is scaled to a diagonal of ones. Half as much again saves a sixth of the memory, but
 * higher degrees then take up to twice the iterations. */
static const float NEGLIGIBLE = 0.02F;
/* The pivot gains these shares of their sizes, which keeps the factors of SUPG matrices stable, and
 * of their real parts, which helps where diffusion dominates. */
static const float SAFEGUARD = 0.02F, RELAXATION = 0.25F;
/* A smaller part of an entry is zero, so that no product becomes a slow subnormal number. */
static const float TINY = 1e-6F;

/* The steps that wait for the same one form several lists, whose cache misses overlap. */
enum { LISTS = 4 };
enum { USUAL_ENTRIES = 32 }; /* of a step, at most; room that stays unused costs no memory */

/* A finished step, which waits for the step at its next entry. */
typedef struct {
    Complex pivot;
    Index entry;
    int32_t left; /* entries, from that one on */
    int32_t next; /* in its list, or -1 */
} Step;

typedef struct {
    Incomplete *factors;
    Index room;                /* for entries */
    Step *steps;               /* [position], after one at -1 that ends all lists */
    int32_t (*waiting)[LISTS]; /* [position]: the first step of each list */
    float *weights;     /* [position]: about one over the root of the diagonal, in any unit */
    float *rim;         /* [position]: added to the diagonal */
    int32_t *last_term; /* [position] */
    int32_t *list;      /* of steps, and then of terms */
    Terms terms, sums;
} Eliminator;

INLINED Twins unpack(Packed upper, Packed lower)
{
    return (Twins)(Words){upper & REAL_BITS, upper << 16, lower & REAL_BITS, lower << 16};
}

INLINED Twins magnitudes(Twins a)
{
    return (Twins)((Words)a & INT32_MAX);
}

/* Rounded to the nearest. */
INLINED void pack(Twins a, Packed *upper, Packed *lower)
{
    const Words bits = ((Words)a + (1U << 15)) & (Words)(magnitudes(a) > TINY);
    *upper = (bits[0] & REAL_BITS) | bits[1] >> 16;
    *lower = (bits[2] & REAL_BITS) | bits[3] >> 16;
}

INLINED Twins times_i(Twins a)
{
    return SHUFFLE(a, a, 1, 0, 3, 2) * (Twins){-1, 1, -1, 1};
}

/* Both numbers of a times b. */
INLINED Twins product(Twins a, Complex b)
{
    return a * b[0] + times_i(a) * b[1];
}

INLINED void wait_for_next(Eliminator *eliminator, int32_t i)
{
    Step *step = &eliminator->steps[i];
    if (step->left > 0) {
        const int32_t position = eliminator->factors->positions[step->entry];
        int32_t *first = &eliminator->waiting[position][(uint32_t)i % LISTS];
        step->next = *first;
        *first = i;
    }
}

/* Lists the steps that wait for step k, and returns their number. */
INLINED int list_waiting(Eliminator *eliminator, int32_t k)
{
    const Incomplete *factors = eliminator->factors;
    int32_t at[LISTS];
    int count = 0;
    memcpy(at, eliminator->waiting[k], sizeof at);
    for (int before = -1; before < count;) {
        before = count;
        FOR_UNROLLED (int n = 0; n < LISTS; n++) {
            const Step *step = &eliminator->steps[at[n]];
            eliminator->list[count] = at[n];
            count += at[n] >= 0;
            at[n] = step->next;
            __builtin_prefetch(factors->positions + step->entry);
            __builtin_prefetch(factors->upper + step->entry);
            __builtin_prefetch(factors->lower + step->entry);
            __builtin_prefetch(factors->positions + step->entry + step->left);
            __builtin_prefetch(factors->upper + step->entry + step->left);
            __builtin_prefetch(factors->lower + step->entry + step->left);
        }
    }
    return count;
}

/* Appends the terms -l_ki d_i u_ij and -l_ji d_i u_ik of the step i that has reached k. */
INLINED void append_step(const Incomplete *factors, const Step *step, Terms *terms)
{
    const int count = step->left;
    const int32_t *positions = factors->positions + step->entry;
    const Packed *upper = factors->upper + step->entry, *lower = factors->lower + step->entry;
    const Twins factor = -product(unpack(*lower, *upper), step->pivot), turned = times_i(factor);
    terms_reserve(terms, count + GROUP);
    int32_t *to = terms->positions + terms->count;
    Twins *values = terms->values + terms->count;
    terms->count += count;
    for (int e = 0; e < count; e += GROUP) {
        const Words u = *(const Words *)(upper + e), l = *(const Words *)(lower + e);
        const Words both[GROUP] = {SHUFFLE(u, l, 0, 0, 4, 4), SHUFFLE(u, l, 1, 1, 5, 5),
                                   SHUFFLE(u, l, 2, 2, 6, 6), SHUFFLE(u, l, 3, 3, 7, 7)};
        *(Words *)(to + e) = *(const Words *)(positions + e);
        FOR_UNROLLED (int n = 0; n < GROUP; n++)
            values[e + n] = (Twins)(both[n] & REAL_BITS) * factor + (Twins)(both[n] << 16) * turned;
    }
}

/* Sums the terms of each position in the place of its last one, and lists those places. Returns
 * their number. In a single pass, each load would wait for the address of the store before it. */
INLINED int sum_terms(Eliminator *eliminator)
{
    const Terms terms = eliminator->terms;
    terms_reserve(&eliminator->sums, terms.count + GROUP);
    int32_t *last_term = eliminator->last_term, *list = eliminator->list;
    Twins *sums = eliminator->sums.values;
    for (int t = 0; t < terms.count; t++) {
        last_term[terms.positions[t]] = t;
        sums[t] = (Twins){0};
    }
    int count = 0;
    for (int t = 0; t < terms.count; t++) {
        const int32_t last = last_term[terms.positions[t]];
        sums[last] += terms.values[t];
        list[count] = t;
        count += last == t;
    }
    return count;
}

/* Keeps in the list the sums whose weighted size exceeds the least, and returns their number.
 * Adds to the raise of the pivot what the others call for. */
INLINED int drop_sums(Eliminator *eliminator, int32_t k, int count, float least, float *raise)
{
    const Twins *sums = eliminator->sums.values;
    const int32_t *positions = eliminator->terms.positions;
    const float *weights = eliminator->weights;
    int32_t *list = eliminator->list;
    Twins lost = {0}, lost_sizes = {0};
    int kept = 0;
    for (int n = 0; n < count; n++) {
        const int32_t t = list[n];
        const Twins sum = sums[t];
        Twins size = magnitudes(sum) * weights[positions[t]];
        size += SHUFFLE(size, size, 1, 0, 3, 2);
        size += SHUFFLE(size, size, 2, 3, 0, 1);
        const Words stays = (Words)(size > least);
        lost += (Twins)((Words)sum & ~stays);
        lost_sizes += (Twins)((Words)size & ~stays);
        list[kept] = t;
        kept += (int)(stays[0] & 1);
    }
    *raise += SAFEGUARD * lost_sizes[0] / weights[k] + RELAXATION * (lost[0] + lost[2]);
    return kept;
}

static void make_room(Eliminator *eliminator, Index room)
{
    Incomplete *factors = eliminator->factors;
    eliminator->room = room;
    factors->positions = RESIZE(int32_t, factors->positions, room + GROUP);
    factors->upper = RESIZE(Packed, factors->upper, room + GROUP);
    factors->lower = RESIZE(Packed, factors->lower, room + GROUP);
}

/* Stores the listed sums over the pivot. Counting the smaller positions sorts them, with no branch
 * to foresee. */
INLINED void store_entries(Eliminator *eliminator, int32_t k, int count)
{
    Incomplete *factors = eliminator->factors;
    const Index first = factors->start[k];
    if (first + count > eliminator->room)
        make_room(eliminator, 2 * (first + count));
    factors->start[k + 1] = first + count;
    const Complex inverse = factors->inverse[k];
    int32_t *kept = eliminator->sums.positions;
    for (int n = 0; n < count; n++)
        kept[n] = eliminator->terms.positions[eliminator->list[n]];
    for (int n = 0; n < GROUP; n++)
        kept[count + n] = INT32_MAX;
    for (int n = 0; n < count; n++) {
        typedef int32_t Four __attribute__((vector_size(16), aligned(4), may_alias));
        Four smaller = {0};
        for (int other = 0; other < count; other += GROUP)
            smaller -= *(const Four *)(kept + other) < kept[n];
        smaller += SHUFFLE(smaller, smaller, 2, 3, 0, 1);
        const Index entry = first + smaller[0] + smaller[1];
        factors->positions[entry] = kept[n];
        pack(product(eliminator->sums.values[eliminator->list[n]], inverse), factors->upper + entry,
             factors->lower + entry);
    }
}

/* Turns the terms into step k. The limit on its entries bounds the cost of unstable factors. */
INLINED void finish_step(Eliminator *eliminator, int32_t k, int most)
{
    int count = sum_terms(eliminator);
    Twins *diagonal = &eliminator->sums.values[eliminator->last_term[k]];
    const Complex pivot = {(*diagonal)[0] + eliminator->rim[k], (*diagonal)[1]};
    *diagonal = (Twins){0};
    float least = NEGLIGIBLE * (fabsf(pivot[0]) + fabsf(pivot[1])) * eliminator->weights[k];
    float raise = 0;
    do {
        count = drop_sums(eliminator, k, count, least, &raise);
        least = 2 * least + FLT_MIN;
    } while (count > most);
    const double size = sqrt((double)pivot[0] * pivot[0] + (double)pivot[1] * pivot[1]);
    const double raised = size + (raise > -size / 2 ? raise : -size / 2);
    eliminator->factors->inverse[k] =
        (Complex){(float)(pivot[0] / (size * raised)), (float)(-pivot[1] / (size * raised))};
    store_entries(eliminator, k, count);
    eliminator->steps[k] =
        (Step){pivot * (float)(raised / size), eliminator->factors->start[k], count, -1};
    wait_for_next(eliminator, k);
}

VECTORISED
static void eliminate(Eliminator *eliminator, Crosses *crosses)
{
    const NodeGraph *graph = eliminator->factors->graph;
    for (int32_t k = 0; k < graph->count; k++) {
        const int waiting = list_waiting(eliminator, k);
        eliminator->terms.count = 0;
        const int cells = crosses_append(crosses, k, &eliminator->terms);
        for (int n = 0; n < waiting; n++) {
            Step *step = &eliminator->steps[eliminator->list[n]];
            append_step(eliminator->factors, step, &eliminator->terms);
            step->entry++;
            step->left--;
            wait_for_next(eliminator, eliminator->list[n]);
        }
        finish_step(eliminator, k, (cells + 2) * graph->space->element->size);
    }
}

static void scale_nodes(Eliminator *eliminator, const Form *form)
{
    const NodeGraph *graph = eliminator->factors->graph;
    double *inverse = form_inverse_diagonal(form);
    eliminator->weights = ALIGNED(float, graph->count);
    for (int32_t k = 0; k < graph->count; k++)
        eliminator->weights[k] = (float)sqrt(inverse[graph->node[k]] / inverse[graph->node[0]]);
    eliminator->rim = rim_terms(graph, form, inverse, eliminator->factors->unit);
    free(inverse);
}

static void factorise(Incomplete *factors, const Form *form, Crosses *crosses)
{
    const Index count = factors->graph->count;
    Step *steps = ALIGNED(Step, count + 1);
    steps[0] = (Step){.next = -1};
    Eliminator eliminator = {factors,
                             .room = count * USUAL_ENTRIES,
                             .steps = steps + 1,
                             .waiting = (void *)ALIGNED(int32_t, count * LISTS),
                             .last_term = ALIGNED(int32_t, count),
                             .list = RESIZE(int32_t, NULL, count + 1)};
    scale_nodes(&eliminator, form);
    memset(eliminator.waiting, -1, (size_t)count * sizeof *eliminator.waiting);
    factors->positions = ALIGNED(int32_t, eliminator.room + GROUP);
    factors->upper = ALIGNED(Packed, eliminator.room + GROUP);
    factors->lower = ALIGNED(Packed, eliminator.room + GROUP);
    eliminate(&eliminator, crosses);
    const Index entries = factors->start[count];
    make_room(&eliminator, entries);
    for (Index e = entries; e < entries + GROUP; e++) {
        factors->positions[e] = 0;
        factors->upper[e] = factors->lower[e] = 0;
    }
    free(steps);
    free(eliminator.waiting);
    free(eliminator.weights);
    free(eliminator.rim);
    free(eliminator.last_term);
    free(eliminator.list);
    free(eliminator.terms.positions);
    free(eliminator.terms.values);
    free(eliminator.sums.positions);
    free(eliminator.sums.values);
}

Incomplete *incomplete_create(const NodeGraph *graph, const Form *form, bool transposed, int parts,
                              const double *lambda)
{
    const double *mass = form_matrices(form, 0, 0);
    const double *stiffness = mass + form->space->element->size * form->tables->stride;
    Incomplete *incomplete = NEW(Incomplete, 1);
    *incomplete = (Incomplete){graph, parts, fabs(lambda[0] * mass[0]) + fabs(stiffness[0]),
                               .inverse = ALIGNED(Complex, graph->count),
                               .start = NEW(Index, graph->count + 1)};
    Crosses *crosses =
        crosses_create(graph, form, transposed,
                       (const double[]){lambda[0], parts == 2 ? lambda[1] : 0}, incomplete->unit);
    factorise(incomplete, form, crosses);
    crosses_destroy(&crosses);
    return incomplete;
}

void incomplete_destroy(Incomplete **incomplete)
{
    if (!*incomplete)
        return;
    free((*incomplete)->inverse);
    free((*incomplete)->start);
    free((*incomplete)->positions);
    free((*incomplete)->upper);
    free((*incomplete)->lower);
    free(*incomplete);
    *incomplete = NULL;
}
