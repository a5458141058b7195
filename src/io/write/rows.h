#ifndef KITH_IO_WRITE_ROWS_H
#define KITH_IO_WRITE_ROWS_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* In the order of KITH_TABLE_FORMATS. */
typedef enum kith_rows_style {
    KITH_ROWS_CSV,
    KITH_ROWS_TSV,
    KITH_ROWS_JSONL,
    KITH_ROWS_JSON_ARRAY, /* this and the next need table.h, which ends the file */
    KITH_ROWS_XLSX,
    KITH_ROWS_PLAIN, /* tabs, no header, and nothing added for spreadsheets */
} kith_rows_style;

typedef struct kith_cell_value {
    enum { KITH_CELL_TEXT, KITH_CELL_NUMBER, KITH_CELL_SWITCH } kind;
    const char *text; /* with a number, NULL or how the user spelt it, which must be valid JSON */
    double number;    /* one that is not finite is an empty cell, or null */
} kith_cell_value;

typedef struct kith_workbook kith_workbook;

/* Writes a table a cell at a time; a row ends with its last column. */
typedef struct kith_rows {
    FILE *stream;
    kith_rows_style style;
    const char *const *columns;
    size_t column_count, next;
    bool past_first_row;
    kith_workbook *workbook; /* takes the cells in place of the stream */
} kith_rows;

/* Writes the header, in the styles that have one. */
kith_rows kith_rows_start(FILE *stream, kith_rows_style style, const char *const *columns,
                          size_t column_count);
void kith_rows_put(kith_rows *rows, kith_cell_value value);
void kith_rows_text(kith_rows *rows, const char *text);
void kith_rows_number(kith_rows *rows, double value);
void kith_rows_switch(kith_rows *rows, bool value);
/* An array in JSON; elsewhere the values joined by ";". False when memory runs out. */
bool kith_rows_list(kith_rows *rows, const kith_cell_value *values, size_t count);

#endif
