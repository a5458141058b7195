/* The network as SVG: its nodes, or on a large one its communities. */

#include "export/report/page.h"
#include "graph/excerpt.h"
#include "graph/home.h"

enum {
    MOST_NODES = 1200,
    MOST_LINKS = 20000,
    MOST_COMMUNITIES = 200,
    MOST_LABELS = 200,
    LONGEST_LABEL = 22,
};

/* In the units of the picture. */
static const float width = 1100, most_height = 760, margin = 36, largest_scale = 70;
static const float letter_width = 6.3F, line_height = 12;

typedef struct drawing {
    const kith_page *page;
    kith_excerpt excerpt;
    uint32_t count;
    bool overview;
    kith_position *at;
    float scale, height;
    uint64_t *by_community; /* a community's place above an item */
} drawing;

static uint32_t community_of(const drawing *picture, uint32_t item)
{
    const uint32_t which = picture->excerpt.items.items[item];
    return picture->overview ? which : kith_cover_home(picture->page->state->cover, which);
}

static const char *name_of(const drawing *picture, uint32_t item)
{
    const kith_page *page = picture->page;
    const uint32_t which = picture->excerpt.items.items[item];
    return picture->overview ? kith_session_community_name(page->loop, page->state, which)
                             : kith_graph_name(page->graph, which);
}

static float radius_of(const drawing *picture, uint32_t item)
{
    if (picture->overview)
        return fmaxf(picture->excerpt.radii[item] * picture->scale, 2.5F);
    const float degree = (float)kith_graph_degree(picture->excerpt.graph, item);
    const float busiest = (float)kith_graph_degree(picture->excerpt.graph, 0) + 1;
    return fminf(fmaxf(picture->scale * 0.3F, 3), 7) * (0.7F + 0.7F * sqrtf(degree / busiest));
}

static void fit(drawing *picture)
{
    const kith_bounds all = kith_layout_bounds(picture->at, picture->excerpt.radii, picture->count);
    const float across = (width - 2 * margin) / fmaxf(all.right - all.left, 0.1F);
    const float down = (most_height - 2 * margin) / fmaxf(all.bottom - all.top, 0.1F);
    picture->scale = fminf(fminf(across, down), largest_scale);
    picture->height = (all.bottom - all.top) * picture->scale + 2 * margin;
    const float stretched = fminf(across, picture->scale * 1.5F);
    for (kith_position *at = picture->at; at < picture->at + picture->count; at++)
        *at = (kith_position){width / 2 + (at->x - (all.left + all.right) / 2) * stretched,
                              margin + (at->y - all.top) * picture->scale};
}

/* Writes the path steps of an item's links: those within its community, or those that leave it. */
static void write_links(const drawing *picture, uint32_t item, bool within)
{
    const kith_span row = kith_graph_neighbours(picture->excerpt.graph, item);
    for (uint32_t i = 0; i < row.count && row.items[i] < item; i++)
        if ((community_of(picture, item) == community_of(picture, row.items[i])) == within)
            fprintf(picture->page->out, "M%.0f %.0fL%.0f %.0f", picture->at[item].x,
                    picture->at[item].y, picture->at[row.items[i]].x, picture->at[row.items[i]].y);
}

static void write_circle(const drawing *picture, uint32_t item)
{
    const kith_page *page = picture->page;
    const uint32_t which = picture->excerpt.items.items[item];
    const bool several = !picture->overview && kith_cover_of(page->state->cover, which).count > 1;
    fprintf(page->out, "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"%.1f\"%s><title>", picture->at[item].x,
            picture->at[item].y, radius_of(picture, item), several ? " class=\"several\"" : "");
    kith_page_text(page, name_of(picture, item));
    if (picture->overview) {
        fprintf(page->out, " (%" PRIu32 ")", kith_cover_members(page->state->cover, which).count);
    } else if (community_of(picture, item) != KITH_NONE) {
        fputs(", in ", page->out);
        kith_page_text(page, kith_session_community_name(page->loop, page->state,
                                                         community_of(picture, item)));
    }
    fputs("</title></circle>\n", page->out);
}

/* One community's links and circles, which lead to its card. Returns where the next one starts. */
static uint32_t write_group(const drawing *picture, uint32_t first)
{
    const kith_page *page = picture->page;
    const uint32_t community = (uint32_t)(picture->by_community[first] >> 32);
    uint32_t end = first;
    while (end < picture->count && picture->by_community[end] >> 32 == community)
        end++;
    fprintf(page->out, "<a href=\"#c%" PRIu32 "\" style=\"color:#%06" PRIx32 "\"><path d=\"",
            community == KITH_NONE ? 0 : page->state->identities[community].number,
            kith_page_rgb(page, community));
    for (uint32_t i = first; i < end; i++)
        write_links(picture, (uint32_t)picture->by_community[i], true);
    fputs("\"/>\n", page->out);
    for (uint32_t i = first; i < end; i++)
        write_circle(picture, (uint32_t)picture->by_community[i]);
    fputs("</a>\n", page->out);
    return end;
}

/* The reader's font is unknown, so this errs on the wide side. Three bytes or more are mostly CJK.
 */
static float label_width(const char *text)
{
    float letters = 0;
    for (int characters = 0; *text && characters <= LONGEST_LABEL; text++) {
        const unsigned char byte = (unsigned char)*text;
        if ((byte & 0xc0) != 0x80) {
            characters++;
            letters += byte >= 0xe0 ? 1.8F : byte >= 'A' && byte <= 'Z' ? 1.2F : 1;
        }
    }
    return letters * letter_width;
}

static bool overlap(kith_bounds a, kith_bounds b)
{
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static bool is_clear(const drawing *picture, uint32_t item, kith_bounds label,
                     const kith_bounds *taken, uint32_t taken_count)
{
    for (uint32_t i = 0; i < taken_count; i++)
        if (overlap(label, taken[i]))
            return false;
    for (uint32_t other = 0; other < picture->count; other++) {
        const float core = radius_of(picture, other) * 0.7F;
        if (other != item && overlap(label, kith_layout_bounds(picture->at + other, &core, 1)))
            return false;
    }
    return label.left >= 0 && label.right <= width;
}

static bool write_label(const drawing *picture, uint32_t item, kith_bounds *taken,
                        uint32_t taken_count)
{
    const kith_position half = {label_width(name_of(picture, item)) / 2 + 1, line_height / 2};
    const float radius = radius_of(picture, item);
    const kith_position offsets[] = {{0, 0},
                                     {0, -radius - half.y},
                                     {0, radius + half.y},
                                     {radius + half.x, 0},
                                     {-radius - half.x, 0}};
    for (size_t i = half.x < radius ? 0 : 1; i < KITH_COUNT(offsets); i++) {
        const float x = picture->at[item].x + offsets[i].x, y = picture->at[item].y + offsets[i].y;
        taken[taken_count] = (kith_bounds){x - half.x, y - half.y, x + half.x, y + half.y};
        if (!is_clear(picture, item, taken[taken_count], taken, taken_count))
            continue;
        fprintf(picture->page->out, "<text x=\"%.0f\" y=\"%.0f\">", x, y + line_height / 3);
        kith_page_clipped(picture->page, name_of(picture, item), LONGEST_LABEL);
        fputs("</text>\n", picture->page->out);
        return true;
    }
    return false;
}

static void write_caption(const drawing *picture)
{
    FILE *out = picture->page->out;
    if (picture->overview)
        fprintf(
            out,
            "<p class=\"muted\">A disc is a community, and a larger one has more members. Lines "
            "join each to those with which it shares most links. %" PRIu32 " of %" PRIu32
            " are drawn, largest first.</p>\n",
            picture->count, picture->page->state->cover->community_count);
    else
        fputs("<p class=\"muted\">A node has the colour of its strongest community; a ring is in "
              "several, and a grey one in none. Point at one to pick out its community, and click "
              "to see the members.</p>\n",
              out);
}

static void write_picture(drawing *picture)
{
    FILE *out = picture->page->out;
    fit(picture);
    for (uint32_t item = 0; item < picture->count; item++)
        picture->by_community[item] = (uint64_t)community_of(picture, item) << 32 | item;
    kith_sort_u64(picture->by_community, picture->count);
    write_caption(picture);
    fprintf(out,
            "<div class=\"card\"><svg class=\"drawing\" viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
            "aria-label=\"The network, coloured by community\">\n<path class=\"between\" d=\"",
            width, picture->height);
    for (uint32_t item = 0; item < picture->count; item++)
        write_links(picture, item, false);
    fputs("\"/>\n", out);
    for (uint32_t first = 0; first < picture->count;)
        first = write_group(picture, first);
    kith_bounds taken[MOST_LABELS];
    for (uint32_t item = 0, labels = 0; item < picture->count && labels < MOST_LABELS; item++)
        labels += write_label(picture, item, taken, labels);
    fputs("</svg></div>\n", out);
}

bool kith_page_drawing(const kith_page *page)
{
    const kith_graph *graph = page->graph;
    drawing picture = {
        .page = page, .overview = graph->node_count > MOST_NODES || graph->edge_count > MOST_LINKS};
    if (picture.overview
            ? kith_excerpt_overview(&picture.excerpt, graph, page->state->cover, 0,
                                    MOST_COMMUNITIES)
            : kith_excerpt_nodes(&picture.excerpt, graph, NULL, KITH_NONE, MOST_NODES)) {
        picture.count = picture.excerpt.graph->node_count;
        picture.at = kith_lay_out(picture.excerpt.graph, picture.excerpt.radii, page->task);
        picture.by_community = kith_alloc_raw(picture.count, sizeof *picture.by_community);
    }
    const bool ready = picture.at && picture.by_community;
    if (ready)
        write_picture(&picture);
    kith_excerpt_release(&picture.excerpt);
    free(picture.at);
    free(picture.by_community);
    return ready;
}
