#include "model/shortlist/links.h"

#include "base/buffer.h"
#include "model/shortlist/chance.h"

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
#define CLEAR_LEAD 1.6
/* And the difference must be this much more surprising than an edge: noisy sensors feign leads. */
#define LEAD_PRICE 5.0
/* The rank correlation, and the partial one, must both pass this. */
#define LEAST_STRENGTH 0.135

struct linker {
    const struct shortlist *model;
    struct span_of_rows rows;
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

static bool takes_part(const struct shortlist *model, size_t node)
{
    return model->targets[node].term_count && !sensor_is_muted(&model->sensors[node]);
}

/* Writes the fixed columns of a fit of the node's values, on the rows that have a residual. */
static struct fit *start_fit(const struct linker *linker, size_t node)
{
    const struct shortlist *model = linker->model;
    struct workshop *shop = model->workshops;
    struct fit *fit = &shop->fit;
    fit_start(fit, linker->rows.count);
    float *response = fit_column(fit, FIT_RESPONSE), *mask = fit_column(fit, FIT_CONSTANT);
    const struct term now = block_term((struct tap){shortlist_gauge(model, node), 0, 1}, 1);
    term_columns(&shop->loom, &now, linker->rows, &response);
    target_residuals(&model->targets[node], linker->rows, mask);
    fit->count = 0;
    for (size_t row = 0; row < linker->rows.count; row++)
        fit->count += mask[row] = mask[row] != 0 ? 1.0F : 0.0F;
    memset(mask + linker->rows.count, 0, SERIES_PAD * sizeof *mask);
    fit->ridge = fit->least_noise = 0;
    return fit;
}

static void add_term(const struct linker *linker, struct fit *fit, const struct term *term)
{
    float *columns[MAX_ORDER + 2 * MOST_HARMONICS];
    for (size_t i = 0; i < term->size; i++)
        columns[i] = fit_column(fit, fit_take(fit));
    term_columns(&linker->model->workshops->loom, term, linker->rows, columns);
}

static void fit_columns(struct fit *fit, size_t end)
{
    fit_enter(fit);
    for (uint16_t column = FIT_CONSTANT; column < (uint16_t)end; column++)
        fit_toggle(fit, (struct column_set){&column, 1});
}

static void find_moves(const struct linker *linker, size_t node, float *moves)
{
    const struct target *target = &linker->model->targets[node];
    struct fit *fit = start_fit(linker, node);
    if (!(fit->count > 0))
        return;
    for (const struct term *term = target->terms; term < target->terms + target->term_count; term++)
        if (term->kind == TERM_OWN || term->kind == TERM_CLOCK)
            add_term(linker, fit, term);
    fit_columns(fit, fit->top);
    memcpy(moves, fit_residual(fit), linker->rows.count * sizeof *moves);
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
    target_residuals(&linker->model->targets[node], linker->rows, residuals);
    find_moves(linker, node, moves);
    linker->counts[node] = rank(linker, residuals, sorted);
    rank(linker, moves, sorted);
}

static double residual_correlation(const struct linker *linker, size_t a, size_t b)
{
    const float *series[] = {linker->residuals + a * linker->length,
                             linker->residuals + b * linker->length};
    double sum = 0;
    linker->model->plan->mode.kernel->dots((struct series_list){series, 1},
                                           (struct series_list){series + 1, 1}, linker->rows.count,
                                           NONE, &sum, 0);
    return sum;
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
        linker->model->plan->mode.kernel->dots((struct series_list){series, first + count},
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
    size_t *closest = linker->closest[node], count = 0;
    for (size_t other = 0; other < linker->nodes; other++) {
        const double size = fabs(correlation(linker, node, other));
        if (other == node || !(size > LEAST_LINK / 2) ||
            (count == MOST_GIVEN && size <= fabs(correlation(linker, node, closest[count - 1]))))
            continue;
        size_t at = count < MOST_GIVEN ? count++ : count - 1;
        for (; at && fabs(correlation(linker, node, closest[at - 1])) < size; at--)
            closest[at] = closest[at - 1];
        closest[at] = other;
    }
    while (count < MOST_GIVEN)
        closest[count++] = NONE;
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

/* Granger's test on the two nodes alone: what the source's past adds to the target's. */
static double lead_square(const struct linker *linker, size_t source, size_t target)
{
    struct fit *fit = start_fit(linker, target);
    uint16_t tested[LEAD_LAGS];
    for (size_t i = 0; i < 2 * LEAD_LAGS; i++) {
        const struct gauge gauge = shortlist_gauge(linker->model, i < LEAD_LAGS ? target : source);
        const struct term past = block_term((struct tap){gauge, 1 + i % LEAD_LAGS, 1}, 1);
        tested[i % LEAD_LAGS] = (uint16_t)fit->top;
        add_term(linker, fit, &past);
    }
    fit_columns(fit, FIT_FIXED + LEAD_LAGS);
    return fit_test(fit, (struct column_set){tested, LEAD_LAGS}).square;
}

static size_t leader_of(const struct linker *linker, size_t a, size_t b)
{
    const double forth = lead_square(linker, a, b), back = lead_square(linker, b, a);
    const double most = larger(forth, back), least = smaller(forth, back);
    if (most < CLEAR_LEAD * least ||
        surprise_of(most - least, LEAD_LAGS) < linker->model->price + LEAD_PRICE)
        return NONE;
    return forth > back ? a : b;
}

/* False if the pair is no link. */
static bool judge_pair(const struct linker *linker, struct link *link)
{
    if (!(fabs(correlation(linker, link->a, link->b)) > LEAST_LINK / 2))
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
    if (!(plain * partial > 0 && fabs(partial) > LEAST_STRENGTH) ||
        surprise_of(link->evidence * link->evidence, 1) < linker->model->price - M_LN2)
        return false;
    link->leads = leader_of(linker, link->a, link->b);
    return true;
}

size_t shortlist_links(void *self, struct link **links)
{
    const struct shortlist *model = self;
    const size_t nodes = model->history.nodes;
    struct linker linker = {
        model, history_latest(&model->history, min_size(RESIDUAL_ROWS, shortlist_window(model))),
        nodes, .length = RESIDUAL_ROWS + SERIES_PAD};
    *links = NULL;
    if (linker.rows.count < LEAST_ROWS)
        return 0;
    struct ranked *sorted = allocate(RESIDUAL_ROWS, sizeof *sorted);
    linker.residuals = allocate(nodes, linker.length * sizeof *linker.residuals);
    linker.moves = allocate(nodes, linker.length * sizeof *linker.moves);
    linker.counts = allocate(nodes, sizeof *linker.counts);
    linker.correlations = allocate(nodes, nodes * sizeof *linker.correlations);
    linker.closest = allocate(nodes, sizeof *linker.closest);
    for (size_t node = 0; node < nodes; node++)
        if (takes_part(model, node))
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
    free(linker.residuals);
    free(linker.moves);
    free(linker.counts);
    free(linker.correlations);
    free(linker.closest);
    *links = (struct link *)(void *)found.data;
    return found.length / sizeof **links;
}
