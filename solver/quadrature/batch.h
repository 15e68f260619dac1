/* A tensor rule on LANES boxes of space-time at once. Arrays are [time][z][y][x][lane], so that all
 * arithmetic runs across the boxes, whatever the degree and the dimension. */
#ifndef SOLVER_QUADRATURE_BATCH_H
#define SOLVER_QUADRATURE_BATCH_H

#include "lib/base/dense.h"
#include "solver/fem/box.h"
#include "solver/quadrature/integral.h"

enum { TAIL_ROWS = 4 };

/* A matrix for each axis. */
typedef struct {
    int rows[3], columns[3];
    double matrix[3][MAX_RULE_POINTS * MAX_SIDE];
} TensorMap;

struct Batch {
    const Integral *integral;
    const Fields *fields;
    const Rule *time_rule;
    Mapping mapping;
    int dim, span; /* span: points in space times LANES */
    bool needs_inverse, is_searched;
    TensorMap to_points, to_load;
    double *reference; /* [axis, then weight][point] */

    const Box *boxes;
    int count;
    int32_t cells[LANES];
    unsigned parts;   /* a bit for each lane whose box is less than its cell */
    double placed[2]; /* the low end and the size of the time interval that these belong to: */
    double duration, times[MAX_RULE_POINTS];
    double from_modes[MAX_RULE_POINTS * MAX_MODES]; /* [time][mode of the solution] */
    double to_modes[MAX_MODES * MAX_RULE_POINTS];   /* [mode of the load][time], with weights */
    double volume[LANES];
    double *x, *normal, *inverse, *weight; /* as in a Mapping; the weight includes the rule's */
    double *u, *factor, *region;
    double *gradient; /* [i][time][span] */
    double *values;   /* [field][time][span] */
    double *work[4];
    /* If it is searched: whether nothing can hide in any box, and the solution's extremes. */
    bool smooth;
    double least_u[LANES], most_u[LANES];
    double tails[AXES][TAIL_ROWS * MAX_RULE_POINTS];
};

Batch *batch_create(const Integral *integral, const Fields *fields, const Rule *space_rule,
                    const Rule *time_rule);
void batch_destroy(Batch **batch);

/* Evaluates the fields on 1 to LANES boxes, which share one time interval. */
bool batch_evaluate(Batch *batch, const Box *boxes, int count, Error *error);

/* Spare lanes repeat the last box. */
static inline const Box *batch_box(const Batch *batch, int lane)
{
    return &batch->boxes[lane < batch->count ? lane : batch->count - 1];
}

/* Takes one lane of values: [mode][node][lane] from its cell to its box, as element_restrict does.
 */
void batch_restrict(const Batch *batch, const Element *element, int lane, bool transposed,
                    int modes, double *values);

/* The last step of the evaluation: sets what a search starts from. */
void batch_bound(Batch *batch);

/* The rest is about the boxes last evaluated. */
void batch_sums(const Batch *batch, int field, bool absolute, double sums[LANES]);
/* An estimate of the part of the quadrature error that is due to one axis; and what that would
 * be if the coefficients did not decay. */
void batch_error_estimates(const Batch *batch, int field, int axis, double estimates[LANES],
                           double at_jump[LANES]);
void batch_add_load(const Batch *batch, const bool wanted[LANES]);

/* Applies a map to data: [count][z][y][x][lane], which it overwrites along with `spare`. Returns
 * the one that holds the result. */
double *batch_apply(const TensorMap *map, int dim, int count, double *data, double *spare);

#endif
