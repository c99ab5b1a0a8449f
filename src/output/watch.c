/* The live view: when the dashboard is drawn, and on which screen. */
#include "base/clock.h"
#include "base/message.h"
#include "output/dashboard.h"

#include <stdlib.h>
#include <string.h>

#define REDRAW_SECONDS 0.25
#define RATE_SECONDS 2.0

struct watch {
    struct dashboard dashboard;
    bool can_redraw, has_screen;
    double next_draw;   /* in clock seconds */
    uint64_t drawn_row; /* the row on the screen */
    double rate_time;   /* the rate is measured from here */
    uint64_t rate_row;
    bool rate_settled;
};

static void begin(struct view *view)
{
    const char *terminal = getenv("TERM");
    struct watch *watch = view->self = allocate(1, sizeof *watch);
    watch->can_redraw = view->sink->is_terminal && !(terminal && strcmp(terminal, "dumb") == 0);
    watch->dashboard.view = view;
    recent_take_over(&watch->dashboard.recent, view->model);
    watch->rate_time = clock_seconds();
    watch->next_draw = watch->rate_time + REDRAW_SECONDS;
    watch->drawn_row = watch->rate_row = model_rows(view->model);
    screen_open(&watch->dashboard.screen, &view->sink->pending, watch->can_redraw);
}

static void draw(struct view *view, const struct moment *moment, const char *line_end)
{
    struct watch *watch = view->self;
    const double now = clock_seconds(), elapsed = now - watch->rate_time;
    if (elapsed >= RATE_SECONDS || !watch->rate_settled)
        watch->dashboard.rate = (double)(moment->number - watch->rate_row) / larger(elapsed, 1e-6);
    if (elapsed >= RATE_SECONDS) {
        watch->rate_time = now;
        watch->rate_row = moment->number;
        watch->rate_settled = true;
    }
    screen_measure(&watch->dashboard.screen, view->sink->fd);
    dashboard_draw(&watch->dashboard, moment, line_end);
    watch->drawn_row = moment->number;
    /* A large graph is drawn less often, so that drawing takes a tenth of the time at most. */
    watch->next_draw = now + larger(REDRAW_SECONDS, 10 * (clock_seconds() - now));
}

static int refresh(struct view *view, const struct moment *moment, bool resized)
{
    struct watch *watch = view->self;
    struct buffer *out = &view->sink->pending;
    if (resized)
        watch->drawn_row = 0;
    if (!watch->can_redraw || moment->number == watch->drawn_row)
        return -1;
    const double wait = watch->next_draw - clock_seconds();
    if (wait > 0)
        return (int)(1000 * wait) + 1;
    if (!watch->has_screen)
        message_hold(true);
    watch->has_screen = true;
    /* No signal says that a running job has been brought to the foreground. */
    if (!view->guard_screen(SCREEN_LEAVE, SCREEN_ENTER))
        return (int)(1000 * REDRAW_SECONDS);
    buffer_add_string(out, "\033[H");
    draw(view, moment, "\033[K\n");
    buffer_add_string(out, "\033[J");
    sink_flush(view->sink);
    return -1;
}

static void change(struct view *view, const struct moment *moment, const struct edge *edge)
{
    recent_add(&((struct watch *)view->self)->dashboard.recent, moment, edge);
}

static void incident(struct view *view, const struct moment *moment, const struct incident *event)
{
    recent_add_incident(&((struct watch *)view->self)->dashboard.recent, view->model, moment,
                        event);
}

static void leave_screen(struct view *view)
{
    struct watch *watch = view->self;
    if (!watch->has_screen)
        return;
    sink_flush(view->sink);
    view->guard_screen(NULL, NULL);
    message_hold(false);
    watch->has_screen = false;
}

/* The final picture goes on the ordinary screen, where it stays. */
static void write_final(struct view *view, const struct moment *moment)
{
    leave_screen(view);
    draw(view, moment, "\n");
}

static void end(struct view *view)
{
    struct watch *watch = view->self;
    leave_screen(view);
    screen_close(&watch->dashboard.screen);
    free(watch);
}

const struct view_type watch_view = {begin,   NULL, write_final, change,
                                     refresh, end,  true,        .incident = incident};
