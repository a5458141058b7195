#ifndef KITH_IO_WRITE_WORKBOOK_H
#define KITH_IO_WRITE_WORKBOOK_H

/* An xlsx workbook of one sheet, through libxlsxwriter. */

#include "io/write/rows.h"

kith_status kith_workbook_start(const char *title, size_t column_count, kith_workbook **workbook,
                                kith_error *error);
/* Fills the next cell; the first row is the header. Text is never a formula. A failure is kept for
 * kith_workbook_finish. */
void kith_workbook_put(kith_workbook *workbook, kith_cell_value value);
/* Copies the workbook to `stream` if `status` is KITH_OK, and frees it. Returns the final status.
 */
kith_status kith_workbook_finish(kith_workbook *workbook, FILE *stream, kith_status status,
                                 kith_error *error);

#endif
