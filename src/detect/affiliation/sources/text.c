/* Free text as a source: two nodes are alike if the latent semantic vectors of their texts are.
 * A few answers cannot tell which of a hundred directions matter, and the broadest topics are the
 * likeliest to. So a second source stretches each direction by its own spread. */
#include <math.h>

#include "detect/affiliation/sources/source.h"

static void stress_broad_topics(kith_vectors *vectors)
{
    double squares[KITH_MOST_DIRECTIONS] = {0};
    float spreads[KITH_MOST_DIRECTIONS] = {0};
    for (uint32_t node = 0; node < vectors->count; node++) {
        const float *row = kith_vectors_row(vectors, node);
        for (uint32_t i = 0; i < vectors->width; i++)
            squares[i] += row[i] * row[i];
    }
    for (uint32_t i = 0; i < vectors->width; i++)
        spreads[i] = (float)sqrt(squares[i]);
    for (uint32_t node = 0; node < vectors->count; node++)
        for (uint32_t i = 0; i < vectors->width; i++)
            kith_vectors_row(vectors, node)[i] *= spreads[i];
    kith_vectors_normalise(vectors);
}

static bool add_text(const kith_source_input *input, uint32_t entry, kith_source_list *list)
{
    const kith_vectors *vectors = &input->columns->features.items[entry].vectors;
    const float prior = kith_column_prior(input->columns, entry);
    kith_evidence_source plain = {
        .origin = KITH_FROM_COLUMN, .index = entry, .sharpness = 1, .prior = prior / 4};
    kith_evidence_source broad = plain;
    broad.prior = prior;
    if (!kith_vectors_copy(&plain.vectors, vectors) || !kith_source_add(list, plain) ||
        !kith_vectors_copy(&broad.vectors, vectors))
        return false;
    stress_broad_topics(&broad.vectors);
    return kith_source_add(list, broad) &&
           (input->columns->ratings[entry].agreement <= 0 || kith_source_add_smoothed(input, list));
}

bool kith_add_text_sources(const kith_source_input *input, kith_source_list *list)
{
    const kith_columns *columns = input->columns;
    bool ok = true;
    for (uint32_t entry = 0; ok && entry < columns->features.count; entry++)
        if (columns->ratings[entry].alone &&
            columns->features.items[entry].type == KITH_COLUMN_TEXT)
            ok = add_text(input, entry, list);
    return ok;
}
