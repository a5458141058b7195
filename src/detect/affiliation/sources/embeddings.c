/* Vectors that the user brings as a source: two nodes are alike if their vectors are close. */
#include "detect/affiliation/sources/source.h"

bool kith_add_vector_sources(const kith_source_input *input, kith_source_list *list)
{
    const kith_columns *columns = input->columns;
    bool ok = true;
    for (uint32_t entry = 0; ok && entry < columns->features.count; entry++) {
        const kith_column_features *features = &columns->features.items[entry];
        if (!columns->ratings[entry].alone || features->type != KITH_COLUMN_VECTOR)
            continue;
        kith_evidence_source source = {.origin = KITH_FROM_COLUMN,
                                       .index = entry,
                                       .sharpness = 1,
                                       .prior = kith_column_prior(columns, entry)};
        ok = kith_vectors_copy(&source.vectors, &features->vectors) &&
             kith_source_add(list, source) &&
             (columns->ratings[entry].agreement <= 0 || kith_source_add_smoothed(input, list));
    }
    return ok;
}
