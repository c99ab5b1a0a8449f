/* The state file's format, which rfnltiso(5) documents. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "base/buffer.h"
#include "base/names.h"
#include "model/model.h"
#include "model/trail.h"

enum { STATE_VERSION = 3 };

#define STATE_DISAGREES "the state is damaged (its contents disagree); restore a copy or remove it"

/* How far the input has been read. */
struct bookmark {
    uint64_t rows; /* of the input, some of which may be in an unfinished row or interval */
    struct trail trail;
    uint64_t same_time;   /* the rows at the end that share the last time */
    bool has_ties;        /* two rows have shared a time */
    char *segment;        /* the --segment cell of the last row */
    char *top;            /* the log's header, or "" */
    struct buffer reader; /* what the reader has learned, and its unfinished rows */
    /* Before version 3, the trail is of the model's rows, and the reader kept only units. */
    bool is_old;
    char *units;
};

/* What a state holds besides the model. All of it is owned. */
struct state_header {
    struct settings settings;
    struct names names;           /* of the nodes */
    char *time_name;              /* "" without a time column */
    char *last_time;              /* the time cell of the model's last row */
    struct trail_time last_stamp; /* of its last row that had a time */
    struct bookmark mark;
};

/* False if a write fails; errno says why. Until a first row is complete, `model` is NULL and only
 * the bookmark is saved. */
bool state_save(FILE *file, struct state_header *header, struct model *model);

/* Checks the whole of a seekable file, then loads it into a zeroed header and a new model. NULL on
 * failure, and for a state that has no model yet. The header must be freed either way. */
struct model *state_load(FILE *file, struct state_header *header, const struct run_mode *mode,
                         struct failure *failure);

void bookmark_free(struct bookmark *mark);
void state_header_free(struct state_header *header);

#endif
