#ifndef KITH_SESSION_LEDGER_EDIT_H
#define KITH_SESSION_LEDGER_EDIT_H

/* The side of the ledger that only the loop uses. */

#include "session/ledger.h"

/* All that the log says of one pair. */
typedef struct kith_pair {
    kith_link link;       /* the verdict, in the order of the first question */
    uint32_t first, last; /* its chain of entries, without undos and redos */
    uint32_t touched;     /* its latest entry of any kind */
    uint32_t waiting;     /* the entry whose question is to be put again, or KITH_NONE */
    uint32_t answers, skips;
    bool live; /* some entry of it is not undone */
    bool disputed;
} kith_pair;

/* One annotator's word on a pair, as its chain leaves it. */
typedef struct kith_word {
    const char *annotator, *note, *reason;
    const kith_entry *entry;  /* the answer that stands, or NULL */
    uint32_t same, different; /* over the answer and its re-checks */
    uint32_t rechecks;
} kith_word;

typedef struct kith_line {
    kith_entry entry;
    uint32_t pair, next; /* `next` in the pair's chain */
    uint32_t latest;     /* its own place, or that of its last undo or redo */
    uint32_t switches;   /* its undos and redos */
    bool undone;
} kith_line;

struct kith_ledger {
    KITH_VEC(kith_line) lines;
    KITH_VEC(kith_pair) pairs;
    kith_map by_pair;
    kith_interner texts;       /* finds a string among `kept` */
    KITH_VEC(char *) kept;     /* never move, and equal strings are one pointer */
    kith_map annotators;       /* the addresses of their names */
    KITH_VEC(kith_word) words; /* scratch, with room for every annotator */
    kith_ledger_counts tally;
    uint32_t waiting_count;
    uint64_t fingerprint; /* of the constraints in force */
};

void kith_ledger_release(kith_ledger *ledger);

/* Makes the entries' strings the ledger's own, and reserves all that adding them needs, so that
 * what has been saved can always be added. */
bool kith_ledger_prepare(kith_ledger *ledger, kith_entry *entries, size_t count);
void kith_ledger_add(kith_ledger *ledger, const kith_entry *entry);
/* Checks an entry from a file, and adds it. */
kith_status kith_ledger_replay(kith_ledger *ledger, kith_entry *entry, kith_error *error);

const kith_pair *kith_ledger_pair(const kith_ledger *ledger, uint32_t a, uint32_t b);
/* Fills the ledger's scratch with the pair's words, and says how many. */
size_t kith_ledger_words(const kith_ledger *ledger, const kith_pair *pair);
/* Zero if the annotator has no live entry on the pair. */
kith_word kith_ledger_word(const kith_ledger *ledger, uint32_t a, uint32_t b,
                           const char *annotator);

/* The entry that the actor's undo, or redo, would switch; or KITH_NONE. */
uint32_t kith_ledger_undo_target(const kith_ledger *ledger, const char *actor);
uint32_t kith_ledger_redo_target(const kith_ledger *ledger, const char *actor);

/* As strategies get it: pair key to the times that it was put. */
bool kith_ledger_asked(const kith_ledger *ledger, kith_map *asked);

#endif
