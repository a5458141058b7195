#ifndef KITH_DETECT_AFFILIATION_RESAMPLE_H
#define KITH_DETECT_AFFILIATION_RESAMPLE_H

#include "detect/affiliation/model.h"

/* The sweeps of the whole network that the answers so far call for, at this effort. */
uint32_t kith_spreading_sweeps(const kith_model *model, kith_effort effort);
/* Samples the disturbed nodes and their neighbours, and all others `spreading` times. Appends the
 * former to `around`, if there is one. */
kith_status kith_model_resample(kith_model *model, const kith_run *run, uint32_t spreading,
                                kith_u32s *around, kith_error *error);

#endif
