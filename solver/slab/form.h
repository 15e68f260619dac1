/* The bilinear form of one slab in the discontinuous Galerkin method in time (Eriksson, Johnson and
 * Thomée, RAIRO M2AN 19, 1985), without the neighbouring slab's part of the jump:
 *
 *     forward    A(v, phi) = int  M(dv/dt, phi) + K(v, phi) dt + M(v, phi) at the start
 *     backward   A(v, phi) = int -M(dv/dt, phi) + K(v, phi) dt + M(v, phi) at the end
 *
 * It is a sum over samples in time of Kronecker products, kept cell by cell. With coefficients
 * that are constant in time there is one sample, D (x) M + tau T (x) K. A steady problem has K
 * alone. A rank keeps the cells of its subdomain.
 */
#ifndef SOLVER_SLAB_FORM_H
#define SOLVER_SLAB_FORM_H

#include "lib/base/dense.h"
#include "solver/fem/cell.h"
#include "solver/fem/subdomain.h"

#include <float.h>

/* The factors of M and K: [test mode][trial mode]. */
typedef struct {
    double mass[MAX_MODES][MAX_MODES], stiffness[MAX_MODES][MAX_MODES];
} TimeFactors;

typedef struct {
    const CellTables *tables; /* borrowed */
    Subdomain *subdomain;
    const Space *space; /* the subdomain's */
    bool borrows_subdomain;
    bool backward;
    double jump_time;
    double *delta; /* [cell of the whole mesh], or NULL */
    /* Sample 0 is the mean over time. With more samples it is no part of the sum, and serves
     * preconditioners; the last one is then the jump. */
    int samples;
    TimeFactors *factors; /* [sample] */
    int32_t *slot;        /* [cell]; equal cells share one */
    double *matrices;     /* [slot][sample], each as in cell.h */
} Form;

typedef enum { FORM_STABILISED, FORM_GALERKIN, FORM_BACKWARD } FormKind;
enum { FORM_KINDS = FORM_BACKWARD + 1 };

/* Needs no other rank, and may fail on some only. */
Form *form_create(const CellTables *tables, const Space *space, const Interval *interval,
                  FormKind kind, Error *error);
void form_destroy(Form **form);

static inline double form_delta(const Form *form, Index cell)
{
    return form->delta ? form->delta[subdomain_cell(form->subdomain, cell)] : 0;
}

static inline int form_first_summand(const Form *form)
{
    return form->samples > 1;
}

static inline const double *form_matrices(const Form *form, Index cell, int sample)
{
    const Index each = 2 * form->space->element->size * form->tables->stride;
    return form->matrices + ((Index)form->slot[cell] * form->samples + sample) * each;
}

/* a M + b K on the nodes that a cell lists. matrix: [trial][test].
 * `size` is the element's: kernels pass a constant. */
INLINED void form_combine(const Form *form, int size, Index cell, int sample, double a, double b,
                          double *restrict matrix)
{
    const int stride = dense_padded(size);
    const double *mass = form_matrices(form, cell, sample), *stiffness = mass + size * stride;
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            matrix[i * size + j] = a * mass[i * stride + j] + b * stiffness[i * stride + j];
    element_constrain(form->space->element, form->space->hanging[cell], matrix);
}

/* The relative error of its entries. The sums that make them grow with the dimension; the factor is
 * fitted to the problems of test_algebraic_error.c. */
static inline double form_round_off(const Form *form)
{
    return DBL_EPSILON * (1 << (form->space->element->dim - 1));
}

/* About one over the diagonal of the first mode: local [node], which the caller frees. */
double *form_inverse_diagonal(const Form *form);

/* y -= A x or, transposed, y -= A' x. x: [x_modes][node], y: [y_modes][node]. The first takes
 * local vectors, and is right on the own nodes. The second takes whole ones; it is called together,
 * as are the rest. */
void form_subtract(const Form *form, bool transposed, int x_modes, const double *x, int y_modes,
                   double *y);
void form_subtract_whole(const Form *form, bool transposed, int x_modes, const double *x,
                         int y_modes, double *y);

/* The jump's other half, on the overlay of both meshes. With v on the space `other` and phi on the
 * form's, it gives the load vector M(v, .) of x = v or, transposed, M(., phi) of x = phi. The
 * caller frees it. */
double *form_jump(const Form *form, const Space *other, bool transposed, const double *x,
                  Error *error);
/* Adds the load vector M(v, .) to a load: [modes][node], at the jump's end of the slab. */
bool form_add_jump(const Form *form, const Space *other, const double *v, int modes, double *load,
                   Error *error);

#endif
