#include "io/write/table.h"

#include "io/write/workbook.h"

kith_status kith_table_file_open(kith_table_file *table, const char *path, const char *format,
                                 const char *title, const char *const *columns, size_t column_count,
                                 kith_error *error)
{
    size_t style = 0;
    *table = (kith_table_file){0};
    KITH_TRY(kith_choose_format(KITH_TABLE_FORMATS, format, path, &style, error));
    KITH_TRY(style == KITH_ROWS_XLSX ? kith_output_open_binary(&table->output, path, error)
                                     : kith_output_open(&table->output, path, error));
    table->rows =
        kith_rows_start(table->output.stream, (kith_rows_style)style, columns, column_count);
    if (style == KITH_ROWS_JSON_ARRAY)
        putc('[', table->output.stream);
    if (style != KITH_ROWS_XLSX)
        return KITH_OK;
    const kith_status status =
        kith_workbook_start(title, column_count, &table->rows.workbook, error);
    if (status != KITH_OK)
        return kith_output_close(&table->output, status, error);
    for (size_t i = 0; i < column_count; i++)
        kith_rows_text(&table->rows, columns[i]);
    return KITH_OK;
}

kith_status kith_table_file_close(kith_table_file *table, kith_status status, kith_error *error)
{
    if (table->rows.workbook)
        status = kith_workbook_finish(table->rows.workbook, table->output.stream, status, error);
    if (table->rows.style == KITH_ROWS_JSON_ARRAY && status == KITH_OK)
        fputs("]\n", table->output.stream);
    return kith_output_close(&table->output, status, error);
}
