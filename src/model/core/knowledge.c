#include "model/core/knowledge.h"

#include "base/buffer.h"

#include <stdlib.h>

static int by_pair(const void *left, const void *right)
{
    const struct fact *a = left, *b = right;
    return pair_order(a->source, a->target, b->source, b->target);
}

void knowledge_add(struct knowledge *knowledge, struct fact fact)
{
    const size_t count = knowledge->count++;
    if (!(count & (count - 1)))
        knowledge->facts = reallocate(knowledge->facts, max_size(2 * count, 1), sizeof fact);
    knowledge->facts[count] = fact;
}

void knowledge_sort(struct knowledge *knowledge)
{
    struct fact *facts = knowledge->facts;
    if (!knowledge->count)
        return;
    qsort(facts, knowledge->count, sizeof *facts, by_pair);
    size_t kept = 1;
    for (size_t i = 1; i < knowledge->count; i++)
        if (by_pair(&facts[kept - 1], &facts[i]))
            facts[kept++] = facts[i];
    knowledge->count = kept;
}

static const struct fact *find(const struct knowledge *knowledge, size_t source, size_t target)
{
    const struct fact key = {source, target, PRIOR_OPEN};
    return bsearch(&key, knowledge->facts, knowledge->count, sizeof key, by_pair);
}

enum prior knowledge_of(const struct knowledge *knowledge, size_t source, size_t target)
{
    if (!knowledge->count || source == target)
        return PRIOR_OPEN;
    const struct fact *fact = find(knowledge, source, target);
    fact = fact ? fact : find(knowledge, NONE, target);
    return fact ? fact->prior : PRIOR_OPEN;
}

bool knowledge_equals(const struct knowledge *a, const struct knowledge *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; i < a->count && same; i++)
        same = !by_pair(&a->facts[i], &b->facts[i]) && a->facts[i].prior == b->facts[i].prior;
    return same;
}

static size_t place_of(size_t node, const size_t *origins, size_t nodes)
{
    for (size_t place = 0; place < nodes && node != NONE; place++)
        if (origins[place] == node)
            return place;
    return NONE;
}

struct knowledge knowledge_adopt(const struct knowledge *old, const size_t *origins, size_t nodes)
{
    struct knowledge knowledge = {0};
    for (size_t i = 0; i < old->count; i++) {
        const struct fact *fact = &old->facts[i];
        const struct fact moved = {place_of(fact->source, origins, nodes),
                                   place_of(fact->target, origins, nodes), fact->prior};
        if (moved.target != NONE && (moved.source == NONE) == (fact->source == NONE))
            knowledge_add(&knowledge, moved);
    }
    knowledge_sort(&knowledge);
    return knowledge;
}

void knowledge_transfer(struct knowledge *knowledge, size_t nodes, struct archive *archive)
{
    size_t count = knowledge->count;
    archive_size(archive, &count, SIZE_MAX);
    for (size_t i = 0; i < count && !archive->failed; i++) {
        const struct fact fact = archive->loading ? (struct fact){0} : knowledge->facts[i];
        size_t source = min_size(fact.source, nodes), target = fact.target;
        bool is_known = fact.prior == PRIOR_KNOWN;
        archive_size(archive, &source, nodes);
        archive_size(archive, &target, nodes);
        archive_flags(archive, &is_known, 1);
        archive->failed |= target == nodes || source == target || (is_known && source == nodes);
        if (archive->loading)
            knowledge_add(knowledge, (struct fact){source < nodes ? source : NONE, target,
                                                   is_known ? PRIOR_KNOWN : PRIOR_FORBIDDEN});
    }
    if (archive->loading)
        knowledge_sort(knowledge);
}

void knowledge_free(struct knowledge *knowledge)
{
    free(knowledge->facts);
    *knowledge = (struct knowledge){0};
}
