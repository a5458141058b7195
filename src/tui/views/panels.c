#include "tui/views/panels.h"

#include "tui/app.h"
#include "tui/map/map.h"
#include "tui/phrases.h"
#include "tui/views/measure.h"

enum { DRAWING_WIDTH = 100, DRAWING_HEIGHT = 12, SUMMARY_HEIGHT = 9 };

/* 0 for the pair's own communities, 1 for those that just changed, 2 for the others. */
static int rank_of(const tui_scene *scene, uint32_t community)
{
    const kith_cover *cover = scene->state->cover;
    if (scene->prompt.state == KITH_ASKING &&
        (kith_span_has(kith_cover_of(cover, scene->prompt.a), community) ||
         kith_span_has(kith_cover_of(cover, scene->prompt.b), community)))
        return 0;
    return tui_community_changed(&scene->state->identities[community]) ? 1 : 2;
}

static void draw_communities(tui_app *app, tui_box box)
{
    const tui_scene *scene = &app->scene;
    tui_pen heading = tui_cut_heading(&box, "Communities");
    const kith_span order = tui_communities_by_size(&app->communities, scene);
    if (order.count == 0) {
        tui_notice(box, scene->state ? "None found." : "Looking for them…");
        return;
    }
    tui_printf(&heading, TUI_MUTED, "%s ", tui_count(order.count).text);
    int row = 0;
    for (int rank = order.count > (uint32_t)box.height ? 0 : 2; rank <= 2; rank++)
        for (uint32_t i = 0; i < order.count && row < box.height; i++)
            if (order.count <= (uint32_t)box.height || rank_of(scene, order.items[i]) == rank)
                tui_put_community_row(tui_line(box, row++), scene, order.items[i], order.items[0]);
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
    tui_cut_heading(&box, "Around the pair");
    tui_map_draw_pair(app->map, &app->scene, box);
}

/* The detectors get a third of the column, and what a short list of communities leaves over. */
static void draw_column(tui_app *app, tui_box box)
{
    const int communities =
        1 + (int)KITH_MIN(tui_communities_by_size(&app->communities, &app->scene).count, 1000);
    const int most = box.height - 1 - KITH_MIN(box.height / 3, 8);
    draw_communities(app, tui_cut_top(&box, KITH_MIN(KITH_MAX(communities, box.height / 3), most)));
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
    draw_communities(app, tui_cut_left(&box, box.width / 2 - 1));
    tui_cut_left(&box, 3);
    draw_scores(app, box);
}

void tui_panels_draw(tui_app *app, tui_box box)
{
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
