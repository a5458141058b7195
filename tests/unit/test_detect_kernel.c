#include "support/detecting.h"

#include "base/random.h"
#include "detect/kernel/common.h"
#include "detect/kernel/order.h"
#include "detect/locality.h"
#include "graph/generate/generate.h"

static void common_neighbours_match_a_plain_count(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        kith_graph *graph = test_planted(3, 50, 0.2 * (double)seed, 0.02, seed);
        kith_workspace work = kith_workspace_open(graph, NULL, "");
        double values[150];
        for (uint32_t node = 0; node < 150; node++)
            values[node] = node;
        const uint32_t *counts = kith_common_counts(&work);
        const double *sums = kith_common_sums(&work, values);
        for (uint32_t node = 0; node < 150; node++)
            for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
                const kith_span row = kith_graph_neighbours(graph, graph->neighbours[at]);
                double sum = 0;
                for (uint32_t i = 0; i < row.count; i++)
                    sum += kith_graph_linked(graph, node, row.items[i]) ? row.items[i] : 0;
                assert_int_equal(counts[at],
                                 kith_span_common(row, kith_graph_neighbours(graph, node)));
                assert_near(sums[at], sum, 0);
            }
        kith_pool_release(&work.pool);
        kith_graph_free(graph);
    }
}

static void order_is_by_value_then_by_turn(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(500, "");
    kith_workspace work = kith_workspace_open(graph, NULL, "");
    kith_order order = kith_order_take(&work);
    kith_random random = kith_random_stream(1, 0);
    double values[500];
    for (uint32_t node = 0; node < 500; node++) {
        values[node] = pow(kith_random_below(&random, 100) / 7.0 - 5, 5);
        kith_order_add(&order, node, kith_rank_of(values[node]));
    }
    const kith_span sorted = kith_order_sort(&work, &order);
    assert_int_equal(sorted.count, 500);
    for (const uint32_t *at = sorted.items; at < sorted.items + 499; at++)
        assert_true(values[at[0]] < values[at[1]] ||
                    (values[at[0]] == values[at[1]] && at[0] < at[1]));
    kith_pool_release(&work.pool);
    kith_graph_free(graph);
}

/* The network is just large enough for sweeps to choose ahead. */
static void results_do_not_depend_on_the_threads(void **state)
{
    (void)state;
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = 12000;
    asked.degree = 6;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
    const char *names[] = {"lpa", "sh-lpa", "msh-lpa", "ksim", "lmfls", "ssclpa"};
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        kith_cover *covers[2] = {0};
        for (uint32_t k = 0; k < 2; k++) {
            const kith_task task = {.threads = 1 + 2 * k};
            const kith_run run = {.graph = graph, .seed = 1, .task = &task};
            assert_ok(kith_detect(test_detector(names[i]), &run, &covers[k], &test_error));
        }
        assert_true(kith_cover_equal(covers[0], covers[1]));
        kith_cover_free(covers[0]);
        kith_cover_free(covers[1]);
    }
    kith_cover_free(truth);
    kith_graph_free(graph);
}

/* Gives the network a random numbering, in place of the one that the first detector would make. */
static void shuffle_locality(kith_graph *graph, uint64_t seed)
{
    uint32_t *numbering = kith_alloc(graph->node_count, 2 * sizeof *numbering);
    require(numbering);
    for (uint32_t node = 0; node < graph->node_count; node++)
        numbering[node] = node;
    kith_random random = kith_random_stream(seed, 0);
    kith_random_shuffle(&random, numbering, graph->node_count);
    for (uint32_t node = 0; node < graph->node_count; node++)
        numbering[graph->node_count + numbering[node]] = node;
    graph->locality = numbering;
}

/* Sparse networks, since they have the most ties. */
static void renumbering_changes_no_result(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 100; seed++) {
        kith_graph *graph = test_planted(40, 10, 0.15 + 0.1 * (seed % 4), 0.002, seed);
        shuffle_locality(graph, seed);
        graph->weights = seed % 3 ? NULL : kith_alloc(2 * graph->edge_count, sizeof(double));
        for (uint32_t node = 0; graph->weights && node < graph->node_count; node++)
            for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
                graph->weights[at] = 1 + (node + graph->neighbours[at]) % 3;
        kith_cover *plain = test_detect("ssclpa", graph);
        setenv("KITH_RENUMBER", "1", 1);
        kith_cover *renumbered = test_detect("ssclpa", graph);
        unsetenv("KITH_RENUMBER");
        assert_true(kith_cover_equal(plain, renumbered));
        kith_cover_free(plain);
        kith_cover_free(renumbered);
        kith_graph_free(graph);
    }
}

static void a_renumbered_run_survives_any_failed_allocation(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(4, 10, 0.4, 0.02, 1);
    kith_cover *cover = NULL;
    setenv("KITH_RENUMBER", "1", 1);
    for (int64_t allowed = 0; !cover; allowed++) {
        kith_memory_fail_after(allowed);
        const kith_status status =
            kith_detect(test_detector("ssclpa"), &(kith_run){.graph = graph}, &cover, &test_error);
        assert_int_equal(status, kith_memory_fail_after(-1) ? KITH_ERROR_MEMORY : KITH_OK);
    }
    unsetenv("KITH_RENUMBER");
    kith_locality first, again;
    assert_ok(kith_locality_of(graph, NULL, &first, &test_error));
    assert_ok(kith_locality_of(graph, NULL, &again, &test_error));
    assert_ptr_equal(first.node_at, again.node_at);
    kith_cover_free(cover);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(common_neighbours_match_a_plain_count),
        cmocka_unit_test(order_is_by_value_then_by_turn),
        cmocka_unit_test(renumbering_changes_no_result),
        cmocka_unit_test(a_renumbered_run_survives_any_failed_allocation),
        cmocka_unit_test(results_do_not_depend_on_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
