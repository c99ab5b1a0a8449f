/* Each version of the kernel against plain C. This needs no test library, so it also runs on an
 * emulated processor. */
#ifndef TESTS_KERNEL_AGREEMENT_H
#define TESTS_KERNEL_AGREEMENT_H

#include "kernel/kernel.h"

struct agreement {
    const char *name;
    double (*difference)(const struct kernel *kernel); /* the largest */
    double tolerance;
};

enum { AGREEMENTS = 10 };

extern const struct agreement agreements[AGREEMENTS];

#endif
