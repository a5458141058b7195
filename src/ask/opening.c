#include "ask/opening.h"

#include "ask/open_pair.h"
#include "base/random.h"
#include "detect/affiliation/shortlist.h"

enum { LEAST_LISTED = 8, DRAWN_PER_LISTED = 50, MOST_LINKS = 256, WORTH_UNITS = 1 << 16 };

/* The communities that a node's links lead to. */
typedef struct pulls {
    kith_shortlist communities; /* by their number of links */
    float links;                /* to any */
} pulls;

static kith_span some_neighbours(const kith_graph *graph, uint32_t node)
{
    const kith_span all = kith_graph_neighbours(graph, node);
    return (kith_span){all.items, KITH_MIN(all.count, MOST_LINKS)};
}

static pulls pulls_on(const kith_selection *selection, uint32_t node)
{
    const kith_span around = some_neighbours(selection->graph, node);
    uint32_t homes[MOST_LINKS], count = 0;
    for (uint32_t i = 0; i < around.count; i++) {
        const kith_span own = kith_cover_of(selection->cover, around.items[i]);
        if (own.count > 0)
            homes[count++] = own.items[0];
    }
    kith_sort_u32(homes, count);
    pulls found = {.links = (float)count};
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && homes[end] == homes[first])
            end++;
        kith_shortlist_offer(&found.communities, homes[first], (float)(end - first));
    }
    return found;
}

static uint32_t best_linked_neighbour(const kith_selection *selection, uint32_t node,
                                      uint32_t community)
{
    const kith_span around = some_neighbours(selection->graph, node);
    uint32_t best = KITH_NONE, most = 0;
    for (const uint32_t *other = around.items; other < around.items + around.count; other++)
        if (kith_span_has(kith_cover_of(selection->cover, *other), community) &&
            kith_graph_degree(selection->graph, *other) > most)
            most = kith_graph_degree(selection->graph, best = *other);
    return best;
}

static bool ask_where(const kith_selection *selection, uint32_t node, kith_questions *questions)
{
    const uint64_t key = kith_pair_key(node, KITH_NONE);
    if (kith_map_has(selection->asked, key) || kith_map_has(&questions->by_pair, key))
        return true;
    const pulls found = pulls_on(selection, node);
    bool ok = kith_questions_add(questions, node, KITH_NONE,
                                 "The links of {a} leave its place in doubt.", false);
    for (uint32_t i = 0; ok && i < found.communities.count; i++) {
        const uint32_t community = found.communities.items[i];
        ok = kith_questions_suggest(questions, kith_cover_id(selection->cover, community),
                                    best_linked_neighbour(selection, node, community),
                                    found.communities.merits[i] / (found.links + 1),
                                    "{a} is linked to {b}, who is there.");
    }
    return ok;
}

/* Against the community with its second most links, if it has two. */
static bool ask_whether(const kith_selection *selection, uint32_t node, kith_questions *questions)
{
    const pulls found = pulls_on(selection, node);
    const uint32_t place = found.communities.count > 1;
    const uint32_t other = best_linked_neighbour(selection, node, found.communities.items[place]);
    if (found.communities.count == 0 || !kith_selection_is_open(selection, node, other))
        return true;
    const size_t before = questions->list.count;
    if (!kith_questions_add(questions, node, other,
                            "Some links of {a} lead to the community of {b}.", false))
        return false;
    if (questions->list.count > before)
        questions->list.items[before].chance = found.communities.merits[place] / (found.links + 1);
    return true;
}

kith_status kith_ask_opening(const kith_selection *selection, bool about_nodes,
                             kith_questions *questions, kith_error *error)
{
    if (!selection->cover)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "these questions need a run of affiliation first");
    const kith_span from =
        selection->focus.count ? selection->focus : kith_subset_all(selection->graph->node_count);
    const size_t wanted = KITH_MAX(selection->wanted, LEAST_LISTED);
    const size_t count = KITH_MIN(wanted * DRAWN_PER_LISTED, from.count);
    uint64_t *order = kith_alloc_raw(count, sizeof *order);
    if (!order)
        return kith_fail_memory(error);
    kith_random random = kith_random_stream(selection->seed, selection->round);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t node =
            kith_subset_at(from, count == from.count ? i : kith_random_below(&random, from.count));
        const pulls found = pulls_on(selection, node);
        const float second = found.communities.merits[1] / (found.links + 2);
        order[i] = (uint64_t)((1 - second) * WORTH_UNITS) << 32 | node;
    }
    kith_sort_u64(order, count);
    bool ok = true;
    for (size_t i = 0; ok && i < count && questions->list.count < wanted; i++)
        ok = (about_nodes ? ask_where : ask_whether)(selection, (uint32_t)order[i], questions);
    free(order);
    return ok ? KITH_OK : kith_fail_memory(error);
}
