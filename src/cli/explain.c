/* --explain: the monitor's inquiry is open for just the rows that the user has named. */
#include "cli/job_parts.h"

#include "base/message.h"
#include "cli/signals.h"
#include "model/monitor/monitor.h"

static void begin(struct job *job)
{
    feed_run_batch(job);
    job->explanation.stage = EXPLAIN_INSIDE;
    if (monitor_open_inquiry(model_monitor(job->model)))
        return;
    job->explanation.stage = EXPLAIN_DONE;
    failure_set(job->failure, EXIT_DATA,
                "--explain: '%.200s' begins at row %llu, where nothing is usual yet; leave some "
                "hundreds of ordinary rows before it",
                job->options->view.explain, (unsigned long long)job->now.number + 1);
}

static void answer(struct job *job)
{
    feed_run_batch(job);
    job->explanation.stage = EXPLAIN_DONE;
    const struct ranking ranking = monitor_close_inquiry(model_monitor(job->model));
    if (!job->broken)
        job->view.type->explanation(&job->view, &job->now, &ranking);
}

void explain_take(struct job *job, const struct row *row)
{
    struct explanation *explanation = &job->explanation;
    const enum row_place place =
        row_range_place(&explanation->range, row, job->now.number + job->pending + 1,
                        *job->view.time_name, job->failure);
    if (explanation->stage == EXPLAIN_WAITING && (place == ROW_INSIDE || place == ROW_LAST))
        begin(job);
    else if (explanation->stage == EXPLAIN_INSIDE && place == ROW_OUTSIDE)
        answer(job);
    feed_row(job, row);
    if (explanation->stage == EXPLAIN_INSIDE && place == ROW_LAST)
        answer(job);
}

void explain_finish(struct job *job)
{
    const char *text = job->options->view.explain;
    const struct explanation *explanation = &job->explanation;
    if (explanation->stage == EXPLAIN_INSIDE) {
        answer(job);
        if (explanation->range.counts_rows)
            message(MESSAGE_WARNING, "--explain: the log ends within '%.200s', at row %llu", text,
                    (unsigned long long)job->now.number);
    }
    if (explanation->stage != EXPLAIN_WAITING || signals_stop() || !job_goes_on(job))
        return;
    if (job->now.number == job->first_row)
        failure_set(job->failure, EXIT_DATA,
                    "--explain: '%.200s' is outside the log, which has no new rows", text);
    else if (explanation->range.counts_rows)
        failure_set(job->failure, EXIT_DATA,
                    "--explain: '%.200s' is outside the log, whose rows are %llu to %llu", text,
                    (unsigned long long)job->first_row + 1, (unsigned long long)job->now.number);
    else
        failure_set(job->failure, EXIT_DATA,
                    "--explain: '%.200s' is outside the log, or between two rows; the last is at "
                    "'%.100s'",
                    text, job->now.time);
}
