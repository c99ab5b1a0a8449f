/* Everything that goes to standard error. Control characters in a message are spelled out, so
 * text from the input cannot drive the terminal. */
#ifndef BASE_MESSAGE_H
#define BASE_MESSAGE_H

#include "base/common.h"

enum message_level {
    MESSAGE_ERROR,   /* always shown; also for a report that a signal asks for */
    MESSAGE_WARNING, /* hidden by -q */
    MESSAGE_DETAIL,  /* shown by -v */
};

/* Shows messages up to this level. */
void message_set_level(enum message_level level);

bool message_shows(enum message_level level);

/* Writes "rfnltiso: TEXT" and a newline. */
PRINTF_LIKE(2, 3) void message(enum message_level level, const char *format, ...);

/* The first warnings so far, shown or not, each ended by a newline. */
const char *message_warnings(void);

/* Writes a line that the next one overwrites; "" removes it. Standard error must be a terminal. */
void message_status(const char *text);

/* While the live view has the screen, messages are kept back; releasing writes them. */
void message_hold(bool hold);

#endif
