#include "model/default/screen/products.h"

#include "model/default/screen/screen.h"

#include <math.h>

enum { NEW_PRODUCTS = 3 }; /* in one round */

#define FACTOR_REACH 1.5F /* between those of a product's two columns */

static struct term product_term(struct factor a, struct factor b)
{
    const struct factor first = a.node.node < b.node.node ? a : b,
                        second = a.node.node < b.node.node ? b : a;
    return (struct term){TERM_PRODUCT, .features = PRODUCT_FEATURES,
                         .nodes = {first.node, second.node}, .delays = {first.delay, second.delay},
                         .from = a.from > b.from ? a.from : b.from};
}

/* Sums over the rows, for each pair of factors: of the product times the residual, and of the
 * squares of that. */
struct product_sums {
    double matches[MOST_FACTORS][MOST_FACTORS], squares[MOST_FACTORS][MOST_FACTORS];
};

static void add_products(const struct kernel *kernel, float *const *left, float *const *right,
                         size_t count, size_t rows, double (*totals)[MOST_FACTORS])
{
    double sums[MOST_FACTORS][MOST_FACTORS];
    kernel->dots((struct series_list){(const float *const *)left, count},
                 (struct series_list){(const float *const *)right, count}, rows, 0, sums[0],
                 MOST_FACTORS);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            totals[i][j] += sums[i][j];
}

static void add_chunk(const struct dictionary *dictionary, const struct factor *factors,
                      size_t count, struct rows rows, const float *residuals, float *workspace,
                      struct product_sums *sums)
{
    const struct kernel *kernel = dictionary->kernel;
    float *plain[MOST_FACTORS] = {NULL}, *weighted[MOST_FACTORS] = {NULL};
    for (size_t i = 0; i < count; i++) {
        const struct term term = node_term(factors[i].node, 0, factors[i].delay, 1);
        plain[i] = workspace + 2 * i * CHUNK_STRIDE;
        weighted[i] = plain[i] + CHUNK_STRIDE;
        term_columns(dictionary, &term, rows, plain[i]);
        kernel->squash(plain[i], plain[i], FACTOR_REACH, rows.count);
        kernel->times(weighted[i], plain[i], residuals, rows.count);
    }
    add_products(kernel, plain, weighted, count, rows.count, sums->matches);
    for (size_t i = 0; i < count; i++) {
        kernel->times(plain[i], plain[i], plain[i], rows.count);
        kernel->times(weighted[i], weighted[i], weighted[i], rows.count);
    }
    add_products(kernel, plain, weighted, count, rows.count, sums->squares);
}

void products_nominate(const struct dictionary *dictionary, const struct factor *factors,
                       size_t count, struct rows rows, const float *residuals, double least,
                       float *workspace, struct design *design)
{
    struct product_sums sums = {{{0}}, {{0}}};
    for (size_t done = 0; done < rows.count; done += CHUNK_ROWS)
        add_chunk(dictionary, factors, count,
                  (struct rows){rows.first + done, min_size(CHUNK_ROWS, rows.count - done)},
                  residuals + done, workspace, &sums);
    for (size_t added = 0; added < NEW_PRODUCTS; added++) {
        size_t a = 0, b = 0;
        double most = least;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < i; j++) {
                const double surprise =
                    pow(sums.matches[i][j], 2) / (2 * sums.squares[i][j] + 1e-30) -
                    delay_cost(factors[i].delay) - delay_cost(factors[j].delay);
                if (surprise > most) {
                    most = surprise;
                    a = i;
                    b = j;
                }
            }
        }
        if (a == b)
            return;
        const struct term term = product_term(factors[a], factors[b]);
        design_add(design, &term);
        sums.matches[a][b] = 0;
    }
}
