#include <inttypes.h>
#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"

static kith_status report(const kith_call *call, const kith_session *session,
                          const kith_imported *imported, kith_error *error)
{
    const kith_ledger_counts tally = kith_ledger_tally(kith_session_info(session).ledger);
    if (kith_call_has(call, KITH_FLAG_JSON)) {
        kith_cli_fields fields = {0};
        kith_fields_count(&fields, "added", imported->added);
        kith_fields_count(&fields, "known", imported->known);
        kith_fields_count(&fields, "withdrawn", imported->withdrawn);
        kith_fields_count(&fields, "communities", imported->communities);
        kith_fields_count(&fields, "answers", tally.answers);
        kith_fields_count(&fields, "disputed", tally.disputed);
        kith_fields_strings(&fields, "warnings", &imported->reading.warnings);
        return kith_fields_print(&fields, true, error);
    }
    if (imported->communities)
        kith_note("Added %" PRIu32 " statement%s, on %" PRIu32 " communit%s; %" PRIu32
                  " already known.",
                  imported->added, kith_plural(imported->added), imported->communities,
                  imported->communities == 1 ? "y" : "ies", imported->known);
    else
        kith_note("Added %" PRIu32 " answer%s; %" PRIu32 " already known. %" PRIu32 " in all.",
                  imported->added, kith_plural(imported->added), imported->known, tally.answers);
    if (imported->withdrawn)
        kith_note("Withdrew %" PRIu32 " statement%s that had been taken back there.",
                  imported->withdrawn, kith_plural(imported->withdrawn));
    if (tally.disputed)
        kith_note("%" PRIu32 " dispute%s between annotators; 'kith info' lists them.",
                  tally.disputed, kith_plural(tally.disputed));
    return KITH_OK;
}

/* A cover and a node column are no statements until the user says so. */
static void hint_at_communities(const kith_call *call, const kith_session *session,
                                kith_error *error)
{
    const kith_graph *graph = kith_session_info(session).graph;
    uint32_t column = 0;
    const char *file = kith_call_operand(call, 1);
    const bool is_column = error->status == KITH_ERROR_IO &&
                           kith_graph_find_attribute(graph, file, &column, NULL) == KITH_OK;
    const bool is_unlike_pairs =
        error->status == KITH_ERROR_INPUT &&
        (strstr(error->message, "is no answer") || strstr(error->message, "needs two nodes"));
    if (is_column || is_unlike_pairs) {
        const kith_error cause = *error;
        kith_error_set(error, cause.status, "%s. If %s lists communities, add --communities",
                       cause.message, file);
    }
}

static kith_status import_file(const kith_call *call, kith_session *session, kith_error *error)
{
    const unsigned flags =
        (kith_call_has(call, KITH_FLAG_SKIP_UNKNOWN) ? KITH_IMPORT_SKIP_UNKNOWN : 0U) |
        (kith_call_has(call, KITH_FLAG_KNOWN_COMMUNITIES) ? KITH_IMPORT_COMMUNITIES : 0U) |
        (kith_call_has(call, KITH_FLAG_LOCK) ? KITH_IMPORT_LOCK : 0U);
    kith_imported imported;
    kith_status status =
        kith_session_import_file(session, kith_call_operand(call, 1), flags, &imported, error);
    if (status == KITH_OK) {
        kith_warn_all(&imported.reading.warnings);
        status = report(call, session, &imported, error);
    } else if (!(flags & KITH_IMPORT_COMMUNITIES)) {
        hint_at_communities(call, session, error);
    }
    kith_reading_release(&imported.reading);
    return status;
}

static kith_status add_cover(const kith_call *call, kith_session *session, kith_error *error)
{
    kith_reading reading = {0};
    const char *name = kith_call_text(call, KITH_FLAG_AS_COVER);
    kith_status status =
        kith_session_add_cover(session, name, kith_call_operand(call, 1), &reading, error);
    kith_warn_all(&reading.warnings);
    if (status == KITH_OK && kith_call_has(call, KITH_FLAG_JSON)) {
        kith_cli_fields fields = {0};
        kith_fields_text(&fields, "cover", name);
        kith_fields_strings(&fields, "warnings", &reading.warnings);
        status = kith_fields_print(&fields, true, error);
    } else if (status == KITH_OK) {
        kith_note("Added the cover '%s' beside the detectors.", name);
    }
    kith_reading_release(&reading);
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const bool is_cover = kith_call_has(call, KITH_FLAG_AS_COVER);
    const bool is_known = kith_call_has(call, KITH_FLAG_KNOWN_COMMUNITIES);
    if (is_cover && is_known)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "give --communities to state the communities, or --as-cover to compare "
                         "them with the detectors', but not both");
    if (!is_known && kith_call_has(call, KITH_FLAG_LOCK))
        return kith_fail(error, KITH_ERROR_USAGE, "--lock goes with --communities");
    return kith_with_session(call, false, is_cover ? add_cover : import_file, error);
}

const kith_command kith_cmd_import = {
    .name = "import",
    .usage = "SESSION FILE [--communities [--lock]]",
    .summary = "Add statements from a file or a session, or known communities",
    .details =
        "FILE is another session, or a table of constraints or of memberships as 'kith "
        "export' writes them. With --communities it is a cover file, GMT too, or the name of "
        "a node column; the communities may cover few nodes, overlap and nest.\n\n"
        "All statements are added or none, and a second import adds nothing. Rows that name "
        "no annotator are yours. Where annotators differ the majority holds, and a tie is "
        "no statement.",
    .least_operands = 2,
    .most_operands = 2,
    .flags = KITH_FLAGS(KITH_FLAG_KNOWN_COMMUNITIES, KITH_FLAG_LOCK, KITH_FLAG_ANNOTATOR,
                        KITH_FLAG_SKIP_UNKNOWN, KITH_FLAG_AS_COVER, KITH_FLAG_JSON,
                        KITH_FLAG_ENCODING, KITH_FLAG_COVER_FORMAT, KITH_FLAG_THREADS),
    .run = run,
};
