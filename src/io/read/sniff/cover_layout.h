#ifndef KITH_IO_READ_COVER_LAYOUT_H
#define KITH_IO_READ_COVER_LAYOUT_H

#include "io/read/table/roster.h"

/* In the order of KITH_LAYOUT_NAMES, which --cover-format takes. */
typedef enum kith_cover_layout {
    KITH_LAYOUT_LINES,
    KITH_LAYOUT_NAMED,
    KITH_LAYOUT_MEMBERSHIPS,
    KITH_LAYOUT_LABELS,
    KITH_LAYOUT_GMT,
    KITH_LAYOUT_GMX,
    KITH_LAYOUT_COLUMNS,
    KITH_LAYOUT_TREE,
    KITH_LAYOUT_JSON,
    KITH_LAYOUT_UNKNOWN,
} kith_cover_layout;

#define KITH_LAYOUT_NAMES "lines named memberships labels gmt gmx columns tree json"

/* The layout that the flag, the file's name or its first lines show, if any. It may fix the
 * separator in the input's options. */
kith_cover_layout kith_recognise_cover(kith_feed *input);
/* Finds the layout unless it is `known`, and takes the header. */
kith_cover_layout kith_find_cover_layout(kith_roster *roster, kith_table *table,
                                         kith_cover_layout known);

/* The column that is named for communities, as "cluster" and "__mclCluster" are; or KITH_NONE.
 * `count` gets how many are named alike. */
uint32_t kith_find_community_column(const kith_strings *names, uint32_t *count);
extern const char kith_community_names[]; /* the likeliest first */

/* printed_lists.c */

/* Takes the brackets, quotes and captions off lines such as "Group 1: ['a', 'b']", and says whether
 * most lines had any. */
bool kith_peel_printed_lists(const kith_roster *roster, kith_table *table);

#endif
