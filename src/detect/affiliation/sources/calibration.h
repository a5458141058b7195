#ifndef KITH_DETECT_AFFILIATION_SOURCES_CALIBRATION_H
#define KITH_DETECT_AFFILIATION_SOURCES_CALIBRATION_H

/* Turns the regression's scores into chances that are right as often as they say. Both of its
 * steps are fitted on what the labelled nodes score when each is left out. */

#include "detect/affiliation/sources/labelled.h"
#include "detect/affiliation/sources/process.h"
#include "detect/affiliation/tuning.h"

/* Zero is empty. */
typedef struct kith_calibration {
    const kith_cover *known;
    const kith_score_row *rows;
    const uint32_t *blocks;
    float *overlaps;        /* by two communities: the share of the smaller that is in both */
    uint32_t *block_labels; /* by block: how many of its nodes are labelled */
    uint32_t *block_sizes;
    float surprise;      /* log-odds that a block with no label is new, for each of its nodes */
    float typical_score; /* the best one of a node that is not new */
    float poor_fit;      /* a quarter of the labelled nodes fit worse than this */
    float stranger;      /* the chance that an unlabelled node that does is in no known community */
    float block_novelty; /* log-odds that a block with none is a new community */
    float block_match;   /* 0 to 1: how far the blocks are the communities, one for one */
    float node_novelty;  /* the same for a node, whatever its block */
    kith_features membership, novelty; /* weights */
} kith_calibration;

/* The arguments must outlive it. False when memory runs out; release it either way. */
bool kith_calibrate(kith_calibration *calibration, const kith_labelled *labelled,
                    const kith_process *process, const uint32_t *blocks, const kith_tuning *tuning);
void kith_calibration_release(kith_calibration *calibration);

/* Fills in the chance of each community in the node's row, given that it is in some known one.
 * Bit i of `ruled_out` says that it is not in the row's community i. */
void kith_calibrated_chances(const kith_calibration *calibration, uint32_t node, uint32_t ruled_out,
                             float chances[KITH_SCORED]);
/* The chance that the node is in no community that another labelled node is in. */
float kith_calibrated_novelty(const kith_calibration *calibration, uint32_t node);
/* Whether no other node of its block is labelled. */
bool kith_in_unlabelled_block(const kith_calibration *calibration, uint32_t node);

static inline float kith_overlap(const kith_calibration *calibration, uint32_t a, uint32_t b)
{
    return calibration->overlaps[(size_t)a * calibration->known->community_count + b];
}

#endif
