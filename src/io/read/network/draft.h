#ifndef KITH_IO_READ_DRAFT_H
#define KITH_IO_READ_DRAFT_H

#include "graph/builder.h"
#include "io/read/cells.h"
#include "io/read/stream/feed.h"

/* The weight or the layer of the edge at hand: the best-named of its attributes so far. */
typedef struct kith_trait {
    int rank;
    bool ever_found;
} kith_trait;

/* A network while it is read. All formats fill one, so that they treat ids, weights and layers
 * alike. Text given to it need not be clean. */
typedef struct kith_draft {
    kith_feed *input;
    kith_report *report;
    kith_builder builder;
    kith_strings scratch;
    double least_weight; /* of --min-weight, or -infinity */
    uint64_t light_edges;
    kith_cases odd_weights, redeclared;
    kith_map declared; /* of kith_draft_declare: handle to place in `labels` + 1, or 0 */
    kith_strings labels;
    bool labels_are_ids; /* if every node has its own */
    bool layers_are_sure;
    kith_trait weight_trait, layer_trait;
    double weight;
    kith_text layer;
} kith_draft;

bool kith_draft_start(kith_draft *draft, kith_feed *input);
/* Says whether reading can go on. */
bool kith_draft_sound(kith_draft *draft);
/* Releases the draft whatever happens; `graph` stays NULL after any failure. */
bool kith_draft_finish(kith_draft *draft, kith_graph **graph);

/* Refuses an empty id. */
kith_handle kith_draft_node(kith_draft *draft, const char *id);
/* A node known by its place; `side` tells the rows of a two-mode network from its columns. */
kith_handle kith_draft_numbered(kith_draft *draft, const char *side, uint64_t number);
/* For formats that list their nodes: edges to any others are counted in a warning. */
void kith_draft_declare(kith_draft *draft, kith_handle node);
/* Refuses a count that a header declares if `edges` are far too few to bear it out. */
bool kith_draft_admit_count(kith_draft *draft, uint64_t nodes, uint64_t edges);
/* For a declared node. */
void kith_draft_label(kith_draft *draft, kith_handle node, const char *label);
void kith_draft_attribute(kith_draft *draft, kith_handle node, const char *name, const char *value);

uint32_t kith_draft_layer(kith_draft *draft, const char *name); /* KITH_NONE for "" */
/* Whether --min-weight drops an edge, which it then counts. kith_draft_edge asks this itself. */
bool kith_draft_drops(kith_draft *draft, double weight);
void kith_draft_edge(kith_draft *draft, kith_handle a, kith_handle b, double weight,
                     uint32_t layer);
/* For formats whose edges have named attributes: offer each, then close the edge. */
void kith_draft_trait(kith_draft *draft, const char *name, const char *value);
void kith_draft_close_edge(kith_draft *draft, kith_handle a, kith_handle b);

/* weights.c: an empty cell is 1, and a missing value not finite. Refuses any other text. */
bool kith_cell_weight(kith_report *report, const char *cell, char decimal, double *weight);

/* twins.c: warns of two ids that are likely meant as one. */
void kith_warn_of_twins(kith_report *report, const kith_graph *graph);

#endif
