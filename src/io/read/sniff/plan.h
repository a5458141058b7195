#ifndef KITH_IO_READ_PLAN_H
#define KITH_IO_READ_PLAN_H

/* Everything that is decided about a network's file before it is read. The flags decide first, and
 * the file's start decides the rest. A doubtful guess is a warning that names its flag. */

#include "io/read/sniff/edge_columns.h"
#include "io/read/sniff/matrix_form.h"
#include "io/read/stream/json.h"

typedef enum kith_input_format {
    /* Tables, which are told apart by their rows. */
    KITH_INPUT_EDGES,
    KITH_INPUT_MATRIX,
    KITH_INPUT_ADJACENCY,
    KITH_INPUT_SIF,
    KITH_INPUT_ITEMS,
    /* Documents, which show in their first lines. */
    KITH_INPUT_GRAPHML,
    KITH_INPUT_GEXF,
    KITH_INPUT_XGMML,
    KITH_INPUT_NODE_LINK,
    KITH_INPUT_CX,
    KITH_INPUT_DL,
    KITH_INPUT_MTX,
    KITH_INPUT_GML,
    KITH_INPUT_PAJEK,
    KITH_INPUT_MPX,
    KITH_INPUT_UNKNOWN,
} kith_input_format;

/* Do not move it once made. */
typedef struct kith_read_plan {
    kith_input_format format;
    json_t *json;     /* the parsed file, if it is JSON */
    kith_table table; /* its dialect, its header, and the rows that were studied */
    char decimal;
    /* Of an edge list. */
    kith_edge_columns edges;
    bool header_in_doubt; /* its names may yet turn out to be nodes */
    bool two_mode;        /* KONECT numbers both sides from 1 */
    /* Of a matrix. */
    kith_matrix_form matrix;
    /* Of an adjacency list: its lines are like "a: b, c". */
    bool punctuated;
    /* Of a table of items: KITH_NONE if the rows are numbered instead. */
    uint32_t id_column;
} kith_read_plan;

/* Release the plan even after a failure. */
bool kith_make_plan(kith_feed *input, kith_read_plan *plan);
void kith_read_plan_release(kith_read_plan *plan);
const char *kith_format_title(kith_input_format format);

/* explain.c: adds the lines that `kith info` prints. */
void kith_explain_plan(kith_report *report, const kith_read_plan *plan);

/* signatures.c: the document format that the text starts like, or KITH_INPUT_UNKNOWN. */
kith_input_format kith_recognise_document(const char *text, const char *file_name);
/* What the file is, in words, if it is of a kind that kith knows and does not read; else NULL. */
const char *kith_foreign_kind(const char *text, const char *file_name);
/* networkx starts its adjacency lists with the command, the time and the name. NULL if these
 * comments are not there. */
const char *kith_after_networkx_stamp(const char *text);

/* shape.c: opens the table, and fills in the plan for the format that it has or is given. */
bool kith_plan_table(kith_feed *input, kith_read_plan *plan);

/* list_shapes.c */
bool kith_is_surely_adjacency_list(const kith_table *table);
bool kith_looks_like_adjacency_list(const kith_table *table);
void kith_plan_adjacency_list(kith_read_plan *plan);
bool kith_looks_like_sif(const kith_table *table);

/* items.c */
typedef enum kith_item_verdict {
    KITH_NOT_ITEMS,
    KITH_PERHAPS_ITEMS, /* but more likely edges */
    KITH_LIKELY_ITEMS,
    KITH_SURELY_ITEMS,
} kith_item_verdict;

/* Changes nothing in the table. */
kith_item_verdict kith_judge_items(const kith_table *table);
bool kith_plan_items(kith_read_plan *plan);

#endif
