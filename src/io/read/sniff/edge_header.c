/* Whether the first row of an edge list is a header. */
#include <string.h>

#include "io/read/sniff/edge_columns.h"

enum { MOST_COMPARED = 8, ENOUGH_ROWS = 20 };

/* How much of an id is left without its counter: "n" of n12, "Gene" of GeneA. */
static size_t stem_length(const char *cell, bool *numbered)
{
    size_t length = strlen(cell);
    *numbered = length && kith_is_integer(cell + length - 1);
    while (*numbered && length && cell[length - 1] >= '0' && cell[length - 1] <= '9')
        length--;
    return length - (!*numbered && length);
}

static bool same_stem(const char *a, const char *b)
{
    bool a_numbered = false, b_numbered = false;
    const size_t length = stem_length(a, &a_numbered);
    return *a && *b && length == stem_length(b, &b_numbered) && a_numbered == b_numbered &&
           strncmp(a, b, length) == 0;
}

static bool same_text(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static unsigned spelling_class(const char *cell)
{
    unsigned class = *cell >= 'A' && *cell <= 'Z';
    for (; *cell; cell++)
        class |= *cell >= '0' && *cell <= '9'   ? 2U
                 : *cell >= 'a' && *cell <= 'z' ? 4U
                 : *cell == ' '                 ? 8U
                                                : 0U;
    return class;
}

static bool same_class(const char *a, const char *b)
{
    return spelling_class(a) == spelling_class(b);
}

static bool later_cell_is(const kith_table *table, size_t at, const char *cell, uint32_t column,
                          bool (*alike)(const char *, const char *))
{
    for (size_t i = at + 1; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        /* A header that comes again proves nothing. */
        bool again = true;
        for (uint32_t j = 0; again && j < 3; j++)
            again = strcmp(kith_cell(row, j), kith_cell(&table->rows.items[at], j)) == 0;
        if (!row->marked && !again &&
            (alike(cell, kith_cell(row, column)) || alike(cell, kith_cell(row, !column))))
            return true;
    }
    return false;
}

static bool has_number(const kith_table_row *row)
{
    for (uint32_t column = 0; column < KITH_MIN(row->count, MOST_COMPARED); column++)
        if (kith_is_number(kith_cell(row, column)) || *kith_cell(row, column) == '{')
            return true;
    return false;
}

static bool words_above_numbers(const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    for (uint32_t column = 0; column < KITH_MIN(row->count, MOST_COMPARED); column++)
        if (!kith_is_missing(kith_cell(row, column)) &&
            !kith_name_in(kith_cell(row, column), "inf") &&
            kith_column_is_numeric(table, at + 1, column))
            return true;
    return false;
}

static kith_likeness names_the_ends(const kith_table *table, size_t at, const kith_strings *names)
{
    uint32_t first = 0, second = 0;
    const kith_table_row *row = &table->rows.items[at];
    const kith_likeness likeness = kith_find_name_pair(names, &first, &second);
    if (likeness == KITH_UNLIKE)
        return kith_find_name(names, "sharedname") == KITH_NONE ? KITH_UNLIKE : KITH_SURELY;
    if ((likeness == KITH_SURELY || kith_find_name(names, "weight score") != KITH_NONE) &&
        !has_number(row))
        return KITH_SURELY;
    /* "n1 n2" and "a b" are edges where other nodes are named that way; "from to", if they recur.
     */
    const char *a = kith_strings_get(names, first), *b = kith_strings_get(names, second);
    const bool counted = same_stem(a, b);
    bool (*const alike)(const char *, const char *) = counted ? same_stem : same_text;
    const bool like_ids =
        later_cell_is(table, at, a, first, alike) || later_cell_is(table, at, b, second, alike);
    if (has_number(row) ? like_ids || (counted && likeness != KITH_SURELY)
                        : like_ids && !words_above_numbers(table, at))
        return KITH_UNLIKE;
    return row->marked || kith_rows_from(table, at + 1) ? KITH_LIKE : KITH_UNLIKE;
}

/* Whether a first row "0,1,2" differs from the edges below it: they have none of these ids, or
 * their weights all have a point. */
static bool stands_apart(const kith_table *table, size_t at)
{
    const bool sheet_or_csv = !table->dialect.separator || table->dialect.separator == ',';
    bool words = true, other_ids = sheet_or_csv && kith_rows_from(table, at) > 3;
    bool pointed = other_ids;
    for (size_t i = at + 1; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = 0; column < 2; column++) {
            uint64_t id = 0;
            words &= !kith_is_number(kith_cell(row, column));
            other_ids &= !kith_parse_u64(kith_cell(row, column), &id) || id > 2;
        }
        pointed &= strchr(kith_cell(row, 2), '.') != NULL;
    }
    if (!words && (other_ids || pointed))
        kith_warn(table->report, "took the first line for pandas' numbers of the columns; if it is "
                                 "an edge, give --header no");
    return words || other_ids || pointed;
}

/* pandas names its columns 0, 1, 2. */
static bool counts_columns(const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    uint32_t first = 0; /* after the unnamed levels of the index */
    while (first < row->count && !*kith_cell(row, first))
        first++;
    return kith_row_counts_columns(row, first) && row->count >= KITH_MIN(first, 1) + 2 &&
           kith_rows_from(table, at + 1) && (first || stands_apart(table, at));
}

/* Whether some later row also joins two nodes that stand nowhere else. */
static bool has_other_lone_pair(const kith_table *table, size_t at)
{
    kith_interner ids = {0};
    uint8_t *uses = kith_alloc(table->rows.count, 2);
    bool found = false, sound = kith_have(table->report, uses != NULL);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = at + 1; sound && i < table->rows.count; i++) {
            const char *a = kith_cell(&table->rows.items[i], 0),
                       *b = kith_cell(&table->rows.items[i], 1);
            const uint32_t x = kith_interner_add(&ids, a, strlen(a));
            const uint32_t y = kith_interner_add(&ids, b, strlen(b));
            sound = kith_have(table->report, x != KITH_NONE && y != KITH_NONE);
            if (sound && pass == 0)
                uses[x] = uses[x] ? 2 : 1, uses[y] = uses[y] ? 2 : 1;
            else if (sound)
                found |= uses[x] == 1 && uses[y] == 1 && !table->rows.items[i].marked;
        }
    kith_interner_release(&ids);
    free(uses);
    return found;
}

/* The row is all words, and neither of its first two is a node of any other held row. */
static void judge_words(kith_table *table, size_t at, bool *in_doubt)
{
    const char *a = kith_cell(&table->rows.items[at], 0), *b = kith_cell(&table->rows.items[at], 1);
    if (kith_name_in(a, kith_header_words) && kith_name_in(b, kith_header_words)) {
        kith_take_header(table, at);
        return;
    }
    const size_t rows = kith_rows_from(table, at + 1);
    if (rows < 2 || later_cell_is(table, at, a, 0, same_stem))
        return;
    const bool spaced = table->dialect.separator == ' ';
    const bool stands_out = kith_name_in(a, kith_header_words) ||
                            kith_name_in(b, kith_header_words) ||
                            (!later_cell_is(table, at, a, 0, same_class) &&
                             !later_cell_is(table, at, b, 1, same_class));
    const bool only_lone_pair = !table->whole || !has_other_lone_pair(table, at);
    if (stands_out || (only_lone_pair && !spaced && rows >= ENOUGH_ROWS)) {
        *in_doubt = true;
        kith_take_header(table, at);
    } else if (!spaced || (only_lone_pair && table->whole)) {
        table->report->line = table->rows.items[at].line;
        kith_warn(table->report,
                  "took '%.40s' and '%.40s' for an edge, though they may be a header; "
                  "--header yes or no settles it",
                  a, b);
        table->report->line = 0;
    }
}

/* "34 78" above 78 edges among 34 nodes. */
static bool states_size(const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    const size_t held = kith_rows_from(table, at + 1);
    uint64_t nodes = 0, edges = 0, highest = 0;
    if (row->count > 3 || !kith_parse_u64(kith_cell(row, 0), &nodes) ||
        !kith_parse_u64(kith_cell(row, row->count - 1), &edges) || edges < 3 ||
        (table->whole ? edges != held : edges < held) ||
        (row->count == 3 && strcmp(kith_cell(row, 0), kith_cell(row, 1)) != 0))
        return false;
    for (size_t i = 2 * (at + 1); i < 2 * table->rows.count; i++) {
        uint64_t id = 0;
        if (kith_parse_u64(kith_cell(&table->rows.items[i / 2], (uint32_t)(i % 2)), &id))
            highest = KITH_MAX(highest, id);
    }
    /* In a long file the edges cannot be counted yet, but no id may come near their number. */
    if (!table->whole)
        return highest && highest <= nodes && edges > nodes + nodes / 4;
    return (nodes == highest || nodes == highest + 1) &&
           (edges > nodes || row->count != kith_usual_count(table));
}

/* Many edge lists start with 0,1, but then node 0 has more edges. */
static bool may_count_columns(const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    return table->dialect.separator != ' ' && row->count > 1 && kith_row_counts_columns(row, 0) &&
           (row->count > 2 || (kith_rows_from(table, at) > 3 && !kith_cell_recurs(table, at, 0)));
}

static void find_header(kith_table *table, bool *in_doubt)
{
    const char *asked = table->input->options.header;
    if ((asked && *asked == 'n') ||
        (kith_find_header(table, names_the_ends) && !table->header_is_comment))
        return;
    /* Names in a comment may stand above a real header of other words. */
    const bool commented = kith_has_header(table);
    if (!commented)
        kith_pass_titles(table);
    const size_t at = kith_row_from(table, table->next);
    if (at == table->rows.count)
        return;
    const kith_table_row *row = &table->rows.items[at];
    const bool only_words = row->count > 1 && !has_number(row);
    /* An edge whose weight is mistyped has words above numbers too. */
    const bool joins_nodes = row->count == 3 &&
                             !kith_name_in(kith_cell(row, 2), kith_weight_names) &&
                             later_cell_is(table, at, kith_cell(row, 0), 0, same_text) &&
                             later_cell_is(table, at, kith_cell(row, 1), 1, same_text);
    if ((!commented && (asked || counts_columns(table, at))) ||
        (only_words && !joins_nodes &&
         (words_above_numbers(table, at) || (!*kith_cell(row, 0) && row->count > 2)))) {
        kith_take_header(table, at);
    } else if (!commented && states_size(table, at)) {
        kith_warn(table->report, "took the first line for the numbers of nodes and edges; if it "
                                 "is an edge, give --header no");
        table->next = at + 1;
    } else if (only_words && !kith_cell_recurs(table, at, 0) && !kith_cell_recurs(table, at, 1)) {
        judge_words(table, at, in_doubt);
    } else if (!commented && may_count_columns(table, at)) {
        kith_warn(table->report,
                  "took the first line for an edge, though it may be pandas' numbers "
                  "of the columns; --header yes or no settles it");
    }
}

void kith_find_edge_header(kith_table *table, bool *in_doubt)
{
    find_header(table, in_doubt);
    /* Two names above three columns: it may be the last that has none. */
    if (table->lacks_corner && kith_strings_count(&table->names) == 3 &&
        kith_first_column_is_an_end(table))
        memmove(table->names.starts.items, table->names.starts.items + 1,
                --table->names.starts.count * sizeof *table->names.starts.items);
}
