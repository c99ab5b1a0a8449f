#include "input/value/timestamp.h"

#include "input/value/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_LENGTH = 64, MAX_FIELDS = 3, HOUR = 3600, DAY = 86400 };

struct scan {
    const char *at, *end;
    long field[MAX_FIELDS]; /* the numbers outside the time of day */
    long digits[MAX_FIELDS];
    size_t fields;
    long month;       /* by name; 0 without one */
    size_t odd_words; /* that are no month */
    bool dotted;      /* a point stands between the fields */
    bool dashed;      /* a dash or a slash does */
    bool has_clock, lacks_hour;
    bool is_lenient; /* the text is known to be a time */
    size_t loose;    /* fields of the time of day that stood apart */
    double clock;    /* seconds since midnight */
    double zone;     /* seconds ahead of UTC */
};

static long take_number(struct scan *scan, long *digits)
{
    long number = 0;
    for (*digits = 0; scan->at < scan->end && is_digit(*scan->at) && *digits < 9; ++*digits)
        number = number * 10 + (*scan->at++ - '0');
    return number;
}

/* Takes one of `marks` if a digit follows it. */
static bool take_mark(struct scan *scan, const char *marks)
{
    bool found =
        scan->end - scan->at > 1 && *scan->at && strchr(marks, *scan->at) && is_digit(scan->at[1]);
    scan->at += found;
    return found;
}

/* Reads what follows the seconds: their fraction and the zone. */
static void finish_clock(struct scan *scan)
{
    long digits = 0;
    if (take_mark(scan, ".,:")) {
        const double fraction = (double)take_number(scan, &digits);
        scan->clock += fraction / pow(10, (double)digits);
    }
    while (scan->at < scan->end && (*scan->at == ' ' || is_digit(*scan->at)) &&
           !(*scan->at == ' ' && scan->at + 1 < scan->end && is_digit(scan->at[1])))
        scan->at++;
    const double sign = scan->at < scan->end && *scan->at == '-' ? -1 : 1;
    if (take_mark(scan, "+-")) {
        long zone = take_number(scan, &digits);
        if (digits <= 2)
            zone = zone * 100 + (take_mark(scan, ":") ? take_number(scan, &digits) : 0);
        const long minutes = zone / 100 * 60 + zone % 100;
        scan->zone = sign * 60 * (double)minutes;
    }
    scan->has_clock = true;
}

/* The hour, the minute or the second; or the first two as in 1305. */
static bool take_loose_field(struct scan *scan, long number, long digits)
{
    static const double seconds[] = {3600, 60, 1};
    if (scan->loose == COUNT_OF(seconds) || (scan->has_clock && !scan->loose) ||
        (digits > 2 && scan->loose))
        return false;
    const long minutes = number / 100 * 60 + number % 100;
    scan->clock += digits > 2 ? 60 * (double)minutes : seconds[scan->loose] * (double)number;
    scan->loose += digits > 2 ? 2 : 1;
    scan->has_clock = true;
    return true;
}

static bool take_digits(struct scan *scan)
{
    long digits = 0, number = take_number(scan, &digits);
    const char *marks = scan->fields == MAX_FIELDS && digits <= 2 ? ":.-h" : ":";
    if (!scan->has_clock && digits <= 4 && take_mark(scan, marks)) {
        const char mark[] = {scan->at[-1], '\0'};
        long minutes = take_number(scan, &digits), more = 0;
        long seconds = take_mark(scan, mark) ? take_number(scan, &more) : 0;
        scan->lacks_hour = !more && !scan->fields && !scan->month && number < 60 &&
                           scan->end - scan->at > 1 && (*scan->at == '.' || *scan->at == ',') &&
                           is_digit(scan->at[1]);
        scan->clock = (double)(scan->lacks_hour ? number * 60 + minutes
                                                : number * 3600 + minutes * 60 + seconds);
        finish_clock(scan);
        return digits == 2 && minutes < 60 && seconds <= 60;
    }
    if (!scan->has_clock && scan->fields == MAX_FIELDS && digits == 6) {
        const long seconds = number / 10000 * 3600 + number / 100 % 100 * 60 + number % 100;
        scan->clock = (double)seconds;
        finish_clock(scan);
        return true;
    }
    if (!scan->fields && digits == 8 && scan->at < scan->end && strchr("T _", *scan->at)) {
        memcpy(scan->field, (long[]){number / 10000, number / 100 % 100, number % 100},
               sizeof scan->field);
        scan->digits[0] = 4;
        scan->fields = MAX_FIELDS;
        return true;
    }
    if (scan->is_lenient && scan->fields == MAX_FIELDS && digits <= 4)
        return take_loose_field(scan, number, digits);
    if (scan->fields == MAX_FIELDS || digits > 4)
        return false;
    scan->digits[scan->fields] = digits;
    scan->field[scan->fields++] = number;
    return true;
}

/* The month whose English, German, French, Spanish, Italian or Dutch name starts so; or 0. */
static long month_named(const char *word, size_t length)
{
    static const char *const names[12][4] = {{"jan", "ene", "gen", "jän"},
                                             {"feb", "fév"},
                                             {"mar", "mär", "mrz", "mrt"},
                                             {"apr", "avr", "abr"},
                                             {"may", "mai", "mag", "mei"},
                                             {"jun", "juin", "giu"},
                                             {"jul", "juil", "lug"},
                                             {"aug", "aoû", "ago"},
                                             {"sep", "set"},
                                             {"oct", "okt", "ott"},
                                             {"nov"},
                                             {"dec", "dez", "déc", "dic"}};
    for (long month = 0; month < 12 && length >= 3; month++)
        for (size_t i = 0; i < 4 && names[month][i]; i++)
            if (length >= strlen(names[month][i]) &&
                strncasecmp(word, names[month][i], strlen(names[month][i])) == 0)
                return month + 1;
    return 0;
}

static void take_word(struct scan *scan)
{
    const char *word = scan->at;
    while (scan->at < scan->end && (is_letter(*scan->at) || *scan->at & 0x80))
        scan->at++;
    const size_t length = (size_t)(scan->at - word);
    const long month = month_named(word, length);
    if (month)
        scan->month = month;
    else if (scan->has_clock && length == 2 && strncasecmp(word, "am", 2) == 0)
        scan->clock = fmod(scan->clock, DAY / 2.0);
    else if (scan->has_clock && length == 2 && strncasecmp(word, "pm", 2) == 0)
        scan->clock = fmod(scan->clock, DAY / 2.0) + DAY / 2.0;
    else if (*word & 0x80 && length == 3) /* as in 2024年1月2日 */
        scan->dashed = true;
    else
        scan->odd_words++;
    if (scan->has_clock && scan->at < scan->end && strchr("+-", *scan->at))
        finish_clock(scan);
}

double timestamp_midnight(long year, long month, long day)
{
    if (month < 1 || month > 12 || day < 1 || day > 31 || (year > 99 && year < 1600) || year > 2400)
        return NAN;
    year += (year < 70 ? 2000 : year < 100 ? 1900 : 0) - (month <= 2);
    const long days = 365 * year + year / 4 - year / 100 + year / 400 +
                      (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
    return (double)days * DAY;
}

/* Sets the readings of the date. */
static void read_date(const struct scan *scan, double *seconds)
{
    const long *field = scan->field;
    const bool year_first = scan->digits[0] == 4;
    seconds[0] = NAN;
    if (scan->month && scan->fields == 2)
        seconds[0] = timestamp_midnight(field[!year_first], scan->month, field[year_first]);
    else if (scan->month && scan->fields == 1 && (scan->has_clock || year_first))
        seconds[0] = year_first ? timestamp_midnight(field[0], scan->month, 1)
                                : timestamp_midnight(2000, scan->month, field[0]);
    else if (!scan->month && scan->fields == 2 && year_first && scan->dashed)
        seconds[0] = timestamp_midnight(field[0], field[1], 1);
    else if (scan->fields == 3 &&
             (scan->dotted || scan->dashed || scan->has_clock || scan->is_lenient))
        seconds[0] = year_first ? timestamp_midnight(field[0], field[1], field[2])
                                : timestamp_midnight(field[2], field[1], field[0]);
    const bool ambiguous = scan->fields == 3 && !year_first;
    seconds[MONTH_FIRST] =
        ambiguous && scan->dashed ? timestamp_midnight(field[2], field[0], field[1]) : seconds[0];
    seconds[YEAR_FIRST] = !ambiguous ? seconds[0]
                          : scan->digits[0] == 2 && scan->digits[2] <= 2
                              ? timestamp_midnight(field[0], field[1], field[2])
                              : NAN;
}

double timestamp_seconds(const struct timestamp *stamp)
{
    size_t reading = 0;
    while (reading + 1 < READINGS && isnan(stamp->seconds[reading]))
        reading++;
    return stamp->seconds[reading];
}

static struct timestamp read_stamp(const char *text, size_t length, bool is_lenient)
{
    const struct timestamp none = timestamp_at(NAN, 0);
    struct scan scan = {.at = text, .end = text + length, .is_lenient = is_lenient};
    if (length < 4 || length > MAX_LENGTH)
        return none;
    while (scan.at < scan.end) {
        const char c = *scan.at;
        if (is_digit(c)) {
            if (!take_digits(&scan))
                return none;
        } else if (is_letter(c) || c & 0x80) {
            take_word(&scan);
        } else if (c && strchr(" -/.,_[]", c) &&
                   (c != ',' || scan.month || scan.odd_words ||
                    (scan.at + 1 < scan.end && scan.at[1] == ' '))) {
            scan.dotted |= c == '.';
            scan.dashed |= c == '-' || c == '/';
            scan.at++;
        } else {
            return none;
        }
    }

    struct timestamp stamp = {scan.has_clock ? STAMP_CLOCK : 0,
                              {0},
                              scan.zone,
                              scan.month && scan.fields == 1 && scan.digits[0] != 4 ? LACKS_YEAR
                              : scan.lacks_hour && !scan.fields                     ? LACKS_HOUR
                                                                : LACKS_NOTHING};
    if (scan.fields || scan.month) {
        read_date(&scan, stamp.seconds);
        stamp.parts |= STAMP_DATE;
    }
    const size_t words_allowed = scan.has_clock ? (scan.fields ? 3 : 1) : scan.month > 0;
    if (!stamp.parts || scan.odd_words > words_allowed || isnan(timestamp_seconds(&stamp)))
        return none;
    for (size_t i = 0; i < READINGS; i++)
        stamp.seconds[i] += scan.clock - scan.zone;
    return stamp;
}

struct timestamp timestamp_read(const char *text, size_t length)
{
    return read_stamp(text, length, false);
}

double epoch_seconds(double count)
{
    for (int i = 0; i < 3 && count > 1e11; i++)
        count /= 1000;
    return count;
}

struct timestamp timestamp_of_cell(const char *text, size_t length)
{
    double value = 0;
    if (memchr(text, ':', length) || !number_read_either(text, length, &value))
        return read_stamp(text, length, true);
    return timestamp_at(epoch_seconds(value), 0);
}

struct timestamp timestamp_in_unit(const char *text, size_t length, double unit)
{
    double value = 0;
    return unit > 0 && number_read_either(text, length, &value) ? timestamp_at(value * unit, 0)
                                                                : timestamp_of_cell(text, length);
}

struct timestamp timestamp_of_digits(const char *text, size_t length)
{
    static const long most[] = {21, 99, 12, 31, 24, 59, 60};
    long pairs[COUNT_OF(most)] = {0};
    if (length < 8 || length > 2 * COUNT_OF(most) || length % 2)
        return timestamp_at(NAN, 0);
    for (size_t i = 0; i < length; i++) {
        pairs[i / 2] = 10 * pairs[i / 2] + (text[i] - '0');
        if (!is_digit(text[i]) || pairs[i / 2] > most[i / 2])
            return timestamp_at(NAN, 0);
    }
    const double day =
        pairs[0] < 18 ? NAN : timestamp_midnight(100 * pairs[0] + pairs[1], pairs[2], pairs[3]);
    return timestamp_at(day + (double)(3600 * pairs[4] + 60 * pairs[5] + pairs[6]),
                        isnan(day)   ? 0
                        : length > 8 ? STAMP_DATE | STAMP_CLOCK
                                     : STAMP_DATE);
}

double timestamp_step(const struct timestamp *earlier, const struct timestamp *later,
                      size_t reading)
{
    const double step = later->seconds[reading] - earlier->seconds[reading];
    /* 59:58 is read as hours and minutes, but only minutes go that far and then start again. */
    const bool counts_to_sixty =
        earlier->seconds[reading] >= 50 * HOUR && earlier->seconds[reading] < 60 * HOUR;
    const double turn = later->lacks == LACKS_HOUR    ? HOUR
                        : later->lacks == LACKS_YEAR  ? 366.0 * DAY
                        : later->parts != STAMP_CLOCK ? 0
                        : counts_to_sixty             ? 60 * HOUR
                                                      : DAY;
    return step < -turn / 2 ? step + turn : step;
}

bool timestamp_steps(struct timestamp earlier, struct timestamp later, double *least, double *most)
{
    *least = *most = NAN;
    for (size_t i = 0; i < READINGS; i++) {
        const double step = timestamp_step(&earlier, &later, i);
        *least = step < *least || isnan(*least) ? step : *least;
        *most = step > *most || isnan(*most) ? step : *most;
    }
    return !isnan(*least);
}

bool timestamp_elapsed(struct timestamp earlier, struct timestamp later, double *seconds)
{
    double shortest = INFINITY;
    for (size_t i = 0; i < READINGS; i++) {
        const double step = timestamp_step(&earlier, &later, i);
        shortest = fabs(step) < fabs(shortest) ? step : shortest;
    }
    *seconds = shortest;
    return earlier.parts == later.parts && isfinite(shortest);
}
