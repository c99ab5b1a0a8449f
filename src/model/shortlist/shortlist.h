/* The default mode. Each target has a *shortlist* of terms, which an exact fit has chosen:
 *
 *     every row      sensors -> history -> terms -> prediction; one step on each edge's gain
 *     a glance       the screen, over all sources and the rows since the last one
 *     a review       the screen nominates, a fit on the whole window admits and drops, and the
 *                    edges are decided
 *
 * rfnltiso(7) gives the reasons. Targets share only what is drawn from all nodes alike, so no
 * target depends on which others there are. */
#ifndef MODEL_SHORTLIST_SHORTLIST_H
#define MODEL_SHORTLIST_SHORTLIST_H

#include "model/shortlist/fit.h"
#include "model/shortlist/pair.h"
#include "model/shortlist/period.h"
#include "model/shortlist/term.h"
#include "model/shortlist/tile.h"

enum {
    MOST_TERMS = 48,
    MOST_DRIVERS = 16,
    MOST_POOL = 128,      /* sources that a review screens */
    LIST_COLUMNS = 192,   /* of a target's terms, besides its own lags */
    TRIAL_COLUMNS = 60,   /* of a review's nominees */
    GLANCE_ROWS = 1024,   /* at most */
    RESIDUAL_ROWS = 4096, /* that are kept */
};

/* The least correlation within a row that counts as a link. Below it, a long log is full of
 * significant trifles. */
#define LEAST_LINK 0.15

/* A source on a target's shortlist. */
struct driver {
    size_t source;
    double mean;         /* of its effect at the review */
    double gain;         /* on the rest of its effect: 1 at a review, and stepped on each row */
    double loss;         /* a CUSUM of the harm that it does */
    uint64_t loss_since; /* the row at which that left zero */
};

struct target {
    size_t node;
    size_t term_count, driver_count;
    struct term terms[MOST_TERMS];
    struct driver drivers[MOST_DRIVERS];
    float *weights; /* of the terms' columns, in their order */
    /* The terms predict the step to the next value, in the units of this gauge. */
    struct gauge gauge;
    double constant;
    double noise;        /* the variance of the residual, as the review left it */
    double recent_noise; /* and as it has been of late */
    double unexplained;  /* the noise over the variance of the steps */
    double fitted_rows;  /* that the review rested on */
    double windows;      /* the fading count of those in the ledger */
    double excess;       /* the squared errors since the review, beyond those expected */
    double unrest;       /* a CUSUM of a rise in the noise */
    double neighbours;   /* nodes that move with it within a row */
    double last_error, error_square,
        error_product; /* fading sums: of that squared, and times the next */
    double credit; /* the work that its reviews have drawn from their stock, as a negative number */
    bool is_unfinished; /* the last review ran out of work; used at once, and not saved */
    uint64_t unrest_since;
    uint64_t learned;       /* rows */
    uint64_t reviewed, due; /* what `learned` was at the last review, and will be at the next */
    uint64_t booked;        /* and what it was at the last entry in the ledger */
    uint64_t news_since;    /* a glance has seen a new effect from this row on; or 0 */
    uint64_t patience,
        rest_until;        /* rows to wait after false news, and the row that ends the wait */
    uint64_t glance_after; /* the row from which unrest may be looked into again */
    uint64_t ended;        /* announced edges whose effect has ceased */
    bool changed;          /* an announcement is still to be reported */
    struct pair *pairs;    /* [source] */
    struct ledger *ledger; /* [source], or NULL */
    struct habits *habits; /* [MOST_RHYTHMS] */
    float *residuals;      /* [RESIDUAL_ROWS], by row modulo that; 0 where there is none */
};

/* One thread's scratch. */
struct workshop {
    struct loom loom;
    struct fit fit;
    struct sources sources;
    struct tile tile;
    struct residuals residuals, sizes, steps;
    float *series; /* a lesson's columns, or a glance's residuals */
};

struct shortlist {
    const struct plan *plan;
    size_t most_window, most_reach; /* that the memory is made for */
    size_t pool;
    double price; /* the surprise that makes an edge present */

    struct history history;
    struct sensor *sensors; /* [node] */
    struct basis basis;
    struct rhythms rhythms;
    struct period_finder finder;
    struct target *targets;
    uint64_t settled, glanced; /* the rows that the sensors have learned, and the glances seen */
    struct inheritance *inheritance; /* what a version 1 state knew, until it is outgrown */

    struct workshop *workshops; /* [thread] */
    struct residuals *glimpses; /* [target][2]: during a glance, the residuals and their sizes */
    float *
        news; /* [thread][target]: during a glance, the most surprise of a source that is no edge */
    struct signature *signatures; /* [node]: during a check of the columns */
    size_t *due;                  /* [target]: during the reviews */
    const struct lesson *lesson;  /* during a run */
};

/* The rows that a review may rest on, and the longest delay that it may find among `rows`. */
size_t shortlist_window(const struct shortlist *model);
size_t shortlist_reach(const struct shortlist *model, size_t rows);

/* The harm at which a driver is tried anew; infinite if the past is judged as a whole. */
double shortlist_alarm(const struct shortlist *model);

/* True if the memory is longer than any window. */
bool shortlist_keeps_ledger(const struct shortlist *model);

static inline struct gauge shortlist_gauge(const struct shortlist *model, size_t node)
{
    return sensor_gauge(&model->sensors[node], node);
}

/* True for a node that may drive the target. */
static inline bool shortlist_may_drive(const struct shortlist *model, size_t source, size_t target)
{
    const struct sensor *sensor = &model->sensors[source];
    return sensor->variance > 0 &&
           (source == target ||
            (!sensor_is_muted(sensor) && model->sensors[target].is_no_sensor == 0 &&
             model->sensors[target].copy_of != (double)(source + 1)));
}

/* Writes a target's latest residuals as a series. */
void target_residuals(const struct target *target, struct span_of_rows rows, float *series);

/* As struct estimator and struct judge describe them. */
size_t shortlist_room(const void *self);
size_t shortlist_run(void *self, const struct lesson *lesson);
void shortlist_settle(void *self, const struct lesson *lesson);

#endif
