#include "model/truth.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct entry {
    uint64_t row;
    size_t sequence; /* of two lines for one row, the later holds */
    size_t pair, slot;
    double weight;
};

struct pair {
    double energy; /* the squared norm over all lags */
    bool is_edge;
};

struct truth {
    const struct settings *settings;
    size_t *target_of;     /* [node], or NONE */
    struct entry *entries; /* [count] */
    size_t count, capacity, applied;
    bool sorted, lacks_lags;
    size_t slots;       /* 0 for an unknown lag, then one per lag, then one for all longer lags */
    double *weights;    /* [target][source][slots] */
    struct pair *pairs; /* [pair_count], in the comparison under way */
    size_t pair_count;
    double totals[2], errors[2]; /* [is an edge] */
};

struct truth *truth_create(const struct settings *settings)
{
    struct truth *truth = allocate(1, sizeof *truth);
    const size_t pairs = settings->target_count * settings->nodes;
    truth->settings = settings;
    truth->slots = settings->order + 2;
    truth->weights = allocate(pairs * truth->slots, sizeof *truth->weights);
    truth->pairs = allocate(pairs, sizeof *truth->pairs);
    truth->target_of = allocate(settings->nodes, sizeof *truth->target_of);
    for (size_t node = 0; node < settings->nodes; node++)
        truth->target_of[node] = NONE;
    for (size_t target = 0; target < settings->target_count; target++)
        truth->target_of[settings->targets[target]] = target;
    return truth;
}

void truth_add(struct truth *truth, const struct truth_line *line)
{
    const size_t target = truth->target_of[line->target];
    truth->lacks_lags |= !line->lag && line->weight != 0;
    if (target == NONE)
        return;
    if (truth->count == truth->capacity) {
        truth->capacity = 2 * truth->capacity + 64;
        truth->entries = reallocate(truth->entries, truth->capacity, sizeof *truth->entries);
    }
    truth->entries[truth->count] =
        (struct entry){line->row, truth->count, target * truth->settings->nodes + line->source,
                       min_size(line->lag, truth->slots - 1), fabs(line->weight)};
    truth->count++;
}

static int by_row(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return a->sequence < b->sequence ? -1 : 1;
}

void truth_start(struct truth *truth, uint64_t row)
{
    if (!truth->sorted && truth->count)
        qsort(truth->entries, truth->count, sizeof *truth->entries, by_row);
    truth->sorted = true;
    for (; truth->applied < truth->count && truth->entries[truth->applied].row <= row;
         truth->applied++) {
        const struct entry *entry = &truth->entries[truth->applied];
        double *weights = truth->weights + entry->pair * truth->slots;
        if (!entry->slot)
            memset(weights, 0, truth->slots * sizeof *weights);
        weights[entry->slot] = entry->weight;
    }
    truth->pair_count = 0;
    memset(truth->totals, 0, sizeof truth->totals);
    memset(truth->errors, 0, sizeof truth->errors);
}

static void tally(struct truth *truth, double weight, double norm, double delta)
{
    const bool is_edge = weight >= delta && weight > 0;
    truth->totals[is_edge]++;
    truth->errors[is_edge] += is_edge ? norm < delta : norm > delta;
}

void truth_compare(struct truth *truth, size_t target, const double *norms, double unit,
                   double delta)
{
    const size_t nodes = truth->settings->nodes, order = truth->settings->order;
    for (size_t source = 0; source < nodes; source++) {
        if (source == truth->settings->targets[target])
            continue;
        const double *weights = truth->weights + (target * nodes + source) * truth->slots;
        double energy = 0, weight = 0;
        for (size_t slot = 0; slot < truth->slots; slot++) {
            const bool modelled = slot >= 1 && slot <= order;
            const double norm = modelled ? norms[(slot - 1) * nodes + source] / unit : 0;
            energy += norm * norm;
            weight = larger(weight, weights[slot]);
            if (!truth->lacks_lags && (modelled || weights[slot] >= larger(delta, 1e-300)))
                tally(truth, weights[slot], norm, delta);
        }
        if (truth->lacks_lags)
            tally(truth, weight, sqrt(energy), delta);
        truth->pairs[truth->pair_count++] = (struct pair){energy, weight > 0};
    }
}

static int by_energy(const void *left, const void *right)
{
    const struct pair *a = left, *b = right;
    return (a->energy > b->energy) - (a->energy < b->energy);
}

struct accuracy truth_accuracy(struct truth *truth)
{
    const struct pair *pairs = truth->pairs;
    qsort(truth->pairs, truth->pair_count, sizeof *pairs, by_energy);
    double wins = 0, edges = 0, others = 0;
    for (size_t first = 0, end = 0; first < truth->pair_count; first = end) {
        double tied[2] = {0};
        for (; end < truth->pair_count && by_energy(&pairs[end], &pairs[first]) == 0; end++)
            tied[pairs[end].is_edge]++;
        wins += tied[1] * (others + tied[0] / 2);
        edges += tied[1];
        others += tied[0];
    }
    return (struct accuracy){wins / (edges * others), truth->errors[1] / truth->totals[1],
                             truth->errors[0] / truth->totals[0]};
}

void truth_destroy(struct truth *truth)
{
    if (!truth)
        return;
    free(truth->target_of);
    free(truth->entries);
    free(truth->weights);
    free(truth->pairs);
    free(truth);
}
