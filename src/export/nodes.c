/* The table with a row a node: its columns from the input, and its communities. */

#include <string.h>

#include "export/writers.h"
#include "io/write/fields.h"
#include "io/write/table.h"

/* Each is a list with a value for each community of the node. */
enum { NUMBERS, NAMES, CONFIRMED, CHANCES, LIST_COUNT };
static const char *const own_columns[] = {"communities", "names", "confirmed", "chance",
                                          "node",        "label", NULL};

typedef struct node_table {
    const kith_graph *graph;
    const kith_described_cover *described;
    kith_strings names;
    KITH_VEC(const char *) columns;
    KITH_VEC(bool) numeric; /* by attribute */
    KITH_VEC(kith_cell_value) list;
    kith_u64s order;
} node_table;

/* The column that the labels come from stands second, as `label`, and under its own name too. */
static bool is_label(const kith_graph *graph, size_t attribute)
{
    return attribute == graph->label_attribute &&
           strcmp(graph->attributes.items[attribute].name, "label") == 0;
}

static bool name_columns(node_table *table)
{
    const kith_graph *graph = table->graph;
    bool named =
        kith_strings_put(&table->names, "node") && kith_strings_put(&table->names, "label");
    for (size_t i = 0; named && i < graph->attributes.count; i++) {
        const kith_attribute *attribute = &graph->attributes.items[i];
        named = kith_vec_push(&table->numeric,
                              strcmp(kith_field_type(&attribute->values), "string") != 0) &&
                (is_label(graph, i) ||
                 kith_put_column_name(&table->names, attribute->name, own_columns));
    }
    for (size_t i = 0; named && i < LIST_COUNT; i++)
        named = kith_strings_put(&table->names, own_columns[i]);
    for (uint32_t i = 0; named && i < kith_strings_count(&table->names); i++)
        named = kith_vec_push(&table->columns, kith_strings_get(&table->names, i));
    return named;
}

static kith_cell_value membership_value(const kith_described_cover *described, int list,
                                        uint32_t community, uint32_t node)
{
    if (list == NUMBERS)
        return (kith_cell_value){KITH_CELL_NUMBER, NULL,
                                 kith_described_number(described, community)};
    if (list == NAMES)
        return (kith_cell_value){KITH_CELL_TEXT, kith_described_name(described, community), 0};
    const bool confirmed = kith_described_confirmed(described, community, node);
    if (list == CONFIRMED)
        return (kith_cell_value){KITH_CELL_SWITCH, NULL, confirmed};
    return (kith_cell_value){KITH_CELL_NUMBER, NULL,
                             kith_described_strength(described, community, node)};
}

static bool write_memberships(node_table *table, kith_rows *rows, uint32_t node)
{
    const kith_span communities = kith_cover_of(table->described->cover, node);
    if (!kith_vec_reserve(&table->order, communities.count) ||
        !kith_vec_reserve(&table->list, communities.count))
        return false;
    for (uint32_t i = 0; i < communities.count; i++)
        table->order.items[i] =
            (uint64_t)kith_described_number(table->described, communities.items[i]) << 32 |
            communities.items[i];
    kith_sort_u64(table->order.items, communities.count);
    for (int list = 0; list < LIST_COUNT; list++) {
        for (uint32_t i = 0; i < communities.count; i++)
            table->list.items[i] =
                membership_value(table->described, list, (uint32_t)table->order.items[i], node);
        if (!kith_rows_list(rows, table->list.items, communities.count))
            return false;
    }
    return true;
}

static bool write_node(node_table *table, kith_rows *rows, uint32_t node)
{
    const kith_graph *graph = table->graph;
    kith_rows_text(rows, kith_graph_id(graph, node));
    kith_rows_text(rows, kith_graph_name(graph, node));
    for (size_t i = 0; i < graph->attributes.count; i++) {
        kith_cell_value value = {KITH_CELL_TEXT,
                                 kith_strings_get(&graph->attributes.items[i].values, node), NAN};
        if (table->numeric.items[i]) {
            value.kind = KITH_CELL_NUMBER;
            value.number = kith_parse_double(value.text, &value.number) ? value.number : NAN;
        }
        if (!is_label(graph, i))
            kith_rows_put(rows, value);
    }
    return write_memberships(table, rows, node);
}

kith_status kith_export_nodes(const kith_export_job *job, kith_error *error)
{
    node_table table = {.graph = job->facts.graph, .described = job->described};
    kith_table_file file;
    kith_status status = name_columns(&table) ? KITH_OK : kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_table_file_open(&file, job->path, job->format, "nodes", table.columns.items,
                                      table.columns.count, error);
    if (status == KITH_OK) {
        for (uint32_t node = 0;
             status == KITH_OK && kith_writing(job->task, "writing nodes", table.graph, node);
             node++)
            status = write_node(&table, &file.rows, node) ? KITH_OK : kith_fail_memory(error);
        if (status == KITH_OK && kith_task_cancelled(job->task))
            status = kith_fail_cancelled(error);
        status = kith_table_file_close(&file, status, error);
    }
    kith_strings_release(&table.names);
    free(table.columns.items);
    free(table.numeric.items);
    free(table.list.items);
    free(table.order.items);
    return status;
}
