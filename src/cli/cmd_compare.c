#include <math.h>
#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/input.h"

/* Above this the slow detectors take minutes, and run only when named. */
static const uint64_t most_edges_for_slow = 200000;

typedef struct comparison {
    const kith_call *call;
    kith_input input;
    KITH_VEC(kith_trial) trials;
    kith_listing listing;
    uint32_t failures;
} comparison;

typedef KITH_VEC(const kith_detector *) detectors;

/* Adds the detectors of a list with commas. */
static kith_status add_named(const char *list, detectors *named, kith_error *error)
{
    do {
        char name[64] = "";
        const size_t length = strcspn(list, ",");
        strncat(name, list, KITH_MIN(length, sizeof name - 1));
        const kith_detector *detector = NULL;
        KITH_TRY(kith_detector_find(name, &detector, error));
        if (!kith_vec_push(named, detector))
            return kith_fail_memory(error);
        list += length + strspn(list + length, ", ");
    } while (*list);
    return KITH_OK;
}

static bool runs_unasked(const kith_detector *detector, const kith_graph *graph)
{
    if (!detector->slow || graph->edge_count <= most_edges_for_slow)
        return true;
    kith_note("kith: %s is left out, as it is slow on so large a network; --detector %s runs it",
              detector->name, detector->name);
    return false;
}

static kith_status plan_trials(comparison *c, const detectors *named, kith_error *error)
{
    for (size_t i = 0; i < (named->count ? named->count : kith_detector_count()); i++) {
        const kith_detector *detector = named->count ? named->items[i] : kith_detector_at(i);
        if ((named->count || runs_unasked(detector, c->input.graph)) &&
            !kith_vec_push(&c->trials, kith_trial_of(&c->input, detector)))
            return kith_fail_memory(error);
    }
    return KITH_OK;
}

static kith_status assign(comparison *c, const char *assignment, kith_error *error)
{
    bool found = false;
    for (size_t i = 0; i < c->trials.count; i++) {
        const kith_detector *detector = c->trials.items[i].detector;
        const char *own = kith_setting_after_owner(assignment, detector->name);
        found |= own != NULL;
        if (own)
            KITH_TRY(kith_settings_assign(&c->trials.items[i].settings, detector->settings,
                                          detector->name, own, error));
    }
    return found ? KITH_OK
                 : kith_fail(error, KITH_ERROR_USAGE,
                             "'%s' names no detector of this comparison; write --set "
                             "DETECTOR.KEY=VALUE, as in ksim.k=3",
                             assignment);
}

static kith_status add_row(comparison *c, const char *name, const kith_cover *cover, double seconds,
                           kith_error *error)
{
    kith_scores scores;
    KITH_TRY(
        kith_score(c->input.graph, cover, c->input.truth, c->input.constraints, &scores, error));
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "detector", name);
    kith_fields_scores(&fields, &scores);
    kith_fields_real(&fields, "seconds", round(seconds * 1e6) / 1e6);
    return kith_listing_add(&c->listing, &fields, error);
}

/* One detector's failure does not cost the others' results. */
static kith_status run_trial(comparison *c, kith_trial *trial, kith_error *error)
{
    if (kith_trial_run(c->call, &c->input, trial, error) != KITH_OK) {
        kith_note("kith: %s: %s", trial->detector->name, error->message);
        c->failures++;
        return KITH_OK;
    }
    const kith_status status =
        add_row(c, trial->detector->name, trial->cover, trial->seconds, error);
    kith_cover_free(trial->cover);
    return status;
}

static kith_status add_fixed_rows(comparison *c, kith_error *error)
{
    for (size_t i = 0; c->input.session && i < kith_session_row_count(c->input.session); i++) {
        const kith_detector_row *row = kith_session_row(c->input.session, i);
        if (!row->detector && row->cover)
            KITH_TRY(add_row(c, row->name, row->cover, NAN, error));
    }
    const char *path = NULL;
    for (size_t i = 1; (path = kith_call_operand(c->call, i)); i++) {
        kith_cover *cover = NULL;
        KITH_TRY(kith_load_cover(c->call, path, c->input.graph, &cover, error));
        const kith_status status = add_row(c, path, cover, NAN, error);
        kith_cover_free(cover);
        KITH_TRY(status);
    }
    return KITH_OK;
}

static kith_status compare(comparison *c, detectors *named, kith_error *error)
{
    const char *value = NULL;
    for (size_t i = 0; (value = kith_call_nth(c->call, KITH_FLAG_DETECTOR, i)); i++)
        KITH_TRY(add_named(value, named, error));
    KITH_TRY(kith_input_open(c->call, &c->input, error));
    KITH_TRY(plan_trials(c, named, error));
    for (size_t i = 0; (value = kith_call_nth(c->call, KITH_FLAG_SET, i)); i++)
        KITH_TRY(assign(c, value, error));
    KITH_TRY(add_fixed_rows(c, error));
    for (size_t i = 0; i < c->trials.count; i++)
        KITH_TRY(run_trial(c, &c->trials.items[i], error));
    if (c->failures)
        return kith_fail(error, KITH_ERROR_INPUT, "%u of the detectors failed", c->failures);
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    comparison c = {.call = call, .listing.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    detectors named = {0};
    const kith_status status = compare(&c, &named, error);
    free(named.items);
    free(c.trials.items);
    kith_input_close(&c.input);
    return kith_listing_finish(&c.listing, status, error);
}

const kith_command kith_cmd_compare = {
    .name = "compare",
    .usage = "INPUT [COVER...] [--truth FILE] [--json]",
    .summary = "Run all detectors side by side, with scores and times",
    .details = "INPUT is a graph or a session. Each COVER, made by any tool, gets a row too. "
               "--detector takes a list with commas, and --set takes DETECTOR.KEY=VALUE. Above "
               "200,000 edges the slow detectors run only when named.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_DETECTOR, KITH_FLAG_SET, KITH_FLAG_CONSTRAINTS,
                        KITH_FLAG_SKIP_UNKNOWN, KITH_FLAG_IGNORE_ANSWERS, KITH_FLAG_JSON,
                        KITH_FLAG_SEED, KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .run = run,
};
