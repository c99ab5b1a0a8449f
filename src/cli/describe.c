#include "cli/commands.h"
#include "cli/kinds.h"
#include "cli/setup.h"
#include "cli/state_file.h"
#include "output/duration.h"

static void write_text(struct table *table, const char *key, const char *value)
{
    table_string(table, key);
    table_string(table, value);
    table_end_line(table);
}

static void write_knowledge(struct table *table, const struct state_header *header)
{
    const struct knowledge *knowledge = &header->settings.knowledge;
    for (size_t i = 0; i < knowledge->count; i++) {
        const struct fact *fact = &knowledge->facts[i];
        table_string(table, fact->source == NONE         ? "input"
                            : fact->prior == PRIOR_KNOWN ? "known"
                                                         : "forbidden");
        if (fact->source != NONE)
            table_string(table, header->names.name[fact->source]);
        table_string(table, header->names.name[fact->target]);
        table_end_line(table);
    }
}

/* For each node that is no level by default. */
static void write_kinds(struct table *table, const struct model *model, const struct names *nodes)
{
    for (size_t node = 0; node < nodes->count; node++) {
        const struct treatment treatment = model_treatment(model, node);
        struct buffer kind = {0};
        if (treatment.kind == KIND_LEVEL && !treatment.is_told)
            continue;
        kinds_name(treatment.kind, treatment.period, &kind);
        table_string(table, treatment.is_told ? "given-kind" : "kind");
        write_text(table, nodes->name[node], kind.data);
        buffer_free(&kind);
    }
}

void command_describe(const struct options *options, struct sink *sink, struct failure *failure)
{
    const char *name = options->given[OPTION_STATE];
    struct state_file file = {0};
    struct state_header header = {0};
    struct model *model = state_file_open(&file, name, false, failure)
                              ? state_file_load(&file, &header, &options->mode, failure)
                              : NULL;
    if (model) {
        const struct settings *settings = &header.settings;
        struct table table = {.sink = sink, .format = FORMAT_TSV};
        buffer_printf(&sink->pending, "rows\t%llu\n", (unsigned long long)model_rows(model));
        write_text(&table, "last-time", header.last_time);
        setup_describe(settings, "\t", "\n", &sink->pending);
        if (settings_decide_edges(settings)) {
            const struct outline outline = model_outline(model);
            write_text(&table, "rhythm", duration_of_rhythms(&outline).text);
            write_kinds(&table, model, &header.names);
        }
        for (size_t node = 0, target = 0; node < settings->nodes; node++) {
            const bool is_target =
                target < settings->target_count && settings->targets[target] == node;
            write_text(&table, is_target ? "node" : "source-only", header.names.name[node]);
            target += is_target;
        }
        write_knowledge(&table, &header);
    } else if (header.mark.rows && !failure->status) {
        buffer_add_string(&sink->pending, "rows\t0\n");
    } else {
        failure_set(failure, EXIT_DATA, "%s: there is no such state", name);
    }
    model_destroy(model);
    state_header_free(&header);
    state_file_close(&file);
}
