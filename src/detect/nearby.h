#ifndef KITH_DETECT_NEARBY_H
#define KITH_DETECT_NEARBY_H

#include "detect/detector.h"

/* Reruns a detector without a model on the surroundings of the `changed` nodes alone, and splices
 * the result into `before`. A stand-in on a large network, until there is time for a full run.
 * `run->constraints` must not be NULL. Beyond the surroundings, it only copies the cover once and
 * passes over the answers. */
kith_status kith_detect_nearby(const kith_detector *detector, const kith_run *run,
                               const kith_cover *before, kith_span changed, kith_cover **cover,
                               kith_error *error);

#endif
