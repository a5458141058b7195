/* The regions, links and nodes of a figure as shapes. */

#include <inttypes.h>

#include "draw/page.h"
#include "io/write/palette.h"

enum { MOST_SLICES = 8, LONGEST_TITLE = 400 };

static const uint32_t link_rgb = 0x4a525c;

static uint32_t darker(uint32_t rgb)
{
    return (rgb >> 16) * 3 / 4 << 16 | (rgb >> 8 & 255) * 3 / 4 << 8 | (rgb & 255) * 3 / 4;
}

kith_shape_style kith_region_style(const kith_figure_page *page, const kith_region *region)
{
    const kith_diagram *diagram = page->diagram;
    const float width = page->font_size * (region->height > 0 ? 0.14F : 0.09F);
    /* The dark colours of the palette need less opacity for a like tint. */
    const float darkness = 1 - (float)(region->rgb >> 8 & 255) / 255;
    const float tint = region->height > 0                                         ? 0.45F
                       : diagram->draws_nodes || region->rgb == KITH_PALETTE_GREY ? 1
                                                                                  : 2.2F;
    return (kith_shape_style){{region->rgb, tint * (0.3F - 0.2F * darkness)},
                              {darkness < 0.3F ? darker(region->rgb) : region->rgb, 1},
                              width,
                              kith_region_is_cut(diagram, region) ? 3 * width : 0};
}

float kith_node_radius(const kith_figure_page *page, uint32_t item)
{
    const kith_graph *graph = page->diagram->graph;
    const uint32_t *nodes = page->diagram->excerpt.items.items;
    const float share = (float)kith_graph_degree(graph, nodes[item]) /
                        ((float)kith_graph_degree(graph, nodes[0]) + 1);
    return fminf((page->named ? 0.16F : 0.23F) * page->unit,
                 0.3F * page->font_size + 0.05F * page->unit) *
           (0.65F + 0.45F * sqrtf(share));
}

/* A confirmed one has a black ring, set off by white so that it shows on a dark colour. */
static void draw_ring(kith_scene *scene, kith_position at, float radius, float from, float to)
{
    kith_scene_move(scene, kith_on_circle(at, 1.4F * radius, from));
    kith_scene_arc(scene, at, 1.4F * radius, from, to);
    kith_scene_paint(scene,
                     (kith_shape_style){.stroke = {KITH_INK, 1}, .line_width = 0.22F * radius});
}

void kith_draw_marker(kith_scene *scene, uint32_t marker, kith_position at, float radius,
                      uint32_t rgb, bool confirmed)
{
    /* A circle, then regular polygons of about its area. Turns are in quarters, from the x axis. */
    static const struct {
        int corners;
        float turn, scale;
    } polygons[KITH_MARKER_COUNT] = {
        {0, 0, 1}, {4, 0.5F, 1.2F}, {3, 3, 1.3F}, {4, 0, 1.25F}, {3, 1, 1.3F}};
    const int corners = polygons[marker].corners;
    const kith_shape_style style = {
        {rgb, 1}, {rgb == KITH_PAPER ? KITH_FAINT_INK : darker(rgb), 1}, 0.15F * radius, 0};
    if (confirmed) {
        kith_scene_circle(scene, at, 1.4F * radius, (kith_shape_style){.fill = {KITH_PAPER, 1}});
        draw_ring(scene, at, radius, 0, 2 * KITH_PI);
        radius *= 0.9F;
    }
    if (corners == 0) {
        kith_scene_circle(scene, at, radius, style);
        return;
    }
    for (int i = 0; i < corners; i++) {
        const float angle = KITH_PI * (polygons[marker].turn / 2 + 2 * (float)i / (float)corners);
        (i ? kith_scene_line
           : kith_scene_move)(scene, kith_on_circle(at, radius * polygons[marker].scale, angle));
    }
    kith_scene_close(scene);
    kith_scene_paint(scene, style);
}

void kith_draw_slice(kith_scene *scene, kith_position at, float radius, uint32_t index,
                     uint32_t count, uint32_t rgb, bool confirmed)
{
    const float turn = 2 * KITH_PI / (float)count, from = turn * (float)index - KITH_PI / 2;
    kith_scene_move(scene, at);
    kith_scene_line(scene, kith_on_circle(at, 1.2F * radius, from));
    kith_scene_arc(scene, at, 1.2F * radius, from, from + turn);
    kith_scene_close(scene);
    kith_scene_paint(scene, (kith_shape_style){{rgb, 1}, {KITH_PAPER, 1}, 0.16F * radius, 0});
    if (confirmed)
        draw_ring(scene, at, radius, from, from + turn);
}

static void describe(kith_scene *scene, const kith_text *title, uint32_t community)
{
    scene->failed |= title->failed;
    kith_scene_describe(scene, kith_text_get(title), community);
}

static void draw_node(const kith_figure_page *page, uint32_t item, kith_text *title)
{
    const kith_diagram *diagram = page->diagram;
    const uint32_t node = diagram->excerpt.items.items[item];
    uint32_t own[KITH_MOST_REGIONS];
    const uint32_t all = kith_diagram_innermost(diagram, node, own),
                   count = KITH_MIN(all, MOST_SLICES);
    /* The smallest say most about it. */
    const uint32_t *regions = own + all - count;
    char spare[16];
    kith_text_clear(title);
    kith_text_printf(title, "%.*s", LONGEST_TITLE, kith_graph_name(diagram->graph, node));
    for (uint32_t i = 0; i < count; i++)
        kith_text_printf(title, "%s%.*s", i ? " and " : ", in ", LONGEST_TITLE,
                         kith_region_name(diagram, &diagram->regions.items[regions[i]], spare));
    const uint32_t home = diagram->discs.items[diagram->disc_of[node]].region;
    describe(page->scene, title,
             count
                 ? kith_described_number(diagram->described, diagram->regions.items[home].community)
                 : 0);
    const kith_position at = diagram->positions[item];
    const float radius = kith_node_radius(page, item);
    if (count == 0)
        kith_draw_marker(page->scene, 0, at, radius, KITH_PAPER, false);
    for (uint32_t i = 0; i < count; i++) {
        const kith_region *region = &diagram->regions.items[regions[i]];
        const bool confirmed =
            kith_described_confirmed(diagram->described, region->community, node);
        if (count == 1)
            kith_draw_marker(page->scene, region->marker, at, radius, region->rgb, confirmed);
        else
            kith_draw_slice(page->scene, at, radius, i, count, region->rgb, confirmed);
    }
}

/* Heavier links are wider, in three steps by rank. Those between communities are fainter. */
static void draw_links(const kith_figure_page *page)
{
    enum { WIDTHS = 3 };
    const kith_diagram *diagram = page->diagram;
    const kith_drawn_link *links = diagram->links.items;
    const size_t count = diagram->links.count;
    const uint32_t *nodes = diagram->excerpt.items.items;
    if (count == 0)
        return;
    const float limits[] = {links[count / 3].weight, links[count / 10].weight};
    const float crowding = fmaxf((float)count / (float)diagram->excerpt.items.count / 2.5F, 1);
    const float width = fminf(0.03F * page->unit, 0.07F * page->font_size);
    for (int pass = 0; pass < 2 * WIDTHS; pass++) {
        const bool within = pass >= WIDTHS;
        for (const kith_drawn_link *link = links; link < links + count; link++)
            if ((link->weight > limits[0]) + (link->weight > limits[1]) == pass % WIDTHS &&
                kith_cover_together(diagram->described->cover, nodes[link->a], nodes[link->b]) ==
                    within) {
                kith_scene_move(page->scene, diagram->positions[link->a]);
                kith_scene_line(page->scene, diagram->positions[link->b]);
            }
        kith_scene_paint(
            page->scene,
            (kith_shape_style){.stroke = {link_rgb, (within ? 0.5F : 0.32F) / sqrtf(crowding)},
                               .line_width = width * (0.8F + 0.7F * (float)(pass % WIDTHS))});
    }
}

kith_shape_style kith_tie_style(const kith_figure_page *page, bool shares_nodes, float width)
{
    const float line_width = page->font_size * (shares_nodes ? 0.09F : 0.04F + 0.22F * width);
    return (kith_shape_style){
        .stroke = {shares_nodes ? KITH_INK : link_rgb, shares_nodes ? 0.8F : 0.4F},
        .line_width = line_width,
        .dash = shares_nodes ? 1.5F * line_width : 0};
}

static void draw_ties(const kith_figure_page *page)
{
    const kith_diagram *diagram = page->diagram;
    float heaviest = 0;
    for (size_t i = 0; i < diagram->ties.count; i++)
        heaviest = fmaxf(heaviest, diagram->ties.items[i].weight);
    for (size_t i = 0; i < diagram->ties.count; i++) {
        const kith_tie *tie = &diagram->ties.items[i];
        const kith_disc *a = &diagram->discs.items[tie->a], *b = &diagram->discs.items[tie->b];
        const bool shares = kith_diagram_shared(diagram, tie->a, tie->b);
        if (kith_distance(a->at, b->at) <= a->radius + b->radius || (!shares && tie->weight == 0))
            continue;
        kith_scene_move(page->scene, kith_towards(a->at, b->at, a->radius));
        kith_scene_line(page->scene, kith_towards(b->at, a->at, b->radius));
        kith_scene_paint(page->scene,
                         kith_tie_style(page, shares, shares ? 0 : sqrtf(tie->weight / heaviest)));
    }
    /* The discs are translucent, and lines that pass under them would seem to end there. */
    for (size_t i = 0; i < diagram->discs.count; i++)
        kith_scene_circle(page->scene, diagram->discs.items[i].at, diagram->discs.items[i].radius,
                          (kith_shape_style){.fill = {KITH_PAPER, 1}});
}

void kith_draw_confirmed_share(const kith_figure_page *page, kith_position at, float radius,
                               float share)
{
    kith_scene_move(page->scene, kith_on_circle(at, radius, -KITH_PI / 2));
    kith_scene_arc(page->scene, at, radius, -KITH_PI / 2, KITH_PI * (2 * share - 0.5F));
    kith_scene_paint(page->scene, (kith_shape_style){.stroke = {KITH_INK, 1},
                                                     .line_width = 0.22F * page->font_size});
}

/* A Catmull-Rom spline through the points. */
static void trace(kith_scene *scene, const kith_position *points, size_t count)
{
    kith_scene_move(scene, points[0]);
    for (size_t i = 0; i < count; i++) {
        const kith_position before = points[(i + count - 1) % count], from = points[i];
        const kith_position to = points[(i + 1) % count], after = points[(i + 2) % count];
        kith_scene_curve(
            scene, (kith_position){from.x + (to.x - before.x) / 6, from.y + (to.y - before.y) / 6},
            (kith_position){to.x - (after.x - from.x) / 6, to.y - (after.y - from.y) / 6}, to);
    }
    kith_scene_close(scene);
}

static void draw_region(const kith_figure_page *page, const kith_region *region, kith_text *title)
{
    const kith_diagram *diagram = page->diagram;
    const uint32_t size = kith_cover_members(diagram->described->cover, region->community).count;
    char spare[16];
    kith_text_clear(title);
    kith_text_printf(title, "%.*s (%" PRIu32 ")", LONGEST_TITLE,
                     kith_region_name(diagram, region, spare), size);
    describe(page->scene, title, kith_described_number(diagram->described, region->community));
    for (size_t i = 0; (diagram->draws_nodes || region->height > 0) && i < region->loop_count;
         i++) {
        const kith_outline_loop *loop = &diagram->loops.items[region->first_loop + i];
        trace(page->scene, diagram->points.items + loop->first, loop->count);
    }
    kith_scene_paint(page->scene, kith_region_style(page, region));
    if (diagram->draws_nodes || region->disc == KITH_NONE)
        return;
    kith_region own = *region;
    own.height = 0;
    const kith_disc *disc = &diagram->discs.items[region->disc];
    kith_scene_circle(page->scene, disc->at, disc->radius, kith_region_style(page, &own));
    const uint32_t confirmed =
        kith_described_confirmed_count(diagram->described, region->community);
    if (confirmed > 0)
        kith_draw_confirmed_share(page, disc->at, disc->radius, (float)confirmed / (float)size);
}

void kith_draw_diagram(const kith_figure_page *page)
{
    const kith_diagram *diagram = page->diagram;
    kith_text title = {0};
    if (!diagram->draws_nodes)
        draw_ties(page);
    for (size_t i = 0; i < diagram->regions.count; i++)
        draw_region(page, &diagram->regions.items[i], &title);
    kith_scene_describe(page->scene, NULL, 0);
    draw_links(page);
    for (size_t item = diagram->excerpt.items.count; item-- > 0;)
        draw_node(page, (uint32_t)item, &title);
    kith_scene_describe(page->scene, NULL, 0);
    free(title.chars);
}
