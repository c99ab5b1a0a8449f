/* Simulated series with a known graph, a row at a time in constant memory. */
#ifndef SIMULATE_SIMULATE_H
#define SIMULATE_SIMULATE_H

#include "base/random.h"
#include "model/truth.h"

/* Called during a step for each edge whose weight is new in that row. */
typedef void truth_fn(void *context, const struct truth_line *line);

/* The caller sets all of it but `self`, which it frees in the end. */
struct simulation {
    size_t nodes;
    struct random random;
    uint64_t row; /* the one to make, from 1 */
    truth_fn *on_truth;
    void *context;
    void *self; /* the generator's own, in one allocation */
};

struct generator {
    const char *name;
    size_t usual_nodes, least_nodes, most_nodes;
    uint64_t usual_rows;
    unsigned seconds;                      /* between rows; 0 has no time column */
    const char *(*node_name)(size_t node); /* NULL numbers them */
    void (*start)(struct simulation *simulation);
    void (*step)(struct simulation *simulation, double *values);
};

extern const struct generator switching_generator, drifting_generator, lorenz96_generator,
    plant_generator, heating_generator, smooth_generator;

static inline void simulation_report(const struct simulation *simulation, size_t source,
                                     size_t target, size_t lag, double weight)
{
    simulation->on_truth(simulation->context,
                         &(struct truth_line){simulation->row, source, target, lag, weight});
}

#endif
