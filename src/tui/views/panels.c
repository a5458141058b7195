#include "tui/views/panels.h"

#include "tui/app.h"
#include "tui/map/map.h"
#include "tui/phrases.h"
#include "tui/views/measure.h"

enum { DRAWING_WIDTH = 100, DRAWING_HEIGHT = 12, SUMMARY_HEIGHT = 9 };

/* 0 for the question's own communities, 1 for those that just changed, 2 for the others. */
static int rank_of(const tui_scene *scene, uint32_t community)
{
    const kith_cover *cover = scene->state->cover;
    if (scene->prompt.state == KITH_ASKING &&
        (kith_span_has(kith_cover_of(cover, scene->prompt.a), community) ||
         kith_span_has(kith_cover_of(cover, tui_second_node(scene)), community)))
        return 0;
    return tui_is_news(scene, community) ? 1 : 2;
}

static void draw_communities(tui_app *app, tui_box box, int columns)
{
    enum { GAP = 3 };
    const tui_scene *scene = &app->scene;
    const tui_tree *tree = &app->communities.tree;
    tui_pen heading = tui_cut_heading(&box, "Communities");
    if (tree->rows.count == 0) {
        tui_notice(box, scene->state ? "None found." : "Looking for them…");
        return;
    }
    tui_printf(&heading, TUI_MUTED, "%s ", tui_count(tree->rows.count).text);
    const int cells = box.height * columns, width = (box.width + GAP) / columns;
    const bool all_fit = tree->rows.count <= (size_t)cells;
    for (int rank = all_fit ? 2 : 0, cell = 0; rank <= 2; rank++)
        for (size_t i = 0; i < tree->rows.count && cell < cells; i++) {
            tui_tree_row row = tree->rows.items[i];
            if (!all_fit && rank_of(scene, row.community) != rank)
                continue;
            row.depth = all_fit ? row.depth : 0;
            tui_pen pen = tui_line(box, cell % box.height);
            tui_take(&pen, cell++ / box.height * width);
            tui_put_tree_row(tui_take(&pen, width - GAP), tree, scene, row);
        }
}

/* Until then the panel would hold nothing but dashes. */
static bool has_scores(const tui_app *app)
{
    return kith_session_info(app->loop).truth ||
           kith_session_row(app->loop, kith_session_lead(app->loop))->predictions > 0;
}

static void put_score_row(tui_pen pen, const kith_detector_row *row, const tui_trend_scale *scale,
                          bool lead)
{
    const tui_measure measure = scale->measure;
    tui_pen name = tui_take(&pen, 14);
    tui_put(&name, TUI_WARN, lead ? "★ " : "  ");
    tui_put(&name, lead ? TUI_BOLD : TUI_PLAIN, row->name);
    tui_pen predicted = tui_take_right(&pen, 14);
    tui_put_right(&predicted, TUI_PLAIN, tui_measure_text(row, TUI_PREDICTED).text);
    if (measure != TUI_PREDICTED) {
        tui_pen value = tui_take(&pen, 6);
        tui_put(&value, TUI_PLAIN, tui_measure_text(row, measure).text);
    }
    tui_put_trend(&pen, lead ? TUI_ACCENT : TUI_MUTED, row, scale);
}

static void draw_scores(const tui_app *app, tui_box box)
{
    const tui_measure measure = tui_main_measure(app->loop);
    tui_pen heading = tui_cut_heading(&box, "Detectors");
    tui_put_right(&heading, TUI_MUTED, " predicted you");
    tui_take(&heading, 3);
    if (measure != TUI_PREDICTED)
        tui_put(&heading, TUI_MUTED, " vs truth ");
    const tui_trend_scale scale = tui_trend_scale_of(app->loop, measure);
    const size_t lead = kith_session_lead(app->loop);
    put_score_row(tui_line(box, 0), kith_session_row(app->loop, lead), &scale, true);
    int shown = 1;
    for (size_t i = 0; i < kith_session_row_count(app->loop) && shown < box.height; i++) {
        const kith_detector_row *row = kith_session_row(app->loop, i);
        if (i != lead && row->cover)
            put_score_row(tui_line(box, shown++), row, &scale, false);
    }
}

static void draw_surroundings(tui_app *app, tui_box box)
{
    tui_cut_heading(&box, tui_asks_node(&app->scene) ? "Around it" : "Around the pair");
    tui_map_draw_pair(app->map, &app->scene, box);
}

/* The detectors get a third of the column, and what a short list of communities leaves over. */
static void draw_column(tui_app *app, tui_box box)
{
    if (!has_scores(app)) {
        draw_communities(app, box, 1);
        return;
    }
    const int communities = 1 + (int)KITH_MIN(app->communities.tree.rows.count, 1000);
    const int most = box.height - 1 - KITH_MIN(box.height / 3, 8);
    draw_communities(app, tui_cut_top(&box, KITH_MIN(KITH_MAX(communities, box.height / 3), most)),
                     1);
    tui_cut_top(&box, 1);
    draw_scores(app, box);
}

static void draw_with_drawing(tui_app *app, tui_box box)
{
    tui_box side = tui_cut_right(&box, KITH_MIN(box.width * 2 / 5 + 4, 64));
    tui_cut_right(&box, 2);
    draw_surroundings(app, box);
    if (app->scene.blind) {
        tui_cut_heading(&side, "Blind mode");
        tui_notice(side, "The communities are hidden, so that they cannot sway you. "
                         "Press b to show them.");
        return;
    }
    if (side.height >= 16) {
        tui_cut_stop_hint(&side, &app->scene, true, 3);
        tui_cut_bottom(&side, 1);
    }
    draw_column(app, side);
}

static void draw_summaries(tui_app *app, tui_box box)
{
    if (app->scene.blind) {
        tui_cut_heading(&box, "Blind mode");
        tui_notice(box, "The communities are hidden. Press b to show them.");
        return;
    }
    if (box.height >= 6 || app->scene.progress.settled)
        tui_cut_stop_hint(&box, &app->scene, false, 1);
    if (!has_scores(app)) {
        draw_communities(app, box, 2);
        return;
    }
    draw_communities(app, tui_cut_left(&box, box.width / 2 - 1), 1);
    tui_cut_left(&box, 3);
    draw_scores(app, box);
}

void tui_panels_draw(tui_app *app, tui_box box)
{
    tui_tree_refresh(&app->communities.tree, &app->scene);
    const bool asking = app->scene.prompt.state == KITH_ASKING;
    if (asking && box.width >= DRAWING_WIDTH && box.height >= DRAWING_HEIGHT) {
        draw_with_drawing(app, box);
        return;
    }
    /* In a tall, narrow window the drawing goes above the summaries. */
    const int spare = box.height - (app->scene.blind ? 2 : SUMMARY_HEIGHT);
    if (asking && spare >= DRAWING_HEIGHT - 2)
        draw_surroundings(app, tui_cut_top(&box, spare));
    if (box.height >= (app->scene.blind ? 2 : 3))
        draw_summaries(app, box);
}
