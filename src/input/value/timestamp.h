/* Dates and times, understood just well enough to recognise them and to put them in order. */
#ifndef INPUT_VALUE_TIMESTAMP_H
#define INPUT_VALUE_TIMESTAMP_H

#include "base/common.h"

enum { STAMP_DATE = 1, STAMP_CLOCK = 2 };

/* 01/02/03 may be read with the day, the month or the year first. */
enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, READINGS };

/* Besides the date, which its parts tell. "12:05.3" is minutes and seconds. */
enum lack { LACKS_NOTHING, LACKS_YEAR, LACKS_HOUR };

struct timestamp {
    unsigned parts;           /* 0 if the text is no date or time of day */
    double seconds[READINGS]; /* since 1970; NaN where a reading is impossible */
    double zone;              /* seconds ahead of UTC, which `seconds` allow for */
    enum lack lacks;
};

/* With one reading, which may be NaN. */
static inline struct timestamp timestamp_at(double seconds, unsigned parts)
{
    return (struct timestamp){parts, {seconds, seconds, seconds}, 0, LACKS_NOTHING};
}

/* The first reading that is possible, or NaN. */
double timestamp_seconds(const struct timestamp *stamp);

/* The start of a day, or NaN if there is none such. */
double timestamp_midnight(long year, long month, long day);

/* Seconds since 1970, from a count of those or of their milli-, micro- or nanoseconds. */
double epoch_seconds(double count);

struct timestamp timestamp_read(const char *text, size_t length);

/* The same for the cells of a time column. There a plain number counts too, and so do fields that
 * stand apart, as in "2031 5 1 13 0". */
struct timestamp timestamp_of_cell(const char *text, size_t length);

/* The same, where a plain number counts so many seconds; 0 if that is not known. */
struct timestamp timestamp_in_unit(const char *text, size_t length, double unit);

/* 20310501, 2031050113, and so on to the second. */
struct timestamp timestamp_of_digits(const char *text, size_t length);

/* True if such stamps come round again: after an hour, a day or a year. */
static inline bool timestamp_wraps(const struct timestamp *stamp)
{
    return stamp->parts == STAMP_CLOCK || stamp->lacks;
}

/* One reading of `later` minus `earlier`, across the hour, midnight or New Year if the stamps
 * cannot tell. */
double timestamp_step(const struct timestamp *earlier, const struct timestamp *later,
                      size_t reading);

/* The least and the greatest of those. False if there is none. */
bool timestamp_steps(struct timestamp earlier, struct timestamp later, double *least, double *most);

/* The likeliest, which is the shortest. */
bool timestamp_elapsed(struct timestamp earlier, struct timestamp later, double *seconds);

#endif
