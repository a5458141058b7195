/* Measures each part, and the edges and answers between it and the others. */

#include "detect/affiliation/borders.h"

#include "detect/affiliation/merge.h"
#include "graph/fetch.h"

enum { DISPLACED_RATIO = 4 }; /* of all its edges to those at home */

bool kith_border_sums_init(kith_border_sums *sums, kith_pool *pool, uint32_t part_count)
{
    *sums = (kith_border_sums){.items = kith_pool_take(pool, part_count, sizeof *sums->items)};
    sums->places = kith_pool_take(pool, part_count, sizeof *sums->places);
    return !pool->failed;
}

void kith_border_sums_clear(kith_border_sums *sums)
{
    for (uint32_t i = 0; i < sums->count; i++)
        sums->places[sums->items[i].part] = 0;
    sums->count = 0;
}

/* A node that a statement has taken away from its neighbours is no sign of a merge. */
static bool is_displaced(const kith_posterior *posterior, uint32_t node)
{
    return posterior->stated_count > 0 &&
           posterior->inner[node] * DISPLACED_RATIO < kith_chain_degree(posterior->chain, node) &&
           !kith_may_join(posterior->placements, node, KITH_NONE);
}

static void sum_node(const kith_posterior *posterior, uint32_t node, kith_border_sums *sums)
{
    const kith_chain *chain = posterior->chain;
    const kith_graph *graph = chain->graph;
    const uint32_t home = posterior->homes[node];
    const float degree = kith_chain_degree(chain, node);
    const bool displaced = is_displaced(posterior, node);
    const float outer = kith_graph_degree(graph, node) > 0 ? degree - posterior->inner[node] : 0;
    for (uint64_t at = graph->offsets[node]; outer > 0 && at < graph->offsets[node + 1]; at++) {
        const uint32_t other = posterior->homes[graph->neighbours[at]];
        if (other != home && !displaced && !is_displaced(posterior, graph->neighbours[at]))
            kith_border_add_edge(kith_border_with(sums, other), chain, node, at);
    }
    const kith_partner_list partners = kith_partners_of(&posterior->answers->partners, node);
    for (uint32_t at = 0; at < partners.count; at++)
        kith_border_add_answer(kith_border_with(sums, posterior->homes[partners.items[at].node]),
                               &partners.items[at]);
    kith_extent *extent = &posterior->parts[home].extent;
    extent->size++;
    extent->volume += degree;
    extent->outer += outer;
}

/* A part's nodes lie all over the network's rows. */
KITH_FETCHER fetch_nodes(const kith_posterior *posterior, uint32_t at)
{
    const kith_graph *graph = posterior->chain->graph;
    const kith_span nodes = {posterior->nodes, graph->node_count};
    kith_fetch_own(posterior->inner, sizeof *posterior->inner, nodes, at);
    kith_fetch_own(posterior->homes, sizeof *posterior->homes, nodes, at);
    kith_fetch_rows(graph, nodes, at);
    kith_fetch_labels(graph, posterior->homes, nodes, at);
    kith_fetch_around(graph, graph->offsets, sizeof *graph->offsets, nodes, at);
}

/* Stray edges join nearly every two parts of a large network, and would be summed in each round. */
static bool matters(const kith_border *border, const kith_extent *extent)
{
    return border->edges * KITH_NEGLIGIBLE_RATIO >= extent->outer ||
           border->support + border->denial > 0;
}

static bool measure_part(kith_posterior *posterior, uint32_t index, kith_border_sums *sums)
{
    kith_part *part = &posterior->parts[index];
    part->extent = (kith_extent){0};
    for (uint32_t at = part->first; at < part->first + part->size; at++) {
        fetch_nodes(posterior, at);
        sum_node(posterior, posterior->nodes[at], sums);
    }
    if (!kith_vec_reserve(&posterior->crossings, posterior->crossings.count + sums->count))
        return false;
    part->extent.picked = kith_border_with(sums, index)->picked / 2;
    part->extent.parted = kith_border_with(sums, index)->parted / 2;
    part->first_crossing = posterior->crossings.count;
    for (uint32_t i = 0; i < sums->count; i++)
        if (sums->items[i].part != index && matters(&sums->items[i].border, &part->extent))
            posterior->crossings.items[posterior->crossings.count++] = sums->items[i];
    part->crossing_count = (uint32_t)(posterior->crossings.count - part->first_crossing);
    kith_border_sums_clear(sums);
    return true;
}

bool kith_posterior_borders(kith_posterior *posterior, kith_span parts)
{
    kith_pool pool = {0};
    kith_border_sums sums;
    bool ok = kith_border_sums_init(&sums, &pool, posterior->part_count);
    for (uint32_t i = 0; ok && i < parts.count; i++)
        ok = !kith_task_cancelled(posterior->task) &&
             measure_part(posterior, kith_subset_at(parts, i), &sums);
    kith_pool_release(&pool);
    return ok;
}

static uint32_t best_linked(const kith_posterior *posterior, const kith_part *part)
{
    const kith_crossing *best = NULL;
    for (uint32_t i = 0; i < part->crossing_count; i++) {
        const kith_crossing *over = &posterior->crossings.items[part->first_crossing + i];
        best = !best || over->border.edges > best->border.edges ? over : best;
    }
    return best ? best->part : KITH_NONE;
}

bool kith_posterior_centres(kith_posterior *posterior)
{
    kith_centres *centres = &posterior->centres;
    if (!kith_centres_init(centres, posterior->profiles, posterior->part_room + 2))
        return false;
    if (!centres->profiles)
        return true;
    uint32_t *neighbours = kith_alloc_raw(posterior->part_count, sizeof *neighbours);
    if (!neighbours)
        return false;
    for (uint32_t index = 0; index < posterior->part_count; index++) {
        kith_centres_fill(centres, index, kith_part_nodes(posterior, &posterior->parts[index]));
        neighbours[index] = best_linked(posterior, &posterior->parts[index]);
    }
    kith_centres_set_scale(centres, neighbours, posterior->part_count);
    free(neighbours);
    return true;
}
