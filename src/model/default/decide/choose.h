/* Which terms of a design earn a place in the fit, and in which form. It reads cross products
 * alone.
 *
 * A form is a term with only its first few features and taps. A term's evidence is the sum over its
 * forms, each with its prior cost, so that nothing hangs on a tie between them. */
#ifndef MODEL_DEFAULT_CHOOSE_H
#define MODEL_DEFAULT_CHOOSE_H

#include "model/default/decide/solver.h"

/* What a term adds to the other columns that are in. */
struct test {
    double surprise; /* over all forms; the rest is of the best one */
    size_t features, taps;
    size_t freedom;   /* its columns that add anything */
    double square;    /* its chi-square */
    double explained; /* its sum of squares */
    double share;     /* of the response's variance that is left without it */
};

/* The term's columns begin at `first` in the regression `from`, whether they are in or not.
 * Each chi-square is divided by the dispersion. */
struct test test_term(struct solver *solver, const struct sweep *from, const struct term *term,
                      size_t first, size_t response, double dispersion);

/* The same for a term of the design that `from` holds, and the target's step. */
struct test test_at(struct solver *solver, const struct sweep *from, const struct design *design,
                    size_t term, double dispersion);

/* The surprise if the variance of the estimate is so many times what the test assumed. */
double test_discounted(const struct test *test, double inflation, double rows);

/* Chooses forwards and backwards from the base, and leaves the choice in solver->all. Writes the
 * test and the form of each term; one that is not chosen has a form without columns. */
void choose_terms(struct solver *solver, const struct design *design, double threshold,
                  struct test *tests, struct term *forms);

/* Cuts the rhythms and the own taps of a base, which solver->all holds, down to those that help. */
void choose_base(struct solver *solver, struct design *base);

static inline bool form_is_chosen(const struct term *form)
{
    return form->features + form->taps > 0;
}

#endif
