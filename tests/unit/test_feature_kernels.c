/* This needs no other part of kith than base and the kernels, so that it is easily cross-compiled.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>

#include "base/random.h"
#include "graph/features/vectors.h"

enum { ROWS = 23, MOST_WIDTH = 72 };

static float plain_sum(const float *row, const float *query, uint32_t stride, bool distance)
{
    float s[KITH_LANES] = {0};
    for (uint32_t i = 0; i < stride; i++)
        s[i % KITH_LANES] +=
            distance ? (row[i] - query[i]) * (row[i] - query[i]) : row[i] * query[i];
    return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
}

static void plain_add(const kith_vectors *vectors, const uint32_t *rows, uint32_t count,
                      const float *weights, float *sum)
{
    for (uint32_t i = 0; i < vectors->stride; i++) {
        float t[ROWS];
        for (uint32_t r = 0; r < count; r++)
            t[r] = kith_vectors_row(vectors, rows[r])[i] * weights[r];
        uint32_t r = 0;
        for (; r + 4 <= count; r += 4)
            sum[i] += (t[r] + t[r + 1]) + (t[r + 2] + t[r + 3]);
        for (; r < count; r++)
            sum[i] += t[r];
    }
}

static void compare_with_plain_code(void)
{
    kith_random random = kith_random_stream(1, 0);
    for (uint32_t width = 1; width <= MOST_WIDTH; width++) {
        float values[ROWS * MOST_WIDTH] = {0}, weights[ROWS], products[ROWS], distances[ROWS];
        const kith_vectors vectors = {ROWS, width, (width + 7) / 8 * 8, values};
        uint32_t rows[ROWS];
        for (uint32_t row = 0; row < ROWS; row++) {
            rows[row] = kith_random_below(&random, ROWS);
            weights[row] = (float)kith_random_unit(&random);
            for (uint32_t i = 0; i < width; i++)
                kith_vectors_row(&vectors, row)[i] = (float)(kith_random_unit(&random) - 0.5);
        }
        const uint32_t count = 1 + width % ROWS;
        float sum[MOST_WIDTH] = {0}, expected[MOST_WIDTH] = {0};
        kith_dot_products(&vectors, rows, count, values, products);
        kith_squared_distances(&vectors, NULL, count, values, distances);
        kith_add_rows(&vectors, rows, count, weights, sum);
        plain_add(&vectors, rows, count, weights, expected);
        assert_memory_equal(sum, expected, sizeof sum);
        for (uint32_t i = 0; i < count; i++) {
            assert_true(products[i] == plain_sum(kith_vectors_row(&vectors, rows[i]), values,
                                                 vectors.stride, false));
            assert_true(distances[i] ==
                        plain_sum(kith_vectors_row(&vectors, i), values, vectors.stride, true));
        }
    }
}

static void the_usual_vectors_give_the_bits_of_plain_code(void **state)
{
    (void)state;
    kith_use_wide_vectors(false);
    compare_with_plain_code();
}

static void so_does_avx2(void **state)
{
    (void)state;
    if (!kith_use_wide_vectors(true)) {
        puts("skipped: this processor has no AVX2");
        skip();
    }
    compare_with_plain_code();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_usual_vectors_give_the_bits_of_plain_code),
        cmocka_unit_test(so_does_avx2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
