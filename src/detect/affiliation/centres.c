#include "detect/affiliation/centres.h"

#include <string.h>

#include "base/map.h"
#include "detect/affiliation/fast_math.h"

/* Two parts of one community still differ by about this share of the usual gap. */
static const float INNER_GAP = 0.1F;
static const float LEAST_GAP = 1e-6F;

bool kith_centres_init(kith_centres *centres, const kith_vectors *profiles, uint32_t count)
{
    *centres = (kith_centres){0};
    if (!profiles->values)
        return true;
    centres->profiles = profiles;
    centres->counts = kith_alloc(count, sizeof *centres->counts);
    return centres->counts && kith_vectors_make(&centres->sums, count, profiles->width);
}

void kith_centres_release(kith_centres *centres)
{
    kith_vectors_release(&centres->sums);
    free(centres->counts);
    *centres = (kith_centres){0};
}

void kith_centres_fill(const kith_centres *centres, uint32_t set, kith_span nodes)
{
    if (!centres->profiles)
        return;
    float *sum = kith_vectors_row(&centres->sums, set);
    memset(sum, 0, centres->sums.stride * sizeof *sum);
    centres->counts[set] = 0;
    for (uint32_t i = 0; i < nodes.count; i++) {
        kith_add_rows(centres->profiles, &nodes.items[i], 1, &(float){1}, sum);
        centres->counts[set] += (float)kith_vectors_has(centres->profiles, nodes.items[i]);
    }
}

void kith_centres_unite(const kith_centres *centres, uint32_t from, uint32_t into)
{
    if (!centres->profiles)
        return;
    kith_add_rows(&centres->sums, &from, 1, &(float){1}, kith_vectors_row(&centres->sums, into));
    centres->counts[into] += centres->counts[from];
}

static float squared_distance(const kith_centres *centres, uint32_t a, uint32_t b)
{
    const float *x = kith_vectors_row(&centres->sums, a), *y = kith_vectors_row(&centres->sums, b);
    const float per_x = 1 / centres->counts[a], per_y = 1 / centres->counts[b];
    float sum = 0;
    for (uint32_t i = 0; i < centres->sums.width; i++)
        sum += (x[i] * per_x - y[i] * per_y) * (x[i] * per_x - y[i] * per_y);
    return sum;
}

/* The squared distance that two samples of one part would show. */
static float chance_distance(const kith_centres *centres, uint32_t a, uint32_t b)
{
    return centres->scatter * (1 / centres->counts[a] + 1 / centres->counts[b]);
}

void kith_centres_set_scale(kith_centres *centres, const uint32_t *neighbours, uint32_t count)
{
    if (!centres->profiles)
        return;
    /* The profiles have a mean squared length of 1. */
    double squares = 0, freedom = 0;
    for (uint32_t set = 0; set < count; set++)
        if (centres->counts[set] > 0) {
            squares += centres->counts[set] -
                       kith_squared_length(&centres->sums, set) / centres->counts[set];
            freedom += centres->counts[set] - 1;
        }
    centres->scatter = (float)(KITH_MAX(squares, 0) / KITH_MAX(freedom, 1));
    double log_gaps = 0, weight = 0;
    for (uint32_t set = 0; set < count; set++) {
        const uint32_t other = neighbours[set];
        if (other == KITH_NONE || centres->counts[set] == 0 || centres->counts[other] == 0)
            continue;
        const float distance = squared_distance(centres, set, other);
        const float gap =
            KITH_MAX(distance - chance_distance(centres, set, other), INNER_GAP * distance);
        log_gaps += centres->counts[set] * kith_log2(gap + LEAST_GAP);
        weight += centres->counts[set];
    }
    centres->gap = (float)kith_exp2(log_gaps / KITH_MAX(weight, 1));
}

float kith_centres_likeness(const kith_centres *centres, uint32_t a, uint32_t b)
{
    if (!centres->profiles || centres->counts[a] == 0 || centres->counts[b] == 0)
        return 0;
    const float usual = chance_distance(centres, a, b) + centres->gap;
    const float ratio = usual / (squared_distance(centres, a, b) + INNER_GAP * usual);
    return kith_log(KITH_MAX(ratio, INNER_GAP));
}
