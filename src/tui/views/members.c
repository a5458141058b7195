#include "tui/views/members.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

enum { TICK_WIDTH = 4 };

bool tui_members_confirmed(const tui_members *members, const tui_scene *scene, uint32_t node)
{
    if (members->community == KITH_NONE)
        return kith_session_node_is_confirmed(scene->loop, node);
    return scene->state->identities[members->community].confirmed > 0 &&
           kith_session_is_confirmed(scene->loop, members->number, node);
}

/* The smaller, the earlier. Of equally sure members, the better-linked is the surer. */
static uint32_t sort_key(const tui_members *members, const tui_scene *scene, uint32_t node,
                         uint32_t place)
{
    const kith_cover *cover = scene->state->cover;
    const bool graded = members->community != KITH_NONE && cover->strengths;
    const float strength =
        graded ? cover->strengths[cover->member_offsets[members->community] + place] : 1;
    const uint32_t grade =
        tui_members_confirmed(members, scene, node) ? 101 : (uint32_t)(strength * 100 + 0.5F);
    const uint32_t degree = kith_graph_degree(scene->graph, node);
    const uint32_t sureness = grade << 24 | KITH_MIN(degree, 0xffffff);
    return members->least_sure_first ? sureness : ~sureness;
}

static bool put_in_order(tui_members *members, const tui_scene *scene, kith_span nodes,
                         uint64_t *keys)
{
    size_t known = 0, first_new = nodes.count;
    for (uint32_t i = 0; i < nodes.count; i++) {
        const uint32_t node = nodes.items[i], rank = kith_map_get(&members->ranks, node);
        if (rank != KITH_NONE)
            keys[known++] = (uint64_t)rank << 32 | node;
        else
            keys[--first_new] = (uint64_t)sort_key(members, scene, node, i) << 32 | node;
    }
    if (!kith_map_reserve(&members->ranks, members->ranks.count + nodes.count - known) ||
        !kith_vec_reserve(&members->order, nodes.count))
        return false;
    kith_sort_u64(keys, known);
    kith_sort_u64(keys + known, nodes.count - known);
    for (uint32_t i = 0; i < nodes.count; i++) {
        const uint32_t node = (uint32_t)keys[i];
        if (i >= known)
            kith_map_put(&members->ranks, node, (uint32_t)members->ranks.count);
        members->order.items[members->order.count++] = node;
        members->ticked += tui_members_ticked(members, node);
        members->overlapping += kith_cover_of(scene->state->cover, node).count > 1;
    }
    return true;
}

bool tui_members_are_current(const tui_members *members, const tui_scene *scene, uint32_t number)
{
    return members->version == scene->version && members->number == number;
}

void tui_members_load(tui_members *members, const tui_scene *scene, uint32_t number,
                      uint32_t community, kith_span nodes)
{
    if (members->number != number) {
        tui_members_sort(members, false);
        tui_members_untick_all(members);
    }
    const uint32_t selected = tui_members_selected(members);
    members->version = scene->version;
    members->number = number;
    members->community = community;
    members->order.count = members->ticked = members->overlapping = 0;
    uint64_t *keys = kith_alloc_raw((size_t)nodes.count + 1, sizeof *keys);
    if (!keys || !put_in_order(members, scene, nodes, keys))
        members->version = 0;
    free(keys);
    members->list.count = members->order.count;
    if (!tui_members_select(members, selected) && members->list.cursor >= members->order.count)
        members->list.cursor = members->order.count ? members->order.count - 1 : 0;
}

void tui_members_sort(tui_members *members, bool least_sure_first)
{
    kith_map_release(&members->ranks);
    members->ranks = (kith_map){0};
    members->least_sure_first = least_sure_first;
    members->version = members->order.count = 0;
    members->list.cursor = members->list.first = 0;
}

void tui_members_release(tui_members *members)
{
    free(members->order.items);
    kith_map_release(&members->ranks);
    kith_map_release(&members->ticks);
}

uint32_t tui_members_selected(const tui_members *members)
{
    const size_t cursor = members->list.cursor;
    return cursor < members->order.count ? members->order.items[cursor] : KITH_NONE;
}

bool tui_members_select(tui_members *members, uint32_t node)
{
    for (size_t i = 0; node != KITH_NONE && i < members->order.count; i++)
        if (members->order.items[i] == node) {
            members->list.cursor = i;
            return true;
        }
    return false;
}

bool tui_members_ticked(const tui_members *members, uint32_t node)
{
    return kith_map_get(&members->ticks, node) == 1;
}

void tui_members_tick(tui_members *members, uint32_t node, bool on)
{
    if (tui_members_ticked(members, node) != on && kith_map_put(&members->ticks, node, on))
        members->ticked = on ? members->ticked + 1 : members->ticked - 1;
}

void tui_members_untick_all(tui_members *members)
{
    kith_map_release(&members->ticks);
    members->ticks = (kith_map){0};
    members->ticked = 0;
    members->last_ticked = KITH_NONE;
}

bool tui_members_at_ticks(const tui_members *members, const tui_pointer *pointer)
{
    const tui_list *list = &members->list;
    const size_t rows = KITH_MIN(list->count - KITH_MIN(list->first, list->count), list->page);
    return tui_pointer_in(pointer,
                          (tui_box){list->box.x + 2, list->box.y, TICK_WIDTH - 1, (int)rows});
}

typedef struct member_cells {
    tui_pen tick, name, strength, links, also;
} member_cells;

static member_cells cells_of(const tui_members *members, const tui_scene *scene, tui_pen pen)
{
    member_cells cells = {.tick = tui_take(&pen, TICK_WIDTH)};
    const int room = tui_room(&pen);
    const bool wide = room >= 56, graded = members->number != TUI_LIST_FOUND;
    const int for_names = room < 30 ? room - 10 : room * (wide ? 40 : 46) / 100;
    cells.name = tui_take(&pen, KITH_MIN(for_names, scene->name_width + 2));
    tui_take(&pen, 1);
    cells.strength = tui_take(&pen, !graded ? 0 : wide ? 14 : 9);
    cells.links = tui_take(&pen, wide ? 7 : 0);
    tui_take(&pen, 1 + wide);
    cells.also = pen;
    return cells;
}

static void put_member(const tui_members *members, const tui_scene *scene, uint32_t node,
                       tui_pen pen)
{
    member_cells cells = cells_of(members, scene, pen);
    const bool ticked = tui_members_ticked(members, node);
    tui_put_tick(&cells.tick, ticked);
    tui_put(&cells.name, ticked ? TUI_BOLD : TUI_PLAIN, kith_graph_name(scene->graph, node));
    if (tui_members_confirmed(members, scene, node)) {
        tui_put(&cells.strength, TUI_GOOD, "confirmed");
    } else if (members->community != KITH_NONE) {
        const float strength = kith_cover_strength(scene->state->cover, members->community, node);
        tui_printf_right(&cells.strength, TUI_MUTED, " %4s", tui_percent(strength).text);
        tui_bar(&cells.strength, tui_look_of(scene, members->community).style, strength,
                tui_room(&cells.strength));
    }
    tui_put_right(&cells.links, TUI_MUTED, tui_count(kith_graph_degree(scene->graph, node)).text);
    tui_put_communities_of(&cells.also, scene, node, members->community);
}

void tui_members_draw(tui_members *members, const tui_scene *scene, tui_box box, bool focused)
{
    const bool of_community = members->community != KITH_NONE;
    tui_box header = tui_cut_top(&box, 1);
    const size_t end = tui_list_lay_out(&members->list, members->order.count, &box);
    header.width = box.width;
    tui_cut_left(&header, 2);
    member_cells titles = cells_of(members, scene, tui_line(header, 0));
    tui_put(&titles.name, TUI_MUTED, of_community ? "member" : "node");
    tui_put(&titles.strength, TUI_MUTED, of_community ? "strength" : "");
    tui_put_right(&titles.links, TUI_MUTED, "links");
    if (members->number != TUI_LIST_UNASSIGNED)
        tui_put(&titles.also, TUI_MUTED,
                !of_community                 ? "in"
                : tui_room(&titles.also) >= 7 ? "also in"
                : tui_room(&titles.also) >= 4 ? "also"
                                              : "");
    for (size_t i = members->list.first; i < end; i++)
        put_member(members, scene, members->order.items[i], tui_list_line(&members->list, box, i));
    if (focused)
        tui_list_mark(&members->list, box, true);
}
