#include "output/view.h"

static const struct view_type *type_of(const struct view_options *options)
{
    static const struct view_type *const tables[EMIT_COUNT] = {
        [EMIT_NORMS] = &norms_view,
        [EMIT_RESIDUALS] = &residuals_view,
        [EMIT_PREDICTIONS] = &predictions_view,
        [EMIT_ANOMALY] = &anomaly_view,
        [EMIT_EDGES] = &edges_view,
        [EMIT_MATRIX] = &matrix_view,
        [EMIT_CHANGES] = &changes_view,
        [EMIT_SCORE] = &score_view,
        [EMIT_CURVES] = &curves_view,
        [EMIT_LINKS] = &links_view,
        [EMIT_INCIDENTS] = &incidents_view,
        [EMIT_GRAPH] = &graph_view,
        [EMIT_RESPONSES] = &responses_view,
        [EMIT_CAUSES] = &causes_view,
    };
    if (options->watch)
        return &watch_view;
    if (options->format == FORMAT_DOT)
        return &dot_view;
    return options->format == FORMAT_HTML ? &report_view : tables[options->emit];
}

void view_begin(struct view *view)
{
    view->type = type_of(view->options);
    view->table =
        (struct table){view->sink, view->options->format, .digits = view->options->digits};
    if (view->type->begin)
        view->type->begin(view);
}

void view_end(struct view *view)
{
    if (view->type->end)
        view->type->end(view);
    table_free(&view->table);
}

bool view_takes_other_nodes(const struct view *view)
{
    const struct view_type *const types[] = {
        &anomaly_view, &incidents_view, &edges_view,     &links_view,  &changes_view,
        &curves_view,  &graph_view,     &responses_view, &causes_view, &dot_view};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (view->type == types[i])
            return true;
    return false;
}

void view_start_header(struct view *view)
{
    table_column(&view->table, *view->time_name ? view->time_name : "t");
}

void view_write_header(struct view *view, const char *columns)
{
    view_start_header(view);
    table_columns(&view->table, columns);
    table_end_header(&view->table);
}

void view_start_line(struct view *view, const struct moment *moment)
{
    if (*view->time_name)
        table_string(&view->table, moment->time);
    else
        table_integer(&view->table, moment->number);
}
