#ifndef KITH_DETECT_AFFILIATION_TUNING_H
#define KITH_DETECT_AFFILIATION_TUNING_H

/* The constants of tuning_table.h as a value, so that the fitting can try others. */

#include "detect/affiliation/logistic.h"

/* The features, in the table's order. Saved models hold them in that order. */
#define TUNED(name, value)
#define MERGE_PRIOR(feature, mean, spread) KITH_##feature,
#define MEMBER_PRIOR(feature, mean, spread)
enum {
#include "detect/affiliation/tuning_table.h"
    KITH_MERGE_FEATURES
};
#undef MERGE_PRIOR
#undef MEMBER_PRIOR
#define MERGE_PRIOR(feature, mean, spread)
#define MEMBER_PRIOR(feature, mean, spread) KITH_##feature,
enum {
#include "detect/affiliation/tuning_table.h"
    KITH_MEMBER_FEATURES
};
#undef MEMBER_PRIOR
#undef TUNED

#define MEMBER_PRIOR(feature, mean, spread)
#define TUNED(name, value) float name;
typedef struct kith_tuning {
    kith_weight_prior merge_prior[KITH_FEATURES], member_prior[KITH_FEATURES];
#include "detect/affiliation/tuning_table.h"
} kith_tuning;
#undef MERGE_PRIOR
#undef MEMBER_PRIOR
#undef TUNED

extern const kith_tuning kith_fitted_tuning;

#endif
