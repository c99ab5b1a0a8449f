/* What every view calls a suspect's symptom and an incident's outcome. */
#ifndef OUTPUT_SYMPTOM_H
#define OUTPUT_SYMPTOM_H

#include "model/monitor/suspects.h"

static inline const char *symptom_name(enum symptom symptom)
{
    static const char *const names[SYMPTOMS] = {"high",  "low",    "noisy",
                                                "stuck", "silent", "unexpected"};
    return names[symptom];
}

static inline const char *outcome_name(enum outcome_kind outcome)
{
    static const char *const names[OUTCOMES] = {"open", "recovered", "new normal"};
    return names[outcome];
}

#endif
