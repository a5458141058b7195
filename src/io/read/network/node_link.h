#ifndef KITH_IO_READ_NODE_LINK_H
#define KITH_IO_READ_NODE_LINK_H

/* What the readers of networks in JSON share. */

#include "io/read/network/draft.h"
#include "io/read/stream/json.h"

typedef struct kith_node_link {
    kith_draft *draft;
    kith_strings scratch;
    kith_u32s nodes; /* in the file's order */
    bool by_place;   /* edges give places in that list, not ids */
} kith_node_link;

/* Lasts until the next call. */
const char *kith_json_text(kith_node_link *state, const json_t *value);
/* The node at an end of an edge; null is a gap. */
kith_handle kith_json_end(kith_node_link *state, const json_t *id);
/* These give the edge at hand an attribute; or a weight, or an object of attributes. */
void kith_json_offer(kith_node_link *state, const char *key, const json_t *value);
void kith_json_offer_data(kith_node_link *state, json_t *data);

/* json_keyed.c: false, with nothing read, if the object has neither of its shapes. */
bool kith_json_read_keyed(kith_node_link *state, json_t *root);

#endif
