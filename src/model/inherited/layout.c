#include "model/inherited/layout.h"

#include <string.h>

/* Hands out runs of doubles; without memory it only counts them. */
struct carver {
    double *memory;
    size_t used;
};

static double *carve(struct carver *carver, size_t count)
{
    carver->used += count;
    return carver->memory ? carver->memory + carver->used - count : NULL;
}

static size_t size_of(const struct old_moments *moments)
{
    return 1 + (moments->kept + 1) * moments->stride;
}

static struct old_moments carve_moments(struct carver *carver, size_t kept, size_t stride)
{
    struct old_moments moments = {kept, round_up(stride, OLD_PAD), NULL};
    moments.at = carve(carver, size_of(&moments));
    return moments;
}

static size_t slope_count(const struct old_group *group)
{
    return group->moments.kept * (round_up(group->nodes, OLD_PAD) + 1);
}

static void lay_out(struct inheritance *old, struct carver *carver)
{
    const struct settings *settings = old->plan->settings;
    const size_t order = old->order, width = old->features + 1;
    for (struct old_node *node = old->node; node < old->node + old->nodes; node++) {
        node->history = carve(carver, order + OLD_PERIOD);
        node->own = carve_moments(carver, order + 1 + OLD_ECHOES, order + 1 + OLD_ECHOES);
        node->slopes = carve(carver, order + order * order);
        node->raw = carve_moments(carver, width, width);
        node->whitening = carve(carver, old->features * width);
    }
    for (size_t target = 0, last = NONE; target < settings->target_count; target++) {
        const size_t index = settings->targets[target] / old->group_size;
        if (index == last)
            continue;
        struct old_group *group = &old->groups[last = index];
        group->first = index * old->group_size;
        group->nodes = min_size(old->group_size, old->nodes - group->first);
        group->moments = carve_moments(carver, group->nodes * order,
                                       round_up(group->nodes * order, OLD_PAD) + group->nodes);
        group->slopes = carve(carver, slope_count(group));
    }
    old->blends = carve(carver, 2 * settings->target_count);
    old->scratch = carve(carver, old->nodes + 2 * width);
}

struct inheritance *inheritance_create(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    const size_t nodes = settings->nodes, order = settings->order, targets = settings->target_count;
    const size_t features = 2 * settings->frequency_count;
    struct arena *arena = plan->arena;
    struct inheritance *old = arena_take(arena, 1, sizeof *old);
    if (!old)
        return NULL;
    *old = (struct inheritance){
        plan,
        nodes,
        order,
        features,
        OLD_EDGE_FIELDS + (order + 1) * OLD_PART_FIELDS + order + order * features,
        .group_size = divide_up(nodes, divide_up(nodes, max_size(OLD_REGRESSORS / order, 1)))};
    old->node = arena_take(arena, nodes, sizeof *old->node);
    old->groups = arena_take(arena, divide_up(nodes, old->group_size), sizeof *old->groups);
    old->fourier = arena_take(arena, (order + OLD_PERIOD) * nodes, (features + 1) * sizeof(float));
    old->edges =
        arena_take(arena, targets, (OLD_TARGET_FIELDS + nodes * old->edge_size) * sizeof(float));
    old->announced_lags = arena_take(arena, targets, nodes * sizeof(uint16_t));
    old->linear = arena_take(arena, nodes * order + features + 1, sizeof(float));
    if (arena->failed)
        return NULL;
    struct carver carver = {0};
    lay_out(old, &carver);
    old->doubles = arena_take(arena, carver.used, sizeof(double));
    lay_out(old, &(struct carver){old->doubles, 0});
    return old;
}

void inheritance_release(struct inheritance *old)
{
    struct arena *arena = old->plan->arena;
    void *const parts[] = {old->node,           old->groups, old->fourier, old->edges,
                           old->announced_lags, old->linear, old->doubles, old};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        arena_release(arena, parts[i]);
}

static void transfer_node(const struct inheritance *old, struct old_node *node, size_t filled,
                          struct archive *archive)
{
    archive_record(archive, &node->is, sizeof node->is);
    archive_doubles(archive, node->history, old->order + OLD_PERIOD);
    memmove(node->history, node->history + filled, old->order * sizeof *node->history);
    archive_bytes(archive, node->flags, sizeof node->flags);
    archive_doubles(archive, node->own.at, size_of(&node->own));
    archive_record(archive, &node->echoes, sizeof node->echoes);
    archive_doubles(archive, node->slopes, old->order + old->order * old->order);
    archive_doubles(archive, node->raw.at, size_of(&node->raw));
    archive_doubles(archive, node->whitening, old->features * (old->features + 1));
}

void inheritance_transfer(struct inheritance *old, struct archive *archive)
{
    const size_t row_size = old->nodes * (old->features + 1);
    const size_t target_size = OLD_TARGET_FIELDS + old->nodes * old->edge_size;
    /* The rows of an unfinished period; they are dropped, but for the lags. */
    size_t filled = 0;
    archive_u64(archive, &old->periods);
    archive_size(archive, &filled, OLD_PERIOD - 1);
    archive_bytes(archive, (char[OLD_PERIOD]){0}, filled);
    for (size_t node = 0; node < old->nodes; node++)
        transfer_node(old, &old->node[node], filled, archive);
    for (size_t node = 0; node < old->nodes; node++) {
        archive_doubles(archive, old->node[node].signature, OLD_SIGNATURE);
        archive_size(archive, &old->node[node].original, node);
    }
    for (size_t i = 0; i < divide_up(old->nodes, old->group_size); i++) {
        struct old_group *group = &old->groups[i];
        if (!group->nodes)
            continue;
        archive_doubles(archive, group->moments.at, size_of(&group->moments));
        archive_doubles(archive, group->slopes, slope_count(group));
    }
    archive_numbers(archive, old->fourier, sizeof(float), (old->order + filled) * row_size, 1);
    memmove(old->fourier, old->fourier + filled * row_size, old->order * row_size * sizeof(float));
    for (size_t target = 0; target < old->plan->settings->target_count; target++) {
        archive_doubles(archive, old->blends + 2 * target, 2);
        archive_numbers(archive, old->edges + target * target_size, sizeof(float), target_size, 1);
        archive_numbers(archive, old->announced_lags + target * old->nodes, sizeof(uint16_t),
                        old->nodes, 1);
    }
}

uint64_t inheritance_rows(const struct inheritance *old, uint64_t most)
{
    return old->periods < most / OLD_PERIOD ? old->periods * OLD_PERIOD : most;
}
