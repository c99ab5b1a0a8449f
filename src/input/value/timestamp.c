#include "input/value/timestamp.h"

#include "input/value/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_LENGTH = 64, MAX_FIELDS = 3, DAY = 86400 };

struct scan {
    const char *at, *end;
    long field[MAX_FIELDS]; /* the numbers outside the time of day */
    long digits[MAX_FIELDS];
    size_t fields;
    long month;       /* by name; 0 without one */
    size_t odd_words; /* that are no month */
    bool dotted;      /* a point stands between the fields */
    bool dashed;      /* a dash or a slash does */
    bool has_clock;
    double clock; /* seconds since midnight */
    double zone;  /* seconds ahead of UTC */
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

static bool take_digits(struct scan *scan)
{
    long digits = 0, number = take_number(scan, &digits);
    if (!scan->has_clock && digits <= 4 && take_mark(scan, ":")) {
        long minutes = take_number(scan, &digits), more = 0;
        long seconds = take_mark(scan, ":") ? take_number(scan, &more) : 0;
        scan->clock = (double)(number * 3600 + minutes * 60 + seconds);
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

static double midnight(long year, long month, long day)
{
    if (month < 1 || month > 12 || day < 1 || day > 31 || (year > 99 && year < 1600) || year > 2400)
        return NAN;
    year += (year < 70 ? 2000 : year < 100 ? 1900 : 0) - (month <= 2);
    const long days = 365 * year + year / 4 - year / 100 + year / 400 +
                      (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
    return (double)days * DAY;
}

/* Sets both readings of the date. */
static void read_date(const struct scan *scan, double *seconds)
{
    const long *field = scan->field;
    const bool year_first = scan->digits[0] == 4;
    seconds[0] = NAN;
    if (scan->month && scan->fields == 2)
        seconds[0] = midnight(field[!year_first], scan->month, field[year_first]);
    else if (scan->month && scan->fields == 1 && (scan->has_clock || year_first))
        seconds[0] =
            year_first ? midnight(field[0], scan->month, 1) : midnight(2000, scan->month, field[0]);
    else if (!scan->month && scan->fields == 2 && year_first && scan->dashed)
        seconds[0] = midnight(field[0], field[1], 1);
    else if (scan->fields == 3 && (scan->dotted || scan->dashed || scan->has_clock))
        seconds[0] = year_first ? midnight(field[0], field[1], field[2])
                                : midnight(field[2], field[1], field[0]);
    const bool ambiguous = scan->fields == 3 && !year_first && scan->dashed;
    seconds[1] = ambiguous ? midnight(field[2], field[0], field[1]) : seconds[0];
}

struct timestamp timestamp_read(const char *text, size_t length)
{
    const struct timestamp none = {0, {NAN, NAN}, 0};
    struct scan scan = {.at = text, .end = text + length};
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

    struct timestamp stamp = {scan.has_clock ? STAMP_CLOCK : 0, {0, 0}, scan.zone};
    if (scan.fields || scan.month) {
        read_date(&scan, stamp.seconds);
        stamp.parts |= STAMP_DATE;
    }
    const size_t words_allowed = scan.has_clock ? (scan.fields ? 3 : 1) : scan.month > 0;
    if (!stamp.parts || scan.odd_words > words_allowed ||
        (isnan(stamp.seconds[0]) && isnan(stamp.seconds[1])))
        return none;
    for (size_t i = 0; i < 2; i++)
        stamp.seconds[i] += scan.clock - scan.zone;
    return stamp;
}

struct timestamp timestamp_of_cell(const char *text, size_t length)
{
    double value = 0;
    if (!number_read_either(text, length, &value))
        return timestamp_read(text, length);
    /* Milli-, micro- or nanoseconds since 1970 */
    for (int i = 0; i < 3 && value > 1e11; i++)
        value /= 1000;
    return (struct timestamp){0, {value, value}, 0};
}

bool timestamp_steps(struct timestamp earlier, struct timestamp later, double *least, double *most)
{
    double steps[2];
    for (size_t i = 0; i < 2; i++) {
        steps[i] = later.seconds[i] - earlier.seconds[i];
        if (later.parts == STAMP_CLOCK && steps[i] < -DAY / 2.0) /* past midnight */
            steps[i] += DAY;
    }
    *least = fmin(steps[0], steps[1]);
    *most = fmax(steps[0], steps[1]);
    return !isnan(*least);
}

bool timestamp_elapsed(struct timestamp earlier, struct timestamp later, double *seconds)
{
    double least = 0, most = 0;
    if (earlier.parts != later.parts || !timestamp_steps(earlier, later, &least, &most))
        return false;
    *seconds = least >= 0 ? least : most;
    return isfinite(*seconds);
}
