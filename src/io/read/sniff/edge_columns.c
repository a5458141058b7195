#include "io/read/sniff/edge_columns.h"

#include <string.h>

enum { MOST_OPEN = 16 };

static bool is_taken(const kith_edge_columns *columns, uint32_t column)
{
    return column == columns->source || column == columns->target || column == columns->weight ||
           column == columns->layer || column == columns->traits || column == columns->ignored;
}

static size_t filled_cells(const kith_table *table, uint32_t column)
{
    size_t count = 0;
    for (size_t i = table->next; i < table->rows.count; i++)
        count += !table->rows.items[i].marked && *kith_cell(&table->rows.items[i], column);
    return count;
}

static bool is_index(const kith_table *table)
{
    const char *name = kith_column_name(table, 0);
    const bool may_be = kith_name_in(name, "id x") &&
                        kith_column_is_numeric(table, table->next, 0) &&
                        !kith_column_is_numeric(table, table->next, 1);
    /* pandas leaves both ends unnamed where they were the index, as after stack(). */
    const bool stacked = !*name && !*kith_column_name(table, 1);
    return kith_strings_count(&table->names) > 2 && !stacked &&
           (kith_is_index_name(name) || may_be) &&
           (!*name || kith_column_is_distinct(table, table->next, 0));
}

/* The columns that hold something and have no role yet. */
static uint32_t list_open(const kith_table *table, const kith_edge_columns *columns, uint32_t *open)
{
    uint32_t count = 0;
    for (uint32_t column = is_index(table); column < MOST_OPEN; column++)
        if (!is_taken(columns, column) && *kith_first_value(table, column))
            open[count++] = column;
    return count;
}

static uint32_t best_named(const kith_table *table, const kith_edge_columns *columns,
                           const char *words, bool (*suits)(const kith_table *, uint32_t))
{
    uint32_t found = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t column = 0; column < kith_strings_count(&table->names); column++) {
        const int rank = kith_name_rank(kith_column_name(table, column), words);
        if (rank < best && !is_taken(columns, column) && suits(table, column))
            best = rank, found = column;
    }
    return found;
}

/* A score that most edges lack, as in BioGRID, does not weigh the network. */
static bool is_mostly_missing(const kith_table *table, uint32_t column)
{
    size_t missing = 0;
    for (size_t i = table->next; i < table->rows.count; i++)
        missing += !table->rows.items[i].marked &&
                   kith_is_missing(kith_cell(&table->rows.items[i], column)) &&
                   !kith_is_spreadsheet_error(kith_cell(&table->rows.items[i], column));
    return missing * 2 > kith_rows_from(table, table->next);
}

/* Mostly, so that one mistyped weight does not hide the others, or turn them into layers. */
static bool is_mostly_numeric(const kith_table *table, uint32_t column)
{
    size_t numbers = 0, values = 0;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const char *cell = kith_cell(&table->rows.items[i], column);
        if (table->rows.items[i].marked || kith_is_missing(cell))
            continue;
        values++;
        numbers += kith_is_number(kith_after_bound(cell));
    }
    const size_t enough = kith_name_in(kith_column_name(table, column), kith_weight_names) ? 4 : 2;
    return numbers * enough > values || kith_column_is_numeric(table, table->next, column);
}

static bool suits_weight(const kith_table *table, uint32_t column)
{
    return kith_name_in(kith_column_name(table, column), "weight") ||
           (is_mostly_numeric(table, column) && !is_mostly_missing(table, column));
}

static bool suits_layer(const kith_table *table, uint32_t column)
{
    return *kith_first_value(table, column) && !kith_is_direction(kith_first_value(table, column));
}

static bool take_asked(kith_table *table, kith_edge_columns *columns)
{
    const kith_read_options *options = &table->input->options;
    return kith_asked_column(table, options->source, "--source", &columns->source) &&
           kith_asked_column(table, options->target, "--target", &columns->target) &&
           (columns->traits != KITH_NONE ||
            (kith_asked_column(table, options->weight, "--weight", &columns->weight) &&
             kith_asked_column(table, options->layer, "--layer", &columns->layer))) &&
           (columns->source == KITH_NONE || columns->source != columns->target ||
            kith_refuse_as(table->report, KITH_ERROR_USAGE,
                           "--source and --target name one column"));
}

static void take_named(const kith_table *table, kith_edge_columns *columns)
{
    const kith_read_options *options = &table->input->options;
    uint32_t first = 0, second = 0;
    if (kith_find_name_pair(&table->names, &first, &second) != KITH_UNLIKE) {
        if (columns->source == KITH_NONE && !is_taken(columns, first))
            columns->source = first;
        if (columns->target == KITH_NONE && !is_taken(columns, second))
            columns->target = second;
    } else if (columns->source == KITH_NONE) {
        first = kith_find_name(&table->names, "sharedname name");
        const char *open = strstr(kith_first_value(table, first), " (");
        columns->in_one_cell =
            open && strstr(open, ") ") &&
            kith_find_name(&table->names, "interaction sharedinteraction suid") != KITH_NONE;
        if (columns->in_one_cell)
            columns->source = columns->target = first;
    }
    if (!options->weight)
        columns->weight = best_named(table, columns, kith_weight_names, suits_weight);
    if (!options->layer)
        columns->layer = best_named(table, columns, kith_layer_names, suits_layer);
}

static bool refuse_one_column(kith_table *table)
{
    const size_t first = kith_row_from(table, table->next);
    if (first == table->rows.count)
        return kith_refuse(table->report, "has no edges");
    table->report->line = table->rows.items[first].line;
    return kith_refuse(table->report,
                       "an edge needs two columns of nodes, and '%.60s' is one; give "
                       "--separator, or --source and --target",
                       kith_cell(&table->rows.items[first], 0));
}

static bool take_ends(kith_table *table, bool in_order, kith_edge_columns *columns)
{
    uint32_t open[MOST_OPEN], count = list_open(table, columns, open), used = 0;
    const uint32_t needed =
        (uint32_t)(columns->source == KITH_NONE) + (columns->target == KITH_NONE);
    if (count < needed && !table->input->options.layer) { /* as in "person,kind" */
        columns->layer = KITH_NONE;
        count = list_open(table, columns, open);
    }
    if (count < needed)
        return refuse_one_column(table);
    /* A column that most rows lack is no end. */
    for (const uint32_t usual = kith_usual_count(table); count > 2 && open[count - 1] >= usual;)
        count--;
    if (needed == 2 && count > 2 && !in_order && !table->input->options.layer)
        kith_guess_ends(table, open, count, columns);
    if (columns->source == KITH_NONE)
        columns->source = open[used++];
    if (columns->target == KITH_NONE)
        columns->target = open[used];
    return true;
}

static bool has_few_values(const kith_table *table, uint32_t column)
{
    enum { FEW = 32 };
    const size_t count = kith_column_variety(table, table->next, column, FEW + 1);
    return count <= FEW && count < kith_rows_from(table, table->next);
}

/* Without a header, the columns after the ends are taken for what their values suit. */
static void take_unnamed(kith_table *table, kith_edge_columns *columns)
{
    const kith_read_options *options = &table->input->options;
    uint32_t open[MOST_OPEN];
    const uint32_t count = list_open(table, columns, open), usual = kith_usual_count(table);
    const uint32_t last_end = KITH_MAX(columns->source, columns->target);
    bool numbers_seen = false;
    for (uint32_t i = 0; i < count; i++) {
        if (open[i] < last_end)
            continue;
        if (is_mostly_numeric(table, open[i])) {
            if (!numbers_seen && !options->weight && !kith_column_holds_times(table, open[i]))
                columns->weight = open[i];
            numbers_seen = true;
            columns->most_cells = KITH_MAX(columns->most_cells, open[i] + 1);
        } else if (open[i] < usual && columns->layer == KITH_NONE && !options->layer &&
                   suits_layer(table, open[i]) && has_few_values(table, open[i])) {
            columns->layer = open[i];
        } else if (open[i] == last_end + 1 && open[i] < usual && table->dialect.separator == ' ') {
            kith_warn(table->report,
                      "ignored the words from column %u on, such as '%.40s'; names "
                      "with spaces need quotes, or tabs between them",
                      open[i] + 1, kith_first_value(table, open[i]));
        }
    }
    /* Weights may start after the rows that are held. */
    if (!count && !options->weight && columns->traits == KITH_NONE &&
        !is_taken(columns, last_end + 1) && columns->most_cells <= last_end + 1 && !table->whole)
        columns->weight = last_end + 1, columns->most_cells = last_end + 2;
}

/* The one column of numbers that is left is the weight, unless its name says otherwise. */
static void take_last_numbers(kith_table *table, kith_edge_columns *columns)
{
    uint32_t open[MOST_OPEN], found = KITH_NONE, numeric = 0;
    const uint32_t count = list_open(table, columns, open);
    for (uint32_t i = 0; i < count; i++) {
        const char *name = kith_column_name(table, open[i]);
        const bool promising = kith_name_mentions(name, "weight score strength count");
        if (!suits_weight(table, open[i]) || (!promising && count > 1))
            continue;
        numeric++;
        if (open[i] > columns->source && !kith_column_holds_times(table, open[i]) &&
            !kith_name_in(name, "id key edgeid label t sign p padj fdr") &&
            (promising ||
             !kith_name_mentions(name, "time date year since dist cost length pval index class")))
            found = open[i];
    }
    if (numeric == 1)
        columns->weight = found;
}

/* Numbers whose name did not make them the weight may be that all the same. */
static uint32_t find_unused_numbers(const kith_table *table, const kith_edge_columns *columns)
{
    uint32_t open[MOST_OPEN];
    const uint32_t count = list_open(table, columns, open);
    for (uint32_t i = 0; i < count; i++)
        if (open[i] > columns->source && suits_weight(table, open[i]))
            return open[i];
    return KITH_NONE;
}

/* networkx puts its dict third. It quotes no names, so those with spaces push the dict further. */
static uint32_t find_traits(kith_table *table)
{
    for (size_t i = table->next; i < table->rows.count && !kith_has_header(table); i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *last = kith_cell(row, row->count - 1);
        if (row->marked || row->count < 3 || *last != '{' || !strchr("'}", last[1]))
            continue;
        if (row->count == 3 || table->input->options.source)
            return row->count - 1;
        table->report->line = row->line;
        kith_refuse(table->report, "has more than two names before its {...}; where names hold "
                                   "spaces, write the edge list with delimiter=\"\\t\"");
        break;
    }
    return KITH_NONE;
}

/* A header may leave the last columns unnamed, but then every row has them. */
static uint32_t expected_cells(const kith_table *table)
{
    const uint32_t usual = kith_usual_count(table), named = kith_strings_count(&table->names);
    const bool all_longer =
        usual > named && filled_cells(table, usual - 1) == kith_rows_from(table, table->next);
    return !named || all_longer ? usual : named;
}

/* R puts quotes round every name, so that a bare NA is none. */
static bool quotes_names(const kith_table *table, const kith_edge_columns *columns)
{
    bool any = false;
    for (size_t i = 2 * table->next; i < 2 * table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i / 2];
        const uint32_t column = i % 2 ? columns->target : columns->source;
        const char *cell = kith_cell(row, column);
        if (kith_cell_was_quoted(row, column))
            any |= !strchr(cell, table->dialect.separator) && !kith_is_missing(cell);
        else if (!row->marked && !kith_is_missing(cell) && !kith_is_number(cell))
            return false;
    }
    return any;
}

bool kith_choose_edge_columns(kith_table *table, bool in_order, kith_edge_columns *columns)
{
    const kith_read_options *options = &table->input->options;
    *columns = (kith_edge_columns){KITH_NONE,
                                   KITH_NONE,
                                   KITH_NONE,
                                   KITH_NONE,
                                   KITH_NONE,
                                   KITH_NONE,
                                   .traits = find_traits(table)};
    if (kith_has_header(table) && !kith_rows_from(table, table->next))
        return kith_refuse(table->report, "has a header but no edges");
    columns->most_cells = expected_cells(table);
    if (!kith_sound(table->report) || !take_asked(table, columns))
        return false;
    take_named(table, columns);
    if (!take_ends(table, in_order || columns->traits != KITH_NONE, columns))
        return false;
    if (!kith_has_header(table))
        take_unnamed(table, columns);
    else if (columns->weight == KITH_NONE && !options->weight)
        take_last_numbers(table, columns);
    columns->most_cells =
        KITH_MAX(columns->most_cells, KITH_MAX(columns->source, columns->target) + 1);
    columns->weight_is_sure = !kith_has_header(table) || options->weight ||
                              kith_name_in(kith_column_name(table, columns->weight), "weight");
    columns->quotes_names = quotes_names(table, columns);
    if (in_order || (options->source && options->target))
        columns->most_cells = UINT32_MAX;
    if (kith_has_header(table) && columns->weight == KITH_NONE && !options->weight)
        columns->unused_numbers = find_unused_numbers(table, columns);
    return kith_sound(table->report);
}
