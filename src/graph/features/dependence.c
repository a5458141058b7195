/* Tells noise from signal in a table, before any answer. Communities make the columns that they
 * shape correlate, so a column that correlates with no other is likely to be noise. If none does,
 * all get the same low weight, and so count alike. The cost does not grow with the rows. */
#include <math.h>

#include "graph/features/features.h"

enum { MOST_ROWS = 2048, MOST_DIRECTIONS = 24, ALL_DIRECTIONS = 1024 };

static const float BY_CHANCE = 12;          /* a squared correlation, times the rows */
static const float FULL_DEPENDENCE = 0.05F; /* the sum of a direction's squared correlations */
static const float LEAST_WEIGHT = 0.02F;

static uint32_t directions_of(const kith_feature_list *list, size_t entry)
{
    const size_t room = KITH_MAX(ALL_DIRECTIONS / list->count, 1);
    return (uint32_t)KITH_MIN(list->items[entry].vectors.width, KITH_MIN(room, MOST_DIRECTIONS));
}

/* Gives each direction a row over the same sample of nodes, with mean 0 and length 1. */
static void turn(const kith_feature_list *list, uint32_t node_count, const kith_vectors *turned)
{
    uint32_t next = 0;
    for (size_t entry = 0; entry < list->count; entry++) {
        const kith_column_features *features = &list->items[entry];
        const uint32_t count = directions_of(list, entry);
        /* Reduced terms come broadest first, whereas any part of a vector may be constant. */
        const uint32_t gap =
            features->type == KITH_COLUMN_VECTOR ? features->vectors.width / count : 1;
        for (uint32_t i = 0; i < count; i++) {
            float *row = kith_vectors_row(turned, next++), sum = 0;
            for (uint32_t j = 0; j < turned->width; j++) {
                const uint32_t node = (uint32_t)((uint64_t)j * node_count / turned->width);
                sum += row[j] = kith_vectors_row(&features->vectors, node)[(size_t)i * gap];
            }
            for (uint32_t j = 0; j < turned->width; j++)
                row[j] -= sum / (float)turned->width;
        }
    }
}

bool kith_features_dependence(const kith_feature_list *list, uint32_t node_count, float *weights)
{
    uint32_t total = 0;
    for (size_t entry = 0; entry < list->count; entry++)
        total += directions_of(list, entry);
    kith_vectors turned = {0};
    float *products = kith_alloc_raw(total, sizeof *products);
    const bool ok = products && kith_vectors_make(&turned, total, KITH_MIN(node_count, MOST_ROWS));
    if (ok) {
        turn(list, node_count, &turned);
        kith_vectors_normalise(&turned);
    }
    for (uint32_t entry = 0, first = 0; ok && entry < list->count; entry++) {
        const kith_column_type type = list->items[entry].type;
        const uint32_t end = first + directions_of(list, entry);
        float sum = 0;
        for (uint32_t own = first; own < end; own++) {
            kith_dot_products(&turned, NULL, total, kith_vectors_row(&turned, own), products);
            /* The values of one category exclude each other, which is no evidence. */
            for (uint32_t other = 0; other < total; other++)
                if (other < first || other >= end || (type == KITH_COLUMN_VECTOR && other != own))
                    sum += KITH_MAX(
                        products[other] * products[other] - BY_CHANCE / (float)turned.width, 0.F);
        }
        const float share = sum / sqrtf((float)(end - first)) / FULL_DEPENDENCE;
        weights[entry] =
            type == KITH_COLUMN_TEXT ? 1 : KITH_MAX(LEAST_WEIGHT, KITH_MIN(share, 1.F));
        first = end;
    }
    free(products);
    kith_vectors_release(&turned);
    return ok;
}
