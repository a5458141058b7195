/* The user's choices: each is saved first, and takes effect only then. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/ascii.h"
#include "session/columns.h"
#include "session/internal.h"

void kith_choices_release(kith_choices *choices)
{
    free(choices->annotator);
    free(choices->guideline);
    free(choices->use);
    free(choices->ignore);
    free(choices->column_types);
    free(choices->strategy_settings);
}

static kith_status save_choice(kith_session *session, const char *key, const char *value,
                               kith_error *error)
{
    kith_store_begin(session->store);
    kith_store_set(session->store, key, "%s", value);
    return kith_store_commit(session->store, error);
}

static kith_status save_number(kith_session *session, const char *key, uint64_t value,
                               kith_error *error)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, value);
    return save_choice(session, key, text, error);
}

/* Commits a choice that outdates the waiting questions. */
static kith_status commit_and_ask_afresh(kith_session *session, kith_error *error)
{
    const kith_queue *queue = &session->agenda.queue;
    kith_queue empty = {.round = queue->round, .ending = KITH_CHOOSING};
    empty.round -= queue->cursor == 0 && queue->questions.list.count > 0;
    kith_put_queue(session->store, &empty);
    KITH_TRY(kith_store_commit(session->store, error));
    kith_session_pause(session);
    kith_queue_clear(&session->agenda.reserve);
    kith_session_adopt(session, &empty);
    return KITH_OK;
}

static kith_status save_and_ask_afresh(kith_session *session, const char *key, const char *value,
                                       kith_error *error)
{
    kith_store_begin(session->store);
    kith_store_set(session->store, key, "%s", value);
    return commit_and_ask_afresh(session, error);
}

static kith_status show_new_lead(kith_session *session, kith_error *error)
{
    const uint32_t length = kith_ledger_length(&session->ledger);
    session->history.quiet_until = length;
    kith_status status = KITH_OK;
    if (!kith_session_state_is_current(session))
        status = kith_session_follow_lead(session, length, error);
    if (status == KITH_OK)
        status = kith_session_show_statements(session, error);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_set_strategy(kith_session *session, const char *name, kith_error *error)
{
    const kith_strategy *strategy = NULL;
    KITH_TRY(kith_strategy_find(name, &strategy, error));
    if (!session->choices.strategy_chosen)
        KITH_TRY(save_number(session, "strategy_chosen", 1, error));
    session->choices.strategy_chosen = true;
    if (strategy == session->choices.strategy)
        return KITH_OK;
    if (strategy->fixes_communities && kith_ledger_length(&session->ledger))
        KITH_TRY(kith_session_catch_up(session, error));
    const kith_audit_record audit = kith_session_audit_under(session, strategy);
    kith_store_begin(session->store);
    kith_store_set(session->store, "strategy", "%s", strategy->name);
    kith_put_audit(session->store, &audit);
    KITH_TRY(commit_and_ask_afresh(session, error));
    session->audit = audit;
    session->choices.strategy = strategy;
    return show_new_lead(session, error);
}

kith_status kith_session_set_lead(kith_session *session, const char *row_name, kith_error *error)
{
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(session, row_name, &runner, error));
    if (runner == session->rows.picked_lead)
        return KITH_OK;
    KITH_TRY(save_choice(session, "lead", runner->name, error));
    session->rows.picked_lead = runner;
    return show_new_lead(session, error);
}

kith_settings *kith_session_strategy_settings(const kith_session *session,
                                              const kith_strategy *strategy)
{
    size_t index = 0;
    while (kith_strategy_at(index) != strategy)
        index++;
    return &session->choices.strategy_settings[index];
}

/* Whose settings they are: a strategy's, or a detector's. */
typedef struct tunable {
    const char *name;
    const kith_setting *list;
    kith_settings *values;
    kith_runner *runner; /* NULL for a strategy */
} tunable;

static kith_status find_tunable(kith_session *session, const char *owner, tunable *found,
                                kith_error *error)
{
    const kith_strategy *strategy = NULL;
    if (kith_strategy_find(owner, &strategy, NULL) == KITH_OK) {
        *found = (tunable){strategy->name, strategy->settings,
                           kith_session_strategy_settings(session, strategy), NULL};
        return KITH_OK;
    }
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(session, owner, &runner, error));
    const kith_detector *detector = runner->row.detector;
    *found = (tunable){runner->name, detector ? detector->settings : NULL, &runner->row.settings,
                       runner};
    return KITH_OK;
}

static void put_setting(kith_store *store, const char *owner, const kith_setting *setting,
                        double value)
{
    char key[256];
    snprintf(key, sizeof key, "setting:%s:%s", owner, setting->key);
    kith_text text = {0};
    kith_setting_format(setting, value, &text);
    if (text.failed)
        kith_store_fail_memory(store);
    kith_store_set(store, key, "%s", kith_text_get(&text));
    free(text.chars);
}

static kith_status save_setting(kith_session *session, const tunable *owner, size_t index,
                                double value, kith_error *error)
{
    kith_store_begin(session->store);
    put_setting(session->store, owner->name, &owner->list[index], value);
    return owner->runner ? kith_store_commit(session->store, error)
                         : commit_and_ask_afresh(session, error);
}

kith_status kith_session_set(kith_session *session, const char *owner, const char *assignment,
                             kith_error *error)
{
    tunable found;
    KITH_TRY(find_tunable(session, owner, &found, error));
    kith_settings next = *found.values;
    KITH_TRY(kith_settings_assign(&next, found.list, found.name, assignment, error));
    for (size_t i = 0; found.list && i < kith_settings_count(found.list); i++)
        if (next.values[i] != found.values->values[i])
            KITH_TRY(save_setting(session, &found, i, next.values[i], error));
    kith_session_pause(session);
    *found.values = next;
    session->history.quiet_until = kith_ledger_length(&session->ledger);
    if (found.runner)
        found.runner->log_length = KITH_NONE; /* so that no part of its cover is kept */
    kith_session_changed(session);
    return KITH_OK;
}

kith_status kith_parse_budget(const char *text, uint32_t node_count, uint64_t *budget,
                              kith_error *error)
{
    *budget = KITH_NO_BUDGET;
    if (kith_same_word(text, "none") || kith_parse_u64(text, budget))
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

kith_status kith_session_set_budget(kith_session *session, const char *budget, kith_error *error)
{
    uint64_t count = 0;
    KITH_TRY(kith_parse_budget(budget, session->graph->node_count, &count, error));
    if (count != session->choices.budget)
        KITH_TRY(count == KITH_NO_BUDGET ? save_choice(session, "budget", "none", error)
                                         : save_number(session, "budget", count, error));
    session->choices.budget = count;
    kith_session_changed(session);
    return KITH_OK;
}

/* A NULL key leaves the text unsaved. */
static kith_status replace_text(kith_session *session, const char *key, const char *text,
                                char **held, kith_error *error)
{
    char *copy = kith_string_copy(text);
    if (!copy)
        return kith_fail_memory(error);
    const kith_status status = key ? save_choice(session, key, text, error) : KITH_OK;
    free(status == KITH_OK ? *held : copy);
    if (status == KITH_OK)
        *held = copy;
    return status;
}

kith_status kith_session_set_guideline(kith_session *session, const char *text, kith_error *error)
{
    return replace_text(session, "guideline", text, &session->choices.guideline, error);
}

/* Not saved: a mailed session must not sign its sender's name to the receiver's answers. */
kith_status kith_session_set_annotator(kith_session *session, const char *name, kith_error *error)
{
    if (!*name)
        return kith_fail(error, KITH_ERROR_USAGE, "an annotator needs a name");
    return replace_text(session, NULL, name, &session->choices.annotator, error);
}

kith_status kith_session_set_share(kith_session *session, const kith_share *share,
                                   kith_error *error)
{
    kith_map asked = {0};
    kith_share copy = *share;
    copy.common.capacity = share->common.count;
    copy.common.items = kith_copy(share->common.items, share->common.count, sizeof(kith_edge));
    kith_status status = KITH_OK;
    if (copy.common.items && kith_ledger_asked(&session->ledger, &asked)) {
        copy.asked_before = (uint32_t)asked.count;
        kith_store_begin(session->store);
        kith_put_share(session->store, &copy);
        status = commit_and_ask_afresh(session, error);
    } else {
        status = kith_fail_memory(error);
    }
    free(status == KITH_OK ? session->share.common.items : copy.common.items);
    if (status == KITH_OK)
        session->share = copy;
    kith_map_release(&asked);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_set_blind(kith_session *session, bool blind, kith_error *error)
{
    KITH_TRY(save_number(session, "blind", blind, error));
    session->choices.blind = blind;
    return KITH_OK;
}

/* ---- All of them at once ---- */

static kith_status set_seed(kith_session *session, const char *text, kith_error *error)
{
    uint64_t seed = 0;
    if (!kith_parse_u64(text, &seed))
        return kith_fail(error, KITH_ERROR_USAGE, "a seed is a whole number, not '%s'", text);
    if (seed != session->choices.seed)
        KITH_TRY(save_and_ask_afresh(session, "seed", text, error));
    session->choices.seed = seed;
    return KITH_OK;
}

kith_status kith_session_apply_options(kith_session *session, const kith_session_options *options,
                                       kith_error *error)
{
    if (options->seed)
        KITH_TRY(set_seed(session, options->seed, error));
    if (options->budget)
        KITH_TRY(kith_session_set_budget(session, options->budget, error));
    if (options->detector)
        KITH_TRY(kith_session_set_lead(session, options->detector, error));
    return options->strategy ? kith_session_set_strategy(session, options->strategy, error)
                             : KITH_OK;
}

static void put_settings(kith_store *store, const char *owner, const kith_setting *list,
                         const kith_settings *values)
{
    for (size_t i = 0; list && i < kith_settings_count(list); i++)
        if (values->values[i] != list[i].initial)
            put_setting(store, owner, &list[i], values->values[i]);
}

void kith_session_put_choices(const kith_session *session, kith_store *store)
{
    const kith_choices *choices = &session->choices;
    kith_store_set(store, "strategy", "%s", choices->strategy->name);
    kith_store_set(store, "strategy_chosen", "%d", choices->strategy_chosen);
    kith_store_set(store, "seed", "%" PRIu64, choices->seed);
    if (choices->budget != KITH_NO_BUDGET)
        kith_store_set(store, "budget", "%" PRIu64, choices->budget);
    if (choices->blind)
        kith_store_set(store, "blind", "1");
    if (choices->guideline)
        kith_store_set(store, "guideline", "%s", choices->guideline);
    if (session->rows.picked_lead)
        kith_store_set(store, "lead", "%s", session->rows.picked_lead->name);
    if (choices->use && (*choices->use || *choices->ignore || *choices->column_types))
        kith_put_columns(
            store, &(kith_column_choices){choices->use, choices->ignore, choices->column_types});
    for (size_t i = 0; i < kith_strategy_count(); i++)
        put_settings(store, kith_strategy_at(i)->name, kith_strategy_at(i)->settings,
                     &choices->strategy_settings[i]);
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        const kith_detector_row *row = &session->rows.runners.items[i]->row;
        put_settings(store, row->name, row->detector ? row->detector->settings : NULL,
                     &row->settings);
    }
}

/* `key` is OWNER:KEY. */
static kith_status load_setting(kith_session *session, const char *key, const char *value)
{
    char owner[256], assignment[256];
    const size_t length = strcspn(key, ":");
    snprintf(owner, sizeof owner, "%.*s", (int)length, key);
    snprintf(assignment, sizeof assignment, "%s=%s", key + length + (key[length] == ':'), value);
    tunable found;
    KITH_TRY(find_tunable(session, owner, &found, NULL));
    return kith_settings_assign(found.values, found.list, owner, assignment, NULL);
}

/* A name that this build lacks, as of an igraph detector, leaves the default in place. */
kith_status kith_session_load_choices(kith_session *session, const kith_store *store,
                                      kith_error *error)
{
    const kith_strategy *strategy = NULL;
    uint64_t number = 0;
    if (kith_strategy_find(kith_store_value(store, "strategy"), &strategy, NULL) == KITH_OK)
        session->choices.strategy = strategy;
    if (kith_parse_u64(kith_store_value(store, "seed"), &number))
        session->choices.seed = number;
    if (kith_parse_u64(kith_store_value(store, "budget"), &number))
        session->choices.budget = number;
    session->choices.blind = strcmp(kith_store_value(store, "blind"), "1") == 0;
    session->choices.strategy_chosen = strcmp(kith_store_value(store, "strategy_chosen"), "1") == 0;
    KITH_TRY(kith_session_load_columns(session, store, error));
    const char *lead = kith_store_value(store, "lead"), *key = NULL, *value = NULL;
    if (*lead && kith_session_find_runner(session, lead, &session->rows.picked_lead, NULL) ==
                     KITH_ERROR_MEMORY)
        return kith_fail_memory(error);
    for (uint32_t cursor = 0; kith_store_next_value(store, "setting:", &cursor, &key, &value);)
        if (load_setting(session, key, value) == KITH_ERROR_MEMORY)
            return kith_fail_memory(error);
    return replace_text(session, NULL, kith_store_value(store, "guideline"),
                        &session->choices.guideline, error);
}
