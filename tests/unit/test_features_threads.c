
#include "base/random.h"
#include "graph/features/features.h"
#include "support/columns.h"

static kith_vectors clumps(uint32_t count, uint32_t width, uint32_t clump_count)
{
    kith_vectors vectors;
    require(kith_vectors_make(&vectors, count, width));
    kith_random noise = kith_random_stream(1, 0);
    for (uint32_t row = 0; row < count; row++) {
        kith_random centre = kith_random_stream(2, row % clump_count);
        for (uint32_t i = 0; i < width; i++)
            kith_vectors_row(&vectors, row)[i] =
                (float)(kith_random_unit(&centre) + kith_random_unit(&noise));
    }
    return vectors;
}

/* The share of found neighbours that are truly among the nearest, over some of the rows. */
static double recall(const kith_vectors *vectors, const kith_nearest *nearest)
{
    float *distances = kith_alloc(vectors->count, sizeof *distances);
    require(distances);
    double right = 0, all = 0;
    for (uint32_t row = 0; row < vectors->count; row += 20) {
        kith_squared_distances(vectors, NULL, vectors->count, kith_vectors_row(vectors, row),
                               distances);
        for (uint32_t rank = 0; rank < nearest->count; rank++, all++) {
            const uint32_t found = nearest->nodes[row * nearest->count + rank];
            require(found != row &&
                    (!rank || found != nearest->nodes[row * nearest->count + rank - 1]));
            uint32_t nearer = 0;
            for (uint32_t other = 0; other < vectors->count; other++)
                nearer += distances[other] < distances[found];
            right += nearer <= nearest->count;
        }
    }
    free(distances);
    return right / all;
}

static void near_neighbours_are_found_alike_at_any_thread_count(void **state)
{
    (void)state;
    for (uint32_t count = 600; count <= 2400; count *= 4) {
        kith_vectors vectors = clumps(count, 20, 6);
        kith_nearest one, three;
        require(kith_find_nearest(&vectors, 10, &(kith_task){.threads = 1}, &one));
        require(kith_find_nearest(&vectors, 10, &(kith_task){.threads = 3}, &three));
        assert_memory_equal(one.nodes, three.nodes, sizeof(uint32_t) * 10 * count);
        assert_true(recall(&vectors, &one) >= (count < 1000 ? 1 : 0.95));
        kith_nearest_release(&one);
        kith_nearest_release(&three);
        kith_vectors_release(&vectors);
    }
}

static void equal_rows_make_no_hubs_and_empty_rows_no_links(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(1800, "");
    test_add_column(graph, "colour", "red / green / ");
    assert_ok(kith_graph_link_neighbours(graph, NULL, &test_error));
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const kith_span neighbours = kith_graph_neighbours(graph, node);
        assert_in_range(neighbours.count, node % 3 < 2 ? 10 : 0, node % 3 < 2 ? 40 : 0);
        for (uint32_t i = 0; i < neighbours.count; i++)
            assert_int_equal(neighbours.items[i] % 3, node % 3);
    }
    graph->attributes.items[0].ignored = true;
    assert_int_equal(kith_graph_link_neighbours(graph, NULL, &test_error), KITH_ERROR_INPUT);
    kith_graph_free(graph);
}

static void the_spectrum_holds_eigenvectors(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(4, 40, 0.4, 0.01, 1);
    kith_sparse step;
    kith_vectors vectors, moved;
    float values[12];
    require(kith_diffusion_step(graph, false, &step) &&
            kith_sparse_spectrum(&step, 12, 6, NULL, &vectors, values) &&
            kith_diffuse(&step, &vectors, 3, NULL, &moved));
    assert_true(values[3] > 0.65 && values[4] < 0.45);
    for (uint32_t rank = 0; rank < 4; rank++) {
        double length = 0;
        for (uint32_t node = 0; node < graph->node_count; node++) {
            const double entry = kith_vectors_row(&vectors, node)[rank];
            assert_near(kith_vectors_row(&moved, node)[rank], pow(values[rank], 3) * entry, 1e-3);
            length += entry * entry;
        }
        assert_near(length, 1, 1e-3);
    }
    kith_vectors_release(&vectors);
    kith_vectors_release(&moved);
    kith_sparse_release(&step);
    kith_graph_free(graph);
}

/* Three topics of 60 words each, among 200 words that all use. */
static void add_texts(kith_graph *graph)
{
    kith_attribute column = {.name = kith_string_copy("text")};
    kith_random random = kith_random_stream(3, 0);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        kith_text text = {0};
        for (int word = 0; word < 15; word++)
            kith_text_printf(&text, "topic%uword%u all%u ", node % 3,
                             kith_random_below(&random, 60), kith_random_below(&random, 200));
        require(kith_strings_put(&column.values, kith_text_get(&text)));
        free(text.chars);
    }
    require(kith_vec_push(&graph->attributes, column));
}

static void texts_link_those_of_one_topic(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(240, "");
    add_texts(graph);
    assert_ok(kith_graph_link_neighbours(graph, NULL, &test_error));
    uint64_t within = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            within += graph->neighbours[at] % 3 == node % 3;
    assert_true(graph->edge_count >= 1200 && (double)within > 0.95 * 2 * (double)graph->edge_count);
    kith_graph_free(graph);
}

/* The mean of a node's number is `signal` times its group, and its deviation about 0.3. */
static void add_numbers(kith_graph *graph, char name, double signal)
{
    kith_attribute column = {.name = kith_string_format("%c", name)};
    kith_random random = kith_random_stream(4, (uint64_t)name);
    for (uint32_t node = 0; node < graph->node_count; node++)
        require(kith_strings_printf(&column.values, "%.3f",
                                    signal * (node % 3) + kith_random_unit(&random)));
    require(kith_vec_push(&graph->attributes, column));
}

static void columns_of_noise_do_not_decide_the_links(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(300, "");
    for (int i = 0; i < 12; i++)
        add_numbers(graph, (char)('a' + i), i < 2 ? 1.2 : 0);
    assert_ok(kith_graph_link_neighbours(graph, NULL, &test_error));
    uint64_t within = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            within += graph->neighbours[at] % 3 == node % 3;
    assert_true(graph->links_from_columns && (double)within > 0.97 * 2 * (double)graph->edge_count);
    kith_graph_free(graph);
}

static void copies_and_constants_are_left_out_and_any_allocation_may_fail(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(30, "");
    static const char *const columns[][2] = {
        {"role", "a / b"},       {"copy", "a / b"},      {"same", "x"},   {"row", "%u"},
        {"age", "20 / 30 / 40"}, {"v1", "1 / 2"},        {"v2", "3 / 1"}, {"v3", "0 / 0.5"},
        {"v4", "2 / 7"},         {"at", "0.5 1 / 2.5 0"}};
    for (size_t i = 0; i < KITH_COUNT(columns); i++)
        test_add_column(graph, columns[i][0], columns[i][1]);
    kith_feature_list list;
    require(kith_features_of_columns(graph, NULL, &list));
    static const char *const names[] = {"role", "age", "v*", "at"};
    assert_int_equal(list.count, KITH_COUNT(names));
    for (size_t i = 0; i < KITH_COUNT(names); i++)
        assert_string_equal(list.items[i].name, names[i]);
    assert_true(kith_vectors_has(&list.items[1].vectors, 1));
    kith_feature_list_release(&list);

    add_texts(graph);
    for (int64_t allowed = 0;; allowed++) {
        kith_memory_fail_after(allowed);
        const kith_status status = kith_graph_link_neighbours(graph, NULL, &test_error);
        const bool failed = kith_memory_fail_after(-1);
        assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
        assert_int_equal(graph->edge_count > 0, !failed);
        if (!failed)
            break;
    }
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(near_neighbours_are_found_alike_at_any_thread_count),
        cmocka_unit_test(equal_rows_make_no_hubs_and_empty_rows_no_links),
        cmocka_unit_test(the_spectrum_holds_eigenvectors),
        cmocka_unit_test(texts_link_those_of_one_topic),
        cmocka_unit_test(columns_of_noise_do_not_decide_the_links),
        cmocka_unit_test(copies_and_constants_are_left_out_and_any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
