#include "input/columns/decision.h"

bool decision_find(const struct decision *decision, const char *list, const char *option,
                   size_t *found, size_t most)
{
    const struct names *columns = &decision->layout->columns;
    if (!selection_read(list, columns, option, decision->scratch, decision->failure))
        return false;
    for (size_t column = 0, count = 0; column < columns->count; column++) {
        if (!decision->scratch[column])
            continue;
        if (count == most)
            return fail_usage(decision->failure, "%s: '%s' names too many columns", option, list);
        found[count++] = column;
    }
    return true;
}
