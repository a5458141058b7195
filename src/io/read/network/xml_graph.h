#ifndef KITH_IO_READ_XML_GRAPH_H
#define KITH_IO_READ_XML_GRAPH_H

#include "io/read/limits.h"
#include "io/read/network/readers.h"
#include "io/read/stream/xml.h"

/* The attributes that a file declares for its nodes, or for its edges. */
typedef struct kith_xml_keys {
    kith_interner ids;
    kith_strings names, defaults; /* beside the ids; `defaults` may be shorter */
} kith_xml_keys;

/* What GraphML, GEXF and XGMML share: declared keys, and nodes that may hold further nodes. */
typedef struct kith_xml_graph {
    kith_draft *draft;
    kith_xml_keys node_keys, edge_keys;
    kith_handle open_nodes[KITH_DEEPEST_NESTING];
    int open_count;
    kith_edge edge;
    bool in_edge;
} kith_xml_graph;

void kith_xml_declare_key(kith_xml_graph *graph, kith_xml_keys *keys, const char *id,
                          const char *name);
/* Of the key that was declared last. */
void kith_xml_set_default(kith_xml_graph *graph, kith_xml_keys *keys, const char *value);

/* Opens a <node> or an <edge>, with its defaults and its label. False for any other element. */
bool kith_xml_open_item(kith_xml_graph *graph, const char *name, const char **attributes);
bool kith_xml_close_item(kith_xml_graph *graph, const char *name);
/* For the innermost open node or edge. A key that was not declared is its own name. */
void kith_xml_set_value(kith_xml_graph *graph, const char *key, const char *value);

/* Parses the input, and releases the keys. The handlers' context is `graph`, so it must be the
 * first member of their state. */
bool kith_xml_read_graph(kith_xml_graph *graph, kith_xml_handlers handlers);

#endif
