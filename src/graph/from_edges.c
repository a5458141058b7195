#include <string.h>

#include "graph/graph.h"

/* Edges come in no order, so on a large network every access below would miss the cache. The loops
 * ask for what they will need this many edges ahead. */
enum { AHEAD = 16 };
/* Up to this length a row is sorted by counting, which has no branch to mispredict. */
enum { SHORT_ROW = 32 };

/* Leaves in `offsets` where each row ends. */
static void count_rows(kith_graph *graph, const kith_edge *edges, size_t edge_count)
{
    uint64_t *ends = graph->offsets;
    for (size_t i = 0; i < edge_count; i++) {
        const kith_edge later = edges[KITH_MIN(i + AHEAD, edge_count - 1)];
        __builtin_prefetch(&ends[later.a], 1);
        __builtin_prefetch(&ends[later.b], 1);
        if (edges[i].a != edges[i].b)
            ends[edges[i].a]++, ends[edges[i].b]++;
    }
    for (uint32_t node = 0; node < graph->node_count; node++)
        ends[node + 1] += ends[node];
}

static inline void prefetch_row_end(const kith_graph *graph, uint32_t node)
{
    __builtin_prefetch(graph->neighbours + graph->offsets[node], 1);
    if (graph->weights)
        __builtin_prefetch(graph->weights + graph->offsets[node], 1);
}

/* Lists each edge in the rows of both its ends, in their order. */
static void scatter(kith_graph *graph, const kith_edge *edges, const double *weights, size_t count)
{
    uint64_t *ends = graph->offsets;
    for (size_t i = count; i-- > 0;) {
        const kith_edge edge = edges[i], soon = edges[i - KITH_MIN(i, (size_t)AHEAD)];
        const kith_edge later = edges[i - KITH_MIN(i, 2 * (size_t)AHEAD)];
        __builtin_prefetch(&ends[later.a], 1);
        __builtin_prefetch(&ends[later.b], 1);
        prefetch_row_end(graph, soon.a);
        prefetch_row_end(graph, soon.b);
        if (edge.a == edge.b)
            continue;
        graph->neighbours[--ends[edge.a]] = edge.b;
        graph->neighbours[--ends[edge.b]] = edge.a;
        if (weights)
            graph->weights[ends[edge.a]] = graph->weights[ends[edge.b]] = weights[i];
    }
}

/* Sorts the row to `out`, which may overlap it, without its repeats. Returns its new length. */
static size_t merge_row(uint32_t *row, size_t count, uint32_t *out)
{
    /* As it is in a session, and in many files. */
    bool ascends = true;
    for (size_t i = 1; i < count; i++)
        ascends &= row[i - 1] < row[i];
    if (ascends) {
        memmove(out, row, count * sizeof *row);
        return count;
    }
    if (count > SHORT_ROW) {
        kith_sort_u32(row, count);
        count = kith_unique_u32(row, count);
        memmove(out, row, count * sizeof *row);
        return count;
    }
    /* Repeats land on one place, and leave the places after it empty. */
    uint32_t padded[SHORT_ROW], sorted[SHORT_ROW];
    memset(padded, 0xff, sizeof padded);
    memset(sorted, 0xff, sizeof sorted);
    memcpy(padded, row, count * sizeof *row);
    for (size_t i = 0; i < count; i++) {
        uint32_t smaller = 0;
        for (size_t j = 0; j < SHORT_ROW; j++)
            smaller += padded[j] < padded[i];
        sorted[smaller] = padded[i];
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        out[kept] = sorted[i];
        kept += sorted[i] != KITH_NONE;
    }
    return kept;
}

/* `largest` is all zero before and after, one place a node. */
static void merge_rows(kith_graph *graph, double *largest)
{
    uint64_t kept = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const uint64_t start = graph->offsets[node], end = graph->offsets[node + 1];
        for (uint64_t i = start; largest && i < end; i++) {
            double *held = &largest[graph->neighbours[i]];
            *held = KITH_MAX(*held, graph->weights[i]);
        }
        graph->offsets[node] = kept;
        kept += merge_row(graph->neighbours + start, end - start, graph->neighbours + kept);
        for (uint64_t i = graph->offsets[node]; largest && i < kept; i++) {
            graph->weights[i] = largest[graph->neighbours[i]];
            largest[graph->neighbours[i]] = 0;
        }
    }
    graph->offsets[graph->node_count] = kept;
    graph->edge_count = kept / 2;
}

/* Many files list each edge in both directions, and then half of the room is spare. */
static bool give_back_room(kith_graph *graph)
{
    uint32_t *neighbours =
        kith_resize(graph->neighbours, graph->edge_count, 2 * sizeof *neighbours);
    if (neighbours)
        graph->neighbours = neighbours;
    if (!neighbours || !graph->weights)
        return neighbours != NULL;
    double *weights = kith_resize(graph->weights, graph->edge_count, 2 * sizeof *weights);
    if (weights)
        graph->weights = weights;
    return weights != NULL;
}

static bool fill(kith_graph *graph, const kith_edge *edges, const double *weights, size_t count)
{
    graph->offsets = kith_alloc((size_t)graph->node_count + 1, sizeof *graph->offsets);
    graph->neighbours = kith_alloc_raw(count, 2 * sizeof *graph->neighbours);
    graph->weights = weights ? kith_alloc_raw(count, 2 * sizeof *graph->weights) : NULL;
    double *largest = weights ? kith_alloc(graph->node_count, sizeof *largest) : NULL;
    const bool allocated =
        graph->offsets && graph->neighbours && (!weights || (graph->weights && largest));
    if (allocated) {
        count_rows(graph, edges, count);
        scatter(graph, edges, weights, count);
        merge_rows(graph, largest);
    }
    free(largest);
    return allocated && give_back_room(graph);
}

kith_status kith_graph_from_edges(uint32_t node_count, const kith_edge *edges,
                                  const double *weights, size_t edge_count, kith_graph **graph,
                                  kith_error *error)
{
    *graph = kith_alloc(1, sizeof **graph);
    if (!*graph)
        return kith_fail_memory(error);
    (*graph)->node_count = node_count;
    (*graph)->label_attribute = KITH_NONE;
    if (fill(*graph, edges, weights, edge_count))
        return KITH_OK;
    kith_graph_free(*graph);
    *graph = NULL;
    return kith_fail_memory(error);
}
