/* One picture of the graph on a terminal: a heat map, the strongest lines, recent changes and
 * the suspects of the latest incident. */
#ifndef OUTPUT_DASHBOARD_H
#define OUTPUT_DASHBOARD_H

#include "output/recent.h"
#include "output/screen.h"

struct dashboard {
    const struct view *view;
    struct screen screen;
    struct recent recent;
    double rate; /* rows a second */
};

/* Draws fewer lines than the screen has, and ends each with `line_end`. */
void dashboard_draw(struct dashboard *dashboard, const struct moment *moment, const char *line_end);

#endif
