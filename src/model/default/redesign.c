#include "model/default/redesign.h"

#include "base/order.h"
#include "model/default/decide/choose.h"
#include "model/default/screen/nominate.h"
#include "model/default/watch.h"

#include <math.h>
#include <stdlib.h>

enum { LARGE_POOL = 16 }; /* of a model with more than MOST_POOL nodes */

/* Of the strongest news: a source with so much may be the true one, and is tried from the same row.
 */
#define RIVAL_NEWS 0.3

#define HOPELESS 2.0 /* a surprise; a quarter of what an edge needs among 12 nodes */

/* The row at which a source's effect last ended, or at which its edge began; or 0. */
static uint64_t last_change(const struct target *target, size_t source)
{
    uint64_t row = 0;
    for (size_t i = 0; i < target->fit.design.count; i++) {
        const struct term *term = &target->fit.design.terms[i];
        if (term->kind != TERM_NODE || term->nodes[0].node != source)
            continue;
        row = term->until > row ? term->until : row;
        row = term->from > row && target->pairs[source].present ? term->from : row;
    }
    return row;
}

static int by_node(const void *left, const void *right)
{
    const size_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

/* All sources; or, of too many, those in use and those that the watch has seen most of. */
static void fill_pool(const struct default_model *model, const struct target *target,
                      struct nomination *nomination)
{
    size_t nodes[MOST_POOL];
    double merits[MOST_POOL];
    struct ranking best = {model->history.nodes <= MOST_POOL ? MOST_POOL : LARGE_POOL, 0, nodes,
                           merits};
    for (size_t source = 0; source < model->history.nodes; source++) {
        const struct pair *pair = &target->pairs[source];
        if (default_may_drive(model, source, target->node))
            ranking_offer(&best, source,
                          pair->announced || is_in_fit(&target->fit, source) ||
                                  default_prior(model, source, target->node) == PRIOR_KNOWN ||
                                  watch_onset(model, target, source)
                              ? INFINITY
                          : best.most < model->history.nodes ? pair->screened
                                                             : 0);
    }
    qsort(nodes, best.count, sizeof *nodes, by_node);
    for (size_t i = 0; i < best.count; i++) {
        const struct pair *pair = &target->pairs[nodes[i]];
        const uint64_t change = last_change(target, nodes[i]);
        nomination->pool[nomination->pool_count++] = (struct nominee){
            nodes[i], pair->announced || change > nomination->rows.first,
            default_prior(model, nodes[i], target->node) == PRIOR_KNOWN, .from = change};
    }
}

/* Has the sources with news tried from their onset. The news is then spent, and has set a record.
 */
static void add_news(const struct default_model *model, struct target *target,
                     struct nomination *nomination)
{
    uint64_t onset = 0;
    double most = 0;
    for (size_t i = 0; i < nomination->pool_count; i++) {
        const size_t source = nomination->pool[i].node;
        if (target->pairs[source].news > most && watch_onset(model, target, source)) {
            most = target->pairs[source].news;
            onset = watch_onset(model, target, source);
        }
    }
    for (size_t i = 0; i < nomination->pool_count && onset; i++) {
        struct nominee *nominee = &nomination->pool[i];
        struct pair *pair = &target->pairs[nominee->node];
        if (pair->news < RIVAL_NEWS * most)
            continue;
        nominee->is_wanted = true;
        nominee->from = onset > nominee->from ? onset : nominee->from;
        pair->news = pair->news_runs = 0;
    }
    target->alarms.news_record = larger(target->alarms.news_record, most);
}

static void start(const struct default_model *model, struct target *target,
                  struct nomination *nomination)
{
    nomination->sensors = model->sensors;
    nomination->target = target->node;
    nomination->rows = default_rows(model);
    nomination->reach = default_reach(model);
    nomination->threshold = model->threshold;
    nomination->pool_count = 0;
    fill_pool(model, target, nomination);
    add_news(model, target, nomination);
    nominate_base(nomination, &model->basis, &model->rhythms, &target->fit.design, &target->design);
    nomination->fitted.count = 0;
}

/* Fits the design, and cuts it down to what the fit has chosen. */
static void fit_round(struct target *target, struct nomination *nomination, bool is_first,
                      struct workspace *workspace)
{
    struct solver *solver = &workspace->solver;
    struct design *design = &target->design;
    struct test tests[MOST_TERMS];
    struct term forms[MOST_TERMS];
    struct fit fit;
    size_t columns[MOST_COLUMNS];
    solver_change_design(solver, &nomination->fitted, design, nomination->rows, &target->gram);
    nomination->fitted = *design;
    solver_start(solver, design, &target->gram);
    choose_terms(solver, design, nomination->threshold, tests, forms);
    solver_fit(solver, design, forms, &fit, columns);
    fit_residuals(solver->dictionary, &fit, *design_target(design), nomination->rows,
                  solver->series, solver->stride);
    if (is_first) {
        design->dispersion = tail_weight(solver->series, nomination->rows.count);
        choose_base(solver, design);
        nomination->base_count = design->count;
    }
    design->count = nomination->base_count;
    nominate_chosen(&workspace->screen, nomination, &fit, solver->series, solver->stride, is_first,
                    design);
}

static void finish(struct target *target, const struct nomination *nomination,
                   const struct solver *solver)
{
    for (size_t i = 0; i < nomination->pool_count; i++) {
        const struct nominee *nominee = &nomination->pool[i];
        struct pair *pair = &target->pairs[nominee->node];
        pair->has_held = pair->present;
        pair->comovement = (float)nominee->comovement;
        pair->screened = (float)nominee->match.surprise;
        pair->lag = (uint16_t)nominee->match.delay;
    }
    solver_change_design(solver, &nomination->fitted, &target->design, nomination->rows,
                         &target->gram);
    target->held = nomination->rows.first + nomination->rows.count;
    target->rows = nomination->rows.count;
    target->schedule.needs_design = false;
}

size_t redesign_room(const struct default_model *model)
{
    return screen_room(&model->workspaces->screen, default_rows(model).count) / 2;
}

void redesign(const struct default_model *model, struct target *const *targets, size_t count,
              struct workspace *workspace)
{
    struct nomination *nominations = workspace->nominations;
    const size_t rounds = default_rows(model).count < FEW_ROWS ? 3 : 2;
    for (size_t i = 0; i < count; i++)
        start(model, targets[i], &nominations[i]);
    for (size_t round = 1; round <= rounds; round++) {
        screen_start(&workspace->screen, default_rows(model), default_reach(model));
        for (size_t i = 0; i < count; i++)
            fit_round(targets[i], &nominations[i], round == 1, workspace);
        nominate_match(&workspace->screen, nominations, count, round == 1);
        for (size_t i = 0; i < count; i++) {
            nominate_new(&workspace->screen, &nominations[i], round == rounds,
                         workspace->solver.series, workspace->solver.columns, &targets[i]->design);
        }
    }
    for (size_t i = 0; i < count; i++)
        finish(targets[i], &nominations[i], &workspace->solver);
}

void redesign_prune(const struct default_model *model, struct target *target,
                    const struct verdicts *verdicts, const struct solver *solver)
{
    /* While the rows still grow, so does the evidence of a weak edge. */
    if (target->rows < max_size(default_window(model), FEW_ROWS))
        return;
    struct design *design = &target->design;
    const struct design old = *design;
    design->count = 0;
    for (size_t i = 0; i < old.count; i++) {
        struct term term = old.terms[i];
        const struct verdict *verdict = &verdicts->of[i];
        if (!term.is_base && verdict->place == NONE && verdict->finding.unproven < HOPELESS) {
            if (!verdict->is_neighbour)
                continue;
            term.features = 0;
            term.taps = min_size(term.taps, NEIGHBOUR_TAPS);
        }
        design_add(design, &term);
    }
    solver_change_design(solver, &old, design, default_rows(model), &target->gram);
    /* Else each target would come to hold the memory of the largest design that it ever had. */
    const size_t used = gram_cells(target->gram.size);
    arena_shed(target->gram.cells + used, (gram_cells(MOST_COLUMNS) - used) * sizeof(double));
}
