/* The actions that change only what is on show. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/command.h"
#include "tui/help.h"
#include "tui/map/map.h"
#include "tui/menu.h"
#include "tui/phrases.h"
#include "tui/query.h"
#include "tui/summary.h"

enum { MOST_FOUND = 200 };

kith_status tui_do_view(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)error;
    tui_app_show_view(app, (tui_view_id)call->value);
    return KITH_OK;
}

kith_status tui_do_move(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)error;
    tui_view_at(app->view)->move(app, (tui_motion)call->value);
    return KITH_OK;
}

static kith_status list_matches(tui_app *app, const char *text, const tui_query *query,
                                kith_error *error)
{
    const kith_graph *graph = app->scene.graph;
    kith_u32s found = {0};
    bool fits = true;
    for (uint32_t node = 0; fits && node < graph->node_count; node++)
        fits = !tui_query_matches(query, graph, node) || kith_vec_push(&found, node);
    uint32_t none = 0;
    kith_status status = KITH_OK;
    if (!fits)
        status = kith_fail_memory(error);
    else if (found.count == 0 && query->names_columns)
        status = kith_fail(error, KITH_ERROR_USAGE, "no node matches '%s'", text);
    else if (found.count == 0 && strchr(text, ':'))
        status =
            kith_fail(error, KITH_ERROR_USAGE,
                      "no node matches '%s', and it names no column; E lists the columns", text);
    else if (found.count == 0)
        status = kith_graph_resolve(graph, text, &none, error);
    else {
        tui_say(app, TUI_DONE, "Found %s. a ticks them all, and + adds them to a community.",
                tui_counted(found.count, "node").text);
        tui_communities_show_found(&app->communities, text, &found);
        tui_app_show_view(app, TUI_COMMUNITIES);
    }
    free(found.items);
    return status;
}

static uint32_t choose_node(tui_app *app, const char *text, const kith_u32s *found)
{
    const kith_graph *graph = app->scene.graph;
    tui_menu menu = {.title = "Which node?", .accept = "show it"};
    for (size_t i = 0; i < found->count; i++) {
        const uint32_t node = found->items[i];
        const char *name = kith_graph_name(graph, node), *id = kith_graph_id(graph, node);
        tui_menu_add(&menu, TUI_ITEM_CHOICE, NULL, "%s", name);
        if (strcmp(name, id) != 0)
            tui_menu_add(&menu, TUI_ITEM_TAIL, NULL, "id %s", tui_brief(id).text);
    }
    tui_menu_add(&menu, TUI_ITEM_ASIDE, NULL,
                 "%sTo list every node with it in any column, search for *:%s",
                 found->count == MOST_FOUND ? "More may match. " : "", tui_brief(text).text);
    const uint32_t choice = tui_menu_run(app, &menu);
    return choice == KITH_NONE ? choice : found->items[choice];
}

static void show_node(tui_app *app, uint32_t node)
{
    const bool listed = app->view != TUI_MAP && app->scene.state;
    tui_app_show_view(app, listed ? TUI_COMMUNITIES : TUI_MAP);
    if (!listed || !tui_communities_show_node(&app->communities, &app->scene, node))
        tui_map_show_node(app->map, &app->scene, node);
    const tui_short name = tui_brief(kith_graph_name(app->scene.graph, node));
    if (app->scene.state)
        tui_say(app, TUI_DONE, "Found %s, in %s.", name.text,
                tui_counted(kith_cover_of(app->scene.state->cover, node).count, "community").text);
    else
        tui_say(app, TUI_DONE, "Found %s.", name.text);
}

/* Names come first. What names a column, or is in no name, is looked for in the columns. */
kith_status tui_do_find(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_graph *graph = app->scene.graph;
    const char *text = call->arguments[0];
    tui_query query;
    KITH_TRY(tui_query_parse(graph, text, &query, error));
    uint32_t node =
        query.names_columns ? kith_graph_find(graph, text) : tui_node_called(graph, text);
    kith_u32s found = {0};
    kith_status status = KITH_OK;
    if (node == KITH_NONE && !query.names_columns &&
        !tui_search_nodes(graph, text, TUI_WITHIN, MOST_FOUND, &found))
        status = kith_fail_memory(error);
    else if (found.count > 0)
        node = found.count == 1 ? found.items[0] : choose_node(app, text, &found);
    else if (node == KITH_NONE)
        status = list_matches(app, text, &query, error);
    free(found.items);
    if (node != KITH_NONE)
        show_node(app, node);
    return status;
}

kith_status tui_do_locate(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    const tui_members *members = tui_communities_members(&app->communities, &app->scene);
    const bool of_node = app->communities.pane != TUI_PANE_TREE;
    if (!members || (!of_node && members->community == KITH_NONE))
        return kith_fail(error, KITH_ERROR_USAGE, "there is no community to show");
    tui_app_show_view(app, TUI_MAP);
    if (of_node)
        tui_map_show_node(app->map, &app->scene, tui_members_selected(members));
    else
        tui_map_show_community(app->map, &app->scene, members->community);
    return KITH_OK;
}

kith_status tui_do_step(tui_app *app, const tui_call *call, kith_error *error)
{
    const bool earlier = call->value > 0;
    if (app->scene.blind)
        return kith_fail(error, KITH_ERROR_USAGE, "blind mode hides the communities; b shows them");
    if (app->view != TUI_MAP)
        tui_app_show_view(app, TUI_COMMUNITIES);
    if (earlier ? app->steps_back + 1 >= kith_session_state_count(app->loop) : app->steps_back == 0)
        tui_say(app, TUI_TOLD, "These are the %s communities.",
                earlier ? "earliest kept" : "latest");
    else
        tui_app_show_state(app, earlier ? app->steps_back + 1 : app->steps_back - 1);
    return KITH_OK;
}

kith_status tui_do_search(tui_app *app, const tui_call *call, kith_error *error)
{
    if (call->by_key)
        return tui_command_prompt(app, "search", "", error);
    tui_answers_search(&app->answers, call->count ? call->arguments[0] : "");
    tui_app_show_view(app, TUI_ANSWERS);
    return KITH_OK;
}

kith_status tui_do_filter(tui_app *app, const tui_call *call, kith_error *error)
{
    const tui_needle needle = tui_needle_of(call->arguments[0]);
    for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++)
        if (tui_needle_match(&needle, tui_filter_name(filter)) >= TUI_AT_START) {
            tui_answers_filter(&app->answers, filter);
            tui_app_show_view(app, TUI_ANSWERS);
            return KITH_OK;
        }
    return kith_fail(error, KITH_ERROR_USAGE,
                     "the filters are all, skipped, not honoured, doubtful and disputed");
}

kith_status tui_do_go_to(tui_app *app, const tui_call *call, kith_error *error)
{
    uint64_t number = 0;
    if (!kith_parse_u64(call->arguments[0], &number) ||
        !tui_answers_go_to(&app->answers, &app->scene, number))
        return kith_fail(error, KITH_ERROR_USAGE, "no answer has the number '%s'",
                         call->arguments[0]);
    tui_app_show_view(app, TUI_ANSWERS);
    return KITH_OK;
}

kith_status tui_do_command(tui_app *app, const tui_call *call, kith_error *error)
{
    return call->by_key ? tui_command_prompt(app, "", "", error) : KITH_OK;
}

kith_status tui_do_help(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call, (void)error;
    tui_help_show(app);
    return KITH_OK;
}

kith_status tui_do_info(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call, (void)error;
    tui_menu menu = {.title = "This session"};
    tui_summarise_session(&menu, app->loop);
    tui_menu_gap(&menu);
    tui_summarise_network(&menu, app->loop);
    tui_menu_run(app, &menu);
    return KITH_OK;
}

kith_status tui_do_redraw(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)app, (void)call, (void)error;
    tui_terminal_repaint();
    return KITH_OK;
}

kith_status tui_switch(const tui_call *call, const char *what, bool *on, kith_error *error)
{
    const char *word = call->arguments[0];
    if (word && strcmp(word, "on") != 0 && strcmp(word, "off") != 0)
        return kith_fail(error, KITH_ERROR_USAGE, "%s is on or off, not '%s'", what, word);
    *on = word ? strcmp(word, "on") == 0 : !*on;
    return KITH_OK;
}

kith_status tui_do_mouse(tui_app *app, const tui_call *call, kith_error *error)
{
    bool on = app->terminal.mouse;
    KITH_TRY(tui_switch(call, "the mouse", &on, error));
    if (!tui_terminal_use_mouse(&app->terminal, on))
        return kith_fail(error, KITH_ERROR_USAGE, "this kind of terminal reports no mouse");
    tui_say(app, TUI_DONE, "The mouse %s.",
            on ? "selects, scrolls and pans" : "is left to the terminal, for selecting text");
    return KITH_OK;
}

kith_status tui_do_quit(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call, (void)error;
    app->leaving = true;
    return KITH_OK;
}
