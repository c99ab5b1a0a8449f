/* What the user says about the input. Zeroed leaves everything to detection. */
#ifndef INPUT_SETUP_INPUT_OPTIONS_H
#define INPUT_SETUP_INPUT_OPTIONS_H

#include "model/core/settings.h"

enum header_choice { HEADER_DETECT, HEADER_YES, HEADER_NO };

struct input_options {
    const char *columns, *exclude; /* lists, as selection.h reads them */
    const char *time;              /* its columns */
    const char *segment, *key;
    struct span interval; /* 0 keeps the rows as they are */
    bool sort;
    double sort_limit;    /* bytes */
    const char **missing; /* [missing_count]: more spellings of a missing value */
    size_t missing_count;
    const char *encoding;
    uint64_t skip; /* lines */
    enum header_choice header;
    char delimiter, decimal;
    bool no_time, strict;
};

#endif
