/* A simulated district heating network. Hot water takes minutes to hours along the pipes, each
 * station passes on what it gets, and every sensor has a day of its own. Once in ten days the pump
 * falters for some hours. It is plausible in its units and time scales, and is no model of a real
 * network. */
#include "base/buffer.h"
#include "simulate/simulate.h"

#include <math.h>

enum sensor {
    OUTDOOR,
    GAS,
    BOILER,
    PUMP,
    PRESSURE,
    FLOW,
    MAIN,
    NORTH,
    SCHOOL,
    SOUTH,
    HOSPITAL,
    RETURN,
    STACK,
    TANK,
    SENSORS
};

enum {
    SECONDS = 120,
    DAY = 86400 / SECONDS,
    PAST = 64,
    SETTLING_ROWS = DAY,
    USUAL_ROWS = 10 * DAY,
    FAULT_ROW = 8 * DAY + 400,
    FAULT_ROWS = 120,
};

#define FAULT_PUSH (-7.0) /* spreads */

static const struct {
    const char *name;
    double usual, spread; /* in the sensor's unit */
    double minutes;       /* its time constant */
    double swing, peak;   /* of its day: in spreads, and the hour */
} sensors[SENSORS] = {
    [OUTDOOR] = {"outdoor_degC", 4, 1.5, 40, 2, 15},
    [GAS] = {"gas_m3h", 310, 14, 10, 1, 6},
    [BOILER] = {"boiler_degC", 96, 1.2, 12, 0.5, 7},
    [PUMP] = {"pump_rpm", 1450, 25, 8, 1, 8},
    [PRESSURE] = {"supply_bar", 8.2, 0.15, 4, 0.5, 9},
    [FLOW] = {"flow_m3h", 420, 12, 6, 1, 7},
    [MAIN] = {"main_degC", 91, 1, 10, 0.5, 9},
    [NORTH] = {"north_degC", 86, 1, 12, 1, 13},
    [SCHOOL] = {"school_degC", 79, 1.2, 16, 1.5, 11},
    [SOUTH] = {"south_degC", 84, 1, 12, 1, 19},
    [HOSPITAL] = {"hospital_degC", 80, 0.8, 16, 0.5, 4},
    [RETURN] = {"return_degC", 52, 0.9, 20, 1, 2},
    [STACK] = {"stack_nox_ppm", 38, 2.5, 6, 0.5, 12},
    [TANK] = {"tank_pct", 61, 3, 40, 1.5, 22},
};

static double straight(double x)
{
    return x;
}

static double off_design(double x)
{
    return 1.5 - 2.6 * exp(-x * x);
}

static const struct {
    enum sensor source, target;
    size_t delay;
    double weight; /* against the target's own disturbance */
    double (*shape)(double x);
} pipes[] = {
    {OUTDOOR, GAS, 10, -1.2, straight},    {GAS, BOILER, 3, 1.5, straight},
    {GAS, STACK, 1, 1.2, off_design},      {BOILER, MAIN, 6, 2, straight},
    {PUMP, PRESSURE, 1, 2, straight},      {PRESSURE, FLOW, 2, 2, straight},
    {FLOW, MAIN, 4, -1.2, tanh},           {MAIN, NORTH, 15, 2, straight},
    {NORTH, SCHOOL, 9, 2, tanh},           {MAIN, SOUTH, 30, 2, straight},
    {SOUTH, HOSPITAL, 12, 2, straight},    {SCHOOL, RETURN, 45, 1.2, straight},
    {HOSPITAL, RETURN, 20, 1.2, straight},
};

/* Deviations in spreads, by row modulo PAST. */
struct network {
    uint64_t row;
    double past[PAST][SENSORS];
    double lagging[SENSORS]; /* the latest, without the day */
};

static const double *advance(struct network *network, struct random *random, bool falters)
{
    network->row++;
    double *now = network->past[network->row % PAST], pushes[SENSORS] = {0}, powers[SENSORS] = {0};
    for (size_t i = 0; i < COUNT_OF(pipes); i++) {
        const double *then = network->past[(network->row + PAST - pipes[i].delay) % PAST];
        pushes[pipes[i].target] += pipes[i].weight * pipes[i].shape(then[pipes[i].source]);
        powers[pipes[i].target] += pipes[i].weight * pipes[i].weight;
    }
    pushes[PUMP] += falters ? FAULT_PUSH : 0;
    for (size_t i = 0; i < SENSORS; i++) {
        const double keep = exp(-SECONDS / (60 * sensors[i].minutes));
        const double push = (1 - keep) * pushes[i] + sqrt(1 - keep * keep) * random_normal(random);
        const double phase = 2 * M_PI * ((double)(network->row % DAY) / DAY - sensors[i].peak / 24);
        network->lagging[i] = keep * network->lagging[i] + push / sqrt(1 + powers[i]);
        now[i] = network->lagging[i] + sensors[i].swing * (cos(phase) + 0.3 * cos(2 * phase));
    }
    return now;
}

static void start(struct simulation *simulation)
{
    simulation->self = allocate(1, sizeof(struct network));
    for (size_t row = 0; row < SETTLING_ROWS; row++)
        advance(simulation->self, &simulation->random, false);
}

static void step(struct simulation *simulation, double *values)
{
    for (size_t i = 0; i < COUNT_OF(pipes) && simulation->row == 1; i++)
        simulation_report(simulation, pipes[i].source, pipes[i].target, pipes[i].delay,
                          pipes[i].weight);
    const uint64_t row = (simulation->row - 1) % USUAL_ROWS;
    const double *now = advance(simulation->self, &simulation->random,
                                row >= FAULT_ROW && row < FAULT_ROW + FAULT_ROWS);
    for (size_t i = 0; i < SENSORS; i++)
        values[i] = sensors[i].usual + sensors[i].spread * now[i];
}

static const char *node_name(size_t node)
{
    return sensors[node].name;
}

const struct generator heating_generator = {"heating", SENSORS,   SENSORS, SENSORS, USUAL_ROWS,
                                            SECONDS,   node_name, start,   step};
