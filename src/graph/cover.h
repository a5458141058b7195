#ifndef KITH_GRAPH_COVER_H
#define KITH_GRAPH_COVER_H

#include "base/sort.h"
#include "base/strings.h"

/* Communities that may overlap, listed both ways. None is empty; a node may be in none. They
 * stand in a fixed order: by first member, then by the next. Immutable once built, so copies
 * share all but `names` and `ids`: the other arrays are those of base/shared.h. */
typedef struct kith_cover {
    uint32_t node_count, community_count;
    uint64_t *member_offsets; /* community_count + 1 places in `members` */
    uint32_t *members;
    uint64_t *node_offsets; /* node_count + 1 places in `memberships` */
    uint32_t *memberships;
    float *strengths;   /* beside `members`, 0 to 1; NULL when all are 1 */
    kith_strings names; /* one a community, or empty */
    uint32_t *ids;      /* one a community: the stated one that it is, or KITH_NONE; may be NULL */
} kith_cover;

typedef struct kith_membership {
    uint32_t node;
    uint32_t label; /* any number; nodes with the same one form a community */
    float strength;
} kith_membership;

typedef KITH_VEC(kith_membership) kith_memberships;

/* From memberships in any order; repeats merge. `names`, if given, are indexed by label. */
kith_status kith_cover_build(uint32_t node_count, const kith_membership *memberships, size_t count,
                             const kith_strings *names, kith_cover **cover, kith_error *error);
/* The same, where label i under `id_count` is the stated community `ids[i]`, or KITH_NONE. With
 * no `ids`, it is i. */
kith_status kith_cover_build_with_ids(uint32_t node_count, const kith_membership *memberships,
                                      size_t count, const uint32_t *ids, size_t id_count,
                                      kith_cover **cover, kith_error *error);
/* With both names and ids. */
kith_status kith_cover_build_labelled(uint32_t node_count, const kith_membership *memberships,
                                      size_t count, const kith_strings *names, const uint32_t *ids,
                                      size_t id_count, kith_cover **cover, kith_error *error);
/* From one label a node; KITH_NONE leaves a node out. */
kith_status kith_cover_from_labels(uint32_t node_count, const uint32_t *labels, kith_cover **cover,
                                   kith_error *error);
/* O(communities). */
kith_status kith_cover_copy(const kith_cover *cover, kith_cover **copy, kith_error *error);

/* Makes a cover of the memberships, in any of the ways above. It may change them. */
typedef kith_status kith_cover_builder(const void *context, uint32_t node_count,
                                       kith_memberships *list, kith_cover **cover,
                                       kith_error *error);
/* `before` without the communities marked in `replaced`, and with those that `build` makes of
 * `list`, which it changes. Far quicker than building it all, when they are few, and
 * with nothing to copy where the members stay the same. */
kith_status kith_cover_patch(const kith_cover *before, const bool *replaced, kith_memberships *list,
                             kith_cover_builder *build, const void *context, kith_cover **cover,
                             kith_error *error);
/* Appends the cover's memberships, labelled by community, to edit and build again. */
bool kith_cover_list(const kith_cover *cover, kith_memberships *list);
void kith_cover_free(kith_cover *cover);

/* How many memberships there are in all. */
static inline uint64_t kith_cover_size(const kith_cover *cover)
{
    return cover->member_offsets[cover->community_count];
}

static inline kith_span kith_cover_members(const kith_cover *cover, uint32_t community)
{
    const uint64_t *at = cover->member_offsets + community;
    return (kith_span){cover->members + at[0], (uint32_t)(at[1] - at[0])};
}

static inline kith_span kith_cover_of(const kith_cover *cover, uint32_t node)
{
    const uint64_t *at = cover->node_offsets + node;
    return (kith_span){cover->memberships + at[0], (uint32_t)(at[1] - at[0])};
}

static inline uint32_t kith_cover_id(const kith_cover *cover, uint32_t community)
{
    return cover->ids ? cover->ids[community] : KITH_NONE;
}

/* Of the membership at this place in `members`. */
static inline float kith_cover_strength_at(const kith_cover *cover, uint64_t place)
{
    return cover->strengths ? cover->strengths[place] : 1;
}

static inline bool kith_cover_together(const kith_cover *cover, uint32_t a, uint32_t b)
{
    return kith_span_common(kith_cover_of(cover, a), kith_cover_of(cover, b)) > 0;
}

/* 0 when the node is no member. */
float kith_cover_strength(const kith_cover *cover, uint32_t community, uint32_t node);
bool kith_cover_overlaps(const kith_cover *cover);
/* Of the communities alone; 0 for NULL. */
uint64_t kith_cover_hash(const kith_cover *cover);
/* The same communities, whatever their strengths and names. */
bool kith_cover_equal(const kith_cover *a, const kith_cover *b);

#endif
