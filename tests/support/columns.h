#ifndef KITH_TESTS_COLUMNS_H
#define KITH_TESTS_COLUMNS_H

#include "support/support.h"

/* Adds a column whose cells are given with " / " between them and repeat until every node has one.
 * With a "%u" a cell gets the node's number. Returns its place. */
uint32_t test_add_column(kith_graph *graph, const char *name, const char *cells);

#endif
