/* The arguments of options as values. One that is absent or bad gives the fallback, and a bad one
 * also sets the failure. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "base/failure.h"
#include "cli/option_id.h"
#include "model/core/settings.h"

struct arguments {
    const char *const *given; /* by enum option_id */
    struct failure *failure;
};

/* Fails with "--NAME: 'TEXT' is not EXPECTED". */
bool argument_fail(const struct arguments *arguments, enum option_id id, const char *expected);

uint64_t argument_count(const struct arguments *arguments, enum option_id id, uint64_t least,
                        uint64_t most, uint64_t fallback);

enum range { RANGE_POSITIVE, RANGE_NOT_NEGATIVE, RANGE_FRACTION };

double argument_real(const struct arguments *arguments, enum option_id id, enum range range,
                     double fallback);

/* The index among names[count]; the fallback is 0. */
size_t argument_choice(const struct arguments *arguments, enum option_id id,
                       const char *const *names, size_t count);

/* A number of rows above zero, or a time such as 90s, 15m, 1.5h or 7d. False if it is neither. */
bool span_read(const char *text, struct span *span);

/* The same, where rows are a whole number from `least` to `most`. */
struct span argument_span(const struct arguments *arguments, enum option_id id, uint64_t least,
                          uint64_t most, struct span fallback);

/* Bytes, with an optional K, M, G or T. */
double argument_size(const struct arguments *arguments, enum option_id id, double fallback);

#endif
