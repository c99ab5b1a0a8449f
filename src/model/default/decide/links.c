#include "model/default/decide/links.h"

#include "base/buffer.h"
#include "base/order.h"
#include "model/default/decide/proof.h"
#include "model/default/regression/chance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_GIVEN = 12, /* other nodes that a pair is held against */
    LEAST_ROWS = 32,
    LEAD_LAGS = 2,
    BAND = 24, /* nodes whose correlations are taken at once */
};

/* An end leads if its past tells this many times more of the other end than the reverse. */
#define CLEAR_LEAD 1.4
/* The cleaner of two sensors on one quantity feigns a small lead. So it must also cut this share of
 * the other's error, or half of that between the closest pairs, with so many thresholds of
 * surprise; */
#define LEAST_LEAD 0.06
#define LEAD_SURPRISE 3.0
/* or else have the pair's only edge, with this norm. */
#define LEADING_NORM 0.2
/* The partial correlation must be this much of the plain one, which a hidden factor's is not. */
#define LEAST_DIRECT 0.35
/* The rank correlation, and the partial one, must both pass this. */
#define LEAST_STRENGTH 0.135

struct linker {
    struct solver *solver;
    const struct fit *const *fits;
    const struct pair *const *pairs;
    double threshold;
    struct gram gram; /* a workspace */
    struct rows rows;
    size_t nodes, length;
    /* [node][length]: centred ranks with a norm of 1. The residuals tell whether the past explains
     * a pair. The moves, which only the node's own past and rhythm are taken from, tell whether
     * other nodes do: every fit has other sources, whose errors would hide that. */
    float *residuals, *moves;
    double *counts;                /* [node]: its rows that have a residual */
    float *correlations;           /* [node][node]: of the moves */
    size_t (*closest)[MOST_GIVEN]; /* [node]: by the size of the correlation; NONE past the last */
};

struct ranked {
    float value;
    uint32_t row;
};

static int by_value(const void *left, const void *right)
{
    const struct ranked *a = left, *b = right;
    return (a->value > b->value) - (a->value < b->value);
}

static void regress(struct linker *linker, const struct design *design)
{
    gram_clear(&linker->gram, design_size(design));
    solver_add_rows(linker->solver, design, linker->rows, &linker->gram);
    solver_start(linker->solver, design, &linker->gram);
}

/* What is left of the target's steps by all terms of a design. */
static void find_residuals(struct linker *linker, const struct design *design, float *residuals)
{
    struct solver *solver = linker->solver;
    struct fit fit;
    size_t columns[MOST_COLUMNS];
    regress(linker, design);
    solver_fit(solver, design, design->terms, &fit, columns);
    fit_residuals(solver->dictionary, &fit, *design_target(design), linker->rows, solver->series,
                  solver->stride);
    memcpy(residuals, solver->series, linker->rows.count * sizeof *residuals);
}

/* The node's fit, without terms that fail on held-out rows and only add their own errors. */
static void design_proven(const struct linker *linker, size_t node, struct design *design)
{
    const struct design *fitted = &linker->fits[node]->design;
    const struct pair *pairs = linker->pairs[node];
    design_start(design, fitted->terms[OWN_TERM]);
    design->least_age = fitted->least_age;
    for (size_t i = OWN_TERM + 1; i < fitted->count; i++) {
        struct term term = fitted->terms[i];
        term.is_base |= pairs[term.nodes[0].node].predicts || pairs[term.nodes[1].node].predicts;
        if (term.is_base)
            design_add(design, &term);
    }
}

static void design_own_past(const struct fit *fit, struct design *design)
{
    struct term own = fit->design.terms[OWN_TERM];
    own.features = 0;
    design_start(design, own);
    design->least_age = fit->design.least_age;
    for (size_t i = 0; i < fit->base_count; i++)
        if (fit->design.terms[i].kind == TERM_HARMONICS)
            design_add(design, &fit->design.terms[i]);
}

/* Zeros stay. Returns the count of the others. */
static double rank(const struct linker *linker, float *scores, struct ranked *sorted)
{
    size_t count = 0;
    for (size_t row = 0; row < linker->rows.count; row++)
        if (scores[row] != 0)
            sorted[count++] = (struct ranked){scores[row], (uint32_t)row};
    qsort(sorted, count, sizeof *sorted, by_value);
    const double n = (double)count, scale = count > 1 ? sqrt(12 / (n * n * n - n)) : 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && (end == first || sorted[end].value == sorted[first].value))
            end++;
        for (size_t i = first; i < end; i++)
            scores[sorted[i].row] = (float)(((double)(first + end) - n) / 2 * scale);
    }
    return n;
}

static void rank_node(struct linker *linker, size_t node, struct ranked *sorted)
{
    float *residuals = linker->residuals + node * linker->length;
    float *moves = linker->moves + node * linker->length;
    struct design design;
    design_proven(linker, node, &design);
    find_residuals(linker, &design, residuals);
    design_own_past(linker->fits[node], &design);
    find_residuals(linker, &design, moves);
    linker->counts[node] = rank(linker, residuals, sorted);
    rank(linker, moves, sorted);
}

static double residual_correlation(const struct linker *linker, size_t a, size_t b)
{
    return linker->solver->dictionary->kernel->inner(linker->residuals + a * linker->length,
                                                     linker->residuals + b * linker->length,
                                                     linker->rows.count);
}

static void correlate(struct linker *linker)
{
    const size_t nodes = linker->nodes;
    const float **series = allocate(nodes, sizeof *series);
    double *sums = allocate(BAND * nodes, sizeof *sums);
    for (size_t node = 0; node < nodes; node++)
        series[node] = linker->moves + node * linker->length;
    for (size_t first = 0; first < nodes; first += BAND) {
        const size_t count = min_size(BAND, nodes - first);
        linker->solver->dictionary->kernel->dots((struct series_list){series, first + count},
                                                 (struct series_list){series + first, count},
                                                 linker->rows.count, NONE, sums, BAND);
        for (size_t a = 0; a < first + count; a++)
            for (size_t b = first; b < first + count; b++)
                linker->correlations[a * nodes + b] = linker->correlations[b * nodes + a] =
                    (float)sums[a * BAND + b - first];
    }
    free((void *)series);
    free(sums);
}

static double correlation(const struct linker *linker, size_t a, size_t b)
{
    return linker->correlations[a * linker->nodes + b];
}

static void find_closest(struct linker *linker, size_t node)
{
    double sizes[MOST_GIVEN];
    struct ranking closest = {MOST_GIVEN, 0, linker->closest[node], sizes};
    for (size_t other = 0; other < linker->nodes; other++)
        if (other != node && fabs(correlation(linker, node, other)) > LEAST_STRENGTH / 2)
            ranking_offer(&closest, other, fabs(correlation(linker, node, other)));
    while (closest.count < MOST_GIVEN)
        closest.items[closest.count++] = NONE;
}

/* Gaussian elimination of the variables from `kept` on. */
static void eliminate(double *matrix, size_t size, size_t stride, size_t kept)
{
    while (size-- > kept) {
        const double *pivot = matrix + size * stride;
        for (size_t i = 0; i < size && pivot[size] > 1e-9; i++)
            for (size_t j = 0; j < size; j++)
                matrix[i * stride + j] -= pivot[i] * pivot[j] / pivot[size];
    }
}

/* Given the nodes that are closest to either. */
static double partial_correlation(const struct linker *linker, size_t a, size_t b)
{
    size_t nodes[2 + 2 * MOST_GIVEN] = {a, b}, count = 2;
    double matrix[COUNT_OF(nodes)][COUNT_OF(nodes)];
    for (size_t i = 0; i < 2 * MOST_GIVEN && (double)(4 * count) < linker->counts[a]; i++) {
        const size_t other = linker->closest[nodes[i % 2]][i / 2];
        bool is_new = other != NONE;
        for (size_t j = 0; j < count; j++)
            is_new &= nodes[j] != other;
        if (is_new)
            nodes[count++] = other;
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            matrix[i][j] = correlation(linker, nodes[i], nodes[j]);
    eliminate(matrix[0], count, COUNT_OF(nodes), 2);
    return clamp(matrix[0][1] / sqrt(larger(matrix[0][0] * matrix[1][1], 1e-18)), -1, 1);
}

/* Granger's test on the two nodes alone: the share of the target's error that the source's past
 * cuts, on rows that it was not fitted to. */
static double lead_share(struct linker *linker, size_t source, size_t target)
{
    struct design design;
    struct fit fit;
    struct proof proof;
    size_t columns[MOST_COLUMNS];
    const struct term past =
        node_term(*design_target(&linker->fits[source]->design), LEAD_LAGS, 1, 0);
    design_start(&design,
                 node_term(*design_target(&linker->fits[target]->design), LEAD_LAGS, 1, 0));
    design_add(&design, &past);
    regress(linker, &design);
    sweep_enter(&linker->solver->all, design.starts[OWN_TERM + 1], LEAD_LAGS);
    solver_fit(linker->solver, &design, design.terms, &fit, columns);
    prove_terms(linker->solver, &fit, columns, linker->rows, (bool[]){true}, &proof);
    return larger(proof.held_out, 0);
}

static size_t leader_of(struct linker *linker, size_t a, size_t b, double rows)
{
    static const int favour[] = {[PRIOR_OPEN] = 0, [PRIOR_KNOWN] = 1, [PRIOR_FORBIDDEN] = -1};
    const int of_a = favour[solver_prior(linker->solver, a, b)],
              of_b = favour[solver_prior(linker->solver, b, a)];
    if (of_a != of_b)
        return of_a > of_b ? a : b;
    if (of_a < 0)
        return NONE;
    const double forth = lead_share(linker, a, b), back = lead_share(linker, b, a);
    const double most = larger(forth, back), least = smaller(forth, back);
    const size_t first = forth > back ? a : b, second = a + b - first;
    const struct pair *along = &linker->pairs[second][first],
                      *against = &linker->pairs[first][second];
    if (!(most > least) || (against->present && !along->present))
        return NONE;
    if (along->present && !against->present && along->norm > LEADING_NORM)
        return first;
    return most > CLEAR_LEAD * least &&
                   most > LEAST_LEAD * (1 - pow(correlation(linker, a, b), 2) / 2) &&
                   surprise_of((most - least) * rows, LEAD_LAGS) > LEAD_SURPRISE * linker->threshold
               ? first
               : NONE;
}

/* False if the pair is no link. */
static bool judge_pair(struct linker *linker, struct link *link)
{
    if (!(fabs(correlation(linker, link->a, link->b)) > LEAST_STRENGTH / 2))
        return false;
    const double plain = residual_correlation(linker, link->a, link->b);
    if (!(fabs(plain) > LEAST_STRENGTH))
        return false;
    const double partial = partial_correlation(linker, link->a, link->b);
    const double rows = smaller(linker->counts[link->a], linker->counts[link->b]);
    link->strength = clamp(fabs(partial) < fabs(plain) ? partial : plain, -1, 1);
    /* Fisher's transform, whose variance is a little larger for ranks. */
    link->evidence =
        atanh(smaller(fabs(link->strength), 1 - 1e-9)) * sqrt(larger(rows - MOST_GIVEN, 0) / 1.06);
    if (!(plain * partial > 0 &&
          fabs(partial) > larger(LEAST_STRENGTH, LEAST_DIRECT * fabs(plain))) ||
        surprise_of(link->evidence * link->evidence, 1) < linker->threshold - M_LN2)
        return false;
    link->leads = leader_of(linker, link->a, link->b, rows);
    return true;
}

size_t links_find(struct solver *solver, const struct fit *const *fits,
                  const struct pair *const *pairs, struct rows rows, double threshold,
                  struct link **links)
{
    const size_t nodes = solver->dictionary->history->nodes;
    struct linker linker = {solver,
                            fits,
                            pairs,
                            threshold,
                            .rows = rows,
                            .nodes = nodes,
                            .length = LINK_ROWS + SERIES_PAD};
    *links = NULL;
    if (linker.rows.count < LEAST_ROWS)
        return 0;
    struct ranked *sorted = allocate(LINK_ROWS, sizeof *sorted);
    linker.gram.cells = allocate(gram_cells(MOST_COLUMNS), sizeof *linker.gram.cells);
    linker.residuals = allocate(nodes, linker.length * sizeof *linker.residuals);
    linker.moves = allocate(nodes, linker.length * sizeof *linker.moves);
    linker.counts = allocate(nodes, sizeof *linker.counts);
    linker.correlations = allocate(nodes, nodes * sizeof *linker.correlations);
    linker.closest = allocate(nodes, sizeof *linker.closest);
    for (size_t node = 0; node < nodes; node++)
        if (fits[node])
            rank_node(&linker, node, sorted);
    correlate(&linker);
    for (size_t node = 0; node < nodes; node++)
        find_closest(&linker, node);
    struct buffer found = {0};
    for (size_t a = 0; a < nodes; a++)
        for (struct link link = {.a = a, .b = a + 1}; link.b < nodes; link.b++)
            if (judge_pair(&linker, &link))
                buffer_add(&found, (const char *)&link, sizeof link);
    free(sorted);
    free(linker.gram.cells);
    free(linker.residuals);
    free(linker.moves);
    free(linker.counts);
    free(linker.correlations);
    free(linker.closest);
    *links = (struct link *)(void *)found.data;
    return found.length / sizeof **links;
}
