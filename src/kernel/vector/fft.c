/* The fast Fourier transform, by decimation in frequency. */
#include "kernel/vector/vector.h"

#ifndef KERNEL_SCALAR
ALWAYS_INLINE floats shuffled(floats vector, float_mask lanes)
{
    floats result = {0};
    UNROLLED for (size_t i = 0; i < FLOAT_LANES; i++) result[i] = vector[lanes[i]];
    return result;
}

/* A stage that stays within one vector. A lane's partner is `half` away. The first of the two gets
 * their sum, and the second their difference, turned. */
ALWAYS_INLINE void inner_stage(float *real, float *imaginary, const float *cosines,
                               const float *sines, size_t points, size_t half)
{
    floats sign = {0}, cosine = {0}, sine = {0};
    float_mask partners = {0};
    UNROLLED for (size_t i = 0; i < FLOAT_LANES; i++)
    {
        const bool is_turned = i & half && i % half;
        sign[i] = i & half ? -1 : 1;
        cosine[i] = is_turned ? cosines[half + i % half] : 1;
        sine[i] = is_turned ? sines[half + i % half] : 0;
        partners[i] = (int32_t)(i ^ half);
    }
    for (size_t at = 0; at < points; at += FLOAT_LANES) {
        const floats a = loadf(real + at), b = loadf(imaginary + at);
        const floats x = fusedf(a, sign, shuffled(a, partners)),
                     y = fusedf(b, sign, shuffled(b, partners));
        storef(real + at, fusedf(x, cosine, y * sine));
        storef(imaginary + at, fusedf(y, cosine, -x * sine));
    }
}
#endif

void VERSIONED(fft)(float *real, float *imaginary, const float *cosines, const float *sines,
                    size_t points)
{
    for (size_t half = points / 2; half >= FLOAT_LANES; half /= 2) {
        for (size_t start = 0; start < points; start += 2 * half) {
            for (size_t k = 0; k < half; k += FLOAT_LANES) {
                const size_t a = start + k, b = a + half;
                const floats x = loadf(real + a) - loadf(real + b),
                             y = loadf(imaginary + a) - loadf(imaginary + b);
                const floats cosine = loadf(cosines + half + k), sine = loadf(sines + half + k);
                storef(real + a, loadf(real + a) + loadf(real + b));
                storef(imaginary + a, loadf(imaginary + a) + loadf(imaginary + b));
                storef(real + b, fusedf(x, cosine, y * sine));
                storef(imaginary + b, fusedf(y, cosine, -x * sine));
            }
        }
    }
#ifndef KERNEL_SCALAR
    if (FLOAT_LANES > 8)
        inner_stage(real, imaginary, cosines, sines, points, FLOAT_LANES / 2);
    if (FLOAT_LANES > 4)
        inner_stage(real, imaginary, cosines, sines, points, 4);
    inner_stage(real, imaginary, cosines, sines, points, 2);
    inner_stage(real, imaginary, cosines, sines, points, 1);
#endif
}
