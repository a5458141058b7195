/* The affiliation detector through its public face: runs, answers, and the model that it keeps. */

#include "support/support.h"

#include <string.h>

#include "detect/affiliation/model.h"

enum { GROUPS = 4, SIZE = 12, NODES = GROUPS * SIZE };

static kith_graph *planted(uint64_t seed)
{
    return test_planted(GROUPS, SIZE, 0.7, 0.02, seed);
}

static kith_constraints *constraints_of(const kith_graph *graph, const kith_link *links,
                                        size_t count)
{
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(graph->node_count, links, count, &constraints, &test_error));
    return constraints;
}

static kith_cover *run_with(const kith_graph *graph, const kith_link *links, size_t count,
                            void **model)
{
    kith_constraints *constraints = constraints_of(graph, links, count);
    const kith_run run = {.graph = graph, .constraints = constraints, .seed = 1, .model = model};
    kith_cover *cover = NULL;
    assert_ok(kith_detect(&kith_affiliation, &run, &cover, &test_error));
    kith_constraints_free(constraints);
    return cover;
}

static void assert_planted_groups(kith_cover *cover)
{
    assert_int_equal(cover->community_count, GROUPS);
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = 0; b < NODES; b++)
            assert_int_equal(kith_cover_together(cover, a, b), a / SIZE == b / SIZE);
    kith_cover_free(cover);
}

static void finds_planted_groups(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        kith_graph *graph = planted(seed);
        assert_planted_groups(run_with(graph, NULL, 0, NULL));
        kith_graph_free(graph);
    }
}

static void finds_a_node_that_overlaps(void **state)
{
    (void)state;
    KITH_VEC(kith_edge) edges = {0};
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = a + 1; b < NODES; b++)
            if (a / SIZE == b / SIZE || (a == 0 && b / SIZE == 1))
                require(kith_vec_push(&edges, (kith_edge){a, b}));
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(NODES, edges.items, NULL, edges.count, &graph, &test_error));
    kith_cover *cover = run_with(graph, NULL, 0, NULL);
    for (uint32_t node = 0; node < NODES; node++)
        assert_int_equal(kith_cover_of(cover, node).count, node == 0 ? 2 : 1);
    kith_cover_free(cover);
    kith_graph_free(graph);
    free(edges.items);
}

static void tiny_networks_get_their_plain_groups(void **state)
{
    (void)state;
    static const struct {
        uint32_t nodes, group_size;
        const char *edges;
    } cases[] = {
        {2, 2, "0-1"},
        {3, 3, "0-1 0-2 1-2"},
        {6, 2, "0-1 2-3 4-5"},
        {6, 3, "0-1 0-2 1-2 3-4 3-5 4-5"},
        {8, 4, "0-1 0-2 0-3 1-2 1-3 2-3 3-4 4-5 4-6 4-7 5-6 5-7 6-7"},
    };
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        const uint32_t nodes = cases[i].nodes, size = cases[i].group_size;
        kith_graph *graph = test_graph(nodes, cases[i].edges);
        for (uint64_t seed = 1; seed <= 8; seed++) {
            kith_cover *cover = NULL;
            assert_ok(kith_detect(&kith_affiliation, &(kith_run){.graph = graph, .seed = seed},
                                  &cover, &test_error));
            assert_int_equal(cover->community_count, nodes / size);
            for (uint32_t a = 0; a < nodes; a++)
                for (uint32_t b = 0; b < nodes; b++)
                    assert_int_equal(kith_cover_together(cover, a, b), a / size == b / size);
            kith_cover_free(cover);
        }
        kith_graph_free(graph);
    }
}

static size_t random_links(kith_link *links, size_t count, uint64_t seed)
{
    kith_random random = kith_random_stream(seed, 0);
    for (size_t i = 0; i < count; i++)
        links[i] = (kith_link){.a = kith_random_below(&random, NODES),
                               .b = kith_random_below(&random, NODES),
                               .relation = kith_random_below(&random, 2) ? KITH_MUST_LINK
                                                                         : KITH_CANNOT_LINK};
    return count;
}

/* Over 99% of any answers, as a must-link may be a community by itself. */
static void honours_answers_that_defy_the_network(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        kith_graph *graph = test_planted(GROUPS, SIZE, 0.07 * (double)seed, 0.01, seed);
        kith_link links[300];
        const size_t count = random_links(links, 30 * seed, seed);
        kith_constraints *given = constraints_of(graph, links, count);
        kith_cover *cover = run_with(graph, links, count, NULL);
        uint32_t broken = 0;
        for (uint32_t i = 0; i < given->count; i++)
            broken += kith_cover_together(cover, given->links[i].a, given->links[i].b) !=
                      (given->links[i].relation == KITH_MUST_LINK);
        assert_in_range(broken, 0, given->count / 101);
        kith_cover_free(cover);
        kith_constraints_free(given);
        kith_graph_free(graph);
    }
}

static void assert_beliefs_are_in_groups(const kith_posterior *posterior)
{
    for (uint32_t node = 0; node < NODES; node++) {
        const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
        for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
            assert_int_equal(posterior->parts[at->community].community, at->community);
    }
}

static void patch(kith_model *model)
{
    kith_u32s changed = {0};
    require(kith_posterior_has_room_to_update(&model->posterior) &&
            kith_posterior_update_communities(&model->posterior, &model->chain,
                                              kith_sort_unique(&model->disturbed), &changed) &&
            kith_posterior_beliefs(&model->posterior, kith_sort_unique(&changed)));
    free(changed.items);
}

static uint32_t parts_with_nodes(const kith_posterior *posterior)
{
    return posterior->part_count - posterior->stated_room;
}

static void a_patched_posterior_merges_the_answered_groups_as_a_new_one_does(void **state)
{
    (void)state;
    uint32_t merged = 0;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        kith_graph *graph = test_planted(GROUPS, SIZE, 0.7, 0.06, seed);
        void *saved = NULL;
        kith_cover_free(run_with(graph, NULL, 0, &saved));
        kith_model *model = saved;
        kith_link links[12];
        for (uint32_t i = 0; i < KITH_COUNT(links); i++)
            links[i] = (kith_link){i, i + SIZE * (1 + i / 10),
                                   i < 10 ? KITH_MUST_LINK : KITH_CANNOT_LINK, .agreeing = 1};
        kith_constraints *given = constraints_of(graph, links, KITH_COUNT(links));
        require(kith_model_listen(model, given));
        patch(model);
        assert_beliefs_are_in_groups(&model->posterior);
        uint32_t groups[NODES];
        for (uint32_t node = 0; node < NODES; node++)
            groups[node] = kith_posterior_home(&model->posterior, node);
        require(kith_model_infer(model, NULL));
        /* What the answers teach about the last group is left to the new posterior. */
        for (uint32_t node = 0; node < NODES - SIZE; node++)
            assert_int_equal(kith_posterior_home(&model->posterior, node) ==
                                 kith_posterior_home(&model->posterior, 0),
                             groups[node] == groups[0]);
        merged += groups[0] == groups[SIZE];
        kith_constraints_free(given);
        kith_model_free(model);
        kith_graph_free(graph);
    }
    assert_in_range(merged, 5, 10);
}

/* What tells parts apart, whatever their numbers. */
typedef struct neighbourhood {
    uint32_t size, group_size, representative;
    float inner, outer, crossing_edges, noes;
} neighbourhood;

static neighbourhood neighbourhood_of(const kith_posterior *posterior, uint32_t node)
{
    const kith_part *part = &posterior->parts[posterior->homes[node]];
    neighbourhood found = {.size = part->size,
                           .group_size = posterior->parts[part->community].community_size,
                           .inner = posterior->inner[node],
                           .representative = part->representatives.items[0],
                           .outer = part->extent.outer};
    for (uint32_t i = 0; i < part->crossing_count; i++) {
        const kith_crossing *over = &posterior->crossings.items[part->first_crossing + i];
        found.crossing_edges += over->border.edges * (float)posterior->parts[over->part].size;
        found.noes += (float)(over->border.denial > 0);
    }
    return found;
}

static kith_cover *cover_of(kith_model *model)
{
    kith_cover *cover = NULL;
    assert_ok(kith_model_cover(model, NULL, &cover, &test_error));
    return cover;
}

static void a_split_is_patched_as_a_new_posterior_has_it(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 5; seed++) {
        kith_graph *graph = test_planted(GROUPS, SIZE, 0.9, 0.03, seed);
        void *saved = NULL;
        kith_cover_free(run_with(graph, NULL, 0, &saved));
        kith_model *model = saved;
        const kith_posterior *posterior = &model->posterior;
        const uint32_t kept = posterior->parts[posterior->homes[0]].block;
        const uint32_t lost = posterior->parts[posterior->homes[SIZE]].block;
        for (uint32_t node = SIZE; node < 2 * SIZE; node++)
            kith_chain_transfer(&model->chain, node, lost, kept);
        require(kith_model_infer(model, NULL) && parts_with_nodes(posterior) == GROUPS - 1);
        kith_constraints *given =
            constraints_of(graph, &(kith_link){0, SIZE, KITH_CANNOT_LINK, .agreeing = 1}, 1);
        require(kith_model_listen(model, given));
        kith_posterior_weigh_splits(&model->posterior);
        kith_posterior_split(&model->posterior, &model->chain, false);
        assert_int_not_equal(posterior->parts[posterior->homes[0]].new_block, KITH_NONE);
        patch(model);
        assert_beliefs_are_in_groups(posterior);
        assert_planted_groups(cover_of(model));
        neighbourhood patched[NODES];
        for (uint32_t node = 0; node < NODES; node++)
            patched[node] = neighbourhood_of(posterior, node);
        require(kith_model_infer(model, NULL));
        for (uint32_t node = 0; node < NODES; node++) {
            const neighbourhood fresh = neighbourhood_of(posterior, node);
            assert_memory_equal(&patched[node], &fresh, sizeof fresh);
        }
        kith_constraints_free(given);
        kith_model_free(model);
        kith_graph_free(graph);
    }
}

static void a_cancelled_posterior_leaves_the_old_one(void **state)
{
    (void)state;
    kith_graph *graph = planted(1);
    void *model = NULL;
    kith_cover_free(run_with(graph, NULL, 0, &model));
    const atomic_bool cancel = true;
    assert_false(kith_model_infer(model, &(kith_task){.cancel = &cancel}));
    assert_planted_groups(cover_of(model));
    kith_model_free(model);
    kith_graph_free(graph);
}

static void joins_mend_a_cut_through_a_group_and_leave_the_others(void **state)
{
    (void)state;
    kith_graph *graph = planted(1);
    void *saved = NULL;
    kith_cover_free(run_with(graph, NULL, 0, &saved));
    kith_model *model = saved;
    kith_chain *chain = &model->chain;
    const uint32_t whole = model->posterior.parts[model->posterior.homes[0]].block;
    const uint32_t half = kith_chain_free_block(chain);
    for (uint32_t node = 0; node < SIZE / 2; node++)
        kith_chain_transfer(chain, node, whole, half);
    require(kith_model_infer(model, NULL));
    assert_int_equal(parts_with_nodes(&model->posterior), GROUPS + 1);
    require(kith_posterior_join(&model->posterior, chain) && kith_model_infer(model, NULL));
    for (uint32_t node = 0; node < NODES; node++)
        assert_int_equal(model->posterior.homes[node] - model->posterior.stated_room, node / SIZE);
    kith_model_free(model);
    kith_graph_free(graph);
}

static void a_withdrawn_answer_is_undone(void **state)
{
    (void)state;
    kith_graph *graph = planted(1);
    void *model = NULL;
    kith_cover *cover =
        run_with(graph, &(kith_link){0, 1, KITH_CANNOT_LINK, .agreeing = 1}, 1, &model);
    assert_false(kith_cover_together(cover, 0, 1));
    kith_cover_free(cover);
    assert_planted_groups(run_with(graph, NULL, 0, &model));
    kith_model_free(model);
    kith_graph_free(graph);
}

static kith_text bytes_of(const void *model)
{
    kith_text bytes = {0};
    kith_model_save(model, &bytes);
    require(!bytes.failed);
    return bytes;
}

static kith_status load(const kith_graph *graph, const void *bytes, size_t length, void **model)
{
    kith_reader reader = kith_reader_over(bytes, length);
    return kith_model_load(graph, &reader, model, &test_error);
}

static void a_saved_model_carries_on(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(GROUPS, SIZE, 0.3, 0.05, 3);
    kith_link links[20];
    const size_t count = random_links(links, KITH_COUNT(links), 3);
    void *model = NULL;
    kith_cover *before = run_with(graph, links, count, &model);
    const kith_text saved = bytes_of(model);
    void *loaded = NULL;
    assert_ok(load(graph, saved.chars, saved.length, &loaded));
    kith_cover *after = run_with(graph, links, count, &loaded);
    assert_true(kith_cover_equal(before, after));
    const kith_text again = bytes_of(loaded);
    assert_int_equal(again.length, saved.length);
    assert_memory_equal(again.chars, saved.chars, saved.length);
    free(saved.chars);
    free(again.chars);
    kith_cover_free(before);
    kith_cover_free(after);
    kith_model_free(model);
    kith_model_free(loaded);
    kith_graph_free(graph);
}

static void an_earlier_layout_is_refused_so_that_the_model_is_made_afresh(void **state)
{
    (void)state;
    kith_graph *graph = planted(1);
    void *model = NULL;
    kith_cover_free(run_with(graph, NULL, 0, &model));
    const kith_text saved = bytes_of(model);
    kith_model_free(model);
    saved.chars[0] = 1;
    assert_int_equal(load(graph, saved.chars, saved.length, &model), KITH_ERROR_DAMAGED);
    assert_null(model);
    free(saved.chars);
    kith_graph_free(graph);
}

static void damaged_bytes_are_refused_or_harmless(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(GROUPS, SIZE, 0.3, 0.05, 4);
    kith_link links[8];
    void *model = NULL;
    kith_cover_free(run_with(graph, links, random_links(links, 6, 4), &model));
    const kith_text saved = bytes_of(model);
    kith_model_free(model);
    for (size_t length = 0; length < saved.length; length += 7) {
        assert_int_not_equal(load(graph, saved.chars, length, &model), KITH_OK);
        assert_contains(test_error.message, "affiliation model is damaged");
        assert_null(model);
    }
    kith_random random = kith_random_stream(4, 1);
    for (int trial = 0; trial < 400; trial++) {
        char *byte = &saved.chars[kith_random_below(&random, (uint32_t)saved.length)];
        const char sound = *byte;
        *byte = (char)(*byte ^ 1 << kith_random_below(&random, 8));
        if (load(graph, saved.chars, saved.length, &model) == KITH_OK) {
            kith_cover *cover = run_with(graph, links, random_links(links, 8, 4), &model);
            assert_int_equal(kith_cover_together(cover, links[7].a, links[7].b),
                             links[7].relation == KITH_MUST_LINK);
            kith_cover_free(cover);
        }
        kith_model_free(model);
        *byte = sound;
    }
    free(saved.chars);
    kith_graph_free(graph);
}

static void cancel_at_half(void *cancel, const char *stage, double done)
{
    (void)stage;
    atomic_store((atomic_bool *)cancel, done >= 0.5);
}

static void a_cancelled_run_leaves_the_model_usable(void **state)
{
    (void)state;
    kith_graph *graph = planted(2);
    const kith_link link = {0, SIZE, KITH_CANNOT_LINK, .agreeing = 1};
    void *model = NULL;
    for (size_t count = 0; count < 2; count++) {
        atomic_bool cancel = false;
        const kith_task task = {.cancel = &cancel, .progress = cancel_at_half, .context = &cancel};
        kith_constraints *given = constraints_of(graph, &link, count);
        const kith_run run = {
            .graph = graph, .constraints = given, .seed = 1, .task = &task, .model = &model};
        kith_cover *cover = NULL;
        assert_int_equal(kith_detect(&kith_affiliation, &run, &cover, &test_error),
                         KITH_ERROR_CANCELLED);
        assert_planted_groups(run_with(graph, &link, count, &model));
        kith_constraints_free(given);
    }
    kith_model_free(model);
    kith_graph_free(graph);
}

static void every_failed_allocation_is_reported_and_survived(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(8, "0-1 0-2 0-3 1-2 1-3 2-3 3-4 4-5 4-6 4-7 5-6 5-7 6-7");
    const kith_link link = {0, 5, KITH_CANNOT_LINK, .agreeing = 1};
    kith_constraints *given = constraints_of(graph, &link, 1);
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed++) {
        void *model = NULL;
        kith_cover *cover = NULL;
        const kith_run run = {.graph = graph, .constraints = given, .seed = 1, .model = &model};
        kith_memory_fail_after(allowed);
        const kith_status status = kith_detect(&kith_affiliation, &run, &cover, &test_error);
        failed = kith_memory_fail_after(-1);
        assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
        kith_cover_free(cover);
        cover = run_with(graph, &link, 1, &model);
        assert_true(kith_cover_together(cover, 0, 1) && !kith_cover_together(cover, 0, 5));
        kith_cover_free(cover);
        kith_model_free(model);
    }
    kith_constraints_free(given);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_planted_groups),
        cmocka_unit_test(finds_a_node_that_overlaps),
        cmocka_unit_test(tiny_networks_get_their_plain_groups),
        cmocka_unit_test(honours_answers_that_defy_the_network),
        cmocka_unit_test(a_patched_posterior_merges_the_answered_groups_as_a_new_one_does),
        cmocka_unit_test(a_split_is_patched_as_a_new_posterior_has_it),
        cmocka_unit_test(a_cancelled_posterior_leaves_the_old_one),
        cmocka_unit_test(joins_mend_a_cut_through_a_group_and_leave_the_others),
        cmocka_unit_test(a_withdrawn_answer_is_undone),
        cmocka_unit_test(a_saved_model_carries_on),
        cmocka_unit_test(an_earlier_layout_is_refused_so_that_the_model_is_made_afresh),
        cmocka_unit_test(damaged_bytes_are_refused_or_harmless),
        cmocka_unit_test(a_cancelled_run_leaves_the_model_usable),
        cmocka_unit_test(every_failed_allocation_is_reported_and_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
