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

typedef float quad __attribute__((vector_size(TOGETHER * sizeof(float))));

/* For each of the four, ((0 + 4) + (2 + 6)) + ((1 + 5) + (3 + 7)) of its lanes. */
INLINED quad totals(const lanes sums[TOGETHER])
{
    quad h[TOGETHER];
#pragma GCC unroll 4
    for (size_t r = 0; r < TOGETHER; r++)
        h[r] = (quad){sums[r][0], sums[r][1], sums[r][2], sums[r][3]} +
               (quad){sums[r][4], sums[r][5], sums[r][6], sums[r][7]};
    const quad ab =
        (quad){h[0][0], h[0][1], h[1][0], h[1][1]} + (quad){h[0][2], h[0][3], h[1][2], h[1][3]};
    const quad cd =
        (quad){h[2][0], h[2][1], h[3][0], h[3][1]} + (quad){h[2][2], h[2][3], h[3][2], h[3][3]};
    return (quad){ab[0], ab[2], cd[0], cd[2]} + (quad){ab[1], ab[3], cd[1], cd[3]};
}

INLINED quad compare_four(const lanes *const row[TOGETHER], const lanes *query, uint32_t steps,
                          bool distances)
{
    lanes sums[TOGETHER] = {{0}};
    for (uint32_t step = 0; step < steps; step++) {
#pragma GCC unroll 4
        for (size_t r = 0; r < TOGETHER; r++) {
            const lanes gap = row[r][step] - query[step];
            sums[r] += distances ? gap * gap : row[r][step] * query[step];
        }
    }
    return totals(sums);
}

INLINED void compare(const kith_vectors *given, const uint32_t *rows, size_t count,
                     const float *query, float *results, bool distances)
{
    const kith_vectors vectors = *given; /* which no result can overwrite */
    const uint32_t steps = vectors.stride / KITH_LANES;
    const lanes *row[TOGETHER];
    size_t first = 0;
    for (; first + TOGETHER <= count; first += TOGETHER) {
#pragma GCC unroll 4
        for (size_t r = 0; r < TOGETHER; r++)
            row[r] = row_at(&vectors, rows, first + r);
        const quad found = compare_four(row, (const lanes *)query, steps, distances);
        memcpy(results + first, &found, sizeof found);
    }
    if (first == count)
        return;
#pragma GCC unroll 4
    for (size_t r = 0; r < TOGETHER; r++)
        row[r] = row_at(&vectors, rows, KITH_MIN(first + r, count - 1));
    const quad found = compare_four(row, (const lanes *)query, steps, distances);
    for (size_t r = 0; first + r < count; r++)
        results[first + r] = found[r];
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
