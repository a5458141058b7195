/* Two annotators work on copies of a session and import each other's. Whatever they said, the
 * copies then agree. Communities may have other numbers, so they are compared by what they are. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "session/internal.h"
#include "support/sessions.h"

enum { SPOKEN_NODES = 6, NODE_SPACING = 7 }; /* few, so that the two often meet */

enum { ROUNDS = 3 };

static time_t clock_now = 1800000000;

/* Stands in for the system's. Each statement gets a second of its own, since nothing says which of
 * two within one second came first. */
time_t time(time_t *timer)
{
    if (timer)
        *timer = clock_now;
    return clock_now;
}

static uint32_t any_node(kith_random *random)
{
    return NODE_SPACING * kith_random_below(random, SPOKEN_NODES);
}

static uint32_t any_community(kith_session *session, kith_random *random)
{
    size_t count = 0;
    assert_ok(kith_session_communities(session, &count, &test_error));
    const uint32_t place = kith_random_below(random, (uint32_t)KITH_MAX(count, 1));
    return count ? kith_session_community_at(session, place)->number : 1;
}

static kith_status rule_on_any(kith_session *session, kith_random *random)
{
    kith_answers said = {0};
    require(kith_ledger_statements(&session->ledger, &said));
    const uint32_t place = kith_random_below(random, (uint32_t)KITH_MAX(said.count, 1));
    const kith_relation relation = kith_random_below(random, 2) ? KITH_MUST_LINK : KITH_CANNOT_LINK;
    const kith_status status =
        said.count ? kith_session_rule(session, &said.items[place], relation, NULL) : KITH_OK;
    free(said.items);
    return status;
}

/* A statement may be refused, as one against a lock is. */
static kith_status say_anything(kith_session *session, kith_random *random)
{
    static const char *const names[] = {"north", "south", "east", ""};
    const uint32_t node = any_node(random), other_node = any_node(random);
    uint32_t community = any_community(session, random);
    const uint32_t other = any_community(session, random), pick = kith_random_below(random, 12);
    switch (kith_random_below(random, 17)) {
    case 0:
    case 1:
    case 2:
        return kith_session_answer(session, node, other_node, pick % 2 ? 1 : -1, NULL);
    case 3:
        KITH_TRY(kith_session_new_community(session, names[pick % 4], &community, NULL));
        return kith_session_place(session, &node, 1, &community, 1, KITH_PLACE_IN, NULL);
    case 4:
    case 5:
    case 6:
        return kith_session_place(session, &node, 1, &community, 1, (kith_placement)(pick % 3),
                                  NULL);
    case 7:
        return kith_session_move(session, &node, 1, other, community, NULL);
    case 8:
        return kith_session_name_community(session, community, names[pick % 4], NULL);
    case 9:
        return kith_session_merge(session, community, other, NULL);
    case 10:
        return kith_session_split(session, community, NULL, 0, NULL, NULL);
    case 11:
        return kith_session_nest(session, community, pick % 4 ? other : 0, NULL);
    case 12:
        return kith_session_lock(session, community, pick % 4, NULL);
    case 13:
        return kith_session_dissolve(session, community, NULL);
    case 14:
        return rule_on_any(session, random);
    default:
        return (pick % 3 ? kith_session_undo : kith_session_redo)(session, NULL);
    }
}

static void put_nodes(kith_text *text, const char *what, kith_span nodes)
{
    kith_text_printf(text, "%s%s", nodes.count ? " " : "", nodes.count ? what : "");
    for (uint32_t i = 0; i < nodes.count; i++)
        kith_text_printf(text, " %u", nodes.items[i]);
}

static void put_community(kith_text *text, const kith_settled *settled, uint32_t place)
{
    const kith_stated_community *community = &settled->stated.communities.items[place];
    kith_text_printf(text, "'%s'%s%s%s", settled->names.items[place],
                     community->locked ? " locked" : "", community->dissolved ? " dissolved" : "",
                     community->split_from ? " split" : "");
    put_nodes(text, "has", community->members);
    put_nodes(text, "lacks", community->excluded);
    put_nodes(text, "had", community->anchors);
    if (community->parent == KITH_NONE)
        return;
    kith_text_put(text, " inside ");
    put_community(text, settled, community->parent);
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(kith_text_get(a), kith_text_get(b));
}

/* All that holds, in an order that does not depend on the log's. */
static char *describe(const kith_session *session)
{
    const kith_stated *stated = &session->settled.stated;
    kith_text *lines = kith_alloc(stated->communities.count, sizeof *lines), all = {0};
    require(lines);
    for (uint32_t place = 0; place < stated->communities.count; place++)
        put_community(&lines[place], &session->settled, place);
    qsort(lines, stated->communities.count, sizeof *lines, compare_lines);
    for (size_t i = 0; i < stated->communities.count; i++) {
        kith_text_printf(&all, "%s\n", kith_text_get(&lines[i]));
        free(lines[i].chars);
    }
    free(lines);
    put_nodes(&all, "only", (kith_span){stated->only.items, (uint32_t)stated->only.count});
    for (uint32_t a = 0; a < SPOKEN_NODES * NODE_SPACING; a += NODE_SPACING)
        for (uint32_t b = 0; b < a; b += NODE_SPACING) {
            const kith_topic *pair = kith_ledger_question(&session->ledger, a, b);
            if (pair && pair->verdict != KITH_NO_LINK &&
                !kith_map_has(&session->settled.overridden,
                              (uint32_t)(pair - session->ledger.topics.items)))
                kith_text_printf(&all, " %u%c%u", b, pair->verdict > 0 ? '=' : '/', a);
        }
    kith_text_printf(&all, " disputed %u", test_tally(session).disputed);
    require(!all.failed);
    return all.chars;
}

static void print_log(const kith_session *session)
{
    for (uint32_t place = 0; place < kith_ledger_length(&session->ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(&session->ledger, place);
        print_error("%2u %s %s %s %s %s (%s) nodes %d %d communities %u %u '%.6s' of %u\n", place,
                    entry->at + 14, entry->annotator, kith_action_name(entry->action),
                    kith_statement_form_of(entry->kind)->name,
                    kith_statement_word(entry->kind, entry->relation),
                    kith_origin_name(entry->origin), (int)entry->a, (int)entry->b, entry->community,
                    entry->other, entry->text, entry->nodes.count);
    }
}

static bool copies_agree(kith_session *const copies[2], uint64_t seed)
{
    char *held[] = {describe(copies[0]), describe(copies[1])};
    const bool agree = strcmp(held[0], held[1]) == 0;
    for (size_t i = 0; i < 2; i++) {
        if (!agree) {
            print_error("seed %u, copy %zu:\n%s\n", (unsigned)seed, i, held[i]);
            print_log(copies[i]);
        }
        free(held[i]);
    }
    return agree;
}

/* With `crossing` the files cross in the post, so that neither has the other's import. */
static void exchange(kith_session *const copies[2], bool crossing)
{
    static const char *const sent[] = {"from-p.kith", "from-q.kith"};
    for (size_t i = 0; i < 2; i++) {
        if (i == 1 && !crossing)
            assert_ok(kith_session_import(copies[1], test_path(sent[0]), 0, NULL, &test_error));
        remove(test_path(sent[i]));
        assert_ok(kith_session_save_copy(copies[i], test_path(sent[i]), &test_error));
    }
    if (crossing)
        assert_ok(kith_session_import(copies[1], test_path(sent[0]), 0, NULL, &test_error));
    assert_ok(kith_session_import(copies[0], test_path(sent[1]), 0, NULL, &test_error));
}

static void run_trial(uint64_t seed, bool crossing)
{
    kith_random random = kith_random_stream(seed, 0);
    kith_session *copies[] = {test_new_session(NULL, NULL, "p"), test_new_session(NULL, NULL, "q")};
    for (int round = 0; round < ROUNDS; round++) {
        for (uint32_t left = 2 + kith_random_below(&random, 10); left > 0; left--) {
            clock_now++;
            const kith_status status = say_anything(copies[kith_random_below(&random, 2)], &random);
            assert_true(status == KITH_OK || status == KITH_ERROR_USAGE ||
                        status == KITH_ERROR_INPUT);
        }
        clock_now++;
        exchange(copies, crossing);
        assert_true(copies_agree(copies, seed));
    }
    test_close_session(copies[0]);
    test_close_session(copies[1]);
}

static uint64_t trial_count(void)
{
    const char *asked = getenv("KITH_TRIALS");
    uint64_t trials = 40;
    require(!asked || kith_parse_u64(asked, &trials));
    return trials;
}

static void copies_agree_after_an_exchange(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < trial_count(); seed++)
        run_trial(seed, seed % 2);
}

/* Few trials have conflicts that chain, or an undo that uncovers part of an earlier step. */
static void copies_agree_where_the_order_of_their_logs_differs(void **state)
{
    (void)state;
    static const uint64_t seeds[] = {222, 636, 1309, 2149, 2251};
    for (size_t i = 0; i < KITH_COUNT(seeds); i++)
        run_trial(seeds[i], true);
}

/* With three or more, some are outvoted, also by noes that only follow from an `only`. */
static void a_copy_agrees_with_a_session_that_many_spoke_in(void **state)
{
    (void)state;
    static const char *const annotators[] = {"p", "q", "r", "s", "t"};
    for (uint64_t seed = 0; seed < trial_count(); seed++) {
        kith_random random = kith_random_stream(seed, 1);
        kith_session *copies[] = {test_new_session(NULL, NULL, "p"), NULL};
        const kith_ledger *ledger = &copies[0]->ledger;
        for (uint32_t step = 0; step < 60; step++) {
            clock_now++;
            const char *speaker = annotators[kith_random_below(&random, KITH_COUNT(annotators))];
            assert_ok(kith_session_set_annotator(copies[0], speaker, &test_error));
            const uint32_t node = NODE_SPACING * kith_random_below(&random, 2);
            const uint32_t community = any_community(copies[0], &random);
            const kith_placement how = step % 4 ? KITH_PLACE_IN : KITH_PLACE_ONLY;
            const kith_status status =
                step % 2 ? say_anything(copies[0], &random)
                         : kith_session_place(copies[0], &node, 1, &community, 1, how, NULL);
            assert_true(status == KITH_OK || status == KITH_ERROR_USAGE ||
                        status == KITH_ERROR_INPUT);
            for (size_t t = 0; t < ledger->topics.count; t++)
                assert_true(ledger->topics.items[t].verdict == KITH_NO_LINK ||
                            kith_ledger_holder(ledger, &ledger->topics.items[t]) != KITH_NONE);
        }
        remove(test_path("many.kith"));
        assert_ok(kith_session_save_copy(copies[0], test_path("many.kith"), &test_error));
        assert_ok(kith_session_open_with(test_path("many.kith"), &(kith_session_options){0}, NULL,
                                         &copies[1], &test_error));
        assert_true(copies_agree(copies, seed));
        assert_int_equal(test_tally(copies[0]).placements, test_tally(copies[1]).placements);
        test_close_session(copies[0]);
        test_close_session(copies[1]);
    }
}

static void an_imported_move_keeps_its_time(void **state)
{
    (void)state;
    kith_session *copies[] = {test_new_session(NULL, NULL, "p"), test_new_session(NULL, NULL, "q")};
    const uint32_t node = 0, first = 1, second = 2;
    assert_ok(kith_session_name_community(copies[0], first, "north", &test_error));
    clock_now++;
    assert_ok(kith_session_move(copies[0], &node, 1, first, second, &test_error));
    clock_now++;
    assert_ok(kith_session_merge(copies[1], first, second, &test_error));
    exchange(copies, false);
    /* The merge is the later, so having left one of its parts no longer keeps the node out. */
    for (size_t i = 0; i < 2; i++) {
        assert_true(kith_session_is_confirmed(copies[i], first, node));
        test_close_session(copies[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_agree_after_an_exchange),
        cmocka_unit_test(copies_agree_where_the_order_of_their_logs_differs),
        cmocka_unit_test(a_copy_agrees_with_a_session_that_many_spoke_in),
        cmocka_unit_test(an_imported_move_keeps_its_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
