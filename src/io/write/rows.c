#include "io/write/rows.h"

#include <math.h>

#include "base/text.h"
#include "io/write/escape.h"
#include "io/write/workbook.h"

static bool is_json(const kith_rows *rows)
{
    return rows->style == KITH_ROWS_JSONL || rows->style == KITH_ROWS_JSON_ARRAY;
}

static void open_cell(const kith_rows *rows)
{
    if (rows->style == KITH_ROWS_JSON_ARRAY && rows->next == 0 && rows->past_first_row)
        putc(',', rows->stream);
    if (is_json(rows)) {
        putc(rows->next ? ',' : '{', rows->stream);
        kith_write_json_string(rows->stream, rows->columns[rows->next]);
        putc(':', rows->stream);
    } else if (rows->next) {
        putc(rows->style == KITH_ROWS_CSV ? ',' : '\t', rows->stream);
    }
}

static void close_cell(kith_rows *rows)
{
    if (++rows->next < rows->column_count)
        return;
    fputs(is_json(rows) ? "}\n" : "\n", rows->stream);
    rows->next = 0;
    rows->past_first_row = true;
}

kith_rows kith_rows_start(FILE *stream, kith_rows_style style, const char *const *columns,
                          size_t column_count)
{
    kith_rows rows = {
        .stream = stream, .style = style, .columns = columns, .column_count = column_count};
    for (size_t i = 0; style <= KITH_ROWS_TSV && i < column_count; i++)
        kith_rows_text(&rows, columns[i]);
    return rows;
}

/* "" for a missing number. */
static const char *spell(kith_cell_value value, char digits[KITH_NUMBER_SIZE])
{
    if (value.kind == KITH_CELL_SWITCH)
        return value.number != 0 ? "true" : "false";
    if (value.text)
        return value.text;
    return isfinite(value.number) ? kith_shortest_digits(value.number, digits) : "";
}

static void write_value(const kith_rows *rows, kith_cell_value value)
{
    char digits[KITH_NUMBER_SIZE];
    const char *text = spell(value, digits);
    if (value.kind != KITH_CELL_TEXT)
        fputs(*text || !is_json(rows) ? text : "null", rows->stream);
    else if (is_json(rows))
        kith_write_json_string(rows->stream, text);
    else
        kith_write_cell(rows->stream, text, rows->style != KITH_ROWS_PLAIN);
}

void kith_rows_put(kith_rows *rows, kith_cell_value value)
{
    if (rows->workbook) {
        kith_workbook_put(rows->workbook, value);
        return;
    }
    open_cell(rows);
    write_value(rows, value);
    close_cell(rows);
}

void kith_rows_text(kith_rows *rows, const char *text)
{
    kith_rows_put(rows, (kith_cell_value){KITH_CELL_TEXT, text, 0});
}

void kith_rows_number(kith_rows *rows, double value)
{
    kith_rows_put(rows, (kith_cell_value){KITH_CELL_NUMBER, NULL, value});
}

void kith_rows_switch(kith_rows *rows, bool value)
{
    kith_rows_put(rows, (kith_cell_value){KITH_CELL_SWITCH, NULL, value});
}

bool kith_rows_list(kith_rows *rows, const kith_cell_value *values, size_t count)
{
    if (is_json(rows)) {
        open_cell(rows);
        putc('[', rows->stream);
        for (size_t i = 0; i < count; i++) {
            fputs(i ? "," : "", rows->stream);
            write_value(rows, values[i]);
        }
        putc(']', rows->stream);
        close_cell(rows);
        return true;
    }
    if (count == 1) {
        kith_rows_put(rows, values[0]);
        return true;
    }
    kith_text joined = {0};
    for (size_t i = 0; i < count; i++) {
        char digits[KITH_NUMBER_SIZE];
        kith_text_printf(&joined, "%s%s", i ? ";" : "", spell(values[i], digits));
    }
    kith_rows_text(rows, kith_text_get(&joined));
    free(joined.chars);
    return !joined.failed;
}
