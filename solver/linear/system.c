#include "solver/linear/system.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/linear/krylov.h"
#include "solver/linear/libraries.h"
#include "solver/ranks/ranks.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>

enum { MAX_PASSES = 20 };
/* The residual, scaled by the diagonal, should fall to AIM times the solution. Once a pass leaves
 * more than the share STALLED of it, BEARABLE is enough. */
static const double AIM = 1e-13, BEARABLE = 1e-11, STALLED = 0.5;
/* It must also fall by this factor, since a singular system has a huge solution. */
static const double REDUCTION = 1e-5;
/* An iterative method is asked for a reduction in this range: at first for the strongest, and then
 * for MARGIN times what is still missing. */
static const double STRONGEST = 1e-12, WEAKEST = 0.01, MARGIN = 0.1;
/* And in a rough solve for this one, which is about what a Newton step with old factors gains. */
static const double ROUGH = 1e-3;
/* A smaller residual is zero: its correction would consist of subnormal numbers. */
static const double UNDERFLOWING = 1e-280;
/* Beyond this many multiplications for each node and each node of a cell, the incomplete
 * factorisation is faster in 3D. */
static const double FRONTAL_LIMIT = 1000;

struct System {
    SlabOperator matrix;
    const char *role;
    char prefix[16];
    Method method;
    double *scale;      /* [node]: about 1 / the diagonal */
    double sensitivity; /* NaN until it is asked for */
    Dissection *dissection;
    NodeGraph *graph;
    Decoupled *decoupled;
    Krylov *krylov; /* NULL if the method could not be set up */
};

/* Judged on the whole mesh, so that the ranks agree, whatever their number. */
static bool is_frontal_faster(System *system)
{
    const Subdomain *own = system->matrix.form->subdomain;
    const Space *space = own->whole;
    if (space->element->dim < 3)
        return true;
    Subdomain *all = subdomain_create(space, 0, 1, 1);
    system->dissection = dissection_create(all);
    subdomain_destroy(&all);
    const bool faster = system->dissection->operations <
                        FRONTAL_LIMIT * (double)space->nodes * space->element->size;
    if (own->space != space)
        dissection_destroy(&system->dissection);
    return faster;
}

static Method choose_method(System *system, LinearSolverKind wanted)
{
    if (libraries_have_option(system->prefix, "pc_") ||
        libraries_have_option(system->prefix, "mat_"))
        return METHOD_USER;
    if (wanted == LINEAR_ITERATIVE || wanted == LINEAR_UMFPACK)
        return wanted == LINEAR_UMFPACK ? METHOD_PIVOTED : METHOD_INCOMPLETE;
    return wanted == LINEAR_FRONTAL || is_frontal_faster(system) ? METHOD_FRONTAL
                                                                 : METHOD_INCOMPLETE;
}

static void use_method(System *system, Method method)
{
    const SlabOperator *matrix = &system->matrix;
    krylov_destroy(&system->krylov);
    decoupled_destroy(&system->decoupled);
    graph_destroy(&system->graph);
    if (method == METHOD_INCOMPLETE)
        system->graph = graph_create_order(matrix->form);
    else if (method != METHOD_FRONTAL)
        system->graph = graph_create(matrix->form);
    else if (!system->dissection)
        system->dissection = dissection_create(matrix->form->subdomain);
    if (method != METHOD_FRONTAL)
        dissection_destroy(&system->dissection);
    system->method = method;
    if (method == METHOD_FRONTAL || method == METHOD_INCOMPLETE) {
        system->decoupled =
            decoupled_create(method == METHOD_FRONTAL ? system->dissection : NULL, system->graph,
                             matrix->form, matrix->transposed, matrix->modes);
        if (!system->decoupled)
            return;
    }
    system->krylov = krylov_create(matrix, method, system->decoupled, system->graph);
}

System *system_create(const Form *form, bool transposed, int modes, LinearSolverKind wanted,
                      const char *role)
{
    assert(modes >= 1 && modes <= MAX_MODES);
    System *system = NEW(System, 1);
    *system = (System){{form, transposed, modes, system->prefix},
                       role,
                       .scale = form_inverse_diagonal(form),
                       .sensitivity = NAN};
    snprintf(system->prefix, sizeof system->prefix, "%s_", role);
    use_method(system, choose_method(system, wanted));
    return system;
}

void system_destroy(System **system)
{
    if (!*system)
        return;
    krylov_destroy(&(*system)->krylov);
    decoupled_destroy(&(*system)->decoupled);
    dissection_destroy(&(*system)->dissection);
    graph_destroy(&(*system)->graph);
    free((*system)->scale);
    free(*system);
    *system = NULL;
}

/* Sums of absolute values, which neither overflow nor underflow as squares would. */
VECTORISED
static double scaled_norm(const System *system, const double *scale, const double *x)
{
    const Subdomain *subdomain = system->matrix.form->subdomain;
    const Index own = subdomain->own_nodes;
    double sum = 0;
    for (int mode = 0; mode < system->matrix.modes; mode++, x += subdomain->space->nodes)
#pragma omp simd reduction(+ : sum)
        for (Index i = 0; i < own; i++)
            sum += fabs(scale ? scale[i] * x[i] : x[i]);
    ranks_sum(&sum, 1);
    return sum;
}

static double find_residual(const System *system, const double *load, const double *x, bool zero,
                            double *residual)
{
    const SlabOperator *matrix = &system->matrix;
    const Space *space = matrix->form->space;
    vector_copy(matrix->modes * space->nodes, load, residual);
    if (!zero)
        form_subtract(matrix->form, matrix->transposed, matrix->modes, x, matrix->modes, residual);
    subdomain_keep_unknowns(matrix->form->subdomain, matrix->modes, residual);
    return scaled_norm(system, system->scale, residual);
}

/* The solver sees a residual of size one, so that a solution may decay to nothing. */
static bool correct(System *system, double *residual, double size, double reduction, double *x,
                    Error *error)
{
    const Index total = system->matrix.modes * system->matrix.form->space->nodes;
    double *correction = residual + total;
    if (!system->krylov)
        return FAIL(error, STATUS_FAILED, "GSL cannot decouple its modes in time");
    const double unit = ldexp(1, -ilogb(size));
    for (Index i = 0; i < total; i++)
        residual[i] *= unit;
    if (!krylov_solve(system->krylov, residual, reduction, correction, error))
        return false;
    vector_add(total, 1 / unit, correction, x);
    return true;
}

static bool is_steady(const System *system)
{
    return system->matrix.form->tables->equation->problem->steady;
}

static bool is_chosen_by_options(const System *system)
{
    return system->method == METHOD_USER || libraries_have_option(system->prefix, "ksp_type") ||
           libraries_have_option(system->prefix, "ksp_max_it") ||
           (system->method == METHOD_FRONTAL && system->matrix.form->subdomain->owners > 1 &&
            libraries_have_option("interface_", ""));
}

static bool is_exact(const System *system)
{
    return system->method == METHOD_PIVOTED ||
           (system->method == METHOD_FRONTAL && system->matrix.form->samples == 1 &&
            !is_chosen_by_options(system));
}

static bool refuse_stalled(const System *system, double share, Error *error)
{
    return FAIL(error, STATUS_FAILED,
                "the residual stays at %.1e of its first size; %sa negative reaction, %s, very "
                "flat cells or "
                "coefficients of very different sizes can make it singular",
                share,
                is_chosen_by_options(system)
                    ? "the solver that PETSc's options choose may be too weak, or "
                    : "",
                is_steady(system) ? "too little diffusion or reaction" : "a very long step");
}

/* Iterative refinement, on local vectors. work: [2][mode][node]. */
static bool refine(System *system, const double *load, double *x, double *work, Error *error)
{
    const double given = scaled_norm(system, NULL, x);
    const double first = find_residual(system, load, x, given == 0, work);
    double left = first, reduction = STRONGEST;
    for (int pass = 0; isfinite(left) && left > UNDERFLOWING; pass++) {
        const double before = left;
        if (!correct(system, work, left, reduction, x, error))
            return false;
        left = find_residual(system, load, x, false, work);
        const bool stalled = !(left < STALLED * before) || pass == MAX_PASSES;
        const double allowed = (stalled ? BEARABLE : AIM) * scaled_norm(system, NULL, x);
        if (left <= allowed && left <= REDUCTION * first + AIM * given)
            return true;
        reduction = fmin(fmax(MARGIN * allowed / left, STRONGEST), WEAKEST);
        if (stalled && isfinite(left))
            return refuse_stalled(system, left / first, error);
    }
    return isfinite(left) ||
           FAIL(error, STATUS_FAILED, "its values are not finite%s",
                is_steady(system) ? "; a steady problem is singular where it has no diffusion, "
                                    "no reaction, and no flow that comes from a Dirichlet boundary"
                                  : "");
}

/* What the user chose by options is not replaced behind their back. */
static bool is_replaceable(const System *system)
{
    return system->method != METHOD_PIVOTED && !is_chosen_by_options(system);
}

static bool fall_back(System *system, const char *cause, Fallbacks *fallbacks)
{
    if (!is_replaceable(system))
        return false;
    const bool iterative = system->method == METHOD_INCOMPLETE;
    if (fallbacks->count++ == 0)
        snprintf(fallbacks->first, sizeof fallbacks->first,
                 "%s failed on a %s system (%.300s), and %s took over",
                 iterative ? "iterative" : "frontal", system->role, cause,
                 iterative ? "frontal" : "umfpack");
    use_method(system, iterative ? METHOD_FRONTAL : METHOD_PIVOTED);
    return true;
}

/* From x to values: [mode][Dirichlet node], or back. */
static void copy_dirichlet(const System *system, double *x, double *values, bool back)
{
    const Space *space = system->matrix.form->space;
    for (int mode = 0; mode < system->matrix.modes; mode++, x += space->nodes)
        for (Index i = 0; i < space->dirichlet_count; i++, values++)
            if (back)
                x[space->dirichlet[i].node] = *values;
            else
                *values = x[space->dirichlet[i].node];
}

static bool solve_checked(System *system, const double *load, double *x, double *work,
                          Fallbacks *fallbacks, Error *error)
{
    const Space *space = system->matrix.form->space;
    double *given = RESIZE(double, NULL, system->matrix.modes * space->dirichlet_count);
    copy_dirichlet(system, x, given, false);
    bool ok = refine(system, load, x, work, error);
    while (!ok && fall_back(system, error->message, fallbacks)) {
        vector_zero(system->matrix.modes * space->nodes, x);
        copy_dirichlet(system, x, given, true);
        ok = refine(system, load, x, work, error);
    }
    free(given);
    if (!ok)
        error_prefix(error, "the %s system could not be solved: ", system->role);
    return ok;
}

static bool solve_roughly(System *system, const double *load, double *x, double *work, Error *error)
{
    const double left = find_residual(system, load, x, scaled_norm(system, NULL, x) == 0, work);
    return left <= UNDERFLOWING || (isfinite(left) && correct(system, work, left, ROUGH, x, error));
}

static bool solve(System *system, bool roughly, const double *load, double *x, Fallbacks *fallbacks,
                  Error *error)
{
    const Subdomain *subdomain = system->matrix.form->subdomain;
    const int modes = system->matrix.modes;
    double *work = ALIGNED(double, 2 * subdomain->space->nodes * modes);
    const bool ok = (roughly && solve_roughly(system, load, x, work, error)) ||
                    solve_checked(system, load, x, work, fallbacks, error);
    free(work);
    fallbacks->inexact |= !is_exact(system) && is_replaceable(system);
    return ok;
}

bool system_solve(System *system, const double *load, double *x, Fallbacks *fallbacks, Error *error)
{
    return solve(system, false, load, x, fallbacks, error);
}

bool system_solve_roughly(System *system, const double *load, double *x, Fallbacks *fallbacks,
                          Error *error)
{
    return solve(system, true, load, x, fallbacks, error);
}

double *system_residual(const System *system, const double *load, const double *x)
{
    const SlabOperator *matrix = &system->matrix;
    if (is_exact(system))
        return NULL;
    double *residual = RESIZE(double, NULL, matrix->modes * matrix->form->space->nodes);
    find_residual(system, load, x, false, residual);
    return subdomain_join(matrix->form->subdomain, matrix->modes, residual);
}

double system_sensitivity(System *system)
{
    if (!isnan(system->sensitivity))
        return system->sensitivity;
    const Form *form = system->matrix.form;
    const Index total = system->matrix.modes * form->space->nodes;
    double *load = NEW(double, 4 * total), *x = load + total;
    for (Index node = 0; node < form->space->nodes; node++)
        load[node] = 1 / system->scale[node];
    Error ignored;
    const bool solved = solve_roughly(system, load, x, x + total, &ignored);
    const double largest = solved ? vector_max_norm(form->subdomain->own_nodes, x) : 0;
    free(load);
    return system->sensitivity =
               form_round_off(form) * ranks_max(isnan(largest) ? INFINITY : largest);
}
