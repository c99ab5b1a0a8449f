/* Dense linear algebra. */
#include "kernel/vector/vector.h"

/* A patch of `rows` by `vectors` of the product, held in registers. */
ALWAYS_INLINE void multiply_patch(double *out, struct strided left, const double *right,
                                  size_t stride, size_t inner, size_t rows, size_t vectors)
{
    doubles sum[4][4];
    UNROLLED for (size_t i = 0; i < rows; i++)
    {
        UNROLLED for (size_t j = 0; j < vectors; j++) sum[i][j] =
            load(out + i * stride + j * DOUBLE_LANES);
    }
    for (size_t k = 0; k < inner; k++) {
        UNROLLED for (size_t i = 0; i < rows; i++)
        {
            doubles factor = all(left.at[i * left.row_step + k * left.column_step]);
            UNROLLED for (size_t j = 0; j < vectors; j++) sum[i][j] =
                fused(factor, load(right + k * stride + j * DOUBLE_LANES), sum[i][j]);
        }
    }
    UNROLLED for (size_t i = 0; i < rows; i++)
    {
        UNROLLED for (size_t j = 0; j < vectors; j++)
            store(out + i * stride + j * DOUBLE_LANES, sum[i][j]);
    }
}

ALWAYS_INLINE void multiply_band(double *out, struct strided left, const double *right,
                                 size_t stride, size_t inner, size_t rows, size_t columns)
{
    size_t at = 0;
    for (; at + 3 * DOUBLE_LANES <= columns; at += 3 * DOUBLE_LANES)
        multiply_patch(out + at, left, right + at, stride, inner, rows, 3);
    if (at + 2 * DOUBLE_LANES <= columns)
        multiply_patch(out + at, left, right + at, stride, inner, rows, 2);
    else if (at < columns)
        multiply_patch(out + at, left, right + at, stride, inner, rows, 1);
}

void VERSIONED(multiply)(double *out, struct strided left, const double *right, size_t stride,
                         size_t rows, size_t inner, size_t columns)
{
    for (size_t row = 0; row < rows;) {
        struct strided band = {left.at + row * left.row_step, left.row_step, left.column_step};
        if (row + 4 <= rows) {
            multiply_band(out + row * stride, band, right, stride, inner, 4, columns);
            row += 4;
        } else {
            multiply_band(out + row * stride, band, right, stride, inner, 1, columns);
            row++;
        }
    }
}

static double sum_of_lanes(doubles vector)
{
    double lanes[DOUBLE_LANES], sum = 0;
    store(lanes, vector);
    for (size_t i = 0; i < DOUBLE_LANES; i++)
        sum += lanes[i];
    return sum;
}

double VERSIONED(dot)(const double *a, const double *b, size_t count)
{
    doubles sum = {0};
    for (size_t i = 0; i < count; i += DOUBLE_LANES)
        sum += load(a + i) * load(b + i);
    return sum_of_lanes(sum);
}

double VERSIONED(mix)(double *a, double keep, const double *b, double gain, size_t count)
{
    doubles sum = {0};
    for (size_t i = 0; i < count; i += DOUBLE_LANES) {
        doubles mixed = fused(all(gain), load(b + i), load(a + i) * keep);
        store(a + i, mixed);
        sum += mixed * mixed;
    }
    return sum_of_lanes(sum);
}

void VERSIONED(centre)(double *rows, size_t count, size_t stride, const double *origin)
{
    for (size_t i = 0; i < stride; i += DOUBLE_LANES) {
        const doubles start = load(origin + i);
        doubles shift = {0};
        for (size_t row = 0; row < count; row++)
            shift += load(rows + row * stride + i) - start;
        shift /= (double)count;
        for (size_t row = 0; row < count; row++)
            store(rows + row * stride + i, load(rows + row * stride + i) - start - shift);
        store(rows + count * stride + i, shift);
    }
}

/* Several rows at once share the loads of `v`. */
ALWAYS_INLINE void update_rows(double *cells, size_t stride, size_t size, const double *v,
                               const double *factors, size_t rank, size_t rows)
{
    for (size_t i = 0; i < size; i += rows, cells += rows * stride) {
        doubles weights[4][MOST_RANK];
        UNROLLED for (size_t k = 0; k < rank * rows; k++) weights[k % rows][k / rows] =
            all(factors[k / rows] * v[k / rows * stride + i + k % rows]);
        for (size_t j = 0; j < i + rows; j += DOUBLE_LANES) {
            doubles parts[MOST_RANK];
            UNROLLED for (size_t k = 0; k < rank; k++) parts[k] = load(v + k * stride + j);
            UNROLLED for (size_t row = 0; row < rows; row++)
            {
                doubles sum = load(cells + row * stride + j);
                UNROLLED for (size_t k = 0; k < rank; k++) sum =
                    fused(weights[row][k], parts[k], sum);
                store(cells + row * stride + j, sum);
            }
        }
    }
}

void VERSIONED(rank_update)(double *cells, size_t stride, size_t size, const double *v,
                            const double *factors, size_t rank)
{
    if (rank == 1)
        update_rows(cells, stride, size, v, factors, 1, 4);
    else if (rank == 2)
        update_rows(cells, stride, size, v, factors, 2, 4);
    else if (rank == 3)
        update_rows(cells, stride, size, v, factors, 3, 2);
    else if (rank == MOST_RANK)
        update_rows(cells, stride, size, v, factors, MOST_RANK, 2);
}
