#ifndef KITH_SCORE_SCORE_H
#define KITH_SCORE_SCORE_H

#include "base/task.h"
#include "graph/constraints.h"
#include "graph/cover.h"
#include "graph/graph.h"

typedef enum kith_score_id {
    KITH_SCORE_COMMUNITIES,
    KITH_SCORE_MODULARITY,
    KITH_SCORE_MODULARITY_DENSITY,
    KITH_SCORE_COVERAGE,
    KITH_SCORE_MIN_MAX_CUT,
    KITH_SCORE_HONOURED,
    KITH_SCORE_NMI,
    KITH_SCORE_ONMI_LFK,
    KITH_SCORE_ONMI_MAX,
    KITH_SCORE_F1,
    KITH_SCORE_OVERLAP_F1,
    KITH_SCORE_COUNT,
} kith_score_id;

typedef struct kith_score_kind {
    const char *key;  /* as in JSON */
    const char *help; /* one plain line */
    bool lower_is_better;
} kith_score_kind;

const kith_score_kind *kith_score_at(kith_score_id id);

/* NAN where a score does not apply. */
typedef struct kith_scores {
    double values[KITH_SCORE_COUNT];
} kith_scores;

/* Every score that applies. `truth` and `constraints` may be NULL. */
kith_status kith_score(const kith_graph *graph, const kith_cover *cover, const kith_cover *truth,
                       const kith_constraints *constraints, kith_scores *scores, kith_error *error);
/* The same, for a task that may be cancelled. */
kith_status kith_score_with(const kith_graph *graph, const kith_cover *cover,
                            const kith_cover *truth, const kith_constraints *constraints,
                            const kith_task *task, kith_scores *scores, kith_error *error);

#endif
