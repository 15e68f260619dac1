#include "solver/linear/kinds.h"

#include "lib/base/memory.h"

#include <xxhash.h>

typedef struct {
    const Dissection *dissection;
    const Form *form;
    Kinds kinds;
    int32_t *table; /* 1 + a kind, with linear probing */
    uint64_t mask;
} Sorter;

static bool are_equal_fronts(const Sorter *sorter, const Front *a, const Front *b)
{
    const Index children = a[1].first_child - a->first_child,
                places = a[1].first_place - a->first_place;
    return children == b[1].first_child - b->first_child &&
           !memcmp(sorter->kinds.of_child + a->first_child, sorter->kinds.of_child + b->first_child,
                   (size_t)children * sizeof(int32_t)) &&
           !memcmp(sorter->dissection->places + a->first_place,
                   sorter->dissection->places + b->first_place, (size_t)places * sizeof(int32_t));
}

static inline bool are_equal(const Sorter *sorter, const Kind *a, const Kind *b)
{
    const Form *form = sorter->form;
    if (a->hash != b->hash || (a->first < 0) != (b->first < 0))
        return false;
    if (a->first < 0)
        return form->slot[~a->first] == form->slot[~b->first] &&
               form->space->hanging[~a->first] == form->space->hanging[~b->first];
    return are_equal_fronts(sorter, &sorter->dissection->fronts[a->first],
                            &sorter->dissection->fronts[b->first]);
}

/* Adds the kind if it is new. */
static inline int32_t look_up(Sorter *sorter, Kind kind)
{
    Kinds *kinds = &sorter->kinds;
    uint64_t entry = kind.hash >> 32 & sorter->mask;
    while (sorter->table[entry] &&
           !are_equal(sorter, &kinds->kinds[sorter->table[entry] - 1], &kind))
        entry = (entry + 1) & sorter->mask;
    if (!sorter->table[entry]) {
        kinds->kinds[kinds->count] = kind;
        sorter->table[entry] = ++kinds->count;
    }
    return sorter->table[entry] - 1;
}

static inline uint64_t mixed(uint64_t hash, uint64_t number)
{
    static const uint64_t golden = 0x9E3779B97F4A7C15; /* 2^64 over the golden ratio */
    hash = (hash + number) * golden;
    return hash ^ hash >> 29;
}

static void sort_front(Sorter *sorter, int32_t f)
{
    const Dissection *dissection = sorter->dissection;
    const Form *form = sorter->form;
    const Front *front = &dissection->fronts[f];
    Kinds *kinds = &sorter->kinds;
    uint64_t hash =
        XXH3_64bits(dissection->places + front->first_place,
                    (size_t)(front[1].first_place - front->first_place) * sizeof(int32_t));
    for (int32_t c = front->first_child; c < front[1].first_child; c++) {
        const int32_t child = dissection->children[c];
        kinds->of_child[c] =
            child >= 0 ? kinds->of_front[child]
                       : look_up(sorter,
                                 (Kind){child, .hash = mixed(mixed(1, (uint64_t)form->slot[~child]),
                                                             form->space->hanging[~child])});
        hash = mixed(hash, (uint64_t)kinds->of_child[c]);
    }
    const int32_t known = kinds->count;
    kinds->of_front[f] = look_up(sorter, (Kind){f, .hash = hash});
    for (int32_t c = front->first_child; kinds->count > known && c < front[1].first_child; c++)
        kinds->kinds[kinds->of_child[c]].users++;
}

Kinds kinds_find(const Dissection *dissection, const Form *form)
{
    /* All but the last front are children. */
    const int32_t most = dissection->fronts[dissection->count].first_child + 1;
    const uint64_t mask = UINT64_MAX >> __builtin_clzll(3 * (uint64_t)most / 2);
    Sorter sorter = {dissection,
                     form,
                     {0, RESIZE(Kind, NULL, most), RESIZE(int32_t, NULL, dissection->count),
                      RESIZE(int32_t, NULL, most)},
                     NEW(int32_t, mask + 1),
                     mask};
    for (int32_t f = 0; f < dissection->count; f++)
        sort_front(&sorter, f);
    free(sorter.table);
    return sorter.kinds;
}

void kinds_free(Kinds *kinds)
{
    free(kinds->kinds);
    free(kinds->of_front);
    free(kinds->of_child);
}
