/* The monitor's part of a state; rfnltiso(5) has the layout. */
#include "model/monitor/migrate.h"

static void transfer_target(struct monitor *monitor, size_t target, struct archive *archive)
{
    struct signs *signs = &monitor->targets.signs[target];
    struct member *member = &monitor->incidents.members[target];
    archive_record(archive, &signs->baseline, sizeof signs->baseline);
    archive_record(archive, &signs->running, sizeof signs->running);
    archive_record(archive, &signs->range, sizeof signs->range);
    archive_doubles(archive, &signs->excused, 1);
    archive_size(archive, &member->place, MOST_OPEN);
    archive_u64(archive, &member->rows);
    archive_u64(archive, &member->calm);
    archive_u64(archive, &member->held);
    archive_doubles(archive, &member->peak, 1);
    if (archive->loading)
        signs_rescale(signs);
}

static void transfer_incident(struct open_incident *open, size_t targets, struct archive *archive)
{
    archive_u64(archive, &open->peak.number);
    if (!open->peak.number)
        return;
    open->peak.event = INCIDENT_END;
    archive_size(archive, &open->peak.target, targets - 1);
    archive_doubles(archive, &open->peak.score, 1);
    archive_u64(archive, &open->rows);
    archive_u64(archive, &open->since_spread);
    archive_u64(archive, &open->calm);
    archive_u64(archive, &open->joined);
    archive_flags(archive, &open->has_settled, 1);
    for (size_t target = 0; target < targets; target++) {
        bool has_joined = open->tallies[target].rows > 0;
        archive_flags(archive, &has_joined, 1);
        if (has_joined)
            archive_record(archive, &open->tallies[target], sizeof *open->tallies);
    }
}

/* Counts the open incidents. False if their numbers or their members cannot be. */
static bool check_incidents(struct incidents *incidents)
{
    size_t distinct = 0;
    uint64_t number = 0;
    for (const struct open_incident *open; (open = incidents_after(incidents, number)); distinct++)
        number = open->peak.number;
    incidents->open = 0;
    for (size_t i = 0; i < MOST_OPEN; i++)
        incidents->open += incidents->places[i].peak.number > 0;
    for (size_t target = 0; target < incidents->targets->count; target++) {
        const size_t place = incidents->members[target].place;
        if (place && !incidents->places[place - 1].peak.number)
            return false;
    }
    return distinct == incidents->open && number <= incidents->count &&
           incidents->count <= INT64_MAX;
}

void monitor_transfer(struct monitor *monitor, struct archive *archive)
{
    if (archive->version < 3) {
        monitor_migrate(monitor, archive);
    } else {
        for (size_t target = 0; target < monitor->targets.count; target++)
            transfer_target(monitor, target, archive);
        archive_doubles(archive, &monitor->last_step, 1);
        archive_u64(archive, &monitor->warmed);
        archive_u64(archive, &monitor->incidents.count);
        for (size_t i = 0; i < MOST_OPEN; i++)
            transfer_incident(&monitor->incidents.places[i], monitor->targets.count, archive);
    }
    archive->failed |= !check_incidents(&monitor->incidents);
}
