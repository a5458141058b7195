/* The inner loops. Each is written once with the compiler's vector type, which becomes SSE2 or
 * NEON as it stands, and is compiled a second time for processors with AVX2. */
#include <string.h>

#include "graph/features/vectors.h"

typedef float lanes __attribute__((vector_size(KITH_LANES * sizeof(float)), aligned(4), may_alias));

#define INLINED static inline __attribute__((always_inline))

/* Four rows at once keep the adders busy, and share the loads of the query. */
enum { TOGETHER = 4 };

INLINED const lanes *row_at(const kith_vectors *vectors, const uint32_t *rows, size_t place)
{
    return (const lanes *)kith_vectors_row(vectors, rows ? rows[place] : (uint32_t)place);
}

INLINED float total(const lanes *sums)
{
    const lanes s = *sums;
    return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
}

INLINED void compare(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                     const float *query, float *results, bool distances)
{
    const lanes *queried = (const lanes *)query;
    const uint32_t steps = vectors->stride / KITH_LANES;
    for (size_t first = 0; first < count; first += TOGETHER) {
        const lanes *row[TOGETHER];
        lanes sums[TOGETHER];
#pragma GCC unroll 4
        for (size_t r = 0; r < TOGETHER; r++) {
            row[r] = row_at(vectors, rows, KITH_MIN(first + r, count - 1));
            sums[r] = (lanes){0};
        }
        for (uint32_t step = 0; step < steps; step++) {
#pragma GCC unroll 4
            for (size_t r = 0; r < TOGETHER; r++) {
                const lanes gap = row[r][step] - queried[step];
                sums[r] += distances ? gap * gap : row[r][step] * queried[step];
            }
        }
#pragma GCC unroll 4
        for (size_t r = 0; r < TOGETHER; r++)
            results[KITH_MIN(first + r, count - 1)] = total(&sums[r]);
    }
}

INLINED void add(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                 const float *weights, float *sum)
{
    lanes *sums = (lanes *)sum;
    const uint32_t steps = vectors->stride / KITH_LANES;
    size_t first = 0;
    for (; first + TOGETHER <= count; first += TOGETHER) {
        const lanes *a = row_at(vectors, rows, first), *b = row_at(vectors, rows, first + 1);
        const lanes *c = row_at(vectors, rows, first + 2), *d = row_at(vectors, rows, first + 3);
        float w[TOGETHER];
        memcpy(w, weights + first, sizeof w);
        for (uint32_t step = 0; step < steps; step++)
            sums[step] += (a[step] * w[0] + b[step] * w[1]) + (c[step] * w[2] + d[step] * w[3]);
    }
    for (; first < count; first++) {
        const lanes *row = row_at(vectors, rows, first);
        const float weight = weights[first];
        for (uint32_t step = 0; step < steps; step++)
            sums[step] += row[step] * weight;
    }
}

typedef enum operation { PRODUCTS, DISTANCES, SUM } operation;

INLINED void operate(operation wanted, const kith_vectors *vectors, const uint32_t *rows,
                     size_t count, const float *input, float *output)
{
    if (wanted == SUM)
        add(vectors, rows, count, input, output);
    else if (wanted == DISTANCES)
        compare(vectors, rows, count, input, output, true);
    else
        compare(vectors, rows, count, input, output, false);
}

#if defined(__x86_64__)
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define WIDE
#define HAS_WIDE false
#endif

static atomic_bool wide_wanted = true;

bool kith_use_wide_vectors(bool wanted)
{
    atomic_store(&wide_wanted, wanted);
    return HAS_WIDE;
}

WIDE static void operate_wide(operation wanted, const kith_vectors *vectors, const uint32_t *rows,
                              size_t count, const float *input, float *output)
{
    operate(wanted, vectors, rows, count, input, output);
}

static void dispatch(operation wanted, const kith_vectors *vectors, const uint32_t *rows,
                     size_t count, const float *input, float *output)
{
    if (HAS_WIDE && atomic_load_explicit(&wide_wanted, memory_order_relaxed))
        operate_wide(wanted, vectors, rows, count, input, output);
    else
        operate(wanted, vectors, rows, count, input, output);
}

void kith_dot_products(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                       const float *query, float *products)
{
    dispatch(PRODUCTS, vectors, rows, count, query, products);
}

void kith_squared_distances(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                            const float *query, float *distances)
{
    dispatch(DISTANCES, vectors, rows, count, query, distances);
}

void kith_add_rows(const kith_vectors *vectors, const uint32_t *rows, size_t count,
                   const float *weights, float *sum)
{
    dispatch(SUM, vectors, rows, count, weights, sum);
}
