#include "tui/map/atlas.h"

enum {
    MOST_NODES = 600, /* a network with more is drawn as its communities */
    CELLS_OF_A_ROOMY_BOX = 2400,
    CELLS_A_NEIGHBOUR = 55, /* in the small drawing */
    FEWEST_NEIGHBOURS = 8,
    MOST_NEIGHBOURS = 24,
    WIDEST_LEGEND = 40,
    LEGEND_ROWS = 3,
    WIDTH_FOR_LEGEND = 120,
};

/* The items on a sheet, in a tight box and in a roomy one. Two sizes only, so that a resize seldom
 * lays anything out anew. */
static const uint32_t most_items[][2] = {
    [TUI_SUBJECT_NETWORK] = {MOST_NODES, MOST_NODES},
    [TUI_SUBJECT_OVERVIEW] = {30, 70},
    [TUI_SUBJECT_COMMUNITY] = {200, 400},
    [TUI_SUBJECT_AROUND] = {35, 70},
    [TUI_SUBJECT_PAIR] = {35, 70},
};

tui_map *tui_map_create(const kith_graph *graph)
{
    tui_map *map = kith_alloc(1, sizeof *map);
    if (map)
        *map = (tui_map){
            .small = graph->node_count <= MOST_NODES, .selected_node = KITH_NONE, .labels = true};
    return map;
}

void tui_map_free(tui_map *map)
{
    if (!map)
        return;
    tui_page_release(&map->top);
    tui_page_release(&map->inner);
    tui_page_release(&map->pair);
    free(map);
}

tui_subject tui_map_subject(const tui_map *map, const tui_scene *scene)
{
    const tui_subject place = map->place;
    const tui_subject pair = {TUI_SUBJECT_PAIR, scene->prompt.a, tui_second_node(scene)};
    const bool asking = scene->prompt.state == KITH_ASKING;
    if (place.kind == TUI_SUBJECT_AROUND || (place.kind == TUI_SUBJECT_COMMUNITY && scene->state &&
                                             kith_state_find(scene->state, place.a) != KITH_NONE))
        return place;
    if (place.kind == TUI_SUBJECT_PAIR && asking)
        return pair;
    const uint32_t communities = scene->state ? scene->state->cover->community_count : 0;
    if (!map->small && communities > 0)
        return (tui_subject){TUI_SUBJECT_OVERVIEW, map->skipped < communities ? map->skipped : 0,
                             0};
    return !map->small && asking ? pair : (tui_subject){.kind = TUI_SUBJECT_NETWORK};
}

tui_page *tui_map_page(tui_map *map, const tui_scene *scene)
{
    const tui_subject subject =
        map->small ? (tui_subject){.kind = TUI_SUBJECT_NETWORK} : tui_map_subject(map, scene);
    const bool roomy = map->box.width * map->box.height >= CELLS_OF_A_ROOMY_BOX;
    tui_page *page = subject.kind == TUI_SUBJECT_OVERVIEW || map->small ? &map->top : &map->inner;
    tui_page_turn(page, scene, subject, most_items[subject.kind][roomy], map->selected_node);
    return page;
}

uint32_t tui_map_selected(const tui_map *map, const tui_sheet *sheet)
{
    return tui_sheet_find(sheet,
                          tui_sheet_is_overview(sheet) ? map->selected_number : map->selected_node);
}

static void draw_waiting(const tui_page *page, tui_box box)
{
    enum { BAR = 20 };
    const tui_box middle = tui_centre(box, 30, 2);
    tui_pen words = tui_line(middle, 0), bar = tui_line(middle, 1);
    if (!page->next.layout) {
        tui_put(&words, TUI_BAD, "No memory left for the map.");
        return;
    }
    const int done = (int)(BAR * kith_layout_progress(page->next.layout));
    tui_put(&words, TUI_MUTED, "Laying out the map…");
    tui_repeat(&bar, TUI_ACCENT, "█", done);
    tui_repeat(&bar, TUI_FAINT, "░", BAR - done);
}

/* Without room for a column, the legend lies under the picture. It has the status line's row too
 * while nothing is selected. */
static void draw_notes(const tui_picture *picture, tui_box column, tui_box foot)
{
    const bool beneath = column.width == 0 && picture->scene->state;
    if (!beneath || picture->selected != KITH_NONE || picture->focus != KITH_NONE ||
        tui_sheet_is_overview(picture->sheet))
        tui_map_draw_status(picture, tui_line(tui_cut_bottom(&foot, 1), 0));
    if (beneath)
        tui_map_draw_legend_rows(picture, foot);
    else if (column.width > 0)
        tui_map_draw_legend_column(picture, column);
}

void tui_map_draw(tui_map *map, const tui_scene *scene, tui_box box)
{
    const tui_subject subject = tui_map_subject(map, scene);
    const tui_pen caption = tui_line(tui_cut_top(&box, 1), 0);
    const bool beside = scene->state && box.width >= WIDTH_FOR_LEGEND;
    const bool beneath = scene->state && !beside && map->small;
    const tui_box status =
        tui_cut_bottom(&box, beneath ? LEGEND_ROWS : 1 + (scene->state && !beside));
    tui_box legend = tui_cut_right(&box, beside ? KITH_MIN(box.width / 4, WIDEST_LEGEND) : 0);
    tui_cut_left(&legend, 2);
    map->box = box;
    tui_page *page = map->shown = tui_map_page(map, scene);
    const tui_sheet *sheet = tui_page_sheet(page);
    if (!sheet) {
        draw_waiting(page, box);
        return;
    }
    tui_map_aim(map, scene, page);
    const bool focused = subject.kind == TUI_SUBJECT_COMMUNITY;
    const tui_picture picture = {.sheet = sheet,
                                 .scene = scene,
                                 .box = box,
                                 .camera = page->camera,
                                 .selected = tui_map_selected(map, sheet),
                                 .focus =
                                     focused ? kith_state_find(scene->state, subject.a) : KITH_NONE,
                                 .labels = map->labels};
    const bool thinned = tui_picture_draw(&picture);
    tui_map_draw_caption(&picture, subject, thinned, caption);
    draw_notes(&picture, legend, status);
}

void tui_map_draw_pair(tui_map *map, const tui_scene *scene, tui_box box)
{
    if (scene->prompt.state != KITH_ASKING)
        return;
    const int room = box.width * box.height / CELLS_A_NEIGHBOUR;
    tui_page_turn(
        &map->pair, scene, (tui_subject){TUI_SUBJECT_PAIR, scene->prompt.a, tui_second_node(scene)},
        (uint32_t)KITH_MAX(KITH_MIN(room, MOST_NEIGHBOURS), FEWEST_NEIGHBOURS), KITH_NONE);
    const tui_picture picture = {.sheet = tui_page_sheet(&map->pair),
                                 .scene = scene,
                                 .box = box,
                                 .selected = KITH_NONE,
                                 .focus = KITH_NONE,
                                 .labels = true};
    if (picture.sheet)
        tui_picture_draw(&picture);
}

bool tui_map_work(tui_map *map, const tui_scene *scene)
{
    (void)scene;
    if (!map->shown || !map->shown->next.layout)
        return false;
    tui_page_advance(map->shown);
    return true;
}
