/* Networks large enough for affiliation to share its sweeps among threads and to update locally. */

#include "support/support.h"

#include <string.h>

#include "support/sorting.h"

enum { SIZE = 6, NODES = 3400 * SIZE };

/* Cliques in a ring, each linked once to the next. */
static kith_graph *ring_of_cliques(uint32_t node_count, uint32_t size)
{
    KITH_VEC(kith_edge) edges = {0};
    for (uint32_t a = 0; a < node_count; a++)
        for (uint32_t b = a + 1; b == a + 1 || b / size == a / size; b++)
            require(kith_vec_push(&edges, (kith_edge){a, b % node_count}));
    kith_graph *graph = NULL;
    assert_ok(
        kith_graph_from_edges(node_count, edges.items, NULL, edges.count, &graph, &test_error));
    free(edges.items);
    return graph;
}

static kith_cover *run_quickly(const kith_graph *graph, const kith_constraints *constraints,
                               uint32_t threads, void **model)
{
    const kith_task task = {.threads = threads};
    const kith_run run = {graph, constraints, NULL, 1, KITH_EFFORT_QUICK, &task, model};
    kith_cover *cover = NULL;
    assert_ok(kith_detect(&kith_affiliation, &run, &cover, &test_error));
    return cover;
}

static uint32_t nodes_that_differ(const kith_model *a, const kith_model *b)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < NODES; node++)
        count += memcmp(&a->chain.tallies[node], &b->chain.tallies[node],
                        offsetof(kith_tally_row, calm)) != 0;
    return count;
}

/* Loading checks every node's blocks, which nodes that move at once must leave sound. */
static void assert_loads_again(const kith_graph *graph, const void *model)
{
    kith_text bytes = {0};
    kith_model_save(model, &bytes);
    kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
    void *loaded = NULL;
    assert_ok(kith_model_load(graph, &reader, &loaded, &test_error));
    kith_model_free(loaded);
    free(bytes.chars);
}

/* Runs on one thread and on three, and leaves the two models. */
static void assert_threads_agree(const kith_graph *graph, const kith_constraints *given,
                                 void **alone, void **shared)
{
    kith_cover *expected = run_quickly(graph, given, 1, alone);
    kith_cover *cover = run_quickly(graph, given, 3, shared);
    assert_true(kith_cover_equal(cover, expected));
    assert_int_equal(nodes_that_differ(*alone, *shared), 0);
    assert_in_range(cover->community_count, NODES / SIZE * 9 / 10, NODES / SIZE * 11 / 10);
    assert_loads_again(graph, *shared);
    kith_cover_free(cover);
    kith_cover_free(expected);
}

static void threads_change_nothing_and_an_answer_little(void **state)
{
    (void)state;
    kith_graph *graph = ring_of_cliques(NODES, SIZE);
    void *alone = NULL;
    void *shared = NULL;
    assert_threads_agree(graph, NULL, &alone, &shared);

    kith_constraints *given = NULL;
    assert_ok(kith_constraints_build(NODES, &(kith_link){1, 2, KITH_CANNOT_LINK, .agreeing = 1}, 1,
                                     &given, &test_error));
    kith_cover *cover = run_quickly(graph, given, 3, &shared);
    assert_false(kith_cover_together(cover, 1, 2));
    assert_in_range(nodes_that_differ(alone, shared), 1, NODES / 100);
    kith_constraints_free(given);
    kith_cover_free(cover);
    kith_model_free(alone);
    kith_model_free(shared);
    kith_graph_free(graph);
}

static void threads_share_the_nodes_of_a_large_import(void **state)
{
    (void)state;
    kith_graph *graph = ring_of_cliques(NODES, SIZE);
    KITH_VEC(kith_link) links = {0};
    for (uint32_t node = 0; node < NODES / 2; node += 2)
        require(kith_vec_push(&links, (kith_link){node, node + 1, KITH_MUST_LINK, .agreeing = 1}));
    kith_constraints *given = NULL;
    assert_ok(kith_constraints_build(NODES, links.items, links.count, &given, &test_error));
    void *alone = NULL, *shared = NULL;
    assert_threads_agree(graph, given, &alone, &shared);
    free(links.items);
    kith_constraints_free(given);
    kith_model_free(alone);
    kith_model_free(shared);
    kith_graph_free(graph);
}

enum { CLIQUE = 26, CLIQUES = 160 };

/* The user means two cliques by a community, so that the answers call for merges. */
static interview begin_hurried(uint64_t seed)
{
    interview talk =
        interview_begin(ring_of_cliques(CLIQUES * CLIQUE, CLIQUE),
                        interview_runs(CLIQUES * CLIQUE, 2 * CLIQUE), seed, &kith_fitted_tuning);
    talk.effort = KITH_EFFORT_QUICK;
    return talk;
}

static void assert_as_if_decided_whole(interview *talk)
{
    kith_model *model = talk->model;
    kith_cover *whole = NULL, *patched = model->result;
    kith_u32s all = {0};
    for (uint32_t node = 0; node < talk->graph->node_count; node++)
        require(kith_vec_push(&all, node));
    assert_ok(kith_cover_copy(patched, &patched, &test_error));
    assert_ok(kith_model_cover(model, &all, &whole, &test_error));
    assert_true(kith_cover_equal(whole, patched));
    assert_memory_equal(model->result->ids, patched->ids,
                        patched->community_count * sizeof *patched->ids);
    kith_cover_free(whole);
    kith_cover_free(patched);
    free(all.items);
}

static void answers_taken_in_nearby_hold_and_leave_nothing_out(void **state)
{
    (void)state;
    interview talk = begin_hurried(1);
    const kith_model *model = talk.model;
    uint32_t hurried = 0;
    for (uint32_t step = 0; step < 40; step++) {
        const uint32_t a = kith_random_below(&talk.random, 2 * CLIQUE);
        const uint32_t b = a + 1 + kith_random_below(&talk.random, CLIQUE);
        const bool same = kith_cover_together(talk.truth, a, b);
        interview_record(&talk, a, b, same);
        interview_rerun(&talk);
        assert_int_equal(kith_cover_together(talk.cover, a, b), same);
        assert_as_if_decided_whole(&talk);
        hurried += model->hurried > 0;
    }
    assert_in_range(hurried, 30, 39);
    assert_true(interview_f1(&talk, 0) > 0.9);
    interview_end(&talk);
}

static void placements_taken_in_nearby_hold_with_or_without_a_regression(void **state)
{
    (void)state;
    interview talk = begin_hurried(2);
    sorting sorted = {.talk = &talk};
    uint32_t mixed = 0, plain = 0;
    for (uint32_t budget = 1; budget <= 24; budget++) {
        sorting_volunteer(&sorted, budget);
        const kith_model *model = talk.model;
        *(kith_model_regresses(model) ? &mixed : &plain) += model->hurried > 0;
        for (size_t i = 0; i < talk.placements.count; i++) {
            const kith_span own = kith_cover_of(talk.cover, talk.placements.items[i].node);
            assert_int_equal(own.count, 1);
            assert_int_equal(kith_cover_id(talk.cover, own.items[0]),
                             talk.placements.items[i].community);
            assert_true(kith_cover_members(talk.cover, own.items[0]).count >= CLIQUE);
        }
        assert_as_if_decided_whole(&talk);
    }
    assert_true(mixed > 4 && plain > 4);
    sorting_end(&sorted);
    interview_end(&talk);
}

static void unnesting_takes_all_members_out_at_once(void **state)
{
    (void)state;
    interview talk = begin_hurried(4);
    const uint32_t members[] = {3, 5 * CLIQUE + 3};
    for (uint32_t id = 0; id < 2; id++)
        require(kith_vec_push(
            &talk.stated,
            (kith_stated_community){.id = id, .parent = id - 1, .members = {members + id, 1}}));
    for (uint32_t nested = 2; nested-- > 0;) {
        talk.stated.items[1].parent = nested - 1;
        interview_rerun(&talk);
        for (uint32_t node = 5 * CLIQUE; node < 6 * CLIQUE; node++)
            assert_int_equal(kith_cover_together(talk.cover, 3, node), nested);
    }
    interview_end(&talk);
}

static void cancel_after_the_cuts(void *context, const char *stage, double done)
{
    (void)stage;
    atomic_store((atomic_bool *)context, done > 0.42);
}

static void a_cancelled_run_that_cut_blocks_is_made_up_for(void **state)
{
    (void)state;
    kith_graph *graph = ring_of_cliques(CLIQUES * CLIQUE, CLIQUE);
    void *model = NULL;
    kith_cover_free(run_quickly(graph, NULL, 1, &model));
    atomic_bool cancel = false;
    const kith_task task = {&cancel, cancel_after_the_cuts, &cancel, 1};
    const kith_run run = {graph, NULL, NULL, 1, KITH_EFFORT_FULL, &task, &model};
    kith_cover *cover = NULL;
    assert_int_equal(kith_detect(&kith_affiliation, &run, &cover, NULL), KITH_ERROR_CANCELLED);
    assert_true(((kith_model *)model)->reblocked);
    kith_cover_free(run_quickly(graph, NULL, 1, &model));
    assert_false(((kith_model *)model)->reblocked);
    kith_model_free(model);
    kith_graph_free(graph);
}

static void any_allocation_of_an_update_may_fail(void **state)
{
    (void)state;
    interview talk = begin_hurried(3);
    for (uint32_t allowed = 0, failed = true; failed; allowed++) {
        /* Each new answer replaces the last, and the run after a failure must make up for it. */
        const uint32_t a = allowed % CLIQUES * CLIQUE;
        kith_constraints *given = NULL;
        assert_ok(kith_constraints_build(talk.graph->node_count,
                                         &(kith_link){a, a + 1, KITH_CANNOT_LINK, .agreeing = 1}, 1,
                                         &given, &test_error));
        const kith_run run = {talk.graph, given, NULL, 1, KITH_EFFORT_QUICK, NULL, &talk.model};
        kith_cover *cover = NULL;
        ((kith_model *)talk.model)->hurried = 0;
        kith_memory_fail_after(allowed);
        const kith_status status = kith_affiliation.detect(&run, &cover, &test_error);
        failed = kith_memory_fail_after(-1);
        assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
        kith_cover_free(cover);
        cover = run_quickly(talk.graph, given, 1, &talk.model);
        assert_false(kith_cover_together(cover, a, a + 1));
        kith_cover_free(cover);
        kith_constraints_free(given);
    }
    interview_end(&talk);
}

extern const kith_strategy kith_sort;

static void a_very_large_network_is_asked_about_before_it_has_a_model(void **state)
{
    (void)state;
    kith_graph *graph = ring_of_cliques(200 * 72, 72);
    interview talk = {graph, .seed = 1};
    assert_ok(kith_constraints_build(graph->node_count, NULL, 0, &talk.constraints, &test_error));
    talk.cover = run_quickly(graph, NULL, 2, &talk.model);
    assert_null(talk.model);
    const kith_span focus = {(const uint32_t[]){5, 71}, 2};
    talk.strategy = &kith_guided;
    kith_questions pairs = interview_choose(&talk, focus);
    require(pairs.list.count == 2 && pairs.list.items[0].a == 71 && pairs.list.items[0].b == 72);
    assert_true(pairs.list.items[0].chance < 0.1 && pairs.list.items[1].chance > 0.9);
    talk.strategy = &kith_sort;
    kith_questions nodes = interview_choose(&talk, focus);
    require(nodes.list.count == 2 && nodes.list.items[0].suggestion_count == 2);
    assert_true(kith_cover_together(talk.cover, 71, nodes.suggestions.items[0].representative));
    assert_int_equal(nodes.suggestions.items[1].representative, 72);
    kith_questions_release(&pairs);
    kith_questions_release(&nodes);
    interview_end(&talk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_change_nothing_and_an_answer_little),
        cmocka_unit_test(threads_share_the_nodes_of_a_large_import),
        cmocka_unit_test(answers_taken_in_nearby_hold_and_leave_nothing_out),
        cmocka_unit_test(placements_taken_in_nearby_hold_with_or_without_a_regression),
        cmocka_unit_test(unnesting_takes_all_members_out_at_once),
        cmocka_unit_test(a_cancelled_run_that_cut_blocks_is_made_up_for),
        cmocka_unit_test(any_allocation_of_an_update_may_fail),
        cmocka_unit_test(a_very_large_network_is_asked_about_before_it_has_a_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
