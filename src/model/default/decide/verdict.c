/* Each rule gives a margin: what a term has over what it needs. */
#include "model/default/decide/verdict.h"

#include "model/default/decide/neighbours.h"
#include "model/default/decide/proof.h"
#include "model/default/screen/nominate.h"

#include <math.h>

/* The held-out share that an effect needs, of its share in the fit. Without it, unrelated real
 * sensors get twice as many edges. From a named input, any held-out gain will do: a test signal
 * may act in only a part of the rows. */
#define LEAST_KEPT 0.3
#define LEAST_KEPT_OF_INPUT 0.01

/* Of what it explains in the fit, it must explain so much with the base alone. Else it only takes a
 * disturbance out of another source's readings. */
#define LEAST_ALONE 0.4

/* Two nodes that move together within a row seem to drive each other. An edge between them goes if
 * its reverse explains this many times as much. */
#define DOMINANCE 2.0

/* The least share: over that of the target's strongest edge, which else has its misfit mended by
 * others; and over that of its neighbours, without which a hidden factor gives edges. */
#define LEAST_OF_STRONGEST 0.05
#define LEAST_OF_NEIGHBOURS 0.05

/* Of an effect that began within the rows, beyond the choice of its first row. */
#define ONSET_COST 4.0

struct review {
    struct solver *solver;
    const struct design *design;
    const struct gram *gram;
    struct rows rows;
    double threshold;
    struct fit *fit;
    size_t columns[MOST_COLUMNS]; /* of the design, for each of the fit's */
    struct test tests[MOST_TERMS];
    struct proof proofs[MOST_CHOSEN];
    struct test
        robust[MOST_CHOSEN]; /* with each form weighed at the variance that the proof found */
    struct neighbours neighbours;
};

/* What the target's past tells of the source's step, beyond the source's own past. */
static struct test test_reversed(const struct review *review, size_t term)
{
    const struct design *design = review->design;
    const struct term *target = &design->terms[OWN_TERM];
    struct sweep *pair = &review->solver->pair;
    const size_t size = term_size(&design->terms[term]);
    size_t columns[2 * MOST_TERM_COLUMNS];
    for (size_t i = 0; i < size; i++)
        columns[i] = design->starts[term] + i;
    for (size_t i = 0; i + 1 < term_size(target); i++)
        columns[size + i] = design->starts[OWN_TERM] + i;
    sweep_copy(pair, &review->solver->base, columns, size + term_size(target) - 1);
    sweep_enter(pair, design->terms[term].features, design->terms[term].taps);
    return test_term(review->solver, pair, target, size, size - 1, 1);
}

/* All rows over those of a term that began among them. */
static double dilution_of(const struct review *review, const struct term *term)
{
    const struct rows rows = review->rows;
    return term->from > rows.first
               ? (double)rows.count / (double)(rows.first + rows.count - term->from)
               : 1;
}

static double margin_alone(const struct review *review, size_t term, const struct test *test)
{
    const struct test alone =
        test_at(review->solver, &review->solver->base, review->design, term, 1);
    const double margin = alone.explained / (LEAST_ALONE * test->explained);
    if (solver_prior(review->solver, design_target(review->design)->node,
                     review->design->terms[term].nodes[0].node) == PRIOR_FORBIDDEN ||
        same_row_share(review->solver, &review->solver->base, review->design, term) <
            LEAST_SAME_ROW)
        return margin;
    /* A held source or an interpolated target makes the reverse look strong in any case. */
    if (review->solver->sensors &&
        sensor_lag_misleads(review->solver->sensors, design_target(review->design)->node,
                            review->design->terms[term].nodes[0].node, 1))
        return margin;
    const struct test reverse = test_reversed(review, term);
    if (reverse.surprise < review->threshold)
        return margin;
    return smaller(margin, DOMINANCE * alone.share *
                               dilution_of(review, &review->design->terms[term]) / reverse.share);
}

/* However well they fit, k events among n rows can have met by chance: there are at most (e n /
 * k)^k ways to place them. */
static double most_surprise(const struct term *term, double events, double rows)
{
    return events * (1 + log(larger(rows / events, 1))) - delay_cost(term->delays[0]);
}

static void judge_chosen(const struct review *review, size_t index, struct verdict *verdict)
{
    const struct term *term = &review->design->terms[index];
    const struct proof *proof = &review->proofs[verdict->place - review->fit->base_count];
    const struct test *robust = &review->robust[verdict->place - review->fit->base_count];
    const struct test test =
        neighbours_test(review->solver, review->design, &review->neighbours, index, *robust,
                        proof->chance.inflation, review->threshold);
    const double dilution = dilution_of(review, term), rows = gram_at(review->gram, 0, 0);
    struct finding *finding = &verdict->finding;
    finding->surprise = smaller(test_discounted(&test, proof->chance.inflation, rows),
                                most_surprise(term, proof->chance.events, rows)) -
                        (dilution > 1 ? log(dilution) + ONSET_COST : 0);
    /* That of the form in the fit, less what the neighbours explain. */
    const double share =
        review->tests[index].share * smaller(test.share / (robust->share + 1e-30), 1);
    finding->share = share * dilution / (1 + share * (dilution - 1));
    finding->margin =
        smaller(finding->surprise / review->threshold,
                finding->share / (LEAST_OF_NEIGHBOURS * review->neighbours.share + 1e-9));
    if (term->has_step && finding->margin > 0)
        finding->margin = smaller(finding->margin, margin_alone(review, index, &test));
    finding->proof = proof->held_out /
                     ((solver_is_input(review->solver, term) ? LEAST_KEPT_OF_INPUT : LEAST_KEPT) *
                          finding->share +
                      1e-12);
    finding->inflation = proof->chance.inflation;
    finding->unevenness = proof->chance.unevenness;
    finding->is_new = dilution > 1;
}

static void measure_effect(const struct review *review, double rows, struct verdict *verdict)
{
    const float *weights = fit_weights(review->fit, verdict->place);
    const size_t *columns = review->columns + review->fit->design.starts[verdict->place];
    const size_t size = term_size(&review->fit->design.terms[verdict->place]);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < size; i++) {
        sum += weights[i] * gram_at(review->gram, columns[i], 0);
        for (size_t j = 0; j < size; j++)
            squares +=
                (double)weights[i] * weights[j] * gram_at(review->gram, columns[i], columns[j]);
    }
    verdict->mean = sum / rows;
    verdict->power = larger(squares / rows - verdict->mean * verdict->mean, 0);
}

static double own_curves_share(const struct review *review)
{
    const struct design *design = review->design;
    struct term curves = design->terms[OWN_TERM];
    curves.taps = 0;
    const struct test test = test_term(review->solver, &review->solver->all, &curves,
                                       design->starts[OWN_TERM], design_step(design, OWN_TERM), 1);
    return test.surprise > review->threshold ? test.share : 0;
}

static void drop_trifles(const struct design *design, struct verdicts *verdicts)
{
    double strongest = 0;
    for (size_t i = 0; i < design->count; i++)
        if (finding_holds(&verdicts->of[i].finding, 1))
            strongest = larger(strongest, verdicts->of[i].finding.share);
    for (size_t i = 0; i < design->count && strongest > 0; i++) {
        struct finding *finding = &verdicts->of[i].finding;
        finding->margin =
            smaller(finding->margin, finding->share / (LEAST_OF_STRONGEST * strongest));
    }
}

static void find_proofs(struct review *review, const struct pair *pairs)
{
    const struct fit *fit = review->fit;
    bool is_wanted[MOST_CHOSEN];
    for (size_t i = 0; i < fit_chosen(fit); i++) {
        const struct term *term = &fit->design.terms[fit->base_count + i];
        const struct pair *pair =
            pairs && term->kind == TERM_NODE ? &pairs[term->nodes[0].node] : NULL;
        is_wanted[i] =
            !pair || !pair->announced || !(pair->inflation > 0) || dilution_of(review, term) > 1;
        if (!is_wanted[i])
            review->proofs[i] =
                (struct proof){{pair->inflation, pair->unevenness, gram_at(review->gram, 0, 0)}, 1};
    }
    prove_terms(review->solver, fit, review->columns, review->rows, is_wanted, review->proofs);
}

void judge_terms(struct solver *solver, const struct design *design, const struct gram *gram,
                 struct rows rows, double threshold, const struct pair *pairs, struct fit *fit,
                 struct verdicts *verdicts)
{
    struct review review = {solver, design, gram, rows, threshold, .fit = fit};
    struct term forms[MOST_TERMS];
    solver_start(solver, design, gram);
    sweep_copy(&solver->base, &solver->all, NULL, solver->all.size);
    choose_terms(solver, design, threshold, review.tests, forms);
    solver_fit(solver, design, forms, fit, review.columns);
    find_proofs(&review, pairs);
    verdicts->own_curves = own_curves_share(&review);
    for (size_t i = 0, place = fit->base_count; i < design->count; i++) {
        const bool is_chosen = form_is_chosen(&forms[i]);
        if (is_chosen) {
            const size_t chosen = place - fit->base_count;
            review.tests[i] = test_at(solver, &solver->all, design, i, 1);
            review.robust[chosen] =
                test_at(solver, &solver->all, design, i, review.proofs[chosen].chance.inflation);
        }
        const struct test *test = &review.tests[i];
        verdicts->of[i] = (struct verdict){
            {test->surprise, test->share, test->surprise / threshold, .unproven = test->surprise},
            .place = is_chosen ? place++ : NONE,
            .is_neighbour = i > OWN_TERM && design->terms[i].has_step &&
                            same_row_share(solver, &solver->all, design, i) > LEAST_SAME_ROW / 2};
    }
    review.neighbours = neighbours_enter(solver, design, threshold);
    verdicts->neighbours = review.neighbours.count;
    for (size_t i = 0; i < design->count; i++) {
        if (verdicts->of[i].place == NONE)
            continue;
        measure_effect(&review, gram_at(gram, 0, 0) / dilution_of(&review, &design->terms[i]),
                       &verdicts->of[i]);
        judge_chosen(&review, i, &verdicts->of[i]);
    }
    drop_trifles(design, verdicts);
}
