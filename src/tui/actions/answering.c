/* The actions that write to the log of answers. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/command.h"
#include "tui/phrases.h"
#include "tui/search.h"
#include "tui/steps.h"

kith_status tui_saved(tui_app *app, kith_status status, kith_error *error)
{
    if (status == KITH_ERROR_USAGE || status == KITH_ERROR_INPUT || status == KITH_ERROR_CANCELLED)
        return status;
    app->unsaved = status != KITH_OK;
    if (app->unsaved)
        kith_error_prefix(error, "NOT SAVED, and nothing has changed");
    return status;
}

kith_status tui_stated(tui_app *app, kith_status status, kith_error *error)
{
    KITH_TRY(tui_saved(app, status, error));
    tui_app_sync(app);
    const char *warning = kith_session_warning(app->loop, 0);
    if (warning)
        tui_say(app, TUI_WARNED, "%s", warning);
    else
        kith_text_clear(&app->message);
    tui_end_sentence(&app->message);
    /* The Answers view then opens on this statement, the likeliest to be corrected. */
    if (app->view != TUI_ANSWERS && !(app->ask.own && app->ask.came_from == TUI_ANSWERS))
        tui_answers_filter(&app->answers, app->answers.history.filter);
    return KITH_OK;
}

static void say_before_warning(tui_app *app, kith_text *text)
{
    const bool warned = app->message.length > 0;
    tui_end_sentence(text);
    kith_text_printf(text, "%s%s", warned ? " " : "", kith_text_get(&app->message));
    if (app->scene.auditing && app->view == TUI_COMMUNITIES)
        kith_text_put(text, " It shows once the audit ends.");
    tui_say(app, warned ? TUI_WARNED : TUI_DONE, "%s", kith_text_get(text));
    free(text->chars);
}

static tui_step last_step(const tui_app *app)
{
    const kith_ledger *ledger = kith_session_info(app->loop).ledger;
    return tui_step_ending(ledger, kith_ledger_length(ledger) - 1);
}

void tui_say_step(tui_app *app, const char *lead_in)
{
    kith_text text = {0};
    kith_text_printf(&text, "%s: ", lead_in);
    tui_describe_step(&app->scene, last_step(app), &text);
    say_before_warning(app, &text);
}

/* Of a statement that was there before the last step, and the others of its row. */
static void say_of(tui_app *app, const char *lead_in, uint32_t place, uint32_t others)
{
    kith_text text = {0};
    kith_text_printf(&text, "%s: ", lead_in);
    tui_describe_step(&app->scene, (tui_step){.place = place}, &text);
    if (others > 0)
        kith_text_printf(&text, ", and %s more", tui_count(others).text);
    say_before_warning(app, &text);
}

kith_status tui_find_node(const kith_graph *graph, const char *text, uint32_t *node,
                          kith_error *error)
{
    *node = tui_node_called(graph, text);
    return *node != KITH_NONE ? KITH_OK : kith_graph_resolve(graph, text, node, error);
}

/* So that `:same Costa Rica Panama` needs no quotes, tries each space as the one between them. */
static bool split_pair(const kith_graph *graph, const tui_call *call, kith_edge *pair)
{
    enum { MOST_TRIES = 8 };
    char *both = kith_string_format("%s %s", call->arguments[0], call->arguments[1]);
    char *space = both ? both + strlen(call->arguments[0]) : NULL;
    bool found = false;
    for (int tries = 0; space && !found && tries < MOST_TRIES; tries++) {
        *space = '\0';
        pair->a = tui_node_called(graph, both);
        pair->b = pair->a == KITH_NONE ? KITH_NONE : tui_node_called(graph, space + 1);
        found = pair->b != KITH_NONE;
        *space = ' ';
        space = strchr(space + 1, ' ');
    }
    free(both);
    return found;
}

static kith_status named_pair(const tui_app *app, const tui_call *call, kith_edge *pair,
                              kith_error *error)
{
    const kith_graph *graph = app->scene.graph;
    if (call->count < 2)
        return kith_fail(error, KITH_ERROR_USAGE, "name two nodes, such as :same A B");
    if (!split_pair(graph, call, pair)) {
        KITH_TRY(tui_find_node(graph, call->arguments[0], &pair->a, error));
        KITH_TRY(tui_find_node(graph, call->arguments[1], &pair->b, error));
    }
    if (pair->a == pair->b)
        return kith_fail(error, KITH_ERROR_USAGE, "a pair needs two different nodes");
    return KITH_OK;
}

static kith_status selected_row(tui_app *app, tui_history_row *row, kith_error *error)
{
    const tui_history_row *selected =
        app->view == TUI_ANSWERS ? tui_answers_selected(&app->answers, &app->scene) : NULL;
    if (!selected)
        return kith_fail(error, KITH_ERROR_USAGE, "select an answer in the Answers view (5) first");
    *row = *selected;
    return KITH_OK;
}

static kith_status rule(tui_app *app, const kith_answer *word, kith_relation relation,
                        kith_error *error)
{
    if (relation == KITH_NO_LINK) {
        tui_view_at(TUI_ANSWERS)->move(app, TUI_DOWN);
        return KITH_OK;
    }
    if (relation == KITH_CANNOT_LINK && !tui_is_yes_or_no(word))
        return kith_fail(error, KITH_ERROR_USAGE, "select the word that should hold, and press y");
    KITH_TRY(tui_stated(app, kith_session_rule(app->loop, word, relation, error), error));
    app->answers.anchored = false;
    tui_say_step(app, "Ruled (u undoes)");
    return KITH_OK;
}

static kith_status change_selected(tui_app *app, kith_relation relation, kith_error *error)
{
    tui_history_row row = {0};
    KITH_TRY(selected_row(app, &row, error));
    const kith_answer word = app->answers.history.all.items[row.head];
    if (app->answers.history.filter == TUI_DISPUTED)
        return rule(app, &word, relation, error);
    if (row.count > 1)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "this row is %s: Enter lists them, and x withdraws them all",
                         tui_counted(row.count, "statement").text);
    if (word.kind != KITH_STATEMENT_PAIR && word.kind != KITH_STATEMENT_MEMBERSHIP)
        return kith_fail(error, KITH_ERROR_USAGE, "this statement has no opposite: x withdraws it");
    if (word.relation == relation) {
        say_of(app, "As it was", word.place, 0);
        return KITH_OK;
    }
    const bool own = strcmp(word.annotator, kith_session_info(app->loop).annotator) == 0;
    KITH_TRY(tui_stated(
        app, kith_session_amend(app->loop, &word, KITH_ACTION_ANSWER, relation, NULL, error),
        error));
    if (word.kind != KITH_STATEMENT_PAIR) /* the new word is the latest row */
        tui_answers_filter(&app->answers, app->answers.history.filter);
    tui_say_step(app, own ? "Changed" : "Changed, by a ruling in your name");
    return KITH_OK;
}

static kith_status answer_question(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_relation relation = (kith_relation)call->value;
    const kith_prompt prompt = app->scene.prompt;
    if (prompt.state != KITH_ASKING)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no question to answer just now");
    /* Skipping a question that one chose oneself must not wipe out an earlier answer to it. */
    if (!app->ask.own || relation != KITH_NO_LINK) {
        if (tui_asks_node(&app->scene))
            return tui_answer_node(app, call, error);
        KITH_TRY(tui_stated(
            app, kith_session_answer(app->loop, prompt.a, prompt.b, relation, error), error));
    }
    tui_ask_leave_own_pair(app);
    return KITH_OK;
}

kith_status tui_do_answer(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_relation relation = (kith_relation)call->value;
    if (call->count == 0 && app->view == TUI_ANSWERS)
        return change_selected(app, relation, error);
    if (call->count == 0 && (app->view == TUI_ASK || app->view == TUI_MAP))
        return answer_question(app, call, error);
    kith_edge pair = {0};
    KITH_TRY(named_pair(app, call, &pair, error));
    KITH_TRY(
        tui_stated(app, kith_session_answer(app->loop, pair.a, pair.b, relation, error), error));
    tui_answers_filter(&app->answers, app->answers.history.filter);
    kith_text text = {0};
    kith_text_printf(
        &text, "Saved: %s and %s, %s", tui_brief(kith_graph_name(app->scene.graph, pair.a)).text,
        tui_brief(kith_graph_name(app->scene.graph, pair.b)).text, tui_relation_word(relation));
    say_before_warning(app, &text);
    return KITH_OK;
}

/* In the Communities view, the cursor goes to what the step was about. */
static kith_status switch_step(tui_app *app, kith_status status, const char *lead_in,
                               kith_error *error)
{
    KITH_TRY(tui_saved(app, status, error));
    app->ask.own = app->ask.own && tui_asks_node(&app->scene); /* "not there" left it open */
    tui_app_sync(app);
    tui_say_step(app, lead_in);
    const kith_entry *entry =
        kith_ledger_entry(kith_session_info(app->loop).ledger, last_step(app).place);
    tui_communities_view *view = &app->communities;
    if (app->view != TUI_COMMUNITIES || !app->scene.state)
        return KITH_OK;
    if (entry->a == KITH_NONE && kith_state_find(app->scene.state, entry->community) != KITH_NONE)
        tui_communities_select(view, entry->community);
    tui_members_select(tui_communities_members(view, &app->scene), entry->a);
    return KITH_OK;
}

kith_status tui_do_undo(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    return switch_step(app, kith_session_undo(app->loop, error), "Undone (r redoes)", error);
}

kith_status tui_do_redo(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    return switch_step(app, kith_session_redo(app->loop, error), "Redone", error);
}

kith_status tui_do_amend(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_action action = (kith_action)call->value;
    tui_history_row row = {0};
    KITH_TRY(selected_row(app, &row, error));
    const kith_answer *all = app->answers.history.all.items;
    const uint32_t place = all[row.head].place;
    if (action == KITH_ACTION_REQUEUE && all[row.head].a == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE, "this was no question: x withdraws it");
    KITH_TRY(tui_stated(
        app, kith_session_amend_all(app->loop, all + row.first, row.count, action, NULL, error),
        error));
    app->answers.anchored = false;
    say_of(app,
           action == KITH_ACTION_REQUEUE ? "Withdrawn, to be asked again" : "Withdrawn (u undoes)",
           place, row.count - 1);
    return KITH_OK;
}

static kith_status answer_to_note(tui_app *app, kith_answer *answer, kith_error *error)
{
    tui_history *history = &app->answers.history;
    if (app->view == TUI_ANSWERS) {
        tui_history_row row = {0};
        KITH_TRY(selected_row(app, &row, error));
        *answer = history->all.items[row.head];
        return KITH_OK;
    }
    tui_history_refresh(history, &app->scene);
    for (size_t i = 0; history->loaded && i < history->all.count; i++)
        if (history->all.items[i].place == app->scene.last_statement.place) {
            *answer = history->all.items[i];
            return KITH_OK;
        }
    return kith_fail(error, KITH_ERROR_USAGE, "a note goes on your last answer: answer first");
}

kith_status tui_do_note(tui_app *app, const tui_call *call, kith_error *error)
{
    kith_answer answer = {0};
    KITH_TRY(answer_to_note(app, &answer, error));
    if (call->by_key)
        return tui_command_prompt(app, "note", answer.note, error);
    const char *note = call->count ? call->arguments[0] : "";
    KITH_TRY(tui_saved(
        app, kith_session_amend(app->loop, &answer, KITH_ACTION_NOTE, answer.relation, note, error),
        error));
    say_of(app, *note ? "Noted" : "Note removed", answer.place, 0);
    return KITH_OK;
}

kith_status tui_do_requeue(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    uint32_t count = 0;
    KITH_TRY(tui_saved(app, kith_session_requeue_skipped(app->loop, &count, error), error));
    if (count == 0)
        tui_say(app, TUI_TOLD, "You have skipped nothing.");
    else
        tui_say(app, TUI_DONE, "%s will be asked again.",
                tui_counted(count, "skipped question").text);
    return KITH_OK;
}

kith_status tui_do_ask(tui_app *app, const tui_call *call, kith_error *error)
{
    kith_edge pair = {0};
    KITH_TRY(named_pair(app, call, &pair, error));
    tui_ask_own_pair(app, pair.a, pair.b);
    return KITH_OK;
}

kith_status tui_do_pick(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    tui_communities_view *view = &app->communities;
    const tui_members *members = tui_communities_members(view, &app->scene);
    if (app->view != TUI_COMMUNITIES || !members || view->pane == TUI_PANE_TREE)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "select a member first: Enter on a community in view 2, or / to find one");
    const uint32_t node = tui_members_selected(members);
    if (view->has_picked && view->picked != node)
        tui_ask_own_pair(app, view->picked, node);
    view->has_picked = !view->has_picked;
    view->picked = node;
    return KITH_OK;
}
