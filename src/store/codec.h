#ifndef KITH_STORE_CODEC_H
#define KITH_STORE_CODEC_H

/* Networks and covers as a session's blobs hold them. The readers trust nothing: on a fault they
 * return NULL, with the reader failed. */

#include "base/bytes.h"
#include "graph/cover.h"
#include "graph/graph.h"

void kith_put_graph(kith_text *bytes, const kith_graph *graph);
kith_graph *kith_take_graph(kith_reader *reader);

void kith_put_cover(kith_text *bytes, const kith_cover *cover);
kith_cover *kith_take_cover(kith_reader *reader, uint32_t node_count);
/* One community alone. Reading appends its memberships under `label`, and gives its id. */
void kith_put_community(kith_text *bytes, const kith_cover *cover, uint32_t community);
uint32_t kith_take_community(kith_reader *reader, uint32_t node_count, uint32_t label,
                             kith_memberships *list);

/* Fails the reader if memory ran out, and says whether it is still sound. */
bool kith_reader_holds(kith_reader *reader, bool allocated);

#endif
