/* Warns once if the first lines look like several devices taking turns. */
#ifndef INPUT_SAMPLE_TURNS_H
#define INPUT_SAMPLE_TURNS_H

#include "input/sample/row.h"

enum { TURN_ROWS = 48, TURN_LABELS = 16 };

struct turn_label {
    char name[64];
    bool is_text;
    uint32_t hashes[TURN_ROWS];
};

/* Zeroed is the start. */
struct turns {
    size_t rows, count;
    struct timestamp last;
    double steps[TURN_ROWS];
    struct turn_label labels[TURN_LABELS];
};

static inline bool turns_are_watched(const struct turns *turns)
{
    return turns->rows < TURN_ROWS;
}

/* Takes a cell of the line in hand, if it could name a device. */
void turns_label(struct turns *turns, struct cell name, struct cell cell, bool is_text);

void turns_end_line(struct turns *turns, const struct row *row);

#endif
