/* What the page gathers during a run, and the parts of its data. Each part writes members of one
 * JSON object, each after a comma. */
#ifndef OUTPUT_REPORT_PARTS_H
#define OUTPUT_REPORT_PARTS_H

#include "output/report/evidence.h"
#include "output/report/timeline.h"

struct report {
    struct timeline timeline;
    struct recent recent;
    struct latest latest;
    struct episode explained; /* the rows and causes of --explain; last_row is 0 without them */
};

/* The graph, with each line's response and evidence. */
void report_put_lines(struct view *view, const struct report *report);

/* The anomaly score, the changes, the incidents and the answer to --explain. */
void report_put_events(struct view *view, const struct report *report);

/* What the user has given, and what the columns are taken for. */
void report_put_assumptions(struct view *view);

#endif
