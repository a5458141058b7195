#ifndef KITH_DETECT_SLPA_SPEAKERS_H
#define KITH_DETECT_SLPA_SPEAKERS_H

#include "detect/slpa/seating.h"

/* Whom each seat listens to: its neighbours and must-link partners, less its cannot-link ones. */
typedef struct kith_speakers {
    uint32_t count;    /* of seats */
    uint64_t *offsets; /* count + 1 places in `seats` */
    uint32_t *seats;   /* with KITH_BATCH_STRIDE to spare */
} kith_speakers;

/* False when memory runs out; release either way. */
bool kith_speakers_list(kith_speakers *speakers, const kith_graph *graph,
                        const kith_slpa_order *seating, const kith_crew *crew);
void kith_speakers_release(kith_speakers *speakers);

static inline kith_span kith_speakers_of(const kith_speakers *speakers, uint32_t seat)
{
    const uint64_t *at = speakers->offsets + seat;
    return (kith_span){speakers->seats + at[0], (uint32_t)(at[1] - at[0])};
}

#endif
