#ifndef KITH_IO_READ_MATRIX_FORM_H
#define KITH_IO_READ_MATRIX_FORM_H

#include "io/read/table/header.h"

/* An edge list can be square by chance, but hardly this large. */
enum { KITH_SURELY_SQUARE = 6 };

/* Where a matrix's numbers and names lie among a table's held rows. */
typedef struct kith_matrix_form {
    size_t top;          /* the first row, names or not */
    size_t body;         /* the first row of numbers */
    size_t rows;         /* of those held */
    uint32_t left;       /* the first column of numbers */
    uint32_t columns;    /* of numbers */
    uint32_t trailing;   /* columns after the numbers: names, totals or remarks */
    uint32_t row_names;  /* their column, or KITH_NONE */
    uint32_t first_name; /* in the top row */
    bool has_names;      /* in the top row */
    bool by_position;    /* only the rows have ids; the columns may be called V1, V2... */
    bool two_mode;
    bool has_totals; /* in a row, which is no node */
} kith_matrix_form;

/* False if the table is no matrix. Less proof is needed if one was `asked` for. */
bool kith_find_matrix_form(const kith_table *table, bool asked, kith_matrix_form *form);
/* False if the cell is no entry of a matrix. */
bool kith_matrix_entry(const char *cell, char decimal, double *value);

#endif
