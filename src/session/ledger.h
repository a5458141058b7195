#ifndef KITH_SESSION_LEDGER_H
#define KITH_SESSION_LEDGER_H

#include "graph/records.h"
#include "store/entry.h"

/* The log of a session, and who says what. A topic is what annotators can differ on: a pair, a
 * node and a community, the name of a community, and so on. Each annotator's last word on a topic
 * is a vote. The majority holds and a tie is no statement, unless someone has made a ruling. */
typedef struct kith_ledger kith_ledger;

/* One annotator's standing word on one topic. Its strings live as long as the ledger. */
typedef struct kith_answer {
    kith_statement_kind kind;
    uint32_t a, b, community, other; /* as in kith_entry */
    const char *text;
    kith_relation relation; /* KITH_NO_LINK: skipped */
    kith_relation verdict;  /* what holds for the topic, over all annotators */
    uint32_t topic;         /* the same in all words on one topic, which are listed together */
    uint32_t place;         /* of its entry in the log */
    bool disputed;          /* annotators differ on the topic, and nobody has ruled */
    bool ruling;
    bool rechecked;
    const char *annotator, *at, *note, *reason;
} kith_answer;

typedef KITH_VEC(kith_answer) kith_answers;

typedef struct kith_ledger_counts {
    /* What a budget counts: standing words on pairs and nodes, with skips and re-checks. */
    uint32_t answers;
    uint32_t must_links, cannot_links, skipped;
    uint32_t placements; /* "in" and "not in" that are in force */
    uint32_t disputed;   /* topics, tied or not, however many words each has */
} kith_ledger_counts;

/* Over what each annotator said themselves: no ruling or correction by another counts. */
typedef struct kith_agreement {
    uint32_t annotators;
    uint32_t shared_pairs; /* pairs and placements that two or more have answered */
    double observed;       /* the share of those votes that agree; NAN with no shared pair */
    double kappa;          /* NAN when undefined */
    const char *method;    /* "Cohen" for two annotators, else "Fleiss" */
} kith_agreement;

/* The whole log, oldest first. Its length also tells a view when to refresh. */
uint32_t kith_ledger_length(const kith_ledger *ledger);
const kith_entry *kith_ledger_entry(const kith_ledger *ledger, uint32_t place);
bool kith_ledger_undone(const kith_ledger *ledger, uint32_t place);

kith_ledger_counts kith_ledger_tally(const kith_ledger *ledger);
kith_relation kith_ledger_verdict(const kith_ledger *ledger, uint32_t a, uint32_t b);
/* Replaces `answers` with the standing words on pairs, in the order in which the pairs were first
 * put. */
bool kith_ledger_answers(const kith_ledger *ledger, kith_answers *answers);
/* The same for every kind of statement but the anchors. */
bool kith_ledger_statements(const kith_ledger *ledger, kith_answers *answers);
/* Appends the standing answers behind the constraints in force: a row for each annotator who
 * agrees with the verdict. With `everything`, also skips and overruled or tied votes. */
bool kith_ledger_records(const kith_ledger *ledger, bool everything, kith_records *records);
kith_status kith_ledger_agreement(const kith_ledger *ledger, kith_agreement *agreement,
                                  kith_error *error);

/* Annotators are numbered as in kith_constraints and kith_outlook. NULL past the last. */
const char *kith_ledger_annotator(const kith_ledger *ledger, uint32_t number);
/* KITH_NONE for a name that the log lacks. */
uint32_t kith_ledger_annotator_number(const kith_ledger *ledger, const char *name);

#endif
