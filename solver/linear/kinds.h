/* Cells and fronts with equal matrices. Where cells share their matrices, most small fronts of a
 * mesh repeat, and so do the large ones in its uniform parts. Each kind of front is factorised and
 * stored once.
 *
 * A cell's matrix follows from its slot and from how it hangs, and a front's from the kinds of its
 * children and the places of their nodes. So equal ones are found by hashing, from the cells up,
 * and no number is compared. */
#ifndef SOLVER_LINEAR_KINDS_H
#define SOLVER_LINEAR_KINDS_H

#include "solver/linear/dissection.h"
#include "solver/slab/form.h"

typedef struct {
    int32_t first; /* of this kind: a front, or ~cell */
    int32_t users; /* how often it is a child of a kind */
    uint64_t hash;
} Kind;

typedef struct {
    int32_t count;
    Kind *kinds;       /* each after those of its children */
    int32_t *of_front; /* [front] */
    int32_t *of_child; /* as Dissection.children */
} Kinds;

Kinds kinds_find(const Dissection *dissection, const Form *form);
void kinds_free(Kinds *kinds);

#endif
