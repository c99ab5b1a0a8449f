/* What the cells of a column have shown: their unit, and whether they are readings at all.
 *
 * NO may be a switch or a country, and 3A a current or a room. A column that starts so is on trial
 * until it has behaved like a sensor, or has held cells that no such sensor gives. */
#ifndef INPUT_VALUE_COLUMN_TYPE_H
#define INPUT_VALUE_COLUMN_TYPE_H

#include "input/value/quantity.h"

#include <math.h>

/* Stands for a cell of a column of labels. No reading is as large. */
#define LABEL INFINITY

enum verdict { VERDICT_UNTRIED, VERDICT_ON_TRIAL, VERDICT_READINGS, VERDICT_LABELS };

enum { CALM_CELLS = 32 }; /* good cells in a row, among which a bad one is a stray */

/* Zeroed is the start. */
struct column_type {
    struct unit unit;
    enum verdict verdict;
    uint64_t calm;   /* good cells since the first or the last stray, up to CALM_CELLS */
    uint64_t values; /* a bit for each value that has come, by its hash */
};

/* Takes a reading, or NaN for a marker of a missing one. */
void column_type_take(struct column_type *type, struct cell cell, double value);

/* Takes a cell that is no reading of this column. */
void column_type_take_odd(struct column_type *type);

#endif
