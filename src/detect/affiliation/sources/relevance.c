#include "detect/affiliation/sources/relevance.h"

#include <math.h>
#include <string.h>

#include "base/random.h"

enum {
    MOST_SAMPLED_NODES = 8192,
    LINKS_PER_NODE = 4,
    MOST_ALONE = 6,
    LEAST_VECTOR_WIDTH = 4,
};

static const double SIGNIFICANT = 3; /* standard errors */
/* A column that the links know nothing of may still be what the user goes by. */
static const float LEAST_RELEVANCE = 0.02F;
static const float LEAST_PRIOR = 0.2F;
static const float PRIOR_ANSWERS = 10;       /* the links' opinion counts as so many answers */
static const float NEGLIGIBLE_SHARE = 0.05F; /* of the most relevant field's relevance */

float kith_link_agreement(const kith_graph *graph, const kith_vectors *vectors)
{
    const uint32_t gap = graph->node_count / MOST_SAMPLED_NODES + 1;
    kith_random random = kith_random_stream(0, 0);
    double sum = 0, squares = 0, lengths = 0, count = 0;
    for (uint32_t first = 0; first + gap <= graph->node_count; first += gap) {
        const uint32_t node = first + kith_random_below(&random, gap);
        const kith_span neighbours = kith_graph_neighbours(graph, node);
        if (neighbours.count == 0 || !kith_vectors_has(vectors, node))
            continue;
        uint32_t drawn[LINKS_PER_NODE];
        float products[LINKS_PER_NODE];
        for (size_t i = 0; i < LINKS_PER_NODE; i++)
            drawn[i] = neighbours.items[kith_random_below(&random, neighbours.count)];
        kith_dot_products(vectors, drawn, LINKS_PER_NODE, kith_vectors_row(vectors, node),
                          products);
        double total = 0, present = 0;
        for (size_t i = 0; i < LINKS_PER_NODE; i++)
            total += products[i], present += products[i] != 0;
        if (present == 0)
            continue;
        sum += total / present;
        squares += total * total / (present * present);
        lengths += kith_squared_length(vectors, node);
        count++;
    }
    /* A link can be drawn from both its ends, which doubles the variance. */
    const double error = count > 1 ? sqrt(2 * KITH_MAX(squares - sum * sum / count, 0)) : INFINITY;
    return sum > SIGNIFICANT * error ? (float)KITH_MIN(sum / lengths, 1) : 0;
}

static bool is_rich(const kith_column_features *features)
{
    return features->type == KITH_COLUMN_TEXT ||
           (features->type == KITH_COLUMN_VECTOR && features->vectors.width >= LEAST_VECTOR_WIDTH);
}

/* Each source costs time for every node, so only the most promising columns get their own. */
static void choose_alone(kith_columns *columns)
{
    for (size_t chosen = 0; chosen < MOST_ALONE; chosen++) {
        kith_column_rating *best = NULL;
        for (size_t entry = 0; entry < columns->features.count; entry++) {
            kith_column_rating *rating = &columns->ratings[entry];
            if (!rating->alone && is_rich(&columns->features.items[entry]) &&
                (!best || rating->agreement > best->agreement))
                best = rating;
        }
        if (best)
            best->alone = true;
    }
}

static void sum_fields(kith_columns *columns)
{
    float most = 0;
    for (size_t entry = 0; entry < columns->features.count; entry++)
        if (!columns->ratings[entry].alone)
            most = KITH_MAX(most, columns->ratings[entry].relevance);
    columns->field_relevance = 0;
    for (size_t entry = 0; entry < columns->features.count; entry++) {
        kith_column_rating *rating = &columns->ratings[entry];
        if (!rating->alone && rating->relevance < NEGLIGIBLE_SHARE * most)
            rating->relevance = 0;
        columns->field_relevance += rating->alone ? 0 : rating->relevance;
    }
}

bool kith_columns_read(kith_columns *columns, const kith_graph *graph, const kith_task *task)
{
    *columns = (kith_columns){0};
    if (!kith_features_of_columns(graph, task, &columns->features))
        return false;
    columns->ratings = kith_alloc(columns->features.count, sizeof *columns->ratings);
    if (!columns->ratings)
        return false;
    for (size_t entry = 0; entry < columns->features.count; entry++) {
        const float agreement = kith_link_agreement(graph, &columns->features.items[entry].vectors);
        columns->ratings[entry] =
            (kith_column_rating){.agreement = agreement, .relevance = agreement + LEAST_RELEVANCE};
    }
    choose_alone(columns);
    sum_fields(columns);
    return true;
}

bool kith_columns_join(const kith_columns *columns, const kith_graph *graph, const kith_task *task,
                       kith_vectors *joined)
{
    float *weights = kith_alloc(columns->features.count, sizeof *weights);
    if (!weights)
        return false;
    float total = 0;
    for (size_t entry = 0; entry < columns->features.count; entry++)
        total += weights[entry] = graph->edge_count ? columns->ratings[entry].agreement : 1;
    const bool ok = total <= 0 || kith_features_join(&columns->features, weights, graph->node_count,
                                                     task, joined);
    free(weights);
    return ok;
}

void kith_columns_release(kith_columns *columns)
{
    kith_feature_list_release(&columns->features);
    free(columns->ratings);
    *columns = (kith_columns){0};
}

/* A one-way analysis of variance. `keys` are each node's community above the node, ascending. The
 * share explained is adjusted for the number of communities, and taken one standard error lower. */
static float explained_share(const kith_vectors *vectors, const uint64_t *keys, size_t count,
                             kith_vectors *sums, float *freedom)
{
    float *part = kith_vectors_row(sums, 0), *whole = kith_vectors_row(sums, 1);
    double total = 0, between = 0, present = 0, groups = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = (uint32_t)keys[i];
        if (kith_vectors_has(vectors, node)) {
            kith_add_rows(vectors, &node, 1, &(float){1}, part);
            kith_add_rows(vectors, &node, 1, &(float){1}, whole);
            total += kith_squared_length(vectors, node);
            present++, size++;
        }
        if (size > 0 && (i + 1 == count || keys[i + 1] >> 32 != keys[i] >> 32)) {
            between += kith_squared_length(sums, 0) / size;
            memset(part, 0, sums->stride * sizeof *part);
            groups++, size = 0;
        }
    }
    const double mean_part = present > 0 ? kith_squared_length(sums, 1) / present : 0;
    *freedom = groups > 1 ? (float)(present - groups) : 0;
    if (*freedom <= 0 || total - mean_part <= 1e-6 * total)
        return 0;
    const double adjusted =
        1 - (total - between) / *freedom / ((total - mean_part) / (present - 1));
    const double error = sqrt(2 * (groups - 1) / (*freedom * present * vectors->width));
    return (float)KITH_MAX(adjusted - error, 0);
}

bool kith_columns_rate(kith_columns *columns, const kith_cover *known, kith_span nodes)
{
    uint64_t *keys = kith_alloc_raw(nodes.count, sizeof *keys);
    if (!keys)
        return false;
    /* The smallest of a node's communities says most about it. */
    for (uint32_t i = 0; i < nodes.count; i++) {
        const kith_span own = kith_cover_of(known, nodes.items[i]);
        uint32_t smallest = own.items[0];
        for (uint32_t j = 1; j < own.count; j++)
            if (kith_cover_members(known, own.items[j]).count <
                kith_cover_members(known, smallest).count)
                smallest = own.items[j];
        keys[i] = (uint64_t)smallest << 32 | nodes.items[i];
    }
    kith_sort_u64(keys, nodes.count);
    bool ok = true;
    for (size_t entry = 0; ok && entry < columns->features.count; entry++) {
        const kith_vectors *vectors = &columns->features.items[entry].vectors;
        kith_column_rating *rating = &columns->ratings[entry];
        kith_vectors sums = {0};
        float freedom = 0;
        ok = kith_vectors_make(&sums, 2, vectors->width);
        const float share = ok ? explained_share(vectors, keys, nodes.count, &sums, &freedom) : 0;
        rating->relevance =
            (PRIOR_ANSWERS * (rating->agreement + LEAST_RELEVANCE) + freedom * share) /
            (PRIOR_ANSWERS + freedom);
        kith_vectors_release(&sums);
    }
    sum_fields(columns);
    free(keys);
    return ok;
}

float kith_field_share(const kith_columns *columns, uint32_t entry)
{
    const kith_column_rating *rating = &columns->ratings[entry];
    return rating->alone ? 0 : rating->relevance / columns->field_relevance;
}

float kith_column_prior(const kith_columns *columns, uint32_t entry)
{
    return columns->ratings[entry].agreement > 0 ? 1 : LEAST_PRIOR;
}
