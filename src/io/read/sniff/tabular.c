/* Tells apart the networks that come as tables, and reads the numbers in them. */
#include <math.h>
#include <string.h>

#include "io/read/sniff/formats.h"
#include "io/read/table/header.h"

char kith_choose_decimal(kith_table *table, uint32_t first, uint32_t last)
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

/* Gephi writes a weight that changes in time as <[start, end, value]; [start, end, value]>. */
static bool largest_in_time(const char *cell, double *weight)
{
    bool any = false;
    for (const char *end = cell; (end = strpbrk(end + 1, "])"));) {
        const char *start = end;
        while (start > cell && start[-1] != ',' && start[-1] != ' ')
            start--;
        char digits[40];
        double value = 0;
        snprintf(digits, sizeof digits, "%.*s", (int)(end - start), start);
        if (!kith_parse_double(digits, &value))
            return false;
        *weight = any ? fmax(*weight, value) : value;
        any = true;
    }
    return any;
}

bool kith_cell_weight(kith_report *report, const char *cell, char decimal, double *weight)
{
    if (*cell == '<' ? largest_in_time(cell, weight)
                     : *cell && kith_cell_number(cell, decimal, weight))
        return true;
    *weight = *cell ? NAN : 1;
    return kith_is_missing(cell) ||
           kith_refuse(report,
                       "the weight '%.60s' is not a number; mend it (a name with a "
                       "separator in it needs quotes), or give --weight COLUMN or "
                       "--weight none",
                       cell);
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
        if (*second == '#' && second[1] && !kith_starts_with(second, "#N/A"))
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

static bool is(const char *asked, const char *name)
{
    return asked && strcmp(asked, name) == 0;
}

static bool read_rows(kith_draft *draft, kith_table *table, const char *asked, bool konect)
{
    const kith_read_options *options = &draft->input->options;
    const bool guess = !asked && !konect && !options->source && !options->target && !options->layer;
    if (guess && kith_is_surely_adjacency_list(table))
        return kith_read_adjacency_list(draft, table);
    if ((guess || is(asked, "matrix")) && kith_read_matrix(draft, table, !guess))
        return true;
    if (!kith_sound(draft->report))
        return false;
    if (is(asked, "sif") || (guess && kith_looks_like_sif(table)))
        return kith_read_sif(draft, table);
    if (is(asked, "adjlist") || (guess && kith_looks_like_adjacency_list(table)))
        return kith_read_adjacency_list(draft, table);
    return kith_read_edge_list(draft, table, konect);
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

/* Turns what the format's name or the file's implies into options. */
static bool prepare(kith_draft *draft, const char *asked)
{
    kith_feed *input = draft->input;
    kith_read_options *options = &input->options;
    if (is(asked, "multiplex") && !options->layer)
        options->layer = "1";
    if (!options->separator && (is(asked, "sif") || kith_has_extension(input->source.name, "sif")))
        options->separator = has_inner_tab(kith_feed_text(input)) ? "tab" : "space";
    /* The spaces in the many lone names of such a list would outvote its commas. */
    const char *listed = kith_after_networkx_stamp(kith_feed_text(input));
    if (!options->separator && listed && listed[strcspn(listed, ",(\t\n")] == ',' &&
        !strchr(listed, '\t'))
        options->separator = "comma";
    if (options->decimal && !is(options->decimal, ".") && !is(options->decimal, ","))
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                              "--decimal takes a point or a comma, not '%s'", options->decimal);
    if (options->header && !is(options->header, "yes") && !is(options->header, "no"))
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE, "--header takes yes or no, not '%s'",
                              options->header);
    return true;
}

bool kith_read_tabular(kith_draft *draft, const char *asked)
{
    const bool konect = is_konect(kith_feed_text(draft->input));
    kith_table table = {0};
    bool read = prepare(draft, asked) && kith_table_open(&table, draft->input);
    if (read) {
        settle_marks(&table);
        kith_table_outdent(&table);
        read = kith_rows_from(&table, table.next)
                   ? read_rows(draft, &table, asked, konect)
                   : kith_refuse(draft->report,
                                 table.rows.count
                                     ? "holds only comments; if they are edges, give --comment none"
                                     : "is empty");
    }
    kith_table_release(&table);
    return read && kith_draft_sound(draft);
}
