/* The inverse of a form with its mean matrices, D (x) M + tau T (x) K. In the eigenvectors of
 * (tau T)^-1 D the modes decouple: one system lambda M + K in space for each real eigenvalue, and
 * one for each conjugate pair. This is how Butcher (BIT 16, 1976) solves the stages of an implicit
 * Runge-Kutta method.
 *
 * Between ranks, complete factors are joined exactly, as in schur.h. Incomplete ones cover the halo
 * too, and each rank keeps the values of its own nodes: the restricted additive Schwarz method (Cai
 * and Sarkis, SIAM J. Sci. Comput. 21, 1999). */
#ifndef SOLVER_LINEAR_DECOUPLED_H
#define SOLVER_LINEAR_DECOUPLED_H

#include "solver/linear/dissection.h"
#include "solver/linear/graph.h"
#include "solver/linear/halo.h"

typedef struct Decoupled Decoupled;

/* Factorises along the dissection or, if that is NULL, incompletely on the graph. Borrows both.
 * NULL if GSL finds no basis of eigenvectors. */
Decoupled *decoupled_create(const Dissection *dissection, const NodeGraph *graph, const Form *form,
                            bool transposed, int modes);
void decoupled_destroy(Decoupled **decoupled);

/* Together, and after it so is the destruction. load and x: local [mode][node], zero but for the
 * own nodes that are free. */
PetscErrorCode decoupled_solve(Decoupled *decoupled, Halo *halo, const double *load, double *x);

#endif
