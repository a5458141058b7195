/* A weight may be a confidence, a number of contacts or plain noise, and a layer may or may not
 * follow the communities. So their say is learnt: on a sample of edges, a regression predicts from
 * the weight's rank and the layers how many neighbours the two ends share, which is high inside
 * communities. An edge then counts by that prediction, as far as it is a good one. O(m (log of the
 * sample + layers)). */

#include "detect/affiliation/edge_counts.h"

#include <math.h>

#include "base/random.h"
#include "detect/affiliation/fast_math.h"

enum { SAMPLE = 4096 };
enum { BIAS, RANK, FIRST_LAYER }; /* layers beyond the room share the last feature */

static const float PRIOR_SPREAD = 1;
static const double FULL_CORRELATION = 0.3;
static const double CHANCE_EXPLAINED = 8; /* the share of variance, times the size of the sample */

typedef struct counter {
    const kith_graph *graph;
    double *sample; /* of the weights, ascending */
    uint32_t sample_size;
    uint16_t *layers; /* beside the neighbours, a bit for each layer's feature; NULL with none */
} counter;

static int compare_weights(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static uint64_t sampled_place(const counter *work, uint32_t index)
{
    const uint64_t ends = 2 * work->graph->edge_count;
    return ends <= SAMPLE ? index : kith_mix(index + 1U) % ends;
}

static uint32_t count_below(const counter *work, double weight, bool or_equal)
{
    uint32_t low = 0;
    for (uint32_t high = work->sample_size; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (work->sample[middle] < weight || (or_equal && work->sample[middle] == weight))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static kith_features describe(const counter *work, uint64_t place)
{
    kith_features features = {{[BIAS] = 1}};
    const double weight = kith_graph_weight_at(work->graph, place);
    const uint32_t twice_rank = count_below(work, weight, false) + count_below(work, weight, true);
    features.values[RANK] = (float)twice_rank / (float)work->sample_size - 1;
    for (int i = FIRST_LAYER; work->layers && i < KITH_FEATURES; i++)
        features.values[i] = (float)(work->layers[place] >> (i - FIRST_LAYER) & 1);
    return features;
}

static void mark_layers(const counter *work)
{
    const kith_graph *graph = work->graph;
    for (size_t layer = 0; layer < graph->layers.count; layer++) {
        const kith_u64s *edges = &graph->layers.items[layer].edges;
        const uint16_t bit = (uint16_t)(1U << KITH_MIN(layer, KITH_FEATURES - FIRST_LAYER - 1U));
        for (size_t i = 0; i < 2 * edges->count; i++) {
            const uint32_t ends[2] = {(uint32_t)(edges->items[i / 2] >> 32),
                                      (uint32_t)edges->items[i / 2]};
            const uint32_t node = ends[i % 2];
            const uint32_t at = kith_span_find(kith_graph_neighbours(graph, node), ends[1 - i % 2]);
            if (at != KITH_NONE)
                work->layers[graph->offsets[node] + at] |= bit;
        }
    }
}

/* The Jaccard index of the neighbours of an edge's ends, each end counted among its own. */
static float shared_neighbours(const kith_graph *graph, uint64_t place)
{
    uint32_t node = 0;
    for (uint32_t end = graph->node_count; end - node > 1;) {
        const uint32_t middle = node + (end - node) / 2;
        *(graph->offsets[middle] <= place ? &node : &end) = middle;
    }
    const kith_span a = kith_graph_neighbours(graph, node);
    const kith_span b = kith_graph_neighbours(graph, graph->neighbours[place]);
    const float common = (float)kith_span_common(a, b);
    return (common + 2) / ((float)a.count + (float)b.count - common);
}

/* The factor that gives the predictions a standard deviation of 1 if they correlate well with the
 * outcomes, and down to 0 if no better than by chance. */
static double say(const kith_features *weights, const kith_example *examples, uint32_t count)
{
    double x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double predicted = kith_dot(weights, &examples[i].features);
        const double outcome = examples[i].outcome;
        x += predicted / count, xx += predicted * predicted / count;
        y += outcome / count, yy += outcome * outcome / count;
        xy += predicted * outcome / count;
    }
    const double variance = KITH_MAX(xx - x * x, 0) + 1e-9, covariance = KITH_MAX(xy - x * y, 0);
    const double explained =
        covariance * covariance / (variance * (KITH_MAX(yy - y * y, 0) + 1e-9));
    const double correlation = sqrt(KITH_MAX(explained - CHANCE_EXPLAINED / count, 0));
    return KITH_MIN(correlation / FULL_CORRELATION, 1) / sqrt(variance);
}

static void fill_counts(const counter *work, const kith_tuning *tuning, kith_example *examples,
                        uint8_t *counts)
{
    const kith_graph *graph = work->graph;
    for (uint32_t i = 0; i < work->sample_size; i++)
        work->sample[i] = kith_graph_weight_at(graph, sampled_place(work, i));
    qsort(work->sample, work->sample_size, sizeof *work->sample, compare_weights);
    for (uint32_t i = 0; i < work->sample_size; i++) {
        const uint64_t place = sampled_place(work, i);
        examples[i] =
            (kith_example){describe(work, place), 0, 1, shared_neighbours(graph, place), 1};
    }
    kith_weight_prior prior[KITH_FEATURES];
    for (int i = 0; i < KITH_FEATURES; i++)
        prior[i] = (kith_weight_prior){0, PRIOR_SPREAD};
    kith_regression fit;
    kith_regression_fit(&fit, prior, examples, work->sample_size);
    /* A heavier edge never counts for less. */
    fit.weights.values[RANK] = KITH_MAX(fit.weights.values[RANK], 0);
    const double power =
        tuning->weight_power / KITH_LN2 * say(&fit.weights, examples, work->sample_size);
    double sum = 0;
    for (uint32_t i = 0; i < work->sample_size; i++)
        sum += kith_exp2(power * kith_dot(&fit.weights, &examples[i].features));
    const double scale = KITH_EDGE_UNITS * work->sample_size / sum;
    for (uint64_t place = 0; place < 2 * graph->edge_count; place++) {
        const kith_features features = describe(work, place);
        const double count = scale * kith_exp2(power * kith_dot(&fit.weights, &features)) + 0.5;
        counts[place] = (uint8_t)KITH_MAX(1, KITH_MIN(count, UINT8_MAX));
    }
}

bool kith_count_edges(const kith_graph *graph, const kith_tuning *tuning, uint8_t *counts)
{
    kith_pool pool = {0};
    counter work = {graph, .sample_size = (uint32_t)KITH_MIN(2 * graph->edge_count, SAMPLE)};
    work.sample = kith_pool_take(&pool, work.sample_size, sizeof *work.sample);
    kith_example *examples = kith_pool_take(&pool, work.sample_size, sizeof *examples);
    if (graph->layers.count > 1)
        work.layers = kith_pool_take(&pool, 2 * graph->edge_count, sizeof *work.layers);
    const bool ok = !pool.failed;
    if (ok && work.layers)
        mark_layers(&work);
    if (ok)
        fill_counts(&work, tuning, examples, counts);
    kith_pool_release(&pool);
    return ok;
}
