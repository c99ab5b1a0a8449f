#include "input/value/time_name.h"

enum { LONGEST_NAME = 128 }; /* a longer text is not searched */

static const char CLOCKS[] =
    "time|timestamp|tstamp|datetime|date|epoch|uptime|elapsed|millis|micros|unixtime|"
    "systime|simtime|reltime|walltime|timeus|timems|zeit|zeitstempel|uhrzeit|temps|tiempo|"
    "tid|tijd";
/* Without a unit of time, these may be a frequency or a count. */
static const char VAGUE_CLOCKS[] = "clock|tick|ticks|tempo";
static const char QUALIFIERS[] =
    "stamp|unix|utc|local|gps|relative|rel|absolute|abs|test|sim|simulation|system|sys|wall|"
    "log|logger|sample|scan|measurement|experiment|running|since|from|start|boot|up|in|of|day|"
    "value";

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

/* The bytes of a mark between words, or 0. Full-width brackets and the like are marks too. */
static size_t mark_length(const char *at, const char *end)
{
    if (end - at >= 3 && memcmp(at, "\xef\xbc", 2) == 0)
        return 3;
    return !is_letter(*at) && !is_digit(*at) && !(*at & 0x80);
}

/* Takes the next word off a name. Words also end where a capital follows a small letter, and where
 * digits begin. */
static struct cell take_word(struct cell *name)
{
    const char *at = name->text, *const end = at + name->length;
    while (at < end && mark_length(at, end))
        at += mark_length(at, end);
    const char *start = at;
    while (at < end && !mark_length(at, end) &&
           (at == start ||
            (is_digit(*at) == is_digit(at[-1]) && (!is_upper(*at) || is_upper(at[-1])))))
        at++;
    *name = (struct cell){at, (size_t)(end - at)};
    return (struct cell){start, (size_t)(at - start)};
}

static double unit_of(struct cell word)
{
    static const struct {
        const char *names;
        double seconds;
    } units[] = {{"ns|nsec|nanos|nanosecond|nanoseconds", 1e-9},
                 {"us|µs|μs|usec|µsec|micros|microsecond|microseconds|timeus", 1e-6},
                 {"ms|msec|msecs|millis|millisec|millisecond|milliseconds|timems", 1e-3},
                 {"s|sec|secs|second|seconds|sek", 1},
                 {"min|mins|minute|minutes", 60},
                 {"h|hr|hrs|hour|hours", 3600},
                 {"d|days", 86400}};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (cell_is_one_of(word, units[i].names, true))
            return units[i].seconds;
    return 0;
}

bool name_is_clock(struct cell name)
{
    if (name.length > LONGEST_NAME)
        return false;
    /* A capital T is a temperature. */
    struct cell rest = name, word = take_word(&rest);
    bool has_clock = cell_is_one_of(word, "t|ts", false);
    if (has_clock)
        return unit_of(take_word(&rest)) > 0 && !take_word(&rest).length;
    const bool has_unit = name_time_unit(name) > 0;
    for (rest = name; (word = take_word(&rest)).length;) {
        const bool is_clock = cell_is_one_of(word, CLOCKS, true) ||
                              (has_unit && cell_is_one_of(word, VAGUE_CLOCKS, true));
        if (!is_clock && unit_of(word) == 0 && !cell_is_one_of(word, QUALIFIERS, true))
            return false;
        has_clock |= is_clock;
    }
    return has_clock;
}

bool name_mentions_time(struct cell name)
{
    struct cell word;
    for (struct cell rest = name; name.length <= LONGEST_NAME && (word = take_word(&rest)).length;)
        if (cell_is_one_of(word, CLOCKS, true) || cell_is_one_of(word, VAGUE_CLOCKS, true) ||
            cell_is_one_of(word, "ts", false) ||
            (word.length > 4 &&
             cell_is_one_of((struct cell){word.text + word.length - 4, 4}, "time", true)))
            return true;
    return name_is_clock(name) || cell_is_one_of(name, "seconds|secs|msec|usec", true);
}

double name_time_unit(struct cell name)
{
    double unit = 0;
    for (struct cell word; name.length <= LONGEST_NAME && (word = take_word(&name)).length;)
        unit = unit_of(word) > 0 ? unit_of(word) : unit;
    return unit;
}

bool name_means_time(struct cell name, bool is_first)
{
    static const char clear[] = "time|timestamp|datetime|date|epoch|date_time|date/time|date time|"
                                "time_stamp|time stamp|unixtime|unix_time|_time|@timestamp|zeit|"
                                "zeitstempel|datum|uhrzeit|temps|tiempo|fecha|tid|tijd";
    if (cell_is_one_of(name, clear, true))
        return true;
    if (!is_first || name.length > LONGEST_WORD)
        return false;
    /* A unit may follow: "time (s)", "t_ms". A capital T is a temperature. */
    const struct cell word = cell_stem(name, " _.([/");
    struct cell rest = {word.text + word.length, name.length - word.length};
    for (; rest.length && strchr(" _.([/", *rest.text); rest.length--)
        rest.text++;
    return cell_is_one_of(
               cell_stem(rest, ")]"),
               "|s|ms|us|ns|sec|secs|seconds|min|h|hours|d|days|utc|local|unix|epoch|time", true) &&
           (cell_is_one_of(word, clear, true) || cell_is_one_of(word, "t|ts", false) ||
            cell_is_one_of(word, "elapsed|unix|seconds|millis", true));
}
