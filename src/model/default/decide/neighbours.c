#include "model/default/decide/neighbours.h"

#include "model/default/regression/chance.h"
#include "model/default/screen/nominate.h"

static size_t first_tap(const struct design *design, size_t term)
{
    return design->starts[term] + design->terms[term].features;
}

double same_row_share(struct solver *solver, const struct sweep *from, const struct design *design,
                      size_t term)
{
    struct sweep *part = &solver->part;
    size_t columns[2 + NEIGHBOUR_TAPS] = {design_step(design, OWN_TERM), design_step(design, term)};
    const size_t taps = min_size(design->terms[term].taps, NEIGHBOUR_TAPS);
    for (size_t i = 0; i < taps; i++)
        columns[2 + i] = first_tap(design, term) + i;
    sweep_copy(part, from, columns, 2 + taps);
    while (part->size > 2)
        sweep_eliminate(part);
    const double before = sweep_residual(part, 0);
    sweep_eliminate(part);
    return 1 - sweep_residual(part, 0) / before;
}

struct neighbours neighbours_enter(struct solver *solver, const struct design *design,
                                   double threshold)
{
    struct sweep *all = &solver->all;
    struct neighbours neighbours = {.count = 0};
    const double before = sweep_residual(all, design_step(design, OWN_TERM));
    while (neighbours.count < MOST_NEIGHBOURS) {
        size_t best = NONE;
        double most = LEAST_SAME_ROW;
        for (size_t i = OWN_TERM + 1; i < design->count; i++) {
            const double share =
                design->terms[i].has_step ? same_row_share(solver, all, design, i) : 0;
            if (share > most) {
                most = share;
                best = i;
            }
        }
        if (best == NONE || surprise_of(most * larger(all->freedom, 0), 1) < threshold)
            break;
        sweep_enter(all, first_tap(design, best),
                    min_size(design->terms[best].taps, NEIGHBOUR_TAPS));
        sweep_enter(all, design_step(design, best), 1);
        neighbours.terms[neighbours.count++] = best;
    }
    neighbours.share = 1 - sweep_residual(all, design_step(design, OWN_TERM)) / before;
    return neighbours;
}

/* The term's test when the step of the term `swapped` is out. If the target's is to be the
 * response, it is the same test; if not, the two swap their parts. */
static struct test test_swapped(struct solver *solver, const struct design *design, size_t term,
                                size_t swapped, bool of_target, double dispersion)
{
    const struct term *tested = &design->terms[term];
    const size_t size = tested->features + tested->taps;
    size_t columns[MOST_TERM_COLUMNS + 2];
    for (size_t i = 0; i < size; i++)
        columns[i] = design->starts[term] + i;
    columns[size] = design_step(design, OWN_TERM);
    columns[size + 1] = design_step(design, swapped);
    sweep_copy(&solver->pair, &solver->all, columns, size + 2);
    sweep_leave(&solver->pair, size + 1, 1);
    if (!of_target)
        sweep_enter(&solver->pair, size, 1);
    return test_term(solver, &solver->pair, tested, 0, size + !of_target, dispersion);
}

/* Two sensors on one quantity each explain the other's edges, and would both lose them. So a
 * neighbour explains an edge only if the source drives that neighbour, even given the target. */
struct test neighbours_test(struct solver *solver, const struct design *design,
                            const struct neighbours *neighbours, size_t term, struct test test,
                            double inflation, double threshold)
{
    if (!neighbours->count)
        return test;
    const struct test beside = design->terms[term].has_step
                                   ? test_swapped(solver, design, term, term, true, inflation)
                                   : test_at(solver, &solver->all, design, term, inflation);
    for (size_t i = 0; i < neighbours->count && beside.share < test.share; i++)
        if (neighbours->terms[i] != term &&
            test_swapped(solver, design, term, neighbours->terms[i], false, 1).surprise > threshold)
            return beside;
    return test;
}
