#include "input/named/pairs.h"

#include "input/named/scan.h"
#include "input/value/quantity.h"
#include "input/value/timestamp.h"

static const char GAPS[] = " \t,;|&>";

/* Each kind of name has a stretch of the line in which none begins. A name may hold a '>', which
 * otherwise ends a word, and without these each such word would be searched to the same end. */
struct pair_reader {
    struct fields *fields;
    struct scan no_key, no_label;
};

static bool starts_label(char c)
{
    return is_letter(c) || c == '_' || c == '@' || c & 0x80;
}

static bool is_within(const struct scan *stretch, const char *at)
{
    return stretch->at && at >= stretch->at && at < stretch->end;
}

/* Any word right before a '='. A colon in it must join words, or it is a time's or a label's. */
static bool take_key(struct pair_reader *self, struct scan *scan, struct cell *name)
{
    struct scan ahead = *scan;
    if (is_within(&self->no_key, scan->at) || is_at(scan, "\""))
        return false;
    *name = take_bare(&ahead, " \t,;|&=");
    const char *colon = memchr(name->text, ':', name->length);
    if (!name->length || !take_mark(&ahead, "=") ||
        (colon && !(starts_label(*name->text) && starts_label(colon[1])))) {
        self->no_key = (struct scan){scan->at, name->text + name->length};
        return false;
    }
    *scan = ahead;
    return true;
}

/* A word that starts with a letter, before a ':' or '=' that may stand apart. */
static bool take_label(struct pair_reader *self, struct scan *scan, struct cell *name)
{
    struct scan ahead = *scan;
    if (ahead.at == ahead.end || !starts_label(*ahead.at) || is_within(&self->no_label, scan->at))
        return false;
    *name = take_bare(&ahead, " \t,;|&=:");
    take_marks(&ahead, " ");
    if (!take_mark(&ahead, "=:")) {
        self->no_label = (struct scan){scan->at, name->text + name->length};
        return false;
    }
    *scan = ahead;
    return true;
}

/* True if a name and its mark come next. It then sets the name, and moves to the value. */
static bool take_name(struct pair_reader *self, struct scan *scan, struct cell *name)
{
    return take_key(self, scan, name) || take_label(self, scan, name);
}

static bool is_at_name(struct pair_reader *self, struct scan scan)
{
    struct cell name;
    return take_name(self, &scan, &name);
}

/* The text before the first name: a time, or words. */
static bool read_lead(struct pair_reader *self, struct scan *scan)
{
    struct cell lead = {scan->at, 0};
    bool has_number = false;
    for (size_t words = 0; scan->at < scan->end && !is_at_name(self, *scan); words++) {
        const struct cell word = take_until(scan, GAPS);
        const struct cell longer = {lead.text, (size_t)(scan->at - lead.text)};
        const bool is_time =
            (word.length && !strchr("-:", *word.text) &&
             timestamp_read(longer.text, longer.length).parts) ||
            (!words && word.length >= 3 && is_number(word) && !is_at(scan, ",;|\t"));
        lead = is_time ? longer : lead;
        has_number = !is_time && (has_number || is_number(word));
        take_marks(scan, GAPS);
    }
    if (lead.length)
        fields_add(self->fields, cell_of("time"), lead, FIELD_TIME);
    return !has_number;
}

/* The rest of a list that has begun at `start`: [1 2 3], or 1,2,3. */
static void take_list(struct pair_reader *self, struct scan *scan, const char *start)
{
    struct scan ahead = {start, scan->end};
    if (take_mark(&ahead, "[({")) {
        take_bare(&ahead, "])}=");
        scan->at = take_mark(&ahead, "])}") && ahead.at > scan->at ? ahead.at : scan->at;
    }
    for (ahead = *scan;
         take_mark(&ahead, ",;|") && !is_at_name(self, ahead) && take_bare(&ahead, GAPS).length;)
        *scan = ahead;
}

/* A value, with its unit or its time of day if one follows after a space. */
static struct cell take_value(struct pair_reader *self, struct scan *scan)
{
    const bool may_be_list = scan->at[-1] == '=';
    const char *mark = scan->at;
    take_marks(scan, " \t");
    if (scan->at > mark && is_at_name(self, *scan))
        return cell_of("");
    struct cell value = take_until(scan, GAPS);
    struct scan ahead = *scan;
    if (may_be_list && value.text == mark)
        take_list(self, &ahead, mark);
    /* In "a=1,ok", the word is no element, but a remark. */
    if (ahead.at > scan->at && (is_digit(ahead.at[-1]) || !cell_is_quantity(value)))
        value.length = (size_t)((scan->at = ahead.at) - mark);
    ahead = *scan;
    if (!take_mark(&ahead, " ") || is_at_name(self, ahead))
        return value;
    take_until(&ahead, GAPS);
    const struct cell longer = {value.text, (size_t)(ahead.at - value.text)};
    if (is_number(longer) ||
        !(cell_is_quantity(longer) || timestamp_read(longer.text, longer.length).parts))
        return value;
    *scan = ahead;
    return longer;
}

bool fields_read_pairs(struct fields *fields, const struct line *line)
{
    struct pair_reader self = {.fields = fields};
    struct scan scan = {line->text, line->text + line->length};
    take_marks(&scan, GAPS);
    if (!read_lead(&self, &scan))
        return false;
    const size_t before = fields_count(fields);
    while (scan.at < scan.end && fields_count(fields) <= MAX_COLUMNS) {
        struct cell name;
        if (take_name(&self, &scan, &name))
            fields_add(fields, name, take_value(&self, &scan), FIELD_VALUE);
        else if (is_number(take_until(&scan, GAPS)))
            return false;
        take_marks(&scan, GAPS);
    }
    return fields_count(fields) > before;
}
