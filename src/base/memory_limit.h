/* How much memory the process may use. */
#ifndef BASE_MEMORY_LIMIT_H
#define BASE_MEMORY_LIMIT_H

#include "base/common.h"

/* The machine's bytes, or the least limit of the process's control groups. /proc and /sys are
 * looked for under `root`. */
double memory_available(const char *root);

#endif
