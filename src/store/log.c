/* The log table. Rows name their nodes by id and carry a checksum, so that each can be read and
 * trusted alone, whatever has happened to the rest of the file. */
#include <string.h>

#include "base/bytes.h"
#include "base/map.h"
#include "store/connection.h"

/* The columns, in order: the texts come first, and among them those of format 1. */
enum { ACTION, ORIGIN, NODE_A, NODE_B, ANSWER, ANNOTATOR, ACTOR, AT, NOTE, REASON, FIRST_NEW_TEXT };
enum { KIND = FIRST_NEW_TEXT, TEXT, NODES, TEXT_COUNT };
enum { ID = TEXT_COUNT, TARGET, COMMUNITY, OTHER, CONTINUES, CHECKSUM, COLUMN_COUNT };
#define OLD_TEXTS "action, origin, node_a, node_b, answer, annotator, actor, at, note, reason"
#define COLUMNS OLD_TEXTS ", kind, text, nodes, id, target, community, other, continues, checksum"
#define FORMAT_1_COLUMNS OLD_TEXTS ", 'pair', '', '', id, target, 0, 0, 0, checksum"

/* Salvage gives up after this many unreadable ids in a row. */
enum { LONGEST_GAP = 50000 };

/* Both are indexed by column. */
typedef struct log_row {
    const char *texts[TEXT_COUNT];
    int64_t numbers[COLUMN_COUNT];
} log_row;

/* A row that format 1 could hold has the checksum that it had there. */
static int64_t checksum_of(const log_row *row)
{
    const int64_t *numbers = row->numbers;
    const uint64_t added = ((uint64_t)numbers[COMMUNITY] << 32 ^ (uint64_t)numbers[OTHER] << 1) +
                           (uint64_t)numbers[CONTINUES];
    const bool is_new = added || strcmp(row->texts[KIND], "pair") != 0;
    uint64_t hash = (uint64_t)numbers[ID] << 32 ^ (uint64_t)numbers[TARGET];
    for (int i = 0; i < (is_new ? TEXT_COUNT : FIRST_NEW_TEXT); i++)
        hash = kith_hash(row->texts[i], strlen(row->texts[i]), hash);
    return (int64_t)((is_new ? kith_hash("", 0, hash ^ added) : hash) >> 33);
}

/* Each id ends a line. A backslash makes the next byte plain. */
static void put_nodes(kith_text *text, kith_span nodes, const kith_strings *ids)
{
    for (uint32_t i = 0; i < nodes.count; i++) {
        for (const char *at = kith_strings_get(ids, nodes.items[i]); *at; at++) {
            if (*at == '\n' || *at == '\\')
                kith_text_add(text, "\\", 1);
            kith_text_add(text, at, 1);
        }
        kith_text_add(text, "\n", 1);
    }
}

static log_row row_of(uint32_t place, const kith_entry *entry, const kith_strings *ids,
                      const char *nodes)
{
    static const char *const answers[] = {"no", "skip", "yes"};
    const bool on_pair = entry->kind == KITH_STATEMENT_PAIR;
    log_row row = {
        .texts = {kith_entry_action_name(entry), kith_origin_name(entry->origin),
                  entry->a == KITH_NONE ? "" : kith_strings_get(ids, entry->a),
                  entry->b == KITH_NONE ? "" : kith_strings_get(ids, entry->b),
                  on_pair ? kith_relation_name(entry->relation) : answers[entry->relation + 1],
                  entry->annotator, entry->actor, entry->at, entry->note, entry->reason,
                  kith_statement_form_of(entry->kind)->name, entry->text, nodes},
        .numbers = {[ID] = (int64_t)place + 1,
                    [TARGET] = entry->target == KITH_NONE ? 0 : (int64_t)entry->target + 1,
                    [COMMUNITY] = entry->community,
                    [OTHER] = entry->other,
                    [CONTINUES] = entry->continues}};
    row.numbers[CHECKSUM] = checksum_of(&row);
    return row;
}

void kith_store_append(kith_store *store, uint32_t place, const kith_entry *entry,
                       const kith_strings *ids)
{
    if (!store || !kith_store_check(store, SQLITE_OK))
        return;
    static const char sql[] =
        "INSERT INTO log (" COLUMNS ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)";
    if (!store->append &&
        !kith_store_check(store, sqlite3_prepare_v2(store->db, sql, -1, &store->append, NULL)))
        return;
    kith_text nodes = {0};
    put_nodes(&nodes, entry->nodes, ids);
    const log_row row = row_of(place, entry, ids, kith_text_get(&nodes));
    for (int i = 0; i < TEXT_COUNT; i++)
        sqlite3_bind_text(store->append, i + 1, row.texts[i], -1, SQLITE_STATIC);
    for (int i = TEXT_COUNT; i < COLUMN_COUNT; i++)
        if (row.numbers[i] || i >= CONTINUES)
            sqlite3_bind_int64(store->append, i + 1, row.numbers[i]);
    const int code = nodes.failed ? SQLITE_NOMEM : sqlite3_step(store->append);
    /* The id is taken only if another program has written since we read. */
    kith_store_check(store, code == SQLITE_CONSTRAINT_PRIMARYKEY ? SQLITE_BUSY : code);
    sqlite3_reset(store->append);
    sqlite3_clear_bindings(store->append);
    store->pending_end = (kith_log_end){row.numbers[ID], row.numbers[CHECKSUM]};
    free(nodes.chars);
}

kith_status kith_store_read_end(kith_store *store, kith_log_end *end, kith_error *error)
{
    sqlite3_stmt *last = NULL;
    int code = sqlite3_prepare_v2(
        store->db, "SELECT id, checksum FROM log ORDER BY id DESC LIMIT 1", -1, &last, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_step(last);
    *end = code == SQLITE_ROW
               ? (kith_log_end){sqlite3_column_int64(last, 0), sqlite3_column_int64(last, 1)}
               : (kith_log_end){0};
    sqlite3_finalize(last);
    return kith_store_explain(store, code, error);
}

typedef struct log_walk {
    kith_node_finder *find;
    kith_log_visitor *visit;
    void *context;
    bool salvaging;
    int64_t next_id;
    uint32_t visited;
    kith_map places; /* id to place; they differ only after a gap, so only salvage keeps it */
    kith_text id;    /* scratch */
    kith_u32s nodes; /* the same */
} log_walk;

static bool parse_words(const char *const texts[TEXT_COUNT], kith_entry *entry)
{
    *entry = (kith_entry){.text = texts[TEXT],
                          .annotator = texts[ANNOTATOR],
                          .actor = texts[ACTOR],
                          .at = texts[AT],
                          .note = texts[NOTE],
                          .reason = texts[REASON]};
    const char *action = strcmp(texts[ACTION], "state") == 0 ? "answer" : texts[ACTION];
    while (entry->action < KITH_ACTION_COUNT &&
           strcmp(kith_action_name(entry->action), action) != 0)
        entry->action++;
    while (entry->origin < KITH_ORIGIN_COUNT &&
           strcmp(kith_origin_name(entry->origin), texts[ORIGIN]) != 0)
        entry->origin++;
    while (entry->kind < KITH_STATEMENT_KIND_COUNT &&
           strcmp(kith_statement_form_of(entry->kind)->name, texts[KIND]) != 0)
        entry->kind++;
    return entry->action < KITH_ACTION_COUNT && entry->origin < KITH_ORIGIN_COUNT &&
           entry->kind < KITH_STATEMENT_KIND_COUNT &&
           kith_relation_parse(texts[ANSWER], &entry->relation);
}

/* Reads what put_nodes wrote. An unknown id gives KITH_NONE, for the visitor to refuse. */
static bool take_nodes(log_walk *walk, const char *text, kith_span *nodes)
{
    walk->nodes.count = 0;
    kith_text_clear(&walk->id);
    for (; *text; text++) {
        if (*text != '\n') {
            text += *text == '\\' && text[1];
            kith_text_add(&walk->id, text, 1);
            continue;
        }
        if (walk->id.failed ||
            !kith_vec_push(&walk->nodes, walk->find(walk->context, kith_text_get(&walk->id))))
            return false;
        kith_text_clear(&walk->id);
    }
    kith_sort_u32(walk->nodes.items, walk->nodes.count);
    *nodes = (kith_span){walk->nodes.items,
                         (uint32_t)kith_unique_u32(walk->nodes.items, walk->nodes.count)};
    return true;
}

static bool is_sound(const log_walk *walk, const log_row *row)
{
    const int64_t id = row->numbers[ID], target = row->numbers[TARGET];
    return (walk->salvaging ? id >= walk->next_id : id == walk->next_id) && id < KITH_NONE &&
           target >= 0 && target < id &&
           (uint64_t)row->numbers[COMMUNITY] <= KITH_MOST_COMMUNITY_NUMBER &&
           (uint64_t)row->numbers[OTHER] <= KITH_MOST_COMMUNITY_NUMBER &&
           checksum_of(row) == row->numbers[CHECKSUM];
}

static kith_status visit_row(log_walk *walk, sqlite3_stmt *rows, kith_error *error)
{
    log_row row = {0};
    for (int i = 0; i < TEXT_COUNT; i++)
        row.texts[i] = kith_column_text(rows, i);
    for (int i = TEXT_COUNT; i < COLUMN_COUNT; i++)
        row.numbers[i] = sqlite3_column_int64(rows, i);
    kith_entry entry;
    if (!is_sound(walk, &row) || !parse_words(row.texts, &entry))
        return kith_fail(error, KITH_ERROR_DAMAGED, "entry %u of its log cannot be read",
                         walk->visited + 1);
    const int64_t id = row.numbers[ID], target = row.numbers[TARGET];
    const uint8_t node_count = kith_statement_form_of(entry.kind)->node_count;
    entry.a = node_count > 0 ? walk->find(walk->context, row.texts[NODE_A]) : KITH_NONE;
    entry.b = node_count > 1 ? walk->find(walk->context, row.texts[NODE_B]) : KITH_NONE;
    entry.community = (uint32_t)row.numbers[COMMUNITY];
    entry.other = (uint32_t)row.numbers[OTHER];
    entry.continues = row.numbers[CONTINUES];
    entry.target =
        walk->salvaging ? kith_map_get(&walk->places, (uint64_t)target) : (uint32_t)target - 1;
    if (*row.texts[NODES] && !take_nodes(walk, row.texts[NODES], &entry.nodes))
        return kith_fail_memory(error);
    KITH_TRY(walk->visit(walk->context, &entry, error));
    if (walk->salvaging && !kith_map_put(&walk->places, (uint64_t)id, walk->visited))
        return kith_fail_memory(error);
    walk->next_id = id + 1;
    walk->visited++;
    return KITH_OK;
}

static kith_status read_on(kith_store *store, log_walk *walk, sqlite3_stmt *rows, kith_error *error)
{
    sqlite3_reset(rows);
    int code = sqlite3_bind_int64(rows, 1, walk->next_id);
    while (code == SQLITE_OK && (code = sqlite3_step(rows)) == SQLITE_ROW) {
        KITH_TRY(visit_row(walk, rows, error));
        code = SQLITE_OK;
    }
    return kith_store_explain(store, code, error);
}

/* Steps over what cannot be read, an id at a time, since later pages may be sound. */
static kith_status salvage(kith_store *store, log_walk *walk, sqlite3_stmt *rows, kith_error *error)
{
    for (uint32_t gap = 0; gap < LONGEST_GAP; gap++, walk->next_id++) {
        const uint32_t before = walk->visited;
        const kith_status status = read_on(store, walk, rows, error);
        if (status != KITH_ERROR_DAMAGED)
            return status;
        gap = walk->visited > before ? 0 : gap;
    }
    return KITH_OK;
}

kith_status kith_store_read_log(kith_store *store, kith_node_finder *find, kith_log_visitor *visit,
                                void *context, kith_error *error)
{
    const char *sql = store->version == 1 ? "SELECT " FORMAT_1_COLUMNS
                                            " FROM log WHERE id >= ? ORDER BY id"
                                          : "SELECT " COLUMNS " FROM log WHERE id >= ? ORDER BY id";
    log_walk walk = {.find = find,
                     .visit = visit,
                     .context = context,
                     .salvaging = store->access >= KITH_ACCESS_SALVAGE,
                     .next_id = 1};
    sqlite3_stmt *rows = NULL;
    kith_status status =
        kith_store_explain(store, sqlite3_prepare_v2(store->db, sql, -1, &rows, NULL), error);
    if (status == KITH_OK)
        status = (walk.salvaging ? salvage : read_on)(store, &walk, rows, error);
    sqlite3_finalize(rows);
    kith_map_release(&walk.places);
    free(walk.id.chars);
    free(walk.nodes.items);
    return status;
}
