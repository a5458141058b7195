#include "support/detecting.h"

#include <float.h>

#include "base/random.h"
#include "detect/sh_lpa/index.h"

static void tables_1_and_2(void **state)
{
    (void)state;
    const uint32_t h[] = {2, 2, 2, 2, 2, 2, 1, 1, 1};
    const double sh[] = {4, 5.3, 5.3, 5.3, 4, 1.3, 1, 2, 1};
    kith_graph *graph = test_graph(9, "0-1 0-2 1-2 1-3 2-3 3-4 4-5 5-6 5-7 6-8");
    kith_workspace work = kith_workspace_open(graph, NULL, "");
    assert_memory_equal(kith_h_indices(&work), h, sizeof h);
    const double *logs = kith_log_sh_indices(&work);
    for (uint32_t node = 0; node < 9; node++)
        assert_near(exp(logs[node]), sh[node], 0.05);
    kith_pool_release(&work.pool);
    kith_graph_free(graph);
}

static void finite_and_repeatable_on_facebook(void **state)
{
    (void)state;
    kith_graph *graph = test_public_network("facebook", NULL);
    kith_workspace work = kith_workspace_open(graph, NULL, "");
    const double *logs = kith_log_sh_indices(&work);
    uint32_t overflowing = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        assert_true(isfinite(logs[node]));
        overflowing += logs[node] > log(DBL_MAX);
    }
    assert_true(overflowing > 0);
    kith_cover *first = test_detect("sh-lpa", graph), *second = test_detect("sh-lpa", graph);
    assert_true(kith_cover_equal(first, second));
    assert_true(test_detect_score("sh-lpa", graph, NULL, KITH_SCORE_MODULARITY) > 0.7);
    kith_cover_free(first);
    kith_cover_free(second);
    kith_pool_release(&work.pool);
    kith_graph_free(graph);
}

static void deal_into_layers(kith_graph *graph, uint32_t count, uint64_t seed)
{
    kith_random random = kith_random_stream(seed, 0);
    for (uint32_t i = 0; i < count; i++) {
        kith_layer layer = {0};
        for (uint32_t a = 0; a < graph->node_count; a++)
            for (uint32_t b = a + 1; b < graph->node_count; b++)
                if (kith_graph_linked(graph, a, b) && kith_random_below(&random, 3) <= i)
                    require(kith_vec_push(&layer.edges, kith_pair_key(a, b)));
        require(kith_vec_push(&graph->layers, layer));
    }
}

static double jaccard_in(const kith_layer *layer, uint32_t node_count, uint32_t a, uint32_t b)
{
    double both = 0, either = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        both += kith_layer_links(layer, a, node) && kith_layer_links(layer, b, node);
        either += kith_layer_links(layer, a, node) || kith_layer_links(layer, b, node);
    }
    return either > 0 ? both / either : 0;
}

static void msh_index_follows_its_definition(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 5; seed++) {
        kith_graph *graph = test_planted(2, 12, 0.6, 0.1, seed);
        deal_into_layers(graph, 3, seed);
        kith_workspace work = kith_workspace_open(graph, NULL, "");
        const double *logs = kith_log_sh_indices(&work), *msh = kith_msh_indices(&work, NULL);
        for (uint32_t node = 0; node < 24; node++) {
            const kith_span row = kith_graph_neighbours(graph, node);
            double expected = logs[node];
            for (uint32_t i = 0; i < row.count; i++)
                for (size_t layer = 0; layer < graph->layers.count; layer++)
                    expected +=
                        jaccard_in(&graph->layers.items[layer], 24, node, row.items[i]) / row.count;
            assert_near(msh[node], expected, 1e-12);
        }
        kith_pool_release(&work.pool);
        kith_graph_free(graph);
    }
}

/* Eq. 1 and 4 in one number: the neighbours in a community, then their share of all influence. */
static double claim_on(const kith_graph *graph, const kith_cover *cover, const double *influence,
                       uint32_t node, uint32_t member)
{
    const kith_span row = kith_graph_neighbours(graph, node);
    double count = 0, sum = 0, total = 1;
    for (uint32_t i = 0; i < row.count; i++) {
        total += influence[row.items[i]];
        if (kith_cover_together(cover, member, row.items[i]))
            count++, sum += influence[row.items[i]];
    }
    return count + sum / total / 2;
}

static void every_node_ends_with_the_best_label(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        const bool layered = seed % 2;
        kith_graph *graph = test_planted(10, 8, 0.5, 0.02, seed);
        deal_into_layers(graph, 3, seed);
        kith_workspace work = kith_workspace_open(graph, NULL, "");
        double *influence = layered ? kith_msh_indices(&work, NULL) : kith_log_sh_indices(&work);
        for (uint32_t node = 0; !layered && node < 80; node++)
            influence[node] = exp(influence[node]);
        kith_cover *cover = test_detect(layered ? "msh-lpa" : "sh-lpa", graph);
        for (uint32_t node = 0; node < 80; node++)
            for (uint32_t rival = 0; rival < 80; rival++)
                assert_true(claim_on(graph, cover, influence, node, node) + 1e-9 >=
                            claim_on(graph, cover, influence, node, rival));
        kith_cover_free(cover);
        kith_pool_release(&work.pool);
        kith_graph_free(graph);
    }
}

/* The union is a clique. One layer holds its two halves; the other
 * edges have a layer each, and so no similarity. */
static void weighted_votes_see_the_layers(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(1, 8, 1, 0, 1);
    require(kith_vec_push(&graph->layers, (kith_layer){0}));
    for (uint32_t a = 0; a < 8; a++)
        for (uint32_t b = a + 1; b < 8; b++) {
            const size_t layer = a / 4 == b / 4 ? 0 : graph->layers.count;
            require(layer == 0 || kith_vec_push(&graph->layers, (kith_layer){0}));
            require(kith_vec_push(&graph->layers.items[layer].edges, kith_pair_key(a, b)));
        }
    test_detects("msh-lpa", graph, "0 1 2 3 4 5 6 7");
    test_detects("msh-lpa weighted=on", graph, "0 1 2 3|4 5 6 7");
    kith_graph_free(graph);
}

static void the_strongest_links_keep_dense_layers_from_flooding(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(3, 20, 0.9, 0.35, 1);
    deal_into_layers(graph, 2, 1);
    assert_near(test_detect_score("msh-lpa", graph, NULL, KITH_SCORE_COMMUNITIES), 1, 0);
    assert_true(test_detect_score("msh-lpa strongest=8", graph, NULL, KITH_SCORE_MODULARITY) >
                0.15);
    assert_near(test_detect_score("msh-lpa strongest=60", graph, NULL, KITH_SCORE_COMMUNITIES), 1,
                0);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_1_and_2),
        cmocka_unit_test(finite_and_repeatable_on_facebook),
        cmocka_unit_test(msh_index_follows_its_definition),
        cmocka_unit_test(weighted_votes_see_the_layers),
        cmocka_unit_test(the_strongest_links_keep_dense_layers_from_flooding),
        cmocka_unit_test(every_node_ends_with_the_best_label),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
