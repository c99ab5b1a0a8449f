#include "output/view.h"

const struct view_type causes_view = {0};
