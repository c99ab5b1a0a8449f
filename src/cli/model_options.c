#include "cli/model_options.h"

#include "cli/options.h"

#include <stdio.h>
#include <stdlib.h>

const enum option_id MODEL_OPTIONS[] = {
    OPTION_METHOD,     OPTION_PAPER,  OPTION_STANDARDIZE, OPTION_ORDER,     OPTION_FEATURES,
    OPTION_KERNEL_VAR, OPTION_LAMBDA, OPTION_STEP,        OPTION_SEED,      OPTION_MEMORY,
    OPTION_LEVEL,      OPTION_WINDOW, OPTION_FORGET,      OPTION_MAX_DELAY, OPTION_PERIOD};

bool model_option_is_used(const struct settings *settings, enum option_id id)
{
    switch (id) {
    case OPTION_FEATURES:
    case OPTION_FREQUENCIES:
        return settings->method == METHOD_RF_NLTISO;
    case OPTION_SEED:
        return settings->method == METHOD_RF_NLTISO && settings->paper;
    case OPTION_KERNEL_VAR:
        return settings->method != METHOD_TIRSO;
    case OPTION_MEMORY:
        return settings->standardize;
    case OPTION_LEVEL:
    case OPTION_MAX_DELAY:
    case OPTION_PERIOD:
        return settings_decide_edges(settings);
    case OPTION_WINDOW:
        return settings->method == METHOD_NL_TISO;
    case OPTION_FORGET:
        return settings->method == METHOD_TIRSO;
    default:
        return true;
    }
}

/* The shortest text that reads back as the value. */
static const char *real_text(double value, char *text)
{
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, MODEL_OPTION_TEXT, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return text;
}

static const char *span_text(struct span span, const char *if_zero, char *text)
{
    char number[MODEL_OPTION_TEXT];
    snprintf(text, MODEL_OPTION_TEXT, "%.30s%s", real_text(span.amount, number),
             span.is_time ? "s" : "");
    return span.amount > 0 ? text : if_zero;
}

static const char *periods_text(const struct settings *settings, char *text)
{
    char span[MODEL_OPTION_TEXT];
    size_t length =
        (size_t)snprintf(text, MODEL_OPTION_TEXT, "%s", settings->finds_periods ? "auto" : "");
    for (size_t i = 0; i < settings->period_count; i++)
        length += (size_t)snprintf(text + length, MODEL_OPTION_TEXT - length, "%s%.31s",
                                   length ? "," : "", span_text(settings->periods[i], "", span));
    return length ? text : "none";
}

const char *model_option_text(const struct settings *settings, enum option_id id, char *text)
{
    switch (id) {
    case OPTION_METHOD:
        return METHOD_NAMES[settings->method];
    case OPTION_PAPER:
        return settings->paper ? "yes" : "no";
    case OPTION_STANDARDIZE:
        return settings->standardize ? "yes" : "no";
    case OPTION_ORDER:
        return real_text((double)settings->order, text);
    case OPTION_FEATURES:
        return real_text((double)settings->frequency_count, text);
    case OPTION_KERNEL_VAR:
        return real_text(settings->kernel_variance, text);
    case OPTION_LAMBDA:
        return real_text(settings->lambda, text);
    case OPTION_STEP:
        return settings->step > 0 ? real_text(settings->step, text) : "default";
    case OPTION_SEED:
        snprintf(text, MODEL_OPTION_TEXT, "%llu", (unsigned long long)settings->seed);
        return text;
    case OPTION_MEMORY:
        return span_text(settings->memory, "unlimited", text);
    case OPTION_MAX_DELAY:
        return span_text(settings->max_delay, "default", text);
    case OPTION_PERIOD:
        return periods_text(settings, text);
    case OPTION_LEVEL:
        return real_text(settings->level, text);
    case OPTION_WINDOW:
        return real_text((double)settings->window, text);
    default:
        return real_text(settings->forget, text);
    }
}
