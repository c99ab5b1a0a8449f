#include "cli/seen.h"

#include "base/message.h"

#include <string.h>

void seen_start(struct seen *seen, const struct state_header *header, uint64_t rows)
{
    *seen = (struct seen){.active = true, .left = rows};
    if (!*header->time_name)
        return;
    seen->last_time = header->last_time;
    seen->last = timestamp_of_cell(header->last_time, strlen(header->last_time));
    seen->left = header->same_time;
}

static bool is_old(struct seen *seen, struct cell time, struct failure *failure)
{
    /* A row without a time, such as a torn one, goes with the rows before it. */
    const bool counts = !seen->last_time || (!time.length && seen->met_last) ||
                        (strlen(seen->last_time) == time.length &&
                         memcmp(seen->last_time, time.text, time.length) == 0);
    if (counts) {
        seen->met_last = true;
        return seen->left && seen->left--;
    }
    double least = 0, most = 0;
    if (seen->met_last || !time.length)
        return !seen->met_last;
    if (timestamp_steps(seen->last, timestamp_of_cell(time.text, time.length), &least, &most) &&
        (least > 0) == (most > 0))
        return !(least > 0);
    failure_set(failure, EXIT_DATA,
                "--skip-seen: cannot tell whether '%.*s' is before the state's last time, '%.60s'; "
                "cut the input by hand, as --describe and rfnltiso(1) show",
                cell_shown(time), time.text, seen->last_time);
    return true;
}

bool seen_skips(struct seen *seen, const struct row *row, struct failure *failure)
{
    if (!seen->active)
        return false;
    seen->active = is_old(seen, row->time, failure);
    seen->skipped += seen->active;
    if (!seen->active)
        message(MESSAGE_DETAIL, "passed over %llu rows that the state has seen",
                (unsigned long long)seen->skipped);
    return seen->active;
}
