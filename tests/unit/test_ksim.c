#include "support/detecting.h"

#include <stdio.h>

static void table_2_modularity(void **state)
{
    (void)state;
    const char *names[] = {"karate", "polbooks", "football", "lesmis"};
    const double modularity[] = {0.372, 0.524, 0.580, 0.501}, communities[] = {2, 4, 13, 5};
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        kith_graph *graph = test_public_network(names[i], NULL);
        assert_near(test_detect_score("ksim", graph, NULL, KITH_SCORE_MODULARITY), modularity[i],
                    0.03);
        assert_near(test_detect_score("ksim", graph, NULL, KITH_SCORE_COMMUNITIES), communities[i],
                    0);
        kith_graph_free(graph);
    }
}

static void karate_at_k_3_is_as_published(void **state)
{
    (void)state;
    kith_graph *graph = test_public_network("karate", NULL);
    assert_near(test_detect_score("ksim k=3", graph, NULL, KITH_SCORE_MODULARITY), 0.402, 0.0005);
    assert_near(test_detect_score("ksim k=3", graph, NULL, KITH_SCORE_COVERAGE), 0.821, 0.0005);
    kith_graph_free(graph);
}

static void assert_criteria(const kith_graph *graph, const kith_cover *cover, uint32_t community)
{
    const kith_span members = kith_cover_members(cover, community);
    for (uint32_t other = 0; other < cover->community_count; other++) {
        uint32_t inner_ends = 0, between = 0;
        for (uint32_t i = 0; other != community && i < members.count; i++) {
            const kith_span row = kith_graph_neighbours(graph, members.items[i]);
            const uint32_t inside = kith_span_common(row, members);
            const uint32_t there = kith_span_common(row, kith_cover_members(cover, other));
            assert_true(inside >= there);
            inner_ends += inside;
            between += there;
        }
        assert_true(between == 0 || inner_ends / 2 > between);
    }
}

static void both_criteria_hold_under_every_setting(void **state)
{
    (void)state;
    const char *const *indices = test_detector("ksim")->settings[2].choices;
    for (uint32_t i = 0; indices[i]; i++)
        for (uint32_t variant = 0; variant < 4; variant++) {
            char settings[100];
            snprintf(settings, sizeof settings, "ksim index=%s k=%u n=%u", indices[i],
                     1 + variant % 2 * 2, 1 + variant / 2);
            kith_graph *graph = test_planted(8, 12, 0.5, 0.03, 4 * i + variant);
            kith_cover *cover = test_detect(settings, graph);
            assert_true(cover->community_count > 1);
            for (uint32_t community = 0; community < cover->community_count; community++)
                assert_criteria(graph, cover, community);
            kith_cover_free(cover);
            kith_graph_free(graph);
        }
}

static void a_random_partner_gives_each_seed_a_valid_partition(void **state)
{
    (void)state;
    const kith_detector *ksim = test_detector("ksim");
    kith_settings settings = kith_settings_initial(ksim->settings);
    assert_ok(kith_settings_assign(&settings, ksim->settings, "ksim", "random=on", &test_error));
    kith_graph *graph = test_planted(8, 12, 0.4, 0.04, 1);
    kith_cover *plain = test_detect("ksim", graph);
    uint32_t different = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        const kith_run run = {.graph = graph, .settings = &settings, .seed = seed};
        kith_cover *cover = NULL;
        assert_ok(kith_detect(ksim, &run, &cover, &test_error));
        for (uint32_t community = 0; community < cover->community_count; community++)
            assert_criteria(graph, cover, community);
        different += !kith_cover_equal(cover, plain);
        kith_cover_free(cover);
    }
    assert_true(different > 0);
    kith_cover_free(plain);
    kith_graph_free(graph);
}

/* Two cliques and a bridge, 3-4, whose ends are each other's least similar neighbour. */
#define BRIDGED "0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 4-7 5-6 5-7 6-7 3-4"

static void the_nth_neighbour_gives_a_coarser_partition(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(8, BRIDGED);
    test_detects("ksim n=3", graph, "0 1 2 3|4 5 6 7");
    test_detects("ksim n=4", graph, "0 1 2 3 4 5 6 7");
    test_detects("ksim n=1000", graph, "0 1 2 3 4 5 6 7");
    kith_graph_free(graph);
}

/* Node 8 has two edges to each clique. Of its neighbours, 0 and 1 share one with it, while 4 and 7
 * share none but have the lower degree. */
static void a_larger_k_prefers_low_degree(void **state)
{
    (void)state;
    kith_graph *graph =
        test_graph(9, "0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 5-6 5-7 6-7 0-8 1-8 4-8 7-8");
    test_detects("ksim k=2", graph, "0 1 2 3 8|4 5 6 7");
    test_detects("ksim k=3", graph, "0 1 2 3|4 5 6 7 8");
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_2_modularity),
        cmocka_unit_test(karate_at_k_3_is_as_published),
        cmocka_unit_test(a_random_partner_gives_each_seed_a_valid_partition),
        cmocka_unit_test(both_criteria_hold_under_every_setting),
        cmocka_unit_test(the_nth_neighbour_gives_a_coarser_partition),
        cmocka_unit_test(a_larger_k_prefers_low_degree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
