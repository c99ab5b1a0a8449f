#include "cli/arguments.h"

#include "cli/option_table.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool argument_fail(const struct arguments *arguments, enum option_id id, const char *expected)
{
    return fail_usage(arguments->failure, "--%s: '%.100s' is not %s", option_name(id),
                      arguments->given[id], expected);
}

uint64_t argument_count(const struct arguments *arguments, enum option_id id, uint64_t least,
                        uint64_t most, uint64_t fallback)
{
    const char *text = arguments->given[id];
    if (!text)
        return fallback;
    char *end = NULL, expected[80];
    errno = 0;
    uint64_t count = strtoull(text, &end, 10);
    bool sound = is_digit(*text) && !errno;
    if (sound && *end) { /* such as 1e6 */
        const double real = strtod(text, &end);
        sound = !*end && real < 1e18 && real == floor(real) && !strpbrk(text, "xX");
        count = sound ? (uint64_t)real : 0;
    }
    if (sound && count >= least && count <= most)
        return count;
    snprintf(expected, sizeof expected,
             most == UINT64_MAX ? "a whole number from %llu up"
                                : "a whole number from %llu to %llu",
             (unsigned long long)least, (unsigned long long)most);
    argument_fail(arguments, id, expected);
    return fallback;
}

double argument_real(const struct arguments *arguments, enum option_id id, enum range range,
                     double fallback)
{
    static const char *const expected[] = {"a number from 1e-30 to 1e30", "a number from 0 to 1e30",
                                           "a number between 0 and 1"};
    const char *text = arguments->given[id];
    if (!text)
        return fallback;
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end > text && !*end && value >= (range == RANGE_NOT_NEGATIVE ? 0 : 1e-30) &&
        (range == RANGE_FRACTION ? value < 1 : value <= 1e30))
        return value;
    argument_fail(arguments, id, expected[range]);
    return fallback;
}

size_t argument_choice(const struct arguments *arguments, enum option_id id,
                       const char *const *names, size_t count)
{
    const char *text = arguments->given[id];
    if (!text)
        return 0;
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(text, names[i]) == 0)
            return i;
    struct buffer expected = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&expected, "%s%s", i ? ", " : "one of ", names[i]);
    argument_fail(arguments, id, expected.data);
    buffer_free(&expected);
    return 0;
}

double argument_size(const struct arguments *arguments, enum option_id id, double fallback)
{
    static const char units[] = "kmgt";
    const char *text = arguments->given[id];
    if (!text)
        return fallback;
    char *end = NULL;
    double bytes = strtod(text, &end);
    const char *unit = is_letter(*end) ? strchr(units, *end | ' ') : NULL;
    if (unit) {
        bytes *= pow(1024, (double)(unit - units + 1));
        end += end[1] == 'i' ? 2 : 1;
    }
    if (is_digit(*text) && bytes > 0 && (!*end || strcasecmp(end, "b") == 0))
        return bytes;
    argument_fail(arguments, id, "a size such as 512M or 4G");
    return fallback;
}

bool span_read(const char *text, struct span *span)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1},     {"ms", 1e-3}, {"s", 1},     {"m", 60},
                 {"min", 60}, {"h", 3600},  {"d", 86400}, {"w", 604800}};
    char *end = NULL;
    const double amount = strtod(text, &end);
    for (size_t i = 0; i < COUNT_OF(units) && is_digit(*text) && !strpbrk(text, "xX"); i++) {
        *span = (struct span){amount * units[i].seconds, i > 0};
        if (strcmp(end, units[i].name) == 0)
            return amount >= 1e-6 && amount <= 1e20;
    }
    return false;
}

struct span argument_span(const struct arguments *arguments, enum option_id id, uint64_t least,
                          uint64_t most, struct span fallback)
{
    const char *text = arguments->given[id];
    struct span span;
    char expected[120], limit[32] = "up";
    if (!text)
        return fallback;
    if (span_read(text, &span) &&
        (span.is_time || (span.amount == floor(span.amount) && span.amount >= (double)least &&
                          span.amount <= (double)most)))
        return span;
    if (most < UINT64_MAX)
        snprintf(limit, sizeof limit, "to %llu", (unsigned long long)most);
    snprintf(expected, sizeof expected,
             "a whole number from %llu %s, or a time such as 90s, 15m, 1h or 7d",
             (unsigned long long)least, limit);
    argument_fail(arguments, id, expected);
    return fallback;
}
