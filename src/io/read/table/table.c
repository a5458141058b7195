#include "io/read/table/table.h"

#include <string.h>

#include "io/read/limits.h"

enum { SAMPLE_ROWS = 8192, SAMPLE_CELLS = 1 << 20, SAMPLE_BYTES = 32 << 20 };

void kith_table_start(kith_table *table, kith_feed *input, kith_dialect dialect)
{
    *table = (kith_table){.input = input, .report = &input->report, .dialect = dialect};
}

bool kith_table_add_cell(kith_table *table, const char *chars, size_t length)
{
    if (length > KITH_LONGEST_VALUE)
        return kith_refuse(table->report,
                           "a cell is over %d MB long, which is the limit; check "
                           "--separator",
                           KITH_LONGEST_VALUE / KITH_MEGABYTE);
    if (kith_strings_count(&table->cells) >= KITH_MOST_CELLS_HELD ||
        table->cells.packed.length > INT32_MAX)
        return kith_refuse(table->report,
                           "the table has over %d cells or 2 GB of text, which is "
                           "the limit; remove columns",
                           KITH_MOST_CELLS_HELD);
    return kith_have(table->report, kith_add_clean(&table->cells, chars, length));
}

static void outdent_row(kith_table_row *row, uint32_t indent)
{
    for (; indent && row->count && !*kith_cell(row, 0); indent--)
        row->first++, row->count--, row->width--, row->quoted >>= 1;
}

/* Tables that are pasted from a chat or a wiki bring their fences and rules along. */
static bool is_markup(const kith_table *table, const kith_table_row *row)
{
    if (row->count == 1 && kith_starts_with(kith_cell(row, 0), "```"))
        return true;
    for (uint32_t column = 0; table->dialect.separator == '|' && column < row->count; column++)
        if (kith_cell(row, column)[strspn(kith_cell(row, column), "-:")])
            return false;
    return table->dialect.separator == '|' && strstr(kith_cell(row, row->count - 1), "--");
}

bool kith_table_end_row(kith_table *table, uint32_t first, uint64_t line, bool marked)
{
    const uint32_t width = kith_strings_count(&table->cells) - first;
    kith_table_row row = {&table->cells, line, first, width, width, marked, false, table->quoted};
    row.marked = marked && !(width && kith_is_spreadsheet_error(kith_cell(&row, 0)));
    while (row.count && !*kith_cell(&row, row.count - 1))
        row.count--;
    outdent_row(&row, table->indent);
    if (table->reads_tags && kith_row_could_be_data(&row))
        kith_row_unmark(&row);
    if (row.count && !is_markup(table, &row))
        return kith_have(table->report, kith_vec_push(&table->rows, row));
    if (width)
        table->cells.packed.length = table->cells.starts.items[first];
    table->cells.starts.count = first;
    return true;
}

bool kith_table_hold(kith_table *table, size_t limit)
{
    size_t counted = 0, unmarked = 0;
    while (!table->whole) {
        for (; counted < table->rows.count; counted++)
            unmarked += !table->rows.items[counted].marked;
        const bool ample = limit != SIZE_MAX && (kith_strings_count(&table->cells) > SAMPLE_CELLS ||
                                                 table->cells.packed.length > SAMPLE_BYTES);
        if (ample && !unmarked && !kith_row_could_be_data(&table->rows.items[counted - 1])) {
            kith_strings_clear(&table->cells); /* only comments so far */
            counted = table->rows.count = 0;
        } else if (unmarked >= limit || (ample && counted > 2)) {
            break;
        }
        table->whole = !kith_table_split_row(table);
    }
    table->report->line = 0;
    return kith_sound(table->report);
}

void kith_table_outdent(kith_table *table)
{
    uint32_t indent = UINT32_MAX;
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        uint32_t blank = 0;
        while (!*kith_cell(row, blank))
            blank++;
        /* A title often stands in the corner, away from its table. */
        if (!row->marked && (row->count > 1 || indent != UINT32_MAX))
            indent = KITH_MIN(indent, blank);
    }
    table->indent = indent == UINT32_MAX ? 0 : indent;
    for (size_t i = 0; table->indent && i < table->rows.count; i++)
        outdent_row(&table->rows.items[i], table->indent);
}

static bool pass_skipped_lines(kith_table *table, uint64_t count)
{
    kith_feed *input = table->input;
    if (input->source.is_workbook) {
        while (table->next < table->rows.count && table->rows.items[table->next].line <= count)
            table->next++;
        return true;
    }
    while (input->line <= count && (kith_feed_size(input) || kith_feed_more(input))) {
        const size_t length = strcspn(kith_feed_text(input), "\n");
        kith_feed_take(input, KITH_MIN(length + 1, kith_feed_size(input)));
    }
    /* The dialect is guessed from what the window holds. */
    if (count)
        kith_feed_more(input);
    return kith_sound(table->report);
}

bool kith_table_open(kith_table *table, kith_feed *input)
{
    kith_table_start(table, input, (kith_dialect){.comments = "#%"});
    uint64_t skipped = 0;
    if (input->options.skip && !kith_parse_u64(input->options.skip, &skipped))
        return kith_refuse_as(table->report, KITH_ERROR_USAGE,
                              "--skip takes a number of lines, not '%s'", input->options.skip);
    if (!input->source.is_workbook && !input->options.separator &&
        kith_looks_like_records(kith_feed_text(input)))
        return kith_table_load_records(table);
    const bool opened =
        input->source.is_workbook
            ? kith_table_load_sheet(table) && pass_skipped_lines(table, skipped)
            : pass_skipped_lines(table, skipped) && kith_choose_dialect(input, &table->dialect);
    table->start = input->at;
    table->start_line = input->line;
    return opened && kith_table_hold(table, SAMPLE_ROWS);
}

const kith_table_row *kith_table_next(kith_table *table)
{
    while (table->next == table->rows.count && !table->whole) {
        kith_strings_clear(&table->cells);
        table->next = table->rows.count = 0;
        table->whole = !kith_table_split_row(table);
    }
    if (table->next == table->rows.count || !kith_sound(table->report)) {
        table->report->line = 0;
        return NULL;
    }
    table->report->line = table->rows.items[table->next].line;
    return &table->rows.items[table->next++];
}

void kith_table_release(kith_table *table)
{
    if (table->report && kith_sound(table->report))
        kith_warn_cases(table->report, table->stray_quotes, "quotes that are never closed",
                        "each is kept as part of its cell");
    kith_strings_release(&table->cells);
    kith_strings_release(&table->names);
    free(table->rows.items);
    free(table->scratch.chars);
    *table = (kith_table){0};
}

bool kith_row_is_prose(const kith_table_row *row)
{
    const char *first = kith_cell(row, 0);
    return row->marked && (!first[0] || strchr(" \t#%!=-*", first[1]));
}

bool kith_row_could_be_data(const kith_table_row *row)
{
    return row->marked && row->count > 1 && !kith_row_is_prose(row);
}
