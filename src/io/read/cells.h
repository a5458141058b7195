#ifndef KITH_IO_READ_CELLS_H
#define KITH_IO_READ_CELLS_H

#include "base/cell.h"
#include "base/strings.h"

/* Adds valid UTF-8 in the form that ids and values take: NFC, without outer spaces. */
bool kith_add_clean(kith_strings *strings, const char *chars, size_t length);
/* Empties the list and keeps its memory. */
void kith_strings_clear(kith_strings *strings);

/* Adds the parts of a cell such as "a; b" or "[1, 2]", without quotes and brackets. */
bool kith_split_list(const char *list, const char *separators, kith_strings *parts);

/* Past the sign of a bound such as <0.01, if the cell has one. */
const char *kith_after_bound(const char *cell);

/* Whether the id is a whole number as a program writes a float: 12.0 from pandas, 1e+05 from R, or
 * 1.200000000000000000e+01 from NumPy. `plain` gets its digits. */
bool kith_is_whole_float(const char *id, char plain[static 32]);
/* Whether it is one that has lost digits, such as a spreadsheet's 1.10432E+18. */
bool kith_is_rounded(const char *id);

/* What a spreadsheet or pandas calls its row or column of sums. */
bool kith_is_total(const char *name);

/* Whether a value of a column such as "type" is Gephi's direction, and no layer. */
bool kith_is_direction(const char *value);

enum { KITH_KEY_SIZE = 64, KITH_UNRANKED = 1 << 20 };

/* A column's name in lower case, with only its letters and digits. */
void kith_name_key(const char *name, char key[static KITH_KEY_SIZE]);
/* Lower the earlier the name's key stands among the space-separated `words`; else KITH_UNRANKED. */
int kith_name_rank(const char *name, const char *words);
/* The same for the first of the words that the key contains. */
int kith_mention_rank(const char *name, const char *words);

static inline bool kith_name_mentions(const char *name, const char *words)
{
    return kith_mention_rank(name, words) != KITH_UNRANKED;
}

static inline bool kith_name_in(const char *name, const char *words)
{
    return kith_name_rank(name, words) != KITH_UNRANKED;
}

/* Whether the file name ends in one of the space-separated extensions. */
bool kith_has_extension(const char *name, const char *extensions);

/* The line after the one that `text` is in, or NULL. */
const char *kith_next_line(const char *text);

/* The attribute that keeps a file's own node numbers when its labels become the ids. */
#define KITH_FILE_ID "file_id"

/* Words that head columns more often than they name nodes. */
extern const char kith_header_words[];
/* The usual names of columns and attributes, the likeliest first. */
extern const char kith_weight_names[], kith_layer_names[], kith_label_names[], kith_id_names[];

#endif
