#include "model/monitor/migrate.h"

#define VERSION1_MEMORY 8000.0

/* Version 2 had one sign for the error and the residual, then those from the bias to the drift,
 * and the rest in rows. */
enum { OLD_SIGNS = 6, OLD_REST = 5 };

struct old_sums {
    double rows[OLD_SIGNS], squares[OLD_SIGNS], fourths[OLD_SIGNS];
    double level, block_steps;
};

struct old_signs {
    struct old_sums usual, all, blocks[2];
    double scales[2 * OLD_SIGNS];
    double low, high, block_mean, centre, grain, last, has_last, readings, is_fresh;
    double bias, energy, drift, rest, distances[2];
    double excused, recurrences;
};

static struct sums sums_of(const struct old_sums *old, double grain)
{
    /* The steps are at least as large as the errors. */
    struct sums sums = {.level = old->level,
                        .block_steps = old->block_steps,
                        .steps = 2 * old->squares[0],
                        .grain = grain};
    for (size_t sign = 0; sign <= SIGN_REST; sign++) {
        const size_t from = sign ? sign - 1 : 0;
        sums.rows[sign] = old->rows[from];
        sums.squares[sign] = old->squares[from];
        sums.fourths[sign] = old->fourths[from];
    }
    /* Over rests of L rows, the sums of r, r^2 and r^4 are as L^2 / 2, L^3 / 3 and L^5 / 5. */
    const double squares = old->squares[OLD_REST], fourths = old->fourths[OLD_REST];
    sums.squares[SIGN_REST] = fourths > 0 ? 1.5 * squares * sqrt(0.6 * squares / fourths) : 0;
    sums.fourths[SIGN_REST] = squares;
    return sums;
}

/* Version 1 knew the errors alone: their count, mean square, fourth moment over that, and running
 * mean. */
static void load_version1(struct old_signs *old, struct archive *archive)
{
    double moments[4] = {0};
    archive_doubles(archive, moments, COUNT_OF(moments));
    const double rows = smaller(moments[0], VERSION1_MEMORY);
    old->usual.rows[0] = rows;
    old->usual.squares[0] = rows * moments[1];
    old->usual.fourths[0] = rows * moments[1] * moments[2];
    old->all = old->usual;
    old->grain = sqrt(larger(moments[1], 0));
    old->is_fresh = 1;
}

static void load_signs(struct signs *signs, struct archive *archive)
{
    struct old_signs old = {0};
    if (archive->version == 1)
        load_version1(&old, archive);
    else
        archive_record(archive, &old, sizeof old);
    signs->baseline = (struct baseline){.usual = sums_of(&old.usual, old.grain),
                                        .all = sums_of(&old.all, old.grain),
                                        .centre = old.centre,
                                        .centre_rows = old.usual.rows[SIGN_LEVEL - 1],
                                        .block_mean = old.block_mean};
    signs->running = (struct running){.has_read = old.readings > 0 && old.is_fresh == 0,
                                      .last = old.last,
                                      .distances = {old.distances[0], old.distances[1]},
                                      .bias = old.bias,
                                      .energy = old.energy,
                                      .drift = old.drift,
                                      .rest = old.rest,
                                      .silence = old.has_last == 0};
    signs->range = (struct range){old.readings, old.low, old.high};
    signs->excused = old.excused;
    signs_rescale(signs);
}

/* Version 2 had at most one open incident. */
static void load_incident(struct monitor *monitor, struct archive *archive)
{
    struct incidents *incidents = &monitor->incidents;
    struct open_incident *open = &incidents->places[0];
    const size_t targets = monitor->targets.count;
    bool is_open = false;
    uint64_t since_open = 0;
    for (size_t target = 0; target < targets; target++) {
        bool has_joined = false;
        archive_flags(archive, &has_joined, 1);
        if (!has_joined)
            continue;
        incidents->members[target].place = 1;
        tally_begin(&open->tallies[target], &monitor->targets.signs[target], 0);
        open->joined++;
    }
    archive_doubles(archive, &monitor->last_step, 1);
    archive_u64(archive, &monitor->warmed);
    archive_u64(archive, &open->rows);
    archive_u64(archive, &open->calm);
    archive_u64(archive, &since_open);
    archive_flags(archive, &is_open, 1);
    archive_u64(archive, &incidents->count);
    archive_size(archive, &open->peak.target, targets - 1);
    archive_doubles(archive, &open->peak.score, 1);
    open->peak.number = is_open ? incidents->count : 0;
    open->peak.event = INCIDENT_END;
}

void monitor_migrate(struct monitor *monitor, struct archive *archive)
{
    for (size_t target = 0; target < monitor->targets.count; target++)
        load_signs(&monitor->targets.signs[target], archive);
    if (archive->version > 1)
        load_incident(monitor, archive);
}
