#include "cli/options.h"

#include "base/memory_limit.h"
#include "base/message.h"
#include "base/pool.h"
#include "cli/arguments.h"
#include "cli/option_table.h"
#include "cli/row_range.h"
#include "input/bytes/decode.h"
#include "output/format.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_THREADS = 1024 };

const char *const METHOD_NAMES[METHOD_COUNT] = {"rf-nltiso", "nl-tiso", "tirso"};

static bool is_option(int id)
{
    const struct option_entry *entry = NULL;
    for (size_t i = 0; (entry = option_at(i)) && (!id || entry->id != id); i++)
        continue;
    return entry;
}

/* Within a run of short options, `word` is still the one before. */
static bool fail_option(int result, const char *word, struct failure *failure)
{
    if (result == ':')
        return fail_usage(failure, "--%s needs an argument; see rfnltiso --help",
                          option_name((enum option_id)optopt));
    if (is_option(optopt))
        return fail_usage(failure, "'%.100s' takes no argument; see rfnltiso --help", word);
    if (optopt)
        return fail_usage(failure, "unknown option '-%c'; see rfnltiso --help", optopt);
    return fail_usage(failure, "unknown or ambiguous option '%.100s'; see rfnltiso --help", word);
}

static bool gather(struct options *options, int argc, char **argv, struct failure *failure)
{
    /* Abbreviations that a release took, and that later options have made ambiguous. */
    struct option longs[OPTION_END] = {
        {"ma", 1, NULL, OPTION_MAX_MEMORY},   {"max", 1, NULL, OPTION_MAX_MEMORY},
        {"max-", 1, NULL, OPTION_MAX_MEMORY}, {"p", 0, NULL, OPTION_PAPER},
        {"a", 0, NULL, OPTION_ALL},           {"k", 1, NULL, OPTION_KERNEL_VAR},
        {"ke", 1, NULL, OPTION_KERNEL_VAR},   {"ex", 1, NULL, OPTION_EXCLUDE},
        {"i", 1, NULL, OPTION_INTERVAL},      {"in", 1, NULL, OPTION_INTERVAL}};
    size_t count = 0;
    while (longs[count].name)
        count++;
    char shorts[OPTION_END] = ":";
    const struct option_entry *entry = NULL;
    for (size_t i = 0, length = 1; (entry = option_at(i)); i++) {
        if (entry->id)
            longs[count++] = (struct option){entry->name, entry->argument != NULL, NULL, entry->id};
        if (entry->id && entry->id < OPTION_FREQUENCIES) {
            shorts[length++] = (char)entry->id;
            if (entry->argument)
                shorts[length++] = ':';
        }
    }
    options->input.missing = allocate((size_t)argc, sizeof *options->input.missing);
    options->kinds = allocate((size_t)argc, sizeof *options->kinds);
    for (int id = 0; (id = getopt_long(argc, argv, shorts, longs, NULL)) != -1;) {
        if (id == '?' || id == ':')
            return fail_option(id, argv[optind - 1], failure);
        const char *text = optarg ? optarg : "";
        struct buffer *list = id == OPTION_COLUMNS   ? &options->lists[0]
                              : id == OPTION_EXCLUDE ? &options->lists[1]
                              : id == OPTION_TARGETS ? &options->lists[2]
                              : id == OPTION_PERIOD  ? &options->lists[3]
                              : id == OPTION_INPUTS  ? &options->lists[4]
                                                     : NULL;
        if (list)
            buffer_printf(list, "%s%s", list->length ? "," : "", text);
        if (id == OPTION_NA)
            options->input.missing[options->input.missing_count++] = text;
        if (id == OPTION_KIND)
            options->kinds[options->kind_count++] = text;
        options->given[id] = list ? list->data : text;
    }
    static const char *const standard_input[] = {"-"};
    options->names_files = optind < argc;
    options->files = options->names_files ? (const char *const *)argv + optind : standard_input;
    options->file_count = options->names_files ? (size_t)(argc - optind) : 1;
    return true;
}

static void check_pairs(const struct options *options, struct failure *failure)
{
    static const enum option_id excludes[][2] = {
        {OPTION_HEADER, OPTION_NO_HEADER}, {OPTION_TIME, OPTION_NO_TIME},
        {OPTION_TARGETS, OPTION_SHARD},    {OPTION_SORT, OPTION_NO_TIME},
        {OPTION_EVERY, OPTION_LAST},       {OPTION_WATCH, OPTION_EMIT},
        {OPTION_WATCH, OPTION_FORMAT},     {OPTION_FREEZE, OPTION_CHECKPOINT},
        {OPTION_GENERATE, OPTION_EMIT},    {OPTION_GENERATE, OPTION_STATE},
        {OPTION_GENERATE, OPTION_WATCH},   {OPTION_NORMALIZE, OPTION_SHARD},
        {OPTION_NORMALIZE, OPTION_TARGETS}};
    static const enum option_id needs[][2] = {
        {OPTION_CHECKPOINT, OPTION_STATE},    {OPTION_FREEZE, OPTION_STATE},
        {OPTION_SKIP_SEEN, OPTION_STATE},     {OPTION_DESCRIBE, OPTION_STATE},
        {OPTION_ADAPT_COLUMNS, OPTION_STATE}, {OPTION_NODES, OPTION_GENERATE},
        {OPTION_ROWS, OPTION_GENERATE}};
    for (size_t i = 0; i < COUNT_OF(excludes); i++)
        if (options->given[excludes[i][0]] && options->given[excludes[i][1]])
            failure_set(failure, EXIT_USAGE, "--%s and --%s do not go together; drop one",
                        option_name(excludes[i][0]), option_name(excludes[i][1]));
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (options->given[needs[i][0]] && !options->given[needs[i][1]])
            failure_set(failure, EXIT_USAGE, "--%s needs --%s", option_name(needs[i][0]),
                        option_name(needs[i][1]));
}

static void read_periods(struct settings *settings, const struct arguments *in)
{
    const char *list = in->given[OPTION_PERIOD];
    bool sound = true;
    settings->finds_periods = false;
    for (const char *at = list, *end = NULL; !end || *end; at = end + 1) {
        end = at + strcspn(at, ",");
        char *word = copy_text(at, (size_t)(end - at));
        struct span span = {0};
        if (strcasecmp(word, "auto") == 0)
            settings->finds_periods = true;
        else if (span_read(word, &span) && settings->period_count < MOST_RHYTHMS &&
                 (span.is_time || span.amount >= 2))
            settings->periods[settings->period_count++] = span;
        else
            sound &= strcasecmp(list, "none") == 0;
        free(word);
    }
    if (!sound)
        argument_fail(
            in, OPTION_PERIOD,
            "'none', or 'auto' and up to three periods: rows from 2 up, or times such as 1d");
}

static void read_spans(struct settings *settings, const struct arguments *in)
{
    const char *memory = in->given[OPTION_MEMORY];
    settings->memory =
        memory && strcasecmp(memory, "all") == 0
            ? (struct span){0}
            : argument_span(in, OPTION_MEMORY, LEAST_MEMORY, UINT64_MAX, settings->memory);
    settings->max_delay = argument_span(in, OPTION_MAX_DELAY, 1, MAX_REACH, settings->max_delay);
    if (in->given[OPTION_PERIOD])
        read_periods(settings, in);
}

static void read_settings(struct settings *settings, const struct arguments *in)
{
    *settings = settings_default(
        (enum method)argument_choice(in, OPTION_METHOD, METHOD_NAMES, METHOD_COUNT),
        in->given[OPTION_PAPER]);
    settings->standardize |= in->given[OPTION_STANDARDIZE] != NULL;
    settings->order = (size_t)argument_count(in, OPTION_ORDER, 1, MAX_ORDER, settings->order);
    settings->frequency_count =
        (size_t)argument_count(in, OPTION_FEATURES, 1, MAX_FREQUENCIES, settings->frequency_count);
    settings->kernel_variance =
        argument_real(in, OPTION_KERNEL_VAR, RANGE_POSITIVE, settings->kernel_variance);
    settings->lambda = argument_real(in, OPTION_LAMBDA, RANGE_NOT_NEGATIVE, settings->lambda);
    settings->step = argument_real(in, OPTION_STEP, RANGE_POSITIVE, settings->step);
    settings->seed = argument_count(in, OPTION_SEED, 0, UINT64_MAX, settings->seed);
    read_spans(settings, in);
    settings->level = argument_real(in, OPTION_LEVEL, RANGE_FRACTION, settings->level);
    settings->window = (size_t)argument_count(in, OPTION_WINDOW, 0, MAX_WINDOW, settings->window);
    settings->forget = argument_real(in, OPTION_FORGET, RANGE_FRACTION, settings->forget);
}

static char read_delimiter(const struct arguments *in)
{
    const char *text = in->given[OPTION_DELIMITER];
    if (!text)
        return '\0';
    if (strcmp(text, "tab") == 0 || strcmp(text, "\\t") == 0)
        return '\t';
    if (strcmp(text, "space") == 0)
        return ' ';
    if (strlen(text) != 1 || strchr("\"\r\n", *text) || is_digit(*text) || *text & 0x80)
        argument_fail(in, OPTION_DELIMITER, "one ASCII character, 'tab' or 'space'");
    return *text;
}

static void read_input(struct input_options *input, const struct arguments *in)
{
    static const char *const marks[] = {".", ","};
    input->columns = in->given[OPTION_COLUMNS];
    input->exclude = in->given[OPTION_EXCLUDE];
    input->time = in->given[OPTION_TIME];
    input->no_time = in->given[OPTION_NO_TIME];
    input->segment = in->given[OPTION_SEGMENT];
    input->key = in->given[OPTION_KEY];
    input->sort = in->given[OPTION_SORT];
    input->interval = argument_span(in, OPTION_INTERVAL, 1, UINT64_MAX, (struct span){0});
    input->delimiter = read_delimiter(in);
    if (in->given[OPTION_DECIMAL])
        input->decimal = *marks[argument_choice(in, OPTION_DECIMAL, marks, COUNT_OF(marks))];
    input->encoding = in->given[OPTION_ENCODING];
    if (input->encoding && (!*input->encoding || !encoding_exists(input->encoding)))
        argument_fail(in, OPTION_ENCODING, "an encoding that 'iconv -l' lists");
    if (in->given[OPTION_HEADER] || in->given[OPTION_NO_HEADER])
        input->header = in->given[OPTION_HEADER] ? HEADER_YES : HEADER_NO;
    input->skip = argument_count(in, OPTION_SKIP, 0, UINT64_MAX, 0);
    input->strict = in->given[OPTION_STRICT];
}

static void read_view(struct view_options *view, const struct arguments *in, bool to_terminal)
{
    static const char *const emits[EMIT_COUNT] = {
        "norms", "residuals", "predictions", "anomaly",   "edges", "matrix",    "changes",
        "score", "curves",    "links",       "incidents", "graph", "responses", "causes"};
    static const char *const formats[FORMAT_COUNT] = {"csv", "tsv", "jsonl", "dot", "html"};
    const char *const *given = in->given;
    view->emit = (enum emit)argument_choice(in, OPTION_EMIT, emits, EMIT_COUNT);
    view->format = (enum format)argument_choice(in, OPTION_FORMAT, formats, FORMAT_COUNT);
    view->watch = given[OPTION_WATCH] || (to_terminal && !given[OPTION_EMIT] &&
                                          !given[OPTION_FORMAT] && !given[OPTION_GENERATE]);
    view->all = given[OPTION_ALL];
    view->explain = given[OPTION_EXPLAIN];
    view->normalize = given[OPTION_NORMALIZE];
    view->digits = (int)argument_count(in, OPTION_DIGITS, 1, MAX_DIGITS, 6);
    view->delta = argument_real(in, OPTION_DELTA, RANGE_NOT_NEGATIVE, 0.1);
    view->every = argument_count(in, OPTION_EVERY, 1, UINT64_MAX,
                                 view->emit <= EMIT_ANOMALY && !given[OPTION_LAST]);

    const bool is_picture = view->format >= FORMAT_DOT;
    if (is_picture &&
        ((given[OPTION_EMIT] && view->emit != EMIT_EDGES && view->emit != EMIT_GRAPH) ||
         given[OPTION_EVERY] || given[OPTION_GENERATE]))
        failure_set(
            in->failure, EXIT_USAGE,
            "-f %s draws the graph of the input once, at the end; drop -e, -n and --generate",
            formats[view->format]);
    if (view->explain && ((view->emit != EMIT_CAUSES && view->format != FORMAT_HTML) ||
                          view->watch || given[OPTION_GENERATE]))
        failure_set(
            in->failure, EXIT_USAGE,
            "--explain needs -e causes or -f html, and does not go with --watch or --generate");
    if (view->explain)
        row_range_parse(&(struct row_range){0}, view->explain, in->failure);
    if (is_picture || view->watch || view->emit == EMIT_CAUSES)
        view->every = 0;
    if (!given[OPTION_GENERATE] && (view->emit == EMIT_SCORE) != (given[OPTION_TRUTH] != NULL))
        failure_set(in->failure, EXIT_USAGE, "-e score and --truth FILE need each other");
}

static void read_shard(struct options *options, const struct arguments *in)
{
    const char *text = in->given[OPTION_SHARD];
    if (!text)
        return;
    char *end = NULL;
    options->shard = strtoul(text, &end, 10);
    if (is_digit(*text) && *end == '/' && is_digit(end[1]))
        options->shards = strtoul(end + 1, &end, 10);
    if (*end || !options->shard || options->shard > options->shards || options->shards > MAX_NODES)
        argument_fail(in, OPTION_SHARD, "K/M with K from 1 to M, such as 2/8");
}

static void read_mode(struct options *options, const struct arguments *in)
{
    struct run_mode *mode = &options->mode;
    const char *kernels[8];
    size_t count = 0;
    for (; kernel_at(count); count++)
        kernels[count] = kernel_at(count)->name;
    mode->kernel = kernel_at(argument_choice(in, OPTION_SIMD, kernels, count));
    mode->threads =
        (size_t)argument_count(in, OPTION_THREADS, 1, MAX_THREADS, processors_available());
    mode->max_memory = argument_size(in, OPTION_MAX_MEMORY, memory_available("") / 2);
    options->input.sort_limit = mode->max_memory;
    mode->frozen = in->given[OPTION_FREEZE];
    options->checkpoint = argument_count(in, OPTION_CHECKPOINT, 1, UINT64_MAX, 0);
    if (in->given[OPTION_STATE] && !*in->given[OPTION_STATE])
        argument_fail(in, OPTION_STATE, "a file name");
    read_shard(options, in);
}

static void read_generator(struct options *options, const struct arguments *in)
{
    static const struct generator *const generators[] = {&switching_generator, &drifting_generator,
                                                         &lorenz96_generator,  &plant_generator,
                                                         &heating_generator,   &smooth_generator};
    const char *names[COUNT_OF(generators)];
    for (size_t i = 0; i < COUNT_OF(generators); i++)
        names[i] = generators[i]->name;
    const struct generator *generator = options->generator =
        generators[argument_choice(in, OPTION_GENERATE, names, COUNT_OF(names))];
    options->nodes = (size_t)argument_count(in, OPTION_NODES, generator->least_nodes,
                                            generator->most_nodes, generator->usual_nodes);
    options->rows = argument_count(in, OPTION_ROWS, 0, UINT64_MAX, generator->usual_rows);
    if (options->names_files)
        failure_set(in->failure, EXIT_USAGE, "--generate reads no file; to write one, use > FILE");
}

bool options_parse(struct options *options, int argc, char **argv, bool to_terminal,
                   struct failure *failure)
{
    *options = (struct options){0};
    if (!gather(options, argc, argv, failure))
        return false;
    if (options->given[OPTION_HELP] || options->given[OPTION_VERSION])
        return true;
    if (options->given[OPTION_QUIET] || options->given[OPTION_VERBOSE])
        message_set_level(options->given[OPTION_QUIET] ? MESSAGE_ERROR : MESSAGE_DETAIL);
    const struct arguments in = {options->given, failure};
    read_settings(&options->settings, &in);
    read_input(&options->input, &in);
    read_view(&options->view, &in, to_terminal);
    read_mode(options, &in);
    if (options->given[OPTION_GENERATE])
        read_generator(options, &in);
    check_pairs(options, failure);
    return !failure->status;
}

void options_free(struct options *options)
{
    free((void *)options->input.missing);
    free((void *)options->kinds);
    for (size_t i = 0; i < COUNT_OF(options->lists); i++)
        buffer_free(&options->lists[i]);
}
