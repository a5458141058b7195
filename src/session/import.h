#ifndef KITH_SESSION_IMPORT_H
#define KITH_SESSION_IMPORT_H

/* An import first lists the entries that it would add, and then saves them in one transaction. */

#include "session/internal.h"

typedef struct kith_import {
    kith_session *session;
    const char *path;
    unsigned flags;
    kith_imported *result;
    kith_batch batch;
    uint32_t clashes; /* topics answered differently, here and there, under one name */
    kith_map taken;   /* the numbers here that a community of the source has been given */
    kith_map keys;    /* a hash of each key in the log here, to its community */
    uint32_t lowest_free;
} kith_import;

/* These list the entries and commit them. */
kith_status kith_import_pairs(kith_import *job, kith_records *records, kith_error *error);
kith_status kith_import_memberships(kith_import *job, const kith_records *records,
                                    kith_error *error);
kith_status kith_import_cover(kith_import *job, const kith_cover *cover, kith_error *error);
kith_status kith_import_session(kith_import *job, kith_error *error);

/* A statement by `annotator`, who is the importer if that is "". It is a step by itself. */
kith_entry kith_import_entry(kith_import *job, kith_statement_kind kind, kith_relation relation,
                             const char *annotator, const char *at);
/* Whether the two entries say the same, leaving aside who said it and when. */
bool kith_import_alike(const kith_entry *a, const kith_entry *b);
/* Whether the log has ever held this very statement, with its time. */
bool kith_import_has_logged(const kith_ledger *ledger, const kith_entry *entry);
void kith_import_add(kith_import *job, kith_entry entry);
/* Counts a statement that the session has already, and lists it again for its other time. */
void kith_import_renew(kith_import *job, kith_entry entry);
/* Counts a statement that the session has already, and lists its note if that is new. */
void kith_import_known(kith_import *job, kith_entry entry);
/* Saves the entries. `mark`, unless NULL, is a key by which the source is known next time. */
kith_status kith_import_commit(kith_import *job, const char *mark, kith_error *error);

/* ---- Finding the source's communities here. Each gives a number, or 0. ---- */

#define KITH_LEAST_MATCH 0.5 /* a Jaccard index, which must be exceeded */

uint32_t kith_import_by_key(kith_import *job, const char *key);
/* The untaken community whose members match these best. With `is_named`, it must have no name. */
uint32_t kith_import_by_members(kith_import *job, kith_span members, bool is_named);
/* `wanted` if no community here has had it. */
uint32_t kith_import_same_number(kith_import *job, uint32_t wanted);
uint32_t kith_import_new_number(kith_import *job);
/* Notes that a number is taken, and returns it. */
uint32_t kith_import_take(kith_import *job, uint32_t number);

/* ---- import_matching.c: the same for all communities of another session ---- */

typedef struct kith_other_session {
    kith_session *session;
    uint32_t *nodes;  /* theirs to ours, or KITH_NONE */
    kith_map numbers; /* the same for communities */
} kith_other_session;

/* Fills `numbers`, for each community that they have spoken of. */
void kith_import_match_communities(kith_import *job, kith_other_session *other);
/* Those of their nodes that our network has. Both number them in the same order. */
kith_span kith_import_our_nodes(kith_import *job, const kith_other_session *other,
                                kith_span theirs);

#endif
