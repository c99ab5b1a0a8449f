/* What the default mode of a version 1 state knew: a weight for every pair and lag, but none of the
 * rows, which an exact fit needs. So it answers for the model, without learning, until the model
 * has seen enough rows of its own. */
#ifndef MODEL_INHERITED_INHERITANCE_H
#define MODEL_INHERITED_INHERITANCE_H

#include "model/core/estimator.h"

struct inheritance;

/* Its memory comes from the plan's arena, and goes back there. */
struct inheritance *inheritance_create(const struct plan *plan);
void inheritance_release(struct inheritance *old);

/* In the layout of version 1. */
void inheritance_transfer(struct inheritance *old, struct archive *archive);

/* The rows that it had learned from, up to `most`. */
uint64_t inheritance_rows(const struct inheritance *old, uint64_t most);

/* Writes the lesson's predictions. */
void inheritance_predict(struct inheritance *old, const struct lesson *lesson);

/* As struct estimator and struct judge describe them. */
void inheritance_norms(const struct inheritance *old, size_t target, double *norms);
void inheritance_decide(const struct inheritance *old, struct edge *edge);
void inheritance_curve(const struct inheritance *old, const struct edge *edge, struct curve *curve);
struct condition inheritance_condition(const struct inheritance *old, size_t node);

/* The lag with which an edge was announced; 0 if it is not. */
uint16_t inheritance_announced_lag(const struct inheritance *old, size_t source, size_t target);

#endif
