/* The actions on a whole community. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/chooser.h"
#include "tui/command.h"
#include "tui/menu.h"
#include "tui/phrases.h"
#include "tui/progress.h"
#include "tui/search.h"
#include "tui/words.h"

const char *const tui_community_verbs[] = {"list",   "name", "merge",  "split",    "nest",
                                           "unnest", "lock", "unlock", "dissolve", NULL};

static kith_status selected_number(tui_app *app, uint32_t *number, kith_error *error)
{
    tui_members *members = NULL;
    KITH_TRY(tui_selected_list(app, true, &members, error));
    *number = members->number;
    return KITH_OK;
}

static kith_status finish(tui_app *app, kith_status status, kith_error *error)
{
    KITH_TRY(tui_stated(app, status, error));
    tui_say_step(app, "Saved (u undoes)");
    return KITH_OK;
}

kith_status tui_do_name(tui_app *app, const tui_call *call, kith_error *error)
{
    const tui_placing *placing = &app->ask.placing;
    uint32_t number = app->naming;
    if (!number && app->view == TUI_ASK && tui_asks_node(&app->scene) && placing->count > 0)
        number = placing->options[placing->list.cursor].number;
    if (!number)
        KITH_TRY(selected_number(app, &number, error));
    const char *given = kith_session_given_name(app->loop, number);
    if (call->by_key) {
        app->naming = number;
        const kith_status status = tui_command_prompt(app, "name", given ? given : "", error);
        app->naming = 0;
        return status;
    }
    const char *name = call->count ? call->arguments[0] : "";
    KITH_TRY(tui_stated(app, kith_session_name_community(app->loop, number, name, error), error));
    if (app->message.length > 0)
        return KITH_OK;
    if (*name)
        tui_say(app, TUI_DONE, "Named %s. It stays this community from now on.",
                tui_brief(name).text);
    else
        tui_say(app, TUI_DONE, "The community goes by a suggested name again.");
    return KITH_OK;
}

/* Has the user choose a second community, with the selected one's neighbours first. */
static kith_status choose_other(tui_app *app, const tui_call *call, const char *words,
                                tui_choice *choice, kith_error *error)
{
    KITH_TRY(selected_number(app, &choice->except, error));
    /* A copy, for a rerun may reload the list while the window is open. */
    const kith_u32s *order = &app->communities.members.order;
    uint32_t *members = kith_copy(order->items, order->count, sizeof *members);
    choice->near = (kith_span){members, members ? (uint32_t)order->count : 0};
    char *title = kith_string_format("%s %s %s", choice->title,
                                     tui_name_by_number(&app->scene, choice->except).text, words);
    choice->title = title ? title : "";
    const kith_status status = tui_choose_community(app, call->arguments[0], choice, error);
    free(title);
    free(members);
    return status;
}

kith_status tui_do_merge(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_choice choice = {.title = "Merge", .accept = "merge"};
    KITH_TRY(choose_other(app, call, "with", &choice, error));
    /* A name is worth more than a number. */
    const bool other_stays = kith_session_given_name(app->loop, choice.number) &&
                             !kith_session_given_name(app->loop, choice.except);
    const uint32_t stays = other_stays ? choice.number : choice.except,
                   goes = other_stays ? choice.except : choice.number;
    KITH_TRY(finish(app, kith_session_merge(app->loop, stays, goes, error), error));
    tui_communities_select(&app->communities, stays);
    return KITH_OK;
}

kith_status tui_do_nest(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_choice choice = {.title = "Nest", .accept = "nest it there", .may_create = true};
    KITH_TRY(choose_other(app, call, "in", &choice, error));
    return finish(app, kith_session_nest(app->loop, choice.except, choice.number, error), error);
}

kith_status tui_do_unnest(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    uint32_t number = 0;
    KITH_TRY(selected_number(app, &number, error));
    if (!app->scene.state->identities[app->communities.members.community].parent)
        return kith_fail(error, KITH_ERROR_USAGE, "this community lies in no other");
    return finish(app, kith_session_nest(app->loop, number, 0, error), error);
}

/* The key turns the lock over; the commands say which way. */
kith_status tui_do_lock(tui_app *app, const tui_call *call, kith_error *error)
{
    uint32_t number = 0;
    KITH_TRY(selected_number(app, &number, error));
    const bool locked = app->scene.state->identities[app->communities.members.community].locked;
    if (!call->by_key && locked == (call->value != 0))
        return kith_fail(error, KITH_ERROR_USAGE, "this community is %s",
                         locked ? "locked already" : "not locked");
    const tui_members *members = &app->communities.members;
    const size_t inferred =
        members->order.count -
        KITH_MIN(app->scene.state->identities[members->community].confirmed, members->order.count);
    KITH_TRY(finish(app, kith_session_lock(app->loop, number, !locked, error), error));
    if (!locked && inferred > 0)
        kith_text_printf(&app->message, " That confirms %s too.",
                         tui_counted(inferred, "inferred member").text);
    return KITH_OK;
}

kith_status tui_do_dissolve(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    uint32_t number = 0;
    KITH_TRY(selected_number(app, &number, error));
    return finish(app, kith_session_dissolve(app->loop, number, error), error);
}

/* The best-known come first in the list of members, and so they do here. */
static void add_side(tui_menu *menu, const tui_app *app, kith_span leaving, bool leaves)
{
    const int most = tui_terminal_box().height >= 32 ? 400 : 190; /* columns */
    const kith_u32s *order = &app->communities.members.order;
    const uint32_t count = leaves ? leaving.count : (uint32_t)order->count - leaving.count;
    kith_text names = {0};
    uint32_t named = 0;
    for (size_t i = 0; i < order->count && tui_width(kith_text_get(&names)) < most - 30; i++) {
        while (i < order->count && kith_span_has(leaving, order->items[i]) != leaves)
            i++;
        if (i < order->count)
            kith_text_printf(&names, "%s%s", named++ ? ", " : "",
                             tui_brief(kith_graph_name(app->scene.graph, order->items[i])).text);
    }
    if (named < count)
        kith_text_printf(&names, " and %s more", tui_count(count - named).text);
    char *label = kith_string_format("%s %s%s", tui_count(count).text, leaves ? "leave" : "stay",
                                     count == 1 ? "s" : "");
    tui_menu_add(menu, TUI_ITEM_ENTRY, label, "%s", kith_text_get(&names));
    tui_menu_gap(menu);
    free(label);
    free(names.chars);
}

static kith_status preview_split(tui_app *app, uint32_t number, kith_span leaving,
                                 kith_error *error)
{
    enum { SPLIT, ADJUST };
    tui_members *members = &app->communities.members;
    if (leaving.count >= members->order.count)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "some members must stay: tick only those that leave");
    char *title = kith_string_format("Split %s", tui_name_by_number(&app->scene, number).text);
    tui_menu menu = {.title = title ? title : "", .accept = "choose"};
    add_side(&menu, app, leaving, false);
    add_side(&menu, app, leaving, true);
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "split", "those that leave become a new community");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "adjust", "tick them in the list, to change who leaves");
    const uint32_t choice = tui_menu_run(app, &menu);
    free(title);
    if (choice == KITH_NONE)
        return kith_fail_cancelled(error);
    uint32_t created = 0;
    if (choice == SPLIT)
        KITH_TRY(finish(
            app,
            kith_session_split(app->loop, number, leaving.items, leaving.count, &created, error),
            error));
    tui_members_untick_all(members);
    if (choice == SPLIT) {
        tui_communities_select(&app->communities, created);
        return KITH_OK;
    }
    for (size_t i = 0; i < members->order.count; i++)
        tui_members_tick(members, members->order.items[i],
                         kith_span_has(leaving, members->order.items[i]));
    app->communities.pane = TUI_PANE_MEMBERS;
    tui_say(app, TUI_TOLD, "The ticked would leave. t changes a tick, and s splits.");
    return KITH_OK;
}

static uint32_t node_called(const tui_scene *scene, const char *text)
{
    return tui_node_called(scene->graph, text);
}

static kith_status read_members(tui_app *app, const char *line, kith_u32s *nodes, kith_error *error)
{
    const kith_span members =
        kith_cover_members(app->scene.state->cover, app->communities.members.community);
    kith_text word = {0};
    kith_status status = KITH_OK;
    while (status == KITH_OK && *line) {
        uint32_t node = tui_name_take(&line, &app->scene, node_called, &word);
        if (node == KITH_NONE)
            status = tui_find_node(app->scene.graph, kith_text_get(&word), &node, error);
        if (status == KITH_OK && !kith_span_has(members, node))
            status = kith_fail(error, KITH_ERROR_USAGE, "%s is not in this community",
                               kith_graph_name(app->scene.graph, node));
        if (status == KITH_OK && !kith_vec_push(nodes, node))
            status = kith_fail_memory(error);
    }
    free(word.chars);
    kith_sort_unique(nodes);
    return status;
}

static kith_status propose_split(tui_app *app, uint32_t number, kith_u32s *nodes, kith_error *error)
{
    tui_progress progress;
    tui_progress_begin(&progress, app, "Looking for a split");
    const kith_status status = kith_session_propose_split(app->loop, number, nodes, error);
    tui_progress_end(&progress);
    return status;
}

kith_status tui_do_split(tui_app *app, const tui_call *call, kith_error *error)
{
    uint32_t number = 0;
    KITH_TRY(selected_number(app, &number, error));
    kith_u32s nodes = {0};
    kith_status status = call->count ? read_members(app, call->rest, &nodes, error)
                         : app->communities.members.ticked
                             ? tui_ticked_nodes(&app->communities.members, &nodes, error)
                             : propose_split(app, number, &nodes, error);
    tui_app_sync(app);
    if (status == KITH_OK)
        status = preview_split(app, number, (kith_span){nodes.items, (uint32_t)nodes.count}, error);
    free(nodes.items);
    return status;
}

static kith_status find_focus(tui_app *app, const tui_call *call, uint32_t *number, uint32_t *node,
                              kith_error *error)
{
    const char *text = call->arguments[0];
    const kith_session_facts info = kith_session_info(app->loop);
    if (text ? strcmp(text, "off") == 0
             : app->view != TUI_COMMUNITIES &&
                   (info.focus_community || info.focus_node != KITH_NONE))
        return KITH_OK;
    if (!text && app->view == TUI_COMMUNITIES) {
        tui_members *members = NULL;
        KITH_TRY(tui_selected_list(app, app->communities.pane == TUI_PANE_TREE, &members, error));
        if (app->communities.pane == TUI_PANE_TREE)
            *number = members->number;
        else
            *node = tui_members_selected(members);
        return KITH_OK;
    }
    if (text && !tui_community_called(&app->scene, text) &&
        (*node = tui_node_called(info.graph, text)) != KITH_NONE)
        return KITH_OK;
    tui_choice choice = {.title = "Ask only about", .accept = "focus on it"};
    KITH_TRY(tui_choose_community(app, text, &choice, error));
    *number = choice.number;
    return KITH_OK;
}

kith_status tui_do_focus(tui_app *app, const tui_call *call, kith_error *error)
{
    uint32_t number = 0, node = KITH_NONE;
    KITH_TRY(find_focus(app, call, &number, &node, error));
    KITH_TRY(node != KITH_NONE ? kith_session_focus_node(app->loop, node, error)
                               : kith_session_focus(app->loop, number, error));
    app->ask.own = false;
    tui_app_show_view(app, TUI_ASK);
    if (number == 0 && node == KITH_NONE)
        tui_say(app, TUI_DONE, "The questions are about the whole network again.");
    return KITH_OK;
}

static uint32_t community_called(const tui_scene *scene, const char *text)
{
    const uint32_t number = tui_community_called(scene, text);
    return number ? number : KITH_NONE;
}

/* Selects the community, and then runs the verb as a command of its own. */
kith_status tui_do_community(tui_app *app, const tui_call *call, kith_error *error)
{
    const char *const *verb = tui_community_verbs, *rest = call->rest;
    while (*verb && strcmp(*verb, call->arguments[0]) != 0)
        verb++;
    if (!*verb || (call->count == 1) != (verb == tui_community_verbs))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "the command is :community list, or name, merge, split, nest, unnest, "
                         "lock, unlock or dissolve with a community");
    tui_app_show_view(app, TUI_COMMUNITIES);
    tui_app_show_state(app, 0);
    if (call->count == 1)
        return KITH_OK;
    kith_text word = {0}, line = {0};
    tui_word_take(&rest, false, &word);
    tui_choice choice = {.title = "Which community?", .accept = "take it"};
    choice.number = tui_name_take(&rest, &app->scene, community_called, &word);
    kith_status status = choice.number != KITH_NONE
                             ? KITH_OK
                             : tui_choose_community(app, kith_text_get(&word), &choice, error);
    kith_text_printf(&line, "%s %s", *verb, rest);
    if (status == KITH_OK) {
        tui_communities_select(&app->communities, choice.number);
        const tui_members *members = tui_communities_members(&app->communities, &app->scene);
        status = members && members->number != choice.number
                     ? kith_fail(error, KITH_ERROR_USAGE, "that community has no members now")
                     : tui_command_run(app, kith_text_get(&line), error);
    }
    free(word.chars);
    free(line.chars);
    return status;
}
