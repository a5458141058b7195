#ifndef KITH_IO_WRITE_FIELDS_H
#define KITH_IO_WRITE_FIELDS_H

/* What GraphML and GEXF say of each node and edge. */

#include "io/write/described.h"

typedef enum kith_field_source {
    KITH_FIELD_ATTRIBUTE,
    KITH_FIELD_COMMUNITY, /* this and the next two are of the node's strongest membership */
    KITH_FIELD_COMMUNITY_NAME,
    KITH_FIELD_STRENGTH,
    KITH_FIELD_COMMUNITIES,
    KITH_FIELD_COMMUNITY_COUNT,
    KITH_FIELD_CONFIRMED, /* of its strongest membership */
    KITH_FIELD_CONFIRMED_COMMUNITIES,
} kith_field_source;

typedef struct kith_field {
    kith_field_source source;
    const char *type;           /* by a name that both formats know */
    const kith_strings *values; /* of an attribute */
} kith_field;

typedef struct kith_graph_fields {
    const kith_graph *graph;
    const kith_described_cover *described;
    KITH_VEC(kith_field) list;
    kith_strings names; /* beside `list`; all differ */
} kith_graph_fields;

/* "long" or "double" for a column of plain numbers, else "string". */
const char *kith_field_type(const kith_strings *values);

/* Appends the name of an input's column to `names`, with "_input" after it for as long as it is
 * there already or among `reserved`, which ends with NULL. Case is ignored. */
bool kith_put_column_name(kith_strings *names, const char *name, const char *const *reserved);

/* For KITH_GRAPH_GRAPHML or KITH_GRAPH_GEXF. Release the fields on failure too. */
bool kith_fields_gather(kith_graph_fields *fields, const kith_graph *graph,
                        const kith_described_cover *described, size_t format);
void kith_fields_release(kith_graph_fields *fields);

/* The community in which the node is strongest, or KITH_NONE. */
uint32_t kith_fields_community(const kith_graph_fields *fields, uint32_t node);
bool kith_fields_has(const kith_graph_fields *fields, size_t field, uint32_t node);

/* These write escaped XML. */
void kith_fields_write(FILE *stream, const kith_graph_fields *fields, size_t field, uint32_t node);
/* The attributes `source` and `target`, with a space before each. */
void kith_fields_write_ends(FILE *stream, const kith_graph *graph, uint32_t a, uint32_t b);
void kith_fields_write_layers(FILE *stream, const kith_graph *graph, uint32_t a, uint32_t b);

/* The condition of a loop over the nodes, which reports its progress and ends at a cancel. */
static inline bool kith_writing(const kith_task *task, const char *stage, const kith_graph *graph,
                                uint32_t node)
{
    return node < graph->node_count &&
           (node % 1024 != 0 || kith_task_step(task, stage, (double)node / graph->node_count));
}

void kith_write_graphml(FILE *stream, const kith_graph_fields *fields, const kith_task *task);
void kith_write_gexf(FILE *stream, const kith_graph_fields *fields, const kith_task *task);

#endif
