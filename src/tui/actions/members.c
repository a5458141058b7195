/* The actions on the nodes that are listed in the Communities view. */

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/chooser.h"
#include "tui/query.h"

kith_status tui_selected_list(tui_app *app, bool of_community, tui_members **members,
                              kith_error *error)
{
    *members = tui_communities_members(&app->communities, &app->scene);
    const char *trouble = NULL;
    if (app->scene.blind)
        trouble = "blind mode hides the communities; b shows them";
    else if (app->view != TUI_COMMUNITIES || !*members ||
             (of_community && (*members)->community == KITH_NONE))
        trouble = "select a community in the Communities view (2) first";
    else if (app->steps_back > 0)
        trouble = "these are earlier communities; ] goes on to the present ones";
    return trouble ? kith_fail(error, KITH_ERROR_USAGE, "%s", trouble) : KITH_OK;
}

kith_status tui_ticked_nodes(const tui_members *members, kith_u32s *nodes, kith_error *error)
{
    for (size_t i = 0; members->ticked > 0 && i < members->order.count; i++)
        if (tui_members_ticked(members, members->order.items[i]) &&
            !kith_vec_push(nodes, members->order.items[i]))
            return kith_fail_memory(error);
    kith_sort_u32(nodes->items, nodes->count);
    return KITH_OK;
}

/* Ticking moves the keys to the members. */
static kith_status enter_list(tui_app *app, tui_members **members, kith_error *error)
{
    KITH_TRY(tui_selected_list(app, false, members, error));
    if ((*members)->order.count == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "this list is empty");
    app->communities.pane = KITH_MAX(app->communities.pane, TUI_PANE_MEMBERS);
    return KITH_OK;
}

kith_status tui_do_tick(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    if (app->view == TUI_ASK) {
        if (!tui_asks_node(&app->scene))
            return kith_fail(error, KITH_ERROR_USAGE, "a pair has nothing to tick");
        tui_placing_correct(&app->ask.placing, &app->scene);
        tui_placing_toggle(&app->ask.placing);
        return KITH_OK;
    }
    tui_members *members = NULL;
    KITH_TRY(enter_list(app, &members, error));
    members->last_ticked = tui_members_selected(members);
    tui_members_tick(members, members->last_ticked,
                     !tui_members_ticked(members, members->last_ticked));
    tui_list_move(&members->list, TUI_DOWN, NULL);
    return KITH_OK;
}

kith_status tui_do_tick_range(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    tui_members *members = NULL;
    KITH_TRY(enter_list(app, &members, error));
    const size_t here = members->list.cursor;
    const size_t there =
        tui_members_select(members, members->last_ticked) ? members->list.cursor : 0;
    for (size_t i = KITH_MIN(here, there); i <= KITH_MAX(here, there); i++)
        tui_members_tick(members, members->order.items[i], true);
    members->list.cursor = here;
    members->last_ticked = tui_members_selected(members);
    return KITH_OK;
}

kith_status tui_do_tick_all(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    tui_members *members = NULL;
    KITH_TRY(enter_list(app, &members, error));
    const bool on = members->ticked < members->order.count;
    tui_members_untick_all(members);
    if (on && !kith_map_reserve(&members->ticks, members->order.count))
        return kith_fail_memory(error);
    for (size_t i = 0; on && i < members->order.count; i++)
        tui_members_tick(members, members->order.items[i], true);
    return KITH_OK;
}

kith_status tui_do_tick_where(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_members *members = NULL;
    tui_query query;
    KITH_TRY(enter_list(app, &members, error));
    KITH_TRY(tui_query_parse(app->scene.graph, call->arguments[0], &query, error));
    uint32_t matched = 0;
    for (size_t i = members->order.count; i-- > 0;)
        if (tui_query_matches(&query, app->scene.graph, members->order.items[i])) {
            tui_members_tick(members, members->order.items[i], true);
            members->list.cursor = i;
            matched++;
        }
    if (matched == 0)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "none in this list match; / searches all the nodes");
    tui_say(app, TUI_DONE, "Ticked the %s of %s that match.", tui_count(matched).text,
            tui_count(members->order.count).text);
    return KITH_OK;
}

kith_status tui_do_review(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    tui_members *members = NULL;
    KITH_TRY(tui_selected_list(app, false, &members, error));
    tui_members_sort(members, true);
    app->communities.pane = TUI_PANE_CARD;
    tui_say(app, TUI_TOLD,
            "Least sure first: y if it belongs here, x if not. Esc ends the review.");
    return KITH_OK;
}

typedef kith_status node_action(tui_app *app, const tui_call *call, const tui_members *members,
                                kith_span nodes, kith_error *error);

/* After one node the cursor goes on, in a review to the next that is not confirmed. */
static void go_on(tui_app *app, uint32_t node)
{
    tui_members *members = tui_communities_members(&app->communities, &app->scene);
    if (!members || app->communities.pane == TUI_PANE_TREE)
        return;
    if (tui_members_selected(members) == node)
        tui_list_move(&members->list, TUI_DOWN, NULL);
    if (!members->least_sure_first)
        return;
    for (size_t tried = 0; tried < members->order.count; tried++) {
        const size_t place = (members->list.cursor + tried) % members->order.count;
        if (!tui_members_confirmed(members, &app->scene, members->order.items[place])) {
            members->list.cursor = place;
            return;
        }
    }
    if (members->community != KITH_NONE)
        kith_text_put(&app->message, " All are confirmed now: L locks the community.");
}

/* On the ticked nodes, or else the selected one. With `or_all`, on all from the communities' list.
 */
static kith_status act(tui_app *app, const tui_call *call, node_action *action, bool or_all,
                       kith_error *error)
{
    tui_members *members = NULL;
    KITH_TRY(tui_selected_list(app, false, &members, error));
    const uint32_t selected = tui_members_selected(members);
    const bool single = members->ticked == 0 && app->communities.pane != TUI_PANE_TREE;
    if (members->ticked == 0 && !single && !(or_all && members->community != KITH_NONE))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "select a member first: Enter goes into the list, and t ticks");
    kith_u32s nodes = {0};
    kith_status status = tui_ticked_nodes(members, &nodes, error);
    const kith_span targets =
        single        ? (kith_span){&selected, 1}
        : nodes.count ? (kith_span){nodes.items, (uint32_t)nodes.count}
                      : (kith_span){members->order.items, (uint32_t)members->order.count};
    if (status == KITH_OK)
        status = action(app, call, members, targets, error);
    free(nodes.items);
    KITH_TRY(status);
    tui_members_untick_all(members);
    if (single)
        go_on(app, selected);
    return KITH_OK;
}

static kith_status place(tui_app *app, kith_span nodes, uint32_t number, kith_placement placement,
                         const char *lead_in, kith_error *error)
{
    KITH_TRY(tui_stated(app,
                        kith_session_place(app->loop, nodes.items, nodes.count, &number,
                                           number != 0, placement, error),
                        error));
    tui_say_step(app, lead_in);
    return KITH_OK;
}

static kith_status confirm(tui_app *app, const tui_call *call, const tui_members *members,
                           kith_span nodes, kith_error *error)
{
    (void)call;
    if (members->number == TUI_LIST_FOUND)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "this list is no community: + adds its nodes to one");
    if (members->number == TUI_LIST_UNASSIGNED)
        return place(app, nodes, 0, KITH_PLACE_ONLY, "Confirmed", error);
    return place(app, nodes, members->number, KITH_PLACE_IN, "Confirmed", error);
}

static kith_status take_out(tui_app *app, const tui_call *call, const tui_members *members,
                            kith_span nodes, kith_error *error)
{
    (void)call;
    if (members->community == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "this list is no community: o moves its nodes to one");
    return place(app, nodes, members->number, KITH_PLACE_NOT_IN, "Removed", error);
}

/* From a list that is no community, a move takes the nodes out of wherever they are. */
static kith_status put(tui_app *app, const tui_call *call, const tui_members *members,
                       kith_span nodes, kith_error *error)
{
    const bool moves = call->value, from_found = members->number == TUI_LIST_FOUND;
    const uint32_t from = members->community == KITH_NONE ? 0 : members->number;
    char *title =
        kith_string_format("%s %s to", moves ? "Move" : "Add",
                           nodes.count > 1 ? tui_counted(nodes.count, "node").text
                                           : kith_graph_name(app->scene.graph, nodes.items[0]));
    tui_choice choice = {.title = title ? title : "",
                         .accept = moves ? "move" : "add",
                         .near = nodes,
                         .except = from,
                         .may_create = true};
    const kith_status chosen = tui_choose_community(app, call->arguments[0], &choice, error);
    free(title);
    KITH_TRY(chosen);
    if (choice.number == from)
        return kith_fail(error, KITH_ERROR_USAGE, "that is this community; y confirms them in it");
    if (!moves || !from)
        return place(app, nodes, choice.number,
                     moves && from_found ? KITH_PLACE_ONLY : KITH_PLACE_IN,
                     moves ? "Moved" : "Added", error);
    KITH_TRY(tui_stated(
        app, kith_session_move(app->loop, nodes.items, nodes.count, from, choice.number, error),
        error));
    tui_say_step(app, "Moved");
    return KITH_OK;
}

kith_status tui_do_confirm(tui_app *app, const tui_call *call, kith_error *error)
{
    return act(app, call, confirm, true, error);
}

kith_status tui_do_remove(tui_app *app, const tui_call *call, kith_error *error)
{
    return act(app, call, take_out, false, error);
}

kith_status tui_do_put(tui_app *app, const tui_call *call, kith_error *error)
{
    return act(app, call, put, false, error);
}
