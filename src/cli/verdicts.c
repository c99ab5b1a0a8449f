#include "cli/verdicts.h"

#include "base/message.h"

#include <math.h>

enum verdict {
    COUNTER,
    SWITCH,
    METER,
    ANGLE,
    HELD,
    INTERPOLATED,
    OFFSETS,
    STARTUP,
    STOP,
    VERDICTS
};

enum { LONGEST_LIST = 1500 }; /* bytes of names in one message */

static const struct {
    const char *name, *consequence;
} WORDS[VERDICTS] = {
    [COUNTER] = {"no sensors, but counters or clocks",
                 "they take no part in edges, links or incidents, unless -c names them"},
    [SWITCH] = {"switches", "their predictions stay between their two values"},
    [METER] = {"meters", "what drives and is driven is their rate, unless --kind COL=level"},
    [ANGLE] = {"angles", "they go on where their scale ends, unless --kind COL=level"},
    [HELD] = {"held from one reading or step to the next",
              "an edge into them with a shorter lag than that could be the wrong way round, and is "
              "left out if its source is read more often"},
    [INTERPOLATED] = {"interpolated between readings",
                      "they show each reading before it is taken, so an edge from them with a "
                      "shorter lag than that is left out"},
    [OFFSETS] = {"with an offset of their own in each recording",
                 "each recording's mean is taken out, unless --kind COL=level"},
    [STARTUP] = {"not typical at first", "those rows are left out of the model"},
    [STOP] = {"at zero together, as when a plant stands still",
              "those rows are left out of the model"},
};

static unsigned verdicts_of(const struct view *view, size_t node)
{
    const struct treatment treatment = model_treatment(view->model, node);
    const enum signal_kind found = treatment.is_told ? KIND_LEVEL : treatment.kind;
    const bool holds[VERDICTS] = {
        [COUNTER] = model_condition(view->model, node).is_no_sensor,
        [SWITCH] = found == KIND_SWITCH,
        [METER] = found == KIND_METER,
        [ANGLE] = found == KIND_ANGLE,
        [HELD] = treatment.interval && !treatment.is_interpolated,
        [INTERPOLATED] = treatment.is_interpolated,
        [OFFSETS] = treatment.has_offsets,
        [STARTUP] = treatment.skipped > 0,
        [STOP] = treatment.has_stopped,
    };
    unsigned bits = 0;
    for (enum verdict verdict = COUNTER; verdict < VERDICTS; verdict++)
        bits |= (unsigned)holds[verdict] << verdict;
    return bits;
}

static void add_figures(struct buffer *list, enum verdict verdict, struct treatment treatment)
{
    if (verdict == ANGLE)
        buffer_add_string(list, treatment.period > 2 * M_PI + 1 ? " (degrees)" : " (radians)");
    else if (verdict == HELD || verdict == INTERPOLATED)
        buffer_printf(list, " (every %zu rows)", treatment.interval);
    else if (verdict == STARTUP)
        buffer_printf(list, " (from %.6g, to row %llu)", treatment.skipped_value,
                      (unsigned long long)treatment.skipped);
}

/* One message's worth of changes. A verdict that comes and goes is a detail from its second time.
 */
struct news {
    enum verdict verdict;
    bool holds, is_detail;
};

static void write_news(struct news news, const struct view *view, struct buffer *list)
{
    const enum message_level level = news.is_detail ? MESSAGE_DETAIL : MESSAGE_WARNING;
    if (list->length && news.holds)
        message(level, "%s: %s; %s", WORDS[news.verdict].name, list->data,
                WORDS[news.verdict].consequence);
    else if (list->length)
        message(level, "no longer %s at row %llu: %s; the model takes them as they are now",
                news.verdict == COUNTER ? "counting" : WORDS[news.verdict].name,
                (unsigned long long)model_rows(view->model), list->data);
    buffer_free(list);
}

static void tell_news(struct news news, struct verdicts_said *said, const struct view *view)
{
    const unsigned bit = 1U << news.verdict;
    struct buffer list = {0};
    for (size_t node = 0; node < view->nodes->count; node++) {
        if (!(said[node].holding & bit) != news.holds ||
            !(said[node].withdrawn & bit) == news.is_detail ||
            !(verdicts_of(view, node) & bit) == news.holds)
            continue;
        said[node].holding ^= bit;
        said[node].withdrawn |= news.holds ? 0 : bit;
        buffer_printf(&list, "%s'%.60s'", list.length ? ", " : "", view->nodes->name[node]);
        if (news.holds)
            add_figures(&list, news.verdict, model_treatment(view->model, node));
        if (list.length > LONGEST_LIST)
            write_news(news, view, &list);
    }
    write_news(news, view, &list);
}

void verdicts_pass_over(struct verdicts_said *said)
{
    said->withdrawn = ~0U;
}

void verdicts_tell(struct verdicts_said *said, const struct view *view, bool is_settled)
{
    unsigned changed = 0;
    for (size_t node = 0; node < view->nodes->count; node++)
        changed |= verdicts_of(view, node) ^ said[node].holding;
    for (enum verdict verdict = COUNTER; verdict < (is_settled ? VERDICTS : SWITCH); verdict++)
        for (unsigned form = 0; form < 4 && changed >> verdict & 1; form++)
            tell_news((struct news){verdict, form & 1, form < 2}, said, view);
}
