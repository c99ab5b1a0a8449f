/* The small files that options name. They may be compressed or encoded as the input may. */
#ifndef INPUT_OPTION_FILES_H
#define INPUT_OPTION_FILES_H

#include "base/failure.h"
#include "base/names.h"
#include "model/truth.h"

/* Sets the frequencies and their count. */
bool read_frequencies(const char *path, struct settings *settings, struct failure *failure);

bool read_truth(const char *path, const struct names *nodes, struct truth *truth,
                struct failure *failure);

/* Adds the file's pairs to knowledge that holds only inputs. */
bool read_known(const char *path, const struct names *nodes, struct knowledge *knowledge,
                struct failure *failure);

#endif
