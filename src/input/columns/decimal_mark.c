#include "input/columns/decimal_mark.h"

#include "input/value/number.h"
#include "input/value/quantity.h"

#include <string.h>

size_t decimal_observe(struct decimal *decimal, const struct cells *cells,
                       const struct layout *layout, char delimiter)
{
    size_t with_point = NONE, with_comma = NONE; /* columns like 1.234 and 1,234 */
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const size_t column = layout->node_column[node];
        const struct cell cell = cell_is_quantity(cells->at[column])
                                     ? quantity_number(cells->at[column])
                                     : cells->at[column];
        double point = 0, comma = 0;
        const bool by_point = number_read(cell.text, cell.length, '.', &point);
        const bool by_comma = number_read(cell.text, cell.length, ',', &comma);
        if (by_point != by_comma) {
            const char mark = by_point ? '.' : ',';
            if (decimal->guessed && mark != decimal->mark)
                return column;
            *decimal = (struct decimal){mark, .settled = true};
            return NONE;
        }
        if (by_point && point != comma)
            *(memchr(cell.text, '.', cell.length) ? &with_point : &with_comma) = column;
    }
    if (with_point == NONE && with_comma == NONE)
        return NONE;
    if (decimal->is_known) {
        decimal->guessed = true;
        return NONE;
    }
    /* Semicolons are used where the comma is the decimal mark. */
    if (!decimal->guessed && with_comma != NONE && (delimiter != ';' || with_point != NONE))
        return with_comma;
    const char guess = with_comma == NONE ? '.' : ',';
    if (decimal->guessed && guess != decimal->mark)
        return min_size(with_point, with_comma);
    *decimal = (struct decimal){guess, .guessed = true};
    return NONE;
}
