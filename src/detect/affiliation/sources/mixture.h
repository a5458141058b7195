#ifndef KITH_DETECT_AFFILIATION_SOURCES_MIXTURE_H
#define KITH_DETECT_AFFILIATION_SOURCES_MIXTURE_H

/* The model's chances: a weighted mean of the sampler's and the regression's. */

#include "detect/affiliation/sources/calibration.h"
#include "detect/affiliation/sources/forecasts.h"

typedef struct kith_mixture {
    const kith_constraints *constraints;
    const kith_calibration *calibration;
    const kith_forecasts *forecasts;
    const kith_cover *sampled;
    float prior_share;    /* the sampler's, before any forecast */
    float prior_strength; /* in squared differences between the two */
    float least_share, most_share;
} kith_mixture;

/* `share` takes the sampler's fitted share. False when memory runs out. */
bool kith_mix_chances(const kith_mixture *mixture, kith_cover **chances, float *share);

#endif
