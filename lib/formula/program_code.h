/* The code of a program. Private to the program files.
 *
 * A program works on a tile of times and points, in three stages: what depends on the time alone,
 * what does not depend on it, and the rest. Values live in registers in the scratch space, made
 * of whole vectors of LANES doubles, so that every point takes the same path through the code:
 *
 *   constant   one vector
 *   time       [time] vectors, each filled with one value; within its own stage, one lane a time
 *   space      [vector]
 *   mixed      [time][vector]
 */
#ifndef LIB_FORMULA_PROGRAM_CODE_H
#define LIB_FORMULA_PROGRAM_CODE_H

#include "lib/formula/graph.h"
#include "lib/formula/program.h"

enum { LANES = 8 };

typedef enum { STAGE_CONSTANT, STAGE_TIME, STAGE_SPACE, STAGE_MIXED, STAGE_COUNT } Stage;

static inline Stage stage_of(VariableSet variables)
{
    if (!variables)
        return STAGE_CONSTANT;
    if (variables == VARS_TIME)
        return STAGE_TIME;
    return variables & (VARS_TIME | VARS_SOLUTION) ? STAGE_MIXED : STAGE_SPACE;
}

/* What an instruction can do besides the operations. */
enum {
    DO_MULTIPLY_ADD = OP_COUNT, /* a b + c */
    DO_MULTIPLY_SUBTRACT,       /* a b - c */
    DO_SUBTRACT_PRODUCT,        /* c - a b */
    DO_MULTIPLY_TWICE,          /* (a b) c */
    DO_NEGATE_PRODUCT,          /* -(a b) */
    DO_SCALAR,                  /* an operation lane by lane, with libm and not libmvec */
    DO_STORE                    /* copies a to an output */
};

typedef struct {
    size_t offset; /* in doubles */
    Stage stage;
} Register;

typedef struct {
    int code;  /* an Operation or one of the above */
    int index; /* of the variable to load, the output to store, the scalar operation or the query */
    bool flat; /* no operand tells one time from the next, so all times can be one row */
    /* Where the points fill whole vectors, the result goes straight to this output, and its store
     * is left out. Both instructions have it; all others have -1. */
    int output;
    size_t result;
    Register operands[MAX_OPERANDS];
    const FormulaData *data;
} Instruction;

typedef struct {
    Instruction *instructions;
    int count;
} Code;

struct Program {
    VariableSet variables;
    uint64_t serial; /* no other program of the process has had it */
    /* The vectors in a register of each stage. They limit a tile, which has at most LANES times. */
    const int *vectors;
    size_t register_size; /* of all registers together, in doubles */
    int constant_count;
    double *constants; /* they fill the first registers */
    int time_value_count;
    size_t *time_values; /* the time registers that are read after their stage */
    Code stages[STAGE_COUNT];
};

/* A new graph, which the caller owns, with cheaper equivalents of the formulas in `results`. Its
 * `written` nodes must be rounded one by one, and its `deciding` ones exactly as by
 * formula_value, so that no instruction set decides a comparison. */
FormulaGraph *program_rewrite(const FormulaGraph *graph, const Formula *formulas, int count,
                              Formula *results);

#endif
