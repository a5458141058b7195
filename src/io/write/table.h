#ifndef KITH_IO_WRITE_TABLE_H
#define KITH_IO_WRITE_TABLE_H

#include "io/write.h"
#include "io/write/rows.h"

/* A file of rows in any of KITH_TABLE_FORMATS, written whole or not at all. It must not move while
 * it is open. */
typedef struct kith_table_file {
    kith_output output;
    kith_rows rows;
} kith_table_file;

/* `title` names a workbook's sheet. The columns must outlive the table. */
kith_status kith_table_file_open(kith_table_file *table, const char *path, const char *format,
                                 const char *title, const char *const *columns, size_t column_count,
                                 kith_error *error);
/* As kith_output_close. */
kith_status kith_table_file_close(kith_table_file *table, kith_status status, kith_error *error);

#endif
