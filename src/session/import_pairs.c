/* Importing a constraints file. A row holds, unless the session has had that very row before. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "session/import.h"

typedef struct row_import {
    kith_import *job;
    kith_records *records;
    uint64_t hash;       /* of the rows, in any order */
    bool seen_before;    /* the same rows have been imported already */
    uint32_t overridden; /* by a later row */
    uint32_t outdated;   /* by a change that the session has had since */
} row_import;

static kith_entry entry_of(const row_import *rows, const kith_record *record)
{
    kith_entry entry = kith_import_entry(rows->job, KITH_STATEMENT_PAIR, record->relation,
                                         record->annotator, record->answered_at);
    entry.a = record->a;
    entry.b = record->b;
    entry.note = record->note;
    return entry;
}

static bool is_dropped(const kith_record *record)
{
    return record->a == KITH_NONE;
}

/* Keeps only each annotator's last row on a pair, and hashes what remains. */
static bool keep_last_rows(row_import *rows)
{
    kith_map later = {0};
    if (!kith_map_reserve(&later, rows->records->count))
        return false;
    for (size_t i = rows->records->count; i-- > 0;) {
        const kith_entry vote = entry_of(rows, &rows->records->items[i]);
        const uint64_t key = kith_hash(vote.annotator, strlen(vote.annotator),
                                       kith_hash("", 0, kith_pair_key(vote.a, vote.b)));
        const uint32_t said = (uint32_t)(vote.relation + 1), last = kith_map_get(&later, key);
        if (last == KITH_NONE) {
            kith_map_put(&later, key, said);
            rows->hash += kith_hash(vote.at, strlen(vote.at), key + said);
        } else {
            rows->overridden += last != said;
            rows->records->items[i].a = KITH_NONE;
        }
    }
    kith_map_release(&later);
    return true;
}

/* Such a file may well be the same as an earlier one, and still be new answers. */
static bool answers_only_rechecks(const row_import *rows)
{
    kith_prompt prompt;
    for (size_t i = 0; i < rows->records->count; i++) {
        const kith_record *record = &rows->records->items[i];
        if (!is_dropped(record) &&
            !(kith_session_pending(rows->job->session, record->a, record->b, &prompt) &&
              prompt.recheck))
            return false;
    }
    return true;
}

static void consider(row_import *rows, kith_entry entry)
{
    kith_import *job = rows->job;
    const kith_ledger *ledger = &job->session->ledger;
    const kith_word *word = kith_ledger_word(ledger, &entry);
    const kith_entry *standing = kith_ledger_standing(ledger, &entry);
    const bool agrees = standing && standing->relation == entry.relation;
    /* A file knows no rulings, so one comes back as its author's row. */
    kith_entry ruling = entry;
    ruling.origin = KITH_ORIGIN_RULING;
    if (*entry.at && kith_import_has_logged(ledger, &ruling)) {
        kith_import_known(job, ruling);
        return;
    }
    if ((*entry.at && kith_import_has_logged(ledger, &entry)) ||
        (rows->seen_before && word && word->live)) {
        rows->outdated += !agrees && entry.relation != KITH_NO_LINK;
        kith_import_known(job, entry);
        return;
    }
    kith_prompt prompt = {0};
    const bool pending = kith_session_pending(job->session, entry.a, entry.b, &prompt);
    const bool rechecks = prompt.recheck && standing;
    /* A skip never wipes out an answer. */
    if (standing && !rechecks && (agrees || entry.relation == KITH_NO_LINK)) {
        kith_import_known(job, entry);
        return;
    }
    entry.origin = rechecks ? KITH_ORIGIN_RECHECK : entry.origin;
    entry.reason = pending && prompt.a == entry.a ? prompt.reason : "";
    /* With the time of the answer that it replaces, the row is an export that has been edited. */
    job->clashes += standing && standing->relation != KITH_NO_LINK && !rechecks &&
                    strcmp(standing->at, entry.at) != 0;
    kith_import_add(job, entry);
}

static bool warn(const row_import *rows, uint32_t count, const char *what, const char *outcome)
{
    return !count ||
           kith_strings_printf(&rows->job->result->reading.warnings, "%s: %s: %" PRIu32 "; %s",
                               rows->job->path, what, count, outcome);
}

static kith_status merge(row_import *rows, kith_error *error)
{
    kith_map *imports = &rows->job->session->imports;
    bool ok = keep_last_rows(rows) && kith_map_reserve(imports, imports->count + 1);
    rows->seen_before = kith_map_has(imports, rows->hash) && !answers_only_rechecks(rows);
    for (size_t i = 0; ok && i < rows->records->count; i++)
        if (!is_dropped(&rows->records->items[i]))
            consider(rows, entry_of(rows, &rows->records->items[i]));
    if (!ok ||
        !warn(rows, rows->overridden, "rows that a later row of the same annotator contradicts",
              "the later one holds") ||
        !warn(rows, rows->outdated, "rows that the session has had, and has changed since",
              "the change holds, unless you answer the pair again"))
        return kith_fail_memory(error);
    char mark[32];
    snprintf(mark, sizeof mark, "import:%" PRIx64, rows->hash);
    KITH_TRY(kith_import_commit(rows->job, mark, error));
    if (rows->job->batch.entries.count)
        kith_map_put(imports, rows->hash, 0);
    return KITH_OK;
}

kith_status kith_import_pairs(kith_import *job, kith_records *records, kith_error *error)
{
    return merge(&(row_import){.job = job, .records = records}, error);
}
