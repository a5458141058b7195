#ifndef KITH_IO_READ_COVER_DRAFT_H
#define KITH_IO_READ_COVER_DRAFT_H

#include "io/read/sniff/cover_layout.h"

/* A cover while it is read. */
typedef struct kith_cover_draft {
    kith_report *report;
    kith_roster roster;
    kith_memberships list;
    kith_interner keys; /* what the file calls its communities; their places are the labels */
    kith_strings names; /* beside the keys; "" where a key is only a number */
    uint32_t attribute; /* the node column that the communities are, or KITH_NONE */
    bool is_library;    /* of gene sets, most of whose members any network lacks */
    bool is_partial;    /* nodes in no community are expected */
} kith_cover_draft;

/* The label of the community with this key. Without a `name`, a key that is no number is one. */
uint32_t kith_cover_draft_label(kith_cover_draft *draft, const char *key, const char *name);
/* Does nothing for KITH_NONE, node or label. */
void kith_cover_draft_add(kith_cover_draft *draft, uint32_t node, uint32_t label, float strength);

/* A new community with this name, whatever others have it. */
uint32_t kith_cover_draft_start(kith_cover_draft *draft, const char *name);
/* Adds the cell's node, or the nodes that it lists between these separators. */
void kith_cover_draft_add_members(kith_cover_draft *draft, const char *cell, const char *separators,
                                  uint32_t label);

/* Checks that the cover fits the network, and builds it. */
bool kith_cover_draft_finish(kith_cover_draft *draft, bool layout_was_given, kith_cover **cover);

/* The table is held whole. The layout may be unknown. */
bool kith_read_cover_table(kith_cover_draft *draft, kith_table *table, kith_cover_layout layout);
/* The table's remaining rows, each a node and its communities. */
void kith_read_memberships(kith_cover_draft *draft, kith_table *table);
bool kith_read_cover_json(kith_cover_draft *draft, kith_feed *input);
bool kith_read_cover_attribute(kith_cover_draft *draft, const kith_strings *values);
/* Adds the node to each community in a cell such as "a; b" or "[1, 2]". */
void kith_cover_draft_add_listed(kith_cover_draft *draft, uint32_t node, const char *list,
                                 const char *separators);

#endif
