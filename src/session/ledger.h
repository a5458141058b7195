#ifndef KITH_SESSION_LEDGER_H
#define KITH_SESSION_LEDGER_H

#include "graph/records.h"
#include "store/entry.h"

/* The log of a session, and what follows from it. Each annotator's last word on a pair is a vote;
 * the majority holds, and a tie is disputed and no constraint. */
typedef struct kith_ledger kith_ledger;

/* One annotator's standing word on one pair. Its strings live as long as the ledger. */
typedef struct kith_answer {
    uint32_t a, b;
    kith_relation relation; /* KITH_NO_LINK: skipped */
    kith_relation verdict;  /* what holds for the pair, over all annotators */
    bool disputed;          /* another annotator says the opposite */
    bool rechecked;
    const char *annotator, *at, *note, *reason;
} kith_answer;

typedef KITH_VEC(kith_answer) kith_answers;

typedef struct kith_ledger_counts {
    uint32_t answers; /* standing answers with skips, and re-checks: what a budget counts */
    uint32_t must_links, cannot_links, skipped;
    uint32_t disputed; /* pairs on which annotators differ, tied or not */
} kith_ledger_counts;

typedef struct kith_agreement {
    uint32_t annotators;
    uint32_t shared_pairs; /* answered by two or more */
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
/* Replaces `answers` with the standing ones, in the order in which their pairs were first put. */
bool kith_ledger_answers(const kith_ledger *ledger, kith_answers *answers);
/* Appends the standing answers behind the constraints in force: a row for each annotator who
 * agrees with the verdict. With `everything`, also skips and overruled or tied votes. */
bool kith_ledger_records(const kith_ledger *ledger, bool everything, kith_records *records);
kith_status kith_ledger_constraints(const kith_ledger *ledger, uint32_t node_count,
                                    kith_constraints **constraints, kith_error *error);
kith_status kith_ledger_agreement(const kith_ledger *ledger, kith_agreement *agreement,
                                  kith_error *error);

#endif
