/* What the files that decide a layout share. */
#ifndef INPUT_COLUMNS_DECISION_H
#define INPUT_COLUMNS_DECISION_H

#include "input/columns/heading.h"
#include "input/columns/layout.h"
#include "input/columns/selection.h"

struct decision {
    struct layout *layout;
    const struct heading *heading;
    const struct input_options *options;
    const struct names *expected;
    bool adapts;
    struct failure *failure;
    enum choice *chosen, *excluded, *scratch; /* [column] */
};

static inline struct cell name_at(const struct heading *heading, size_t column)
{
    return cell_at(heading->header, column - heading->header_shift);
}

/* Writes the columns that an option names, `most` of them at most. */
bool decision_find(const struct decision *decision, const char *list, const char *option,
                   size_t *found, size_t most);

static inline bool decision_expects(const struct decision *decision, size_t column)
{
    return decision->expected &&
           names_find(decision->expected, decision->layout->columns.name[column]) != NONE;
}

static inline bool decision_wants_node(const struct decision *decision, size_t column)
{
    return decision->chosen[column] == CHOSEN_ALONE || decision_expects(decision, column);
}

#endif
