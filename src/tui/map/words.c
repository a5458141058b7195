/* The caption, the legend and the status line of the Map view. */

#include "tui/map/atlas.h"
#include "tui/phrases.h"
#include "tui/widgets.h"

enum { LONGEST_NAME = 32 };

static void put_name(tui_pen *pen, const tui_scene *scene, uint32_t node)
{
    tui_put_within(pen, LONGEST_NAME, TUI_BOLD, kith_graph_name(scene->graph, node));
}

static void put_count(tui_pen *pen, uint64_t count, const char *noun)
{
    tui_printf(pen, TUI_MUTED, " · %s", tui_counted(count, noun).text);
}

/* "the 600 best-linked of 2,000 nodes", or the count alone when all of them show. */
static void put_share(tui_pen *pen, uint32_t shown, uint32_t count, const char *noun)
{
    if (shown < count)
        tui_printf(pen, TUI_MUTED, " · the %u best-linked of %s", shown,
                   tui_counted(count, noun).text);
    else
        put_count(pen, count, noun);
}

static void put_overview(tui_pen *pen, uint32_t skipped, uint32_t shown, uint32_t count)
{
    tui_put(pen, TUI_BOLD, "Overview");
    if (shown == count)
        put_count(pen, count, "community");
    else
        tui_printf(pen, TUI_MUTED, " · communities %s to %s of %s · %s",
                   tui_count(skipped + 1).text, tui_count(skipped + shown).text,
                   tui_count(count).text,
                   skipped + shown < count ? "PgDn for smaller" : "PgUp for larger");
}

static void put_subject(tui_pen *pen, const tui_picture *picture, tui_subject subject)
{
    const tui_scene *scene = picture->scene;
    const uint32_t shown = picture->sheet->count;
    if (subject.kind == TUI_SUBJECT_NETWORK) {
        tui_put(pen, TUI_BOLD, "Whole network");
        put_share(pen, shown, scene->graph->node_count, "node");
        put_count(pen, picture->sheet->excerpt.graph->edge_count, "link");
    } else if (subject.kind == TUI_SUBJECT_OVERVIEW) {
        put_overview(pen, subject.a, shown, scene->state->cover->community_count);
    } else if (subject.kind == TUI_SUBJECT_COMMUNITY) {
        tui_put(pen, TUI_BOLD, "Inside ");
        tui_put_community(pen, scene, picture->focus, LONGEST_NAME);
        put_share(pen, shown, kith_cover_members(scene->state->cover, picture->focus).count,
                  "member");
    } else {
        tui_put(pen, TUI_BOLD, "Around ");
        put_name(pen, scene, subject.a);
        if (subject.b != subject.a) {
            tui_put(pen, TUI_BOLD, " and ");
            put_name(pen, scene, subject.b);
        }
    }
}

void tui_map_draw_caption(const tui_picture *picture, tui_subject subject, bool thinned,
                          tui_pen pen)
{
    static const char note[] = "  zoom in for the longer links";
    if (picture->camera.steps > 0)
        tui_printf_right(&pen, TUI_MUTED, "  zoom %.1f×",
                         (double)tui_camera_magnification(picture->camera));
    put_subject(&pen, picture, subject);
    if (thinned && tui_room(&pen) >= tui_width(note))
        tui_put_right(&pen, TUI_MUTED, note);
}

static void describe_node(tui_pen *pen, const tui_scene *scene, uint32_t node)
{
    put_name(pen, scene, node);
    put_count(pen, kith_graph_degree(scene->graph, node), "link");
    if (scene->state && kith_cover_of(scene->state->cover, node).count > 0) {
        tui_put(pen, TUI_MUTED, " · in ");
        tui_put_communities_of(pen, scene, node, KITH_NONE);
    }
}

static void describe_community(tui_pen *pen, const tui_scene *scene, uint32_t community)
{
    const kith_span members = kith_cover_members(scene->state->cover, community);
    tui_put_right(pen, TUI_MUTED, "  Enter opens it");
    tui_put_community(pen, scene, community, LONGEST_NAME);
    put_count(pen, members.count, "member");
    for (uint32_t i = 0; i < members.count && tui_room(pen) > 0; i++) {
        tui_put(pen, TUI_MUTED, i ? ", " : ": ");
        tui_put(pen, TUI_MUTED, kith_graph_name(scene->graph, members.items[i]));
    }
}

static void explain_signs(tui_pen *pen, const tui_picture *picture)
{
    const bool has_pair = tui_picture_has_pair(picture);
    if (tui_sheet_is_overview(picture->sheet)) {
        tui_put(pen, TUI_MUTED, "A disc is a community; Tab picks one.");
        tui_put(pen, TUI_MUTED, has_pair ? " [Brackets] hold the question." : "");
        return;
    }
    tui_put(pen, TUI_MUTED, has_pair ? "[the question]   " : "");
    if (picture->scene->state)
        tui_put(pen, TUI_MUTED,
                TUI_MARK_OVERLAP " in several communities   dotted links join two communities");
}

void tui_map_draw_status(const tui_picture *picture, tui_pen pen)
{
    if (picture->selected == KITH_NONE)
        explain_signs(&pen, picture);
    else if (tui_sheet_is_overview(picture->sheet))
        describe_community(&pen, picture->scene, tui_picture_community(picture, picture->selected));
    else
        describe_node(&pen, picture->scene, picture->sheet->keys[picture->selected]);
}

/* Turns sorted keys that end in a place into one key a place, commonest first, and counts them. */
static size_t rank_by_repeats(uint64_t *keys, size_t count)
{
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < count; first = end, kept++) {
        while (end < count && keys[end] == keys[first])
            end++;
        keys[kept] = (uint64_t)(uint16_t) ~(end - first) << 48 | (uint64_t)kept << 32 |
                     (uint32_t)keys[first];
    }
    kith_sort_u64(keys, kept);
    return kept;
}

/* The communities by how much of the view they colour, then by size: `keys` end in their places. */
static size_t list_in_view(const tui_picture *picture, uint64_t *keys, bool *overlap)
{
    const tui_sheet *sheet = picture->sheet;
    const kith_cover *cover = picture->scene->state->cover;
    const tui_lens lens = tui_camera_lens(picture->camera, sheet->frame, picture->box);
    size_t count = 0;
    for (uint32_t item = 0; item < sheet->count; item++) {
        const uint32_t community = tui_picture_community(picture, item);
        if (community == KITH_NONE || !tui_lens_shows(&lens, sheet->positions[item]) ||
            (picture->focus != KITH_NONE && community != picture->focus))
            continue;
        keys[count++] = (uint64_t)~kith_cover_members(cover, community).count << 32 | community;
        *overlap = *overlap || (!tui_sheet_is_overview(sheet) &&
                                kith_cover_of(cover, sheet->keys[item]).count > 1);
    }
    kith_sort_u64(keys, count);
    return rank_by_repeats(keys, count);
}

/* A name shows whole or not at all, and is shortened only if it is longer than most. */
void tui_map_draw_legend_rows(const tui_picture *picture, tui_box box)
{
    static const char several[] = " " TUI_MARK_OVERLAP " in several";
    uint64_t keys[KITH_LAYOUT_MOST_NODES];
    bool overlap = false;
    const size_t count = list_in_view(picture, keys, &overlap);
    size_t shown = 0;
    for (int row = 0; row < box.height; row++) {
        const bool last = row + 1 == box.height;
        tui_pen pen = tui_line(box, row);
        tui_put_right(&pen, TUI_MUTED, last && overlap ? several : "");
        for (; shown < count; shown++) {
            const uint32_t community = (uint32_t)keys[shown];
            const int width = 2 + tui_width(tui_community_name(picture->scene, community).text);
            const int kept = last && shown + 1 < count ? tui_width("  +99 more") : 0;
            if (KITH_MIN(width, LONGEST_NAME) + kept > tui_room(&pen))
                break;
            tui_put_community(&pen, picture->scene, community, LONGEST_NAME);
            tui_take(&pen, 2);
        }
        if (last && shown < count)
            tui_printf(&pen, TUI_MUTED, "+%zu more", count - shown);
    }
}

void tui_map_draw_legend_column(const tui_picture *picture, tui_box box)
{
    const tui_scene *scene = picture->scene;
    uint64_t keys[KITH_LAYOUT_MOST_NODES];
    bool overlap = false;
    const size_t count = list_in_view(picture, keys, &overlap);
    for (size_t i = 0; i < count && box.height > 0; i++) {
        tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
        const uint32_t community = (uint32_t)keys[i];
        if (box.height == 0 && i + 1 < count) {
            tui_printf(&pen, TUI_MUTED, "+%zu more", count - i);
            return;
        }
        tui_printf_right(&pen, TUI_MUTED, " %s",
                         tui_count(kith_cover_members(scene->state->cover, community).count).text);
        tui_put_community(&pen, scene, community, tui_room(&pen));
    }
}
