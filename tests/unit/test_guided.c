/* The guided strategy, put to an oracle that knows the planted communities. */

#include "support/support.h"

#include "graph/generate/generate.h"
#include "support/interview.h"

/* So many consecutive nodes belong together, for the oracle. */
static interview begin(kith_graph *graph, uint32_t community_size)
{
    return interview_begin(graph, interview_runs(graph->node_count, community_size), 1,
                           &kith_fitted_tuning);
}

/* A third of the nodes are in two communities. */
static interview begin_overlapping(uint64_t seed)
{
    kith_lfr lfr = kith_lfr_defaults();
    lfr.nodes = 300, lfr.degree = 10, lfr.max_degree = 25, lfr.min_size = 15, lfr.max_size = 40;
    lfr.overlap = 0.33, lfr.memberships = 2, lfr.seed = seed;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&lfr, NULL, &graph, &truth, &test_error));
    return interview_begin(graph, truth, seed, &kith_fitted_tuning);
}

/* The Jaccard index of the pairs that are together in the cover and in truth. */
static double agreement(const interview *talk)
{
    double both = 0;
    double either = 0;
    for (uint32_t a = 0; a < talk->graph->node_count; a++)
        for (uint32_t b = 0; b < a; b++) {
            const bool truly = kith_cover_together(talk->truth, a, b);
            both += kith_cover_together(talk->cover, a, b) && truly;
            either += kith_cover_together(talk->cover, a, b) || truly;
        }
    return both / either;
}

static kith_outlook outlook_of(const interview *talk)
{
    kith_outlook outlook;
    assert_ok(kith_model_outlook(talk->model, talk->constraints, &outlook, &test_error));
    return outlook;
}

/* Twins of cliques: `between` is the chance of an edge from one twin to the other. */
static kith_graph *twins(uint32_t count, uint32_t size, double between)
{
    KITH_VEC(kith_edge) edges = {0};
    kith_random random = kith_random_stream(count, size);
    for (uint32_t a = 0; a < 2 * count * size; a++)
        for (uint32_t b = 0; b < a; b++) {
            const double chance = a / size == b / size           ? 1
                                  : a / size / 2 == b / size / 2 ? between
                                                                 : 0.002;
            if (kith_random_unit(&random) < chance)
                require(kith_vec_push(&edges, (kith_edge){a, b}));
        }
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(2 * count * size, edges.items, NULL, edges.count, &graph,
                                    &test_error));
    free(edges.items);
    return graph;
}

/* With fewer answers than there are twins, so that most are never asked about. */
static void a_few_answers_set_the_granularity_everywhere(void **state)
{
    (void)state;
    for (uint32_t community_size = 8; community_size <= 16; community_size *= 2) {
        interview talk = begin(twins(50, 8, 0.12), community_size);
        interview_ask(&talk, 35);
        assert_near(agreement(&talk), 1, 0.1);
        interview_end(&talk);
    }
}

static void a_block_that_is_two_communities_is_split(void **state)
{
    (void)state;
    interview talk = begin(twins(6, 8, 0.35), 8);
    require(agreement(&talk) < 0.7);
    interview_ask(&talk, 120);
    assert_near(agreement(&talk), 1, 0.1);
    interview_end(&talk);
}

static void a_piece_with_no_edge_to_its_community_is_found(void **state)
{
    (void)state;
    /* Each community is a ring of cliques, and one more that is linked to the next community. */
    enum {
        COMMUNITIES = 7,
        CLIQUES = 8,
        CLIQUE = 8,
        SIZE = CLIQUES * CLIQUE,
        RING = SIZE - CLIQUE
    };
    KITH_VEC(kith_edge) edges = {0};
    for (uint32_t node = 0; node < COMMUNITIES * SIZE; node++) {
        const uint32_t first = node / SIZE * SIZE, place = node % SIZE;
        for (uint32_t other = node / CLIQUE * CLIQUE; other < node; other++)
            require(kith_vec_push(&edges, (kith_edge){node, other}));
        const uint32_t far =
            place < RING ? first + (place + CLIQUE) % RING : (first + SIZE) % (COMMUNITIES * SIZE);
        require(node % CLIQUE > (place < RING ? 3 : 0) ||
                kith_vec_push(&edges, (kith_edge){node, far}));
    }
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(COMMUNITIES * SIZE, edges.items, NULL, edges.count, &graph,
                                    &test_error));
    free(edges.items);
    interview talk = begin(graph, SIZE);
    interview_ask(&talk, 240);
    assert_int_equal(talk.cover->community_count, COMMUNITIES);
    assert_near(agreement(&talk), 1, 0.02);
    interview_end(&talk);
}

static void answers_mend_a_faint_network_and_the_outlook_follows(void **state)
{
    (void)state;
    interview talk = begin(test_planted(6, 25, 0.22, 0.02, 1), 25);
    const double agreement_before = agreement(&talk);
    const kith_outlook before = outlook_of(&talk);
    interview_ask(&talk, 300);
    const kith_outlook after = outlook_of(&talk);
    assert_near(agreement(&talk), 1, 0.05);
    require(agreement_before < 0.9);
    require(after.wrong_memberships < before.wrong_memberships / 3);
    require(after.next_changes <= after.wrong_memberships &&
            after.next_changes < before.next_changes);
    require(after.error_rate < 0.02);
    assert_int_equal(after.doubtful.count, 0);
    assert_in_range(talk.spot_checks, 10, 40);
    assert_in_range(talk.rechecks, 1, 25);
    free(before.doubtful.items);
    interview_end(&talk);
}

static void slips_are_measured_and_overcome(void **state)
{
    (void)state;
    interview talk = begin(test_planted(6, 25, 0.22, 0.02, 1), 25);
    talk.noise = 0.1;
    interview_ask(&talk, 700);
    const kith_outlook outlook = outlook_of(&talk);
    assert_near(outlook.error_rate, 0.1, 0.05);
    require(agreement(&talk) > 0.88);
    free(outlook.doubtful.items);
    interview_end(&talk);
}

static void a_slip_that_is_repeated_makes_no_community(void **state)
{
    (void)state;
    interview talk = begin(test_planted(8, 10, 0.8, 0.02, 1), 10);
    talk.noise = 0.2;
    interview_ask(&talk, 400);
    for (int times = 0; times < 8; times++) {
        interview_record(&talk, 9, 79, true);
        interview_record(&talk, 9, 70, false);
        interview_record(&talk, 0, 79, false);
    }
    interview_rerun(&talk);
    assert_int_equal(talk.cover->community_count, 8);
    interview_end(&talk);
}

static void an_answer_that_all_else_contradicts_is_doubted_until_confirmed(void **state)
{
    (void)state;
    interview talk = begin(test_planted(4, 15, 0.8, 0.01, 1), 15);
    interview_record(&talk, 3, 4, false);
    interview_rerun(&talk);
    const kith_outlook doubting = outlook_of(&talk);
    require(doubting.doubtful.count == 1 && doubting.doubtful.items[0] == kith_pair_key(3, 4));
    kith_questions questions = interview_choose(&talk, (kith_span){0});
    require(kith_map_has(&questions.by_pair, kith_pair_key(3, 4)));

    interview_record(&talk, 3, 4, false);
    interview_rerun(&talk);
    assert_int_equal(outlook_of(&talk).doubtful.count, 0);
    assert_false(kith_cover_together(talk.cover, 3, 4));
    kith_questions_release(&questions);
    free(doubting.doubtful.items);
    interview_end(&talk);
}

static void a_node_that_belongs_with_half_of_a_community_does_not_shatter_it(void **state)
{
    (void)state;
    enum { SIZE = 60, JOINED = 35 };
    interview talk = begin(test_planted(2, SIZE, 0.5, 0.01, 1), SIZE);
    for (uint32_t node = 1; node < SIZE; node++) {
        interview_record(&talk, 0, node, node <= JOINED);
        for (uint32_t step = 1; step <= 3; step++)
            interview_record(&talk, node, 1 + (node + 7 * step) % (SIZE - 1), true);
    }
    interview_rerun(&talk);
    assert_int_equal(talk.cover->community_count, 3);
    for (uint32_t node = 1; node < SIZE; node++)
        require(kith_cover_together(talk.cover, 1, node));
    interview_end(&talk);
}

static void the_questions_run_out_on_a_tiny_network(void **state)
{
    (void)state;
    interview talk = begin(test_graph(7, "0-1 0-2 1-2 2-3 3-4 3-5 4-5"), 3);
    interview_ask(&talk, 1000);
    assert_in_range(talk.answers, 5, 3 * 21);
    assert_near(agreement(&talk), 1, 0);
    interview_end(&talk);
}

static void answers_find_the_overlaps(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 2; seed++) {
        interview talk = begin_overlapping(seed);
        const double before = interview_score(&talk);
        interview_ask(&talk, 400);
        require(before < 0.9 && interview_score(&talk) > 0.92);
        interview_end(&talk);
    }
}

static void answers_never_hurt_whoever_chose_them(void **state)
{
    (void)state;
    static const struct {
        uint32_t same, different, asked;
    } cases[] = {{300, 0, 0}, {0, 300, 0}, {200, 200, 0}, {0, 0, 600}, {200, 0, 400}};
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        interview talk = begin_overlapping(i + 1);
        const double before = interview_score(&talk);
        talk.noise = 0.2;
        interview_volunteer(&talk, cases[i].same, cases[i].different);
        interview_ask(&talk, cases[i].asked);
        assert_near(KITH_MIN(interview_score(&talk), before), before, 0.03);
        interview_end(&talk);
    }
}

static void corrections_do_not_teach_that_every_forecast_is_wrong(void **state)
{
    (void)state;
    /* Sparse groups in many separate pieces, of which the user joins some and parts others. */
    enum { GROUPS = 120, SIZE = 6 };
    uint32_t labels[GROUPS * SIZE];
    for (uint32_t node = 0; node < GROUPS * SIZE; node++) {
        const uint32_t group = node / SIZE;
        labels[node] = group % 10 == 1   ? group - 1
                       : group % 10 == 2 ? group + GROUPS * (node % 2)
                                         : group;
    }
    kith_cover *truth = NULL;
    assert_ok(kith_cover_from_labels(GROUPS * SIZE, labels, &truth, &test_error));
    interview talk =
        interview_begin(test_planted(GROUPS, SIZE, 0.9, 0.0002, 1), truth, 1, &kith_fitted_tuning);
    const double before = interview_score(&talk);
    interview_correct(&talk, 200);
    interview_rerun(&talk);
    assert_int_equal(((kith_model *)talk.model)->answers.merge_examples.count, 0);
    require(talk.links.count == 200 && interview_score(&talk) > before);
    interview_end(&talk);
}

static void a_few_corrections_do_not_join_two_large_communities(void **state)
{
    (void)state;
    /* One node in twenty has its edges on the wrong side. */
    enum { SIZE = 150 };
    uint32_t labels[2 * SIZE];
    for (uint32_t node = 0; node < 2 * SIZE; node++)
        labels[node] = (node / SIZE + (node % 20 == 0)) % 2;
    for (uint64_t seed = 1; seed <= 3; seed++) {
        kith_cover *truth = NULL;
        assert_ok(kith_cover_from_labels(2 * SIZE, labels, &truth, &test_error));
        interview talk = interview_begin(test_planted(2, SIZE, 0.1, 0.01, seed), truth, seed,
                                         &kith_fitted_tuning);
        const double before = interview_score(&talk);
        talk.chooser = KITH_CHOSEN_BY_ANNOTATOR;
        for (uint32_t node = 0; node < 100; node += 20)
            interview_record(&talk, node, SIZE + 1 + node, true);
        interview_rerun(&talk);
        assert_int_equal(((kith_model *)talk.model)->answers.member_examples.count, 0);
        require(before > 0.5 && interview_score(&talk) > before - 0.05);
        interview_end(&talk);
    }
}

static void faint_communities_do_not_fall_into_one(void **state)
{
    (void)state;
    kith_lfr lfr = kith_lfr_defaults();
    lfr.mixing = 0.7;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&lfr, NULL, &graph, &truth, &test_error));
    interview talk = interview_begin(graph, truth, 1, &kith_fitted_tuning);
    require(interview_score(&talk) > 0.4);
    interview_end(&talk);
}

static double surplus, variance;

static void watch(const kith_question *question, bool together)
{
    surplus += question->recheck ? 0 : (float)together - question->chance;
    variance += question->recheck ? 0 : question->chance * (1 - question->chance);
}

static void a_question_is_as_often_same_as_its_chance_says(void **state)
{
    (void)state;
    interview talk = begin_overlapping(3);
    talk.watch = watch;
    interview_ask(&talk, 250);
    require(variance > 20);
    assert_near(surplus, 0, 3 * sqrt(variance));
    interview_end(&talk);
}

static void no_node_is_in_many_of_the_questions(void **state)
{
    (void)state;
    interview talk = begin(test_planted(2, 100, 0.07, 0.02, 1), 100);
    interview_ask(&talk, 100);
    for (uint32_t node = 0; node < talk.graph->node_count; node++)
        assert_in_range(kith_model_answers_on(talk.model, node), 0, 20);
    interview_end(&talk);
}

static void every_question_is_on_a_node_in_focus(void **state)
{
    (void)state;
    interview talk = begin_overlapping(1);
    const kith_span focus = kith_cover_members(talk.cover, 0);
    kith_questions questions = interview_choose(&talk, focus);
    require(questions.list.count >= 10);
    for (size_t i = 0; i < questions.list.count; i++)
        require(kith_span_has(focus, questions.list.items[i].a) ||
                kith_span_has(focus, questions.list.items[i].b));
    kith_questions_release(&questions);
    interview_end(&talk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_answers_set_the_granularity_everywhere),
        cmocka_unit_test(a_block_that_is_two_communities_is_split),
        cmocka_unit_test(a_piece_with_no_edge_to_its_community_is_found),
        cmocka_unit_test(answers_mend_a_faint_network_and_the_outlook_follows),
        cmocka_unit_test(slips_are_measured_and_overcome),
        cmocka_unit_test(a_slip_that_is_repeated_makes_no_community),
        cmocka_unit_test(an_answer_that_all_else_contradicts_is_doubted_until_confirmed),
        cmocka_unit_test(a_node_that_belongs_with_half_of_a_community_does_not_shatter_it),
        cmocka_unit_test(the_questions_run_out_on_a_tiny_network),
        cmocka_unit_test(answers_find_the_overlaps),
        cmocka_unit_test(answers_never_hurt_whoever_chose_them),
        cmocka_unit_test(corrections_do_not_teach_that_every_forecast_is_wrong),
        cmocka_unit_test(a_few_corrections_do_not_join_two_large_communities),
        cmocka_unit_test(faint_communities_do_not_fall_into_one),
        cmocka_unit_test(a_question_is_as_often_same_as_its_chance_says),
        cmocka_unit_test(no_node_is_in_many_of_the_questions),
        cmocka_unit_test(every_question_is_on_a_node_in_focus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
