#include <string.h>

#include "cli/console.h"
#include "cli/session.h"
#include "export/export.h"
#include "session/salvage.h"

static kith_status write_out(const kith_call *call, kith_session *loop, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    KITH_TRY(kith_export_find(kith_call_operand(call, 1), &kind, error));
    kith_strings warnings = {0};
    if (kind->needs_lead || kind->needs_every_row)
        KITH_TRY(kith_session_refresh(loop, kind->needs_every_row, &call->task, error));
    kith_progress_clear();
    /* On standard output the result may share the terminal with a progress bar. */
    const char *path = kith_call_text(call, KITH_FLAG_OUTPUT);
    const kith_task *task = path && strcmp(path, "-") != 0 ? &call->task : NULL;
    const kith_status status = kith_export(
        loop, kind, kith_call_text(call, KITH_FLAG_EXPORT_FORMAT), path, task, &warnings, error);
    kith_warn_all(&warnings);
    kith_strings_release(&warnings);
    return status;
}

static kith_status rescue(const kith_call *call, kith_error *error)
{
    const char *session = kith_call_operand(call, 0);
    size_t count = 0;
    KITH_TRY(kith_salvage_constraints(session, kith_call_text(call, KITH_FLAG_OUTPUT),
                                      kith_call_text(call, KITH_FLAG_EXPORT_FORMAT), &count,
                                      error));
    kith_note("kith: warning: %s is damaged. The %zu constraint%s that could be read are exported; "
              "others may be missing. Import them into a new session.",
              session, count, kith_plural(count));
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    KITH_TRY(kith_export_find(kith_call_operand(call, 1), &kind, error));
    const kith_status status = kith_with_session(call, true, write_out, error);
    if (status == KITH_ERROR_DAMAGED && strcmp(kind->name, "constraints") == 0)
        return rescue(call, error);
    return status;
}

static const char *choice(size_t operand, size_t index)
{
    return operand == 1 && index < kith_export_count() ? kith_export_at(index)->name : NULL;
}

const kith_command kith_cmd_export = {
    .name = "export",
    .usage = "SESSION constraints|communities|graph|history|report [--format F] [-o FILE]",
    .summary = "Write a session's constraints, communities, graph, history or report",
    .details = "Without --format, the extension of the output file chooses it. Exporting never "
               "changes the session, and works while it is open elsewhere. From a damaged session, "
               "'constraints' rescues the answers that can still be read.",
    .least_operands = 2,
    .most_operands = 2,
    .flags = KITH_FLAGS(KITH_FLAG_EXPORT_FORMAT, KITH_FLAG_OUTPUT, KITH_FLAG_DETECTOR,
                        KITH_FLAG_STRATEGY, KITH_FLAG_TRUTH, KITH_FLAG_SEED, KITH_FLAG_THREADS),
    .choice = choice,
    .run = run,
};
