#include "output/screen.h"

#include "base/utf8.h"

#include <langinfo.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <wchar.h>

void screen_open(struct screen *screen, struct buffer *out, bool is_terminal)
{
    const char *no_colour = getenv("NO_COLOR");
    *screen = (struct screen){.out = out, .colour = is_terminal && !(no_colour && *no_colour)};
    screen->locale = newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    screen->unicode =
        screen->locale && strcmp(nl_langinfo_l(CODESET, screen->locale), "UTF-8") == 0;
}

void screen_measure(struct screen *screen, int fd)
{
    struct winsize size = {0};
    const bool known = ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col && size.ws_row;
    screen->width = known ? size.ws_col : 100;
    screen->height = known ? size.ws_row : 40;
}

/* The bytes and columns of one character. One that cannot be shown is a '?' of one column. */
struct glyph {
    size_t bytes, columns;
    bool shown;
};

static struct glyph glyph_at(const struct screen *screen, const char *text)
{
    uint32_t code = 0;
    const size_t bytes = utf8_decode(text, strnlen(text, 4), &code);
    int columns = bytes && !utf8_is_control(code) && (code < 0x80 || screen->unicode) ? 1 : -1;
    if (columns > 0 && code >= 0x80) {
        locale_t before = uselocale(screen->locale);
        columns = wcwidth((wchar_t)code);
        uselocale(before);
    }
    return (struct glyph){max_size(bytes, 1), columns < 0 ? 1 : (size_t)columns, columns >= 0};
}

size_t screen_width_of(const struct screen *screen, const char *text)
{
    size_t columns = 0;
    for (struct glyph glyph; *text; text += glyph.bytes)
        columns += (glyph = glyph_at(screen, text)).columns;
    return columns;
}

void screen_text(struct screen *screen, const char *text, size_t limit)
{
    /* The last column stays free, as terminals differ on when they wrap. */
    limit = min_size(limit, screen->width - min_size(screen->column + 1, screen->width));
    if (!limit)
        return;
    const bool cut = screen_width_of(screen, text) > limit;
    const size_t end = screen->column + limit - cut;
    for (struct glyph glyph; *text; text += glyph.bytes) {
        glyph = glyph_at(screen, text);
        if (screen->column + glyph.columns > end)
            break;
        buffer_add(screen->out, glyph.shown ? text : "?", glyph.shown ? glyph.bytes : 1);
        screen->column += glyph.columns;
    }
    if (cut)
        buffer_add_string(screen->out, screen->unicode ? "…" : "~");
    screen->column += cut;
}

void screen_printf(struct screen *screen, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    screen_text(screen, text, screen->width);
}

void screen_move(struct screen *screen, size_t column)
{
    for (; screen->column < column && screen->column + 1 < screen->width; screen->column++)
        buffer_add_char(screen->out, ' ');
}

void screen_style(struct screen *screen, const char *parameters)
{
    if (screen->colour)
        buffer_printf(screen->out, "\033[%sm", parameters);
}

void screen_close(struct screen *screen)
{
    if (screen->locale)
        freelocale(screen->locale);
}
