/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "input/input_options.h"
#include "output/view.h"
#include "simulate/simulate.h"

/* Options with a short form have its letter as their value. */
enum option_id {
    OPTION_ORDER = 'p',
    OPTION_FEATURES = 'D',
    OPTION_KERNEL_VAR = 'k',
    OPTION_LAMBDA = 'l',
    OPTION_STEP = 'g',
    OPTION_SEED = 's',
    OPTION_STANDARDIZE = 'z',
    OPTION_LEVEL = 'a',
    OPTION_METHOD = 'm',
    OPTION_COLUMNS = 'c',
    OPTION_EXCLUDE = 'x',
    OPTION_TIME = 't',
    OPTION_DELIMITER = 'd',
    OPTION_EMIT = 'e',
    OPTION_EVERY = 'n',
    OPTION_LAST = 'L',
    OPTION_FORMAT = 'f',
    OPTION_WATCH = 'w',
    OPTION_QUIET = 'q',
    OPTION_VERBOSE = 'v',
    OPTION_HELP = 'h',
    OPTION_VERSION = 'V',
    OPTION_THREADS = 'j',
    OPTION_FREQUENCIES = 128,
    OPTION_PAPER,
    OPTION_MEMORY,
    OPTION_MAX_DELAY,
    OPTION_PERIOD,
    OPTION_WINDOW,
    OPTION_FORGET,
    OPTION_NO_TIME,
    OPTION_SEGMENT,
    OPTION_KEY,
    OPTION_SORT,
    OPTION_INTERVAL,
    OPTION_NA,
    OPTION_DECIMAL,
    OPTION_ENCODING,
    OPTION_HEADER,
    OPTION_NO_HEADER,
    OPTION_SKIP,
    OPTION_STRICT,
    OPTION_ALL,
    OPTION_NORMALIZE,
    OPTION_DIGITS,
    OPTION_TRUTH,
    OPTION_DELTA,
    OPTION_TARGETS,
    OPTION_SHARD,
    OPTION_STATE,
    OPTION_CHECKPOINT,
    OPTION_FREEZE,
    OPTION_SKIP_SEEN,
    OPTION_ADAPT_COLUMNS,
    OPTION_DESCRIBE,
    OPTION_MAX_MEMORY,
    OPTION_SIMD,
    OPTION_GENERATE,
    OPTION_NODES,
    OPTION_ROWS,
    OPTION_END
};

struct options {
    const char *given[OPTION_END]; /* each option's argument, "" for a flag, NULL if absent */
    struct settings settings;      /* the method's defaults and what is given; no nodes yet */
    struct input_options input;
    struct view_options view;
    struct run_mode mode;
    size_t shard, shards; /* from 1; 0 without --shard */
    uint64_t checkpoint;
    const struct generator *generator; /* or NULL */
    size_t nodes;
    uint64_t rows;
    const char *const *files;
    size_t file_count;
    bool names_files;       /* or else `files` is just "-" */
    struct buffer lists[4]; /* -c, -x, --targets and --period, each joined if it is repeated */
};

extern const char *const METHOD_NAMES[METHOD_COUNT];

/* `to_terminal` says that standard output is one. The options must be freed either way. */
bool options_parse(struct options *options, int argc, char **argv, bool to_terminal,
                   struct failure *failure);

void options_free(struct options *options);

#endif
