#include "support/detecting.h"

#include "detect/ssclpa/ssclpa.h"
#include "graph/generate/generate.h"

static void table_4_modularity(void **unused)
{
    (void)unused;
    const char *names[] = {"karate", "dolphins",  "polbooks", "football", "jazz",
                           "ecoli",  "email-urv", "power",    "pgp"};
    const double published[] = {0.415, 0.525, 0.518, 0.601, 0.420, 0.735, 0.525, 0.884, 0.798};
    uint32_t close = 0;
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        kith_graph *graph = test_public_network(names[i], NULL);
        const double ours = test_detect_score("ssclpa", graph, NULL, KITH_SCORE_MODULARITY);
        assert_near(ours, published[i], 0.04);
        close += fabs(ours - published[i]) <= 0.03;
        kith_graph_free(graph);
    }
    assert_in_range(close, 8, 9);
}

static void no_trivial_result_on_lfr(void **unused)
{
    (void)unused;
    for (uint32_t i = 0; i < 12; i++) {
        const double mixings[] = {0.5, 0.6, 0.7}, least_nmi[] = {0.98, 0.85, 0.1};
        kith_lfr asked = kith_lfr_defaults();
        asked.mixing = mixings[i % 3];
        asked.min_size = i % 2 ? 10 : 20;
        asked.max_size = 5 * asked.min_size;
        asked.seed = i;
        kith_graph *graph = NULL;
        kith_cover *truth = NULL;
        assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
        assert_true(test_detect_score("ssclpa", graph, truth, KITH_SCORE_NMI) > least_nmi[i % 3]);
        kith_cover_free(truth);
        kith_graph_free(graph);
    }
}

static void finds_communities_without_triangles(void **unused)
{
    (void)unused;
    kith_graph *graph = test_graph(12, "0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5 5-6 "
                                       "6-9 6-10 6-11 7-9 7-10 7-11 8-9 8-10 8-11");
    test_detects("ssclpa", graph, "0 1 2 3 4 5|6 7 8 9 10 11");
    kith_graph_free(graph);
}

/* The state in the middle of a run, with these communities and the other nodes solo. */
static void stage(kith_ssclpa_state *state, uint32_t node_count, const char *edges,
                  const char *communities, double alpha)
{
    *state =
        (kith_ssclpa_state){.work = kith_workspace_open(test_graph(node_count, edges), NULL, ""),
                            .alpha = alpha,
                            .changed = true};
    kith_ssclpa_start(state);
    kith_cover *cover = test_cover(node_count, communities);
    for (uint32_t community = 0; community < cover->community_count; community++) {
        const kith_span members = kith_cover_members(cover, community);
        for (uint32_t i = 0; i < members.count; i++)
            state->work.labels[members.items[i]] = members.items[0];
    }
    kith_cover_free(cover);
    if (*communities)
        kith_ssclpa_found(state);
}

/* Each digit is the first node of that node's community, or the node itself when solo. */
static void assert_labels(const kith_ssclpa_state *state, const char *digits)
{
    const uint32_t *labels = state->work.labels;
    for (uint32_t node = 0; node < state->work.graph->node_count; node++) {
        uint32_t first = labels[node] == KITH_SOLO ? node : 0;
        while (labels[first] != labels[node])
            first++;
        assert_int_equal(first, digits[node] - '0');
    }
}

static void release(kith_ssclpa_state *state)
{
    kith_graph_free((kith_graph *)state->work.graph);
    kith_pool_release(&state->work.pool);
}

#define CLIQUE "0-1 0-2 0-3 1-2 1-3 2-3 "

static void seeding_groups_leaves_and_mutual_best(void **unused)
{
    (void)unused;
    kith_ssclpa_state state;
    stage(&state, 8, "0-1 0-2 1-2 2-3 3-4 4-5 5-6 5-7", "", 1);
    assert_near(kith_ssclpa_similarity(&state, 0, 0), 1, 0);
    assert_near(kith_ssclpa_similarity(&state, 0, 1), 2.0 / 3, 1e-15);
    kith_ssclpa_seed(&state);
    assert_labels(&state, "00234555");
    release(&state);
}

static void a_newcomer_must_reach_the_bar(void **unused)
{
    (void)unused;
    kith_ssclpa_state state;
    stage(&state, 6, CLIQUE "4-0 4-1 4-2 5-3", "0 1 2 3", 1);
    kith_ssclpa_claim(&state, (kith_claim_rule){KITH_BAR_ABOVE_QUARTILE, KITH_BAR_CLOSED, false});
    assert_labels(&state, "000045");
    kith_ssclpa_claim(&state, (kith_claim_rule){KITH_BAR_QUARTILE, KITH_BAR_CLOSED, false});
    assert_labels(&state, "000005");
    kith_ssclpa_claim(&state, (kith_claim_rule){KITH_BAR_NONE, KITH_BAR_NONE, false});
    assert_labels(&state, "000000");
    release(&state);
}

/* Node 6 has three edges to the exempt clique and one to the pair; node 7 has three and two. */
static void an_exempt_community_needs_twice_the_edges(void **unused)
{
    (void)unused;
    kith_ssclpa_state state;
    stage(&state, 8, CLIQUE "4-5 6-0 6-1 6-2 6-4 7-1 7-2 7-3 7-4 7-5", "0 1 2 3|4 5", 0.5);
    kith_ssclpa_claim(&state, (kith_claim_rule){KITH_BAR_QUARTILE, KITH_BAR_CLOSED, false});
    assert_labels(&state, "00004467");
    kith_ssclpa_claim(&state, (kith_claim_rule){KITH_BAR_QUARTILE, KITH_BAR_MEDIAN, false});
    assert_labels(&state, "00004407");
    kith_ssclpa_claim_for_smallest(&state);
    assert_labels(&state, "00004404");
    release(&state);
}

/* A ring of four pairs: too small for GM 1, and each is tied between two partners. */
static void only_gm3_breaks_ties(void **unused)
{
    (void)unused;
    kith_ssclpa_state state;
    stage(&state, 8, "0-1 1-2 2-3 3-4 4-5 5-6 6-7 7-0", "0 1|2 3|4 5|6 7", 1);
    kith_ssclpa_merge(&state, KITH_GM1);
    kith_ssclpa_merge(&state, KITH_GM2);
    assert_labels(&state, "00224466");
    kith_ssclpa_merge(&state, KITH_GM3);
    assert_labels(&state, "00222200");
    release(&state);
}

/* Two paths joined by one edge, whose merger lowers modularity. */
static void only_gm1_ignores_modularity(void **unused)
{
    (void)unused;
    kith_ssclpa_state state;
    stage(&state, 8, "0-1 1-2 2-3 3-4 4-5 5-6 6-7", "0 1 2 3|4 5 6 7", 1);
    kith_ssclpa_merge(&state, KITH_GM2);
    kith_ssclpa_merge(&state, KITH_GM3);
    assert_labels(&state, "00004444");
    kith_ssclpa_merge(&state, KITH_GM1);
    assert_labels(&state, "00000000");
    release(&state);
}

static void weigh(kith_graph *graph, uint32_t group_size, double inside, double outside)
{
    free(graph->weights);
    graph->weights = kith_alloc(2 * graph->edge_count, sizeof *graph->weights);
    require(graph->weights);
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            graph->weights[at] =
                node / group_size == graph->neighbours[at] / group_size ? inside : outside;
}

static void weights_alone_can_show_the_communities(void **unused)
{
    (void)unused;
    kith_graph *graph = test_planted(1, 12, 1, 0, 1);
    weigh(graph, 4, 25, 1);
    test_detects("ssclpa", graph, "0 1 2 3|4 5 6 7|8 9 10 11");
    test_detects("ssclpa weighted=off", graph, "0 1 2 3 4 5 6 7 8 9 10 11");
    kith_graph_free(graph);
}

static void equal_weights_are_as_none(void **unused)
{
    (void)unused;
    for (uint64_t seed = 0; seed < 20; seed++) {
        kith_graph *graph = test_planted(8, 15, 0.35, 0.04, seed);
        kith_cover *plain = test_detect("ssclpa", graph);
        weigh(graph, 1, 1e-300, 1e-300);
        kith_cover *weighted = test_detect("ssclpa", graph);
        assert_true(kith_cover_equal(plain, weighted));
        kith_cover_free(plain);
        kith_cover_free(weighted);
        kith_graph_free(graph);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_4_modularity),
        cmocka_unit_test(no_trivial_result_on_lfr),
        cmocka_unit_test(finds_communities_without_triangles),
        cmocka_unit_test(seeding_groups_leaves_and_mutual_best),
        cmocka_unit_test(a_newcomer_must_reach_the_bar),
        cmocka_unit_test(an_exempt_community_needs_twice_the_edges),
        cmocka_unit_test(weights_alone_can_show_the_communities),
        cmocka_unit_test(equal_weights_are_as_none),
        cmocka_unit_test(only_gm3_breaks_ties),
        cmocka_unit_test(only_gm1_ignores_modularity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
