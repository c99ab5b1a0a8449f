#include "cli/option_table.h"

#include <string.h>

static const struct option_entry entries[] = {
    {0, NULL, NULL, "Output"},
    {OPTION_EMIT, "emit", "VIEW",
     "norms (default), graph, responses, edges, links,\nmatrix, curves, changes, incidents, "
     "causes, anomaly,\npredictions, residuals, score"},
    {OPTION_FORMAT, "format", "NAME", "csv (default), tsv, jsonl; for the graph: dot, html"},
    {OPTION_WATCH, "watch", NULL, "live view; the default on a terminal"},
    {OPTION_EVERY, "every", "K", "write every K-th row and the last"},
    {OPTION_LAST, "last", NULL, "write the last row only"},
    {OPTION_ALL, "all", NULL, "edges, curves: every ordered pair, present or not"},
    {OPTION_NORMALIZE, "normalize", NULL, "divide the norms of a row by the largest"},
    {OPTION_DIGITS, "digits", "N", "significant digits (6; 17 reads back exactly)"},
    {OPTION_EXPLAIN, "explain", "FROM..TO", "causes, html: explain these times or rows"},
    {OPTION_TRUTH, "truth", "FILE", "the true graph, for -e score or from --generate"},
    {OPTION_DELTA, "delta", "X", "score: the threshold of p_md and p_fa (0.1)"},
    {0, NULL, NULL, "Input"},
    {OPTION_COLUMNS, "columns", "LIST", "model these: names, positions or ranges, as 2-5,flow"},
    {OPTION_EXCLUDE, "exclude", "LIST", "leave these out"},
    {OPTION_TIME, "time", "LIST", "the time's columns, carried to the output as text"},
    {OPTION_NO_TIME, "no-time", NULL, "there is no time column"},
    {OPTION_SEGMENT, "segment", "COL", "a new recording starts when COL changes"},
    {OPTION_KEY, "key", "COL", "COL names the sensor or device of each line"},
    {OPTION_SORT, "sort", NULL, "put the whole input in order of time first"},
    {OPTION_INTERVAL, "interval", "SPAN", "one row for each interval: the mean of its readings"},
    {OPTION_NA, "na", "TEXT", "one more spelling of a missing value; repeatable"},
    {OPTION_DELIMITER, "delimiter", "C", "one character, tab or space"},
    {OPTION_DECIMAL, "decimal", "C", "the decimal mark: . or ,"},
    {OPTION_ENCODING, "encoding", "NAME", "any that iconv knows"},
    {OPTION_HEADER, "header", NULL, "there is a header"},
    {OPTION_NO_HEADER, "no-header", NULL, "there is none"},
    {OPTION_SKIP, "skip", "N", "pass over the first N lines of each file"},
    {OPTION_STRICT, "strict", NULL, "the first doubtful cell or line is an error"},
    {0, NULL, NULL, "Model (a SPAN is rows, or a time such as 90s, 15m, 1h, 7d)"},
    {OPTION_INPUTS, "inputs", "LIST", "nothing in the log drives these columns"},
    {OPTION_KNOWN, "known", "FILE", "source,target,weight: 1 drives, and 0 cannot"},
    {OPTION_KIND, "kind", "COL=KIND", "level, switch, meter or angle[:PERIOD]; repeatable"},
    {OPTION_MAX_DELAY, "max-delay", "SPAN", "the longest delay to look for (256 rows)"},
    {OPTION_MEMORY, "memory", "SPAN", "how long the past counts (16000 rows), or all"},
    {OPTION_PERIOD, "period", "SPAN", "a rhythm; repeatable; auto (default) or none"},
    {OPTION_ORDER, "order", "P", "lags with columns of their own in norms (2)"},
    {OPTION_LEVEL, "level", "A", "chance of any false edge in one graph (0.05)"},
    {OPTION_METHOD, "method", "NAME", "rf-nltiso (default), nl-tiso, tirso"},
    {OPTION_PAPER, "paper", NULL, "the published update and nothing else"},
    {OPTION_STANDARDIZE, "standardize", NULL, "with --paper: running zero mean and unit variance"},
    {OPTION_FEATURES, "features", "D", "frequencies per block (4; --paper 50)"},
    {OPTION_KERNEL_VAR, "kernel-var", "V", "variance of the Gaussian kernel (0.5; --paper 0.1)"},
    {OPTION_LAMBDA, "lambda", "L", "group-lasso weight"},
    {OPTION_STEP, "step", "G", "a constant step size; the default is always stable"},
    {OPTION_SEED, "seed", "S", "seed of --paper's frequencies and of --generate (1)"},
    {OPTION_FREQUENCIES, "frequencies", "FILE", "the D frequencies, separated by white space"},
    {OPTION_WINDOW, "window", "W", "nl-tiso: samples kept; 0 keeps all (1000)"},
    {OPTION_FORGET, "forget", "F", "tirso: forgetting factor (0.99)"},
    {0, NULL, NULL, "Running"},
    {OPTION_STATE, "state", "FILE", "load it if it exists; save it at the end"},
    {OPTION_CHECKPOINT, "checkpoint", "K", "also save it every K rows"},
    {OPTION_FREEZE, "freeze", NULL, "predict with the state; neither learn nor save"},
    {OPTION_SKIP_SEEN, "skip-seen", NULL, "pass over the rows that the state has seen"},
    {OPTION_ADAPT_COLUMNS, "adapt-columns", NULL, "go on from a state whose sensors differ"},
    {OPTION_DESCRIBE, "describe", NULL, "print the state's settings and row count"},
    {OPTION_THREADS, "threads", "N", "at most N threads (all processors, when they help)"},
    {OPTION_TARGETS, "targets", "LIST", "estimate the edges into these columns only"},
    {OPTION_SHARD, "shard", "K/M", "or into the K-th of M consecutive runs of nodes"},
    {OPTION_MAX_MEMORY, "max-memory", "SIZE", "refuse a larger model (half of what there is)"},
    {OPTION_SIMD, "simd", "NAME", "avx512, avx2, portable or scalar (the fastest)"},
    {OPTION_GENERATE, "generate", "NAME",
     "write a simulated series: switching, drifting,\nlorenz96, plant, heating, smooth"},
    {OPTION_NODES, "nodes", "N", "its columns"},
    {OPTION_ROWS, "rows", "T", "its rows"},
    {OPTION_QUIET, "quiet", NULL, "no warnings and no progress"},
    {OPTION_VERBOSE, "verbose", NULL, "say what is detected"},
    {OPTION_HELP, "help", NULL, "print this"},
    {OPTION_VERSION, "version", NULL, "print the version"},
};

enum { HELP_COLUMN = 26 };

const struct option_entry *option_at(size_t index)
{
    return index < COUNT_OF(entries) ? &entries[index] : NULL;
}

const char *option_name(enum option_id id)
{
    size_t i = 0;
    while (entries[i].id != (int)id)
        i++;
    return entries[i].name;
}

static void write_entry(struct buffer *out, const struct option_entry *entry)
{
    size_t start = out->length;
    if (entry->id < OPTION_FREQUENCIES)
        buffer_printf(out, "  -%c, ", entry->id);
    else
        buffer_add_string(out, "      ");
    buffer_printf(out, "--%s %s", entry->name, entry->argument ? entry->argument : "");
    for (const char *help = entry->help; *help; start = out->length) {
        const size_t length = strcspn(help, "\n");
        buffer_printf(out, "%*s%.*s\n", HELP_COLUMN - (int)(out->length - start), "", (int)length,
                      help);
        help += length + (help[length] == '\n');
    }
}

void write_help(struct buffer *out)
{
    buffer_add_string(
        out, "Usage: rfnltiso [OPTION]... [FILE]...\n"
             "Learn which series drives which from rows of sensor readings, a row at a time.\n"
             "An edge from a source to a target means that the source's past helps to predict\n"
             "the target. FILE is a text table, plain or compressed; none or - is standard\n"
             "input.\n\n"
             "  rfnltiso log.csv.gz                        a look at the graph\n"
             "  rfnltiso -e graph log.csv                  the graph as a table\n"
             "  rfnltiso -f html log.csv > report.html     a page to explore\n"
             "  tail -n +1 -f log | rfnltiso -e anomaly    a score for each new row\n");
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        if (entries[i].id)
            write_entry(out, &entries[i]);
        else
            buffer_printf(out, "\n%s:\n", entries[i].help);
    }
    buffer_add_string(out, "\nExit status: 0 done, 1 bad data or an I/O failure, 2 bad usage.\n"
                           "See rfnltiso(1); rfnltiso(5) has the formats, and rfnltiso(7) the "
                           "method.\n");
}
