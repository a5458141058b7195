/* Tells apart the networks that come as tables. */
#include "io/read/sniff/plan.h"

/* The decimal mark of the numbers in the columns `first` to `last`. */
static char choose_decimal(kith_table *table, uint32_t first, uint32_t last)
{
    if (table->input->options.decimal)
        return *table->input->options.decimal;
    const char *doubtful = NULL;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = first; !row->marked && column <= last && column < row->count;
             column++) {
            const char *cell = kith_cell(row, column), mark = kith_decimal_mark(cell);
            if (mark == '?' && !doubtful && strchr(cell, ','))
                doubtful = cell;
            if (mark && mark != '?' && kith_is_number(cell))
                return mark;
        }
    }
    if (!doubtful)
        return '.';
    const bool groups = table->dialect.separator == ',';
    kith_warn(table->report, "took the comma in '%s' to mark %s; if not, give --decimal %s",
              doubtful, groups ? "thousands" : "decimals", groups ? "," : ".");
    return groups ? '.' : ',';
}

/* Whether ids such as #tag are in use: they stand second too, or start most lines. */
static bool uses_tags(const kith_table *table)
{
    size_t tagged = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *second = kith_cell(row, 1);
        if (kith_row_is_prose(row) || row->count < 2)
            continue;
        if (*second == '#' && second[1] && !kith_is_missing(second))
            return true;
        tagged += row->marked && *kith_cell(row, 0) == '#';
    }
    return tagged > 2 && tagged > 2 * kith_rows_from(table, 0);
}

/* CSV has no comments and its writers do not quote a #, so there such a row is data. */
static void settle_marks(kith_table *table)
{
    if (table->input->options.comment)
        return;
    const bool tags = uses_tags(table);
    table->reads_tags =
        tags || (table->dialect.separator != ' ' && table->dialect.separator != '\t');
    const size_t body = kith_row_from(table, table->next);
    for (size_t i = table->next; table->reads_tags && i < table->rows.count; i++) {
        kith_table_row *row = &table->rows.items[i];
        const bool near_body = i + 8 > body;
        if (kith_row_could_be_data(row) &&
            (tags || i > body || (near_body && kith_cell_recurs(table, i, 1))))
            kith_row_unmark(row);
    }
}

static bool is_konect(const char *text)
{
    if (*text != '%')
        return false;
    text += 1 + (text[1] == ' ');
    const size_t length = strcspn(text, " \t\n");
    return (length == 3 && (kith_starts_with(text, "sym") || kith_starts_with(text, "bip"))) ||
           (length == 4 && kith_starts_with(text, "asym"));
}

static bool has_inner_tab(const char *text)
{
    while ((text = strchr(text, '\t'))) {
        text += strspn(text, " \t");
        if (*text != '\n')
            return true;
    }
    return false;
}

/* Where a format fixes the separator, or its lines would mislead the guess. */
static const char *implied_separator(const kith_feed *input, kith_input_format format)
{
    const char *text = kith_feed_text(input), *listed = kith_after_networkx_stamp(text);
    if (format == KITH_INPUT_SIF || kith_has_extension(input->source.name, "sif"))
        return has_inner_tab(text) ? "tab" : "space";
    /* One column of sentences, whose spaces and commas separate nothing. */
    char title[KITH_KEY_SIZE];
    snprintf(title, sizeof title, "%.*s", (int)KITH_MIN(strcspn(text, "\n"), sizeof title), text);
    if (!strpbrk(title, " \t,;|#%") && !strchr(text, '\t') &&
        kith_name_in(title,
                     "text abstract description comment review response answer sentence tweet"))
        return "tab";
    /* The spaces in the many lone names of such a list would outvote its commas. */
    if (listed && listed[strcspn(listed, ",(\t\n")] == ',' && !strchr(listed, '\t'))
        return "comma";
    return NULL;
}

/* Measurements with many zeros look like a two-mode matrix, but stand beside a column "id". */
static bool holds_measurements(const kith_table *table, const kith_matrix_form *form)
{
    return form->two_mode && form->has_names && form->first_name &&
           kith_name_in(kith_cell(&table->rows.items[form->top], 0), kith_id_names) &&
           !kith_holds_indicators(table, form->body, form->left, form->left + form->columns);
}

static void warn_of_matrix(kith_report *report, const kith_matrix_form *form)
{
    if (form->two_mode)
        kith_warn(report, "read as a matrix whose rows and columns are different nodes; "
                          "--input-format matrix, edges or table settles it");
    else if ((!form->has_names || form->row_names == KITH_NONE) &&
             form->columns < KITH_SURELY_SQUARE)
        kith_warn(
            report,
            "read as a matrix, since it is square; --input-format matrix or edges settles it");
}

static kith_input_format guess_among_lists(kith_table *table, bool perhaps_items)
{
    if (kith_looks_like_sif(table)) {
        if (!kith_has_extension(table->input->source.name, "sif"))
            kith_warn(table->report, "read each line as a node, a relation and further nodes; "
                                     "--input-format sif or edges settles it");
        return KITH_INPUT_SIF;
    }
    if (kith_looks_like_adjacency_list(table)) {
        kith_warn(table->report,
                  "read each line as a node and its neighbours, since the lines differ in length; "
                  "--input-format adjlist%s settles it",
                  perhaps_items ? ", edges or table" : " or edges");
        return KITH_INPUT_ADJACENCY;
    }
    if (perhaps_items)
        kith_warn(table->report, "read each row as an edge, though it may be an item and its "
                                 "attributes; --input-format edges or table settles it");
    return KITH_INPUT_EDGES;
}

static kith_input_format guess_format(kith_read_plan *plan)
{
    kith_table *table = &plan->table;
    const kith_read_options *options = &table->input->options;
    if (kith_is_surely_adjacency_list(table))
        return KITH_INPUT_ADJACENCY;
    const bool is_matrix = kith_find_matrix_form(table, false, &plan->matrix);
    if (is_matrix && (table->input->has_node_table || !holds_measurements(table, &plan->matrix))) {
        warn_of_matrix(table->report, &plan->matrix);
        return KITH_INPUT_MATRIX;
    }
    const bool speaks_of_edges = options->weight || options->min_weight ||
                                 kith_has_extension(table->input->source.name, "sif");
    kith_item_verdict items = is_matrix         ? KITH_LIKELY_ITEMS
                              : speaks_of_edges ? KITH_NOT_ITEMS
                                                : kith_judge_items(table);
    if (table->input->has_node_table && items != KITH_SURELY_ITEMS)
        items = items == KITH_LIKELY_ITEMS ? KITH_PERHAPS_ITEMS : KITH_NOT_ITEMS;
    if (items == KITH_LIKELY_ITEMS)
        kith_warn(table->report,
                  "read each row as an item and its attributes, with no links; --input-format "
                  "table or %s settles it",
                  is_matrix ? "matrix" : "edges");
    return items >= KITH_LIKELY_ITEMS ? KITH_INPUT_ITEMS
                                      : guess_among_lists(table, items == KITH_PERHAPS_ITEMS);
}

static bool plan_edges(kith_read_plan *plan, bool konect)
{
    kith_table *table = &plan->table;
    plan->two_mode = konect && (kith_name_in(kith_cell(&table->rows.items[0], 0), "bip") ||
                                kith_name_mentions(kith_cell(&table->rows.items[0], 1), "bip"));
    if (!konect)
        kith_find_edge_header(table, &plan->header_in_doubt);
    if (!kith_sound(table->report) || !kith_choose_edge_columns(table, konect, &plan->edges))
        return false;
    plan->decimal = choose_decimal(table, plan->edges.weight, plan->edges.weight);
    return true;
}

static bool plan_matrix(kith_read_plan *plan, bool found)
{
    kith_table *table = &plan->table;
    const kith_matrix_form *form = &plan->matrix;
    if (!found && !kith_find_matrix_form(table, true, &plan->matrix))
        return kith_refuse(table->report, "is not a matrix of numbers, with or without a first row "
                                          "and column of names");
    table->next = form->body;
    plan->decimal = choose_decimal(table, form->left, form->left + form->columns - 1);
    return true;
}

bool kith_plan_table(kith_feed *input, kith_read_plan *plan)
{
    kith_table *table = &plan->table;
    kith_read_options *options = &input->options;
    const bool konect = is_konect(kith_feed_text(input));
    if (!options->separator)
        options->separator = implied_separator(input, plan->format);
    if (!kith_table_open(table, input))
        return false;
    settle_marks(table);
    kith_table_outdent(table);
    if (!kith_rows_from(table, table->next))
        return kith_refuse(table->report,
                           table->rows.count
                               ? "holds only comments; if they are edges, give --comment none"
                               : "is empty");
    const bool guessed = plan->format == KITH_INPUT_UNKNOWN;
    if (guessed)
        plan->format = konect || options->source || options->target || options->layer
                           ? KITH_INPUT_EDGES
                           : guess_format(plan);
    if (plan->format == KITH_INPUT_EDGES)
        plan_edges(plan, konect);
    else if (plan->format == KITH_INPUT_MATRIX)
        plan_matrix(plan, guessed);
    else if (plan->format == KITH_INPUT_ADJACENCY)
        kith_plan_adjacency_list(plan);
    else if (plan->format == KITH_INPUT_ITEMS)
        kith_plan_items(plan);
    return kith_sound(table->report);
}
