#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

void push_lags(double *lags, const double *row, const struct settings *settings)
{
    const size_t nodes = settings->nodes;
    memmove(lags + nodes, lags, (settings->order - 1) * nodes * sizeof *lags);
    memcpy(lags, row, nodes * sizeof *lags);
}

struct edge edge_from_norms(const struct settings *settings, const double *norms, size_t source,
                            size_t target)
{
    struct edge edge = {.source = source, .target = target, .lag = 1, .evidence = NAN};
    double energy = 0;
    for (size_t lag = 1; lag <= settings->order; lag++) {
        double norm = norms[(lag - 1) * settings->nodes + source];
        energy += norm * norm;
        if (norm > norms[(edge.lag - 1) * settings->nodes + source])
            edge.lag = lag;
    }
    edge.norm = sqrt(energy);
    return edge;
}
