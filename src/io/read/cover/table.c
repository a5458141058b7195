/* Covers in tables: a community a line, or a node and its communities a line. The layout is told
 * from the whole table, so the order of the rows is no matter. */
#include <string.h>

#include "io/read/cover/cover_draft.h"

typedef enum layout { LINES, NAMED, MEMBERSHIPS, LABELS } layout;

/* The different values in the first column, and in the others. */
typedef struct census {
    size_t rows, lone_rows, pair_rows;
    uint32_t firsts, first_nodes, others, other_nodes;
} census;

static uint32_t count_nodes(const kith_roster *roster, const kith_interner *values)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < kith_strings_count(&values->strings); i++)
        count += kith_roster_find(roster, kith_strings_get(&values->strings, i)) != KITH_NONE;
    return count;
}

static bool has_node(const kith_roster *roster, const kith_table_row *row)
{
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_roster_find(roster, kith_cell(row, column)) != KITH_NONE)
            return true;
    return false;
}

static census take_census(const kith_cover_draft *draft, const kith_table *table)
{
    kith_interner firsts = {0}, others = {0};
    census found = {0};
    const bool wide = kith_usual_count(table) > 1;
    for (size_t i = table->next; i < table->rows.count && kith_sound(draft->report); i++) {
        const kith_table_row *row = &table->rows.items[i];
        /* A title or a footer says nothing of the layout. */
        if (row->marked ||
            (!kith_is_number(kith_cell(row, 0)) && wide && !has_node(&draft->roster, row)))
            continue;
        found.rows++;
        found.lone_rows += row->count == 1;
        found.pair_rows += row->count == 2;
        for (uint32_t column = 0; column < row->count; column++) {
            const char *cell = kith_cell(row, column);
            kith_have(draft->report, kith_interner_add(column ? &others : &firsts, cell,
                                                       strlen(cell)) != KITH_NONE);
        }
    }
    found.firsts = kith_strings_count(&firsts.strings);
    found.others = kith_strings_count(&others.strings);
    found.first_nodes = count_nodes(&draft->roster, &firsts);
    found.other_nodes = count_nodes(&draft->roster, &others);
    kith_interner_release(&firsts);
    kith_interner_release(&others);
    return found;
}

/* In lines of members the first column holds few of the nodes; in memberships it holds them all. */
static layout guess_layout(kith_cover_draft *draft, const census *found)
{
    const uint32_t node_count = draft->roster.graph->node_count;
    if (found->lone_rows == found->rows)
        return found->rows == node_count && found->first_nodes < node_count &&
                       found->firsts < found->rows
                   ? LABELS
                   : LINES;
    const bool mostly_paired = found->lone_rows * 4 < found->rows;
    if (mostly_paired && found->first_nodes * 2 > found->firsts &&
        found->other_nodes * 2 < found->others && found->other_nodes < found->first_nodes)
        return MEMBERSHIPS;
    if (found->first_nodes == 0 && !found->lone_rows && found->other_nodes * 2 > found->others)
        return found->others * 2 > found->firsts ? NAMED : MEMBERSHIPS;
    if (!found->lone_rows && found->first_nodes >= node_count && found->others < found->rows)
        return MEMBERSHIPS;
    const bool few_others = found->others * 5 <= found->firsts * 3 && !found->lone_rows;
    const bool few_firsts = found->pair_rows == found->rows && found->firsts * 3 <= found->others;
    if ((few_others && found->first_nodes < node_count) || few_firsts)
        kith_warn(draft->report, "read each line as %s; --cover-format settles it",
                  few_others ? "a node and its communities" : "a community's number and a member");
    return few_others ? MEMBERSHIPS : few_firsts ? NAMED : LINES;
}

static void read_lines(kith_cover_draft *draft, kith_table *table, bool named)
{
    uint32_t label = 0;
    for (const kith_table_row *row; (row = kith_table_next(table)); label++) {
        if (named && !row->marked)
            label = kith_cover_draft_label(draft, kith_cell(row, 0), NULL);
        for (uint32_t column = named; !row->marked && column < row->count; column++)
            if (*kith_cell(row, column))
                kith_cover_draft_add(draft,
                                     kith_roster_take_exact(&draft->roster, kith_cell(row, column)),
                                     label, 1);
    }
}

/* Pajek's .clu and R's membership(): line i is about the i-th node. */
static void read_labels(kith_cover_draft *draft, kith_table *table)
{
    const kith_graph *graph = draft->roster.graph;
    if (kith_rows_from(table, table->next) != graph->node_count) {
        kith_refuse(draft->report, "has %zu labels for %u nodes; write node,community instead",
                    kith_rows_from(table, table->next), graph->node_count);
        return;
    }
    const kith_directory *numbers = &draft->roster.directories[KITH_BY_FILE_ID];
    const uint32_t first_number = kith_interner_find(&numbers->names, "0", 1) == KITH_NONE;
    draft->roster.chosen = KITH_BY_FILE_ID;
    kith_warn(draft->report,
              "names no nodes, so its labels were given to the nodes in the order of "
              "their %s",
              numbers->nodes.count ? "numbers in the network's file" : "ids");
    uint32_t place = 0;
    for (const kith_table_row *row; (row = kith_table_next(table)); place += !row->marked) {
        char number[16];
        snprintf(number, sizeof number, "%u", place + first_number);
        if (!row->marked)
            kith_cover_draft_add_listed(
                draft, numbers->nodes.count ? kith_roster_take(&draft->roster, number) : place,
                kith_cell(row, 0), "");
    }
}

static kith_likeness names_memberships(const kith_table *table, size_t row,
                                       const kith_strings *names)
{
    const bool both =
        kith_find_name(names, kith_community_names) != KITH_NONE && kith_strings_count(names) > 1;
    if (!both || kith_is_number(kith_strings_get(names, 1)))
        return KITH_UNLIKE;
    const bool by_id = kith_find_name(names, kith_id_names) != KITH_NONE;
    /* In a comment, or between spaces, words such as "group" are too common to go by. */
    if (!by_id && (table->rows.items[row].marked || table->dialect.separator == ' ' ||
                   table->dialect.separator == '\t'))
        return KITH_UNLIKE;
    return KITH_LIKE;
}

static bool names_a_node(const kith_cover_draft *draft, const kith_table_row *row)
{
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_is_number(kith_cell(row, column)))
            return true;
    return has_node(&draft->roster, row);
}

/* A first row of words that are no nodes heads a table whose other rows are all as wide. */
static void take_unfamiliar_header(const kith_cover_draft *draft, kith_table *table)
{
    size_t at = kith_row_from(table, table->next);
    while (at + 1 < table->rows.count && table->rows.items[at].count == 1 &&
           table->rows.items[at + 1].count > 1 && !names_a_node(draft, &table->rows.items[at]) &&
           !names_a_node(draft, &table->rows.items[at + 1]))
        at++;
    if (at + 2 >= table->rows.count || names_a_node(draft, &table->rows.items[at]))
        return;
    const uint32_t count = table->rows.items[at].count;
    for (size_t i = at + 1; i < table->rows.count; i++)
        if (table->rows.items[i].count > count + (count > 1) && !table->rows.items[i].marked)
            return;
    if (count <= 4 &&
        (count > 1 || kith_rows_from(table, at + 1) == draft->roster.graph->node_count))
        kith_take_header(table, at);
}

/* pandas names columns by number: a community each, above 0s and 1s, or a place in a line of
 * members. Says whether it is the second. */
static bool take_numbered_header(const kith_cover_draft *draft, kith_table *table)
{
    enum { MOST_MEMBERSHIP_COLUMNS = 4 };
    const size_t at = kith_row_from(table, table->next);
    if (at + 1 >= table->rows.count)
        return false;
    const kith_table_row *row = &table->rows.items[at];
    const bool indicators = kith_roster_find(&draft->roster, kith_cell(row, 0)) == KITH_NONE &&
                            !kith_is_number(kith_cell(row, 0)) &&
                            2 * (size_t)kith_roster_count_in(&draft->roster, table, 0) >
                                kith_rows_from(table, at + 1) &&
                            kith_holds_indicators(table, at + 1, 1, row->count);
    if (indicators || kith_is_numbered_header(row))
        kith_take_header(table, at);
    return !indicators && kith_strings_count(&table->names) > MOST_MEMBERSHIP_COLUMNS;
}

static bool starts_with_nodes(const kith_cover_draft *draft, const kith_table *table)
{
    const kith_table_row *row = &table->rows.items[0];
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_roster_find(&draft->roster, kith_cell(row, column)) == KITH_NONE)
            return false;
    return table->dialect.separator != ',';
}

/* As kith writes a cover: between tabs, ids in natural order. */
static bool lists_ids_in_order(const kith_cover_draft *draft, const kith_table *table)
{
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = 0, last = 0; column < row->count; column++) {
            const uint32_t node = kith_roster_find_id(&draft->roster, kith_cell(row, column));
            if (node == KITH_NONE || (column && node <= last))
                return false;
            last = node;
        }
    }
    /* With as many single numbers as nodes, and some repeated, it is a label a line. */
    return table->dialect.separator == '\t' &&
           (table->rows.count != draft->roster.graph->node_count ||
            kith_strings_count(&table->cells) > table->rows.count ||
            !kith_is_integer(kith_cell(table->rows.items, 0)) ||
            kith_column_is_distinct(table, 0, 0));
}

static layout find_layout(kith_cover_draft *draft, kith_table *table, const char *asked)
{
    static const char names[] = "lines named memberships labels";
    const size_t first = kith_row_from(table, 0);
    if (first < table->rows.count &&
        kith_starts_with(kith_cell(&table->rows.items[first], 0), "*vertices")) {
        table->next = first + 1;
        return LABELS;
    }
    if (!asked && lists_ids_in_order(draft, table)) {
        draft->roster.chosen = KITH_BY_ID;
        return LINES;
    }
    if ((!asked || kith_name_in(asked, "lines")) && kith_peel_printed_lists(&draft->roster, table))
        return LINES;
    if (asked && kith_name_in(asked, "lines"))
        return LINES;
    if (!starts_with_nodes(draft, table) && !kith_find_header(table, names_memberships))
        take_unfamiliar_header(draft, table);
    const bool wide = !kith_has_header(table) && take_numbered_header(draft, table);
    if (asked)
        return (layout)kith_name_rank(asked, names);
    if (kith_strings_count(&table->names) > 1)
        return wide ? NAMED : MEMBERSHIPS;
    const census found = take_census(draft, table);
    return guess_layout(draft, &found);
}

bool kith_read_cover_table(kith_cover_draft *draft, kith_feed *input, const char *asked)
{
    static const char *const descriptions[] = {"a community a line", "a named community a line",
                                               "a node and its communities a line",
                                               "a label a line"};
    kith_table table = {0};
    if (kith_roster_open_table(&draft->roster, &table, input) && table.rows.count) {
        const layout found = find_layout(draft, &table, asked);
        kith_explain(draft->report, "%s", descriptions[found]);
        if (found == MEMBERSHIPS)
            kith_read_memberships(draft, &table);
        else if (found == LABELS)
            read_labels(draft, &table);
        else
            read_lines(draft, &table, found == NAMED);
    }
    kith_table_release(&table);
    return kith_sound(draft->report);
}
