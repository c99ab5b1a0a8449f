/* A node's profile is its mean change over an hour, at each quarter of an hour of the day. That of
 * the latest days is held against that of the week before, as it is and moved by an hour. */
#include "model/default/rhythm/summer.h"

#include <math.h>

enum {
    HOUR_BINS = 4,
    BINS = 24 * HOUR_BINS,
    LATEST_DAYS = 2,
    UNSURE_DAYS = 5, /* the latest ones, in which the change may lie; a weekend can hide it */
    LEAST_USUAL_DAYS = 3,
    USUAL_DAYS = 7,
    LEAST_WITNESSES = 2, /* as for a rhythm; one node may have a new schedule */
};

/* A witness matches its moved profile so well, and leaves so much of the unmoved one's mismatch. */
#define LEAST_CORRELATION 0.7
#define MOST_MISMATCH 0.4

#define NEARLY_BEST 0.93 /* of the gain from a change point; one missed switching costs more */

enum move { LATER, UNMOVED, EARLIER, MOVES };

struct look {
    const struct history *history;
    size_t hour, stride; /* in rows */
    struct rows usual, unsure, latest;
};

struct bounds {
    uint64_t first, last;
};

struct profile {
    double at[BINS];
};

/* The oldest of the rows from `first` on that lie within so many days of the last. */
static uint64_t days_back(const struct history *history, uint64_t first, double days)
{
    const double start =
        history_clock(history, CLOCK_STAMPED, history->end - 1) - days * DAY_SECONDS;
    uint64_t row = history->end - 1;
    while (row > first && history_clock(history, CLOCK_STAMPED, row - 1) > start)
        row--;
    return row;
}

/* A bin is centred on its time, so that stamps on the quarter fall into one despite jitter. */
static size_t bin_of(const struct look *look, uint64_t row, enum move move)
{
    const double days = history_clock(look->history, CLOCK_SHIFTED, row) / DAY_SECONDS;
    const size_t bin = (size_t)clamp((days - floor(days)) * BINS + 0.5, 0, BINS);
    return (bin + BINS - HOUR_BINS + (size_t)move * HOUR_BINS) % BINS;
}

static double change_at(const struct look *look, size_t node, uint64_t row)
{
    const double *value = history_values(look->history, node, row);
    return *value - *(value - look->hour);
}

/* It has a norm of 1, or is zero. */
static struct profile profile_of(const struct look *look, size_t node, struct rows rows)
{
    struct profile profile = {{0}};
    double counts[BINS] = {0}, squares = 0;
    for (uint64_t row = rows.first; row < rows.first + rows.count; row += look->stride) {
        const size_t bin = bin_of(look, row, UNMOVED);
        profile.at[bin] += change_at(look, node, row);
        counts[bin]++;
    }
    for (size_t bin = 0; bin < BINS; bin++) {
        profile.at[bin] /= larger(counts[bin], 1);
        squares += profile.at[bin] * profile.at[bin];
    }
    for (size_t bin = 0; bin < BINS && squares > 0; bin++)
        profile.at[bin] /= sqrt(squares);
    return profile;
}

/* The move that a node bears witness to, or MOVES. */
static enum move move_of(const struct look *look, size_t node, const struct profile *usual)
{
    const struct profile latest = profile_of(look, node, look->latest);
    double matches[MOVES] = {0};
    enum move best = UNMOVED;
    for (enum move move = LATER; move < MOVES; move++)
        for (size_t bin = 0; bin < BINS; bin++)
            matches[move] += latest.at[bin] *
                             usual->at[(bin + BINS - HOUR_BINS + (size_t)move * HOUR_BINS) % BINS];
    for (enum move move = LATER; move < MOVES; move++)
        best = matches[move] > matches[best] ? move : best;
    const double rival =
        best == UNMOVED ? larger(matches[LATER], matches[EARLIER]) : matches[UNMOVED];
    return matches[best] > LEAST_CORRELATION && 1 - matches[best] < MOST_MISMATCH * (1 - rival)
               ? best
               : MOVES;
}

/* By how much a row follows the moved profile better than the unmoved one. */
static double gain_at(const struct look *look, size_t node, const struct profile *usual,
                      enum move move, uint64_t row)
{
    return change_at(look, node, row) *
           (usual->at[bin_of(look, row, move)] - usual->at[bin_of(look, row, UNMOVED)]);
}

/* Narrows the bounds to the rows from which the node may have followed its moved profile. */
static void narrow(const struct look *look, size_t node, const struct profile *usual,
                   enum move move, struct bounds *bounds)
{
    double sum = 0, most = 0;
    for (uint64_t row = look->history->end; row-- > look->unsure.first;)
        most = larger(sum += gain_at(look, node, usual, move, row), most);
    struct bounds own = {look->unsure.first, 0};
    sum = 0;
    for (uint64_t row = look->history->end; row-- > look->unsure.first;)
        if ((sum += gain_at(look, node, usual, move, row)) >= NEARLY_BEST * most)
            own = (struct bounds){row, own.last ? own.last : row};
    bounds->first = own.first > bounds->first ? own.first : bounds->first;
    bounds->last = own.last && own.last < bounds->last ? own.last : bounds->last;
}

static bool is_calendar(const struct rhythm *rhythm)
{
    return rhythm->clock != CLOCK_ROWS &&
           (rhythm->period == DAY_SECONDS || rhythm->period == DAY_SECONDS * WEEK_DAYS);
}

static double summer_offset(const struct history *history, uint64_t row)
{
    return history_clock(history, CLOCK_SHIFTED, row) - history_clock(history, CLOCK_STAMPED, row);
}

/* False if no look is due, or the rows do not allow one. */
static bool start_look(const struct history *history, size_t fresh, struct look *look)
{
    const struct rows kept = history_latest(history, SIZE_MAX);
    const uint64_t last = history->end - 1;
    const double hour = HOUR / history->step;
    if (!(hour > 0.9 && hour + (double)fresh + 2 < (double)kept.count) ||
        floor(history_clock(history, CLOCK_STAMPED, last) * 2 / DAY_SECONDS) ==
            floor(history_clock(history, CLOCK_STAMPED, last - fresh) * 2 / DAY_SECONDS))
        return false;
    *look =
        (struct look){history, (size_t)(hour + 0.5), .stride = (size_t)larger(hour / HOUR_BINS, 1)};
    const uint64_t oldest = kept.first + look->hour,
                   usual = days_back(history, oldest, UNSURE_DAYS + USUAL_DAYS),
                   unsure = days_back(history, oldest, UNSURE_DAYS),
                   latest = days_back(history, oldest, LATEST_DAYS);
    look->usual = (struct rows){usual, (size_t)(unsure - usual)};
    look->unsure = (struct rows){unsure, (size_t)(history->end - unsure)};
    look->latest = (struct rows){latest, (size_t)(history->end - latest)};
    /* After a change that the stamps tell of, the nodes that follow the sun would undo it. */
    return (double)look->usual.count >= LEAST_USUAL_DAYS * 24 * hour &&
           fabs(summer_offset(history, last) - summer_offset(history, usual)) < HOUR / 2;
}

bool summer_find(struct history *history, const struct sensor *sensors, size_t fresh,
                 struct rhythms *rhythms)
{
    struct look look;
    bool has_day = false;
    for (size_t i = 0; i < rhythms->count; i++)
        has_day |= is_calendar(&rhythms->at[i]);
    if (!has_day || !start_look(history, fresh, &look))
        return false;
    size_t votes[MOVES + 1] = {0};
    const struct bounds all = {look.unsure.first, history->end - 1};
    struct bounds bounds[MOVES] = {all, all, all};
    for (size_t node = 0; node < history->nodes; node++) {
        if (sensor_is_muted(&sensors[node]))
            continue;
        const struct profile usual = profile_of(&look, node, look.usual);
        const enum move move = move_of(&look, node, &usual);
        votes[move]++;
        if (move == LATER || move == EARLIER)
            narrow(&look, node, &usual, move, &bounds[move]);
    }
    const enum move move = votes[LATER] > votes[EARLIER] ? LATER : EARLIER;
    if (votes[move] < LEAST_WITNESSES || votes[move] < votes[UNMOVED])
        return false;
    /* In the middle of the night, the hour that is lost or repeated holds nothing. */
    history_shift_clock(history, (bounds[move].first + bounds[move].last) / 2,
                        move == EARLIER ? HOUR : -HOUR);
    for (size_t i = 0; i < rhythms->count; i++)
        if (is_calendar(&rhythms->at[i]))
            rhythms->at[i].clock = CLOCK_SHIFTED;
    return true;
}
