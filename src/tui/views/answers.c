#include "tui/views/answers.h"

#include <time.h>

#include "tui/app.h"
#include "tui/phrases.h"

static void anchor(tui_answers_view *view)
{
    const kith_u32s *shown = &view->history.shown;
    view->list.cursor = KITH_MIN(view->list.cursor, shown->count ? shown->count - 1 : 0);
    view->anchored = shown->count > 0;
    view->anchor = view->anchored ? shown->items[view->list.cursor] : 0;
}

const kith_answer *tui_answers_selected(tui_answers_view *view, const tui_scene *scene)
{
    tui_history_refresh(&view->history, scene);
    for (size_t i = 0; view->anchored && i < view->history.shown.count; i++)
        if (view->history.shown.items[i] == view->anchor)
            view->list.cursor = i;
    anchor(view);
    return view->anchored ? &view->history.all.items[view->anchor] : NULL;
}

void tui_answers_filter(tui_answers_view *view, tui_filter filter)
{
    view->history.filter = filter;
    view->list = (tui_list){0};
    view->anchored = false;
}

void tui_answers_search(tui_answers_view *view, const char *text)
{
    tui_history_search(&view->history, text);
    tui_answers_filter(view, view->history.filter);
}

bool tui_answers_go_to(tui_answers_view *view, const tui_scene *scene, uint64_t number)
{
    tui_history_refresh(&view->history, scene);
    if (number == 0 || number > view->history.all.count)
        return false;
    tui_answers_search(view, "");
    tui_answers_filter(view, TUI_ALL);
    view->anchored = true;
    view->anchor = (uint32_t)number - 1;
    return true;
}

void tui_answers_release(tui_answers_view *view)
{
    tui_history_release(&view->history);
}

/* Blind mode leaves these filters empty, which must not read as "none". */
static bool is_hidden(const tui_scene *scene, tui_filter filter)
{
    return scene->blind && (filter == TUI_NOT_HONOURED || filter == TUI_DOUBTFUL);
}

static void draw_filters(const tui_history *history, const tui_scene *scene, tui_box *box)
{
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++) {
        const bool on = filter == history->filter;
        const uint32_t count = history->counts[filter];
        tui_printf(&pen,
                   on      ? TUI_ACCENT | TUI_BOLD
                   : count ? TUI_PLAIN
                           : TUI_MUTED,
                   on ? "[%s %s] " : " %s %s  ", tui_filter_name(filter),
                   is_hidden(scene, filter) ? "?" : tui_count(count).text);
    }
    tui_put_hint(&pen, (tui_hint){"←→", tui_room(&pen) >= 9 ? "filter" : ""});
    if (history->search.length > 0) {
        pen = tui_line(tui_cut_top(box, 1), 0);
        tui_printf(&pen, TUI_WARN, " Only those with “%s”.  ", history->search.chars);
        tui_put_hint(&pen, (tui_hint){"Esc", "show all"});
    }
    pen = tui_line(tui_cut_top(box, history->agreement.length > 0), 0);
    tui_printf(&pen, TUI_MUTED, " %s", kith_text_get(&history->agreement));
}

typedef struct answer_cells {
    tui_pen number, a, b, relation, by, remarks;
} answer_cells;

static answer_cells cells_of(const tui_history *history, const tui_scene *scene, tui_pen pen)
{
    const int room = tui_room(&pen), team = history->agreement.length > 0 ? 10 : 0;
    const int names = KITH_MIN((room - team) * 27 / 100, scene->name_width);
    const int digits = tui_width(tui_count(history->all.count).text);
    answer_cells cells;
    tui_pen *const columns[] = {&cells.number, &cells.a, &cells.b, &cells.relation, &cells.by};
    const int widths[] = {KITH_MAX(digits, 3), names, names, 9, team};
    for (size_t i = 0; i < KITH_COUNT(columns); i++) {
        *columns[i] = tui_take(&pen, widths[i]);
        tui_take(&pen, widths[i] > 0 ? 1 + (room > 100) : 0);
    }
    cells.remarks = pen;
    return cells;
}

static void put_answer(const tui_history *history, const tui_scene *scene, uint32_t place,
                       tui_pen pen)
{
    const kith_answer *answer = &history->all.items[place];
    answer_cells cells = cells_of(history, scene, pen);
    tui_put_right(&cells.number, TUI_MUTED, tui_count(place + 1).text);
    tui_put(&cells.a, TUI_PLAIN, kith_graph_name(scene->graph, answer->a));
    tui_put(&cells.b, TUI_PLAIN, kith_graph_name(scene->graph, answer->b));
    tui_put(&cells.relation, tui_relation_style(answer->relation),
            tui_relation_word(answer->relation));
    tui_put(&cells.by, TUI_MUTED, answer->annotator);
    for (tui_filter filter = TUI_DISPUTED; filter > TUI_SKIPPED; filter--)
        if (tui_history_flagged(history, place, filter)) {
            tui_put(&cells.remarks, TUI_BAD, tui_filter_name(filter));
            tui_take(&cells.remarks, 2);
        }
    tui_put(&cells.remarks, TUI_MUTED, answer->rechecked ? "re-checked  " : "");
    tui_put(&cells.remarks, TUI_PLAIN, answer->note);
}

static void draw_table(tui_answers_view *view, const tui_scene *scene, tui_box box)
{
    const tui_history *history = &view->history;
    tui_box header = tui_cut_top(&box, 1);
    const size_t end = tui_list_lay_out(&view->list, history->shown.count, &box);
    header.width = box.width;
    tui_cut_left(&header, 2);
    answer_cells titles = cells_of(history, scene, tui_line(header, 0));
    tui_put_right(&titles.number, TUI_MUTED, "no.");
    tui_put(&titles.a, TUI_MUTED, "pair");
    tui_put(&titles.relation, TUI_MUTED, "answer");
    tui_put(&titles.by, TUI_MUTED, "by");
    tui_put(&titles.remarks, TUI_MUTED, "remarks");
    for (size_t i = view->list.first; i < end; i++)
        put_answer(history, scene, history->shown.items[i], tui_list_line(&view->list, box, i));
    tui_list_mark(&view->list, box, true);
}

static void put_author(tui_pen *pen, const kith_answer *answer)
{
    struct tm when = {0};
    const bool dated = strptime(answer->at, "%Y-%m-%dT%H:%M:%S", &when) != NULL;
    tui_printf(pen, TUI_MUTED, "by %s%s%s ", answer->annotator, *answer->at ? ", " : "",
               dated ? tui_ago(timegm(&when)).text : answer->at);
}

static void flow_flags(tui_flow *flow, const tui_answers_view *view, const kith_answer *answer)
{
    const tui_history *history = &view->history;
    if (answer->disputed && answer->verdict == KITH_NO_LINK)
        tui_flow_put(flow, TUI_BAD, "The annotators are tied, so this is no constraint. ");
    else if (answer->disputed)
        tui_flow_printf(flow, TUI_BAD, "Annotators differ; the majority says %s. ",
                        tui_relation_word(answer->verdict));
    if (tui_history_flagged(history, view->anchor, TUI_DOUBTFUL))
        tui_flow_put(flow, TUI_BAD, "The other evidence contradicts this answer: a slip? ");
    if (tui_history_flagged(history, view->anchor, TUI_NOT_HONOURED))
        tui_flow_printf(flow, TUI_BAD, "The communities still have them %s. ",
                        answer->relation == KITH_MUST_LINK ? "apart" : "together");
}

static void draw_details(const tui_answers_view *view, const tui_scene *scene,
                         const kith_answer *answer, tui_box box)
{
    tui_pen pen = tui_cut_rule(&box);
    tui_printf(&pen, TUI_BOLD, "Answer %s ", tui_count(view->anchor + 1).text);
    put_author(&pen, answer);
    tui_flow flow = tui_flow_in(box, 0);
    flow_flags(&flow, view, answer);
    tui_flow_break(&flow);
    if (*answer->note)
        tui_flow_printf(&flow, TUI_PLAIN, "Note: %s", answer->note);
    tui_flow_break(&flow);
    if (*answer->reason && !scene->blind) {
        kith_text reason = {0};
        kith_reason_format(answer->reason, scene->graph, answer->a, answer->b, &reason);
        tui_flow_printf(&flow, TUI_MUTED, "Why it was asked: %s", kith_text_get(&reason));
        free(reason.chars);
    }
    tui_flow_finish(&flow);
}

static const char *why_empty(const tui_history *history, const tui_scene *scene)
{
    static const char *const by_filter[] = {
        [TUI_ALL] = "No answers yet. Press 1 to go to the question.",
        [TUI_SKIPPED] = "No skipped pairs.",
        [TUI_NOT_HONOURED] = "No answer that the communities go against.",
        [TUI_DOUBTFUL] = "No answer that looks like a slip.",
        [TUI_DISPUTED] = "No disputes. To add a colleague's answers, press i.",
    };
    if (is_hidden(scene, history->filter))
        return "Blind mode hides this list. Press b to show it.";
    return history->search.length > 0 ? "No answer here matches." : by_filter[history->filter];
}

static void draw(tui_app *app, tui_box box)
{
    tui_answers_view *view = &app->answers;
    const kith_answer *answer = tui_answers_selected(view, &app->scene);
    draw_filters(&view->history, &app->scene, &box);
    const kith_outlook *outlook = app->scene.progress.outlook;
    if (view->history.filter == TUI_DOUBTFUL && outlook && !app->scene.blind) {
        tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
        tui_printf(&pen, TUI_MUTED, " By estimate, %s of all answers are slips.",
                   tui_percent(outlook->error_rate).text);
    }
    tui_cut_top(&box, box.height > 24);
    if (!answer) {
        tui_notice(box, why_empty(&view->history, &app->scene));
        return;
    }
    draw_details(view, &app->scene, answer, tui_cut_bottom(&box, 4));
    draw_table(view, &app->scene, box);
}

static void move(tui_app *app, tui_motion motion)
{
    tui_answers_view *view = &app->answers;
    const kith_answer *answer = tui_answers_selected(view, &app->scene);
    const tui_filter filter = view->history.filter;
    if (motion == TUI_LEFT || motion == TUI_PREVIOUS) {
        tui_answers_filter(view, (filter + TUI_FILTER_COUNT - 1) % TUI_FILTER_COUNT);
    } else if (motion == TUI_RIGHT || motion == TUI_NEXT) {
        tui_answers_filter(view, (filter + 1) % TUI_FILTER_COUNT);
    } else if (motion == TUI_BACK) {
        tui_answers_search(view, "");
    } else if (motion == TUI_OPEN && answer) {
        tui_ask_own_pair(app, answer->a, answer->b);
    } else {
        tui_list_move(&view->list, motion, app->scene.pointer);
        anchor(view);
    }
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer all[] = {
        {"same", "set same"},   {"different", "set different"}, {"retract", "retract"},
        {"note", "note"},       {"search", "search"},           {"again", "ask again"},
        {"open", "look again"}, {"import", "import"},           {0}};
    static const tui_offer skipped[] = {{"again", "ask again"},
                                        {"requeue", "all again"},
                                        {"same", "set same"},
                                        {"different", "set different"},
                                        {0}};
    return app->answers.history.filter == TUI_SKIPPED ? skipped : all;
}

const tui_view tui_answers = {"Answers", "Change, retract or annotate any answer.", draw, move,
                              offers};
