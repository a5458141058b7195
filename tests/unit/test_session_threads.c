/* The loop with its background threads, driven as the screen drives it. */
#include <poll.h>

#include "base/random.h"
#include "session/internal.h"
#include "support/sessions.h"

static void wait_for_work(kith_session *loop, int wake_fd)
{
    require(kith_session_activity(loop).name); /* or nothing would ever wake us */
    require(poll(&(struct pollfd){wake_fd, POLLIN, 0}, 1, 120000) == 1);
    assert_ok(kith_session_collect(loop, &test_error));
}

static kith_prompt wait_for_question(kith_session *loop, int wake_fd)
{
    while (kith_session_prompt(loop).state == KITH_CHOOSING)
        wait_for_work(loop, wake_fd);
    return kith_session_prompt(loop);
}

static void wait_until_idle(kith_session *loop, int wake_fd)
{
    while (kith_session_activity(loop).name)
        wait_for_work(loop, wake_fd);
}

static void assert_same_question(kith_prompt a, kith_prompt b)
{
    assert_true(a.state == b.state && a.a == b.a && a.b == b.b);
}

static void answer_in_the_background(const char *strategy)
{
    const char *path = test_path(strategy);
    kith_session *loop = test_new_session(path, strategy, "p");
    kith_random random = kith_random_stream(5, 0);
    int wake_fd = -1;
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    for (uint32_t given = 0; given < 30; given++) {
        const kith_prompt prompt = wait_for_question(loop, wake_fd);
        if (prompt.state != KITH_ASKING)
            break;
        const kith_ledger *ledger = kith_session_info(loop).ledger;
        assert_int_equal(kith_ledger_verdict(ledger, prompt.a, prompt.b) != KITH_NO_LINK,
                         prompt.recheck);
        for (uint32_t waits = kith_random_below(&random, 4);
             waits && kith_session_activity(loop).name; waits--)
            wait_for_work(loop, wake_fd);
        assert_same_question(kith_session_prompt(loop), prompt);
        test_answer(loop, prompt, test_true_answer(prompt.a, prompt.b));
    }
    wait_until_idle(loop, wake_fd);
    assert_true(test_tally(loop).answers >= 20);
    for (size_t i = 0; i < kith_session_row_count(loop); i++)
        assert_int_equal(kith_session_row(loop, i)->state, KITH_ROW_CURRENT);
    const kith_prompt last = kith_session_prompt(loop);
    const uint64_t shown = kith_cover_hash(kith_session_state(loop, 0)->cover);
    test_close_session(loop);

    loop = test_open_session(path, "p");
    assert_same_question(
        last.state == KITH_ASKING ? test_next_question(loop) : kith_session_prompt(loop), last);
    assert_int_equal(kith_cover_hash(kith_session_state(loop, 0)->cover), shown);
    test_close_session(loop);
}

static void every_strategy_keeps_its_question_still_and_ends_idle(void **state)
{
    (void)state;
    for (size_t s = 0; s < kith_strategy_count(); s++)
        answer_in_the_background(kith_strategy_at(s)->name);
}

static void change_something(kith_session *loop, kith_random *random)
{
    const uint32_t choice = kith_random_below(random, 8);
    const kith_prompt prompt = kith_session_prompt(loop);
    const uint32_t row = kith_random_below(random, (uint32_t)kith_session_row_count(loop));
    if (choice == 0)
        assert_ok(kith_session_set_strategy(
            loop, kith_strategy_at(row % kith_strategy_count())->name, &test_error));
    else if (choice == 1)
        assert_ok(kith_session_set_lead(loop, kith_session_row(loop, row)->name, &test_error));
    else if (choice == 2)
        assert_ok(kith_session_set(loop, "ksim", row % 2 ? "k=1" : "k=2", &test_error));
    else if (choice == 3)
        kith_session_undo(loop, NULL);
    else if (prompt.state == KITH_ASKING)
        test_answer(loop, prompt, (kith_relation)((int)(row % 3) - 1));
}

static void anything_may_change_while_detectors_run(void **state)
{
    (void)state;
    kith_session *loop = test_new_session(NULL, NULL, "p");
    kith_random random = kith_random_stream(9, 0);
    int wake_fd = -1;
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    for (int step = 0; step < 150; step++) {
        change_something(loop, &random);
        if (kith_random_below(&random, 2) && kith_session_activity(loop).name)
            wait_for_work(loop, wake_fd);
    }
    wait_until_idle(loop, wake_fd);
    const kith_detector_row *lead = kith_session_row(loop, kith_session_lead(loop));
    assert_int_equal(lead->state, KITH_ROW_CURRENT);
    assert_true(kith_cover_equal(kith_session_state(loop, 0)->cover, lead->cover));
    assert_int_not_equal(kith_session_prompt(loop).state, KITH_CHOOSING);
    test_close_session(loop);
}

static void running_out_of_pairs_is_reported(void **state)
{
    (void)state;
    const kith_sources sources = {.graph = test_file("triangle.txt", "a b\nb c\na c\n")};
    kith_session *loop = NULL;
    int wake_fd = -1;
    assert_ok(kith_session_create_with(NULL, &sources, NULL, NULL, &loop, &test_error));
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    assert_int_equal(wait_for_question(loop, wake_fd).state, KITH_ONE_COMMUNITY);
    assert_ok(kith_session_set_strategy(loop, "random", &test_error));
    for (kith_prompt prompt; (prompt = wait_for_question(loop, wake_fd)).state == KITH_ASKING;)
        assert_ok(kith_session_answer(loop, prompt.a, prompt.b, KITH_MUST_LINK, &test_error));
    assert_int_equal(kith_session_prompt(loop).state, KITH_OUT_OF_PAIRS);
    assert_int_equal(test_tally(loop).answers, 3);
    test_close_session(loop);
}

static atomic_bool gate_is_open;

static kith_status fail_to_detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    (void)run, (void)cover;
    return kith_fail(error, KITH_ERROR_INPUT, "it cannot run here");
}

static kith_status detect_at_the_gate(const kith_run *run, kith_cover **cover, kith_error *error)
{
    for (bool open = false; !open; poll(NULL, 0, 1)) {
        open = atomic_load(&gate_is_open);
        if (!kith_task_step(run->task, "waiting", -1))
            return kith_fail_cancelled(error);
    }
    const uint32_t labels[48] = {0};
    return kith_cover_from_labels(KITH_COUNT(labels), labels, cover, error);
}

static kith_status spin(const kith_run *run, kith_cover **cover, kith_error *error)
{
    (void)cover;
    while (!kith_task_cancelled(run->task))
        continue;
    return kith_fail_cancelled(error);
}

static const kith_detector failing = {.name = "failing", .detect = fail_to_detect};

static kith_session *start_with_lead(const kith_detector *detector, int *wake_fd)
{
    kith_session *loop = test_new_session(NULL, NULL, "p");
    require(kith_session_add_runner(loop, detector->name, detector));
    assert_ok(kith_session_set_lead(loop, detector->name, &test_error));
    assert_ok(kith_session_start(loop, wake_fd, &test_error));
    return loop;
}

static void a_row_that_fails_holds_up_no_other(void **state)
{
    (void)state;
    int wake_fd = -1;
    kith_session *loop = start_with_lead(&failing, &wake_fd);
    while (kith_session_activity(loop).name) {
        require(poll(&(struct pollfd){wake_fd, POLLIN, 0}, 1, 120000) == 1);
        kith_session_collect(loop, NULL);
    }
    for (size_t i = 0; i < kith_session_row_count(loop); i++)
        assert_int_equal(kith_session_row(loop, i)->state,
                         i == kith_session_lead(loop) ? KITH_ROW_FAILED : KITH_ROW_CURRENT);
    test_close_session(loop);
    loop = test_new_session(NULL, NULL, "p");
    require(kith_session_add_runner(loop, failing.name, &failing));
    kith_session_review_rows(loop);
    assert_ok(kith_session_refresh(loop, true, NULL, &test_error));
    test_close_session(loop);
}

static void a_slow_lead_outlasts_answers_but_not_a_change_of_lead(void **state)
{
    (void)state;
    static const kith_detector slow = {.name = "slow", .slow = true, .detect = detect_at_the_gate};
    int wake_fd = -1;
    kith_session *loop = start_with_lead(&slow, &wake_fd);
    const kith_detector_row *row = kith_session_row(loop, kith_session_lead(loop));
    assert_ok(kith_session_answer(loop, 0, 1, KITH_MUST_LINK, &test_error));
    atomic_store(&gate_is_open, true);
    while (!row->cover)
        wait_for_work(loop, wake_fd);
    assert_int_equal(row->history.items[0].answers, 0);
    wait_until_idle(loop, wake_fd);
    atomic_store(&gate_is_open, false);
    assert_ok(kith_session_answer(loop, 0, 2, KITH_MUST_LINK, &test_error));
    assert_ok(kith_session_set_lead(loop, "ksim", &test_error));
    while (kith_session_row(loop, kith_session_lead(loop))->state != KITH_ROW_CURRENT)
        wait_for_work(loop, wake_fd);
    test_close_session(loop);
}

static void a_detector_that_runs_out_of_time_holds_up_no_other(void **state)
{
    (void)state;
    static const kith_detector endless = {.name = "endless", .slow = true, .detect = spin};
    for (int on_screen = 0; on_screen < 2; on_screen++) {
        kith_session *loop = test_new_session(NULL, NULL, "p");
        assert_ok(kith_session_refresh(loop, true, NULL, &test_error));
        const kith_runner *runner = kith_session_add_runner(loop, endless.name, &endless);
        require(runner);
        loop->rows.seconds_unasked = 0.02;
        int wake_fd = -1;
        assert_ok(on_screen ? kith_session_start(loop, &wake_fd, &test_error)
                            : kith_session_refresh(loop, true, NULL, &test_error));
        wait_until_idle(loop, wake_fd);
        for (size_t i = 0; i < kith_session_row_count(loop); i++)
            assert_int_equal(kith_session_row(loop, i)->state,
                             kith_session_row(loop, i) == &runner->row ? KITH_ROW_ON_REQUEST
                                                                       : KITH_ROW_CURRENT);
        kith_session_request(loop, kith_session_row_count(loop) - 1);
        assert_true(runner->row.state == KITH_ROW_STALE &&
                    kith_session_seconds_allowed(loop, runner) == 0);
        test_close_session(loop);
    }
}

/* What `kith export` would write: the members and the numbers. */
static uint64_t hash_of_state(const kith_state *now)
{
    uint64_t hash = kith_cover_hash(now->cover);
    for (uint32_t c = 0; c < now->cover->community_count; c++)
        hash = kith_mix(hash + now->identities[c].number);
    return hash;
}

static uint64_t exported(const char *path)
{
    kith_session *reader = NULL;
    assert_ok(kith_session_open_with(path, &(kith_session_options){.read_only = true, .threads = 1},
                                     NULL, &reader, &test_error));
    assert_ok(kith_session_refresh(reader, false, NULL, &test_error));
    const uint64_t hash = hash_of_state(kith_session_state(reader, 0));
    test_close_session(reader);
    return hash;
}

/* The communities are faint, so that a longer run would find others. */
static void an_export_is_what_the_screen_showed_and_a_look_changes_nothing(void **state)
{
    (void)state;
    const char *path = test_path("look.kith"), *killed = test_path("killed.kith");
    kith_graph *graph = test_planted(8, 15, 0.25, 0.05, 2);
    kith_session *loop = NULL;
    assert_ok(kith_session_create_with(path, &(kith_sources){.graph = "faint", .network = graph},
                                       &(kith_session_options){.strategy = "guided", .threads = 1},
                                       NULL, &loop, &test_error));
    kith_graph_free(graph);
    test_answer_truthfully(loop, 5);
    test_close_session(loop);
    const uint64_t before = exported(path);
    int wake_fd = -1;
    loop = test_open_session(path, "p");
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    wait_until_idle(loop, wake_fd);
    assert_int_equal(hash_of_state(kith_session_state(loop, 0)), before);

    const kith_prompt prompt = wait_for_question(loop, wake_fd);
    assert_ok(kith_session_answer(loop, prompt.a, prompt.b, KITH_MUST_LINK, &test_error));
    wait_until_idle(loop, wake_fd);
    const uint64_t shown = hash_of_state(kith_session_state(loop, 0));
    assert_int_equal(exported(path), shown);
    test_copy_file(path, killed);
    test_close_session(loop);
    assert_int_equal(exported(path), shown);
    loop = test_open_session(killed, "p");
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    wait_until_idle(loop, wake_fd);
    test_close_session(loop);
    assert_int_equal(exported(killed), shown);
}

/* The planted groups. From the first answer on it moves nodes 0 and 47, and with one answer
 * also 46. */
static kith_status detect_restlessly(const kith_run *run, kith_cover **cover, kith_error *error)
{
    uint32_t labels[48];
    for (uint32_t node = 0; node < 48; node++)
        labels[node] = node / 12;
    labels[0] = run->constraints->count ? 1 : 0;
    labels[47] = run->constraints->count ? 2 : 3;
    labels[46] = run->constraints->count == 1 ? 2 : 3;
    return kith_cover_from_labels(48, labels, cover, error);
}

static void an_answer_moves_its_own_surroundings_and_far_nodes_only_if_that_lasts(void **state)
{
    (void)state;
    static const kith_detector restless = {
        .name = "restless", .answers = KITH_ANSWERS_NATIVE, .detect = detect_restlessly};
    int wake_fd = -1;
    kith_session *loop = start_with_lead(&restless, &wake_fd);
    wait_until_idle(loop, wake_fd);
    for (uint32_t answers = 1; answers <= 3; answers++) {
        assert_ok(kith_session_answer(loop, 0, 12 + answers, KITH_MUST_LINK, &test_error));
        wait_until_idle(loop, wake_fd);
        const kith_state *now = kith_session_state(loop, 0);
        assert_true(kith_cover_together(now->cover, 0, 12) &&
                    kith_cover_together(now->cover, 46, 40));
        assert_int_equal(kith_cover_together(now->cover, 47, 30), answers == 3);
        assert_false(now->identities[kith_cover_of(now->cover, 30).items[0]].caused);
        assert_true(now->identities[kith_cover_of(now->cover, 0).items[0]].caused);
        assert_int_equal(now->next_number, 5);
    }
    test_close_session(loop);
}

/* Cliques in a chain, with over 100,000 edges. */
static const char *large_network_file(void)
{
    enum { CLIQUES = 250, SIZE = 30 };
    kith_text text = {0};
    for (uint32_t a = 0; a < CLIQUES * SIZE; a++)
        for (uint32_t b = a + 1; b == a + 1 || b / SIZE == a / SIZE; b++)
            kith_text_printf(&text, "%u %u\n", a, b);
    require(!text.failed);
    const char *path = test_file("large.txt", text.chars);
    free(text.chars);
    return path;
}

static void wait_for_communities(kith_session *loop, int wake_fd)
{
    while (kith_session_cover_is_stale(loop, kith_session_lead_runner(loop)))
        wait_for_work(loop, wake_fd);
    assert_true(kith_cover_equal(kith_session_state(loop, 0)->cover,
                                 kith_session_lead_runner(loop)->cover));
}

static void on_a_large_network_communities_come_before_their_scores(void **state)
{
    (void)state;
    const kith_sources sources = {.graph = large_network_file()};
    kith_session *loop = NULL;
    int wake_fd = -1;
    assert_ok(kith_session_create_with(
        NULL, &sources, &(kith_session_options){.strategy = "guided"}, NULL, &loop, &test_error));
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    const kith_detector_row *lead = kith_session_row(loop, kith_session_lead(loop));
    wait_for_communities(loop, wake_fd);
    assert_ok(kith_session_answer(loop, 1, 2, KITH_CANNOT_LINK, &test_error));
    wait_for_communities(loop, wake_fd);
    assert_false(kith_cover_together(kith_session_state(loop, 0)->cover, 1, 2));
    assert_int_equal(lead->state, KITH_ROW_STALE);
    while (lead->state != KITH_ROW_CURRENT)
        wait_for_work(loop, wake_fd);
    assert_near(lead->scores.values[KITH_SCORE_HONOURED], 1, 0);
    test_close_session(loop);
}

extern const kith_detector kith_pc_slpa;

static atomic_int late_runs; /* begun on the whole network, and not yet ended */
static atomic_bool late_runs_may_end;

/* On the whole network with one answer, it ignores being cancelled, and finds one community. */
static kith_status detect_stubbornly(const kith_run *run, kith_cover **cover, kith_error *error)
{
    static const uint32_t labels[7501] = {0};
    if (run->graph->node_count < KITH_COUNT(labels) || run->constraints->count != 1)
        return kith_detect(&kith_pc_slpa, run, cover, error);
    late_runs++;
    while (!late_runs_may_end)
        poll(NULL, 0, 1);
    late_runs--;
    return kith_cover_from_labels(KITH_COUNT(labels), labels, cover, error);
}

static void an_answer_does_not_wait_for_a_cancelled_run_to_end(void **state)
{
    (void)state;
    const kith_sources sources = {.graph = large_network_file()};
    kith_session *loop = NULL;
    int wake_fd = -1;
    assert_ok(kith_session_create_with(
        NULL, &sources, &(kith_session_options){.strategy = "ac-slpa"}, NULL, &loop, &test_error));
    kith_detector stubborn = kith_pc_slpa;
    stubborn.detect = detect_stubbornly;
    kith_runner *lead = kith_session_lead_runner(loop);
    lead->row.detector = &stubborn;
    assert_ok(kith_session_start(loop, &wake_fd, &test_error));
    wait_for_communities(loop, wake_fd);
    assert_ok(kith_session_answer(loop, 1, 2, KITH_MUST_LINK, &test_error));
    while (!late_runs) {
        poll(NULL, 0, 1);
        assert_ok(kith_session_collect(loop, &test_error));
    }
    assert_ok(kith_session_answer(loop, 3, 4, KITH_CANNOT_LINK, &test_error));
    wait_for_communities(loop, wake_fd);
    assert_int_equal(late_runs, 1);
    assert_false(kith_cover_together(lead->cover, 3, 4));
    late_runs_may_end = true;
    kith_session_pause(loop);
    assert_true(lead->cover->community_count > 200);
    test_close_session(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_strategy_keeps_its_question_still_and_ends_idle),
        cmocka_unit_test(anything_may_change_while_detectors_run),
        cmocka_unit_test(running_out_of_pairs_is_reported),
        cmocka_unit_test(on_a_large_network_communities_come_before_their_scores),
        cmocka_unit_test(an_answer_does_not_wait_for_a_cancelled_run_to_end),
        cmocka_unit_test(a_row_that_fails_holds_up_no_other),
        cmocka_unit_test(a_detector_that_runs_out_of_time_holds_up_no_other),
        cmocka_unit_test(an_export_is_what_the_screen_showed_and_a_look_changes_nothing),
        cmocka_unit_test(an_answer_moves_its_own_surroundings_and_far_nodes_only_if_that_lasts),
        cmocka_unit_test(a_slow_lead_outlasts_answers_but_not_a_change_of_lead),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
