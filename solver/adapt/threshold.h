/* Thresholds for marking that round-off cannot move.
 *
 * Bulk marking (Dörfler, SIAM J. Numer. Anal. 33, 1996) takes candidates by falling priority until
 *
 *     sum of the marked shares  >=  fraction * sum of all shares.
 *
 * From that priority c the cut moves down to the gap (lower, upper) between neighbouring priorities
 * that has the best score
 *
 *     log(1 - lower / upper) - log(c / upper) / REACH,
 *
 * so that values that are equal but for round-off, as on a symmetric problem, end on the same side.
 */
#ifndef SOLVER_ADAPT_THRESHOLD_H
#define SOLVER_ADAPT_THRESHOLD_H

#include "lib/base/index.h"

typedef struct {
    double priority, share; /* both at least 0 */
} Candidate;

/* Candidates that are listed group by group, several times over, so that they need not all be
 * held at once. Each pass starts at group 0. A list lasts until the next call. */
typedef struct {
    Index groups;
    const Candidate *(*list)(void *context, Index group, Index *count);
    void *context;
} Candidates;

/* The candidates of higher priority than this carry at least the fraction of all shares. It is
 * infinite if none has a share. */
double threshold_of_bulk(Candidates candidates, double fraction);
/* A priority at or a little below the target. Higher ones need not be listed. */
double threshold_near(Candidates candidates, double target);

typedef struct {
    Candidate *candidates;
    Index count;
} CandidateArray;

/* As one group. Borrows the array. */
Candidates candidates_in(CandidateArray *array);
/* The threshold for a fraction of their number, rounded down but at least one. Shares are
 * overwritten. */
double threshold_of_number(CandidateArray *array, double fraction);

#endif
