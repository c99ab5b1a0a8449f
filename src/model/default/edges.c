#include "model/default/edges.h"

#include <math.h>

#define UNTESTED_COST 1.5 /* puts the screen's surprise on the scale of a test's */

static size_t lag_of(const struct target *target, size_t term, size_t place, size_t source)
{
    if (place == NONE)
        return target->design.terms[term].delays[0];
    return term_energies(&target->fit.design.terms[place], fit_weights(&target->fit, place), source,
                         &(double){0}, 1);
}

static struct finding untested(const struct pair *pair)
{
    return (struct finding){pair->screened - UNTESTED_COST, .margin = -INFINITY, .lag = pair->lag,
                            .unproven = -INFINITY};
}

/* The first node from this one on that a term has, or NONE. */
static size_t next_tested(const struct design *design, size_t first)
{
    size_t next = NONE;
    for (size_t i = 0; i < 2 * design->count; i++) {
        const size_t node = design->terms[i / 2].nodes[i % 2].node;
        next = node >= first ? min_size(node, next) : next;
    }
    return next;
}

/* The best of the terms that carry a source, with the share of all that hold; or else what the
 * screen found. */
static struct finding finding_of(const struct target *target, const struct verdicts *verdicts,
                                 size_t source)
{
    struct finding best = untested(&target->pairs[source]);
    double total = 0, unproven = -INFINITY;
    for (size_t i = 0; i < target->design.count; i++) {
        const struct term *term = &target->design.terms[i];
        const struct verdict *verdict = &verdicts->of[i];
        if (!term_carries(term, source) || (term->kind == TERM_PRODUCT && verdict->place == NONE))
            continue;
        const bool holds = finding_holds(&verdict->finding, 1);
        unproven = larger(verdict->finding.unproven, unproven);
        total += holds ? verdict->finding.share : 0;
        if (holds == finding_holds(&best, 1) ? verdict->finding.margin > best.margin : holds) {
            best = verdict->finding;
            best.lag = lag_of(target, i, verdict->place, source);
        }
    }
    best.share = clamp(total, best.share, 1);
    best.unproven = unproven;
    return best;
}

/* Each window of rows goes into the ledger once. */
static void add_to_ledger(const struct default_model *model, struct target *target,
                          const struct verdicts *verdicts, const struct standard *standard)
{
    const double window = (double)default_window(model);
    const double memory = span_rows(model->plan->settings->memory, model->history.step);
    const double keep = memory > 0 ? larger(1 - window / (2 * memory), 0) : 1;
    if ((double)(model->history.end - target->schedule.booked) < window)
        return;
    target->schedule.booked = model->history.end;
    target->windows = keep * target->windows + 1;
    for (size_t source = 0; source < model->history.nodes; source++) {
        struct pair alone = {.announced = false};
        const struct finding finding = finding_of(target, verdicts, source);
        pair_decide(&alone, &finding, standard);
        ledger_add(&target->ledger[source], &alone, keep);
    }
}

void edges_decide(const struct default_model *model, struct target *target,
                  const struct verdicts *verdicts)
{
    const bool has_ledger = default_keeps_ledger(model);
    const struct standard standard = standard_for(model->threshold, gram_at(&target->gram, 0, 0));
    if (has_ledger)
        add_to_ledger(model, target, verdicts, &standard);
    for (size_t source = 0, next = 0; source < model->history.nodes; source++) {
        struct pair *pair = &target->pairs[source];
        struct finding finding =
            source < next ? untested(pair) : finding_of(target, verdicts, source);
        next = source < next ? next : next_tested(&target->design, source + 1);
        if (!default_may_drive(model, source, target->node))
            finding = (struct finding){-INFINITY, .margin = -INFINITY, .lag = 1};
        else if (has_ledger)
            finding =
                ledger_consult(&target->ledger[source], target->windows, finding, model->threshold);
        finding.is_known = default_prior(model, source, target->node) == PRIOR_KNOWN;
        if (sensor_lag_misleads(model->sensors, source, target->node, finding.lag))
            finding.margin = -INFINITY;
        const bool was_announced = pair->announced;
        pair_decide(pair, &finding, &standard);
        target->has_changed |= pair->announced != was_announced;
        /* The news was true, and must not make the target deaf to the next. */
        if (pair->announced && !was_announced && finding.is_new)
            target->alarms.news_record = 0;
    }
    target->pairs[target->node].norm = (float)sqrt(verdicts->own_curves);
    target->neighbours = verdicts->neighbours;
}
