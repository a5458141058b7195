#ifndef KITH_GRAPH_BISECT_H
#define KITH_GRAPH_BISECT_H

#include "graph/graph.h"

/* Cuts the links among `members` where they are weakest, and replaces `smaller` with the smaller
 * side, ascending. It is empty if no two members are linked. False when memory runs out. */
bool kith_bisect(const kith_graph *graph, kith_span members, kith_u32s *smaller);

#endif
