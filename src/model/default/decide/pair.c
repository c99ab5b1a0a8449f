#include "model/default/decide/pair.h"

#include "model/default/regression/chance.h"

#include <math.h>

#define LEAST_SURPRISE (-30.0)

/* A monitor looks at its graph again and again, so an announcement takes a wider margin than a
 * place in one graph, and then stands down to a narrower one. */
#define ANNOUNCING 1.5
#define ANNOUNCING_SURPRISE 3.0 /* thresholds */
#define STANDING 0.6

/* Until here a fit is short of rows, and a grandparent may stand in for a parent. */
#define ANNOUNCING_ROWS 100.0

/* Of two pairs that are no edges, the one that moves together is the likelier to hide one. This
 * weighs that evidence in their ranks. */
#define COMOVEMENT_WEIGHT 8.0

/* Keeps the order, and stays below the limit. */
static double held_below(double surprise, double limit)
{
    return surprise * limit / (limit + (surprise + fabs(surprise)) / 2);
}

/* The share of the variance that would give this surprise. It is smooth and rising, so that even
 * the weakest pairs keep their order. */
static double share_for(double surprise, double rows)
{
    const double square = surprise + sqrt(surprise * surprise + 4);
    return square / (square + rows);
}

struct standard standard_for(double threshold, double rows)
{
    return (struct standard){threshold, rows, share_for(threshold, rows)};
}

void pair_decide(struct pair *pair, const struct finding *finding, const struct standard *standard)
{
    const double threshold = standard->threshold, rows = standard->rows;
    pair->announced = pair->announced ? finding->margin > STANDING
                                      : (pair->has_held || finding->is_new) &&
                                            finding_holds(finding, ANNOUNCING) &&
                                            finding->surprise > ANNOUNCING_SURPRISE * threshold &&
                                            rows > ANNOUNCING_ROWS;
    pair->announced |= finding->is_known;
    pair->present = pair->announced || finding_holds(finding, 1);
    pair->predicts = pair->present || finding->proof > 1;
    pair->lag = (uint16_t)finding->lag;
    pair->inflation = (float)finding->inflation;
    pair->unevenness = (float)finding->unevenness;
    if (pair->present) {
        pair->surprise = (float)larger(finding->surprise, LEAST_SURPRISE);
        pair->norm = (float)sqrt(larger(finding->share, standard->least_share));
    } else if (finding->surprise > LEAST_SURPRISE) {
        const double rank =
            held_below(held_below(larger(finding->surprise, finding->unproven), threshold) +
                           COMOVEMENT_WEIGHT * pair->comovement,
                       threshold);
        pair->surprise = (float)held_below(finding->surprise, threshold);
        const double share = share_for(rank, rows);
        pair->norm = (float)(sqrt(share) * (share / standard->least_share));
    } else {
        pair->surprise = (float)LEAST_SURPRISE;
        pair->norm = 0;
    }
}

void ledger_add(struct ledger *ledger, const struct pair *pair, double keep)
{
    ledger->surprise = (float)(keep * ledger->surprise + larger(pair->surprise, 0));
    ledger->energy = (float)(keep * ledger->energy + (double)pair->norm * pair->norm);
    ledger->best *= (float)keep;
    if (pair->surprise > ledger->best) {
        ledger->best = pair->surprise;
        ledger->lag = pair->lag;
    }
}

struct finding ledger_consult(const struct ledger *ledger, double windows, struct finding finding,
                              double threshold)
{
    const double surprise = surprise_of_sum(ledger->surprise, windows);
    if (!(surprise / threshold > larger(smaller(finding.margin, finding.proof), 0)))
        return finding;
    return (struct finding){surprise,
                            ledger->energy / windows,
                            surprise / threshold,
                            surprise / threshold,
                            (size_t)clamp(ledger->lag, 1, UINT16_MAX),
                            .unproven = surprise};
}

void pairs_transfer(struct pair *pairs, size_t count, struct archive *archive)
{
    float *const reals[] = {&pairs->surprise,   &pairs->norm,     &pairs->inflation,
                            &pairs->unevenness, &pairs->screened, &pairs->comovement,
                            &pairs->news};
    uint16_t *const counts[] = {&pairs->news_runs, &pairs->lag, &pairs->reported_lag};
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        archive_numbers(archive, reals[i], sizeof(float), count, sizeof *pairs / sizeof(float));
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        archive_numbers(archive, counts[i], sizeof(uint16_t), count,
                        sizeof *pairs / sizeof(uint16_t));
    for (size_t source = 0; source < count; source++) {
        archive_flags(archive, &pairs[source].present, 1);
        archive_flags(archive, &pairs[source].has_held, 1);
        archive_flags(archive, &pairs[source].predicts, 1);
        pairs[source].announced = pairs[source].reported_lag > 0;
    }
}

void ledger_transfer(struct ledger *ledger, size_t count, struct archive *archive)
{
    if (ledger)
        archive_numbers(archive, ledger, sizeof(float), count * sizeof *ledger / sizeof(float), 1);
}
