/* Importing known communities, from a cover or from a memberships file. Either is one step of undo.
 * A row holds, unless the session has had that very row before. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "session/import.h"

/* A community as the file has it. */
typedef struct source {
    const char *name;
    uint32_t listed;            /* its number in the file, or 0 */
    kith_span members;          /* ascending */
    const char *annotator, *at; /* of its first row */
    uint32_t number;            /* here */
    char key[17];
} source;

typedef KITH_VEC(source) sources;

/* Whether the file means the community that has its number here. A row with no time was written by
 * hand, from the numbers on show. Otherwise the file may be from any session. */
static bool means_number(const kith_import *job, const source *from)
{
    uint32_t number = from->listed;
    if (kith_session_check_community(job->session, &number, NULL) != KITH_OK ||
        kith_map_has(&job->taken, number) ||
        (*from->name && kith_session_given_name(job->session, number)))
        return false;
    const uint32_t shared =
        kith_span_common(kith_session_members(job->session, number), from->members);
    return !*from->at || 2 * (uint64_t)shared >= from->members.count;
}

/* Finds each one here by its name, by having been imported before, by its number or by its members.
 * The others are new, and keep their numbers if those are free. */
static void find_numbers(kith_import *job, sources *all)
{
    const kith_session *session = job->session;
    source *const end = all->items + all->count;
    for (source *from = all->items; from < end; from++) {
        uint64_t hash = kith_hash(from->name, strlen(from->name), from->listed);
        for (uint32_t i = 0; !*from->name && i < from->members.count; i++) {
            const char *id = kith_graph_id(session->graph, from->members.items[i]);
            hash = kith_hash(id, strlen(id), hash);
        }
        snprintf(from->key, sizeof from->key, "%016" PRIx64, hash);
        from->number = kith_import_take(job, kith_settled_named(&session->settled, from->name));
        if (!from->number)
            from->number = kith_import_by_key(job, from->key);
    }
    for (source *from = all->items; from < end; from++) {
        uint64_t wanted = from->listed;
        if (!from->number && from->listed && means_number(job, from))
            from->number = kith_import_take(job, kith_session_merged_number(session, from->listed));
        if (!from->number)
            from->number = kith_import_by_members(job, from->members, *from->name);
        if (!from->number && (wanted || kith_parse_u64(from->name, &wanted)) && wanted < KITH_NONE)
            from->number = kith_import_same_number(job, (uint32_t)wanted);
    }
    for (source *from = all->items; from < end; from++)
        if (!from->number)
            from->number = kith_import_new_number(job);
    job->result->communities = (uint32_t)all->count;
}

/* Whether the statement was imported before, and has not been undone. */
static bool had_before(const kith_ledger *ledger, const kith_entry *entry)
{
    if (*entry->at)
        return kith_import_has_logged(ledger, entry);
    const kith_word *word = kith_ledger_word(ledger, entry);
    for (uint32_t at = word ? word->first : KITH_NONE; at != KITH_NONE;
         at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        if (!line->undone && line->entry.origin == KITH_ORIGIN_IMPORTED &&
            kith_import_alike(&line->entry, entry))
            return true;
    }
    return false;
}

/* An export gives a placement under the number that its community has after all merges. */
static kith_entry as_logged(const kith_session *session, kith_entry entry)
{
    const kith_map *merged = &session->settled.merged;
    kith_entry before = entry;
    for (size_t i = 0; entry.a != KITH_NONE && *entry.at && i < merged->slot_count; i++) {
        before.community = (uint32_t)merged->slots[i].key;
        if (merged->slots[i].value_plus_one == entry.community + 1 &&
            kith_import_has_logged(&session->ledger, &before))
            return before;
    }
    return entry;
}

/* Lists the statement if it is new, and says whether it is. */
static bool offer(kith_import *job, kith_entry entry)
{
    const kith_ledger *ledger = &job->session->ledger;
    const kith_entry *standing = kith_ledger_standing(ledger, &entry);
    const bool is_known =
        (standing && (kith_import_alike(standing, &entry) || entry.relation == KITH_NO_LINK)) ||
        had_before(ledger, &entry);
    const uint32_t added = job->result->added, known = job->result->known;
    entry.continues = true;
    (is_known ? kith_import_known : kith_import_add)(job, entry);
    /* The counts are of the file's rows. */
    if (entry.a == KITH_NONE) {
        job->result->added = added;
        job->result->known = known;
    }
    return !is_known;
}

static kith_entry entry_on(kith_import *job, kith_statement_kind kind, const source *from)
{
    kith_entry entry = kith_import_entry(job, kind, KITH_MUST_LINK, from->annotator, from->at);
    entry.community = from->number;
    return entry;
}

/* A community that is on show and that the file speaks of in part is anchored as it is. */
static void introduce(kith_import *job, const source *from, bool is_whole)
{
    const kith_session *session = job->session;
    if (!kith_settled_has_number(&session->settled, from->number)) {
        kith_entry anchor = entry_on(job, KITH_STATEMENT_ANCHOR, from);
        anchor.text = from->key;
        anchor.nodes = is_whole ? (kith_span){0} : kith_session_members(session, from->number);
        anchor.continues = true;
        kith_import_add(job, anchor);
    }
    kith_entry name = entry_on(job, KITH_STATEMENT_NAME, from);
    name.text = from->name;
    if (*from->name && !kith_settled_named(&session->settled, from->name))
        offer(job, name);
}

static kith_status place(kith_import *job, kith_entry entry, kith_error *error)
{
    const kith_span node = {&entry.a, 1};
    const uint32_t number = kith_session_merged_number(job->session, entry.community);
    if (!offer(job, as_logged(job->session, entry)) || !number)
        return KITH_OK;
    const kith_status status = (entry.relation == KITH_MUST_LINK ? kith_session_check_joining
                                                                 : kith_session_check_leaving)(
        job->session, node, number, error);
    if (status != KITH_OK)
        kith_error_prefix(error, "nothing was imported from %s", job->path);
    return status;
}

/* ---- A cover ---- */

/* The smallest community that has all of this one's members and more, or KITH_NONE. */
static uint32_t enclosing(const kith_cover *cover, uint32_t inner)
{
    const kith_span members = kith_cover_members(cover, inner);
    const kith_span homes = kith_cover_of(cover, members.items[0]);
    uint32_t best = KITH_NONE, least = UINT32_MAX;
    for (uint32_t i = 0; members.count > 1 && i < homes.count; i++) {
        const kith_span outer = kith_cover_members(cover, homes.items[i]);
        if (outer.count > members.count && outer.count < least &&
            kith_span_common(members, outer) == members.count) {
            best = homes.items[i];
            least = outer.count;
        }
    }
    return best;
}

static kith_status list_cover(kith_import *job, const kith_cover *cover, const sources *all,
                              kith_error *error)
{
    for (uint32_t c = 0; c < all->count; c++) {
        const source *from = &all->items[c];
        introduce(job, from, true);
        kith_entry entry = entry_on(job, KITH_STATEMENT_MEMBERSHIP, from);
        for (uint32_t i = 0; i < from->members.count; i++) {
            entry.a = from->members.items[i];
            KITH_TRY(place(job, entry, error));
        }
        const uint32_t outer = enclosing(cover, c);
        entry = entry_on(job, KITH_STATEMENT_NEST, from);
        entry.other = outer == KITH_NONE ? 0 : all->items[outer].number;
        if (entry.other)
            offer(job, entry);
        entry = entry_on(job, KITH_STATEMENT_LOCK, from);
        entry.nodes = from->members;
        /* To lock is what the user asks now, whatever the file has said before. */
        entry.at = job->batch.at;
        entry.continues = true;
        const kith_entry *standing = kith_ledger_standing(&job->session->ledger, &entry);
        if ((job->flags & KITH_IMPORT_LOCK) && !(standing && kith_import_alike(standing, &entry)))
            kith_batch_push(&job->batch, entry);
    }
    return kith_import_commit(job, NULL, error);
}

kith_status kith_import_cover(kith_import *job, const kith_cover *cover, kith_error *error)
{
    sources all = {0};
    for (uint32_t c = 0; c < cover->community_count; c++) {
        const bool named = c < kith_strings_count(&cover->names);
        job->batch.failed |=
            !kith_vec_push(&all, (source){.name = named ? kith_strings_get(&cover->names, c) : "",
                                          .members = kith_cover_members(cover, c),
                                          .annotator = "",
                                          .at = ""});
    }
    kith_status status = job->batch.failed ? kith_fail_memory(error) : KITH_OK;
    if (status == KITH_OK && all.count) {
        find_numbers(job, &all);
        status = list_cover(job, cover, &all, error);
    }
    free(all.items);
    return status;
}

/* ---- A memberships file ---- */

typedef struct row_groups {
    sources all;
    uint32_t *of_row; /* a place in `all`, or KITH_NONE */
    uint32_t *members;
    kith_map placed; /* the nodes that have an "in" */
} row_groups;

/* A name says which community is meant; a number does so only where there is no name. */
static bool group_rows(const kith_records *records, row_groups *groups, kith_u64s *keys)
{
    kith_map places = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < records->count; i++) {
        const kith_record *row = &records->items[i];
        const char *name = row->name ? row->name : "";
        const uint64_t key = *name ? kith_settled_name_key(name) : row->community;
        groups->of_row[i] = kith_map_get(&places, key);
        if (groups->of_row[i] == KITH_NONE && (*name || row->community)) {
            groups->of_row[i] = (uint32_t)groups->all.count;
            ok = kith_map_put(&places, key, groups->of_row[i]) &&
                 kith_vec_push(&groups->all, (source){.name = name,
                                                      .listed = row->community,
                                                      .annotator = row->annotator,
                                                      .at = row->answered_at});
        }
        if (ok && groups->of_row[i] != KITH_NONE && row->relation == KITH_MUST_LINK)
            ok = kith_vec_push(keys, (uint64_t)groups->of_row[i] << 32 | row->a) &&
                 kith_map_put(&groups->placed, row->a, 0);
    }
    kith_map_release(&places);
    return ok;
}

static void list_members(row_groups *groups, kith_u64s *keys)
{
    kith_sort_u64(keys->items, keys->count);
    keys->count = kith_unique_u64(keys->items, keys->count);
    for (size_t i = 0; groups->all.items && i < keys->count; i++) {
        kith_span *members = &groups->all.items[keys->items[i] >> 32].members;
        groups->members[i] = (uint32_t)keys->items[i];
        members->items = members->count++ ? members->items : groups->members + i;
    }
}

static kith_status list_rows(kith_import *job, const kith_records *records, row_groups *groups,
                             kith_error *error)
{
    if (groups->all.count)
        find_numbers(job, &groups->all);
    for (size_t i = 0; i < groups->all.count; i++)
        introduce(job, &groups->all.items[i], false);
    for (size_t i = 0; i < records->count; i++) {
        const kith_record *row = &records->items[i];
        const bool on_node =
            groups->of_row[i] >= groups->all.count || row->relation == KITH_NO_LINK;
        kith_entry entry =
            kith_import_entry(job, on_node ? KITH_STATEMENT_ONLY : KITH_STATEMENT_MEMBERSHIP,
                              row->relation, row->annotator, row->answered_at);
        entry.a = row->a;
        entry.community = on_node ? 0 : groups->all.items[groups->of_row[i]].number;
        entry.note = row->note;
        if (on_node && row->relation != KITH_NO_LINK && kith_map_has(&groups->placed, row->a))
            entry.origin = KITH_ORIGIN_IMPLIED;
        KITH_TRY(place(job, entry, error));
    }
    return kith_import_commit(job, NULL, error);
}

kith_status kith_import_memberships(kith_import *job, const kith_records *records,
                                    kith_error *error)
{
    row_groups groups = {.of_row = kith_alloc(records->count, sizeof(uint32_t)),
                         .members = kith_alloc(records->count, sizeof(uint32_t))};
    kith_u64s keys = {0};
    const bool ok = groups.of_row && groups.members && group_rows(records, &groups, &keys);
    if (ok)
        list_members(&groups, &keys);
    const kith_status status =
        ok ? list_rows(job, records, &groups, error) : kith_fail_memory(error);
    free(keys.items);
    free(groups.all.items);
    free(groups.of_row);
    free(groups.members);
    kith_map_release(&groups.placed);
    return status;
}
