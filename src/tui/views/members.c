#include "tui/views/members.h"

#include <string.h>

#include "tui/phrases.h"
#include "tui/views/changes.h"
#include "tui/widgets.h"

/* Shares in a huge community come from an even sample of its members, to keep a key instant. */
enum { MOST_SAMPLED = 4000, MOST_ATTRIBUTES = 24, MOST_VALUES = 3 };

static void order_members(tui_members *members, const tui_scene *scene, uint32_t community)
{
    const kith_cover *cover = scene->state->cover;
    const kith_span all = kith_cover_members(cover, community);
    uint64_t *keys = kith_alloc_raw(all.count, sizeof *keys);
    members->order.count = members->overlapping = 0;
    if (keys && kith_vec_reserve(&members->order, all.count)) {
        for (uint32_t i = 0; i < all.count; i++) {
            const uint32_t node = all.items[i], degree = kith_graph_degree(scene->graph, node);
            const float strength = kith_cover_strength(cover, community, node);
            const uint64_t rank =
                (uint64_t)(strength * 100 + 0.5F) << 24 | KITH_MIN(degree, 0xffffff);
            keys[i] = ~rank << 32 | node;
            members->overlapping += kith_cover_of(cover, node).count > 1;
        }
        kith_sort_u64(keys, all.count);
        for (uint32_t i = 0; i < all.count; i++)
            members->order.items[members->order.count++] = (uint32_t)keys[i];
    }
    free(keys);
}

/* Lists the values that recur, the commonest first. */
static void list_values(const kith_interner *values, kith_u32s *counts, size_t sampled,
                        kith_text *text)
{
    for (int listed = 0; listed < MOST_VALUES && counts->count > 0; listed++) {
        uint32_t best = 0;
        for (uint32_t i = 1; i < counts->count; i++)
            best = counts->items[i] > counts->items[best] ? i : best;
        if (counts->items[best] < 2 || counts->items[best] < sampled / 20)
            return;
        kith_text_printf(text, "%s%s %s", listed ? ", " : "",
                         kith_strings_get(&values->strings, best),
                         tui_percent(counts->items[best] / (double)sampled).text);
        counts->items[best] = 0;
    }
}

static void add_trait(tui_members *members, const kith_attribute *attribute)
{
    kith_interner values = {0};
    kith_u32s counts = {0};
    kith_text text = {0};
    const size_t total = members->order.count, sampled = KITH_MIN(total, MOST_SAMPLED);
    for (size_t i = 0; i < sampled; i++) {
        const char *value =
            kith_strings_get(&attribute->values, members->order.items[i * total / sampled]);
        const uint32_t index =
            *value ? kith_interner_add(&values, value, strlen(value)) : KITH_NONE;
        if (index < counts.count || (index == counts.count && kith_vec_push(&counts, 0)))
            counts.items[index]++;
    }
    list_values(&values, &counts, sampled, &text);
    if (text.length > 0 && !(kith_strings_put(&members->traits, attribute->name) &&
                             kith_strings_put(&members->traits, text.chars)))
        kith_strings_release(&members->traits);
    kith_interner_release(&values);
    free(counts.items);
    free(text.chars);
}

uint32_t tui_members_selected(const tui_members *members)
{
    const size_t cursor = members->list.cursor;
    return cursor < members->order.count ? members->order.items[cursor] : KITH_NONE;
}

void tui_members_select(tui_members *members, uint32_t node)
{
    for (size_t i = 0; i < members->order.count; i++)
        if (members->order.items[i] == node)
            members->list.cursor = i;
}

void tui_members_load(tui_members *members, const tui_scene *scene, uint32_t community)
{
    const uint32_t number = scene->state->identities[community].number;
    if (members->version == scene->version && members->number == number)
        return;
    const bool same = members->number == number;
    const uint32_t selected = same ? tui_members_selected(members) : KITH_NONE;
    if (!same)
        members->list = (tui_list){0};
    members->version = scene->version;
    members->number = number;
    order_members(members, scene, community);
    tui_members_select(members, selected);
    kith_strings_release(&members->traits);
    const kith_graph *graph = scene->graph;
    for (size_t i = 0; i < graph->attributes.count && i < MOST_ATTRIBUTES; i++)
        if (i != graph->label_attribute)
            add_trait(members, &graph->attributes.items[i]);
}

/* Leaves out whole values, for a share that is cut short would read as another. */
static void put_values(tui_pen *pen, const char *values)
{
    const char *start = values;
    while (*values) {
        const char *joint = strstr(values, "%, ");
        const char *end = joint ? joint + 1 : values + strlen(values);
        kith_text value = {0};
        kith_text_add(&value, values, (size_t)(end - values));
        const bool shown = values == start || tui_width(kith_text_get(&value)) <= tui_room(pen);
        tui_put(pen, TUI_PLAIN, shown ? kith_text_get(&value) : "");
        free(value.chars);
        values = shown ? end : "";
    }
}

static void draw_summary(const tui_members *members, const tui_scene *scene, uint32_t community,
                         tui_box *box)
{
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    tui_printf_right(&pen, TUI_MUTED, " no. %u", members->number);
    tui_put_community(&pen, scene, community, tui_room(&pen));
    if (!kith_session_given_name(scene->loop, members->number) && tui_room(&pen) > 16)
        tui_put(&pen, TUI_MUTED, " (not named yet)");
    pen = tui_line(tui_cut_top(box, 1), 0);
    tui_put(&pen, TUI_PLAIN, tui_counted(members->order.count, "member").text);
    if (members->overlapping > 0)
        tui_printf(&pen, TUI_PLAIN, ", %s also elsewhere", tui_count(members->overlapping).text);
    tui_changes_draw(scene, community, box);
    const uint32_t most = (uint32_t)box->height / 5;
    for (uint32_t i = 0; i + 1 < kith_strings_count(&members->traits) && i / 2 < most; i += 2) {
        pen = tui_line(tui_cut_top(box, 1), 0);
        tui_printf(&pen, TUI_MUTED, "%s: ", kith_strings_get(&members->traits, i));
        put_values(&pen, kith_strings_get(&members->traits, i + 1));
    }
}

typedef struct member_cells {
    tui_pen name, strength, links, also;
} member_cells;

static member_cells cells_of(const tui_scene *scene, tui_pen pen)
{
    const int room = tui_room(&pen);
    const bool wide = room >= 56;
    member_cells cells;
    cells.name = tui_take(&pen, KITH_MIN(room * 2 / 5, scene->name_width + 2));
    tui_take(&pen, 1);
    cells.strength = tui_take(&pen, wide ? 14 : 8);
    cells.links = tui_take(&pen, wide ? 7 : 0);
    tui_take(&pen, 2);
    cells.also = pen;
    return cells;
}

static void put_member(const tui_scene *scene, uint32_t community, uint32_t node, bool picked,
                       tui_pen pen)
{
    const kith_state *state = scene->state;
    const float strength = kith_cover_strength(state->cover, community, node);
    member_cells cells = cells_of(scene, pen);
    tui_put(&cells.name, TUI_WARN | TUI_BOLD, picked ? "✓ " : "");
    tui_put(&cells.name, TUI_PLAIN, kith_graph_name(scene->graph, node));
    tui_printf_right(&cells.strength, TUI_MUTED, " %4s", tui_percent(strength).text);
    tui_bar(&cells.strength, tui_look_of(scene, community).style, strength,
            tui_room(&cells.strength));
    tui_put_right(&cells.links, TUI_MUTED, tui_count(kith_graph_degree(scene->graph, node)).text);
    tui_put_communities_of(&cells.also, scene, node, community);
}

void tui_members_draw(tui_members *members, const tui_scene *scene, uint32_t community, tui_box box,
                      bool focused, uint32_t picked)
{
    draw_summary(members, scene, community, &box);
    tui_cut_rule(&box);
    tui_box header = tui_cut_top(&box, 1);
    const size_t end = tui_list_lay_out(&members->list, members->order.count, &box);
    header.width = box.width;
    tui_cut_left(&header, 2);
    member_cells titles = cells_of(scene, tui_line(header, 0));
    tui_put(&titles.name, TUI_MUTED, "member");
    tui_put(&titles.strength, TUI_MUTED, "strength");
    tui_put_right(&titles.links, TUI_MUTED, "links");
    tui_put(&titles.also, TUI_MUTED, "also in");
    for (size_t i = members->list.first; i < end; i++) {
        const uint32_t node = members->order.items[i];
        put_member(scene, community, node, node == picked, tui_list_line(&members->list, box, i));
    }
    if (focused)
        tui_list_mark(&members->list, box, true);
}

void tui_members_release(tui_members *members)
{
    free(members->order.items);
    kith_strings_release(&members->traits);
}
