#ifndef KITH_IO_READ_ROSTER_H
#define KITH_IO_READ_ROSTER_H

#include "io/read/table/header.h"

/* One way to call the nodes. */
typedef struct kith_directory {
    kith_interner names;
    kith_u32s nodes; /* beside the names; KITH_NONE for a name that several nodes have */
} kith_directory;

enum { KITH_BY_ID, KITH_BY_LABEL, KITH_BY_FILE_ID, KITH_DIRECTORY_COUNT };

/* Finds a network's nodes by what another file calls them, and remembers the names that fail. */
typedef struct kith_roster {
    const kith_graph *graph;
    kith_report *report;
    kith_directory directories[KITH_DIRECTORY_COUNT];
    kith_directory floats; /* the ids such as 12.0, under their digits */
    int chosen;
    bool reads_lists;  /* a cell may list the members of a community */
    kith_cases joined; /* names that matched as numbers, and not as text */
    kith_interner strangers;
    uint64_t first_stranger_line;
} kith_roster;

/* Release it even after a failure. */
bool kith_roster_open(kith_roster *roster, const kith_graph *graph, kith_report *report);
void kith_roster_release(kith_roster *roster);

/* Chooses the directory that finds the most nodes among the names, and returns how many. */
uint32_t kith_roster_fit(kith_roster *roster, const kith_strings *names);
/* KITH_NONE if there is no such node. */
uint32_t kith_roster_find_id(const kith_roster *roster, const char *id);
/* In the chosen directory, and without a spreadsheet guard. */
uint32_t kith_roster_find(const kith_roster *roster, const char *name);
/* These two remember a name that fails; the first is for files that have no guards. */
uint32_t kith_roster_take_exact(kith_roster *roster, const char *name);
uint32_t kith_roster_take(kith_roster *roster, const char *name);

/* Opens the input as a table and holds all of it, with the separator that finds the most nodes.
 * A row such as "#tag,1" is no comment if it starts with a node. */
bool kith_roster_open_table(kith_roster *roster, kith_table *table, kith_feed *input);
/* The same for a table that is JSON. */
bool kith_roster_open_json(kith_roster *roster, kith_table *table, kith_feed *input, json_t *root);
/* Whether any cell of the row is a node. */
bool kith_roster_finds_any(const kith_roster *roster, const kith_table_row *row);
/* Among the first rows, one of words that are no nodes, above rows that are as wide; or SIZE_MAX.
 */
size_t kith_roster_find_header(const kith_roster *roster, const kith_table *table);
/* Like kith_roster_count_in, where cells may be lists. `separators` gets those that find the most
 * nodes, or "" if the column has no lists. */
uint32_t kith_roster_count_listed(const kith_roster *roster, const kith_table *table,
                                  uint32_t column, const char **separators);
/* How many different nodes the column names. */
uint32_t kith_roster_count_in(const kith_roster *roster, const kith_table *table, uint32_t column);

/* "3 ('Ann' is close to 'Anne', ...)", of the names that failed. */
void kith_roster_describe_strangers(const kith_roster *roster, char *text, size_t size);
/* Warns "WHAT: 3 ('a', 'b', 'c')" of the nodes that are not `present`, if any. */
void kith_warn_of_absent(kith_report *report, const kith_graph *graph, const bool *present,
                         const char *what);

#endif
