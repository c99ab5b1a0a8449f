/* What the default mode tells of its graph. struct estimator and struct judge have the contracts.
 */
#ifndef MODEL_DEFAULT_GRAPH_H
#define MODEL_DEFAULT_GRAPH_H

#include "model/default/target.h"

void default_norms(const void *self, size_t index, double *norms);
void default_decide(const void *self, struct edge *edge);
void default_report(void *self);
void default_curve(void *self, const struct edge *edge, struct curve *curve);
struct condition default_condition(const void *self, size_t node);
void default_outline(const void *self, struct outline *outline);
size_t default_links(void *self, struct link **links);

void default_respond(void *self, size_t target, const struct tie *arrows, size_t count,
                     struct response *responses);

#endif
