/* One space for all the columns, and the links that a plain table gets from it. */
#include <math.h>

#include "graph/features/features.h"

enum { LINKED_NEIGHBOURS = 10 };

static bool reduce_dense(kith_vectors *vectors, const kith_task *task)
{
    kith_sparse matrix = {0};
    kith_vectors reduced = {0};
    bool ok = kith_sparse_make(&matrix, vectors->count, vectors->width,
                               (uint64_t)vectors->count * vectors->width);
    uint64_t filled = 0;
    for (uint32_t row = 0; ok && row < vectors->count; row++) {
        for (uint32_t i = 0; i < vectors->width; i++, filled++) {
            matrix.columns[filled] = i;
            matrix.values[filled] = kith_vectors_row(vectors, row)[i];
        }
        matrix.offsets[row + 1] = filled;
    }
    ok = ok && kith_sparse_reduce(&matrix, KITH_MOST_DIRECTIONS, task, &reduced);
    kith_sparse_release(&matrix);
    kith_vectors_release(vectors);
    *vectors = reduced;
    return ok;
}

bool kith_features_join(const kith_feature_list *list, const float *weights, uint32_t node_count,
                        const kith_task *task, kith_vectors *joined)
{
    uint32_t width = 0;
    for (size_t i = 0; i < list->count; i++)
        width += !weights || weights[i] > 0 ? list->items[i].vectors.width : 0;
    if (!kith_vectors_make(joined, node_count, width))
        return false;
    for (uint32_t node = 0; node < node_count; node++) {
        float *out = kith_vectors_row(joined, node);
        for (size_t i = 0; i < list->count; i++) {
            const kith_vectors *part = &list->items[i].vectors;
            const float scale = weights ? sqrtf(weights[i]) : 1;
            for (uint32_t j = 0; scale > 0 && j < part->width; j++)
                *out++ = scale * kith_vectors_row(part, node)[j];
        }
    }
    if (width > 2 * KITH_MOST_DIRECTIONS && !reduce_dense(joined, task))
        return false;
    kith_vectors_rescale(joined);
    return true;
}

/* A text or a vector says more than one number does, but not in proportion to its width. */
static bool join_columns(const kith_graph *graph, const kith_task *task, kith_vectors *joined,
                         size_t *used)
{
    kith_feature_list list = {0};
    float *weights = kith_alloc(graph->attributes.count, sizeof *weights);
    bool ok = weights && kith_features_of_columns(graph, task, &list) &&
              kith_features_dependence(&list, graph->node_count, weights);
    for (size_t i = 0; ok && i < list.count; i++) {
        const kith_column_type type = list.items[i].type;
        const bool rich = type == KITH_COLUMN_TEXT || type == KITH_COLUMN_VECTOR;
        weights[i] *= rich ? sqrtf((float)list.items[i].vectors.width) : 1;
    }
    ok = ok && kith_features_join(&list, weights, graph->node_count, task, joined);
    *used = list.count;
    kith_feature_list_release(&list);
    free(weights);
    return ok;
}

static kith_status link_nearest(kith_graph *graph, const kith_nearest *nearest, kith_error *error)
{
    const size_t most = (size_t)graph->node_count * nearest->count;
    kith_edge *edges = kith_alloc_raw(most, sizeof *edges);
    if (!edges)
        return kith_fail_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < most; i++)
        if (nearest->nodes[i] != KITH_NONE)
            edges[count++] = (kith_edge){(uint32_t)(i / nearest->count), nearest->nodes[i]};
    kith_graph *linked = NULL;
    const kith_status status =
        kith_graph_from_edges(graph->node_count, edges, NULL, count, &linked, error);
    free(edges);
    if (status != KITH_OK)
        return status;
    const kith_graph old = *graph;
    graph->links_from_columns = true;
    graph->edge_count = linked->edge_count;
    graph->offsets = linked->offsets, linked->offsets = old.offsets;
    graph->neighbours = linked->neighbours, linked->neighbours = old.neighbours;
    graph->weights = NULL, linked->weights = old.weights;
    kith_graph_free(linked);
    return KITH_OK;
}

kith_status kith_graph_link_neighbours(kith_graph *graph, const kith_task *task, kith_error *error)
{
    /* In a small table ten neighbours would link everything to everything. */
    const uint32_t wanted =
        KITH_MAX(1, KITH_MIN(LINKED_NEIGHBOURS, (uint32_t)sqrt(graph->node_count) * 4 / 5));
    kith_vectors joined = {0};
    kith_nearest nearest = {0};
    size_t used = 0;
    kith_status status = KITH_OK;
    if (!join_columns(graph, task, &joined, &used) ||
        !kith_find_nearest(&joined, wanted, task, &nearest))
        status = kith_fail_stopped(task, error);
    else if (!used)
        status =
            kith_fail(error, KITH_ERROR_INPUT,
                      "the table has no column that tells which items are alike; every one is "
                      "ignored, the truth, the same in all rows or different in each (see --use)");
    else
        status = link_nearest(graph, &nearest, error);
    kith_vectors_release(&joined);
    kith_nearest_release(&nearest);
    return status;
}
