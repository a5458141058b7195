#ifndef KITH_SESSION_SETTLED_H
#define KITH_SESSION_SETTLED_H

/* What the ledger's verdicts come to, taken together. Where two cannot both hold, a lock holds, and
 * otherwise the later one. */

#include "session/ledger_edit.h"

/* Zero is empty. */
typedef struct kith_settled {
    kith_stated stated;
    KITH_VEC(const char *) names; /* beside its communities; "" for one that has none */
    kith_u32s confirmed_counts;   /* the same; with the members of nested communities */
    kith_map confirmed;           /* as kith_stated_confirmed fills it */
    kith_map merged;              /* a number that was merged away, to the number that it has now */
    kith_map overridden;          /* a topic that does not hold, to the line that does */
    kith_map confirmed_nodes;
    uint32_t length;      /* of the log that it follows from */
    uint64_t fingerprint; /* of all that detectors get */
    uint64_t stated_hash; /* of what a cover must agree with; 0 if nothing is stated */
} kith_settled;

/* Brings `settled` up to date, and with it the ledger's dissent. On failure it stays as it was. */
bool kith_settle(kith_ledger *ledger, kith_settled *settled);
void kith_settled_release(kith_settled *settled);

/* NULL if nobody has spoken of the community, or if it was merged away. */
const kith_stated_community *kith_settled_community(const kith_settled *settled, uint32_t number);
/* Whether the number belongs to a stated community, or to one that was merged into one. */
bool kith_settled_has_number(const kith_settled *settled, uint32_t number);
/* The same for names that differ only in case. */
uint64_t kith_settled_name_key(const char *name);
/* The community with this name in any case, or 0. */
uint32_t kith_settled_named(const kith_settled *settled, const char *name);

kith_status kith_settled_constraints(const kith_settled *settled, const kith_ledger *ledger,
                                     uint32_t node_count, kith_constraints **constraints,
                                     kith_error *error);

#endif
