/* One JSON document, as an HTTP API returns it, and the jq command that makes lines of it. */
#ifndef INPUT_NAMED_DOCUMENT_H
#define INPUT_NAMED_DOCUMENT_H

#include "input/named/fields.h"

enum document {
    NO_DOCUMENT,
    DOCUMENT_IF_ALONE, /* it is one line, which could be the first of many */
    WHOLE_DOCUMENT,
    BROKEN_DOCUMENT, /* it begins like one, but is cut, too large, or cannot be read by this build
                      */
};

/* Takes lines from `next` to the end of the document that the first one begins. Sets the command.
 */
enum document document_judge(bool (*next)(void *context, struct line *line), void *context,
                             struct buffer *command);

#endif
