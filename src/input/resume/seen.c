#include "input/resume/seen.h"

#include "base/message.h"
#include "input/resume/mark.h"

#include <math.h>
#include <stdlib.h>

enum {
    SURE_ROWS = 16, /* without times, a run of known rows this long is no accident */
    MOST_HELD = 4096,
    MOST_PLACES = 64, /* that are followed for a whole row; a single reading may have any number */
    KNOWN_BITS = 1 << 24,
    LATER_ROWS = 3, /* after old rows, so many later ones are no stray stamp */
    /* With times, so many at the start of an overlap may have been cut or changed. */
    REWRITTEN_ROWS = 2,
};

#define CLOCK_SLACK 3700.0 /* seconds by which a new row may seem older, as in autumn */
#define STRAY_STEPS 1000.0 /* a first row so far ahead may have a torn stamp */
#define SUMMER_TIME 3600.0 /* seconds */
#define FIRST_EPOCH 1e8    /* smaller numbers count from the logger's start */

static bool has_sums(const struct seen *seen)
{
    return seen->mark->trail.end == seen->rows && seen->mark->trail.first < seen->rows;
}

static void mark_known(struct seen *seen, uint32_t sum)
{
    seen->known[sum % KNOWN_BITS / 8] |= (unsigned char)(1U << sum % 8);
}

void seen_start(struct seen *seen)
{
    const struct trail *trail = &seen->mark->trail;
    const uint64_t rows = seen->rows = seen->mark->rows;
    seen->active = rows > 0;
    seen->same_time = seen->mark->same_time;
    seen->last = timestamp_at(NAN, 0);
    seen->places = allocate(TRAIL_ROWS + TRAIL_ANCHORS, sizeof *seen->places);
    seen->known = allocate(KNOWN_BITS / 8, 1);
    for (size_t i = 0; has_sums(seen) && i < TRAIL_ROWS + TRAIL_ANCHORS; i++)
        mark_known(seen, i < TRAIL_ROWS ? trail->sums[i] : trail->anchors[i - TRAIL_ROWS]);
    bool can_tell =
        has_sums(seen) && trail->first && trail->end - trail->first >= COUNT_OF(seen->last_sums);
    for (size_t i = 0; i < COUNT_OF(seen->last_sums) && can_tell; i++) {
        seen->last_sums[i] = trail_sum(trail, rows - COUNT_OF(seen->last_sums) + i);
        can_tell = !i || seen->last_sums[i] != seen->last_sums[i - 1];
    }
    if (!can_tell)
        memset(seen->last_sums, 0, sizeof seen->last_sums);
}

static void find_places(struct seen *seen, uint32_t sum, size_t most)
{
    const struct trail *trail = &seen->mark->trail;
    const uint64_t stride = trail_stride(trail);
    seen->followed = 1;
    if (!(seen->known[sum % KNOWN_BITS / 8] >> sum % 8 & 1))
        return;
    for (uint64_t row = 0; row < trail->end && seen->place_count < most;
         row = row + stride < trail->first ? row + stride
               : row < trail->first        ? trail->first
                                           : row + 1)
        if (trail_sum(trail, row) == sum)
            seen->places[seen->place_count++] = row + 1;
}

/* Keeps the places that the row fits. One at the state's end fits only a new row. */
static void follow_places(struct seen *seen, uint32_t sum)
{
    size_t kept = 0;
    bool matches = false;
    for (size_t i = 0; i < seen->place_count; i++) {
        const uint32_t known = trail_sum(&seen->mark->trail, seen->places[i]);
        matches |= known == sum;
        if (seen->places[i] < seen->rows && (!known || known == sum))
            seen->places[kept++] = seen->places[i] + 1;
    }
    seen->place_count = kept;
    seen->followed += matches && seen->is_new_sample;
}

static bool is_at_end(const struct seen *seen)
{
    for (size_t i = 0; i < seen->place_count; i++)
        if (seen->places[i] == seen->rows)
            return true;
    return false;
}

static void skip_held(struct seen *seen)
{
    seen->skipped += row_store_count(&seen->held);
    row_store_clear(&seen->held);
}

static void hold(struct seen *seen, const struct row *row)
{
    if (!row_store_add(&seen->held, row))
        failure_set(seen->origin->failure, EXIT_DATA, "out of memory");
}

static void end_search(struct seen *seen)
{
    seen->active = false;
    message(MESSAGE_DETAIL, "passed over %llu rows that the state has seen",
            (unsigned long long)seen->skipped);
}

/* The seconds from the state's last time to the row's; NaN if that tells nothing. One stamp from
 * the future does not count. */
static double seconds_ahead(const struct seen *seen, const struct row *row)
{
    const bool is_sure =
        row->stamp.parts & STAMP_DATE || timestamp_seconds(&row->stamp) > FIRST_EPOCH;
    double ahead = NAN, before = 0;
    if ((!is_sure && has_sums(seen)) ||
        !timestamp_elapsed(timestamp_of_trail(&seen->mark->trail.times[0]), row->stamp, &ahead))
        return NAN;
    if (timestamp_elapsed(timestamp_of_trail(&seen->mark->trail.times[1]), row->stamp, &before) &&
        before > 0 && ahead < 0)
        return before;
    return ahead;
}

/* For a row that the trail does not know. */
static void judge_by_time(struct seen *seen, const struct row *row)
{
    const double ahead = seconds_ahead(seen, row);
    const bool has_trail = has_sums(seen), is_stamped = seen->is_stamped;
    /* Just behind the last time, the trail would know an old row, unless the log has been
     * rewritten. */
    const bool is_old =
        ahead == 0     ? (!has_trail || seen->skipped) && seen->same_time && seen->same_time--
        : isnan(ahead) ? !has_trail && is_stamped
                       : ahead < (has_trail && !seen->skipped ? -CLOCK_SLACK : 0) &&
                             (has_trail || seen->same_time == seen->mark->same_time);
    hold(seen, row);
    if (is_old && !(isnan(ahead) && !seen->same_time))
        skip_held(seen);
    else if (!seen->skipped || ahead == 0 || !seen->same_time ||
             row_store_count(&seen->held) == LATER_ROWS)
        end_search(seen);
}

/* Without times, a state that does not know its first row can only count. */
static void count_row(struct seen *seen, const struct row *row, uint32_t sum)
{
    struct trail *trail = &seen->mark->trail;
    seen->first_sum = seen->skipped ? seen->first_sum : sum;
    seen->is_counting = true;
    if (has_sums(seen) && trail_sum(trail, seen->skipped) && trail_sum(trail, seen->skipped) != sum)
        failure_set(
            seen->origin->failure, EXIT_DATA,
            "%s:%llu: --skip-seen: this is not the state's row %llu; give the log from its very "
            "first row, or give only new rows and no --skip-seen",
            row->file, row->line, (unsigned long long)seen->skipped + 1);
    if (++seen->skipped < seen->rows)
        return;
    trail_set_first(trail, seen->first_sum);
    end_search(seen);
}

static void take_known_row(struct seen *seen, const struct row *row)
{
    hold(seen, row);
    if (seen->followed >= (row->time.length ? 2 : SURE_ROWS) || seen->skipped ||
        row_store_count(&seen->held) == MOST_HELD)
        skip_held(seen);
    if (seen->place_count == 1 && is_at_end(seen)) {
        skip_held(seen);
        end_search(seen);
    }
}

/* Of old rows, the trail knows only one in a stride. */
static bool awaits_anchor(const struct seen *seen, const struct row *row)
{
    const struct trail *trail = &seen->mark->trail;
    const size_t held = row_store_count(&seen->held);
    return has_sums(seen) && trail->first && !seen->skipped && isnan(seconds_ahead(seen, row)) &&
           held < trail_stride(trail) && held < MOST_HELD;
}

/* In a log whose times never repeat, a first row with the last time is the last row, written again.
 * An hourly log is the exception, once a year. */
static bool is_last_row_again(const struct seen *seen, const struct row *row)
{
    const struct trail_time *times = seen->mark->trail.times;
    double step = 0;
    return has_sums(seen) && !seen->mark->has_ties && !seen->skipped &&
           !row_store_count(&seen->held) && seen->mark->rows >= SURE_ROWS &&
           seconds_ahead(seen, row) == 0 &&
           timestamp_elapsed(timestamp_of_trail(times + 1), timestamp_of_trail(times), &step) &&
           step != SUMMER_TIME;
}

/* True if the row's date is a little later than the last, and so no stray from the future. A time
 * that wraps or starts again cannot show it: an old row may be a whole turn behind. */
static bool comes_next(const struct seen *seen, const struct row *row)
{
    const struct trail_time *times = seen->mark->trail.times;
    const double ahead = seconds_ahead(seen, row);
    double usual = 0;
    return ahead > 0 && !timestamp_wraps(&row->stamp) &&
           (!timestamp_elapsed(timestamp_of_trail(times + 1), timestamp_of_trail(times), &usual) ||
            ahead <= STRAY_STEPS * fabs(usual));
}

/* An overlap may begin with a row that was cut or changed. Unless its time shows it to be new, the
 * rows after it tell. */
static bool awaits_known_row(struct seen *seen, const struct row *row)
{
    if (!has_sums(seen) || seen->skipped || row_store_count(&seen->held) >= MOST_HELD ||
        seconds_ahead(seen, row) < -CLOCK_SLACK || comes_next(seen, row))
        return false;
    seen->unknown += seen->is_new_sample || !row->time.length;
    return seen->unknown <= (row->time.length ? REWRITTEN_ROWS : 1);
}

static void judge_unknown_row(struct seen *seen, const struct row *row)
{
    if (is_last_row_again(seen, row)) {
        message(MESSAGE_WARNING,
                "%s:%llu: this row has the time of the state's last one, but other values; it is "
                "passed over",
                row->file, row->line);
        seen->skipped++;
        end_search(seen);
    } else if (awaits_anchor(seen, row) || awaits_known_row(seen, row)) {
        hold(seen, row);
    } else {
        judge_by_time(seen, row);
    }
}

/* Takes the next row of the input, or NULL at its end, and holds it or passes over it. */
static void search(struct seen *seen, const struct row *row)
{
    const bool was_at_end = is_at_end(seen), was_following = seen->place_count;
    if (!row) {
        if (was_following)
            skip_held(seen);
        if (row_store_count(&seen->held))
            end_search(seen);
        return;
    }
    const uint32_t sum = row->sum;
    double step = 0;
    seen->first_tag = seen->first_tag || !row->tags ? seen->first_tag : row->tags[0] + 1;
    seen->is_new_sample = !row->tags || (timestamp_elapsed(seen->last, row->stamp, &step)
                                             ? step != 0
                                             : row->tags[0] + 1 == seen->first_tag);
    seen->last = row->stamp;
    seen->layout = row->layout;
    follow_places(seen, sum);
    if (!seen->place_count && was_at_end) {
        skip_held(seen);
        hold(seen, row);
        end_search(seen);
        return;
    }
    if (!seen->place_count && !seen->is_counting && (!was_following || seen->skipped)) {
        find_places(seen, sum, row->tags ? TRAIL_ROWS + TRAIL_ANCHORS : MOST_PLACES);
        /* After an unknown row without a time, values that have come more than once prove nothing.
         */
        if (seen->place_count > 1 && seen->unknown && !seen->skipped && !row->time.length)
            seen->place_count = 0;
    }
    if (seen->place_count) {
        take_known_row(seen, row);
    } else if (seen->is_counting ||
               (!seen->skipped && !was_following && isnan(timestamp_seconds(&row->stamp)) &&
                !seen->is_stamped && !trail_sum(&seen->mark->trail, 0))) {
        count_row(seen, row, sum);
    } else if (seen->skipped && has_sums(seen) && isnan(seconds_ahead(seen, row)) &&
               row_store_count(&seen->held) + 1 == LATER_ROWS) {
        failure_set(
            seen->origin->failure, EXIT_DATA,
            "%s:%llu: --skip-seen: the log begins with rows that the state has seen, but goes on "
            "with others before its last one; give only the new rows",
            row->file, row->line);
    } else {
        judge_unknown_row(seen, row);
    }
}

/* Fails if a row that was taken for new shows that it was not. */
static bool check_echo(struct seen *seen, const struct row *row)
{
    const uint32_t sum = row->sum;
    seen->echo = seen->last_sums[seen->echo] == sum && seen->last_sums[0] != seen->last_sums[1]
                     ? seen->echo + 1
                     : 0;
    if (seen->echo < COUNT_OF(seen->last_sums) || seen->skipped) {
        seen->echo %= COUNT_OF(seen->last_sums);
        return true;
    }
    return fail_data(seen->origin->failure,
                     "%s:%llu: --skip-seen: this is the state's last row, so those before it were "
                     "not new, but too old to be known; give the log from its very first row, or "
                     "from a later one",
                     row->file, row->line);
}

bool seen_is_busy(const struct seen *seen)
{
    return seen->active || seen->released < row_store_count(&seen->held);
}

bool seen_next(void *stage, struct row *row)
{
    struct seen *seen = stage;
    struct failure *failure = seen->origin->failure;
    while (seen->active) {
        const bool has_row = seen->source.next(seen->source.stage, row);
        if (has_row || (!failure->status && !seen->origin->cut))
            search(seen, has_row ? row : NULL);
        if ((seen->active && !has_row) || failure->status)
            return false;
    }
    if (!seen_is_busy(seen))
        return !seen->has_failed && seen->source.next(seen->source.stage, row) &&
               !(seen->has_failed = !check_echo(seen, row));
    *row = row_store_get(&seen->held, seen->released);
    if (row->layout != seen->layout)
        return fail_data(failure,
                         "%s:%llu: --skip-seen: the sensors change right after this row; run this "
                         "file on its own first",
                         row->file, row->line);
    seen->released++;
    return !(seen->has_failed = !check_echo(seen, row));
}

void seen_free(struct seen *seen)
{
    row_store_free(&seen->held);
    free(seen->known);
    free(seen->places);
}
