#include "input/value/column_name.h"

#include "input/value/cell_kind.h"
#include "input/value/time_name.h"

/* The last word of "Tag Name", "entity_id" or "_field", or with `first` the first. */
static struct cell word_of(struct cell name, bool first)
{
    struct cell word = {name.text, 0};
    name = cell_stem(name, "([");
    for (size_t at = 0; at < name.length && !(first && word.length); at++) {
        const struct cell next = cell_stem((struct cell){name.text + at, name.length - at}, " _.-");
        word = next.length ? next : word;
        at += next.length;
    }
    return word;
}

bool name_means_tag(struct cell name)
{
    return cell_is_one_of(word_of(name, false),
                          "tag|tagname|tagid|tagpath|sensor|sensorid|sensorname|variable|name|"
                          "metric|channel|signal|series|key|field|id|"
                          "entity|point|pointname|item|parameter|param|topic|register|measurement|"
                          "measure|device|deviceid|path|datapoint",
                          true);
}

bool name_means_value(struct cell name)
{
    return cell_is_one_of(word_of(name, false),
                          "value|val|reading|wert|messwert|state|valeur|valor", true);
}

bool name_means_remark(struct cell name)
{
    static const char words[] =
        "unit|units|uom|einheit|quality|qual|status|flag|flags|comment|comments|note|notes|remark|"
        "remarks|description|result|msg|message|table";
    return cell_is_one_of(word_of(name, false), words, true) ||
           cell_is_one_of(word_of(name, true), words, true);
}

bool name_means_no_sensor(struct cell name, struct cell value)
{
    if (cell_is_epoch(value))
        return name_means_time(name, true) ||
               cell_is_one_of(word_of(name, false),
                              "time|timestamp|ts|epoch|utc|unix|ms|ns|at|date", true);
    return cell_stem(value, ".,").length == value.length &&
           cell_is_one_of(
               name,
               "record|recno|rec_no|record_number|rownum|row|row_id|seq|sequence|year|month|day|"
               "hour|minute|weekday|dayofweek|day_of_week|dow|week|doy|dayofyear|day_of_year|"
               "jahr|monat|stunde",
               true);
}
