/* The integral of a term over one slab: over its cells or some boundary faces, and over its time
 * interval or at one end of it. */
#ifndef SOLVER_QUADRATURE_INTEGRAL_H
#define SOLVER_QUADRATURE_INTEGRAL_H

#include "solver/fem/space.h"
#include "solver/quadrature/term.h"

typedef enum { AT_START, AT_END, OVER_TIME } When;

/* Gauss points along each axis and in time; {0} asks for adaptive quadrature. */
typedef struct {
    int space, time;
} GaussPoints;

/* A function on a slab. values: [modes][space->nodes]. */
typedef struct {
    const Space *space;
    int modes;
    double *values;
} SlabFunction;

/* Of the density on one box: the integral of its size, and the error that is left. */
typedef struct {
    double size, error;
} BoxSums;

/* Is told of each box that adaptive quadrature accepts. */
typedef struct Batch Batch;
typedef void BoxVisitor(void *context, const Batch *batch, int lane, BoxSums sums);
/* One that gathers the axes along which each cell was halved. context: [cell] of unsigned, which
 * the ranks then merge. */
BoxVisitor note_halved_axes;

typedef struct {
    Interval interval;
    GaussPoints points;
    SlabFunction solution; /* if the term uses it */
    double *factor; /* on the solution's space: what VAR_FACTOR stands for, if the term uses that */
    /* The load vectors are added to `load`, and their SUPG parts, with delta: [cell] times `sign`,
     * to `upwind`. Both arrays may be the same, `upwind` may be NULL, and then `load.values` too.
     */
    SlabFunction load;
    double *upwind;
    const double *delta;
    double sign;
    double tolerance;    /* of adaptive quadrature */
    BoxVisitor *visitor; /* or NULL */
    void *context;
    bool alone; /* on this rank; otherwise each takes some cells, and visits only their boxes */

    const Term *term;
    When when;
    const BoundaryFace *faces; /* one run of them, or NULL for the cells */
    Index face_count;
} Integral;

typedef struct {
    double value, error;
    double value_error;      /* the estimated error of adaptive quadrature in the first */
    double quadrature_error; /* the largest relative error that adaptive quadrature had to leave */
} IntegralSums;

/* Together, unless the integral is `alone`. Both add to the load vector and the sums, and set the
 * term and where it acts themselves. A NULL term is zero. The first keeps to the integral's faces,
 * if it has any. terms: [part]. */
bool integrate_cells(Integral integral, const Term *term, When when, IntegralSums *sums,
                     Error *error);
bool integrate_boundary(Integral integral, Term *const *terms, IntegralSums *sums, Error *error);

#endif
