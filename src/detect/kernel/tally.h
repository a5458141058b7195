#ifndef KITH_DETECT_KERNEL_TALLY_H
#define KITH_DETECT_KERNEL_TALLY_H

#include "base/task.h"
#include "graph/graph.h"

typedef struct kith_label_vote {
    uint32_t label, count;
    double weight;
} kith_label_vote;

/* Sums votes by label. A hash table as large as the round needs stays in the nearest cache, where
 * an array indexed by label would not. Aligned so that threads share no cache line. */
typedef struct kith_label_tally {
    _Alignas(64) kith_label_vote *slots; /* a count of 0 marks a free one */
    uint32_t *used;                      /* the slots taken, in the order of their first vote */
    size_t size;                         /* labels seen in this round */
    uint64_t mask;
} kith_label_tally;

/* `count` tallies, each for up to `most_labels` labels a round. Check `pool->failed`. */
kith_label_tally *kith_tallies_take(kith_pool *pool, int count, uint32_t most_labels);

static inline uint64_t kith_tally_slots_for(uint32_t most_labels)
{
    return most_labels < 256 ? 1024 : (uint64_t)2 << (32 - __builtin_clz(most_labels));
}

/* Starts a round of at most `most_labels` different labels. */
static inline void kith_tally_begin(kith_label_tally *tally, uint32_t most_labels)
{
    for (size_t i = 0; i < tally->size; i++)
        tally->slots[tally->used[i]] = (kith_label_vote){0};
    tally->size = 0;
    tally->mask = kith_tally_slots_for(most_labels) - 1;
}

/* A label's votes; all zero when it has none. */
static inline kith_label_vote *kith_tally_find(const kith_label_tally *tally, uint32_t label)
{
    uint64_t slot = (label * 0x9e3779b97f4a7c15U >> 32) & tally->mask;
    /* One test that nearly always fails: "free" against "mine" would be mispredicted. */
    while ((uint64_t)tally->slots[slot].count * (tally->slots[slot].label ^ label) != 0)
        slot = (slot + 1) & tally->mask;
    return &tally->slots[slot];
}

static inline kith_label_vote *kith_tally_add(kith_label_tally *tally, uint32_t label,
                                              double weight)
{
    kith_label_vote *vote = kith_tally_find(tally, label);
    tally->used[tally->size] = (uint32_t)(vote - tally->slots);
    tally->size += vote->count == 0;
    vote->label = label;
    vote->count++;
    vote->weight += weight;
    return vote;
}

static inline kith_label_vote *kith_tally_at(const kith_label_tally *tally, size_t index)
{
    return &tally->slots[tally->used[index]];
}

/* A round in which each neighbour votes for its label, with the weight at its place in `weights`,
 * or with 1 when that is NULL. */
void kith_tally_neighbours(kith_label_tally *tally, const kith_graph *graph, const double *weights,
                           const uint32_t *labels, uint32_t node);
/* 0 when nobody voted. */
double kith_tally_top_weight(const kith_label_tally *tally);

#endif
