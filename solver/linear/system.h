/* One slab's linear system A x = load. Whatever method gives an approximate inverse B, iterative
 * refinement,
 *
 *     x  <-  x + B (load - A x),
 *
 * takes the residual from the form itself. A method that fails hands over to a more robust one:
 * the incomplete factors to the frontal ones, and these to a pivoted factorisation.
 */
#ifndef SOLVER_LINEAR_SYSTEM_H
#define SOLVER_LINEAR_SYSTEM_H

#include "solver/slab/form.h"

typedef struct System System;

/* The hand-overs from one method to the next. */
typedef struct {
    Index count;
    char first[512]; /* what failed, why, and what took over */
    bool inexact;    /* an iteration has solved a system, and factors might take its place */
} Fallbacks;

/* Borrows the form, and factorises. role: "primal" or "dual". Any thread may call, and needs no
 * other rank. Once the system has been solved, it is destroyed as it was solved. */
System *system_create(const Form *form, bool transposed, int modes, LinearSolverKind wanted,
                      const char *role);
void system_destroy(System **system);

/* Solves A x = load on the free nodes. Both are local vectors, [mode][node]. x brings the Dirichlet
 * values, and zero elsewhere. Adds to `fallbacks`. Together, and one thread at a time: PETSc is not
 * thread-safe. */
bool system_solve(System *system, const double *load, double *x, Fallbacks *fallbacks,
                  Error *error);
/* The same with one pass and no check, for an outer iteration that takes residuals of its own. */
bool system_solve_roughly(System *system, const double *load, double *x, Fallbacks *fallbacks,
                          Error *error);
/* An iteration makes the residual small beside all of x, which says little where x is small. So
 * this returns load - A x on the free nodes as a whole vector, for the caller to weigh and free;
 * but NULL after exact factors. Together. */
double *system_residual(const System *system, const double *load, const double *x);
/* After a solve: about the largest share of a solution that round-off in A may change. That is the
 * largest entry of A^-1 eps diag(A), which takes one rough solve at the first call. Together. */
double system_sensitivity(System *system);

#endif
