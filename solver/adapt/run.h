/* A run of the adaptive algorithm: its rows so far, and the last loop's slabs. */
#ifndef SOLVER_ADAPT_RUN_H
#define SOLVER_ADAPT_RUN_H

#include "solver/adapt/marking.h"
#include "solver/dwr/timing.h"

/* Why no loop can follow, whatever the limits. */
typedef enum { ENDING_NONE, ENDING_EXACT, ENDING_NO_ESTIMATE, ENDING_DEEPEST, ENDING_COUNT } Ending;

typedef struct {
    double seconds, cpu_seconds, peak_memory_mb, phases[PHASE_COUNT];
} Cost;

/* Of a loop's meshes with all cells and steps halved: see check.h. */
typedef struct {
    bool done, refutes;
    Index dofs;
    double value; /* the corrected one */
} Check;

typedef struct {
    Index slabs, cells_max, dofs;
    double goal, error, eta_h, eta_tau; /* the error is NaN if it is unknown */
    Refinement refinement;              /* what the next loop does, should there be one */
    Ending ending;
    bool blind; /* the estimate is zero, but the error need not be: the meshes miss the data or the
                   goal */
    bool settled;                           /* all estimates are round-off */
    bool steered;                           /* the unestimated errors count in marking */
    double indicators;                      /* the sum of their sizes, in space and in time */
    double unestimated[CAUSE_COUNT], noise; /* the sizes of those, and of round-off in J */
    double goal_size;                       /* see round_off.h */
    Check check;
    /* For the next loop: */
    double quadrature_tolerance, cut_tolerance, iteration_tolerance, coarsening;
    LinearSolverKind linear_solver;
    Curvature curvature;
    Cost cost;
} Row;

typedef struct {
    Scheme *scheme;
    Slabs slabs; /* of the last loop, with its results and marks */
    int loops;
    Row *rows;
    double **snapshots; /* [output time]: the last loop's dual */
    double scale;       /* which they and the slabs' estimates are still to be multiplied by */
    double oscillation; /* as in oscillation.h, after the last loop of an unstabilised run */
    unsigned warned;
} Run;

/* Borrows the problem. */
Run *run_create(const Problem *problem);
void run_destroy(Run **run);

/* Gives new slabs the tolerances that the last row has chosen for them. */
void run_pass_tolerances(Run *run);

/* NaN where it has no meaning. */
double row_effectivity(const Row *row);
/* Of all causes. */
double row_unestimated(const Row *row);

#endif
