#include "support/stages.h"

#include "base/buffer.h"

#include <stdlib.h>

struct stages *stages_create(const struct series *series, size_t second_recording)
{
    struct stages *stages = allocate(1, sizeof *stages);
    stages->settings = settings_default(METHOD_RF_NLTISO, false);
    stages->settings.nodes = series->nodes;
    settings_draw_frequencies(&stages->settings);
    stages->arena.limit = 1e9;
    stages->plan = (struct plan){&stages->settings, {kernel_at(0), 1}, NULL, &stages->arena};
    stages->rows.count = series->rows;
    history_create(&stages->history, &stages->plan, series->rows);
    basis_create(&stages->basis, &stages->plan);
    dictionary_create(&stages->dictionary, &stages->plan, &stages->history, &stages->basis);
    for (size_t row = 0; row < series->rows; row += BLOCK_ROWS) {
        bool starts[BLOCK_ROWS] = {false};
        const struct tick ticks[BLOCK_ROWS] = {{false}};
        double signals[BLOCK_ROWS * MOST_NODES];
        const struct lesson lesson = {min_size(BLOCK_ROWS, series->rows - row),
                                      value_at(series, row, 0), .starts = starts, .ticks = ticks,
                                      .signals = signals};
        for (size_t i = 0; i < lesson.rows; i++)
            starts[i] = row + i == second_recording;
        history_extend(&stages->history, &lesson);
        for (size_t node = 0; node < series->nodes; node++) {
            sensor_convert(&stages->sensors[node], &lesson, series->nodes, node);
            sensor_read(&stages->sensors[node], &stages->history, node, &lesson,
                        (bool[BLOCK_ROWS]){false});
            sensor_learn(&stages->sensors[node], &stages->history, node, lesson.rows, 1e9);
        }
    }
    return stages;
}

void stages_free(struct stages *stages, struct series *series)
{
    arena_free(&stages->arena);
    settings_free(&stages->settings);
    free(stages);
    free(series->values);
}

float *stages_floats(struct stages *stages, size_t count)
{
    return arena_take(&stages->arena, count + 4 * SERIES_PAD, sizeof(float));
}
