#ifndef KITH_GRAPH_IMPOSE_H
#define KITH_GRAPH_IMPOSE_H

#include "graph/cover.h"
#include "graph/graph.h"
#include "graph/stated.h"

/* Gives the cover nearest to `cover` in which all that is stated holds. Its `ids` say which of its
 * communities are stated ones. Ids that `cover` has already are believed. */
kith_status kith_impose(const kith_graph *graph, const kith_stated *stated, const kith_cover *cover,
                        kith_cover **imposed, kith_error *error);

#endif
