#include "tui/frame.h"

#include <stdio.h>

#include "tui/actions/table.h"
#include "tui/app.h"
#include "tui/flow.h"
#include "tui/phrases.h"

enum { NARROWEST = 60, LOWEST = 18, MOST_MESSAGE_ROWS = 6, TABS_WIDTH = 50 };

bool tui_frame_fits(tui_box screen)
{
    return screen.width >= NARROWEST && screen.height >= LOWEST;
}

/* In a squeeze the word comes first, then the tabs, then how much is confirmed. A count of answers
 * that has no room goes on the rule below. */
static void draw_saved(const tui_app *app, const kith_session_facts *info, tui_pen *pen,
                       tui_pen rule)
{
    const bool kept = *info->path && !info->read_only, unsaved = app->unsaved || info->replaced;
    const char *word = unsaved ? "NOT SAVED" : kept ? "saved" : "not kept";
    const tui_figure answers = tui_counted(kith_ledger_tally(info->ledger).answers, "answer");
    const uint32_t confirmed = kith_session_confirmed_nodes(app->loop),
                   nodes = info->graph->node_count;
    const int spare = tui_room(pen) - TABS_WIDTH - tui_width(word);
    char share[128];
    if (spare >= 60)
        snprintf(share, sizeof share, "%s of %s confirmed", tui_count(confirmed).text,
                 tui_counted(nodes, "node").text);
    else
        snprintf(share, sizeof share, "%s confirmed", tui_percent((double)confirmed / nodes).text);
    const int for_share = tui_width(share) + 4, for_answers = tui_width(answers.text) + 3;
    const bool with_share = spare >= for_share + (confirmed ? 0 : for_answers + 5);
    if (spare >= for_answers + (with_share ? for_share : 0))
        tui_printf_right(pen, TUI_MUTED, " · %s", answers.text);
    else
        tui_printf_right(&rule, TUI_MUTED, " %s", answers.text);
    tui_put_right(pen, unsaved || !kept ? TUI_BAD | TUI_BOLD : TUI_GOOD, word);
    if (with_share) {
        tui_put_right(pen, TUI_MUTED, " · ");
        tui_put_right(pen, confirmed ? TUI_PLAIN : TUI_MUTED, share);
    }
}

static void draw_tabs(const tui_app *app, const kith_session_facts *info, tui_pen pen, tui_pen rule)
{
    draw_saved(app, info, &pen, rule);
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, tui_room(&pen) >= TABS_WIDTH + 6 ? "kith " : "");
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

static tui_hint hint_of(const tui_offer *offer, tui_figure *key)
{
    *key = tui_action_key(offer->action);
    return (tui_hint){key->text, offer->label};
}

static void draw_offers(const tui_app *app, tui_box box)
{
    tui_pen first = tui_line(box, 0), last = tui_line(box, box.height - 1);
    tui_pen right = tui_take_right(&last, tui_width("? help  q quit"));
    tui_take_right(&last, 2);
    tui_put_hints(&right, (const tui_hint[]){{"?", "help"}, {"q", "quit"}, {0}});
    tui_figure key;
    const tui_offer *offer = tui_view_at(app->view)->offers(app);
    while (box.height > 1 && offer->action && tui_put_hint(&first, hint_of(offer, &key)))
        offer++;
    for (; offer->action; offer++)
        tui_put_hint(&last, hint_of(offer, &key));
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
    const tui_pen top = tui_line(tui_cut_top(&box, 1), 0);
    draw_tabs(app, &info, top, tui_cut_rule(&box));
    const tui_box foot = tui_cut_bottom(&box, tui_view_at(app->view)->offer_rows);
    tui_box body = box;
    tui_cut_bottom(&body, 2);
    tui_view_at(app->view)->draw(app, body);
    draw_message(app, &info, box);
    draw_offers(app, foot);
}
