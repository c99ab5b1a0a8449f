/* A simulated log with what makes real ones costly: its sensors are smooth, collinear and rhythmic.
 * A few loads wander slowly and follow the day. Every other sensor is a first-order lag, fed after
 * a dead time by a load and by an earlier sensor, so all of them move together. */
#include "base/buffer.h"
#include "simulate/simulate.h"

#include <math.h>

enum {
    SECONDS = 600,
    DAY = 86400 / SECONDS,
    SENSORS_PER_LOAD = 8,
    SOURCES = 2,
    LONGEST_DELAY = 12,
    SETTLING_ROWS = 4 * DAY,
};

/* Sizes are in a load's spread, which is about 1. They are set so that a cell costs the default
 * mode about what it does in the public logs of rfnltiso(7). */
#define DISTURBANCE 0.15
#define DISTURBANCE_ROWS 30.0
#define DAILY_SWING 0.7
#define READING_NOISE 0.001

struct sensor {
    struct {
        size_t source, delay;
        double weight;
    } feeds[SOURCES];               /* a load has none */
    double rows;                    /* its time constant */
    double phase;                   /* of its day, in radians */
    double disturbance;             /* of variance 1 */
    double past[LONGEST_DELAY + 1]; /* by row, around */
};

static size_t load_count(const struct simulation *simulation)
{
    return divide_up(simulation->nodes, SENSORS_PER_LOAD);
}

static double *value_at(struct sensor *sensor, uint64_t row)
{
    return &sensor->past[row % COUNT_OF(sensor->past)];
}

/* `row` counts the settling rows too, and is at least LONGEST_DELAY. */
static void advance(struct simulation *simulation, uint64_t row)
{
    struct sensor *sensors = simulation->self;
    const double keep = exp(-1 / DISTURBANCE_ROWS), hour = 2 * M_PI * (double)(row % DAY) / DAY;
    for (size_t i = 0; i < simulation->nodes; i++) {
        struct sensor *sensor = &sensors[i];
        const bool is_load = i < load_count(simulation);
        sensor->disturbance =
            keep * sensor->disturbance + sqrt(1 - keep * keep) * random_normal(&simulation->random);
        const double day = sin(hour + sensor->phase) + 0.4 * sin(2 * (hour + sensor->phase));
        double aim = (sensor->disturbance + DAILY_SWING * day) * (is_load ? 1 : DISTURBANCE);
        for (size_t j = 0; j < SOURCES && !is_load; j++) {
            const double x =
                *value_at(&sensors[sensor->feeds[j].source], row - sensor->feeds[j].delay);
            aim += sensor->feeds[j].weight * tanh(x);
        }
        const double last = *value_at(sensor, row - 1);
        *value_at(sensor, row) = last + (aim - last) / sensor->rows;
    }
}

static void start(struct simulation *simulation)
{
    struct random *random = &simulation->random;
    struct sensor *sensors = simulation->self = allocate(simulation->nodes, sizeof *sensors);
    const size_t loads = load_count(simulation);
    for (size_t i = 0; i < simulation->nodes; i++) {
        sensors[i].rows = 2 + 10 * random_uniform(random);
        sensors[i].phase = random_uniform(random);
        /* The first sensor after the loads has no earlier one but them. */
        for (size_t j = 0; j < (i < loads ? 0 : i == loads ? 1 : SOURCES); j++) {
            sensors[i].feeds[j].source =
                j ? loads + random_below(random, i - loads) : random_below(random, loads);
            sensors[i].feeds[j].delay = 1 + random_below(random, LONGEST_DELAY);
            sensors[i].feeds[j].weight = 0.5 + 0.5 * random_uniform(random);
        }
    }
    for (uint64_t row = LONGEST_DELAY; row <= SETTLING_ROWS; row++)
        advance(simulation, row);
}

static void step(struct simulation *simulation, double *values)
{
    struct sensor *sensors = simulation->self;
    const uint64_t row = SETTLING_ROWS + simulation->row;
    advance(simulation, row);
    for (size_t i = 0; i < simulation->nodes; i++) {
        values[i] =
            *value_at(&sensors[i], row) + READING_NOISE * random_normal(&simulation->random);
        for (size_t j = 0; j < SOURCES && simulation->row == 1; j++)
            if (sensors[i].feeds[j].delay)
                simulation_report(simulation, sensors[i].feeds[j].source, i,
                                  sensors[i].feeds[j].delay, sensors[i].feeds[j].weight);
    }
}

const struct generator smooth_generator = {"smooth", 24,   2,     MAX_NODES, 4320,
                                           SECONDS,  NULL, start, step};
