/* Turns the columns of a table with a row a node into attributes. */
#include "io/guard.h"
#include "io/read/limits.h"
#include "io/read/network/node_table.h"

bool kith_count_node_columns(kith_node_rows *state)
{
    const kith_table *table = state->table;
    state->column_count = kith_strings_count(&table->names);
    for (size_t i = table->next; !kith_has_header(table) && i < table->rows.count; i++)
        state->column_count = KITH_MAX(
            state->column_count, table->rows.items[i].marked ? 0 : table->rows.items[i].count);
    if (table->dialect.separator == ' ' && !kith_has_header(table))
        state->column_count = KITH_MIN(state->column_count, KITH_MAX(kith_usual_count(table), 2));
    return state->column_count <= KITH_MOST_ATTRIBUTES ||
           kith_refuse(table->report, "has over %d columns, which is the limit",
                       KITH_MOST_ATTRIBUTES);
}

static bool lacks_id(const kith_node_rows *state, const kith_table_row *row)
{
    return state->id_column != KITH_NONE &&
           kith_is_surely_missing(kith_cell(row, state->id_column));
}

/* A node may be called Total too, but it is not last and has more than numbers. */
static bool holds_totals(const kith_node_rows *state, const kith_table_row *row)
{
    const kith_table *table = state->table;
    if (row + 1 != table->rows.items + table->rows.count || row->count < 2 ||
        !kith_is_total(kith_cell(row, 0)))
        return false;
    for (uint32_t column = 1; column < row->count; column++)
        if (*kith_cell(row, column) && !kith_is_number(kith_cell(row, column)))
            return false;
    return true;
}

bool kith_is_node_row(const kith_node_rows *state, const kith_table_row *row)
{
    return !row->marked && !lacks_id(state, row) && !kith_repeats_header(state->table, row) &&
           !holds_totals(state, row);
}

bool kith_check_node_rows(const kith_node_rows *state)
{
    const kith_table *table = state->table;
    kith_cases without_id = {0}, commented = {0};
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        table->report->line = row->line;
        if (row->marked) {
            if (kith_row_could_be_data(row) && row->count == state->column_count)
                kith_cases_add(&commented, table->report);
        } else if (kith_row_overflows(table, row, state->column_count) &&
                   table->dialect.separator != ' ') {
            return kith_refuse(table->report,
                               "has %u cells under %u column names; put quotes round "
                               "values that hold the separator",
                               row->count, state->column_count);
        } else if (lacks_id(state, row)) {
            kith_cases_add(&without_id, table->report);
        } else if (holds_totals(state, row)) {
            kith_explain(table->report, "passed over the row of totals");
        }
    }
    kith_warn_cases(table->report, without_id, "rows without an id", "they were passed over");
    if (table->report->is_network && !table->input->options.comment)
        kith_warn_cases(table->report, commented, "comments that look like rows",
                        "to read them, give --comment none");
    return kith_sound(table->report);
}

static void sort_rows(kith_node_rows *state)
{
    const kith_table *table = state->table;
    kith_cases repeated = {0};
    kith_sort_u64(state->rows.items, state->rows.count);
    for (size_t i = 1; i < state->rows.count; i++) {
        table->report->line = table->rows.items[(uint32_t)state->rows.items[i]].line;
        if (state->rows.items[i] >> 32 == state->rows.items[i - 1] >> 32)
            kith_cases_add(&repeated, table->report);
    }
    kith_warn_cases(table->report, repeated, "further rows for a node",
                    "values that differ are joined by '; '");
}

static const kith_table_row *row_at(const kith_node_rows *state, size_t place)
{
    return &state->table->rows.items[(uint32_t)state->rows.items[place]];
}

/* Between bare spaces, the last value runs to the end of its line. */
static bool runs_on(const kith_node_rows *state, uint32_t column)
{
    return column + 1 == state->column_count && state->table->dialect.separator == ' ';
}

/* The different values of one node's rows in natural order, so that the rows' order is no matter.
 */
static void join_values(const kith_node_rows *state, size_t first, size_t end, uint32_t column,
                        kith_text *value)
{
    for (const char *last = "";;) {
        const kith_table_row *least = NULL;
        for (size_t i = first; i < end; i++) {
            const char *cell = kith_cell(row_at(state, i), column);
            if (kith_natural_compare(cell, last) > 0 &&
                (!least || kith_natural_compare(cell, kith_cell(least, column)) < 0))
                least = row_at(state, i);
        }
        if (!least)
            return;
        kith_text_put(value, *last ? "; " : "");
        last = kith_cell(least, column);
        kith_text_put(value, kith_unguard(last));
        for (uint32_t rest = column + 1; runs_on(state, column) && rest < least->count; rest++)
            kith_text_printf(value, " %s", kith_cell(least, rest));
    }
}

/* Lists a value a node for each column. Going along the rows reads the table in its own order. */
static bool list_values(const kith_node_rows *state, kith_strings *columns)
{
    kith_text value = {0};
    bool filled = true;
    size_t end = 0;
    for (uint32_t node = 0; filled && node < state->graph->node_count; node++) {
        const size_t first = end;
        while (end < state->rows.count && state->rows.items[end] >> 32 == node)
            end++;
        for (uint32_t column = 0; filled && column < state->column_count; column++) {
            if (end == first + 1 && !runs_on(state, column)) {
                const char *cell = kith_cell(row_at(state, first), column);
                filled = kith_strings_put(&columns[column], kith_unguard(cell));
                continue;
            }
            kith_text_clear(&value);
            join_values(state, first, end, column, &value);
            filled = !value.failed && kith_strings_put(&columns[column], kith_text_get(&value));
        }
    }
    free(value.chars);
    return filled;
}

/* Takes the values over. Where the table has none, that of the network's own column of the same
 * name stays. */
static bool take_values(kith_attribute *attribute, kith_strings *values)
{
    kith_strings own = attribute->values;
    attribute->values = (kith_strings){0};
    bool filled = true;
    for (uint32_t node = 0; filled && node < kith_strings_count(&own); node++) {
        const char *value = kith_strings_get(values, node);
        filled =
            kith_strings_put(&attribute->values, *value ? value : kith_strings_get(&own, node));
    }
    if (!kith_strings_count(&own)) {
        attribute->values = *values;
        *values = (kith_strings){0};
    }
    kith_strings_release(&own);
    return filled;
}

/* Returns the attribute's place, or KITH_NONE. The first `inherited` are the network's own. */
static uint32_t add_column(kith_node_rows *state, uint32_t column, size_t inherited,
                           kith_strings *values)
{
    kith_graph *graph = state->graph;
    const char *name = kith_unguard(kith_column_name(state->table, column));
    uint32_t place = 0;
    while (place < graph->attributes.count &&
           !kith_same_word(graph->attributes.items[place].name, name))
        place++;
    if (place >= inherited) {
        const bool plain = *name && place == graph->attributes.count;
        place = (uint32_t)graph->attributes.count;
        if (!kith_vec_push(&graph->attributes, (kith_attribute){0}))
            return KITH_NONE;
        graph->attributes.items[place].name =
            plain ? kith_string_copy(name)
                  : kith_string_format("%s%u", *name ? name : "column",
                                       column + state->table->indent + 1);
    }
    kith_attribute *attribute = &graph->attributes.items[place];
    return attribute->name && take_values(attribute, values) ? place : KITH_NONE;
}

static uint32_t guess_label_column(const kith_node_rows *state)
{
    const kith_table *table = state->table;
    uint32_t found = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t column = 0; column < state->column_count; column++) {
        const char *name = kith_column_name(table, column);
        const int rank = kith_name_rank(name, kith_label_names);
        if (column != state->id_column && rank < best)
            best = rank, found = column;
    }
    const uint32_t next = state->id_column + 1;
    if (!kith_has_header(table) && next && next < state->column_count &&
        !kith_column_is_numeric(table, table->next, next) &&
        kith_column_is_distinct(table, table->next, next))
        return next;
    return found;
}

bool kith_add_node_columns(kith_node_rows *state)
{
    kith_table *table = state->table;
    const char *asked = table->input->options.label_column;
    sort_rows(state);
    uint32_t label = asked ? KITH_NONE : guess_label_column(state);
    if (!kith_asked_column(table, asked, "--label-column", &label))
        return false;
    if (asked)
        state->graph->label_attribute = KITH_NONE;
    const size_t inherited = state->graph->attributes.count;
    kith_strings *values = kith_alloc(state->column_count, sizeof *values);
    bool added = values && list_values(state, values);
    for (uint32_t column = 0; added && column < state->column_count; column++) {
        const char *name = kith_column_name(table, column);
        if (column == state->id_column ||
            (column == 0 && column != label && kith_has_header(table) &&
             (!*name || kith_name_in(name, "unnamed0"))))
            continue;
        const uint32_t place = add_column(state, column, inherited, &values[column]);
        added = place != KITH_NONE;
        if (column == label)
            state->graph->label_attribute = place;
    }
    for (uint32_t column = 0; values && column < state->column_count; column++)
        kith_strings_release(&values[column]);
    free(values);
    return kith_have(table->report, added);
}
