#include "support/support.h"

#include "base/random.h"
#include "detect/detector.h"

/* What the stand-in detector was shown, and what it hands back. */
static void (*inspect)(const kith_graph *graph);
static const char *verdict;

static kith_status stand_in(const kith_run *run, kith_cover **cover, kith_error *error)
{
    (void)error;
    if (inspect)
        inspect(run->graph);
    *cover = test_cover(run->graph->node_count, verdict);
    return KITH_OK;
}

static const kith_detector fixed = {.name = "fixed", .needs_layers = true, .detect = stand_in};

static kith_cover *lend(const kith_detector *detector, const kith_graph *graph,
                        const kith_link *links, size_t count)
{
    kith_constraints *answers = NULL;
    kith_cover *cover = NULL;
    assert_ok(kith_constraints_build(graph->node_count, links, count, &answers, &test_error));
    const kith_run run = {.graph = graph, .constraints = answers, .seed = 1};
    assert_ok(kith_detect(detector, &run, &cover, &test_error));
    kith_constraints_free(answers);
    return cover;
}

static void assert_repair(const char *edges, const char *before, const kith_link *links,
                          size_t count, const char *after)
{
    kith_graph *graph = test_graph(8, edges);
    inspect = NULL;
    verdict = before;
    kith_cover *cover = lend(&fixed, graph, links, count), *expected = test_cover(8, after);
    assert_true(kith_cover_equal(cover, expected));
    kith_cover_free(cover);
    kith_cover_free(expected);
    kith_graph_free(graph);
}

static void inspect_lent(const kith_graph *graph)
{
    const uint32_t neighbours[] = {1, 3, 0, 3, 0, 2};
    const double weights[] = {3, 3, 3, 6, 3, 6};
    assert_int_equal(graph->edge_count, 3);
    assert_memory_equal(graph->neighbours, neighbours, sizeof neighbours);
    assert_memory_equal(graph->weights, weights, sizeof weights);
    require(graph->layers.count == 1);
    const kith_layer *layer = graph->layers.items;
    assert_int_equal(layer->edges.count, 2);
    assert_true(kith_layer_links(layer, 0, 1) && kith_layer_links(layer, 0, 3));
}

static void answers_edit_edges_weights_and_layers(void **state)
{
    (void)state;
    const kith_edge edges[] = {{0, 1}, {1, 2}, {2, 3}};
    const double weights[] = {1.5, 1.5, 6};
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(4, edges, weights, 3, &graph, &test_error));
    kith_layer layer = {0};
    require(kith_vec_push(&layer.edges, kith_pair_key(1, 2)));
    require(kith_vec_push(&graph->layers, layer));
    const kith_link links[] = {{0, 3, KITH_MUST_LINK, .agreeing = 0},
                               {2, 1, KITH_CANNOT_LINK, .agreeing = 0},
                               {1, 0, KITH_MUST_LINK, .agreeing = 0}};
    inspect = inspect_lent;
    verdict = "0 1 3|2";
    kith_cover_free(lend(&fixed, graph, links, 3));
    kith_graph_free(graph);
}

#define TWO_GROUPS "0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 5-6 6-7 3-7"

static void the_less_attached_node_moves(void **state)
{
    (void)state;
    const kith_link must = {0, 7, KITH_MUST_LINK, .agreeing = 0},
                    cannot = {7, 4, KITH_CANNOT_LINK, .agreeing = 0};
    assert_repair(TWO_GROUPS, "0 1 2 3|4 5 6 7", &must, 1, "0 1 2 3 7|4 5 6");
    assert_repair(TWO_GROUPS, "0 1 2 3|4 5 6 7", &cannot, 1, "0 1 2 3 7|4 5 6");
}

static void must_linked_nodes_leave_together(void **state)
{
    (void)state;
    const kith_link links[] = {{0, 1, KITH_MUST_LINK, .agreeing = 0},
                               {6, 7, KITH_MUST_LINK, .agreeing = 0},
                               {0, 7, KITH_CANNOT_LINK, .agreeing = 0}};
    assert_repair(TWO_GROUPS, "0 1 2 3 4 5 6 7", links, 3, "0 1 2 3 4 5|6 7");
}

/* Node 3 overlaps both groups. Moving its partners along with it would tear the first apart. */
static void an_overlapping_node_drags_nobody(void **state)
{
    (void)state;
    const kith_link links[] = {
        {0, 1, KITH_MUST_LINK, .agreeing = 0},  {0, 3, KITH_MUST_LINK, .agreeing = 0},
        {1, 3, KITH_MUST_LINK, .agreeing = 0},  {4, 5, KITH_MUST_LINK, .agreeing = 0},
        {4, 6, KITH_MUST_LINK, .agreeing = 0},  {3, 4, KITH_MUST_LINK, .agreeing = 0},
        {0, 5, KITH_CANNOT_LINK, .agreeing = 0}};
    assert_repair(TWO_GROUPS, "0 1 2 3|4 5 6 7", links, KITH_COUNT(links), "0 1 2 3|4 5 6 7");
}

/* Each must-link says that a member of one clique is in the next too, which no partition can show.
 */
static void many_answers_that_imply_overlap_move_nobody(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(5, 4, 1, 0, 1);
    kith_link links[5];
    for (uint32_t i = 0; i < 5; i++)
        links[i] = (kith_link){4 * i, (4 * i + 5) % 20, KITH_MUST_LINK, .agreeing = 0};
    inspect = NULL;
    verdict = "0 1 2 3|4 5 6 7|8 9 10 11|12 13 14 15|16 17 18 19";
    kith_cover *cover = lend(&fixed, graph, links, 5), *before = test_cover(20, verdict);
    assert_true(kith_cover_equal(cover, before));
    kith_cover_free(cover);
    cover = lend(&fixed, graph, links, 1);
    assert_true(kith_cover_together(cover, links[0].a, links[0].b));
    kith_cover_free(cover);
    kith_cover_free(before);
    kith_graph_free(graph);
}

static void answers_from_a_partition_are_nearly_all_kept(void **state)
{
    (void)state;
    const kith_detector *lpa = NULL;
    assert_ok(kith_detector_find("lpa", &lpa, &test_error));
    for (uint64_t seed = 1; seed <= 20; seed++) {
        kith_graph *graph = test_planted(6, 20, 0.3, 0.1, seed);
        kith_random random = kith_random_stream(seed, 0);
        kith_link links[200];
        for (uint32_t i = 0; i < 200; i++) {
            const uint32_t a = kith_random_below(&random, 120);
            const uint32_t b = i % 2 ? kith_random_below(&random, 120)
                                     : a / 20 * 20 + kith_random_below(&random, 20);
            links[i] = (kith_link){a, b, a / 20 == b / 20 ? KITH_MUST_LINK : KITH_CANNOT_LINK,
                                   .agreeing = 0};
        }
        kith_cover *cover = lend(lpa, graph, links, 200);
        uint32_t kept = 0;
        for (const kith_link *link = links; link < links + 200; link++)
            kept += kith_cover_together(cover, link->a, link->b) == (link->relation > 0);
        assert_in_range(kept, 190, 200);
        kith_cover_free(cover);
        kith_graph_free(graph);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_edit_edges_weights_and_layers),
        cmocka_unit_test(the_less_attached_node_moves),
        cmocka_unit_test(must_linked_nodes_leave_together),
        cmocka_unit_test(an_overlapping_node_drags_nobody),
        cmocka_unit_test(many_answers_that_imply_overlap_move_nobody),
        cmocka_unit_test(answers_from_a_partition_are_nearly_all_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
