/* The anomaly score of each row, and the incidents that the scores make. */
#ifndef MODEL_MONITOR_MONITOR_H
#define MODEL_MONITOR_MONITOR_H

#include "model/core/estimator.h"
#include "model/monitor/signs.h"

struct monitor {
    const struct plan *plan;
    const struct judge *judge; /* or NULL */
    const void *estimator;
    double knee;              /* in standard deviations: what scores 4 */
    struct signs *signs;      /* [target] */
    struct reading *readings; /* [target]: of the row in hand */
    bool *joined;             /* [target]: it is in the open incident */
    bool *ignored;            /* [target]: during a batch */

    double last_step; /* seconds */
    uint64_t warmed;  /* rows since nothing was usual */
    uint64_t held;    /* rows since learning was held; 0 while it is not */
    uint64_t calm;    /* rows since the score was last high */
    uint64_t clear;   /* rows since an incident was last open */
    bool is_open;
    struct incident peak; /* of the latest incident */
};

void monitor_create(struct monitor *monitor, const struct plan *plan, const struct judge *judge,
                    const void *estimator);

/* Sets the batch's scores and culprits from its values and predictions, and calls on_incident.
 * `rows` came before it. */
void monitor_run(struct monitor *monitor, struct batch *batch, uint64_t rows);

void monitor_adopt(struct monitor *monitor, const struct monitor *old,
                   const struct succession *succession);

void monitor_transfer(struct monitor *monitor, struct archive *archive);

#endif
