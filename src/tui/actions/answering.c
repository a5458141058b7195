/* The actions that write to the log of answers. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/command.h"
#include "tui/phrases.h"
#include "tui/search.h"

kith_status tui_saved(tui_app *app, kith_status status, kith_error *error)
{
    if (status == KITH_ERROR_USAGE || status == KITH_ERROR_INPUT)
        return status;
    app->unsaved = status != KITH_OK;
    if (app->unsaved)
        kith_error_prefix(error, "NOT SAVED, and nothing has changed");
    return status;
}

static void say_of_pair(tui_app *app, const char *lead_in, uint32_t a, uint32_t b, const char *what)
{
    const kith_graph *graph = app->scene.graph;
    tui_say(app, TUI_DONE, "%s: %s and %s, %s.", lead_in, tui_brief(kith_graph_name(graph, a)).text,
            tui_brief(kith_graph_name(graph, b)).text, what);
}

static kith_status find_node(const kith_graph *graph, const char *text, uint32_t *node,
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
        KITH_TRY(find_node(graph, call->arguments[0], &pair->a, error));
        KITH_TRY(find_node(graph, call->arguments[1], &pair->b, error));
    }
    if (pair->a == pair->b)
        return kith_fail(error, KITH_ERROR_USAGE, "a pair needs two different nodes");
    return KITH_OK;
}

static kith_status selected_answer(tui_app *app, kith_answer *answer, kith_error *error)
{
    const kith_answer *selected =
        app->view == TUI_ANSWERS ? tui_answers_selected(&app->answers, &app->scene) : NULL;
    if (!selected)
        return kith_fail(error, KITH_ERROR_USAGE, "select an answer in the Answers view (5) first");
    *answer = *selected;
    return KITH_OK;
}

static kith_status change_selected(tui_app *app, kith_relation relation, kith_error *error)
{
    kith_answer answer;
    KITH_TRY(selected_answer(app, &answer, error));
    const bool changes = answer.relation != relation;
    if (changes)
        KITH_TRY(tui_saved(
            app, kith_session_amend(app->loop, &answer, KITH_ACTION_ANSWER, relation, NULL, error),
            error));
    say_of_pair(app, changes ? "Changed" : "As it was", answer.a, answer.b,
                tui_relation_word(relation));
    return KITH_OK;
}

/* The Answers view then opens on this answer, the likeliest to be corrected. */
static kith_status record(tui_app *app, uint32_t a, uint32_t b, kith_relation relation,
                          kith_error *error)
{
    KITH_TRY(tui_saved(app, kith_session_answer(app->loop, a, b, relation, error), error));
    if (!app->ask.own || app->ask.came_from != TUI_ANSWERS)
        tui_answers_filter(&app->answers, app->answers.history.filter);
    return KITH_OK;
}

static kith_status answer_question(tui_app *app, kith_relation relation, kith_error *error)
{
    const kith_prompt prompt = app->scene.prompt;
    if (prompt.state != KITH_ASKING)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no question to answer just now");
    /* Skipping a pair that one chose oneself must not wipe out an earlier answer to it. */
    if (!app->ask.own || relation != KITH_NO_LINK)
        KITH_TRY(record(app, prompt.a, prompt.b, relation, error));
    tui_ask_leave_own_pair(app);
    return KITH_OK;
}

kith_status tui_do_answer(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_relation relation = (kith_relation)call->value;
    if (call->count == 0 && app->view == TUI_ANSWERS)
        return change_selected(app, relation, error);
    if (call->count == 0 && (app->view == TUI_ASK || app->view == TUI_MAP))
        return answer_question(app, relation, error);
    kith_edge pair = {0};
    KITH_TRY(named_pair(app, call, &pair, error));
    KITH_TRY(record(app, pair.a, pair.b, relation, error));
    say_of_pair(app, "Saved", pair.a, pair.b, tui_relation_word(relation));
    return KITH_OK;
}

static kith_status say_switched(tui_app *app, const char *lead_in, const kith_entry *entry)
{
    static const char *const changes[KITH_ACTION_COUNT] = {[KITH_ACTION_RETRACT] = "retracted",
                                                           [KITH_ACTION_REQUEUE] = "asked again",
                                                           [KITH_ACTION_NOTE] = "the note"};
    const char *change = changes[entry->action];
    app->ask.own = false;
    say_of_pair(app, lead_in, entry->a, entry->b,
                change ? change : tui_relation_word(entry->relation));
    return KITH_OK;
}

kith_status tui_do_undo(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    KITH_TRY(tui_saved(app, kith_session_undo(app->loop, error), error));
    return say_switched(app, "Undone (r redoes)", kith_session_last_step(app->loop).entry);
}

kith_status tui_do_redo(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    KITH_TRY(tui_saved(app, kith_session_redo(app->loop, error), error));
    return say_switched(app, "Redone", kith_session_last_step(app->loop).entry);
}

kith_status tui_do_amend(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_action action = (kith_action)call->value;
    kith_answer answer;
    KITH_TRY(selected_answer(app, &answer, error));
    KITH_TRY(tui_saved(
        app, kith_session_amend(app->loop, &answer, action, KITH_NO_LINK, NULL, error), error));
    app->answers.anchored = false;
    say_of_pair(app, "Withdrawn (u undoes)", answer.a, answer.b,
                action == KITH_ACTION_REQUEUE ? "to be asked again"
                                              : tui_relation_word(answer.relation));
    return KITH_OK;
}

static kith_status answer_to_note(tui_app *app, kith_answer *answer, kith_error *error)
{
    if (app->view == TUI_ANSWERS)
        return selected_answer(app, answer, error);
    const kith_entry *last = tui_last_answer(app->loop);
    tui_history *history = &app->answers.history;
    tui_history_refresh(history, &app->scene);
    for (size_t i = 0; last && history->loaded && i < history->all.count; i++) {
        *answer = history->all.items[i];
        if (kith_pair_key(answer->a, answer->b) == kith_pair_key(last->a, last->b) &&
            strcmp(answer->annotator, last->annotator) == 0)
            return KITH_OK;
    }
    return kith_fail(error, KITH_ERROR_USAGE, "a note goes on your last answer: answer first");
}

kith_status tui_do_note(tui_app *app, const tui_call *call, kith_error *error)
{
    kith_answer answer;
    KITH_TRY(answer_to_note(app, &answer, error));
    if (call->by_key)
        return tui_command_prompt(app, "note", answer.note, error);
    const char *note = call->count ? call->arguments[0] : "";
    KITH_TRY(tui_saved(
        app, kith_session_amend(app->loop, &answer, KITH_ACTION_NOTE, answer.relation, note, error),
        error));
    say_of_pair(app, *note ? "Noted" : "Note removed", answer.a, answer.b,
                tui_relation_word(answer.relation));
    return KITH_OK;
}

kith_status tui_do_requeue(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    uint32_t count = 0;
    KITH_TRY(tui_saved(app, kith_session_requeue_skipped(app->loop, &count, error), error));
    if (count == 0)
        tui_say(app, TUI_TOLD, "You have no skipped pairs.");
    else
        tui_say(app, TUI_DONE, "%s will be asked again.", tui_counted(count, "skipped pair").text);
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
    if (app->view != TUI_COMMUNITIES || !view->in_members ||
        tui_communities_selected(view, &app->scene) == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "select a member first: Enter on a community in view 2, or / to find one");
    const uint32_t node = tui_members_selected(&view->members);
    if (node == KITH_NONE)
        return kith_fail_memory(error);
    if (view->has_picked && view->picked != node)
        tui_ask_own_pair(app, view->picked, node);
    view->has_picked = !view->has_picked;
    view->picked = node;
    return KITH_OK;
}
