#ifndef KITH_TUI_QUERY_H
#define KITH_TUI_QUERY_H

/* A search over every column. Plain text may be anywhere. `coast:baltic` looks in one column, and
 * `year:>2000` compares its numbers. A node must match all the parts of a search. */

#include "tui/search.h"

enum { TUI_MOST_TERMS = 8 };

typedef struct tui_term {
    uint32_t column; /* KITH_NONE for the name, the id and every column */
    tui_needle needle;
    char comparison; /* '<' or '>' with `number`, or 0 */
    bool or_equal;
    double number;
} tui_term;

typedef struct tui_query {
    tui_term terms[TUI_MOST_TERMS];
    size_t count;
    bool names_columns;
} tui_query;

kith_status tui_query_parse(const kith_graph *graph, const char *text, tui_query *query,
                            kith_error *error);
bool tui_query_matches(const tui_query *query, const kith_graph *graph, uint32_t node);

#endif
