/* Lines of text for a terminal: cut to its width, in its encoding, and with no control character
 * but ours. */
#ifndef OUTPUT_SCREEN_H
#define OUTPUT_SCREEN_H

#include "base/buffer.h"

#include <locale.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* Switch to the alternate screen and hide the cursor; and back. */
#define SCREEN_ENTER "\033[?1049h\033[?25l"
#define SCREEN_LEAVE "\033[0m\033[?25h\033[?1049l"

struct screen {
    struct buffer *out;
    size_t width, height;
    size_t column; /* of the next character */
    bool unicode, colour;
    locale_t locale; /* the user's, for the widths of characters; may be null */
};

/* Reads the environment. */
void screen_open(struct screen *screen, struct buffer *out, bool is_terminal);

/* Reads the size of the window. */
void screen_measure(struct screen *screen, int fd);

/* The columns that `text` would take. */
size_t screen_width_of(const struct screen *screen, const char *text);

/* Writes at most `limit` columns, with a mark at the end if there was more. */
void screen_text(struct screen *screen, const char *text, size_t limit);
PRINTF_LIKE(2, 3) void screen_printf(struct screen *screen, const char *format, ...);

/* Pads with spaces up to a column. */
void screen_move(struct screen *screen, size_t column);

/* SGR parameters such as "1" for bold; "0" resets. Nothing without colour. */
void screen_style(struct screen *screen, const char *parameters);

void screen_close(struct screen *screen);

#endif
