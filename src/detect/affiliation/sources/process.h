#ifndef KITH_DETECT_AFFILIATION_SOURCES_PROCESS_H
#define KITH_DETECT_AFFILIATION_SOURCES_PROCESS_H

/* Gaussian-process regression of membership, 1 or 0 for each community, with the weighted sources
 * as its kernel. Functions are false when memory runs out or the task is cancelled. */

#include "detect/affiliation/sources/source.h"

enum { KITH_SCORED = 8 };

/* A node's likeliest communities, best first. A training node's own label is left out of them. */
typedef struct kith_score_row {
    uint32_t count;
    uint32_t communities[KITH_SCORED];
    float scores[KITH_SCORED];  /* the regression's, near 1 for a clear member */
    float centred[KITH_SCORED]; /* the same, raised for being near the community's centroid */
} kith_score_row;

/* Zero is empty. */
typedef struct kith_process {
    kith_u32s nodes;      /* that it is trained on */
    float noise;          /* the variance of a label that no source explains */
    kith_vectors inverse; /* of the kernel among them, with the noise */
    kith_score_row *rows; /* by node */
    float coverage;       /* at most this share of the nodes is in the communities that it knows */
} kith_process;

/* Sets the sources' weights to raise the marginal likelihood of these nodes' labels. `noise` gives
 * its least value, and takes the fitted one. */
bool kith_weigh_sources(kith_source_list *sources, const kith_cover *known, kith_span nodes,
                        uint32_t steps, float *noise);
/* Makes `inverse` and `rows` from the process's nodes and noise. */
bool kith_process_fit(kith_process *process, const kith_source_list *sources,
                      const kith_cover *known, const kith_task *task);
/* Sets the rows' `centred`. */
bool kith_process_add_centroids(kith_process *process, const kith_source_list *sources,
                                const kith_cover *known, float gain, float sharpness);
/* Sets `coverage`. The labelled nodes come oldest first. */
bool kith_process_measure_coverage(kith_process *process, const kith_source_list *sources,
                                   const kith_cover *known, kith_span labelled);
/* Makes the posterior covariance of the scores of some nodes. */
bool kith_process_covariance(const kith_process *process, const kith_source_list *sources,
                             kith_span nodes, kith_vectors *covariance);
void kith_process_release(kith_process *process);

/* In place, for a symmetric, positive definite matrix. */
void kith_invert(kith_vectors *matrix);

#endif
