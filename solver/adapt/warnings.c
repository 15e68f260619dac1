#include "solver/adapt/warnings.h"

#include "lib/base/memory.h"
#include "solver/adapt/iteration.h"
#include "solver/adapt/oscillation.h"
#include "solver/adapt/stopping.h"
#include "solver/dwr/outflow.h"
#include "solver/fem/mapping.h"
#include "solver/fem/stabilisation.h"

#include <stdio.h>

/* A single box may miss its share of the tolerance a little, as its error is itself estimated. */
static const double QUADRATURE_SLACK = 10;
/* Errors rise and fall on coarse meshes, but hardly by this factor over both loops before. */
static const double SUSPICIOUS_GROWTH = 10;
/* An error that the estimate misses is named above this share of the estimate. */
static const double NOTICEABLE = 0.5;
/* Round-off is named above this share of the goal's size, and this sensitivity of the equations. */
static const double VISIBLE = 1e-8, ILL_CONDITIONED = 1e-10;
/* Of the solution's range: a zigzag that shows in a picture. */
static const double ZIGZAG = 0.02;
/* The two estimates cancel if their sizes add up to more than this many times the tolerance. */
static const double CANCELLATION = 2;

static bool warn_of_single_slab(const Run *run)
{
    const Slabs *slabs = &run->slabs;
    if (slabs->count > 1 || slabs->scheme->problem->weights == WEIGHTS_HOFE)
        return false;
    fputs("warning: with a single slab the reconstructed weights are zero, so eta_tau misses the "
          "error in time; use more slabs, or hoFE\n",
          stderr);
    return true;
}

static bool warn_of_quadrature(const Run *run)
{
    const Slabs *slabs = &run->slabs;
    double quadrature_error = 0;
    for (Index n = 0; n < slabs->count; n++)
        quadrature_error = fmax(quadrature_error, slabs->slab[n].sums.quadrature_error);
    if (slabs->scheme->problem->stop.error > 0 ||
        quadrature_error <= QUADRATURE_SLACK * slabs->scheme->problem->quadrature_tolerance)
        return false;
    fprintf(stderr,
            "warning: the data or the goal are too rough for quadrature_tolerance; on one slab "
            "their relative error may reach %.0e\n",
            quadrature_error);
    return true;
}

/* delta epsilon / h^2 at a cell's centre, with h the edge of a square or cube of its diameter or,
 * if cells are stretched, its least width. */
static double stiffness_ratio(const Equation *equation, const Leaf *leaf, double time, double delta)
{
    const CoarseMesh *coarse = equation->problem->coarse;
    const Patch patch = leaf_patch(leaf);
    double x[3], c[COEFFICIENT_COUNT];
    patch_point(coarse, &patch, (const double[]){0.5, 0.5, 0.5}, x);
    if (!equation_coefficients_at(equation, leaf->tree, x, time, c))
        return 0;
    if (!equation->problem->anisotropic)
        return delta * c[COEFFICIENT_EPSILON] * equation->dim / pow(leaf_diameter(coarse, leaf), 2);
    Mapping centre = mapping_create(point_grid(equation->dim, gauss_rule(1), WHOLE_CELL));
    mapping_compute(&centre, coarse, &patch, false);
    const double width = mapping_least_width(&centre, x);
    mapping_free(&centre);
    return delta * equation_diffusion_along(equation, c, 1, x) / (width * width);
}

/* Of equal cells only the first is looked at. */
static double largest_ratio(const Equation *equation, const Slab *slab)
{
    const Mesh *mesh = slab->grid->mesh;
    double *delta = NULL, largest = 0;
    int32_t *models = mesh_models(mesh);
    Error ignored;
    const bool ok = stabilisation_deltas(equation, mesh, &slab->interval, &delta, &ignored);
    for (Index cell = 0; ok && cell < mesh->cells; cell++) {
        const Leaf *leaf = &mesh->leaves[cell];
        if (!equation->uniform || models[cell] == cell)
            largest =
                fmax(largest, stiffness_ratio(equation, leaf, interval_time(&slab->interval, 0.5),
                                              delta[cell]));
    }
    free(models);
    free(delta);
    return largest;
}

/* The limits for Q2 to Q4 follow from a Fourier analysis of Example 2; beyond, the inverse estimate
 * for the Laplacian grows like the fourth power of the degree. */
static bool warn_of_instability(const Run *run)
{
    const Slabs *slabs = &run->slabs;
    const Equation *equation = slabs->scheme->equation;
    const int q = equation->problem->q;
    const double limit = q == 2 ? 2 : q == 3 ? 0.25 : 0.128 * pow(4.0 / q, 4);
    for (Index n = 0; equation->stabilised && n < slabs->count; n++) {
        const Slab *slab = &slabs->slab[n];
        const bool same = n > 0 && equation->repeats && slab->grid == slab[-1].grid;
        const double ratio = same ? 0 : largest_ratio(equation, slab);
        if (ratio > limit) {
            fprintf(
                stderr,
                "warning: SUPG may be unstable for degree %d: delta epsilon / h^2 is %.2g, above "
                "%.2g; let delta0 fall with h, as in min(1, h/(%.0f*epsilon))\n",
                q, ratio, limit, ceil(2 * equation->dim / limit));
            return true;
        }
    }
    return false;
}

static double estimate_size(const Row *row)
{
    return fmax(fabs(row->eta_h) + fabs(row->eta_tau), fabs(row->error));
}

static bool warn_of_growth(const Run *run)
{
    const Row *row = &run->rows[run->loops - 1];
    if (!run->scheme->equation->stabilised || run->scheme->problem->steady ||
        run->scheme->problem->stop.error > 0 || run->loops < 3 || row[-1].blind || row[-2].blind ||
        estimate_size(row) <=
            SUSPICIOUS_GROWTH * fmax(estimate_size(row - 1), estimate_size(row - 2)))
        return false;
    fputs("warning: the error or its estimate has grown tenfold; SUPG can be unstable on graded "
          "meshes when the step is far below delta, so try a smaller delta0\n",
          stderr);
    return true;
}

static bool warn_of_blindness(const Run *run)
{
    if (!run->rows[run->loops - 1].blind)
        return false;
    fprintf(
        stderr,
        "warning: in loop %d the estimate is zero, and says nothing: the meshes or the steps miss "
        "the data or the goal; start from finer ones\n",
        run->loops);
    return true;
}

/* Under `stop_error` these errors are refined and count in the uncertainty. */
static bool warn_of_unestimated(const Run *run)
{
    static const char *const causes[CAUSE_COUNT] = {
        [CAUSE_DIRICHLET] = "boundary: Dirichlet values change between the nodes or within a step",
        [CAUSE_EPSILON] = "epsilon jumps or is not resolved inside cells or steps",
        [CAUSE_CONVECTION] = "convection jumps or is not resolved inside cells or steps",
        [CAUSE_REACTION] = "reaction jumps or is not resolved inside cells or steps",
        [CAUSE_NONLINEAR] = "nonlinear_reaction jumps or is not resolved inside cells or steps",
        [CAUSE_ROBIN] =
            "boundary: a Robin coefficient jumps or is not resolved inside faces or steps",
        [CAUSE_OUTFLOW] = "SUPG smears a layer at an outflow boundary"};
    const Row *row = &run->rows[run->loops - 1];
    const double least = fmax(NOTICEABLE * (fabs(row->eta_h) + fabs(row->eta_tau)), row->noise);
    bool warned = false;
    for (int cause = 0; run->scheme->problem->stop.error == 0 && run_stop_reason(run, run->loops) &&
                        cause < CAUSE_COUNT;
         cause++) {
        if (!causes[cause] || row->unestimated[cause] <= least)
            continue;
        fprintf(stderr,
                "warning: %s, which the estimate does not see; it may change J by %.0e. stop_error "
                "takes this into account\n",
                causes[cause], row->unestimated[cause]);
        warned = true;
    }
    return warned;
}

static bool warn_of_oscillation(const Run *run)
{
    const double share = run->oscillation;
    if (share > ZIGZAG)
        fprintf(stderr,
                "warning: convection dominates without stabilisation, and the solution oscillates "
                "by %.0f %% of its range; try delta0: auto\n",
                100 * share);
    return share > ZIGZAG;
}

/* Whether the flow leaves through a face with a layer thinner than half its cell. */
static bool hides_layer(const Equation *equation, const Slab *slab, const BoundaryFace *face)
{
    const Outflow outflow = outflow_at(equation, slab, face);
    return outflow.speed * outflow.depth > 2 * outflow.epsilon;
}

/* The dual's space smears such a layer just as the primal's does. A flux does not suffer from
 * that, since it is taken from the residual. */
static bool warn_of_outflow_layer(const Run *run)
{
    const Problem *problem = run->scheme->problem;
    for (Index n = 0; run_stop_reason(run, run->loops) && n < run->slabs.count; n++) {
        const Slab *slab = &run->slabs.slab[n];
        const Mesh *mesh = slab->grid->mesh;
        for (const BoundaryFace *f = mesh->faces; f < mesh->faces + mesh->face_count; f++)
            if (problem->goal.gradient[f->part] &&
                problem->boundary[f->part].kind == BOUNDARY_DIRICHLET &&
                hides_layer(run->scheme->equation, slab, f)) {
                fputs("warning: the goal lies on a Dirichlet outflow boundary whose layer is not "
                      "resolved; the estimate misses the error that this causes\n",
                      stderr);
                return true;
            }
    }
    return false;
}

/* The sum of the two estimates can be small by chance. */
static bool warn_of_missed_estimate(const Run *run)
{
    const Row *row = &run->rows[run->loops - 1];
    const double wanted = run->scheme->problem->stop.estimate,
                 parts = fabs(row->eta_h) + fabs(row->eta_tau);
    if (wanted == 0 || !run_stop_reason(run, run->loops))
        return false;
    if (!run_meets_stop_estimate(run, run->loops))
        fputs("warning: the run ends before stop_estimate is reached\n", stderr);
    else if (parts > CANCELLATION * wanted)
        fprintf(stderr,
                "warning: stop_estimate is reached only because eta_h and eta_tau cancel; the "
                "error may be nearer to %.1e\n",
                parts);
    else
        return false;
    return true;
}

/* With `auto` the choice is ours, and so is a change of mind. */
static bool warn_of_fallback(const Run *run)
{
    if (run->slabs.fallbacks.count == 0 || run->scheme->problem->linear_solver == LINEAR_AUTO)
        return false;
    fprintf(stderr, "warning: linear_solver: in loop %d, %s\n", run->loops,
            run->slabs.fallbacks.first);
    return true;
}

static bool warn_of_recovery(const Run *run)
{
    if (run->slabs.recoveries == 0)
        return false;
    fprintf(stderr, "warning: in loop %d the %s too coarse for nonlinear_reaction, and %s\n",
            run->loops, run->scheme->problem->steady ? "mesh was" : "steps were",
            run->scheme->problem->steady ? "was refined" : "were halved where needed");
    return true;
}

static bool warn_of_iteration(const Run *run)
{
    if (iteration_is_negligible(&run->slabs))
        return false;
    fprintf(stderr,
            "warning: in loop %d %s stalls, and may leave an error of %.0e in the goal that "
            "the estimate does not see\n",
            run->loops,
            run->scheme->reaction ? "Newton's method" : "the solver that PETSc's options choose",
            run->scale * iteration_error(&run->slabs));
    return true;
}

/* Under `stop_error` it counts in the uncertainty. */
static bool warn_of_round_off(const Run *run)
{
    const Row *row = &run->rows[run->loops - 1];
    if (run->scheme->problem->stop.error > 0 || !run_stop_reason(run, run->loops) ||
        !iteration_is_negligible(&run->slabs) ||
        run->slabs.slab[run->slabs.count - 1].algebraic.sensitivity <= ILL_CONDITIONED ||
        !(row->noise >
          NOTICEABLE * (fabs(row->eta_h) + fabs(row->eta_tau)) + VISIBLE * row->goal_size))
        return false;
    fprintf(stderr,
            "warning: the equations are ill-conditioned; round-off may change J by %.0e, which the "
            "estimate does not see\n",
            row->noise);
    return true;
}

void warn_about(Run *run)
{
    static bool (*const checks[])(const Run *) = {
        warn_of_single_slab,     warn_of_quadrature,  warn_of_instability, warn_of_growth,
        warn_of_blindness,       warn_of_unestimated, warn_of_oscillation, warn_of_outflow_layer,
        warn_of_missed_estimate, warn_of_fallback,    warn_of_recovery,    warn_of_iteration,
        warn_of_round_off};
    if (ranks_follow(!run->scheme->equation->stabilised && run_stop_reason(run, run->loops)))
        run->oscillation = oscillation_share(&run->slabs);
    for (size_t i = 0; ranks_leading() && i < COUNT_OF(checks); i++)
        if (!(run->warned >> i & 1) && checks[i](run))
            run->warned |= 1U << i;
}
