/* The sources of evidence and the sort strategy, on generated networks. */
#include <string.h>

#include "support/sorting.h"
#include "support/support.h"

enum { GROUPS = 4, SIZE = 50, NODES = GROUPS * SIZE };

typedef enum column_kind { CATEGORY, LIST, NUMBER, DATE, TEXT, VECTOR, KIND_COUNT } column_kind;

static void put_cell(column_kind kind, uint32_t group, kith_random *random, kith_text *cell)
{
    if (kind == CATEGORY)
        kith_text_printf(cell, "kind %c%c", 'a' + group, 'a' + kith_random_below(random, 2));
    else if (kind == NUMBER)
        kith_text_printf(cell, "%.3f", group + 0.8 * kith_random_unit(random));
    else if (kind == DATE)
        kith_text_printf(cell, "%u-0%u-1%u", 2000 + 2 * group, 1 + kith_random_below(random, 9),
                         kith_random_below(random, 10));
    for (uint32_t i = 0; kind == LIST && i < 3; i++)
        kith_text_printf(cell, "%s%c%c", i ? ";" : "", i ? 'a' + group : 'z',
                         'a' + kith_random_below(random, 4));
    for (uint32_t i = 0; kind == TEXT && i < 8; i++)
        kith_text_printf(cell, "τόπος%u all%u ", 10 * group + kith_random_below(random, 10),
                         kith_random_below(random, 60));
    for (uint32_t i = 0; kind == VECTOR && i < 8; i++)
        kith_text_printf(cell, "%.2f ", (i % GROUPS == group) + kith_random_unit(random));
}

/* The cells follow each node's run of SIZE, or else are noise. One in `gap` is empty. */
static void add_column(kith_graph *graph, const char *name, column_kind kind, bool noise,
                       uint32_t gap)
{
    kith_attribute column = {.name = kith_string_copy(name)};
    kith_random random = kith_random_stream(7, graph->attributes.count);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        kith_text cell = {0};
        if (node % gap != gap - 1)
            put_cell(kind, noise ? kith_random_below(&random, GROUPS) : node / SIZE, &random,
                     &cell);
        require(kith_strings_put(&column.values, kith_text_get(&cell)));
        free(cell.chars);
    }
    require(kith_vec_push(&graph->attributes, column));
}

static interview begin(kith_graph *graph)
{
    return interview_begin(graph, interview_runs(graph->node_count, SIZE), 1, &kith_fitted_tuning);
}

/* Its links are as likely between the runs as within them. */
static kith_graph *misleading_links(void)
{
    return test_planted(GROUPS, SIZE, 0.03, 0.03, 1);
}

static kith_outlook outlook_of(const interview *talk)
{
    kith_outlook outlook;
    assert_ok(kith_model_outlook(talk->model, talk->constraints, &outlook, &test_error));
    free(outlook.doubtful.items);
    return outlook;
}

static double score_after_sorting(kith_graph *graph, uint32_t budget, double noise)
{
    interview talk = begin(graph);
    talk.noise = noise;
    sorting sorted = {.talk = &talk};
    sorting_ask(&sorted, budget);
    const double score = noise > 0 ? sorting_accuracy(&sorted) : interview_score(&talk);
    sorting_end(&sorted);
    interview_end(&talk);
    return score;
}

static void each_kind_of_column_decides_where_the_links_mislead(void **state)
{
    (void)state;
    for (column_kind kind = 0; kind < KIND_COUNT; kind++) {
        kith_graph *graph = misleading_links();
        add_column(graph, "useless", kind, true, NODES);
        add_column(graph, "telling", kind, false, NODES);
        interview talk = begin(graph);
        sorting sorted = {.talk = &talk};
        sorting_ask(&sorted, 32);
        assert_true(interview_score(&talk) > 0.85);
        const kith_outlook outlook = outlook_of(&talk);
        assert_string_equal(outlook.sources[0].name, "telling");
        assert_true(outlook.sources[0].is_column && outlook.sources[0].share > 0.6);
        kith_questions questions = interview_choose(&talk, (kith_span){0});
        assert_contains(
            kith_strings_get(&questions.reasons.strings, questions.suggestions.items[0].reason),
            "`telling`");
        kith_questions_release(&questions);
        sorting_end(&sorted);
        interview_end(&talk);
    }
}

static void pairs_teach_a_column_too(void **state)
{
    (void)state;
    kith_graph *graph = misleading_links();
    add_column(graph, "telling", TEXT, false, NODES);
    interview talk = begin(graph);
    interview_ask(&talk, 70);
    assert_true(interview_score(&talk) > 0.85);
    interview_end(&talk);
}

static void a_column_says_which_parts_to_merge(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(5 * GROUPS, SIZE / 5, 0.9, 0.01, 1);
    add_column(graph, "place", VECTOR, false, 7);
    interview talk = begin(graph);
    const kith_posterior *posterior = &((kith_model *)talk.model)->posterior;
    uint32_t alike = 0, unlike = 0;
    for (size_t i = 0; i < posterior->merges.count; i++) {
        const kith_merge *merge = &posterior->merges.items[i];
        const bool one = merge->sides[0].items[0] / SIZE == merge->sides[1].items[0] / SIZE;
        assert_true(one ? merge->likeness > 0 : merge->likeness < -1);
        *(one ? &alike : &unlike) += 1;
    }
    assert_true(alike > 10 && unlike > 0);
    interview_end(&talk);
}

static void useless_columns_cost_little(void **state)
{
    (void)state;
    double scores[2];
    for (uint32_t noisy = 0; noisy < 2; noisy++) {
        kith_graph *graph = test_planted(GROUPS, SIZE, 0.12, 0.02, 1);
        add_column(graph, "telling", CATEGORY, false, 3);
        for (uint32_t i = 0; i < 10 * noisy; i++)
            add_column(graph, (const char[]){(char)('a' + i), 0}, i % KIND_COUNT, true, NODES);
        scores[noisy] = score_after_sorting(graph, 40, 0);
    }
    assert_true(scores[0] > 0.85 && scores[1] > scores[0] - 0.03);
}

static void a_node_with_no_links_is_placed_by_its_columns_and_not_by_empty_cells(void **state)
{
    (void)state;
    kith_graph *linked = test_planted(GROUPS, SIZE, 0.3, 0.005, 1), *graph = NULL;
    KITH_VEC(kith_edge) edges = {0};
    for (uint32_t node = 0; node < NODES; node++)
        for (uint64_t at = linked->offsets[node]; at < linked->offsets[node + 1]; at++)
            if (node % SIZE < SIZE - 2 && linked->neighbours[at] % SIZE < SIZE - 2)
                require(kith_vec_push(&edges, (kith_edge){node, linked->neighbours[at]}));
    assert_ok(kith_graph_from_edges(NODES, edges.items, NULL, edges.count, &graph, &test_error));
    free(edges.items);
    kith_graph_free(linked);
    add_column(graph, "telling", TEXT, false, SIZE);
    interview talk = begin(graph);
    for (uint32_t first = 0; first < NODES; first += SIZE) {
        assert_true(kith_cover_together(talk.cover, first, first + SIZE - 2));
        assert_false(kith_cover_together(talk.cover, SIZE - 1, (first + 2 * SIZE - 1) % NODES) &&
                     first != NODES - SIZE);
    }
    interview_end(&talk);
}

static void the_answers_choose_among_layers(void **state)
{
    (void)state;
    kith_graph *layers[] = {test_planted(GROUPS, SIZE, 0.2, 0.002, 1),
                            test_planted(GROUPS, SIZE, 0.4, 0.002, 2)};
    KITH_VEC(kith_edge) edges = {0};
    kith_u64s keys[2] = {{0}};
    for (uint32_t i = 0; i < 2; i++) {
        /* The denser layer has communities of its own, across the true ones. */
        const uint32_t step = i ? 21 : 1;
        for (uint32_t node = 0; node < NODES; node++)
            for (uint64_t at = layers[i]->offsets[node]; at < layers[i]->offsets[node + 1]; at++) {
                const kith_edge edge = {node * step % NODES,
                                        layers[i]->neighbours[at] * step % NODES};
                require(edge.a > edge.b ||
                        (kith_vec_push(&edges, edge) &&
                         kith_vec_push(&keys[i], kith_pair_key(edge.a, edge.b))));
            }
        kith_sort_u64(keys[i].items, keys[i].count);
        kith_graph_free(layers[i]);
    }
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(NODES, edges.items, NULL, edges.count, &graph, &test_error));
    free(edges.items);
    require(kith_vec_push(&graph->layers, (kith_layer){kith_string_copy("work"), keys[0]}) &&
            kith_vec_push(&graph->layers, (kith_layer){kith_string_copy("lunch"), keys[1]}));
    interview talk = begin(graph);
    sorting sorted = {.talk = &talk};
    sorting_ask(&sorted, 32);
    assert_true(interview_score(&talk) > 0.85);
    const kith_outlook outlook = outlook_of(&talk);
    assert_string_equal(outlook.sources[0].name, "work");
    sorting_end(&sorted);
    interview_end(&talk);
}

static void wrong_placements_are_outweighed(void **state)
{
    (void)state;
    kith_graph *graph = misleading_links();
    add_column(graph, "telling", TEXT, false, NODES);
    assert_true(score_after_sorting(graph, 70, 0.2) > 0.93);
}

static void sorting_finds_nesting_and_keeps_to_the_focus(void **state)
{
    (void)state;
    kith_memberships list = {0};
    for (uint32_t node = 0; node < NODES; node++)
        require(kith_vec_push(&list, (kith_membership){node, node / SIZE, 1}) &&
                kith_vec_push(&list, (kith_membership){node, GROUPS + node / (2 * SIZE), 1}));
    kith_cover *truth = NULL;
    assert_ok(kith_cover_build(NODES, list.items, list.count, NULL, &truth, &test_error));
    free(list.items);
    interview talk =
        interview_begin(test_planted(GROUPS, SIZE, 0.25, 0.01, 1), truth, 1, &kith_fitted_tuning);
    sorting sorted = {.talk = &talk};
    sorting_ask(&sorted, 50);
    assert_true(interview_score(&talk) > 0.9);
    const kith_span focus = kith_cover_members(truth, 0);
    kith_questions questions = interview_choose(&talk, focus);
    assert_true(questions.list.count >= 8);
    for (size_t i = 0; i < questions.list.count; i++)
        assert_true(kith_span_has(focus, questions.list.items[i].a));
    kith_questions_release(&questions);
    sorting_end(&sorted);
    interview_end(&talk);
}

static void a_few_known_communities_do_not_swallow_the_rest(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(GROUPS, SIZE, 0.25, 0.01, 1);
    add_column(graph, "telling", TEXT, false, NODES);
    interview talk = begin(graph);
    for (uint32_t community = 0; community < 2; community++) {
        interview_state(&talk, community, false);
        interview_rerun(&talk);
        assert_true(interview_score(&talk) > 0.95);
    }
    interview_end(&talk);
}

static void whole_communities_leave_strangers_out_where_the_links_mislead(void **state)
{
    (void)state;
    kith_graph *graph = misleading_links();
    add_column(graph, "telling", TEXT, false, NODES);
    interview talk = begin(graph);
    for (uint32_t community = 0; community < GROUPS - 1; community++)
        interview_state(&talk, community, false);
    interview_rerun(&talk);
    for (uint32_t community = 0; community < GROUPS - 1; community++)
        assert_true(interview_f1(&talk, community) > 0.93);
    interview_end(&talk);
}

static kith_status rerun(const interview *talk, void **model, uint32_t threads, kith_cover **cover)
{
    const kith_task task = {.threads = threads};
    const kith_run run = {.graph = talk->graph,
                          .constraints = talk->constraints,
                          .seed = 1,
                          .task = &task,
                          .model = model};
    return kith_affiliation.detect(&run, cover, &test_error);
}

static void a_saved_model_gives_the_same_bits_at_any_thread_count(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(3 * GROUPS, SIZE, 0.1, 0.01, 1);
    add_column(graph, "words", TEXT, false, 5);
    add_column(graph, "size", NUMBER, false, 7);
    interview talk = begin(graph);
    sorting sorted = {.talk = &talk};
    sorting_volunteer(&sorted, 30);
    kith_text bytes = {0};
    kith_model_save(talk.model, &bytes);
    for (uint32_t threads = 1; threads <= 3; threads += 2) {
        kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
        void *model = NULL;
        kith_cover *cover = NULL;
        assert_ok(kith_model_load(graph, &reader, &model, &test_error));
        assert_ok(rerun(&talk, &model, threads, &cover));
        require(kith_cover_equal(cover, talk.cover));
        assert_memory_equal(cover->strengths, talk.cover->strengths,
                            kith_cover_size(cover) * sizeof(float));
        kith_cover_free(cover);
        kith_model_free(model);
    }
    free(bytes.chars);
    sorting_end(&sorted);
    interview_end(&talk);
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    kith_graph *graph = test_planted(2, 12, 0.5, 0.05, 1);
    add_column(graph, "words", TEXT, true, 5);
    add_column(graph, "size", NUMBER, true, 7);
    interview talk = interview_begin(graph, interview_runs(24, 12), 1, &kith_fitted_tuning);
    sorting sorted = {.talk = &talk};
    sorting_ask(&sorted, 6);
    kith_model *model = talk.model;
    for (int64_t allowed = 0, failed = true; failed; allowed++) {
        model->sources.learnt.hash = model->sources.weighed_for = model->sources.lasting_count = 0;
        const kith_selection selection = {
            .graph = graph, .constraints = talk.constraints, .asked = &talk.asked, .model = model};
        kith_cover *cover = NULL;
        kith_questions questions = {0};
        kith_memory_fail_after(allowed);
        kith_status status = rerun(&talk, &talk.model, 1, &cover);
        if (status == KITH_OK)
            status = talk.strategy->select(&selection, &questions, &test_error);
        failed = kith_memory_fail_after(-1);
        assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
        assert_true(failed || kith_cover_equal(cover, talk.cover));
        kith_cover_free(cover);
        kith_questions_release(&questions);
    }
    sorting_end(&sorted);
    interview_end(&talk);
}

static void pairs_prove_only_communities_that_are_all_apart(void **state)
{
    (void)state;
    /* Node 4 is apart from one community only, and a later "same" outvotes a slip on node 5. */
    static const kith_link links[] = {
        {1, 0, KITH_MUST_LINK, .agreeing = 1},   {2, 0, KITH_CANNOT_LINK, .agreeing = 1},
        {3, 2, KITH_MUST_LINK, .agreeing = 1},   {4, 1, KITH_CANNOT_LINK, .agreeing = 1},
        {5, 2, KITH_CANNOT_LINK, .agreeing = 1}, {5, 3, KITH_MUST_LINK, .agreeing = 1}};
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(7, links, KITH_COUNT(links), &constraints, &test_error));
    kith_pair_labels pairs;
    require(kith_label_pairs(&pairs, constraints));
    static const uint32_t expected[] = {0, 0, 1, 1, KITH_NONE, 1, KITH_NONE};
    assert_memory_equal(pairs.labels, expected, sizeof expected);
    free(pairs.labels);
    kith_constraints_free(constraints);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_column_decides_where_the_links_mislead),
        cmocka_unit_test(pairs_teach_a_column_too),
        cmocka_unit_test(a_column_says_which_parts_to_merge),
        cmocka_unit_test(useless_columns_cost_little),
        cmocka_unit_test(a_node_with_no_links_is_placed_by_its_columns_and_not_by_empty_cells),
        cmocka_unit_test(the_answers_choose_among_layers),
        cmocka_unit_test(wrong_placements_are_outweighed),
        cmocka_unit_test(sorting_finds_nesting_and_keeps_to_the_focus),
        cmocka_unit_test(a_few_known_communities_do_not_swallow_the_rest),
        cmocka_unit_test(whole_communities_leave_strangers_out_where_the_links_mislead),
        cmocka_unit_test(a_saved_model_gives_the_same_bits_at_any_thread_count),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(pairs_prove_only_communities_that_are_all_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
