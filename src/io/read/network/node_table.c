#include "io/read/network/node_table.h"

#include <string.h>

#include "graph/numbering.h"
#include "io/guard.h"
#include "io/read/table/roster.h"

enum { MOST_ID_COLUMNS = 32 };

typedef struct node_table {
    kith_graph *graph;
    kith_table table;
    kith_roster roster;
    kith_node_rows nodes;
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
    else if (at > 0 && kith_roster_find_header(&state->roster, table) == at - 1)
        kith_take_header(table, at - 1); /* it starts with #, as a comment does */
}

/* The column that names the most nodes; a familiar name counts for more than row numbers do. */
static void guess_id_column(node_table *state)
{
    /* graph-tool and Netzschleuder write "# index, id, ...", and their edges give the index. */
    const kith_table *table = &state->table;
    if (strcmp(kith_column_name(table, 0), "index") == 0 &&
        table->rows.items[table->next - 1].marked) {
        state->nodes.id_column = 0;
        return;
    }
    double best = 0;
    for (uint32_t column = 0; column < KITH_MIN(state->nodes.column_count, MOST_ID_COLUMNS);
         column++) {
        const char *name = kith_column_name(&state->table, column);
        double score = kith_roster_count_in(&state->roster, &state->table, column);
        if (kith_name_in(name, kith_id_names))
            score *= 2;
        else if (kith_has_header(&state->table) && kith_is_index_name(name))
            score *= 0.9;
        if (score > best)
            best = score, state->nodes.id_column = column;
    }
}

static bool choose_id_column(node_table *state)
{
    kith_table *table = &state->table;
    if (!kith_count_node_columns(&state->nodes))
        return false;
    state->nodes.id_column = kith_find_name(&table->names, kith_id_names);
    if (!table->input->options.id_column)
        guess_id_column(state);
    if (!kith_asked_column(table, table->input->options.id_column, "--id-column",
                           &state->nodes.id_column))
        return false;
    state->nodes.id_column = state->nodes.id_column == KITH_NONE ? 0 : state->nodes.id_column;
    kith_explain(table->report, "ids in column %u%s%s", state->nodes.id_column + table->indent + 1,
                 kith_has_header(table) ? ", " : "; no header",
                 kith_column_name(table, state->nodes.id_column));
    return true;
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

/* The row's id, or NULL if it is not about a node. */
static const char *id_in(const node_table *state, size_t place)
{
    const kith_table_row *row = &state->table.rows.items[place];
    const char *id = kith_cell(row, state->nodes.id_column);
    const bool is_known = !row->marked && kith_roster_find(&state->roster, id) != KITH_NONE &&
                          !kith_repeats_header(&state->table, row);
    return is_known || kith_is_node_row(&state->nodes, row) ? id : NULL;
}

static bool match_ids(node_table *state)
{
    kith_table *table = &state->table;
    bool *present = kith_alloc(state->graph->node_count, sizeof *present);
    if (!kith_have(table->report, present != NULL))
        return false;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const char *id = id_in(state, i);
        const uint32_t node = id ? kith_roster_take(&state->roster, id) : KITH_NONE;
        if (node != KITH_NONE)
            present[node] = true;
    }
    const bool matched =
        kith_sound(table->report) && report_mismatches(state, present) && add_strangers(state);
    free(present);
    return matched;
}

static bool list_rows(node_table *state)
{
    kith_table *table = &state->table;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const char *id = id_in(state, i);
        uint32_t node = id ? kith_roster_find(&state->roster, id) : KITH_NONE;
        if (id && node == KITH_NONE)
            node = kith_graph_find(state->graph, kith_unguard(id));
        if (node != KITH_NONE &&
            !kith_have(table->report, kith_vec_push(&state->nodes.rows, (uint64_t)node << 32 | i)))
            return false;
    }
    return true;
}

bool kith_read_node_table(kith_feed *input, kith_graph *graph)
{
    node_table state = {.graph = graph};
    state.nodes = (kith_node_rows){.graph = graph, .table = &state.table};
    if (kith_roster_open(&state.roster, graph, &input->report) &&
        kith_roster_open_table(&state.roster, &state.table, input)) {
        find_header(&state);
        if (!kith_rows_from(&state.table, state.table.next))
            kith_refuse(&input->report, "has no rows of nodes");
        else if (choose_id_column(&state) && kith_check_node_rows(&state.nodes) &&
                 match_ids(&state) && list_rows(&state))
            kith_add_node_columns(&state.nodes);
    }
    kith_table_release(&state.table);
    kith_roster_release(&state.roster);
    free(state.nodes.rows.items);
    return kith_sound(&input->report);
}
