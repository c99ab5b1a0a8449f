#include "input/value/cell.h"

static inline char lowered(char c, bool any_case)
{
    return (char)(any_case && is_letter(c) ? c | ' ' : c);
}

bool cell_is_one_of(struct cell cell, const char *words, bool any_case)
{
    do {
        size_t i = 0;
        while (i < cell.length && words[i] && words[i] != '|' &&
               lowered(words[i], any_case) == lowered(cell.text[i], any_case))
            i++;
        words += i;
        if (i == cell.length && (!*words || *words == '|'))
            return true;
        while (*words && *words != '|')
            words++;
    } while (*words++);
    return false;
}

struct cell cell_stem(struct cell cell, const char *stops)
{
    size_t length = 0;
    while (length < cell.length && !strchr(stops, cell.text[length]))
        length++;
    return (struct cell){cell.text, length};
}
