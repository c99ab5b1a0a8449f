/* A simulated separator train: a well stream passes a high-, a medium- and a low-pressure
 * separator; the gas goes on to a compressor and the water to a degasser. Each sensor is a
 * first-order lag with its own disturbance, pushed by its neighbours through pipes, valves and
 * controllers. It is plausible in its units and time scales, and is no model of a real plant. */
#include "base/buffer.h"
#include "simulate/simulate.h"

#include <math.h>
#include <string.h>

enum sensor {
    WELL_P,
    WELL_T,
    INLET_P,
    INLET_T,
    HP_P,
    HP_T,
    HP_OIL,
    HP_WATER,
    HEATER_T,
    MP_P,
    MP_T,
    MP_OIL,
    MP_WATER,
    LP_P,
    LP_T,
    LP_OIL,
    SCRUBBER_P,
    SCRUBBER_L,
    COOLER_T,
    COMPRESSOR_P,
    COMPRESSOR_T,
    DEGASSER_P,
    DEGASSER_L,
    EXPORT_P,
    SENSORS
};

enum { SECONDS = 5, ORDER = 2, SETTLING_ROWS = 1000 };

static const struct {
    const char *name;
    double usual, spread; /* in the sensor's unit */
    double seconds;       /* its time constant */
} sensors[SENSORS] = {
    [WELL_P] = {"well_bar", 86, 1.2, 60},
    [WELL_T] = {"well_degC", 74, 0.6, 150},
    [INLET_P] = {"inlet_bar", 41, 0.5, 30},
    [INLET_T] = {"inlet_degC", 66, 0.5, 90},
    [HP_P] = {"hp_bar", 32, 0.3, 40},
    [HP_T] = {"hp_degC", 63, 0.4, 150},
    [HP_OIL] = {"hp_oil_pct", 55, 2.5, 90},
    [HP_WATER] = {"hp_water_pct", 28, 1.5, 120},
    [HEATER_T] = {"heater_degC", 82, 0.8, 60},
    [MP_P] = {"mp_bar", 11, 0.15, 40},
    [MP_T] = {"mp_degC", 78, 0.5, 120},
    [MP_OIL] = {"mp_oil_pct", 50, 2.5, 90},
    [MP_WATER] = {"mp_water_pct", 18, 1.2, 120},
    [LP_P] = {"lp_bar", 1.8, 0.04, 40},
    [LP_T] = {"lp_degC", 71, 0.4, 150},
    [LP_OIL] = {"lp_oil_pct", 48, 2, 90},
    [SCRUBBER_P] = {"scrub_bar", 30, 0.3, 30},
    [SCRUBBER_L] = {"scrub_pct", 22, 2, 90},
    [COOLER_T] = {"cooler_degC", 30, 0.7, 60},
    [COMPRESSOR_P] = {"comp_bar", 118, 1.1, 30},
    [COMPRESSOR_T] = {"comp_degC", 126, 1.3, 90},
    [DEGASSER_P] = {"degas_bar", 1.4, 0.03, 40},
    [DEGASSER_L] = {"degas_pct", 60, 2.5, 90},
    [EXPORT_P] = {"export_bar", 64, 0.9, 30},
};

/* How a source's deviation, in spreads, acts on its target. */
static double pipe_flow(double x)
{
    return x / sqrt(1 + fabs(x));
}

static double valve(double x) /* a controller's valve, which saturates */
{
    return tanh(1.5 * x);
}

static double relief(double x) /* opens above its set point */
{
    return clamp(1.5 * x, 0, 3) - 0.6;
}

static double off_design(double x) /* losses grow on both sides of the design point */
{
    return 1.2 - 2.2 * exp(-x * x);
}

static const struct {
    enum sensor source, target;
    size_t lag;
    double weight; /* against the target's disturbance */
    double (*shape)(double x);
} links[] = {
    {WELL_P, INLET_P, 1, 0.6, pipe_flow},
    {WELL_T, INLET_T, 2, 0.5, pipe_flow},
    {WELL_P, INLET_T, 1, -0.3, pipe_flow},
    {INLET_P, HP_P, 1, 0.5, pipe_flow},
    {INLET_P, HP_OIL, 2, 0.4, pipe_flow},
    {INLET_P, HP_WATER, 2, 0.4, relief},
    {INLET_T, HP_T, 2, 0.4, pipe_flow},
    {HP_OIL, INLET_P, 1, -0.4, valve}, /* a high level closes the choke */
    {HP_OIL, MP_OIL, 1, 0.5, valve},
    {HP_OIL, HEATER_T, 1, -0.4, valve},
    {HP_T, HEATER_T, 2, 0.4, pipe_flow},
    {HP_P, SCRUBBER_P, 1, 0.6, valve},
    {HP_WATER, DEGASSER_L, 1, 0.5, valve},
    {HEATER_T, MP_T, 2, 0.5, pipe_flow},
    {MP_T, HEATER_T, 1, -0.4, valve}, /* the heater's controller */
    {MP_T, MP_P, 1, 0.4, pipe_flow},
    {MP_T, LP_T, 2, 0.4, pipe_flow},
    {MP_OIL, LP_OIL, 1, 0.5, valve},
    {MP_OIL, MP_WATER, 2, 0.4, off_design},
    {MP_P, LP_P, 1, 0.5, relief},
    {MP_WATER, DEGASSER_L, 2, 0.3, valve},
    {LP_OIL, EXPORT_P, 1, 0.7, valve},
    {SCRUBBER_P, COMPRESSOR_P, 1, 0.6, pipe_flow},
    {SCRUBBER_P, COMPRESSOR_T, 2, 0.5, off_design},
    {COMPRESSOR_P, SCRUBBER_P, 2, -0.4, valve}, /* the compressor's speed controller */
    {HP_T, COOLER_T, 2, 0.4, pipe_flow},
    {COOLER_T, SCRUBBER_L, 2, -0.4, pipe_flow},
    {COOLER_T, COMPRESSOR_T, 1, 0.3, pipe_flow},
    {DEGASSER_L, DEGASSER_P, 1, 0.5, relief},
};

/* Deviations in spreads, lag 1 first. */
struct plant {
    double past[ORDER][SENSORS];
};

static void advance(struct plant *plant, struct random *random)
{
    double pushes[SENSORS], powers[SENSORS];
    for (size_t i = 0; i < SENSORS; i++) {
        pushes[i] = random_normal(random);
        powers[i] = 0;
    }
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        pushes[links[i].target] +=
            links[i].weight * links[i].shape(plant->past[links[i].lag - 1][links[i].source]);
        powers[links[i].target] += links[i].weight * links[i].weight;
    }
    memmove(plant->past[1], plant->past[0], (ORDER - 1) * sizeof plant->past[0]);
    for (size_t i = 0; i < SENSORS; i++) {
        /* Slow pushes add up; this scale keeps each sensor near its stated spread. */
        const double keep = exp(-SECONDS / sensors[i].seconds);
        const double scale = sqrt((1 - keep * keep) / (1 + 0.4 * powers[i] / (1 - keep)));
        plant->past[0][i] = keep * plant->past[0][i] + scale * pushes[i];
    }
}

static void start(struct simulation *simulation)
{
    simulation->self = allocate(1, sizeof(struct plant));
    for (size_t row = 0; row < SETTLING_ROWS; row++)
        advance(simulation->self, &simulation->random);
}

static void step(struct simulation *simulation, double *values)
{
    struct plant *plant = simulation->self;
    for (size_t i = 0; i < COUNT_OF(links) && simulation->row == 1; i++)
        simulation_report(simulation, links[i].source, links[i].target, links[i].lag,
                          links[i].weight);
    advance(plant, &simulation->random);
    for (size_t i = 0; i < SENSORS; i++)
        values[i] = sensors[i].usual + sensors[i].spread * plant->past[0][i];
}

static const char *node_name(size_t node)
{
    return sensors[node].name;
}

const struct generator plant_generator = {"plant", SENSORS,   SENSORS, SENSORS, 4000,
                                          SECONDS, node_name, start,   step};
