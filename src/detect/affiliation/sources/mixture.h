#ifndef KITH_DETECT_AFFILIATION_SOURCES_MIXTURE_H
#define KITH_DETECT_AFFILIATION_SOURCES_MIXTURE_H

/* The model's chances: a weighted mean of the sampler's and the regression's. */

#include "detect/affiliation/chances.h"
#include "detect/affiliation/sources/calibration.h"
#include "detect/affiliation/sources/forecasts.h"

/* What is known of the sampler's share, beside its forecasts. */
typedef struct kith_share_prior {
    float mean;
    float strength; /* in squared differences between the sampler and the regression */
    float least, most;
} kith_share_prior;

/* Communities are numbered as in kith_chances. Zero is empty. */
typedef struct kith_mixture {
    const kith_posterior *posterior;
    const kith_calibration *calibration;
    float share; /* the sampler's */
    uint32_t community_count;
    uint32_t *numbers;  /* by known community */
    uint32_t *known_as; /* by community: the known one that it is, or KITH_NONE */
    float *novelties;   /* by community: the chance that it is none of the known ones */
    float *sums;        /* by community, for the node in hand */
    kith_u32s touched;  /* the communities that have a sum */
    kith_pool pool;
} kith_mixture;

/* The posterior and the calibration must outlive it. The posterior may be updated meanwhile;
 * once it is replaced, the mixture must be made again. These two are false when memory runs out. */
bool kith_mixture_make(kith_mixture *mixture, const kith_posterior *posterior,
                       const kith_calibration *calibration, const kith_forecasts *forecasts,
                       kith_share_prior prior);
/* Appends the node's chances. */
bool kith_mix_node(kith_mixture *mixture, uint32_t node, kith_chance_list *list);
void kith_mixture_release(kith_mixture *mixture);

#endif
