#include "model/shortlist/fit.h"

#include <math.h>
#include <string.h>

enum { SLACK = 2 * SERIES_PAD }; /* after a column's rows, for those who write it */

/* Of a column's sum of squares; a few times the error of summing in single precision. */
#define ROUNDING_RIDGE 2e-6
#define MAKING_WORK 60  /* twice what it takes to make a row of a column, in products */
#define LEAST_BLOCKS 24 /* of rows, from which to judge how steady an effect is */

/* An odd number of cache lines, so that columns do not compete for the same ones. */
static size_t length_for(size_t rows)
{
    return (round_up(rows, SERIES_PAD) + SLACK) | SERIES_PAD;
}

void fit_create(struct fit *fit, const struct plan *plan, size_t capacity, size_t rows)
{
    fit->kernel = plan->mode.kernel;
    fit->capacity = capacity;
    fit->stride = round_up(capacity, KERNEL_PAD) | KERNEL_PAD;
    fit->room = length_for(rows);
    fit->memory = arena_take(plan->arena, 3 + capacity, fit->room * sizeof *fit->memory);
    fit->table = arena_take(plan->arena, capacity * fit->stride, sizeof *fit->table);
    fit->crossed = arena_take(plan->arena, capacity * fit->stride, sizeof *fit->crossed);
}

void fit_start(struct fit *fit, size_t rows)
{
    memset(fit->use, COLUMN_FREE, sizeof fit->use);
    fit->rows = rows;
    fit->length = length_for(rows);
    fit->top = fit->fitted = 0;
    fit->work = 0;
    fit->has_residual = false;
    for (size_t i = 0; i < FIT_FIXED; i++)
        fit_take(fit);
}

size_t fit_free_columns(const struct fit *fit)
{
    size_t count = fit->capacity - fit->top;
    for (size_t i = 0; i < fit->top; i++)
        count += fit->use[i] == COLUMN_FREE;
    return count;
}

static double *row_of(const struct fit *fit, size_t column)
{
    return fit->table + column * fit->stride;
}

uint16_t fit_take(struct fit *fit)
{
    size_t column = 0;
    while (fit->use[column] != COLUMN_FREE)
        column++;
    fit->use[column] = COLUMN_NEW;
    fit->top = max_size(fit->top, column + 1);
    return (uint16_t)column;
}

/* The columns in use, those that are new last. Returns how many are not. */
static size_t list_columns(const struct fit *fit, uint16_t *columns, size_t *count)
{
    size_t old = 0;
    for (size_t i = 0; i < fit->top; i++)
        if (fit->use[i] >= COLUMN_OUT)
            columns[old++] = (uint16_t)i;
    *count = old;
    for (size_t i = 0; i < fit->top; i++)
        if (fit->use[i] == COLUMN_NEW)
            columns[(*count)++] = (uint16_t)i;
    return old;
}

/* Brings a new column's plain products with the `known` columns before it to where the sweeps so
 * far would have left them. */
static void join_table(struct fit *fit, const uint16_t *columns, size_t known,
                       const double *products)
{
    const size_t column = columns[known], width = round_up(fit->top, KERNEL_PAD);
    double *row = row_of(fit, column), square = products[known] + fit->ridges[column];
    memset(row, 0, fit->stride * sizeof *row);
    for (size_t i = 0; i < known; i++) {
        if (fit->use[columns[i]] == COLUMN_OUT)
            row[columns[i]] += products[i];
        else
            fit->kernel->multiply(row, (struct strided){&(double){-products[i]}, 0, 0},
                                  row_of(fit, columns[i]), 0, 1, 1, width);
    }
    for (size_t i = 0; i < known; i++) {
        row_of(fit, columns[i])[column] = row[columns[i]];
        if (fit->use[columns[i]] == COLUMN_IN)
            square -= row[columns[i]] * products[i];
    }
    row[column] = square;
    fit->use[column] = COLUMN_OUT;
}

void fit_enter(struct fit *fit)
{
    uint16_t columns[MOST_COLUMNS];
    const float *series[MOST_COLUMNS];
    size_t count = 0;
    const size_t old = list_columns(fit, columns, &count);
    for (size_t i = 0; i < count; i++) {
        float *values = fit_column(fit, columns[i]);
        series[i] = values;
        if (i < old)
            continue;
        memset(values + fit->rows, 0, SERIES_PAD * sizeof *values);
        if (fit->count < (double)fit->rows)
            fit->kernel->times(values, values, fit_column(fit, FIT_CONSTANT), fit->rows);
    }
    fit->kernel->dots((struct series_list){series + old, count - old},
                      (struct series_list){series, count}, fit->rows, old, fit->crossed,
                      fit->stride);
    fit->work +=
        (double)(count - old) * (double)(count + old + MAKING_WORK) / 2 * (double)fit->rows;
    for (size_t i = old; i < count; i++) {
        const double *products = fit->crossed + (i - old) * fit->stride;
        const double mean = fit->means[columns[i]] = i ? products[FIT_CONSTANT] / fit->count : 0;
        const double variance = larger(products[i] / fit->count - mean * mean, 0);
        if (!i)
            fit->response_power = products[i];
        fit->ridges[columns[i]] =
            i < FIT_FIXED
                ? 1e-300
                : fit->ridge * variance + ROUNDING_RIDGE * products[i] + 1e-14 * fit->count;
        join_table(fit, columns, i, products);
    }
}

static void sweep(struct fit *fit, size_t column)
{
    const size_t width = round_up(fit->top, KERNEL_PAD);
    const bool enters = fit->use[column] == COLUMN_OUT;
    double *row = row_of(fit, column), *before = fit->crossed, *factors = before + fit->stride;
    const double inverse = 1 / (enters ? larger(row[column], fit->ridges[column]) : row[column]);
    for (size_t i = 0; i < width; i++) {
        before[i] = fit->use[i] >= COLUMN_OUT ? row[i] : 0;
        factors[i] = -before[i] * inverse;
    }
    fit->kernel->multiply(fit->table, (struct strided){factors, 1, 0}, before, fit->stride,
                          fit->top, 1, width);
    for (size_t i = 0; i < fit->top; i++)
        row[i] = row_of(fit, i)[column] = enters ? -factors[i] : factors[i];
    row[column] = -inverse;
    fit->use[column] = enters ? COLUMN_IN : COLUMN_OUT;
    fit->fitted = enters ? fit->fitted + 1 : fit->fitted - 1;
    fit->has_residual = false;
}

void fit_toggle(struct fit *fit, struct column_set columns)
{
    for (size_t i = 0; i < columns.count; i++)
        sweep(fit, columns.at[i]);
}

void fit_release(struct fit *fit, struct column_set columns)
{
    for (size_t i = 0; i < columns.count; i++) {
        if (fit->use[columns.at[i]] == COLUMN_IN)
            sweep(fit, columns.at[i]);
        fit->use[columns.at[i]] = COLUMN_FREE;
    }
    while (fit->use[fit->top - 1] == COLUMN_FREE)
        fit->top--;
}

double fit_freedom(const struct fit *fit)
{
    return larger(fit->count - (double)fit->fitted, 1);
}

static double with_floor(const struct fit *fit, double squares)
{
    return larger(squares, 0) + ROUNDING_RIDGE * fit->response_power +
           fit->least_noise * fit->count;
}

double fit_noise(const struct fit *fit)
{
    return with_floor(fit, fit->table[FIT_RESPONSE]) / fit_freedom(fit);
}

/* Writes the sum of weights[column] times the column, over those that are not zero. */
static void combine(const struct fit *fit, const double *weights, float *out)
{
    const float *series[MOST_COLUMNS];
    float narrow[MOST_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < fit->top; i++) {
        series[count] = fit_column(fit, i);
        narrow[count] = (float)weights[i];
        count += weights[i] != 0;
    }
    fit->kernel->combine(out, (struct series_list){series, count}, narrow, fit->rows);
}

const float *fit_residual(struct fit *fit)
{
    if (!fit->has_residual) {
        double *weights = fit->crossed;
        for (size_t i = 0; i < fit->top; i++)
            weights[i] = fit->use[i] == COLUMN_IN ? -fit_weight(fit, i) : i == FIT_RESPONSE;
        combine(fit, weights, fit->memory);
        fit->has_residual = true;
    }
    return fit->memory;
}

void fit_effect(struct fit *fit, struct column_set columns, float *out)
{
    double *weights = memset(fit->crossed, 0, fit->top * sizeof *weights);
    for (size_t i = 0; i < columns.count; i++)
        weights[columns.at[i]] = fit_weight(fit, columns.at[i]);
    combine(fit, weights, out);
}

/* Solves the columns' block of the table against a response, by Cholesky's method. Returns the
 * sum of squares that they explain. */
static double solve_block(const struct fit *fit, struct column_set columns, size_t response,
                          double *solution)
{
    const double sign = fit->use[columns.at[0]] == COLUMN_IN ? -1 : 1;
    double lower[MOST_TESTED][MOST_TESTED], gain = 0; /* with the diagonal inverted */
    for (size_t i = 0; i < columns.count; i++) {
        const double *row = row_of(fit, columns.at[i]);
        solution[i] = row[response];
        for (size_t j = 0; j <= i; j++) {
            double sum = sign * row[columns.at[j]];
            for (size_t k = 0; k < j; k++)
                sum -= lower[i][k] * lower[j][k];
            if (j < i) {
                lower[i][j] = sum * lower[j][j];
                solution[i] -= lower[i][j] * solution[j];
            } else {
                sum = sign > 0 ? larger(sum, fit->ridges[columns.at[i]]) : sum;
                lower[i][i] = sum > 0 ? 1 / sqrt(sum) : 0;
            }
        }
        solution[i] *= lower[i][i];
        gain += solution[i] * solution[i];
    }
    for (size_t i = columns.count; i--;) {
        for (size_t j = i + 1; j < columns.count; j++)
            solution[i] -= lower[j][i] * solution[j];
        solution[i] *= lower[i][i];
    }
    return gain;
}

/* `spread` is the variance of the estimate over that under even noise, in units of the noise. */
static struct test judge(const struct fit *fit, struct column_set columns, double gain,
                         double spread)
{
    const bool is_in = fit->use[columns.at[0]] == COLUMN_IN;
    const double left = with_floor(fit, fit->table[FIT_RESPONSE] - (is_in ? 0 : gain));
    const double freedom = larger(fit_freedom(fit) - (is_in ? 0 : (double)columns.count), 1);
    /* The logarithm allows for a noise that is only estimated. */
    const double square = freedom * log1p(gain / larger(left, spread * freedom));
    return square > 0 ? (struct test){gain / (gain + left), square} : (struct test){0, 0};
}

struct test fit_test(const struct fit *fit, struct column_set columns)
{
    double solution[MOST_TESTED];
    return judge(fit, columns, solve_block(fit, columns, FIT_RESPONSE, solution), 0);
}

double fit_test_mirrored(struct fit *fit, struct column_set columns, uint16_t other)
{
    const struct column_set swapped = {(const uint16_t[]){other, FIT_RESPONSE, other}, 3};
    double solution[MOST_TESTED];
    fit_toggle(fit, (struct column_set){swapped.at, 2});
    const double gain = solve_block(fit, columns, other, solution);
    const double left = larger(row_of(fit, other)[other], fit->ridges[other]);
    fit_toggle(fit, (struct column_set){swapped.at + 1, 2});
    return fit_freedom(fit) * log1p(gain / left);
}

static double power_of(const struct fit *fit, const float *series, size_t count)
{
    double sum = 0;
    const struct series_list list = {&series, 1};
    fit->kernel->dots(list, list, count, NONE, &sum, 0);
    return sum;
}

/* The largest sum of squares of the series' sums over blocks of 1, 4, 16, ... rows. */
static double largest_power(const struct fit *fit, float *series)
{
    double largest = power_of(fit, series, fit->rows);
    for (size_t count = fit->rows, level = 1; count >= 2 * LEAST_BLOCKS; level++) {
        memset(series + count, 0, 2 * SERIES_PAD * sizeof *series);
        count = divide_up(count, 2);
        fit->kernel->halve(series, series, count);
        if (level % 2 == 0)
            largest = larger(power_of(fit, series, count) / (1 + sqrt(2 / (double)count)), largest);
    }
    return largest;
}

struct test fit_test_warily(struct fit *fit, struct column_set columns)
{
    const bool is_in = fit->use[columns.at[0]] == COLUMN_IN;
    const float *residual = fit_residual(fit);
    double solution[MOST_TESTED], *weights = fit->crossed;
    const double gain = solve_block(fit, columns, FIT_RESPONSE, solution);
    if (!(gain > 0))
        return (struct test){0, 0};

    /* The columns' effect, less what the others can do in its place. */
    for (size_t i = 0; i < fit->top; i++) {
        weights[i] = 0;
        for (size_t j = 0; j < columns.count && fit->use[i] == COLUMN_IN; j++)
            weights[i] -= row_of(fit, columns.at[j])[i] * solution[j];
    }
    for (size_t j = 0; j < columns.count && !is_in; j++)
        weights[columns.at[j]] = solution[j];
    float *effect = fit->memory + fit->length, *error = effect + fit->length;
    combine(fit, weights, effect);
    fit->kernel->combine(error, (struct series_list){(const float *[]){residual, effect}, 2},
                         (float[]){1, is_in ? 0 : -1}, fit->rows);
    /* White's estimate, with each row's error as if it had been left out. Each column can fit one
     * row exactly, so a row's leverage may be that many times its share of the effect. */
    fit->kernel->influence(error, effect, error, (float)(sqrt((double)columns.count) / gain),
                           fit->rows);
    return judge(fit, columns, gain, largest_power(fit, error) / gain);
}
