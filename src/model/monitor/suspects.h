/* What each target did over some rows, and the targets in the order of their blame. */
#ifndef MODEL_MONITOR_SUSPECTS_H
#define MODEL_MONITOR_SUSPECTS_H

#include "model/monitor/targets.h"

/* One target's rows, against what was usual before them. Zeroed has none. All members are doubles,
 * to be saved as they are. */
struct tally {
    struct {
        double centre;
        double level_scale, residual_scale, step_scale; /* 1 / a usual square, or 0 */
        double is_constant;
    } usual;
    double rows, readings;
    double onset;     /* the rows to be explained that came before its first sign, */
    double has_shown; /* and 1 from then on */
    double levels, residuals, steps, rests, silences; /* sums of squared signs */
    double shift;  /* the sum of the distances from the centre, each weighed as in `levels`, */
    double side;   /* and that of their signs */
    double recent; /* a running mean of its largest squared sign */
    double last, furthest;
    double worst_value, worst_residual;
};

enum symptom {
    SYMPTOM_HIGH,
    SYMPTOM_LOW,
    SYMPTOM_NOISY,
    SYMPTOM_STUCK,
    SYMPTOM_SILENT,
    SYMPTOM_UNEXPECTED, /* at a usual level, but not where its sources put it */
    SYMPTOMS
};

enum outcome_kind { OUTCOME_OPEN, OUTCOME_RECOVERED, OUTCOME_NEW_NORMAL, OUTCOMES };

struct suspect {
    size_t target;
    double score; /* about in standard deviations */
    enum symptom symptom;
    double value, usual; /* in the target's units; a silent one has no value */
};

struct ranking {
    struct suspect *suspects; /* [count]: the likeliest cause first */
    size_t count;
    enum outcome_kind outcome;
};

/* Begins after `earlier` of the rows that are to be explained. */
void tally_begin(struct tally *tally, const struct signs *signs, double earlier);

/* Adds the target's row in hand. */
void tally_add(struct tally *tally, const struct targets *targets, size_t target);

/* Adds the row before that one. No sign shows before a fault's second row. */
void tally_add_earlier(struct tally *tally, const struct signs *signs);

/* True if something was usual when it began. */
bool tally_can_judge(const struct tally *tally);

/* True if the target was still out of the ordinary on the latest rows. */
bool tally_is_out(const struct tally *tally);

/* Ranks the targets whose tallies have rows, among `rows` in all. Returns their count. */
size_t suspects_rank(const struct targets *targets, const struct tally *tallies, double rows,
                     struct suspect *suspects);

#endif
