#ifndef KITH_DETECT_AFFILIATION_BURN_IN_H
#define KITH_DETECT_AFFILIATION_BURN_IN_H

#include "detect/affiliation/model.h"

/* Work is counted in edge ends visited, so that a result never depends on the clock. */
uint32_t kith_sweeps_for(const kith_graph *graph, double work, double least, double most);
/* The sweeps of a cold start. */
uint32_t kith_burn_in_length(const kith_graph *graph, kith_effort effort);

/* Takes the chain as far from its cold start as the run's effort calls for, and leaves a posterior.
 */
kith_status kith_model_burn_in(kith_model *model, const kith_run *run, kith_error *error);

#endif
