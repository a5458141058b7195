/* Statements that disagree: within one person's, between annotators, and between copies. */
#include <stdio.h>
#include <string.h>

#include "session/internal.h"
#include "support/sessions.h"

/* Nodes 12 * g to 12 * g + 11 are planted group g. */
static kith_session *new_session(const char *name, const char *annotator)
{
    kith_session *session = test_new_session(name ? test_path(name) : NULL, NULL, annotator);
    size_t count = 0;
    assert_ok(kith_session_communities(session, &count, &test_error));
    assert_int_equal(count, 4);
    return session;
}

static uint32_t home_of(const kith_session *session, uint32_t node)
{
    const kith_state *now = kith_session_state(session, 0);
    const kith_span homes = kith_cover_of(now->cover, node);
    require(homes.count == 1);
    return now->identities[homes.items[0]].number;
}

static bool is_in(const kith_session *session, uint32_t node, uint32_t number)
{
    return kith_span_has(kith_session_members(session, number), node);
}

static void place(kith_session *session, uint32_t node, uint32_t number, kith_placement placement)
{
    assert_ok(kith_session_place(session, &node, 1, &number, number > 0, placement, &test_error));
}

static void speak_as(kith_session *session, const char *annotator)
{
    assert_ok(kith_session_set_annotator(session, annotator, &test_error));
}

static void assert_warns(const kith_session *session, const char *part)
{
    require(kith_session_warning(session, 0));
    assert_contains(kith_session_warning(session, 0), part);
}

static kith_answer last_statement(const kith_session *session, const char *annotator)
{
    kith_answers all = {0};
    kith_answer found = {0};
    require(kith_ledger_statements(&session->ledger, &all));
    for (size_t i = 0; i < all.count; i++)
        if (strcmp(all.items[i].annotator, annotator) == 0 &&
            all.items[i].kind != KITH_STATEMENT_ONLY)
            found = all.items[i];
    free(all.items);
    require(found.annotator);
    return found;
}

static size_t import(kith_session *session, const kith_session *other)
{
    size_t added = 0;
    assert_ok(kith_session_import(session, other->path, 0, &added, &test_error));
    return added;
}

static void of_two_that_cannot_both_hold_the_later_does_and_kith_says_which(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    const uint32_t inner = home_of(session, 0), outer = home_of(session, 12);
    assert_ok(kith_session_name_community(session, inner, " Inner ", &test_error));
    assert_ok(kith_session_name_community(session, outer, "Outer", &test_error));
    place(session, 0, inner, KITH_PLACE_IN);
    place(session, 0, outer, KITH_PLACE_NOT_IN);
    assert_null(kith_session_warning(session, 0));
    assert_ok(kith_session_nest(session, inner, outer, &test_error));
    assert_warns(session, "\"1 not in Outer\" gives way to \"Inner nested in Outer\"");
    assert_true(is_in(session, 0, outer));
    place(session, 0, outer, KITH_PLACE_NOT_IN);
    assert_warns(session, "\"1 in Inner\" gives way to \"1 not in Outer\"");
    assert_false(is_in(session, 0, inner));

    place(session, 1, inner, KITH_PLACE_IN);
    place(session, 30, inner, KITH_PLACE_IN);
    assert_ok(kith_session_answer(session, 1, 30, KITH_CANNOT_LINK, &test_error));
    assert_warns(session, "\"31 in Inner\" gives way to \"2 and 31, different\"");
    assert_true(is_in(session, 1, inner) && !is_in(session, 30, inner));
    place(session, 30, inner, KITH_PLACE_IN);
    assert_warns(session, "\"2 and 31, different\" gives way to \"31 in Inner\"");
    kith_constraints *constraints = NULL;
    assert_ok(kith_session_constraints(session, &constraints, &test_error));
    assert_int_equal(constraints->count, 0);
    kith_constraints_free(constraints);

    place(session, 1, 0, KITH_PLACE_ONLY);
    assert_warns(session, "replaces the earlier \"2 in Inner\"");
    assert_int_equal(kith_session_state(session, 0)->unassigned, 2);
    test_close_session(session);
}

static double kappa_of(const kith_session *session)
{
    kith_agreement agreement;
    assert_ok(kith_ledger_agreement(&session->ledger, &agreement, &test_error));
    return agreement.kappa;
}

static void correcting_a_colleague_is_a_ruling_and_leaves_kappa_alone(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "q");
    for (uint32_t i = 0; i < 8; i++) {
        speak_as(session, i % 2 ? "q" : "p");
        assert_ok(
            kith_session_answer(session, 0, 1 + i / 2, i < 4 || i == 7 ? 1 : -1, &test_error));
    }
    assert_near(kappa_of(session), 0.5, 1e-12);
    assert_int_equal(test_tally(session).disputed, 1);
    speak_as(session, "reviewer");
    const kith_answer slip = last_statement(session, "q");
    assert_ok(kith_session_amend(session, &slip, KITH_ACTION_ANSWER, KITH_CANNOT_LINK, NULL,
                                 &test_error));
    assert_true(last_statement(session, "reviewer").ruling);
    assert_int_equal(last_statement(session, "q").relation, KITH_MUST_LINK);
    assert_int_equal(kith_ledger_verdict(&session->ledger, 0, 4), KITH_CANNOT_LINK);
    assert_true(test_tally(session).disputed == 0 && test_tally(session).answers == 8);
    assert_near(kappa_of(session), 0.5, 1e-12);
    assert_ok(
        kith_session_amend(session, &slip, KITH_ACTION_RETRACT, KITH_NO_LINK, NULL, &test_error));
    assert_near(kappa_of(session), 0.5, 1e-12);
    test_close_session(session);
}

static void the_constraints_say_who_chose_each_pair(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    const char *file = test_file("pair.csv", "node_a,node_b,constraint\n2,3,same\n");
    assert_ok(kith_session_answer(session, 45, 46, KITH_MUST_LINK, &test_error));
    assert_ok(kith_session_import(session, file, 0, NULL, &test_error));
    test_answer_truthfully(session, 1);
    kith_constraints *constraints = NULL;
    assert_ok(kith_session_constraints(session, &constraints, &test_error));
    assert_int_equal(constraints->count, 3);
    assert_int_equal(constraints->links[0].chooser, KITH_CHOSEN_BY_ANNOTATOR);
    assert_int_equal(constraints->links[1].chooser, KITH_CHOSEN_ELSEWHERE);
    assert_int_equal(constraints->links[2].chooser, KITH_CHOSEN_BY_STRATEGY);
    kith_constraints_free(constraints);
    test_close_session(session);
}

/* The benchmark has the time. */
static void a_thousand_annotators_make_one_dispute_a_pair(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    kith_text rows = {0};
    kith_text_put(&rows, "node_a,node_b,constraint,annotator\n");
    for (uint32_t i = 0; i < 20000; i++)
        kith_text_printf(&rows, "1,%u,%s,a%u\n", 2 + i % 20, i / 20 % 4 ? "same" : "different",
                         i / 20);
    assert_ok(
        kith_session_import(session, test_file("crowd.csv", rows.chars), 0, NULL, &test_error));
    free(rows.chars);
    const kith_ledger_counts tally = test_tally(session);
    assert_true(tally.answers == 20000 && tally.must_links == 20 && tally.disputed == 20);
    kith_constraints *constraints = NULL;
    assert_ok(kith_session_constraints(session, &constraints, &test_error));
    assert_true(constraints->annotator_count == 1000 && constraints->votes.count == 20000);
    assert_true(constraints->links[0].agreeing == 750 && constraints->links[0].opposing == 250);
    kith_constraints_free(constraints);
    test_close_session(session);
}

static void only_is_a_vote_against_a_colleagues_other_placement(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    const uint32_t first = home_of(session, 0), second = home_of(session, 12);
    place(session, 1, first, KITH_PLACE_ONLY);
    place(session, 13, second, KITH_PLACE_ONLY);
    place(session, 0, first, KITH_PLACE_ONLY);
    speak_as(session, "q");
    place(session, 1, first, KITH_PLACE_ONLY);
    place(session, 13, second, KITH_PLACE_ONLY);
    assert_near(kappa_of(session), 1, 1e-12);
    place(session, 0, second, KITH_PLACE_ONLY);
    assert_int_equal(test_tally(session).disputed, 2);
    assert_false(kith_session_node_is_confirmed(session, 0));
    assert_near(kappa_of(session), (2.0 / 3 - 4.0 / 9) / (1 - 4.0 / 9), 1e-12);
    speak_as(session, "r");
    place(session, 0, second, KITH_PLACE_ONLY);
    assert_true(home_of(session, 0) == second && kith_session_is_confirmed(session, second, 0));
    assert_ok(kith_session_merge(session, first, second, &test_error));
    assert_true(home_of(session, 0) == first && kith_session_is_confirmed(session, first, 0));
    test_close_session(session);
}

static void copies_agree_on_which_community_is_which(void **state)
{
    (void)state;
    kith_session *ours = new_session("ours", "p"), *theirs = new_session("theirs", "q");
    const uint32_t shared = home_of(ours, 0), locked = home_of(ours, 24);
    uint32_t own[2], other[2];
    assert_ok(kith_session_name_community(ours, shared, "Ours", &test_error));
    assert_ok(kith_session_lock(ours, locked, true, &test_error));
    place(theirs, 47, shared, KITH_PLACE_IN);
    place(theirs, 46, locked, KITH_PLACE_IN);
    /* Both make a community of one name, and another that has the same number in each. */
    for (uint32_t i = 0; i < 2; i++) {
        assert_ok(kith_session_new_community(ours, i ? "Both" : "", &own[i], &test_error));
        assert_ok(kith_session_new_community(theirs, i ? "both" : "", &other[i], &test_error));
        place(ours, 12 + i, own[i], KITH_PLACE_IN);
        place(theirs, 36 + i, other[i], KITH_PLACE_IN);
    }
    assert_int_equal(own[0], other[0]);
    assert_int_equal(import(ours, theirs), 5);
    assert_warns(ours, "\"47 in community");
    assert_true(is_in(ours, 47, shared) && is_in(ours, 37, own[1]));
    assert_true(!is_in(ours, 46, locked) && !is_in(ours, 36, own[0]));
    assert_int_equal(ours->settled.stated.communities.count, 5);

    /* A community is still known after its name has changed, and an undo travels too. */
    assert_ok(kith_session_name_community(theirs, other[1], "Renamed", &test_error));
    place(theirs, 38, other[1], KITH_PLACE_IN);
    assert_int_equal(import(ours, theirs), 2);
    assert_true(kith_session_is_confirmed(ours, own[1], 38));
    assert_ok(kith_session_undo(theirs, &test_error));
    assert_int_equal(import(ours, theirs), 0);
    assert_false(kith_session_is_confirmed(ours, own[1], 38));
    import(theirs, ours);
    assert_int_equal(theirs->settled.stated.communities.count, 5);
    assert_int_equal(import(ours, theirs) + import(theirs, ours), 0);
    test_close_session(theirs);
    test_close_session(ours);
}

static kith_session *session_on(const char *name, const char *edges, const char *const *options)
{
    kith_session *session = NULL;
    assert_ok(kith_session_create(test_path(name), test_file("changing.txt", edges), options, NULL,
                                  NULL, &session, &test_error));
    return session;
}

static void a_changed_graph_keeps_the_names_and_every_setting(void **state)
{
    (void)state;
    char nodes[PATH_MAX + 8];
    snprintf(nodes, sizeof nodes, "nodes=%s",
             test_file("nodes.csv", "id,floor,team\na,1,x\nb,1,x\nc,2,x\nd,2,y\ne,1,y\n"));
    kith_session *old = session_on("old.kith", "a b\nb c\nc a\nc d\nd e\ne f\nf d\n",
                                   (const char *[]){nodes, "strategy=guided", "detector=lmfls",
                                                    "seed=9", "budget=40", "ignore=floor",
                                                    "truth=team", "guideline=By team.", NULL});
    size_t count = 0;
    assert_ok(kith_session_set(old, "pc-slpa", "threshold=0.25", &test_error));
    assert_ok(
        kith_session_add_cover(old, "other", test_file("other.txt", "a b f\n"), NULL, &test_error));
    assert_ok(kith_session_communities(old, &count, &test_error));
    const uint32_t number = home_of(old, 0);
    assert_ok(kith_session_name_community(old, number, "Left", &test_error));
    kith_session *changed = session_on("new.kith", "0 a\na b\nb c\nc a\nc d\nd e\n",
                                       (const char *[]){nodes, "seed=3", NULL});
    import(changed, old);
    assert_null(kith_session_warning(changed, 0));
    const kith_session_facts info = kith_session_info(changed);
    assert_true(info.seed == 3 && info.budget == 40 && info.truth);
    assert_string_equal(info.strategy->name, "guided");
    assert_string_equal(info.guideline, "By team.");
    assert_string_equal(kith_session_lead_runner(changed)->name, "lmfls");
    assert_int_equal(changed->choices.columns_hash, old->choices.columns_hash);
    assert_memory_equal(&kith_session_runner_named(changed, "pc-slpa")->row.settings,
                        &kith_session_runner_named(old, "pc-slpa")->row.settings,
                        sizeof(kith_settings));
    assert_int_equal(kith_cover_size(kith_session_runner_named(changed, "other")->cover), 2);
    assert_ok(kith_session_communities(changed, &count, &test_error));
    assert_string_equal(kith_session_given_name(changed, home_of(changed, 1)), "Left");
    assert_int_equal(home_of(changed, 1), number);
    test_close_session(changed);
    test_close_session(old);
}

static void a_suggested_name_lasts_once_a_node_is_placed_under_it(void **state)
{
    (void)state;
    kith_session *session = session_on("suggested.kith", "a b\nb c\nc a\nd e\ne f\nf d\n", NULL);
    uint32_t number = 0, again = 0;
    assert_int_equal(kith_session_new_community(session, "  ", &number, NULL), KITH_ERROR_USAGE);
    assert_ok(kith_session_find_community(session, "A", &number, &test_error));
    place(session, 5, number, KITH_PLACE_ONLY);
    assert_string_equal(kith_session_given_name(session, number), "a");
    kith_text text = {0};
    kith_session_describe_step(session, kith_session_last_step(session), &text);
    assert_string_equal(text.chars, "f in a only");
    free(text.chars);
    place(session, 0, number, KITH_PLACE_NOT_IN);
    assert_ok(kith_session_find_community(session, "a", &again, &test_error));
    assert_int_equal(again, number);
    test_close_session(session);
}

static void a_split_keeps_the_halves_apart_and_the_name_with_the_confirmed(void **state)
{
    (void)state;
    static const char *const leads[] = {"affiliation", "pc-slpa", "lmfls"};
    for (size_t i = 0; i < KITH_COUNT(leads); i++) {
        kith_session *session = new_session(NULL, "p");
        const uint32_t whole = home_of(session, 0);
        uint32_t half = 0;
        kith_u32s proposed = {0};
        assert_ok(kith_session_propose_split(session, whole, &proposed, &test_error));
        const uint32_t node = proposed.items[0];
        free(proposed.items);
        place(session, node, whole, KITH_PLACE_IN);
        assert_ok(kith_session_split(session, whole, NULL, 0, &half, &test_error));
        assert_ok(kith_session_set_lead(session, leads[i], &test_error));
        assert_ok(kith_session_refresh(session, false, NULL, &test_error));
        const kith_span first = kith_session_members(session, whole);
        const kith_span second = kith_session_members(session, half);
        assert_true(kith_span_has(first, node) && second.count && !kith_span_common(first, second));
        test_close_session(session);
    }
}

static void a_sessions_own_memberships_add_nothing_after_a_merge(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    const char *path = test_path("own.csv");
    const uint32_t kept = home_of(session, 0), merged = home_of(session, 12);
    size_t added = 1;
    place(session, 12, merged, KITH_PLACE_ONLY);
    assert_ok(kith_session_merge(session, kept, merged, &test_error));
    assert_ok(kith_session_export(session, "memberships", path, NULL, &test_error));
    assert_ok(kith_session_import(session, path, 0, &added, &test_error));
    assert_int_equal(added, 0);
    char number[16];
    snprintf(number, sizeof number, "%u", home_of(session, 47));
    assert_int_equal(kith_session_name_community(session, kept, number, NULL), KITH_ERROR_USAGE);
    test_close_session(session);
}

static void a_name_that_came_with_a_merge_stays_until_it_is_removed(void **state)
{
    (void)state;
    kith_session *session = new_session(NULL, "p");
    assert_ok(kith_session_name_community(session, 2, "First", &test_error));
    assert_ok(kith_session_name_community(session, 3, "Second", &test_error));
    assert_ok(kith_session_merge(session, 1, 2, &test_error));
    assert_ok(kith_session_merge(session, 1, 3, &test_error));
    assert_string_equal(kith_session_given_name(session, 1), "First");
    assert_ok(kith_session_name_community(session, 1, "", &test_error));
    assert_null(kith_session_given_name(session, 1));
    test_close_session(session);
}

static void no_import_leaves_two_communities_with_one_name(void **state)
{
    (void)state;
    kith_session *ours = new_session("named", "p");
    const char *rows =
        test_file("case.csv", "node,community,name,relation\n1,,Andes,in\n2,,andes,in\n");
    assert_ok(kith_session_import(ours, rows, 0, NULL, &test_error));
    assert_int_equal(ours->settled.stated.communities.count, 1);
    const uint32_t first = home_of(ours, 12), second = home_of(ours, 24);
    place(ours, 12, first, KITH_PLACE_IN);
    place(ours, 24, second, KITH_PLACE_IN);
    assert_ok(kith_session_save_copy(ours, test_path("renamed"), &test_error));
    kith_session *theirs = test_open_session(test_path("renamed"), "q");
    assert_ok(kith_session_name_community(ours, first, "Twin", &test_error));
    assert_ok(kith_session_name_community(theirs, second, "twin", &test_error));
    import(ours, theirs);
    assert_warns(ours, "gives way to");
    assert_null(kith_session_given_name(ours, first));
    assert_string_equal(kith_session_given_name(ours, second), "twin");
    test_close_session(theirs);
    test_close_session(ours);
}

static void a_merge_and_a_colleagues_name_for_its_part_settle_in_one_exchange(void **state)
{
    (void)state;
    kith_session *ours = new_session("merging", "p"), *theirs = new_session("naming", "q");
    assert_ok(kith_session_merge(ours, 2, 1, &test_error));
    assert_ok(kith_session_name_community(theirs, 1, "Part", &test_error));
    import(ours, theirs);
    import(theirs, ours);
    assert_int_equal(import(ours, theirs) + import(theirs, ours), 0);
    assert_int_equal(kith_session_merged_number(theirs, 1), 2);
    assert_string_equal(kith_session_given_name(theirs, 2), "Part");
    test_close_session(theirs);
    test_close_session(ours);
}

static void nothing_is_asked_about_a_locked_community(void **state)
{
    (void)state;
    for (size_t s = 0; s < kith_strategy_count(); s++) {
        kith_session *session = new_session(NULL, "p");
        size_t ready = 0;
        assert_ok(kith_session_next(session, 10, &ready, &test_error));
        assert_ok(kith_session_lock(session, home_of(session, 0), true, &test_error));
        assert_ok(kith_session_set_strategy(session, kith_strategy_at(s)->name, &test_error));
        assert_ok(kith_session_next(session, 10, &ready, &test_error));
        assert_true(ready > 0);
        for (size_t i = 0; i < ready; i++) {
            const kith_session_question *question = kith_session_question_at(session, i);
            const uint32_t node = KITH_MIN(question->a, question->b);
            assert_true(node >= 12 ||
                        kith_cover_of(kith_session_state(session, 0)->cover, node).count > 1);
        }
        test_close_session(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_two_that_cannot_both_hold_the_later_does_and_kith_says_which),
        cmocka_unit_test(correcting_a_colleague_is_a_ruling_and_leaves_kappa_alone),
        cmocka_unit_test(the_constraints_say_who_chose_each_pair),
        cmocka_unit_test(a_thousand_annotators_make_one_dispute_a_pair),
        cmocka_unit_test(only_is_a_vote_against_a_colleagues_other_placement),
        cmocka_unit_test(copies_agree_on_which_community_is_which),
        cmocka_unit_test(a_changed_graph_keeps_the_names_and_every_setting),
        cmocka_unit_test(a_suggested_name_lasts_once_a_node_is_placed_under_it),
        cmocka_unit_test(a_split_keeps_the_halves_apart_and_the_name_with_the_confirmed),
        cmocka_unit_test(a_sessions_own_memberships_add_nothing_after_a_merge),
        cmocka_unit_test(a_name_that_came_with_a_merge_stays_until_it_is_removed),
        cmocka_unit_test(no_import_leaves_two_communities_with_one_name),
        cmocka_unit_test(a_merge_and_a_colleagues_name_for_its_part_settle_in_one_exchange),
        cmocka_unit_test(nothing_is_asked_about_a_locked_community),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
