#include "io/read/network/node_table.h"

#include <string.h>

#include "graph/numbering.h"
#include "io/guard.h"
#include "io/read/limits.h"
#include "io/read/table/roster.h"

enum { MOST_ID_COLUMNS = 32 };

typedef struct node_table {
    kith_graph *graph;
    kith_table table;
    kith_roster roster;
    uint32_t id_column, column_count;
    kith_u64s rows; /* node above row, ascending */
} node_table;

static kith_likeness names_nodes(const kith_table *table, size_t row, const kith_strings *names)
{
    (void)table, (void)row;
    /* Not the title "Nodes", unless that is all the header there is. */
    if (kith_strings_count(names) == 1 && kith_usual_count(table) > 1)
        return KITH_UNLIKE;
    return kith_find_name(names, kith_id_names) != KITH_NONE ||
                   kith_find_name(names, "label name index") != KITH_NONE
               ? KITH_LIKE
               : KITH_UNLIKE;
}

static bool names_a_node(const node_table *state, const kith_table_row *row)
{
    for (uint32_t column = 0; column < KITH_MIN(row->count, 2); column++)
        if (kith_roster_find(&state->roster, kith_cell(row, column)) != KITH_NONE)
            return true;
    return kith_is_number(kith_cell(row, 0));
}

static void find_header(node_table *state)
{
    kith_table *table = &state->table;
    const size_t first = kith_row_from(table, 0);
    const bool starts_with_node =
        first == 0 && first < table->rows.count &&
        kith_roster_find(&state->roster, kith_cell(&table->rows.items[0], 0)) != KITH_NONE &&
        !kith_name_in(kith_cell(&table->rows.items[0], 0), "id node name");
    if (starts_with_node || kith_find_header(table, names_nodes))
        return;
    kith_pass_titles(table);
    const size_t at = kith_row_from(table, table->next);
    if (at < table->rows.count && !names_a_node(state, &table->rows.items[at]))
        kith_take_header(table, at);
}

/* The column that names the most nodes; a familiar name counts for more than row numbers do. */
static void guess_id_column(node_table *state)
{
    /* graph-tool and Netzschleuder write "# index, id, ...", and their edges give the index. */
    const kith_table *table = &state->table;
    if (strcmp(kith_column_name(table, 0), "index") == 0 &&
        table->rows.items[table->next - 1].marked) {
        state->id_column = 0;
        return;
    }
    double best = 0;
    for (uint32_t column = 0; column < KITH_MIN(state->column_count, MOST_ID_COLUMNS); column++) {
        const char *name = kith_column_name(&state->table, column);
        double score = kith_roster_count_in(&state->roster, &state->table, column);
        if (kith_name_in(name, kith_id_names))
            score *= 2;
        else if (kith_has_header(&state->table) && kith_is_index_name(name))
            score *= 0.9;
        if (score > best)
            best = score, state->id_column = column;
    }
}

static bool choose_id_column(node_table *state)
{
    kith_table *table = &state->table;
    state->column_count = kith_strings_count(&table->names);
    for (size_t i = table->next; !kith_has_header(table) && i < table->rows.count; i++)
        state->column_count = KITH_MAX(
            state->column_count, table->rows.items[i].marked ? 0 : table->rows.items[i].count);
    if (table->dialect.separator == ' ' && !kith_has_header(table))
        state->column_count = KITH_MIN(state->column_count, KITH_MAX(kith_usual_count(table), 2));
    if (state->column_count > KITH_MOST_ATTRIBUTES)
        return kith_refuse(table->report, "has over %d columns, which is the limit",
                           KITH_MOST_ATTRIBUTES);
    state->id_column = kith_find_name(&table->names, kith_id_names);
    if (!table->input->options.id_column)
        guess_id_column(state);
    if (!kith_asked_column(table, table->input->options.id_column, "--id-column",
                           &state->id_column))
        return false;
    state->id_column = state->id_column == KITH_NONE ? 0 : state->id_column;
    kith_explain(table->report, "ids in column %u%s%s", state->id_column + table->indent + 1,
                 kith_has_header(table) ? ", " : "; no header",
                 kith_column_name(table, state->id_column));
    return true;
}

/* The row's id, or NULL if it is not about a node. */
static const char *id_in(const node_table *state, const kith_table_row *row)
{
    const char *id = kith_cell(row, state->id_column);
    return row->marked || !*id || kith_repeats_header(&state->table, row) ? NULL : id;
}

static bool check_rows(node_table *state, bool *present)
{
    kith_table *table = &state->table;
    kith_cases without_id = {0};
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        table->report->line = row->line;
        if (!row->marked && kith_row_overflows(table, row, state->column_count) &&
            table->dialect.separator != ' ')
            return kith_refuse(table->report,
                               "has %u cells under %u column names; put quotes round "
                               "values that hold the separator",
                               row->count, state->column_count);
        if (!row->marked && !*kith_cell(row, state->id_column))
            kith_cases_add(&without_id, table->report);
        const uint32_t node =
            id_in(state, row) ? kith_roster_take(&state->roster, id_in(state, row)) : KITH_NONE;
        if (node != KITH_NONE)
            present[node] = true;
    }
    kith_warn_cases(table->report, without_id, "rows without an id", "they were passed over");
    return kith_sound(table->report);
}

static bool report_mismatches(node_table *state, const bool *present)
{
    kith_report *report = state->table.report;
    char strangers[600];
    kith_roster_describe_strangers(&state->roster, strangers, sizeof strangers);
    if (!memchr(present, true, state->graph->node_count))
        return kith_refuse(report,
                           "names no node of the network, whose ids are like '%.50s'; it has "
                           "%s; check the file, or give --id-column",
                           kith_graph_id(state->graph, 0), strangers);
    if (kith_strings_count(&state->roster.strangers.strings))
        kith_warn(report, "nodes that have no edge, and were added: %s", strangers);
    kith_warn_of_absent(report, state->graph, present, "nodes of the network that have no row");
    return true;
}

/* Adding nodes renumbers the others, so the roster is made again. */
static bool add_strangers(node_table *state)
{
    kith_report *report = state->table.report;
    const int chosen = state->roster.chosen;
    kith_strings fresh = {0};
    bool added = true;
    for (uint32_t i = 0; added && i < kith_strings_count(&state->roster.strangers.strings); i++) {
        const char *id = kith_strings_get(&state->roster.strangers.strings, i);
        added = kith_graph_find(state->graph, id) != KITH_NONE || kith_strings_put(&fresh, id);
    }
    if (added && kith_strings_count(&fresh)) {
        kith_roster_release(&state->roster);
        added = kith_graph_add_nodes(state->graph, &fresh) &&
                kith_roster_open(&state->roster, state->graph, report);
        state->roster.chosen = chosen;
    }
    kith_strings_release(&fresh);
    return kith_have(report, added);
}

static bool match_rows(node_table *state)
{
    kith_table *table = &state->table;
    bool *present = kith_alloc(state->graph->node_count, sizeof *present);
    const bool matched = kith_have(table->report, present != NULL) && check_rows(state, present) &&
                         report_mismatches(state, present) && add_strangers(state);
    free(present);
    for (size_t i = table->next; matched && i < table->rows.count; i++) {
        const char *id = id_in(state, &table->rows.items[i]);
        uint32_t node = id ? kith_roster_find(&state->roster, id) : KITH_NONE;
        if (id && node == KITH_NONE)
            node = kith_graph_find(state->graph, kith_unguard(id));
        if (node != KITH_NONE &&
            !kith_have(table->report, kith_vec_push(&state->rows, (uint64_t)node << 32 | i)))
            return false;
    }
    kith_sort_u64(state->rows.items, state->rows.count);
    kith_cases repeated = {0};
    for (size_t i = 1; i < state->rows.count; i++) {
        table->report->line = table->rows.items[(uint32_t)state->rows.items[i]].line;
        if (state->rows.items[i] >> 32 == state->rows.items[i - 1] >> 32)
            kith_cases_add(&repeated, table->report);
    }
    kith_warn_cases(table->report, repeated, "further rows for a node",
                    "values that differ are joined by '; '");
    return matched;
}

static const kith_table_row *row_at(const node_table *state, size_t place)
{
    return &state->table.rows.items[(uint32_t)state->rows.items[place]];
}

/* The different values of one node's rows in natural order, so that the rows' order is no matter.
 */
static void join_values(const node_table *state, size_t first, size_t end, uint32_t column,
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
        /* Between bare spaces, the last value runs to the end of its line. */
        const bool runs_on =
            column + 1 == state->column_count && state->table.dialect.separator == ' ';
        for (uint32_t rest = column + 1; runs_on && rest < least->count; rest++)
            kith_text_printf(value, " %s", kith_cell(least, rest));
    }
}

/* Where the table has no value, that of the network's own column of the same name stays. */
static bool fill_values(const node_table *state, uint32_t column, kith_attribute *attribute)
{
    kith_strings values = {0};
    kith_text value = {0};
    bool filled = true;
    size_t end = 0;
    for (uint32_t node = 0; filled && node < state->graph->node_count; node++) {
        const size_t first = end;
        while (end < state->rows.count && state->rows.items[end] >> 32 == node)
            end++;
        kith_text_clear(&value);
        join_values(state, first, end, column, &value);
        if (!value.length && kith_strings_count(&attribute->values))
            kith_text_put(&value, kith_strings_get(&attribute->values, node));
        filled = !value.failed && kith_strings_put(&values, kith_text_get(&value));
    }
    kith_strings_release(&attribute->values);
    attribute->values = values;
    free(value.chars);
    return filled;
}

/* Returns the attribute's place, or KITH_NONE. The first `inherited` are the network's own. */
static uint32_t add_column(node_table *state, uint32_t column, size_t inherited)
{
    kith_graph *graph = state->graph;
    const char *name = kith_unguard(kith_column_name(&state->table, column));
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
                                       column + state->table.indent + 1);
    }
    kith_attribute *attribute = &graph->attributes.items[place];
    return attribute->name && fill_values(state, column, attribute) ? place : KITH_NONE;
}

static uint32_t guess_label_column(const node_table *state)
{
    const kith_table *table = &state->table;
    uint32_t found = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t column = 0; column < state->column_count; column++) {
        const char *name = kith_column_name(table, column);
        const int rank = kith_name_rank(name, kith_label_names);
        if (column != state->id_column && rank < best)
            best = rank, found = column;
    }
    const uint32_t next = state->id_column + 1;
    if (!kith_has_header(table) && next < state->column_count &&
        !kith_column_is_numeric(table, table->next, next) &&
        kith_column_is_distinct(table, table->next, next))
        return next;
    return found;
}

static bool add_columns(node_table *state)
{
    kith_table *table = &state->table;
    const char *asked = table->input->options.label_column;
    uint32_t label = asked ? KITH_NONE : guess_label_column(state);
    if (!kith_asked_column(table, asked, "--label-column", &label))
        return false;
    if (asked)
        state->graph->label_attribute = KITH_NONE;
    const size_t inherited = state->graph->attributes.count;
    for (uint32_t column = 0; column < state->column_count; column++) {
        const char *name = kith_column_name(table, column);
        if (column == state->id_column ||
            (column == 0 && column != label && kith_has_header(table) &&
             (!*name || kith_name_in(name, "unnamed0"))))
            continue;
        const uint32_t place = add_column(state, column, inherited);
        if (!kith_have(table->report, place != KITH_NONE))
            return false;
        if (column == label)
            state->graph->label_attribute = place;
    }
    return true;
}

bool kith_read_node_table(kith_feed *input, kith_graph *graph)
{
    node_table state = {.graph = graph};
    if (kith_roster_open(&state.roster, graph, &input->report) &&
        kith_roster_open_table(&state.roster, &state.table, input)) {
        find_header(&state);
        if (!kith_rows_from(&state.table, state.table.next))
            kith_refuse(&input->report, "has no rows of nodes");
        else if (choose_id_column(&state) && match_rows(&state))
            add_columns(&state);
    }
    kith_table_release(&state.table);
    kith_roster_release(&state.roster);
    free(state.rows.items);
    return kith_sound(&input->report);
}
