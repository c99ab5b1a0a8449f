/* What the user should know about the data: odd columns, and too few rows. */
#ifndef CLI_NOTICES_H
#define CLI_NOTICES_H

#include "base/message.h"
#include "cli/verdicts.h"
#include "output/duration.h"

/* What has been said of one node. */
struct column_said {
    bool was_flat, was_copy, is_copy;
    enum message_level copy_level;
};

/* Zeroed is the start. */
struct notices {
    bool is_continued; /* the run is one of many on a state, so what is forgotten is meant to be */
    bool has_vanished; /* an edge */
    struct duration rhythm;
    struct column_said *columns;    /* [node] */
    struct verdicts_said *verdicts; /* [node] */
    uint64_t summer_row;
    size_t count;
    uint64_t next_row;
};

/* After a batch: warns once about each node that is empty, constant, a copy or no plain level. */
void notices_update(struct notices *notices, const struct view *view);

/* For a node of which the reader has told already. */
void notices_pass_over(struct notices *notices, const struct view *view, size_t node);

/* After the nodes have changed. */
void notices_forget_nodes(struct notices *notices);

/* As notices_update at the end, where it also says if the graph rests on too few rows. */
void notices_finish(struct notices *notices, const struct view *view);

#endif
