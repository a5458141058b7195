#ifndef KITH_DETECT_AFFILIATION_SOURCES_NEIGHBOURS_H
#define KITH_DETECT_AFFILIATION_SOURCES_NEIGHBOURS_H

#include "detect/affiliation/sources/relevance.h"

/* Makes the network with more links: from each node to those whose columns are most like its own.
 * `linked` has no ids, and is NULL if there are no links to add. Free it either way. False
 * when memory runs out or the task is cancelled. */
bool kith_add_neighbour_links(const kith_graph *graph, const kith_vectors *profiles, float gain,
                              const kith_task *task, kith_graph **linked);

#endif
