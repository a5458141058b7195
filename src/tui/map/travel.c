/* Getting about the map: keys, the selection, and where the camera goes. */

#include <math.h>

#include "graph/home.h"
#include "tui/map/atlas.h"
#include "tui/map/canvas.h"

static const float pan_share = 0.2F, page_share = 0.8F;
/* In dots: far enough for a click on a label to find its node. */
static const float click_reach = 20;

static bool is_part_of(tui_subject subject, const tui_scene *scene, uint32_t community,
                       uint32_t node)
{
    if (community != KITH_NONE)
        return kith_span_has(kith_cover_of(scene->state->cover, node), community);
    return node == subject.a || node == subject.b ||
           kith_graph_linked(scene->graph, subject.a, node) ||
           kith_graph_linked(scene->graph, subject.b, node);
}

/* On the sheet of the whole network, a place is somewhere to point the camera. */
static void aim_at_part(const tui_map *map, const tui_scene *scene, tui_page *page)
{
    const tui_subject subject = map->aimed;
    const uint32_t community = subject.kind == TUI_SUBJECT_COMMUNITY
                                   ? kith_state_find(scene->state, subject.a)
                                   : KITH_NONE;
    kith_position part[KITH_LAYOUT_MOST_NODES];
    uint32_t count = 0;
    for (uint32_t item = 0; item < page->sheet.count; item++)
        if (is_part_of(subject, scene, community, page->sheet.keys[item]))
            part[count++] = page->sheet.positions[item];
    tui_camera_fit(&page->camera, page->sheet.frame, map->box,
                   kith_layout_bounds(part, NULL, count));
}

void tui_map_aim(tui_map *map, const tui_scene *scene, tui_page *page)
{
    const tui_subject subject = tui_map_subject(map, scene);
    if (map->small && !tui_subject_equal(subject, map->aimed)) {
        map->aimed = subject;
        page->camera = (tui_camera){0};
        if (subject.kind != TUI_SUBJECT_NETWORK)
            aim_at_part(map, scene, page);
    }
    const uint32_t item = map->seek_selected ? tui_map_selected(map, &page->sheet) : KITH_NONE;
    const tui_lens lens = tui_camera_lens(page->camera, page->sheet.frame, map->box);
    if (item != KITH_NONE && !tui_lens_shows(&lens, page->sheet.positions[item]))
        tui_camera_centre(&page->camera, page->sheet.frame, page->sheet.positions[item]);
    map->seek_selected = false;
}

static void go_to(tui_map *map, tui_subject place)
{
    if (!tui_subject_equal(place, map->place))
        map->came_from = map->place;
    map->place = place;
    map->aimed = (tui_subject){0};
    map->inner.camera = (tui_camera){0};
}

static void enter_community(tui_map *map, uint32_t number)
{
    map->selected_number = number;
    go_to(map, (tui_subject){.kind = TUI_SUBJECT_COMMUNITY, .a = number});
}

void tui_map_show_node(tui_map *map, const tui_scene *scene, uint32_t node)
{
    (void)scene;
    map->selected_node = node;
    go_to(map, (tui_subject){TUI_SUBJECT_AROUND, node, node});
}

void tui_map_show_community(tui_map *map, const tui_scene *scene, uint32_t community)
{
    map->selected_node = KITH_NONE;
    if (scene->state && community < scene->state->cover->community_count)
        enter_community(map, scene->state->identities[community].number);
}

static void select_item(tui_map *map, const tui_sheet *sheet, uint32_t item)
{
    *(tui_sheet_is_overview(sheet) ? &map->selected_number : &map->selected_node) =
        sheet->keys[item];
}

/* Goes round the items in view by falling importance, or the other way. */
static void select_next(tui_map *map, const tui_page *page, bool backwards)
{
    const tui_sheet *sheet = &page->sheet;
    const tui_lens lens = tui_camera_lens(page->camera, sheet->frame, map->box);
    uint32_t item = tui_map_selected(map, sheet);
    if (item == KITH_NONE)
        item = backwards ? 0 : sheet->count - 1;
    for (uint32_t tried = 0; tried < sheet->count; tried++) {
        item = (item + (backwards ? sheet->count - 1 : 1)) % sheet->count;
        if (tui_lens_shows(&lens, sheet->positions[item])) {
            select_item(map, sheet, item);
            return;
        }
    }
}

/* The item nearest to a place, in dots, or KITH_NONE if none is within `reach` of it. */
static uint32_t item_near(const tui_map *map, const tui_page *page, kith_position place,
                          float reach)
{
    const tui_lens lens = tui_camera_lens(page->camera, page->sheet.frame, map->box);
    uint32_t nearest = KITH_NONE;
    for (uint32_t item = 0; item < page->sheet.count; item++) {
        const kith_position at = tui_lens_project(&lens, page->sheet.positions[item]);
        const float distance = hypotf(at.x - place.x, at.y - place.y);
        if (distance < reach) {
            reach = distance;
            nearest = item;
        }
    }
    return nearest;
}

static void select_middle(tui_map *map, const tui_page *page)
{
    const tui_lens lens = tui_camera_lens(page->camera, page->sheet.frame, map->box);
    const uint32_t item = item_near(map, page, lens.half, INFINITY);
    if (item != KITH_NONE)
        select_item(map, &page->sheet, item);
}

/* A selection follows the middle of the box, so that the arrows can point at things. */
static void pan(tui_map *map, tui_page *page, float across, float down)
{
    tui_camera_pan(&page->camera, page->sheet.frame, map->box, across, down);
    if (tui_map_selected(map, &page->sheet) != KITH_NONE)
        select_middle(map, page);
}

static void zoom(const tui_map *map, tui_page *page, int steps)
{
    const uint32_t item = tui_map_selected(map, &page->sheet);
    if (item != KITH_NONE && steps > 0)
        tui_camera_centre(&page->camera, page->sheet.frame, page->sheet.positions[item]);
    tui_camera_zoom(&page->camera, steps);
}

/* A community opens on its members; a node on its community, or from there on its surroundings. */
static void open_selected(tui_map *map, const tui_scene *scene, const tui_page *page)
{
    if (tui_map_selected(map, &page->sheet) == KITH_NONE)
        select_next(map, page, false);
    if (tui_map_selected(map, &page->sheet) == KITH_NONE)
        return;
    if (tui_sheet_is_overview(&page->sheet)) {
        map->selected_node = KITH_NONE;
        enter_community(map, map->selected_number);
        return;
    }
    const uint32_t home =
        scene->state ? kith_cover_home(scene->state->cover, map->selected_node) : KITH_NONE;
    if (home == KITH_NONE || tui_map_subject(map, scene).kind == TUI_SUBJECT_COMMUNITY)
        tui_map_show_node(map, scene, map->selected_node);
    else
        enter_community(map, scene->state->identities[home].number);
}

static void go_to_top(tui_map *map)
{
    map->place = map->came_from = map->aimed = (tui_subject){0};
    map->selected_node = KITH_NONE;
    map->selected_number = map->skipped = 0;
    map->top.camera = map->inner.camera = (tui_camera){0};
}

static void go_back(tui_map *map)
{
    if (map->place.kind == TUI_SUBJECT_NOTHING) {
        go_to_top(map);
        return;
    }
    map->place = map->came_from;
    map->came_from = (tui_subject){0};
    map->seek_selected = true;
}

static void turn_overview(tui_map *map, const tui_scene *scene, const tui_page *page, bool onwards)
{
    const uint32_t skipped = page->subject.a;
    if (!onwards)
        map->skipped = skipped - KITH_MIN(skipped, page->most);
    else if (skipped + page->most < scene->state->cover->community_count)
        map->skipped = skipped + page->most;
}

static void use_mouse(tui_map *map, const tui_scene *scene, tui_page *page, tui_motion motion)
{
    const tui_pointer *pointer = scene->pointer;
    const tui_box box = map->box;
    if (!pointer || !tui_pointer_in(pointer, box))
        return;
    const kith_position place = {((float)(pointer->x - box.x) + 0.5F) * TUI_DOTS_ACROSS,
                                 ((float)(pointer->y - box.y) + 0.5F) * TUI_DOTS_DOWN};
    const uint32_t item = item_near(map, page, place, click_reach);
    if (motion == TUI_DRAG)
        tui_camera_pan(&page->camera, page->sheet.frame, box,
                       (float)-pointer->across / (float)box.width,
                       (float)-pointer->down / (float)box.height);
    else if (motion != TUI_CLICK)
        tui_camera_zoom_at(&page->camera, page->sheet.frame, box, place,
                           motion == TUI_WHEEL_UP ? 1 : -1);
    else if (item == KITH_NONE)
        map->selected_node = KITH_NONE;
    else if (item == tui_map_selected(map, &page->sheet))
        open_selected(map, scene, page);
    else
        select_item(map, &page->sheet, item);
}

static void move_on_sheet(tui_map *map, const tui_scene *scene, tui_page *page, tui_motion motion)
{
    const bool paging = motion == TUI_PAGE_UP || motion == TUI_PAGE_DOWN;
    if (tui_by_mouse(motion))
        use_mouse(map, scene, page, motion);
    else if (paging && tui_sheet_is_overview(&page->sheet))
        turn_overview(map, scene, page, motion == TUI_PAGE_DOWN);
    else if (motion == TUI_LEFT || motion == TUI_RIGHT)
        pan(map, page, motion == TUI_LEFT ? -pan_share / 2 : pan_share / 2, 0);
    else if (motion == TUI_UP || motion == TUI_DOWN)
        pan(map, page, 0, motion == TUI_UP ? -pan_share : pan_share);
    else if (paging)
        pan(map, page, 0, motion == TUI_PAGE_UP ? -page_share : page_share);
    else if (motion == TUI_ZOOM_IN || motion == TUI_ZOOM_OUT)
        zoom(map, page, motion == TUI_ZOOM_IN ? 1 : -1);
    else if (motion == TUI_NEXT || motion == TUI_PREVIOUS)
        select_next(map, page, motion == TUI_PREVIOUS);
    else if (motion == TUI_OPEN)
        open_selected(map, scene, page);
}

void tui_map_move(tui_map *map, const tui_scene *scene, tui_motion motion)
{
    if (motion == TUI_LABELS) {
        map->labels = !map->labels;
    } else if (motion == TUI_FIT || motion == TUI_FIRST) {
        go_to_top(map);
    } else if (motion == TUI_BACK) {
        go_back(map);
    } else if (motion == TUI_TO_PAIR) {
        map->selected_node = KITH_NONE;
        go_to(map, (tui_subject){.kind = TUI_SUBJECT_PAIR});
    } else {
        tui_page *page = tui_map_page(map, scene);
        if (!tui_page_sheet(page))
            return;
        tui_map_aim(map, scene, page);
        move_on_sheet(map, scene, page, motion);
    }
}
