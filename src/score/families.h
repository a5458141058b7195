#ifndef KITH_SCORE_FAMILIES_H
#define KITH_SCORE_FAMILIES_H

/* Each family fills in its own scores in one pass, and yields false when memory runs out. */

#include "score/score.h"

/* modularity, modularity_density, coverage and min_max_cut. The graph has edges. A cancelled
 * task leaves them wrong. */
bool kith_score_structure(const kith_graph *graph, const kith_cover *cover, const kith_task *task,
                          kith_scores *scores);
/* nmi, onmi_lfk, onmi_max, f1 and overlap_f1. The truth has communities. */
bool kith_score_agreement(const kith_cover *found, const kith_cover *truth, kith_scores *scores);

#endif
