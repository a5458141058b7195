/* Reads the rows of an edge list once its columns are known. */
#include <math.h>
#include <string.h>

#include "io/guard.h"
#include "io/read/network/readers.h"

typedef struct edge_list {
    kith_draft *draft;
    kith_table *table;
    kith_edge_columns columns;
    char decimal;
    bool two_mode; /* KONECT numbers both sides from 1 */
    bool started;
    kith_cases lone_nodes, commented_rows, tagged_rows;
    kith_text piece;
} edge_list;

static kith_handle end_node(edge_list *list, const char *cell, const char *side)
{
    uint64_t number = 0;
    if (list->two_mode && kith_parse_u64(cell, &number))
        return kith_draft_numbered(list->draft, side, number);
    cell = kith_unguard(cell);
    return kith_builder_handle(&list->draft->builder, cell, strlen(cell));
}

static kith_handle end_in(edge_list *list, const kith_table_row *row, uint32_t column,
                          const char *side)
{
    kith_draft *draft = list->draft;
    const char *cell = kith_cell(row, column);
    const bool quoted = kith_cell_was_quoted(row, column);
    if (draft->gaps_are_known && !quoted && kith_is_missing(cell))
        return kith_draft_gap(draft);
    const kith_handle node = end_node(list, cell, side);
    if (quoted && kith_is_missing(cell) &&
        !(list->columns.quotes_names && kith_is_surely_missing(cell)))
        kith_have(draft->report, kith_map_put(&draft->quoted, node, 0));
    return node;
}

/* One key or value of a Python dict: a quoted string, or all up to the next `stop` outside
 * brackets. */
static const char *take_python(const char *at, char stop, kith_text *text)
{
    at += strspn(at, " ");
    const char quote = (char)(*at == '\'' || *at == '"' ? *at : 0);
    const char *start = at += quote != 0;
    for (int depth = 0; *at && (quote ? *at != quote : depth || (*at != stop && *at != '}'));
         at++) {
        depth += !quote && strchr("([{", *at);
        depth -= depth && strchr(")]}", *at);
        at += *at == '\\' && at[1];
    }
    /* NumPy 2 prints np.float64(0.5). */
    const char *open =
        kith_starts_with(start, "np.") ? memchr(start, '(', (size_t)(at - start)) : NULL;
    if (open && at - open >= 2)
        kith_text_add(text, open + 1, (size_t)(at - open - 2));
    else
        kith_text_add(text, start, (size_t)(at - start));
    kith_text_add(text, "", 1);
    at += quote && *at;
    return at + (*at == stop);
}

static void offer_traits(edge_list *list, const char *dict)
{
    for (const char *at = dict + (*dict == '{'); *at && *at != '}';) {
        kith_text_clear(&list->piece);
        at = take_python(take_python(at, ':', &list->piece), ',', &list->piece);
        if (!kith_have(list->draft->report, !list->piece.failed))
            return;
        kith_draft_trait(list->draft, list->piece.chars, strchr(list->piece.chars, '\0') + 1);
    }
}

/* Names may hold brackets too, so those round the row's own relation come first. */
static const char *find_relation(const char *cell, const char *relation)
{
    const size_t length = strlen(relation);
    for (const char *open = cell; (open = strstr(open, " (")); open++)
        if (strncmp(open + 2, relation, length) == 0 && kith_starts_with(open + 2 + length, ") "))
            return open;
    return strstr(cell, " (");
}

static bool split_ends(edge_list *list, const kith_table_row *row, kith_edge *edge)
{
    const char *cell = kith_cell(row, list->columns.source);
    const uint32_t relation = kith_find_name(&list->table->names, "interaction sharedinteraction");
    const char *open = find_relation(cell, kith_cell(row, relation));
    const char *close = open ? strstr(open, ") ") : NULL;
    if (!close)
        return kith_refuse(list->draft->report,
                           "'%.60s' is not Cytoscape's 'node (relation) node'; "
                           "give --source and --target",
                           cell);
    kith_text_clear(&list->piece);
    kith_text_add(&list->piece, cell, (size_t)(open - cell));
    kith_have(list->draft->report, !list->piece.failed);
    edge->a = kith_draft_node(list->draft, kith_text_get(&list->piece));
    edge->b = kith_draft_node(list->draft, close + 2);
    return kith_sound(list->draft->report);
}

static bool read_edge(edge_list *list, const kith_table_row *row, kith_edge edge)
{
    const kith_edge_columns *columns = &list->columns;
    if (columns->traits != KITH_NONE) {
        if (*kith_cell(row, columns->traits) && *kith_cell(row, columns->traits) != '{')
            return kith_refuse(list->draft->report,
                               "'%.60s' stands where the other lines have {...}; put quotes round "
                               "names that hold the separator",
                               kith_cell(row, columns->traits));
        offer_traits(list, kith_cell(row, columns->traits));
        kith_draft_close_edge(list->draft, edge.a, edge.b);
        return true;
    }
    double weight = 1;
    const char *stated = kith_cell(row, columns->weight);
    if (*stated && !columns->weight_is_sure) {
        if (!kith_weight_number(list->draft, stated, list->decimal, &weight))
            weight = NAN;
    } else if (!kith_cell_weight(list->draft, stated, list->decimal, &weight)) {
        return false;
    }
    const char *layer = kith_unguard(kith_cell(row, columns->layer));
    kith_draft_edge(list->draft, edge.a, edge.b, weight,
                    *layer ? kith_draft_layer(list->draft, layer) : KITH_NONE);
    return true;
}

static bool read_row(edge_list *list, const kith_table_row *row)
{
    kith_report *report = list->draft->report;
    const char *source = kith_cell(row, list->columns.source);
    const char *target = kith_cell(row, list->columns.target);
    if (row->marked && list->started && kith_row_could_be_data(row) && *target &&
        row->count <= list->columns.most_cells)
        kith_cases_add(&list->commented_rows, report);
    if (row->marked || kith_repeats_header(list->table, row) || (!*source && !*target))
        return true;
    list->started = true;
    if (row->was_marked)
        kith_cases_add(&list->tagged_rows, report);
    if (kith_row_overflows(list->table, row, list->columns.most_cells))
        return kith_refuse(report,
                           "has %u cells where the other lines have up to %u; put quotes "
                           "round names that hold the separator, or give --source and "
                           "--target to ignore the rest",
                           row->count, list->columns.most_cells);
    if (!*target && kith_is_total(source) && kith_is_number(kith_cell(row, list->columns.weight))) {
        kith_explain(report, "passed over the row of totals");
        return true;
    }
    if (!*source || !*target) {
        kith_cases_add(&list->lone_nodes, report);
        kith_builder_declare(
            &list->draft->builder,
            end_in(list, row, *source ? list->columns.source : list->columns.target, "r"));
        return true;
    }
    kith_edge edge = {0};
    if (!list->columns.in_one_cell)
        edge = (kith_edge){end_in(list, row, list->columns.source, "r"),
                           end_in(list, row, list->columns.target, "c")};
    else if (!split_ends(list, row, &edge))
        return false;
    return read_edge(list, row, edge);
}

static bool knows(const kith_draft *draft, const char *id)
{
    return kith_interner_find(&draft->builder.names, id, strlen(id)) != KITH_NONE;
}

/* A doubtful header was an edge after all if either of its names has turned up as a node. */
static void settle_header(edge_list *list)
{
    kith_table *table = list->table;
    const char *source = kith_column_name(table, list->columns.source);
    const char *target = kith_column_name(table, list->columns.target);
    if (*source && *target && (knows(list->draft, source) || knows(list->draft, target))) {
        kith_draft_edge(
            list->draft, end_node(list, source, ""), end_node(list, target, ""), 1,
            kith_draft_layer(list->draft, kith_column_name(table, list->columns.layer)));
        kith_explain(table->report, "the header names a node, so it was read as an edge");
    } else {
        kith_warn(table->report,
                  "took '%.40s' and '%.40s' for a header, since they are in no other "
                  "line; --header yes or no settles it",
                  source, target);
    }
}

static void warn_of_rows(edge_list *list)
{
    kith_report *report = list->draft->report;
    kith_warn_cases(report, list->lone_nodes, "lines with one node only",
                    "each gives a node and no edge");
    if (list->draft->input->options.comment)
        return;
    kith_warn_cases(report, list->commented_rows, "comments that look like edges",
                    "to read them, give --comment none");
    kith_warn_cases(report, list->tagged_rows, "lines that start with # and were read as edges",
                    "if they are comments, give --comment '#'");
}

static void read_rows(edge_list *list)
{
    kith_table *table = list->table;
    const bool quick = !list->two_mode && list->decimal == '.' && !list->draft->gaps_are_known;
    for (const kith_table_row *row;
         kith_draft_sound(list->draft) && (row = kith_table_next(table));)
        if (read_row(list, row) && quick && table->next == table->rows.count && !table->whole)
            kith_read_plain_edges(list->draft, table, &list->columns);
}

bool kith_read_edge_list(kith_draft *draft, kith_read_plan *plan)
{
    edge_list list = {.draft = draft,
                      .table = &plan->table,
                      .columns = plan->edges,
                      .decimal = plan->decimal,
                      .two_mode = plan->two_mode};
    draft->layers_are_sure |=
        !kith_has_header(list.table) ||
        kith_name_mentions(kith_column_name(list.table, list.columns.layer), "layer");
    draft->ids_are_cells = true;
    draft->has_header = kith_has_header(list.table);
    draft->gaps_are_known = list.columns.quotes_names && !draft->input->options.missing;
    read_rows(&list);
    if (kith_draft_sound(draft) && plan->header_in_doubt)
        settle_header(&list);
    if (kith_draft_sound(draft))
        warn_of_rows(&list);
    free(list.piece.chars);
    return kith_sound(draft->report);
}
