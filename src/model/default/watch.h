/* The signs that an edge has just begun or ended, between the reviews. Each is a CUSUM, and each
 * must also stand far above what the same target has shown before, since a real log is full of
 * episodes. */
#ifndef MODEL_DEFAULT_WATCH_H
#define MODEL_DEFAULT_WATCH_H

#include "model/default/target.h"

/* If a run of rows has just ended, screens all pairs on it, and calls for a new design where there
 * is news. In a large model this also tells which sources deserve a closer look. */
void watch_pairs(struct default_model *model);

/* The row from which a pair's news is strong enough to be tried, or 0. */
uint64_t watch_onset(const struct default_model *model, const struct target *target, size_t source);

/* True if an announced edge has done enough harm for a closer look. */
bool watch_suspects_ending(const struct default_model *model, const struct target *target);

/* Takes that look. It withdraws the edges whose effect has ceased, and calls for a new design. */
void watch_endings(const struct default_model *model, struct target *target,
                   const struct solver *solver);

#endif
