#include "input/table/precedent.h"

enum { LONGEST_KEPT = 4 << 20 };

void precedent_take_top(struct precedent *precedent, const struct line *top)
{
    const size_t length = top->length < LONGEST_KEPT ? top->length : 0;
    if (cells_equal((struct cell){top->text, length},
                    (struct cell){buffer_string(&precedent->top), precedent->top.length}))
        return;
    buffer_set(&precedent->top, top->text, length);
    precedent->sample.length = 0;
    precedent->decimal = '\0';
}

void precedent_take_sample(struct precedent *precedent, const struct line *sample)
{
    buffer_set(&precedent->sample, sample->text,
               sample->length < LONGEST_KEPT ? sample->length : 0);
}

void precedent_free(struct precedent *precedent)
{
    buffer_free(&precedent->top);
    buffer_free(&precedent->sample);
}
