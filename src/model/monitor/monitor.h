/* The anomaly score of each row, the incidents that the scores make, and their causes. */
#ifndef MODEL_MONITOR_MONITOR_H
#define MODEL_MONITOR_MONITOR_H

#include "model/monitor/incidents.h"

/* Rows that the user wants explained. They are no part of a state. */
struct inquiry {
    bool is_open;
    uint64_t rows;
    uint64_t settled;      /* the incidents' count of that name, when it began */
    struct tally *tallies; /* [target] */
};

/* It must stay where it was created. */
struct monitor {
    struct targets targets;
    struct incidents incidents;
    struct inquiry inquiry;
    bool *ignored;            /* [target]: during a batch */
    struct suspect *suspects; /* [target]: of the latest ranking */
    double last_step;         /* seconds */
    uint64_t warmed;          /* rows since nothing was usual */
};

void monitor_create(struct monitor *monitor, const struct plan *plan, const struct judge *judge,
                    const void *estimator);

/* Sets the batch's scores and culprits from its values and predictions, and calls on_incident.
 * `rows` came before it. */
void monitor_run(struct monitor *monitor, struct batch *batch, uint64_t rows);

/* Forgets what is usual for a target, whose values are another signal from now on. */
void monitor_restart(struct monitor *monitor, size_t target);

/* The suspects of an incident that is open, or whose end is being told. Like the next ranking, it
 * is valid until another is made. */
struct ranking monitor_rank_incident(struct monitor *monitor, uint64_t number);

/* Starts to hold the coming rows against what is usual now. False if nothing is usual yet. */
bool monitor_open_inquiry(struct monitor *monitor);

/* Ends that, and returns the suspects of those rows. */
struct ranking monitor_close_inquiry(struct monitor *monitor);

void monitor_adopt(struct monitor *monitor, const struct monitor *old,
                   const struct succession *succession);

void monitor_transfer(struct monitor *monitor, struct archive *archive);

#endif
