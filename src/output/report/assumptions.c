/* What the graph takes for granted, as the page's data: groups of columns or pairs, each with what
 * follows for them. */
#include "output/report/data.h"
#include "output/report/parts.h"
#include "output/verdict.h"

enum { MOST_ITEMS = 1000 }; /* of a group */

/* It is written with its first item, so an empty one leaves nothing. */
struct group {
    struct buffer *out;
    const char *name, *consequence;
    size_t count;
};

/* The item is a column, or with a `target` a pair. */
static void add_item(struct group *group, const char *column, const char *target, const char *note)
{
    struct buffer *out = group->out;
    if (!group->count) {
        data_string(
            out, out->data[out->length - 1] == '[' ? "\n{\"name\":" : ",\n{\"name\":", group->name);
        data_string(out, ",\"consequence\":", group->consequence);
        buffer_add_string(out, ",\"items\":[");
    }
    if (++group->count > MOST_ITEMS)
        return;
    data_string(out, group->count > 1 ? ",{\"column\":" : "{\"column\":", column);
    if (target)
        data_string(out, ",\"target\":", target);
    data_string(out, ",\"note\":", note);
    buffer_add_char(out, '}');
}

static void end_group(const struct group *group)
{
    if (group->count)
        buffer_printf(group->out, "],\"count\":%zu}", group->count);
}

static void put_facts(const struct view *view, struct group group, enum prior prior, bool of_inputs)
{
    const struct knowledge *knowledge = &view->settings->knowledge;
    char *const *names = view->nodes->name;
    for (size_t i = 0; i < knowledge->count; i++) {
        const struct fact *fact = &knowledge->facts[i];
        if (fact->prior != prior || (fact->source == NONE) != of_inputs)
            continue;
        if (of_inputs)
            add_item(&group, names[fact->target], NULL, "");
        else
            add_item(&group, names[fact->source], names[fact->target], "");
    }
    end_group(&group);
}

static void put_verdict(const struct view *view, enum verdict verdict)
{
    struct group group = {&view->sink->pending, VERDICT_WORDS[verdict].name,
                          VERDICT_WORDS[verdict].consequence, 0};
    for (size_t node = 0; node < view->nodes->count; node++) {
        if (!(verdicts_of(view->model, node, true) >> verdict & 1))
            continue;
        struct buffer note = {0};
        if (verdicts_of(view->model, node, false) >> verdict & 1)
            verdict_add_figures(&note, verdict, model_treatment(view->model, node));
        else
            buffer_add_string(&note, " (by --kind)");
        add_item(&group, view->nodes->name[node], NULL, buffer_string(&note));
        buffer_free(&note);
    }
    end_group(&group);
}

static void put_told_levels(const struct view *view)
{
    struct group group = {&view->sink->pending, "levels, by --kind", "they are taken as they stand",
                          0};
    for (size_t node = 0; node < view->nodes->count; node++) {
        const struct treatment treatment = model_treatment(view->model, node);
        if (treatment.is_told && treatment.kind == KIND_LEVEL)
            add_item(&group, view->nodes->name[node], NULL, "");
    }
    end_group(&group);
}

static void put_flat(const struct view *view)
{
    struct group group = {&view->sink->pending, "constant or empty", "they have no edges", 0};
    for (size_t node = 0; node < view->nodes->count; node++) {
        const struct condition condition = model_condition(view->model, node);
        if ((condition.empty || condition.constant) && !condition.is_no_sensor)
            add_item(&group, view->nodes->name[node], NULL, condition.empty ? " (empty)" : "");
    }
    end_group(&group);
}

static void put_copies(const struct view *view)
{
    struct group group = {&view->sink->pending, "copies",
                          "the original gets the outgoing edges of both", 0};
    for (size_t node = 0; node < view->nodes->count; node++) {
        const size_t original = model_condition(view->model, node).copy_of;
        if (original == NONE)
            continue;
        struct buffer note = {0};
        buffer_printf(&note, " (of %s)", view->nodes->name[original]);
        add_item(&group, view->nodes->name[node], NULL, buffer_string(&note));
        buffer_free(&note);
    }
    end_group(&group);
}

static void put_left_out(const struct view *view)
{
    struct group group = {&view->sink->pending, "columns left out",
                          "they hold text or an index, or -c or -x passes them over", 0};
    for (size_t i = 0; i < view->left_out.count; i++)
        add_item(&group, view->left_out.name[i], NULL, "");
    end_group(&group);
}

void report_put_assumptions(struct view *view)
{
    struct buffer *out = &view->sink->pending;
    const char *separator = "";
    buffer_add_string(out, ",\"meters\":[");
    for (size_t node = 0; node < view->nodes->count; node++) {
        if (model_treatment(view->model, node).kind == KIND_METER) {
            buffer_printf(out, "%s%zu", separator, node);
            separator = ",";
        }
    }
    buffer_add_string(out, "],\"assumptions\":[");
    put_facts(view, (struct group){out, "inputs", "nothing in the log drives them", 0},
              PRIOR_FORBIDDEN, true);
    put_facts(view,
              (struct group){out, "known edges", "they are in the graph whatever the data say", 0},
              PRIOR_KNOWN, false);
    put_facts(view, (struct group){out, "edges ruled out", "they are never in the graph", 0},
              PRIOR_FORBIDDEN, false);
    put_told_levels(view);
    for (enum verdict verdict = COUNTER; verdict < VERDICTS; verdict++)
        put_verdict(view, verdict);
    put_flat(view);
    put_copies(view);
    put_left_out(view);
    buffer_add_char(out, ']');
}
