/* What the user should know about the data: odd columns, and too few rows. */
#ifndef CLI_NOTICES_H
#define CLI_NOTICES_H

#include "output/duration.h"
#include "output/view.h"

/* Zeroed is the start. */
struct notices {
    bool is_continued; /* the run is one of many on a state, so what is forgotten is meant to be */
    bool has_vanished; /* an edge */
    struct duration rhythm;
    bool *warned; /* [node] */
    size_t count;
    uint64_t next_row;
};

/* After a batch: warns once about each node that is empty, constant or a copy. */
void notices_update(struct notices *notices, const struct view *view);

/* For a node of which the reader has told already. */
void notices_pass_over(struct notices *notices, const struct view *view, size_t node);

/* After the nodes have changed. */
void notices_forget_nodes(struct notices *notices);

/* As notices_update at the end, where it also says if the graph rests on too few rows. */
void notices_finish(struct notices *notices, const struct view *view);

#endif
