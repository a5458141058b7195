#ifndef KITH_DETECT_NESTED_H
#define KITH_DETECT_NESTED_H

#include "graph/cover.h"

/* Builds a cover without the communities that lie inside another. Of equal ones, one stays. */
kith_status kith_cover_build_maximal(uint32_t node_count, const kith_memberships *list,
                                     kith_cover **cover, kith_error *error);
/* The same, for kith_cover_patch. */
kith_cover_builder kith_cover_build_maximal_of;

#endif
