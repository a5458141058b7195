#include "io/read/table/header.h"

#include <string.h>

enum { MOST_TITLES = 20, LEADING_COLUMNS = 4, WIDEST_COUNTED = 4096, WIDEST_UNITS = 64 };

size_t kith_row_from(const kith_table *table, size_t from)
{
    while (from < table->rows.count && table->rows.items[from].marked)
        from++;
    return KITH_MIN(from, table->rows.count);
}

size_t kith_rows_from(const kith_table *table, size_t from)
{
    size_t count = 0;
    for (; from < table->rows.count; from++)
        count += !table->rows.items[from].marked;
    return count;
}

uint32_t kith_usual_count(const kith_table *table)
{
    uint32_t rows_with[WIDEST_COUNTED + 1] = {0}, usual = 0, most = 0;
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        uint32_t *rows = &rows_with[KITH_MIN(row->count, WIDEST_COUNTED)];
        if (!row->marked && ++*rows >= most)
            most = *rows, usual = row->count;
    }
    return usual;
}

const char *kith_first_value(const kith_table *table, uint32_t column)
{
    for (size_t i = table->next; i < table->rows.count; i++)
        if (!table->rows.items[i].marked && *kith_cell(&table->rows.items[i], column))
            return kith_cell(&table->rows.items[i], column);
    return "";
}

bool kith_column_is_numeric(const kith_table *table, size_t from, uint32_t column)
{
    bool any = false;
    for (size_t i = from; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *cell = kith_cell(row, column);
        if (row->marked || row->count < 2)
            continue;
        if (kith_is_number(kith_after_bound(cell)))
            any = true;
        else if (!kith_is_missing(cell) && !kith_name_in(cell, "inf infinity") &&
                 !kith_repeats_header(table, row))
            return false;
    }
    return any;
}

bool kith_cell_recurs(const kith_table *table, size_t row, uint32_t column)
{
    const char *cell = kith_cell(&table->rows.items[row], column);
    for (size_t i = row + 1; *cell && i < table->rows.count; i++)
        for (uint32_t other = 0; !table->rows.items[i].marked && other < LEADING_COLUMNS; other++)
            if (strcmp(kith_cell(&table->rows.items[i], other), cell) == 0)
                return true;
    return false;
}

size_t kith_column_variety(const kith_table *table, size_t from, uint32_t column, size_t enough)
{
    kith_interner seen = {0};
    size_t count = 0;
    for (size_t i = from; count < enough && i < table->rows.count; i++) {
        const char *cell = kith_cell(&table->rows.items[i], column);
        if (table->rows.items[i].marked)
            continue;
        if (!kith_have(table->report, kith_interner_add(&seen, cell, strlen(cell)) != KITH_NONE))
            break;
        count = kith_strings_count(&seen.strings);
    }
    kith_interner_release(&seen);
    return count;
}

bool kith_column_is_distinct(const kith_table *table, size_t from, uint32_t column)
{
    return kith_column_variety(table, from, column, SIZE_MAX) == kith_rows_from(table, from);
}

bool kith_column_counts_rows(const kith_table *table, size_t from, uint32_t column)
{
    uint64_t seen = 0, first = 0;
    for (size_t i = from; i < table->rows.count; i++) {
        uint64_t number = 0;
        if (table->rows.items[i].marked)
            continue;
        if (!kith_parse_u64(kith_cell(&table->rows.items[i], column), &number))
            return false;
        first = seen ? first : number;
        if (first > 1 || number != first + seen++)
            return false;
    }
    return seen > 1;
}

bool kith_row_counts_columns(const kith_table_row *row, uint32_t first)
{
    for (uint32_t column = first; column < row->count; column++) {
        uint64_t number = 0;
        if (!kith_parse_u64(kith_cell(row, column), &number) || number != column - first)
            return false;
    }
    return true;
}

bool kith_indicates(const char *cell, double value)
{
    double number = 0;
    return kith_name_in(cell, value > 0 ? "true" : "false") ||
           (kith_cell_number(cell, '.', &number) && number == value);
}

bool kith_holds_indicators(const kith_table *table, size_t from, uint32_t first, uint32_t end)
{
    for (size_t i = from; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = first; !row->marked && column < KITH_MIN(end, row->count); column++)
            if (*kith_cell(row, column) && !kith_indicates(kith_cell(row, column), 0) &&
                !kith_indicates(kith_cell(row, column), 1))
                return false;
    }
    return end > first + 1;
}

/* R leaves out the name of its column of row names, which never repeat. */
static bool lacks_row_names(const kith_table *table, size_t header)
{
    const uint64_t width = (uint64_t)table->rows.items[header].width + 1;
    bool filled = false; /* rows that merely end in a separator are as wide */
    for (size_t i = header + 1; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (!row->marked && row->width != width)
            return false;
        filled |= !row->marked && row->count == width;
    }
    return filled && kith_column_is_distinct(table, header + 1, 0);
}

static bool list_names(const kith_table *table, size_t at, kith_strings *names)
{
    const kith_table_row *row = &table->rows.items[at];
    const char *first = kith_cell(row, 0);
    first += row->marked ? strspn(first, table->dialect.comments) : 0;
    /* A lone mark starts a comment, unless it heads a column of row numbers. */
    const bool only_mark =
        row->marked && !*first &&
        (table->dialect.separator == ' ' || row->count > kith_usual_count(table));
    kith_strings_clear(names);
    bool listed = only_mark || kith_add_clean(names, first, strlen(first));
    for (uint32_t column = 1; listed && column < row->count; column++)
        listed = kith_strings_put(names, kith_cell(row, column));
    return kith_have(table->report, listed);
}

static void pass_to(kith_table *table, size_t row)
{
    const size_t title = kith_row_from(table, table->next);
    if (title < row) {
        const kith_table_row *first = &table->rows.items[title];
        table->report->line = first->line;
        kith_warn(table->report, "passed over %zu title line(s), starting '%.40s'%s",
                  kith_rows_from(table, title) - kith_rows_from(table, row), kith_cell(first, 0),
                  table->input->known_ids ? "" : "; to keep them, give --skip 0");
        table->report->line = 0;
    }
    table->next = row;
}

static bool is_bracketed_word(const char *cell)
{
    return *cell && strchr("([", *cell) && strchr(")]", strchr(cell, '\0')[-1]) &&
           !strchr(cell, ',');
}

/* Such as ",,kg" or "(name),(name),(hours)": words above numbers, and nothing that could be an id.
 */
static bool holds_units(const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    bool any = false;
    if (row->count > kith_strings_count(&table->names))
        return false;
    for (uint32_t column = 0; column < KITH_MIN(row->count, WIDEST_UNITS); column++) {
        const char *cell = kith_cell(row, column);
        if (!*cell)
            continue;
        if (kith_is_number(kith_after_bound(cell)) || kith_is_known_id(table, cell))
            return false;
        if (kith_column_is_numeric(table, at + 1, column))
            any |= !kith_is_missing(cell) || *cell == '-';
        else if (kith_is_missing(cell))
            continue;
        else if (is_bracketed_word(cell) && !is_bracketed_word(kith_cell(row + 1, column)))
            any = true;
        else if (kith_cell_recurs(table, at, column) ||
                 !(kith_name_in(cell, "unit units text string") ||
                   kith_name_in(cell, kith_header_words)))
            return false;
    }
    return any;
}

static void pass_units(kith_table *table)
{
    const size_t at = kith_row_from(table, table->next);
    if (at + 1 >= table->rows.count || !holds_units(table, at))
        return;
    const kith_table_row *row = &table->rows.items[at];
    table->report->line = row->line;
    kith_warn(table->report,
              "passed over this line, since it holds units such as '%.40s' and no data",
              kith_cell(row, row->count - 1));
    table->report->line = 0;
    table->next = at + 1;
}

void kith_take_header(kith_table *table, size_t row)
{
    kith_strings names = {0};
    if (row < table->rows.count && list_names(table, row, &names)) {
        kith_strings_clear(&table->names);
        table->lacks_corner = !table->rows.items[row].marked && lacks_row_names(table, row);
        kith_have(table->report, (!table->lacks_corner || kith_strings_put(&table->names, "")) &&
                                     kith_strings_put_all(&table->names, &names));
        table->header_width = table->rows.items[row].width;
        table->header_is_comment = table->rows.items[row].marked;
        pass_to(table, row);
        table->next = row + 1;
        if (!table->header_is_comment || table->input->known_ids)
            pass_units(table);
    }
    kith_strings_release(&names);
}

static size_t find_commented_header(kith_table *table, kith_header_test *test, kith_strings *names)
{
    const size_t body = kith_row_from(table, table->next);
    const uint32_t usual = kith_usual_count(table);
    for (size_t row = body; row-- > table->next && body - row <= MOST_TITLES;) {
        if (!list_names(table, row, names))
            break;
        /* Words in a sentence, as in "# links from source to target", are not names. */
        const uint32_t count = kith_strings_count(names);
        const bool fits = count == usual || (count > usual && table->dialect.separator != ' ');
        if (fits && test(table, row, names) != KITH_UNLIKE)
            return row;
    }
    return SIZE_MAX;
}

static size_t find_plain_header(kith_table *table, kith_header_test *test, kith_strings *names)
{
    const uint32_t usual = kith_usual_count(table);
    const size_t most = table->input->options.skip ? 1 : MOST_TITLES;
    bool data_above = false;
    size_t row = kith_row_from(table, table->next);
    for (size_t tried = 0; row < table->rows.count && tried < most; tried++) {
        if (!list_names(table, row, names))
            break;
        const uint32_t count = table->rows.items[row].count;
        const bool is_sentence = table->dialect.separator == ' ' && count > usual + 1;
        const kith_likeness likeness = is_sentence ? KITH_UNLIKE : test(table, row, names);
        if (likeness != KITH_UNLIKE && (!data_above || (likeness == KITH_SURELY && tried < 2)))
            return row;
        data_above |= count == usual && (kith_cell_recurs(table, row, 0) ||
                                         kith_is_number(kith_cell(&table->rows.items[row], 0)));
        row = kith_row_from(table, row + 1);
    }
    return SIZE_MAX;
}

bool kith_find_header(kith_table *table, kith_header_test *test)
{
    kith_strings names = {0};
    size_t row = find_plain_header(table, test, &names);
    if (row == SIZE_MAX)
        row = find_commented_header(table, test, &names);
    kith_strings_release(&names);
    kith_take_header(table, row);
    return kith_has_header(table);
}

static bool is_title(const kith_table *table, size_t at, uint32_t usual)
{
    const kith_table_row *row = &table->rows.items[at];
    size_t alike = 0, rows = 0;
    for (size_t i = at + 1; i < table->rows.count; i++) {
        rows += !table->rows.items[i].marked;
        alike += !table->rows.items[i].marked && table->rows.items[i].count == row->count &&
                 i > at + MOST_TITLES / 4;
    }
    if (row->count == usual || alike || rows < 2)
        return false;
    if (row->count == 1)
        return true;
    const bool words_above_numbers =
        !kith_is_number(kith_cell(row, 0)) && kith_column_is_numeric(table, at + 2, 0);
    return table->dialect.separator == ' ' && row->count + 1 != usual &&
           (words_above_numbers ||
            (!kith_cell_recurs(table, at, 0) && !kith_cell_recurs(table, at, 1)));
}

void kith_pass_titles(kith_table *table)
{
    const uint32_t usual = kith_usual_count(table);
    size_t row = kith_row_from(table, table->next);
    if (usual < 2 || table->input->options.skip)
        return;
    for (int passed = 0;
         passed < MOST_TITLES && row < table->rows.count && is_title(table, row, usual); passed++)
        row = kith_row_from(table, row + 1);
    pass_to(table, row);
}

bool kith_repeats_header(const kith_table *table, const kith_table_row *row)
{
    if (row->count < 2 || row->count != kith_strings_count(&table->names))
        return false;
    for (uint32_t column = 0; column < row->count; column++)
        if (strcmp(kith_cell(row, column), kith_column_name(table, column)) != 0)
            return false;
    return true;
}
