/* What the user knows of the graph. */
#ifndef MODEL_CORE_KNOWLEDGE_H
#define MODEL_CORE_KNOWLEDGE_H

#include "model/core/archive.h"

enum prior { PRIOR_OPEN, PRIOR_KNOWN, PRIOR_FORBIDDEN };

/* Both are nodes. A source of NONE forbids all sources, which makes the target an input. */
struct fact {
    size_t source, target;
    enum prior prior;
};

/* Zeroed leaves all to the data. */
struct knowledge {
    struct fact *facts; /* [count]: by target and source, and one for each pair; owned */
    size_t count;
};

/* Adds facts in any order. They must be sorted before the next question. */
void knowledge_add(struct knowledge *knowledge, struct fact fact);

/* Of facts about one pair, which must agree, one stays. */
void knowledge_sort(struct knowledge *knowledge);

/* A source of NONE asks whether the target is an input. */
enum prior knowledge_of(const struct knowledge *knowledge, size_t source, size_t target);

bool knowledge_equals(const struct knowledge *a, const struct knowledge *b);

/* The facts about the nodes that stay; origins[node] is the old one, or NONE. */
struct knowledge knowledge_adopt(const struct knowledge *old, const size_t *origins, size_t nodes);

void knowledge_transfer(struct knowledge *knowledge, size_t nodes, struct archive *archive);

void knowledge_free(struct knowledge *knowledge);

#endif
