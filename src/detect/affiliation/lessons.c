/* The members that were listed may be only a sample, as in a column with a few labels. A node that
 * is not listed is then no sign of anything. So each lesson's ceiling is the share of members that
 * seem to be listed, as in learning from positive and unlabelled data (Elkan and Noto 2008). */

#include "detect/affiliation/lessons.h"

#include <math.h>

#include "base/random.h"

static const float SLIP = 0.05F;
/* In whole communities, about this share of the members' closest neighbours are members. */
static const float WHOLE_SHARE = 0.8F;
static const float WHOLE_COMPLETENESS = 0.75F;
/* The Jaccard index from which a found community is the stated one, give or take a few nodes. */
static const float LEAST_LIKENESS = 0.6F;

enum {
    LEAST_MEMBERS = 3,
    MOST_PROBED = 512,
    MOST_OF_A_KIND = 400,   /* lessons from one batch of statements */
    ENOUGH_COMMUNITIES = 4, /* one or two may be of any grain */
};

typedef struct teacher {
    const kith_posterior *posterior;
    const kith_placements *heard;
    bool *fresh; /* by stated community */
    uint32_t fresh_count;
    uint32_t *matches; /* by found community: the fresh one that it is, or KITH_NONE */
    float completeness;
    kith_lessons drawn;
} teacher;

static const kith_placed_community *find(const kith_placements *placements, uint32_t id)
{
    const uint32_t number = kith_placements_find(placements, id);
    return number == KITH_NONE ? NULL : &placements->communities.items[number];
}

static bool is_teaching(const kith_placed_community *stated)
{
    return stated && !stated->dissolved && stated->confirmed >= LEAST_MEMBERS;
}

static bool has_far_more(const kith_placed_community *stated, const kith_placed_community *than)
{
    return stated->confirmed >= 2 * than->confirmed + LEAST_MEMBERS;
}

/* Most of its members have just come at once. */
static bool is_fresh(const kith_placements *before, const kith_placed_community *stated)
{
    const kith_placed_community *earlier = find(before, stated->id);
    return is_teaching(stated) && (!earlier || has_far_more(stated, earlier));
}

/* It is as it was when it taught, or near enough: most of its members have not just been withdrawn.
 */
static bool still_teaches(const kith_placements *before, const kith_placed_community *stated)
{
    const kith_placed_community *earlier = stated ? find(before, stated->id) : NULL;
    return earlier && is_teaching(stated) && !has_far_more(earlier, stated);
}

static bool is_member(const teacher *work, uint32_t node, uint32_t stated)
{
    return kith_placed_in(work->heard, node, stated) <= KITH_PLACED_IN_CHILD;
}

static bool is_fresh_membership(const teacher *work, uint64_t key)
{
    return kith_placement_kind(key) == KITH_PLACED_IN && work->fresh[kith_placement_community(key)];
}

/* Those that share most neighbours with it, for their number. */
static kith_shortlist closest_neighbours(const kith_graph *graph, uint32_t node)
{
    const kith_span around = kith_graph_neighbours(graph, node);
    kith_shortlist best = {0};
    for (uint32_t i = 0; i < around.count; i += around.count / MOST_PROBED + 1) {
        const kith_span other = kith_graph_neighbours(graph, around.items[i]);
        kith_shortlist_offer(&best, around.items[i],
                             (float)(kith_span_common(around, other) + 1) /
                                 (float)(around.count + other.count));
    }
    return best;
}

static float share_in(const teacher *work, const kith_shortlist *nodes, uint32_t stated)
{
    float count = 0;
    for (uint32_t i = 0; i < nodes->count; i++)
        count += (float)is_member(work, nodes->items[i], stated);
    return count / (float)KITH_MAX(nodes->count, 1U);
}

/* Were one member in k listed, the same would go for the members' closest neighbours. The share is
 * taken one standard error lower, as it is worse to mistake a sample for the whole. */
static float estimate_completeness(const teacher *work)
{
    const kith_u64s *keys = &work->heard->keys;
    float probed = 0, listed = 0;
    for (size_t i = 0; i < keys->count; i += keys->count / MOST_PROBED + 1) {
        if (!is_fresh_membership(work, keys->items[i]))
            continue;
        const uint32_t stated = kith_placement_community(keys->items[i]);
        kith_shortlist closest =
            closest_neighbours(work->posterior->chain->graph, kith_placement_node(keys->items[i]));
        closest.count = KITH_MIN(closest.count, LEAST_MEMBERS - 1U);
        probed += (float)(closest.count > 0);
        listed += share_in(work, &closest, stated);
    }
    const float share = listed / (probed + 1);
    const float error = sqrtf(share * (1 - share) / (probed + 1));
    return KITH_MAX(0, KITH_MIN((share - error) / WHOLE_SHARE, 1));
}

/* The smallest fresh community that has most of these representatives, or KITH_NONE. */
static uint32_t stated_for(const teacher *work, const kith_shortlist *nodes)
{
    const kith_placed_community *all = work->heard->communities.items;
    uint32_t best = KITH_NONE;
    for (uint32_t i = 0; i < nodes->count; i++) {
        const kith_placement_keys keys = kith_placements_of(work->heard, nodes->items[i]);
        for (uint32_t j = 0; j < keys.count; j++) {
            const uint32_t stated = kith_placement_community(keys.items[j]);
            if (is_fresh_membership(work, keys.items[j]) && share_in(work, nodes, stated) > 0.5F &&
                (best == KITH_NONE || all[stated].confirmed < all[best].confirmed))
                best = stated;
        }
    }
    return best;
}

static bool add(teacher *work, uint32_t stated, bool of_merge, kith_features features,
                float outcome)
{
    const kith_placed_community *community = &work->heard->communities.items[stated];
    const float listed = work->completeness;
    const float weight = KITH_MIN((float)work->fresh_count / ENOUGH_COMMUNITIES, 1);
    kith_lesson lesson = {
        community->id, of_merge, {features, SLIP * listed, (1 - SLIP) * listed, outcome, weight}};
    kith_example_round(&lesson.example);
    return kith_vec_push(&work->drawn, lesson);
}

static bool draw_merges(teacher *work, const kith_merges *merges)
{
    for (size_t i = 0; i < merges->count; i++) {
        const kith_merge *merge = &merges->items[i];
        if (!kith_merge_stands(work->posterior, merge))
            continue;
        int side = 1;
        uint32_t stated = stated_for(work, &merge->sides[side]);
        if (stated == KITH_NONE)
            stated = stated_for(work, &merge->sides[side = 0]);
        if (stated != KITH_NONE &&
            !add(work, stated, true, merge->features,
                 (float)(share_in(work, &merge->sides[!side], stated) > 0.5F)))
            return false;
    }
    return true;
}

/* `shared` is by found community, and starts as zeros. */
static void match_communities(teacher *work, uint32_t *shared)
{
    const kith_posterior *posterior = work->posterior;
    const kith_u64s *keys = &work->heard->keys;
    for (uint32_t head = 0; head < posterior->part_count; head++)
        work->matches[head] = stated_for(work, &posterior->parts[head].representatives);
    for (size_t i = 0; i < keys->count; i++) {
        const uint32_t node = kith_placement_node(keys->items[i]);
        const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
        for (uint32_t j = 0; is_fresh_membership(work, keys->items[i]) && j < beliefs.count; j++)
            shared[beliefs.items[j].community] += work->matches[beliefs.items[j].community] ==
                                                      kith_placement_community(keys->items[i]) &&
                                                  beliefs.items[j].chance > 0.5F;
    }
    for (uint32_t head = 0; head < posterior->part_count; head++) {
        const uint32_t stated = work->matches[head];
        const uint32_t listed =
            stated == KITH_NONE ? 0 : work->heard->communities.items[stated].confirmed;
        const uint32_t larger = KITH_MAX(listed, posterior->parts[head].community_size);
        if ((float)shared[head] < LEAST_LIKENESS * (float)larger)
            work->matches[head] = KITH_NONE;
    }
}

static bool draw_memberships(teacher *work)
{
    const kith_posterior *posterior = work->posterior;
    for (uint32_t node = 0; node < posterior->chain->graph->node_count; node++) {
        const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
        for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++) {
            const uint32_t stated = work->matches[at->community];
            if (stated != KITH_NONE && KITH_MIN(at->chance, 1 - at->chance) > SLIP / 2 &&
                !add(work, stated, false, kith_belief_features(posterior, node, at),
                     is_member(work, node, stated)))
                return false;
        }
    }
    return true;
}

/* Whether neither the fresh communities nor those that the edges show overlap. */
static bool is_partition(const teacher *work)
{
    const kith_u64s *keys = &work->heard->keys;
    uint32_t last = KITH_NONE, members = 0, twice = 0;
    for (size_t i = 0; i < keys->count; i++) {
        const uint32_t node = kith_placement_node(keys->items[i]);
        if (!is_fresh_membership(work, keys->items[i]))
            continue;
        if (node == last)
            return false;
        const kith_beliefs beliefs = kith_posterior_beliefs_of(work->posterior, last = node);
        uint32_t likely = 0;
        for (uint32_t j = 0; j < beliefs.count; j++)
            likely += beliefs.items[j].chance > 0.5F;
        members++;
        twice += likely > 1;
    }
    return work->fresh_count >= ENOUGH_COMMUNITIES && (float)twice < SLIP * (float)members;
}

/* Hands over a random few of those drawn. */
static bool keep_some(teacher *work, kith_lessons *lessons)
{
    kith_random random = kith_random_stream(0, work->drawn.count);
    size_t wanted = MOST_OF_A_KIND;
    for (size_t i = 0; i < work->drawn.count; i++) {
        if (kith_random_unit(&random) * (double)(work->drawn.count - i) >= (double)wanted)
            continue;
        wanted--;
        if (!kith_vec_push(lessons, work->drawn.items[i]))
            return false;
    }
    work->drawn.count = 0;
    return true;
}

static bool draw(teacher *work, kith_lessons *lessons)
{
    const kith_posterior *posterior = work->posterior;
    kith_pool pool = {0};
    uint32_t *shared = kith_pool_take(&pool, posterior->part_count, sizeof *shared);
    work->matches = kith_pool_take(&pool, posterior->part_count, sizeof *work->matches);
    work->completeness = estimate_completeness(work);
    if (!pool.failed)
        match_communities(work, shared);
    const bool ok = !pool.failed && draw_merges(work, &posterior->merges) &&
                    draw_merges(work, &posterior->splits) && keep_some(work, lessons) &&
                    draw_memberships(work) && keep_some(work, lessons);
    kith_pool_release(&pool);
    free(work->drawn.items);
    return ok;
}

static void drop_withdrawn(kith_lessons *lessons, const kith_placements *before,
                           const kith_placements *heard)
{
    size_t kept = 0;
    for (size_t i = 0; i < lessons->count; i++)
        if (still_teaches(before, find(heard, lessons->items[i].community)))
            lessons->items[kept++] = lessons->items[i];
    lessons->count = kept;
}

bool kith_lessons_update(kith_lessons *lessons, const kith_posterior *posterior,
                         kith_placements *heard, bool *any)
{
    drop_withdrawn(lessons, posterior->placements, heard);
    teacher work = {posterior, heard, .fresh = kith_alloc(heard->communities.count, sizeof(bool))};
    for (size_t i = 0; work.fresh && i < heard->communities.count; i++)
        work.fresh_count += work.fresh[i] =
            is_fresh(posterior->placements, &heard->communities.items[i]);
    *any = work.fresh_count > 0;
    const bool ok = work.fresh && (!*any || draw(&work, lessons));
    const bool partition = ok && *any && is_partition(&work);
    for (size_t i = 0; ok && i < heard->communities.count; i++) {
        kith_placed_community *stated = &heard->communities.items[i];
        const kith_placed_community *earlier = find(posterior->placements, stated->id);
        stated->whole = work.fresh[i]
                            ? work.completeness >= WHOLE_COMPLETENESS
                            : still_teaches(posterior->placements, stated) && earlier->whole;
        stated->exclusive = stated->whole && (work.fresh[i] ? partition : earlier->exclusive);
    }
    free(work.fresh);
    return ok;
}
