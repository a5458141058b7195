/* The legend under a figure: the largest communities as a tree in columns, then a key to the marks
 * and what the figure leaves out. */

#include <inttypes.h>

#include "draw/page.h"
#include "io/write/palette.h"

enum {
    MOST_ROWS = 8,
    MOST_LISTED = KITH_PALETTE_SIZE * KITH_MARKER_COUNT,
    MOST_LISTED_DISCS = 18,
    MOST_INDENTS = 3
};

/* In font sizes. */
static const float line_height = 1.45F, swatch_width = 1.7F, space = 0.4F, column_gap = 1.4F,
                   indent = 0.8F;

typedef struct entry {
    kith_lettering number, name, size;
    uint32_t depth;
} entry;

typedef struct legend {
    kith_figure_page *page;
    float em, left, width;
    kith_position pen; /* the middle of the line where the next item starts */
    entry entries[MOST_LISTED];
    float number_width, column_width;
    size_t rows, placed;
} legend;

static void write_at(const legend *work, kith_lettering text, float left, float y, uint32_t rgb,
                     kith_anchor anchor)
{
    kith_scene_text(work->page->scene, text, (kith_position){left + text.width / 2, y}, anchor,
                    (kith_shape_style){.fill = {rgb, 1}});
}

static void measure_entries(legend *work, size_t count)
{
    const kith_diagram *diagram = work->page->diagram;
    for (size_t i = 0; i < count; i++) {
        const kith_region *region = &diagram->regions.items[i];
        const uint32_t size =
            kith_cover_members(diagram->described->cover, region->community).count;
        char number[16], members[32];
        kith_region_name(diagram, region, number);
        if (kith_region_is_cut(diagram, region))
            snprintf(members, sizeof members, "%" PRIu32 " of %" PRIu32, region->shown, size);
        else
            snprintf(members, sizeof members, "n = %" PRIu32, size);
        entry *own = &work->entries[i];
        own->depth = region->enclosing == KITH_NONE
                         ? 0
                         : KITH_MIN(work->entries[region->enclosing].depth + 1, MOST_INDENTS);
        own->number = kith_page_letter(work->page, number, work->em, false, INFINITY);
        own->size = kith_page_letter(work->page, members, work->em, false, INFINITY);
        const float fixed =
            work->em * (indent * (float)own->depth + swatch_width + 3 * space) + own->size.width;
        own->name = kith_page_letter(
            work->page, kith_described_name(diagram->described, region->community), work->em, false,
            fminf(16 * work->em, work->width - fixed - 3 * work->em));
        work->number_width = fmaxf(work->number_width, own->number.width);
        work->column_width = fmaxf(work->column_width, fixed + own->name.width);
    }
    work->column_width += work->number_width + column_gap * work->em;
}

static void draw_swatch(const legend *work, const kith_region *region, kith_position at)
{
    const kith_figure_page *page = work->page;
    if (!page->diagram->draws_nodes && region->height == 0) {
        kith_scene_circle(page->scene, at, 0.52F * work->em, kith_region_style(page, region));
        return;
    }
    kith_scene_rounded_box(page->scene,
                           kith_box_around(at, swatch_width / 2 * work->em, 0.56F * work->em),
                           0.45F * work->em);
    kith_scene_paint(page->scene, kith_region_style(page, region));
    if (page->diagram->draws_nodes && region->disc != KITH_NONE)
        kith_draw_marker(page->scene, region->marker, at, 0.3F * work->em, region->rgb, false);
}

static void draw_entry(legend *work, uint32_t region)
{
    const entry *own = &work->entries[region];
    const size_t column = work->placed / work->rows, row = work->placed % work->rows;
    const float y = work->pen.y + (float)row * line_height * work->em;
    float x =
        work->left + (float)column * work->column_width + (float)own->depth * indent * work->em;
    draw_swatch(work, &work->page->diagram->regions.items[region],
                (kith_position){x + swatch_width / 2 * work->em, y});
    x += (swatch_width + space) * work->em + work->number_width;
    write_at(work, own->number, x - own->number.width, y, KITH_FAINT_INK, KITH_ANCHOR_RIGHT);
    x += space * work->em;
    write_at(work, own->name, x, y, KITH_INK, KITH_ANCHOR_LEFT);
    write_at(work, own->size, x + own->name.width + space * work->em, y, KITH_FAINT_INK,
             KITH_ANCHOR_LEFT);
    work->placed++;
}

/* Each region is followed by those inside it. */
static void draw_inside(legend *work, uint32_t enclosing)
{
    for (uint32_t region = 0; region < work->page->listed; region++)
        if (work->page->diagram->regions.items[region].enclosing == enclosing) {
            draw_entry(work, region);
            draw_inside(work, region);
        }
}

static void draw_entries(legend *work)
{
    kith_figure_page *page = work->page;
    const size_t count = KITH_MIN(page->diagram->regions.count,
                                  page->diagram->draws_nodes ? MOST_LISTED : MOST_LISTED_DISCS);
    page->listed = 0;
    if (count == 0)
        return;
    measure_entries(work, count);
    const float height = page->options->height > 0 ? page->options->height : page->scene->width;
    const size_t most_rows =
        (size_t)fminf(fmaxf(0.25F * height / (line_height * work->em), 1), MOST_ROWS);
    const size_t columns =
        (size_t)fmaxf((work->width + column_gap * work->em) / work->column_width, 1);
    page->listed = KITH_MIN(count, columns * most_rows);
    work->rows = (page->listed + columns - 1) / columns;
    draw_inside(work, KITH_NONE);
    work->pen.y += ((float)work->rows * line_height + 0.3F) * work->em;
}

/* Writes the next item of the key, and returns the centre of the room for its mark. */
KITH_PRINTF(3, 4) static kith_position add_key(legend *work, bool has_mark, const char *format, ...)
{
    char words[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    const float mark = has_mark ? (swatch_width + space) * work->em : 0;
    const kith_lettering text =
        kith_page_letter(work->page, words, 0.9F * work->em, false, work->width - mark);
    if (work->pen.x > work->left && work->pen.x + mark + text.width > work->left + work->width)
        work->pen = (kith_position){work->left, work->pen.y + line_height * work->em};
    const kith_position at = {work->pen.x + swatch_width / 2 * work->em, work->pen.y};
    write_at(work, text, work->pen.x + mark, work->pen.y, KITH_FAINT_INK, KITH_ANCHOR_LEFT);
    work->pen.x += mark + text.width + column_gap * work->em;
    return at;
}

static void draw_node_key(legend *work)
{
    const kith_diagram *diagram = work->page->diagram;
    kith_scene *scene = work->page->scene;
    const size_t count = diagram->excerpt.items.count;
    const float radius = 0.36F * work->em;
    bool in_several = false, in_none = false;
    for (size_t i = 0; i < count; i++) {
        uint32_t own[KITH_MOST_REGIONS];
        const uint32_t regions =
            kith_diagram_innermost(diagram, diagram->excerpt.items.items[i], own);
        in_several |= regions > 1, in_none |= regions == 0;
    }
    if (work->page->has_confirmed) {
        kith_draw_marker(scene, 0, add_key(work, true, "confirmed by a person"), radius,
                         KITH_PALETTE_GREY, true);
        kith_draw_marker(scene, 0, add_key(work, true, "inferred"), radius, KITH_PALETTE_GREY,
                         false);
    }
    if (in_several) {
        const kith_position at = add_key(work, true, "in several communities");
        kith_draw_slice(scene, at, radius, 0, 2, KITH_FAINT_INK, false);
        kith_draw_slice(scene, at, radius, 1, 2, KITH_PALETTE_GREY, false);
    }
    if (in_none)
        kith_draw_marker(scene, 0,
                         add_key(work, true,
                                 diagram->regions.count < diagram->community_total
                                     ? "in none of these"
                                     : "in no community"),
                         radius, KITH_PAPER, false);
    add_key(work, false, "Larger nodes have more links.");
    if (count < diagram->node_total)
        add_key(work, false, "The %zu best-linked of %" PRIu32 " nodes are drawn.", count,
                diagram->node_total);
    if (diagram->links.count < diagram->excerpt.graph->edge_count)
        add_key(work, false,
                diagram->graph->weights ? "The heaviest %zu of %" PRIu64 " links are drawn."
                                        : "A sample of %zu of %" PRIu64 " links is drawn.",
                diagram->links.count, diagram->excerpt.graph->edge_count);
}

static void draw_line_key(legend *work, bool shares_nodes, const char *words)
{
    const kith_position at = add_key(work, true, "%s", words);
    kith_scene_move(work->page->scene, (kith_position){at.x - swatch_width / 2 * work->em, at.y});
    kith_scene_line(work->page->scene, (kith_position){at.x + swatch_width / 2 * work->em, at.y});
    kith_scene_paint(work->page->scene, kith_tie_style(work->page, shares_nodes, 0.4F));
}

static void draw_disc_key(legend *work)
{
    const kith_diagram *diagram = work->page->diagram;
    bool linked = false, shares = false;
    for (size_t i = 0; i < diagram->ties.count; i++) {
        linked |= diagram->ties.items[i].weight > 0;
        shares |=
            kith_diagram_shared(diagram, diagram->ties.items[i].a, diagram->ties.items[i].b) > 0;
    }
    if (linked)
        draw_line_key(work, false, "strongest ties, wider with more links");
    if (shares)
        draw_line_key(work, true, "shared members, where discs do not overlap");
    if (work->page->has_confirmed)
        kith_draw_confirmed_share(work->page, add_key(work, true, "share confirmed by a person"),
                                  0.4F * work->em, 0.7F);
    add_key(work, false,
            "A disc is a community. Its area shows its members, and an overlap those shared.");
}

float kith_draw_legend(kith_figure_page *page, float top)
{
    const kith_diagram *diagram = page->diagram;
    legend work = {.page = page,
                   .em = page->font_size,
                   .left = page->plot.left,
                   .width = page->plot.right - page->plot.left};
    work.pen = (kith_position){work.left, top + line_height * work.em};
    draw_entries(&work);
    (diagram->draws_nodes ? draw_node_key : draw_disc_key)(&work);
    if (diagram->regions.count < diagram->community_total)
        add_key(&work, false, "Of %" PRIu32 " communities, %zu are drawn and %zu listed.",
                diagram->community_total, diagram->regions.count, page->listed);
    else if (page->listed < diagram->regions.count)
        add_key(&work, false, "Of %zu communities, the largest %zu are listed.",
                diagram->regions.count, page->listed);
    return work.pen.y + line_height / 2 * work.em - top;
}
