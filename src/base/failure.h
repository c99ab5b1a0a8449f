/* An error on its way up to main, which prints it after all earlier output is written. */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include "base/common.h"

enum { EXIT_DATA = 1, EXIT_USAGE = 2 };

struct failure {
    int status;      /* the exit status; 0 while nothing has failed */
    char text[1024]; /* "what happened; what to do" */
};

/* Records a failure, unless an earlier one is already recorded. */
PRINTF_LIKE(3, 4) void failure_set(struct failure *failure, int status, const char *format, ...);

/* Both are false, for `return fail_data(...)`. */
#define fail_data(failure, ...) (failure_set(failure, EXIT_DATA, __VA_ARGS__), false)
#define fail_usage(failure, ...) (failure_set(failure, EXIT_USAGE, __VA_ARGS__), false)

#endif
