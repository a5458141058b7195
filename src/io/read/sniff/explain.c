/* A plan in words. */
#include "io/read/sniff/plan.h"

static void explain_edges(kith_report *report, const kith_read_plan *plan)
{
    const kith_table *table = &plan->table;
    const kith_edge_columns *columns = &plan->edges;
    const char *const roles[] = {"source", "target", "weight", "layer"};
    const uint32_t places[] = {columns->source, columns->target, columns->weight, columns->layer};
    kith_text text = {0};
    for (size_t i = 0; i < KITH_COUNT(roles); i++) {
        const char *name = kith_column_name(table, places[i]);
        if (places[i] == KITH_NONE || (!*name && !*kith_first_value(table, places[i])))
            continue;
        kith_text_printf(&text, "%s%s %u", i ? ", " : "", roles[i], places[i] + table->indent + 1);
        if (*name)
            kith_text_printf(&text, " (%.40s)", name);
    }
    if (plan->two_mode)
        kith_explain(report,
                     "two-mode: ids in the first column start with r, in the second with c");
    kith_explain(report, "header: %s", kith_has_header(table) ? "yes" : "no");
    if (kith_have(report, !text.failed))
        kith_explain(report, "columns: %s", kith_text_get(&text));
    free(text.chars);
    if (columns->unused_numbers != KITH_NONE)
        kith_explain(report, "weights: none; --weight %u takes '%.40s'",
                     columns->unused_numbers + table->indent + 1,
                     kith_column_name(table, columns->unused_numbers));
}

static void explain_margins(kith_report *report, const kith_matrix_form *form)
{
    if (form->has_totals)
        kith_explain(report, "passed over the row of totals");
    if (form->trailing && form->left)
        kith_explain(report, "passed over %u last column(s) of totals or text", form->trailing);
}

static void explain_items(kith_report *report, const kith_read_plan *plan)
{
    const kith_table *table = &plan->table;
    const char *name = kith_column_name(table, plan->id_column);
    kith_explain(report, "header: %s", kith_has_header(table) ? "yes" : "no");
    if (plan->id_column == KITH_NONE)
        kith_explain(report, "ids: the rows' numbers; --id-column takes a column instead");
    else
        kith_explain(report, "ids: column %u%s%.40s%s", plan->id_column + table->indent + 1,
                     *name ? " (" : "", name, *name ? ")" : "");
}

void kith_explain_plan(kith_report *report, const kith_read_plan *plan)
{
    const kith_matrix_form *form = &plan->matrix;
    if (plan->format == KITH_INPUT_MATRIX)
        kith_explain(report, "format: %s matrix%s", form->two_mode ? "two-mode" : "adjacency",
                     form->has_names || form->by_position ? " with names" : "");
    else
        kith_explain(report, "format: %s", kith_format_title(plan->format));
    kith_explain_dialect(&plan->table);
    if (plan->format == KITH_INPUT_EDGES)
        explain_edges(report, plan);
    else if (plan->format == KITH_INPUT_MATRIX)
        explain_margins(report, form);
    else if (plan->format == KITH_INPUT_ITEMS)
        explain_items(report, plan);
    if (plan->decimal == ',')
        kith_explain(report, "decimal mark: comma");
}
