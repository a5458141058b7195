#ifndef KITH_DETECT_SLPA_FAR_DRAWS_H
#define KITH_DETECT_SLPA_FAR_DRAWS_H

#include "detect/slpa/speakers.h"

/* On a large network, a draw from a speaker far from its listener misses the cache. So those draws
 * are made ahead, one block of speakers at a time, and each is left in an extra memory with
 * that one label, which takes the speaker's place in the row. The labels heard stay the same. */
typedef struct kith_far_draws {
    uint32_t count;
    uint32_t *speakers;
    uint32_t *keys;          /* less the sweep's share */
    kith_memory_head *heads; /* in the memories, after those of the nodes */
} kith_far_draws;

/* Rewrites the far speakers in their rows. False when memory runs out; release either way. */
bool kith_far_draws_install(kith_far_draws *far, kith_speakers *speakers, kith_memories *memories,
                            const kith_slpa_workers *workers);
/* Draws for a sweep in which no memory changes until all have listened. */
void kith_far_draws_make(const kith_far_draws *far, const kith_memories *memories,
                         const kith_slpa_workers *workers, uint32_t sweep_key);
void kith_far_draws_release(kith_far_draws *far);

#endif
