#include "lib/base/memory.h"
#include "solver/linear/elimination.h"
#include "tests/unit/suite.h"

#include <complex.h>
#include <math.h>

/* One pivot at a time, without exchanges. */
static void eliminate_plainly(int size, int pivots, double complex *a)
{
    for (int k = 0; k < pivots; k++) {
        const double complex inverse = 1 / a[k * size + k];
        a[k * size + k] = 1;
        for (int j = 0; j < size; j++)
            a[k * size + j] *= inverse;
        for (int i = 0; i < size; i++) {
            const double complex factor = i == k ? 0 : a[i * size + k];
            a[i * size + k] -= factor;
            for (int j = 0; j < size; j++)
                a[i * size + j] -= factor * a[k * size + j];
        }
    }
}

/* What eliminate gives, in the form of the above. a: [size][size]. */
static void eliminate_in_blocks(int parts, int size, int pivots, double complex *a)
{
    const int rest = size - pivots, narrow = dense_padded(pivots), wide = elimination_stride(rest);
    const Elimination blocks = {parts,
                                pivots,
                                rest,
                                {NEW(double, parts *size *(narrow + wide)), narrow + wide},
                                NEW(double, parts *size *narrow),
                                NEW(double, parts *pivots *wide),
                                NEW(double, parts *rest *wide)};
    double *work = NEW(double, elimination_work_size(parts, pivots));
    for (int row = 0; row < parts * size; row++)
        for (int j = 0; j < size; j++) {
            const double complex value = a[row / parts * size + j];
            blocks.matrix.at[row * (narrow + wide) + (j < pivots ? j : narrow + j - pivots)] =
                row % parts ? cimag(value) : creal(value);
        }
    eliminate(&blocks, work);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            const double *entry =
                j < pivots   ? blocks.left + i * parts * narrow + j
                : i < pivots ? blocks.upper + i * parts * wide + j - pivots
                             : blocks.complement + (i - pivots) * parts * wide + j - pivots;
            a[i * size + j] = entry[0] + (parts == 2 ? I * entry[j < pivots ? narrow : wide] : 0);
        }
    for (int i = size - 1; i >= 0; i--) {
        double complex *row = COPY(double complex, a + i * size, pivots);
        for (int j = 0; j < pivots; j++) {
            a[i * size + j] = i < pivots ? -row[j] : 0;
            for (int k = 0; i >= pivots && k < pivots; k++)
                a[i * size + j] += row[k] * a[k * size + j];
        }
        free(row);
    }
    free(blocks.matrix.at), free(blocks.left), free(blocks.upper), free(blocks.complement);
    free(work);
}

TEST(blocked_elimination_is_the_plain_one)
{
    for (int trial = 0; trial < 64; trial++) {
        const int parts = 1 + trial % 2, size = trial < 54   ? random_int(1, 40)
                                                : trial < 60 ? random_int(121, 150)
                                                             : 260;
        const int pivots = trial < 60 ? random_int(0, size) : trial < 62 ? 131 : 5;
        double complex *plain = NEW(double complex, size *size);
        for (int e = 0; e < size * size; e++)
            for (int part = 0; part < parts; part++)
                plain[e] +=
                    (part ? I : 1) * (random_real(-1, 1) + (e / size == e % size ? size : 0));
        double complex *blocked = COPY(double complex, plain, size *size);
        eliminate_in_blocks(parts, size, pivots, blocked);
        eliminate_plainly(size, pivots, plain);
        double worst = 0;
        for (int e = 0; e < size * size; e++)
            worst += cabs(blocked[e] - plain[e]);
        ASSERT_NEAR(worst, 0, 1e-10);
        free(plain), free(blocked);
    }
}

/* Of a size whose square overflows. */
TEST(zeros_on_the_diagonal_are_exchanged)
{
    for (int parts = 1; parts <= 2; parts++) {
        const double complex unit = parts == 1 ? 0x1p600 : 0x1p600 * I;
        double complex a[9] = {0, 2 * unit, 0, 0, 0, 4 * unit, 8 * unit, 0, 0};
        const double inverse[9] = {0, 0, 0.125, 0.5, 0, 0, 0, 0.25, 0};
        eliminate_in_blocks(parts, 3, 3, a);
        for (int e = 0; e < 9; e++)
            CU_ASSERT(a[e] * unit == inverse[e]);
    }
}
