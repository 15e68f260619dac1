/* Tells estimates from round-off. The size of the goal is S = sum of |J'(phi_i) u_i| over the
 * basis, since that, and not J, sets the round-off in J. Estimates that are round-off mean nothing,
 * so they become zero and decide no mark. */
#ifndef SOLVER_ADAPT_ROUND_OFF_H
#define SOLVER_ADAPT_ROUND_OFF_H

#include "solver/adapt/run.h"

/* Clears such estimates in the row and on the slabs, and sets the row's `goal_size`, `noise`,
 * `blind`, `settled`, `steered` and `ending`. Under `stop_error` a run ends only when a second,
 * finer loop has settled too. Fails if round-off has taken all digits. */
bool round_off_judge(const Run *run, Row *row, Error *error);

#endif
