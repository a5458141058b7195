/* Tells a matrix from an edge list, and finds its names. */
#include "io/read/sniff/matrix_form.h"

#include <math.h>
#include <string.h>

enum { SURELY_WIDE = 64, MOST_TITLES = 4 };

typedef kith_matrix_form matrix;

bool kith_matrix_entry(const char *cell, char decimal, double *value)
{
    if (cell[0] == '0' && !cell[1]) {
        *value = 0;
        return true;
    }
    if (kith_is_missing(cell) || strcmp(cell, ".") == 0 || kith_name_in(cell, "false true x")) {
        *value = kith_name_in(cell, "true x");
        return true;
    }
    return kith_signed_number(cell, decimal, value);
}

/* The share of entries that are zero or absent; -1 if over the share `words` are not numbers. */
static double share_of_zeros(const kith_table *table, const matrix *form, double words)
{
    const double entries = (double)form->rows * form->columns;
    double filled = 0, value = 0, words_left = words * entries;
    for (size_t i = form->body; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        for (uint32_t column = form->left; !row->marked && column < row->count; column++) {
            if (form->trailing && column == form->left + form->columns)
                break;
            if (!kith_matrix_entry(kith_cell(row, column), '.', &value) && --words_left < 0)
                return -1;
            filled += value != 0;
        }
    }
    return fmax(1 - filled / entries, 0); /* a row of totals fills more */
}

static double entry_at(const kith_table *table, const matrix *form, size_t row, size_t column)
{
    double value = 0;
    const kith_table_row *cells = &table->rows.items[form->body + row];
    kith_matrix_entry(kith_cell(cells, form->left + (uint32_t)column), '.', &value);
    return value;
}

typedef struct pattern {
    bool hollow, even_diagonal, symmetric, binary;
} pattern;

/* Of a square's top left corner. */
static pattern find_pattern(const kith_table *table, const matrix *form)
{
    pattern found = {true, true, true, true};
    const size_t size = KITH_MIN(form->rows, SURELY_WIDE);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++) {
            const double value = entry_at(table, form, i, j);
            found.hollow &= i != j || value == 0;
            found.even_diagonal &= i != j || value == entry_at(table, form, 0, 0);
            found.symmetric &= value == entry_at(table, form, j, i);
            found.binary &= value == 0 || value == 1;
        }
    return found;
}

static bool is_square(const kith_table *table, const matrix *form)
{
    if (!table->whole)
        return form->columns >= SURELY_WIDE && form->rows <= form->columns;
    if (form->rows != form->columns || form->columns < 3)
        return false;
    const pattern found = find_pattern(table, form);
    return form->columns >= KITH_SURELY_SQUARE || found.hollow || found.binary ||
           (found.symmetric && (found.even_diagonal || form->columns > 3));
}

/* A square that needs no names to prove it. */
static bool is_undirected(const kith_table *table, const matrix *form)
{
    if (!is_square(table, form))
        return false;
    const pattern found = find_pattern(table, form);
    return found.symmetric && found.even_diagonal;
}

static size_t count_named_rows(const kith_table *table, const matrix *form, bool *edge_names)
{
    const kith_table_row *top = &table->rows.items[form->top];
    kith_interner names = {0};
    size_t found = 0;
    for (uint32_t i = form->first_name; i < form->first_name + form->columns; i++) {
        const char *name = kith_cell(top, i);
        kith_have(table->report, kith_interner_add(&names, name, strlen(name)) != KITH_NONE);
    }
    for (size_t i = form->body; form->row_names != KITH_NONE && i < table->rows.count; i++) {
        const char *name = kith_cell(&table->rows.items[i], form->row_names);
        found += !table->rows.items[i].marked &&
                 kith_interner_find(&names, name, strlen(name)) != KITH_NONE;
    }
    uint32_t first = 0, second = 0;
    *edge_names =
        kith_find_name_pair(&names.strings, &first, &second) != KITH_UNLIKE &&
        first < kith_strings_count(&names.strings) &&
        kith_name_mentions(kith_strings_get(&names.strings, first), "source from node src");
    kith_interner_release(&names);
    return found;
}

static uint32_t widest(const kith_table *table, size_t from)
{
    uint32_t most = 0;
    for (; from < table->rows.count; from++)
        most = KITH_MAX(most, table->rows.items[from].marked ? 0 : table->rows.items[from].count);
    return most;
}

static bool holds_words(const kith_table *table, size_t from, uint32_t column)
{
    size_t numbers = 0, words = 0;
    for (; from < table->rows.count; from++) {
        const char *cell = kith_cell(&table->rows.items[from], column);
        double value = 0;
        if (!table->rows.items[from].marked && *cell)
            ++*(kith_matrix_entry(cell, '.', &value) ? &numbers : &words);
    }
    return words > numbers;
}

/* A row without a name and without a number. */
static bool holds_only_units(const kith_table *table, size_t at)
{
    if (at + 1 >= table->rows.count || *kith_cell(&table->rows.items[at], 0))
        return false;
    for (uint32_t column = 1; column < table->rows.items[at].count; column++) {
        double value = 0;
        if (kith_matrix_entry(kith_cell(&table->rows.items[at], column), '.', &value) &&
            !kith_is_missing(kith_cell(&table->rows.items[at], column)))
            return false;
    }
    return true;
}

static matrix below_names(const kith_table *table, size_t top, uint32_t left)
{
    const kith_table_row *names = &table->rows.items[top];
    matrix form = {.top = top,
                   .body = kith_row_from(table, top + 1),
                   .left = left,
                   .row_names = left ? left - 1 : KITH_NONE,
                   .has_names = true};
    if (left && holds_only_units(table, form.body))
        form.body = kith_row_from(table, form.body + 1);
    form.rows = kith_rows_from(table, form.body);
    /* R writes no corner cell. */
    const bool lacks_corner =
        left && widest(table, form.body) > names->count && *kith_cell(names, 0);
    form.first_name = left - lacks_corner;
    form.columns = names->count - KITH_MIN(form.first_name, names->count);
    return form;
}

/* A node may be called Total too, so the first numbers of the last row must add up. */
static bool ends_in_totals(const kith_table *table, const matrix *form)
{
    const kith_table_row *last = &table->rows.items[table->rows.count - 1];
    if (!table->whole || form->rows < 3 || last->marked ||
        !kith_is_total(kith_cell(last, form->row_names)))
        return false;
    for (uint32_t column = 0; column < KITH_MIN(form->columns, SURELY_WIDE); column++) {
        double sum = 0;
        for (size_t row = 0; row + 1 < form->rows; row++)
            sum += entry_at(table, form, row, column);
        if (fabs(sum - entry_at(table, form, form->rows - 1, column)) > fabs(sum) / 100)
            return false;
    }
    return true;
}

/* Sums or remarks stand to the right of the numbers, and sums below them. */
static matrix without_margins(const kith_table *table, matrix form)
{
    form.has_totals = ends_in_totals(table, &form);
    form.rows -= form.has_totals;
    while (form.columns > 2 && form.trailing < MOST_TITLES && form.columns > form.rows &&
           (kith_is_total(
                kith_cell(&table->rows.items[form.top], form.first_name + form.columns - 1)) ||
            holds_words(table, form.body, form.left + form.columns - 1)))
        form.columns--, form.trailing++;
    return form;
}

/* An adjacency list may name all its nodes in its first line, but it ends in a lone node. */
static bool is_ragged_list(const kith_table *table, const matrix *form)
{
    const kith_table_row *last = &table->rows.items[table->rows.count - 1];
    return form->first_name && *kith_cell(&table->rows.items[form->top], 0) && last->width == 1;
}

/* The first row and column of any symmetric matrix agree, so under a number in the corner the
 * names must be whole numbers that rise. */
static bool could_be_numbered(const kith_table_row *top)
{
    uint64_t last = 0, number = 0;
    for (uint32_t i = 1; i < top->count; i++, last = number)
        if (!kith_parse_u64(kith_cell(top, i), &number) || (i > 1 && number <= last))
            return false;
    return top->count > KITH_SURELY_SQUARE;
}

/* Rows and columns have the same names. Then a mistyped entry is an error in a matrix, not a sign
 * of an edge list. */
static bool names_agree(const kith_table *table, const matrix *form)
{
    const kith_table_row *top = &table->rows.items[form->top];
    bool edge_names = false;
    if (form->rows < 2 || form->columns < 2 || is_ragged_list(table, form) ||
        (table->whole && form->rows * 2 <= form->columns) ||
        (form->first_name && kith_is_number(kith_cell(top, 0)) && !could_be_numbered(top)) ||
        count_named_rows(table, form, &edge_names) * 4 < form->rows * 3)
        return false;
    /* pandas numbers the rows and columns of a short edge list too. */
    if (form->columns <= 3 && kith_is_integer(kith_cell(top, form->first_name)) &&
        !is_square(table, form))
        return false;
    const bool has_corner = form->first_name && !*kith_cell(top, 0) && form->columns > 3;
    return share_of_zeros(table, form, has_corner ? 1 : 0.25) >= 0 &&
           kith_column_is_distinct(table, form->body, form->row_names);
}

/* The names of the rows come first, or after their numbers, or last. */
static bool fits_named_at(const kith_table *table, size_t top, matrix *form)
{
    for (uint32_t left = 1; left <= 2; left++) {
        *form = without_margins(table, below_names(table, top, left));
        if ((left == 1 || kith_column_counts_rows(table, form->body, 0)) &&
            names_agree(table, form))
            return true;
    }
    *form = below_names(table, top, 0);
    /* The names' own column may have none. */
    form->columns -= form->columns > 0 && widest(table, form->body) <= form->columns;
    form->row_names = form->columns;
    form->trailing = 1;
    return holds_words(table, form->body, form->row_names) && names_agree(table, form);
}

/* The names may stand under titles, or start with # as a comment does. */
static bool fits_named(const kith_table *table, size_t top, matrix *form)
{
    if (top > table->next && table->rows.items[top - 1].marked &&
        fits_named_at(table, top - 1, form))
        return true;
    for (int tried = 0; tried <= MOST_TITLES && top < table->rows.count; tried++) {
        if (tried && kith_is_number(kith_cell(&table->rows.items[top], 0)))
            return false;
        if (fits_named_at(table, top, form) && (!tried || is_square(table, form)))
            return true;
        top = kith_row_from(table, top + 1);
    }
    return false;
}

/* R turns the column "Ann Lee" into Ann.Lee, and 7 into X7. */
static bool has_respelt_name(const kith_table *table, const matrix *form)
{
    for (uint32_t i = 0; i < form->columns && form->body + i < table->rows.count; i++) {
        char key[KITH_KEY_SIZE];
        const char *name = kith_cell(&table->rows.items[form->top], form->first_name + i);
        kith_name_key(kith_cell(&table->rows.items[form->body + i], 0), key);
        if (kith_name_in(name, key) || (*name == 'X' && kith_name_in(name + 1, key)))
            return true;
    }
    return false;
}

/* Rows and columns both have names, but not the same. */
static bool fits_renamed(const kith_table *table, matrix *form, bool asked)
{
    const kith_table_row *top = &table->rows.items[form->top];
    const bool numeric_corner = form->first_name && kith_is_number(kith_cell(top, 0));
    if (form->rows < 2 || form->columns < 2 || is_ragged_list(table, form) || numeric_corner ||
        (asked && form->rows == form->columns + 1U))
        return false;
    bool edge_names = false;
    const double zeros = share_of_zeros(table, form, 0);
    if (zeros < 0 || !kith_column_is_distinct(table, form->body, 0))
        return false;
    count_named_rows(table, form, &edge_names);
    if (edge_names && !asked)
        return false;
    const bool respelt = kith_name_in(kith_cell(top, form->first_name), "v1 x1 x0 0 1") ||
                         has_respelt_name(table, form);
    form->by_position = respelt && is_square(table, form);
    /* pandas and R number the rows of a table whose columns alone have names. */
    if (!form->by_position && kith_column_counts_rows(table, form->body, 0) &&
        is_square(table, form) &&
        (is_undirected(table, form) || find_pattern(table, form).hollow)) {
        form->row_names = KITH_NONE;
        return true;
    }
    form->two_mode = !form->by_position;
    return form->by_position || asked ||
           (form->columns >= 3 && zeros >= 0.3 && form->rows > 2 &&
            (form->columns >= KITH_SURELY_SQUARE || !kith_column_is_numeric(table, form->body, 0)));
}

static bool counts_columns(const kith_table_row *top)
{
    for (uint32_t i = 0; i < top->count; i++) {
        uint64_t number = 0;
        if (!kith_parse_u64(kith_cell(top, i), &number) || (number != i && number != i + 1U))
            return false;
    }
    return true;
}

/* Only the columns have names. */
static bool fits_headed(const kith_table *table, matrix *form, bool asked)
{
    bool edge_names = false;
    if (!form->rows || (table->whole && form->rows != form->columns) ||
        share_of_zeros(table, form, 0) < 0)
        return false;
    const kith_table_row *top = &table->rows.items[form->top];
    if (kith_is_number(kith_cell(top, 0)) && !counts_columns(top) &&
        !(table->whole && is_undirected(table, form)))
        return false;
    count_named_rows(table, form, &edge_names);
    return asked || (!edge_names && is_square(table, form));
}

/* Only the rows have names. */
static bool fits_sided(const kith_table *table, matrix *form)
{
    form->left = 1;
    form->row_names = 0;
    form->columns--;
    form->by_position = true;
    const bool has_header = !kith_is_number(kith_cell(&table->rows.items[form->top], 1));
    return !has_header && is_square(table, form) && share_of_zeros(table, form, 0) >= 0 &&
           (is_undirected(table, form) ||
            (holds_words(table, form->body, 0) && find_pattern(table, form).hollow)) &&
           kith_column_is_distinct(table, form->body, 0);
}

static bool fits_bare(const kith_table *table, matrix *form, bool asked)
{
    const double zeros = share_of_zeros(table, form, 0);
    if (zeros < 0 || form->columns < 2)
        return false;
    if (is_square(table, form) || (asked && form->rows == form->columns))
        return asked || kith_usual_count(table) == form->columns || zeros > 0.3;
    form->two_mode = true;
    return asked || (form->columns > KITH_SURELY_SQUARE && zeros >= 0.5 &&
                     kith_usual_count(table) == form->columns);
}

static bool fits_below_names(const kith_table *table, size_t top, bool asked, matrix *form)
{
    *form = below_names(table, top, 0);
    if (*kith_cell(&table->rows.items[top], 0) && fits_headed(table, form, false) &&
        is_undirected(table, form))
        return true;
    *form = below_names(table, top, 1);
    if (fits_renamed(table, form, asked))
        return true;
    *form = below_names(table, top, 0);
    return fits_headed(table, form, asked);
}

bool kith_find_matrix_form(const kith_table *table, bool asked, matrix *form)
{
    const char *header = table->input->options.header;
    const bool may_have_header = !header || *header == 'y';
    size_t top = kith_row_from(table, table->next);
    while (top < table->rows.count && table->rows.items[top].count == 1)
        top = kith_row_from(table, top + 1);
    if (top == table->rows.count)
        return false;
    const matrix bare = {.top = top,
                         .body = top,
                         .rows = kith_rows_from(table, top),
                         .columns = widest(table, top),
                         .row_names = KITH_NONE};
    const bool may_lack_header =
        (!header || *header == 'n') && *kith_cell(&table->rows.items[top], 0);
    if (may_have_header && fits_named(table, top, form))
        return true;
    *form = bare;
    if (may_lack_header && fits_sided(table, form))
        return true;
    /* Even when a matrix is asked for, the forms that prove themselves come first. */
    for (int forced = 0; forced <= asked; forced++) {
        if (may_have_header && fits_below_names(table, top, forced, form))
            return true;
        *form = bare;
        if (may_lack_header && fits_bare(table, form, forced))
            return true;
    }
    return false;
}
