/* Simulated plants with dead times, chains, cycles and products. */
#ifndef TESTS_SUPPORT_PLANTS_H
#define TESTS_SUPPORT_PLANTS_H

#include "support/series.h"

/* Adds weight times a source's earlier value to a target, through the target's own inertia. */
void add_effect(struct series *series, size_t source, size_t target, size_t delay, double weight,
                double inertia);

/* Adds a cycle to every node, each with its own phase and shape. */
void add_cycles(struct series *series, uint64_t seed, double period, double size);

void add_noise(struct series *series, uint64_t seed, double size);

/* The pairs whose decision is not their truth. */
size_t wrong_edges(const struct outcome *outcome, const struct series *series);

void finish(struct series *series, struct outcome *outcome);

#endif
