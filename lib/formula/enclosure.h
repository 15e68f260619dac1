/* Bounds on formulas over a box of space and time, and on what a quadrature rule may miss there. */
#ifndef LIB_FORMULA_ENCLOSURE_H
#define LIB_FORMULA_ENCLOSURE_H

#include "lib/formula/formula.h"

enum { TIME_AXIS = 3, AXES = 4, MAX_HULL_POINTS = 27 };

/* Sets of axes have bit a for axis a of the box, and TIME_AXIS for time. */
typedef struct {
    double low, high;
    double hidden;   /* how far the value may be from a function that a few points can follow */
    unsigned rough;  /* the axes along which halving the box lessens that */
    unsigned varies; /* the axes along which the value changes */
} Range;

/* In space the box lies within `margin` of the hull of a grid of side^dim points, the first axis
 * fastest. A formula that is linear in x and t is bounded from these, without overestimation. */
typedef struct {
    int dim, side;
    double x[MAX_HULL_POINTS][3], margin;
    double start, end;
    double frozen[VAR_COUNT]; /* the other variables are constant */
} Hull;

typedef struct Enclosure Enclosure;

/* Only reads the graph. NULL if nothing can hide in these formulas, as in polynomials. */
Enclosure *enclosure_create(const FormulaGraph *graph, const Formula *formulas, int count);
void enclosure_destroy(Enclosure **enclosure);

/* ranges: [formula]. Any thread may call. */
void enclosure_bound(const Enclosure *enclosure, const Hull *hull, Range *ranges);
/* The same for one formula, once. */
Range formula_range(const FormulaGraph *graph, Formula f, const Hull *hull);
/* Whether nothing can hide, wherever the variables lie within these bounds. Anything may hide in
 * data, which it does not look into. */
bool enclosure_is_smooth(const Enclosure *enclosure, const Range variables[VAR_COUNT]);

#endif
