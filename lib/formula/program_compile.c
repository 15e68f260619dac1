/* Turns rewritten formulas into instructions: fuses products into their readers, sorts the nodes
 * into stages, and gives each a register that is reused once its last reader has run. */
#include "lib/formula/program_code.h"

#include "lib/base/memory.h"

#include <stdatomic.h>

/* Wide tiles keep the registers of a typical program in the L1 cache. Narrow ones keep those of a
 * huge program in memory. */
static const int wide_tile[STAGE_COUNT] = {1, LANES, 24, 72};
static const int narrow_tile[STAGE_COUNT] = {1, LANES, 1, LANES};
enum { MOST_NODES_FOR_WIDE_TILE = 5000 };

typedef struct {
    int code;                   /* of its instruction */
    int operands[MAX_OPERANDS]; /* unused ones are the constant 0 */
    int readers;                /* that have yet to run */
    bool exported;              /* to a later stage or an output, so its register is kept */
    bool fused;                 /* into its only reader */
    int output;                 /* 1 + the one that alone needs it, or 0 */
    Register home;
} Value;

typedef struct {
    Subgraph subgraph;
    Value *values;
    Program *program;
} Compiler;

static void count_readers(const Compiler *compiler)
{
    for (int i = 0; i < compiler->subgraph.count; i++) {
        const Node *node = &compiler->subgraph.nodes[i];
        Value *value = &compiler->values[i];
        value->code = (int)node->operation;
        value->home.stage = stage_of(node->variables);
        for (int k = 0; k < MAX_OPERANDS; k++) {
            Value *operand = &compiler->values[node->operands[k]];
            value->operands[k] = node->operands[k];
            operand->readers++;
            operand->exported |= operand->home.stage != value->home.stage;
        }
    }
}

/* Makes one instruction of a value and its operand k, if that is a product which nothing else
 * needs. In a sum the CPU may then round only once. */
static bool fuse(Value *values, Value *reader, int k)
{
    Value *product = &values[reader->operands[k]];
    if (product->code != OP_MULTIPLY || product->readers > 1 || product->exported)
        return false;
    reader->code = reader->code == OP_MULTIPLY ? DO_MULTIPLY_TWICE
                   : reader->code == OP_NEGATE ? DO_NEGATE_PRODUCT
                   : reader->code == OP_ADD    ? DO_MULTIPLY_ADD
                   : k == 0                    ? DO_MULTIPLY_SUBTRACT
                                               : DO_SUBTRACT_PRODUCT;
    reader->operands[2] = reader->operands[1 - k];
    reader->operands[0] = product->operands[0];
    reader->operands[1] = product->operands[1];
    product->fused = true;
    return true;
}

/* Sums have the first choice. */
static void fuse_products(const Compiler *compiler)
{
    for (int pass = 0; pass < 2; pass++)
        for (int i = compiler->subgraph.count - 1; i >= 0; i--) {
            Value *value = &compiler->values[i];
            const bool is_sum = value->code == OP_ADD || value->code == OP_SUBTRACT;
            const bool may_fuse = pass == 0
                                      ? is_sum && !compiler->subgraph.nodes[i].written
                                      : value->code == OP_MULTIPLY || value->code == OP_NEGATE;
            if (may_fuse && !value->fused && !fuse(compiler->values, value, 1))
                fuse(compiler->values, value, 0);
        }
}

/* An operation of the last stage may write an output itself, if nothing else reads it. */
static void find_outputs(const Compiler *compiler, const Formula *roots, int count)
{
    for (int i = 0; i < count; i++)
        compiler->values[subgraph_position(&compiler->subgraph, roots[i])].readers++;
    for (int i = 0; i < count; i++) {
        Value *value = &compiler->values[subgraph_position(&compiler->subgraph, roots[i])];
        if (value->readers == 1 && value->home.stage == STAGE_MIXED && value->code != OP_VARIABLE &&
            value->code != OP_DATA)
            value->output = 1 + i;
    }
}

static size_t new_register(Program *program, Stage stage)
{
    const size_t offset = program->register_size;
    program->register_size += (size_t)program->vectors[stage] * LANES;
    return offset;
}

static void place_constants(const Compiler *compiler)
{
    Program *program = compiler->program;
    program->constants = NEW(double, compiler->subgraph.count);
    for (int i = 0; i < compiler->subgraph.count; i++)
        if (compiler->values[i].home.stage == STAGE_CONSTANT) {
            compiler->values[i].home.offset = new_register(program, STAGE_CONSTANT);
            program->constants[program->constant_count++] = compiler->subgraph.nodes[i].value;
        }
}

static void append(Code *code, Instruction instruction)
{
    if ((code->count & (code->count - 1)) == 0)
        code->instructions = RESIZE(Instruction, code->instructions, 2 * code->count + 1);
    code->instructions[code->count++] = instruction;
}

static bool is_exactly_rounded(Operation operation)
{
    return !operations[operation].name || operations[operation].behaviour == JUMPING ||
           operation == OP_SQRT || operation == OP_ABS || operation == OP_MIN ||
           operation == OP_MAX;
}

static Instruction instruction_for(const Node *node, int code)
{
    if (node->deciding && !is_exactly_rounded(node->operation))
        return (Instruction){.code = DO_SCALAR, .index = code, .flat = true};
    return (Instruction){.code = code, .index = (int)node->value, .flat = true, .data = node->data};
}

static void compile_stage(const Compiler *compiler, Stage stage)
{
    size_t *spare = NEW(size_t, compiler->subgraph.count);
    int spare_count = 0;
    for (int i = 0; i < compiler->subgraph.count; i++) {
        Value *value = &compiler->values[i];
        if (value->home.stage != stage || value->fused)
            continue;
        Instruction instruction = instruction_for(&compiler->subgraph.nodes[i], value->code);
        for (int k = 0; k < MAX_OPERANDS; k++) {
            Value *operand = &compiler->values[value->operands[k]];
            instruction.operands[k] = operand->home;
            instruction.flat &=
                operand->home.stage == stage || operand->home.stage == STAGE_CONSTANT;
            if (operand->home.stage == stage && !operand->exported && --operand->readers == 0)
                spare[spare_count++] = operand->home.offset;
        }
        value->home.offset =
            spare_count ? spare[--spare_count] : new_register(compiler->program, stage);
        instruction.result = value->home.offset;
        instruction.output = value->output - 1;
        append(&compiler->program->stages[stage], instruction);
    }
    free(spare);
}

static void list_time_values(const Compiler *compiler)
{
    Program *program = compiler->program;
    program->time_values = NEW(size_t, program->stages[STAGE_TIME].count);
    for (int i = 0; i < compiler->subgraph.count; i++) {
        const Value *value = &compiler->values[i];
        if (value->home.stage == STAGE_TIME && value->exported)
            program->time_values[program->time_value_count++] = value->home.offset;
    }
}

Program *program_compile(const FormulaGraph *graph, const Formula *formulas, int count)
{
    static atomic_uint_fast64_t programs_made;
    Formula *roots = NEW(Formula, count);
    FormulaGraph *rewritten = program_rewrite(graph, formulas, count, roots);
    Compiler compiler = {.subgraph = subgraph_collect(rewritten, roots, count)};
    compiler.values = NEW(Value, compiler.subgraph.count);
    Program *program = compiler.program = NEW(Program, 1);
    program->serial = ++programs_made;
    program->vectors = compiler.subgraph.count > MOST_NODES_FOR_WIDE_TILE ? narrow_tile : wide_tile;
    for (int i = 0; i < count; i++) {
        program->variables |= formula_variables(graph, formulas[i]);
        compiler.values[subgraph_position(&compiler.subgraph, roots[i])].exported = true;
    }

    count_readers(&compiler);
    fuse_products(&compiler);
    find_outputs(&compiler, roots, count);
    place_constants(&compiler);
    for (Stage stage = STAGE_TIME; stage < STAGE_COUNT; stage++)
        compile_stage(&compiler, stage);
    list_time_values(&compiler);
    for (int i = 0; i < count; i++) {
        const Value *value = &compiler.values[subgraph_position(&compiler.subgraph, roots[i])];
        append(&program->stages[STAGE_MIXED], (Instruction){.code = DO_STORE,
                                                            .index = i,
                                                            .output = value->output - 1,
                                                            .operands = {value->home}});
    }

    free(compiler.values);
    subgraph_release(&compiler.subgraph);
    formula_graph_destroy(&rewritten);
    free(roots);
    return program;
}

void program_destroy(Program **program)
{
    if (!*program)
        return;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        free((*program)->stages[stage].instructions);
    free((*program)->constants);
    free((*program)->time_values);
    free(*program);
    *program = NULL;
}

VariableSet program_variables(const Program *program)
{
    return program->variables;
}
