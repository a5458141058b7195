#include "tui/frame.h"

#include "tui/actions/table.h"
#include "tui/app.h"
#include "tui/flow.h"
#include "tui/phrases.h"

enum { NARROWEST = 60, LOWEST = 18, MOST_MESSAGE_ROWS = 6, TABS_WIDTH = 50 };

bool tui_frame_fits(tui_box screen)
{
    return screen.width >= NARROWEST && screen.height >= LOWEST;
}

/* The word comes before the tabs in any squeeze, and the count after them. */
static void draw_saved(const tui_app *app, const kith_session_facts *info, tui_pen *pen)
{
    const bool kept = *info->path && !info->read_only;
    const char *word = app->unsaved ? "NOT SAVED" : kept ? "saved" : "not kept";
    const tui_figure answers = tui_counted(kith_ledger_tally(info->ledger).answers, "answer");
    if (tui_room(pen) >= TABS_WIDTH + tui_width(word) + 3 + tui_width(answers.text))
        tui_printf_right(pen, TUI_MUTED, " · %s", answers.text);
    tui_put_right(pen, app->unsaved || !kept ? TUI_BAD | TUI_BOLD : TUI_GOOD, word);
}

static void draw_tabs(const tui_app *app, const kith_session_facts *info, tui_pen pen)
{
    draw_saved(app, info, &pen);
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, tui_room(&pen) >= TABS_WIDTH + 5 ? "kith " : "");
    for (tui_view_id id = 0; id < TUI_VIEW_COUNT; id++) {
        const tui_pen start = pen;
        if (id == app->view) {
            tui_printf(&pen, TUI_SELECTED | TUI_BOLD, "[%d %s]", id + 1, tui_view_at(id)->name);
        } else {
            tui_printf(&pen, TUI_ACCENT | TUI_BOLD, " %d", id + 1);
            tui_printf(&pen, TUI_PLAIN, " %s ", tui_view_at(id)->name);
        }
        tui_button(&start, &pen, '1' + id);
    }
}

static void draw_session(const tui_app *app, const kith_session_facts *info, tui_pen pen)
{
    const kith_activity activity = kith_session_activity(app->loop);
    tui_take_right(&pen, 2);
    tui_printf_right(&pen, TUI_MUTED, " · %s · %s%s ",
                     tui_counted(info->graph->node_count, "node").text, info->strategy->name,
                     info->blind ? " · blind" : "");
    tui_printf_right(&pen, TUI_MUTED, " %s", tui_brief(info->name).text);
    if (activity.name && tui_room(&pen) > 16) {
        tui_gauge(&pen, activity.done, 6);
        tui_printf(&pen, TUI_MUTED, " updating %s ", activity.name);
    }
}

static void put_offers(tui_pen *pen, const tui_offer *offers)
{
    for (; offers->action; offers++)
        tui_put_hint(pen, (tui_hint){tui_action_key(offers->action).text, offers->label});
}

static void draw_offers(const tui_app *app, tui_pen pen)
{
    static const tui_offer always[] = {{"help", "help"}, {"quit", "quit"}, {0}};
    tui_pen right = tui_take_right(&pen, tui_width("? help  q quit"));
    tui_take_right(&pen, 2);
    put_offers(&right, always);
    put_offers(&pen, tui_view_at(app->view)->offers(app));
}

/* A long message grows upwards over the view, so that the view keeps its layout. */
static void draw_message(const tui_app *app, const kith_session_facts *info, tui_box above)
{
    static const tui_style styles[] = {[TUI_TOLD] = TUI_PLAIN,
                                       [TUI_DONE] = TUI_GOOD,
                                       [TUI_WARNED] = TUI_WARN,
                                       [TUI_FAILED] = TUI_BAD | TUI_BOLD};
    const char *text = kith_text_get(&app->message);
    const int mark = app->tone == TUI_WARNED || app->tone == TUI_FAILED ? 2 : 0;
    const int rows = *text ? tui_rows_of(text, above.width - mark) : 1;
    tui_box box = tui_cut_bottom(&above, KITH_MIN(rows, MOST_MESSAGE_ROWS) + 1);
    tui_clear(box);
    draw_session(app, info, tui_cut_rule(&box));
    tui_pen pen = tui_line(box, 0);
    if (!*text) {
        tui_put_last_answer(&pen, &app->scene);
        return;
    }
    pen = tui_line(tui_cut_left(&box, mark), 0);
    tui_put(&pen, styles[app->tone] | TUI_BOLD, "!");
    tui_paragraph(box, styles[app->tone], text);
}

void tui_frame_draw(tui_app *app, tui_box screen)
{
    const kith_session_facts info = kith_session_info(app->loop);
    tui_box box = tui_inset(screen, 1, 0);
    draw_tabs(app, &info, tui_line(tui_cut_top(&box, 1), 0));
    tui_cut_rule(&box);
    const tui_pen foot = tui_line(tui_cut_bottom(&box, 1), 0);
    tui_box body = box;
    tui_cut_bottom(&body, 2);
    tui_view_at(app->view)->draw(app, body);
    draw_message(app, &info, box);
    draw_offers(app, foot);
}
