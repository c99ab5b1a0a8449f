#include "output/dashboard.h"

#include "output/duration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The map's columns are too narrow for names, so each node has a letter. */
static const char KEYS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

enum {
    MAX_SHOWN = sizeof KEYS - 1,
    SHADES = 4,
    LEAST_PANEL = 44, /* columns */
    FRAME_LINES = 5,  /* the status, two headings, the legend, and one for the prompt */
};

struct frame {
    struct dashboard *dashboard;
    struct screen *screen;
    const struct view *view;
    size_t shown, nodes[MAX_SHOWN];
    unsigned char shades[MAX_SHOWN][MAX_SHOWN]; /* [target][source]; 0 is no edge */
    size_t name_width, cell_width, panel_at;
    struct outline outline;
    struct link *links;
    size_t link_count;
    const struct episode *episode;               /* or NULL; it takes a line */
    size_t lines;                                /* between the status and the legend */
    size_t edge_lines, link_lines, change_lines; /* of the panel, with their headings */
};

static unsigned char shade_of(const struct graph *graph, const struct edge *edge)
{
    return (unsigned char)clamp(ceil(SHADES * edge->norm / graph->largest), 1, SHADES);
}

static size_t position_of(const struct frame *frame, size_t node)
{
    for (size_t i = 0; i < frame->shown; i++)
        if (frame->nodes[i] == node)
            return i;
    return NONE;
}

static void show_node(struct frame *frame, size_t node, size_t room)
{
    if (frame->shown == room || position_of(frame, node) != NONE)
        return;
    size_t i = frame->shown++;
    for (; i > 0 && frame->nodes[i - 1] > node; i--)
        frame->nodes[i] = frame->nodes[i - 1];
    frame->nodes[i] = node;
}

/* When not all fit, the nodes of the strongest edges are shown. */
static void choose_nodes(struct frame *frame, size_t room)
{
    const struct graph *graph = &frame->dashboard->graph;
    const size_t *targets = frame->view->settings->targets;
    for (size_t i = 0; i < graph->count && frame->shown < room; i++) {
        show_node(frame, graph->edges[i].source, room);
        show_node(frame, targets[graph->edges[i].target], room);
    }
    for (size_t node = 0; node < frame->view->nodes->count && frame->shown < room; node++)
        show_node(frame, node, room);
    for (size_t i = 0; i < graph->count; i++) {
        const struct edge *edge = &graph->edges[i];
        const size_t row = position_of(frame, targets[edge->target]);
        const size_t column = position_of(frame, edge->source);
        if (row != NONE && column != NONE)
            frame->shades[row][column] = shade_of(graph, edge);
    }
}

static void lay_out(struct frame *frame)
{
    const struct screen *screen = frame->screen;
    const size_t longest_name = screen->width / 7 + 2;
    const size_t frame_lines = FRAME_LINES + (size_t)(frame->episode != NULL);
    const size_t tall = max_size(screen->height, frame_lines + 1) - frame_lines;
    const size_t wide =
        max_size(screen->width, LEAST_PANEL + longest_name + 14) - LEAST_PANEL - longest_name - 6;
    choose_nodes(frame, min_size(min_size(tall, wide), MAX_SHOWN));
    for (size_t i = 0; i < frame->shown; i++)
        frame->name_width = max_size(
            frame->name_width, screen_width_of(screen, frame->view->nodes->name[frame->nodes[i]]));
    frame->name_width = min_size(frame->name_width, longest_name);
    frame->cell_width = 2 * frame->shown + frame->name_width <= wide + longest_name ? 2 : 1;
    frame->panel_at = max_size(frame->name_width + 3 + frame->cell_width * frame->shown, 28) + 2;

    const size_t changes = min_size((size_t)frame->dashboard->recent.total, tall / 6);
    const size_t edges = max_size(frame->dashboard->graph.count, 1);
    const size_t links =
        min_size(frame->link_count, max_size(tall / 4, tall / 2 - min_size(edges, tall / 2)));
    frame->change_lines = changes ? changes + 2 : 0;
    frame->link_lines = links ? links + 2 : 0;
    const size_t others = frame->change_lines + frame->link_lines;
    frame->edge_lines = min_size(edges + 1, max_size(tall + 2, others) - others);
    frame->lines = max_size(frame->shown + 2, frame->edge_lines + others);
}

static void draw_shade(struct screen *screen, size_t shade, size_t width)
{
    static const char *const blocks[] = {"·", "░", "▒", "▓", "█"};
    static const char *const marks[] = {".", "-", "+", "*", "#"};
    static const char *const styles[] = {"2", "36", "32", "33", "31"};
    screen_style(screen, styles[shade]);
    for (size_t i = 0; i < width; i++)
        screen_text(screen, i && !shade ? " " : (screen->unicode ? blocks : marks)[shade], 1);
    screen_style(screen, "0");
}

static void draw_heading(struct screen *screen, const char *text)
{
    screen_style(screen, "1");
    screen_printf(screen, "%s", text);
    screen_style(screen, "0");
}

static void draw_map_line(const struct frame *frame, size_t line)
{
    struct screen *screen = frame->screen;
    const size_t left = frame->name_width + 3;
    if (line == 0)
        draw_heading(screen, "Each column drives the rows");
    if (line == 0 || line - 1 > frame->shown)
        return;
    if (line > 1) {
        screen_printf(screen, "%c ", KEYS[line - 2]);
        screen_text(screen, frame->view->nodes->name[frame->nodes[line - 2]], frame->name_width);
    }
    for (size_t i = 0; i < frame->shown; i++) {
        screen_move(screen, left + i * frame->cell_width);
        if (line == 1)
            screen_printf(screen, "%c", KEYS[i]);
        else if (i != line - 2)
            draw_shade(screen, frame->shades[line - 2][i], frame->cell_width);
    }
}

/* Leaves `reserved` columns of the line free. */
static void draw_pair(const struct frame *frame, size_t from, const char *verb, size_t to,
                      size_t reserved)
{
    struct screen *screen = frame->screen;
    const char *source = frame->view->nodes->name[from], *target = frame->view->nodes->name[to];
    const size_t used = screen->column + strlen(verb) + reserved + 1;
    const size_t room = max_size(screen->width, used + 8) - used, start = screen->column;
    screen_text(screen, source, room - min_size(screen_width_of(screen, target), room / 2));
    const size_t taken = screen->column - start;
    screen_printf(screen, "%s", verb);
    screen_text(screen, target, room - taken);
}

static void draw_change(const struct frame *frame, const struct change *change)
{
    struct screen *screen = frame->screen;
    screen_style(screen, change->edge.present ? "32" : "31");
    screen_printf(screen, "%s", change->edge.present ? "new  " : "gone ");
    screen_style(screen, "0");
    draw_pair(frame, change->edge.source, " -> ",
              frame->view->settings->targets[change->edge.target], 10);
    if (*change->time && screen->column + strlen(change->time) + 5 < screen->width)
        screen_printf(screen, " at %s", change->time);
    else
        screen_printf(screen, ", row %llu", (unsigned long long)change->row);
}

static void draw_edge(const struct frame *frame, const struct edge *edge)
{
    const struct duration delay = duration_of_rows(&frame->outline, (double)edge->lag);
    draw_shade(frame->screen, shade_of(&frame->dashboard->graph, edge), 1);
    screen_printf(frame->screen, " ");
    draw_pair(frame, edge->source, " drives ", frame->view->settings->targets[edge->target],
              strlen(delay.text) + 2);
    screen_printf(frame->screen, ", %s", delay.text);
}

static void draw_link(const struct frame *frame, const struct link *link)
{
    const bool turned = link->leads == link->b;
    screen_printf(frame->screen, "%+.2f ", link->strength);
    draw_pair(frame, turned ? link->b : link->a, link->leads == NONE ? " and " : " leads ",
              turned ? link->a : link->b, 0);
}

/* The links and the changes each start with an empty line and a heading. */
static void draw_panel_line(const struct frame *frame, size_t line)
{
    struct screen *screen = frame->screen;
    const struct graph *graph = &frame->dashboard->graph;
    const size_t links = frame->edge_lines, changes = links + frame->link_lines;
    if (line == links || line == changes || line >= changes + frame->change_lines)
        return;
    screen_move(screen, frame->panel_at);
    if (line == 0)
        draw_heading(screen, settings_decide_edges(frame->view->settings)
                                 ? "Strongest edges, and their delays"
                                 : "Largest norms, not tested");
    else if (line < links && !graph->count)
        screen_printf(screen, "none so far");
    else if (line < links)
        draw_edge(frame, &graph->edges[line - 1]);
    else if (line == changes + 1)
        draw_heading(screen, "Recent changes");
    else if (line > changes)
        draw_change(frame, recent_at(&frame->dashboard->recent, line - changes - 2));
    else if (line == links + 1)
        draw_heading(screen, "Links, within one row");
    else
        draw_link(frame, &frame->links[line - links - 2]);
}

static void draw_episode(const struct frame *frame)
{
    struct screen *screen = frame->screen;
    const struct episode *episode = frame->episode;
    const bool is_open = !episode->last_row;
    const char *time = is_open ? episode->first_time : episode->last_time;
    screen_style(screen, is_open ? "1;31" : "2");
    screen_printf(screen, "Incident %llu %s ", (unsigned long long)episode->number,
                  is_open ? "open since" : "ended");
    if (*time)
        screen_printf(screen, "%s", time);
    else
        screen_printf(screen, "row %llu",
                      (unsigned long long)(is_open ? episode->first_row : episode->last_row));
    for (size_t i = 0; i < min_size(episode->joined, MOST_JOINED); i++)
        screen_printf(screen, "%s%s", i ? ", " : ": ",
                      target_name(frame->view, episode->targets[i]));
    screen_style(screen, "0");
}

static void end_line(struct screen *screen, const char *line_end)
{
    buffer_add_string(screen->out, line_end);
    screen->column = 0;
}

static void draw_status(const struct frame *frame, const struct moment *moment)
{
    struct screen *screen = frame->screen;
    screen_style(screen, "1");
    screen_printf(screen, "%zu nodes", frame->view->nodes->count);
    if (settings_decide_edges(frame->view->settings))
        screen_printf(screen, ", %zu edges", frame->dashboard->graph.count);
    screen_style(screen, "0");
    screen_printf(screen, "   row %llu", (unsigned long long)moment->number);
    screen_printf(screen, "   %.*f rows/s   %s", frame->dashboard->rate < 10,
                  frame->dashboard->rate, moment->time);
}

static void draw_legend(const struct frame *frame)
{
    struct screen *screen = frame->screen;
    screen_printf(screen, "weak ");
    for (size_t shade = 1; shade <= SHADES; shade++)
        draw_shade(screen, shade, 1);
    screen_printf(screen, " strong");
    if (frame->shown < frame->view->nodes->count)
        screen_printf(screen, "; top %zu nodes shown", frame->shown);
    screen_printf(screen, "; 'drives': its past helps to predict");
}

void dashboard_draw(struct dashboard *dashboard, const struct moment *moment, const char *line_end)
{
    const struct view *view = dashboard->view;
    struct frame frame = {.dashboard = dashboard, .screen = &dashboard->screen, .view = view};
    graph_collect(&dashboard->graph, view, !settings_decide_edges(view->settings));
    if (settings_decide_edges(view->settings))
        frame.outline = model_outline(view->model);
    frame.link_count = graph_links(view, &frame.links);
    frame.episode = recent_foremost_episode(&dashboard->recent);
    lay_out(&frame);
    draw_status(&frame, moment);
    end_line(frame.screen, line_end);
    size_t taken = 3; /* the status, the legend and the prompt */
    if (frame.episode && taken++ < frame.screen->height) {
        draw_episode(&frame);
        end_line(frame.screen, line_end);
    }
    for (size_t line = 0; line < frame.lines && line + taken < frame.screen->height; line++) {
        draw_map_line(&frame, line);
        draw_panel_line(&frame, line);
        end_line(frame.screen, line_end);
    }
    draw_legend(&frame);
    end_line(frame.screen, line_end);
    free(frame.links);
}
