/* The latest changes of the graph, in bounded memory. */
#ifndef OUTPUT_RECENT_H
#define OUTPUT_RECENT_H

#include "output/view.h"

enum { RECENT_CHANGES = 500, LABEL_SIZE = 48 };

struct change {
    struct edge edge; /* present if it appeared */
    uint64_t row;
    char time[LABEL_SIZE];
};

/* Zeroed is empty. */
struct recent {
    uint64_t total;
    struct change ring[RECENT_CHANGES];
};

void recent_add(struct recent *recent, const struct moment *moment, const struct edge *edge);

/* 0 is the newest. NULL past the oldest that is kept. */
const struct change *recent_at(const struct recent *recent, size_t age);

#endif
