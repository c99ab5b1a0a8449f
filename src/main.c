/* bytes -> text -> cells -> sample -> estimator -> view -> bytes */
#include "base/message.h"
#include "cli/commands.h"
#include "cli/job.h"
#include "cli/option_table.h"
#include "cli/signals.h"

#include <string.h>
#include <unistd.h>

static void filter(const struct options *options, struct sink *sink, struct failure *failure)
{
    signals_catch();
    struct job *job = job_create(options, sink, failure);
    struct row row;
    while (reader_next(job_reader(job), &row) && job_take(job, &row))
        continue;
    job_finish(job);
}

static void run(const struct options *options, struct sink *sink, struct failure *failure)
{
    if (options->given[OPTION_HELP])
        write_help(&sink->pending);
    else if (options->given[OPTION_VERSION])
        buffer_add_string(&sink->pending, "rfnltiso " VERSION "\n");
    else if (options->given[OPTION_GENERATE])
        command_generate(options, sink, failure);
    else if (options->given[OPTION_DESCRIBE])
        command_describe(options, sink, failure);
    else if (!options->names_files && isatty(STDIN_FILENO))
        failure_set(failure, EXIT_USAGE,
                    "no input; give a file, or try 'rfnltiso --generate plant | rfnltiso', or "
                    "'rfnltiso --help'");
    else
        filter(options, sink, failure);
}

int main(int argc, char **argv)
{
    struct failure failure = {0};
    struct options options;
    struct sink sink = {.fd = STDOUT_FILENO, .is_terminal = isatty(STDOUT_FILENO)};
    signals_prepare();
    if (options_parse(&options, argc, argv, sink.is_terminal, &failure))
        run(&options, &sink, &failure);
    if (!sink_flush(&sink) && !sink_has_no_reader(&sink))
        failure_set(&failure, EXIT_DATA, "cannot write the output: %s", strerror(sink.error));
    if (failure.status)
        message(MESSAGE_ERROR, "%s", failure.text);
    buffer_free(&sink.pending);
    options_free(&options);
    signals_finish();
    return failure.status;
}
