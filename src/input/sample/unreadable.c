#include "input/sample/unreadable.h"

#include "base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALWAYS_SHOWN = 5 };

static bool is_power_of_ten(unsigned long long count)
{
    while (count % 10 == 0)
        count /= 10;
    return count == 1;
}

bool unreadable_add(struct unreadable *unreadable, enum unreadable_kind kind, const char *format,
                    ...)
{
    const unsigned long long count = ++unreadable->counts[kind];
    if (count > ALWAYS_SHOWN && !is_power_of_ten(count))
        return true;
    char text[768];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (unreadable->strict)
        return fail_data(unreadable->failure, "%s; mend it%s, or drop --strict", text,
                         kind == UNREADABLE_CELL ? ", name it with --na" : "");
    const char *outcome = kind == UNREADABLE_TEXT ? "passed over" : "counted as missing";
    if (count < ALWAYS_SHOWN)
        message(MESSAGE_WARNING, "%s; %s", text, outcome);
    else
        message(MESSAGE_WARNING, "%s; %s (%llu so far; not all are shown)", text, outcome, count);
    return true;
}

struct deferred_cell {
    size_t column;
    char *text;
};

void unreadable_defer(struct unreadable *unreadable, size_t column, const char *text)
{
    const struct deferred_cell cell = {column, copy_string(text)};
    buffer_add(&unreadable->deferred, (const char *)&cell, sizeof cell);
}

bool unreadable_settle(struct unreadable *unreadable, size_t column, bool adds)
{
    struct deferred_cell *list = (struct deferred_cell *)(void *)unreadable->deferred.data;
    size_t kept = 0;
    bool goes_on = true;
    for (size_t i = 0; i < unreadable->deferred.length / sizeof *list; i++) {
        if (column != NONE && list[i].column != column) {
            list[kept++] = list[i];
            continue;
        }
        goes_on &= !adds || unreadable_add(unreadable, UNREADABLE_CELL, "%s", list[i].text);
        free(list[i].text);
    }
    unreadable->deferred.length = kept * sizeof *list;
    return goes_on;
}

void unreadable_report(struct unreadable *unreadable)
{
    unreadable_settle(unreadable, NONE, !unreadable->strict);
    buffer_free(&unreadable->deferred);
    const unsigned long long cells = unreadable->counts[UNREADABLE_CELL],
                             lines = unreadable->counts[UNREADABLE_LINE] +
                                     unreadable->counts[UNREADABLE_TEXT];
    if (!unreadable->strict && (cells || lines))
        message(MESSAGE_WARNING, "%llu cell%s and %llu line%s in all could not be read", cells,
                cells == 1 ? "" : "s", lines, lines == 1 ? "" : "s");
    memset(unreadable->counts, 0, sizeof unreadable->counts);
}
