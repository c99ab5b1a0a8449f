#include "input/value/cell_kind.h"

#include "input/value/number.h"
#include "input/value/timestamp.h"

#include <string.h>

bool cell_is_missing(struct cell cell, const struct input_options *options)
{
    for (size_t i = 0; i < options->missing_count; i++)
        if (cells_equal(cell_of(options->missing[i]), cell))
            return true;
    return cell_is_one_of(cell,
                          "|na|nan|-nan|+nan|null|#n/a|n/a|#na|<na>|none|nil|nat|inf|-inf|+inf|"
                          "infinity|-infinity|+infinity|\\n|-|--|---|?|.|#nv|1.#inf|-1.#inf|"
                          "1.#qnan|-1.#ind|missing|\u2013|\u2014",
                          true);
}

/* Such as "<0.5" or "about 86.1". */
static bool is_hedged_number(struct cell cell)
{
    const struct cell word = cell_stem(cell, " <>~");
    double value = 0;
    return word.length < cell.length && (!word.length || memchr(cell.text, '.', cell.length)) &&
           number_read(cell.text + word.length + 1, cell.length - word.length - 1, '.', &value);
}

static bool is_status(struct cell cell)
{
    return is_hedged_number(cell) ||
           (cell.text[0] == '#' && strchr("!?#", cell.text[cell.length - 1])) ||
           cell_is_one_of(cell_stem(cell, " :_"), "bad|i/o|err|error|comm|calc|fault|timeout",
                          true) ||
           cell_is_one_of(cell,
                          "no data|no result|no sample|not connect|not connected|shutdown|offline|"
                          "scan off|pt created|configure|intf shut|arc off-line|out of serv|"
                          "over range|under range|overrange|underrange|overflow|underflow|ovf|"
                          "invalid|failed|fail|unit down|undefined|uncertain|n.a.|n/d",
                          true);
}

enum cell_kind cell_kind(struct cell cell, const struct input_options *options)
{
    double value = 0;
    if (!cell.length || cell.length > LONGEST_WORD)
        return cell.length ? CELL_TEXT : CELL_EMPTY;
    if (number_read_either(cell.text, cell.length, &value))
        return CELL_NUMBER;
    if (cell_is_missing(cell, options))
        return CELL_MISSING;
    if (timestamp_read(cell.text, cell.length).parts)
        return CELL_TIME;
    return is_status(cell) ? CELL_STATUS : CELL_TEXT;
}

bool cell_is_marker(struct cell cell)
{
    size_t same = 0;
    while (same < cell.length && cell.text[same] == cell.text[0])
        same++;
    return (same == cell.length && same &&
            strchr(same > 1 ? "MXx*/#?-_.!" : "M*/", cell.text[0])) ||
           cell_is_one_of(cell,
                          "unavailable|unknown|nodata|no_data|nd|n.d.|nr|nv|n.v.|k.a.|void|miss|"
                          "msg|mv|nan(ind)|ol",
                          true);
}

bool cell_is_unit(struct cell cell)
{
    if (!cell.length || cell.length > LONGEST_WORD)
        return false;
    const struct cell first = cell_stem(cell, "/^*"), marks = cell_stem(cell, "[(%\xc2");
    return !marks.length || cell.text[0] == '-' || cell.text[0] == '=' ||
           cell_is_one_of(first, "s|m|g|h|l|A|V|W|K|C|F|N|L|1", false) ||
           cell_is_one_of(
               first,
               "ms|us|sec|min|mm|cm|km|kg|mg|pa|hpa|kpa|mpa|bar|barg|bara|mbar|psi|psig|"
               "degc|deg c|degf|deg f|deg|rad|rpm|hz|khz|mv|kv|ma|kw|mw|kwh|nm|m3|m³|sm3|"
               "ppm|pct|gpm|lpm|db|utc|volts|amps|unit|units|ts|rn|smp|avg|yyyy-mm-dd|"
               "hh:mm:ss|yr|mo|dy|hr|mn",
               true);
}

bool cell_is_epoch(struct cell cell)
{
    double value = 0;
    if (cell_stem(cell, ".,").length < 10 || !number_read_either(cell.text, cell.length, &value))
        return false;
    value = epoch_seconds(value);
    return value >= 1.1e9 && value <= 4.1e9;
}
