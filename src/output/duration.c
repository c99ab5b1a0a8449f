#include "output/duration.h"

#include <string.h>

/* "12 min", "1.5 h" or "37 rows". */
static struct duration duration_of(struct span span)
{
    /* Each unit serves from this many seconds on. */
    static const struct {
        const char *name;
        double seconds, from;
    } units[] = {
        {"d", 86400, 86000}, {"h", 3600, 7200}, {"min", 60, 120}, {"s", 1, 1}, {"ms", 1e-3, 0}};
    struct duration duration;
    size_t unit = 0;
    while (unit + 1 < COUNT_OF(units) && span.amount < units[unit].from &&
           span.amount != units[unit].seconds)
        unit++;
    const double amount = span.is_time ? span.amount / units[unit].seconds : span.amount;
    snprintf(duration.text, sizeof duration.text, "%.*g %s",
             amount < 100    ? 3
             : amount < 1000 ? 4
                             : 9,
             amount < 1000 || amount > 1e15 ? amount : (double)(uint64_t)(amount + 0.5),
             span.is_time  ? units[unit].name
             : amount == 1 ? "row"
                           : "rows");
    return duration;
}

struct duration duration_of_rows(const struct outline *outline, double rows)
{
    return duration_of(outline->step > 0 ? (struct span){rows * outline->step, true}
                                         : (struct span){rows, false});
}

struct duration duration_of_rhythms(const struct outline *outline)
{
    struct duration list = {"none"};
    for (size_t i = 0, length = 0; i < outline->period_count; i++, length = strlen(list.text))
        snprintf(list.text + length, sizeof list.text - length, "%s%.30s", i ? " and " : "",
                 duration_of(outline->periods[i]).text);
    return list;
}
