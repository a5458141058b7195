#ifndef KITH_BASE_CELL_H
#define KITH_BASE_CELL_H

/* What the text of a table's cell stands for: a number, or no value. Nothing here depends on the
 * locale. */

#include "base/ascii.h"
#include "base/text.h"

/* Empty, or one of the ways to write "no value": NA, NaN, None, a spreadsheet's error... */
bool kith_is_missing(const char *cell);
/* The same, without those that could be a name: NA is Namibia too, and None a word. */
bool kith_is_surely_missing(const char *cell);
/* #N/A, #DIV/0!, #REF! and the like, in the commoner languages of Excel too. */
bool kith_is_spreadsheet_error(const char *cell);

/* Digits with an optional sign and point, the usual case, quickly and correctly rounded. */
bool kith_plain_number(const char *chars, size_t length, double *value);
/* A number as spreadsheets write it too: 1,5 or 1.234,5 or 50%, or in full-width digits. Where
 * 1,234 or 1.234 could be either, `decimal` says which mark is the decimal one. */
bool kith_cell_number(const char *cell, char decimal, double *value);
/* The same, and a negative as accountants write it: (0.7) or 0.7-. For cells that are no ids. */
bool kith_signed_number(const char *cell, char decimal, double *value);
bool kith_is_number(const char *cell);
bool kith_is_integer(const char *cell); /* digits alone */
/* The decimal mark that the cell proves, '?' if it could be read both ways, 0 if it has none. */
char kith_decimal_mark(const char *cell);
/* To the 15 digits that a spreadsheet shows, with a point. */
void kith_spell_number(double value, char digits[static 32]);

/* The size of the space that starts here: ASCII, no-break, narrow, ideographic or a stray BOM. */
size_t kith_space_size(const char *at, size_t left);

#endif
