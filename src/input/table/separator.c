#include "input/table/separator.h"

#include "input/table/header.h"

#include <limits.h>

/* A later file of a log may have times, and no reading yet. */
static bool is_known_gap(struct detector *detector, const struct candidate *candidate)
{
    const struct precedent *precedent = detector->precedent;
    const struct line sample = line_of(&precedent->sample);
    if (!candidate->row.kinds[CELL_TIME] || !sample.length || precedent->form != FORM_TABLE ||
        precedent->delimiter != candidate->separator.delimiter)
        return false;
    cells_split(&detector->other, &sample, candidate->separator);
    return detector->other.count == candidate->row.count;
}

static struct candidate read_with(struct detector *detector, size_t index,
                                  struct separator separator)
{
    struct candidate candidate = {index, separator, survey_at(detector, index, separator),
                                  .first_row = index, .header = NONE};
    candidate.may_be_row = candidate.row.kinds[CELL_NUMBER] || is_known_gap(detector, &candidate);
    if (!candidate.may_be_row)
        return candidate;
    const bool may_name_rows =
        candidate.row.starts_with_text || candidate.row.kinds[CELL_TIME] ||
        (cell_is_one_of(cell_at(&detector->cells, 0), "0|1", false) &&
         (separator.delimiter != ',' || *detector->dialect->lines[index].text == '"'));
    for (size_t above = index; above-- > 0;) {
        if (is_comment_at(detector, above))
            continue;
        const struct survey row = survey_at(detector, above, separator);
        if (row.count != candidate.row.count || row.kinds[CELL_NUMBER] ||
            (row.kinds[CELL_TEXT] && !row.kinds[CELL_TIME]) ||
            (row.units + row.kinds[CELL_EMPTY] == row.count && row.kinds[CELL_MISSING]))
            break;
        candidate.first_row = above;
    }
    header_find(detector, &candidate, may_name_rows);
    return candidate;
}

static long score_of(const struct candidate *candidate)
{
    const struct survey *row = &candidate->row;
    return (candidate->header == NONE
                ? 0
                : 3 - (candidate->header_shift || candidate->spelling > NAMES_WRAPPED)) -
           candidate->separator.unwraps +
           (row->kinds[CELL_NUMBER] ||
                    (row->kinds[CELL_TIME] && candidate->separator.delimiter != ' ')
                ? 1000
                : 0) -
           (long)min_size(row->kinds[CELL_TEXT] + 4 * row->mixed, 900);
}

struct candidate best_candidate(struct detector *detector, size_t index, bool opens_vectors)
{
    static const struct separator usual[] = {{.delimiter = '\t'},        {.delimiter = ';'},
                                             {.delimiter = '|'},         {.delimiter = ','},
                                             {' ', .joins_clock = true}, {.delimiter = ' '}};
    const char given = detector->dialect->given_delimiter;
    const struct line *line = &detector->dialect->lines[index];
    const size_t ways = line_unwrap(line, &detector->text) ? 2 : 1;
    struct candidate best = {0};
    long best_score = LONG_MIN;
    for (size_t i = 0; i < ways * COUNT_OF(usual); i++) {
        struct separator separator = usual[i % COUNT_OF(usual)];
        const bool is_aligned = separator.delimiter == ' ', is_given = given && given != ' ';
        if (is_given ? i % COUNT_OF(usual) > 0
                     : !is_aligned &&
                           (given || !(opens_vectors ||
                                       memchr(line->text, separator.delimiter, line->length))))
            continue;
        separator.delimiter = (char)(is_given ? given : separator.delimiter);
        separator.unwraps = i >= COUNT_OF(usual);
        separator.opens_vectors = opens_vectors;
        const struct candidate candidate = read_with(detector, index, separator);
        if ((is_aligned || is_given || candidate.row.count > 1) &&
            score_of(&candidate) > best_score) {
            best = candidate;
            best_score = score_of(&candidate);
        }
    }
    if (best.separator.joins_clock && !best.row.kinds[CELL_TIME])
        best.separator.joins_clock = false;
    return best;
}
