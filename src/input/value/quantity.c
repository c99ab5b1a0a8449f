#include "input/value/quantity.h"

#include "input/value/number.h"

#include <math.h>
#include <string.h>

enum { LONGEST = 64 };

/* Those that take a prefix, and those that do not. */
static const char SCALED[] = "W|V|A|Wh|Ah|VA|var|VAr|Hz|B|b|bit|bps|s|g|m|Pa|bar|l|L|J|N|Nm|Ω|ohm|"
                             "lx|lm|S|T|Sv|mol|m3|m³|m2|m²";
static const char FIXED[] =
    "%|‰|%RH|%rh|RH|°|°C|°F|℃|℉|C|F|degC|degF|deg|rad|rpm|RPM|ppm|ppb|dB|dBm|dBA|psi|psig|barg|atm|"
    "inHg|mmHg|in|ft|mi|mph|kmh|kph|kn|kt|kts|lb|lbs|t|gal|gpm|lux|fps|bpm|pH|NTU|"
    "Volts|Amps|Watts";

static struct cell after(struct cell cell, size_t count)
{
    return (struct cell){cell.text + count, cell.length - count};
}

static bool starts_with(struct cell cell, const char *prefix)
{
    return cell.length >= strlen(prefix) && memcmp(cell.text, prefix, strlen(prefix)) == 0;
}

static bool name_unit(struct unit *unit, struct cell base, double factor)
{
    *unit = (struct unit){UNIT_NAMED, "", factor};
    memcpy(unit->base, base.text, min_size(base.length, sizeof unit->base - 1));
    return base.length < sizeof unit->base;
}

/* Only the part before a slash must be known, as in "kg/h". */
static bool unit_read(struct cell text, struct unit *unit)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"Ki", 0x1p10}, {"Mi", 0x1p20}, {"Gi", 0x1p30}, {"Ti", 0x1p40},
                    {"k", 1e3},     {"K", 1e3},     {"M", 1e6},     {"G", 1e9},
                    {"T", 1e12},    {"h", 100},     {"c", 0.01},    {"m", 1e-3},
                    {"u", 1e-6},    {"µ", 1e-6},    {"μ", 1e-6},    {"n", 1e-9}};
    const char *slash = memchr(text.text, '/', text.length);
    const struct cell head = {text.text, slash ? (size_t)(slash - text.text) : text.length};
    if (cell_is_one_of(text, "sec|min|h", false))
        return name_unit(unit, (struct cell){"s", 1},
                         *text.text == 's'   ? 1
                         : *text.text == 'm' ? 60
                                             : 3600);
    if (cell_is_one_of(head, SCALED, false) || cell_is_one_of(head, FIXED, false))
        return name_unit(unit, text, 1);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        const size_t length = strlen(prefixes[i].name);
        if (starts_with(head, prefixes[i].name) &&
            (head.length == length ? prefixes[i].factor >= 1e3
                                   : cell_is_one_of(after(head, length), SCALED, false)))
            return name_unit(unit, after(text, length), prefixes[i].factor);
    }
    return false;
}

/* Where the unit begins. */
static size_t number_end(struct cell cell)
{
    size_t end = starts_with(cell, "\u2212") ? 3 : 0;
    for (; end < cell.length; end++) {
        const char c = cell.text[end];
        const bool is_exponent =
            (c | ' ') == 'e' && end + 1 < cell.length && !is_letter(cell.text[end + 1]);
        if (!is_digit(c) && !is_exponent && !(c && strchr("+-.,' ", c)))
            break;
    }
    return end;
}

struct cell quantity_number(struct cell cell)
{
    cell.length = number_end(cell);
    while (cell.length && cell.text[cell.length - 1] == ' ')
        cell.length--;
    return cell;
}

static bool read_measure(struct cell cell, char mark, double *value, struct unit *unit)
{
    const struct cell number = quantity_number(cell);
    struct cell rest = after(cell, number_end(cell));
    const size_t gap = starts_with(rest, "\u00a0") ? 2 : starts_with(rest, "\u202f") ? 3 : 0;
    rest = after(rest, gap);
    if (!rest.length || !number.length || !is_digit(number.text[number.length - 1]) ||
        !number_read(number.text, number.length, mark, value))
        return false;
    if (unit_read(rest, unit))
        return true;
    /* Any word will do after a fraction, which no label or address has. */
    for (size_t i = 0; i < rest.length; i++)
        if (!is_letter(rest.text[i]) && !(rest.text[i] & 0x80) && rest.text[i] != '/')
            return false;
    return memchr(number.text, mark, number.length) && rest.text > number.text + number.length &&
           !cell_is_one_of(rest, "am|pm", true) && name_unit(unit, rest, 1);
}

static bool read_hexadecimal(struct cell cell, double *value)
{
    static const char digits[] = "0123456789abcdef";
    if (cell.length < 3 || cell.length > 18 || cell.text[0] != '0' || (cell.text[1] | ' ') != 'x')
        return false;
    *value = 0;
    for (size_t i = 2; i < cell.length; i++) {
        const char *digit = memchr(
            digits, is_letter(cell.text[i]) ? cell.text[i] | ' ' : cell.text[i], sizeof digits);
        if (!digit || !*digit)
            return false;
        *value = 16 * *value + (double)(digit - digits);
    }
    return true;
}

/* U+FF01 to U+FF3F are wide forms of ASCII. */
static struct cell narrowed(struct cell cell, char *out)
{
    size_t length = 0;
    for (size_t i = 0; i < cell.length; i++) {
        const bool is_wide = starts_with(after(cell, i), "\xef\xbc") && i + 2 < cell.length;
        out[length++] = (char)(is_wide ? (cell.text[i += 2] & 0x3f) + ' ' : cell.text[i]);
    }
    return (struct cell){out, length};
}

bool quantity_read(struct cell cell, char mark, double *value, struct unit *unit)
{
    char text[LONGEST];
    *unit = NO_UNIT;
    if (number_read(cell.text, cell.length, mark, value))
        return true;
    if (cell.length > LONGEST)
        return false;
    cell = narrowed(cell, text);
    if (number_read(cell.text, cell.length, mark, value) || read_hexadecimal(cell, value) ||
        read_measure(cell, mark, value, unit))
        return true;
    *value = cell_is_one_of(cell, "true|on|yes|open|wahr|ja", true);
    *unit = (struct unit){UNIT_SWITCH, "", 1};
    return *value > 0 || cell_is_one_of(cell, "false|off|no|closed|falsch|nein", true);
}

bool cell_is_quantity(struct cell cell)
{
    double value = 0;
    struct unit unit;
    return quantity_read(cell, '.', &value, &unit) || quantity_read(cell, ',', &value, &unit);
}

bool quantity_convert(double *value, const struct unit *unit, struct unit *column)
{
    if (column->kind == UNIT_UNKNOWN)
        *column = *unit;
    if (unit->kind == UNIT_SWITCH || column->kind == UNIT_SWITCH)
        return column->kind == UNIT_SWITCH && !*unit->base && (*value == 0 || *value == 1);
    if (strcmp(unit->base, column->base) != 0)
        return unit->kind == UNIT_NONE && *value == 0;
    if (unit->factor != column->factor)
        *value = *value * unit->factor / column->factor;
    return true;
}
