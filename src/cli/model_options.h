/* The options that a state keeps among its settings, and their values as text. */
#ifndef CLI_MODEL_OPTIONS_H
#define CLI_MODEL_OPTIONS_H

#include "cli/option_id.h"
#include "model/core/settings.h"

enum { MODEL_OPTION_COUNT = 15, MODEL_OPTION_TEXT = 128 };

/* In the order in which they are described. */
extern const enum option_id MODEL_OPTIONS[MODEL_OPTION_COUNT];

/* True if the option has an effect on the method of these settings. */
bool model_option_is_used(const struct settings *settings, enum option_id id);

/* The value as the option would spell it; a constant, or written to text[MODEL_OPTION_TEXT]. */
const char *model_option_text(const struct settings *settings, enum option_id id, char *text);

#endif
