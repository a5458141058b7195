/* Categories, lists, numbers and dates as a source. One of them seldom tells a community, and
 * several together often do, as latitude and longitude tell a country. So they stand side by side
 * in one vector, each scaled by its relevance. */
#include "detect/affiliation/sources/source.h"

/* Numbers can part communities that are far smaller than their range. */
static const float FINE_SHARPNESS = 16;

/* `weights` add up to 1. */
static bool join(const kith_source_input *input, const float *weights, kith_evidence_source *source)
{
    const kith_feature_list *features = &input->columns->features;
    const uint32_t node_count = input->graph->node_count;
    source->lengths = kith_alloc_raw(node_count, sizeof *source->lengths);
    if (!source->lengths ||
        !kith_features_join(features, weights, node_count, input->task, &source->vectors)) {
        free(source->lengths);
        kith_vectors_release(&source->vectors);
        return false;
    }
    for (uint32_t node = 0; node < node_count; node++)
        source->lengths[node] = kith_squared_length(&source->vectors, node);
    for (size_t entry = 0; entry < features->count; entry++)
        for (uint32_t node = 0; weights[entry] > 0 && node < node_count; node++)
            if (!kith_vectors_has(&features->items[entry].vectors, node))
                source->lengths[node] += weights[entry];
    return true;
}

bool kith_add_field_sources(const kith_source_input *input, kith_source_list *list)
{
    const kith_columns *columns = input->columns;
    float *weights = kith_alloc(columns->features.count, sizeof *weights);
    if (!weights)
        return false;
    kith_evidence_source source = {.origin = KITH_FROM_FIELDS, .sharpness = 1};
    bool has_numbers = false, follows_links = false;
    for (uint32_t entry = 0; entry < columns->features.count; entry++) {
        weights[entry] = kith_field_share(columns, entry);
        if (weights[entry] <= 0)
            continue;
        source.prior = KITH_MAX(source.prior, kith_column_prior(columns, entry));
        has_numbers |= columns->features.items[entry].vectors.width == 1;
        follows_links |= columns->ratings[entry].agreement > 0;
    }
    kith_evidence_source fine = source;
    fine.sharpness = FINE_SHARPNESS;
    fine.prior /= 4;
    const bool ok =
        source.prior <= 0 ||
        (join(input, weights, &source) && kith_source_add(list, source) &&
         (!follows_links || kith_source_add_smoothed(input, list)) &&
         (!has_numbers || (join(input, weights, &fine) && kith_source_add(list, fine))));
    free(weights);
    return ok;
}
