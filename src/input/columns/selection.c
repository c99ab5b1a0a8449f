#include "input/columns/selection.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_COMMAS_IN_NAME = 8 };

/* The longest name that the list starts with, or NONE. Sets the item's length. */
static size_t leading_name(const char *list, const struct names *names, size_t *length)
{
    size_t found = NONE, end = *length = strcspn(list, ",");
    for (size_t commas = 0; commas <= MAX_COMMAS_IN_NAME; commas++) {
        char *name = copy_text(list, end);
        const size_t index = names_find(names, name);
        free(name);
        if (index != NONE) {
            found = index;
            *length = end;
        }
        if (!list[end])
            break;
        end += 1 + strcspn(list + end + 1, ",");
    }
    return found;
}

static const char *take_position(const char *at, size_t *position)
{
    if (is_digit(*at))
        for (*position = 0; is_digit(*at); at++)
            *position = min_size(*position * 10 + (size_t)(*at - '0'), SIZE_MAX / 16);
    return at;
}

static bool fail_unknown(const char *item, size_t length, const struct names *names,
                         const char *option, struct failure *failure)
{
    struct buffer known = {0};
    for (size_t i = 0; i < names->count && known.length < 200; i++)
        buffer_printf(&known, "%s%.60s", i ? ", " : "", names->name[i]);
    failure_set(failure, EXIT_USAGE, "%s: there is no column '%.*s'; the %zu columns are %s%s",
                option, (int)min_size(length, 200), item, names->count, buffer_string(&known),
                known.length >= 200 ? ", ..." : "");
    buffer_free(&known);
    return false;
}

bool selection_read(const char *list, const struct names *names, const char *option,
                    enum choice *chosen, struct failure *failure)
{
    memset(chosen, 0, names->count * sizeof *chosen);
    for (size_t length = 0;; list += length + 1) {
        size_t first = leading_name(list, names, &length) + 1, last = first;
        bool is_range = false;
        if (!first) {
            first = 1;
            const char *end = take_position(list, &first);
            is_range = *end == '-';
            last = is_range ? names->count : first;
            end = is_range ? take_position(end + 1, &last) : end;
            if (end != list + length || length == is_range || !first || first > last ||
                last > names->count)
                return fail_unknown(list, length, names, option, failure);
        }
        for (size_t i = first - 1; i < last; i++)
            if (chosen[i] != CHOSEN_ALONE)
                chosen[i] = is_range ? CHOSEN_IN_RANGE : CHOSEN_ALONE;
        if (!list[length])
            return true;
    }
}

bool *selection_of_nodes(const char *list, const struct names *columns, const struct names *nodes,
                         const char *option, struct failure *failure)
{
    bool *is_listed = allocate(nodes->count, sizeof *is_listed);
    enum choice *chosen = allocate(columns->count, sizeof *chosen);
    const bool is_read = selection_read(list, columns, option, chosen, failure);
    for (size_t column = 0; column < columns->count && is_read; column++) {
        const size_t node = chosen[column] ? names_find(nodes, columns->name[column]) : NONE;
        if (node != NONE)
            is_listed[node] = true;
        else if (chosen[column] == CHOSEN_ALONE)
            failure_set(failure, EXIT_USAGE, "%s: the column '%s' is not a node", option,
                        columns->name[column]);
    }
    free(chosen);
    return is_listed;
}
