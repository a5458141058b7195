/* Covers in tables that have a column of nodes and a column of communities, or one for each. */
#include <string.h>

#include "io/guard.h"
#include "io/read/cover/cover_draft.h"

static const char *list_separators(const char *cell)
{
    return cell[strspn(cell, "0123456789 ,;|")] ? ";|" : " ,;|";
}

/* With no header, a last column of fractions is the strength. */
static bool ends_in_strengths(const kith_table *table)
{
    bool any_fraction = false;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        double value = 0;
        if (!row->marked &&
            (row->count != 3 || !kith_cell_number(kith_cell(row, 2), '.', &value) || value > 1))
            return false;
        any_fraction |= value > 0 && value < 1;
    }
    return any_fraction;
}

typedef struct membership_columns {
    uint32_t node, community, name, strength;
    const char *separators; /* between the members that a cell of nodes lists; or "" */
    bool runs_on;           /* every further cell is a community too */
} membership_columns;

static void read_membership(kith_cover_draft *draft, const kith_table_row *row,
                            const membership_columns *columns)
{
    const char *key = kith_unguard(kith_cell(row, columns->community));
    const char *stated = kith_cell(row, columns->strength),
               *name = kith_unguard(kith_cell(row, columns->name));
    if (*columns->separators) {
        if (!kith_is_missing(key))
            kith_cover_draft_add_members(
                draft, kith_cell(row, columns->node), columns->separators,
                kith_cover_draft_label(draft, key, kith_is_missing(name) ? NULL : name));
        return;
    }
    if (kith_is_missing(kith_cell(row, columns->node)) &&
        kith_roster_find(&draft->roster, kith_cell(row, columns->node)) == KITH_NONE)
        return;
    const uint32_t node = kith_roster_take(&draft->roster, kith_cell(row, columns->node));
    double strength = 1;
    if (!kith_is_missing(stated) &&
        !(kith_cell_number(stated, ',', &strength) && strength >= 0 && strength <= 1) &&
        !(kith_cell_number(stated, '.', &strength) && strength >= 0 && strength <= 1))
        kith_refuse(draft->report, "the strength '%.40s' is not a number from 0 to 1", stated);
    else if (kith_is_missing(key) || node == KITH_NONE)
        return;
    else if (*stated || *name)
        kith_cover_draft_add(draft, node, kith_cover_draft_label(draft, key, *name ? name : NULL),
                             (float)strength);
    else
        for (uint32_t i = columns->community;
             i == columns->community || (columns->runs_on && i < row->count); i++)
            kith_cover_draft_add_listed(draft, node, kith_unguard(kith_cell(row, i)),
                                        list_separators(kith_cell(row, i)));
}

/* The column that names the most nodes. A familiar name counts double, since sizes and row numbers
 * pass for numbered nodes too. */
static void find_node_column(const kith_cover_draft *draft, const kith_table *table,
                             membership_columns *columns)
{
    enum { MOST_SEARCHED = 64 };
    uint64_t best = 0;
    columns->node = columns->community == 0;
    /* From the right, so that row numbers on the left win no tie. */
    for (uint32_t column = KITH_MIN(kith_strings_count(&table->names), MOST_SEARCHED);
         column-- > 0;) {
        const char *name = kith_column_name(table, column), *separators = "";
        const uint64_t weight =
            kith_name_in(name, kith_id_names) || kith_name_in(name, "members member nodeids") ? 2
                                                                                              : 1;
        const uint64_t score =
            column == columns->community
                ? 0
                : weight * kith_roster_count_listed(&draft->roster, table, column, &separators);
        if (score > best)
            best = score, columns->node = column, columns->separators = separators;
    }
}

/* A column called "name" is the community's, not the node's, if it has no more values. */
static uint32_t find_name_column(const kith_table *table, const membership_columns *columns)
{
    const uint32_t name = kith_find_name(
        &table->names, "communityname clustername complexname name primarydescription description");
    if (name == KITH_NONE || name == columns->node)
        return KITH_NONE;
    const size_t communities =
        kith_column_variety(table, table->next, columns->community, SIZE_MAX);
    return kith_column_variety(table, table->next, name, communities + 1) <= communities
               ? name
               : KITH_NONE;
}

static void read_indicators(kith_cover_draft *draft, kith_table *table, uint32_t nodes)
{
    kith_explain(draft->report, "nodes in column %u, and then a column for each community",
                 nodes + 1);
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        if (row->marked || !*kith_cell(row, nodes))
            continue;
        const uint32_t node = kith_roster_take(&draft->roster, kith_cell(row, nodes));
        for (uint32_t column = nodes + 1; column < row->count; column++)
            if (kith_indicates(kith_cell(row, column), 1))
                kith_cover_draft_add(
                    draft, node,
                    kith_cover_draft_label(draft, kith_column_name(table, column), NULL), 1);
    }
}

/* A label, a name or a row's number never repeats, and a constant tells nothing apart. */
static bool groups_rows(const kith_table *table, uint32_t column)
{
    return !kith_column_is_distinct(table, table->next, column) &&
           kith_column_variety(table, table->next, column, 2) > 1;
}

/* With no name to go by, the first column after the nodes that groups them, or else before. */
static uint32_t guess_community_column(const kith_table *table, const membership_columns *columns)
{
    enum { MOST_TRIED = 16 };
    const uint32_t count = kith_strings_count(&table->names), node = columns->node;
    const uint32_t named = columns->community;
    if (*columns->separators && named == KITH_NONE) /* a row is a community */
        return node == 0 || (node > 1 && kith_is_index_name(kith_column_name(table, 0)));
    if (named != KITH_NONE &&
        (!kith_name_in(kith_column_name(table, named), "label") || *columns->separators ||
         !kith_column_is_distinct(table, table->next, named)))
        return named;
    uint32_t found = named != KITH_NONE ? named
                     : node + 1 < count ? node + 1
                                        : KITH_MAX(node, 1) - 1;
    for (uint32_t step = KITH_MIN(count, MOST_TRIED); step-- > 1;)
        if (groups_rows(table, (node + step) % count))
            found = (node + step) % count;
    const uint32_t row_numbers =
        node > 0 && found > 0 && kith_is_index_name(kith_column_name(table, 0));
    if (found != named && count - row_numbers > 2)
        kith_warn(table->report,
                  "took the column '%.40s' for the communities; for another, give the table as "
                  "--nodes and the column's name in its place",
                  kith_column_name(table, found));
    return found;
}

/* Names the communities from the lists that stand beside their numbers. A name may hold the
 * separator itself, so a row counts only where the two lists come out equally long. */
static void name_from_lists(kith_cover_draft *draft, const kith_table *table, uint32_t listed,
                            uint32_t named)
{
    for (size_t i = table->next; i < table->rows.count && kith_sound(draft->report); i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *key = kith_cell(row, listed), *name = kith_unguard(kith_cell(row, named));
        if (row->marked || kith_is_missing(key) || kith_repeats_header(table, row))
            continue;
        kith_strings keys = {0}, names = {0};
        kith_have(draft->report,
                  kith_split_list(key, list_separators(key), &keys) &&
                      (kith_strings_count(&keys) == 1 ? kith_strings_put(&names, name)
                                                      : kith_split_list(name, ";", &names)));
        if (kith_strings_count(&keys) == kith_strings_count(&names))
            for (uint32_t j = 0; j < kith_strings_count(&keys); j++)
                kith_cover_draft_label(draft, kith_strings_get(&keys, j),
                                       *kith_strings_get(&names, j) ? kith_strings_get(&names, j)
                                                                    : NULL);
        kith_strings_release(&keys);
        kith_strings_release(&names);
    }
}

/* A row a node, as kith exports them. Its other columns are the nodes' own, whatever their names.
 */
static bool find_node_table_columns(kith_cover_draft *draft, const kith_table *table,
                                    membership_columns *columns)
{
    const uint32_t node = kith_find_name(&table->names, "node");
    const uint32_t listed = kith_find_name(&table->names, "communities");
    const uint32_t named = kith_find_name(&table->names, "names");
    if (node == KITH_NONE || listed == KITH_NONE || named == KITH_NONE)
        return false;
    columns->node = node;
    columns->community = listed;
    name_from_lists(draft, table, listed, named);
    kith_explain(draft->report, "nodes in column %u, communities in column %u, names in column %u",
                 node + 1, listed + 1, named + 1);
    return true;
}

/* False if each community has a column of 0 and 1 instead. */
static bool find_columns(kith_cover_draft *draft, kith_table *table, membership_columns *columns)
{
    if (find_node_table_columns(draft, table, columns))
        return true;
    uint32_t alike = 0;
    columns->community = kith_find_community_column(&table->names, &alike);
    find_node_column(draft, table, columns);
    if (kith_find_name(&table->names, kith_community_names) == KITH_NONE &&
        kith_holds_indicators(table, table->next, columns->node + 1,
                              kith_strings_count(&table->names)))
        return false;
    columns->community = guess_community_column(table, columns);
    const char *title = kith_column_name(table, columns->community);
    if (alike > 1)
        kith_warn(table->report,
                  "took the column '%.40s' for the communities; for another, give the table as "
                  "--nodes and the column's name in its place",
                  title);
    /* The node table itself may be given as the cover. */
    if (kith_graph_find_attribute(draft->roster.graph, title, &draft->attribute, NULL) != KITH_OK)
        draft->attribute = KITH_NONE;
    columns->strength = kith_find_name(&table->names, "strength probability belonging");
    columns->name = find_name_column(table, columns);
    kith_explain(draft->report, "%s in column %u, communities in column %u (%s)",
                 *columns->separators ? "lists of members" : "nodes", columns->node + 1,
                 columns->community + 1, title);
    return true;
}

void kith_read_memberships(kith_cover_draft *draft, kith_table *table)
{
    membership_columns columns = {0, 1, KITH_NONE, KITH_NONE, "", false};
    if (kith_has_header(table) && !find_columns(draft, table, &columns)) {
        read_indicators(draft, table, columns.node);
        return;
    }
    if (!kith_has_header(table) && ends_in_strengths(table))
        columns.strength = 2;
    columns.runs_on = kith_strings_count(&table->names) <= 2 && columns.community > columns.node;
    for (const kith_table_row *row; (row = kith_table_next(table));)
        if (!row->marked && *kith_cell(row, columns.node) && !kith_repeats_header(table, row))
            read_membership(draft, row, &columns);
}
