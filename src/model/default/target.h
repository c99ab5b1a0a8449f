/* The default mode: what it keeps, for the files of this folder. rfnltiso(7) has the method.
 *
 *     every row        series -> features -> prediction; one step on each edge's gain
 *     a watch          the screen over all sources, on the rows since the last one
 *     a review         new rows join the cross products, and the edges are decided from those
 *     a new design     as the rows grow by a factor, or after an alarm: the screen nominates,
 *                      and the cross products start again from the stored rows
 *
 * Targets share only what is drawn from all nodes alike, so none depends on which others there are.
 */
#ifndef MODEL_DEFAULT_TARGET_H
#define MODEL_DEFAULT_TARGET_H

#include "model/default/decide/pair.h"
#include "model/default/decide/solver.h"
#include "model/default/forecast/blend.h"
#include "model/default/forecast/gain.h"
#include "model/default/rhythm/period.h"
#include "model/default/screen/nominate.h"
#include "model/default/series/copies.h"

/* What is to be done for a target. Rows are those of the log. */
struct schedule {
    uint64_t learned; /* the row after the last that it has learned from */
    uint64_t review;  /* the row from which a review is due */
    uint64_t booked;  /* the row of its last entry in the ledger */
    bool needs_design;
};

/* The signs that an edge has ended or begun. */
struct alarms {
    double harms[MOST_CHOSEN];       /* CUSUMs, by the fit's chosen terms */
    double harm_record, news_record; /* fading: the most that has come to nothing */
    float *residuals;                /* of the rows since the last watch; 0 where there is none */
};

struct target {
    size_t node;
    struct design design;
    struct gram gram;
    uint64_t held; /* the row up to which it holds them, */
    size_t rows;   /* and what they weigh, in rows */
    struct fit fit;
    struct gain gains[MOST_CHOSEN];
    struct blend blend;
    double last_read; /* as it came, believed or not */
    struct schedule schedule;
    struct alarms alarms;
    struct pair *pairs;    /* [source] */
    struct ledger *ledger; /* [source], or NULL */
    double windows;        /* the fading count of those in the ledger */
    size_t neighbours;     /* nodes that move with it within a row */
    size_t ended;          /* announced edges whose effect has ceased */
    bool has_changed;      /* an announcement is still to be reported */
};

/* One thread's. */
struct workspace {
    struct dictionary dictionary;
    struct screen screen;
    struct solver solver;
    struct nomination *nominations; /* [MOST_RESPONSES / 2] */
};

struct default_model {
    const struct plan *plan;
    size_t most_window, most_reach; /* that the memory is made for */
    double threshold;               /* the surprise that an edge needs */

    struct history history;
    struct sensor *sensors;  /* [node] */
    uint64_t settled;        /* the rows that the sensors have learned */
    uint64_t review, design; /* the rows at which all targets next get one */
    struct basis basis;
    struct rhythms rhythms;
    struct target *targets;
    struct inheritance *inheritance; /* what a version 1 state knew, until it is outgrown */

    struct workspace *workspaces; /* [thread] */
    struct period_finder finder;
    struct signature *signatures; /* [node] */
    struct target **due;          /* during the reviews */
    size_t due_count;
    size_t group;                /* the targets in one task of a review or a watch */
    const struct lesson *lesson; /* during a run */
};

enum { EARLY_ROWS = 512, EARLY_BLOCK = 16 };

/* The size of the block that holds a row. A log's first blocks are short, for early decisions. */
static inline size_t block_rows(uint64_t row)
{
    return row < EARLY_ROWS ? EARLY_BLOCK : BLOCK_ROWS;
}

/* Of even groups of at most `most` targets, as many for each thread. */
static inline size_t group_size(size_t targets, size_t most, size_t threads)
{
    return divide_up(targets, round_up(divide_up(targets, most), threads));
}

/* The most rows that the graph rests on, those that it does now, and the longest delay to be found
 * among them. */
size_t default_window(const struct default_model *model);
struct rows default_rows(const struct default_model *model);
size_t default_reach(const struct default_model *model);

/* True if the memory is longer than any window. */
bool default_keeps_ledger(const struct default_model *model);

/* What the user knows of a pair of nodes. */
enum prior default_prior(const struct default_model *model, size_t source, size_t target);

/* True if the first node may be a source of the second. */
bool default_may_drive(const struct default_model *model, size_t source, size_t target);

/* The rows from one watch to the next, once the log is as long. */
size_t default_watch_rows(const struct default_model *model);

#endif
