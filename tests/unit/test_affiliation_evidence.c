/* What affiliation makes of weights, layers, annotators and stated communities. */

#include "support/support.h"

#include "support/interview.h"

enum { GROUPS = 6, SIZE = 10, NODES = GROUPS * SIZE };

static uint32_t numbers[NODES];

/* Consecutive nodes. */
static kith_span run_of(uint32_t first, uint32_t count)
{
    for (uint32_t node = 0; node < NODES; node++)
        numbers[node] = node;
    return (kith_span){numbers + first, count};
}

static interview begin(kith_graph *graph)
{
    return interview_begin(graph, interview_runs(graph->node_count, SIZE), 1, &kith_fitted_tuning);
}

static interview begin_plain(void)
{
    return begin(test_planted(GROUPS, SIZE, 0.8, 0.02, 1));
}

/* So many edges run between the groups that the edges alone hide them. */
static kith_graph *blurred(void)
{
    return test_planted(GROUPS, SIZE, 0.8, 0.35, 1);
}

static double score_of(kith_graph *graph)
{
    interview talk = begin(graph);
    const double score = interview_score(&talk);
    interview_end(&talk);
    return score;
}

static kith_graph *with_weights(kith_graph *graph, double inside)
{
    graph->weights = kith_alloc(2 * graph->edge_count, sizeof *graph->weights);
    require(graph->weights);
    for (uint32_t a = 0; a < graph->node_count; a++)
        for (uint64_t at = graph->offsets[a]; at < graph->offsets[a + 1]; at++) {
            const uint32_t b = graph->neighbours[at];
            kith_random random = kith_random_stream(1, kith_pair_key(a, b));
            graph->weights[at] = (a / SIZE == b / SIZE ? inside : 1) + kith_random_unit(&random);
        }
    return graph;
}

static void weights_show_what_the_edges_hide(void **state)
{
    (void)state;
    require(score_of(blurred()) < 0.6);
    require(score_of(with_weights(blurred(), 2)) > 0.9);
}

static void weights_that_are_noise_cost_nothing(void **state)
{
    (void)state;
    require(score_of(with_weights(test_planted(GROUPS, SIZE, 0.7, 0.04, 1), 1)) > 0.95);
}

static void the_layer_that_follows_the_groups_counts_most(void **state)
{
    (void)state;
    kith_graph *graph = blurred();
    for (int layer = 0; layer < 2; layer++)
        require(kith_vec_push(&graph->layers, (kith_layer){kith_alloc(1, 1), {0}}));
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = a + 1; b < NODES; b++) {
            const bool inside = a / SIZE == b / SIZE && (a + b) % 5 > 0;
            if (kith_graph_linked(graph, a, b))
                require(kith_vec_push(&graph->layers.items[inside].edges, kith_pair_key(a, b)));
        }
    require(score_of(graph) > 0.9);
}

static void each_annotator_has_an_error_rate(void **state)
{
    (void)state;
    kith_answers answers = {0};
    for (uint32_t i = 0; i < 200; i++) {
        const bool slips = i % 5 == 0;
        require(kith_vec_push(&answers.list, (kith_pair_answer){i, i + 1, i % 2, slips ? 2 : 3,
                                                                slips, slips ? 5 : 7, slips ? 2 : 0,
                                                                .forecast.same = 0.5F}));
    }
    require(kith_answers_weigh(&answers, 201, &kith_fitted_tuning));
    assert_int_equal(answers.annotator_count, 3);
    assert_near(answers.rates[0].mean, 0, 0.02);
    assert_near(answers.rates[1].mean, 0.2, 0.05);
    assert_near(answers.rates[2].mean, 0, 0.02);
    kith_answers_release(&answers);
}

static void placements_rate_the_annotators_too(void **state)
{
    (void)state;
    kith_stated stated = {0};
    for (uint32_t node = 0; node < 200; node++) {
        require(kith_vec_push(&stated.only, node));
        for (uint32_t annotator = 0; annotator < 3; annotator++)
            require(kith_vec_push(
                &stated.placements,
                (kith_stated_placement){node, annotator == 2 && node % 8 == 0, annotator, true}));
    }
    kith_answers answers = {0};
    require(kith_answers_hear_placements(&answers, &stated));
    kith_answers_rate_annotators(&answers);
    assert_near(answers.rates[0].mean + answers.rates[1].mean, 0, 0.03);
    assert_near(answers.rates[2].mean, 0.2, 0.08);
    kith_answers_release(&answers);
    kith_stated_release(&stated);
}

static void add(interview *talk, kith_stated_community community)
{
    community.id = 10 + (uint32_t)talk->stated.count;
    community.parent--; /* so that the tests can leave it out */
    require(kith_vec_push(&talk->stated, community));
}

static kith_span members_of(const interview *talk, uint32_t place)
{
    for (uint32_t community = 0; community < talk->cover->community_count; community++)
        if (kith_cover_id(talk->cover, community) == 10 + place)
            return kith_cover_members(talk->cover, community);
    return (kith_span){0};
}

static void assert_members(const interview *talk, uint32_t place, kith_span expected)
{
    assert_int_equal(members_of(talk, place).count, expected.count);
    assert_int_equal(kith_span_common(members_of(talk, place), expected), expected.count);
}

static void a_placement_claims_its_community_and_a_misfit_moves_alone(void **state)
{
    (void)state;
    interview talk = begin_plain();
    add(&talk, (kith_stated_community){.members = run_of(SIZE - 1, 1)});
    interview_rerun(&talk);
    assert_members(&talk, 0, run_of(0, SIZE));

    talk.stated.items[0].members = run_of(SIZE - 3, 4);
    talk.stated.items[0].excluded = run_of(0, 1);
    require(kith_vec_push(&talk.only, SIZE));
    interview_rerun(&talk);
    assert_members(&talk, 0, run_of(1, SIZE));
    assert_int_equal(kith_cover_of(talk.cover, SIZE).count, 1);

    talk.stated.count = talk.only.count = 0;
    interview_rerun(&talk);
    require(interview_score(&talk) > 0.95);
    interview_end(&talk);
}

static void anchors_merge_and_split(void **state)
{
    (void)state;
    interview talk = begin_plain();
    add(&talk, (kith_stated_community){.anchors = run_of(0, 2 * SIZE)});
    add(&talk, (kith_stated_community){.anchors = run_of(2 * SIZE, 4)});
    add(&talk, (kith_stated_community){.anchors = run_of(2 * SIZE + 4, SIZE - 4)});
    interview_rerun(&talk);
    assert_members(&talk, 0, run_of(0, 2 * SIZE));
    assert_int_equal(kith_span_common(members_of(&talk, 1), run_of(2 * SIZE, 4)), 4);
    assert_int_equal(kith_span_common(members_of(&talk, 2), run_of(2 * SIZE + 4, 6)), 6);
    require(members_of(&talk, 1).count + members_of(&talk, 2).count <= SIZE + 2);
    interview_end(&talk);
}

static void a_lock_keeps_others_out_and_a_dissolved_community_stays_away(void **state)
{
    (void)state;
    interview talk = begin_plain();
    add(&talk, (kith_stated_community){.members = run_of(0, 4), .locked = true});
    add(&talk, (kith_stated_community){.anchors = run_of(SIZE, SIZE), .dissolved = true});
    interview_rerun(&talk);
    assert_members(&talk, 0, run_of(0, 4));
    assert_true(kith_cover_together(talk.cover, 5, 6));
    assert_int_equal(members_of(&talk, 1).count, 0);
    assert_false(kith_cover_together(talk.cover, SIZE, SIZE + 1));
    interview_end(&talk);
}

static void communities_inside_another_are_kept_whether_stated_or_shown(void **state)
{
    (void)state;
    for (uint32_t parent = 0; parent < 2; parent++) {
        interview talk = begin_plain();
        add(&talk, (kith_stated_community){.members = run_of(SIZE - 4, parent ? 0 : 8)});
        add(&talk, (kith_stated_community){.members = run_of(SIZE - 4, 4), .parent = parent});
        add(&talk, (kith_stated_community){.members = run_of(SIZE, 4), .parent = parent});
        interview_rerun(&talk);
        assert_members(&talk, 0, run_of(0, 2 * SIZE));
        assert_members(&talk, 1, run_of(0, SIZE));
        assert_members(&talk, 2, run_of(SIZE, SIZE));
        interview_end(&talk);
    }
}

static void naming_or_locking_a_community_leaves_the_others_as_they_are(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 6; seed++) {
        interview talk = begin(test_planted(GROUPS, SIZE, 0.8, 0.07, seed));
        kith_cover *before = NULL;
        assert_ok(kith_cover_copy(talk.cover, &before, &test_error));
        const kith_span first = kith_cover_members(before, 0);
        add(&talk, seed % 2 ? (kith_stated_community){.anchors = first, .named = true}
                            : (kith_stated_community){.members = first, .locked = true});
        interview_rerun(&talk);
        assert_int_equal(talk.cover->community_count, before->community_count);
        assert_in_range(members_of(&talk, 0).count, first.count, first.count + 1);
        kith_cover_free(before);
        interview_end(&talk);
    }
}

/* Each true community is two of the groups that the edges show, with more edges between those. */
static interview begin_paired(void)
{
    enum { PAIRED = 24 * SIZE };
    KITH_VEC(kith_edge) edges = {0};
    kith_random random = kith_random_stream(1, 0);
    for (uint32_t a = 0; a < PAIRED; a++)
        for (uint32_t b = a + 1; b < PAIRED; b++) {
            const double chance = a / SIZE == b / SIZE               ? 0.9
                                  : a / (2 * SIZE) == b / (2 * SIZE) ? 0.08
                                                                     : 0.002;
            require(kith_random_unit(&random) > chance || kith_vec_push(&edges, (kith_edge){a, b}));
        }
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(PAIRED, edges.items, NULL, edges.count, &graph, &test_error));
    free(edges.items);
    return interview_begin(graph, interview_runs(PAIRED, 2 * SIZE), 1, &kith_fitted_tuning);
}

static double mean_f1_from(const interview *talk, uint32_t first)
{
    double sum = 0;
    for (uint32_t community = first; community < talk->truth->community_count; community++)
        sum += interview_f1(talk, community);
    return sum / (talk->truth->community_count - first);
}

static void known_communities_teach_the_grain_until_they_are_withdrawn(void **state)
{
    (void)state;
    for (int locked = 0; locked < 2; locked++) {
        interview talk = begin_paired();
        require(mean_f1_from(&talk, 4) < 0.8);
        for (uint32_t community = 0; community < 4; community++)
            interview_state(&talk, community, locked);
        interview_rerun(&talk);
        require(mean_f1_from(&talk, 4) > 0.9);
        talk.stated.count = 0;
        interview_rerun(&talk);
        assert_int_equal(((kith_model *)talk.model)->answers.lessons.count, 0);
        require(mean_f1_from(&talk, 4) < 0.8);
        interview_end(&talk);
    }
}

static void a_community_is_whole_no_longer_once_most_members_are_withdrawn(void **state)
{
    (void)state;
    interview talk = begin_plain();
    for (uint32_t group = 0; group < 4; group++)
        add(&talk, (kith_stated_community){.members = run_of(group * SIZE, SIZE)});
    interview_rerun(&talk);
    const kith_model *model = talk.model;
    require(model->placements.communities.items[0].exclusive && model->answers.lessons.count > 0);
    for (uint32_t group = 0; group < 4; group++)
        talk.stated.items[group].members.count = 3;
    interview_rerun(&talk);
    assert_int_equal(model->answers.lessons.count, 0);
    assert_members(&talk, 0, run_of(0, SIZE));
    interview_end(&talk);
}

static void a_few_labels_of_each_community_do_not_pass_for_all(void **state)
{
    (void)state;
    interview talk = begin_plain();
    for (uint32_t group = 0; group < 4; group++)
        add(&talk, (kith_stated_community){.members = run_of(group * SIZE, 4)});
    interview_rerun(&talk);
    require(interview_score(&talk) > 0.99);
    interview_end(&talk);
}

static void statements_survive_saving(void **state)
{
    (void)state;
    interview talk = begin_plain();
    add(&talk, (kith_stated_community){.members = run_of(3, 10), .excluded = run_of(0, 2)});
    add(&talk, (kith_stated_community){.members = run_of(30, 4), .parent = 1, .locked = true});
    interview_rerun(&talk);
    kith_text bytes = {0};
    kith_model_save(talk.model, &bytes);
    kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
    void *loaded = NULL;
    assert_ok(kith_model_load(talk.graph, &reader, &loaded, &test_error));
    kith_cover *cover = NULL;
    assert_ok(kith_model_cover(loaded, NULL, &cover, &test_error));
    assert_true(kith_cover_equal(cover, talk.cover));
    assert_memory_equal(cover->ids, talk.cover->ids, cover->community_count * sizeof *cover->ids);
    kith_cover_free(cover);
    kith_model_free(loaded);
    free(bytes.chars);
    interview_end(&talk);
}

/* That layout had another first byte, and ended before the lessons, which take two bytes if none.
 */
static void a_model_of_the_last_release_keeps_what_its_answers_taught(void **state)
{
    (void)state;
    interview talk = begin_paired();
    interview_ask(&talk, 12);
    kith_text bytes = {0};
    kith_model_save(talk.model, &bytes);
    bytes.chars[0] = 2;
    kith_reader reader = kith_reader_over(bytes.chars, bytes.length - 2);
    void *loaded = NULL;
    kith_cover *cover = NULL;
    assert_ok(kith_model_load(talk.graph, &reader, &loaded, &test_error));
    assert_ok(kith_model_cover(loaded, NULL, &cover, &test_error));
    assert_true(kith_cover_equal(cover, talk.cover));
    assert_true(((kith_model *)loaded)->answers.merge_examples.count > 5);
    kith_cover_free(cover);
    kith_model_free(loaded);
    free(bytes.chars);
    interview_end(&talk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_show_what_the_edges_hide),
        cmocka_unit_test(weights_that_are_noise_cost_nothing),
        cmocka_unit_test(the_layer_that_follows_the_groups_counts_most),
        cmocka_unit_test(each_annotator_has_an_error_rate),
        cmocka_unit_test(placements_rate_the_annotators_too),
        cmocka_unit_test(a_placement_claims_its_community_and_a_misfit_moves_alone),
        cmocka_unit_test(anchors_merge_and_split),
        cmocka_unit_test(a_lock_keeps_others_out_and_a_dissolved_community_stays_away),
        cmocka_unit_test(communities_inside_another_are_kept_whether_stated_or_shown),
        cmocka_unit_test(naming_or_locking_a_community_leaves_the_others_as_they_are),
        cmocka_unit_test(known_communities_teach_the_grain_until_they_are_withdrawn),
        cmocka_unit_test(a_community_is_whole_no_longer_once_most_members_are_withdrawn),
        cmocka_unit_test(a_few_labels_of_each_community_do_not_pass_for_all),
        cmocka_unit_test(statements_survive_saving),
        cmocka_unit_test(a_model_of_the_last_release_keeps_what_its_answers_taught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
