/* The state file's format, which rfnltiso(5) documents. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "base/names.h"
#include "model/model.h"
#include "model/trail.h"

enum { STATE_VERSION = 3 };

/* What a state holds besides the model. All of it is owned. */
struct state_header {
    struct settings settings;
    struct names names; /* of the nodes */
    char *time_name;    /* "" without a time column */
    char *last_time;    /* the time cell of the last row */
    uint64_t same_time; /* the rows at the end that share it */
    char *last_segment; /* the --segment cell of the last row */
    char *top, *units;  /* as the reader gave them; "" if it had none */
    struct trail trail;
};

/* False if a write fails; errno says why. */
bool state_save(FILE *file, struct state_header *header, struct model *model);

/* Checks the whole of a seekable file, then loads it into a zeroed header and a new model.
 * NULL on failure; the header must be freed either way. */
struct model *state_load(FILE *file, struct state_header *header, const struct run_mode *mode,
                         struct failure *failure);

void state_header_free(struct state_header *header);

#endif
