#include "base/random.h"
#include "detect/detector.h"
#include "detect/slpa/listen.h"
#include "graph/generate/generate.h"
#include "score/score.h"
#include "support/support.h"

extern const kith_detector kith_slpa, kith_pc_slpa;

static kith_cover *detect(const kith_detector *detector, kith_run run)
{
    kith_cover *cover = NULL;
    assert_ok(kith_detect(detector, &run, &cover, &test_error));
    return cover;
}

static void expect_same(kith_cover *a, kith_cover *b, bool same)
{
    assert_int_equal(kith_cover_equal(a, b), same);
    kith_cover_free(a);
    kith_cover_free(b);
}

static kith_settings settings_with(const char *first, const char *second)
{
    kith_settings settings = kith_settings_initial(kith_pc_slpa.settings);
    assert_ok(kith_settings_assign(&settings, kith_pc_slpa.settings, "slpa", first, &test_error));
    assert_ok(kith_settings_assign(&settings, kith_pc_slpa.settings, "slpa", second, &test_error));
    return settings;
}

/* Half are on edges. They agree with no truth, and so conflict as much as answers can. */
static kith_constraints *random_answers(const kith_graph *graph, uint32_t count, uint64_t seed)
{
    kith_random random = kith_random_stream(seed, 0);
    kith_links links = {0};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t a = kith_random_below(&random, graph->node_count);
        const kith_span around = kith_graph_neighbours(graph, a);
        const uint32_t b = i % 2 && around.count ? around.items[around.count / 2]
                                                 : kith_random_below(&random, graph->node_count);
        const kith_relation relation = i % 3 ? KITH_CANNOT_LINK : KITH_MUST_LINK;
        require(kith_vec_push(&links, (kith_link){a, b, relation, .agreeing = 1}));
    }
    kith_constraints *constraints = NULL;
    assert_ok(
        kith_constraints_build(graph->node_count, links.items, count, &constraints, &test_error));
    free(links.items);
    return constraints;
}

static void slpa_is_pc_slpa_without_answers(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(5, 20, 0.4, 0.03, 1);
    kith_constraints *answers = random_answers(graph, 60, 1);
    const kith_run plain = {.graph = graph}, answered = {.graph = graph, .constraints = answers};
    expect_same(detect(&kith_slpa, answered), detect(&kith_pc_slpa, plain), true);
    expect_same(detect(&kith_slpa, answered), detect(&kith_pc_slpa, answered), false);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void cannot_links_always_hold(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 60; seed++) {
        kith_graph *graph = test_planted(1 + seed % 4, 12, 0.5, 0.05, seed);
        kith_constraints *answers = random_answers(graph, 3 * seed, seed);
        kith_settings settings = settings_with(seed % 3 ? "iterations=100" : "iterations=1",
                                               seed % 2 ? "threshold=0.1" : "threshold=0");
        assert_ok(kith_settings_assign(&settings, kith_pc_slpa.settings, "pc-slpa",
                                       seed % 5 < 2 ? "rules=published" : "rules=revised",
                                       &test_error));
        kith_cover *cover =
            detect(&kith_pc_slpa,
                   (kith_run){.graph = graph, .constraints = answers, .settings = &settings});
        for (const kith_link *link = answers->links; link < answers->links + answers->count; link++)
            assert_true(link->relation == KITH_MUST_LINK ||
                        !kith_cover_together(cover, link->a, link->b));
        kith_cover_free(cover);
        kith_constraints_free(answers);
        kith_graph_free(graph);
    }
}

static void a_node_that_hears_nobody_is_unassigned_until_an_answer_places_it(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(5, "0-1 0-2 0-3 1-2 1-3 2-3");
    kith_constraints *answers = NULL;
    const kith_link link = {4, 0, KITH_MUST_LINK, .agreeing = 1};
    assert_ok(kith_constraints_build(5, &link, 1, &answers, &test_error));
    const kith_run run = {.graph = graph, .constraints = answers};
    expect_same(detect(&kith_slpa, run), test_cover(5, "0 1 2 3"), true);
    expect_same(detect(&kith_pc_slpa, run), test_cover(5, "0 1 2 3 4"), true);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void more_must_links_than_a_memory_holds_are_all_honoured(void **state)
{
    (void)state;
    enum { NODES = UINT16_MAX + 100 };
    static kith_link links[NODES];
    for (uint32_t node = 1; node < NODES; node++)
        links[node] = (kith_link){0, node, KITH_MUST_LINK, .agreeing = 1};
    kith_graph *graph = NULL;
    kith_constraints *answers = NULL;
    assert_ok(kith_graph_from_edges(NODES, NULL, NULL, 0, &graph, &test_error));
    assert_ok(kith_constraints_build(NODES, links, NODES, &answers, &test_error));
    const kith_settings settings = settings_with("iterations=12", "threshold=0.1");
    kith_cover *cover = detect(
        &kith_pc_slpa, (kith_run){.graph = graph, .constraints = answers, .settings = &settings});
    for (uint32_t node = 1; node < NODES; node++)
        assert_true(kith_cover_together(cover, 0, node));
    kith_cover_free(cover);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

/* Large enough for several threads and for renumbering. */
static void expect_the_same_on(uint32_t threads, bool portable)
{
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = 21000, asked.degree = 12, asked.mixing = 0.1;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
    kith_constraints *answers = random_answers(graph, 300, 1);
    const kith_settings settings = settings_with("iterations=25", "threshold=0.3");
    kith_task task = {.threads = 1};
    const kith_run run = {
        .graph = graph, .constraints = answers, .settings = &settings, .task = &task};
    kith_cover *cover = detect(&kith_pc_slpa, run);
    kith_scores scores;
    assert_ok(kith_score(graph, cover, truth, answers, &scores, &test_error));
    assert_true(scores.values[KITH_SCORE_F1] > 0.7);
    assert_true(scores.values[KITH_SCORE_HONOURED] > 0.95);
    task.threads = threads;
    if (portable)
        setenv("KITH_PORTABLE", "1", 1);
    expect_same(cover, detect(&kith_pc_slpa, run), true);
    unsetenv("KITH_PORTABLE");
    kith_constraints_free(answers);
    kith_cover_free(truth);
    kith_graph_free(graph);
}

static void threads_change_nothing(void **state)
{
    (void)state;
    expect_the_same_on(3, false);
}

static void vector_code_changes_nothing(void **state)
{
    (void)state;
    if (!kith_avx512_listening() || getenv("KITH_PORTABLE")) {
        print_message(
            "skipped: only the portable kernel can run here, so there is none to compare\n");
        skip();
    }
    expect_the_same_on(1, true);
}

/* Node 8 has two light links to the first clique, and a heavy one to the second. */
static void a_heavy_link_outvotes_two_light_ones(void **state)
{
    (void)state;
    const kith_edge edges[] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {4, 5}, {4, 6},
                               {4, 7}, {5, 6}, {5, 7}, {6, 7}, {4, 8}, {0, 8}, {1, 8}};
    const double weights[] = {9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 1, 1};
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(9, edges, weights, KITH_COUNT(edges), &graph, &test_error));
    const kith_settings with = settings_with("weighted=on", "threshold=0.5");
    const kith_settings without = settings_with("weighted=off", "threshold=0.5");
    expect_same(detect(&kith_slpa, (kith_run){.graph = graph, .settings = &with}),
                test_cover(9, "0 1 2 3|4 5 6 7 8"), true);
    expect_same(detect(&kith_slpa, (kith_run){.graph = graph, .settings = &without}),
                test_cover(9, "0 1 2 3 8|4 5 6 7"), true);
    kith_graph_free(graph);
}

static void equal_weights_are_as_none(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(5, 20, 0.3, 0.04, 1);
    kith_constraints *answers = random_answers(graph, 30, 1);
    const kith_run run = {.graph = graph, .constraints = answers};
    kith_cover *plain = detect(&kith_pc_slpa, run);
    graph->weights = kith_alloc(2 * graph->edge_count, sizeof *graph->weights);
    require(graph->weights);
    for (uint64_t at = 0; at < 2 * graph->edge_count; at++)
        graph->weights[at] = 1e300;
    expect_same(plain, detect(&kith_pc_slpa, run), true);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void a_stray_member_does_not_drive_out_the_hub(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(8, "0-1 0-2 0-3 0-4 0-5 0-6 1-2 2-3 3-4 4-5 5-6 6-1 1-3 7-1");
    kith_constraints *answers = NULL;
    const kith_link link = {7, 0, KITH_CANNOT_LINK, .agreeing = 1};
    assert_ok(kith_constraints_build(8, &link, 1, &answers, &test_error));
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_cover *cover =
            detect(&kith_pc_slpa, (kith_run){.graph = graph, .constraints = answers, .seed = seed});
        assert_true(kith_cover_together(cover, 0, 4));
        kith_cover_free(cover);
    }
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static bool is_flood(const kith_cover *cover)
{
    for (uint32_t c = 0; c < cover->community_count; c++)
        if (kith_cover_members(cover, c).count > 0.8 * cover->node_count)
            return true;
    return false;
}

static void a_flood_is_tried_again(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(2, 12, 0.6, 0.12, 1);
    const kith_settings once = settings_with("attempts=1", "threshold=0.1");
    uint32_t floods = 0, left = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_cover *first =
            detect(&kith_slpa, (kith_run){.graph = graph, .seed = seed, .settings = &once});
        kith_cover *last = detect(&kith_slpa, (kith_run){.graph = graph, .seed = seed});
        floods += is_flood(first);
        left += is_flood(last);
        assert_true(is_flood(first) || kith_cover_equal(first, last));
        assert_true(first->community_count == 1 || last->community_count > 1);
        kith_cover_free(first);
        kith_cover_free(last);
    }
    assert_true(left < floods);
    kith_graph_free(graph);
}

static void a_quick_start_on_a_large_network_is_close_and_honours_cannot_links(void **state)
{
    (void)state;
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = 21000, asked.degree = 20, asked.mixing = 0.1;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
    require(kith_starts_roughly(&kith_pc_slpa, graph));
    kith_constraints *answers = random_answers(graph, 60, 1);
    const kith_run run = {.graph = graph, .constraints = answers, .effort = KITH_EFFORT_QUICK};
    kith_cover *cover = detect(&kith_pc_slpa, run);
    kith_scores scores;
    assert_ok(kith_score(graph, cover, truth, answers, &scores, &test_error));
    assert_true(scores.values[KITH_SCORE_F1] > 0.9);
    assert_near(scores.values[KITH_SCORE_HONOURED], 1, 0);
    assert_null(cover->strengths); /* which SLPA's memories would give */
    kith_cover_free(cover);
    kith_constraints_free(answers);
    kith_cover_free(truth);
    kith_graph_free(graph);
}

static void cancel_half_way(void *flag, const char *stage, double done)
{
    (void)stage;
    atomic_store((atomic_bool *)flag, done >= 0.5);
}

static void a_run_can_be_cancelled(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(2, 10, 0.5, 0.05, 1);
    atomic_bool flag = false;
    const kith_task task = {.cancel = &flag, .progress = cancel_half_way, .context = &flag};
    kith_cover *cover = NULL;
    assert_int_equal(
        kith_detect(&kith_slpa, &(kith_run){.graph = graph, .task = &task}, &cover, &test_error),
        KITH_ERROR_CANCELLED);
    assert_null(cover);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slpa_is_pc_slpa_without_answers),
        cmocka_unit_test(cannot_links_always_hold),
        cmocka_unit_test(a_node_that_hears_nobody_is_unassigned_until_an_answer_places_it),
        cmocka_unit_test(more_must_links_than_a_memory_holds_are_all_honoured),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(vector_code_changes_nothing),
        cmocka_unit_test(a_heavy_link_outvotes_two_light_ones),
        cmocka_unit_test(equal_weights_are_as_none),
        cmocka_unit_test(a_stray_member_does_not_drive_out_the_hub),
        cmocka_unit_test(a_flood_is_tried_again),
        cmocka_unit_test(a_quick_start_on_a_large_network_is_close_and_honours_cannot_links),
        cmocka_unit_test(a_run_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
