/* Probes of what a person waits for. They drive the loop as the screen does, without drawing. */
#include <math.h>
#include <poll.h>

#include "probe.h"
#include "session/internal.h"

enum {
    UPDATES = 31,       /* answers whose effect is awaited */
    LEAST_UPDATES = 15, /* however long they take */
    KEYS = 300,         /* answers given in a hurry, while the detectors run */
    PAUSE_MS = 15,      /* between those */
    PHASE_SECONDS = 5,
};

typedef struct sitting {
    kith_session *loop;
    int wake_fd;
} sitting;

static void take_in(const sitting *s, int most_ms)
{
    struct pollfd wake = {.fd = s->wake_fd, .events = POLLIN};
    if (poll(&wake, 1, most_ms) > 0)
        probe_check(kith_session_collect(s->loop, &probe_error));
}

/* False when no question is left. */
static bool await_question(const sitting *s)
{
    while (kith_session_prompt(s->loop).state == KITH_CHOOSING)
        take_in(s, -1);
    return kith_session_prompt(s->loop).state == KITH_ASKING;
}

/* Until the lead's communities reflect every answer. */
static void await_update(const sitting *s)
{
    const kith_runner *lead = kith_session_lead_runner(s->loop);
    while (lead->row.state == KITH_ROW_STALE && kith_session_cover_is_stale(s->loop, lead))
        take_in(s, -1);
}

static void await_scores(const sitting *s)
{
    while (kith_session_row(s->loop, kith_session_lead(s->loop))->state == KITH_ROW_STALE)
        take_in(s, -1);
}

static void pause_briefly(const sitting *s)
{
    for (const double end = kith_seconds() + PAUSE_MS * 1e-3; kith_seconds() < end;)
        take_in(s, 1);
}

/* The node goes to the first suggestion whose representative it belongs with, or else to a new
 * community. */
static void place(const sitting *s, const kith_cover *truth, uint32_t node)
{
    kith_suggestion suggested[8];
    const size_t count = kith_session_suggestions(s->loop, node, suggested, KITH_COUNT(suggested));
    uint32_t number = 0;
    for (size_t i = 0; i < count && !number; i++)
        if (suggested[i].representative == KITH_NONE ||
            probe_answer(s->loop->graph, truth, node, suggested[i].representative) ==
                KITH_MUST_LINK)
            number = suggested[i].number;
    if (!number)
        probe_check(kith_session_new_community(s->loop, "", &number, &probe_error));
    probe_check(kith_session_place(s->loop, &node, 1, &number, 1, KITH_PLACE_ONLY, &probe_error));
}

static void answer(const sitting *s, const kith_cover *truth)
{
    const kith_prompt prompt = kith_session_prompt(s->loop);
    if (prompt.b == KITH_NONE) {
        place(s, truth, prompt.a);
        return;
    }
    const kith_session_facts info = kith_session_info(s->loop);
    const kith_relation relation = probe_answer(info.graph, truth, prompt.a, prompt.b);
    probe_check(kith_session_answer(s->loop, prompt.a, prompt.b, relation, &probe_error));
}

static uint64_t nanoseconds_since(double started)
{
    return (uint64_t)(1e9 * (kith_seconds() - started));
}

static void report_quantile(const char *key, uint64_t *nanoseconds, size_t count, double share)
{
    kith_sort_u64(nanoseconds, count);
    if (count)
        probe_report(key, 1e-9 * (double)nanoseconds[(size_t)ceil(share * (double)count) - 1]);
}

static void time_updates(const sitting *s, const kith_cover *truth)
{
    uint64_t waits[UPDATES], score_waits[UPDATES];
    size_t count = 0;
    const double end = kith_seconds() + PHASE_SECONDS;
    while (count < UPDATES && (count < LEAST_UPDATES || kith_seconds() < end) &&
           await_question(s)) {
        const double started = kith_seconds();
        answer(s, truth);
        await_update(s);
        waits[count] = nanoseconds_since(started);
        await_scores(s);
        score_waits[count++] = nanoseconds_since(started);
        pause_briefly(s);
    }
    report_quantile("update", waits, count, 0.5);
    report_quantile("scores", score_waits, count, 0.5);
}

/* A key may come just as finished work is being taken in, so each wait includes that. */
static void time_keys(const sitting *s, const kith_cover *truth)
{
    uint64_t waits[KEYS];
    size_t count = 0;
    const double end = kith_seconds() + 2 * PHASE_SECONDS;
    while (count < KEYS && kith_seconds() < end && await_question(s)) {
        poll(NULL, 0, PAUSE_MS);
        const double started = kith_seconds();
        take_in(s, 0);
        if (!await_question(s))
            break;
        answer(s, truth);
        await_question(s);
        waits[count++] = nanoseconds_since(started);
    }
    report_quantile("key", waits, count, 0.99);
}

void probe_session(const probe *asked)
{
    const kith_sources sources = {.graph = asked->edges};
    const kith_session_options options = {
        .strategy = asked->arguments[0], .annotator = "benchmark", .threads = asked->task.threads};
    sitting s = {0};
    const double started = probe_start();
    probe_check(kith_session_create_with(asked->arguments[1], &sources, &options, &asked->task,
                                         &s.loop, &probe_error));
    probe_check(kith_session_start(s.loop, &s.wake_fd, &probe_error));
    if (!await_question(&s))
        probe_check(kith_fail(&probe_error, KITH_ERROR_INPUT, "the strategy has no question"));
    probe_stop(started);
    kith_cover *truth = probe_truth(asked, kith_session_info(s.loop).graph);
    await_scores(&s);
    time_updates(&s, truth);
    time_keys(&s, truth);
    kith_cover_free(truth);
    probe_check(kith_session_close(s.loop, &probe_error));
}

void probe_resume(const probe *asked)
{
    const kith_session_options options = {.annotator = "benchmark", .threads = asked->task.threads};
    sitting s = {0};
    const double started = probe_start();
    probe_check(
        kith_session_open_with(asked->arguments[0], &options, &asked->task, &s.loop, &probe_error));
    probe_check(kith_session_start(s.loop, &s.wake_fd, &probe_error));
    await_question(&s);
    while (!kith_session_state(s.loop, 0))
        take_in(&s, -1);
    probe_stop(started);
    probe_check(kith_session_close(s.loop, &probe_error));
}
