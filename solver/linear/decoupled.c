#include "solver/linear/decoupled.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "solver/linear/incomplete.h"
#include "solver/linear/schur.h"

#include <assert.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>

typedef struct {
    int first, parts; /* its rows among the decoupled ones */
    double lambda[2];
    Frontal *frontal;
    Schur *schur; /* from the first solve on, if several ranks have cells */
    Incomplete *incomplete;
} Block;

/* A pair's eigenvector v gives the two columns Re v and -Im v of a real basis W. */
struct Decoupled {
    int modes, count;
    Index nodes;
    double in[MAX_MODES * MAX_MODES], out[MAX_MODES * MAX_MODES]; /* W^-1 (tau T)^-1, and W */
    Block blocks[MAX_MODES];
};

static bool find_eigenvectors(Decoupled *decoupled, const TimeFactors *factors, bool transposed)
{
    const size_t n = (size_t)decoupled->modes;
    double matrix[MAX_MODES * MAX_MODES], values[2 * MAX_MODES], vectors[2 * MAX_MODES * MAX_MODES];
    for (size_t k = 0; k < n; k++)
        for (size_t l = 0; l < n; l++)
            matrix[k * n + l] =
                (transposed ? factors->mass[l][k] : factors->mass[k][l]) * (double)(2 * k + 1);
    gsl_matrix_view a = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_complex_view lambda = gsl_vector_complex_view_array(values, n);
    gsl_matrix_complex_view v = gsl_matrix_complex_view_array(vectors, n, n);
    gsl_eigen_nonsymmv_workspace *work = gsl_eigen_nonsymmv_alloc(n);
    if (!work)
        return false;
    const int status = gsl_eigen_nonsymmv(&a.matrix, &lambda.vector, &v.matrix, work);
    gsl_eigen_nonsymmv_free(work);
    if (status != GSL_SUCCESS)
        return false;
    const double tau = factors->stiffness[0][0];
    for (size_t j = 0, column = 0; j < n; j++) {
        if (values[2 * j + 1] < 0)
            continue;
        const size_t parts = values[2 * j + 1] > 0 ? 2 : 1;
        assert(column + parts <= n); /* complex eigenvalues come in pairs */
        decoupled->blocks[decoupled->count].first = (int)column;
        decoupled->blocks[decoupled->count].parts = (int)parts;
        for (size_t part = 0; part < parts; part++, column++) {
            decoupled->blocks[decoupled->count].lambda[part] = values[2 * j + part] / tau;
            for (size_t k = 0; k < n; k++)
                decoupled->out[k * n + column] = (part ? -1 : 1) * vectors[2 * (k * n + j) + part];
        }
        decoupled->count++;
    }
    return true;
}

/* By Householder's method, since GSL's LU would have OpenBLAS map a buffer for each thread. */
static bool invert_basis(Decoupled *decoupled, const TimeFactors *factors)
{
    const size_t n = (size_t)decoupled->modes;
    for (size_t column = 0; column < n; column++) {
        double copy[MAX_MODES * MAX_MODES];
        vector_copy(decoupled->modes * decoupled->modes, decoupled->out, copy);
        decoupled->in[column * n + column] = 1;
        gsl_matrix_view basis = gsl_matrix_view_array(copy, n, n);
        gsl_vector_view x = gsl_vector_view_array_with_stride(decoupled->in + column, n, n);
        if (gsl_linalg_HH_svx(&basis.matrix, &x.vector) != GSL_SUCCESS)
            return false;
    }
    for (size_t entry = 0; entry < n * n; entry++)
        decoupled->in[entry] /= factors->stiffness[entry % n][entry % n];
    return true;
}

Decoupled *decoupled_create(const Dissection *dissection, const NodeGraph *graph, const Form *form,
                            bool transposed, int modes)
{
    Decoupled *decoupled = NEW(Decoupled, 1);
    decoupled->modes = modes;
    decoupled->nodes = form->space->nodes;
    if (!find_eigenvectors(decoupled, form->factors, transposed) ||
        !invert_basis(decoupled, form->factors)) {
        free(decoupled);
        return NULL;
    }
    for (Block *block = decoupled->blocks; block < decoupled->blocks + decoupled->count; block++)
        if (dissection)
            block->frontal =
                frontal_create(dissection, form, transposed, block->parts, block->lambda);
        else
            block->incomplete =
                incomplete_create(graph, form, transposed, block->parts, block->lambda);
    return decoupled;
}

void decoupled_destroy(Decoupled **decoupled)
{
    if (!*decoupled)
        return;
    for (int b = 0; b < (*decoupled)->count; b++) {
        schur_destroy(&(*decoupled)->blocks[b].schur);
        frontal_destroy(&(*decoupled)->blocks[b].frontal);
        incomplete_destroy(&(*decoupled)->blocks[b].incomplete);
    }
    free(*decoupled);
    *decoupled = NULL;
}

static PetscErrorCode solve_block(Block *block, Halo *halo, double *x)
{
    if (block->incomplete) {
        PetscCall(halo_fill(halo, block->parts, x));
        incomplete_solve(block->incomplete, x);
        return 0;
    }
    if (halo->subdomain->owners > 1 && !block->schur)
        PetscCall(schur_create(halo, frontal_complement(block->frontal), &block->schur));
    frontal_ascend(block->frontal, x);
    if (block->schur)
        PetscCall(schur_solve(block->schur, x));
    frontal_descend(block->frontal, x);
    return 0;
}

PetscErrorCode decoupled_solve(Decoupled *decoupled, Halo *halo, const double *load, double *x)
{
    const int modes = decoupled->modes;
    double *blocks = vector_mix(decoupled->nodes, modes, modes, decoupled->in, load, NULL);
    PetscErrorCode code = 0;
    for (int b = 0; !code && b < decoupled->count; b++)
        code = solve_block(&decoupled->blocks[b], halo,
                           blocks + decoupled->blocks[b].first * decoupled->nodes);
    vector_mix(decoupled->nodes, modes, modes, decoupled->out, blocks, x);
    free(blocks);
    subdomain_keep_unknowns(halo->subdomain, modes, x);
    return code;
}
