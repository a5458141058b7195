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

typedef enum kith_negative_rule {
    KITH_NEGATIVE_DROP,
    KITH_NEGATIVE_ABSOLUTE,
    KITH_NEGATIVE_KEEP
} kith_negative_rule;

/* What the flags ask of weights, and the counts for the warnings about them. */
typedef struct kith_weighing {
    double least; /* of --min-weight, or -infinity */
    kith_negative_rule negative;
    bool ignored, sums_repeats;
    uint64_t light_edges;
    kith_cases no_links, unknown, bounds;
} kith_weighing;

/* A network while it is read. All formats fill one, so that they treat ids, weights and layers
 * alike. Text given to it need not be clean. */
typedef struct kith_draft {
    kith_feed *input;
    kith_report *report;
    kith_builder builder;
    kith_strings scratch;
    kith_weighing weighing;
    kith_cases redeclared;
    kith_map declared; /* of kith_draft_declare: handle to place in `labels` + 1, or 0 */
    kith_strings labels;
    bool labels_are_ids;      /* if every node has its own */
    const char *id_attribute; /* a flag asks that this one be the label; may be NULL */
    bool ids_are_cells;  /* of an edge or adjacency list, where NA may be a gap and 12.0 is 12 */
    bool has_header;     /* above those cells */
    bool gaps_are_known; /* the reader has told them from names */
    kith_map quoted;     /* ids such as "NA" that alone are in quotes, and so are names */
    bool layers_are_sure;
    kith_trait weight_trait, layer_trait;
    double weight;
    bool has_text_weight; /* the edge at hand has words where others may have their weight */
    bool has_traits;
    char unused_numbers[KITH_KEY_SIZE]; /* an attribute of the edges that --weight could take */
    kith_text layer;
} kith_draft;

bool kith_draft_start(kith_draft *draft, kith_feed *input);
/* Says whether reading can go on. */
bool kith_draft_sound(kith_draft *draft);
/* Releases the draft whatever happens; `graph` stays NULL after any failure. */
bool kith_draft_finish(kith_draft *draft, kith_graph **graph);

/* Refuses an empty id. */
kith_handle kith_draft_node(kith_draft *draft, const char *id);
/* Stands for no node: an edge to it only declares its other end. */
kith_handle kith_draft_gap(kith_draft *draft);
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
void kith_draft_edge(kith_draft *draft, kith_handle a, kith_handle b, double weight,
                     uint32_t layer);
/* For formats whose edges have named attributes: offer each, then close the edge. */
void kith_draft_trait(kith_draft *draft, const char *name, const char *value);
void kith_draft_close_edge(kith_draft *draft, kith_handle a, kith_handle b);

/* weights.c */

bool kith_weighing_start(kith_draft *draft);
/* A number, a bound such as <0.01, or Gephi's weight in time. */
bool kith_weight_number(kith_draft *draft, const char *cell, char decimal, double *weight);
/* An empty cell is 1, and a missing value not finite. Refuses any other text. */
bool kith_cell_weight(kith_draft *draft, const char *cell, char decimal, double *weight);
/* Whether the weight makes no edge, which it then counts. kith_draft_edge asks this itself. */
bool kith_draft_drops(kith_draft *draft, double weight);
/* Leaves every weight positive and finite. */
void kith_settle_weights(kith_draft *draft);
/* For --repeats sum. Call it once the handles are final. */
void kith_sum_repeats(kith_draft *draft);

/* ids.c: drops the ids that stand for no node, and joins those that a program wrote as floats. */
void kith_settle_ids(kith_draft *draft);

#endif
