#ifndef KITH_DETECT_SLPA_SPEAKERS_H
#define KITH_DETECT_SLPA_SPEAKERS_H

#include "detect/slpa/order.h"

/* Whom each node listens to: its neighbours and must-link partners, less its cannot-link ones. */
typedef struct kith_speakers {
    uint32_t count;      /* of nodes */
    uint64_t *offsets;   /* count + 1 places in `positions` */
    uint32_t *positions; /* with KITH_BATCH_STRIDE to spare */
    uint16_t *weights;   /* beside those, as whole numbers so that sums are exact; or NULL */
} kith_speakers;

/* False when cancelled or memory runs out; release either way. */
bool kith_speakers_list(kith_speakers *speakers, const kith_graph *graph,
                        const kith_slpa_order *order, const kith_slpa_workers *workers,
                        bool weighted, const kith_task *task);
void kith_speakers_release(kith_speakers *speakers);

static inline kith_span kith_speakers_of(const kith_speakers *speakers, uint32_t position)
{
    const uint64_t *at = speakers->offsets + position;
    return (kith_span){speakers->positions + at[0], (uint32_t)(at[1] - at[0])};
}

#endif
