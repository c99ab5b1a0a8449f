#include "model/default/features/term.h"

#include <math.h>
#include <string.h>

enum {
    PAST_STRIDE = LONGEST_TAP + CHUNK_STRIDE, /* of the two series at the workspace's start */
    FEW_CYCLES = 3,
    MANY_CYCLES = 16,
};

/* A product of two values as they are, as of flow and temperature, is still held within these
 * standard deviations; its other column is for effects that saturate. */
static const float factor_reaches[PRODUCT_FEATURES] = {6, 0.8F};

void dictionary_create(struct dictionary *dictionary, const struct plan *plan,
                       const struct history *history, const struct basis *basis)
{
    *dictionary = (struct dictionary){
        plan->mode.kernel, history, basis,
        arena_take(plan->arena, 2 * PAST_STRIDE + MOST_TERM_COLUMNS * CHUNK_STRIDE, sizeof(float))};
}

/* Four single delays, and then two taps in each octave. */
struct tap tap_at(size_t index)
{
    const size_t width = index < 4 ? 1 : (size_t)1 << (index / 2 - 1);
    return (struct tap){index < 4 ? index + 1 : width * (2 + index % 2) + 1, width};
}

static size_t last_delay(struct tap tap)
{
    return tap.first + tap.width - 1;
}

size_t taps_within(size_t delay)
{
    size_t count = 0;
    while (count < TAPS && last_delay(tap_at(count)) <= delay)
        count++;
    return count;
}

struct term node_term(struct scaling node, size_t taps, size_t delay, size_t features)
{
    if (node.is_switch && features > 1)
        features = SWITCH_FEATURES;
    return (struct term){TERM_NODE, .features = features, .taps = taps, .nodes = {node, node},
                         .delays = {delay, delay}};
}

static void mix(const struct dictionary *dictionary, float *out, const float *a, float a_weight,
                const float *b, float b_weight, size_t count)
{
    dictionary->kernel->combine(out, (struct series_list){(const float *[]){a, b}, 2},
                                (float[]){a_weight, b_weight}, count);
}

/* Loads `count` values of one recording, from `back` rows before `row`. */
static void load(const struct dictionary *dictionary, const struct scaling *node, uint64_t row,
                 size_t back, size_t count, float *out)
{
    history_load(dictionary->history, dictionary->kernel, node, row, back,
                 history_age(dictionary->history, row), count, out);
}

/* Means of one width give those of twice that width, in the workspace's other series. */
static void tap_columns(const struct dictionary *dictionary, const struct term *term,
                        struct rows rows, float *const *out)
{
    const size_t back = term->taps ? last_delay(tap_at(term->taps - 1)) : 1;
    float *means = dictionary->workspace, *spare = means + PAST_STRIDE;
    load(dictionary, term->nodes, rows.first, back, back + rows.count, means);
    const float *before = means + back - 1;
    if (term->has_step)
        mix(dictionary, out[term->taps], before + 1, 1, before, -1, rows.count);
    for (size_t i = 0, width = 1; i < term->taps; i++) {
        const struct tap tap = tap_at(i);
        if (tap.width > width) {
            float *const narrower = means;
            mix(dictionary, spare, means, 0.5F, means + width, 0.5F, back + rows.count - tap.width);
            means = spare;
            spare = narrower;
            width = tap.width;
        }
        const float *mean = means + back - last_delay(tap);
        mix(dictionary, out[i], mean, 1, before, i ? -1 : 0, rows.count);
        before = mean;
    }
}

static void node_columns(const struct dictionary *dictionary, const struct term *term,
                         struct rows rows, float *const *out)
{
    if (term->features)
        load(dictionary, term->nodes, rows.first, term->delays[0], rows.count, out[0]);
    if (term->features > 1 && term->nodes->is_switch) {
        load(dictionary, term->nodes, rows.first, term->delays[0] + 1, rows.count, out[1]);
        switch_steps(out[0], out[1], round_up(rows.count, SERIES_PAD), out[1], out[2]);
    } else if (term->features > 1) {
        dictionary->kernel->curves(out + 1, term->features - 1, &dictionary->basis->set, out[0],
                                   rows.count);
    }
    if (term->taps || term->has_step)
        tap_columns(dictionary, term, rows, out + term->features);
}

/* From the two factors, which lie at the start of the workspace's series. */
static void multiply(const struct dictionary *dictionary, size_t features, size_t count,
                     float *const *out)
{
    float *first = dictionary->workspace, *second = first + PAST_STRIDE;
    for (size_t i = 0; i < features && i < PRODUCT_FEATURES; i++) {
        dictionary->kernel->squash(first, first, factor_reaches[i], count);
        dictionary->kernel->squash(second, second, factor_reaches[i], count);
        dictionary->kernel->times(out[i], first, second, count);
    }
}

/* The rows before this one that a seasonal term may read. */
static size_t seasonal_age(const struct history *history, const struct term *term, uint64_t row)
{
    return (size_t)smaller((double)history_age(history, row), (double)row - (double)term->from + 1);
}

/* Loads the values so many cycles before each of the rows, and before the row that precedes them.
 * The cycles before the term's first row, or the recording's, are taken to have been flat. */
static void load_cycle(const struct dictionary *dictionary, const struct term *term,
                       struct rows rows, size_t cycles, float *out)
{
    const struct history *history = dictionary->history;
    const size_t age = seasonal_age(history, term, rows.first);
    const uint64_t oldest =
        rows.first -
        (uint64_t)smaller((double)age,
                          (double)(rows.first - history_latest(history, SIZE_MAX).first));
    for (size_t done = 0; done <= rows.count;) {
        const struct rhythm_run run =
            rhythm_run(&term->rhythm, history, oldest,
                       (struct rows){rows.first + done, rows.count + 1 - done}, cycles);
        const size_t skipped = min_size(done, rows.count - 1);
        history_load(history, dictionary->kernel, term->nodes, rows.first + skipped,
                     run.delay + 1 - (done - skipped), age + skipped, run.count, out + done);
        done += run.count;
    }
}

/* Scales the sums of steps and levels up from the cycles that there are to all `cycles`. Else a
 * sharp schedule is fitted badly at first, and any other node with a schedule makes up for that. */
static void fill_cycles(const struct dictionary *dictionary, const struct term *term,
                        struct rows rows, size_t cycles, float *steps)
{
    const size_t age = seasonal_age(dictionary->history, term, rows.first);
    float oldest[1 + SERIES_PAD], *levels = steps + CHUNK_STRIDE;
    size_t row = 0;
    for (size_t known = 0; known < cycles && row < rows.count; known++) {
        const double needed = floor((double)(known + 1) * term->rhythm.rows + 0.5) + 1;
        const size_t end = (size_t)clamp(needed - (double)age, 0, (double)rows.count);
        if (known && row < end) {
            const float scale = (float)cycles / (float)known, flat = (float)(cycles - known);
            history_load(dictionary->history, dictionary->kernel, term->nodes, rows.first, age, age,
                         1, oldest);
            for (; row < end; row++) {
                steps[row] *= scale;
                levels[row] = (levels[row] - flat * oldest[0]) * scale;
            }
        }
        row = end;
    }
}

/* The term's first cycle has none before it, and takes the second for all `cycles`. Both were
 * seen before the term was made, so no prediction draws on a later row. */
static void fill_first_cycle(const struct dictionary *dictionary, const struct term *term,
                             struct rows rows, size_t cycles, float *steps)
{
    const struct history *history = dictionary->history;
    const uint64_t period = (uint64_t)smaller(term->rhythm.rows + 0.5, 1e18);
    if (rows.first >= term->from + period || term->from + 2 * period > term->seen)
        return;
    const size_t count = min_size((size_t)(term->from + period - rows.first), rows.count);
    float *next = dictionary->workspace + PAST_STRIDE, *levels = steps + CHUNK_STRIDE;
    history_load(history, dictionary->kernel, term->nodes, rows.first + period, 1, 1, count + 1,
                 next);
    for (size_t row = 0; row < count && history_age(history, rows.first + period + row) >= period;
         row++) {
        steps[row] = (float)cycles * (next[row + 1] - next[row]);
        levels[row] = (float)cycles * next[row];
    }
}

static void seasonal_columns(const struct dictionary *dictionary, const struct term *term,
                             struct rows rows, float *const *out)
{
    float *sum = dictionary->workspace, *past = sum + PAST_STRIDE;
    memset(sum, 0, PAST_STRIDE * sizeof *sum);
    for (size_t part = 0, cycle = 1, used = 0; part < term->features / 2; part++) {
        for (; cycle <= (part ? MANY_CYCLES : FEW_CYCLES); cycle++) {
            if (2 * (double)cycle * term->rhythm.rows > (double)dictionary->history->kept)
                continue;
            used = cycle;
            load_cycle(dictionary, term, rows, cycle, past);
            mix(dictionary, sum, sum, 1, past, 1, rows.count + 1);
        }
        mix(dictionary, out[2 * part], sum + 1, 1, sum, -1, rows.count);
        mix(dictionary, out[2 * part + 1], sum, 1, sum, 0, rows.count);
        fill_cycles(dictionary, term, rows, used, out[2 * part]);
        fill_first_cycle(dictionary, term, rows, used, out[2 * part]);
    }
}

static void drift_columns(const struct dictionary *dictionary, const struct term *term,
                          struct rows rows, float *const *out)
{
    const struct kernel *kernel = dictionary->kernel;
    float *cycle[] = {dictionary->workspace, dictionary->workspace + PAST_STRIDE};
    const struct phase_clock slow = {NULL, (double)(rows.first - term->from),
                                     smaller(term->moving_rows, term->drift_rows), 0,
                                     0.5 / term->drift_rows};
    kernel->phases(cycle[0], &slow, rows.count);
    kernel->waves(out, term->features / 2, cycle[0], rows.count);
    rhythm_phases(&term->rhythm, dictionary->history, kernel, rows, cycle[0]);
    kernel->waves(cycle, 1, cycle[0], rows.count);
    for (size_t i = 0; i < term->features; i += 2) {
        kernel->times(out[i + 1], out[i], cycle[1], rows.count);
        kernel->times(out[i], out[i], cycle[0], rows.count);
    }
}

/* For rows of one recording. */
static void piece_columns(const struct dictionary *dictionary, const struct term *term,
                          struct rows rows, float *const *out)
{
    switch (term->kind) {
    case TERM_NODE:
        node_columns(dictionary, term, rows, out);
        break;
    case TERM_PRODUCT:
        for (size_t side = 0; side < 2; side++)
            load(dictionary, &term->nodes[side], rows.first, term->delays[side], rows.count,
                 dictionary->workspace + side * PAST_STRIDE);
        multiply(dictionary, term->features, rows.count, out);
        break;
    case TERM_HARMONICS:
        rhythm_phases(&term->rhythm, dictionary->history, dictionary->kernel, rows,
                      dictionary->workspace);
        dictionary->kernel->waves(out, term->features / 2, dictionary->workspace, rows.count);
        break;
    case TERM_DRIFT:
        drift_columns(dictionary, term, rows, out);
        break;
    case TERM_SEASONAL:
        seasonal_columns(dictionary, term, rows, out);
        break;
    default:
        series_fill(out[0], 1, rows.count);
    }
}

void term_columns(const struct dictionary *dictionary, const struct term *term, struct rows rows,
                  float *columns)
{
    const double first = (double)rows.first, count = (double)rows.count;
    const size_t begin = (size_t)clamp((double)term->from - first, 0, count),
                 size = term_size(term);
    const size_t end =
        term->until ? (size_t)clamp((double)term->until - first, 0, count) : rows.count;
    float *out[MOST_TERM_COLUMNS] = {columns};
    for (size_t done = begin; done < end;) {
        struct rows piece = {rows.first + done, end - done};
        piece.count = history_piece(dictionary->history, piece);
        for (size_t i = 0; i < size; i++)
            out[i] = columns + i * CHUNK_STRIDE + done;
        piece_columns(dictionary, term, piece, out);
        done += piece.count;
    }
    const size_t padding = round_up(rows.count, SERIES_PAD) - end;
    for (size_t i = 0; i < size && begin + padding; i++) {
        memset(columns + i * CHUNK_STRIDE, 0, begin * sizeof *columns);
        memset(columns + i * CHUNK_STRIDE + end, 0, padding * sizeof *columns);
    }
}

static void list_columns(const struct dictionary *dictionary, float **columns)
{
    for (size_t i = 0; i < MOST_TERM_COLUMNS; i++)
        columns[i] = dictionary->workspace + 2 * PAST_STRIDE + i * CHUNK_STRIDE;
}

void term_effect(const struct dictionary *dictionary, const struct term *term, const float *weights,
                 struct rows rows, float *effect)
{
    float *columns[MOST_TERM_COLUMNS];
    list_columns(dictionary, columns);
    for (size_t done = 0; done < rows.count; done += CHUNK_ROWS) {
        const struct rows chunk = {rows.first + done, min_size(CHUNK_ROWS, rows.count - done)};
        term_columns(dictionary, term, chunk, columns[0]);
        dictionary->kernel->combine(
            effect + done, (struct series_list){(const float *const *)columns, term_size(term)},
            weights, chunk.count);
    }
}

double term_effect_at(const struct dictionary *dictionary, const struct term *term,
                      const float *weights, size_t node, double value)
{
    float *columns[MOST_TERM_COLUMNS];
    list_columns(dictionary, columns);
    for (size_t side = 0; side < 2; side++) {
        const struct scaling *factor = &term->nodes[side];
        dictionary->workspace[side * PAST_STRIDE] =
            factor->node == node ? (float)((value - factor->centre) * factor->scale) : 1;
    }
    const float standard = columns[0][0] = dictionary->workspace[0];
    if (term->kind == TERM_PRODUCT)
        multiply(dictionary, term->features, 1, columns);
    else if (term->nodes->is_switch)
        columns[1][0] = columns[2][0] = 0;
    else if (term->features > 1)
        dictionary->kernel->curves(columns + 1, term->features - 1, &dictionary->basis->set,
                                   columns[0], 1);
    double effect = term->taps ? weights[term->features] * standard : 0;
    for (size_t i = 0; i < term->features; i++)
        effect += weights[i] * columns[i][0];
    return effect;
}

size_t term_energies(const struct term *term, const float *weights, size_t node, double *energies,
                     size_t lags)
{
    size_t strongest = term->delays[term->nodes[0].node != node];
    const size_t delay = strongest;
    double line = term->features ? weights[0] : 0, most = 0, curved = 0;
    for (size_t i = 1; i < term->features; i++)
        curved += (double)weights[i] * weights[i];
    const float *taps = weights + term->features;
    for (size_t i = 0; i < term->taps; i++) {
        const struct tap tap = tap_at(i);
        const double weight =
            (taps[i] - (i + 1 < term->taps ? taps[i + 1] : 0)) / (double)tap.width;
        const bool holds_delay = term->features && delay >= tap.first && delay <= last_delay(tap);
        line += holds_delay ? weight : 0;
        const double energy = weight * weight * (double)(tap.width - holds_delay);
        if (energy > most) {
            most = energy;
            strongest = tap.first + (tap.width - 1) / 2;
        }
        energies[min_size(tap.first, lags) - 1] += energy;
    }
    energies[min_size(delay, lags) - 1] += line * line + curved;
    return line * line + curved >= most ? delay : strongest;
}

double term_slope(const struct term *term, const float *weights, size_t delay)
{
    const float *taps = weights + term->features;
    double slope =
        term->features && (delay == term->delays[0] || delay == term->delays[1]) ? weights[0] : 0;
    for (size_t i = 0; i < term->taps; i++) {
        const struct tap tap = tap_at(i);
        if (delay >= tap.first && delay <= last_delay(tap))
            slope += (taps[i] - (i + 1 < term->taps ? taps[i + 1] : 0)) / (double)tap.width;
    }
    return slope;
}

void term_transfer(struct term *term, const struct dictionary *dictionary, size_t reach,
                   struct archive *archive)
{
    const size_t most_features[TERM_KINDS] = {
        1,
        max_size(1 + dictionary->basis->count, SWITCH_FEATURES),
        PRODUCT_FEATURES,
        2 * MOST_HARMONICS,
        DRIFT_FEATURES,
        SEASONAL_FEATURES};
    size_t kind = term->kind;
    archive_size(archive, &kind, TERM_KINDS - 1);
    term->kind = (enum term_kind)kind;
    archive_size(archive, &term->features, most_features[kind]);
    archive_size(archive, &term->taps, kind == TERM_NODE ? TAPS : 0);
    archive_flags(archive, &term->has_step, 1);
    archive_flags(archive, &term->is_base, 1);
    for (size_t side = 0; side < 2; side++) {
        archive_size(archive, &term->nodes[side].node, dictionary->history->nodes - 1);
        archive_doubles(archive, &term->nodes[side].centre, 1);
        archive_doubles(archive, &term->nodes[side].scale, 1);
        archive_flags(archive, &term->nodes[side].is_switch, 1);
        archive_size(archive, &term->delays[side], reach);
        archive->failed |= !term->delays[side];
    }
    archive_u64(archive, &term->from);
    archive_u64(archive, &term->until);
    const bool has_rhythm = term_has_rhythm(term);
    if (has_rhythm)
        rhythm_transfer(&term->rhythm, archive);
    if (kind == TERM_SEASONAL)
        archive_u64(archive, &term->seen);
    archive->failed |= term->seen > dictionary->history->end;
    if (kind == TERM_DRIFT) {
        archive_doubles(archive, &term->drift_rows, 1);
        archive_doubles(archive, &term->moving_rows, 1);
    }
    archive->failed |= !term_size(term) || (term->has_step && kind != TERM_NODE) ||
                       (kind == TERM_NODE && term->nodes->is_switch && term->features > 1 &&
                        term->features != SWITCH_FEATURES) ||
                       (has_rhythm && term->features % 2) ||
                       (!term->is_base && kind != TERM_NODE && kind != TERM_PRODUCT);
}
