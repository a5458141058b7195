#ifndef KITH_GRAPH_IMPLIED_H
#define KITH_GRAPH_IMPLIED_H

/* Statements about communities as pairs, for the methods and tools that know nothing else. */

#include "graph/constraints.h"

/* Appends pairs that follow from `constraints->stated` and have no answer of their own. Their
 * number grows with the statements, and not with its square. The same input gives the same list. */
bool kith_implied_links(const kith_constraints *constraints, kith_links *links);
/* The constraints with those pairs added, and with nothing stated. */
kith_status kith_constraints_with_implied(const kith_constraints *constraints,
                                          kith_constraints **extended, kith_error *error);

#endif
