#include "input/resume/checksum.h"

#include "base/random.h"

#include <math.h>

static uint64_t sum_of_text(const char *text, size_t length)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum = (sum ^ (unsigned char)text[i]) * 0x100000001b3 + 1;
    return random_hash(sum);
}

uint32_t checksum_of(const struct row *row, const struct names *names, struct name_sums *known)
{
    known->count = known->layout == row->layout ? known->count : 0;
    known->layout = row->layout;
    if (known->count < names->count)
        known->sums = reallocate(known->sums, names->count, sizeof *known->sums);
    for (; known->count < names->count; known->count++)
        known->sums[known->count] =
            sum_of_text(names->name[known->count], strlen(names->name[known->count]));
    uint64_t sum = sum_of_text(row->time.text, row->time.length), bits = 0;
    if (row->tags) {
        /* A time that is not carried is in no other part of such a row. */
        const double seconds = row->time.length ? NAN : timestamp_seconds(&row->stamp);
        memcpy(&bits, &seconds, sizeof bits);
        sum += known->sums[row->tags[0]] + (isnan(seconds) ? 0 : random_hash(bits));
    }
    for (size_t i = 0; i < row->count; i++) {
        memcpy(&bits, &row->values[i], sizeof bits);
        sum += isfinite(row->values[i])
                   ? random_hash(bits ^ known->sums[row->tags ? row->tags[i] : i])
                   : 0;
    }
    return (uint32_t)sum ? (uint32_t)sum : 1;
}
