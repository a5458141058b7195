#ifndef KITH_EXPORT_DESCRIPTION_H
#define KITH_EXPORT_DESCRIPTION_H

#include "export/writers.h"

/* A session's communities under the numbers and names that they have on screen, with what people
 * confirmed. It must not move. */
typedef struct kith_description {
    kith_described_cover cover;
    kith_strings names;
    kith_pool pool;
} kith_description;

/* Takes zeros. False when memory runs out; release it either way. */
bool kith_describe_communities(const kith_export_job *job, kith_description *description);
void kith_description_release(kith_description *description);

/* For wherever enriched values are shown. Smaller p-values are shown as the least. */
#define KITH_DEPENDENCE_NOTE                                                                       \
    "A column that was used as evidence helped to find the community, so its p-value is no "       \
    "independent test."
#define KITH_LEAST_P 1e-300

/* Appends up to `most` members of a community: those that belong most surely and have most of
 * their links inside it, first. */
bool kith_typical_members(const kith_graph *graph, const kith_cover *cover, uint32_t community,
                          uint32_t most, kith_u32s *typical);

#endif
