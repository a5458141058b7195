/* Names on the figure. Each takes the best of some places beside its owner where it covers no
 * node and no other name, and is left out if there is none. Larger owners choose first. */

#include <string.h>

#include "draw/page.h"

enum {
    MOST_NUMBERED_UNASKED = 60,
    MOST_IN_FULL_SIZE = 20,
    MOST_PLACES_TRIED = 96,
    LONGEST_IN_DISC = 100
};

typedef struct labelling {
    kith_figure_page *page;
    const kith_diagram *diagram;
    KITH_VEC(kith_bounds) taken;
    float *radii;         /* of the nodes with any ring */
    kith_bounds *extents; /* of the regions */
} labelling;

/* In a figure without nodes a name may cover `own_disc`, and no other. */
static bool is_free(const labelling *work, kith_bounds box, uint32_t own_disc)
{
    const kith_diagram *diagram = work->diagram;
    const kith_bounds plot = work->page->plot;
    if (box.left < plot.left || box.right > plot.right || box.top < plot.top ||
        box.bottom > plot.bottom)
        return false;
    for (size_t i = 0; i < work->taken.count; i++)
        if (kith_boxes_meet(box, work->taken.items[i]))
            return false;
    for (size_t i = 0; i < diagram->excerpt.items.count; i++)
        if (kith_box_meets_circle(box, diagram->positions[i], work->radii[i]))
            return false;
    for (size_t i = 0; !diagram->draws_nodes && i < diagram->discs.count; i++)
        if (i != own_disc && kith_box_meets_circle(box, diagram->discs.items[i].at,
                                                   0.5F * diagram->discs.items[i].radius))
            return false;
    return true;
}

static bool region_holds(const labelling *work, uint32_t region, kith_position at)
{
    const kith_diagram *diagram = work->diagram;
    const kith_region *which = &diagram->regions.items[region];
    bool inside = false;
    for (size_t i = 0;
         kith_box_meets_circle(work->extents[region], at, 1e-3F) && i < which->loop_count; i++) {
        const kith_outline_loop *loop = &diagram->loops.items[which->first_loop + i];
        inside ^= kith_polygon_holds(diagram->points.items + loop->first, loop->count, at);
    }
    return inside;
}

/* How much of a tag lies on or beside regions that it could be taken to name, from 0 to 1. To lie
 * outside the enclosing region counts a little. */
static float trespass(const labelling *work, uint32_t region, kith_position centre,
                      kith_position half)
{
    enum { COLUMNS = 5, ROWS = 3 };
    const uint32_t enclosing = work->diagram->regions.items[region].enclosing;
    float over = 0;
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++) {
            const kith_position at = {centre.x + (half.x + half.y) * ((float)column / 2 - 1),
                                      centre.y + 1.5F * half.y * (float)(row - 1)};
            bool found = false;
            for (uint32_t other = 0; other < work->diagram->regions.count && !found; other++)
                found = !kith_diagram_within(work->diagram, region, other) &&
                        region_holds(work, other, at);
            over += found                                                          ? 1
                    : enclosing != KITH_NONE && !region_holds(work, enclosing, at) ? 0.1F
                                                                                   : 0;
        }
    return over / (COLUMNS * ROWS);
}

/* Tries places astride the region's longest loop and just outside it, and prefers the top. */
static bool find_on_outline(const labelling *work, uint32_t region, kith_position half,
                            kith_position *found)
{
    const kith_diagram *diagram = work->diagram;
    const kith_region *which = &diagram->regions.items[region];
    kith_outline_loop loop = {0};
    for (size_t i = which->first_loop; i < which->first_loop + which->loop_count; i++)
        loop = diagram->loops.items[i].count > loop.count ? diagram->loops.items[i] : loop;
    const kith_position *points = diagram->points.items + loop.first;
    const kith_bounds extent = kith_layout_bounds(points, NULL, (uint32_t)loop.count);
    float least = INFINITY;
    for (size_t i = 0; i < loop.count; i += loop.count / MOST_PLACES_TRIED + 1) {
        const kith_position before = points[(i + loop.count - 1) % loop.count],
                            after = points[(i + 1) % loop.count];
        const kith_position outward = kith_towards(
            (kith_position){0, 0}, (kith_position){after.y - before.y, before.x - after.x}, 1);
        const float depth = (points[i].y - extent.top) / (extent.bottom - extent.top);
        const float aside =
            fabsf((points[i].x - extent.left) / (extent.right - extent.left) - 0.5F);
        for (int step = 0; step < 4; step++) {
            /* At the last step it is still over the outline by a little. */
            const float out = (float)step / 3, lean = fmaxf(-1, fminf(1, 2 * outward.x));
            const kith_position at = {points[i].x + out * lean * (half.x - 0.5F * half.y),
                                      points[i].y + out * outward.y * 0.8F * half.y};
            const kith_bounds box = kith_box_around(at, half.x, half.y);
            float cost = 0.5F * fminf(depth, 1.3F - depth) + 0.5F * aside + 0.15F * out;
            if (cost >= least || !is_free(work, box, which->disc))
                continue;
            cost += 6 * trespass(work, region, at, half);
            if (cost < least)
                least = cost, *found = at;
        }
    }
    return isfinite(least);
}

static void take(labelling *work, kith_bounds box)
{
    work->page->scene->failed |= !kith_vec_push(&work->taken, box);
}

/* A tag in the region's colour on its outline. */
static bool tag_region(labelling *work, uint32_t region, kith_lettering name)
{
    kith_scene *scene = work->page->scene;
    const kith_position half = {name.width / 2 + 0.45F * name.size, 0.72F * name.size};
    kith_position at = {0, 0};
    if (!find_on_outline(work, region, half, &at))
        return false;
    const kith_region *which = &work->diagram->regions.items[region];
    kith_shape_style style = kith_region_style(work->page, which);
    /* That of a region with others inside is solid, to stand above theirs. */
    const bool solid = which->height > 0;
    style.fill = (kith_paint){solid ? which->rgb : KITH_PAPER, 1};
    style.dash = 0;
    kith_scene_rounded_box(scene, kith_box_around(at, half.x, half.y), 0.45F * name.size);
    kith_scene_paint(scene, style);
    kith_scene_text(
        scene, name, at, KITH_ANCHOR_CENTRE,
        (kith_shape_style){
            .fill = {solid && kith_lightness(which->rgb) < 0.55F ? KITH_PAPER : KITH_INK, 1}});
    take(work, kith_box_around(at, half.x + 0.1F * name.size, half.y + 0.1F * name.size));
    return true;
}

/* Finds room in the region's disc, at its centre or else to one side, away from any overlap. */
static bool find_in_disc(const labelling *work, const kith_region *region, kith_position half,
                         kith_position *found)
{
    enum { SIDES = 8 };
    const kith_disc *disc = &work->diagram->discs.items[region->disc];
    for (int i = 0; i <= SIDES; i++) {
        const kith_position off = kith_on_circle(
            (kith_position){0, 0}, i ? 0.55F * disc->radius : 0, 2 * KITH_PI * (float)i / SIDES);
        *found = kith_scaled(off, 1, disc->at);
        if (hypotf(fabsf(off.x) + half.x, fabsf(off.y) + 0.75F * half.y) <= 0.96F * disc->radius &&
            is_free(work, kith_box_around(*found, half.x, half.y), region->disc))
            return true;
    }
    return false;
}

/* On one line, or on two with a break at the space nearest to the middle. */
static bool write_in_disc(labelling *work, uint32_t region, const char *text, float size)
{
    kith_figure_page *page = work->page;
    const kith_region *which = &work->diagram->regions.items[region];
    const size_t length = strlen(text);
    if (work->diagram->draws_nodes || which->height > 0 || length >= LONGEST_IN_DISC)
        return false;
    /* A large disc has a name to match. */
    size = fmaxf(size, fminf(work->diagram->discs.items[which->disc].radius / (float)(length + 4),
                             2 * size));
    size_t space = 0;
    for (size_t i = 1; i + 1 < length; i++)
        if (text[i] == ' ' && KITH_MAX(i, length - i) < KITH_MAX(space, length - space))
            space = i;
    for (int count = 1; count <= 1 + (space > 0); count++) {
        char first[LONGEST_IN_DISC];
        snprintf(first, sizeof first, "%.*s", (int)(count == 1 ? length : space), text);
        const bool bold = region < page->listed;
        const kith_lettering lines[] = {
            kith_page_letter(page, first, size, bold, INFINITY),
            kith_page_letter(page, count == 1 ? "" : text + space + 1, size, bold, INFINITY)};
        const kith_position half = {fmaxf(lines[0].width, lines[1].width) / 2,
                                    0.55F * size * (float)count};
        kith_position at;
        if (!find_in_disc(work, which, half, &at))
            continue;
        for (int i = 0; i < count; i++)
            kith_scene_text(page->scene, lines[i],
                            (kith_position){at.x, at.y - half.y + 1.1F * size * ((float)i + 0.5F)},
                            KITH_ANCHOR_CENTRE, (kith_shape_style){.fill = {KITH_INK, 1}});
        take(work, kith_box_around(at, half.x, half.y));
        return true;
    }
    return false;
}

/* Where the name finds no room, the number may. Unasked, only those in the legend get a tag. */
static void label_region(labelling *work, uint32_t region)
{
    kith_figure_page *page = work->page;
    const kith_region *which = &work->diagram->regions.items[region];
    const bool listed = region < page->listed,
               may_tag = listed || page->options->labels == KITH_LABELS_ALL;
    const float crowded = work->diagram->regions.count > MOST_IN_FULL_SIZE ? 0.85F : 1;
    const float size = page->font_size * (!listed             ? 0.8F
                                          : which->height > 0 ? 1.15F * crowded
                                                              : crowded);
    char number[16];
    const char *texts[] = {kith_region_name(work->diagram, which, number), number};
    for (size_t i = 0; i < KITH_COUNT(texts); i++)
        if (write_in_disc(work, region, texts[i], size) ||
            (may_tag &&
             tag_region(work, region, kith_page_letter(page, texts[i], size, listed, 16 * size))))
            return;
}

/* How much farther the box is from every other node than from its own. */
static float clearance(const labelling *work, kith_bounds box, uint32_t item)
{
    const kith_position *at = work->diagram->positions;
    float nearest = INFINITY;
    for (uint32_t other = 0; other < work->diagram->excerpt.items.count; other++)
        if (other != item)
            nearest = fminf(nearest, kith_box_distance(box, at[other]) - work->radii[other]);
    return nearest - (kith_box_distance(box, at[item]) - work->radii[item]);
}

/* A name that could be taken for another node's is worse than none. */
static bool label_node(labelling *work, uint32_t item)
{
    /* Below, above, right, left, and then the corners. */
    static const kith_position sides[] = {{0, 1},    {0, -1},    {1, 0},     {-1, 0},
                                          {0.5F, 1}, {-0.5F, 1}, {0.5F, -1}, {-0.5F, -1},
                                          {1, 0.4F}, {-1, 0.4F}, {1, -0.4F}, {-1, -0.4F}};
    kith_figure_page *page = work->page;
    const kith_diagram *diagram = work->diagram;
    const float size = 0.8F * page->font_size, clear = work->radii[item] + 0.05F * size;
    const char *text = kith_graph_name(diagram->graph, diagram->excerpt.items.items[item]);
    const kith_lettering name = kith_page_letter(page, text, size, false, 12 * size);
    const kith_position half = {name.width / 2 + 0.15F * size, 0.52F * size};
    const kith_position *best = NULL;
    kith_position found = {0, 0};
    float most = 0.1F * size;
    for (const kith_position *side = sides; side < sides + KITH_COUNT(sides) && most < 0.7F * size;
         side++) {
        const kith_position at = {diagram->positions[item].x + side->x * (half.x + clear),
                                  diagram->positions[item].y + side->y * (half.y + clear)};
        const kith_bounds box = kith_box_around(at, half.x, half.y);
        const float room = is_free(work, box, KITH_NONE) ? clearance(work, box, item) : 0;
        if (room > (best ? most + 0.15F * size : most))
            best = side, found = at, most = room;
    }
    if (!best)
        return false;
    const kith_anchor anchor = best->x == 1    ? KITH_ANCHOR_LEFT
                               : best->x == -1 ? KITH_ANCHOR_RIGHT
                                               : KITH_ANCHOR_CENTRE;
    kith_scene_text(page->scene, name, found, anchor,
                    (kith_shape_style){{KITH_INK, 1}, {KITH_PAPER, 0.6F}, 0.2F * size, 0});
    take(work, kith_box_around(found, half.x, half.y));
    return true;
}

/* Unasked, nodes are named where there is room for most, and bare numbers only where they are few.
 */
size_t kith_count_named_nodes(const kith_figure_page *page)
{
    const kith_diagram *diagram = page->diagram;
    const size_t count = diagram->excerpt.items.count;
    if (page->options->labels == KITH_LABELS_COUNT)
        return KITH_MIN(count, page->options->label_count);
    if (page->options->labels != KITH_LABELS_AUTO)
        return page->options->labels == KITH_LABELS_ALL ? count : 0;
    bool numbered = true;
    for (size_t i = 0; numbered && i < count; i++) {
        const char *name = kith_graph_name(diagram->graph, diagram->excerpt.items.items[i]);
        numbered = !name[strspn(name, "0123456789")];
    }
    if (numbered)
        return count <= MOST_NUMBERED_UNASKED ? count : 0;
    return page->unit > 1.8F * page->font_size ? count : 0;
}

void kith_draw_labels(kith_figure_page *page)
{
    const kith_diagram *diagram = page->diagram;
    labelling work = {.page = page, .diagram = diagram};
    work.radii = kith_alloc(diagram->excerpt.items.count, sizeof *work.radii);
    work.extents = kith_alloc(diagram->regions.count, sizeof *work.extents);
    page->scene->failed |= !work.radii || !work.extents;
    if (work.radii && work.extents && page->options->labels != KITH_LABELS_NONE) {
        for (uint32_t item = 0; item < diagram->excerpt.items.count; item++)
            work.radii[item] = kith_node_radius(page, item) * (page->has_confirmed ? 1.5F : 1.2F);
        for (uint32_t i = 0; i < diagram->regions.count; i++) {
            const kith_region *region = &diagram->regions.items[i];
            if (region->loop_count == 0)
                continue;
            const kith_outline_loop *first = &diagram->loops.items[region->first_loop],
                                    *last = first + region->loop_count - 1;
            work.extents[i] =
                kith_layout_bounds(diagram->points.items + first->first, NULL,
                                   (uint32_t)(last->first + last->count - first->first));
        }
        for (uint32_t region = 0; region < diagram->regions.count; region++)
            label_region(&work, region);
        for (uint32_t item = 0; item < page->named; item++)
            page->unlabelled += !label_node(&work, item);
    }
    free(work.radii);
    free(work.extents);
    free(work.taken.items);
}
