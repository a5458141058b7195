#ifndef KITH_GRAPH_RECORDS_H
#define KITH_GRAPH_RECORDS_H

#include "graph/constraints.h"

/* A statement as a file holds it: who said what, and when. It is on a pair, or else `b` is
 * KITH_NONE and it says whether `a` is in a community, or with none, whether it is in no other. */
typedef struct kith_record {
    uint32_t a, b;
    kith_relation relation; /* KITH_NO_LINK is a skip */
    char *annotator;        /* these three are "" when unknown */
    char *answered_at;      /* ISO 8601 in UTC, when kith wrote it */
    char *note;
    uint32_t community; /* its number in the file, or 0 */
    char *name;         /* of the community, or NULL */
} kith_record;

typedef KITH_VEC(kith_record) kith_records;

/* Copies the strings; NULL stands for "". */
bool kith_records_add(kith_records *records, uint32_t a, uint32_t b, kith_relation relation,
                      const char *annotator, const char *answered_at, const char *note);
void kith_records_release(kith_records *records);

/* Each annotator's last word on a pair is a vote; the majority holds and a tie is no constraint. */
kith_status kith_records_constraints(const kith_records *records, uint32_t node_count,
                                     kith_constraints **constraints, kith_error *error);

#endif
