/* Says what columns are taken for, once, and once more if that ceases to hold. */
#ifndef CLI_VERDICTS_H
#define CLI_VERDICTS_H

#include "output/view.h"

/* Of one node, with a bit for each verdict. Zeroed is the start. */
struct verdicts_said {
    unsigned holding, withdrawn;
};

/* The reader has told that the node is no sensor. */
void verdicts_pass_over(struct verdicts_said *said);

/* Writes one message for all the nodes that have gained, or lost, the same verdict. Until the log
 * `is_settled`, only counters are named. */
void verdicts_tell(struct verdicts_said *said, const struct view *view, bool is_settled);

#endif
