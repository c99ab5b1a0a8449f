#include "cli/kinds.h"

#include "input/columns/selection.h"
#include "input/value/number.h"

#include <stdlib.h>
#include <string.h>

static const char *const KIND_NAMES[KIND_COUNT] = {"auto", "level", "switch", "meter", "angle"};

#define LEAST_PERIOD 1e-100
#define MOST_PERIOD 1e100

void kinds_name(enum signal_kind kind, double period, struct buffer *out)
{
    buffer_add_string(out, KIND_NAMES[kind]);
    if (period > 0)
        buffer_printf(out, ":%.15g", period);
}

static bool read_period(const char *text, double *period, struct failure *failure)
{
    return (number_read(text, strlen(text), '.', period) && *period >= LEAST_PERIOD &&
            *period <= MOST_PERIOD) ||
           fail_usage(failure,
                      "--kind: the period '%.100s' is no positive number; give a whole turn in the "
                      "column's units, as in angle:360",
                      text);
}

/* The kind follows the last '=', as a name may hold one. */
static bool read_kind(const char *argument, struct told_kind *told, struct failure *failure)
{
    const char *choices = "level, switch, meter, angle, angle:PERIOD and auto";
    const char *text = strrchr(argument, '=');
    if (!text || text == argument)
        return fail_usage(failure, "--kind: '%.100s' is not COL=KIND; the kinds are %s", argument,
                          choices);
    const size_t length = strcspn(++text, ":");
    for (enum signal_kind kind = KIND_AUTO; kind < KIND_COUNT; kind++) {
        *told = (struct told_kind){kind, 0};
        if (strcmp(text, KIND_NAMES[kind]) == 0)
            return true;
        if (kind == KIND_ANGLE && length == strlen(KIND_NAMES[kind]) &&
            strncmp(text, KIND_NAMES[kind], length) == 0)
            return read_period(text + length + 1, &told->period, failure);
    }
    return fail_usage(failure, "--kind: there is no kind '%.100s'; the kinds are %s", text,
                      choices);
}

bool kinds_check(const struct options *options, struct failure *failure)
{
    struct told_kind told;
    for (size_t i = 0; i < options->kind_count; i++)
        if (!read_kind(options->kinds[i], &told, failure))
            return false;
    return true;
}

static void tell(struct settings *settings, const struct layout *layout, const char *list,
                 struct told_kind told, struct failure *failure)
{
    /* In a long table the sensors are not the columns. */
    const struct names *columns = layout->is_long ? &layout->nodes : &layout->columns;
    bool *is_listed = selection_of_nodes(list, columns, &layout->nodes, "--kind", failure);
    for (size_t node = 0; node < layout->nodes.count; node++) {
        if (is_listed[node]) {
            settings->told[node] = told;
            settings->kinds[node] = told.kind == KIND_AUTO ? layout->kinds[node] : NODE_SENSOR;
        }
    }
    free(is_listed);
}

bool kinds_take(struct settings *settings, const struct options *options,
                const struct layout *layout, struct failure *failure)
{
    struct told_kind told;
    if (!options->kind_count || !settings_decide_edges(settings))
        return true;
    if (!settings->told)
        settings->told = allocate(settings->nodes, sizeof *settings->told);
    for (size_t i = 0; i < options->kind_count && read_kind(options->kinds[i], &told, failure);
         i++) {
        const char *argument = options->kinds[i];
        char *list = copy_text(argument, (size_t)(strrchr(argument, '=') - argument));
        tell(settings, layout, list, told, failure);
        free(list);
    }
    return !failure->status;
}
