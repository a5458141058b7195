#include "cli/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/console.h"
#include "cli/load.h"

kith_status kith_finish_session(kith_session *loop, kith_status status)
{
    kith_error closing;
    if (kith_session_close(loop, &closing) != KITH_OK && status == KITH_OK)
        kith_note("kith: warning: the answers are saved, but the latest communities are not: %s",
                  closing.message);
    return status;
}

kith_status kith_with_session(const kith_call *call, bool read_only, kith_session_work work,
                              kith_error *error)
{
    KITH_TRY(kith_check_flags_for_session(call, kith_call_operand(call, 0), error));
    kith_session_options options = kith_call_loop_options(call);
    options.read_only = read_only;
    kith_session *loop = NULL;
    KITH_TRY(
        kith_session_open_with(kith_call_operand(call, 0), &options, &call->task, &loop, error));
    return kith_finish_session(loop, work(call, loop, error));
}

kith_status kith_apply_settings(const kith_call *call, kith_session *loop, kith_error *error)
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
                     kith_session_row(loop, kith_session_lead(loop))->name);
        KITH_TRY(kith_session_set(loop, owner, assignment + (names_owner ? length + 1 : 0), error));
    }
    return KITH_OK;
}

void kith_note_no_question(const kith_session *loop)
{
    const kith_session_facts info = kith_session_info(loop);
    const kith_asking state = kith_session_prompt(loop).state;
    const char *other = strcmp(info.strategy->name, "guided") == 0 ? "random" : "guided";
    if (state == KITH_OUT_OF_BUDGET)
        kith_note("The budget of %" PRIu64 " answer%s is spent. Export, or go on with a larger "
                  "--budget.",
                  info.budget, kith_plural(info.budget));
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
