/* The monitor's part of a state of format version 1 or 2. */
#ifndef MODEL_MONITOR_MIGRATE_H
#define MODEL_MONITOR_MIGRATE_H

#include "model/monitor/monitor.h"

/* Loads it into a new monitor. What those versions did not keep is learned from then on. */
void monitor_migrate(struct monitor *monitor, struct archive *archive);

#endif
