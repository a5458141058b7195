#ifndef KITH_DETECT_AFFILIATION_SOURCES_SOURCES_H
#define KITH_DETECT_AFFILIATION_SOURCES_SOURCES_H

/* The part of the model that weighs the sources of evidence against each other, and revises the
 * sampler's chances by them. docs/methods/evidence.md gives the method. With no node columns and
 * no placements it does nothing. Functions that return bool are false when memory runs out or the
 * task is cancelled, and leave the sources usable. */

#include "detect/affiliation/query.h"
#include "detect/affiliation/sources/mixture.h"
#include "detect/detector.h"

/* What the labelled nodes have taught. Zero is nothing. */
typedef struct kith_learnt {
    kith_labelled labelled;
    uint64_t hash; /* of the labels; 0 if there is no regression on them */
    kith_process process;
    kith_calibration calibration;
} kith_learnt;

typedef struct kith_evidence {
    const kith_graph *graph;
    const kith_tuning *tuning;
    kith_columns columns;
    kith_vectors profiles; /* by node, the columns that agree with the links; empty if none does */
    kith_graph *linked; /* the network with links between like nodes, or NULL if it has none more */
    kith_forecasts forecasts;

    /* The rest follows from the above and the constraints, and is never saved. */
    kith_source_list list; /* made when first needed */
    size_t lasting_count;  /* the sources in it that the answers do not change */
    kith_sparse step;
    uint64_t weighed_for; /* a hash of the labels, or 0 */
    float noise;          /* in those labels */
    bool must_learn;      /* it has columns or was loaded, and has not learnt since */
    bool by_pairs;        /* pair answers place nodes in a few large communities */
    float most_share;
    kith_learnt learnt;
    kith_mixture mixture; /* empty when the sampler's chances stand as they are */
} kith_evidence;

/* Release the sources either way. */
bool kith_evidence_init(kith_evidence *sources, const kith_graph *graph, const kith_tuning *tuning,
                        const kith_task *task);
void kith_evidence_release(kith_evidence *sources);

/* The network to sample. */
static inline const kith_graph *kith_evidence_graph(const kith_evidence *sources)
{
    return sources->linked ? sources->linked : sources->graph;
}

static inline bool kith_evidence_revises(const kith_evidence *sources)
{
    return sources->mixture.calibration != NULL;
}

static inline float kith_evidence_sampler_share(const kith_evidence *sources)
{
    return kith_evidence_revises(sources) ? sources->mixture.share : 1;
}

/* Notes what the model believes of the newly placed nodes. Call it before the model hears of them.
 */
bool kith_evidence_forecast(kith_model *model, const kith_constraints *constraints);
/* Whether what was learnt last can serve for now: its labels all still hold. */
bool kith_evidence_may_wait(const kith_model *model);
/* Fits the regression to the labels. On failure the last one stays. */
bool kith_evidence_learn(kith_model *model, const kith_run *run);
/* Makes the mixture of that regression and the posterior. */
bool kith_evidence_mix(kith_model *model);

/* Sets the outlook's `sources`. False when memory runs out. */
bool kith_evidence_report(const kith_evidence *sources, kith_outlook *outlook);

#endif
