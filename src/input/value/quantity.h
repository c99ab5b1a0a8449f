/* Readings that are no plain numbers: 21.5 °C, 40%, ON, 0x1F, and full-width digits. */
#ifndef INPUT_VALUE_QUANTITY_H
#define INPUT_VALUE_QUANTITY_H

#include "input/value/cell.h"

enum unit_kind { UNIT_UNKNOWN, UNIT_NONE, UNIT_SWITCH, UNIT_NAMED };

/* Zeroed is not known yet. */
struct unit {
    enum unit_kind kind;
    char base[12]; /* without its prefix; "" for a bare k or M */
    double factor; /* of the prefix */
};

#define NO_UNIT ((struct unit){UNIT_NONE, "", 1})

/* False if the cell is no reading. A plain number is one. */
bool quantity_read(struct cell cell, char mark, double *value, struct unit *unit);

/* With either decimal mark. */
bool cell_is_quantity(struct cell cell);

/* The cell without a unit after its number. */
struct cell quantity_number(struct cell cell);

/* Brings a value into the unit of its column, which the first one sets. False if it cannot be. */
bool quantity_convert(double *value, const struct unit *unit, struct unit *column);

#endif
