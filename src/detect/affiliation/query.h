#ifndef KITH_DETECT_AFFILIATION_QUERY_H
#define KITH_DETECT_AFFILIATION_QUERY_H

/* All that a strategy may ask the model. The answers hold until its next run. Communities are
 * numbered below kith_model_community_room, with gaps. */

#include "detect/affiliation/shortlist.h"
#include "detect/affiliation/tuning.h"
#include "graph/cover.h"
#include "graph/features/vectors.h"

typedef struct kith_model kith_model;

/* That a node may be in a community. */
typedef struct kith_belief {
    uint32_t community;
    float sampled;    /* the share of the chain's samples */
    float chance;     /* the same, corrected by what the answers have taught; 1 if it was stated */
    float links;      /* edges to nodes at home there */
    float closeness;  /* the same, each over the degree of its other end */
    uint16_t yes, no; /* answers on nodes at home there */
} kith_belief;

typedef struct kith_beliefs {
    const kith_belief *items;
    uint32_t count;
} kith_beliefs;

typedef struct kith_community_facts {
    uint32_t size; /* the nodes at home in it; 0 for a gap in the numbers */
    bool leftover; /* too small to be shown */
    bool settled;  /* locked or dissolved, so that there is nothing to ask */
    const kith_shortlist *representatives; /* sure, typical and well-linked members, best first */
} kith_community_facts;

/* Two sets of nodes that may be one community. */
typedef struct kith_merge_facts {
    uint32_t communities[2];     /* the guest and the host; the same number twice for two halves */
    const kith_shortlist *sides; /* the representatives of each */
    float size;                  /* of the smaller */
    float edges;                 /* between them */
    float chance;
    float novelty;  /* 0 to 1: how unlike it is to all that has been answered */
    bool made;      /* they are shown as one */
    bool supported; /* by an answer */
} kith_merge_facts;

typedef struct kith_pair_chances {
    float same;
    float if_merged, if_apart; /* the same, were the two home communities one, or two */
} kith_pair_chances;

typedef struct kith_answer_facts {
    uint32_t a, b;
    uint32_t votes;
    float doubt;   /* the chance that it is a slip, given all the rest */
    bool on_merge; /* it mostly decided whether two communities are one */
} kith_answer_facts;

/* Whether a run has ended. Nothing else may be asked before. */
bool kith_model_is_ready(const kith_model *model);
const kith_tuning *kith_model_tuning(const kith_model *model);

uint32_t kith_model_community_room(const kith_model *model);
kith_community_facts kith_model_community(const kith_model *model, uint32_t community);
/* Of the community that a node is in. */
uint32_t kith_model_typical_size(const kith_model *model);

uint32_t kith_model_home(const kith_model *model, uint32_t node);
kith_beliefs kith_model_beliefs(const kith_model *model, uint32_t node);
/* 0 to 1: how little the answers have taught about memberships so far. */
float kith_model_member_novelty(const kith_model *model);
kith_pair_chances kith_model_pair(const kith_model *model, uint32_t a, uint32_t b);

size_t kith_model_merge_count(const kith_model *model);
/* Some places are gaps, with no representatives and the chance 0. */
kith_merge_facts kith_model_merge(const kith_model *model, size_t index);

size_t kith_model_answer_count(const kith_model *model);
kith_answer_facts kith_model_answer(const kith_model *model, size_t index);
uint32_t kith_model_answers_on(const kith_model *model, uint32_t node);
/* The expected share of the answers that are slips. */
float kith_model_error_rate(const kith_model *model);

/* Every membership that has a chance worth listing, with that chance as its strength. */
kith_status kith_model_chances(const kith_model *model, kith_cover **soft, kith_error *error);
/* Whether a regression over the sources has a part in those, beside the sampler. */
bool kith_model_regresses(const kith_model *model);
/* The communities of the nodes whose places the answers tell, or NULL if there are none. */
const kith_cover *kith_model_labels(const kith_model *model);
/* Whether the communities are so few that pairs had best place one node after another. */
bool kith_model_places_by_pairs(const kith_model *model);
/* The chance of a node in one of the labels' communities, from all but its own label. */
float kith_model_support(const kith_model *model, uint32_t node, uint32_t community);
/* These two are false when memory runs out. */
/* Makes the covariance of these nodes' places. It needs the regression. */
bool kith_model_covariance(const kith_model *model, kith_span nodes, kith_vectors *covariance);
/* The columns that count and in which the node is most like these members; NULL for too few. */
bool kith_model_likest_columns(const kith_model *model, uint32_t node, kith_span members,
                               const char *names[2]);

#endif
