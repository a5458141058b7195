#include <inttypes.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"

static kith_status report(const kith_call *call, const kith_session *loop,
                          const kith_imported *imported, kith_error *error)
{
    const kith_ledger_counts tally = kith_ledger_tally(kith_session_info(loop).ledger);
    if (kith_call_has(call, KITH_FLAG_JSON)) {
        kith_cli_fields fields = {0};
        kith_fields_count(&fields, "added", imported->added);
        kith_fields_count(&fields, "known", imported->known);
        kith_fields_count(&fields, "withdrawn", imported->withdrawn);
        kith_fields_count(&fields, "answers", tally.answers);
        kith_fields_count(&fields, "disputed", tally.disputed);
        return kith_fields_print(&fields, true, error);
    }
    kith_note("Added %" PRIu32 " answer%s; %" PRIu32 " already known. %" PRIu32 " in all.",
              imported->added, kith_plural(imported->added), imported->known, tally.answers);
    if (imported->withdrawn)
        kith_note("Withdrew %" PRIu32 " answer%s that had been taken back there.",
                  imported->withdrawn, kith_plural(imported->withdrawn));
    if (tally.disputed)
        kith_note("%" PRIu32 " pair%s disputed between annotators; 'kith info' lists them.",
                  tally.disputed, kith_plural(tally.disputed));
    return KITH_OK;
}

static kith_status import_file(const kith_call *call, kith_session *loop, kith_error *error)
{
    kith_imported imported;
    const kith_status status =
        kith_session_import_file(loop, kith_call_operand(call, 1),
                                 kith_call_has(call, KITH_FLAG_SKIP_UNKNOWN), &imported, error);
    if (status == KITH_OK)
        kith_warn_all(&imported.reading.warnings);
    kith_reading_release(&imported.reading);
    return status == KITH_OK ? report(call, loop, &imported, error) : status;
}

static kith_status add_cover(const kith_call *call, kith_session *loop, kith_error *error)
{
    kith_reading reading = {0};
    const char *name = kith_call_text(call, KITH_FLAG_AS_COVER);
    const kith_status status =
        kith_session_add_cover(loop, name, kith_call_operand(call, 1), &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    if (status == KITH_OK)
        kith_note("Added the cover '%s' beside the detectors.", name);
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const bool is_cover = kith_call_has(call, KITH_FLAG_AS_COVER);
    return kith_with_session(call, false, is_cover ? add_cover : import_file, error);
}

const kith_command kith_cmd_import = {
    .name = "import",
    .usage = "SESSION FILE",
    .summary = "Add the answers of a constraints file or of another session",
    .details = "All of them are added or none, and a second import adds nothing. Rows that name "
               "no annotator are yours. Where annotators differ the majority holds, and a tie is "
               "no constraint.",
    .least_operands = 2,
    .most_operands = 2,
    .flags =
        KITH_FLAGS(KITH_FLAG_ANNOTATOR, KITH_FLAG_SKIP_UNKNOWN, KITH_FLAG_AS_COVER, KITH_FLAG_JSON,
                   KITH_FLAG_ENCODING, KITH_FLAG_COVER_FORMAT, KITH_FLAG_THREADS),
    .run = run,
};
