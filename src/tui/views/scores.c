#include "tui/views/scores.h"

#include <math.h>

#include "detect/outlook.h"
#include "tui/app.h"
#include "tui/phrases.h"
#include "tui/views/chart.h"

enum { NAME_WIDTH = 16, GAP = 2, TREND_WIDTH = 8 };

/* The measures that some row has, the most telling first. */
typedef struct columns {
    tui_measure measures[TUI_MEASURE_COUNT];
    double best[TUI_MEASURE_COUNT];
    size_t count, picked;
    tui_trend_scale trend;
} columns;

static double best_of(const kith_session *loop, tui_measure measure)
{
    const bool lower = measure != TUI_PREDICTED && kith_score_at(measure - 1)->lower_is_better;
    double best = NAN;
    for (size_t i = 0; i < kith_session_row_count(loop); i++) {
        const double value = tui_measure_now(kith_session_row(loop, i), measure);
        best = lower ? fmin(best, value) : fmax(best, value);
    }
    return best;
}

static void add_column(columns *all, const tui_app *app, tui_measure measure)
{
    const double best = best_of(app->loop, measure);
    for (size_t i = 0; i < all->count; i++)
        if (all->measures[i] == measure)
            return;
    if (measure != TUI_PREDICTED && isnan(best))
        return;
    if (measure == app->scores.measure)
        all->picked = all->count;
    all->best[all->count] = measure == KITH_SCORE_COMMUNITIES + 1 ? NAN : best;
    all->measures[all->count++] = measure;
}

static columns columns_of(const tui_app *app)
{
    columns all = {0};
    add_column(&all, app, TUI_PREDICTED);
    add_column(&all, app, tui_main_measure(app->loop));
    add_column(&all, app, KITH_SCORE_COMMUNITIES + 1);
    add_column(&all, app, KITH_SCORE_HONOURED + 1);
    for (tui_measure measure = 0; measure < TUI_MEASURE_COUNT; measure++)
        add_column(&all, app, measure);
    all.trend = tui_trend_scale_of(app->loop, all.measures[all.picked]);
    return all;
}

static int column_width(tui_measure measure)
{
    const int width = tui_width(tui_measure_name(measure));
    return GAP + (measure == TUI_PREDICTED ? 17 : KITH_MAX(width, 6));
}

/* Scrolls sideways until the picked column is in sight. */
static void keep_in_sight(tui_scores_view *view, const columns *all, int room)
{
    size_t first = all->picked;
    for (room -= column_width(all->measures[first]); first > view->first_column; first--)
        if ((room -= column_width(all->measures[first - 1])) < 0)
            break;
    view->first_column = first;
}

static void put_header(const tui_scores_view *view, const columns *all, tui_pen pen)
{
    tui_pen name = tui_take(&pen, NAME_WIDTH);
    tui_put_right(&name, TUI_ACCENT, view->first_column > 0 ? "←" : "");
    tui_put(&name, TUI_MUTED, "  detector");
    tui_pen more = tui_take_right(&pen, 2);
    for (size_t i = view->first_column; i < all->count; i++) {
        if (column_width(all->measures[i]) > tui_room(&pen)) {
            tui_put_right(&more, TUI_ACCENT, "→");
            return;
        }
        tui_pen cell = tui_take(&pen, column_width(all->measures[i]));
        tui_put_right(&cell, i == all->picked ? TUI_ACCENT | TUI_BOLD | TUI_UNDERLINE : TUI_MUTED,
                      tui_measure_name(all->measures[i]));
    }
    tui_take(&pen, GAP);
    if (tui_room(&pen) >= TREND_WIDTH)
        tui_put(&pen, TUI_ACCENT, "trend");
}

static void put_values(const tui_scores_view *view, const columns *all,
                       const kith_detector_row *row, tui_pen pen)
{
    for (size_t i = view->first_column; i < all->count; i++) {
        const tui_measure measure = all->measures[i];
        if (column_width(measure) > tui_room(&pen))
            return;
        tui_pen cell = tui_take(&pen, column_width(measure));
        const double value = tui_measure_now(row, measure);
        const tui_style style = value == all->best[i] ? TUI_GOOD | TUI_BOLD : TUI_PLAIN;
        tui_printf_right(&cell, style, " %4s", tui_measure_format(measure, value).text);
        if (measure == TUI_PREDICTED && row->predictions > 0)
            tui_put_right(&cell, TUI_MUTED, tui_measure_text(row, measure).text);
    }
    tui_take(&pen, GAP);
    if (tui_room(&pen) >= TREND_WIDTH)
        tui_put_trend(&pen, TUI_MUTED, row, &all->trend);
}

static void put_row(const tui_app *app, const columns *all, size_t index, tui_pen pen)
{
    const kith_detector_row *row = kith_session_row(app->loop, index);
    const bool lead = index == kith_session_lead(app->loop);
    tui_pen name = tui_take(&pen, NAME_WIDTH);
    tui_put(&name, TUI_WARN, lead ? "★ " : "  ");
    tui_put(&name, lead ? TUI_BOLD : TUI_PLAIN, row->name);
    if (row->cover && row->state != KITH_ROW_CURRENT)
        tui_put(&name, TUI_MUTED, " …");
    tui_take_right(&pen, 2);
    if (row->state == KITH_ROW_FAILED)
        tui_printf(&pen, TUI_BAD, "  failed: %s", row->failure ? row->failure : "");
    else if (row->cover)
        put_values(&app->scores, all, row, pen);
    else if (row->state == KITH_ROW_ON_REQUEST)
        tui_put(&pen, TUI_MUTED, "  slow on a network this large; x runs it");
    else
        tui_put(&pen, TUI_MUTED, "  waiting for its turn");
}

static void draw_table(tui_app *app, const columns *all, tui_box box)
{
    tui_list *list = &app->scores.list;
    tui_box header = tui_cut_top(&box, 1);
    const size_t end = tui_list_lay_out(list, kith_session_row_count(app->loop), &box);
    header.width = box.width;
    tui_cut_left(&header, 2);
    keep_in_sight(&app->scores, all, header.width - NAME_WIDTH - 2);
    put_header(&app->scores, all, tui_line(header, 0));
    for (size_t i = list->first; i < end; i++)
        put_row(app, all, i, tui_list_line(list, box, i));
    tui_list_mark(list, box, true);
}

static void put_about(const kith_detector_row *row, tui_pen pen)
{
    tui_take(&pen, 2);
    if (row->detector && row->cover && tui_room(&pen) > 100)
        tui_printf_right(&pen, TUI_MUTED, "  last run %.3f s", row->seconds);
    tui_printf(&pen, TUI_MUTED, "%s: %s", row->name,
               row->detector ? row->detector->summary
                             : "communities from a file, kept as they are");
}

static void draw_chart(const tui_app *app, tui_measure measure, tui_box box)
{
    const kith_detector_row *lead = kith_session_row(app->loop, kith_session_lead(app->loop));
    const kith_detector_row *picked = kith_session_row(app->loop, app->scores.list.cursor);
    const tui_series series[] = {{lead, TUI_WARN, true}, {picked, TUI_ACCENT, false}};
    tui_pen pen = tui_cut_heading(&box, tui_measure_name(measure));
    tui_printf(&pen, TUI_MUTED, "· %s ", tui_measure_help(measure));
    pen = tui_line(tui_cut_top(&box, 1), 0);
    if (lead != picked)
        tui_printf_right(&pen, TUI_WARN, "  ... %s (lead)", lead->name);
    tui_printf_right(&pen, TUI_ACCENT, "─── %s", picked->name);
    tui_chart_draw(box, measure, &series[lead == picked], lead == picked ? 1 : 2);
}

static void draw_sources(const tui_app *app, tui_box *box)
{
    kith_text text = {0};
    if (app->scene.progress.outlook && !app->scene.blind &&
        app->scene.progress.outlook->source_count > 1)
        kith_outlook_put_sources(app->scene.progress.outlook,
                                 kith_ledger_tally(kith_session_info(app->loop).ledger).answers > 0,
                                 &text);
    tui_pen pen = tui_line(tui_cut_bottom(box, text.length > 0), 0);
    tui_pen key = tui_take_right(&pen, tui_width(kith_text_get(&text)) > tui_room(&pen) ? 7 : 0);
    tui_take(&key, 1);
    tui_put_hint(&key, (tui_hint){"E", "more"});
    tui_put(&pen, TUI_PLAIN, kith_text_get(&text));
    free(text.chars);
}

static void draw(tui_app *app, tui_box box)
{
    const columns all = columns_of(app);
    tui_cut_stop_hint(&box, &app->scene, true, 2);
    draw_sources(app, &box);
    const int rows = (int)kith_session_row_count(app->loop) + 1;
    draw_table(app, &all, tui_cut_top(&box, KITH_MIN(rows, (box.height - 2) / 2)));
    put_about(kith_session_row(app->loop, app->scores.list.cursor),
              tui_line(tui_cut_top(&box, box.height > 14 ? 2 : 1), box.height > 14));
    draw_chart(app, all.measures[all.picked], box);
}

static void move(tui_app *app, tui_motion motion)
{
    const columns all = columns_of(app);
    if (motion == TUI_LEFT || motion == TUI_PREVIOUS)
        app->scores.measure = all.measures[(all.picked + all.count - 1) % all.count];
    else if (motion == TUI_RIGHT || motion == TUI_NEXT)
        app->scores.measure = all.measures[(all.picked + 1) % all.count];
    else
        tui_list_move(&app->scores.list, motion, app->scene.pointer);
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer all[] = {
        {"up", "detector"},       {"left", "score"},        {"detector", "make lead"},
        {"settings", "settings"}, {"strategy", "strategy"}, {"evidence", "evidence"},
        {"run", "run"},           {"export", "export"},     {0}};
    (void)app;
    return all;
}

const tui_view tui_scores = {
    "Scores", "Compare the detectors, pick the lead, and see whether answers still help.",
    draw,     move,
    offers,   1};
