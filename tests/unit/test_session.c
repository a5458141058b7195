#include <sqlite3.h>
#include <string.h>

#include "base/random.h"
#include "session/internal.h"
#include "session/places.h"
#include "session/salvage.h"
#include "support/sessions.h"

static uint64_t key_of(kith_prompt prompt)
{
    require(prompt.state == KITH_ASKING);
    return kith_pair_key(prompt.a, prompt.b);
}

static kith_answer answer_at(const kith_session *loop, size_t index)
{
    kith_answers answers = {0};
    require(kith_ledger_answers(kith_session_info(loop).ledger, &answers) && index < answers.count);
    const kith_answer answer = answers.items[index];
    free(answers.items);
    return answer;
}

static void undo_and_redo_walk_the_questions_across_a_resume(void **state)
{
    (void)state;
    for (size_t s = 0; s < kith_strategy_count(); s++) {
        const char *path = test_path(kith_strategy_at(s)->name);
        kith_session *loop = test_new_session(path, kith_strategy_at(s)->name, "p");
        uint64_t asked[9];
        for (size_t i = 0; i < KITH_COUNT(asked); i++) {
            asked[i] = key_of(test_next_question(loop));
            test_answer_truthfully(loop, i < 8);
        }
        for (size_t i = 8; i-- > 0;) {
            assert_ok(kith_session_undo(loop, &test_error));
            assert_int_equal(key_of(kith_session_prompt(loop)), asked[i]);
        }
        assert_int_equal(kith_session_undo(loop, &test_error), KITH_ERROR_USAGE);
        assert_int_equal(test_tally(loop).answers, 0);
        test_close_session(loop);
        loop = test_open_session(path, "p");
        for (size_t i = 0; i < 8; i++) {
            assert_int_equal(key_of(kith_session_prompt(loop)), asked[i]);
            assert_ok(kith_session_redo(loop, &test_error));
        }
        assert_int_equal(key_of(kith_session_prompt(loop)), asked[8]);
        assert_int_equal(kith_session_redo(loop, &test_error), KITH_ERROR_USAGE);
        test_close_session(loop);
    }
}

static void skipped_pairs_come_back_in_order(void **state)
{
    (void)state;
    kith_session *loop = test_new_session(NULL, NULL, "p");
    uint64_t skipped[3];
    for (size_t i = 0; i < 3; i++) {
        const kith_prompt prompt = test_next_question(loop);
        skipped[i] = key_of(prompt);
        assert_ok(kith_session_answer(loop, prompt.a, prompt.b, KITH_NO_LINK, &test_error));
    }
    uint32_t count = 0;
    assert_ok(kith_session_requeue_skipped(loop, &count, &test_error));
    assert_int_equal(count, 3);
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(key_of(kith_session_prompt(loop)), skipped[i]);
        test_answer_truthfully(loop, 1);
    }
    assert_int_equal(test_tally(loop).answers, 3);
    assert_int_equal(test_tally(loop).skipped, 0);
    test_close_session(loop);
}

static void no_pair_comes_twice_unless_marked(void **state)
{
    (void)state;
    for (size_t s = 0; s < kith_strategy_count(); s++) {
        kith_session *loop = test_new_session(NULL, kith_strategy_at(s)->name, "p");
        kith_map seen = {0};
        kith_prompt prompt;
        for (uint32_t given = 0, ready = 0; given < 60; given++) {
            assert_ok(kith_session_prepare(loop, 1, NULL, &prompt, &ready, &test_error));
            if (!ready)
                break;
            assert_int_equal(kith_map_has(&seen, key_of(prompt)), prompt.recheck);
            require(kith_map_put(&seen, key_of(prompt), 0));
            const kith_relation truth = test_true_answer(prompt.a, prompt.b);
            test_answer(loop, prompt, given % 7 ? truth : -truth);
            assert_int_equal(test_tally(loop).answers, given + 1);
        }
        assert_true(seen.count >= 20);
        kith_map_release(&seen);
        test_close_session(loop);
    }
}

static void act_at_random(kith_session *loop, kith_random *random)
{
    const char *const annotators[] = {"p", "q", "r"};
    assert_ok(
        kith_session_set_annotator(loop, annotators[kith_random_below(random, 3)], &test_error));
    const kith_relation relation = (kith_relation)((int)kith_random_below(random, 3) - 1);
    const uint32_t choice = kith_random_below(random, 10), a = kith_random_below(random, 5);
    kith_answers answers = {0};
    require(kith_ledger_answers(kith_session_info(loop).ledger, &answers));
    if (choice < 5 || !answers.count)
        assert_ok(kith_session_answer(loop, a, (a + 1 + kith_random_below(random, 4)) % 5, relation,
                                      &test_error));
    else if (choice < 7)
        assert_ok(kith_session_amend(
            loop, &answers.items[kith_random_below(random, (uint32_t)answers.count)],
            (kith_action)kith_random_below(random, 4), relation, "a note", &test_error));
    else
        (choice < 9 ? kith_session_undo : kith_session_redo)(loop, NULL);
    free(answers.items);
}

static void assert_view_matches(sqlite3 *db, const kith_session *loop)
{
    const kith_session_facts info = kith_session_info(loop);
    sqlite3_stmt *rows = NULL;
    require(sqlite3_prepare_v2(db, "SELECT node_a, node_b, relation FROM constraints", -1, &rows,
                               NULL) == SQLITE_OK);
    uint32_t count = 0;
    for (; sqlite3_step(rows) == SQLITE_ROW; count++) {
        const uint32_t a = kith_graph_find(info.graph, (const char *)sqlite3_column_text(rows, 0));
        const uint32_t b = kith_graph_find(info.graph, (const char *)sqlite3_column_text(rows, 1));
        assert_string_equal(sqlite3_column_text(rows, 2),
                            kith_relation_name(kith_ledger_verdict(info.ledger, a, b)));
    }
    sqlite3_finalize(rows);
    assert_int_equal(count, test_tally(loop).must_links + test_tally(loop).cannot_links);
}

/* The SQL view is a second, independent reading of the log. */
static void the_sql_view_and_a_resume_agree_with_the_ledger(void **state)
{
    (void)state;
    const char *path = test_path("random.kith");
    kith_session *loop = test_new_session(path, NULL, "p");
    sqlite3 *db = NULL;
    require(sqlite3_open(path, &db) == SQLITE_OK);
    kith_random random = kith_random_stream(1, 0);
    for (int step = 1; step <= 300; step++) {
        act_at_random(loop, &random);
        assert_view_matches(db, loop);
        if (step % 50)
            continue;
        const kith_ledger_counts before = test_tally(loop);
        test_close_session(loop);
        loop = test_open_session(path, "p");
        const kith_ledger_counts after = test_tally(loop);
        assert_memory_equal(&before, &after, sizeof before);
    }
    assert_int_not_equal(sqlite3_exec(db, "DELETE FROM log", NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(db);
    test_close_session(loop);
}

static void vote(kith_session *loop, const char *annotator, const char *votes)
{
    assert_ok(kith_session_set_annotator(loop, annotator, &test_error));
    for (uint32_t i = 0; votes[i]; i++)
        assert_ok(kith_session_answer(
            loop, 0, i + 1, votes[i] == 'y' ? KITH_MUST_LINK : KITH_CANNOT_LINK, &test_error));
}

static void kappa_matches_the_formulas(void **state)
{
    (void)state;
    kith_session *loop = test_new_session(NULL, NULL, "p");
    const kith_ledger *ledger = kith_session_info(loop).ledger;
    kith_agreement agreement;
    vote(loop, "p", "yyyyynnnnn");
    vote(loop, "q", "yyyynyynnn");
    assert_ok(kith_ledger_agreement(ledger, &agreement, &test_error));
    assert_string_equal(agreement.method, "Cohen");
    assert_near(agreement.kappa, (0.7 - 0.5) / (1 - 0.5), 1e-12);
    assert_int_equal(test_tally(loop).disputed, 3);
    assert_int_equal(kith_ledger_verdict(ledger, 0, 5), KITH_NO_LINK);
    vote(loop, "r", "yyyyynnnnn");
    assert_ok(kith_ledger_agreement(ledger, &agreement, &test_error));
    const double chance = (16.0 * 16 + 14.0 * 14) / 900;
    assert_string_equal(agreement.method, "Fleiss");
    assert_near(agreement.kappa, (0.8 - chance) / (1 - chance), 1e-12);
    assert_int_equal(kith_ledger_verdict(ledger, 0, 5), KITH_MUST_LINK);
    test_close_session(loop);
}

static void the_recheck_of_a_colleagues_answer_counts_once_and_can_be_undone(void **state)
{
    (void)state;
    kith_session *loop = test_new_session(NULL, "guided", "p");
    test_answer_truthfully(loop, 1);
    const kith_answer given = answer_at(loop, 0);
    kith_queue list = {.chosen_at = 1, .fresh_from = 1, .ending = KITH_CHOOSING};
    require(kith_questions_add(&list.questions, given.a, given.b, "In doubt.", true));
    kith_session_adopt(loop, &list);
    assert_ok(kith_session_set_annotator(loop, "q", &test_error));
    for (int relation = -1; relation <= 1; relation++) {
        assert_int_equal(key_of(kith_session_prompt(loop)), kith_pair_key(given.a, given.b));
        assert_ok(
            kith_session_answer(loop, given.a, given.b, (kith_relation)relation, &test_error));
        assert_int_equal(test_tally(loop).answers, 2);
        assert_ok(kith_session_undo(loop, &test_error));
    }
    test_close_session(loop);
}

static void after_a_crash_the_communities_are_those_of_the_chosen_lead(void **state)
{
    (void)state;
    const char *path = test_path("lead.kith");
    kith_session *loop = test_new_session(path, NULL, "p");
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    assert_ok(
        kith_session_add_cover(loop, "one", test_file("one.txt", "1\t2\t3\n"), NULL, &test_error));
    assert_ok(kith_session_checkpoint(loop, true, &test_error));
    assert_ok(kith_session_set_lead(loop, "one", &test_error));
    kith_session *left = NULL; /* the file as a crash would leave it */
    assert_ok(kith_session_open_with(path, &(kith_session_options){.read_only = true}, NULL, &left,
                                     &test_error));
    assert_true(
        kith_cover_equal(kith_session_state(left, 0)->cover, kith_session_state(loop, 0)->cover));
    test_close_session(left);
    test_close_session(loop);
}

static void a_rescue_loses_nothing_after_the_undo_of_a_lost_answer(void **state)
{
    (void)state;
    const char *path = test_path("lost.kith");
    kith_session *loop = test_new_session(path, NULL, "p");
    vote(loop, "p", "y");
    assert_ok(kith_session_undo(loop, &test_error));
    vote(loop, "p", "nnn");
    test_close_session(loop);
    sqlite3 *db = NULL;
    require(sqlite3_open(path, &db) == SQLITE_OK);
    require(sqlite3_exec(db, "DROP TRIGGER log_is_never_cut; DELETE FROM log WHERE id = 1", NULL,
                         NULL, NULL) == SQLITE_OK);
    sqlite3_close(db);
    assert_ok(kith_session_rescue(path, &loop, &test_error));
    assert_int_equal(test_tally(loop).must_links + test_tally(loop).cannot_links, 3);
    test_close_session(loop);
}

static void a_named_session_leads_on_to_where_its_answers_were_carried(void **state)
{
    (void)state;
    const char *const paths[] = {test_path("named.kith"), test_path("named-2.kith")};
    const char *const contents[] = {"a b\nb c\n", "a b\nb c\nc d\n"};
    for (size_t i = 0; i < KITH_COUNT(paths); i++) {
        const kith_sources sources = {.graph = test_file("changing.txt", contents[i])};
        kith_plan plan;
        assert_ok(kith_plan_session(&sources, paths[0], &plan, &test_error));
        assert_int_equal(plan.kind, i ? KITH_PLAN_CHANGED : KITH_PLAN_CREATE);
        kith_session *loop = NULL;
        assert_ok(kith_session_create_with(paths[i], &sources, NULL, NULL, &loop, &test_error));
        test_close_session(loop);
        assert_ok(kith_plan_session(&sources, paths[0], &plan, &test_error));
        assert_int_equal(plan.kind, KITH_PLAN_RESUME);
        assert_string_equal(plan.path, paths[i]);
    }
}

static void a_model_that_cannot_be_read_is_made_afresh(void **state)
{
    (void)state;
    const char *path = test_path("model.kith");
    kith_session *loop = test_new_session(path, "guided", "p");
    test_answer_truthfully(loop, 3);
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    test_close_session(loop);
    assert_ok(kith_session_open_with(path, &(kith_session_options){0}, NULL, &loop, &test_error));
    kith_runner *runner = kith_session_lead_runner(loop);
    require(!runner->model && runner->packed_model.length > 1);
    runner->packed_model.length /= 2;
    kith_prompt prompts[40];
    uint32_t ready = 0;
    assert_ok(kith_session_prepare(loop, KITH_COUNT(prompts), NULL, prompts, &ready, &test_error));
    assert_int_equal(ready, KITH_COUNT(prompts));
    assert_non_null(runner->model);
    test_close_session(loop);
}

static void predictions_count_first_sight_and_follow_undo(void **state)
{
    (void)state;
    const char *path = test_path("predicted.kith");
    kith_session *loop = test_new_session(path, NULL, "p");
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    const kith_detector_row *row = kith_session_row(loop, kith_session_lead(loop));
    const kith_relation foreseen =
        kith_cover_together(row->cover, 0, 1) ? KITH_MUST_LINK : KITH_CANNOT_LINK;
    assert_ok(kith_session_answer(loop, 0, 1, -foreseen, &test_error));
    assert_true(row->predicted == 0 && row->predictions == 1);
    assert_ok(kith_session_undo(loop, &test_error));
    assert_true(row->predictions == 0 && row->state == KITH_ROW_CURRENT);
    assert_ok(kith_session_answer(loop, 0, 1, foreseen, &test_error));
    test_close_session(loop);
    loop = test_open_session(path, "p");
    row = kith_session_row(loop, kith_session_lead(loop));
    assert_true(row->predicted == 1 && row->predictions == 1 && row->history.count == 1);
    test_close_session(loop);
}

static void placements_that_were_asked_for_are_predicted_too(void **state)
{
    (void)state;
    const char *path = test_path("placed.kith");
    kith_session *loop = test_new_session(path, "sort", "p");
    const uint32_t node = test_next_question(loop).a, other = (node + 24) % 48;
    const kith_state *now = kith_session_state(loop, 0);
    const uint32_t home = now->identities[kith_cover_of(now->cover, node).items[0]].number;
    uint32_t far = now->identities[kith_cover_of(now->cover, other).items[0]].number;
    const kith_detector_row *row = kith_session_row(loop, kith_session_lead(loop));
    assert_ok(kith_session_place(loop, &node, 1, &far, 1, KITH_PLACE_ONLY, &test_error));
    assert_true(row->predicted == 0 && row->predictions == 1);
    assert_ok(kith_session_undo(loop, &test_error));
    assert_int_equal(row->predictions, 0);
    assert_int_equal(test_next_question(loop).a, node);
    assert_ok(kith_session_place(loop, &node, 1, &home, 1, KITH_PLACE_ONLY, &test_error));
    assert_true(row->predicted == 1 && row->predictions == 1);
    /* Nobody asked for this one. */
    assert_ok(kith_session_new_community(loop, "further", &far, &test_error));
    assert_ok(kith_session_place(loop, &node, 1, &far, 1, KITH_PLACE_IN, &test_error));
    test_close_session(loop);
    loop = test_open_session(path, "p");
    row = kith_session_row(loop, kith_session_lead(loop));
    assert_true(row->predicted == 1 && row->predictions == 1);
    test_close_session(loop);
}

static void choices_and_names_survive_a_resume(void **state)
{
    (void)state;
    const char *path = test_path("choices.kith");
    kith_session *loop = test_new_session(path, "guided", "p");
    assert_ok(kith_session_add_cover(loop, "theirs", test_file("cover.txt", "1\t2\t3\n4\t5\t6\n"),
                                     NULL, &test_error));
    assert_ok(kith_session_set_lead(loop, "theirs", &test_error));
    assert_ok(kith_session_set(loop, "ksim", "k=3", &test_error));
    assert_ok(kith_session_set_budget(loop, "1%", &test_error));
    assert_ok(kith_session_set_guideline(loop, "'; drop table log; --", &test_error));
    const uint32_t number = kith_session_state(loop, 0)->identities[1].number;
    assert_ok(kith_session_name_community(loop, number, "first name", &test_error));
    assert_ok(kith_session_name_community(loop, number, "East", &test_error));
    test_close_session(loop);
    loop = test_open_session(path, "p");
    assert_string_equal(kith_session_info(loop).strategy->name, "guided");
    assert_string_equal(kith_session_info(loop).guideline, "'; drop table log; --");
    assert_int_equal(kith_session_info(loop).budget, 48 * 47 / 2 / 100);
    assert_string_equal(kith_session_row(loop, kith_session_lead(loop))->name, "theirs");
    assert_string_equal(kith_session_community_name(loop, kith_session_state(loop, 0), 1), "East");
    assert_ok(kith_session_set_lead(loop, "ksim", &test_error));
    assert_near(kith_session_row(loop, kith_session_lead(loop))->settings.values[0], 3, 0);
    test_answer_truthfully(loop, 11);
    assert_int_equal(kith_session_prompt(loop).state, KITH_OUT_OF_BUDGET);
    test_close_session(loop);
}

static void communities_keep_their_numbers_through_splits_and_merges(void **state)
{
    (void)state;
    kith_state *first = NULL, *second = NULL;
    assert_ok(kith_state_follow(NULL, test_cover(13, "0 1 2 3 4|5 6 7 8|9 10 11"), 0, &first,
                                &test_error));
    assert_ok(kith_state_follow(first, test_cover(13, "0 1|2 3 4 12|5 6 7 8 9 10 11"), 1, &second,
                                &test_error));
    const kith_identity *now = second->identities;
    assert_true(now[0].is_new && now[0].number == 4 && now[0].split_from == 1);
    assert_true(now[1].number == 1 && now[1].lost == 2 && now[1].gained_node == 12);
    assert_true(now[2].number == 2 && now[2].merged_with == 3 && now[2].gained == 3);
    assert_near(second->moved, 6.0 / 13, 1e-12);
    kith_state_free(first);
    kith_state_free(second);
}

static void no_two_communities_get_one_suggested_name(void **state)
{
    (void)state;
    const kith_sources sources = {.graph = test_file("star.txt", "hub a\nhub b\nhub c\n")};
    const char *cover = test_file("petals.txt", "hub\ta\tb\nhub\tb\tc\nhub\ta\tc\n");
    kith_session *loop = NULL;
    assert_ok(kith_session_create_with(NULL, &sources, NULL, NULL, &loop, &test_error));
    assert_ok(kith_session_add_cover(loop, NULL, cover, NULL, &test_error));
    assert_ok(kith_session_set_lead(loop, "petals", &test_error));
    const char *const names[] = {"hub", "hub (2)", "hub (3)"};
    for (uint32_t c = 0; c < KITH_COUNT(names); c++)
        assert_string_equal(kith_session_community_name(loop, kith_session_state(loop, 0), c),
                            names[c]);
    test_close_session(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undo_and_redo_walk_the_questions_across_a_resume),
        cmocka_unit_test(skipped_pairs_come_back_in_order),
        cmocka_unit_test(no_pair_comes_twice_unless_marked),
        cmocka_unit_test(the_sql_view_and_a_resume_agree_with_the_ledger),
        cmocka_unit_test(kappa_matches_the_formulas),
        cmocka_unit_test(the_recheck_of_a_colleagues_answer_counts_once_and_can_be_undone),
        cmocka_unit_test(after_a_crash_the_communities_are_those_of_the_chosen_lead),
        cmocka_unit_test(a_rescue_loses_nothing_after_the_undo_of_a_lost_answer),
        cmocka_unit_test(a_named_session_leads_on_to_where_its_answers_were_carried),
        cmocka_unit_test(a_model_that_cannot_be_read_is_made_afresh),
        cmocka_unit_test(predictions_count_first_sight_and_follow_undo),
        cmocka_unit_test(placements_that_were_asked_for_are_predicted_too),
        cmocka_unit_test(choices_and_names_survive_a_resume),
        cmocka_unit_test(communities_keep_their_numbers_through_splits_and_merges),
        cmocka_unit_test(no_two_communities_get_one_suggested_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
