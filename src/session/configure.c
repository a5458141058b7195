/* The user's choices: each is saved first, and takes effect only then. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "session/internal.h"

static kith_status save_choice(kith_session *loop, const char *key, const char *value,
                               kith_error *error)
{
    kith_store_begin(loop->store);
    kith_store_set(loop->store, key, "%s", value);
    return kith_store_commit(loop->store, error);
}

static kith_status save_number(kith_session *loop, const char *key, uint64_t value,
                               kith_error *error)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    return save_choice(loop, key, text, error);
}

/* Saves a choice that outdates the waiting questions. */
static kith_status save_and_ask_afresh(kith_session *loop, const char *key, const char *value,
                                       kith_error *error)
{
    kith_queue empty = {.round = loop->queue.round, .ending = KITH_CHOOSING};
    empty.round -= loop->queue.cursor == 0 && loop->queue.questions.list.count > 0;
    kith_store_begin(loop->store);
    kith_store_set(loop->store, key, "%s", value);
    kith_session_put_queue(loop, &empty);
    KITH_TRY(kith_store_commit(loop->store, error));
    kith_session_pause(loop);
    kith_queue_clear(&loop->reserve);
    kith_session_adopt(loop, &empty);
    return KITH_OK;
}

static kith_status show_new_lead(kith_session *loop, kith_error *error)
{
    const kith_status status = kith_session_follow_lead(loop, loop->ledger.tally.answers, error);
    kith_session_changed(loop);
    return status;
}

kith_status kith_session_set_strategy(kith_session *loop, const char *name, kith_error *error)
{
    const kith_strategy *strategy = NULL;
    KITH_TRY(kith_strategy_find(name, &strategy, error));
    if (strategy == loop->strategy)
        return KITH_OK;
    KITH_TRY(save_and_ask_afresh(loop, "strategy", strategy->name, error));
    loop->strategy = strategy;
    return show_new_lead(loop, error);
}

kith_status kith_session_set_lead(kith_session *loop, const char *row_name, kith_error *error)
{
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(loop, row_name, &runner, error));
    if (runner == loop->picked_lead)
        return KITH_OK;
    KITH_TRY(save_choice(loop, "lead", runner->name, error));
    loop->picked_lead = runner;
    return show_new_lead(loop, error);
}

kith_settings *kith_session_strategy_settings(const kith_session *loop,
                                              const kith_strategy *strategy)
{
    size_t index = 0;
    while (kith_strategy_at(index) != strategy)
        index++;
    return &loop->strategy_settings[index];
}

/* Whose settings they are: a strategy's, or a detector's. */
typedef struct tunable {
    const char *name;
    const kith_setting *list;
    kith_settings *values;
    kith_runner *runner; /* NULL for a strategy */
} tunable;

static kith_status find_tunable(kith_session *loop, const char *owner, tunable *found,
                                kith_error *error)
{
    const kith_strategy *strategy = NULL;
    if (kith_strategy_find(owner, &strategy, NULL) == KITH_OK) {
        *found = (tunable){strategy->name, strategy->settings,
                           kith_session_strategy_settings(loop, strategy), NULL};
        return KITH_OK;
    }
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(loop, owner, &runner, error));
    const kith_detector *detector = runner->row.detector;
    *found = (tunable){runner->name, detector ? detector->settings : NULL, &runner->row.settings,
                       runner};
    return KITH_OK;
}

static kith_status save_setting(kith_session *loop, const tunable *owner, size_t index,
                                double value, kith_error *error)
{
    char key[256];
    snprintf(key, sizeof key, "setting:%s:%s", owner->name, owner->list[index].key);
    kith_text text = {0};
    kith_setting_format(&owner->list[index], value, &text);
    kith_status status = text.failed ? kith_fail_memory(error) : KITH_OK;
    if (status == KITH_OK)
        status = (owner->runner ? save_choice : save_and_ask_afresh)(loop, key, text.chars, error);
    free(text.chars);
    return status;
}

kith_status kith_session_set(kith_session *loop, const char *owner, const char *assignment,
                             kith_error *error)
{
    tunable found;
    KITH_TRY(find_tunable(loop, owner, &found, error));
    kith_settings next = *found.values;
    KITH_TRY(kith_settings_assign(&next, found.list, found.name, assignment, error));
    for (size_t i = 0; found.list && i < kith_settings_count(found.list); i++)
        if (next.values[i] != found.values->values[i])
            KITH_TRY(save_setting(loop, &found, i, next.values[i], error));
    kith_session_pause(loop);
    *found.values = next;
    if (found.runner)
        found.runner->log_length = KITH_NONE; /* so that no part of its cover is kept */
    kith_session_changed(loop);
    return KITH_OK;
}

kith_status kith_parse_budget(const char *text, uint32_t node_count, uint64_t *budget,
                              kith_error *error)
{
    *budget = KITH_NO_BUDGET;
    if (strcasecmp(text, "none") == 0 || kith_parse_u64(text, budget))
        return KITH_OK;
    const size_t length = strlen(text);
    char number[32];
    double share = -1;
    if (length > 1 && length < sizeof number && text[length - 1] == '%') {
        snprintf(number, sizeof number, "%.*s", (int)length - 1, text);
        share = kith_parse_double(number, &share) ? share : -1;
    }
    if (!(share >= 0 && share <= 100))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a budget is a count of answers such as 200, or a share of all pairs "
                         "such as 1%%; not '%s'",
                         text);
    const double pairs = node_count * (node_count - 1.0) / 2;
    *budget = (uint64_t)floor(pairs * share / 100 + 1e-6);
    return KITH_OK;
}

kith_status kith_session_set_budget(kith_session *loop, const char *budget, kith_error *error)
{
    uint64_t count = 0;
    KITH_TRY(kith_parse_budget(budget, loop->graph->node_count, &count, error));
    if (count != loop->budget)
        KITH_TRY(count == KITH_NO_BUDGET ? save_choice(loop, "budget", "none", error)
                                         : save_number(loop, "budget", count, error));
    loop->budget = count;
    kith_session_changed(loop);
    return KITH_OK;
}

/* A NULL key leaves the text unsaved. */
static kith_status replace_text(kith_session *loop, const char *key, const char *text, char **held,
                                kith_error *error)
{
    char *copy = kith_string_copy(text);
    if (!copy)
        return kith_fail_memory(error);
    const kith_status status = key ? save_choice(loop, key, text, error) : KITH_OK;
    free(status == KITH_OK ? *held : copy);
    if (status == KITH_OK)
        *held = copy;
    return status;
}

kith_status kith_session_set_guideline(kith_session *loop, const char *text, kith_error *error)
{
    return replace_text(loop, "guideline", text, &loop->guideline, error);
}

/* Not saved: a mailed session must not sign its sender's name to the receiver's answers. */
kith_status kith_session_set_annotator(kith_session *loop, const char *name, kith_error *error)
{
    if (!*name)
        return kith_fail(error, KITH_ERROR_USAGE, "an annotator needs a name");
    return replace_text(loop, NULL, name, &loop->annotator, error);
}

kith_status kith_session_set_blind(kith_session *loop, bool blind, kith_error *error)
{
    KITH_TRY(save_number(loop, "blind", blind, error));
    loop->blind = blind;
    return KITH_OK;
}

kith_status kith_session_set_truth(kith_session *loop, const char *path, kith_reading *reading,
                                   kith_error *error)
{
    kith_cover *truth = NULL;
    KITH_TRY(kith_read_cover_as(path, &loop->read, loop->graph, &truth, reading, error));
    kith_store_begin(loop->store);
    kith_session_put_truth(loop, truth);
    const kith_status status = kith_store_commit(loop->store, error);
    if (status == KITH_OK)
        kith_session_pause(loop);
    kith_cover_free(status == KITH_OK ? loop->truth : truth);
    KITH_TRY(status);
    loop->truth = truth;
    loop->truth_hash = kith_cover_hash(truth);
    kith_session_changed(loop);
    return KITH_OK;
}

static kith_status set_seed(kith_session *loop, const char *text, kith_error *error)
{
    uint64_t seed = 0;
    if (!kith_parse_u64(text, &seed))
        return kith_fail(error, KITH_ERROR_USAGE, "a seed is a whole number, not '%s'", text);
    if (seed != loop->seed)
        KITH_TRY(save_and_ask_afresh(loop, "seed", text, error));
    loop->seed = seed;
    return KITH_OK;
}

kith_status kith_session_apply_options(kith_session *loop, const kith_session_options *options,
                                       kith_error *error)
{
    if (options->seed)
        KITH_TRY(set_seed(loop, options->seed, error));
    if (options->budget)
        KITH_TRY(kith_session_set_budget(loop, options->budget, error));
    if (options->detector)
        KITH_TRY(kith_session_set_lead(loop, options->detector, error));
    return options->strategy ? kith_session_set_strategy(loop, options->strategy, error) : KITH_OK;
}

/* `key` is OWNER:KEY. */
static kith_status load_setting(kith_session *loop, const char *key, const char *value)
{
    char owner[256], assignment[256];
    const size_t length = strcspn(key, ":");
    snprintf(owner, sizeof owner, "%.*s", (int)length, key);
    snprintf(assignment, sizeof assignment, "%s=%s", key + length + (key[length] == ':'), value);
    tunable found;
    KITH_TRY(find_tunable(loop, owner, &found, NULL));
    return kith_settings_assign(found.values, found.list, owner, assignment, NULL);
}

/* A name that this build lacks, as of an igraph detector, leaves the default in place. */
kith_status kith_session_load_choices(kith_session *loop, const kith_store *store,
                                      kith_error *error)
{
    const kith_strategy *strategy = NULL;
    uint64_t number = 0;
    if (kith_strategy_find(kith_store_value(store, "strategy"), &strategy, NULL) == KITH_OK)
        loop->strategy = strategy;
    if (kith_parse_u64(kith_store_value(store, "seed"), &number))
        loop->seed = number;
    if (kith_parse_u64(kith_store_value(store, "budget"), &number))
        loop->budget = number;
    loop->blind = strcmp(kith_store_value(store, "blind"), "1") == 0;
    const char *lead = kith_store_value(store, "lead"), *key = NULL, *value = NULL;
    if (*lead &&
        kith_session_find_runner(loop, lead, &loop->picked_lead, NULL) == KITH_ERROR_MEMORY)
        return kith_fail_memory(error);
    for (uint32_t cursor = 0; kith_store_next_value(store, "setting:", &cursor, &key, &value);)
        if (load_setting(loop, key, value) == KITH_ERROR_MEMORY)
            return kith_fail_memory(error);
    return replace_text(loop, NULL, kith_store_value(store, "guideline"), &loop->guideline, error);
}
