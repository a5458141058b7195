/* Sharing questions among a team, and the audit's draw. */
#include "ask/share.h"
#include "support/support.h"

extern const kith_strategy kith_random_pairs, kith_audit_strategy;

enum { NODES = 600, TEAM = 3, EACH = 100 };

/* Puts questions until `count` have been, taking `batch` of each list. */
static void put_questions(const kith_graph *graph, const kith_share *share,
                          const kith_strategy *strategy, uint64_t seed, uint32_t batch,
                          uint32_t count, kith_map *asked)
{
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(graph->node_count, NULL, 0, &constraints, &test_error));
    for (uint32_t round = 1; asked->count < count; round++) {
        const kith_selection selection = {.graph = graph,
                                          .constraints = constraints,
                                          .asked = asked,
                                          .seed = seed,
                                          .round = round,
                                          .wanted = batch};
        kith_questions questions = {0};
        assert_ok(kith_share_select(share, strategy, &selection, &questions, &test_error));
        require(questions.list.count > 0);
        for (size_t i = 0; i < KITH_MIN(questions.list.count, batch) && asked->count < count; i++) {
            const uint64_t key =
                kith_pair_key(questions.list.items[i].a, questions.list.items[i].b);
            assert_false(kith_map_has(asked, key));
            require(kith_map_put(asked, key, 1));
        }
        kith_questions_release(&questions);
    }
    kith_constraints_free(constraints);
}

static size_t count_common(const kith_map *a, const kith_map *b)
{
    size_t count = 0;
    for (size_t i = 0; i < a->slot_count; i++)
        count += a->slots[i].value_plus_one && kith_map_has(b, a->slots[i].key);
    return count;
}

static void expect_overlap(const kith_graph *graph, const kith_strategy *strategy, double overlap)
{
    kith_share share = {.count = TEAM, .overlap = overlap};
    for (uint32_t i = 0; i < 2 * EACH; i++)
        require(kith_vec_push(&share.common,
                              (kith_edge){i, strategy->asks_nodes ? KITH_NONE : NODES - 1 - i}));
    kith_map asked[TEAM] = {0};
    /* Each works at their own pace, and under their own seed. */
    for (share.index = 0; share.index < TEAM; share.index++)
        put_questions(graph, &share, strategy, share.index, 1 + 4 * share.index, EACH,
                      &asked[share.index]);
    for (size_t i = 0; i < TEAM; i++)
        assert_near((double)count_common(&asked[i], &asked[(i + 1) % TEAM]), overlap * EACH, 1);
    for (size_t i = 0; i < TEAM; i++)
        kith_map_release(&asked[i]);
    free(share.common.items);
}

static void shares_have_just_the_overlap_in_common(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(NODES, "0-1");
    const double overlaps[] = {0, 0.1, 0.5, 1};
    for (size_t i = 0; i < KITH_COUNT(overlaps); i++) {
        expect_overlap(graph, &kith_random_pairs, overlaps[i]);
        expect_overlap(graph, &kith_audit_strategy, overlaps[i]);
    }
    kith_graph_free(graph);
}

static void a_saved_share_comes_back_and_a_cut_one_is_damaged(void **state)
{
    (void)state;
    kith_edge common[] = {{1, 2}, {3, KITH_NONE}};
    const kith_share share = {2, TEAM, "third", 7, 0.25, {common, 2, 2}};
    kith_text bytes = {0};
    kith_share_save(&share, &bytes);
    for (size_t length = 0; length <= bytes.length; length++) {
        kith_share loaded = {0};
        kith_reader reader = kith_reader_over(bytes.chars, length);
        const bool is_whole = length == bytes.length;
        kith_share_load(&reader, 4, &loaded);
        assert_int_equal(reader.failed, !is_whole);
        if (is_whole) {
            assert_true(loaded.index == 2 && loaded.count == TEAM && loaded.asked_before == 7 &&
                        loaded.overlap == 0.25 && loaded.common.count == 2);
            assert_string_equal(loaded.annotator, "third");
            assert_memory_equal(loaded.common.items, common, sizeof common);
        }
        free(loaded.common.items);
    }
    free(bytes.chars);
}

static void an_audit_draws_each_node_equally_often(void **state)
{
    (void)state;
    enum { FEW_NODES = 20, DRAWN = 5, AUDITS = 2000 };
    kith_graph *graph = test_graph(FEW_NODES, "0-1 0-2 0-3 0-4");
    uint32_t times[FEW_NODES] = {0};
    for (uint64_t seed = 1; seed <= AUDITS; seed++) {
        kith_map asked = {0};
        put_questions(graph, NULL, &kith_audit_strategy, seed, 2, DRAWN, &asked);
        for (uint32_t node = 0; node < FEW_NODES; node++)
            times[node] += kith_map_has(&asked, kith_pair_key(node, KITH_NONE));
        kith_map_release(&asked);
    }
    for (uint32_t node = 0; node < FEW_NODES; node++)
        assert_near(times[node], (double)AUDITS * DRAWN / FEW_NODES, 80); /* four deviations */
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_have_just_the_overlap_in_common),
        cmocka_unit_test(a_saved_share_comes_back_and_a_cut_one_is_damaged),
        cmocka_unit_test(an_audit_draws_each_node_equally_often),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
