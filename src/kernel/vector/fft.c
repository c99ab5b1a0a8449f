/* The fast Fourier transform, by decimation in frequency. */
#include "kernel/vector/vector.h"

/* The stages that stay within one vector. With fixed counts, they are unrolled. */
static inline void last_stages(float *real, float *imaginary, const float *cosines,
                               const float *sines)
{
    const size_t pairs = FLOAT_LANES / 2;
    UNROLLED for (size_t half = pairs; half; half /= 2)
    {
        UNROLLED for (size_t pair = 0; pair < pairs; pair++)
        {
            const size_t k = pair % half, a = 2 * pair - k, b = a + half;
            const float x = real[a] - real[b], y = imaginary[a] - imaginary[b];
            real[a] += real[b];
            imaginary[a] += imaginary[b];
            real[b] = k ? x * cosines[half + k] + y * sines[half + k] : x;
            imaginary[b] = k ? y * cosines[half + k] - x * sines[half + k] : y;
        }
    }
}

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
    for (size_t start = 0; start < points; start += FLOAT_LANES)
        last_stages(real + start, imaginary + start, cosines, sines);
}
