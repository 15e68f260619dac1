/* A multifrontal factorisation of lambda M + K, real or complex, straight from the cells' matrices
 * (Duff and Reid, ACM Trans. Math. Software 9, 1983). It pivots only within a front's panels.
 *
 * General sparse solvers spend most of their time on an ordering that a tree mesh already has, and
 * PETSc with real scalars cannot solve a complex system. */
#ifndef SOLVER_LINEAR_FRONTAL_H
#define SOLVER_LINEAR_FRONTAL_H

#include "solver/linear/dissection.h"
#include "solver/slab/form.h"

typedef struct Frontal Frontal;

/* Of the form's mean matrices, or of their transposes. lambda: [parts]. Borrows the dissection. */
Frontal *frontal_create(const Dissection *dissection, const Form *form, bool transposed, int parts,
                        const double *lambda);
void frontal_destroy(Frontal **frontal);

/* What the last front leaves on the nodes that it passes on. */
typedef struct {
    int count, parts;
    const int32_t *nodes;
    double *matrix; /* [trial][part][test]; whoever frees it early leaves NULL */
} Complement;

Complement *frontal_complement(Frontal *frontal);

/* The two halves of a solve, between which the complement's system is solved. In place, and with
 * zero on the Dirichlet nodes, which they leave alone. x: [parts][node]. */
void frontal_ascend(const Frontal *frontal, double *x);
void frontal_descend(const Frontal *frontal, double *x);

#endif
