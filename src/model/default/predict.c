#include "model/default/predict.h"

#include "model/default/decide/ending.h"
#include "model/default/graph.h"

enum { RUN = BLOCK_ROWS + 2 * SERIES_PAD };

/* A fit's sum, and each of its terms, on the rows of a lesson. */
struct effects {
    float total[RUN];
    float of[MOST_TERMS][RUN];
};

static void sum_terms(const struct dictionary *dictionary, const struct fit *fit, struct rows rows,
                      struct effects *effects)
{
    const float *list[MOST_TERMS];
    float ones[MOST_TERMS];
    for (size_t i = 0; i < fit->design.count; i++) {
        term_effect(dictionary, &fit->design.terms[i], fit_weights(fit, i), rows, effects->of[i]);
        list[i] = effects->of[i];
        ones[i] = 1;
    }
    dictionary->kernel->combine(effects->total, (struct series_list){list, fit->design.count}, ones,
                                rows.count);
}

/* The prediction of the reading `read`, which the history has as values[0], after the model's
 * `step`. A jump that was not believed may yet be true, so the reading after it is expected to stay
 * there. */
static double forecast(struct target *target, const double *values, double read, double step,
                       bool learns)
{
    const double last = values[-1], expected = last + blend_predict(&target->blend, last, step);
    if (read == values[0] && target->last_read == last)
        blend_update(&target->blend, last, read, learns);
    else
        blend_skip(&target->blend);
    return isnan(target->last_read) || target->last_read == last ? expected : target->last_read;
}

/* `parts` are the chosen effects about their means. The fit leaves `residual`, and its gains
 * `error`. */
static void learn(const struct default_model *model, struct target *target, uint64_t row,
                  const double *parts, double residual, double error)
{
    const struct gain_rule rule = {model->plan->settings->step, model->plan->settings->lambda};
    const double noise = target->fit.noise;
    target->schedule.learned = row + 1;
    for (size_t i = 0; i < fit_chosen(&target->fit); i++) {
        target->alarms.harms[i] = harm_after(target->alarms.harms[i], parts[i], residual, noise);
        gain_learn(&target->gains[i], rule, parts[i], error, noise);
        if (row % GAIN_ROWS == 0)
            gain_reweigh(&target->gains[i]);
    }
}

/* The sum of the effects that seem to have just begun, and are no edges yet. Their few rows are no
 * ground to expect anything. */
static double on_trial(const struct target *target, const double *parts)
{
    double sum = 0;
    for (size_t i = 0; i < fit_chosen(&target->fit); i++) {
        const struct term *term = &target->fit.design.terms[target->fit.base_count + i];
        sum += term->from && !target->pairs[term->nodes[0].node].present ? parts[i] : 0;
    }
    return sum;
}

void predict_target(const struct default_model *model, size_t index,
                    const struct dictionary *dictionary)
{
    const struct settings *settings = model->plan->settings;
    const struct lesson *lesson = model->lesson;
    struct target *target = &model->targets[index];
    const struct fit *fit = &target->fit;
    const struct rows rows = {model->history.end - lesson->rows, lesson->rows};
    const struct sensor *sensor = &model->sensors[target->node];
    const double *values = history_values(&model->history, target->node, rows.first);
    const double scale = fit->design.count ? design_target(&fit->design)->scale : 0;
    const double unit = scale > 0 ? 1 / scale : 0;
    const bool is_frozen = model->plan->mode.frozen,
               predicts = !model->plan->mode.skips_predictions;
    /* A lesson lies within one run of the watch. */
    float *residuals = target->alarms.residuals + rows.first % default_watch_rows(model), mask[RUN];
    struct effects effects;
    sum_terms(dictionary, fit, rows, &effects);
    history_mask(&model->history, target->node, rows, 1, mask);

    for (size_t i = 0; i < rows.count; i++) {
        const bool has_past =
            lesson->lagged[i] && sensor->seen > 0 && (double)(rows.first + i) > sensor->begins;
        double parts[MOST_CHOSEN], step = effects.total[i];
        for (size_t j = 0; j < fit_chosen(fit); j++) {
            parts[j] = effects.of[fit->base_count + j][i] - target->gains[j].mean;
            step += gain_correction(&target->gains[j], parts[j]);
        }
        if (predicts) {
            const size_t at = i * settings->target_count + index;
            const double read = lesson->signals[i * settings->nodes + target->node];
            lesson->predictions[at] = lesson->forecasts[at] =
                has_past ? forecast(target, values + i, read, step * unit, !is_frozen) : NAN;
            lesson->expected[at] =
                has_past ? *(values + i - 1) + (effects.total[i] - on_trial(target, parts)) * unit
                         : NAN;
            if (!has_past)
                blend_skip(&target->blend);
            target->last_read = read;
        }
        residuals[i] = 0;
        if (has_past && mask[i] > 0 && !is_frozen) {
            const double actual = clamp((values[i] - *(values + i - 1)) * scale, -1e6, 1e6);
            residuals[i] = (float)(actual - step);
            learn(model, target, rows.first + i, parts, actual - effects.total[i], actual - step);
        }
        if (lesson->norms)
            default_norms(model, index, lesson_norms(lesson, settings, i, index));
    }
    if (predicts && !kind_is_plain(&sensor->kind))
        kind_restore(sensor->before, lesson, settings, index);
}
