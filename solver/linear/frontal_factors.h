/* What a multifrontal factorisation keeps. Private to the frontal files. */
#ifndef SOLVER_LINEAR_FRONTAL_FACTORS_H
#define SOLVER_LINEAR_FRONTAL_FACTORS_H

#include "lib/base/pool.h"
#include "solver/linear/elimination.h"
#include "solver/linear/frontal.h"

/* As in an Elimination. */
typedef struct {
    double *upper, *left;
} FrontFactors;

struct Frontal {
    const Dissection *dissection;
    int parts;
    FrontFactors *factors; /* [front]; those of one kind are shared */
    Pool uppers, lefts;    /* apart, since each half of a solve reads one of them */
    Complement complement;
};

#endif
