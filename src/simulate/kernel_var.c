/* The paper's nonlinear VAR. An edge adds its weight times a sum of Gaussian bumps of the source's
 * earlier value. rfnltiso(7) says which of these numbers the paper leaves open. */
#include "base/buffer.h"
#include "simulate/simulate.h"

#include <math.h>
#include <string.h>

enum { ORDER = 2, BUMPS = 10, SWITCH_ROWS = 1000, MAX_SIMULATED = 1000 };

#define EDGE_CHANCE 0.1
#define BUMP_VARIANCE 0.01
#define HEIGHT_VARIANCE 30.0
#define NOISE 0.5

struct link {
    size_t source, target, lag;
    double weight;
    double centres[BUMPS], heights[BUMPS];
};

struct system {
    double past[ORDER][MAX_SIMULATED]; /* lag 1 first */
    size_t count;
    struct link links[];
};

static void draw_function(struct link *link, struct random *random)
{
    link->weight = random_uniform(random);
    for (size_t i = 0; i < BUMPS; i++) {
        link->centres[i] = 2 * random_uniform(random) - 1;
        link->heights[i] = sqrt(HEIGHT_VARIANCE) * random_normal(random);
    }
}

/* Draws a graph between different nodes; with `links` NULL, only counts its edges. */
static size_t draw_graph(size_t nodes, struct random *random, struct link *links)
{
    size_t count = 0;
    for (size_t slot = 0; slot < nodes * nodes * ORDER; slot++) {
        struct link link = {slot % nodes, slot / nodes % nodes, slot / nodes / nodes + 1,
                            .weight = 0};
        if (link.source == link.target || random_uniform(random) >= EDGE_CHANCE)
            continue;
        draw_function(&link, random);
        if (links)
            links[count] = link;
        count++;
    }
    return count;
}

static void start(struct simulation *simulation)
{
    const size_t nodes = simulation->nodes;
    struct random before;
    size_t count = 0;
    do { /* a switch needs an edge to take away, and a free place */
        before = simulation->random;
        count = draw_graph(nodes, &simulation->random, NULL);
    } while (!count || count == nodes * (nodes - 1) * ORDER);
    struct system *system = simulation->self =
        allocate(1, sizeof *system + count * sizeof *system->links);
    system->count = draw_graph(nodes, &before, system->links);
}

static void report(const struct simulation *simulation, const struct link *link, double weight)
{
    simulation_report(simulation, link->source, link->target, link->lag, weight);
}

static void advance(struct simulation *simulation, double *values)
{
    struct system *system = simulation->self;
    for (size_t node = 0; node < simulation->nodes; node++)
        values[node] = NOISE * random_normal(&simulation->random);
    for (size_t i = 0; i < system->count && simulation->row > ORDER; i++) {
        const struct link *link = &system->links[i];
        for (size_t bump = 0; bump < BUMPS; bump++) {
            const double gap = system->past[link->lag - 1][link->source] - link->centres[bump];
            values[link->target] +=
                link->weight * link->heights[bump] * exp(-gap * gap / (2 * BUMP_VARIANCE));
        }
    }
    for (size_t lag = ORDER; lag-- > 0;)
        memcpy(system->past[lag], lag ? system->past[lag - 1] : values,
               simulation->nodes * sizeof *values);
}

static bool is_free(const struct system *system, const struct link *link)
{
    for (size_t i = 0; i < system->count; i++)
        if (system->links[i].source == link->source && system->links[i].target == link->target &&
            system->links[i].lag == link->lag)
            return false;
    return link->source != link->target;
}

static void step_switching(struct simulation *simulation, double *values)
{
    struct system *system = simulation->self;
    struct random *random = &simulation->random;
    for (size_t i = 0; i < system->count && simulation->row == 1; i++)
        report(simulation, &system->links[i], system->links[i].weight);
    if (simulation->row > 1 && simulation->row % SWITCH_ROWS == 1) {
        struct link *old = &system->links[random_below(random, system->count)], link;
        do {
            link.source = random_below(random, simulation->nodes);
            link.target = random_below(random, simulation->nodes);
            link.lag = 1 + random_below(random, ORDER);
        } while (!is_free(system, &link));
        draw_function(&link, random);
        report(simulation, old, 0);
        report(simulation, &link, link.weight);
        *old = link;
    }
    advance(simulation, values);
}

static void step_drifting(struct simulation *simulation, double *values)
{
    struct system *system = simulation->self;
    const double drift = 0.01 * sin(0.03 * (double)(simulation->row - 1));
    for (size_t i = 0; i < system->count; i++) {
        system->links[i].weight += drift;
        report(simulation, &system->links[i], system->links[i].weight);
    }
    advance(simulation, values);
}

const struct generator switching_generator = {"switching", 5,    2,     MAX_SIMULATED, 3000,
                                              0,           NULL, start, step_switching};
const struct generator drifting_generator = {"drifting", 5,    2,     MAX_SIMULATED, 3000,
                                             0,          NULL, start, step_drifting};
