/* A table of items: a row a node, and no links. */
#include "graph/columns.h"
#include "graph/features/features.h"
#include "graph/numbering.h"
#include "io/guard.h"
#include "io/read/network/node_table.h"
#include "io/read/spellings.h"

/* Declares a node for each row, and notes in `rows` which row it came from. */
static bool declare_items(kith_node_rows *state, kith_builder *builder)
{
    const kith_table *table = state->table;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *id = kith_unguard(kith_cell(row, state->id_column));
        if (!kith_is_node_row(state, row))
            continue;
        kith_builder_declare(builder, state->id_column == KITH_NONE
                                          ? (kith_handle)state->rows.count + 1
                                          : kith_builder_handle(builder, id, strlen(id)));
        builder->failed |= !kith_vec_push(&state->rows, i);
    }
    return kith_have(table->report, !builder->failed) &&
           (state->rows.count || kith_refuse(table->report, "has no row with an id"));
}

static bool make_nodes(kith_node_rows *state)
{
    kith_report *report = state->table->report;
    kith_builder builder = {0};
    kith_strings ids = {0};
    const bool made =
        declare_items(state, &builder) &&
        kith_have(report, kith_number_handles(&builder, &ids) &&
                              kith_graph_from_edges(kith_strings_count(&ids), NULL, NULL, 0,
                                                    &state->graph, NULL) == KITH_OK);
    for (size_t i = 0; made && i < state->rows.count; i++)
        state->rows.items[i] |= (uint64_t)builder.declared.items[i] << 32;
    if (made)
        state->graph->ids = ids;
    else
        kith_strings_release(&ids);
    kith_builder_release(&builder);
    return made;
}

bool kith_read_items(kith_read_plan *plan, kith_graph **graph)
{
    kith_node_rows state = {.table = &plan->table, .id_column = plan->id_column};
    kith_report *report = state.table->report;
    if (kith_table_hold(state.table, SIZE_MAX) && kith_count_node_columns(&state) &&
        kith_check_node_rows(&state) && make_nodes(&state) && kith_add_node_columns(&state))
        kith_warn_of_ids(report, state.graph);
    free(state.rows.items);
    *graph = state.graph;
    return kith_sound(report);
}

kith_status kith_link_items(kith_graph *graph, kith_reading *reading, const kith_task *task,
                            kith_error *error)
{
    if (!reading->is_item_table)
        return KITH_OK;
    kith_error cause = {0};
    const kith_status status = kith_graph_link_neighbours(graph, task, &cause);
    if (status != KITH_OK)
        return kith_fail(
            error, status, "%s%s", cause.message,
            status == KITH_ERROR_INPUT ? "; if its rows are edges, give --input-format edges" : "");
    kith_report report = {.path = "", .is_network = true, .reading = reading, .error = error};
    kith_explain(&report, "links: from each item to those most like it in the columns used");
    reading->isolated_nodes = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        reading->isolated_nodes += kith_graph_degree(graph, node) == 0;
    return report.status;
}
