#include "detect/kernel/tally.h"

kith_label_tally *kith_tallies_take(kith_pool *pool, int count, uint32_t most_labels)
{
    kith_label_tally *tallies = kith_pool_take(pool, (size_t)count, sizeof *tallies);
    for (int i = 0; tallies && i < count; i++) {
        tallies[i].slots =
            kith_pool_take(pool, kith_tally_slots_for(most_labels), sizeof(kith_label_vote));
        tallies[i].used = kith_pool_take(pool, (size_t)most_labels + 1, sizeof(uint32_t));
    }
    return tallies;
}

void kith_tally_neighbours(kith_label_tally *tally, const kith_graph *graph, const double *weights,
                           const uint32_t *labels, uint32_t node)
{
    const kith_span row = kith_graph_neighbours(graph, node);
    const double *row_weights = weights ? weights + graph->offsets[node] : NULL;
    kith_tally_begin(tally, row.count);
    for (uint32_t i = 0; i < row.count; i++)
        kith_tally_add(tally, labels[row.items[i]], row_weights ? row_weights[i] : 1);
}

double kith_tally_top_weight(const kith_label_tally *tally)
{
    double top = 0;
    for (size_t i = 0; i < tally->size; i++)
        top = KITH_MAX(top, kith_tally_at(tally, i)->weight);
    return top;
}
