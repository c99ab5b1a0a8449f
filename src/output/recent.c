#include "output/recent.h"

#include "base/utf8.h"

void recent_add(struct recent *recent, const struct moment *moment, const struct edge *edge)
{
    struct change *change = &recent->ring[recent->total++ % RECENT_CHANGES];
    change->edge = *edge;
    change->row = moment->number;
    utf8_make_printable(change->time, sizeof change->time, moment->time);
}

const struct change *recent_at(const struct recent *recent, size_t age)
{
    if (age >= recent->total || age >= RECENT_CHANGES)
        return NULL;
    return &recent->ring[(recent->total - 1 - age) % RECENT_CHANGES];
}
