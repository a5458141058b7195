#ifndef KITH_GRAPH_FEATURES_VECTORS_H
#define KITH_GRAPH_FEATURES_VECTORS_H

/* Rows of numbers, and the arithmetic on them. Every sum is taken in eight lanes in one fixed
 * order, so AVX2, NEON and plain code give the same bits. */

#include "base/task.h"
#include "base/vec.h"

enum { KITH_LANES = 8 };

/* Zero is empty. */
typedef struct kith_vectors {
    uint32_t count, width;
    uint32_t stride; /* `width` rounded up to whole lanes; the rest of a row is zero */
    float *values;
} kith_vectors;

/* All zeros. False when memory runs out. */
bool kith_vectors_make(kith_vectors *vectors, uint32_t count, uint32_t width);
bool kith_vectors_copy(kith_vectors *copy, const kith_vectors *vectors);
void kith_vectors_release(kith_vectors *vectors);

static inline float *kith_vectors_row(const kith_vectors *vectors, uint32_t row)
{
    return vectors->values + (size_t)row * vectors->stride;
}

/* A row of zeros stands for a node of which the source says nothing. */
bool kith_vectors_has(const kith_vectors *vectors, uint32_t row);
float kith_squared_length(const kith_vectors *vectors, uint32_t row);
/* Takes the mean of the rows that are not zero out of them. */
void kith_vectors_centre(kith_vectors *vectors);
/* Gives each row that is not zero the length 1. */
void kith_vectors_normalise(kith_vectors *vectors);
/* Scales all rows alike, to a mean squared length of 1 over those that are not zero. */
void kith_vectors_rescale(kith_vectors *vectors);

/* In these three, `rows` lists `count` rows of `vectors`, and NULL means the first `count`.
 * `query` and `sum` are as long as its stride. */
void kith_dot_products(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                       const float *query, float *products);
void kith_squared_distances(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                            const float *query, float *distances);
/* Adds each row, times its weight, to `sum`. */
void kith_add_rows(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                   const float *weights, float *sum);

/* For tests: turns the processor's wider vectors off or on, and says whether it has any. */
bool kith_use_wide_vectors(bool wanted);

#endif
