#ifndef KITH_CLI_BUILD_LAYER_H
#define KITH_CLI_BUILD_LAYER_H

/* One layer of `kith build`: how it was asked for, and making it. */

#include "cli/command.h"
#include "graph/project/incidence.h"

typedef struct kith_build_layer {
    char *name;
    kith_strings paths;   /* a chain of tables, or one ready list */
    kith_strings columns; /* two for each: the item's and the feature's, or "" */
    bool ready;
    kith_measure measure;
    double threshold;
    kith_graph *graph;
} kith_build_layer;

/* Reads "[NAME=]FILE[,FILE...]", where a FILE may end in ":COLUMN:COLUMN". Release the layer
 * whatever this returns. */
kith_status kith_build_layer_parse(const char *text, bool ready, kith_build_layer *layer,
                                   kith_error *error);
/* Fills in `graph`, and says on standard error what went into it. */
kith_status kith_build_layer_make(const kith_call *call, kith_build_layer *layer,
                                  kith_error *error);
void kith_build_layer_release(kith_build_layer *layer);

#endif
