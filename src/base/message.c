#include "base/message.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 2048 };

static enum message_level shown = MESSAGE_WARNING;
static bool status_on_screen;
static bool holding;
static char held[8 * MESSAGE_SIZE];
static char warnings[8 * MESSAGE_SIZE];
static size_t dropped; /* held messages that did not fit */

void message_set_level(enum message_level level)
{
    shown = level;
}

bool message_shows(enum message_level level)
{
    return level <= shown;
}

void message_status(const char *text)
{
    if (*text || status_on_screen)
        fprintf(stderr, "\r%s\033[K", text);
    status_on_screen = *text != '\0';
}

void message(enum message_level level, const char *format, ...)
{
    if (level > shown && level != MESSAGE_WARNING)
        return;
    char text[MESSAGE_SIZE], printable[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    utf8_make_printable(printable, sizeof printable, text);

    const size_t kept = strlen(warnings);
    if (level == MESSAGE_WARNING && kept + strlen(printable) + sizeof "\n" <= sizeof warnings)
        snprintf(warnings + kept, sizeof warnings - kept, "%s\n", printable);
    if (level > shown)
        return;
    const size_t used = strlen(held);
    if (!holding || level == MESSAGE_ERROR) {
        message_status("");
        fprintf(stderr, "rfnltiso: %s\n", printable);
    } else if (used + strlen(printable) + sizeof "rfnltiso: \n" <= sizeof held) {
        snprintf(held + used, sizeof held - used, "rfnltiso: %s\n", printable);
    } else {
        dropped++;
    }
}

const char *message_warnings(void)
{
    return warnings;
}

void message_hold(bool hold)
{
    holding = hold;
    if (hold)
        return;
    fputs(held, stderr);
    held[0] = '\0';
    if (dropped)
        fprintf(stderr, "rfnltiso: and %zu more messages; use -e to see them all\n", dropped);
    dropped = 0;
}
