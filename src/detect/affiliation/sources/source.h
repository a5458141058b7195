#ifndef KITH_DETECT_AFFILIATION_SOURCES_SOURCE_H
#define KITH_DETECT_AFFILIATION_SOURCES_SOURCE_H

/* A source of evidence says how alike any two nodes are, from 0 to 1: it is a kernel. Each kind
 * has a file that turns its part of the data into vectors or labels, and nothing else knows the
 * kinds apart. Functions that return bool are false when memory runs out or the task is cancelled.
 */

#include "detect/affiliation/sources/relevance.h"

/* What a source is reported as. */
typedef enum kith_evidence_origin {
    KITH_FROM_LINKS,
    KITH_FROM_WEIGHTS,
    KITH_FROM_LAYER,
    KITH_FROM_COLUMN,
    KITH_FROM_FIELDS, /* the columns that have no source of their own, together */
} kith_evidence_origin;

typedef struct kith_evidence_source {
    kith_evidence_origin origin;
    uint32_t index;  /* of the layer, or of the entry among the columns */
    bool smoothed;   /* over the links */
    float sharpness; /* how fast likeness falls with the squared distance */
    float prior;     /* its weight before any answer, against the others' */
    float weight;    /* as fitted; the weights add up to 1 */
    kith_vectors vectors;
    /* By node: its row's squared length, with what its empty cells would be expected to add. An
     * empty cell thus lies as far from every other cell as two cells do on average. */
    float *lengths;
    const uint32_t *labels; /* in place of vectors: nodes with one label are alike */
} kith_evidence_source;

typedef KITH_VEC(kith_evidence_source) kith_source_list;

/* What the sources are made from. */
typedef struct kith_source_input {
    const kith_graph *graph;
    const kith_columns *columns;
    const kith_sparse *step; /* of diffusion over the links */
    const kith_task *task;
} kith_source_input;

/* The kinds. Each appends its sources, if the data has any. */
bool kith_add_diffusion_sources(const kith_source_input *input, kith_source_list *list);
bool kith_add_text_sources(const kith_source_input *input, kith_source_list *list);
bool kith_add_vector_sources(const kith_source_input *input, kith_source_list *list);
bool kith_add_field_sources(const kith_source_input *input, kith_source_list *list);

/* Takes over the source's memory, even on failure. It measures `lengths` if there are none. */
bool kith_source_add(kith_source_list *list, kith_evidence_source source);
/* Adds the last source once more, with each node's vector averaged over two steps of links. */
bool kith_source_add_smoothed(const kith_source_input *input, kith_source_list *list);
/* Drops the sources from this place on. */
void kith_source_list_cut(kith_source_list *list, size_t count);

/* A weighted sum of sources, laid out to compare any node with the same few. Zero is empty. */
typedef struct kith_kernel {
    const kith_evidence_source *sources;
    size_t source_count;
    kith_span nodes;
    /* By source: a column for each of the nodes, with their lengths as the last row. */
    kith_vectors *turned;
} kith_kernel;

/* The sources and the nodes must outlive it. Release it either way. */
bool kith_kernel_make(kith_kernel *kernel, const kith_evidence_source *sources, size_t source_count,
                      kith_span nodes);
void kith_kernel_release(kith_kernel *kernel);
/* Both arrays have a place for each of the kernel's nodes, rounded up to whole lanes. */
void kith_kernel_row(const kith_kernel *kernel, uint32_t node, float *likeness, float *scratch);
/* Makes a row for each of `rows`. */
bool kith_kernel_matrix(const kith_kernel *kernel, kith_span rows, kith_vectors *matrix);

#endif
