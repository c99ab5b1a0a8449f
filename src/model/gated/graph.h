/* What the default mode has learned, read out of it. */
#ifndef MODEL_GATED_GRAPH_H
#define MODEL_GATED_GRAPH_H

#include "model/model.h"

struct gated;

/* Sets the edge's evidence and presence. */
void gated_decide(const struct gated *gated, struct edge *edge);

/* Reports what the last review changed; norms[lag][source] is scratch. */
void gated_report_changes(struct gated *gated, double *norms);

struct condition gated_condition(const struct gated *gated, size_t node);
void gated_curve(const struct gated *gated, const struct edge *edge, struct curve *curve);

#endif
