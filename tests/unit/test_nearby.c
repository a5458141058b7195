#include "base/random.h"
#include "detect/nearby.h"
#include "detect/nested.h"
#include "graph/generate/generate.h"
#include "support/support.h"

static const kith_detector *detector_called(const char *name)
{
    const kith_detector *detector = NULL;
    assert_ok(kith_detector_find(name, &detector, &test_error));
    return detector;
}

static kith_cover *after_answer(const char *name, const kith_graph *graph, const kith_cover *before,
                                kith_link link)
{
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(graph->node_count, &link, 1, &constraints, &test_error));
    const uint32_t changed[] = {KITH_MIN(link.a, link.b), KITH_MAX(link.a, link.b)};
    const kith_run run = {.graph = graph, .constraints = constraints, .seed = 1};
    kith_cover *after = NULL;
    assert_ok(kith_detect_nearby(detector_called(name), &run, before, (kith_span){changed, 2},
                                 &after, &test_error));
    kith_constraints_free(constraints);
    return after;
}

static uint32_t surviving_communities(const kith_cover *before, const kith_cover *after)
{
    uint32_t count = 0;
    for (uint32_t c = 0; c < before->community_count; c++) {
        const kith_span members = kith_cover_members(before, c);
        const kith_span now = kith_cover_of(after, members.items[0]);
        for (uint32_t i = 0; i < now.count; i++) {
            const kith_span others = kith_cover_members(after, now.items[i]);
            count +=
                others.count == members.count && kith_span_common(members, others) == others.count;
        }
    }
    return count;
}

static void an_answer_shows_and_the_rest_stays(void **state)
{
    (void)state;
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = 6000;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
    kith_random random = kith_random_stream(1, 0);
    for (int trial = 0; trial < 12; trial++) {
        const char *name = trial % 4 < 2 ? "pc-slpa" : "lpa";
        const uint32_t a = kith_random_below(&random, graph->node_count);
        const kith_span own = kith_cover_members(truth, kith_cover_of(truth, a).items[0]);
        const bool same = trial % 2;
        uint32_t b = own.items[own.items[0] == a];
        while (same && kith_cover_together(truth, a, b))
            b = kith_random_below(&random, graph->node_count);
        const kith_link link = {a, b, same ? KITH_MUST_LINK : KITH_CANNOT_LINK, .agreeing = 1};
        kith_cover *after = after_answer(name, graph, truth, link);
        assert_int_equal(kith_cover_together(after, a, b), same);
        assert_true(surviving_communities(truth, after) + 4 >= truth->community_count);
        assert_true(trial % 4 < 2 || !kith_cover_overlaps(after));
        kith_cover_free(after);
    }
    kith_cover_free(truth);
    kith_graph_free(graph);
}

static void an_open_community_splits(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(3, 6, 1, 0, 1);
    kith_cover *before = test_cover(18, "0 1 2 3 4 5 6 7 8 9 10 11|12 13 14 15 16 17");
    kith_cover *right = test_cover(18, "0 1 2 3 4 5|6 7 8 9 10 11|12 13 14 15 16 17");
    const kith_link link = {0, 6, KITH_CANNOT_LINK, .agreeing = 1};
    kith_cover *after = after_answer("pc-slpa", graph, before, link);
    kith_cover *ignored = after_answer("slpa", graph, before, link);
    assert_true(kith_cover_equal(after, right));
    assert_true(kith_cover_equal(ignored, before));
    kith_cover_free(ignored);
    kith_cover_free(after);
    kith_cover_free(right);
    kith_cover_free(before);
    kith_graph_free(graph);
}

static void a_community_too_large_to_rerun_keeps_its_other_members(void **state)
{
    (void)state;
    enum { NODES = 1500 };
    static const uint32_t all_in_one[NODES];
    kith_graph *graph = test_planted(1, NODES, 0.03, 0, 1);
    kith_cover *before = NULL;
    assert_ok(kith_cover_from_labels(NODES, all_in_one, &before, &test_error));
    kith_cover *after =
        after_answer("pc-slpa", graph, before, (kith_link){7, 9, KITH_CANNOT_LINK, .agreeing = 1});
    assert_false(kith_cover_together(after, 7, 9));
    assert_true(kith_cover_members(after, 0).count >= NODES - 2);
    kith_cover_free(after);
    kith_cover_free(before);
    kith_graph_free(graph);
}

/* Communities of equal size never nest unless they are equal, so none is dropped. */
static void draw_community(kith_random *random, uint32_t label, bool graded, kith_memberships *list)
{
    uint32_t nodes[30];
    for (uint32_t i = 0; i < KITH_COUNT(nodes); i++)
        nodes[i] = i;
    kith_random_shuffle(random, nodes, KITH_COUNT(nodes));
    for (uint32_t i = 0; i < 7; i++)
        require(kith_vec_push(
            list, (kith_membership){nodes[i], label, graded ? 1 / (2.0F + (float)i) : 1}));
}

static void replacing_communities_equals_building_afresh(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 200; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        kith_memberships all = {0}, added = {0};
        bool replaced[8];
        for (uint32_t c = 0; c < KITH_COUNT(replaced); c++) {
            replaced[c] = kith_random_below(&random, 3) == 0;
            draw_community(&random, c, seed % 2, &all);
        }
        kith_cover *before = NULL, *after = NULL, *right = NULL;
        assert_ok(kith_cover_build(32, all.items, all.count, NULL, &before, &test_error));
        all.count = 0;
        require(kith_cover_list(before, &all));
        size_t kept = 0;
        for (size_t i = 0; i < all.count; i++)
            if (!replaced[all.items[i].label])
                all.items[kept++] = all.items[i];
        all.count = kept;
        for (uint32_t c = 0; c < seed % 5; c++)
            draw_community(&random, 8 + c, seed % 3, &added);
        for (size_t i = 0; i < added.count; i++)
            require(kith_vec_push(&all, added.items[i]));
        assert_ok(kith_cover_build(32, all.items, all.count, NULL, &right, &test_error));
        assert_ok(kith_cover_patch(before, replaced, &added, kith_cover_build_maximal_of, NULL,
                                   &after, &test_error));
        assert_true(kith_cover_equal(after, right));
        assert_memory_equal(after->node_offsets, right->node_offsets, 33 * sizeof(uint64_t));
        for (uint32_t node = 0; node < 32; node++)
            for (uint64_t at = right->node_offsets[node]; at < right->node_offsets[node + 1];
                 at++) {
                const uint32_t c = right->memberships[at];
                assert_int_equal(after->memberships[at], c);
                assert_near(kith_cover_strength(after, c, node),
                            kith_cover_strength(right, c, node), 0);
            }
        kith_cover_free(before);
        kith_cover_free(after);
        kith_cover_free(right);
        free(all.items);
        free(added.items);
    }
}

static kith_status build_labelled(const void *context, uint32_t node_count, kith_memberships *list,
                                  kith_cover **cover, kith_error *error)
{
    return kith_cover_build_with_ids(node_count, list->items, list->count, context, 1, cover,
                                     error);
}

static void a_replacement_with_the_same_members_copies_only_what_differs(void **state)
{
    (void)state;
    kith_cover *before = test_cover(6, "0 1 2|2 3|4 5");
    for (int weakened = 0; weakened < 2; weakened++) {
        kith_membership items[] = {{3, 0, weakened ? 0.5F : 1}, {2, 0, 1}};
        kith_cover *after = NULL;
        assert_ok(kith_cover_patch(before, (const bool[]){false, true, false},
                                   &(kith_memberships){items, 2, 2}, build_labelled, &(uint32_t){7},
                                   &after, &test_error));
        assert_ptr_equal(after->members, before->members);
        assert_int_equal(after->strengths != NULL, weakened);
        assert_near(kith_cover_strength(after, 1, 3), weakened ? 0.5 : 1, 0);
        assert_near(kith_cover_strength(after, 2, 4) + kith_cover_strength(before, 1, 3), 2, 0);
        assert_memory_equal(after->ids, ((uint32_t[]){KITH_NONE, 7, KITH_NONE}),
                            3 * sizeof(uint32_t));
        kith_cover_free(after);
    }
    kith_cover_free(before);
}

static void a_merge_shares_the_offsets_of_the_nodes(void **state)
{
    (void)state;
    kith_cover *before = test_cover(5, "0 1|1 2|3 4"), *after = NULL;
    kith_membership items[] = {{0, 0, 1}, {1, 0, 1}, {3, 0, 1}, {4, 0, 1}};
    assert_ok(kith_cover_patch(before, (const bool[]){true, false, true},
                               &(kith_memberships){items, 4, 4}, kith_cover_build_maximal_of, NULL,
                               &after, &test_error));
    assert_ptr_equal(after->node_offsets, before->node_offsets);
    kith_cover_free(before);
    assert_int_equal(after->node_offsets[5], 6);
    assert_memory_equal(after->memberships, ((uint32_t[]){0, 0, 1, 1, 0, 0}), 6 * sizeof(uint32_t));
    kith_cover_free(after);
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(3, 5, 1, 0.1, 1);
    kith_cover *before = test_cover(15, "0 1 2 3 4|5 6 7 8 9|10 11 12 13 14"), *after = NULL;
    const kith_link link = {0, 1, KITH_CANNOT_LINK, .agreeing = 1};
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(15, &link, 1, &constraints, &test_error));
    const kith_run run = {.graph = graph, .constraints = constraints};
    const kith_detector *detector = detector_called("pc-slpa");
    for (int64_t passing = 0; !after; passing++) {
        kith_memory_fail_after(passing);
        const kith_status status = kith_detect_nearby(
            detector, &run, before, (kith_span){(uint32_t[]){0, 1}, 2}, &after, &test_error);
        assert_int_equal(status, kith_memory_fail_after(-1) ? KITH_ERROR_MEMORY : KITH_OK);
    }
    kith_constraints_free(constraints);
    kith_cover_free(after);
    kith_cover_free(before);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_answer_shows_and_the_rest_stays),
        cmocka_unit_test(an_open_community_splits),
        cmocka_unit_test(a_community_too_large_to_rerun_keeps_its_other_members),
        cmocka_unit_test(replacing_communities_equals_building_afresh),
        cmocka_unit_test(a_replacement_with_the_same_members_copies_only_what_differs),
        cmocka_unit_test(a_merge_shares_the_offsets_of_the_nodes),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
