/* The choice of a version at run time. */
#include "kernel/kernel.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

extern const struct kernel kernel_avx512, kernel_avx2, kernel_portable, kernel_scalar;

const struct kernel *kernel_at(size_t index)
{
    const struct kernel *usable[4];
    size_t count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        usable[count++] = &kernel_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        usable[count++] = &kernel_avx2;
#endif
    usable[count++] = &kernel_portable;
    usable[count++] = &kernel_scalar;
    return index < count ? usable[index] : NULL;
}

uint64_t kernel_enter(void)
{
    uint64_t mode = 0;
#if defined __x86_64__
    mode = _mm_getcsr();
    kernel_leave(mode | 0x8040); /* flush to zero, and denormals are zero */
#elif defined __aarch64__
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    kernel_leave(mode | 1U << 24); /* flush to zero */
#endif
    return mode;
}

void kernel_leave(uint64_t mode)
{
#if defined __x86_64__
    _mm_setcsr((unsigned)mode);
#elif defined __aarch64__
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
#else
    (void)mode;
#endif
}
