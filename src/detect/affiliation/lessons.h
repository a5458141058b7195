#ifndef KITH_DETECT_AFFILIATION_LESSONS_H
#define KITH_DETECT_AFFILIATION_LESSONS_H

/* A community that a person states as a whole answers every question that the model had about it.
 * Those answers train the regressions as any others do, and so set the grain of the rest. */

#include "detect/affiliation/posterior.h"

/* Drops the lessons of the communities that are stated no more. Then draws new ones from those that
 * `heard` has and the posterior's own placements lack, and sets `any` if there were such. It
 * marks the whole and the exclusive ones in `heard`. False
 * when memory runs out. */
bool kith_lessons_update(kith_lessons *lessons, const kith_posterior *posterior,
                         kith_placements *heard, bool *any);

#endif
