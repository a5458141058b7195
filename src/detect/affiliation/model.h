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
    kith_chances chances;     /* as of the last run that ended */
    /* That run's cover, with each community's number for an id. NULL if the posterior is newer. */
    kith_cover *result;
    uint32_t hurried;    /* runs in a row that have left work on the whole network undone */
    uint32_t burnt;      /* sweeps of the burn-in done */
    uint32_t owed;       /* answers whose effect has yet to spread through the whole network */
    kith_u32s disturbed; /* nodes whose answers or statements changed since they were sampled */
    bool restated;       /* statements changed since the blocks were last made to obey them */
    bool taught;         /* and gave lessons, which may call for a split anywhere */
    bool reblocked;      /* whole blocks were split or joined that the posterior knows nothing of */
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
void kith_model_forget_posterior(kith_model *model);

/* Takes in `constraints`, noting what the posterior expected of each new answer. If it cannot
 * number the stated communities as they are now, there is no posterior afterwards. */
bool kith_model_listen(kith_model *model, const kith_constraints *constraints);
/* The chance of "same" on an answered pair, from everything but the answers on it. */
float kith_model_reforecast(const kith_model *model, const kith_pair_answer *answer);

/* Both are false when memory runs out. The second takes a subset of the nodes. */
bool kith_model_list_chances(kith_model *model);
bool kith_model_update_chances(kith_model *model, kith_span nodes);
/* Lists the chances, and decides on the memberships: of all nodes, or only of those `changed`
 * since the last result. That list grows. */
kith_status kith_model_cover(kith_model *model, kith_u32s *changed, kith_cover **cover,
                             kith_error *error);
kith_status kith_model_outlook(const void *model, const kith_constraints *constraints,
                               kith_outlook *outlook, kith_error *error);

void kith_model_save(const void *model, kith_text *bytes);
kith_status kith_model_load(const kith_graph *graph, kith_reader *bytes, void **model,
                            kith_error *error);

#endif
