#include "cli/verdicts.h"

#include "base/message.h"
#include "output/verdict.h"

enum { LONGEST_LIST = 1500 }; /* bytes of names in one message */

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
        message(level, "%s: %s; %s", VERDICT_WORDS[news.verdict].name, list->data,
                VERDICT_WORDS[news.verdict].consequence);
    else if (list->length)
        message(level, "no longer %s at row %llu: %s; the model takes them as they are now",
                news.verdict == COUNTER ? "counting" : VERDICT_WORDS[news.verdict].name,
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
            !(verdicts_of(view->model, node, false) & bit) == news.holds)
            continue;
        said[node].holding ^= bit;
        said[node].withdrawn |= news.holds ? 0 : bit;
        buffer_printf(&list, "%s'%.60s'", list.length ? ", " : "", view->nodes->name[node]);
        if (news.holds)
            verdict_add_figures(&list, news.verdict, model_treatment(view->model, node));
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
        changed |= verdicts_of(view->model, node, false) ^ said[node].holding;
    for (enum verdict verdict = COUNTER; verdict < (is_settled ? VERDICTS : SWITCH); verdict++)
        for (unsigned form = 0; form < 4 && changed >> verdict & 1; form++)
            tell_news((struct news){verdict, form & 1, form < 2}, said, view);
}
