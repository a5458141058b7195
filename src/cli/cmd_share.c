#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"
#include "session/share.h"

static bool split_names(const char *list, kith_strings *names)
{
    for (bool has_more = true; has_more;) {
        list += strspn(list, " ");
        const size_t length = strcspn(list, ",");
        size_t trimmed = length;
        while (trimmed && list[trimmed - 1] == ' ')
            trimmed--;
        if (!kith_strings_add(names, list, trimmed))
            return false;
        has_more = list[length] == ',';
        list += length + has_more;
    }
    return true;
}

static kith_status report(const kith_call *call, const kith_strings *names,
                          const kith_strings *paths, kith_error *error)
{
    const bool as_json = kith_call_has(call, KITH_FLAG_JSON);
    for (uint32_t i = 0; i < kith_strings_count(paths); i++) {
        if (!as_json) {
            kith_note("Made %s for %s.", kith_strings_get(paths, i), kith_strings_get(names, i));
            continue;
        }
        kith_cli_fields fields = {0};
        kith_fields_text(&fields, "annotator", kith_strings_get(names, i));
        kith_fields_text(&fields, "session", kith_strings_get(paths, i));
        KITH_TRY(kith_fields_print(&fields, true, error));
    }
    if (!as_json)
        kith_note("When one comes back: kith import %s %s", kith_call_operand(call, 0),
                  kith_strings_get(paths, 0));
    return KITH_OK;
}

static kith_status share(const kith_call *call, kith_session *session, kith_error *error)
{
    const char *folder = kith_call_text(call, KITH_FLAG_FOLDER);
    kith_strings names = {0}, paths = {0};
    kith_status status =
        split_names(kith_call_text(call, KITH_FLAG_AMONG), &names)
            ? kith_session_share(session, &names, kith_call_real(call, KITH_FLAG_COMMON_SHARE, 0.1),
                                 folder, &call->task, &paths, error)
            : kith_fail_memory(error);
    if (status == KITH_OK)
        status = report(call, &names, &paths, error);
    kith_strings_release(&names);
    kith_strings_release(&paths);
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    if (strcmp(kith_call_text(call, KITH_FLAG_FOLDER), "-") == 0)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "share writes several files, so -o names a folder");
    return kith_with_communities(call, share, error);
}

const kith_command kith_cmd_share = {
    .name = "share",
    .usage = "SESSION --among A,B,C [--overlap SHARE] -o FOLDER",
    .summary = "Divide the questions among a team",
    .details = "It writes A.kith and so on: copies of the session that ask different questions, "
               "apart from the overlap, which measures agreement. Each answers under its "
               "annotator's name. 'kith import' brings their statements back.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_AMONG, KITH_FLAG_COMMON_SHARE, KITH_FLAG_FOLDER, KITH_FLAG_JSON,
                        KITH_FLAG_THREADS),
    .required = KITH_FLAGS(KITH_FLAG_AMONG, KITH_FLAG_FOLDER),
    .run = run,
};
