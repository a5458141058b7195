/* The strategies that go with PC-SLPA: ac-slpa and random. */
#include "ask/strategy.h"
#include "graph/generate/generate.h"
#include "score/score.h"
#include "support/support.h"

extern const kith_detector kith_pc_slpa;
extern const kith_strategy kith_ac_slpa, kith_random_pairs;

/* A session in miniature. */
typedef struct trial {
    kith_graph *graph;
    kith_cover *cover;
    kith_links links;
    kith_constraints *constraints;
    kith_map asked;
    kith_questions questions;
    uint32_t round;
    kith_settings settings;
    kith_span focus;
} trial;

static void answer(trial *s, uint32_t a, uint32_t b, kith_relation relation)
{
    assert_true(a != b && !kith_map_has(&s->asked, kith_pair_key(a, b)));
    require(kith_map_put(&s->asked, kith_pair_key(a, b), 1));
    require(kith_vec_push(&s->links, (kith_link){a, b, relation, .agreeing = 1}));
}

static void take_in_answers(trial *s)
{
    kith_constraints_free(s->constraints);
    assert_ok(kith_constraints_build(s->graph->node_count, s->links.items, s->links.count,
                                     &s->constraints, &test_error));
}

static kith_status try_round(trial *s, const kith_strategy *strategy)
{
    kith_questions_release(&s->questions);
    const kith_selection selection = {.graph = s->graph,
                                      .constraints = s->constraints,
                                      .asked = &s->asked,
                                      .cover = s->cover,
                                      .settings = &s->settings,
                                      .round = s->round,
                                      .wanted = 1,
                                      .focus = s->focus};
    return strategy->select(&selection, &s->questions, &test_error);
}

static size_t next_round(trial *s, const kith_strategy *strategy)
{
    take_in_answers(s);
    s->round++;
    assert_ok(try_round(s, strategy));
    return s->questions.list.count;
}

static void expect_round(trial *s, const kith_strategy *strategy, const char *pairs)
{
    kith_text text = {0};
    for (size_t i = 0, count = next_round(s, strategy); i < count; i++)
        kith_text_printf(&text, "%s%u-%u", i ? " " : "", s->questions.list.items[i].a,
                         s->questions.list.items[i].b);
    assert_string_equal(kith_text_get(&text), pairs);
    free(text.chars);
}

static const char *reason_at(const trial *s, size_t place)
{
    require(place < s->questions.list.count);
    return kith_strings_get(&s->questions.reasons.strings, s->questions.list.items[place].reason);
}

static void finish(trial *s)
{
    kith_graph_free(s->graph);
    kith_cover_free(s->cover);
    free(s->links.items);
    kith_constraints_free(s->constraints);
    kith_map_release(&s->asked);
    kith_questions_release(&s->questions);
}

/* Two stars, around 0 and 4. Nodes 1 and 5 are linked, 3 is in both, and 8 hangs on in none. */
static trial two_stars(void)
{
    return (trial){.graph = test_graph(9, "0-1 0-2 0-3 1-2 4-3 4-5 4-6 4-7 1-5 4-8"),
                   .cover = test_cover(9, "0 1 2 3|3 4 5 6 7")};
}

static void uncertain_nodes_meet_representatives_lowest_degree_first(void **state)
{
    (void)state;
    trial s = two_stars();
    assert_ok(kith_settings_assign(&s.settings, kith_ac_slpa.settings, "ac-slpa", "rules=published",
                                   &test_error));
    expect_round(&s, &kith_ac_slpa, "8-4 3-0 3-4 5-0 5-4 1-0 1-4 4-0");
    assert_contains(reason_at(&s, 0), "no community");
    assert_contains(reason_at(&s, 1), "one of them");
    assert_contains(reason_at(&s, 3), "heart of the next");
    assert_contains(reason_at(&s, 4), "heart of it");
    answer(&s, 0, 3, KITH_MUST_LINK);
    answer(&s, 5, 4, KITH_NO_LINK);
    expect_round(&s, &kith_ac_slpa, "8-4 3-4 5-0 1-0 1-4 4-0");
    finish(&s);
}

static void the_likeliest_mistake_comes_first(void **state)
{
    (void)state;
    /* Node 4 is in the first community, but has three links to the second. */
    trial s = {.graph =
                   test_graph(9, "0-1 0-2 0-3 1-2 1-3 2-3 0-4 4-6 4-7 4-8 5-6 5-7 5-8 6-7 7-8 6-8"),
               .cover = test_cover(9, "0 1 2 3 4|5 6 7 8")};
    next_round(&s, &kith_ac_slpa);
    for (size_t i = 0; i < 2; i++)
        assert_int_equal(s.questions.list.items[i].a, 4);
    finish(&s);
}

static void a_must_link_between_communities_leads_to_asking_if_they_are_one(void **state)
{
    (void)state;
    trial s = {.graph = test_graph(8, "0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 4-7 5-6 5-7 6-7 3-7"),
               .cover = test_cover(8, "0 1 2 3|0 4 5 6 7")};
    answer(&s, 0, 4, KITH_MUST_LINK);
    next_round(&s, &kith_ac_slpa);
    assert_int_equal(kith_pair_key(s.questions.list.items[0].a, s.questions.list.items[0].b),
                     kith_pair_key(1, 5));
    assert_contains(reason_at(&s, 0), "may be one");
    finish(&s);
}

static void a_representative_is_in_one_community_if_it_can_be(void **state)
{
    (void)state;
    trial s = {.graph = test_graph(7, "0-1 0-2 0-3 2-3 0-4 0-5 0-6 5-6"),
               .cover = test_cover(7, "0 1 2 3|0 4 5 6")};
    expect_round(&s, &kith_ac_slpa, "0-2 0-5");
    finish(&s);
}

static void one_community_leaves_no_question(void **state)
{
    (void)state;
    trial s = {.graph = test_graph(3, "0-1 1-2"), .cover = test_cover(3, "0 1 2")};
    expect_round(&s, &kith_ac_slpa, "");
    finish(&s);
}

/* The first round there tries a sample of the nodes, and must not stop at an empty one. */
static void the_one_boundary_of_a_large_network_is_found(void **state)
{
    (void)state;
    enum { SIZE = 5, NODES = 20000 * SIZE };
    static uint32_t labels[NODES];
    KITH_VEC(kith_edge) edges = {0};
    require(kith_vec_push(&edges, (kith_edge){1, 7}));
    for (uint32_t a = 0; a < NODES; a++) {
        labels[a] = a / SIZE;
        for (uint32_t b = a + 1; b / SIZE == a / SIZE; b++)
            require(kith_vec_push(&edges, (kith_edge){a, b}));
    }
    trial s = {0};
    assert_ok(kith_graph_from_edges(NODES, edges.items, NULL, edges.count, &s.graph, &test_error));
    assert_ok(kith_cover_from_labels(NODES, labels, &s.cover, &test_error));
    assert_true(kith_starts_roughly(&kith_pc_slpa, s.graph));
    assert_int_equal(next_round(&s, &kith_ac_slpa), 4);
    free(edges.items);
    finish(&s);
}

static void random_rounds_close_open_triads(void **state)
{
    (void)state;
    trial s = two_stars();
    s.round = 1;
    answer(&s, 0, 1, KITH_MUST_LINK);
    answer(&s, 0, 2, KITH_MUST_LINK);
    answer(&s, 0, 3, KITH_MUST_LINK);
    answer(&s, 0, 4, KITH_CANNOT_LINK);
    answer(&s, 1, 3, KITH_CANNOT_LINK);
    expect_round(&s, &kith_random_pairs, "1-2 2-3");
    assert_contains(reason_at(&s, 0), "third");
    next_round(&s, &kith_random_pairs);
    assert_contains(reason_at(&s, 0), "at random");
    finish(&s);
}

static void random_rounds_reach_every_pair_once(void **state)
{
    (void)state;
    for (uint32_t nodes = 1; nodes < 60; nodes += 7) {
        trial s = {.graph = test_planted(1, nodes, 0.2, 0, 1)};
        while (next_round(&s, &kith_random_pairs))
            for (size_t i = 0; i < s.questions.list.count; i++) {
                const kith_question question = s.questions.list.items[i];
                answer(&s, question.a, question.b, (kith_relation)((int)(i % 3) - 1));
            }
        assert_int_equal(s.asked.count, nodes * (nodes - 1) / 2);
        finish(&s);
    }
}

static double rerun_and_score(trial *s, const kith_cover *truth)
{
    take_in_answers(s);
    kith_cover_free(s->cover);
    const kith_run run = {.graph = s->graph, .constraints = s->constraints};
    assert_ok(kith_detect(&kith_pc_slpa, &run, &s->cover, &test_error));
    kith_scores scores;
    assert_ok(kith_score(s->graph, s->cover, truth, NULL, &scores, &test_error));
    return scores.values[KITH_SCORE_ONMI_LFK];
}

static void answers_to_ac_slpa_recover_overlapping_communities(void **state)
{
    (void)state;
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = 400, asked.degree = 10, asked.mixing = 0.2;
    asked.min_size = 10, asked.max_size = 50, asked.overlap = 0.2, asked.memberships = 2;
    trial s = {0};
    kith_cover *truth = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &s.graph, &truth, &test_error));
    const double unaided = rerun_and_score(&s, truth);
    double aided = unaided;
    for (int round = 0; round < 10; round++) {
        for (size_t i = 0, count = next_round(&s, &kith_ac_slpa); i < count; i++) {
            const kith_question question = s.questions.list.items[i];
            const bool same = kith_cover_together(truth, question.a, question.b);
            answer(&s, question.a, question.b, same ? KITH_MUST_LINK : KITH_CANNOT_LINK);
        }
        aided = rerun_and_score(&s, truth);
        assert_true(round < 1 || aided > unaided + 0.02); /* from 100 answers on */
    }
    assert_true(aided > 0.9 && aided > unaided + 0.1);
    kith_cover_free(truth);
    finish(&s);
}

static void a_focus_gets_every_question_on_its_nodes_and_no_other(void **state)
{
    (void)state;
    trial s = two_stars();
    s.focus = (kith_span){(const uint32_t[]){1, 8}, 2};
    expect_round(&s, &kith_ac_slpa, "1-0 8-4 1-4");
    while (next_round(&s, &kith_random_pairs))
        for (size_t i = 0; i < s.questions.list.count; i++) {
            const kith_question *question = &s.questions.list.items[i];
            assert_true(kith_span_has(s.focus, question->a) || kith_span_has(s.focus, question->b));
            answer(&s, question->a, question->b, KITH_MUST_LINK);
        }
    assert_int_equal(s.links.count, 8 + 7);
    finish(&s);
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    const kith_strategy *const strategies[] = {&kith_ac_slpa, &kith_random_pairs};
    trial s = two_stars();
    take_in_answers(&s);
    for (size_t i = 0; i < KITH_COUNT(strategies); i++)
        for (int64_t passing = 0, failed = true; failed; passing++) {
            kith_memory_fail_after(passing);
            const kith_status status = try_round(&s, strategies[i]);
            failed = kith_memory_fail_after(-1);
            assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
        }
    finish(&s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uncertain_nodes_meet_representatives_lowest_degree_first),
        cmocka_unit_test(the_likeliest_mistake_comes_first),
        cmocka_unit_test(a_must_link_between_communities_leads_to_asking_if_they_are_one),
        cmocka_unit_test(a_representative_is_in_one_community_if_it_can_be),
        cmocka_unit_test(one_community_leaves_no_question),
        cmocka_unit_test(the_one_boundary_of_a_large_network_is_found),
        cmocka_unit_test(random_rounds_close_open_triads),
        cmocka_unit_test(random_rounds_reach_every_pair_once),
        cmocka_unit_test(answers_to_ac_slpa_recover_overlapping_communities),
        cmocka_unit_test(a_focus_gets_every_question_on_its_nodes_and_no_other),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
