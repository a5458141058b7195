#include "detect/affiliation/sources/labelled.h"

#include <string.h>

#include "base/random.h"

enum { MOST_PAIR_COMMUNITIES = 64 };

/* Labels below the number of stated communities are their places. */
static bool add_with_parents(const kith_stated *stated, uint32_t node, uint32_t label,
                             kith_memberships *list)
{
    if (label >= stated->communities.count)
        return kith_vec_push(list, (kith_membership){node, label, 1});
    for (; label != KITH_NONE; label = stated->communities.items[label].parent)
        if (!stated->communities.items[label].dissolved &&
            !kith_vec_push(list, (kith_membership){node, label, 1}))
            return false;
    return true;
}

static void vote(const kith_pair_labels *pairs, kith_span nodes, uint32_t *votes)
{
    for (uint32_t i = 0; i < nodes.count; i++)
        if (pairs->labels[nodes.items[i]] != KITH_NONE)
            votes[pairs->labels[nodes.items[i]]]++;
}

/* A community that pairs prove is the stated one that was meant for most of its nodes, if any. */
static void match_stated(const kith_constraints *constraints, const kith_pair_labels *pairs,
                         uint32_t *labels)
{
    const kith_stated *stated = &constraints->stated;
    uint32_t needed[MOST_PAIR_COMMUNITIES] = {0};
    for (uint32_t node = 0; node < constraints->node_count; node++)
        vote(pairs, (kith_span){&node, 1}, needed);
    for (uint32_t i = 0; i < pairs->count; i++) {
        needed[i] = needed[i] / 3 + 1;
        labels[i] = (uint32_t)stated->communities.count + i;
    }
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        uint32_t votes[MOST_PAIR_COMMUNITIES] = {0};
        vote(pairs, community->members, votes);
        vote(pairs, community->anchors, votes);
        vote(pairs, community->hints, votes);
        for (uint32_t i = 0; i < pairs->count; i++)
            if (votes[i] >= needed[i])
                needed[i] = votes[i] + 1, labels[i] = place;
    }
}

/* What people stated of a node goes before what the pairs say of it. */
static bool add_pair_labels(const kith_constraints *constraints, const kith_pair_labels *pairs,
                            bool *settled, kith_memberships *list)
{
    const kith_stated *stated = &constraints->stated;
    uint32_t labels[MOST_PAIR_COMMUNITIES];
    match_stated(constraints, pairs, labels);
    for (size_t i = 0; i < list->count; i++)
        settled[list->items[i].node] = true;
    bool ok = true;
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_span anchors = stated->communities.items[place].anchors;
        for (uint32_t i = 0; ok && i < anchors.count; i++)
            if (pairs->labels[anchors.items[i]] != KITH_NONE && !settled[anchors.items[i]])
                ok = add_with_parents(stated, anchors.items[i], place, list);
    }
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        for (uint32_t i = 0; i < community->anchors.count; i++)
            settled[community->anchors.items[i]] = true;
        for (uint32_t i = 0; i < community->excluded.count; i++)
            settled[community->excluded.items[i]] = true;
    }
    for (uint32_t node = 0; ok && node < constraints->node_count; node++)
        if (pairs->labels[node] != KITH_NONE && !settled[node])
            ok = add_with_parents(stated, node, labels[pairs->labels[node]], list);
    memset(settled, 0, constraints->node_count * sizeof *settled);
    return ok;
}

static bool list_once(kith_labelled *labelled, bool *listed, uint32_t node)
{
    if (listed[node] || kith_cover_of(labelled->known, node).count == 0)
        return true;
    listed[node] = true;
    return kith_vec_push(&labelled->nodes, node);
}

static bool build(kith_labelled *labelled, const kith_constraints *constraints,
                  const kith_memberships *list, bool *listed)
{
    const kith_stated *stated = &constraints->stated;
    uint32_t *ids = kith_alloc_raw(stated->communities.count, sizeof *ids);
    for (size_t place = 0; ids && place < stated->communities.count; place++)
        ids[place] = stated->communities.items[place].id;
    kith_error error;
    bool ok = ids && kith_cover_build_with_ids(constraints->node_count, list->items, list->count,
                                               ids, stated->communities.count, &labelled->known,
                                               &error) == KITH_OK;
    free(ids);
    for (size_t i = 0; ok && i < stated->placements.count; i++)
        ok = list_once(labelled, listed, stated->placements.items[i].node);
    for (uint32_t i = 0; ok && i < constraints->count; i++)
        ok = list_once(labelled, listed, constraints->links[i].b) &&
             list_once(labelled, listed, constraints->links[i].a);
    for (size_t i = 0; ok && i < list->count; i++)
        ok = list_once(labelled, listed, list->items[i].node);
    return ok;
}

bool kith_label_nodes(kith_labelled *labelled, const kith_constraints *constraints,
                      const kith_pair_labels *pairs)
{
    const kith_stated *stated = &constraints->stated;
    *labelled = (kith_labelled){0};
    kith_memberships list = {0};
    bool *marks = kith_alloc(constraints->node_count, sizeof *marks);
    bool ok = marks != NULL;
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_span members = stated->communities.items[place].members;
        for (uint32_t i = 0; ok && i < members.count; i++)
            ok = add_with_parents(stated, members.items[i], place, &list);
    }
    ok = ok && (!pairs || add_pair_labels(constraints, pairs, marks, &list)) &&
         (list.count == 0 || build(labelled, constraints, &list, marks));
    free(list.items);
    free(marks);
    return ok;
}

void kith_labelled_release(kith_labelled *labelled)
{
    kith_cover_free(labelled->known);
    free(labelled->nodes.items);
    *labelled = (kith_labelled){0};
}

/* The numbers of communities shift as nodes come. */
static uint64_t lasting_name(const kith_cover *known, uint32_t community)
{
    const uint32_t id = kith_cover_id(known, community);
    return id != KITH_NONE ? id : ~(uint64_t)kith_cover_members(known, community).items[0];
}

uint64_t kith_labelled_hash(const kith_labelled *labelled, size_t count)
{
    const kith_cover *known = labelled->known;
    uint64_t hash = count;
    for (size_t i = 0; i < count; i++) {
        const kith_span own = kith_cover_of(known, labelled->nodes.items[i]);
        hash = kith_mix(hash + labelled->nodes.items[i]);
        for (uint32_t j = 0; j < own.count; j++)
            hash += kith_mix(lasting_name(known, own.items[j]));
    }
    return hash | 1;
}
