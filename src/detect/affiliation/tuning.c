#include "detect/affiliation/tuning.h"

#define MERGE_PRIOR(feature, mean, spread)                                                         \
    .merge_prior[KITH_##feature] = {(float)(mean), (float)(spread)},
#define MEMBER_PRIOR(feature, mean, spread)                                                        \
    .member_prior[KITH_##feature] = {(float)(mean), (float)(spread)},
#define TUNED(name, value) .name = (float)(value),

const kith_tuning kith_fitted_tuning = {
#include "detect/affiliation/tuning_table.h"
};
