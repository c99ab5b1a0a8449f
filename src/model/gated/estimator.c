/* The default mode's set-up and saved state. */
#include "model/gated/gated.h"

#include "base/random.h"

#include <math.h>

/* A monitor looks at its graph all the time; the level is shared among this many looks. */
#define LOOKS 1000.0
#define ALARM_MEMORIES 10.0 /* and among the alarms of this many times the memory */
#define FADING_MEMORIES 2.0 /* evidence fades more slowly than the weights that earn it */
#define PLAIN_GATE_NODES 30.0

static void set_thresholds(struct gated *gated)
{
    const struct settings *settings = gated->plan->settings;
    const double nodes = (double)settings->nodes, pairs = larger(nodes * (nodes - 1), 1);
    const double parts = (double)settings->order + 1;
    gated->present_at = normal_quantile(settings->level / pairs);
    gated->shape = (struct gated_shape){
        .sources = settings->nodes,
        .order = settings->order,
        .features = 2 * settings->frequency_count,
        .step = (float)settings->step,
        .least_step = (float)(1 / settings->memory),
        .lambda = (float)settings->lambda,
        .fading = (float)(1 - PERIOD / (FADING_MEMORIES * settings->memory)),
        .gate_scale = (float)larger(log(nodes) / log(PLAIN_GATE_NODES), 1),
        .announce_at = (float)normal_quantile(settings->level / (pairs * LOOKS)),
        .alarm_at = (float)log(pairs * parts * ALARM_MEMORIES * settings->memory / settings->level),
    };
}

static void create_nodes(struct gated *gated)
{
    const struct settings *settings = gated->plan->settings;
    struct arena *arena = gated->plan->arena;
    const size_t nodes = settings->nodes;
    gated->sensors = arena_take(arena, nodes, sizeof *gated->sensors);
    gated->bases = arena_take(arena, nodes, sizeof *gated->bases);
    double *memory =
        arena_take(arena, nodes * (sensor_size(settings) + basis_size(settings)), sizeof *memory);
    for (size_t node = 0; node < nodes && memory; node++) {
        memory = sensor_place(&gated->sensors[node], settings, memory);
        memory = basis_place(&gated->bases[node], settings, memory);
    }
    copies_create(&gated->copies, gated->plan);
}

static void create_vars(struct gated *gated)
{
    const struct settings *settings = gated->plan->settings;
    const size_t size = var_group_size(settings);
    gated->vars =
        arena_take(gated->plan->arena, divide_up(settings->nodes, size), sizeof *gated->vars);
    for (size_t target = 0; target < settings->target_count && gated->vars; target++) {
        size_t first = settings->targets[target] / size * size;
        if (!gated->var_count || gated->vars[gated->var_count - 1].first != first)
            var_create(&gated->vars[gated->var_count++], gated->plan, first);
    }
}

static void *create(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    struct arena *arena = plan->arena;
    struct gated *gated = arena_take(arena, 1, sizeof *gated);
    if (!gated)
        return NULL;
    const size_t nodes = settings->nodes, order = settings->order, targets = settings->target_count;
    gated->plan = plan;
    set_thresholds(gated);
    gated->lanes = plan->mode.kernel->float_lanes;
    gated->tile_count = divide_up(targets, gated->lanes);
    gated->tile_size = gated_edge_at(&gated->shape, nodes) * gated->lanes;
    gated->tiles = arena_take(arena, gated->tile_count * gated->tile_size, sizeof *gated->tiles);
    gated->changed = arena_take(arena, gated->tile_count, sizeof *gated->changed);
    gated->announced_lag = arena_take(arena, targets * nodes, sizeof *gated->announced_lag);
    gated->blends = arena_take(arena, targets, sizeof *gated->blends);
    gated->fourier =
        arena_take(arena, (order + PERIOD) * nodes * (gated->shape.features + 1), sizeof(float));
    gated->linear = arena_take(arena, PERIOD * nodes * (order + 1), sizeof(float));
    gated->readings = arena_take(arena, nodes * PERIOD, sizeof *gated->readings);
    gated->guesses = arena_take(arena, nodes * PERIOD, sizeof *gated->guesses);
    gated->scratch_size = max_size(sensor_scratch_size(settings), basis_scratch_size(settings));
    gated->scratch_size =
        round_up(max_size(gated->scratch_size, var_scratch_size(settings)), KERNEL_PAD);
    gated->scratch = arena_take(arena, plan->mode.threads * gated->scratch_size, sizeof(double));
    create_nodes(gated);
    create_vars(gated);
    return gated;
}

static size_t room(const void *self)
{
    const struct gated *gated = self;
    return PERIOD - gated->filled;
}

static void transfer(void *self, struct archive *archive)
{
    struct gated *gated = self;
    const struct settings *settings = gated->plan->settings;
    const size_t nodes = settings->nodes, order = settings->order;
    archive_u64(archive, &gated->period);
    archive_size(archive, &gated->filled, PERIOD - 1);
    archive_flags(archive, gated->lagged, gated->filled);
    for (size_t node = 0; node < nodes; node++) {
        sensor_transfer(&gated->sensors[node], order, archive);
        basis_transfer(&gated->bases[node], settings, archive);
    }
    copies_transfer(&gated->copies, archive);
    for (size_t i = 0; i < gated->var_count; i++)
        var_transfer(&gated->vars[i], archive);
    archive_numbers(archive, gated->fourier, sizeof(float),
                    (order + gated->filled) * nodes * (gated->shape.features + 1), 1);
    for (size_t target = 0; target < settings->target_count; target++) {
        archive_doubles(archive, &gated->blends[target].match, 1);
        archive_doubles(archive, &gated->blends[target].power, 1);
        archive_numbers(archive, gated_lane(gated, target), sizeof(float),
                        gated_edge_at(&gated->shape, nodes), gated->lanes);
        archive_numbers(archive, gated->announced_lag + target * nodes, sizeof(uint16_t), nodes, 1);
    }
}

const struct estimator gated_estimator = {create, room, gated_run, gated_target_norms, transfer};
