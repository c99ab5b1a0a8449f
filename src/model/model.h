/* The model as the rest of the program sees it, whichever estimator is inside.
 *
 * Rows go in as batches, and how they are cut into batches never changes a result. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/failure.h"
#include "model/core/results.h"

struct model;
struct monitor;

/* `settings` must outlive the model. NULL if it would take too much memory. */
struct model *model_create(const struct settings *settings, const struct run_mode *mode,
                           struct failure *failure);
/* NULL, or why the model cannot go on with other nodes. */
const char *model_cannot_adapt(const struct model *model);

/* A model for `settings` that knows what `old` knows of each node's origins[node], unless that is
 * NONE. `old_settings` are a copy of the old model's, which it no longer has itself. */
struct model *model_adapt(struct model *old, const struct settings *old_settings,
                          const struct settings *settings, const size_t *origins,
                          const struct run_mode *mode, struct failure *failure);

void model_destroy(struct model *model);

/* The batch to fill. It stays as it is after a run, until the caller writes to it. */
struct batch *model_batch(struct model *model);

/* The most rows that the next batch may hold, and that any batch may. */
size_t model_room(const struct model *model);
size_t model_capacity(const struct model *model);

/* Rows for the next batch: those `wanted` if there is room, and any more that cost little then. */
size_t model_rows_near(const struct model *model, size_t wanted);

/* Predicts and learns each row of the batch. On failure, batch->rows is cut to the good rows and
 * the model must not be saved. */
bool model_run(struct model *model, struct failure *failure);

uint64_t model_rows(const struct model *model); /* since the first run of all */
double model_bytes(const struct model *model);
size_t model_threads_used(const struct model *model);

/* The block norms of one target, as [lag][source]. Valid until the next call on the model. */
const double *model_norms(struct model *model, size_t target);

/* The edges into one target, as [source]. Valid until the next call on the model. */
const struct edge *model_edges(struct model *model, size_t target);

struct monitor *model_monitor(struct model *model);

/* These are for models that decide edges. */
struct condition model_condition(const struct model *model, size_t node);
struct treatment model_treatment(const struct model *model, size_t node);
struct summer_change model_summer_change(const struct model *model);
void model_curve(struct model *model, const struct edge *edge, struct curve *curve);
struct outline model_outline(const struct model *model);

/* Sets an array of the present links, for the caller to free, and returns their count. All nodes
 * must be targets. */
size_t model_links(struct model *model, struct link **links);

/* Writes the response of each of the arrows, which are all those into one target. */
void model_respond(struct model *model, size_t target, const struct tie *arrows, size_t count,
                   struct response *responses);

/* Fits the stored rows again, after settings->knowledge has changed. The model must be one that can
 * adapt. */
void model_revise(struct model *model);

void model_transfer(struct model *model, struct archive *archive);

#endif
