#ifndef KITH_IO_READ_H
#define KITH_IO_READ_H

#include "base/task.h"
#include "graph/cover.h"
#include "graph/graph.h"
#include "graph/records.h"

/* Overrides for what the readers would guess, as the flags give them. NULL leaves the guess. */
typedef struct kith_read_options {
    const char *format, *encoding, *separator;
    const char *header;                           /* "yes" or "no" */
    const char *source, *target, *weight, *layer; /* a column's name or number; or "none" */
    const char *sheet, *nodes_sheet;              /* a workbook's sheet or an archive's member */
    const char *id_column, *label_column;         /* of the node table */
    const char *comment;          /* the characters that start a comment line, or "none" */
    const char *quote;            /* one character, or "none" */
    const char *decimal;          /* "." or "," */
    const char *skip;             /* the number of lines above the table */
    const char *min_weight;       /* lighter edges are dropped */
    const char *cover_format;     /* a layout, such as "lines", "memberships" or "gmt" */
    const char *negative_weights; /* "drop", "absolute" or "keep" */
    const char *repeats;          /* "largest" or "sum" */
    const char *missing; /* the ids that stand for no node, with commas between; or "none" */
} kith_read_options;

/* How a file was understood. Zero is empty; readers add to it. A function that takes one accepts
 * NULL. */
typedef struct kith_reading {
    kith_strings understood; /* plain lines: format, encoding, separator, columns */
    kith_strings warnings;   /* doubtful guesses and mismatches, each with its mend */
    uint64_t repeats_merged, self_loops_dropped, isolated_nodes;
    bool is_item_table; /* the file has no links of its own: see kith_link_items */
} kith_reading;

void kith_reading_release(kith_reading *reading);

/* In all of these a path of "-" is standard input, and `options` may be NULL. */

/* `nodes_path`, an attribute table, may be NULL. Its nodes that have no edge are kept. */
kith_status kith_read_graph(const char *path, const char *nodes_path,
                            const kith_read_options *options, const kith_task *task,
                            kith_graph **graph, kith_reading *reading, kith_error *error);

/* Adds a node table to a network that is being made. After a failure it can only be freed. */
kith_status kith_read_nodes(const char *path, const kith_read_options *options, kith_graph *graph,
                            kith_reading *reading, kith_error *error);
/* Has the column that is called "name", "label" or the like name the nodes, if there is one. */
void kith_choose_label(kith_graph *graph);

/* Links each item of a table to its nearest, by the columns that are evidence. So call it once the
 * columns are chosen and the truth is read. It does nothing for a network with links of its own. */
kith_status kith_link_items(kith_graph *graph, kith_reading *reading, const kith_task *task,
                            kith_error *error);

/* A cover or a truth: a file, or else the name of a node attribute. Nodes that the graph lacks
 * are counted in a warning. */
kith_status kith_read_cover(const char *path, const kith_graph *graph, kith_cover **cover,
                            kith_reading *reading, kith_error *error);
/* The same, heeding `cover_format`, and `encoding` if the file is not UTF-8. */
kith_status kith_read_cover_as(const char *path, const kith_read_options *options,
                               const kith_graph *graph, kith_cover **cover, kith_reading *reading,
                               kith_error *error);

/* The same, and a node column that it came from is marked as holding the truth. */
kith_status kith_read_truth(const char *path, const kith_read_options *options, kith_graph *graph,
                            kith_cover **cover, kith_reading *reading, kith_error *error);
/* The same, for known communities: they may well leave most nodes out, so that gets no warning. */
kith_status kith_read_communities(const char *path, const kith_read_options *options,
                                  const kith_graph *graph, kith_cover **cover,
                                  kith_reading *reading, kith_error *error);

/* Appends a constraints file's rows. A node that the graph lacks is an error, with a count and
 * examples; with `skip_unknown`, a warning. */
kith_status kith_read_constraints(const char *path, const kith_graph *graph, bool skip_unknown,
                                  kith_records *records, kith_reading *reading, kith_error *error);
/* The same, heeding `encoding` if the file is not UTF-8. */
kith_status kith_read_constraints_as(const char *path, const kith_read_options *options,
                                     const kith_graph *graph, bool skip_unknown,
                                     kith_records *records, kith_reading *reading,
                                     kith_error *error);
/* The same for a file of either constraints or memberships. */
kith_status kith_read_statements(const char *path, const kith_read_options *options,
                                 const kith_graph *graph, bool skip_unknown, kith_records *records,
                                 kith_reading *reading, kith_error *error);

#endif
