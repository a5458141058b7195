#ifndef KITH_DETECT_SLPA_LISTEN_H
#define KITH_DETECT_SLPA_LISTEN_H

/* The inner loops of SLPA: speakers draw labels, and listeners choose among them. Every version
 * gives the same result, bit for bit. */

#include "detect/slpa/memories.h"

enum {
    KITH_BATCH_LISTENERS = 256,
    KITH_BATCH_STRIDE = 32, /* rows are copied this many at a time, so arrays need as many spare */
};

typedef struct kith_listener {
    uint32_t start, count; /* its draws */
    uint32_t salt;         /* breaks its ties */
    uint32_t label;        /* a guess at first, which affects only speed; then its choice */
} kith_listener;

typedef struct kith_vote_count {
    uint32_t label, count;
} kith_vote_count;

/* A power of two, and so roomy that labels seldom collide. */
static inline size_t kith_vote_table_size(size_t draws)
{
    return (size_t)4 << (64 - __builtin_clzll(draws | 255));
}

/* Listeners whose draws are made together, so that the cache misses overlap. One for each thread.
 */
typedef struct kith_slpa_batch {
    uint32_t listener_count, draw_count;
    kith_listener listeners[KITH_BATCH_LISTENERS];
    uint32_t *speakers, *keys, *heard; /* by draw; drawing uses up the first two */
    uint32_t *spare;                   /* as long as those */
    kith_memory_head *fetched;         /* the same */
    kith_vote_count *vote_table;       /* a hash table; all counts are 0 between listeners */
} kith_slpa_batch;

typedef struct kith_listening {
    /* Appends a listener's speakers, with the keys `salt`, `salt` + 1... */
    void (*add)(kith_slpa_batch *batch, kith_span speakers, uint32_t salt);
    /* Fills `heard` with a label from each speaker's memory. */
    void (*draw)(kith_slpa_batch *batch, const kith_memories *memories);
    /* Gives each listener the commonest label that it has heard. */
    void (*choose)(kith_slpa_batch *batch);
} kith_listening;

extern const kith_listening kith_portable_listening;
/* NULL when this processor lacks the instructions. */
const kith_listening *kith_avx512_listening(void);

/* The commonest label that the listener has heard, by plain counting. Overwrites `spare`. */
uint32_t kith_batch_count_votes(const kith_slpa_batch *batch, const kith_listener *listener);
/* The label with most weight behind it, ties going as above. `weights` are beside the listener's
 * draws, none is 0, and their sum fits 31 bits. Overwrites `spare`. */
uint32_t kith_batch_weigh_votes(const kith_slpa_batch *batch, const kith_listener *listener,
                                const uint16_t *weights);

#define KITH_SCRAMBLE_FIRST 0x21f0aaadU
#define KITH_SCRAMBLE_SECOND 0x735a2d97U

/* One to one. The high bits are the random ones. */
static inline uint32_t kith_scramble(uint32_t value)
{
    value *= KITH_SCRAMBLE_FIRST;
    return (value ^ value >> 15) * KITH_SCRAMBLE_SECOND;
}

/* The key of a draw is this, plus the speaker's place in the row, plus a number for the sweep. */
static inline uint32_t kith_first_key(uint32_t listener)
{
    return listener * 0x9e3779b1U;
}

#endif
