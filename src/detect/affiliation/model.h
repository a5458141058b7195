#ifndef KITH_DETECT_AFFILIATION_MODEL_H
#define KITH_DETECT_AFFILIATION_MODEL_H

/* What the affiliation detector carries from run to run. Strategies read it through query.h. */

#include "detect/affiliation/move.h"
#include "detect/affiliation/posterior.h"
#include "detect/affiliation/sources/sources.h"
#include "detect/detector.h"

extern const kith_detector kith_affiliation;

struct kith_model {
    kith_evidence sources;
    kith_chain chain;
    kith_answers answers;
    kith_placements placements;
    kith_posterior posterior; /* of the chain and what was said, as of the last run that ended */
    uint32_t burnt;           /* sweeps of the burn-in done */
    uint32_t owed;            /* answers whose effect has yet to spread through the whole network */
    kith_u32s disturbed; /* nodes whose answers or statements changed since they were sampled */
    bool restated;       /* statements changed since the blocks were last made to obey them */
    bool patched;        /* the posterior is up to date at most around the latest answers */
};

/* Without memberships or a posterior. NULL when memory runs out or the task is cancelled. */
kith_model *kith_model_new(const kith_graph *graph, const kith_tuning *tuning,
                           const kith_task *task);
/* The same, ready for its burn-in. */
kith_model *kith_model_start(const kith_graph *graph, const kith_tuning *tuning,
                             const kith_task *task);
void kith_model_free(void *model);

static inline kith_said kith_model_said(const kith_model *model)
{
    return (kith_said){&model->answers.partners, &model->placements};
}

/* How far to take a new posterior. */
typedef enum kith_depth {
    KITH_DEPTH_BORDERS,
    KITH_DEPTH_COMMUNITIES, /* with halves only for the parts that have placements */
    KITH_DEPTH_ALL_HALVES,
    KITH_DEPTH_BELIEFS,
} kith_depth;

/* False when memory runs out or the task is cancelled. Release it either way. */
bool kith_model_draft(const kith_model *model, kith_depth depth, const kith_task *task,
                      kith_posterior *posterior);
/* Replaces the posterior, and gives the chain its communities. On failure the old one stays. */
bool kith_model_infer(kith_model *model, const kith_task *task);
/* The error for either. */
kith_status kith_fail_inference(const kith_task *task, kith_error *error);
/* The same in two steps, only where the disturbed and the `resampled` nodes are. They cannot be
 * cancelled, as on failure there is no posterior. */
bool kith_model_patch_communities(kith_model *model, const kith_task *task);
bool kith_model_patch_beliefs(kith_model *model, kith_span resampled);

/* Takes in `constraints`, noting what the posterior expected of each new answer. If the stated
 * communities are others now, there is no posterior afterwards. */
bool kith_model_listen(kith_model *model, const kith_constraints *constraints);
/* The chance of "same" on an answered pair, from everything but the answers on it. */
float kith_model_reforecast(const kith_model *model, const kith_pair_answer *answer);

/* The result, from a cover of chances, or with NULL from the sampler's own. */
kith_status kith_model_cover(const kith_model *model, const kith_cover *soft, kith_cover **cover,
                             kith_error *error);
kith_status kith_model_outlook(const void *model, const kith_constraints *constraints,
                               kith_outlook *outlook, kith_error *error);

void kith_model_save(const void *model, kith_text *bytes);
kith_status kith_model_load(const kith_graph *graph, kith_reader *bytes, void **model,
                            kith_error *error);
/* To the precision that is saved, so that a loaded model has the posterior of the saved one. */
void kith_forecast_round(kith_forecast *forecast);

#endif
