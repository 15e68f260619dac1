/* The space-time mesh: slabs, each with a time interval and a mesh, and what a loop leaves on them.
 */
#ifndef SOLVER_DWR_SLABS_H
#define SOLVER_DWR_SLABS_H

#include "lib/base/shelf.h"
#include "solver/dwr/grid.h"
#include "solver/dwr/unestimated.h"
#include "solver/nonlinear/newton.h"
#include "solver/ranks/ranks.h"

typedef struct Leftover Leftover; /* see quadrature_error.c */

/* See algebraic_error.h. */
typedef struct {
    double primal, dual; /* their residuals, weighed */
    double round_off;
    double sensitivity; /* as in system.h, summed over the slabs up to this one */
} Algebraic;

typedef struct {
    Interval interval;
    Grid *grid;
    Index dofs; /* of u */
    /* [primal mode][primal node]. It is whole only for the step of a sweep that has this slab in
     * hand, and if slabs_keep_solution. Otherwise the ranks keep portions, as of the arrays that
     * wait for the backward sweep. */
    double *u, *portion;
    /* F on [test mode][dual node], from the forward sweep to the backward one: with its SUPG part,
     * or with that apart if the residual is split. */
    double *load, *upwind;
    Shelved shelved_load, shelved_upwind; /* where they wait instead */
    Leftover *leftovers;                  /* [cell], for as long */
    IntegralSums sums; /* of the goal; the quadrature error is that of the data too */
    double goal_size;  /* the sum of |J'(phi_i) u_i|, for judging round-off */
    double eta_h, eta_tau;
    double *indicators; /* [cell]: they add up to eta_h; only rank 0 keeps these and the next two */
    float *shares;      /* [cell][axis], of each indicator; NULL unless refinement is anisotropic */
    Unestimated unestimated;
    double *unsolved; /* an iteration's last residual, on [primal mode][primal node]; or NULL */
    Algebraic algebraic;
    uint8_t *marks; /* [cell], or NULL to keep the mesh */
    bool halved;
    /* Of a nonlinear problem: */
    double *guess; /* a steady one's solution of the last loop, on the primal space */
    int halvings;  /* of its step, by the forward sweep in hand */
    double curvature_sums[CURVATURE_SUMS];
} Slab;

typedef struct {
    const Scheme *scheme; /* borrowed */
    Index count, room;
    Slab *slab;
    Shelf *shelf;        /* for the loads, from a forward sweep on */
    Index dual_bytes;    /* the budget for the dual's spaces */
    Fallbacks fallbacks; /* of the linear solvers, in both sweeps */
    /* These keep their first values until the run finds them wanting. */
    double quadrature_tolerance, cut_tolerance, coarsening;
    double iteration_tolerance; /* as in newton.h */
    LinearSolverKind linear_solver;
    Curvature curvature; /* of the last loop */
    Index recoveries;    /* from failures of Newton's method */
} Slabs;

Slabs slabs_none(const Scheme *scheme);
/* Appends a slab, and takes the mesh over; NULL stands for the previous slab's. */
Slab *slabs_append(Slabs *slabs, Interval interval, Mesh *mesh);
/* The starting partition of the problem. */
bool slabs_start(Slabs *slabs, Error *error);
/* Whether a loop starts from the last one's solution: a steady nonlinear problem does, which is
 * faster and keeps it to one of several solutions. */
static inline bool slabs_keep_solution(const Slabs *slabs)
{
    return slabs->scheme->problem->steady && slabs->scheme->reaction;
}

/* Both carry the marks out, on new slabs without results. The second replaces the old ones. */
Slabs slabs_refined(const Slabs *slabs, Grading grading);
void slabs_refine(Slabs *slabs, Grading grading);
void slabs_clear(Slabs *slabs);
/* Each drops the results from one slab on, or of all. The second halves that slab, and the third
 * takes such halvings back, but for the first `kept` of each step. */
void slabs_forget(Slabs *slabs, Index first);
void slabs_halve(Slabs *slabs, Index n);
void slabs_rejoin(Slabs *slabs, int kept);

/* The slab whose interval, open at its start, holds a time; the first one for the start time. */
Index slabs_locate(const Slabs *slabs, double time, double *in_slab);

/* Whether slab n can use the forms and factors of the one before it. */
bool slabs_repeat(const Slabs *slabs, Index n);

/* The first, together, makes a solved slab's u whole, and the second takes it out of hand. */
void slab_fetch(Slab *slab);
void slab_put_away(const Slabs *slabs, Slab *slab);
void slab_drop_indicators(Slab *slab);
/* Together. u at the end of a slab that has been put away once, which the caller frees. */
double *slab_end_value(const Scheme *scheme, const Slab *slab);

/* Whether both have the same grid and the same marks for its cells. */
bool slab_marked_alike(const Slab *a, const Slab *b);

/* Says before the message of a failed solve where in time it was. */
void slab_blame(const Scheme *scheme, const Slab *slab, Error *error);

/* The dual's spaces are most of what every rank has of all slabs. Beyond a budget, a sweep drops
 * them as it passes. The first plans that for the steps from one slab on, each of which also visits
 * the grids of `reach` slabs on either side. The second ends a step's visits. */
void slabs_plan_visits(const Slabs *slabs, Index first, int reach);
void slabs_pass(const Slabs *slabs, Index n, int reach);

/* The sizes by which a cell and the step are marked. */
static inline double slab_cell_error(const Slab *slab, Index cell)
{
    return fabs(slab->indicators[cell]) + unestimated_in_cell(&slab->unestimated, cell);
}

static inline double slab_step_error(const Slab *slab)
{
    return fabs(slab->eta_tau) + slab->unestimated.in_time;
}

/* How many such steps would fill the whole time. */
static inline double slab_pieces(const Problem *problem, const Slab *slab)
{
    return (problem->end_time - problem->start_time) / slab->interval.span * slab->interval.count;
}

/* Marks every cell, every step, or both for refinement. */
void slabs_mark_all(Slabs *slabs, bool in_space, bool in_time);
/* Together. Brings the marks of rank 0 to all. */
void slabs_share_marks(Slabs *slabs);

static inline SlabFunction slab_solution(const Scheme *scheme, const Slab *slab)
{
    return (SlabFunction){slab->grid->primal, scheme->primal_modes, slab->u};
}

#endif
