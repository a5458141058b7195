#ifndef KITH_DETECT_SLPA_RECONCILE_H
#define KITH_DETECT_SLPA_RECONCILE_H

#include "detect/detector.h"

/* Whether a member with these links into its own community and into another is remote from that
 * other, so that lying on their boundary cannot explain an answer about it. */
static inline bool kith_is_remote(uint32_t own_links, uint32_t other_links)
{
    return 2 * (uint64_t)other_links <= own_links;
}

/* Whether the answers between two communities say, on the whole, that they are one. */
static inline bool kith_mostly_same(uint32_t must_links, uint32_t cannot_links)
{
    return must_links > 2 * (uint64_t)cannot_links;
}

/* Makes the communities that were `found` agree with the answers, by the changes that the links
 * support best. Every cannot-link holds in the result. O(memberships + the links and answers of the
 * nodes whose answers `found` violates). */
kith_status kith_slpa_reconcile(const kith_graph *graph, const kith_constraints *answers,
                                const kith_cover *found, kith_cover **cover, kith_error *error);

#endif
