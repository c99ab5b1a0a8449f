#include "cli/row_range.h"

#include <math.h>
#include <string.h>

#define DAY 86400.0

static bool is_readable(const struct timestamp *stamp)
{
    return isfinite(timestamp_seconds(stamp));
}

static bool read_end(struct row_range *range, size_t end, const char *text, size_t length)
{
    range->ends[end] = timestamp_of_cell(text, length);
    range->is_local[end] =
        range->ends[end].zone == 0 && !memchr(text, 'Z', length) && !memchr(text, '+', length);
    return length && is_readable(&range->ends[end]);
}

/* A last day without a time of day counts to its end. */
static double last_second(const struct row_range *range, size_t reading, unsigned parts)
{
    const struct timestamp *to = &range->ends[1];
    return to->parts == STAMP_DATE && parts & STAMP_CLOCK
               ? nextafter(to->seconds[reading] + DAY, -INFINITY)
               : to->seconds[reading];
}

bool row_range_parse(struct row_range *range, const char *text, struct failure *failure)
{
    const char *dots = strstr(text, "..");
    *range = (struct row_range){.text = text};
    if (!dots || !read_end(range, 0, text, (size_t)(dots - text)) ||
        !read_end(range, 1, dots + 2, strlen(dots + 2)) ||
        !range->ends[0].parts != !range->ends[1].parts)
        return fail_usage(failure,
                          "--explain: cannot read '%.200s'; give FROM..TO as two row numbers, or "
                          "as two times in the log's own form",
                          text);
    for (size_t reading = 0; reading < READINGS; reading++)
        if (range->ends[0].seconds[reading] <= last_second(range, reading, range->ends[0].parts))
            return true;
    return fail_usage(failure, "--explain: '%.200s' runs backwards; give the earlier end first",
                      text);
}

/* Plain numbers are those of the rows, unless the log's times are plain numbers too. */
static bool find_unit(struct row_range *range, const struct timestamp *stamp, struct cell time,
                      struct failure *failure)
{
    const unsigned from = range->ends[0].parts, to = range->ends[1].parts;
    range->knows_unit = true;
    range->first = *stamp;
    range->counts_rows = !from && (stamp->parts || !is_readable(stamp));
    if (!from)
        return true;
    if (!stamp->parts)
        return fail_usage(failure,
                          "--explain: '%.200s' names dates or times of day, and the log has none; "
                          "give values of the output's first column",
                          range->text);
    if ((from ^ stamp->parts) & STAMP_DATE || (to ^ stamp->parts) & STAMP_DATE)
        return fail_usage(failure, "--explain: write the ends of '%.200s' as the log does: '%.*s'",
                          range->text, (int)min_size(time.length, 100), time.text);
    return true;
}

/* Of the ways to read 01/02/03, that by which the log so far and the range are the shortest. */
static size_t likeliest_reading(const struct row_range *range, const struct timestamp *stamp)
{
    size_t best = NONE;
    double least = INFINITY;
    for (size_t reading = 0; reading < READINGS; reading++) {
        const double length = last_second(range, reading, stamp->parts | range->ends[0].parts) -
                              range->ends[0].seconds[reading];
        const double sum = length + fabs(stamp->seconds[reading] - range->first.seconds[reading]);
        if (length >= 0 && sum < least) {
            least = sum;
            best = reading;
        }
    }
    return best;
}

enum row_place row_range_place(struct row_range *range, const struct row *row, uint64_t number,
                               bool has_times, struct failure *failure)
{
    if (has_times && !row->time.length && !range->counts_rows)
        return ROW_UNTIMED;
    const struct timestamp stamp = has_times && !range->counts_rows
                                       ? timestamp_of_cell(row->time.text, row->time.length)
                                       : timestamp_at(NAN, 0);
    if (!range->knows_unit && !find_unit(range, &stamp, row->time, failure))
        return ROW_OUTSIDE;
    if (range->counts_rows) {
        const double at = (double)number, to = range->ends[1].seconds[0];
        if (at < range->ends[0].seconds[0] || at > to)
            return ROW_OUTSIDE;
        return at + 1 > to ? ROW_LAST : ROW_INSIDE;
    }
    const size_t reading = likeliest_reading(range, &stamp);
    if (reading == NONE)
        return ROW_UNTIMED;
    const double at = stamp.seconds[reading];
    return at + (range->is_local[0] ? stamp.zone : 0) >= range->ends[0].seconds[reading] &&
                   at + (range->is_local[1] ? stamp.zone : 0) <=
                       last_second(range, reading, stamp.parts)
               ? ROW_INSIDE
               : ROW_OUTSIDE;
}
