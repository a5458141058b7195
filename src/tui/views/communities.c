#include "tui/views/communities.h"

#include "graph/home.h"
#include "tui/app.h"
#include "tui/phrases.h"

static size_t first_tree_row(const tui_communities_view *view)
{
    return view->search.length > 0;
}

static size_t row_count(const tui_communities_view *view)
{
    return first_tree_row(view) + view->tree.rows.count + 1;
}

/* A place in the scene's state, or KITH_NONE for the other lists. */
static uint32_t community_at(const tui_communities_view *view, size_t row)
{
    const bool in_tree = row >= first_tree_row(view) && row + 1 < row_count(view);
    return in_tree ? view->tree.rows.items[row - first_tree_row(view)].community : KITH_NONE;
}

static uint32_t number_at(const tui_communities_view *view, const tui_scene *scene, size_t row)
{
    if (community_at(view, row) != KITH_NONE)
        return scene->state->identities[community_at(view, row)].number;
    return row < first_tree_row(view) ? TUI_LIST_FOUND : TUI_LIST_UNASSIGNED;
}

/* If its community has gone, the cursor stays on its row, and the keys go back to that list. */
static void follow_selection(tui_communities_view *view, const tui_scene *scene)
{
    view->list.count = row_count(view);
    view->list.cursor = KITH_MIN(view->list.cursor, view->list.count - 1);
    if (view->number && number_at(view, scene, view->list.cursor) != view->number) {
        size_t row = 0;
        while (row < view->list.count && number_at(view, scene, row) != view->number)
            row++;
        if (row < view->list.count)
            view->list.cursor = row;
        else
            view->pane = TUI_PANE_TREE;
    }
    view->number = number_at(view, scene, view->list.cursor);
}

static void load_members(tui_communities_view *view, const tui_scene *scene)
{
    const kith_cover *cover = scene->state->cover;
    const uint32_t community = community_at(view, view->list.cursor);
    kith_u32s unassigned = {0};
    if (view->number == TUI_LIST_UNASSIGNED)
        for (uint32_t node = 0; node < cover->node_count; node++)
            if (kith_cover_of(cover, node).count == 0 && !kith_vec_push(&unassigned, node))
                break;
    const kith_u32s *other = view->number == TUI_LIST_FOUND ? &view->found : &unassigned;
    tui_members_load(&view->members, scene, view->number, community,
                     community != KITH_NONE ? kith_cover_members(cover, community)
                                            : (kith_span){other->items, (uint32_t)other->count});
    free(unassigned.items);
}

tui_members *tui_communities_members(tui_communities_view *view, const tui_scene *scene)
{
    if (!scene->state)
        return NULL;
    tui_tree_refresh(&view->tree, scene);
    follow_selection(view, scene);
    if (!tui_members_are_current(&view->members, scene, view->number))
        load_members(view, scene);
    if (view->members.order.count == 0)
        view->pane = TUI_PANE_TREE;
    return &view->members;
}

void tui_communities_select(tui_communities_view *view, uint32_t number)
{
    view->number = number;
    view->pane = TUI_PANE_TREE;
}

bool tui_communities_show_node(tui_communities_view *view, const tui_scene *scene, uint32_t node)
{
    if (!scene->state)
        return false;
    const uint32_t home = kith_cover_home(scene->state->cover, node);
    const tui_pane pane = view->pane == TUI_PANE_CARD ? TUI_PANE_CARD : TUI_PANE_MEMBERS;
    view->number = home == KITH_NONE ? TUI_LIST_UNASSIGNED : scene->state->identities[home].number;
    tui_members_select(tui_communities_members(view, scene), node);
    view->pane = pane;
    return true;
}

void tui_communities_show_found(tui_communities_view *view, const char *search, kith_u32s *found)
{
    free(view->found.items);
    view->found = *found;
    *found = (kith_u32s){0};
    kith_text_clear(&view->search);
    kith_text_put(&view->search, search);
    view->members.number = 0;
    view->number = TUI_LIST_FOUND;
    view->pane = TUI_PANE_MEMBERS;
}

void tui_communities_release(tui_communities_view *view)
{
    tui_tree_release(&view->tree);
    tui_members_release(&view->members);
    tui_profile_release(&view->profile);
    tui_node_pane_release(&view->node);
    free(view->search.chars);
    free(view->found.items);
}

void tui_put_steps_back(const tui_app *app, tui_box *box)
{
    if (app->steps_back == 0 || !app->scene.state)
        return;
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    tui_printf(&pen, TUI_WARN | TUI_BOLD, "As they were after %s, %s back.  ",
               tui_counted(app->scene.state->answers, "answer").text,
               tui_counted(app->steps_back, "step").text);
    tui_put_hints(&pen, (const tui_hint[]){{"[", "earlier"}, {"]", "later"}, {0}});
}

static void draw_tree(tui_app *app, tui_box box)
{
    tui_communities_view *view = &app->communities;
    const tui_scene *scene = &app->scene;
    tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
    tui_put(&pen, TUI_BOLD, tui_counted(view->tree.rows.count, "community").text);
    tui_printf(&pen, TUI_MUTED, " by %s",
               kith_session_row(app->loop, kith_session_lead(app->loop))->name);
    if (view->tree.any_confirmed && tui_room(&pen) >= 12)
        tui_put_right(&pen, TUI_GOOD, "✓ confirmed");
    const size_t end = tui_list_lay_out(&view->list, row_count(view), &box);
    for (size_t row = view->list.first; row < end; row++) {
        pen = tui_list_line(&view->list, box, row);
        if (community_at(view, row) != KITH_NONE)
            tui_put_tree_row(pen, &view->tree, scene,
                             view->tree.rows.items[row - first_tree_row(view)]);
        else if (row < first_tree_row(view))
            tui_put_tree_extra(pen, &view->tree, scene, "/ found", view->found.count);
        else
            tui_put_tree_extra(pen, &view->tree, scene, "• unassigned", scene->state->unassigned);
    }
    tui_list_mark(&view->list, box, view->pane == TUI_PANE_TREE);
}

static void draw_other_title(const tui_communities_view *view, tui_box *box)
{
    const tui_figure nodes = tui_counted(view->members.order.count, "node");
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    if (view->number == TUI_LIST_FOUND)
        tui_printf(&pen, TUI_BOLD, "%s with “%s”", nodes.text, tui_brief(view->search.chars).text);
    else
        tui_printf(&pen, TUI_BOLD, "%s in no community", nodes.text);
}

static void draw_members(tui_communities_view *view, const tui_scene *scene, tui_box box)
{
    static const char meaning[] = " strength: how sure kith is ";
    tui_members *members = &view->members;
    if (members->community != KITH_NONE)
        tui_profile_draw(&view->profile, members, scene, &box);
    else
        draw_other_title(view, &box);
    tui_pen rule = tui_cut_rule(&box);
    if (members->ticked > 0)
        tui_printf(&rule, TUI_WARN | TUI_BOLD, "%s ticked ", tui_count(members->ticked).text);
    if (members->least_sure_first)
        tui_put(&rule, TUI_WARN | TUI_BOLD, "least sure first ");
    if (members->community != KITH_NONE && tui_room(&rule) >= tui_width(meaning))
        tui_put_right(&rule, TUI_MUTED, meaning);
    if (members->order.count > 0)
        tui_members_draw(members, scene, box, view->pane != TUI_PANE_TREE);
    else
        members->list.box = box;
}

static void draw(tui_app *app, tui_box box)
{
    tui_communities_view *view = &app->communities;
    const tui_members *members = tui_communities_members(view, &app->scene);
    if (!members) {
        tui_notice(box, app->scene.blind ? "Blind mode hides the communities. Press b to show them."
                                         : "Looking for communities…");
        return;
    }
    tui_put_steps_back(app, &box);
    if (app->scene.auditing) {
        tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
        tui_put(&pen, TUI_WARN | TUI_BOLD, "The communities are fixed for the audit.  ");
        tui_put_hint(&pen, (tui_hint){"S", "end it"});
    }
    if (view->has_picked) {
        tui_pen pen = tui_line(tui_cut_bottom(&box, 1), 0);
        tui_put(&pen, TUI_WARN | TUI_BOLD, "Pairing ");
        tui_put_within(&pen, 24, TUI_WARN | TUI_BOLD,
                       kith_graph_name(app->scene.graph, view->picked));
        tui_put(&pen, TUI_WARN, ": go to the other node and press m again.");
    }
    const int share = view->pane == TUI_PANE_CARD ? 42 : 48;
    const tui_box left = tui_cut_left(&box, KITH_MIN(box.width * share / 100, 76));
    tui_cut_divider(&box);
    if (view->pane == TUI_PANE_CARD) {
        draw_members(view, &app->scene, left);
        tui_node_pane_draw(&view->node, &app->scene, tui_members_selected(members),
                           members->community, box);
    } else {
        draw_tree(app, left);
        draw_members(view, &app->scene, box);
    }
}

static void use_mouse(tui_communities_view *view, const tui_pointer *pointer, tui_motion motion)
{
    tui_members *members = &view->members;
    const tui_box box = members->list.box;
    if (pointer->x >= box.x + box.width) {
        tui_card_pane_move(&view->node.card, motion);
    } else if (pointer->x >= box.x) {
        const bool again =
            tui_list_move(&members->list, motion, pointer) && view->pane != TUI_PANE_TREE;
        const uint32_t node = tui_members_selected(members);
        if (motion == TUI_CLICK && tui_members_at_ticks(members, pointer)) {
            tui_members_tick(members, node, !tui_members_ticked(members, node));
            members->last_ticked = node;
        } else if (again) {
            view->pane = TUI_PANE_CARD;
        }
        view->pane = KITH_MAX(view->pane, TUI_PANE_MEMBERS);
    } else if (view->pane != TUI_PANE_CARD) {
        const bool again =
            tui_list_move(&view->list, motion, pointer) && view->pane == TUI_PANE_TREE;
        view->pane = again ? TUI_PANE_MEMBERS : TUI_PANE_TREE;
        view->number = 0;
    }
}

/* Out of the card or the members, and from the tree out of whatever is under way. */
static void go_back(tui_communities_view *view, bool cancel)
{
    if (view->members.least_sure_first)
        tui_members_sort(&view->members, false);
    if (view->pane != TUI_PANE_TREE) {
        view->pane--;
    } else if (cancel) {
        view->has_picked = false;
        tui_members_untick_all(&view->members);
        kith_text_clear(&view->search);
    }
}

static void move(tui_app *app, tui_motion motion)
{
    tui_communities_view *view = &app->communities;
    const bool paging = motion == TUI_PAGE_UP || motion == TUI_PAGE_DOWN;
    if (!tui_communities_members(view, &app->scene) || motion == TUI_DRAG)
        return;
    if (tui_by_mouse(motion)) {
        use_mouse(view, app->scene.pointer, motion);
    } else if (motion == TUI_RIGHT || motion == TUI_OPEN) {
        view->pane = view->pane == TUI_PANE_TREE ? TUI_PANE_MEMBERS : TUI_PANE_CARD;
    } else if (motion == TUI_LEFT || motion == TUI_BACK) {
        go_back(view, motion == TUI_BACK);
    } else if (motion == TUI_NEXT || motion == TUI_PREVIOUS) {
        view->pane = view->pane == TUI_PANE_TREE ? TUI_PANE_MEMBERS : TUI_PANE_TREE;
    } else if (view->pane == TUI_PANE_TREE) {
        tui_list_move(&view->list, motion, app->scene.pointer);
        view->number = 0;
    } else if (view->pane == TUI_PANE_CARD && paging && view->node.card.last_scroll > 0) {
        tui_card_pane_move(&view->node.card, motion);
    } else {
        tui_list_move(&view->members.list, motion, app->scene.pointer);
    }
    tui_communities_members(view, &app->scene);
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer on_community[] = {{"open", "members"},
                                             {"name", "name"},
                                             {"review", "review"},
                                             {"merge", "merge"},
                                             {"split", "split"},
                                             {"nest", "nest"},
                                             {"lock", "lock"},
                                             {"dissolve", "dissolve"},
                                             {"find", "find node"},
                                             {"focus", "ask about it"},
                                             {"confirm", "confirm all"},
                                             {"locate", "on map"},
                                             {"earlier", "earlier"},
                                             {"unnest", "unnest"},
                                             {"undo", "undo"},
                                             {"export", "export"},
                                             {0}};
    static const tui_offer on_member[] = {{"confirm", "confirm"},
                                          {"remove", "remove"},
                                          {"move", "move to…"},
                                          {"add", "add to…"},
                                          {"open", "card"},
                                          {"back", "back"},
                                          {"tick", "tick"},
                                          {"tick-range", "range"},
                                          {"tick-all", "all"},
                                          {"tick-where", "tick where…"},
                                          {"undo", "undo"},
                                          {"find", "find node"},
                                          {"pick", "pair with…"},
                                          {"split", "split off"},
                                          {"place", "place…"},
                                          {"locate", "on map"},
                                          {0}};
    static const tui_offer on_card[] = {{"confirm", "confirm"},
                                        {"remove", "remove"},
                                        {"move", "move to…"},
                                        {"add", "add to…"},
                                        {"up", "other member"},
                                        {"back", "back"},
                                        {"place", "place…"},
                                        {"tick", "tick"},
                                        {"undo", "undo"},
                                        {"page-down", "scroll"},
                                        {"locate", "on map"},
                                        {"focus", "ask around it"},
                                        {0}};
    static const tui_offer on_node[] = {{"add", "add to…"},
                                        {"move", "move to…"},
                                        {"place", "place…"},
                                        {"open", "open"},
                                        {"back", "back"},
                                        {"tick", "tick"},
                                        {"tick-range", "range"},
                                        {"tick-all", "all"},
                                        {"tick-where", "tick where…"},
                                        {"undo", "undo"},
                                        {"find", "find node"},
                                        {"locate", "on map"},
                                        {0}};
    static const tui_offer blind[] = {{"blind", "show them"}, {"export", "export"}, {0}};
    const tui_communities_view *view = &app->communities;
    if (app->scene.blind)
        return blind;
    if (view->members.community == KITH_NONE)
        return on_node;
    return view->pane == TUI_PANE_TREE   ? on_community
           : view->pane == TUI_PANE_CARD ? on_card
                                         : on_member;
}

const tui_view tui_communities = {
    "Communities", "Confirm, move and remove members; name and shape the communities.",
    draw,          move,
    offers,        2};
