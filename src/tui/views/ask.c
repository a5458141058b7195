#include "tui/views/ask.h"

#include <limits.h>
#include <string.h>

#include "tui/app.h"
#include "tui/list.h"
#include "tui/phrases.h"
#include "tui/views/card.h"
#include "tui/views/panels.h"

enum { ROOMY = 28, WIDEST_CARDS = 150, LEAST_PANEL_ROWS = 3 };

void tui_ask_own_pair(tui_app *app, uint32_t a, uint32_t b)
{
    if (!app->ask.own)
        app->ask.came_from = app->view;
    app->ask.own = true;
    app->ask.own_prompt = (kith_prompt){.state = KITH_ASKING, .a = a, .b = b, .reason = ""};
    tui_app_show_view(app, TUI_ASK);
}

void tui_ask_leave_own_pair(tui_app *app)
{
    if (!app->ask.own)
        return;
    app->ask.own = false;
    tui_app_show_view(app, app->ask.came_from);
}

void tui_ask_release(tui_ask_view *view)
{
    for (size_t i = 0; i < KITH_COUNT(view->attributes); i++)
        tui_attributes_release(&view->attributes[i]);
    tui_placing_release(&view->placing);
}

static void put_place(const tui_app *app, const kith_session_facts *info, tui_pen *pen)
{
    const kith_prompt *prompt = &app->scene.prompt;
    const uint32_t answers = kith_ledger_tally(info->ledger).answers;
    if (app->ask.own)
        tui_put_right(pen, TUI_WARN | TUI_BOLD,
                      tui_asks_node(&app->scene) ? "your own choice" : "your own pair");
    else if (app->scene.auditing)
        tui_put_right(pen, TUI_MUTED, "drawn at random");
    else if (prompt->recheck)
        tui_put_right(pen, TUI_WARN | TUI_BOLD, "re-check: asked before");
    else if (info->budget != KITH_NO_BUDGET)
        tui_printf_right(pen, TUI_MUTED, "question %s of %s", tui_count(answers + 1).text,
                         tui_count(info->budget).text);
    else if (prompt->round_size > 0)
        tui_printf_right(pen, TUI_MUTED, "%s of %s in round %u", tui_count(prompt->place).text,
                         tui_count(prompt->round_size).text, prompt->round);
    else
        tui_printf_right(pen, TUI_MUTED, "question %s", tui_count(answers + 1).text);
}

static const char *question_of(const tui_app *app)
{
    const tui_placing *placing = &app->ask.placing;
    if (!tui_asks_node(&app->scene))
        return "Do these two belong to a community together?";
    if (placing->auditing)
        return placing->correcting ? "Where does it belong, then?"
                                   : "Does kith have this one right?";
    return "Where does this one belong?";
}

static void draw_focus(const tui_app *app, const kith_session_facts *info, tui_box *box)
{
    if (app->ask.own || !(info->focus_community || info->focus_node != KITH_NONE))
        return;
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    tui_printf(&pen, TUI_WARN, "Asking only %s %s  ", info->focus_community ? "about" : "around",
               tui_brief(info->focus_community
                             ? tui_name_by_number(&app->scene, info->focus_community).text
                             : kith_graph_name(info->graph, info->focus_node))
                   .text);
    tui_put_hint(&pen, (tui_hint){"f", "ask about all again"});
}

static void draw_question(const tui_app *app, tui_box *box, bool roomy)
{
    const kith_session_facts info = kith_session_info(app->loop);
    tui_cut_top(box, roomy);
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    put_place(app, &info, &pen);
    tui_take_right(&pen, 1);
    tui_put(&pen, TUI_BOLD, question_of(app));
    draw_focus(app, &info, box);
    const int rows = tui_rows_of(info.guideline, box->width);
    tui_paragraph(tui_cut_top(box, KITH_MIN(rows, roomy ? 3 : 2)), TUI_MUTED, info.guideline);
    tui_cut_top(box, roomy || !tui_asks_node(&app->scene));
}

static tui_card card_of(tui_app *app, bool second)
{
    const kith_prompt *prompt = &app->scene.prompt;
    return (tui_card){&app->ask.attributes[second], second ? prompt->b : prompt->a,
                      second ? prompt->a : prompt->b, !app->scene.blind};
}

/* Looks a few pages past what shows, which is enough for the scrollbar and the next key. */
static int card_rows(tui_app *app, int width, int end_row)
{
    const int most = (int)KITH_MIN(app->ask.scroll, INT_MAX / 2) + TUI_LOOK_AHEAD;
    const tui_card left = card_of(app, false), right = card_of(app, true);
    const int of_a = tui_card_measure(&left, &app->scene, width, end_row, most);
    const int of_b = tui_card_measure(&right, &app->scene, width, end_row, most);
    return KITH_MAX(of_a, of_b);
}

/* The cards keep one height from pair to pair, so that the eye finds things in the same place.
 * They grow for attributes that would not fit, and by a row for the links. */
static void draw_cards(tui_app *app, tui_box *box, int most_rows, int rows_for_links)
{
    tui_ask_view *view = &app->ask;
    const kith_prompt *prompt = &app->scene.prompt;
    if (view->scrolled_pair != kith_pair_key(prompt->a, prompt->b))
        view->scroll = 0;
    view->scrolled_pair = kith_pair_key(prompt->a, prompt->b);
    const int width = (KITH_MIN(box->width, WIDEST_CARDS) - 4) / 2;
    const int usual = KITH_MAX(tui_card_rows(&app->scene) + rows_for_links - 1, 4);
    const int needed = card_rows(app, width, KITH_MIN(usual + 1, most_rows - 1));
    const int rows = KITH_MAX(KITH_MIN(KITH_MAX(usual, needed), most_rows - 1), 1);
    view->page = (size_t)rows;
    view->last_scroll = (size_t)KITH_MAX(card_rows(app, width, rows) - rows, 0);
    view->scroll = KITH_MIN(view->scroll, view->last_scroll);

    tui_box cards = tui_cut_top(box, rows + 1);
    const tui_card left = card_of(app, false), right = card_of(app, true);
    tui_card_draw(&left, &app->scene, tui_cut_left(&cards, width), (int)view->scroll);
    tui_cut_divider(&cards);
    tui_card_draw(&right, &app->scene, tui_cut_left(&cards, width), (int)view->scroll);
    tui_cut_top(&cards, 1);
    tui_scrollbar(cards, view->scroll, view->last_scroll + view->page);
}

/* A round is chosen all at once, and its answers then change the communities that a reason tells
 * of: it would seem to contradict the cards. */
static bool may_be_dated(const kith_prompt *prompt)
{
    return prompt->round_size > 0 && prompt->place > 1 && strstr(prompt->reason, "communit");
}

static void draw_reason(const tui_app *app, tui_box box)
{
    const tui_scene *scene = &app->scene;
    const kith_prompt *prompt = &scene->prompt;
    const kith_relation verdict =
        tui_asks_node(scene)
            ? KITH_NO_LINK
            : kith_ledger_verdict(kith_session_info(app->loop).ledger, prompt->a, prompt->b);
    tui_flow flow = tui_flow_in(box, 0);
    if (app->ask.own && verdict != KITH_NO_LINK) {
        tui_flow_put(&flow, TUI_MUTED, "The answer so far: ");
        tui_flow_put(&flow, tui_relation_style(verdict), tui_relation_word(verdict));
    } else if (!scene->blind && prompt->reason && *prompt->reason) {
        kith_text reason = {0};
        kith_reason_format(prompt->reason, scene->graph, prompt->a, tui_second_node(scene),
                           &reason);
        tui_flow_printf(&flow, TUI_MUTED, "Why ask%s: %s",
                        may_be_dated(prompt) ? " (as the round began)" : "",
                        kith_text_get(&reason));
        free(reason.chars);
    }
    tui_flow_finish(&flow);
}

static void draw_pair(tui_app *app, tui_box *box)
{
    const bool roomy = box->height >= ROOMY;
    draw_question(app, box, roomy);
    const int below = 3 + roomy + (box->height >= 13 ? LEAST_PANEL_ROWS : 0);
    draw_cards(app, box, box->height - below, 2 + roomy);
    tui_cut_top(box, box->height > 3 + LEAST_PANEL_ROWS);
    tui_put_ties(tui_line(tui_cut_top(box, 1), 0), app->scene.graph, app->scene.prompt.a,
                 app->scene.prompt.b);
    draw_reason(app, tui_cut_top(box, 2));
    tui_cut_top(box, !roomy && box->height > LEAST_PANEL_ROWS + 2);
}

static void draw_audit(const tui_app *app, tui_box box)
{
    kith_text text = {0};
    tui_describe_audit(app->loop, &text);
    tui_flow flow = tui_flow_in(box, 0);
    tui_flow_put(&flow, TUI_BOLD, "Audit: ");
    tui_flow_put(&flow, TUI_PLAIN,
                 text.length ? text.chars : "the communities stay as they are meanwhile.");
    tui_flow_put(&flow, TUI_MUTED, " S ends the audit, and your corrections then count.");
    tui_flow_finish(&flow);
    free(text.chars);
}

static void draw_node(tui_app *app, tui_box *box)
{
    const bool roomy = box->height >= ROOMY, audits = app->scene.auditing && !app->ask.own;
    draw_question(app, box, roomy);
    const int for_reason = audits || box->height > 20 ? 2 : 1;
    box->height -= for_reason;
    tui_placing_draw(&app->ask.placing, &app->scene, box);
    box->height += for_reason;
    tui_cut_top(box, roomy);
    (audits ? draw_audit : draw_reason)(app, tui_cut_top(box, 2));
}

static void flow_way_on(tui_flow *flow, const char *key, const char *text)
{
    tui_flow_label(flow, TUI_ACCENT | TUI_BOLD, key, 3);
    tui_flow_put(flow, TUI_PLAIN, text);
}

static void draw_ending(const tui_app *app, tui_box box)
{
    static const char *const causes[] = {
        [KITH_OUT_OF_PAIRS] = "No questions are left to ask.",
        [KITH_ONE_COMMUNITY] =
            "The network looks like one community: there is no border to ask about.",
        [KITH_OUT_OF_BUDGET] = "The budget of answers is used up.",
    };
    const kith_asking state = app->scene.prompt.state;
    const kith_session_facts info = kith_session_info(app->loop);
    const kith_ledger_counts tally = kith_ledger_tally(info.ledger);
    draw_focus(app, &info, &box);
    tui_flow flow = tui_flow_in(tui_centre(box, 60, 9), 0);
    tui_flow_put(&flow, TUI_BOLD, causes[state]);
    tui_flow_break(&flow);
    kith_text counts = {0};
    tui_describe_tally(tally, &counts);
    kith_text_put(&counts, " ");
    tui_describe_audit(app->loop, &counts);
    tui_flow_put(&flow, TUI_MUTED, kith_text_get(&counts));
    free(counts.chars);
    tui_flow_gap(&flow);
    flow_way_on(&flow, "e", "export the constraints, the communities or a report");
    flow_way_on(&flow, "m",
                state == KITH_OUT_OF_BUDGET ? "go on, with no budget"
                                            : "go on, with another strategy");
    if (tally.skipped > 0)
        flow_way_on(&flow, "a", "have the skipped ones asked again");
    flow_way_on(&flow, "2", "name the communities, and confirm their members");
}

static void draw_waiting(const tui_app *app, tui_box box)
{
    box = tui_centre(box, 40, 2);
    tui_pen pen = tui_line(box, 0);
    tui_put(&pen, TUI_BOLD, "Choosing the next questions…");
    pen = tui_line(box, 1);
    const kith_activity activity = kith_session_activity(app->loop);
    tui_gauge(&pen, activity.name ? activity.done : -1, box.width);
}

static void draw(tui_app *app, tui_box box)
{
    const kith_asking state = app->scene.prompt.state;
    if (tui_asks_node(&app->scene))
        draw_node(app, &box);
    else if (state == KITH_ASKING)
        draw_pair(app, &box);
    else if (state == KITH_CHOOSING)
        draw_waiting(app, tui_cut_top(&box, KITH_MAX(box.height / 2, 12)));
    else
        draw_ending(app, tui_cut_top(&box, KITH_MAX(box.height / 2, 12)));
    tui_panels_draw(app, box);
}

static void move(tui_app *app, tui_motion motion)
{
    tui_ask_view *view = &app->ask;
    const bool correcting = tui_asks_node(&app->scene) && view->placing.correcting;
    if (tui_asks_node(&app->scene)) {
        tui_placing_move(&view->placing, &app->scene, motion);
        if (!view->placing.loaded)
            tui_app_sync(app);
    }
    view->scroll = tui_moved(view->scroll, motion, view->page,
                             motion == TUI_LAST ? SIZE_MAX : view->last_scroll);
    if (motion == TUI_BACK && !correcting)
        tui_ask_leave_own_pair(app);
}

static const tui_offer *node_offers(const tui_app *app)
{
    static const tui_offer usual[] = {{"same", "take it"},    {"different", "not there"},
                                      {"skip", "skip"},       {"undo", "undo"},
                                      {"up", "mark"},         {"export", "export"},
                                      {"note", "note"},       {"strategy", "strategy"},
                                      {"command", "command"}, {0}};
    static const tui_offer own[] = {{"same", "take it"},
                                    {"different", "not there"},
                                    {"up", "mark"},
                                    {"back", "never mind"},
                                    {0}};
    static const tui_offer audit[] = {{"same", "right"},
                                      {"different", "wrong"},
                                      {"skip", "skip"},
                                      {"undo", "undo"},
                                      {"strategy", "end the audit"},
                                      {"export", "export"},
                                      {"up", "scroll"},
                                      {0}};
    static const tui_offer scrolling[] = {{"same", "take it"},     {"different", "not there"},
                                          {"skip", "skip"},        {"undo", "undo"},
                                          {"page-down", "scroll"}, {"up", "mark"},
                                          {"export", "export"},    {0}};
    const tui_placing *placing = &app->ask.placing;
    if (app->ask.own || placing->correcting)
        return own;
    return placing->auditing ? audit : placing->card.last_scroll > 0 ? scrolling : usual;
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer usual[] = {
        {"same", "same"},   {"different", "different"}, {"skip", "skip"},
        {"undo", "undo"},   {"export", "export"},       {"command", "command"},
        {"redo", "redo"},   {"find", "find"},           {"note", "note"},
        {"blind", "blind"}, {"strategy", "strategy"},   {0}};
    static const tui_offer scrolling[] = {{"same", "same"},
                                          {"different", "different"},
                                          {"skip", "skip"},
                                          {"undo", "undo"},
                                          {"up", "scroll"},
                                          {"export", "export"},
                                          {0}};
    static const tui_offer own[] = {
        {"same", "same"}, {"different", "different"}, {"back", "never mind"}, {0}};
    static const tui_offer ended[] = {
        {"export", "export"}, {"more", "go on"}, {"undo", "undo"}, {0}};
    static const tui_offer waiting[] = {{"undo", "undo"}, {"export", "export"}, {0}};
    if (tui_asks_node(&app->scene))
        return node_offers(app);
    if (app->ask.own)
        return own;
    if (app->scene.prompt.state != KITH_ASKING)
        return app->scene.prompt.state == KITH_CHOOSING ? waiting : ended;
    return app->ask.last_scroll > 0 ? scrolling : usual;
}

const tui_view tui_ask = {"Ask", "Answer one question after another.", draw, move, offers, 1};
