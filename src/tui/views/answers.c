#include "tui/views/answers.h"

#include <time.h>

#include "graph/columns/cells.h"
#include "tui/app.h"
#include "tui/phrases.h"
#include "tui/steps.h"
#include "tui/views/dispute.h"

static void anchor(tui_answers_view *view)
{
    const tui_history_rows *shown = &view->history.shown;
    view->list.count = shown->count;
    view->list.cursor = KITH_MIN(view->list.cursor, shown->count ? shown->count - 1 : 0);
    view->anchored = shown->count > 0;
    view->anchor = view->anchored ? shown->items[view->list.cursor].head : 0;
}

static bool holds_anchor(const tui_answers_view *view, size_t index)
{
    const tui_history_rows *shown = &view->history.shown;
    return index < shown->count && view->anchor >= shown->items[index].first &&
           view->anchor - shown->items[index].first < shown->items[index].count;
}

const tui_history_row *tui_answers_selected(tui_answers_view *view, const tui_scene *scene)
{
    tui_history_refresh(&view->history, scene);
    for (size_t i = 0;
         view->anchored && !holds_anchor(view, view->list.cursor) && i < view->history.shown.count;
         i++)
        if (holds_anchor(view, i))
            view->list.cursor = i;
    anchor(view);
    return view->anchored ? &view->history.shown.items[view->list.cursor] : NULL;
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
    const kith_u32s *numbers = &view->history.numbers;
    const uint32_t place = kith_span_find((kith_span){numbers->items, (uint32_t)numbers->count},
                                          (uint32_t)KITH_MIN(number, KITH_NONE));
    if (place == KITH_NONE)
        return false;
    tui_answers_search(view, "");
    tui_answers_filter(view, TUI_ALL);
    view->anchored = true;
    view->anchor = place;
    return true;
}

void tui_answers_release(tui_answers_view *view)
{
    tui_history_release(&view->history);
    for (size_t i = 0; i < KITH_COUNT(view->cards); i++)
        tui_attributes_release(&view->cards[i].attributes);
}

/* Blind mode leaves these filters empty, which must not read as "none". */
static bool is_hidden(const tui_scene *scene, tui_filter filter)
{
    return scene->blind && (filter == TUI_NOT_HONOURED || filter == TUI_DOUBTFUL);
}

static void draw_filters(tui_answers_view *view, const tui_scene *scene, tui_box *box)
{
    const tui_history *history = &view->history;
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++) {
        const bool on = filter == history->filter;
        const uint32_t count = history->counts[filter];
        const int start = pen.x;
        tui_printf(&pen,
                   on      ? TUI_ACCENT | TUI_BOLD
                   : count ? TUI_PLAIN
                           : TUI_MUTED,
                   on ? "[%s %s] " : " %s %s  ", tui_filter_name(filter),
                   is_hidden(scene, filter) ? "?" : tui_count(count).text);
        view->filters[filter] = (tui_box){start, pen.y, pen.x - start, 1};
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
    const int room = tui_room(&pen),
              team = kith_ledger_annotator(kith_session_info(scene->loop).ledger, 1) ? 10 : 0;
    const int names = KITH_MIN((room - team) * 27 / 100, KITH_MAX(scene->name_width, 20));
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

/* How many nodes and communities the words that are like the row's head are about. */
static void count_alike(const tui_history *history, const tui_history_row *row, uint32_t *nodes,
                        uint32_t *communities)
{
    const kith_answer *head = &history->all.items[row->head];
    *nodes = *communities = 0;
    for (uint32_t i = row->first; i < row->first + row->count; i++) {
        const kith_answer *word = &history->all.items[i];
        if (word->kind != head->kind || word->relation != head->relation ||
            (word != head && word->topic == head->topic))
            continue;
        *nodes += word->community == head->community;
        *communities += word->a == head->a;
    }
}

static void put_subjects(const tui_history *history, const tui_scene *scene,
                         const tui_history_row *row, answer_cells *cells)
{
    const kith_answer *head = &history->all.items[row->head];
    if (head->kind == KITH_STATEMENT_NAME) {
        tui_printf(&cells->a, TUI_PLAIN, "community %u", head->community);
        tui_put(&cells->b, TUI_PLAIN, head->text);
        return;
    }
    if (head->a == KITH_NONE) {
        tui_put(&cells->a, TUI_PLAIN, tui_name_by_number(scene, head->community).text);
        tui_put(&cells->b, TUI_PLAIN,
                head->other ? tui_name_by_number(scene, head->other).text : "");
        return;
    }
    uint32_t nodes = 0, communities = 0;
    count_alike(history, row, &nodes, &communities);
    tui_put(&cells->a, TUI_PLAIN,
            nodes > 1 ? tui_counted(nodes, "node").text : kith_graph_name(scene->graph, head->a));
    if (head->b != KITH_NONE)
        tui_put(&cells->b, TUI_PLAIN, kith_graph_name(scene->graph, head->b));
    else if (communities > 1)
        tui_put(&cells->b, TUI_PLAIN, tui_counted(communities, "community").text);
    else if (head->community)
        tui_put(&cells->b, TUI_PLAIN, tui_name_by_number(scene, head->community).text);
}

static void put_row(const tui_history *history, const tui_scene *scene, const tui_history_row *row,
                    tui_pen pen)
{
    const kith_answer *head = &history->all.items[row->head];
    answer_cells cells = cells_of(history, scene, pen);
    tui_put_right(&cells.number, TUI_MUTED, tui_count(history->numbers.items[row->head]).text);
    put_subjects(history, scene, row, &cells);
    if (history->filter == TUI_DISPUTED && tui_is_yes_or_no(head)) {
        tui_put(&cells.relation, TUI_BAD,
                head->verdict == KITH_NO_LINK ? "tied"
                                              : kith_statement_word(head->kind, head->verdict));
        tui_printf(&cells.by, TUI_MUTED, "%u people", row->count);
        return;
    }
    tui_put(&cells.relation, tui_relation_style(head->relation), tui_statement_word(head));
    tui_put(&cells.by, TUI_MUTED, head->annotator);
    for (tui_filter filter = TUI_DISPUTED; filter > TUI_SKIPPED; filter--)
        if (tui_history_flagged(row, filter)) {
            tui_put(&cells.remarks, TUI_BAD, tui_filter_name(filter));
            tui_take(&cells.remarks, 2);
        }
    tui_put(&cells.remarks, TUI_ACCENT, head->ruling ? "ruling  " : "");
    tui_put(&cells.remarks, TUI_MUTED, head->rechecked ? "re-checked  " : "");
    tui_put(&cells.remarks, TUI_PLAIN, head->note);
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
    tui_put(&titles.a, TUI_MUTED, "about");
    tui_put(&titles.relation, TUI_MUTED, "answer");
    tui_put(&titles.by, TUI_MUTED, "by");
    tui_put(&titles.remarks, TUI_MUTED, "remarks");
    for (size_t i = view->list.first; i < end; i++)
        put_row(history, scene, &history->shown.items[i], tui_list_line(&view->list, box, i));
    tui_list_mark(&view->list, box, true);
}

static void put_author(tui_pen *pen, const kith_answer *answer)
{
    struct tm when = {0};
    double days = 0;
    const bool dated = strptime(answer->at, "%Y-%m-%dT%H:%M:%S", &when) &&
                       kith_cell_date(answer->at, (kith_cell_style){0}, &days);
    const int64_t seconds =
        (((int64_t)days * 24 + when.tm_hour) * 60 + when.tm_min) * 60 + when.tm_sec;
    tui_printf(pen, TUI_MUTED, "by %s%s%s ", answer->annotator, *answer->at ? ", " : "",
               dated ? tui_ago(seconds).text : answer->at);
}

static void flow_entry(tui_flow *flow, tui_style style, const tui_scene *scene, uint32_t place)
{
    kith_text text = {0};
    tui_describe_step(scene, (tui_step){.place = place}, &text);
    tui_end_sentence(&text);
    tui_flow_printf(flow, style, "%s ", kith_text_get(&text));
    free(text.chars);
}

static void flow_flags(tui_flow *flow, const tui_scene *scene, const tui_history_row *row,
                       const kith_answer *answer)
{
    if (answer->disputed && answer->verdict == KITH_NO_LINK)
        tui_flow_put(flow, TUI_BAD, "The annotators are tied, so this is no constraint. ");
    else if (answer->disputed)
        tui_flow_printf(flow, TUI_BAD, "Annotators differ; the majority says %s. ",
                        kith_statement_word(answer->kind, answer->verdict));
    else if (answer->ruling)
        tui_flow_put(flow, TUI_ACCENT, "A ruling: it holds whatever the annotators said. ");
    else if (answer->relation != KITH_NO_LINK && answer->relation != answer->verdict)
        tui_flow_put(flow, TUI_BAD, "A ruling has set this aside. ");
    if (tui_history_flagged(row, TUI_DOUBTFUL))
        tui_flow_put(flow, TUI_BAD, "The other evidence contradicts this answer: a slip? ");
    if (!tui_history_flagged(row, TUI_NOT_HONOURED))
        return;
    const uint32_t later = kith_session_overridden_by(scene->loop, answer->place);
    if (later != KITH_NONE) {
        tui_flow_put(flow, TUI_BAD, "A later statement holds over it: ");
        flow_entry(flow, TUI_BAD, scene, later);
    } else if (answer->kind == KITH_STATEMENT_PAIR) {
        tui_flow_printf(flow, TUI_BAD, "The communities still have them %s. ",
                        answer->relation == KITH_MUST_LINK ? "apart" : "together");
    } else {
        tui_flow_put(flow, TUI_BAD, "Later statements hold over some of it; Enter lists each. ");
    }
}

static void draw_details(const tui_history *history, const tui_scene *scene,
                         const tui_history_row *row, tui_box box)
{
    const kith_answer *answer = &history->all.items[row->head];
    tui_pen pen = tui_cut_rule(&box);
    tui_printf(&pen, TUI_BOLD, "Answer %s ", tui_count(history->numbers.items[row->head]).text);
    put_author(&pen, answer);
    tui_flow flow = tui_flow_in(box, 0);
    flow_flags(&flow, scene, row, answer);
    tui_flow_break(&flow);
    if (*answer->note)
        tui_flow_printf(&flow, TUI_PLAIN, "Note: %s", answer->note);
    tui_flow_break(&flow);
    for (uint32_t i = 0;
         answer->kind != KITH_STATEMENT_PAIR && i < row->count && flow.row <= box.height; i++)
        if (history->all.items[row->first + i].relation == answer->relation)
            flow_entry(&flow, TUI_PLAIN, scene, history->all.items[row->first + i].place);
    tui_flow_break(&flow);
    if (*answer->reason && answer->a != KITH_NONE && !scene->blind) {
        kith_text reason = {0};
        kith_reason_format(answer->reason, scene->graph, answer->a,
                           answer->b == KITH_NONE ? answer->a : answer->b, &reason);
        tui_flow_printf(&flow, TUI_MUTED, "Why it was asked: %s", kith_text_get(&reason));
        free(reason.chars);
    }
    tui_flow_finish(&flow);
}

static const char *why_empty(const tui_history *history, const tui_scene *scene)
{
    static const char *const by_filter[] = {
        [TUI_ALL] = "No answers yet. Press 1 to go to the question.",
        [TUI_SKIPPED] = "Nothing was skipped.",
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
    const tui_history_row *row = tui_answers_selected(view, &app->scene);
    draw_filters(view, &app->scene, &box);
    const kith_outlook *outlook = app->scene.progress.outlook;
    if (view->history.filter == TUI_DOUBTFUL && outlook && !app->scene.blind) {
        tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
        tui_printf(&pen, TUI_MUTED, " By estimate, %s of all answers are slips.",
                   tui_percent(outlook->error_rate).text);
    }
    tui_cut_top(&box, box.height > 24);
    if (!row) {
        tui_notice(box, why_empty(&view->history, &app->scene));
        return;
    }
    if (view->history.filter == TUI_DISPUTED)
        tui_dispute_draw(&view->history, row->head, view->cards, &app->scene,
                         tui_cut_bottom(&box, box.height - KITH_MAX(box.height / 4, 3)));
    else
        draw_details(&view->history, &app->scene, row, tui_cut_bottom(&box, 4));
    draw_table(view, &app->scene, box);
}

/* A batch opens into its statements, and a single one into its question. */
static void open_row(tui_app *app, const tui_history_row *row)
{
    tui_history *history = &app->answers.history;
    const kith_answer *head = &history->all.items[row->head];
    if (row->count > 1 && history->filter != TUI_DISPUTED) {
        tui_history_open(history, row);
    } else if (head->a != KITH_NONE) {
        tui_ask_own_pair(app, head->a, head->b);
    } else {
        tui_communities_select(&app->communities,
                               kith_session_merged_number(app->loop, head->community));
        tui_app_show_view(app, TUI_COMMUNITIES);
    }
}

static void move(tui_app *app, tui_motion motion)
{
    tui_answers_view *view = &app->answers;
    const tui_history_row *row = tui_answers_selected(view, &app->scene);
    const tui_filter filter = view->history.filter;
    for (tui_filter other = 0; motion == TUI_CLICK && other < TUI_FILTER_COUNT; other++)
        if (tui_pointer_in(app->scene.pointer, view->filters[other])) {
            tui_answers_filter(view, other);
            return;
        }
    if (motion == TUI_LEFT || motion == TUI_PREVIOUS) {
        tui_answers_filter(view, (filter + TUI_FILTER_COUNT - 1) % TUI_FILTER_COUNT);
    } else if (motion == TUI_RIGHT || motion == TUI_NEXT) {
        tui_answers_filter(view, (filter + 1) % TUI_FILTER_COUNT);
    } else if (motion == TUI_BACK && view->history.opened) {
        tui_history_open(&view->history, NULL);
    } else if (motion == TUI_BACK) {
        tui_answers_search(view, "");
    } else if (row &&
               (motion == TUI_OPEN || tui_list_move(&view->list, motion, app->scene.pointer))) {
        open_row(app, row);
    } else {
        anchor(view);
    }
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer pair[] = {
        {"same", "set same"},   {"different", "set different"}, {"retract", "retract"},
        {"note", "note"},       {"search", "search"},           {"again", "ask again"},
        {"open", "look again"}, {"import", "import"},           {0}};
    static const tui_offer membership[] = {
        {"same", "set in"},   {"different", "set not in"}, {"retract", "retract"}, {"note", "note"},
        {"search", "search"}, {"again", "ask again"},      {"open", "look again"}, {0}};
    static const tui_offer other[] = {{"retract", "retract"},
                                      {"note", "note"},
                                      {"open", "open"},
                                      {"undo", "undo"},
                                      {"search", "search"},
                                      {"import", "import"},
                                      {0}};
    static const tui_offer skipped[] = {{"again", "ask again"},
                                        {"requeue", "all again"},
                                        {"open", "look again"},
                                        {"retract", "retract"},
                                        {0}};
    static const tui_offer disputed[] = {{"up", "other dispute"}, {"open", "look closer"},
                                         {"note", "note"},        {"undo", "undo"},
                                         {"import", "import"},    {0}};
    const tui_answers_view *view = &app->answers;
    const tui_history *history = &view->history;
    if (history->filter == TUI_SKIPPED || history->filter == TUI_DISPUTED)
        return history->filter == TUI_SKIPPED ? skipped : disputed;
    if (view->list.cursor >= history->shown.count)
        return pair;
    const tui_history_row *row = &history->shown.items[view->list.cursor];
    const kith_statement_kind kind = history->all.items[row->head].kind;
    return kind == KITH_STATEMENT_PAIR                            ? pair
           : kind == KITH_STATEMENT_MEMBERSHIP && row->count == 1 ? membership
                                                                  : other;
}

const tui_view tui_answers = {
    "Answers", "Change, retract or annotate any statement, and settle disputes.",
    draw,      move,
    offers,    1};
