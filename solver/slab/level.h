/* Whether a steady problem fixes the level of its solution.
 *
 * Diffusion and convection do not see a constant. So each connected piece of the domain needs a
 * Dirichlet node, or a reaction or Robin term, which shows as K(1, .) != 0. A factorisation cannot
 * be left to find this: with compatible data it returns some solution, and says nothing. */
#ifndef SOLVER_SLAB_LEVEL_H
#define SOLVER_SLAB_LEVEL_H

#include "solver/slab/form.h"

/* Together. Fails, and says what is missing, if a constant on some piece is in the kernel of K. */
bool form_check_level(const Form *form, Error *error);

#endif
