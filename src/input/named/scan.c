#include "input/named/scan.h"

#include "input/value/number.h"

struct cell take_bare(struct scan *scan, const char *stops)
{
    const char *start = scan->at;
    while (scan->at < scan->end && !is_at(scan, stops))
        scan->at += *scan->at == '\\' && scan->at + 1 < scan->end ? 2 : 1;
    return (struct cell){start, (size_t)(scan->at - start)};
}

struct cell take_until(struct scan *scan, const char *stops)
{
    if (!take_mark(scan, "\""))
        return take_bare(scan, stops);
    const struct cell cell = take_bare(scan, "\"");
    take_mark(scan, "\"");
    return cell;
}

bool is_number(struct cell cell)
{
    double value = 0;
    return number_read_either(cell.text, cell.length, &value);
}
