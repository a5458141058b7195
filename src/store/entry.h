#ifndef KITH_STORE_ENTRY_H
#define KITH_STORE_ENTRY_H

#include "graph/constraints.h"

/* What a statement is about. Its `relation` says yes (must-link), no (cannot-link) or skip. */
typedef enum kith_statement_kind {
    KITH_STATEMENT_PAIR,       /* `a` and `b` share a community */
    KITH_STATEMENT_MEMBERSHIP, /* `a` is in `community` */
    KITH_STATEMENT_ONLY,       /* `a` is in no community but those stated; or `a` was skipped */
    KITH_STATEMENT_NAME,       /* `community` is called `text` */
    KITH_STATEMENT_LOCK,       /* the members of `community` are exactly `nodes` */
    KITH_STATEMENT_DISSOLVE,   /* `community` is none */
    KITH_STATEMENT_MERGE,      /* `community` is part of `other` from now on */
    KITH_STATEMENT_SPLIT,      /* `community` was split off `other` */
    KITH_STATEMENT_NEST,       /* `community` lies in `other`; with "no", in none */
    /* `community` had the members `nodes` when a person spoke of it. `text` is a key by which
     * other copies of the session know it. */
    KITH_STATEMENT_ANCHOR,
    KITH_STATEMENT_KIND_COUNT,
} kith_statement_kind;

typedef enum kith_action {
    KITH_ACTION_ANSWER,  /* a statement; replaces the annotator's earlier word on its topic */
    KITH_ACTION_RETRACT, /* withdraws the annotator's word on the topic */
    KITH_ACTION_REQUEUE, /* withdraws it, and has the pair or node asked again */
    KITH_ACTION_NOTE,    /* sets the note on it */
    KITH_ACTION_UNDO,    /* switches `target` off */
    KITH_ACTION_REDO,    /* switches `target` on again */
    KITH_ACTION_COUNT,
} kith_action;

enum { KITH_MOST_COMMUNITY_NUMBER = 1 << 30 };

/* Where a statement came from. */
typedef enum kith_origin {
    KITH_ORIGIN_ASKED,
    KITH_ORIGIN_RECHECK,
    KITH_ORIGIN_OWN, /* the annotator chose the topic, or changed an earlier answer */
    KITH_ORIGIN_IMPORTED,
    KITH_ORIGIN_IMPLIED, /* by another statement of its step, so it costs no answer */
    KITH_ORIGIN_RULING,  /* holds over the votes, and stands beside its author's own word */
    KITH_ORIGIN_COUNT,
} kith_origin;

/* A line of the append-only log. No string is NULL. */
typedef struct kith_entry {
    kith_statement_kind kind;
    kith_action action;
    kith_origin origin;
    uint32_t a, b;             /* nodes, or KITH_NONE */
    uint32_t community, other; /* numbers, or 0 */
    kith_relation relation;
    uint32_t target; /* a place in the log, or KITH_NONE */
    bool continues;  /* it is in one step of undo with the entry before it */
    kith_span nodes; /* ascending */
    const char *text;
    const char *annotator; /* whose word it is */
    const char *actor;     /* who made the entry: another name when amending a colleague's */
    const char *at;        /* ISO 8601 in UTC */
    const char *note;
    const char *reason; /* why it was asked, with {a} and {b} for the names */
} kith_entry;

/* What the entries of one kind hold. */
typedef struct kith_statement_form {
    const char *name;
    uint8_t node_count; /* of `a` and `b` */
    bool has_community;
    bool other_in_topic;  /* another `other` is another topic, and not a change of mind */
    const char *words[3]; /* for people, by relation + 1: "not in", "skip", "in" */
} kith_statement_form;

const kith_statement_form *kith_statement_form_of(kith_statement_kind kind);
/* Such as "same", "not in" or "lock". */
const char *kith_statement_word(kith_statement_kind kind, kith_relation relation);
const char *kith_action_name(kith_action action);
/* The same, but "state" for an answer that is on no pair: what was written for format 1 takes every
 * "answer" for a pair. */
const char *kith_entry_action_name(const kith_entry *entry);
const char *kith_origin_name(kith_origin origin);

#endif
