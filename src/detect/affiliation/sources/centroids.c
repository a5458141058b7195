/* Lets the unlabelled nodes speak, by a few rounds of soft k-means from the regression's scores.
 * A few labelled nodes place a community roughly; the mean of all its likely members places it far
 * better. Each node is left out of the centroids that it is compared with. A round costs
 * O(nodes x width). */
#include <math.h>
#include <string.h>

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/sources/process.h"

enum { ROUNDS = 3 };

static const float LEAST_SHARE = 0.02F;

/* A node against the centroids of its row's communities. */
typedef struct comparison {
    float shares[KITH_SCORED]; /* its own part in each */
    float products[KITH_SCORED];
    float length;
} comparison;

static void share_out(const kith_score_row *row, kith_span own, float sharpness, comparison *node)
{
    *node = (comparison){0};
    float best = -INFINITY, sum = 0;
    for (uint32_t i = 0; i < row->count; i++)
        best = KITH_MAX(best, row->centred[i]);
    for (uint32_t i = 0; i < row->count; i++)
        sum += node->shares[i] = (float)kith_exp2(sharpness * (row->centred[i] - best));
    for (uint32_t i = 0; i < row->count; i++) {
        const float share = node->shares[i] < LEAST_SHARE * sum ? 0 : node->shares[i] / sum;
        node->shares[i] = own.count > 0 ? (float)kith_span_has(own, row->communities[i]) : share;
    }
}

/* Adds one source's part of the products, and of the centroids' squared `lengths`. */
static bool compare(const kith_evidence_source *source, const kith_score_row *rows,
                    uint32_t community_count, comparison *nodes, float *lengths)
{
    const kith_vectors *vectors = &source->vectors;
    kith_vectors sums = {0};
    if (!kith_vectors_make(&sums, community_count, vectors->width))
        return false;
    for (uint32_t node = 0; node < vectors->count; node++)
        for (uint32_t i = 0; i < rows[node].count; i++)
            if (nodes[node].shares[i] > 0)
                kith_add_rows(vectors, &node, 1, &nodes[node].shares[i],
                              kith_vectors_row(&sums, rows[node].communities[i]));
    for (uint32_t community = 0; community < community_count; community++)
        lengths[community] += source->weight * kith_squared_length(&sums, community);
    for (uint32_t node = 0; node < vectors->count; node++) {
        float products[KITH_SCORED];
        kith_dot_products(&sums, rows[node].communities, rows[node].count,
                          kith_vectors_row(vectors, node), products);
        for (uint32_t i = 0; i < rows[node].count; i++)
            nodes[node].products[i] += source->weight * products[i];
        nodes[node].length += source->weight * kith_squared_length(vectors, node);
    }
    kith_vectors_release(&sums);
    return true;
}

static void rescore(kith_score_row *row, const comparison *node, const float *lengths, float gain)
{
    for (uint32_t i = 0; i < row->count; i++) {
        const float share = node->shares[i], whole = lengths[row->communities[i]];
        const float rest = whole - share * (2 * node->products[i] - share * node->length);
        const float along = node->products[i] - share * node->length;
        row->centred[i] =
            row->scores[i] + (rest > 1e-3F * whole && rest > 0 ? gain * along / sqrtf(rest) : 0);
    }
}

bool kith_process_add_centroids(kith_process *process, const kith_source_list *sources,
                                const kith_cover *known, float gain, float sharpness)
{
    kith_score_row *rows = process->rows;
    comparison *nodes = kith_alloc_raw(known->node_count, sizeof *nodes);
    float *lengths = kith_alloc_raw(known->community_count, sizeof *lengths);
    bool ok = nodes && lengths;
    for (uint32_t node = 0; node < known->node_count; node++)
        memcpy(rows[node].centred, rows[node].scores, sizeof rows[node].scores);
    for (int round = 0; ok && round < ROUNDS; round++) {
        memset(lengths, 0, known->community_count * sizeof *lengths);
        for (uint32_t node = 0; node < known->node_count; node++)
            share_out(&rows[node], kith_cover_of(known, node), sharpness, &nodes[node]);
        for (size_t i = 0; ok && i < sources->count; i++)
            if (sources->items[i].weight > 0 && !sources->items[i].labels)
                ok = compare(&sources->items[i], rows, known->community_count, nodes, lengths);
        for (uint32_t node = 0; ok && node < known->node_count; node++)
            rescore(&rows[node], &nodes[node], lengths, gain);
    }
    free(nodes);
    free(lengths);
    return ok;
}
