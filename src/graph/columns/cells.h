#ifndef KITH_GRAPH_COLUMNS_CELLS_H
#define KITH_GRAPH_COLUMNS_CELLS_H

/* Reading one cell of a node column. Nothing here depends on the locale. */

#include "graph/columns.h"

/* How a column writes what one cell alone leaves open. */
typedef struct kith_cell_style {
    bool decimal_comma; /* 1,234 is under two */
    bool day_first;     /* 01/02/2024 is in February */
    const char
        *unit; /* such as " cm", if it follows every number; points into a cell, or is NULL */
} kith_cell_style;

/* A finite number, with or without a currency sign or the column's unit. */
bool kith_cell_amount(const char *cell, kith_cell_style style, double *value);
/* In days since 1970. Any time of day after the date is passed over. */
bool kith_cell_date(const char *cell, kith_cell_style style, double *days);
/* The style under which more of the column's cells can be read. */
kith_cell_style kith_column_style(const kith_strings *cells, kith_column_type type);

typedef struct kith_slice {
    const char *chars;
    size_t length;
} kith_slice;

/* The separator that the column's lists use. */
char kith_column_separator(const kith_strings *cells);
/* Steps `*at` over the next item of a list, and gives it without spaces, quotes or brackets. */
bool kith_next_item(const char **at, char separator, kith_slice *item);
/* Steps `*text` over the next word, and puts it in `word` in lower case, padded with zeros. Scripts
 * that are written without spaces give each pair of neighbouring characters. */
enum { KITH_WORD_SIZE = 64 };
bool kith_next_word(const char **text, char word[KITH_WORD_SIZE], size_t *length);

/* Guesses look at no more than this many cells, spread evenly over the column. */
enum { KITH_SAMPLED_CELLS = 2000 };

static inline uint32_t kith_sample_step(const kith_strings *cells)
{
    return kith_strings_count(cells) / KITH_SAMPLED_CELLS + 1;
}

#endif
