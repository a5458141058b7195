/* The guided strategy, put to an oracle that knows the planted groups. */

#include "support/support.h"

#include <string.h>

#include "ask/guided/guided.h"
#include "detect/affiliation/model.h"

typedef struct interview {
    kith_graph *graph;
    uint32_t community_size; /* so many consecutive nodes belong together, for the oracle */
    double noise;
    kith_random random;
    kith_links links;
    kith_map asked;
    void *model;
    kith_constraints *constraints;
    kith_cover *cover;
    uint32_t round, answers, rechecks, spot_checks;
} interview;

static bool truly_together(const interview *talk, uint32_t a, uint32_t b)
{
    return a / talk->community_size == b / talk->community_size;
}

static void rerun(interview *talk)
{
    kith_constraints_free(talk->constraints);
    kith_cover_free(talk->cover);
    assert_ok(kith_constraints_build(talk->graph->node_count, talk->links.items, talk->links.count,
                                     &talk->constraints, &test_error));
    const kith_run run = {
        .graph = talk->graph, .constraints = talk->constraints, .seed = 1, .model = &talk->model};
    assert_ok(kith_detect(&kith_affiliation, &run, &talk->cover, &test_error));
}

static kith_questions choose(interview *talk, uint32_t wanted)
{
    const kith_selection selection = {
        talk->graph, talk->constraints, &talk->asked, talk->cover, talk->model, NULL,
        1,           ++talk->round,     wanted,       {0},         NULL};
    kith_questions questions = {0};
    assert_ok(kith_guided.select(&selection, &questions, &test_error));
    return questions;
}

static void record(interview *talk, const kith_question *question, kith_relation relation)
{
    const uint32_t place =
        kith_map_get(&talk->constraints->by_pair, kith_pair_key(question->a, question->b));
    if (place == KITH_NONE) {
        require(kith_vec_push(&talk->links, (kith_link){question->a, question->b, relation, 1, 0}));
        return;
    }
    kith_link *link = &talk->links.items[place];
    if (link->relation != relation)
        *link = (kith_link){link->a, link->b, relation, link->opposing, link->agreeing};
    link->agreeing++;
}

static void answer(interview *talk, const kith_question *question, const char *reason)
{
    const uint64_t key = kith_pair_key(question->a, question->b);
    const uint32_t times = kith_map_has(&talk->asked, key) ? kith_map_get(&talk->asked, key) : 0;
    assert_int_equal(question->recheck, times > 0);
    assert_contains(reason, "{a}");
    assert_contains(reason, "{b}");
    require(kith_map_put(&talk->asked, key, times + 1));
    const bool slip = kith_random_unit(&talk->random) < talk->noise;
    record(talk, question,
           truly_together(talk, question->a, question->b) != slip ? KITH_MUST_LINK
                                                                  : KITH_CANNOT_LINK);
    talk->answers++;
    talk->rechecks += question->recheck;
    talk->spot_checks += strstr(reason, "spot check") != NULL;
}

/* Until the budget or the questions run out. */
static void converse(interview *talk, uint32_t budget)
{
    for (uint32_t count = 1; count > 0 && talk->answers < budget; rerun(talk)) {
        kith_questions questions = choose(talk, 1);
        count =
            KITH_MIN(kith_guided.batch(talk->graph, talk->answers), (uint32_t)questions.list.count);
        for (uint32_t i = 0; i < count && talk->answers < budget; i++)
            answer(talk, &questions.list.items[i],
                   kith_strings_get(&questions.reasons.strings, questions.list.items[i].reason));
        kith_questions_release(&questions);
    }
}

static interview begin(kith_graph *graph, uint32_t community_size, double noise)
{
    interview talk = {.graph = graph,
                      .community_size = community_size,
                      .noise = noise,
                      .random = kith_random_stream(5, 0)};
    rerun(&talk);
    return talk;
}

static void finish(interview *talk)
{
    kith_model_free(talk->model);
    kith_cover_free(talk->cover);
    kith_constraints_free(talk->constraints);
    kith_map_release(&talk->asked);
    free(talk->links.items);
    kith_graph_free(talk->graph);
}

/* The Jaccard index of the pairs that are together in the cover and in truth. */
static double agreement(const interview *talk)
{
    double both = 0;
    double either = 0;
    for (uint32_t a = 0; a < talk->graph->node_count; a++)
        for (uint32_t b = 0; b < a; b++) {
            both += kith_cover_together(talk->cover, a, b) && truly_together(talk, a, b);
            either += kith_cover_together(talk->cover, a, b) || truly_together(talk, a, b);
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
        interview talk = begin(twins(50, 8, 0.12), community_size, 0);
        converse(&talk, 35);
        assert_near(agreement(&talk), 1, 0.1);
        finish(&talk);
    }
}

static void a_block_that_is_two_communities_is_split(void **state)
{
    (void)state;
    interview talk = begin(twins(6, 8, 0.35), 8, 0);
    require(agreement(&talk) < 0.7);
    converse(&talk, 120);
    assert_near(agreement(&talk), 1, 0.1);
    finish(&talk);
}

static void answers_mend_a_faint_network_and_the_outlook_follows(void **state)
{
    (void)state;
    interview talk = begin(test_planted(6, 25, 0.22, 0.02, 1), 25, 0);
    const double agreement_before = agreement(&talk);
    const kith_outlook before = outlook_of(&talk);
    converse(&talk, 300);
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
    finish(&talk);
}

static void slips_are_measured_and_overcome(void **state)
{
    (void)state;
    interview talk = begin(test_planted(6, 25, 0.22, 0.02, 1), 25, 0.1);
    converse(&talk, 700);
    const kith_outlook outlook = outlook_of(&talk);
    assert_near(outlook.error_rate, 0.1, 0.05);
    require(agreement(&talk) > 0.88);
    free(outlook.doubtful.items);
    finish(&talk);
}

static void an_answer_that_all_else_contradicts_is_doubted_until_confirmed(void **state)
{
    (void)state;
    interview talk = begin(test_planted(4, 15, 0.8, 0.01, 1), 15, 0);
    const kith_question slip = {.a = 3, .b = 4};
    require(kith_map_put(&talk.asked, kith_pair_key(3, 4), 1));
    record(&talk, &slip, KITH_CANNOT_LINK);
    rerun(&talk);
    const kith_outlook doubting = outlook_of(&talk);
    require(doubting.doubtful.count == 1 && doubting.doubtful.items[0] == kith_pair_key(3, 4));
    kith_questions questions = choose(&talk, 1);
    require(kith_map_has(&questions.by_pair, kith_pair_key(3, 4)));

    record(&talk, &slip, KITH_CANNOT_LINK);
    rerun(&talk);
    assert_int_equal(outlook_of(&talk).doubtful.count, 0);
    assert_false(kith_cover_together(talk.cover, 3, 4));
    kith_questions_release(&questions);
    free(doubting.doubtful.items);
    finish(&talk);
}

static void the_questions_run_out_on_a_tiny_network(void **state)
{
    (void)state;
    interview talk = begin(test_graph(7, "0-1 0-2 1-2 2-3 3-4 3-5 4-5"), 3, 0);
    converse(&talk, 1000);
    assert_in_range(talk.answers, 5, 3 * 21);
    assert_near(agreement(&talk), 1, 0);
    finish(&talk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_answers_set_the_granularity_everywhere),
        cmocka_unit_test(a_block_that_is_two_communities_is_split),
        cmocka_unit_test(answers_mend_a_faint_network_and_the_outlook_follows),
        cmocka_unit_test(slips_are_measured_and_overcome),
        cmocka_unit_test(an_answer_that_all_else_contradicts_is_doubted_until_confirmed),
        cmocka_unit_test(the_questions_run_out_on_a_tiny_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
