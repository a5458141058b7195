#include "tui/views/communities.h"

#include "tui/app.h"
#include "tui/phrases.h"

static void order_by_size(tui_communities_view *view, const kith_state *state)
{
    const uint32_t count = state->cover->community_count;
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    if (keys && kith_vec_reserve(&view->order, count)) {
        for (uint32_t i = 0; i < count; i++)
            keys[i] = (uint64_t)~kith_cover_members(state->cover, i).count << 32 | i;
        kith_sort_u64(keys, count);
        for (uint32_t i = 0; i < count; i++) {
            view->order.items[view->order.count++] = (uint32_t)keys[i];
            if (state->identities[(uint32_t)keys[i]].number == view->number)
                view->list.cursor = i;
        }
    }
    free(keys);
}

kith_span tui_communities_by_size(tui_communities_view *view, const tui_scene *scene)
{
    if (view->version != scene->version) {
        view->version = scene->version;
        view->order.count = 0;
        if (scene->state)
            order_by_size(view, scene->state);
    }
    return (kith_span){view->order.items, (uint32_t)view->order.count};
}

uint32_t tui_communities_selected(tui_communities_view *view, const tui_scene *scene)
{
    const kith_span order = tui_communities_by_size(view, scene);
    if (order.count == 0 || !order.items)
        return KITH_NONE;
    view->list.cursor = KITH_MIN(view->list.cursor, order.count - 1);
    const uint32_t community = order.items[view->list.cursor];
    view->number = scene->state->identities[community].number;
    tui_members_load(&view->members, scene, community);
    return community;
}

bool tui_communities_show_node(tui_communities_view *view, const tui_scene *scene, uint32_t node)
{
    const kith_span order = tui_communities_by_size(view, scene);
    float strongest = -1;
    for (uint32_t i = 0; i < order.count; i++) {
        const kith_cover *cover = scene->state->cover;
        if (!kith_span_has(kith_cover_of(cover, node), order.items[i]))
            continue;
        const float strength = kith_cover_strength(cover, order.items[i], node);
        if (strength > strongest) {
            strongest = strength;
            view->list.cursor = i;
        }
    }
    if (strongest < 0)
        return false;
    tui_communities_selected(view, scene);
    tui_members_select(&view->members, node);
    view->in_members = true;
    return true;
}

void tui_communities_release(tui_communities_view *view)
{
    free(view->order.items);
    tui_members_release(&view->members);
}

void tui_put_community_row(tui_pen pen, const tui_scene *scene, uint32_t community,
                           uint32_t largest)
{
    const kith_state *state = scene->state;
    const uint32_t size = kith_cover_members(state->cover, community).count;
    const uint32_t most = kith_cover_members(state->cover, largest).count;
    const int room = tui_room(&pen);
    const bool brief = room < 52;
    tui_pen change = tui_take_right(&pen, brief ? 7 : room * 2 / 5);
    tui_pen count = tui_take_right(&pen, tui_width(tui_count(most).text) + 1);
    tui_pen bar = tui_take_right(&pen, room < 40 ? 0 : room / 7);
    tui_put_community(&pen, scene, community, tui_room(&pen) - 1);
    tui_bar(&bar, tui_look_of(scene, community).style, (double)size / most, tui_room(&bar));
    tui_put_right(&count, TUI_PLAIN, tui_count(size).text);
    tui_take(&change, 1);
    tui_put_change(&change, scene, community, brief);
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

static void draw_list(tui_app *app, tui_box box)
{
    tui_communities_view *view = &app->communities;
    tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
    tui_put(&pen, TUI_BOLD, tui_counted(view->order.count, "community").text);
    tui_printf(&pen, TUI_MUTED, " by %s",
               kith_session_row(app->loop, kith_session_lead(app->loop))->name);
    const size_t end = tui_list_lay_out(&view->list, view->order.count, &box);
    for (size_t i = view->list.first; i < end; i++)
        tui_put_community_row(tui_list_line(&view->list, box, i), &app->scene, view->order.items[i],
                              view->order.items[0]);
    tui_list_mark(&view->list, box, !view->in_members);
}

static void draw(tui_app *app, tui_box box)
{
    tui_communities_view *view = &app->communities;
    const uint32_t community = tui_communities_selected(view, &app->scene);
    if (community == KITH_NONE) {
        tui_notice(box, app->scene.blind ? "Blind mode hides the communities. Press b to show them."
                        : app->scene.state ? "The lead detector found no communities."
                                           : "Looking for communities…");
        return;
    }
    tui_put_steps_back(app, &box);
    if (view->has_picked) {
        tui_pen pen = tui_line(tui_cut_bottom(&box, 1), 0);
        tui_put(&pen, TUI_WARN | TUI_BOLD, "Pairing ");
        tui_put_within(&pen, 24, TUI_WARN | TUI_BOLD,
                       kith_graph_name(app->scene.graph, view->picked));
        tui_put(&pen, TUI_WARN, ": go to the other node and press m again.");
    }
    draw_list(app, tui_cut_left(&box, KITH_MIN(box.width * 47 / 100, 76)));
    tui_cut_divider(&box);
    tui_members_draw(&view->members, &app->scene, community, box, view->in_members,
                     view->has_picked ? view->picked : KITH_NONE);
}

static void move(tui_app *app, tui_motion motion)
{
    tui_communities_view *view = &app->communities;
    if (motion == TUI_BACK && !view->in_members)
        view->has_picked = false;
    if (motion == TUI_RIGHT || motion == TUI_OPEN)
        view->in_members = true;
    else if (motion == TUI_LEFT || motion == TUI_BACK)
        view->in_members = false;
    else if (motion == TUI_NEXT || motion == TUI_PREVIOUS)
        view->in_members = !view->in_members;
    else {
        if (tui_by_mouse(motion))
            view->in_members = app->scene.pointer->x >= view->members.list.box.x;
        tui_list_move(view->in_members ? &view->members.list : &view->list, motion,
                      app->scene.pointer);
    }
    tui_communities_selected(view, &app->scene);
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer in_list[] = {
        {"up", "move"},         {"open", "members"},  {"name", "name"},     {"find", "find node"},
        {"earlier", "earlier"}, {"locate", "on map"}, {"export", "export"}, {0}};
    static const tui_offer in_members[] = {
        {"up", "move"},        {"back", "back"},     {"pick", "pair with…"}, {"name", "name"},
        {"find", "find node"}, {"locate", "on map"}, {"export", "export"},   {0}};
    static const tui_offer blind[] = {{"blind", "show them"}, {"export", "export"}, {0}};
    if (app->scene.blind)
        return blind;
    return app->communities.in_members ? in_members : in_list;
}

const tui_view tui_communities = {"Communities",
                                  "Look through the communities and their members, and name them.",
                                  draw, move, offers};
