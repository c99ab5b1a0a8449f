#include "model/gated/matrix.h"

#include <math.h>
#include <string.h>

enum { BAND = 4, MAX_SWEEPS = 16 };

static inline void scale(double *row, size_t count, double factor)
{
    for (size_t i = 0; i < count; i += KERNEL_PAD)
        for (size_t j = 0; j < KERNEL_PAD; j++)
            row[i + j] *= factor;
}

/* The kernel can only add products, so rows are negated while they are worked on. */
void system_factor(const struct system *system, const struct kernel *kernel)
{
    const size_t stride = system->stride;
    for (size_t band = 0; band < system->size; band += BAND) {
        const size_t rows = min_size(BAND, system->size - band);
        const size_t skip = band - band % KERNEL_PAD, columns = stride - skip;
        double *first = system->at + band * stride;
        for (size_t i = 0; i < rows; i++)
            scale(first + i * stride + skip, columns, -1);
        kernel->multiply(first + skip, (struct strided){system->at + band, 1, stride},
                         system->at + skip, stride, rows, band, columns);
        for (size_t i = 0; i < rows; i++) {
            double *row = first + i * stride;
            kernel->multiply(row + skip, (struct strided){first + band + i, 1, stride},
                             first + skip, stride, 1, i, columns);
            double inverse = row[band + i] < 0 ? 1 / sqrt(-row[band + i]) : 0;
            scale(row + skip, columns, -inverse);
            row[band + i] = inverse;
        }
    }
}

void system_solve(const struct system *system, const struct kernel *kernel)
{
    const size_t stride = system->stride, right = system_right_at(system->size);
    for (size_t i = system->size; i--;) {
        double *row = system->at + i * stride;
        scale(row + right, stride - right, -1);
        if (i + 1 < system->size)
            kernel->multiply(row + right, (struct strided){row + i + 1, 0, 1}, row + stride + right,
                             stride, 1, system->size - i - 1, stride - right);
        scale(row + right, stride - right, -row[i]);
    }
}

static void rotate(double *a, double *b, size_t count, size_t step, double cosine, double sine)
{
    for (size_t i = 0; i < count * step; i += step) {
        double first = a[i], second = b[i];
        a[i] = cosine * first - sine * second;
        b[i] = sine * first + cosine * second;
    }
}

/* Zeroes the element (p, q). False if it is negligible already. */
static bool eliminate(double *matrix, double *vectors, size_t size, size_t p, size_t q)
{
    const double off = matrix[p * size + q];
    const double first = matrix[p * size + p], second = matrix[q * size + q];
    if (!(fabs(off) > 1e-14 * (fabs(first) + fabs(second))))
        return false;
    const double ratio = (second - first) / (2 * off);
    const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
    const double cosine = 1 / sqrt(tangent * tangent + 1), sine = tangent * cosine;
    rotate(matrix + p * size, matrix + q * size, size, 1, cosine, sine);
    rotate(matrix + p, matrix + q, size, size, cosine, sine);
    rotate(vectors + p * size, vectors + q * size, size, 1, cosine, sine);
    return true;
}

void diagonalize(double *matrix, double *vectors, size_t size)
{
    memset(vectors, 0, size * size * sizeof *vectors);
    for (size_t i = 0; i < size; i++)
        vectors[i * size + i] = 1;
    bool moved = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && moved; sweep++) {
        moved = false;
        for (size_t p = 0; p < size; p++)
            for (size_t q = p + 1; q < size; q++)
                moved |= eliminate(matrix, vectors, size, p, q);
    }
}
