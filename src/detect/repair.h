#ifndef KITH_DETECT_REPAIR_H
#define KITH_DETECT_REPAIR_H

#include "detect/detector.h"

/* Moves nodes of a partition where that mends more answers than it breaks, and their edges support
 * it. The least attached go first, alone or else with those that must-links tie to them, and
 * several may start a new community. If only a few answers are then still violated, or one
 * community has flooded the network, moves need no support. The result is a partition too. O(n +
 * answers + the edges of the nodes concerned) a pass.
 */
kith_status kith_repair_partition(const kith_run *run, const kith_cover *partition,
                                  kith_cover **repaired, kith_error *error);

#endif
