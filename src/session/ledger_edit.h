#ifndef KITH_SESSION_LEDGER_EDIT_H
#define KITH_SESSION_LEDGER_EDIT_H

/* The side of the ledger that only the session uses. Lines, words and topics refer to each other by
 * their places, and KITH_NONE ends a chain. */

#include "session/ledger.h"

typedef struct kith_line {
    kith_entry entry;
    uint32_t word, next; /* `next` in the word's chain, which has no undos and redos */
    uint32_t question;   /* the topic of the pair or node whose question it bears on, if any */
    uint32_t earlier;    /* in that question's chain */
    uint32_t step;       /* the first line of its step */
    uint32_t latest;     /* its own place, or that of its last undo or redo */
    uint32_t switches;   /* its undos and redos */
    uint32_t time;       /* rises with `at`; a statement made here is later than all before it */
    bool undone;
} kith_line;

/* One annotator's word on a topic, or their ruling on it, as its chain of lines leaves it. */
typedef struct kith_word {
    uint32_t topic, next; /* `next` among the topic's words */
    uint32_t annotator;
    uint32_t first, last; /* its chain */
    uint32_t standing;    /* the line of the statement that stands, or KITH_NONE */
    kith_relation relation;
    kith_relation own; /* the same without what others changed in it */
    uint32_t yes, no;  /* over the statement and its re-checks */
    uint32_t cost;     /* in answers */
    const char *note, *reason;
    bool ruling, rechecked;
    bool live; /* some line of it is not undone */
} kith_word;

typedef struct kith_topic {
    kith_statement_kind kind;
    uint32_t a, b, community, other; /* a pair is in the order of its first question */
    kith_origin origin;              /* of its first line */
    uint32_t first_word, last_word;
    uint32_t yes, no;           /* standing votes */
    uint32_t dissent;           /* further noes, which follow from other annotators' `only` */
    uint32_t said_yes, said_no; /* with the re-checks */
    uint32_t answers, live_words, rulings;
    uint64_t hash; /* its part of the fingerprint */
    kith_relation verdict;
    bool disputed;
    /* The question, if it is a pair or a node's `only`. */
    uint32_t last_line;
    uint32_t touched; /* its latest line of any kind */
    uint32_t waiting; /* the line whose question is to be put again, or KITH_NONE */
} kith_topic;

struct kith_ledger {
    KITH_VEC(kith_line) lines;
    KITH_VEC(kith_word) words;
    KITH_VEC(kith_topic) topics;
    kith_map by_key[KITH_STATEMENT_KIND_COUNT]; /* topics */
    kith_map further_words;                     /* those after a topic's first */
    kith_interner texts;                        /* finds a string among `kept` */
    KITH_VEC(char *) kept;                      /* never move, and equal strings are one pointer */
    KITH_VEC(uint32_t *) kept_nodes;
    kith_map annotators; /* the address of a name, to its number */
    KITH_VEC(const char *) names;
    kith_ledger_counts tally;
    uint32_t waiting_pairs, waiting_nodes;
    uint32_t highest_community, latest_time;
    uint32_t made_here;   /* 1 more than the last line that is known not to be imported */
    uint64_t fingerprint; /* of all that stands; a skip or a note leaves it as it is */
};

void kith_ledger_release(kith_ledger *ledger);

/* Makes the entries' strings and nodes the ledger's own, and reserves all that adding them needs,
 * so that what has been saved can always be added. */
bool kith_ledger_prepare(kith_ledger *ledger, kith_entry *entries, size_t count);
void kith_ledger_add(kith_ledger *ledger, const kith_entry *entry);
/* Checks an entry from a file, and adds it. */
kith_status kith_ledger_replay(kith_ledger *ledger, kith_entry *entry, kith_error *error);
/* Before a word changes, and after: the second judges its topic anew. */
void kith_ledger_uncount(kith_ledger *ledger, const kith_word *word);
void kith_ledger_count(kith_ledger *ledger, const kith_word *word);
void kith_ledger_set_dissent(kith_ledger *ledger, uint32_t index, uint32_t dissent);

/* These find what an entry like this one would be about, and give NULL if the log lacks it. */
const kith_topic *kith_ledger_topic(const kith_ledger *ledger, const kith_entry *like);
const kith_word *kith_ledger_word(const kith_ledger *ledger, const kith_entry *like);
const kith_entry *kith_ledger_standing(const kith_ledger *ledger, const kith_entry *like);

const kith_word *kith_ledger_word_of(const kith_ledger *ledger, const kith_topic *topic,
                                     uint32_t annotator, bool ruling);
/* The topic of a pair, or with a `b` of KITH_NONE that of a node; NULL if the log lacks it. */
const kith_topic *kith_ledger_question(const kith_ledger *ledger, uint32_t a, uint32_t b);
/* The line that speaks for the verdict, or KITH_NONE. Between names or parents that have no
 * majority, the latest holds. */
uint32_t kith_ledger_holder(const kith_ledger *ledger, const kith_topic *topic);
/* The verdict on a pair, as detectors get it. */
kith_link kith_topic_link(const kith_topic *topic);

/* Whether another copy of the session logs the entry with this origin, and not as imported. */
static inline bool kith_origin_outlasts_import(const kith_entry *entry)
{
    return entry->origin == KITH_ORIGIN_RULING ||
           (entry->origin == KITH_ORIGIN_IMPLIED && entry->a != KITH_NONE);
}

/* Of two lines, the one with the larger order is the later statement. */
static inline uint64_t kith_ledger_order(const kith_ledger *ledger, uint32_t place)
{
    return (uint64_t)ledger->lines.items[place].time << 32 | place;
}

static inline const kith_word *kith_ledger_word_at(const kith_ledger *ledger, uint32_t place)
{
    return place == KITH_NONE ? NULL : &ledger->words.items[place];
}

#define KITH_EACH_WORD(word, ledger, topic)                                                        \
    for (const kith_word *(word) = kith_ledger_word_at(ledger, (topic)->first_word); (word);       \
         (word) = kith_ledger_word_at(ledger, (word)->next))

/* A line of the step that the actor's undo, or redo, would switch; or KITH_NONE. */
uint32_t kith_ledger_undo_target(const kith_ledger *ledger, const char *actor);
uint32_t kith_ledger_redo_target(const kith_ledger *ledger, const char *actor);

/* As strategies get it: the key of a pair or node, to the times that it was put. */
bool kith_ledger_asked(const kith_ledger *ledger, kith_map *asked);

#endif
