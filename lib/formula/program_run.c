/* The interpreter. One instruction covers a whole tile, which spreads the cost of choosing it. */
#include "lib/formula/program_code.h"

#include "lib/base/memory.h"

#include <string.h>

/* glibc has vector versions of these in libmvec, but announces them only under -ffast-math. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(DWR_PLAIN_KERNELS)
#define IN_LIBMVEC __attribute__((simd("notinbranch"))) double
#if __GLIBC_PREREQ(2, 22)
IN_LIBMVEC sin(double), cos(double), exp(double), log(double), pow(double, double);
#endif
#if __GLIBC_PREREQ(2, 35)
IN_LIBMVEC tan(double), asin(double), acos(double), atan(double), atan2(double, double),
    sinh(double), cosh(double), tanh(double), asinh(double), acosh(double), atanh(double),
    log10(double), log2(double), cbrt(double), hypot(double, double), erf(double), erfc(double);
#endif
#endif

/* The part of the grid that is being worked on. */
typedef struct {
    const ProgramInput *input;
    double *registers, *output;
    int first_time, times, first_point, points;
    size_t time_steps[STAGE_COUNT]; /* from one time to the next in a register of each stage */
    bool *covered;                  /* cleared at a point outside the data */
} Tile;

static const size_t vector_steps[STAGE_COUNT] = {0, 0, LANES, LANES};

INLINED int smaller(int a, int b)
{
    return a < b ? a : b;
}

INLINED void fill(double *vector, double value)
{
#pragma omp simd simdlen(LANES)
    for (int lane = 0; lane < LANES; lane++)
        vector[lane] = value;
}

/* Pads with the last value, so that the spare lanes take no slow path that the others do not. */
/* Adding 0 turns -0 into 0: how a mesh file spells a coordinate must not decide atan2's branch. */
INLINED void load_row(double *restrict row, const double *restrict values, int count)
{
    const double last = values[count - 1];
    for (; count >= LANES; count -= LANES, row += LANES, values += LANES) {
#pragma omp simd simdlen(LANES)
        for (long lane = 0; lane < LANES; lane++)
            row[lane] = values[lane] + 0.0;
    }
    if (count == 0)
        return;
#pragma omp simd simdlen(LANES)
    for (long lane = 0; lane < LANES; lane++)
        row[lane] = (lane < count ? values[lane] : last) + 0.0;
}

INLINED void store_row(double *restrict values, const double *restrict row, size_t step, int count)
{
    for (; count >= LANES; count -= LANES, row += step, values += LANES)
        memcpy(values, row, LANES * sizeof *row);
    if (count == 0)
        return;
#pragma omp simd simdlen(LANES)
    for (long lane = 0; lane < LANES; lane++)
        if (lane < count)
            values[lane] = row[lane];
}

/* Where the tile starts at one of its times in an array [times][points]. */
INLINED size_t grid_offset(const Tile *tile, int time)
{
    return (size_t)(tile->first_time + time) * (size_t)tile->input->points +
           (size_t)tile->first_point;
}

INLINED void load(const Tile *tile, Stage stage, int variable, double *result)
{
    const double *values = tile->input->values[variable];
    if (stage == STAGE_TIME)
        load_row(result, values + tile->first_time, tile->times);
    else if (stage == STAGE_SPACE)
        load_row(result, values + tile->first_point, tile->points);
    else
        for (int time = 0; time < tile->times; time++, result += tile->time_steps[STAGE_MIXED])
            load_row(result, values + grid_offset(tile, time), tile->points);
}

/* Apart from the kernels, so that it costs nothing in a program without data. */
static __attribute__((noinline)) void load_data(Tile tile, Stage stage,
                                                const Instruction *instruction, double *result)
{
    const FormulaData *data = instruction->data;
    const int points = stage == STAGE_TIME ? 1 : tile.points,
              times = stage == STAGE_SPACE ? 1 : tile.times;
    const size_t step = stage == STAGE_TIME ? 1 : tile.time_steps[STAGE_MIXED];
    const double *x[3] = {0};
    for (int a = 0; a < 3; a++)
        if (stage != STAGE_TIME && data->variables & 1U << (VAR_X + a))
            x[a] = tile.input->values[VAR_X + a] + tile.first_point;
    for (int time = 0; time < times; time++) {
        double *row = result + (size_t)time * step;
        const double t =
            stage == STAGE_SPACE ? 0 : tile.input->values[VAR_T][tile.first_time + time];
        *tile.covered &= data->evaluate(data, (DataQuery)instruction->index, points, x, t, row);
        for (size_t k = (size_t)points; k < (stage == STAGE_TIME ? LANES - (size_t)time : step);
             k++)
            row[k] = row[k - 1];
    }
}

INLINED double *output_of(const Tile *tile, int formula)
{
    return tile->output +
           (size_t)formula * (size_t)tile->input->times * (size_t)tile->input->points;
}

INLINED void store(const Tile *tile, int formula, Register source)
{
    const double *row = tile->registers + source.offset;
    double *output = output_of(tile, formula);
    for (int time = 0; time < tile->times; time++, row += tile->time_steps[source.stage])
        store_row(output + grid_offset(tile, time), row, vector_steps[source.stage], tile->points);
}

INLINED const double *operand_row(const Tile *tile, Register operand, int time)
{
    return tile->registers + operand.offset + (size_t)time * tile->time_steps[operand.stage];
}

/* The result may share its register with an operand, but then only lane by lane. */
#define KERNEL(id, name, arity, behaviour, value)                                                  \
    case id:                                                                                       \
        for (int row = 0; row < rows; row++, result += result_step) {                              \
            const double *as = operand_row(tile, first, row);                                      \
            const double *bs = operand_row(tile, second, row);                                     \
            const double *cs = operand_row(tile, third, row);                                      \
            size_t at = 0;                                                                         \
            do {                                                                                   \
                _Pragma("omp simd simdlen(LANES)") for (size_t lane = 0; lane < LANES; lane++)     \
                {                                                                                  \
                    const double a = as[lane], b = bs[lane], c = cs[lane];                         \
                    (void)b, (void)c;                                                              \
                    result[at + lane] = value;                                                     \
                }                                                                                  \
                as += a_step, bs += b_step, cs += c_step, at += LANES;                             \
            } while (at < length);                                                                 \
        }                                                                                          \
        break;

/* Runs a stage on `times` rows of `width` doubles, a whole number of vectors. */
INLINED void run_stage(const Program *program, const Tile *tile, Stage stage, int times,
                       size_t width)
{
    const Code code = program->stages[stage];
    for (int i = 0; i < code.count; i++) {
        const Instruction *instruction = &code.instructions[i];
        const Register first = instruction->operands[0], second = instruction->operands[1],
                       third = instruction->operands[2];
        const size_t a_step = vector_steps[first.stage], b_step = vector_steps[second.stage],
                     c_step = vector_steps[third.stage];
        const bool direct = stage == STAGE_MIXED && instruction->output >= 0 &&
                            tile->input->points % LANES == 0,
                   flat = instruction->flat && !direct;
        const int rows = flat ? 1 : times;
        const size_t length = flat ? (size_t)times * width : width,
                     result_step = direct ? (size_t)tile->input->points : length;
        double *result = direct ? output_of(tile, instruction->output) + grid_offset(tile, 0)
                                : tile->registers + instruction->result;
        switch (instruction->code) {
            OPERATIONS(KERNEL)
            KERNEL(DO_MULTIPLY_ADD, NULL, 3, TAME, (a * b + c))
            KERNEL(DO_MULTIPLY_SUBTRACT, NULL, 3, TAME, (a * b - c))
            KERNEL(DO_SUBTRACT_PRODUCT, NULL, 3, TAME, (c - a * b))
            KERNEL(DO_MULTIPLY_TWICE, NULL, 3, TAME, (a * b * c))
            KERNEL(DO_NEGATE_PRODUCT, NULL, 2, TAME, (-(a * b)))
            KERNEL(DO_SCALAR, NULL, 3, TAME,
                   operation_apply((Operation)instruction->index, a, b, c))
        case OP_VARIABLE:
            load(tile, stage, instruction->index, result);
            break;
        case OP_DATA:
            load_data(*tile, stage, instruction, result);
            break;
        default:
            if (!direct)
                store(tile, instruction->index, first);
        }
    }
}

/* A sweep asks for the same few times in cell after cell, so each thread remembers what the time
 * stage gave for them. */
enum { MEMO_BITS = 6, MEMO_VALUES = 16 };

typedef struct {
    uint64_t program, times[LANES]; /* the bits of the times */
    int time_count;
    double values[MEMO_VALUES][LANES];
} Memo;

/* Whether *memo has the values for this tile. If not, it is reserved for them. */
INLINED bool recall(const Program *program, const Tile *tile, Memo **memo)
{
    static _Thread_local Memo memos[1 << MEMO_BITS];
    const uint64_t golden = 0x9E3779B97F4A7C15; /* 2^64 over the golden ratio */
    const double *times = tile->input->values[VAR_T] + tile->first_time;
    uint64_t bits;
    memcpy(&bits, &times[0], sizeof bits);
    Memo *slot = *memo = &memos[(((bits ^ bits >> 29) * golden >> (64 - MEMO_BITS)) +
                                 program->serial * LANES + (uint64_t)tile->times) %
                                COUNT_OF(memos)];
    uint64_t differences = (slot->program ^ program->serial) | (slot->time_count != tile->times);
    for (int time = 0; time < tile->times; time++) {
        memcpy(&bits, &times[time], sizeof bits);
        differences |= slot->times[time] ^ bits;
        slot->times[time] = bits;
    }
    slot->program = program->serial;
    slot->time_count = tile->times;
    return !differences;
}

/* Leaves each time value in its register, as one vector a time. */
INLINED void prepare_times(const Program *program, const Tile *tile)
{
    Memo *memo = NULL;
    const bool is_known = program->time_value_count <= MEMO_VALUES && recall(program, tile, &memo);
    if (!is_known)
        run_stage(program, tile, STAGE_TIME, 1, LANES);
    for (int i = 0; i < program->time_value_count; i++) {
        double *vectors = tile->registers + program->time_values[i];
        if (memo && !is_known)
            memcpy(memo->values[i], vectors, sizeof memo->values[i]);
        const double *lanes = memo ? memo->values[i] : vectors;
        for (int time = tile->times - 1; time >= 0; time--)
            fill(vectors + time * LANES, lanes[time]);
    }
}

size_t program_scratch_size(const Program *program)
{
    return program->register_size + LANES; /* with room to align the registers */
}

VECTORISED bool program_run(const Program *program, const ProgramInput *input,
                            double *restrict scratch, double *restrict output)
{
    bool covered = true;
    Tile tile = {.input = input,
                 .output = output,
                 .covered = &covered,
                 .time_steps = {[STAGE_TIME] = LANES}};
    tile.registers = scratch + (-(uintptr_t)scratch / sizeof *scratch) % LANES;
    for (int i = 0; i < program->constant_count; i++)
        fill(tile.registers + i * LANES, program->constants[i]);

    for (; tile.first_time < input->times; tile.first_time += tile.times) {
        tile.times = smaller(LANES, input->times - tile.first_time);
        if (program->time_value_count)
            prepare_times(program, &tile);
        const int most_points = LANES * smaller(program->vectors[STAGE_SPACE],
                                                program->vectors[STAGE_MIXED] / tile.times);
        for (tile.first_point = 0; tile.first_point < input->points;
             tile.first_point += most_points) {
            tile.points = smaller(most_points, input->points - tile.first_point);
            const size_t width = ((size_t)tile.points + LANES - 1) / LANES * LANES;
            tile.time_steps[STAGE_MIXED] = width;
            run_stage(program, &tile, STAGE_SPACE, 1, width);
            run_stage(program, &tile, STAGE_MIXED, tile.times, width);
        }
    }
    return covered;
}

static bool refuse_outside(const FormulaData *data, const ProgramInput *input, Error *error)
{
    for (int k = 0; k < input->times * input->points; k++) {
        double at[VAR_COUNT] = {0};
        for (int v = 0; v < VAR_COUNT; v++)
            if (data->variables & 1U << v)
                at[v] = input->values[v][v == VAR_T ? k / input->points : k % input->points];
        if (isnan(data_value(data, DATA_VALUE, at))) {
            data->refuse(data, at + VAR_X, at[VAR_T], error);
            return true;
        }
    }
    return false;
}

void program_refuse(const Program *program, const ProgramInput *input, Error *error)
{
    error_set(error, STATUS_BAD_INPUT, "data: a point lies outside them");
    for (const Code *code = program->stages; code < program->stages + STAGE_COUNT; code++)
        for (int i = 0; i < code->count; i++)
            if (code->instructions[i].data &&
                refuse_outside(code->instructions[i].data, input, error))
                return;
}
