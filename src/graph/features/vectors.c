#include "graph/features/vectors.h"

#include <math.h>

bool kith_vectors_make(kith_vectors *vectors, uint32_t count, uint32_t width)
{
    const uint32_t stride = (width + KITH_LANES - 1) / KITH_LANES * KITH_LANES;
    float *values = kith_alloc((size_t)count * stride, sizeof *values);
    *vectors = values ? (kith_vectors){count, width, stride, values} : (kith_vectors){0};
    return values != NULL;
}

bool kith_vectors_copy(kith_vectors *copy, const kith_vectors *vectors)
{
    *copy = *vectors;
    copy->values = kith_copy(vectors->values, (size_t)copy->count * copy->stride, sizeof(float));
    return copy->values != NULL;
}

void kith_vectors_release(kith_vectors *vectors)
{
    free(vectors->values);
    *vectors = (kith_vectors){0};
}

bool kith_vectors_has(const kith_vectors *vectors, uint32_t row)
{
    const float *values = kith_vectors_row(vectors, row);
    for (uint32_t i = 0; i < vectors->width; i++)
        if (values[i] != 0)
            return true;
    return false;
}

void kith_vectors_centre(kith_vectors *vectors)
{
    uint32_t present = 0;
    for (uint32_t row = 0; row < vectors->count; row++)
        present += kith_vectors_has(vectors, row);
    /* A slab of columns at a time needs no memory. Whether a row is there is read afresh, which
     * goes wrong only for a row that equals the mean so far and is zero after it. */
    enum { SLAB = 256 };
    for (uint32_t first = 0; present && first < vectors->width; first += SLAB) {
        const uint32_t width = KITH_MIN(SLAB, vectors->width - first);
        double sums[SLAB] = {0};
        for (uint32_t row = 0; row < vectors->count; row++)
            for (uint32_t i = 0; i < width; i++)
                sums[i] += kith_vectors_row(vectors, row)[first + i];
        for (uint32_t i = 0; i < width; i++)
            sums[i] /= present;
        for (uint32_t row = 0; row < vectors->count; row++) {
            if (!kith_vectors_has(vectors, row))
                continue;
            for (uint32_t i = 0; i < width; i++)
                kith_vectors_row(vectors, row)[first + i] -= (float)sums[i];
        }
    }
}

float kith_squared_length(const kith_vectors *vectors, uint32_t row)
{
    float squared = 0;
    kith_dot_products(vectors, &row, 1, kith_vectors_row(vectors, row), &squared);
    return squared;
}

static void scale_row(kith_vectors *vectors, uint32_t row, float factor)
{
    float *values = kith_vectors_row(vectors, row);
#pragma omp simd
    for (uint32_t i = 0; i < vectors->stride; i++)
        values[i] *= factor;
}

void kith_vectors_normalise(kith_vectors *vectors)
{
    for (uint32_t row = 0; row < vectors->count; row++) {
        const float squared = kith_squared_length(vectors, row);
        scale_row(vectors, row, squared > 1e-20F ? 1 / sqrtf(squared) : 0);
    }
}

void kith_vectors_rescale(kith_vectors *vectors)
{
    double sum = 0;
    uint32_t present = 0;
    for (uint32_t row = 0; row < vectors->count; row++) {
        const float squared = kith_squared_length(vectors, row);
        sum += squared;
        present += squared > 0;
    }
    for (uint32_t row = 0; present && row < vectors->count; row++)
        scale_row(vectors, row, (float)sqrt(present / sum));
}
