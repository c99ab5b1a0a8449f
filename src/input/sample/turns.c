#include "input/sample/turns.h"

#include "base/message.h"
#include "input/value/column_name.h"

#include <math.h>
#include <zlib.h>

enum { FIRST_LOOK = 12, LONGEST_NUMBER = 6 };

#define SLOWEST_TURN 40000.0 /* seconds; what changes less often is the calendar */

void turns_label(struct turns *turns, struct cell name, struct cell cell, bool is_text)
{
    size_t digits = 0, at = 0;
    while (digits < cell.length && is_digit(cell.text[digits]))
        digits++;
    name.length = min_size(name.length, sizeof turns->labels->name - 1);
    while (at < turns->count && !cells_equal(cell_of(turns->labels[at].name), name))
        at++;
    if (at == TURN_LABELS ||
        (at == turns->count &&
         (turns->rows || (!is_text && (digits < cell.length || digits > LONGEST_NUMBER)))))
        return;
    struct turn_label *label = &turns->labels[at];
    turns->count += at == turns->count;
    memcpy(label->name, name.text, name.length);
    label->is_text = is_text;
    label->hashes[turns->rows] =
        (uint32_t)crc32_z(0, (const unsigned char *)cell.text, cell.length);
}

/* The share of the rows that have the label of so many rows before. */
static double agreement(const struct turn_label *label, size_t rows, size_t period)
{
    double same = 0;
    for (size_t row = period; row < rows; row++)
        same += label->hashes[row] == label->hashes[row - period];
    return same / (double)(rows - period);
}

static bool takes_turns(const struct turns *turns, const struct turn_label *label, size_t values)
{
    double mean = 0, bunched = 0, most = 0, returns = 0;
    for (size_t row = 1; row < turns->rows; row++)
        mean += turns->steps[row] / (double)(turns->rows - 1);
    for (size_t row = 1; row < turns->rows; row++)
        bunched += turns->steps[row] <= mean / 4;
    for (size_t period = 2; period <= turns->rows / 3; period++) {
        most = larger(agreement(label, turns->rows, period), most);
        returns += agreement(label, turns->rows, period);
    }
    const bool is_named = name_means_tag(cell_of(label->name));
    if (agreement(label, turns->rows, 1) > 0.4 || returns < 0.5 || mean > SLOWEST_TURN)
        return false;
    if (most == 1)
        return label->is_text || is_named || 3 * bunched > (double)turns->rows;
    return turns->rows == TURN_ROWS &&
           (is_named || (label->is_text && (values == 1 || 3 * bunched > (double)turns->rows)));
}

void turns_end_line(struct turns *turns, const struct row *row)
{
    double step = NAN;
    turns->steps[turns->rows] =
        timestamp_elapsed(turns->last, row->stamp, &step) ? fabs(step) : NAN;
    turns->last = row->stamp;
    if (++turns->rows != FIRST_LOOK && turns->rows != TURN_ROWS)
        return;
    for (const struct turn_label *label = turns->labels; label < turns->labels + turns->count;
         label++) {
        if (!takes_turns(turns, label, row->count))
            continue;
        message(MESSAGE_WARNING,
                "%s:%llu: several devices or sensors seem to take turns, as '%s' shows, and their "
                "readings are being mixed into one series; give --key '%s'",
                row->file, row->line, label->name, label->name);
        turns->rows = TURN_ROWS;
        return;
    }
}
