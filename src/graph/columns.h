#ifndef KITH_GRAPH_COLUMNS_H
#define KITH_GRAPH_COLUMNS_H

/* The node columns as typed data: what kind each is, which count as evidence, and their values. */

#include "graph/graph.h"

/* "category", "list", "number", "date", "text", "vector" or "identifier". */
const char *kith_column_type_name(kith_column_type type);
/* The type that the user gave, or else a guess from a sample of the cells. Never GUESS. A guess
 * takes about a millisecond, so keep it rather than ask in a loop. */
kith_column_type kith_column_type_of(const kith_graph *graph, uint32_t column);
/* Not ignored, not the truth, and no identifier. */
bool kith_column_is_evidence(const kith_graph *graph, uint32_t column);

/* The user's choices, each a list with commas between. NULL or "" leaves that choice to kith. */
typedef struct kith_column_choices {
    const char *use;    /* these columns alone, or "none" */
    const char *ignore; /* not these */
    const char *types;  /* COLUMN=TYPE */
} kith_column_choices;

/* Replaces all earlier choices. On failure nothing changes. No other thread may read the graph. */
kith_status kith_columns_choose(kith_graph *graph, const kith_column_choices *choices,
                                kith_error *error);
/* Of the choices and of which column holds the truth; 0 when there are none. */
uint64_t kith_columns_hash(const kith_graph *graph);

/* A value a node, NAN where the cell is empty or unreadable. Dates are days since 1970. */
void kith_column_numbers(const kith_graph *graph, uint32_t column, kith_column_type type,
                         double *values);
/* Reads up to `most` numbers from a cell such as "[0.1, 2]" into `values`, which may be NULL.
 * Returns how many it holds, or 0 if it holds anything else. */
uint32_t kith_cell_vector(const char *cell, float *values, uint32_t most);

/* The categories, list items or words of each node in one column. */
typedef struct kith_terms {
    kith_strings spellings;     /* of each term, as first met; words are in lower case */
    kith_u32s holders;          /* by term, how many nodes have it */
    uint64_t *offsets;          /* node_count + 1 places in `terms` */
    kith_u32s terms;            /* ascending within a node, each once */
    KITH_VEC(uint16_t) repeats; /* beside `terms`: how often the cell has it, up to 65,535 */
} kith_terms;

/* `type` is CATEGORY, LIST or TEXT. The network keeps the terms, so that the model and the names of
 * communities share one reading. Any thread may ask. NULL when memory runs out. */
const kith_terms *kith_column_terms(const kith_graph *graph, uint32_t column,
                                    kith_column_type type);
void kith_terms_free(kith_terms *terms); /* accepts NULL */

static inline kith_span kith_terms_of(const kith_terms *terms, uint32_t node)
{
    const uint64_t *at = terms->offsets + node;
    return (kith_span){at[1] > at[0] ? terms->terms.items + at[0] : NULL,
                       (uint32_t)(at[1] - at[0])};
}

#endif
