/* The chance that two nodes are together. It is the one likelihood of all answers: either their
 * home communities are one and both nodes are at home there, or one node is in the other's too. */

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/posterior.h"

/* The overlap to expect between two sets that are one community so far, should they be parted. */
static const float OVERLAP_WHEN_PARTED = 0.08F;
static const float LEAST_DOUBT = 0.03F;

static const kith_merge *merge_into(const kith_posterior *posterior, uint32_t guest, uint32_t host)
{
    const kith_range own = posterior->parts[guest].merges;
    for (uint32_t at = own.first; at < own.end; at++)
        if (posterior->merges.items[at].parts[1] == host)
            return &posterior->merges.items[at];
    return NULL;
}

static const kith_merge *find_merge(const kith_posterior *posterior, uint32_t a, uint32_t b)
{
    uint32_t sides[2] = {kith_posterior_home(posterior, a), kith_posterior_home(posterior, b)};
    if (sides[0] == sides[1])
        sides[0] = posterior->homes[a], sides[1] = posterior->homes[b];
    if (sides[0] != sides[1]) {
        const kith_merge *merge = merge_into(posterior, sides[0], sides[1]);
        return merge ? merge : merge_into(posterior, sides[1], sides[0]);
    }
    const uint32_t halves = posterior->parts[sides[0]].halves;
    return halves != KITH_NONE && posterior->in_smaller_half[a] != posterior->in_smaller_half[b]
               ? &posterior->splits.items[halves]
               : NULL;
}

static float chance_at_home(const kith_posterior *posterior, uint32_t node)
{
    return kith_posterior_belief(posterior, node, kith_posterior_home(posterior, node)).chance;
}

static bool represents(const kith_posterior *posterior, uint32_t node)
{
    return kith_shortlist_has(&posterior->parts[posterior->homes[node]].representatives, node);
}

/* A representative that has served before, or one of the two best if the pair is in doubt. */
static bool is_usual_choice(const kith_posterior *posterior, uint32_t node, bool in_doubt)
{
    const kith_shortlist *best =
        &posterior->parts[kith_posterior_home(posterior, node)].representatives;
    return kith_shortlist_has(best, node) &&
           (kith_partners_of(&posterior->answers->partners, node).count > 0 ||
            (in_doubt && (best->items[0] == node || best->items[1] == node)));
}

/* Whether a question would put these two nodes together. */
static bool is_worth_asking(const kith_posterior *posterior, const kith_merge *merge, uint32_t a,
                            uint32_t b, float same)
{
    const bool in_doubt = KITH_MIN(same, 1 - same) > LEAST_DOUBT;
    for (int side = 0; merge && in_doubt && side < 2; side++)
        if (kith_shortlist_has(&merge->sides[side], a) &&
            kith_shortlist_has(&merge->sides[!side], b))
            return true;
    return is_usual_choice(posterior, a, in_doubt) || is_usual_choice(posterior, b, in_doubt);
}

kith_forecast kith_posterior_forecast(const kith_posterior *posterior, uint32_t a, uint32_t b)
{
    /* The one that is surer of its place stands for its community. */
    const bool turned = !represents(posterior, b) &&
                        kith_posterior_merit(posterior, a) > kith_posterior_merit(posterior, b);
    const uint32_t node = turned ? b : a, anchor = turned ? a : b;
    const uint32_t community = kith_posterior_home(posterior, anchor);
    const bool at_home = kith_posterior_home(posterior, node) == community;
    kith_belief belief = kith_posterior_belief(posterior, node, community);
    const bool stated = belief.chance >= 1;
    belief.sampled = kith_posterior_together(posterior, node, anchor);

    kith_forecast forecast = {.member.features = kith_belief_features(posterior, node, &belief)};
    const float member =
        stated ? 1
               : kith_sigmoid(kith_dot(&posterior->member_fit.weights, &forecast.member.features));
    const float both_home = chance_at_home(posterior, node) * chance_at_home(posterior, anchor);
    const float least = posterior->chain->tuning->least_overlap;
    forecast.if_apart = at_home ? OVERLAP_WHEN_PARTED : KITH_MAX(member, least);
    forecast.if_merged = both_home + (1 - both_home) * forecast.if_apart;

    const kith_merge *merge = find_merge(posterior, a, b);
    const float merged = merge ? merge->chance : (float)at_home;
    if (merge)
        forecast.merge =
            (kith_example){merge->features, forecast.if_apart, forecast.if_merged, 0, 0};
    forecast.member.floor = at_home ? (1 - merged) * forecast.if_apart : merged * both_home;
    forecast.member.ceiling = at_home ? forecast.member.floor + merged : 1;
    forecast.same =
        forecast.member.floor + (forecast.member.ceiling - forecast.member.floor) * member;
    forecast.worth_asking = (float)is_worth_asking(posterior, merge, a, b, forecast.same);
    if (stated)
        forecast.member.floor = forecast.member.ceiling;
    return forecast;
}
