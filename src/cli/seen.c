#include "cli/seen.h"

#include "base/message.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>

enum {
    SURE_ROWS = 16, /* without times, a run of known rows this long is no accident */
    MOST_HELD = 4096,
    KNOWN_BITS = 1 << 24,
    LATER_ROWS = 3, /* after old rows, so many later ones are no stray stamp */
};

#define CLOCK_SLACK 3700.0 /* seconds by which a new row may seem older, as in autumn */
#define FIRST_EPOCH 1e8    /* smaller numbers count from the logger's start */

static uint64_t mixed(uint64_t bits)
{
    return random_bits(&(struct random){bits});
}

static uint64_t sum_of_text(const char *text, size_t length)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum = (sum ^ (unsigned char)text[i]) * 0x100000001b3 + 1;
    return mixed(sum);
}

uint64_t seen_key(const char *name)
{
    return sum_of_text(name, strlen(name));
}

uint32_t seen_sum(const struct row *row, const uint64_t *keys)
{
    uint64_t sum = sum_of_text(row->time.text, row->time.length), bits = 0;
    for (size_t node = 0; node < row->count; node++) {
        memcpy(&bits, &row->values[node], sizeof bits);
        sum += isnan(row->values[node]) ? 0 : mixed(bits ^ keys[node]);
    }
    return (uint32_t)sum ? (uint32_t)sum : 1;
}

void seen_note_time(struct trail *trail, const struct timestamp *stamp)
{
    memmove(trail->times + 1, trail->times, (TRAIL_TIMES - 1) * sizeof *trail->times);
    *trail->times = (struct trail_time){{0}, stamp->zone, stamp->parts + 1, stamp->lacks_year};
    memcpy(trail->times->seconds, stamp->seconds, sizeof stamp->seconds);
}

struct timestamp seen_last_time(const struct state_header *header, size_t age)
{
    const struct trail_time *time = &header->trail.times[age];
    if (!(time->parts >= 1 && time->parts <= 4))
        return age ? timestamp_at(NAN, 0)
                   : timestamp_of_cell(header->last_time, strlen(header->last_time));
    struct timestamp stamp = {(unsigned)time->parts - 1, {0}, time->zone, time->lacks_year > 0};
    memcpy(stamp.seconds, time->seconds, sizeof stamp.seconds);
    return stamp;
}

static bool has_sums(const struct seen *seen)
{
    return seen->header->trail.end == seen->rows && seen->header->trail.first < seen->rows;
}

static void mark_known(struct seen *seen, uint32_t sum)
{
    seen->known[sum % KNOWN_BITS / 8] |= (unsigned char)(1U << sum % 8);
}

void seen_start(struct seen *seen, struct state_header *header, uint64_t rows,
                struct failure *failure)
{
    const struct trail *trail = &header->trail;
    *seen = (struct seen){rows > 0, header, failure, rows, .same_time = header->same_time};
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

static void find_places(struct seen *seen, uint32_t sum)
{
    const struct trail *trail = &seen->header->trail;
    const uint64_t stride = trail_stride(trail);
    seen->followed = 1;
    if (!(seen->known[sum % KNOWN_BITS / 8] >> sum % 8 & 1))
        return;
    for (uint64_t row = 0; row < trail->end && seen->place_count < MOST_PLACES;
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
        const uint32_t known = trail_sum(&seen->header->trail, seen->places[i]);
        matches |= known == sum;
        if (seen->places[i] < seen->rows && (!known || known == sum))
            seen->places[kept++] = seen->places[i] + 1;
    }
    seen->place_count = kept;
    seen->followed += matches;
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
    seen->held.index.length = seen->held.bytes.length = 0;
}

static void hold(struct seen *seen, const struct row *row)
{
    if (!row_store_add(&seen->held, row))
        failure_set(seen->failure, EXIT_DATA, "out of memory");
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
        !timestamp_elapsed(seen_last_time(seen->header, 0), row->stamp, &ahead))
        return NAN;
    if (timestamp_elapsed(seen_last_time(seen->header, 1), row->stamp, &before) && before > 0 &&
        ahead < 0)
        return before;
    return ahead;
}

/* For a row that the trail does not know. */
static void judge_by_time(struct seen *seen, const struct row *row)
{
    const double ahead = seconds_ahead(seen, row);
    const bool has_trail = has_sums(seen), is_stamped = *seen->header->time_name;
    /* Just behind the last time, the trail would know an old row, unless the log has been
     * rewritten. */
    const bool is_old =
        ahead == 0     ? (!has_trail || seen->skipped) && seen->same_time && seen->same_time--
        : isnan(ahead) ? !has_trail && is_stamped
                       : ahead < (has_trail && !seen->skipped ? -CLOCK_SLACK : 0) &&
                             (has_trail || seen->same_time == seen->header->same_time);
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
    struct trail *trail = &seen->header->trail;
    seen->first_sum = seen->skipped ? seen->first_sum : sum;
    seen->is_counting = true;
    if (has_sums(seen) && trail_sum(trail, seen->skipped) && trail_sum(trail, seen->skipped) != sum)
        failure_set(
            seen->failure, EXIT_DATA,
            "%s:%llu: --skip-seen: this is not the state's row %llu; give the log from its very "
            "first row, or give only new rows and no --skip-seen",
            row->file, row->line, (unsigned long long)seen->skipped + 1);
    if (++seen->skipped < seen->rows)
        return;
    seen->learned_first = true;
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
    const struct trail *trail = &seen->header->trail;
    const size_t held = row_store_count(&seen->held);
    return has_sums(seen) && trail->first && !seen->skipped && isnan(seconds_ahead(seen, row)) &&
           held < trail_stride(trail) && held < MOST_HELD;
}

void seen_take(struct seen *seen, const struct row *row, uint32_t sum)
{
    const bool was_at_end = is_at_end(seen), was_following = seen->place_count;
    if (!row) {
        if (was_following)
            skip_held(seen);
        if (row_store_count(&seen->held))
            end_search(seen);
        return;
    }
    follow_places(seen, sum);
    if (!seen->place_count && was_at_end) {
        skip_held(seen);
        hold(seen, row);
        end_search(seen);
        return;
    }
    if (!seen->place_count && !seen->is_counting && (!was_following || seen->skipped))
        find_places(seen, sum);
    if (seen->place_count) {
        take_known_row(seen, row);
    } else if (seen->is_counting ||
               (!seen->skipped && !was_following && isnan(timestamp_seconds(&row->stamp)) &&
                !*seen->header->time_name && !trail_sum(&seen->header->trail, 0))) {
        count_row(seen, row, sum);
    } else if (seen->skipped && has_sums(seen) && isnan(seconds_ahead(seen, row)) &&
               row_store_count(&seen->held) + 1 == LATER_ROWS) {
        failure_set(
            seen->failure, EXIT_DATA,
            "%s:%llu: --skip-seen: the log begins with rows that the state has seen, but goes on "
            "with others before its last one; give only the new rows",
            row->file, row->line);
    } else if (awaits_anchor(seen, row)) {
        hold(seen, row);
    } else {
        judge_by_time(seen, row);
    }
}

bool seen_release(struct seen *seen, struct row *row)
{
    if (seen->active || seen->released == row_store_count(&seen->held))
        return false;
    *row = row_store_get(&seen->held, seen->released++);
    return true;
}

bool seen_check(struct seen *seen, const struct row *row, uint32_t sum)
{
    seen->echo = seen->last_sums[seen->echo] == sum && seen->last_sums[0] != seen->last_sums[1]
                     ? seen->echo + 1
                     : 0;
    if (seen->echo < COUNT_OF(seen->last_sums) || seen->skipped) {
        seen->echo %= COUNT_OF(seen->last_sums);
        return true;
    }
    return fail_data(seen->failure,
                     "%s:%llu: --skip-seen: this is the state's last row, so those before it were "
                     "not new, but too old "
                     "to be known; give the log from its very first row, or from a later one",
                     row->file, row->line);
}

void seen_free(struct seen *seen)
{
    row_store_free(&seen->held);
    free(seen->known);
}
