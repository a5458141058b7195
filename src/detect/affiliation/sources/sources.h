#ifndef KITH_DETECT_AFFILIATION_SOURCES_SOURCES_H
#define KITH_DETECT_AFFILIATION_SOURCES_SOURCES_H

/* The part of the model that weighs the sources of evidence against each other, and revises the
 * sampler's chances by them. docs/methods/evidence.md gives the method. With no node columns and
 * no placements it does nothing. Functions that return bool are false when memory runs out or the
 * task is cancelled, and leave the sources usable. */

#include "detect/affiliation/query.h"
#include "detect/affiliation/sources/mixture.h"
#include "detect/detector.h"

typedef struct kith_evidence {
    const kith_graph *graph;
    const kith_tuning *tuning;
    kith_columns columns;
    kith_graph *linked; /* the network with links between like nodes, or NULL if it has none more */
    kith_forecasts forecasts;

    /* The rest follows from the above and the constraints, and is never saved. */
    kith_source_list list; /* made when first needed */
    size_t lasting_count;  /* the sources in it that the answers do not change */
    kith_sparse step;
    kith_labelled labelled;
    bool by_pairs; /* pair answers place nodes in a few large communities */
    float most_share;
    kith_process process;
    uint64_t weighed_for, fitted_for; /* hashes of the labels, or 0 */
    kith_calibration calibration;
    float sampler_share;
    kith_cover *chances; /* revised; NULL when the sampler's stand as they are */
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

/* Notes what the model believes of the newly placed nodes. Call it before the model hears of them.
 */
bool kith_evidence_forecast(kith_model *model, const kith_run *run);
/* Sets `chances`, once the sampler has taken the constraints in. */
bool kith_evidence_revise(kith_model *model, const kith_run *run);

/* Sets the outlook's `sources`. False when memory runs out. */
bool kith_evidence_report(const kith_evidence *sources, kith_outlook *outlook);

#endif
