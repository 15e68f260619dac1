/* Block elimination of a dense matrix's leading rows and columns:
 *
 *     | A  B |        | -A^-1   A^-1 B       |
 *     | C  D |   to   |  C      D - C A^-1 B |
 *
 * A is inverted by Gauss-Jordan elimination, panel by panel. The rest is two products.
 */
#ifndef SOLVER_LINEAR_ELIMINATION_H
#define SOLVER_LINEAR_ELIMINATION_H

#include "lib/base/dense.h"

/* The room for so many columns. Long rows start on cache lines. */
static inline int elimination_stride(int columns)
{
    return columns <= 4 * LANES ? dense_padded(columns) : (columns + LANES - 1) / LANES * LANES;
}

/* Arrays are [row][part][stride], as in a Dense. */
typedef struct {
    int parts, pivots, rest;
    Dense matrix;       /* B and D start at the column dense_padded(pivots) */
    double *left;       /* gets -A^-1 and C, with the stride dense_padded(pivots) */
    double *upper;      /* gets A^-1 B, and */
    double *complement; /* D - C A^-1 B, both with elimination_stride(rest) */
} Elimination;

Index elimination_work_size(int parts, int pivots);

/* Pivots are sought only within each panel, so the result must be checked; a singular panel gives
 * values that are not finite. */
void eliminate(const Elimination *elimination, double *work);

#endif
