/* The tables are those of the paper's section 3.3, whose nodes count from 1. */
#include "support/detecting.h"

#include "detect/lmfls/lmfls.h"

static kith_lmfls_state ranked(const kith_graph *graph)
{
    kith_lmfls_state state = {.work = kith_workspace_open(graph, NULL, ""),
                              .weights = graph->weights,
                              .as_example = true};
    kith_lmfls_rank(&state);
    require(kith_workspace_ok(&state.work));
    return state;
}

static void release(kith_lmfls_state *state)
{
    kith_graph_free((kith_graph *)state->work.graph);
    kith_pool_release(&state->work.pool);
}

static uint32_t label_of(const kith_lmfls_state *state, uint32_t id)
{
    return state->work.labels[id - 1] + 1;
}

static uint32_t size_of(const kith_lmfls_state *state, uint32_t label)
{
    uint32_t size = 0;
    for (uint32_t id = 1; id <= state->work.graph->node_count; id++)
        size += label_of(state, id) == label;
    return size;
}

/* The paper prints 182.73 for node 46; its Table 5 follows from 182.83. */
static void table_2_importance(void **unused)
{
    (void)unused;
    const struct {
        uint32_t id, h_index;
        double shell, dominance, importance;
    } rows[] = {{15, 10, 7.18, 172.03, 221.32}, {52, 6, 6.98, 183.31, 215.32},
                {46, 10, 7.08, 142.23, 182.83}, {38, 10, 7.08, 137.84, 175.04},
                {34, 9, 6.98, 134.68, 174.29},  {56, 2, 2.06, 5.60, 5.60}};
    kith_lmfls_state state = ranked(test_public_network("dolphins", NULL));
    for (size_t i = 0; i < KITH_COUNT(rows); i++) {
        const uint32_t node = rows[i].id - 1;
        assert_near(kith_lmfls_improved_shell(&state, node), rows[i].shell, 0.01);
        assert_int_equal(state.h_index[node], rows[i].h_index);
        assert_near(state.dominance[node], rows[i].dominance, 0.01);
        assert_near(state.importance[node], rows[i].importance, 0.01);
        assert_int_equal(state.by_importance.items[i < 5 ? i : state.by_importance.count - 1],
                         node);
    }
    release(&state);
}

/* The paper prints 15 for node 38, which shares more neighbours with 34. */
static void table_3_most_similar(void **unused)
{
    (void)unused;
    const uint32_t pairs[][2] = {{15, 34}, {34, 15}, {52, 46}, {46, 52},
                                 {38, 34}, {2, 55},  {55, 58}, {56, 52}};
    kith_lmfls_state state = ranked(test_public_network("dolphins", NULL));
    for (size_t i = 0; i < KITH_COUNT(pairs); i++)
        assert_int_equal(kith_lmfls_most_similar(&state, pairs[i][0] - 1) + 1, pairs[i][1]);
    release(&state);
}

/* The influence of a label on a node, when its turn comes in the first iteration. */
static double influence(uint32_t id, uint32_t label)
{
    kith_lmfls_state state = ranked(test_public_network("dolphins", NULL));
    kith_lmfls_attract(&state);
    state.by_importance.count = 0;
    while (state.by_importance.items[state.by_importance.count] != id - 1)
        state.by_importance.count++;
    kith_lmfls_select(&state, 1, 0.9);
    kith_lmfls_count_labels(&state, id - 1, state.work.tallies);
    kith_lmfls_weigh_labels(&state, id - 1, state.work.tallies);
    const double weight = kith_tally_find(state.work.tallies, label - 1)->weight;
    release(&state);
    return weight;
}

/* The paper prints label 14 for the first value of node 40. */
static void table_5_influence(void **unused)
{
    (void)unused;
    const uint32_t rows[][3] = {{48, 15, 118159}, {48, 43, 20671}, {9, 52, 145568}, {9, 15, 214122},
                                {31, 58, 16982},  {31, 15, 41248}, {31, 43, 3152},  {11, 15, 38255},
                                {11, 43, 8342},   {11, 52, 31489}, {50, 15, 5990},  {50, 50, 55},
                                {40, 15, 9634},   {40, 58, 21219}};
    for (size_t i = 0; i < KITH_COUNT(rows); i++)
        assert_int_equal((uint32_t)influence(rows[i][0], rows[i][1]), rows[i][2]);
}

static void tables_6_and_7_final_selection_and_merge(void **unused)
{
    (void)unused;
    kith_lmfls_state state = ranked(test_public_network("dolphins", NULL));
    kith_lmfls_attract(&state);
    kith_lmfls_select(&state, 1, 0.9);
    assert_int_equal(label_of(&state, 43), 43);
    kith_lmfls_select_finally(&state, 1);
    assert_int_equal(label_of(&state, 43), 15);
    assert_int_equal(label_of(&state, 9), 52);
    assert_int_equal(size_of(&state, 15), 24);
    assert_int_equal(size_of(&state, 52), 12);
    assert_int_equal(size_of(&state, 58), 17);
    assert_near(kith_lmfls_ambassador_score(&state, 46 - 1), 56, 0);
    assert_near(kith_lmfls_ambassador_score(&state, 14 - 1), 44, 0);
    kith_lmfls_merge(&state);
    assert_int_equal(size_of(&state, 15), 36);
    assert_int_equal(size_of(&state, 58), 17);
    release(&state);
}

static void nmi_on_the_four_small_networks(void **unused)
{
    (void)unused;
    const char *names[] = {"karate", "dolphins", "polbooks", "football"};
    const double least[] = {1 - 1e-9, 1 - 1e-9, 0.57, 0.85};
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        kith_cover *truth = NULL;
        kith_graph *graph = test_public_network(names[i], &truth);
        assert_true(test_detect_score("lmfls", graph, truth, KITH_SCORE_NMI) >= least[i]);
        kith_cover_free(truth);
        kith_graph_free(graph);
    }
}

static void table_13_counts_of_communities(void **unused)
{
    (void)unused;
    const char *names[] = {"netscience", "power", "ca-grqc", "pgp"};
    const double published[] = {309, 438, 593, 554};
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        kith_graph *graph = test_public_network(names[i], NULL);
        assert_near(test_detect_score("lmfls", graph, NULL, KITH_SCORE_COMMUNITIES), published[i],
                    5);
        kith_graph_free(graph);
    }
}

/* Node 8 has one edge to each of two cliques, and the heavier leads to the second. */
static void weights_decide_a_bridge(void **unused)
{
    (void)unused;
    const kith_edge edges[] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {4, 5},
                               {4, 6}, {4, 7}, {5, 6}, {5, 7}, {6, 7}, {0, 8}, {4, 8}};
    const double weights[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2};
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(9, edges, weights, KITH_COUNT(edges), &graph, &test_error));
    test_detects("lmfls merge=off", graph, "0 1 2 3|4 5 6 7 8");
    test_detects("lmfls merge=off weighted=off", graph, "0 1 2 3 8|4 5 6 7");
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_2_importance),
        cmocka_unit_test(table_3_most_similar),
        cmocka_unit_test(table_5_influence),
        cmocka_unit_test(tables_6_and_7_final_selection_and_merge),
        cmocka_unit_test(nmi_on_the_four_small_networks),
        cmocka_unit_test(table_13_counts_of_communities),
        cmocka_unit_test(weights_decide_a_bridge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
