/* The nonlinear reaction's term on one slab, and its derivative, without a matrix:
 *
 *     G(u; phi) = int (g(u), psi) dt,      G'(u; v, phi) = int (g'(u) v, psi) dt.
 *
 * The test function psi = phi + delta b . grad phi and the Gauss rules are those of a form, so both
 * degrees see the same term. LANES cells make a block, and arrays over its points are
 * [point][lane], a span of numbers. They cover the form's subdomain, but vectors on the nodes are
 * whole, and what subtracts from one is called together.
 */
#ifndef SOLVER_NONLINEAR_TERM_H
#define SOLVER_NONLINEAR_TERM_H

#include "solver/nonlinear/reaction.h"
#include "solver/slab/form.h"

/* It serves all slabs that share its form. */
typedef struct {
    const Reaction *reaction; /* borrowed */
    const Form *form;         /* borrowed */
    Index blocks;
    int span;
    int drift_times; /* 0 without SUPG, and 1 if b is constant in time */
    double *weights; /* [block][span] */
    double *x;       /* [block][axis, then region][span], if g needs it */
    double *drift;   /* [block][time][axis][span]: delta b, in the reference cell */
    /* [value, derivatives][point][function], and the transposes of its first part and of all */
    double *to_points, *from_values, *from_all;
} ReactionTerm;

ReactionTerm *reaction_term_create(const Reaction *reaction, const Form *form,
                                   const Interval *interval, Error *error);
void reaction_term_destroy(ReactionTerm **term);

/* y -= G(u; .), with u: [u_modes][node] and y: [y_modes][node]. Fails where g has no finite value.
 * growth: [cell] or NULL, gets the largest rate of growth. */
bool reaction_subtract(const ReactionTerm *term, const Interval *interval, int u_modes,
                       const double *u, int y_modes, double *y, double *growth, Error *error);

/* g'(u) at the Gauss points, for any term on the same mesh. Where it is not finite it is zero. */
typedef struct {
    int times;      /* 1 if the term is constant in time */
    double *values; /* [block][time][span], which the caller frees */
} Slopes;

static inline Index slope_count(const ReactionTerm *term, const Slopes *slopes)
{
    return term->blocks * slopes->times * term->span;
}

Slopes reaction_slopes(const ReactionTerm *term, const Interval *interval, int u_modes,
                       const double *u);

/* u itself at those points, which the caller frees. */
double *reaction_interpolate(const ReactionTerm *term, const Interval *interval, int u_modes,
                             const double *u);

/* y -= G'(u; x, .) or, transposed, y -= G'(u; ., x). */
void reaction_subtract_derivative(const ReactionTerm *term, const Interval *interval,
                                  const Slopes *slopes, bool transposed, int x_modes,
                                  const double *x, int y_modes, double *y);

/* The drift of a block at one of the times of a rule: [axis][span]. */
static inline const double *reaction_drift(const ReactionTerm *term, Index block, int time)
{
    const Index sample = block * term->drift_times + (term->drift_times > 1 ? time : 0);
    return term->drift + sample * term->form->space->element->dim * term->span;
}

#endif
