#include "output/dashboard.h"

#include "output/duration.h"
#include "output/graph.h"
#include "output/line.h"
#include "output/symptom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The map's columns are too narrow for names, so each node has a letter. */
static const char KEYS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

enum {
    MAX_SHOWN = sizeof KEYS - 1,
    SHADES = 4,
    UNDIRECTED = SHADES + 1, /* in place of a shade */
    LEAST_PANEL = 44,        /* columns */
    FRAME_LINES = 5,         /* the status, two headings, the legend, and one for the prompt */
};

struct frame {
    struct dashboard *dashboard;
    struct screen *screen;
    const struct view *view;
    size_t shown, nodes[MAX_SHOWN];
    unsigned char shades[MAX_SHOWN][MAX_SHOWN]; /* [target][source]; 0 is no line */
    size_t name_width, cell_width, panel_at;
    struct outline outline;
    struct tie *ties; /* the strongest first */
    size_t tie_count, arrow_count;
    const struct episode *episode;  /* or NULL; it takes a line */
    size_t lines;                   /* between the status and the legend */
    size_t tie_lines, change_lines; /* of the panel, with their headings */
};

/* An estimator that decides no edges has its pairs in the order of their norms. */
static size_t list_norms(const struct view *view, struct tie **ties)
{
    struct graph graph = {0};
    graph_collect(&graph, view, true);
    const size_t count = graph.count;
    *ties = allocate(count + 1, sizeof **ties);
    for (size_t i = 0; i < count; i++) {
        const struct edge *edge = &graph.edges[i];
        (*ties)[i] = (struct tie){edge->source, view->settings->targets[edge->target], edge->lag,
                                  edge->norm, .is_directed = true};
    }
    graph_free(&graph);
    return count;
}

static unsigned char shade_of(const struct frame *frame, const struct tie *tie)
{
    return (unsigned char)clamp(ceil(SHADES * tie_share(tie, frame->ties)), 1, SHADES);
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

/* When not all fit, the nodes of the strongest lines are shown. */
static void choose_nodes(struct frame *frame, size_t room)
{
    const struct tie *end = frame->ties + frame->tie_count;
    for (const struct tie *tie = frame->ties; tie < end && frame->shown < room; tie++) {
        show_node(frame, tie->source, room);
        show_node(frame, tie->target, room);
    }
    for (size_t node = 0; node < frame->view->nodes->count && frame->shown < room; node++)
        show_node(frame, node, room);
    for (const struct tie *tie = frame->ties; tie < end; tie++) {
        const size_t row = position_of(frame, tie->target);
        const size_t column = position_of(frame, tie->source);
        if (row == NONE || column == NONE)
            continue;
        if (tie->is_directed)
            frame->shades[row][column] = shade_of(frame, tie);
        else
            frame->shades[row][column] = frame->shades[column][row] = UNDIRECTED;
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
    frame->change_lines = changes ? changes + 2 : 0;
    frame->tie_lines = min_size(max_size(frame->tie_count, 1) + 1, tall + 2 - frame->change_lines);
    frame->lines = max_size(frame->shown + 2, frame->tie_lines + frame->change_lines);
}

static void draw_shade(struct screen *screen, size_t shade, size_t width)
{
    static const char *const blocks[] = {"·", "░", "▒", "▓", "█", "="};
    static const char *const marks[] = {".", "-", "+", "*", "#", "="};
    static const char *const styles[] = {"2", "36", "32", "33", "31", "0"};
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

static void draw_tie(const struct frame *frame, const struct tie *tie)
{
    const struct duration delay = duration_of_rows(&frame->outline, (double)tie->lag);
    const char *when = tie->lag ? delay.text : "same row";
    const char *verb = tie_is_edge(tie)    ? " drives "
                       : tie->is_directed  ? " leads "
                       : tie->strength < 0 ? " moves against "
                                           : " moves with ";
    draw_shade(frame->screen, shade_of(frame, tie), 1);
    screen_printf(frame->screen, " ");
    draw_pair(frame, tie->source, verb, tie->target, tie->is_directed ? strlen(when) + 2 : 0);
    if (tie->is_directed)
        screen_printf(frame->screen, ", %s", when);
}

/* The changes start with an empty line and a heading. */
static void draw_panel_line(const struct frame *frame, size_t line)
{
    struct screen *screen = frame->screen;
    const size_t changes = frame->tie_lines;
    if (line == changes || line >= changes + frame->change_lines)
        return;
    screen_move(screen, frame->panel_at);
    if (line == 0)
        draw_heading(screen, settings_decide_edges(frame->view->settings)
                                 ? "The strongest first, with delays"
                                 : "Largest norms, not tested");
    else if (line < changes && !frame->tie_count)
        screen_printf(screen, "none so far");
    else if (line < changes)
        draw_tie(frame, &frame->ties[line - 1]);
    else if (line == changes + 1)
        draw_heading(screen, "Recent changes");
    else
        draw_change(frame, recent_at(&frame->dashboard->recent, line - changes - 2));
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
    for (size_t i = 0; i < min_size(episode->causes.count, MOST_SUSPECTS); i++) {
        const struct suspect *suspect = &episode->causes.suspects[i];
        screen_printf(screen, "%s%s %s", i ? ", " : ": ", target_name(frame->view, suspect->target),
                      symptom_name(suspect->symptom));
    }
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
        screen_printf(screen, ", %zu arrows", frame->arrow_count);
    if (frame->arrow_count < frame->tie_count)
        screen_printf(screen, ", %zu undirected (=)", frame->tie_count - frame->arrow_count);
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
    if (settings_decide_edges(view->settings)) {
        frame.outline = model_outline(view->model);
        frame.tie_count = graph_ties(view, &frame.ties);
    } else {
        frame.tie_count = list_norms(view, &frame.ties);
    }
    for (size_t i = 0; i < frame.tie_count; i++)
        frame.arrow_count += frame.ties[i].is_directed;
    recent_rank_open(&dashboard->recent, view->model);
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
    free(frame.ties);
}
