#include "tui/views/tree.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

enum { DEEPEST_INDENT = 5 };

/* A community that is new to the list comes after the one that it split from, or else last. */
static bool rank_the_new(tui_tree *tree, const kith_state *state, uint64_t *keys)
{
    size_t count = 0;
    for (uint32_t c = 0; c < state->cover->community_count; c++)
        if (!kith_map_has(&tree->ranks, state->identities[c].number))
            keys[count++] = (uint64_t)~kith_cover_members(state->cover, c).count << 32 | c;
    kith_sort_u64(keys, count);
    const bool first_time = tree->ranks.count == 0;
    for (size_t i = 0; i < count; i++) {
        const kith_identity *identity = &state->identities[(uint32_t)keys[i]];
        const uint32_t origin =
            first_time ? KITH_NONE : kith_map_get(&tree->ranks, identity->split_from);
        if (!kith_map_put(&tree->ranks, identity->number,
                          origin != KITH_NONE ? origin : (uint32_t)tree->ranks.count))
            return false;
    }
    return true;
}

typedef struct branch {
    uint32_t parent, first_child, next_sibling;
} branch;

/* `keys` are in the order for siblings, and end in numbers. The last branch is the root. */
static void walk(tui_tree *tree, const kith_state *state, const kith_map *places,
                 const uint64_t *keys, branch *branches)
{
    const uint32_t root = state->cover->community_count;
    for (uint32_t c = 0; c <= root; c++)
        branches[c] = (branch){root, KITH_NONE, KITH_NONE};
    for (uint32_t i = root; i-- > 0;) {
        const uint32_t c = kith_map_get(places, (uint32_t)keys[i]);
        const uint32_t parent = kith_map_get(places, state->identities[c].parent);
        branches[c].parent = parent == KITH_NONE ? root : parent;
        branches[c].next_sibling = branches[branches[c].parent].first_child;
        branches[branches[c].parent].first_child = c;
    }
    for (uint32_t c = branches[root].first_child, depth = 0; c != KITH_NONE;) {
        tree->rows.items[tree->rows.count++] = (tui_tree_row){c, depth};
        if (branches[c].first_child != KITH_NONE) {
            c = branches[c].first_child;
            depth++;
            continue;
        }
        for (; c != root && branches[c].next_sibling == KITH_NONE; depth--)
            c = branches[c].parent;
        c = branches[c].next_sibling;
    }
}

void tui_tree_refresh(tui_tree *tree, const tui_scene *scene)
{
    if (tree->version == scene->version)
        return;
    tree->version = scene->version;
    tree->rows.count = tree->largest = 0;
    tree->any_confirmed = false;
    const kith_state *state = scene->state;
    if (!state)
        return;
    const uint32_t count = state->cover->community_count;
    uint64_t *keys = kith_alloc((size_t)count + 1, sizeof *keys);
    branch *branches = kith_alloc((size_t)count + 1, sizeof *branches);
    kith_map places = {0};
    if (keys && branches && kith_vec_reserve(&tree->rows, count) &&
        kith_map_reserve(&places, count) && rank_the_new(tree, state, keys)) {
        for (uint32_t c = 0; c < count; c++) {
            const kith_identity *identity = &state->identities[c];
            keys[c] =
                (uint64_t)kith_map_get(&tree->ranks, identity->number) << 32 | identity->number;
            kith_map_put(&places, identity->number, c);
            tree->largest = KITH_MAX(tree->largest, kith_cover_members(state->cover, c).count);
            tree->any_confirmed = tree->any_confirmed || identity->confirmed > 0;
        }
        kith_sort_u64(keys, count);
        walk(tree, state, &places, keys, branches);
    }
    kith_map_release(&places);
    free(branches);
    free(keys);
}

void tui_tree_release(tui_tree *tree)
{
    free(tree->rows.items);
    kith_map_release(&tree->ranks);
    *tree = (tui_tree){0};
}

typedef struct row_cells {
    tui_pen name, bar, size, confirmed, change;
    bool brief;
} row_cells;

static row_cells cells_of(const tui_tree *tree, const tui_scene *scene, tui_pen pen)
{
    const int room = tui_room(&pen);
    const int digits = tui_width(tui_count(KITH_MAX(tree->largest, scene->state->unassigned)).text);
    row_cells cells = {.brief = room < 56};
    /* In a narrow row, news takes the place of what is confirmed until the next answer. */
    cells.change = tui_take_right(&pen, cells.brief ? 7 : room * 3 / 10);
    cells.confirmed =
        cells.brief ? cells.change : tui_take_right(&pen, tree->any_confirmed ? 7 : 0);
    cells.size = tui_take_right(&pen, digits + 1);
    cells.bar = tui_take_right(&pen, room < 48 ? 0 : room / 8);
    tui_take_right(&pen, tui_room(&cells.bar) > 0);
    tui_take(&cells.change, 1);
    cells.name = pen;
    return cells;
}

void tui_put_tree_row(tui_pen pen, const tui_tree *tree, const tui_scene *scene, tui_tree_row row)
{
    const kith_identity *identity = &scene->state->identities[row.community];
    const uint32_t size = kith_cover_members(scene->state->cover, row.community).count;
    row_cells cells = cells_of(tree, scene, pen);
    if (row.depth > 0) {
        tui_take(&cells.name, 2 * (int)KITH_MIN(row.depth - 1, DEEPEST_INDENT));
        tui_put(&cells.name, TUI_MUTED, "└ ");
    }
    tui_put_community(&cells.name, scene, row.community, tui_room(&cells.name));
    tui_bar(&cells.bar, tui_look_of(scene, row.community).style, (double)size / tree->largest,
            tui_room(&cells.bar));
    tui_put_right(&cells.size, TUI_PLAIN, tui_count(size).text);
    const bool settled = identity->confirmed == size;
    const bool news = tui_is_news(scene, row.community) && !(cells.brief && settled);
    if (news)
        tui_put_change(&cells.change, scene, row.community, cells.brief);
    if (identity->confirmed == 0 || (news && cells.brief))
        return;
    tui_take(&cells.confirmed, 1);
    if (identity->locked)
        tui_put(&cells.confirmed, TUI_GOOD, "locked");
    else
        tui_printf(&cells.confirmed, TUI_GOOD, "✓ %4s",
                   tui_percent((double)identity->confirmed / size).text);
}

void tui_put_tree_extra(tui_pen pen, const tui_tree *tree, const tui_scene *scene,
                        const char *label, size_t count)
{
    const int end = cells_of(tree, scene, pen).size.end;
    pen.end = end;
    tui_printf_right(&pen, count ? TUI_PLAIN : TUI_MUTED, " %s", tui_count(count).text);
    tui_put(&pen, TUI_MUTED, label);
}
