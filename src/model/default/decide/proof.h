/* Holds each chosen term of a fit against the rows themselves. */
#ifndef MODEL_DEFAULT_PROOF_H
#define MODEL_DEFAULT_PROOF_H

#include "model/default/decide/solver.h"

struct proof {
    struct chance_match chance;
    double held_out; /* the share of the error that it cuts on rows that it was not fitted to */
};

/* For the fit in solver->all, as solver_fit gave it, and the rows of its cross products. Writes
 * proofs[chosen term] where is_wanted[chosen term]. A term that began within the rows is judged on
 * its own rows. */
void prove_terms(struct solver *solver, const struct fit *fit, const size_t *columns,
                 struct rows rows, const bool *is_wanted, struct proof *proofs);

#endif
