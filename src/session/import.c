/* What all kinds of import have in common. */
#include "session/import.h"

#include <inttypes.h>
#include <string.h>

#include "session/places.h"

kith_entry kith_import_entry(kith_import *job, kith_statement_kind kind, kith_relation relation,
                             const char *annotator, const char *at)
{
    kith_entry entry = kith_batch_entry(&job->batch, kind, relation);
    entry.origin = KITH_ORIGIN_IMPORTED;
    entry.continues = false;
    entry.annotator = entry.actor = *annotator ? annotator : entry.annotator;
    entry.at = at;
    return entry;
}

bool kith_import_alike(const kith_entry *a, const kith_entry *b)
{
    return a->action == b->action && a->relation == b->relation && a->other == b->other &&
           strcmp(a->text, b->text) == 0 && a->nodes.count == b->nodes.count &&
           (!a->nodes.count ||
            memcmp(a->nodes.items, b->nodes.items, a->nodes.count * sizeof(uint32_t)) == 0);
}

static bool is_same_statement(const kith_entry *logged, const kith_entry *entry)
{
    return logged->action == KITH_ACTION_ANSWER && logged->relation == entry->relation &&
           strcmp(logged->text, entry->text) == 0 && strcmp(logged->at, entry->at) == 0;
}

static bool is_same_note(const kith_entry *logged, const kith_entry *entry)
{
    return strcmp(logged->note, entry->note) == 0;
}

static bool any_line(const kith_ledger *ledger, const kith_entry *entry,
                     bool (*matches)(const kith_entry *, const kith_entry *))
{
    const kith_word *word = kith_ledger_word(ledger, entry);
    for (uint32_t at = word ? word->first : KITH_NONE; at != KITH_NONE;
         at = ledger->lines.items[at].next)
        if (matches(kith_ledger_entry(ledger, at), entry))
            return true;
    return false;
}

bool kith_import_has_logged(const kith_ledger *ledger, const kith_entry *entry)
{
    return any_line(ledger, entry, is_same_statement);
}

static bool is_counted(const kith_entry *entry)
{
    return entry->kind != KITH_STATEMENT_ANCHOR && entry->origin != KITH_ORIGIN_IMPLIED;
}

void kith_import_add(kith_import *job, kith_entry entry)
{
    if (entry.action == KITH_ACTION_ANSWER)
        job->result->added += is_counted(&entry);
    entry.at = *entry.at ? entry.at : job->batch.at;
    kith_batch_push(&job->batch, entry);
}

void kith_import_renew(kith_import *job, kith_entry entry)
{
    job->result->known += is_counted(&entry);
    kith_batch_push(&job->batch, entry);
}

void kith_import_known(kith_import *job, kith_entry entry)
{
    const kith_ledger *ledger = &job->session->ledger;
    job->result->known += is_counted(&entry);
    if (!*entry.note || any_line(ledger, &entry, is_same_note) ||
        !kith_ledger_standing(ledger, &entry))
        return;
    entry.action = KITH_ACTION_NOTE;
    entry.relation = KITH_NO_LINK;
    entry.nodes = (kith_span){0};
    entry.text = entry.at = "";
    kith_import_add(job, entry);
}

kith_status kith_import_commit(kith_import *job, const char *mark, kith_error *error)
{
    kith_session *session = job->session;
    if (job->batch.failed ||
        (job->clashes && !kith_strings_printf(
                             &job->result->reading.warnings,
                             "pairs answered differently under one name: %" PRIu32
                             "; the later answer holds. Colleagues each need their own --annotator",
                             job->clashes)))
        return kith_fail_memory(error);
    if (!job->batch.entries.count)
        return KITH_OK;
    kith_store_begin(session->store);
    if (mark)
        kith_store_set(session->store, mark, "%s", job->batch.at);
    KITH_TRY(kith_batch_commit(&job->batch, error));
    kith_strings_put_all(&job->result->reading.warnings, &session->feedback.warnings);
    return KITH_OK;
}

/* ---- Communities ---- */

static uint64_t hash_of(const char *key)
{
    return kith_hash(key, strlen(key), 0);
}

static bool list_keys(kith_import *job)
{
    const kith_ledger *ledger = &job->session->ledger;
    for (uint32_t place = 0; place < kith_ledger_length(ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        /* A key stays with the first community that had it, so that no later import moves it. */
        if (entry->kind == KITH_STATEMENT_ANCHOR && *entry->text &&
            !kith_map_has(&job->keys, hash_of(entry->text)) &&
            !kith_map_put(&job->keys, hash_of(entry->text), entry->community))
            return false;
    }
    return true;
}

uint32_t kith_import_take(kith_import *job, uint32_t number)
{
    job->batch.failed |= number && !kith_map_put(&job->taken, number, 0);
    return number;
}

uint32_t kith_import_by_key(kith_import *job, const char *key)
{
    const uint32_t number = kith_map_get(&job->keys, hash_of(key));
    return number == KITH_NONE ? 0 : kith_import_take(job, number);
}

uint32_t kith_import_by_members(kith_import *job, kith_span members, bool is_named)
{
    const kith_state *state = kith_session_state(job->session, 0);
    kith_u32s homes = {0};
    for (uint32_t i = 0; state && i < members.count; i++) {
        const kith_span own = kith_cover_of(state->cover, members.items[i]);
        for (uint32_t j = 0; j < own.count; j++)
            job->batch.failed |= !kith_vec_push(&homes, own.items[j]);
    }
    kith_sort_u32(homes.items, homes.count);
    uint32_t best = 0;
    double most = KITH_LEAST_MATCH;
    for (size_t start = 0, end = 0; start < homes.count; start = end) {
        while (end < homes.count && homes.items[end] == homes.items[start])
            end++;
        const kith_identity *identity = &state->identities[homes.items[start]];
        const double shared = (double)(end - start);
        const double size = kith_cover_members(state->cover, homes.items[start]).count;
        const double jaccard = shared / (size + members.count - shared);
        if (jaccard > most && !kith_map_has(&job->taken, identity->number) &&
            !(is_named && kith_session_given_name(job->session, identity->number))) {
            most = jaccard;
            best = identity->number;
        }
    }
    free(homes.items);
    return kith_import_take(job, best);
}

uint32_t kith_import_same_number(kith_import *job, uint32_t wanted)
{
    /* So that a file with huge numbers cannot use up those that are left. */
    enum { LONGEST_JUMP = 1000000 };
    const uint32_t next = kith_session_next_number(job->session);
    const bool is_free =
        wanted >= next && wanted - next < LONGEST_JUMP && !kith_map_has(&job->taken, wanted);
    return is_free ? kith_import_take(job, wanted) : 0;
}

uint32_t kith_import_new_number(kith_import *job)
{
    while (kith_map_has(&job->taken, job->lowest_free))
        job->lowest_free++;
    return kith_import_take(job, job->lowest_free++);
}

/* ---- By the kind of file ---- */

static kith_status import_table(kith_import *job, kith_error *error)
{
    const kith_session *session = job->session;
    kith_records records = {0};
    kith_status status = kith_read_statements(job->path, &session->data.read, session->graph,
                                              job->flags & KITH_IMPORT_SKIP_UNKNOWN, &records,
                                              &job->result->reading, error);
    if (status == KITH_OK)
        status = records.count && records.items[0].b == KITH_NONE
                     ? kith_import_memberships(job, &records, error)
                     : kith_import_pairs(job, &records, error);
    kith_records_release(&records);
    return status;
}

static kith_status import_communities(kith_import *job, kith_error *error)
{
    const kith_session *session = job->session;
    kith_cover *cover = NULL;
    kith_status status = kith_read_communities(job->path, &session->data.read, session->graph,
                                               &cover, &job->result->reading, error);
    if (status == KITH_OK)
        status = kith_import_cover(job, cover, error);
    kith_cover_free(cover);
    return status;
}

kith_status kith_session_import_file(kith_session *session, const char *path, unsigned flags,
                                     kith_imported *imported, kith_error *error)
{
    *imported = (kith_imported){0};
    KITH_TRY(kith_session_begin_statement(session, error));
    const bool is_session = kith_is_session(path), is_cover = flags & KITH_IMPORT_COMMUNITIES;
    if (is_session && is_cover)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "%s is a session; without --communities, its statements are imported",
                         path);
    if (!is_cover && (flags & KITH_IMPORT_LOCK))
        return kith_fail(error, KITH_ERROR_USAGE, "--lock goes with --communities");
    kith_import job = {.session = session,
                       .path = path,
                       .flags = flags,
                       .result = imported,
                       .batch = {.session = session},
                       .lowest_free = kith_session_next_number(session)};
    kith_status status = list_keys(&job) ? KITH_OK : kith_fail_memory(error);
    if (status == KITH_OK)
        status = (is_cover     ? import_communities
                  : is_session ? kith_import_session
                               : import_table)(&job, error);
    if (status != KITH_OK)
        *imported = (kith_imported){.reading = imported->reading};
    kith_batch_release(&job.batch);
    kith_map_release(&job.taken);
    kith_map_release(&job.keys);
    return status;
}

kith_status kith_session_import(kith_session *session, const char *path, unsigned flags,
                                size_t *added, kith_error *error)
{
    kith_imported imported;
    kith_session_task(session);
    const kith_status status = kith_session_import_file(session, path, flags, &imported, error);
    if (added)
        *added = imported.added;
    kith_strings_release(&session->feedback.warnings);
    session->feedback.warnings = imported.reading.warnings;
    imported.reading.warnings = (kith_strings){0};
    kith_reading_release(&imported.reading);
    return status;
}
