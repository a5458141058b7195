#ifndef KITH_ASK_QUESTION_H
#define KITH_ASK_QUESTION_H

#include "graph/graph.h"

/* A community that a node may belong in. It outlasts the cover that it was chosen from. */
typedef struct kith_suggested_community {
    uint32_t id;             /* a stated community, or KITH_NONE for one that nobody has touched */
    uint32_t representative; /* a sure member other than the node, which finds an untouched one */
    float chance;
    uint32_t reason; /* in its list's `reasons` */
} kith_suggested_community;

typedef struct kith_question {
    uint32_t a, b;   /* `b` is KITH_NONE when it asks where node `a` belongs */
    uint32_t reason; /* in its list's `reasons` */
    bool recheck;    /* asked before, and put again on purpose */
    float chance;    /* of "same", on a pair; NAN when the strategy has no estimate */
    uint32_t first_suggestion, suggestion_count; /* in its list's `suggestions`, likeliest first */
} kith_question;

/* Questions in the order to ask them, each pair once. Zero is empty. */
typedef struct kith_questions {
    KITH_VEC(kith_question) list;
    KITH_VEC(kith_suggested_community) suggestions;
    kith_interner reasons;
    kith_map by_pair; /* pair key to place in `list` */
} kith_questions;

/* `reason` is a plain sentence in which {a} and {b} stand for the two names. A pair that is listed
 * already, or of one node with itself, is passed over. False when memory runs out. */
bool kith_questions_add(kith_questions *questions, uint32_t a, uint32_t b, const char *reason,
                        bool recheck);
/* Adds a suggestion to the last question, which must be about a node. In `reason`, {b} stands for
 * the representative. */
bool kith_questions_suggest(kith_questions *questions, uint32_t id, uint32_t representative,
                            float chance, const char *reason);
/* Adds the question at `place` in `from`, with its chance and suggestions, unless it is listed. */
bool kith_questions_copy(kith_questions *questions, const kith_questions *from, size_t place);
void kith_questions_release(kith_questions *questions);

/* Adds `reason` to `text`, with the names filled in. */
void kith_reason_format(const char *reason, const kith_graph *graph, uint32_t a, uint32_t b,
                        kith_text *text);

#endif
