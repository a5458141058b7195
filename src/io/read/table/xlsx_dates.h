#ifndef KITH_IO_READ_XLSX_DATES_H
#define KITH_IO_READ_XLSX_DATES_H

/* A workbook stores a date as a number of days. Only the cell's style shows that it is one. */

#include "io/read/stream/xml.h"

/* Zero is empty. */
typedef struct kith_date_styles {
    kith_report *report;
    kith_u32s date_formats; /* the workbook's own number formats that show a date */
    kith_u32s is_date;      /* by style */
    bool in_cell_styles;
    bool from_1904; /* as old Macs count */
} kith_date_styles;

/* Parses styles.xml, at which the input stands. */
bool kith_read_date_styles(kith_feed *input, kith_date_styles *styles);
/* Writes "2021-09-02", with the time if it has one. False if the cell shows no date. */
bool kith_spell_date(const kith_date_styles *styles, uint64_t style, double days,
                     char text[static 32]);
void kith_date_styles_release(kith_date_styles *styles);

#endif
