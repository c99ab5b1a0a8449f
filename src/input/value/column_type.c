#include "input/value/column_type.h"

#include "base/random.h"

enum { MANY_VALUES = 12 }; /* more than labels such as 1A, 2A, 3A count before they go on to 1B */

static bool may_be_label(struct cell cell)
{
    size_t letters = 0, digits = 0;
    for (size_t i = 0; i < cell.length; i++) {
        letters += is_letter(cell.text[i]);
        digits += is_digit(cell.text[i]);
    }
    return letters && letters + digits == cell.length;
}

void column_type_take(struct column_type *type, struct cell cell, double value)
{
    if (type->verdict >= VERDICT_READINGS)
        return;
    const bool is_switch = type->unit.kind == UNIT_SWITCH;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    if (!isnan(value))
        type->values |= UINT64_C(1) << (is_switch ? value > 0 : random_hash(bits) % 64);
    type->calm += type->calm < CALM_CELLS;
    const bool is_sensor = (!isnan(value) && !may_be_label(cell)) ||
                           __builtin_popcountll(type->values) >= MANY_VALUES ||
                           (is_switch && type->values == 3 && type->calm == CALM_CELLS);
    type->verdict = is_sensor ? VERDICT_READINGS : VERDICT_ON_TRIAL;
}

void column_type_take_odd(struct column_type *type)
{
    if (type->verdict != VERDICT_ON_TRIAL)
        return;
    if (type->calm < CALM_CELLS)
        type->verdict = VERDICT_LABELS;
    type->calm = 0;
}
