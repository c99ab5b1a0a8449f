#include "kernel/vector/vector.h"

#define QUOTE_(name) #name
#define QUOTE(name) QUOTE_(name)

extern const struct kernel VERSIONED(kernel);

const struct kernel VERSIONED(kernel) = {
    .name = QUOTE(KERNEL),
    .double_lanes = DOUBLE_LANES,
    .multiply = VERSIONED(multiply),
    .gaussian = VERSIONED(gaussian),
    .dot = VERSIONED(dot),
    .mix = VERSIONED(mix),
    .centre = VERSIONED(centre),
    .rank_update = VERSIONED(rank_update),
    .fraction_digits = VERSIONED(fraction_digits),
    .fourier_features = VERSIONED(fourier_features),
    .fourier_visit = VERSIONED(fourier_visit),
    .fourier_learn = VERSIONED(fourier_learn),
    .dots = VERSIONED(dots),
    .quantize = VERSIONED(quantize),
    .fixed_dots = VERSIONED(fixed_dots),
    .inner = VERSIONED(inner),
    .combine = VERSIONED(combine),
    .combine_many = VERSIONED(combine_many),
    .times = VERSIONED(times),
    .standardize = VERSIONED(standardize),
    .halve = VERSIONED(halve),
    .curves = VERSIONED(curves),
    .phases = VERSIONED(phases),
    .waves = VERSIONED(waves),
    .bumps = VERSIONED(bumps),
    .squash = VERSIONED(squash),
    .fft = VERSIONED(fft),
};
