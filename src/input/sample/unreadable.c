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

bool doubts_add(struct doubts *doubts, enum doubt doubt, const char *format, ...)
{
    const unsigned long long count = ++doubts->counts[doubt];
    if (count > ALWAYS_SHOWN && !is_power_of_ten(count))
        return true;
    char text[768];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (doubts->strict)
        return fail_data(doubts->failure, "%s; mend it%s, or drop --strict", text,
                         doubt == DOUBT_CELL ? ", name it with --na" : "");
    const char *outcome = doubt == DOUBT_TEXT ? "passed over" : "counted as missing";
    if (count < ALWAYS_SHOWN)
        message(MESSAGE_WARNING, "%s; %s", text, outcome);
    else
        message(MESSAGE_WARNING, "%s; %s (%llu so far; not all are shown)", text, outcome, count);
    return true;
}

struct deferred_doubt {
    size_t column;
    char *text;
};

void doubts_defer(struct doubts *doubts, size_t column, const char *text)
{
    const struct deferred_doubt doubt = {column, copy_string(text)};
    buffer_add(&doubts->deferred, (const char *)&doubt, sizeof doubt);
}

bool doubts_settle(struct doubts *doubts, size_t column, bool adds)
{
    struct deferred_doubt *list = (struct deferred_doubt *)(void *)doubts->deferred.data;
    size_t kept = 0;
    bool goes_on = true;
    for (size_t i = 0; i < doubts->deferred.length / sizeof *list; i++) {
        if (column != NONE && list[i].column != column) {
            list[kept++] = list[i];
            continue;
        }
        goes_on &= !adds || doubts_add(doubts, DOUBT_CELL, "%s", list[i].text);
        free(list[i].text);
    }
    doubts->deferred.length = kept * sizeof *list;
    return goes_on;
}

void doubts_report(struct doubts *doubts)
{
    doubts_settle(doubts, NONE, !doubts->strict);
    buffer_free(&doubts->deferred);
    const unsigned long long cells = doubts->counts[DOUBT_CELL],
                             lines = doubts->counts[DOUBT_LINE] + doubts->counts[DOUBT_TEXT];
    if (!doubts->strict && (cells || lines))
        message(MESSAGE_WARNING, "%llu cell%s and %llu line%s in all could not be read", cells,
                cells == 1 ? "" : "s", lines, lines == 1 ? "" : "s");
    memset(doubts->counts, 0, sizeof doubts->counts);
}
