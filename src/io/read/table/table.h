#ifndef KITH_IO_READ_TABLE_H
#define KITH_IO_READ_TABLE_H

#include "io/read/cells.h"
#include "io/read/stream/json.h"

/* How lines are cut into cells. */
typedef struct kith_dialect {
    char separator; /* a space stands for any run of spaces and tabs; 0 in a sheet or JSON */
    char quote;     /* or 0 */
    const char *comments;
    bool single_line; /* a quoted cell cannot hold a line break */
    bool tuples;      /* "(0, 1)" is one cell, as networkx writes the nodes of a grid */
} kith_dialect;

typedef struct kith_table_row {
    const kith_strings *cells;
    uint64_t line;
    uint32_t first;
    uint32_t count;  /* up to the last cell that is not empty */
    uint32_t width;  /* with the empty ones */
    bool marked;     /* starts like a comment; ids such as #tag do too, so the caller decides */
    bool was_marked; /* but was taken for data */
    uint32_t quoted; /* a bit for each of the first cells that was in quotes */
} kith_table_row;

/* The rows of delimited text, a sheet or JSON records, with clean cells and without the empty rows.
 * Some are held, to be studied; kith_table_next hands those out and then reads on. Do not move it.
 */
typedef struct kith_table {
    kith_feed *input;
    kith_report *report;
    kith_dialect dialect;
    kith_strings cells;
    KITH_VEC(kith_table_row) rows;
    size_t next;        /* the first held row that has not been handed out or passed over */
    bool whole;         /* no row is left unread */
    bool reads_tags;    /* rows that could be data are not marked from here on */
    uint32_t indent;    /* empty columns on the left, which the rows leave out */
    kith_strings names; /* of the columns; empty without a header */
    bool lacks_corner;  /* the header is one cell short, so an empty name was put first */
    bool header_is_comment;
    uint32_t header_width; /* with its empty cells */
    size_t start;          /* of the first row in the input's window, if that keeps all */
    uint64_t start_line;
    const char *line_text; /* of the row that was split last; ends in LF */
    uint32_t quoted;       /* of the row that is being split */
    kith_text scratch;
    kith_cases stray_quotes;
} kith_table;

static inline const char *kith_cell(const kith_table_row *row, uint32_t column)
{
    return column < row->count ? kith_strings_get(row->cells, row->first + column) : "";
}

static inline bool kith_cell_was_quoted(const kith_table_row *row, uint32_t column)
{
    return column < 32 && (row->quoted >> column & 1);
}

static inline bool kith_is_known_id(const kith_table *table, const char *cell)
{
    const kith_interner *ids = table->input->known_ids;
    return ids && kith_interner_find(ids, cell, strlen(cell)) != KITH_NONE;
}

/* Rows that hold no column names, and a dialect that is known. */
void kith_table_start(kith_table *table, kith_feed *input, kith_dialect dialect);
/* Takes the input's sheet, or its text in the dialect that the options or the first lines show, and
 * holds the first rows. Release the table even after a failure. */
bool kith_table_open(kith_table *table, kith_feed *input);
/* Holds rows until `limit` of them are not marked. */
bool kith_table_hold(kith_table *table, size_t limit);
/* Leaves out the columns on the left that are empty in every held row. */
void kith_table_outdent(kith_table *table);
/* NULL at the end and after a failure. The row lasts until the next call. */
const kith_table_row *kith_table_next(kith_table *table);
void kith_table_release(kith_table *table);

/* For those that make rows: add the cells to `cells`, then end the row. */
bool kith_table_add_cell(kith_table *table, const char *chars, size_t length);
bool kith_table_end_row(kith_table *table, uint32_t first, uint64_t line, bool marked);

/* A marked row that cannot be data, such as "# words" or "%%". */
bool kith_row_is_prose(const kith_table_row *row);

static inline void kith_row_unmark(kith_table_row *row)
{
    row->was_marked = true;
    row->marked = false;
}

/* A marked row such as "#tag,ann". */
bool kith_row_could_be_data(const kith_table_row *row);

/* dialect.c */
bool kith_choose_dialect(kith_feed *input, kith_dialect *dialect);
/* Past a tuple such as "(0, 1)" that starts at `at` and ends a cell; else `at`. */
const char *kith_after_tuple(const char *at);
void kith_explain_dialect(const kith_table *table);

/* split.c: adds the row that starts here, unless it is empty. False at the end or on failure. */
bool kith_table_split_row(kith_table *table);

/* json_records.c */
bool kith_looks_like_records(const char *text);
/* An object of columns that are all as long, or one of pandas' other forms. */
bool kith_is_data_frame(json_t *root);
bool kith_table_load_records(kith_table *table);
bool kith_table_from_json(kith_table *table, json_t *root);

/* xlsx.c */
bool kith_table_load_sheet(kith_table *table);

#endif
