#include "model/default/rhythm/period.h"

#include <math.h>
#include <string.h>

enum {
    PROBED_HARMONICS = 4,
    PROBE_SERIES = 2 * PROBED_HARMONICS,
    CANDIDATES = 4, /* the day and the week, each by two clocks */
    SCRATCH_SERIES = 3 + CANDIDATES * PROBE_SERIES,
    LEAST_POINTS = 64,
    MOST_DIVISOR = 4, /* a peak may be this harmonic of a weaker fundamental */
    REFINING_STEPS = 12,
};

/* Peaks over their background. Noise stays under 20, and plants without a rhythm reach 40. */
#define FOUND_RATIO 70.0
#define EXPECTED_RATIO 16.0 /* for a period that is expected, or known already */
#define FOUND_CYCLES 8.0    /* the fewest from which to tell a period */
#define EXPECTED_CYCLES 2.5
#define SAME_PERIOD 0.02

/* One look at the latest points * stride rows. */
struct look {
    struct period_finder *finder;
    const struct rhythms *old;
    struct rhythms *found;
    size_t stride, points;
    double crowd; /* among more nodes, chance peaks are higher */
};

void period_finder_create(struct period_finder *finder, const struct plan *plan,
                          const struct history *history, const struct sensor *sensors)
{
    *finder =
        (struct period_finder){plan, history, sensors, .length = SPECTRUM_POINTS + SERIES_PAD};
    spectrum_create(&finder->spectrum, plan);
    finder->peaks = arena_take(plan->arena, SPECTRUM_POINTS / 2, sizeof *finder->peaks);
    finder->series = arena_take(plan->arena, SCRATCH_SERIES, finder->length * sizeof(float));
}

static float *series_at(const struct look *look, size_t index)
{
    return look->finder->series + index * look->finder->length;
}

static void offer(struct peak *peak, double ratio, size_t node)
{
    if (ratio > peak->ratios[0])
        *peak = (struct peak){{ratio, peak->ratios[0]}, {node, peak->nodes[0]}};
    else if (ratio > peak->ratios[1])
        *peak = (struct peak){{peak->ratios[0], ratio}, {peak->nodes[0], node}};
}

static struct rhythm rhythm_of(const struct history *history, enum clock clock, double rows)
{
    return (struct rhythm){clock, false, clock == CLOCK_ROWS ? rows : rows * history->step, 0,
                           rows};
}

static double cycles_of(const struct look *look, const struct rhythm *rhythm)
{
    return (double)(look->points * look->stride) / rhythm->rows;
}

/* Writes a rhythm's first harmonics at the look's points, into the probe of that number. */
static void make_probe(const struct look *look, const struct rhythm *rhythm, size_t probe)
{
    const struct history *history = look->finder->history;
    float *phases = series_at(look, 0), *waves[PROBE_SERIES];
    for (size_t i = 0; i < look->points; i++) {
        const uint64_t row = history->end - 1 - (look->points - 1 - i) * look->stride;
        const double turns = history_clock(history, rhythm->clock, row) / rhythm->period;
        phases[i] = (float)(turns - floor(turns));
    }
    for (size_t i = 0; i < PROBE_SERIES; i++)
        waves[i] = series_at(look, 3 + probe * PROBE_SERIES + i);
    look->finder->plan->mode.kernel->waves(waves, PROBED_HARMONICS, phases, look->points);
}

static void apply_probe(const struct look *look, size_t probe, const float *steps, double *powers)
{
    const float *waves[PROBE_SERIES];
    double sums[PROBE_SERIES];
    for (size_t i = 0; i < PROBE_SERIES; i++)
        waves[i] = series_at(look, 3 + probe * PROBE_SERIES + i);
    look->finder->plan->mode.kernel->dots((struct series_list){&steps, 1},
                                          (struct series_list){waves, PROBE_SERIES}, look->points,
                                          NONE, sums, 0);
    for (size_t k = 0; k < PROBED_HARMONICS; k++)
        powers[k] = sums[2 * k] * sums[2 * k] + sums[2 * k + 1] * sums[2 * k + 1];
}

/* The day and the week, by both clocks, as far as the look can see them. */
static size_t list_candidates(const struct look *look, struct rhythm *candidates)
{
    const struct history *history = look->finder->history;
    size_t count = 0;
    for (size_t i = 0; i < CANDIDATES && history->step > 0; i++) {
        const double seconds = DAY_SECONDS * (i < CANDIDATES / 2 ? 1 : WEEK_DAYS);
        const struct rhythm rhythm = {i % 2 ? CLOCK_SHIFTED : CLOCK_STAMPED, i >= CANDIDATES / 2,
                                      seconds, 0, seconds / history->step};
        const double cycles = cycles_of(look, &rhythm);
        if (cycles >= EXPECTED_CYCLES && 2 * cycles + 1 < (double)look->points) {
            make_probe(look, &rhythm, count);
            candidates[count++] = rhythm;
        }
    }
    return count;
}

static bool has_rhythm(const struct rhythms *rhythms, double rows)
{
    for (size_t i = 0; i < rhythms->count; i++)
        if (fabs(rhythms->at[i].rows / rows - 1) < SAME_PERIOD)
            return true;
    return false;
}

static void add_rhythm(struct rhythms *rhythms, struct rhythm rhythm)
{
    if (rhythms->count < MOST_RHYTHMS && !has_rhythm(rhythms, rhythm.rows))
        rhythms->at[rhythms->count++] = rhythm;
}

/* Fills the peaks, and adds the day and the week if they show. */
static void survey(const struct look *look)
{
    struct period_finder *finder = look->finder;
    const struct spectrum *spectrum = &finder->spectrum;
    struct rhythm candidates[CANDIDATES];
    struct peak expected[CANDIDATES] = {0};
    double totals[CANDIDATES] = {0};
    const size_t count = list_candidates(look, candidates), bins = look->points / 2;
    memset(finder->peaks, 0, bins * sizeof *finder->peaks);
    for (size_t node = 0; node < finder->history->nodes; node++) {
        if (sensor_is_muted(&finder->sensors[node]) ||
            !spectrum_take(&finder->spectrum, finder->history, node, look->stride, look->points))
            continue;
        for (size_t bin = 1; bin < bins; bin++)
            offer(&finder->peaks[bin], spectrum->power[bin] / spectrum->background[bin], node);
        for (size_t i = 0; i < count; i++) {
            double powers[PROBED_HARMONICS], best = 0;
            apply_probe(look, i, spectrum->steps, powers);
            for (size_t k = 0; k < PROBED_HARMONICS; k++) {
                const double bin = cycles_of(look, &candidates[i]) * (double)(k + 1) + 0.5;
                if (bin < (double)bins)
                    best = larger(powers[k] / spectrum->background[(size_t)bin], best);
            }
            offer(&expected[i], best, node);
            totals[i] += best;
        }
    }
    for (size_t i = 0; i < count; i += 2) {
        const size_t best = i + (totals[i + 1] > totals[i]);
        const bool known = has_rhythm(look->old, candidates[i].rows);
        if (expected[best].ratios[1] > EXPECTED_RATIO * look->crowd / (known ? 2 : 1))
            add_rhythm(look->found, candidates[best]);
    }
}

static double ratio_near(const struct look *look, double cycles)
{
    const size_t bin = (size_t)cycles;
    if (cycles < EXPECTED_CYCLES || bin + 1 >= look->points / 2)
        return 0;
    return larger(look->finder->peaks[bin].ratios[1], look->finder->peaks[bin + 1].ratios[1]);
}

/* A shape that drifts spreads its harmonics, so some room around each is theirs. */
static bool is_explained(const struct look *look, size_t bin)
{
    for (size_t i = 0; i < look->found->count; i++) {
        const double cycles = cycles_of(look, &look->found->at[i]);
        const double room = larger(3, 0.05 * cycles);
        /* Harmonics above half the sampling rate fold back. */
        if (fabs(remainder((double)bin, cycles)) <= room ||
            (cycles * MOST_HARMONICS * 2 > (double)look->points &&
             fabs(remainder((double)(look->points - bin), cycles)) <= room))
            return true;
    }
    return false;
}

static size_t highest_peak(const struct look *look)
{
    const struct peak *peaks = look->finder->peaks;
    size_t best = NONE;
    for (size_t bin = (size_t)FOUND_CYCLES; bin + 1 < look->points / 2; bin++) {
        if (peaks[bin].ratios[1] < EXPECTED_RATIO * look->crowd || is_explained(look, bin) ||
            (best != NONE && peaks[bin].ratios[1] < peaks[best].ratios[1]))
            continue;
        bool known = false;
        for (size_t k = 1; k <= MOST_DIVISOR; k++)
            known |= has_rhythm(look->old, (double)(look->points * look->stride * k) / (double)bin);
        if (known || peaks[bin].ratios[1] > FOUND_RATIO * look->crowd)
            best = bin;
    }
    return best;
}

/* The power of the two witnesses, whose steps are the scratch's series 1 and 2. */
static double power_at(const struct look *look, const struct rhythm *rhythm)
{
    double powers[PROBED_HARMONICS], total = 0;
    make_probe(look, rhythm, 0);
    for (size_t witness = 1; witness <= 2; witness++) {
        apply_probe(look, 0, series_at(look, witness), powers);
        for (size_t k = 0; k < PROBED_HARMONICS; k++)
            total += powers[k];
    }
    return total;
}

/* Narrows a period down by halving, from within half a cycle over the look's rows. Returns its
 * power. */
static double refine(const struct look *look, struct rhythm *rhythm)
{
    double best = power_at(look, rhythm), move = 0.25 / cycles_of(look, rhythm);
    for (size_t step = 0; step < REFINING_STEPS; step++) {
        for (int side = -1; side <= 1; side += 2) {
            struct rhythm moved = *rhythm;
            moved.period *= 1 + side * move;
            moved.rows *= 1 + side * move;
            const double power = power_at(look, &moved);
            if (power > best) {
                best = power;
                *rhythm = moved;
                break;
            }
        }
        move *= 0.65;
    }
    return best;
}

static void call_witnesses(const struct look *look, const struct peak *peak)
{
    for (size_t i = 0; i < 2; i++)
        if (!spectrum_steps(look->finder->history, peak->nodes[i], look->stride, look->points,
                            series_at(look, 1 + i)))
            memset(series_at(look, 1 + i), 0, look->finder->length * sizeof(float));
}

/* Picks the clock that the witnesses keep best, and refines the period over ever more rows. */
static struct rhythm settle(struct look look, const struct peak *peak, double rows, size_t window)
{
    const struct history *history = look.finder->history;
    struct rhythm best = rhythm_of(history, CLOCK_ROWS, rows);
    call_witnesses(&look, peak);
    double most = refine(&look, &best);
    for (enum clock clock = CLOCK_STAMPED; clock < CLOCK_ROWS && history->step > 0; clock++) {
        struct rhythm rhythm = rhythm_of(history, clock, rows);
        const double power = refine(&look, &rhythm);
        if (power > most * (clock == CLOCK_STAMPED ? 0.9 : 1.1)) {
            most = power;
            best = rhythm;
        }
    }
    /* A stride that does not divide the period keeps the harmonics apart even where they fold. */
    for (size_t stride = 2 * look.stride + 1; stride * look.points < window;
         stride = 2 * stride + 1) {
        if (fabs(remainder(2 * (double)stride, best.rows)) < 0.5)
            stride -= 1;
        look.stride = stride;
        call_witnesses(&look, peak);
        refine(&look, &best);
    }
    return best;
}

/* Where a peak lies between its bins, from the Hann taper's shape. */
static double centre_of(const struct peak *peaks, size_t bin)
{
    const double before = sqrt(peaks[bin - 1].ratios[1]), after = sqrt(peaks[bin + 1].ratios[1]);
    return (double)bin + 2 * (after - before) / (before + 2 * sqrt(peaks[bin].ratios[1]) + after);
}

static void add_week(const struct look *look, struct rhythm day)
{
    double best = 0;
    for (size_t k = 1; k < WEEK_DAYS + 2; k += k == WEEK_DAYS - 1 ? 2 : 1)
        best = larger(ratio_near(look, cycles_of(look, &day) * (double)k / WEEK_DAYS), best);
    if (best > FOUND_RATIO * look->crowd / 2 &&
        cycles_of(look, &day) > WEEK_DAYS * FOUND_CYCLES / 2)
        add_rhythm(look->found, (struct rhythm){day.clock, true, day.period * WEEK_DAYS, 0,
                                                day.rows * WEEK_DAYS});
}

static void search(const struct look *look, size_t window)
{
    survey(look);
    for (size_t bin = 0; look->found->count < MOST_RHYTHMS && (bin = highest_peak(look)) != NONE;) {
        const double peak = centre_of(look->finder->peaks, bin);
        double cycles = peak;
        for (size_t divisor = 2; divisor <= MOST_DIVISOR; divisor++)
            if (peak / (double)divisor >= FOUND_CYCLES / 2 &&
                !is_explained(look, (size_t)(peak / (double)divisor + 0.5)) &&
                ratio_near(look, peak / (double)divisor) > EXPECTED_RATIO * look->crowd)
                cycles = peak / (double)divisor;
        const size_t before = look->found->count;
        const struct rhythm rhythm = settle(*look, &look->finder->peaks[bin],
                                            (double)(look->points * look->stride) / cycles, window);
        add_rhythm(look->found, rhythm);
        if (look->found->count > before)
            add_week(look, rhythm);
        look->finder->peaks[bin].ratios[1] = 0;
    }
}

static void take_given(const struct period_finder *finder, struct rhythms *found)
{
    const struct settings *settings = finder->plan->settings;
    const struct history *history = finder->history;
    for (size_t i = 0; i < settings->period_count; i++) {
        const struct span span = settings->periods[i];
        struct rhythm rhythm = {span.is_time ? CLOCK_STAMPED : CLOCK_ROWS, false, span.amount, 0,
                                span_rows(span, history->step)};
        for (size_t j = 0; j < settings->period_count; j++)
            rhythm.is_week |= span.amount == WEEK_DAYS * settings->periods[j].amount;
        /* Within its first cycles a rhythm could pass for anything. */
        if (rhythm.rows >= 2 &&
            2 * rhythm.rows <=
                (double)min_size((size_t)smaller((double)history->end, 1e9), history->kept))
            add_rhythm(found, rhythm);
    }
}

/* Lets the new rhythms go on from the phases of the old ones, if they are the same. */
static bool goes_on(struct rhythms *found, const struct rhythms *old, const struct history *history)
{
    bool same = found->count == old->count;
    for (size_t i = 0; i < found->count && same; i++) {
        struct rhythm *now = &found->at[i];
        const struct rhythm *before = &old->at[i];
        const double clock = history_clock(history, now->clock, history->end - 1);
        same = now->clock == before->clock && fabs(now->rows / before->rows - 1) < SAME_PERIOD &&
               now->is_week == before->is_week;
        now->origin =
            now->period == before->period
                ? before->origin
                : clock - fmod((clock - before->origin) / before->period, 1) * now->period;
    }
    return same;
}

bool period_find(struct period_finder *finder, size_t window, struct rhythms *rhythms)
{
    const struct settings *settings = finder->plan->settings;
    struct rhythms found = {0};
    struct look look = {finder, rhythms,      &found,
                        1,      LEAST_POINTS, 1 + log((double)settings->nodes) / 10};
    window = history_latest(finder->history, window).count;
    while (2 * look.points < window && look.points < SPECTRUM_POINTS)
        look.points *= 2;
    take_given(finder, &found);
    if (settings->finds_periods && look.points < window) {
        search(&look, window);
        /* Cycles too long for that look show in one over the whole window. */
        look.stride = (window - 1) / (look.points / 4);
        look.points /= 4;
        if (window > 2 * SPECTRUM_POINTS - BLOCK_ROWS)
            search(&look, window);
    }
    const bool same = goes_on(&found, rhythms, finder->history);
    *rhythms = found;
    return !same;
}
