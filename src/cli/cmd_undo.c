/* Undo and redo. */
#include "cli/session.h"
#include "cli/statement.h"

static kith_status undo(const kith_call *call, kith_session *session, kith_error *error)
{
    KITH_TRY(kith_session_undo(session, error));
    return kith_report_step(call, session, "Undone", &(kith_cli_fields){0}, error);
}

static kith_status redo(const kith_call *call, kith_session *session, kith_error *error)
{
    KITH_TRY(kith_session_redo(session, error));
    return kith_report_step(call, session, "Redone", &(kith_cli_fields){0}, error);
}

static kith_status run_undo(const kith_call *call, kith_error *error)
{
    return kith_with_session(call, false, undo, error);
}

static kith_status run_redo(const kith_call *call, kith_error *error)
{
    return kith_with_session(call, false, redo, error);
}

const kith_command kith_cmd_undo = {
    .name = "undo",
    .usage = "SESSION",
    .summary = "Take back your last statement",
    .details = "Each call goes one step further back, over your own steps only: give the "
               "--annotator that made them. The log keeps what was undone.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_STATEMENT_FLAGS),
    .run = run_undo,
};

const kith_command kith_cmd_redo = {
    .name = "redo",
    .usage = "SESSION",
    .summary = "State again what you last took back",
    .details = "It works until you make another statement.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_STATEMENT_FLAGS),
    .run = run_redo,
};
