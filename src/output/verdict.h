/* What a column is taken for, in the words of the warnings and of the page. */
#ifndef OUTPUT_VERDICT_H
#define OUTPUT_VERDICT_H

#include "base/buffer.h"
#include "model/model.h"

enum verdict {
    COUNTER,
    SWITCH,
    METER,
    ANGLE,
    HELD,
    INTERPOLATED,
    OFFSETS,
    STARTUP,
    STOP,
    VERDICTS
};

struct verdict_words {
    const char *name, *consequence;
};

extern const struct verdict_words VERDICT_WORDS[VERDICTS];

/* A bit for each verdict that holds. A kind that the user has given counts only `with_told`. */
unsigned verdicts_of(const struct model *model, size_t node, bool with_told);

/* Adds what goes after a column's name, such as " (every 6 rows)", if anything does. */
void verdict_add_figures(struct buffer *list, enum verdict verdict, struct treatment treatment);

#endif
