/* Lets the columns speak before any answer, as links for the sampler. Whether nodes with like
 * columns belong together shows in the links that they have: members of one community share
 * neighbours. So each node gets as many new links as its nearest nodes' shared neighbours justify,
 * against those of linked nodes. A node with no links at all always gets a few. */
#include "detect/affiliation/sources/neighbours.h"

#include <math.h>

#include "base/random.h"

enum { MOST_NEAREST = 10, FOR_UNLINKED = 3, SAMPLE = 256, MOST_UNLINKED = 2048, SLAB = 256 };

/* Of how well the nearest nodes do, against linked ones. */
static const float LEAST_TO_PLACE = 0.05F;
static const float LEAST_TO_LINK = 0.9F;

/* The exact search for a few nodes, which spares most networks the search for all. */
typedef struct search {
    const kith_vectors *joined;
    const bool *present; /* by node: its row is not empty */
    const uint32_t *nodes;
    kith_nearest *nearest;
} search;

static void offer(const search *job, uint32_t node, uint32_t other, float distance)
{
    uint32_t *nodes = job->nearest->nodes + (size_t)node * MOST_NEAREST;
    float *distances = job->nearest->distances + (size_t)node * MOST_NEAREST;
    /* Equal rows would otherwise be chosen in the order of their ids. */
    distance += 0x1p-40F * (float)(kith_mix(kith_pair_key(node, other)) >> 40);
    uint32_t place = MOST_NEAREST - 1;
    if (distance >= distances[place] || other == node || !job->present[other])
        return;
    for (; place > 0 && distances[place - 1] > distance; place--)
        distances[place] = distances[place - 1], nodes[place] = nodes[place - 1];
    distances[place] = distance, nodes[place] = other;
}

/* A slab of rows stays in the cache while each of the nodes is compared with it. */
static void search_nodes(const void *context, uint32_t first, uint32_t end)
{
    const search *job = context;
    for (uint32_t start = 0; start < job->joined->count; start += SLAB) {
        kith_vectors slab = *job->joined;
        slab.values = kith_vectors_row(job->joined, start);
        slab.count = KITH_MIN(job->joined->count - start, SLAB);
        for (uint32_t i = first; i < end; i++) {
            const uint32_t node = job->nodes[i];
            const float *furthest = &job->nearest->distances[(node + 1UL) * MOST_NEAREST - 1];
            float distances[SLAB];
            kith_squared_distances(&slab, NULL, slab.count, kith_vectors_row(job->joined, node),
                                   distances);
            for (uint32_t j = 0; j < slab.count; j++)
                if (distances[j] < *furthest)
                    offer(job, node, start + j, distances[j]);
        }
    }
}

/* For a sample of the linked nodes, and for the others unless they are many. `complete` says which.
 */
static bool find_some_nearest(const kith_graph *graph, const kith_vectors *joined,
                              const kith_task *task, kith_nearest *nearest, bool *complete)
{
    const size_t room = (size_t)graph->node_count * MOST_NEAREST;
    *nearest = (kith_nearest){MOST_NEAREST, kith_alloc_raw(room, sizeof(uint32_t)),
                              kith_alloc_raw(room, sizeof(float))};
    bool *present = kith_alloc_raw(graph->node_count, sizeof *present);
    uint32_t *nodes = kith_alloc_raw(graph->node_count, sizeof *nodes), count = 0, unlinked = 0;
    const bool ok = nearest->nodes && nearest->distances && present && nodes;
    for (size_t i = 0; ok && i < room; i++)
        nearest->nodes[i] = KITH_NONE, nearest->distances[i] = INFINITY;
    for (uint32_t node = 0; ok && node < graph->node_count; node++) {
        present[node] = kith_vectors_has(joined, node);
        unlinked += present[node] && kith_graph_degree(graph, node) == 0;
    }
    *complete = unlinked <= MOST_UNLINKED;
    for (uint32_t node = 0; ok && node < graph->node_count; node++)
        if (present[node] && (kith_graph_degree(graph, node) == 0
                                  ? *complete
                                  : kith_mix(node + 1U) % graph->node_count < SAMPLE))
            nodes[count++] = node;
    if (ok)
        kith_parallel(kith_task_threads(task), count, 32, search_nodes,
                      &(search){joined, present, nodes, nearest});
    free(present);
    free(nodes);
    return ok;
}

/* As a share of the fewer neighbours. A link between the two does not count. */
static double shared_neighbours(const kith_graph *graph, uint32_t a, uint32_t b)
{
    const kith_span of_a = kith_graph_neighbours(graph, a), of_b = kith_graph_neighbours(graph, b);
    const uint32_t fewer = KITH_MIN(of_a.count, of_b.count) - kith_span_has(of_a, b);
    return fewer > 0 ? (double)kith_span_common(of_a, of_b) / fewer : 0;
}

/* 0 if near nodes share no more neighbours than any two do, and 1 if as many as linked ones. */
static float merit_of(const kith_graph *graph, const kith_nearest *nearest)
{
    kith_random random = kith_random_stream(0, 0);
    double near = 0, linked = 0, any = 0;
    for (size_t at = 0; at < (size_t)graph->node_count * nearest->count; at++) {
        const uint32_t node = (uint32_t)(at / nearest->count), close = nearest->nodes[at];
        const kith_span neighbours = kith_graph_neighbours(graph, node);
        const uint32_t other = kith_random_below(&random, graph->node_count);
        if (close == KITH_NONE || neighbours.count == 0 || other == node)
            continue;
        near += shared_neighbours(graph, node, close);
        any += shared_neighbours(graph, node, other);
        linked += shared_neighbours(graph, node,
                                    neighbours.items[kith_random_below(&random, neighbours.count)]);
    }
    return linked > any ? (float)KITH_MIN((near - any) / (linked - any), 2) : 1;
}

typedef struct edge_list {
    kith_edge *edges;
    double *weights;
    size_t count;
} edge_list;

static void add_edge(edge_list *list, uint32_t a, uint32_t b, double weight)
{
    list->weights[list->count] = weight;
    list->edges[list->count++] = (kith_edge){a, b};
}

/* A new link weighs as much as some old one, so that the weights say nothing of it. */
static void list_edges(const kith_graph *graph, const kith_nearest *nearest, uint32_t each,
                       edge_list *list)
{
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            if (node < graph->neighbours[at])
                add_edge(list, node, graph->neighbours[at], kith_graph_weight_at(graph, at));
        const uint32_t wanted =
            kith_graph_degree(graph, node) ? each : KITH_MAX(each, FOR_UNLINKED);
        for (uint32_t rank = 0; rank < wanted; rank++) {
            const uint32_t other = nearest->nodes[(size_t)node * nearest->count + rank];
            if (other == KITH_NONE || kith_graph_linked(graph, node, other))
                continue;
            const uint64_t some = kith_mix(kith_pair_key(node, other));
            add_edge(list, node, other,
                     graph->edge_count ? kith_graph_weight_at(graph, some % (2 * graph->edge_count))
                                       : 1);
        }
    }
}

static bool copy_layers(const kith_graph *graph, kith_graph *linked)
{
    for (size_t i = 0; i < graph->layers.count; i++) {
        const kith_u64s *edges = &graph->layers.items[i].edges;
        uint64_t *keys = kith_copy(edges->items, edges->count, sizeof *keys);
        if (!keys || !kith_vec_push(&linked->layers,
                                    (kith_layer){NULL, {keys, edges->count, edges->count}})) {
            free(keys);
            return false;
        }
    }
    return true;
}

static bool link_nearest(const kith_graph *graph, const kith_nearest *nearest, uint32_t each,
                         kith_graph **linked)
{
    const size_t most =
        graph->edge_count + (size_t)graph->node_count * KITH_MAX(each, FOR_UNLINKED);
    edge_list list = {kith_alloc_raw(most, sizeof(kith_edge)), kith_alloc_raw(most, sizeof(double)),
                      0};
    bool ok = list.edges && list.weights;
    if (ok)
        list_edges(graph, nearest, each, &list);
    kith_error error;
    if (ok && list.count > graph->edge_count)
        ok = kith_graph_from_edges(graph->node_count, list.edges,
                                   graph->weights ? list.weights : NULL, list.count, linked,
                                   &error) == KITH_OK &&
             copy_layers(graph, *linked);
    free(list.edges);
    free(list.weights);
    return ok;
}

bool kith_add_neighbour_links(const kith_graph *graph, const kith_vectors *profiles, float gain,
                              const kith_task *task, kith_graph **linked)
{
    *linked = NULL;
    if (graph->links_from_columns || !profiles->values)
        return true;
    kith_nearest nearest = {0};
    bool complete = false;
    bool ok = find_some_nearest(graph, profiles, task, &nearest, &complete);
    const float merit = ok ? merit_of(graph, &nearest) : 0;
    if (merit >= LEAST_TO_PLACE) {
        const float per_node = (float)graph->edge_count / (float)graph->node_count;
        const float wanted = merit < LEAST_TO_LINK ? 0 : gain * merit * per_node + 0.5F;
        const uint32_t each = (uint32_t)KITH_MIN(wanted, (float)MOST_NEAREST);
        if (each > 0 || !complete) {
            kith_nearest_release(&nearest);
            ok = kith_find_nearest(profiles, MOST_NEAREST, task, &nearest);
        }
        ok = ok && (!nearest.nodes || link_nearest(graph, &nearest, each, linked));
    }
    kith_nearest_release(&nearest);
    return ok;
}
