#include "solver/fem/element.h"

#include "lib/base/dense.h"
#include "lib/base/memory.h"
#include "lib/base/simd.h"

/* The product form is exactly zero at the other nodes. */
INLINED void lagrange(const Element *element, int side, double x, double *values)
{
    for (int i = 0; i < side; i++) {
        double product = element->scale[i];
        for (int k = 0; k < side; k++)
            product *= k == i ? 1 : x - element->at[k];
        values[i] = product;
    }
}

void element_table(const Element *element, int order, int count, const double *at, double *table)
{
    const int side = element->side;
    for (int point = 0; point < count; point++, table += side) {
        lagrange(element, side, at[point], table);
        for (int step = 0; step < order; step++) {
            double derived[MAX_SIDE] = {0};
            for (int node = 0; node < side; node++)
                vector_add(side, table[node], element->slope + node * side, derived);
            vector_copy(side, derived, table);
        }
    }
}

void element_values(const Element *element, const double at[3], double *values)
{
    double along[MAX_SIDE];
    values[0] = 1;
    for (int a = 0, done = 1; a < element->dim; a++, done *= element->side) {
        lagrange(element, element->side, at[a], along);
        for (int i = element->side - 1; i >= 0; i--)
            for (int node = 0; node < done; node++)
                values[i * done + node] = along[i] * values[node];
    }
}

static void tabulate_slopes(Element *element)
{
    const int side = element->side;
    const double *at = element->at;
    for (int i = 0; i < side; i++) {
        element->scale[i] = 1;
        for (int k = 0; k < side; k++)
            element->scale[i] /= k == i ? 1 : at[i] - at[k];
    }
    for (int node = 0; node < side; node++)
        for (int i = 0; i < side; i++) {
            if (i == node)
                continue;
            const double slope = element->scale[i] / element->scale[node] / (at[node] - at[i]);
            element->slope[node * side + i] = slope;
            element->slope[node * side + node] -= slope;
        }
}

/* The piece of the cell that holds a node. */
static void piece_digits(const Element *element, int node, int digits[3])
{
    for (int a = 0; a < 3; a++) {
        const int digit = element_digit(element, node, a);
        digits[a] = (digit > 0) + (digit == element->degree);
    }
}

unsigned element_doubled_axes(const Element *element, Hanging hanging, int node)
{
    int digits[3];
    piece_digits(element, node, digits);
    return hanging_axes(hanging, digits);
}

/* The end that a line shares with its double does not hang. */
static Hanging hanging_causes(const Element *element, int child, int node)
{
    int digits[3];
    piece_digits(element, node, digits);
    Hanging causes = 0;
    for (int a = 0; a < 3; a++)
        causes |= digits[a] == 2 * (child >> a & 1) ? 0 : hanging_line(a, digits);
    return causes;
}

static void tabulate_lines(Element *element)
{
    for (int a = 0, stride = 1; a < element->dim; a++, stride *= element->side)
        for (int node = 0; node < element->size; node++) {
            int digits[3];
            piece_digits(element, node, digits);
            if (digits[a] > 0)
                continue;
            const Hanging bit = hanging_line(a, digits);
            Lines *lines = &element->lines[__builtin_ctz(bit) - HANGING_CHILD_BITS];
            lines->axis = (uint8_t)a;
            lines->stride = (uint8_t)stride;
            lines->first[lines->count++] = (int16_t)node;
            element->has_lines |= bit;
        }
}

Element *element_create(int dim, int degree)
{
    Element *element = NEW(Element, 1);
    const int side = degree + 1, size = side * (dim > 1 ? side : 1) * (dim > 2 ? side : 1);
    *element = (Element){dim, degree, side, size, .at = lobatto_rule(side)->at};
    tabulate_slopes(element);
    tabulate_lines(element);
    for (int half = 0; half < 2; half++)
        for (int i = 0; i < side; i++)
            lagrange(element, side, (element->at[i] + half) / 2, element->halves[half] + i * side);
    element->causes = NEW(Hanging, size << dim);
    for (int child = 0; child < 1 << dim; child++)
        for (int node = 0; node < size; node++)
            element->causes[child * size + node] = hanging_causes(element, child, node);
    return element;
}

void element_destroy(Element **element)
{
    if (!*element)
        return;
    free((*element)->causes);
    free(*element);
    *element = NULL;
}

/* Multiplies one line of values by a matrix of the line's size, or by its transpose. */
INLINED void transform_line(int side, const double *restrict matrix, bool transposed, int stride,
                            double *restrict first)
{
    const int row = transposed ? 1 : side, column = transposed ? side : 1;
    double line[MAX_SIDE];
    for (int k = 0; k < side; k++)
        line[k] = first[k * stride];
    for (int i = 0; i < side; i++) {
        double sum = 0;
        for (int k = 0; k < side; k++)
            sum += matrix[i * row + k * column] * line[k];
        first[i * stride] = sum;
    }
}

INLINED void restrict_axis(const Element *element, int side, int stride, double low, double size,
                           bool transposed, int total, double *values)
{
    double matrix[MAX_SIDE * MAX_SIDE];
    for (int i = 0; i < side; i++)
        lagrange(element, side, low + size * element->at[i], matrix + i * side);
    for (int block = 0; block < total; block += stride * side)
        for (double *first = values + block; first < values + block + stride; first++)
            transform_line(side, matrix, transposed, stride, first);
}

void element_restrict(const Element *element, const double low[3], const double size[3],
                      bool transposed, int count, double *values)
{
    const int side = element->side, total = count * element->size;
    for (int a = 0, stride = 1; a < element->dim; a++, stride *= side) {
        if (size[a] == 1)
            continue;
        if (side == 2)
            restrict_axis(element, 2, stride, low[a], size[a], transposed, total, values);
        else if (side == 3)
            restrict_axis(element, 3, stride, low[a], size[a], transposed, total, values);
        else
            restrict_axis(element, side, stride, low[a], size[a], transposed, total, values);
    }
}

/* Interpolates along each doubled line of `count` vectors. Grading sees to it that the order of the
 * lines does not matter. Node i of vector v is values[i * step + v * apart]. */
INLINED void resolve_lines(const Element *element, int side, Hanging hanging, bool transposed,
                           int step, int count, int apart, double *values)
{
    for (Hanging lines = (hanging & element->has_lines) >> HANGING_CHILD_BITS; lines;
         lines &= lines - 1) {
        const Lines *of_bit = &element->lines[__builtin_ctz(lines)];
        const double *matrix = element->halves[hanging >> of_bit->axis & 1];
        for (int line = 0; line < (side > 3 ? of_bit->count : 1); line++)
            for (int v = 0; v < count; v++)
                transform_line(side, matrix, transposed, of_bit->stride * step,
                               values + of_bit->first[line] * step + v * apart);
    }
}

INLINED void resolve(const Element *element, Hanging hanging, bool transposed, int step, int count,
                     int apart, double *values)
{
    if (element->side == 2)
        resolve_lines(element, 2, hanging, transposed, step, count, apart, values);
    else if (element->side == 3)
        resolve_lines(element, 3, hanging, transposed, step, count, apart, values);
    else
        resolve_lines(element, element->side, hanging, transposed, step, count, apart, values);
}

VECTORISED
void element_resolve(const Element *element, Hanging hanging, bool transposed, double *values)
{
    if (transposed)
        resolve(element, hanging, true, 1, 1, 0, values);
    else
        resolve(element, hanging, false, 1, 1, 0, values);
}

/* transform_line in the lanes that have the bit. matrix: [row][column][lane]. */
INLINED void transform_lanes(int side, const double *restrict matrix, const int64_t *restrict bits,
                             int64_t bit, int stride, double *restrict first)
{
    double line[MAX_SIDE][LANES];
    FOR_UNROLLED (int k = 0; k < side; k++)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            line[k][lane] = first[k * stride + lane];
    FOR_UNROLLED (int i = 0; i < side; i++) {
        double sums[LANES] = {0};
        FOR_UNROLLED (int k = 0; k < side; k++)
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++)
                sums[lane] += matrix[(i * side + k) * LANES + lane] * line[k][lane];
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++) {
            const double changed = sums[lane], kept = line[i][lane];
            first[i * stride + lane] = bits[lane] & bit ? changed : kept;
        }
    }
}

INLINED void resolve_lanes(const Element *element, int side, const Hanging *hanging,
                           bool transposed, int count, double *values)
{
    const int row = transposed ? 1 : side, column = transposed ? side : 1;
    int64_t bits[LANES];
    Hanging any = 0;
    for (int lane = 0; lane < LANES; lane++) {
        bits[lane] = hanging[lane];
        any |= hanging[lane] & element->has_lines;
    }
    for (int a = 0; a < element->dim; a++) {
        _Alignas(sizeof bits) double matrix[MAX_SIDE * MAX_SIDE * LANES];
        for (int i = 0; i < side; i++)
            for (int k = 0; k < side; k++) {
                const double low = element->halves[0][i * row + k * column],
                             high = element->halves[1][i * row + k * column];
#pragma omp simd
                for (int lane = 0; lane < LANES; lane++)
                    matrix[(i * side + k) * LANES + lane] = bits[lane] & 1 << a ? high : low;
            }
        const Hanging of_axis = ((1U << HANGING_LINES) - 1) << a * HANGING_LINES;
        for (Hanging lines = any >> HANGING_CHILD_BITS & of_axis; lines; lines &= lines - 1) {
            const int place = __builtin_ctz(lines);
            const Lines *of_bit = &element->lines[place];
            for (int line = 0; line < (side > 3 ? of_bit->count : 1); line++)
                for (int v = 0; v < count; v++)
                    transform_lanes(side, matrix, bits, 1 << (HANGING_CHILD_BITS + place),
                                    of_bit->stride * LANES,
                                    values + (v * element->size + of_bit->first[line]) * LANES);
        }
    }
}

VECTORISED
void element_resolve_lanes(const Element *element, const Hanging hanging[LANES], bool transposed,
                           int count, double *values)
{
    if (element->side == 2)
        resolve_lanes(element, 2, hanging, transposed, count, values);
    else if (element->side == 3)
        resolve_lanes(element, 3, hanging, transposed, count, values);
    else
        resolve_lanes(element, element->side, hanging, transposed, count, values);
}

VECTORISED
void element_constrain(const Element *element, Hanging hanging, double *matrix)
{
    if (!hanging)
        return;
    resolve(element, hanging, true, element->size, element->size, 1, matrix);
    resolve(element, hanging, true, 1, element->size, element->size, matrix);
}
