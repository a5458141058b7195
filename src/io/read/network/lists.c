/* Tables with a node and all its neighbours on one line: adjacency lists, and Cytoscape's SIF. */
#include "io/read/network/readers.h"

static void link_all(kith_draft *draft, const kith_table_row *row, uint32_t first, uint32_t layer)
{
    const kith_handle node = kith_draft_node(draft, kith_cell(row, 0));
    kith_builder_declare(&draft->builder, node);
    for (uint32_t column = first; column < row->count; column++)
        if (*kith_cell(row, column))
            kith_draft_edge(draft, node, kith_draft_node(draft, kith_cell(row, column)), 1, layer);
}

/* As in "a: b, c", where spaces separate. */
static void link_punctuated(kith_draft *draft, const kith_table_row *row)
{
    kith_handle head = 0;
    for (uint32_t column = 0; column < row->count; column++) {
        const char *cell = kith_cell(row, column);
        size_t length = strlen(cell);
        length -= length && cell[length - 1] == (column ? ',' : ':');
        if (!length)
            continue;
        const kith_handle node = kith_builder_handle(&draft->builder, cell, length);
        if (column)
            kith_draft_edge(draft, head, node, 1, KITH_NONE);
        else
            kith_builder_declare(&draft->builder, head = node);
    }
}

bool kith_read_adjacency_list(kith_draft *draft, kith_read_plan *plan)
{
    draft->ids_are_cells = true;
    draft->has_header = kith_has_header(&plan->table);
    for (const kith_table_row *row;
         kith_draft_sound(draft) && (row = kith_table_next(&plan->table));)
        if (!row->marked && plan->punctuated && *kith_cell(row, 0))
            link_punctuated(draft, row);
        else if (!row->marked)
            link_all(draft, row, 1, KITH_NONE);
    return kith_sound(draft->report);
}

bool kith_read_sif(kith_draft *draft, kith_read_plan *plan)
{
    kith_table *table = &plan->table;
    for (const kith_table_row *row; kith_draft_sound(draft) && (row = kith_table_next(table));) {
        if (kith_row_is_prose(row) || (row->marked && row->count < 3))
            continue;
        if (row->count == 2)
            return kith_refuse(draft->report,
                               "'%.60s' has the relation '%.60s' but no target; a "
                               "SIF line is a lone node, or node, relation, nodes",
                               kith_cell(row, 0), kith_cell(row, 1));
        link_all(draft, row, 2, kith_draft_layer(draft, kith_cell(row, 1)));
    }
    return kith_sound(draft->report);
}
