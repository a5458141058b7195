/* The links, their weights and their layers as sources: two nodes are alike if short random walks
 * from them end in the same places. Each node's vector is its row of the leading eigenvectors, each
 * times a power of its eigenvalue. A higher power is a longer walk, and a coarser view. */
#include <math.h>

#include "detect/affiliation/sources/source.h"

enum {
    SPECTRUM_ROUNDS = 6,
    WIDEST = 96,
    MOST_VALUES = 1 << 22, /* in one spectrum, which narrows as the network grows */
    NARROWEST = 16,
    MOST_LAYERS = 6,
};

/* A direction that a walk shrinks below this is left out. */
static const float LEAST_FACTOR = 0.05F;
/* Half the length of each walk. */
static const float POWERS[] = {1, 4, 16};

static bool add_walk(const kith_graph *graph, const kith_vectors *spectrum,
                     const float *eigenvalues, float power, kith_evidence_source source,
                     kith_source_list *list)
{
    float factors[WIDEST];
    uint32_t width = 0;
    for (; width < spectrum->width && eigenvalues[width] > 0; width++) {
        /* Against the second, as the first only tells the degrees. */
        factors[width] = powf(KITH_MIN(eigenvalues[width] / eigenvalues[1], 1.F), power);
        if (factors[width] < LEAST_FACTOR)
            break;
    }
    if (!kith_vectors_make(&source.vectors, graph->node_count, width))
        return false;
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint32_t i = 0; kith_graph_degree(graph, node) > 0 && i < width; i++)
            kith_vectors_row(&source.vectors, node)[i] =
                factors[i] * kith_vectors_row(spectrum, node)[i];
    kith_vectors_centre(&source.vectors);
    kith_vectors_normalise(&source.vectors);
    return kith_source_add(list, source);
}

/* `source.prior` is shared among the walks. */
static bool add_walks(const kith_graph *graph, size_t walks, kith_evidence_source source,
                      const kith_task *task, kith_source_list *list)
{
    const uint32_t affordable = MOST_VALUES / KITH_MAX(graph->node_count, 1U);
    const uint32_t width = KITH_MIN(KITH_MIN(affordable, WIDEST), graph->node_count / 3);
    if (affordable < NARROWEST || width < 2 || graph->edge_count == 0)
        return true;
    kith_sparse step = {0};
    kith_vectors spectrum = {0};
    float eigenvalues[WIDEST];
    bool ok = kith_diffusion_step(graph, source.origin == KITH_FROM_WEIGHTS, &step) &&
              kith_sparse_spectrum(&step, width, SPECTRUM_ROUNDS, task, &spectrum, eigenvalues);
    source.sharpness = 1;
    source.prior /= (float)walks;
    for (size_t i = 0; ok && i < walks && eigenvalues[1] > 0; i++)
        ok = add_walk(graph, &spectrum, eigenvalues, POWERS[i], source, list);
    kith_sparse_release(&step);
    kith_vectors_release(&spectrum);
    return ok;
}

static bool add_layer(const kith_source_input *input, uint32_t layer, float prior,
                      kith_source_list *list)
{
    const kith_u64s *keys = &input->graph->layers.items[layer].edges;
    kith_edge *edges = kith_alloc_raw(keys->count, sizeof *edges);
    for (size_t i = 0; edges && i < keys->count; i++)
        edges[i] = (kith_edge){(uint32_t)(keys->items[i] >> 32), (uint32_t)keys->items[i]};
    kith_graph *alone = NULL;
    kith_error error;
    const kith_evidence_source source = {.origin = KITH_FROM_LAYER, .index = layer, .prior = prior};
    const bool ok = edges &&
                    kith_graph_from_edges(input->graph->node_count, edges, NULL, keys->count,
                                          &alone, &error) == KITH_OK &&
                    add_walks(alone, 2, source, input->task, list);
    kith_graph_free(alone);
    free(edges);
    return ok;
}

static bool is_among_largest(const kith_graph *graph, uint32_t layer)
{
    const size_t size = graph->layers.items[layer].edges.count;
    uint32_t larger = 0;
    for (uint32_t other = 0; other < graph->layers.count && larger < MOST_LAYERS; other++)
        larger += graph->layers.items[other].edges.count + (other < layer) > size;
    return larger < MOST_LAYERS;
}

bool kith_add_diffusion_sources(const kith_source_input *input, kith_source_list *list)
{
    const kith_graph *graph = input->graph;
    const kith_evidence_source links = {.origin = KITH_FROM_LINKS, .prior = 1};
    const kith_evidence_source weights = {.origin = KITH_FROM_WEIGHTS, .prior = 1};
    bool ok = add_walks(graph, KITH_COUNT(POWERS), links, input->task, list) &&
              (!graph->weights || add_walks(graph, 2, weights, input->task, list));
    const size_t layers = graph->layers.count > 1 ? graph->layers.count : 0;
    for (uint32_t layer = 0; ok && layer < layers; layer++)
        if (is_among_largest(graph, layer))
            ok = add_layer(input, layer, 1.F / (float)KITH_MIN(layers, MOST_LAYERS), list);
    return ok;
}
