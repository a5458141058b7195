/* Tells adjacency lists and SIF, whose lines differ in length, from other tables. */
#include "io/read/sniff/plan.h"

enum { MOST_RELATIONS = 64 };

typedef struct shape {
    size_t rows, of_count[4]; /* by number of cells; the last is for 4 or more */
    size_t usual;
} shape;

static shape measure(const kith_table *table)
{
    const uint32_t usual = kith_usual_count(table);
    shape found = {0};
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (row->marked)
            continue;
        found.rows++;
        found.of_count[KITH_MIN(row->count, 4) - 1]++;
        found.usual += row->count == usual;
    }
    return found;
}

static bool collect(const kith_table *table, uint32_t column, kith_interner *set)
{
    for (size_t i = table->next; i < table->rows.count; i++) {
        const char *cell = kith_cell(&table->rows.items[i], column);
        if (!table->rows.items[i].marked && *cell &&
            !kith_have(table->report, kith_interner_add(set, cell, strlen(cell)) != KITH_NONE))
            return false;
    }
    return true;
}

/* Of the cells from `first` on in each row, the share that are in the set. */
static double share_in(const kith_table *table, uint32_t first, const kith_interner *set)
{
    double cells = 0, found = 0;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = first; !row->marked && column < row->count; column++, cells++) {
            const char *cell = kith_cell(row, column);
            found += kith_interner_find(set, cell, strlen(cell)) != KITH_NONE;
        }
    }
    return cells > 0 ? found / cells : 0;
}

static bool starts_with_header(const kith_table *table)
{
    const kith_table_row *row = &table->rows.items[kith_row_from(table, table->next)];
    kith_strings names = {0};
    uint32_t first = 0, second = 0;
    for (uint32_t column = 0; column < row->count; column++)
        kith_have(table->report, kith_strings_put(&names, kith_cell(row, column)));
    const kith_likeness likeness = kith_find_name_pair(&names, &first, &second);
    const bool header =
        likeness == KITH_SURELY ||
        (likeness == KITH_LIKE &&
         kith_name_mentions(kith_cell(row, first), "from source participant interactor"));
    kith_strings_release(&names);
    return header;
}

/* R leaves its header one cell short, which is not a ragged table. */
static bool only_header_is_short(const kith_table *table, const shape *found)
{
    const kith_table_row *first = &table->rows.items[kith_row_from(table, table->next)];
    return found->rows > 2 && found->usual + 1 == found->rows &&
           first->count + 1 == kith_usual_count(table);
}

static bool has_networkx_stamp(const kith_table *table)
{
    if (table->rows.count < 3 || !table->rows.items[0].marked)
        return false;
    const kith_table_row *row = &table->rows.items[1];
    return row->marked &&
           (kith_starts_with(kith_cell(row, 0), "# GMT ") || strcmp(kith_cell(row, 1), "GMT") == 0);
}

static bool ends_in_colon(const char *cell)
{
    return *cell && cell[1] && strchr(cell, '\0')[-1] == ':';
}

/* As in "1: 2 3". */
static bool heads_end_in_colons(const kith_table *table)
{
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (!row->marked && (!ends_in_colon(kith_cell(row, 0)) || ends_in_colon(kith_cell(row, 1))))
            return false;
    }
    return true;
}

/* A survey's "Name, Friend 1, Friend 2, Friend 3". */
static bool has_numbered_choices(const kith_table *table)
{
    const size_t at = kith_row_from(table, table->next);
    const kith_table_row *row = &table->rows.items[at];
    const size_t stem = strcspn(kith_cell(row, 1), "1");
    if (row->count < 4 || kith_is_index_name(kith_cell(row, 0)) || kith_cell_recurs(table, at, 0) ||
        kith_cell_recurs(table, at, 1))
        return false;
    for (uint32_t column = 1; column < row->count; column++) {
        uint64_t number = 0;
        if (strncmp(kith_cell(row, column), kith_cell(row, 1), stem) != 0 ||
            !kith_parse_u64(kith_cell(row, column) + stem, &number) || number != column)
            return false;
    }
    return kith_name_mentions(kith_cell(row, 1),
                              "friend choice pick nomin alter contact partner neighbo peer");
}

bool kith_is_surely_adjacency_list(const kith_table *table)
{
    return kith_has_extension(table->input->source.name, "adjlist") || heads_end_in_colons(table) ||
           has_numbered_choices(table) ||
           (has_networkx_stamp(table) && kith_column_is_distinct(table, table->next, 0));
}

bool kith_looks_like_adjacency_list(const kith_table *table)
{
    const shape found = measure(table);
    const size_t kinds = (size_t)(found.of_count[0] > 0) + (found.of_count[1] > 0) +
                         (found.of_count[2] > 0) + (found.of_count[3] > 0);
    if (found.usual * 10 > found.rows * 9 || (kinds < 3 && !found.of_count[3]) ||
        !(found.of_count[2] + found.of_count[3]) || starts_with_header(table) ||
        only_header_is_short(table, &found) || !kith_column_is_distinct(table, table->next, 0))
        return false;
    /* Between spaces, names that hold spaces would give such lines too. */
    if (kinds == 4 && table->dialect.separator != ' ')
        return true;
    kith_interner nodes = {0};
    const bool likely = collect(table, 0, &nodes) && collect(table, 1, &nodes) &&
                        share_in(table, 2, &nodes) >= (table->whole ? 0.5 : 0.01);
    kith_interner_release(&nodes);
    return likely;
}

bool kith_looks_like_sif(const kith_table *table)
{
    const shape found = measure(table);
    if (found.of_count[1] * 2 > found.rows || starts_with_header(table))
        return false;
    if (kith_has_extension(table->input->source.name, "sif"))
        return true;
    /* Rows that are all alike are an edge list, whose reader finds the relation in the middle. */
    if (found.of_count[1] || !found.of_count[3] || found.usual + found.of_count[0] == found.rows ||
        only_header_is_short(table, &found))
        return false;
    kith_interner relations = {0}, sources = {0};
    bool likely = collect(table, 1, &relations) && collect(table, 0, &sources) &&
                  kith_strings_count(&relations.strings) <= MOST_RELATIONS &&
                  share_in(table, 2, &relations) == 0 && share_in(table, 2, &sources) > 0;
    for (uint32_t i = 0; likely && i < kith_strings_count(&relations.strings); i++) {
        const char *relation = kith_strings_get(&relations.strings, i);
        likely = kith_interner_find(&sources, relation, strlen(relation)) == KITH_NONE;
    }
    kith_interner_release(&relations);
    kith_interner_release(&sources);
    return likely;
}

void kith_plan_adjacency_list(kith_read_plan *plan)
{
    kith_table *table = &plan->table;
    const char *header = table->input->options.header;
    plan->punctuated = heads_end_in_colons(table);
    if (header ? *header == 'y' : has_numbered_choices(table))
        kith_take_header(table, kith_row_from(table, table->next));
}
