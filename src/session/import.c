/* What importing a constraints file and importing a session have in common. */
#include "session/import.h"

#include <inttypes.h>
#include <string.h>

#include "session/places.h"

static bool is_same_answer(const kith_entry *entry, const kith_import_vote *vote)
{
    return entry->action == KITH_ACTION_ANSWER && entry->relation == vote->relation &&
           strcmp(entry->at, vote->at) == 0;
}

static bool is_same_note(const kith_entry *entry, const kith_import_vote *vote)
{
    return strcmp(entry->note, vote->note) == 0;
}

static bool any_entry(const kith_ledger *ledger, const kith_import_vote *vote,
                      bool (*matches)(const kith_entry *, const kith_import_vote *))
{
    const kith_pair *pair = kith_ledger_pair(ledger, vote->a, vote->b);
    for (uint32_t at = pair ? pair->first : KITH_NONE; at != KITH_NONE;
         at = ledger->lines.items[at].next) {
        const kith_entry *entry = kith_ledger_entry(ledger, at);
        if (strcmp(entry->annotator, vote->annotator) == 0 && matches(entry, vote))
            return true;
    }
    return false;
}

bool kith_import_has_logged(const kith_ledger *ledger, const kith_import_vote *vote)
{
    return any_entry(ledger, vote, is_same_answer);
}

kith_entry kith_import_entry(kith_import *job, kith_action action, const kith_import_vote *vote)
{
    kith_entry entry = kith_session_entry(job->loop, action, vote->a, vote->b, job->now);
    entry.origin = KITH_ORIGIN_IMPORTED;
    entry.annotator = vote->annotator;
    entry.actor = vote->actor;
    entry.note = vote->note;
    entry.relation = action == KITH_ACTION_ANSWER ? vote->relation : KITH_NO_LINK;
    entry.at = action != KITH_ACTION_NOTE && *vote->at ? vote->at : entry.at;
    return entry;
}

bool kith_import_known(kith_import *job, const kith_import_vote *vote)
{
    const kith_ledger *ledger = &job->loop->ledger;
    job->result->known++;
    if (!*vote->note || any_entry(ledger, vote, is_same_note) ||
        !kith_ledger_word(ledger, vote->a, vote->b, vote->annotator).entry)
        return true;
    return kith_vec_push(&job->entries, kith_import_entry(job, KITH_ACTION_NOTE, vote));
}

kith_status kith_import_commit(kith_import *job, const char *mark, kith_error *error)
{
    kith_session *loop = job->loop;
    if (job->clashes &&
        !kith_strings_printf(&job->result->reading.warnings,
                             "pairs answered differently under one name: %" PRIu32
                             "; the later answer holds. Colleagues each need their own --annotator",
                             job->clashes))
        return kith_fail_memory(error);
    if (!job->entries.count)
        return KITH_OK;
    kith_store_begin(loop->store);
    if (mark)
        kith_store_set(loop->store, mark, "%s", job->now);
    KITH_TRY(kith_session_commit(loop, job->entries.items, job->entries.count, error));
    kith_session_changed(loop);
    return KITH_OK;
}

kith_status kith_session_import(kith_session *loop, const char *path, bool skip_unknown,
                                kith_imported *imported, kith_error *error)
{
    *imported = (kith_imported){0};
    KITH_TRY(kith_session_check_writable(loop, error));
    kith_import job = {
        .loop = loop, .path = path, .skip_unknown = skip_unknown, .result = imported};
    const kith_status status =
        (kith_is_session(path) ? kith_import_session : kith_import_rows)(&job, error);
    if (status != KITH_OK)
        imported->added = imported->known = imported->withdrawn = 0;
    free(job.entries.items);
    return status;
}
