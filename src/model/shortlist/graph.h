/* What the default mode has learned, read out of it. All as struct estimator describes them. */
#ifndef MODEL_SHORTLIST_GRAPH_H
#define MODEL_SHORTLIST_GRAPH_H

#include "model/shortlist/shortlist.h"

void shortlist_norms(const void *self, size_t index, double *norms);
void shortlist_decide(const void *self, struct edge *edge);
void shortlist_report(void *self);
void shortlist_curve(void *self, const struct edge *edge, struct curve *curve);
struct condition shortlist_condition(const void *self, size_t node);
void shortlist_outline(const void *self, struct outline *outline);

/* Lets the inheritance go. Its announced edges stand until a review withdraws them. */
void shortlist_hand_over(struct shortlist *model);

#endif
