/* The reader's part of a state, which rfnltiso(5) documents. */
#ifndef INPUT_RESUME_SAVED_H
#define INPUT_RESUME_SAVED_H

#include "input/sample/gather.h"
#include "input/sample/grid.h"
#include "input/sample/non_sensors.h"
#include "input/table/precedent.h"

/* Where each part is, or is to go. */
struct saved_reader {
    struct precedent *precedent;
    struct buffer *keys; /* what the tags are made of; empty for a wide table */
    struct tags *series; /* the tags, or the nodes of a wide table */
    struct names *nodes; /* of the next two */
    struct gather_progress *gather;
    struct grid_progress *grid;
    struct non_sensors *non_sensors;
};

/* Leaves no bytes if memory runs out. */
void saved_write(const struct saved_reader *parts, struct buffer *bytes);

/* Into zeroed parts, which must be freed either way. False if the bytes are damaged. */
bool saved_read(const struct saved_reader *parts, const struct buffer *bytes);

/* From the line for each node's unit that version 2 has. */
void saved_read_units(struct tags *series, const struct names *nodes, const char *units);

#endif
