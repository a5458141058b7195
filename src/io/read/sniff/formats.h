#ifndef KITH_IO_READ_FORMATS_H
#define KITH_IO_READ_FORMATS_H

#include "io/read/network/draft.h"
#include "io/read/table/table.h"

/* A format that shows in a file's first lines. Tables are told apart later, by their rows. */
typedef struct kith_format {
    const char *names; /* what --input-format takes: the name, then its synonyms */
    const char *title;
    bool (*recognises)(const char *text, const char *file_name);
    bool (*read)(kith_draft *draft);
    bool has_traits; /* --weight and --layer name an attribute of its edges */
} kith_format;

extern const kith_format kith_gml_format, kith_graphml_format, kith_gexf_format, kith_xgmml_format,
    kith_pajek_format, kith_mtx_format, kith_mpx_format, kith_node_link_format;

/* Reads the input in the format that the options ask for or that it shows. */
bool kith_read_network(kith_draft *draft);

/* What the file is, in words, if it is of a kind that kith knows and does not read; else NULL. */
const char *kith_foreign_kind(const char *text, const char *file_name);

/* Edge lists, matrices, adjacency lists and SIF. `asked` is one of their names, or NULL. */
bool kith_read_tabular(kith_draft *draft, const char *asked);

/* Each of these starts at the table's next row. */
bool kith_read_edge_list(kith_draft *draft, kith_table *table, bool is_konect);
/* False, with no failure and no row taken, if the table is no matrix and none was `asked` for. */
bool kith_read_matrix(kith_draft *draft, kith_table *table, bool asked);
/* networkx starts its adjacency lists with the command, the time and the name. NULL if these
 * comments are not there. */
const char *kith_after_networkx_stamp(const char *text);
bool kith_is_surely_adjacency_list(const kith_table *table);
bool kith_looks_like_adjacency_list(const kith_table *table);
bool kith_read_adjacency_list(kith_draft *draft, kith_table *table);
bool kith_looks_like_sif(const kith_table *table);
bool kith_read_sif(kith_draft *draft, kith_table *table);

/* The decimal mark of the numbers in the held rows' columns `first` to `last`. Warns if it is a
 * guess. */
char kith_choose_decimal(kith_table *table, uint32_t first, uint32_t last);
/* An empty cell is 1, and a missing value not finite. Refuses any other text. */
bool kith_cell_weight(kith_report *report, const char *cell, char decimal, double *weight);

/* The line after the one that `text` is in, or NULL. */
const char *kith_next_line(const char *text);

#endif
