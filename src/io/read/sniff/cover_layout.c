/* The layout of a cover is told from the whole table, so the order of the rows is no matter. */
#include "io/read/sniff/cover_layout.h"

const char kith_community_names[] =
    "community communities communityid comm com cluster clusters clusterid module modularityclass "
    "membership partition group groupid class truth groundtruth complex faction club category "
    "label";

uint32_t kith_find_community_column(const kith_strings *names, uint32_t *count)
{
    const uint32_t named = kith_find_name(names, kith_community_names);
    uint32_t found = KITH_NONE;
    *count = named != KITH_NONE;
    if (named != KITH_NONE && !kith_name_in(kith_strings_get(names, named), "class category label"))
        return named;
    *count = 0;
    for (uint32_t i = kith_strings_count(names); i-- > 0;) {
        const char *name = kith_strings_get(names, i);
        const bool holds_names = kith_name_mentions(name, "name");
        if (!kith_name_mentions(name, "communit cluster module complex partition") ||
            kith_name_mentions(name, "method colo size count coefficient score density status "
                                     "description members"))
            continue;
        *count += !holds_names;
        found = found == KITH_NONE || !holds_names ? i : found;
    }
    return found == KITH_NONE ? named : found;
}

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

static census take_census(const kith_roster *roster, const kith_table *table)
{
    kith_interner firsts = {0}, others = {0};
    census found = {0};
    const bool wide = kith_usual_count(table) > 1;
    for (size_t i = table->next; i < table->rows.count && kith_sound(roster->report); i++) {
        const kith_table_row *row = &table->rows.items[i];
        /* A title or a footer says nothing of the layout. */
        if (row->marked ||
            (!kith_is_number(kith_cell(row, 0)) && wide && !kith_roster_finds_any(roster, row)))
            continue;
        found.rows++;
        found.lone_rows += row->count == 1;
        found.pair_rows += row->count == 2;
        for (uint32_t column = 0; column < row->count; column++) {
            const char *cell = kith_cell(row, column);
            kith_have(roster->report, kith_interner_add(column ? &others : &firsts, cell,
                                                        strlen(cell)) != KITH_NONE);
        }
    }
    found.firsts = kith_strings_count(&firsts.strings);
    found.others = kith_strings_count(&others.strings);
    found.first_nodes = count_nodes(roster, &firsts);
    found.other_nodes = count_nodes(roster, &others);
    kith_interner_release(&firsts);
    kith_interner_release(&others);
    return found;
}

/* In lines of members the first column holds few of the nodes; in memberships it holds them all. */
static kith_cover_layout guess_layout(kith_roster *roster, const census *found)
{
    const uint32_t node_count = roster->graph->node_count;
    if (found->lone_rows == found->rows)
        return found->rows == node_count && found->first_nodes < node_count &&
                       found->firsts < found->rows
                   ? KITH_LAYOUT_LABELS
                   : KITH_LAYOUT_LINES;
    const bool mostly_paired = found->lone_rows * 4 < found->rows;
    if (mostly_paired && found->first_nodes * 2 > found->firsts &&
        found->other_nodes * 2 < found->others && found->other_nodes < found->first_nodes)
        return KITH_LAYOUT_MEMBERSHIPS;
    if (found->first_nodes == 0 && !found->lone_rows && found->other_nodes * 2 > found->others)
        return found->others * 2 > found->firsts ? KITH_LAYOUT_NAMED : KITH_LAYOUT_MEMBERSHIPS;
    if (!found->lone_rows && found->first_nodes >= node_count && found->others < found->rows)
        return KITH_LAYOUT_MEMBERSHIPS;
    const bool few_others = found->others * 5 <= found->firsts * 3 && !found->lone_rows;
    const bool few_firsts = found->pair_rows == found->rows && found->firsts * 3 <= found->others;
    if ((few_others && found->first_nodes < node_count) || few_firsts)
        kith_warn(roster->report, "read each line as %s; --cover-format settles it",
                  few_others ? "a node and its communities" : "a community's number and a member");
    return few_others   ? KITH_LAYOUT_MEMBERSHIPS
           : few_firsts ? KITH_LAYOUT_NAMED
                        : KITH_LAYOUT_LINES;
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

static bool names_a_node(const kith_roster *roster, const kith_table_row *row)
{
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_is_number(kith_cell(row, column)))
            return true;
    return kith_roster_finds_any(roster, row);
}

/* A first row of words that are no nodes heads a table whose other rows are all as wide. */
static void take_unfamiliar_header(const kith_roster *roster, kith_table *table)
{
    size_t at = kith_row_from(table, table->next);
    while (at + 1 < table->rows.count && table->rows.items[at].count == 1 &&
           table->rows.items[at + 1].count > 1 && !names_a_node(roster, &table->rows.items[at]) &&
           !names_a_node(roster, &table->rows.items[at + 1]))
        at++;
    if (at + 2 >= table->rows.count || names_a_node(roster, &table->rows.items[at]))
        return;
    const uint32_t count = table->rows.items[at].count;
    for (size_t i = at + 1; i < table->rows.count; i++)
        if (table->rows.items[i].count > count + (count > 1) && !table->rows.items[i].marked)
            return;
    if (count <= 4 && (count > 1 || kith_rows_from(table, at + 1) == roster->graph->node_count))
        kith_take_header(table, at);
}

/* pandas names columns by number: a community each, above 0s and 1s, or a place in a line of
 * members. Says whether it is the second. */
static bool take_numbered_header(const kith_roster *roster, kith_table *table)
{
    enum { MOST_MEMBERSHIP_COLUMNS = 4 };
    const size_t at = kith_row_from(table, table->next);
    if (at + 1 >= table->rows.count)
        return false;
    const kith_table_row *row = &table->rows.items[at];
    const bool indicators =
        kith_roster_find(roster, kith_cell(row, 0)) == KITH_NONE &&
        !kith_is_number(kith_cell(row, 0)) &&
        2 * (size_t)kith_roster_count_in(roster, table, 0) > kith_rows_from(table, at + 1) &&
        kith_holds_indicators(table, at + 1, 1, row->count);
    if (indicators || kith_is_numbered_header(row))
        kith_take_header(table, at);
    return !indicators && kith_strings_count(&table->names) > MOST_MEMBERSHIP_COLUMNS;
}

static bool starts_with_nodes(const kith_roster *roster, const kith_table *table)
{
    const kith_table_row *row = &table->rows.items[0];
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_roster_find(roster, kith_cell(row, column)) == KITH_NONE)
            return false;
    return table->dialect.separator != ',';
}

/* As kith writes a cover: between tabs, ids in natural order. */
static bool lists_ids_in_order(const kith_roster *roster, const kith_table *table)
{
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = 0, last = 0; column < row->count; column++) {
            const uint32_t node = kith_roster_find_id(roster, kith_cell(row, column));
            if (node == KITH_NONE || (column && node <= last))
                return false;
            last = node;
        }
    }
    /* With as many single numbers as nodes, and some repeated, it is a label a line. */
    return table->dialect.separator == '\t' &&
           (table->rows.count != roster->graph->node_count ||
            kith_strings_count(&table->cells) > table->rows.count ||
            !kith_is_integer(kith_cell(table->rows.items, 0)) ||
            kith_column_is_distinct(table, 0, 0));
}

/* A row such as "1:2:3 0.04 ...", under any comments. */
static bool is_infomap_tree(const char *text)
{
    while (text && (*text == '#' || *text == '\n'))
        text = kith_next_line(text);
    if (!text)
        return false;
    const size_t path = strspn(text, "0123456789:");
    const char *flow = text + path + strspn(text + path, " \t");
    const char *name = flow + strspn(flow, "0123456789.e-");
    return path && kith_is_digit(text[path - 1]) && memchr(text, ':', path) && flow > text + path &&
           name > flow && name[strspn(name, " \t")] == '"';
}

kith_cover_layout kith_recognise_cover(kith_feed *input)
{
    const char *text = kith_feed_text(input), *asked = input->options.cover_format;
    kith_cover_layout layout = KITH_LAYOUT_UNKNOWN;
    if (asked)
        layout = (kith_cover_layout)kith_name_rank(asked, KITH_LAYOUT_NAMES);
    else if (kith_has_extension(input->source.name, "gmt gmx"))
        layout = kith_has_extension(input->source.name, "gmt") ? KITH_LAYOUT_GMT : KITH_LAYOUT_GMX;
    else if (kith_looks_like_json(text))
        layout = KITH_LAYOUT_JSON;
    else if (is_infomap_tree(text))
        layout = KITH_LAYOUT_TREE;
    if (layout == KITH_LAYOUT_TREE)
        input->options.separator = "space";
    if ((layout == KITH_LAYOUT_GMT || layout == KITH_LAYOUT_GMX) && strchr(text, '\t'))
        input->options.separator = "tab", input->options.comment = "none";
    return layout;
}

/* A name, a description that is no node, and then members. */
static bool looks_like_gmt(const kith_roster *roster, const kith_table *table)
{
    size_t rows = 0, cells = 0, members = 0, numbers = 0, named_by_node = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (row->marked)
            continue;
        if (row->count < 3 || kith_roster_find(roster, kith_cell(row, 1)) != KITH_NONE)
            return false;
        named_by_node += kith_roster_find(roster, kith_cell(row, 0)) != KITH_NONE;
        for (uint32_t column = 2; column < row->count; column++, cells++) {
            members += kith_roster_find(roster, kith_cell(row, column)) != KITH_NONE;
            numbers += kith_is_integer(kith_cell(row, column));
        }
        if (!rows++ && !members)
            return false;
    }
    /* Or it is a node, its label and the numbers of its communities. */
    return rows > 1 && cells > rows && members * 2 > cells &&
           !(named_by_node * 2 > rows && numbers == cells);
}

/* Whether the cells below `top` are different nodes, mostly, with no gap between them. */
static bool lists_members(const kith_roster *roster, const kith_table *table, size_t top,
                          uint32_t column)
{
    kith_table below = *table;
    size_t filled = 0, rows = 0;
    below.next = top + 1;
    for (size_t i = top + 1; i < table->rows.count; i++) {
        const bool has_value = !kith_is_missing(kith_cell(&table->rows.items[i], column));
        if (table->rows.items[i].marked)
            continue;
        if (has_value && filled++ < rows)
            return false;
        rows++;
    }
    return (size_t)kith_roster_count_in(roster, &below, column) * 2 > filled &&
           kith_column_variety(table, top + 1, column, SIZE_MAX) >= filled + (filled < rows);
}

static bool has_inner_gap(const kith_table *table, size_t from)
{
    for (; from < table->rows.count; from++)
        for (uint32_t column = 0; column < table->rows.items[from].count; column++)
            if (kith_is_missing(kith_cell(&table->rows.items[from], column)))
                return true;
    return false;
}

/* The first row that could name communities, under any titles. */
static size_t find_top(const kith_table *table)
{
    size_t top = kith_row_from(table, table->next);
    const bool wide = kith_usual_count(table) > 1;
    while (wide && top + 1 < table->rows.count && table->rows.items[top].count == 1)
        top = kith_row_from(table, top + 1);
    return top;
}

/* A community a column, under its name; in GMX a row of descriptions comes between. */
static kith_cover_layout find_columns(const kith_roster *roster, const kith_table *table)
{
    const size_t top = find_top(table);
    if (top + 1 >= table->rows.count || table->dialect.separator == ' ')
        return KITH_LAYOUT_UNKNOWN;
    const kith_table_row *names = &table->rows.items[top];
    const uint32_t first = !*kith_cell(names, 0);
    const bool described = !kith_roster_finds_any(roster, names + 1) && top + 2 < table->rows.count;
    /* pandas numbers the places in a line of members in this way too. */
    const bool numbered = kith_row_counts_columns(names, first);
    if (names->count < first + 2 || kith_usual_count(table) > names->count ||
        (numbered ? !has_inner_gap(table, top + 1) : kith_roster_finds_any(roster, names)))
        return KITH_LAYOUT_UNKNOWN;
    kith_table below = *table;
    uint32_t communities = 0, last = KITH_NONE;
    below.next = top + 1;
    for (uint32_t column = first; column < names->count; column++) {
        const char *name = kith_cell(names, column);
        if (kith_name_mentions(name, "remark note comment") &&
            !kith_roster_count_in(roster, &below, column))
            continue;
        /* Ids beside their labels name one node twice. */
        const uint32_t node = kith_roster_find(roster, kith_cell(names + 1, column));
        if (node != KITH_NONE && node == last &&
            strcmp(kith_cell(names + 1, column), kith_cell(names + 1, column - 1)) != 0)
            return KITH_LAYOUT_UNKNOWN;
        last = node, communities++;
        if (!*name || kith_name_in(name, kith_id_names) ||
            kith_name_in(name, kith_community_names) || kith_starts_with(name, "member") ||
            kith_starts_with(name, "node") ||
            !lists_members(roster, table, top + described, column))
            return KITH_LAYOUT_UNKNOWN;
    }
    if (communities < 2)
        return KITH_LAYOUT_UNKNOWN;
    if (kith_name_in(kith_cell(names, first), "v1 x1"))
        kith_warn(roster->report,
                  "read each column as a community; --cover-format columns or lines settles it");
    return described ? KITH_LAYOUT_GMX : KITH_LAYOUT_COLUMNS;
}

/* Other tools' tables have many columns, and may start with #. */
static void take_wide_header(const kith_roster *roster, kith_table *table)
{
    const size_t at = kith_roster_find_header(roster, table);
    if (at == SIZE_MAX)
        return;
    const kith_table_row *row = &table->rows.items[at];
    bool familiar = row->marked && table->dialect.separator != ' ' && !kith_row_is_prose(row);
    for (uint32_t column = 0; !familiar && column < row->count; column++) {
        const char *name = kith_cell(row, column);
        familiar = kith_name_mentions(name, "communit cluster module complex group member") ||
                   kith_name_in(name, kith_id_names) || kith_name_in(name, kith_label_names);
    }
    if (familiar)
        kith_take_header(table, at);
}

/* As in "name<tab>a,b,c". */
static bool second_column_lists_members(const kith_roster *roster, const kith_table *table)
{
    const char *separators = "";
    const uint32_t listed =
        kith_usual_count(table) == 2 && !kith_is_digit(*kith_first_value(table, 1))
            ? kith_roster_count_listed(roster, table, 1, &separators)
            : 0;
    return *separators && listed > 2 * kith_roster_count_in(roster, table, 0);
}

/* As in "member 1, member 2". */
static bool numbers_members(const kith_table *table, uint32_t column)
{
    return kith_name_in(kith_column_name(table, column), "member1 node1") &&
           kith_name_in(kith_column_name(table, column + 1), "member2 node2");
}

static kith_cover_layout find_rows(kith_roster *roster, kith_table *table, kith_cover_layout known)
{
    /* MCODE's results stand under its parameters. */
    if (kith_starts_with(kith_cell(table->rows.items, 0), "MCODE ") &&
        kith_roster_find_header(roster, table) != SIZE_MAX)
        table->next = kith_roster_find_header(roster, table);
    if (!starts_with_nodes(roster, table) && !kith_find_header(table, names_memberships))
        take_unfamiliar_header(roster, table);
    if (!kith_has_header(table))
        take_wide_header(roster, table);
    const bool wide = !kith_has_header(table) && take_numbered_header(roster, table);
    if (known != KITH_LAYOUT_UNKNOWN)
        return known;
    if (kith_strings_count(&table->names) > 1)
        return wide                        ? KITH_LAYOUT_NAMED
               : numbers_members(table, 0) ? KITH_LAYOUT_LINES
               : numbers_members(table, 1) ? KITH_LAYOUT_NAMED
                                           : KITH_LAYOUT_MEMBERSHIPS;
    if (second_column_lists_members(roster, table))
        return KITH_LAYOUT_NAMED;
    const census found = take_census(roster, table);
    return guess_layout(roster, &found);
}

kith_cover_layout kith_find_cover_layout(kith_roster *roster, kith_table *table,
                                         kith_cover_layout known)
{
    const bool guessed = known == KITH_LAYOUT_UNKNOWN;
    const size_t first = kith_row_from(table, 0);
    if (first < table->rows.count &&
        kith_starts_with(kith_cell(&table->rows.items[first], 0), "*vertices")) {
        table->next = first + 1;
        return KITH_LAYOUT_LABELS;
    }
    if (guessed && lists_ids_in_order(roster, table)) {
        roster->chosen = KITH_BY_ID;
        return KITH_LAYOUT_LINES;
    }
    if (((guessed || known == KITH_LAYOUT_LINES) && kith_peel_printed_lists(roster, table)) ||
        known == KITH_LAYOUT_LINES)
        return KITH_LAYOUT_LINES;
    if (guessed)
        known = looks_like_gmt(roster, table) ? KITH_LAYOUT_GMT : find_columns(roster, table);
    if (known == KITH_LAYOUT_GMX || known == KITH_LAYOUT_COLUMNS)
        table->next = find_top(table);
    if (known >= KITH_LAYOUT_GMT && known != KITH_LAYOUT_UNKNOWN)
        return known;
    return find_rows(roster, table, known);
}
