#include "cli/statement.h"

#include <inttypes.h>

#include "cli/console.h"
#include "cli/session.h"

const char *kith_shown_name(const kith_session *session, uint32_t number)
{
    const char *given = kith_session_given_name(session, number);
    const kith_state *state = kith_session_state(session, 0);
    const uint32_t community = state && !given ? kith_state_find(state, number) : KITH_NONE;
    if (community != KITH_NONE)
        return kith_session_community_name(session, state, community);
    return given ? given : "";
}

void kith_fields_community_name(kith_cli_fields *fields, const kith_session *session,
                                uint32_t number)
{
    kith_fields_count(fields, "community", number);
    kith_fields_text(fields, "name", kith_shown_name(session, number));
}

kith_status kith_report_step(const kith_call *call, const kith_session *session, const char *verb,
                             kith_cli_fields *fields, kith_error *error)
{
    const kith_step step = kith_session_last_step(session);
    const uint32_t answers = kith_ledger_tally(kith_session_info(session).ledger).answers;
    kith_text words = {0};
    kith_strings warnings = {0};
    if (step.entry)
        kith_session_describe_step(session, step, &words);
    for (size_t i = 0; kith_session_warning(session, i); i++)
        fields->failed |= !kith_strings_put(&warnings, kith_session_warning(session, i));
    kith_warn_all(&warnings);
    kith_status status = KITH_OK;
    if (kith_call_has(call, KITH_FLAG_JSON)) {
        kith_fields_text(fields, "statement", kith_text_get(&words));
        kith_fields_count(fields, "answers", answers);
        kith_fields_strings(fields, "warnings", &warnings);
        status = kith_fields_print(fields, true, error);
    } else if (step.entry) {
        kith_note("%s: %s. %" PRIu32 " answer%s in all.", verb, kith_text_get(&words), answers,
                  kith_plural(answers));
        if (kith_session_info(session).strategy->fixes_communities &&
            step.entry->origin != KITH_ORIGIN_ASKED)
            kith_note("It shows once the audit ends: give 'kith next' another --strategy.");
    } else {
        kith_note("Nothing has changed: that was so already.");
    }
    kith_fields_discard(fields);
    kith_strings_release(&warnings);
    free(words.chars);
    return status;
}
