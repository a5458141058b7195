#ifndef KITH_TESTS_INTERVIEW_H
#define KITH_TESTS_INTERVIEW_H

/* The affiliation model and the guided strategy, put to an oracle that knows the truth, without a
 * session. For the tests and the fitting; any failure ends the program. */

#include "ask/guided/guided.h"
#include "detect/affiliation/model.h"

typedef struct interview {
    kith_graph *graph;
    kith_cover *truth;
    uint64_t seed;
    kith_effort effort;
    kith_chooser chooser; /* of the pairs that are recorded without a question */
    double noise;         /* the share of answers that are flipped */
    kith_random random;
    kith_links links;
    kith_map asked, place_of; /* by pair key: the times put, and the place in `links` */
    /* Each rerun states these. The spans must outlive the interview. */
    KITH_VEC(kith_stated_community) stated;
    KITH_VEC(kith_stated_placement) placements;
    kith_u32s only; /* ascending */
    const kith_strategy *strategy;
    void *model;
    kith_constraints *constraints;
    kith_cover *cover;
    uint32_t round, answers, rechecks, spot_checks;
    /* If set, it hears each question with the true answer. */
    void (*watch)(const kith_question *question, bool together);
} interview;

/* A truth in which each so many consecutive nodes belong together. */
kith_cover *interview_runs(uint32_t node_count, uint32_t size);

/* Takes over the graph and the truth, and runs the detector once. */
interview interview_begin(kith_graph *graph, kith_cover *truth, uint64_t seed,
                          const kith_tuning *tuning);
void interview_end(interview *talk);

void interview_rerun(interview *talk);
kith_questions interview_choose(interview *talk, kith_span focus);
/* Notes that a question was put, and says how often it was before. */
uint32_t interview_count_asking(interview *talk, uint64_t key);
/* Notes an answer, as a vote if the pair has one. */
void interview_record(interview *talk, uint32_t a, uint32_t b, bool same);
/* Asks and reruns as `simulate` does, until the budget or the questions run out. */
void interview_ask(interview *talk, uint32_t budget);
/* Adds true answers that nobody asked for, shuffled: pairs from inside a community, and pairs that
 * share none. Then reruns. */
void interview_volunteer(interview *talk, uint32_t same, uint32_t different);
/* Adds up to so many true answers on pairs that the cover has wrong, without a rerun. */
void interview_correct(interview *talk, uint32_t count);
/* States a community of the truth under its number, which must rise from call to call. */
void interview_state(interview *talk, uint32_t community, bool locked);

/* LFK NMI over the nodes that the truth names. */
double interview_score(const interview *talk);
/* The best F1 of a true community with any found one, over the nodes that the truth names. */
double interview_f1(const interview *talk, uint32_t community);

#endif
