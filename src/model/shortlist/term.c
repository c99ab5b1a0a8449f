#include "model/shortlist/term.h"

#include <math.h>
#include <string.h>

enum { SCRATCH_SERIES = 2 + MOST_CURVES };

/* Of a delay beyond the order: one of about eight octaves and two widths. */
#define FAR_COST 3.0

void loom_create(struct loom *loom, const struct plan *plan, size_t rows, size_t reach)
{
    loom->kernel = plan->mode.kernel;
    loom->own_lags = max_size(plan->settings->order, LEAST_OWN_LAGS);
    loom->frozen = plan->mode.frozen;
    loom->length = (round_up(rows + reach, SERIES_PAD) + 4 * SERIES_PAD) | SERIES_PAD;
    loom->scratch = arena_take(plan->arena, SCRATCH_SERIES, loom->length * sizeof(float));
}

/* The means cover the delays 5 to 8, 9 to 16, and so on. */
static size_t octaves_within(size_t reach)
{
    size_t count = 0;
    while ((size_t)2 * LEAST_OWN_LAGS << count <= reach)
        count++;
    return count;
}

struct term own_term(const struct loom *loom, struct gauge gauge, size_t reach)
{
    const size_t octaves = octaves_within(min_size(reach, MOST_OWN_REACH));
    const struct tap tap = {gauge, 1, (size_t)LEAST_OWN_LAGS << octaves};
    return (struct term){TERM_OWN, loom->own_lags + octaves, {tap, tap}, .rhythm = 0};
}

struct term block_term(struct tap tap, size_t size)
{
    return (struct term){TERM_BLOCK, size, {tap, tap}, .delay = tap_delay(tap)};
}

double tap_cost(size_t first, size_t width, size_t order)
{
    if (first + width - 1 <= order)
        return log((double)order) + (first == 1 && width == 1 ? 0.2 : 0.7);
    return FAR_COST + log(larger((double)first / (double)width, 1));
}

static float *scratch_at(const struct loom *loom, size_t index)
{
    return loom->scratch + index * loom->length;
}

static void mix(const struct loom *loom, float *out, const float *a, float a_weight, const float *b,
                float b_weight, size_t count)
{
    loom->kernel->combine(out, (struct series_list){(const float *[]){a, b}, 2},
                          (float[]){a_weight, b_weight}, count);
}

/* Turns means over `from` rows, each at its first row, into `count` means over `to` rows. */
static void widen(const struct loom *loom, float *series, size_t from, size_t to, size_t count)
{
    for (size_t width = from; width < to; width *= 2)
        mix(loom, series, series, 0.5F, series + width, 0.5F, count + to - 2 * width);
}

/* Loads the rows of one recording, from `back` rows before them. */
static void load(const struct loom *loom, const struct gauge *gauge, struct span_of_rows rows,
                 size_t back, size_t count, float *out)
{
    history_load(loom->history, loom->kernel, gauge, rows.first, back,
                 history_age(loom->history, rows.first), count, out);
}

static void own_columns(const struct loom *loom, const struct term *term, struct span_of_rows rows,
                        float *const *out)
{
    const size_t back = max_size(term->taps[0].width, loom->own_lags);
    float *means = scratch_at(loom, 0);
    const float *now = means + back;
    load(loom, &term->taps[0].gauge, rows, back, back + rows.count - 1, means);
    mix(loom, out[0], now - 1, 1, now - 1, 0, rows.count);
    for (size_t lag = 1; lag < loom->own_lags; lag++)
        mix(loom, out[lag], now - lag - 1, 1, now - lag, -1, rows.count);
    for (size_t i = loom->own_lags, had = 1, width = LEAST_OWN_LAGS; i < term->size;
         i++, had = width, width *= 2) {
        widen(loom, means, had, width, back + rows.count - 2 * width);
        mix(loom, out[i], now - 2 * width, 1, out[0], -1, rows.count);
    }
}

/* Writes a tap's values, not yet averaged, and size - 1 curves of them. */
static void expand(const struct loom *loom, struct tap tap, size_t size, struct span_of_rows rows,
                   float *const *out)
{
    const size_t count = rows.count + tap.width - 1;
    load(loom, &tap.gauge, rows, tap_last(tap), count, out[0]);
    if (size > 1)
        loom->kernel->curves(out + 1, size - 1, &loom->basis->set, out[0], count);
}

static void list_scratch(const struct loom *loom, float **series)
{
    for (size_t i = 0; i < SCRATCH_SERIES; i++)
        series[i] = scratch_at(loom, i);
}

/* Writes the means of a series that it overwrites. */
static void average(const struct loom *loom, float *out, float *series, size_t width, size_t count)
{
    widen(loom, series, 1, width / 2, count + width / 2);
    mix(loom, out, series, 0.5F, series + width / 2, 0.5F, count);
}

static void block_columns(const struct loom *loom, struct tap tap, size_t size,
                          struct span_of_rows rows, float *const *out)
{
    float *series[SCRATCH_SERIES];
    list_scratch(loom, series);
    expand(loom, tap, size, rows, tap.width == 1 ? out : series);
    for (size_t i = 0; i < size && tap.width > 1; i++)
        average(loom, out[i], series[i], tap.width, rows.count);
}

static void product_columns(const struct loom *loom, const struct term *term,
                            struct span_of_rows rows, float *const *out)
{
    float *other[PRODUCT_SIZE] = {scratch_at(loom, 1), scratch_at(loom, 2)};
    for (size_t side = 0; side < 2; side++) {
        float *const *factor = side ? other : out;
        block_columns(loom, term->taps[side], 1, rows, factor);
        loom->kernel->squash(factor[1], factor[0], NARROW_FACTOR, rows.count);
        loom->kernel->squash(factor[0], factor[0], WIDE_FACTOR, rows.count);
    }
    for (size_t i = 0; i < PRODUCT_SIZE; i++)
        loom->kernel->times(out[i], out[i], other[i], rows.count);
}

static void clock_columns(const struct loom *loom, const struct term *term, size_t harmonics,
                          struct span_of_rows rows, float *const *out)
{
    rhythm_phases(&loom->rhythms->at[term->rhythm], loom->history, rows, scratch_at(loom, 0));
    loom->kernel->waves(out, harmonics, scratch_at(loom, 0), rows.count);
}

/* How far the target is from its recent mean, and its last step, times two harmonics. */
static void swing_columns(const struct loom *loom, const struct term *term,
                          struct span_of_rows rows, float *const *out)
{
    const struct tap tap = term->taps[0];
    float *last = scratch_at(loom, 1), *other = scratch_at(loom, 2);
    clock_columns(loom, term, SWING_SIZE / 4, rows, out);
    load(loom, &tap.gauge, rows, 1, rows.count, last);
    block_columns(loom, tap, 1, rows, &other);
    for (size_t i = 0; i < SWING_SIZE / 2; i++) {
        loom->kernel->times(out[SWING_SIZE / 2 + i], out[i], other, rows.count);
        loom->kernel->times(out[i], out[i], last, rows.count);
    }
}

static void drift_columns(const struct loom *loom, const struct term *term,
                          struct span_of_rows rows, float *const *out)
{
    float *clock[SCRATCH_SERIES], *turns = scratch_at(loom, 0);
    list_scratch(loom, clock);
    const float start = (float)((double)rows.first - (double)term->window.first),
                pace = 0.5F / (float)term->window.count;
    for (size_t row = 0; row < round_up(rows.count, SERIES_PAD); row++)
        turns[row] = smaller_float((start + (float)row) * pace, 0.5F);
    loom->kernel->waves(out, term->size / 2, turns, rows.count);
    clock_columns(loom, term, DRIFT_HARMONICS, rows, clock + 1);
    for (size_t i = 0; i < term->size; i += 2) {
        loom->kernel->times(out[i + 1], out[i], clock[2 + 2 * term->harmonic], rows.count);
        loom->kernel->times(out[i], out[i], clock[1 + 2 * term->harmonic], rows.count);
    }
}

static void habit_columns(const struct loom *loom, const struct term *term,
                          struct span_of_rows rows, float *const *out)
{
    static const float cycles[HABIT_SIZE] = {4, 16, 64};
    const struct rhythm *rhythm = &loom->rhythms->at[term->rhythm];
    const struct gauge *gauge = &term->taps[0].gauge;
    const double *values = history_values(loom->history, gauge->node, rows.first);
    const unsigned char *sound = history_sound(loom->history, gauge->node, rows.first);
    struct habits *habits = &loom->habits[term->rhythm];
    float *phases = scratch_at(loom, 0);
    rhythm_phases(rhythm, loom->history, rows, phases);
    for (size_t i = 0; i < HABIT_SIZE; i++) {
        const size_t bins = rhythm_bins(rhythm, i, HABIT_BINS);
        const float most_visits = cycles[i] * (float)rhythm->rows / (float)bins;
        float *steps = habits->steps[i], *visits = habits->visits[i];
        for (size_t row = 0; row < rows.count; row++) {
            const float place = phases[row] * (float)bins;
            const size_t before = min_size((size_t)place, bins - 1);
            const size_t after = before + 1 < bins ? before + 1 : 0;
            const float toward = place - (float)before;
            out[i][row] = steps[before] + toward * (steps[after] - steps[before]);
            if (loom->frozen || !sound[row] || !history_age(loom->history, rows.first + row))
                continue;
            const float error =
                (float)clamp((values[row] - *(values + row - 1)) * gauge->scale, -1e3, 1e3) -
                out[i][row];
            visits[before] = smaller_float(visits[before] + 1 - toward, most_visits);
            visits[after] = smaller_float(visits[after] + toward, most_visits);
            steps[before] += (1 - toward) * error / (visits[before] + 1);
            steps[after] += toward * error / (visits[after] + 1);
        }
    }
}

static void piece_columns(const struct loom *loom, const struct term *term,
                          struct span_of_rows rows, float *const *out)
{
    switch (term->kind) {
    case TERM_OWN:
        own_columns(loom, term, rows, out);
        break;
    case TERM_CLOCK:
        clock_columns(loom, term, term->size / 2, rows, out);
        break;
    case TERM_HABIT:
        habit_columns(loom, term, rows, out);
        break;
    case TERM_SWING:
        swing_columns(loom, term, rows, out);
        break;
    case TERM_DRIFT:
        drift_columns(loom, term, rows, out);
        break;
    case TERM_BLOCK:
        block_columns(loom, term->taps[0], term->size, rows, out);
        break;
    case TERM_PRODUCT:
        product_columns(loom, term, rows, out);
        break;
    default:
        for (size_t row = 0; row < rows.count; row++)
            out[0][row] = 1;
    }
}

static void clear_outside(const struct term *term, struct span_of_rows rows, float *series)
{
    const uint64_t end = rows.first + rows.count;
    if (term->from > rows.first)
        memset(series, 0,
               (size_t)((term->from < end ? term->from : end) - rows.first) * sizeof *series);
    if (term->until && term->until < end) {
        const size_t kept = term->until > rows.first ? (size_t)(term->until - rows.first) : 0;
        memset(series + kept, 0, (rows.count - kept) * sizeof *series);
    }
}

/* The next piece of the rows that lies in one recording, after `done` rows. */
static struct span_of_rows next_piece(const struct loom *loom, struct span_of_rows rows,
                                      size_t done)
{
    struct span_of_rows piece = {rows.first + done, rows.count - done};
    piece.count = history_piece(loom->history, piece);
    return piece;
}

void term_columns(const struct loom *loom, const struct term *term, struct span_of_rows rows,
                  float *const *columns)
{
    float *out[MAX_ORDER + 2 * MOST_HARMONICS];
    memcpy(out, columns, term->size * sizeof *out);
    for (size_t done = 0; done < rows.count;) {
        const struct span_of_rows piece = next_piece(loom, rows, done);
        piece_columns(loom, term, piece, out);
        for (size_t i = 0; i < term->size; i++)
            out[i] += piece.count;
        done += piece.count;
    }
    for (size_t i = 0; i < term->size; i++)
        clear_outside(term, rows, columns[i]);
}

void term_effect(const struct loom *loom, const struct term *term, const float *weights,
                 struct tap tap, struct span_of_rows rows, float *out)
{
    float *series[SCRATCH_SERIES];
    list_scratch(loom, series);
    for (size_t done = 0; done < rows.count;) {
        const struct span_of_rows piece = next_piece(loom, rows, done);
        expand(loom, tap, term->size, piece, series);
        loom->kernel->combine(tap.width == 1 ? out + done : series[0],
                              (struct series_list){(const float *const *)series, term->size},
                              weights, piece.count + tap.width - 1);
        if (tap.width > 1)
            average(loom, out + done, series[0], tap.width, piece.count);
        done += piece.count;
    }
    clear_outside(term, rows, out);
}

static bool has_its_size(const struct term *term, const struct loom *loom)
{
    const bool has_rhythm = term->rhythm < loom->rhythms->count;
    switch (term->kind) {
    case TERM_OWN:
        return term->size == own_term(loom, term->taps[0].gauge, term->taps[0].width).size;
    case TERM_CLOCK:
    case TERM_DRIFT:
        return has_rhythm && term->size % 2 == 0 && term->size <= 2 * MOST_HARMONICS;
    case TERM_HABIT:
        return has_rhythm && term->size == HABIT_SIZE;
    case TERM_SWING:
        return has_rhythm && term->size == SWING_SIZE;
    case TERM_BLOCK:
        return term->size <= 1 + loom->basis->count;
    default:
        return term->size == (term->kind == TERM_PRODUCT ? PRODUCT_SIZE : 1);
    }
}

void term_transfer(struct term *term, const struct loom *loom, size_t reach,
                   struct archive *archive)
{
    size_t kind = term->kind;
    archive_size(archive, &kind, TERM_KINDS - 1);
    term->kind = (enum term_kind)kind;
    archive_size(archive, &term->size, SIZE_MAX);
    for (struct tap *tap = term->taps; tap < term->taps + 2; tap++) {
        archive_size(archive, &tap->gauge.node, loom->history->nodes - 1);
        archive_doubles(archive, &tap->gauge.centre, 1);
        archive_doubles(archive, &tap->gauge.scale, 1);
        archive_size(archive, &tap->first, reach);
        archive_size(archive, &tap->width, reach);
        archive->failed |=
            !tap->first || !tap->width || tap->width & (tap->width - 1) || tap_last(*tap) > reach;
    }
    archive_size(archive, &term->rhythm, MOST_RHYTHMS - 1);
    archive_u64(archive, &term->from);
    archive_u64(archive, &term->until);
    archive_doubles(archive, &term->cost, 1);
    archive_doubles(archive, &term->share, 1);
    archive_size(archive, &term->delay, reach);
    archive_size(archive, &term->harmonic, DRIFT_HARMONICS - 1);
    archive_u64(archive, &term->window.first);
    archive_size(archive, &term->window.count, UINT32_MAX);
    archive_size(archive, &term->waited, UINT32_MAX / 2);
    archive->failed |= !term->size || !has_its_size(term, loom);
}
