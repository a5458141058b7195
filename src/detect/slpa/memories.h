#ifndef KITH_DETECT_SLPA_MEMORIES_H
#define KITH_DETECT_SLPA_MEMORIES_H

#include <stdatomic.h>

#include "graph/constraints.h"

enum { KITH_LINE_LABELS = 16 }; /* labels in a cache line */

/* The part of a node's memory that most draws end in: its favourite label. */
typedef struct kith_memory_head {
    uint32_t label;
    uint16_t count;  /* of that label */
    uint16_t length; /* of the whole memory */
} kith_memory_head;

/* Every label that each node has accepted. A memory is `count` times the favourite, then a list of
 * the others, which starts on a cache line of `others` and moves when it outgrows its room. */
typedef struct kith_memories {
    uint32_t node_count, sweeps;
    kith_memory_head *heads;
    uint32_t *lines; /* where each list starts */
    uint16_t *rooms; /* how many lines it has */
    uint32_t *others;
    _Atomic uint32_t lines_used;
    void *block; /* holds `others` */
} kith_memories;

/* Step 1: a node begins with its own label and those of its must-link partners. There is room for
 * `sweeps` more. False when memory runs out; release either way. */
bool kith_memories_start(kith_memories *memories, const kith_constraints *constraints,
                         uint32_t sweeps);
void kith_memories_release(kith_memories *memories);

/* Adds the label if it is the node's favourite, and says whether it was. Threads may add to
 * different nodes at once. */
static inline bool kith_memories_add_favourite(kith_memories *memories, uint32_t node,
                                               uint32_t label)
{
    kith_memory_head *head = &memories->heads[node];
    const bool is_favourite = label == head->label;
    head->count = (uint16_t)(head->count + is_favourite);
    head->length = (uint16_t)(head->length + is_favourite);
    return is_favourite;
}

/* Adds any other label. */
void kith_memories_add_other(kith_memories *memories, uint32_t node, uint32_t label);

static inline uint32_t *kith_memories_others(const kith_memories *memories, uint32_t node)
{
    return memories->others + (size_t)memories->lines[node] * KITH_LINE_LABELS;
}

static inline uint32_t kith_memory_others(kith_memory_head head)
{
    return (uint32_t)head.length - head.count;
}

#endif
