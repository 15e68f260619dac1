#include "solver/dwr/remainder.h"

#include "lib/base/memory.h"
#include "solver/dwr/quadrature_error.h"
#include "solver/fem/mapping.h"
#include "solver/fem/transfer.h"
#include "solver/mesh/overlay.h"
#include "solver/quadrature/batch.h"

/* Of the integral of the initial value's gap, so that only a rough one has its cell halved. */
static const double GAP_TOLERANCE = 1e-2;
/* The diagonal alone understates how stiff a cell is against what the primal space lacks. */
static const double RESIDUAL_SHARE = 0.25;

typedef struct {
    double volume, reaction, diffusion[3]; /* the last is epsilon / h^2 along each axis */
    double weight[AXES];                   /* of a unit of energy that is lost along each axis */
    double fastest;                        /* rate at which flow or diffusion cross it */
    double slowest;                        /* rate of decay, among the axes of space */
} CellScale;

typedef struct {
    Slab *slab;
    int dim;
    double left;       /* from the slab's middle to the end time */
    CellScale *scales; /* [cell] */
} Account;

static double weight_at_rate(Curvature curvature, double rate, double time_left)
{
    const double decay = 2 * rate * time_left;
    return curvature.final * exp(-decay) +
           curvature.running * time_left * (decay > 0 ? -expm1(-decay) / decay : 1);
}

/* What polynomials of degree p cannot hold has at least p half waves in the cell. */
static CellScale *cell_scales(const Slabs *slabs, const Slab *slab, double left)
{
    const Equation *equation = slabs->scheme->equation;
    const Problem *problem = equation->problem;
    const Mesh *mesh = slab->grid->mesh;
    const int dim = equation->dim;
    const double time = interval_time(&slab->interval, 0.5);
    CellScale *scales = NEW(CellScale, mesh->cells);
    Mapping centre = mapping_create(point_grid(dim, gauss_rule(1), WHOLE_CELL));
    for (Index cell = 0; cell < mesh->cells; cell++) {
        const Patch patch = leaf_patch(&mesh->leaves[cell]);
        mapping_compute(&centre, problem->coarse, &patch, false);
        double c[COEFFICIENT_COUNT];
        const bool finite = equation_coefficients_at(equation, patch.tree, centre.x, time, c);
        const double reaction = finite ? fmax(c[COEFFICIENT_ALPHA], 0) : 0;
        CellScale *scale = &scales[cell];
        *scale = (CellScale){centre.measure[0], reaction, .slowest = INFINITY};
        scale->weight[TIME_AXIS] = weight_at_rate(slabs->curvature, reaction, left);
        for (int a = 0; a < dim; a++) {
            const double *normal = centre.inverse + a * dim;
            if (finite)
                scale->diffusion[a] = vector_dot(dim, normal, normal) *
                                      equation_diffusion_along(equation, c, 1, normal);
            const double rate = reaction + pow(M_PI * problem->p, 2) * scale->diffusion[a];
            scale->weight[a] = weight_at_rate(slabs->curvature, rate, left);
            scale->slowest = fmin(scale->slowest, rate);
            const double drift = finite ? fabs(vector_dot(dim, normal, c + COEFFICIENT_B)) : 0;
            scale->fastest = fmax(scale->fastest, drift + scale->diffusion[a]);
        }
    }
    mapping_free(&centre);
    return scales;
}

static void lose(const Account *account, Index cell, unsigned axes, double energy)
{
    Unestimated *errors = &account->slab->unestimated;
    for (int a = 0; a < AXES; a++) {
        if (!(axes >> a & 1))
            continue;
        const double size = energy / __builtin_popcount(axes) * account->scales[cell].weight[a];
        errors->of_cause[CAUSE_REMAINDER] += size;
        unestimated_place(errors, account->slab->grid->mesh->cells, cell, 1U << a, size);
    }
}

/* What a smooth value loses shows in the residual. */
static void note_gap(void *account, const Batch *batch, int lane, BoxSums sums)
{
    lose(account, batch->boxes[lane].cell, box_halved_axes(&batch->boxes[lane]), sums.size);
}

static void lose_initial(const Scheme *scheme, Account *account, double *kept)
{
    const SlabFunction u = {account->slab->grid->primal, 1, kept};
    const Integral integral = {account->slab->interval,
                               .solution = u,
                               .load = {u.space, u.modes, NULL},
                               .tolerance = GAP_TOLERANCE,
                               .visitor = note_gap,
                               .context = account,
                               .alone = true};
    IntegralSums sums = {0};
    Error ignored; /* the forward sweep has integrated the initial value */
    integrate_cells(integral, scheme->curvature->initial_gap, AT_START, &sums, &ignored);
}

/* The earlier solution less its interpolant on this slab's mesh, by the mean of its nodal squares.
 */
static void lose_to_coarser_mesh(const Account *account, const double *end, const double *kept)
{
    const Slab *slab = account->slab;
    const Space *earlier = slab[-1].grid->primal, *space = slab->grid->primal;
    const int size = space->element->size;
    double local[2][MAX_NODES];
    Overlay piece;
    for (overlay_start(&piece, space->mesh, earlier->mesh); overlay_next(&piece);) {
        if (overlay_is_whole(&piece, 0))
            continue;
        const Patch part = leaf_within(&piece.box, overlay_leaf(&piece, 0));
        const Patch own = leaf_within(&piece.box, overlay_leaf(&piece, 1));
        space_gather(space, size, piece.cell[0], kept, local[0]);
        space_gather(earlier, size, piece.cell[1], end, local[1]);
        element_restrict(space->element, part.low, part.size, false, 1, local[0]);
        element_restrict(space->element, own.low, own.size, false, 1, local[1]);
        vector_add(size, -1, local[0], local[1]);
        double energy =
            account->scales[piece.cell[0]].volume * vector_dot(size, local[1], local[1]) / size;
        unsigned axes = 0;
        for (int a = 0; a < account->dim; a++) {
            energy *= part.size[a];
            axes |= (unsigned)(part.size[a] < 1) << a;
        }
        lose(account, piece.cell[0], axes, energy);
    }
}

/* dG dissipates the square of its jump. That decays by its own Rayleigh quotient, since it may be
 * far wider than the cells. Where the step is too short to cross a cell, a jump is no fault of the
 * step. jump: [node]. */
static void lose_jump(const Slabs *slabs, const Account *account, const double *jump)
{
    const Space *space = account->slab->grid->primal;
    const Element *element = space->element;
    const int size = element->size;
    double local[MAX_NODES], total = 0, decay = 0;
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        const CellScale *scale = &account->scales[cell];
        if (scale->fastest * interval_length(&account->slab->interval) < 1)
            continue;
        space_gather(space, size, cell, jump, local);
        const double energy = scale->volume * vector_dot(size, local, local) / size;
        total += energy;
        decay += scale->reaction * energy;
        for (int a = 0, stride = 1; a < account->dim; a++, stride *= element->side)
            for (int i = 0; i < size; i++)
                if (element_digit(element, i, a) > 0)
                    decay += scale->volume * scale->diffusion[a] * element->degree * element->side *
                             pow(local[i] - local[i - stride], 2) / size;
    }
    const double weight =
        total > 0 ? weight_at_rate(slabs->curvature, decay / total, account->left) : 0;
    account->slab->unestimated.of_cause[CAUSE_REMAINDER] += weight * total;
    account->slab->unestimated.in_time += weight * total;
}

static void lose_at_start(const Slabs *slabs, Account *account)
{
    const Scheme *scheme = slabs->scheme;
    const Slab *slab = account->slab;
    const Space *space = slab->grid->primal;
    double *kept, *jump = space_at_time(space, scheme->primal_modes, slab->u, 0);
    if (slab == slabs->slab) {
        kept = initial_interpolate(&scheme->curvature->initial, space);
        lose_initial(scheme, account, kept);
    } else {
        double *end = slab_end_value(scheme, slab - 1);
        kept = transfer_mesh(slab[-1].grid->primal, space, end);
        lose_to_coarser_mesh(account, end, kept);
        free(end);
    }
    vector_add(space->nodes, -1, kept, jump);
    lose_jump(slabs, account, jump);
    free(kept);
    free(jump);
}

static void lose_source(const Account *account)
{
    const double tau = interval_length(&account->slab->interval);
    for (Index cell = 0; cell < account->slab->grid->mesh->cells; cell++) {
        unsigned axes = 0;
        const double variance = quadrature_error_variance(account->slab, cell, &axes);
        const double rate = axes >> TIME_AXIS ? 0 : account->scales[cell].slowest;
        lose(account, cell, axes, tau * variance / (1 + tau * rate));
    }
}

static void lose_residual(const Account *account, const Form *form, const double *residual)
{
    const Space *space = form->subdomain->whole;
    const int size = space->element->size;
    double *energy = subdomain_join(form->subdomain, 1, form_inverse_diagonal(form)),
           *cells_at = NEW(double, space->nodes);
    for (Index i = 0; i < space->mesh->cells * size; i++)
        cells_at[space->cell_nodes[i]]++;
    for (Index node = 0; node < space->nodes; node++)
        energy[node] *= RESIDUAL_SHARE * residual[node] * residual[node] / cells_at[node];
    space_clear_dirichlet(space, 1, energy);
    for (Index cell = 0; cell < space->mesh->cells; cell++) {
        double sum = 0;
        for (int i = 0; i < size; i++)
            sum += energy[space->cell_nodes[cell * size + i]];
        const float *shares = account->slab->shares;
        for (int a = 0; a < account->dim; a++)
            lose(account, cell, 1U << a,
                 sum * (shares ? shares[cell * account->dim + a] : 1.0 / account->dim));
    }
    free(energy);
    free(cells_at);
}

void remainder_add(const Slabs *slabs, Slab *slab, const Form *form, const double *residual)
{
    const Scheme *scheme = slabs->scheme;
    if (!scheme->curvature)
        return;
    curvature_integrate(scheme->curvature, slab->interval, slab_solution(scheme, slab),
                        slab == &slabs->slab[slabs->count - 1], slab->curvature_sums);
    Account account = {slab, scheme->equation->dim,
                       .left = scheme->problem->end_time - interval_time(&slab->interval, 0.5)};
    account.scales = cell_scales(slabs, slab, account.left);
    lose_at_start(slabs, &account);
    lose_source(&account);
    lose_residual(&account, form, residual);
    free(account.scales);
}
