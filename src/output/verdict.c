#include "output/verdict.h"

#include <math.h>

const struct verdict_words VERDICT_WORDS[VERDICTS] = {
    [COUNTER] = {"no sensors, but counters or clocks",
                 "they take no part in edges, links or incidents, unless -c names them"},
    [SWITCH] = {"switches", "their predictions stay between their two values"},
    [METER] = {"meters", "what drives and is driven is their rate, unless --kind COL=level"},
    [ANGLE] = {"angles", "they go on where their scale ends, unless --kind COL=level"},
    [HELD] = {"held from one reading or step to the next",
              "an edge into them with a shorter lag than that could be the wrong way round, and is "
              "left out if its source is read more often"},
    [INTERPOLATED] = {"interpolated between readings",
                      "they show each reading before it is taken, so an edge from them with a "
                      "shorter lag than that is left out"},
    [OFFSETS] = {"with an offset of their own in each recording",
                 "each recording's mean is taken out, unless --kind COL=level"},
    [STARTUP] = {"not typical at first", "those rows are left out of the model"},
    [STOP] = {"at zero together, as when a plant stands still",
              "those rows are left out of the model"},
};

unsigned verdicts_of(const struct model *model, size_t node, bool with_told)
{
    const struct treatment treatment = model_treatment(model, node);
    const enum signal_kind found = treatment.is_told && !with_told ? KIND_LEVEL : treatment.kind;
    const bool holds[VERDICTS] = {
        [COUNTER] = model_condition(model, node).is_no_sensor,
        [SWITCH] = found == KIND_SWITCH,
        [METER] = found == KIND_METER,
        [ANGLE] = found == KIND_ANGLE,
        [HELD] = treatment.interval && !treatment.is_interpolated,
        [INTERPOLATED] = treatment.is_interpolated,
        [OFFSETS] = treatment.has_offsets,
        [STARTUP] = treatment.skipped > 0,
        [STOP] = treatment.has_stopped,
    };
    unsigned bits = 0;
    for (enum verdict verdict = COUNTER; verdict < VERDICTS; verdict++)
        bits |= (unsigned)holds[verdict] << verdict;
    return bits;
}

void verdict_add_figures(struct buffer *list, enum verdict verdict, struct treatment treatment)
{
    if (verdict == ANGLE)
        buffer_add_string(list, treatment.period > 2 * M_PI + 1 ? " (degrees)" : " (radians)");
    else if (verdict == HELD || verdict == INTERPOLATED)
        buffer_printf(list, " (every %zu rows)", treatment.interval);
    else if (verdict == STARTUP)
        buffer_printf(list, " (from %.6g, to row %llu)", treatment.skipped_value,
                      (unsigned long long)treatment.skipped);
}
