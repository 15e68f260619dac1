/* What incomplete.c makes and incomplete_solve.c applies: A = (1 + L) D (1 + U), nearly. */
#ifndef SOLVER_LINEAR_INCOMPLETE_FACTORS_H
#define SOLVER_LINEAR_INCOMPLETE_FACTORS_H

#include "solver/linear/incomplete.h"

/* A complex number as the leading 16 bits of two floats, the real part's above. */
typedef uint32_t Packed;
static const Packed REAL_BITS = 0xFFFF0000U;

typedef float Complex __attribute__((vector_size(8), aligned(4), may_alias));
typedef uint32_t Words __attribute__((vector_size(16), aligned(4), may_alias));

/* Four of the eight numbers in a and b. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Words){__VA_ARGS__})
#endif

enum { GROUP = 4 }; /* entries in Words; the arrays of entries end with as many zeros */

struct Incomplete {
    const NodeGraph *graph;
    int parts;
    double unit;      /* D is in units of this, to suit its range */
    Complex *inverse; /* [position]: of D */
    /* Row k of U and column k of L have their entries at the same positions. */
    Index *start;       /* [position + 1] */
    int32_t *positions; /* [entry], ascending for each k */
    Packed *upper, *lower;
};

INLINED Complex complex_product(Complex a, Complex b)
{
    return a * b[0] + (Complex){-a[1], a[0]} * b[1];
}

#endif
