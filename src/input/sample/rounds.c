#include "input/sample/rounds.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_ROUNDS = 32, /* of the fastest sensor, for which the others are awaited */
    LONE_ROUNDS = 16, /* for which a second sensor is */
};

#define SAME_PACE 1.25 /* times the shortest round */

bool rounds_take(struct rounds *rounds, const struct row *line, size_t tag_count, bool is_long,
                 struct span interval)
{
    double elapsed = 0;
    if (!rounds->most) {
        rounds->start = line->stamp;
        rounds->shortest = INFINITY;
    }
    if (tag_count > rounds->tag_count) {
        rounds->tags = reallocate(rounds->tags, 2 * tag_count, sizeof *rounds->tags);
        while (rounds->tag_count < 2 * tag_count)
            rounds->tags[rounds->tag_count++] = (struct sighting){0};
    }
    for (size_t i = 0; i < line->count; i++) {
        struct sighting *sighting = &rounds->tags[line->tags[i]];
        if (!sighting->count)
            sighting->first = line->stamp;
        else if (timestamp_elapsed(sighting->last, line->stamp, &elapsed))
            rounds->shortest = smaller(fabs(elapsed), rounds->shortest);
        rounds->single += sighting->count == 0 ? 1 : sighting->count == 1 ? SIZE_MAX : 0;
        sighting->last = line->stamp;
        rounds->most = max_size(++sighting->count, rounds->most);
    }
    const bool is_lone = tag_count == 1 && is_long && rounds->most < LONE_ROUNDS;
    const bool is_early = interval.is_time &&
                          timestamp_elapsed(rounds->start, line->stamp, &elapsed) &&
                          fabs(elapsed) < interval.amount;
    return !is_early && !is_lone && (!rounds->single || rounds->most > MOST_ROUNDS);
}

size_t rounds_rare_tag(const struct rounds *rounds)
{
    for (size_t tag = rounds->tag_count; rounds->most >= LONE_ROUNDS && tag-- > 0;)
        if (rounds->tags[tag].count == 1)
            return tag;
    return NONE;
}

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* True if the readings take up half of a round or more, with no pause that marks its end. Else
 * their times alone tell the rounds apart, wherever the log begins. */
static bool are_staggered(double *phases, size_t count, double round)
{
    double longest = 0, second = 0;
    qsort(phases, count, sizeof *phases, ascending);
    for (size_t i = 0; i < count; i++) {
        const double gap = (i + 1 < count ? phases[i + 1] : round + phases[0]) - phases[i];
        second = larger(second, smaller(gap, longest));
        longest = larger(gap, longest);
    }
    return count > 1 && phases[count - 1] >= round / 2 &&
           (longest <= round / 2 || longest <= 2 * second);
}

void rounds_find_offsets(struct rounds *rounds)
{
    double *phases = allocate(rounds->tag_count, sizeof *phases), span = 0;
    size_t count = 0;
    for (size_t i = 0; i < rounds->tag_count; i++) {
        struct sighting *tag = &rounds->tags[i];
        if (tag->count > 1 && timestamp_elapsed(tag->first, tag->last, &span) &&
            fabs(span) <= SAME_PACE * rounds->shortest * (double)(tag->count - 1) &&
            timestamp_elapsed(rounds->start, tag->first, &span) && rounds->shortest > 0) {
            tag->offset = fmod(span, rounds->shortest);
            phases[count++] = fabs(tag->offset);
        }
    }
    if (!are_staggered(phases, count, rounds->shortest))
        for (size_t tag = 0; tag < rounds->tag_count; tag++)
            rounds->tags[tag].offset = 0;
    free(phases);
}
