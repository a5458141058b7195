#ifndef KITH_DETECT_AFFILIATION_CHANCES_H
#define KITH_DETECT_AFFILIATION_CHANCES_H

/* Each node's chance of being in each community, with all the evidence heard. */

#include "base/row_index.h"
#include "base/vec.h"

typedef struct kith_chance {
    uint32_t community;
    float chance;   /* that the node is in it, if it is a community as it stands */
    float strength; /* the same, with the doubt about that */
} kith_chance;

typedef KITH_VEC(kith_chance) kith_chance_list;

/* Communities are numbered as in the posterior. Those that only the regression knows come after
 * its `part_room`. Zero is empty. */
typedef struct kith_chances {
    uint32_t node_count, community_count;
    kith_range *rows;      /* by node, in `list` */
    kith_chance_list list; /* a row that is listed again leaves a gap */
    uint32_t *sizes;       /* by community, the nodes at home in it */
    uint32_t least_size;
} kith_chances;

typedef struct kith_chance_row {
    const kith_chance *items;
    uint32_t count;
} kith_chance_row;

static inline kith_chance_row kith_chances_of(const kith_chances *chances, uint32_t node)
{
    const kith_range row = chances->rows[node];
    return (kith_chance_row){chances->list.items + row.first, row.end - row.first};
}

void kith_chances_release(kith_chances *chances);

#endif
