#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"
#include "draw/figure.h"
#include "export/export.h"
#include "session/salvage.h"

/* Each of these is an option of the same name in export/export.h. */
#define OPTION_FLAGS                                                                               \
    KITH_FLAG_EXPORT_FORMAT, KITH_FLAG_IMPLIED, KITH_FLAG_BY_LABEL, KITH_FLAG_FIGURE_COMMUNITY,    \
        KITH_FLAG_FIGURE_SIZE, KITH_FLAG_FIGURE_LABELS, KITH_FLAG_FIGURE_VIEW, KITH_FLAG_FONT,     \
        KITH_FLAG_FONT_SIZE, KITH_FLAG_DPI

static bool names_a_file(const char *path)
{
    return path && strcmp(path, "-") != 0;
}

static kith_status read_request(const kith_call *call, const kith_export_kind **kind,
                                kith_export_options *options, kith_error *error)
{
    static const kith_flag_id flags[] = {OPTION_FLAGS};
    KITH_TRY(kith_export_find(kith_call_operand(call, 1), kind, error));
    *options = (kith_export_options){.path = kith_call_text(call, KITH_FLAG_OUTPUT)};
    if (kith_call_has(call, KITH_FLAG_JSON) && !names_a_file(options->path))
        options->format = "json";
    for (size_t i = 0; i < KITH_COUNT(flags); i++)
        if (kith_call_has(call, flags[i]))
            KITH_TRY(kith_export_option(options, kith_flag_at(flags[i])->name,
                                        kith_call_text(call, flags[i]), error));
    return kith_export_check(*kind, options, error);
}

static kith_status write_out(const kith_call *call, kith_session *session, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    kith_export_options options;
    KITH_TRY(read_request(call, &kind, &options, error));
    if (kind->needs_lead || kind->needs_every_row)
        KITH_TRY(kith_session_refresh(session, kind->needs_every_row, &call->task, error));
    kith_progress_clear();
    /* On standard output the result may share the terminal with a progress bar. */
    const kith_task *task = names_a_file(options.path) ? &call->task : NULL;
    kith_strings warnings = {0};
    kith_status status = kith_export(session, kind, &options, task, &warnings, error);
    kith_warn_all(&warnings);
    if (status == KITH_OK && task && kith_call_has(call, KITH_FLAG_JSON)) {
        kith_cli_fields fields = {0};
        kith_fields_text(&fields, "export", kind->name);
        kith_fields_text(&fields, "file", options.path);
        kith_fields_strings(&fields, "warnings", &warnings);
        status = kith_fields_print(&fields, true, error);
    }
    kith_strings_release(&warnings);
    return status;
}

static kith_status rescue(const kith_call *call, kith_error *error)
{
    const char *path = kith_call_operand(call, 0);
    kith_session *session = NULL;
    KITH_TRY(kith_session_rescue(path, &session, error));
    const uint32_t count = kith_ledger_tally(kith_session_info(session).ledger).answers;
    KITH_TRY(kith_finish_session(session, write_out(call, session, error)));
    kith_note("kith: warning: %s is damaged. The export has what could be read of it, %u answer%s; "
              "others may be missing. A new session can import the damaged file itself, with its "
              "locks and nestings.",
              path, count, kith_plural(count));
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    kith_export_options options;
    KITH_TRY(read_request(call, &kind, &options, error));
    const kith_status status = kith_with_session(call, true, write_out, error);
    if (status == KITH_ERROR_DAMAGED &&
        (strcmp(kind->name, "constraints") == 0 || strcmp(kind->name, "memberships") == 0 ||
         strcmp(kind->name, "history") == 0))
        return rescue(call, error);
    return status;
}

static const char *choice(size_t operand, size_t index)
{
    return operand == 1 && index < kith_export_count() ? kith_export_at(index)->name : NULL;
}

const kith_command kith_cmd_export = {
    .name = "export",
    .usage = "SESSION WHAT [--format F] [-o FILE]",
    .summary = "Write a session's figure, tables, report, graph or statements",
    .details = "WHAT, with its formats:\n\n"
               "  figure        " KITH_FIGURE_FORMATS "\n"
               "  nodes         a table with a row a node\n"
               "  summary       a table with a row a community\n"
               "  report        html\n"
               "  communities   " KITH_COVER_FORMATS "\n"
               "  graph         " KITH_GRAPH_FORMATS "\n"
               "  constraints   a table of pairs, or cop-kmeans\n"
               "  memberships   a table of what people stated about nodes\n"
               "  history       a table of every statement and undo\n"
               "  scores        a table of each detector's scores\n\n"
               "A table is " KITH_TABLE_FORMATS
               ". Without --format, the ending of the output file chooses it. Exporting never "
               "changes the session, and works while it is open elsewhere. From a damaged session, "
               "'constraints', 'memberships' and 'history' rescue what can still be read, and "
               "'kith import' rescues every kind "
               "of statement.",
    .least_operands = 2,
    .most_operands = 2,
    .flags = KITH_FLAGS(KITH_FLAG_OUTPUT, OPTION_FLAGS, KITH_FLAG_JSON, KITH_FLAG_DETECTOR,
                        KITH_FLAG_STRATEGY, KITH_FLAG_TRUTH, KITH_FLAG_SEED, KITH_FLAG_THREADS,
                        KITH_COLUMN_FLAGS),
    .choice = choice,
    .run = run,
};
