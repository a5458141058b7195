/* What every row of the detector table must do. Each case runs once for each detector. */
#include "support/detecting.h"

#include "base/random.h"
#include "io/read.h"

static kith_cover *run_with(const kith_detector *detector, kith_run run)
{
    kith_cover *cover = NULL;
    run.seed = 1;
    assert_ok(kith_detect(detector, &run, &cover, &test_error));
    assert_int_equal(cover->node_count, run.graph->node_count);
    return cover;
}

static kith_cover *run_on(void **state, const kith_graph *graph)
{
    return run_with(*state, (kith_run){.graph = graph});
}

static kith_constraints *answers_of(const kith_graph *graph, const kith_link *links, size_t count)
{
    kith_constraints *answers = NULL;
    assert_ok(kith_constraints_build(graph->node_count, links, count, &answers, &test_error));
    return answers;
}

static uint32_t count_honoured(const kith_cover *cover, const kith_link *links, size_t count)
{
    uint32_t kept = 0;
    for (const kith_link *link = links; link < links + count; link++)
        kept += kith_cover_together(cover, link->a, link->b) == (link->relation == KITH_MUST_LINK);
    return kept;
}

static void assert_same_and_free(kith_cover *a, kith_cover *b)
{
    assert_true(kith_cover_equal(a, b));
    kith_cover_free(a);
    kith_cover_free(b);
}

/* A node with no edge may be left out, or be a community of its own. */
static void assert_alone(const kith_cover *cover, uint32_t node)
{
    const kith_span homes = kith_cover_of(cover, node);
    for (uint32_t i = 0; i < homes.count; i++)
        assert_int_equal(kith_cover_members(cover, homes.items[i]).count, 1);
}

static void assert_one_community(void **state, kith_graph *graph)
{
    kith_cover *cover = run_on(state, graph);
    assert_int_equal(cover->community_count, 1);
    assert_int_equal(kith_cover_members(cover, 0).count, graph->node_count);
    kith_cover_free(cover);
    kith_graph_free(graph);
}

static void no_edges(void **state)
{
    for (uint32_t node_count = 0; node_count <= 3; node_count++) {
        kith_graph *graph = test_graph(node_count, "");
        kith_cover *cover = run_on(state, graph);
        for (uint32_t node = 0; node < node_count; node++)
            assert_alone(cover, node);
        kith_cover_free(cover);
        kith_graph_free(graph);
    }
}

static void one_edge(void **state)
{
    assert_one_community(state, test_graph(2, "0-1"));
}

static void isolated_nodes(void **state)
{
    kith_graph *graph = test_graph(7, "1-2 1-3 1-5 2-3 2-5 3-5");
    kith_cover *cover = run_on(state, graph);
    assert_alone(cover, 0);
    assert_alone(cover, 4);
    assert_alone(cover, 6);
    assert_true(kith_cover_together(cover, 1, 5) && kith_cover_together(cover, 2, 3));
    kith_cover_free(cover);
    kith_graph_free(graph);
}

static void several_components(void **state)
{
    kith_graph *graph = test_planted(3, 5, 1, 0, 1);
    assert_same_and_free(run_on(state, graph),
                         test_cover(15, "0 1 2 3 4|5 6 7 8 9|10 11 12 13 14"));
    kith_graph_free(graph);
}

static void a_clique(void **state)
{
    assert_one_community(state, test_planted(1, 30, 1, 0, 1));
}

static void a_star_of_100000_leaves(void **state)
{
    enum { LEAVES = 100000 };
    kith_edge *edges = kith_alloc(LEAVES, sizeof *edges);
    require(edges);
    for (uint32_t i = 0; i < LEAVES; i++)
        edges[i].b = i + 1;
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(LEAVES + 1, edges, NULL, LEAVES, &graph, &test_error));
    free(edges);
    kith_cover *cover = run_on(state, graph);
    uint32_t with_hub = 0;
    for (uint32_t leaf = 1; leaf <= LEAVES; leaf++)
        with_hub += kith_cover_together(cover, 0, leaf);
    assert_in_range(with_hub, LEAVES * 99 / 100, LEAVES);
    kith_cover_free(cover);
    kith_graph_free(graph);
}

static kith_graph *reread_shuffled(const kith_graph *graph, uint64_t seed)
{
    kith_u32s rows = {0};
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            if (graph->neighbours[at] < node)
                require(kith_vec_push(&rows, node << 16 | graph->neighbours[at]));
    kith_random random = kith_random_stream(seed, 0);
    kith_random_shuffle(&random, rows.items, (uint32_t)rows.count);
    kith_text text = {0};
    for (size_t i = 0; i < rows.count; i++) {
        const uint32_t ends[] = {rows.items[i] >> 16, rows.items[i] & 0xffff};
        const uint32_t first = kith_random_below(&random, 2);
        kith_text_printf(&text, "%u %u\n", ends[first], ends[!first]);
    }
    kith_graph *read = NULL;
    assert_ok(kith_read_graph(test_file("rows.txt", kith_text_get(&text)), NULL, NULL, NULL, &read,
                              NULL, &test_error));
    free(text.chars);
    free(rows.items);
    return read;
}

static void shuffled_rows(void **state)
{
    kith_graph *graph = test_planted(5, 16, 0.35, 0.05, 2);
    kith_graph *one = reread_shuffled(graph, 1), *other = reread_shuffled(graph, 2);
    assert_same_and_free(run_on(state, one), run_on(state, other));
    kith_graph_free(graph);
    kith_graph_free(one);
    kith_graph_free(other);
}

static void planted_groups(void **state)
{
    kith_graph *graph = test_planted(4, 25, 0.6, 0.01, 3);
    kith_cover *cover = run_on(state, graph);
    uint32_t right = 0;
    for (uint32_t a = 0; a < 100; a++)
        for (uint32_t b = 0; b < a; b++)
            right += kith_cover_together(cover, a, b) == (a / 25 == b / 25);
    assert_in_range(right, 4800, 4950);
    kith_cover_free(cover);
    kith_graph_free(graph);
}

static void extreme_weights(void **state)
{
    const double weights[] = {5e-324, 1e-200, 1.7e308};
    kith_graph *graph = test_planted(2, 5, 1, 0, 1);
    graph->weights = kith_alloc(2 * graph->edge_count, sizeof *graph->weights);
    require(graph->weights);
    for (size_t i = 0; i < KITH_COUNT(weights); i++) {
        for (uint64_t at = 0; at < 2 * graph->edge_count; at++)
            graph->weights[at] = weights[i];
        assert_same_and_free(run_on(state, graph), test_cover(10, "0 1 2 3 4|5 6 7 8 9"));
    }
    kith_graph_free(graph);
}

typedef struct countdown {
    atomic_bool cancel;
    int reports_left;
} countdown;

static void cancel_in_time(void *context, const char *stage, double done)
{
    (void)stage, (void)done;
    countdown *timer = context;
    if (timer->reports_left-- <= 0)
        atomic_store(&timer->cancel, true);
}

/* Cancels at ever later progress reports, until the run ends before that one. */
static void cancellation(void **state)
{
    kith_graph *graph = test_planted(4, 15, 0.5, 0.05, 4);
    const kith_link link = {0, 59, KITH_MUST_LINK, .agreeing = 0};
    kith_constraints *answers = answers_of(graph, &link, 1);
    kith_cover *cover = NULL;
    int reports = 0;
    for (; !cover; reports += 1 + reports / 8) {
        countdown timer = {.reports_left = reports};
        const kith_task task = {&timer.cancel, cancel_in_time, &timer, 1};
        const kith_run run = {.graph = graph, .constraints = answers, .seed = 1, .task = &task};
        const kith_status status = kith_detect(*state, &run, &cover, &test_error);
        assert_int_equal(status, cover ? KITH_OK : KITH_ERROR_CANCELLED);
    }
    assert_true(reports > 1);
    assert_same_and_free(cover,
                         run_with(*state, (kith_run){.graph = graph, .constraints = answers}));
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void running_out_of_memory(void **state)
{
    kith_graph *graph = test_planted(2, 6, 0.9, 0.1, 5);
    const kith_link link = {0, 1, KITH_CANNOT_LINK, .agreeing = 0};
    kith_constraints *answers = answers_of(graph, &link, 1);
    const kith_run run = {.graph = graph, .constraints = answers, .seed = 1};
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed += 1 + allowed / 256) {
        kith_cover *cover = NULL;
        kith_memory_fail_after(allowed);
        const kith_status status = kith_detect(*state, &run, &cover, &test_error);
        failed = kith_memory_fail_after(-1);
        assert_int_equal(status, cover || !failed ? KITH_OK : KITH_ERROR_MEMORY);
        kith_cover_free(cover);
    }
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void answers_that_no_partition_satisfies(void **state)
{
    const kith_link links[] = {{0, 1, KITH_MUST_LINK, .agreeing = 0},
                               {1, 10, KITH_MUST_LINK, .agreeing = 0},
                               {0, 10, KITH_CANNOT_LINK, .agreeing = 0}};
    kith_graph *graph = test_planted(2, 10, 0.9, 0.02, 6);
    kith_constraints *answers = answers_of(graph, links, 3);
    kith_cover *cover = run_with(*state, (kith_run){.graph = graph, .constraints = answers});
    assert_in_range(count_honoured(cover, links, 3), 2, 3);
    kith_cover_free(cover);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

/* Different pairs, drawn so that `must_count` of them or more are must-links. */
static void draw_answers(const kith_cover *truth, uint32_t must_count, kith_link *links,
                         uint32_t count)
{
    kith_random random = kith_random_stream(7, must_count);
    kith_map asked = {0};
    for (uint32_t i = 0; i < count;) {
        const uint32_t a = kith_random_below(&random, truth->node_count);
        const uint32_t b = kith_random_below(&random, truth->node_count);
        const bool same = kith_cover_together(truth, a, b);
        if (a == b || kith_map_has(&asked, kith_pair_key(a, b)) || (i < must_count && !same))
            continue;
        require(kith_map_put(&asked, kith_pair_key(a, b), 0));
        links[i++] = (kith_link){a, b, same ? KITH_MUST_LINK : KITH_CANNOT_LINK, .agreeing = 0};
    }
    kith_map_release(&asked);
}

static void truthful_answers_on_football(void **state)
{
    const kith_detector *detector = *state;
    kith_cover *truth = NULL;
    kith_graph *graph = test_public_network("football", &truth);
    for (uint32_t must_count = 0; must_count <= 100; must_count += 100) {
        kith_link links[200];
        draw_answers(truth, must_count, links, 200);
        kith_constraints *answers = answers_of(graph, links, 200);
        kith_cover *cover = run_with(detector, (kith_run){.graph = graph, .constraints = answers});
        if (detector->answers == KITH_ANSWERS_IGNORED) {
            assert_same_and_free(cover, run_on(state, graph));
        } else {
            assert_in_range(count_honoured(cover, links, 200), 190, 200);
            kith_cover_free(cover);
        }
        kith_constraints_free(answers);
    }
    kith_cover_free(truth);
    kith_graph_free(graph);
}

int main(void)
{
    int failures = 0;
    for (size_t i = 0; i < kith_detector_count(); i++) {
        void *detector = (void *)kith_detector_at(i);
        const struct CMUnitTest tests[] = {
            cmocka_unit_test_prestate(no_edges, detector),
            cmocka_unit_test_prestate(one_edge, detector),
            cmocka_unit_test_prestate(isolated_nodes, detector),
            cmocka_unit_test_prestate(several_components, detector),
            cmocka_unit_test_prestate(a_clique, detector),
            cmocka_unit_test_prestate(a_star_of_100000_leaves, detector),
            cmocka_unit_test_prestate(shuffled_rows, detector),
            cmocka_unit_test_prestate(planted_groups, detector),
            cmocka_unit_test_prestate(extreme_weights, detector),
            cmocka_unit_test_prestate(cancellation, detector),
            cmocka_unit_test_prestate(running_out_of_memory, detector),
            cmocka_unit_test_prestate(answers_that_no_partition_satisfies, detector),
            cmocka_unit_test_prestate(truthful_answers_on_football, detector),
        };
        print_message("%s\n", kith_detector_at(i)->name);
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures > 0;
}
