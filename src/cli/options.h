/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/option_id.h"
#include "input/setup/input_options.h"
#include "output/view.h"
#include "simulate/simulate.h"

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
    bool names_files;   /* or else `files` is just "-" */
    const char **kinds; /* [kind_count]: the arguments of --kind */
    size_t kind_count;
    struct buffer lists[5]; /* -c, -x, --targets, --period and --inputs, each joined if repeated */
};

extern const char *const METHOD_NAMES[METHOD_COUNT];

/* `to_terminal` says that standard output is one. The options must be freed either way. */
bool options_parse(struct options *options, int argc, char **argv, bool to_terminal,
                   struct failure *failure);

void options_free(struct options *options);

#endif
