/* Lorenz's 1996 ring, x_i' = (x_{i+1} - x_{i-2}) x_{i-1} - x_i + F, by fourth-order Runge-Kutta. */
#include "base/buffer.h"
#include "simulate/simulate.h"

#include <string.h>

enum { STEPS_PER_ROW = 10, SETTLING_ROWS = 200 };

#define FORCE 10.0
#define STEP 0.01
#define NOISE 0.1

static void advance(double *state, size_t nodes)
{
    static const double reach[] = {0.5, 0.5, 1, 0}, share[] = {1, 2, 2, 1};
    double *start = state + nodes, *probe = start + nodes, *slope = probe + nodes;
    for (size_t step = 0; step < STEPS_PER_ROW; step++) {
        memcpy(start, state, nodes * sizeof *state);
        memcpy(probe, state, nodes * sizeof *state);
        for (size_t stage = 0; stage < 4; stage++) {
            for (size_t i = 0; i < nodes; i++)
                slope[i] = (probe[(i + 1) % nodes] - probe[(i + nodes - 2) % nodes]) *
                               probe[(i + nodes - 1) % nodes] -
                           probe[i] + FORCE;
            for (size_t i = 0; i < nodes; i++) {
                state[i] += STEP / 6 * share[stage] * slope[i];
                probe[i] = start[i] + STEP * reach[stage] * slope[i];
            }
        }
    }
}

static void start(struct simulation *simulation)
{
    double *state = simulation->self = allocate(4 * simulation->nodes, sizeof *state);
    for (size_t i = 0; i < simulation->nodes; i++)
        state[i] = random_normal(&simulation->random);
    for (size_t row = 0; row < SETTLING_ROWS; row++)
        advance(state, simulation->nodes);
}

static void step(struct simulation *simulation, double *values)
{
    const size_t nodes = simulation->nodes, offsets[] = {1, nodes - 1, nodes - 2};
    double *state = simulation->self;
    advance(state, nodes);
    for (size_t i = 0; i < nodes; i++) {
        values[i] = state[i] + NOISE * random_normal(&simulation->random);
        for (size_t j = 0; j < COUNT_OF(offsets) && simulation->row == 1; j++)
            simulation_report(simulation, (i + offsets[j]) % nodes, i, 1, 1);
    }
}

const struct generator lorenz96_generator = {"lorenz96", 20,   4,     MAX_NODES, 1000,
                                             0,          NULL, start, step};
