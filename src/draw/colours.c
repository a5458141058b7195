/* Gives each region a colour and a marker. Regions that lie close differ most, in lightness too,
 * and colours of like lightness get different markers, so that a print in grey can be read. */

#include "draw/page.h"
#include "io/write/palette.h"

float kith_lightness(uint32_t rgb)
{
    return (0.3F * (float)(rgb >> 16) + 0.59F * (float)(rgb >> 8 & 255) +
            0.11F * (float)(rgb & 255)) /
           255;
}

static uint32_t rank_by_lightness(uint32_t colour)
{
    uint32_t rank = 0;
    for (uint32_t other = 0; other < KITH_PALETTE_SIZE; other++)
        rank += kith_lightness(kith_palette_rgb(other)) < kith_lightness(kith_palette_rgb(colour));
    return rank;
}

/* 1 for regions that touch or nest, and less the farther apart they lie. */
static float closeness(const kith_diagram *diagram, uint32_t earlier, uint32_t region)
{
    const uint32_t a = diagram->regions.items[earlier].disc,
                   b = diagram->regions.items[region].disc;
    if (kith_diagram_within(diagram, region, earlier))
        return 1;
    if (a == KITH_NONE || b == KITH_NONE)
        return 0.1F;
    const kith_disc *first = &diagram->discs.items[a], *second = &diagram->discs.items[b];
    const float gap =
        fmaxf(kith_distance(first->at, second->at) - first->radius - second->radius, 0);
    return kith_diagram_shared(diagram, a, b) ? 2 : 1 / (1 + gap * gap / 4);
}

/* A few regions in another take its colour and differ by their markers. That shows them as a
 * family, unless the family is all that there is to see. */
static bool inherit(const kith_diagram *diagram, uint32_t index)
{
    kith_region *regions = diagram->regions.items, *region = &regions[index];
    if (region->enclosing == KITH_NONE || kith_region_is_cut(diagram, region) ||
        2 * regions[region->enclosing].shown > diagram->node_total)
        return false;
    uint32_t siblings = 0, elder = 0;
    for (uint32_t other = 0; other < diagram->regions.count; other++)
        if (regions[other].enclosing == region->enclosing)
            siblings++, elder += other < index;
    if (siblings >= KITH_MARKER_COUNT)
        return false;
    region->rgb = regions[region->enclosing].rgb;
    region->marker = (regions[region->enclosing].marker + 1 + elder) % KITH_MARKER_COUNT;
    return true;
}

/* No colour is used again while another has been used less. */
static uint32_t choose_colour(const kith_diagram *diagram, uint32_t region, const uint32_t *uses)
{
    float costs[KITH_PALETTE_SIZE];
    for (uint32_t colour = 0; colour < KITH_PALETTE_SIZE; colour++)
        costs[colour] = 1000 * (float)uses[colour];
    for (uint32_t earlier = 0; earlier < region; earlier++) {
        const float close = closeness(diagram, earlier, region);
        const uint32_t rgb = diagram->regions.items[earlier].rgb;
        for (uint32_t colour = 0; colour < KITH_PALETTE_SIZE; colour++) {
            const float contrast =
                fabsf(kith_lightness(rgb) - kith_lightness(kith_palette_rgb(colour)));
            costs[colour] +=
                close * (rgb == kith_palette_rgb(colour) ? 10 : fmaxf(1 - 5 * contrast, 0));
        }
    }
    uint32_t best = 0;
    for (uint32_t colour = 1; colour < KITH_PALETTE_SIZE; colour++)
        best = costs[colour] < costs[best] ? colour : best;
    return best;
}

void kith_diagram_colour(kith_diagram *diagram, size_t coloured)
{
    uint32_t uses[KITH_PALETTE_SIZE] = {0};
    for (uint32_t i = 0; i < diagram->regions.count; i++) {
        kith_region *region = &diagram->regions.items[i];
        region->rgb = KITH_PALETTE_GREY;
        if (inherit(diagram, i) || i >= coloured)
            continue;
        const uint32_t colour = choose_colour(diagram, i, uses);
        region->rgb = kith_palette_rgb(colour);
        region->marker = (rank_by_lightness(colour) + 1 + 2 * uses[colour]++) % KITH_MARKER_COUNT;
    }
}
