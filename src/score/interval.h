#ifndef KITH_SCORE_INTERVAL_H
#define KITH_SCORE_INTERVAL_H

#include <stdint.h>

typedef struct kith_interval {
    double low, high;
} kith_interval;

/* The 95% confidence interval of a share, from `successes` of `trials`; 0 to 1 with no trial. */
kith_interval kith_share_interval(uint32_t successes, uint32_t trials);

#endif
