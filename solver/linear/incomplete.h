/* An incomplete LU factorisation of lambda M + K, real or complex, as a preconditioner:
 *
 *   - the nodes are in order along the flow, which SUPG matrices need;
 *   - an entry is kept for its size alone, whether it is fill-in or not;
 *   - the pivots make up for a part of what is dropped, as in Ajiz and Jennings (Int. J. Numer.
 *     Meth. Engng 20, 1984) and in the relaxed factorisation of Axelsson and Lindskog (Numer.
 *     Math. 48, 1986);
 *   - a complex entry takes 32 bits. Its rounding error is less than what is dropped.
 */
#ifndef SOLVER_LINEAR_INCOMPLETE_H
#define SOLVER_LINEAR_INCOMPLETE_H

#include "solver/linear/graph.h"

typedef struct Incomplete Incomplete;

/* The arguments are those of frontal.h. Borrows the graph. */
Incomplete *incomplete_create(const NodeGraph *graph, const Form *form, bool transposed, int parts,
                              const double *lambda);
void incomplete_destroy(Incomplete **incomplete);

void incomplete_solve(const Incomplete *incomplete, double *x);

#endif
