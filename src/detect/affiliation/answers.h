#ifndef KITH_DETECT_AFFILIATION_ANSWERS_H
#define KITH_DETECT_AFFILIATION_ANSWERS_H

/* The answers on pairs as the model remembers them, and how far it trusts them.
 *
 * Every answer has the same likelihood. Two nodes are together if their home communities are one
 * and both are at home there, or else by an overlap. The annotator then slips at their own rate. */

#include "detect/affiliation/tuning.h"
#include "detect/detector.h"

/* What the model expected of a pair before it heard the answer. */
typedef struct kith_forecast {
    float same;
    float if_merged, if_apart; /* the same, were the two home communities one, or two */
    float worth_asking;        /* 1 if the pair is like those that kith asks, or else 0 */
    /* The answer as an example for each regression, without slips, outcome or weight. Its floor
     * and ceiling are equal if it says nothing of that one. */
    kith_example merge, member;
} kith_forecast;

typedef struct kith_pair_answer {
    uint32_t a, b;
    bool same;                   /* the answer in force */
    uint16_t agreeing, opposing; /* votes, re-checks included */
    /* A bit for each annotator whose last word agrees, and for each whose last word does not. The
     * annotators beyond the room share the last bit. */
    uint32_t supporters, opponents;
    kith_chooser chooser;
    kith_forecast forecast;
    bool corrects; /* when first heard, it went against the communities as they were */
    /* These follow from the above. */
    float lead;     /* the log-odds from the votes that the answer is right */
    float unbiased; /* 0 if its pair seems to have been picked for its answer, up to 1 */
    bool binds;     /* it must be honoured, whatever else speaks against it */
} kith_pair_answer;

static inline uint32_t kith_annotator_bit(uint32_t annotator)
{
    return 1U << KITH_MIN(annotator, KITH_MOST_RATED_ANNOTATORS - 1U);
}

/* An answer as one of its two nodes sees it. */
typedef struct kith_partner {
    uint32_t node;
    float weight;   /* log-odds that it adds to sharing a community; negative for "different" */
    float evidence; /* log-odds that it adds to their home communities being one */
    float picked;   /* 1 - `unbiased`; but 0 for a "different" that corrects nothing */
} kith_partner;

typedef struct kith_partners {
    kith_row_index rows; /* by node */
    kith_partner *items;
} kith_partners;

typedef struct kith_partner_list {
    const kith_partner *items;
    uint32_t count;
} kith_partner_list;

static inline kith_partner_list kith_partners_of(const kith_partners *partners, uint32_t node)
{
    const kith_range row = kith_row_range(&partners->rows, node);
    return (kith_partner_list){partners->items + row.first, row.end - row.first};
}

typedef struct kith_error_rate {
    float mean;
    float median; /* which stays near 0 until a second vote shows a slip */
} kith_error_rate;

/* An example that a stated community gave. See lessons.h. */
typedef struct kith_lesson {
    uint32_t community; /* its id */
    bool of_merge;      /* or else of a membership */
    kith_example example;
} kith_lesson;

typedef KITH_VEC(kith_lesson) kith_lessons;

/* To the precision that is saved, so that a loaded model has the posterior of the saved one. */
void kith_forecast_round(kith_forecast *forecast);
void kith_example_round(kith_example *example);

typedef struct kith_answers {
    KITH_VEC(kith_pair_answer) list; /* oldest first */
    /* The votes on each membership that several annotators spoke of, which rate them too. Only the
     * votes are set, and a forecast of one half. */
    KITH_VEC(kith_pair_answer) memberships;
    kith_lessons lessons; /* oldest first */
    /* These follow from the lists. */
    kith_partners partners;
    kith_examples merge_examples, member_examples;
    kith_error_rate rates[KITH_MOST_RATED_ANNOTATORS];
    uint32_t annotator_count;
    float error_rate; /* the mean over all answers */
} kith_answers;

/* Derives the rest from `list`. False when memory runs out. */
bool kith_answers_weigh(kith_answers *answers, uint32_t node_count, const kith_tuning *tuning);
void kith_answers_release(kith_answers *answers);

/* Sets `memberships`. False when memory runs out. */
bool kith_answers_hear_placements(kith_answers *answers, const kith_stated *stated);
/* Sets `rates`, `annotator_count` and `error_rate`. */
void kith_answers_rate_annotators(kith_answers *answers);
/* The log-odds from the votes that an answer is right, by the annotators' mean or median rates. */
float kith_answer_lead(const kith_answers *answers, const kith_pair_answer *answer, bool by_median);
/* The log-odds that a chance of "same" gives to an answer being right. */
float kith_answer_expected(const kith_pair_answer *answer, float same);

#endif
