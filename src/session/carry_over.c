/* Gives a new session the settings of one on an earlier version of its network. What was chosen for
 * the new one stays. A setting that no longer fits, such as a column that is gone, gets a warning.
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "session/internal.h"

typedef struct carrying {
    kith_session *session;
    const kith_session *old;
    const uint32_t *nodes; /* old to new, or KITH_NONE */
    kith_strings *warnings;
    kith_error error;
} carrying;

static void check(carrying *work, kith_status status, const char *what)
{
    if (status != KITH_OK)
        kith_strings_printf(work->warnings, "%s could not be carried over: %s", what,
                            work->error.message);
}

static void carry_settings(carrying *work, const char *owner, const kith_setting *list,
                           const kith_settings *old, const kith_settings *own)
{
    kith_text assignment = {0};
    for (size_t i = 0; i < kith_settings_count(list); i++) {
        if (old->values[i] == list[i].initial || (own && own->values[i] != list[i].initial))
            continue;
        kith_text_clear(&assignment);
        kith_text_printf(&assignment, "%s=", list[i].key);
        kith_setting_format(&list[i], old->values[i], &assignment);
        check(work,
              kith_session_set(work->session, owner, kith_text_get(&assignment), &work->error),
              "a setting");
    }
    free(assignment.chars);
}

static kith_status translate_cover(carrying *work, const kith_cover *old, kith_cover **cover)
{
    kith_memberships list = {0};
    const bool listed = kith_cover_list(old, &list);
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++) {
        list.items[kept] = list.items[i];
        list.items[kept].node = work->nodes[list.items[i].node];
        kept += list.items[kept].node != KITH_NONE;
    }
    const kith_status status = listed
                                   ? kith_cover_build(work->session->graph->node_count, list.items,
                                                      kept, &old->names, cover, &work->error)
                                   : kith_fail_memory(&work->error);
    free(list.items);
    return status;
}

static kith_status carry_cover(carrying *work, const kith_runner *old)
{
    kith_cover *cover = NULL;
    KITH_TRY(translate_cover(work, old->cover, &cover));
    return kith_session_keep_cover(work->session, old->name, cover, &work->error);
}

static kith_status carry_truth(carrying *work)
{
    kith_graph *graph = work->session->graph;
    kith_cover *truth = NULL;
    KITH_TRY(translate_cover(work, work->old->data.truth, &truth));
    kith_session_pause(work->session);
    for (size_t i = 0; i < work->old->graph->attributes.count; i++) {
        const kith_attribute *old = &work->old->graph->attributes.items[i];
        uint32_t column = 0;
        if (old->holds_truth &&
            kith_graph_find_attribute(graph, old->name, &column, NULL) == KITH_OK)
            graph->attributes.items[column].holds_truth = true;
    }
    return kith_session_keep_truth(work->session, truth, &work->error);
}

static void carry_rows(carrying *work)
{
    kith_session *session = work->session;
    const kith_runners *rows = &work->old->rows;
    for (size_t i = 0; i < rows->runners.count; i++) {
        const kith_runner *old = rows->runners.items[i];
        const kith_runner *own = kith_session_runner_named(session, old->name);
        if (old->row.detector)
            carry_settings(work, old->name, old->row.detector->settings, &old->row.settings,
                           own ? &own->row.settings : NULL);
        else if (!own)
            check(work, carry_cover(work, old), "a cover");
    }
    if (rows->picked_lead && !session->rows.picked_lead)
        check(work, kith_session_set_lead(session, rows->picked_lead->name, &work->error),
              "the lead");
}

static const char *unless_chosen(const char *own, const char *old)
{
    return (own && *own) || !old || !*old ? NULL : old;
}

void kith_session_carry_over(kith_session *session, const kith_session *old, const uint32_t *nodes,
                             kith_strings *warnings)
{
    carrying work = {session, old, nodes, warnings, {0}};
    const kith_choices *own = &session->choices, *was = &old->choices;
    char seed[24], budget[24];
    snprintf(seed, sizeof seed, "%" PRIu64, was->seed);
    snprintf(budget, sizeof budget, "%" PRIu64, was->budget);
    /* An audit is of the old communities, so it does not go on. */
    const bool keeps_strategy = !own->strategy_chosen && !was->strategy->fixes_communities;
    const kith_session_options options = {.strategy = keeps_strategy ? was->strategy->name : NULL,
                                          .seed = own->seed == 1 ? seed : NULL,
                                          .budget = own->budget == KITH_NO_BUDGET ? budget : NULL};
    check(&work, kith_session_apply_options(session, &options, &work.error), "the strategy");
    if (unless_chosen(own->guideline, was->guideline))
        check(&work, kith_session_set_guideline(session, was->guideline, &work.error),
              "the guideline");
    if (was->blind)
        check(&work, kith_session_set_blind(session, true, &work.error), "blind mode");
    check(&work,
          kith_session_set_columns(
              session, unless_chosen(own->use, was->use), unless_chosen(own->ignore, was->ignore),
              unless_chosen(own->column_types, was->column_types), &work.error),
          "the choice of columns");
    for (size_t i = 0; i < kith_strategy_count(); i++)
        carry_settings(&work, kith_strategy_at(i)->name, kith_strategy_at(i)->settings,
                       &was->strategy_settings[i], &own->strategy_settings[i]);
    carry_rows(&work);
    if (old->data.truth && !session->data.truth)
        check(&work, carry_truth(&work), "the truth");
}
