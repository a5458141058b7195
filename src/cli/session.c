#include "cli/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/console.h"
#include "cli/load.h"
#include "session/audit.h"

kith_status kith_finish_session(kith_session *session, kith_status status)
{
    kith_error closing;
    if (kith_session_close(session, &closing) != KITH_OK && status == KITH_OK)
        kith_note("kith: warning: the answers are saved, but the latest communities are not: %s",
                  closing.message);
    return status;
}

kith_status kith_with_session(const kith_call *call, bool read_only, kith_session_work work,
                              kith_error *error)
{
    KITH_TRY(kith_check_flags_for_session(call, kith_call_operand(call, 0), error));
    kith_session_options options = kith_call_session_options(call);
    options.read_only = read_only;
    kith_session *session = NULL;
    KITH_TRY(
        kith_session_open_with(kith_call_operand(call, 0), &options, &call->task, &session, error));
    return kith_finish_session(session, work(call, session, error));
}

kith_status kith_with_communities(const kith_call *call, kith_session_work work, kith_error *error)
{
    const char *path = kith_call_operand(call, 0);
    kith_session_options options = kith_call_session_options(call);
    options.read_only = true;
    kith_session *session = NULL, *writable = NULL;
    KITH_TRY(kith_session_open_with(path, &options, &call->task, &session, error));
    options.read_only = false;
    /* A --detector holds for this one look. */
    if (!kith_session_state_is_current(session) && !options.detector &&
        kith_session_open_with(path, &options, &call->task, &writable, NULL) == KITH_OK) {
        kith_session_close(session, NULL);
        session = writable;
    }
    return kith_finish_session(session, work(call, session, error));
}

kith_status kith_apply_settings(const kith_call *call, kith_session *session, kith_error *error)
{
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = kith_call_nth(call, KITH_FLAG_SET, i)); i++) {
        char owner[128];
        const size_t length = strcspn(assignment, ".=");
        const bool names_owner = assignment[length] == '.';
        if (names_owner)
            snprintf(owner, sizeof owner, "%.*s", (int)length, assignment);
        else
            snprintf(owner, sizeof owner, "%s",
                     kith_session_row(session, kith_session_lead(session))->name);
        KITH_TRY(
            kith_session_set(session, owner, assignment + (names_owner ? length + 1 : 0), error));
    }
    return KITH_OK;
}

void kith_fields_audit(kith_cli_fields *fields, const kith_session *session)
{
    const kith_audit audit = kith_session_audit(session);
    if (!audit.answers && !audit.running)
        return;
    kith_fields_count(fields, "audit_answers", audit.answers);
    kith_fields_real(fields, "audit_right", audit.right);
    kith_fields_real(fields, "audit_low", audit.low);
    kith_fields_real(fields, "audit_high", audit.high);
}

void kith_note_no_question(const kith_session *session)
{
    const kith_session_facts info = kith_session_info(session);
    const kith_asking state = kith_session_prompt(session).state;
    const char *other = strcmp(info.strategy->name, "guided") == 0 ? "random" : "guided";
    if (state == KITH_OUT_OF_BUDGET)
        kith_note("The budget of %" PRIu64 " answer%s is spent. Export, or go on with a larger "
                  "--budget.",
                  info.budget, kith_plural(info.budget));
    else if (info.focus_community || info.focus_node != KITH_NONE)
        kith_note("%s has nothing more to ask there. Go on without --focus.", info.strategy->name);
    else if (info.strategy->fixes_communities)
        kith_note("No nodes left: each one is confirmed, audited or skipped. Another --strategy "
                  "ends the audit.");
    else if (info.strategy->asks_nodes)
        kith_note("No nodes left: %s has nothing more to ask. Export, or check the result with "
                  "--strategy audit.",
                  info.strategy->name);
    else if (state == KITH_ONE_COMMUNITY)
        kith_note("No pairs left: %s sees a single community, so no boundary to ask about. Try "
                  "--strategy %s.",
                  info.strategy->name, other);
    else if (!info.strategy->basis)
        kith_note("No pairs left: every pair has been asked.");
    else
        kith_note("No pairs left: %s has nothing more to ask. Export, or go on with --strategy %s.",
                  info.strategy->name, other);
}
