/* What is written about the model, and when. */
#ifndef OUTPUT_VIEW_H
#define OUTPUT_VIEW_H

#include "model/model.h"
#include "model/truth.h"
#include "output/table.h"

enum emit {
    EMIT_NORMS,
    EMIT_RESIDUALS,
    EMIT_PREDICTIONS,
    EMIT_ANOMALY,
    EMIT_EDGES,
    EMIT_MATRIX,
    EMIT_CHANGES,
    EMIT_SCORE,
    EMIT_CURVES,
    EMIT_LINKS,
    EMIT_INCIDENTS,
    EMIT_GRAPH,
    EMIT_RESPONSES,
    EMIT_CAUSES,
    EMIT_COUNT
};

struct view_options {
    enum emit emit;
    enum format format;
    bool watch;
    uint64_t every; /* rows between writes; 0 writes after the last only */
    bool all, normalize;
    const char *explain; /* FROM..TO as it was given, or NULL */
    int digits;
    double delta;
};

/* A row that the model has just run. */
struct moment {
    uint64_t number;           /* from 1 */
    const char *time;          /* its cell, NUL-terminated */
    const struct batch *batch; /* NULL if this run has seen no row */
    size_t row;                /* in the batch */
};

/* The first group is the caller's to set, and must outlive the view. */
struct view {
    const struct view_options *options;
    struct model *model;
    const struct settings *settings;
    const struct names *nodes;
    const char *time_name; /* "" without a time column */
    const char *title;     /* the first file's name */
    size_t file_count;
    struct truth *truth; /* for EMIT_SCORE */
    struct sink *sink;
    struct names left_out; /* the columns that have no use; set before the last write */
    /* Has `enter` written to the terminal whenever the process is in its foreground, and `leave`
     * whenever that ends; NULLs end it. Returns true if it is there now. */
    bool (*guard_screen)(const char *leave, const char *enter);

    const struct view_type *type;
    struct table table;
    void *self; /* the type's own */
};

struct ranking;

/* Any of the functions may be NULL. */
struct view_type {
    void (*begin)(struct view *view);
    void (*observe)(struct view *view, const struct moment *moment); /* every row */
    void (*write)(struct view *view, const struct moment *moment);   /* the rows that are due */
    void (*change)(struct view *view, const struct moment *moment, const struct edge *edge);
    /* After a batch, and while waiting. Returns the milliseconds until it is wanted again, or -1.
     */
    int (*refresh)(struct view *view, const struct moment *moment, bool resized);
    void (*end)(struct view *view);
    bool reads_model; /* so a row that is due must be the last of its batch */
    void (*incident)(struct view *view, const struct moment *moment,
                     const struct incident *incident);
    /* After the last of the rows that options->explain names. */
    void (*explanation)(struct view *view, const struct moment *moment,
                        const struct ranking *ranking);
};

extern const struct view_type norms_view, residuals_view, predictions_view, anomaly_view,
    edges_view, matrix_view, changes_view, score_view, curves_view, links_view, incidents_view,
    graph_view, responses_view, causes_view, dot_view, report_view, watch_view;

void view_begin(struct view *view);
void view_end(struct view *view);

/* True if neither its columns nor its memory depend on the nodes. */
bool view_takes_other_nodes(const struct view *view);

/* For the types: a header or a line starts with the time or the row's number. */
void view_start_header(struct view *view);
void view_start_line(struct view *view, const struct moment *moment);

/* A whole header, for columns that are fixed and separated by commas. */
void view_write_header(struct view *view, const char *columns);

static inline const char *target_name(const struct view *view, size_t target)
{
    return view->nodes->name[view->settings->targets[target]];
}

#endif
