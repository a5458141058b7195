#ifndef KITH_IO_WRITE_ESCAPE_H
#define KITH_IO_WRITE_ESCAPE_H

/* Writes users' text so that it stays text in each kind of file. */

#include <stdbool.h>
#include <stdio.h>

/* Between double quotes, with its own doubled, as in RFC 4180. `prefix` goes inside them. */
void kith_write_quoted(FILE *stream, const char *prefix, const char *text);

/* A CSV or TSV cell, quoted where a reader could take it amiss. For a spreadsheet, a formula gets
 * an apostrophe. Text that looks guarded already always gets one, since kith's readers take it off.
 */
void kith_write_cell(FILE *stream, const char *text, bool for_spreadsheet);

/* With its quotes. Bytes that are not UTF-8 become U+FFFD. */
void kith_write_json_string(FILE *stream, const char *text);

/* For XML and HTML, as content or between double quotes. XML 1.0 cannot hold most controls even as
 * references, so those become visible escapes such as \x1b. */
void kith_write_markup(FILE *stream, const char *text);

enum { KITH_NUMBER_SIZE = 32 };

/* The fewest digits, from 15 on, that read back as the same finite number. */
const char *kith_shortest_digits(double value, char digits[KITH_NUMBER_SIZE]);
void kith_write_number(FILE *stream, double value);

#endif
