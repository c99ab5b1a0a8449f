#include "output/view.h"

const struct view_type graph_view = {0}, responses_view = {0};
