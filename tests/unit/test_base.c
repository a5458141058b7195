#include <string.h>

#include "base/bytes.h"
#include "base/random.h"
#include "base/settings.h"
#include "base/shared.h"
#include "graph/records.h"
#include "support/support.h"

static void sorting_orders_and_keeps_every_item(void **state)
{
    (void)state;
    enum { MOST = 3000 };
    static uint64_t wide[MOST];
    static uint32_t narrow[MOST];
    for (uint64_t seed = 0; seed < 64; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        const uint32_t count = kith_random_below(&random, MOST);
        uint64_t checksum = 0;
        for (uint32_t i = 0; i < count; i++) {
            wide[i] = kith_random_next(&random) >> seed;
            narrow[i] = (uint32_t)wide[i];
            checksum += kith_mix(wide[i]) + kith_mix(narrow[i]);
        }
        kith_sort_u64(wide, count);
        kith_sort_u32(narrow, count);
        for (uint32_t i = 0; i < count; i++) {
            assert_true(i == 0 || (wide[i - 1] <= wide[i] && narrow[i - 1] <= narrow[i]));
            checksum -= kith_mix(wide[i]) + kith_mix(narrow[i]);
        }
        assert_int_equal(checksum, 0);
    }
}

static void an_index_finds_each_row(void **state)
{
    (void)state;
    enum { ROWS = 300 };
    for (uint64_t seed = 0; seed < 50; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        uint64_t keys[ROWS * 3];
        uint32_t ends[ROWS], count = 0, longest = 0;
        for (uint32_t row = 0; row < ROWS; row++) {
            const uint32_t length =
                kith_random_below(&random, 50) < seed ? kith_random_below(&random, 4) : 0;
            for (uint32_t i = 0; i < length; i++)
                keys[count++] = (uint64_t)row << 32 | i;
            ends[row] = count;
            longest = KITH_MAX(longest, length);
        }
        kith_row_index index;
        require(kith_row_index_build(&index, ROWS, keys, count));
        assert_int_equal(index.longest, longest);
        for (uint32_t row = 0, first = 0; row < ROWS; first = ends[row++]) {
            const kith_range range = kith_row_range(&index, row);
            assert_int_equal(range.end - range.first, ends[row] - first);
            assert_true(range.first == first || range.first == range.end);
        }
        kith_row_index_release(&index);
    }
}

static void a_large_array_is_used_again_only_once_all_owners_are_done(void **state)
{
    (void)state;
    enum { BYTES = 2 << 20 };
    char *held = kith_shared_alloc(BYTES, 1), *first = kith_shared_alloc_raw(BYTES, 1);
    require(held && first);
    first[BYTES - 1] = 'k';
    kith_shared_free(kith_share(first));
    char *second = kith_shared_alloc_raw(BYTES, 1);
    assert_true(second && second != first);
    kith_shared_free(first);
    char *zeros = kith_shared_alloc(BYTES, 1), *third = kith_shared_alloc_raw(BYTES + 100, 1);
    require(zeros && third);
    assert_true(zeros[BYTES - 1] == 0 && third[BYTES - 1] == 'k');
    char *const all[] = {held, second, zeros, third};
    for (size_t i = 0; i < KITH_COUNT(all); i++)
        kith_shared_free(all[i]);
}

static void natural_order_is_total(void **state)
{
    (void)state;
    const char *const rising[] = {"", "0", "00", "2", "7", "007", "7a", "10", "B", "a2", "a10"};
    for (size_t i = 0; i < KITH_COUNT(rising); i++)
        for (size_t j = 0; j < KITH_COUNT(rising); j++) {
            const int order = kith_natural_compare(rising[i], rising[j]);
            assert_int_equal((order > 0) - (order < 0), (i > j) - (i < j));
        }
}

static void controls_become_visible(void **state)
{
    (void)state;
    kith_text text = {0};
    kith_text_put_printable(&text, "a\x1b[2J\xc2\x9b\xff\xc3\xa9");
    assert_string_equal(text.chars, "a\\x1b[2J\\x9b\\xff\xc3\xa9");
    free(text.chars);
}

static void bytes_come_back_and_truncation_is_seen(void **state)
{
    (void)state;
    kith_text bytes = {0};
    kith_put_uint(&bytes, UINT64_MAX);
    kith_put_string(&bytes, "kith");
    kith_put_double(&bytes, -0.1);
    for (size_t size = 0; size <= bytes.length; size++) {
        kith_reader reader = kith_reader_over(bytes.chars, size);
        const bool same = kith_take_uint(&reader) == UINT64_MAX &&
                          strcmp(kith_take_string(&reader), "kith") == 0 &&
                          kith_take_double(&reader) == -0.1;
        assert_int_equal(same, size == bytes.length);
        assert_int_equal(reader.failed, !same);
    }
    free(bytes.chars);
}

static void a_wrong_setting_lists_the_right_ones(void **state)
{
    (void)state;
    const kith_setting list[] = {{"k", "", KITH_SETTING_INTEGER, 1, 1, 9, NULL}, {0}};
    kith_settings settings = kith_settings_initial(list);
    assert_ok(kith_settings_assign(&settings, list, "ksim", "k=3", &test_error));
    assert_true(kith_settings_assign(&settings, list, "ksim", "k=2.5", &test_error));
    assert_contains(test_error.message, "a whole number from 1 to 9");
    assert_true(kith_settings_assign(&settings, list, "ksim", "q=1", &test_error));
    assert_contains(test_error.message, "it has k");
    assert_near(settings.values[0], 3, 0);
}

static void graphs_are_simple_and_suggest_names(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(12, "3-0 0-1 1-0 2-2");
    assert_int_equal(graph->edge_count, 2);
    assert_int_equal(kith_graph_neighbours(graph, 0).items[1], 3);
    assert_int_equal(kith_graph_find(graph, "10"), 9);
    uint32_t node = 0;
    assert_true(kith_graph_resolve(graph, "007", &node, &test_error));
    assert_contains(test_error.message, "did you mean '7'");
    assert_int_equal(kith_edit_distance("Perú", "peru"), 1);
    assert_int_equal(kith_edit_distance("東京", "北京"), 1);
    kith_graph_free(graph);
}

static void covers_do_not_depend_on_order(void **state)
{
    (void)state;
    kith_cover *a = test_cover(6, "4 2 3|0 2 1 1"), *b = test_cover(6, "0 1 2|2 3 4");
    assert_true(kith_cover_equal(a, b));
    assert_int_equal(kith_cover_of(a, 2).count, 2);
    assert_int_equal(kith_cover_of(a, 5).count, 0);
    assert_true(kith_cover_together(a, 2, 4) && !kith_cover_together(a, 1, 4));
    kith_cover_free(a);
    kith_cover_free(b);
}

static void labels_give_the_cover_of_their_memberships(void **state)
{
    (void)state;
    enum { MOST = 200 };
    for (uint64_t seed = 0; seed < 100; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        const uint32_t node_count = kith_random_below(&random, MOST);
        uint32_t labels[MOST] = {0};
        kith_membership list[MOST];
        size_t count = 0;
        for (uint32_t node = 0; node < node_count; node++) {
            labels[node] = KITH_NONE - 1000 * kith_random_below(&random, (uint32_t)seed + 1);
            if (labels[node] != KITH_NONE)
                list[count++] = (kith_membership){node, labels[node], 1};
        }
        kith_cover *direct = NULL, *built = NULL;
        assert_ok(kith_cover_from_labels(node_count, labels, &direct, &test_error));
        assert_ok(kith_cover_build(node_count, list, count, NULL, &built, &test_error));
        assert_true(kith_cover_equal(direct, built));
        assert_memory_equal(direct->node_offsets, built->node_offsets,
                            (node_count + 1) * sizeof *built->node_offsets);
        assert_memory_equal(direct->memberships, built->memberships,
                            count * sizeof *built->memberships);
        kith_cover_free(direct);
        kith_cover_free(built);
    }
}

static void the_majority_of_last_words_holds(void **state)
{
    (void)state;
    kith_records records = {0};
    require(kith_records_add(&records, 0, 1, KITH_MUST_LINK, "p", NULL, NULL));
    require(kith_records_add(&records, 1, 0, KITH_CANNOT_LINK, "p", NULL, NULL));
    require(kith_records_add(&records, 1, 2, KITH_MUST_LINK, "p", NULL, NULL));
    require(kith_records_add(&records, 1, 2, KITH_CANNOT_LINK, "q", NULL, NULL));
    kith_constraints *constraints = NULL;
    assert_ok(kith_records_constraints(&records, 3, &constraints, &test_error));
    assert_int_equal(constraints->count, 1);
    assert_true(kith_span_has(kith_constraints_cannot(constraints, 1), 0));
    assert_int_equal(kith_constraints_between(constraints, 2, 1), KITH_NO_LINK);
    kith_constraints_free(constraints);
    kith_records_release(&records);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorting_orders_and_keeps_every_item),
        cmocka_unit_test(an_index_finds_each_row),
        cmocka_unit_test(a_large_array_is_used_again_only_once_all_owners_are_done),
        cmocka_unit_test(natural_order_is_total),
        cmocka_unit_test(controls_become_visible),
        cmocka_unit_test(bytes_come_back_and_truncation_is_seen),
        cmocka_unit_test(a_wrong_setting_lists_the_right_ones),
        cmocka_unit_test(graphs_are_simple_and_suggest_names),
        cmocka_unit_test(covers_do_not_depend_on_order),
        cmocka_unit_test(labels_give_the_cover_of_their_memberships),
        cmocka_unit_test(the_majority_of_last_words_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
