/* Adjacency matrices, with or without names, and the two-mode kind whose rows and columns differ.
 */
#include "io/read/network/readers.h"

typedef struct matrix {
    kith_matrix_form form;
    char decimal;
    kith_u32s column_nodes, row_nodes;
} matrix;

/* In a two-mode matrix row 3 and column 3 are different nodes. */
static kith_handle named_node(kith_draft *draft, const kith_matrix_form *form, const char *side,
                              const char *name)
{
    uint64_t number = 0;
    if (form->two_mode && kith_parse_u64(name, &number))
        return kith_draft_numbered(draft, side, number);
    return kith_draft_node(draft, *name ? name : "(unnamed)");
}

static bool name_columns(kith_draft *draft, const kith_table *table, matrix *state)
{
    const kith_matrix_form *form = &state->form;
    const kith_table_row *top = &table->rows.items[form->top];
    for (uint32_t i = 0; !form->by_position && i < form->columns; i++) {
        const kith_handle node =
            form->has_names ? named_node(draft, form, "c", kith_cell(top, form->first_name + i))
                            : kith_draft_numbered(draft, form->two_mode ? "c" : "", i + 1U);
        if (!kith_have(draft->report, kith_vec_push(&state->column_nodes, node)))
            return false;
        kith_builder_declare(&draft->builder, node);
    }
    return true;
}

/* Whether row i is about the node of column i. */
static bool goes_by_place(const kith_matrix_form *form)
{
    return form->by_position || (form->row_names == KITH_NONE && !form->two_mode);
}

/* By position, the edges join places until all the rows have given their names. */
static bool read_entries(kith_draft *draft, const matrix *state, const kith_table_row *row,
                         kith_handle node)
{
    const kith_matrix_form *form = &state->form;
    for (uint32_t i = 0; i < form->columns && form->left + i < row->count; i++) {
        const char *cell = kith_cell(row, form->left + i);
        double value = 0;
        if (!kith_matrix_entry(cell, state->decimal, &value))
            return kith_refuse(draft->report, "the matrix entry '%.60s' is not a number", cell);
        if (value != 0 && !form->by_position)
            kith_draft_edge(draft, node, state->column_nodes.items[i], value, KITH_NONE);
        else if (value != 0 && !kith_draft_drops(draft, value)) /* or it would declare a place */
            kith_draft_edge(draft, (kith_handle)state->row_nodes.count - 1, i, value, KITH_NONE);
    }
    return kith_draft_sound(draft);
}

static bool read_row(kith_draft *draft, matrix *state, const kith_table_row *row)
{
    const kith_matrix_form *form = &state->form;
    const size_t place = state->row_nodes.count;
    if (row->count > form->left + form->columns + form->trailing ||
        (place >= form->columns && goes_by_place(form)))
        return kith_refuse(draft->report,
                           "the row does not fit a matrix of %u columns; mend it, or "
                           "give --input-format edges",
                           form->columns);
    kith_handle node = 0;
    if (form->row_names != KITH_NONE)
        node = named_node(draft, form, "r", kith_cell(row, form->row_names));
    else if (form->two_mode)
        node = kith_draft_numbered(draft, "r", place + 1);
    else if (place < state->column_nodes.count)
        node = state->column_nodes.items[place];
    kith_builder_declare(&draft->builder, node);
    return kith_have(draft->report, kith_vec_push(&state->row_nodes, node)) &&
           read_entries(draft, state, row, node);
}

/* Such as a misspelt name. */
static void warn_of_odd_rows(kith_draft *draft, matrix *state)
{
    kith_cases odd = {0};
    const kith_span columns = {state->column_nodes.items, state->form.columns};
    kith_sort_u32(state->column_nodes.items, state->form.columns);
    for (size_t i = 0; i < state->row_nodes.count; i++)
        odd.count += !kith_span_has(columns, state->row_nodes.items[i]);
    kith_warn_cases(draft->report, odd, "rows whose name heads no column", "each is a node too");
}

static void name_places(kith_builder *builder, const kith_u32s *nodes)
{
    for (size_t i = 0; nodes->count && i < builder->edges.count; i++) {
        kith_edge *edge = &builder->edges.items[i];
        *edge = (kith_edge){nodes->items[edge->a], nodes->items[edge->b]};
    }
}

static bool read_body(kith_draft *draft, kith_table *table, matrix *state)
{
    const kith_matrix_form *form = &state->form;
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const bool is_totals = form->has_totals && state->row_nodes.count == form->rows;
        if (!row->marked && !is_totals && !read_row(draft, state, row))
            return false;
    }
    if (goes_by_place(form) && state->row_nodes.count != form->columns)
        return kith_refuse(draft->report,
                           "the matrix has %u columns but %zu rows; is it cut short?",
                           form->columns, state->row_nodes.count);
    if (form->by_position)
        name_places(&draft->builder, &state->row_nodes);
    if (!goes_by_place(form) && !form->two_mode)
        warn_of_odd_rows(draft, state);
    return kith_sound(draft->report);
}

bool kith_read_matrix(kith_draft *draft, kith_read_plan *plan)
{
    matrix state = {.form = plan->matrix, .decimal = plan->decimal};
    const bool read =
        name_columns(draft, &plan->table, &state) && read_body(draft, &plan->table, &state);
    free(state.column_nodes.items);
    free(state.row_nodes.items);
    return read;
}
