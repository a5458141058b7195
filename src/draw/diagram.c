/* Chooses the nodes, links and communities that a figure shows, and finds how they nest. */

#include "draw/diagram.h"

#include <string.h>

#include "base/random.h"

enum {
    MOST_NODES_UNASKED = 1200,
    LINKS_A_NODE = 6,
    FEWEST_LINKS_TO_THIN = 700,
    MOST_LINKS = 6000,
    /* Regions that share more nodes than this with others cannot all lie beside them. */
    MOST_EXTRA_MEMBERSHIPS = 200,
};

uint32_t kith_diagram_innermost(const kith_diagram *diagram, uint32_t node,
                                uint32_t regions[KITH_MOST_REGIONS])
{
    const kith_span communities = kith_cover_of(diagram->described->cover, node);
    uint32_t count = 0, kept = 0;
    for (uint32_t i = 0; i < communities.count; i++)
        if (diagram->region_of[communities.items[i]] != KITH_NONE)
            regions[count++] = diagram->region_of[communities.items[i]];
    if (count < 2)
        return count;
    kith_sort_u32(regions, count);
    for (uint32_t i = 0; i < count; i++) {
        bool outer = false;
        for (uint32_t j = i + 1; j < count && !outer; j++)
            outer = diagram->regions.items[regions[j]].enclosing == regions[i];
        if (!outer)
            regions[kept++] = regions[i];
    }
    return kept;
}

bool kith_diagram_within(const kith_diagram *diagram, uint32_t inner, uint32_t outer)
{
    while (inner != KITH_NONE && inner > outer)
        inner = diagram->regions.items[inner].enclosing;
    return inner == outer;
}

float kith_diagram_margin(const kith_diagram *diagram, uint32_t region)
{
    const float levels = (float)KITH_MIN(diagram->regions.items[region].height, 6);
    /* Where two outlines follow the same nodes, a small difference keeps both visible. */
    return diagram->draws_nodes ? 0.54F + 0.05F * (float)(region % 3) + 0.5F * levels
                                : 0.25F * levels;
}

static uint32_t depth_of(const kith_described_cover *described, uint32_t community)
{
    uint32_t depth = 0;
    while ((community = kith_described_parent(described, community)) != KITH_NONE && depth < 255)
        depth++;
    return depth;
}

typedef struct candidate {
    uint32_t community, shown, depth;
    bool confirmed;
} candidate;

/* A parent comes before its child even when they have the same members. */
static int largest_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->shown != b->shown)
        return a->shown > b->shown ? -1 : 1;
    if (a->depth != b->depth)
        return a->depth < b->depth ? -1 : 1;
    return (a->community > b->community) - (a->community < b->community);
}

static int confirmed_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    return a->confirmed != b->confirmed ? b->confirmed - a->confirmed : largest_first(left, right);
}

/* Those that hold the whole of the focus would only frame it. */
static bool surrounds_focus(const kith_diagram *diagram, candidate other, uint32_t node_count)
{
    const kith_described_cover *described = diagram->described;
    return diagram->focus != KITH_NONE && other.community != diagram->focus &&
           other.shown == node_count && other.depth <= depth_of(described, diagram->focus);
}

/* When there are too many, those that people have worked on are kept, and then the largest. */
static bool choose_regions(kith_diagram *diagram, kith_span nodes, uint32_t most)
{
    const kith_described_cover *described = diagram->described;
    const uint32_t total = described->cover->community_count;
    candidate *all = kith_pool_take(&diagram->pool, total, sizeof *all);
    diagram->region_of = kith_pool_take(&diagram->pool, total, sizeof *diagram->region_of);
    if (diagram->pool.failed)
        return false;
    for (uint32_t i = 0; i < nodes.count; i++) {
        const kith_span communities = kith_cover_of(described->cover, nodes.items[i]);
        for (uint32_t j = 0; j < communities.count; j++)
            all[communities.items[j]].shown++;
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < total; i++) {
        const candidate one = {i, all[i].shown, depth_of(described, i),
                               i == diagram->focus ||
                                   kith_described_confirmed_count(described, i) > 0};
        diagram->region_of[i] = KITH_NONE;
        if (one.shown > 0 && !surrounds_focus(diagram, one, nodes.count))
            all[count++] = one;
    }
    diagram->community_total = count;
    qsort(all, count, sizeof *all, confirmed_first);
    count = KITH_MIN(count, most);
    qsort(all, count, sizeof *all, largest_first);
    for (uint32_t i = 0; i < count; i++) {
        diagram->region_of[all[i].community] = i;
        const kith_region region = {.community = all[i].community,
                                    .enclosing = KITH_NONE,
                                    .shown = all[i].shown,
                                    .disc = KITH_NONE};
        if (!kith_vec_push(&diagram->regions, region))
            return false;
    }
    return true;
}

/* A region lies in its stated parent, or else in the smallest region that holds all its nodes.
 * Without nodes only the first counts, since the overlap of two discs can show the second. */
static bool find_nesting(kith_diagram *diagram, kith_span nodes)
{
    const uint32_t count = (uint32_t)diagram->regions.count;
    uint32_t *common = kith_alloc((size_t)count * count, sizeof *common);
    if (!common)
        return false;
    for (uint32_t i = 0; i < nodes.count; i++) {
        /* Nothing is nested yet, so these are all its regions. */
        uint32_t own[KITH_MOST_REGIONS];
        const uint32_t own_count = kith_diagram_innermost(diagram, nodes.items[i], own);
        for (uint32_t inner = 1; inner < own_count; inner++)
            for (uint32_t outer = 0; outer < inner; outer++)
                common[own[inner] * count + own[outer]]++;
    }
    for (uint32_t inner = count; inner-- > 0;) {
        kith_region *region = &diagram->regions.items[inner];
        const uint32_t parent = kith_described_parent(diagram->described, region->community);
        for (uint32_t outer = 0; outer < inner; outer++)
            if (common[inner * count + outer] == region->shown &&
                (diagram->draws_nodes || diagram->regions.items[outer].community == parent)) {
                region->enclosing = outer;
                if (diagram->regions.items[outer].community == parent)
                    break;
            }
        if (region->enclosing != KITH_NONE) {
            uint32_t *height = &diagram->regions.items[region->enclosing].height;
            *height = KITH_MAX(*height, region->height + 1);
        }
    }
    free(common);
    return true;
}

/* A node's home is the disc of the innermost region where it is strongest. */
static bool add_to_discs(kith_diagram *diagram, uint32_t node)
{
    uint32_t own[KITH_MOST_REGIONS];
    const uint32_t count = kith_diagram_innermost(diagram, node, own);
    float strongest = -1;
    for (uint32_t i = 0; i < count; i++) {
        kith_region *region = &diagram->regions.items[own[i]];
        if (region->disc == KITH_NONE) {
            region->disc = (uint32_t)diagram->discs.count;
            if (!kith_vec_push(&diagram->discs, (kith_disc){.region = own[i]}))
                return false;
        }
        diagram->discs.items[region->disc].size++;
        const float strength =
            count == 1 ? 1
                       : kith_cover_strength(diagram->described->cover, region->community, node);
        /* Of equals the smallest, which has the fewest other nodes to give it a shape. */
        if (strength >= strongest) {
            strongest = strength;
            diagram->disc_of[node] = region->disc;
        }
    }
    return true;
}

static bool make_discs(kith_diagram *diagram, kith_span nodes)
{
    const uint32_t node_count = diagram->graph->node_count;
    diagram->disc_of = kith_pool_take(&diagram->pool, node_count, sizeof *diagram->disc_of);
    if (!diagram->disc_of)
        return false;
    memset(diagram->disc_of, 0xff, node_count * sizeof *diagram->disc_of);
    for (uint32_t i = 0; i < nodes.count; i++)
        if (!add_to_discs(diagram, nodes.items[i]))
            return false;
    /* A node in no region has a disc to itself, for as long as the layout can take more. */
    for (uint32_t i = 0; diagram->draws_nodes && i < nodes.count; i++) {
        if (diagram->disc_of[nodes.items[i]] != KITH_NONE)
            continue;
        if (diagram->discs.count < KITH_LAYOUT_MOST_NODES &&
            !kith_vec_push(&diagram->discs, (kith_disc){.region = KITH_NONE}))
            return false;
        diagram->disc_of[nodes.items[i]] = (uint32_t)diagram->discs.count - 1;
        diagram->discs.items[diagram->discs.count - 1].size++;
    }
    return true;
}

/* Among links of one weight the order is as good as random, so that a part is a fair sample. */
static int heaviest_first(const void *left, const void *right)
{
    const kith_drawn_link *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    const uint64_t first = kith_mix(kith_pair_key(a->a, a->b)),
                   second = kith_mix(kith_pair_key(b->a, b->b));
    return (first > second) - (first < second);
}

static bool choose_links(kith_diagram *diagram)
{
    const kith_graph *graph = diagram->graph, *part = diagram->excerpt.graph;
    const uint32_t *nodes = diagram->excerpt.items.items;
    for (uint32_t a = 0; a < part->node_count; a++) {
        const kith_span row = kith_graph_neighbours(part, a);
        for (uint32_t i = 0; i < row.count && row.items[i] < a; i++) {
            const uint32_t place =
                kith_span_find(kith_graph_neighbours(graph, nodes[a]), nodes[row.items[i]]);
            const double weight = kith_graph_weight_at(graph, graph->offsets[nodes[a]] + place);
            if (!kith_vec_push(&diagram->links,
                               (kith_drawn_link){a, row.items[i], kith_drawn_weight(weight)}))
                return false;
        }
    }
    if (diagram->links.count > 0)
        qsort(diagram->links.items, diagram->links.count, sizeof *diagram->links.items,
              heaviest_first);
    const size_t most =
        KITH_MAX(KITH_MIN(LINKS_A_NODE * part->node_count, MOST_LINKS), FEWEST_LINKS_TO_THIN);
    diagram->links.count = KITH_MIN(diagram->links.count, most);
    return true;
}

static bool nodes_can_be_told_apart(const kith_diagram *diagram, kith_span nodes)
{
    if (diagram->focus != KITH_NONE)
        return true;
    if (nodes.count > MOST_NODES_UNASKED)
        return false;
    const kith_cover *cover = diagram->described->cover;
    uint64_t extra = kith_cover_size(cover);
    for (uint32_t i = 0; i < cover->community_count; i++)
        if (kith_described_parent(diagram->described, i) != KITH_NONE)
            extra -= kith_cover_members(cover, i).count;
    return extra <= nodes.count + MOST_EXTRA_MEMBERSHIPS;
}

bool kith_diagram_choose(kith_diagram *diagram, kith_figure_view view, uint32_t most_discs)
{
    kith_span nodes = {NULL, diagram->graph->node_count};
    if (diagram->focus != KITH_NONE) {
        nodes = kith_cover_members(diagram->described->cover, diagram->focus);
    } else {
        uint32_t *all = kith_pool_take(&diagram->pool, nodes.count, sizeof *all);
        if (!all)
            return false;
        for (uint32_t node = 0; node < nodes.count; node++)
            all[node] = node;
        nodes.items = all;
    }
    diagram->node_total = nodes.count;
    diagram->draws_nodes = view == KITH_VIEW_NODES ||
                           (view == KITH_VIEW_AUTO && nodes_can_be_told_apart(diagram, nodes));
    if (diagram->draws_nodes) {
        const uint32_t most = view == KITH_VIEW_NODES ? KITH_LAYOUT_MOST_NODES : MOST_NODES_UNASKED;
        if (!kith_excerpt_nodes(&diagram->excerpt, diagram->graph, &nodes, KITH_NONE, most) ||
            !choose_links(diagram))
            return false;
        nodes = (kith_span){diagram->excerpt.items.items, (uint32_t)diagram->excerpt.items.count};
    }
    return choose_regions(diagram, nodes,
                          diagram->draws_nodes ? KITH_MOST_REGIONS
                                               : KITH_MIN(most_discs, KITH_MOST_REGIONS)) &&
           find_nesting(diagram, nodes) && make_discs(diagram, nodes);
}

void kith_diagram_release(kith_diagram *diagram)
{
    kith_pool_release(&diagram->pool);
    kith_excerpt_release(&diagram->excerpt);
    free(diagram->links.items);
    free(diagram->regions.items);
    free(diagram->discs.items);
    free(diagram->ties.items);
    free(diagram->points.items);
    free(diagram->loops.items);
}
