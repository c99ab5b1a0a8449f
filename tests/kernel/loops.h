/* Single loops of the default mode against their formulas in double precision. Each returns the
 * largest difference. */
#ifndef TESTS_KERNEL_LOOPS_H
#define TESTS_KERNEL_LOOPS_H

#include "kernel/kernel.h"

double fixed_dots_difference(const struct kernel *kernel); /* over the product of the two norms */
double combine_difference(const struct kernel *kernel);
double waves_difference(const struct kernel *kernel);
double fft_difference(const struct kernel *kernel); /* over the count of points */
double rank_update_difference(const struct kernel *kernel);

#endif
