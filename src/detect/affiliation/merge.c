/* The log-odds that two sets of nodes are one community are a prior from the edges, plus the
 * likelihood of the answers across their border. The prior is a regression that every answer and
 * every known community teaches, so a few of them set the grain of the whole network. */

#include "detect/affiliation/merge.h"

#include <math.h>

#include "detect/affiliation/fast_math.h"

static const float DISTANT_RATIO = 0.45F; /* of the edges that chance would give */

static const double SMALL_NETWORK = 200; /* in which any community holds a large share */

static const float MOST_VARIANCE = 16; /* so that answers can always warrant a change */

static const float CONFIRMED_MERGES = 8; /* that show a coarse grain in full */

/* A part is known if this share of its nodes, and this many, are confirmed members of its owner. */
static const float KNOWN_SHARE = 0.7F;
enum { LEAST_KNOWN = 3, ENOUGH_KNOWN_EXAMPLES = 12, MOST_KNOWN_EXAMPLES = 600 };
static const float KNOWN_SLIP = 0.05F;

void kith_border_add_answer(kith_border *border, const kith_partner *partner)
{
    if (partner->weight < 0) {
        border->denial -= partner->evidence;
        return;
    }
    border->support += partner->evidence;
    border->picked += partner->picked;
    border->picked_support += partner->picked * partner->evidence;
}

void kith_border_add(kith_border *sum, const kith_border *border)
{
    sum->edges += border->edges;
    sum->closeness += border->closeness;
    sum->support += border->support;
    sum->denial += border->denial;
    sum->picked += border->picked;
    sum->picked_support += border->picked_support;
}

static bool share_family(const kith_merge *merge, const kith_posterior *posterior)
{
    const uint32_t a = posterior->parts[merge->parts[0]].block,
                   b = posterior->parts[merge->parts[1]].block;
    const uint32_t *families = posterior->chain->families;
    return a != KITH_NONE && b != KITH_NONE && families[a] > 0 && families[a] == families[b];
}

static kith_features describe(const kith_merge *merge, const kith_posterior *posterior)
{
    const kith_chain *chain = posterior->chain;
    const bool turned = merge->extents[0].volume > merge->extents[1].volume;
    const kith_extent smaller = merge->extents[turned], larger = merge->extents[!turned];
    const kith_border *border = &merge->border;
    const double expected =
        (double)smaller.volume * larger.volume / (2 * kith_chain_edges(chain) + 1);
    const bool distant = border->edges < DISTANT_RATIO * expected;
    const bool halves =
        merge->parts[0] == merge->parts[1] || (!distant && share_family(merge, posterior));
    const double between = border->edges + 0.1;
    const double size = smaller.size + larger.size;
    const double inner =
        smaller.volume - smaller.outer + larger.volume - larger.outer + 2 * between;
    const float coarseness =
        posterior->coarsening * kith_log((double)posterior->typical_size / posterior->typical_part);
    return (kith_features){{
        [KITH_MERGE_BIAS] = 1,
        [KITH_MERGE_WEIGHTED] = (float)(chain->counts != NULL),
        [KITH_MERGE_OF_HALVES] = halves,
        [KITH_MERGE_DISTANT] = (float)(distant && !halves),
        /* The edges between, against all of the smaller's, those that leave each, and chance. */
        [KITH_MERGE_VOLUME_SHARE] = kith_log(0.1 + 10 * between / smaller.volume),
        [KITH_MERGE_OUTER_SHARE] = border->edges / (smaller.outer + 1),
        [KITH_MERGE_LARGER_OUTER_SHARE] = border->edges / (larger.outer + 1),
        [KITH_MERGE_OVER_CHANCE] = KITH_MIN(0, kith_log(between / (expected + 0.1) / 3)),
        [KITH_MERGE_CLOSENESS] = kith_log((8 * border->closeness + 0.5) / (border->edges + 0.5)),
        [KITH_MERGE_SMALLER_SIZE] = kith_log(smaller.size / 8),
        [KITH_MERGE_LARGER_SIZE] = kith_log(larger.size / 16),
        /* How far the smaller is under the typical size, and how many of its edges leave it. */
        [KITH_MERGE_FRAGMENT] =
            KITH_MAX(0, coarseness + kith_log((float)posterior->typical_part / (2 * smaller.size))),
        [KITH_MERGE_OPENNESS] = smaller.outer / smaller.volume - 0.3F,
        [KITH_MERGE_DENSITY] = kith_log(4 * KITH_MAX(inner, 0.1) / (size * size)),
        /* The larger's share of the network, and how much merging the network has had. */
        [KITH_MERGE_LARGER_REACH] =
            kith_log(0.1 + 10. * larger.size / (chain->graph->node_count + SMALL_NETWORK)),
        [KITH_MERGE_COARSENESS] = coarseness,
    }};
}

/* Answers on one border often share a node, so many count for less than their sum. */
static float damped(float evidence, float independent)
{
    return evidence <= independent ? evidence : 2 * sqrtf(evidence * independent) - independent;
}

/* Pairs that were picked for being together are like edges. Were the two sets one community, a
 * share of those in it would cross the border, so each that does not cancels some support. */
static float picked_correction(const kith_merge *merge)
{
    const kith_extent *sides = merge->extents;
    const float size = sides[0].size + sides[1].size;
    const float crossing = 2 * sides[0].size * sides[1].size / (size * size);
    const float picked = sides[0].picked + sides[1].picked + merge->border.picked;
    return KITH_MIN(merge->border.picked_support, -picked * kith_log(1 - crossing));
}

void kith_merge_weigh(kith_merge *merge, const kith_posterior *posterior)
{
    const kith_tuning *tuning = posterior->chain->tuning;
    merge->features = describe(merge, posterior);
    merge->variance = kith_regression_variance(&posterior->merge_fit, &merge->features);
    /* The mean over the weights, in the form of MacKay's approximation. */
    const float prior = kith_dot(&posterior->merge_fit.weights, &merge->features) /
                        sqrtf(1 + tuning->moderation * merge->variance);
    const float support = merge->border.support - picked_correction(merge);
    merge->chance = kith_sigmoid(
        KITH_MAX(-2 * tuning->surest_merge, KITH_MIN(prior, tuning->surest_merge)) +
        damped(support, tuning->independent_evidence) -
        damped(merge->border.denial, tuning->independent_evidence * tuning->denial_gain));
}

bool kith_merge_warrants(const kith_merge *merge, float chance, const kith_tuning *tuning)
{
    return chance > 0.5F &&
           chance > kith_sigmoid(tuning->caution * sqrtf(KITH_MIN(merge->variance, MOST_VARIANCE)));
}

static bool is_known(const kith_part *part)
{
    return part->placed >= LEAST_KNOWN && (float)part->placed >= KNOWN_SHARE * (float)part->size;
}

static bool add_known(kith_examples *examples, const kith_merge *merge,
                      const kith_posterior *posterior, bool one)
{
    return kith_vec_push(
        examples, (kith_example){describe(merge, posterior), KNOWN_SLIP, 1 - KNOWN_SLIP, one, 1});
}

/* A known part and the one that it has most edges with are one only if they have one owner. */
static bool add_known_border(kith_examples *examples, const kith_posterior *posterior,
                             uint32_t index)
{
    const kith_part *part = &posterior->parts[index];
    const kith_crossing *best = NULL;
    for (uint32_t i = 0; i < part->crossing_count; i++) {
        const kith_crossing *over = &posterior->crossings.items[part->first_crossing + i];
        if (posterior->parts[over->part].size > 1 &&
            (!best || over->border.edges > best->border.edges))
            best = over;
    }
    if (!best)
        return true;
    const kith_part *other = &posterior->parts[best->part];
    const kith_merge merge = {
        {index, best->part}, {part->extent, other->extent}, .border = best->border};
    return add_known(examples, &merge, posterior, other->owner == part->owner);
}

bool kith_posterior_learn(kith_posterior *posterior)
{
    const kith_examples *answered = &posterior->answers->merge_examples;
    const size_t most = answered->count + MOST_KNOWN_EXAMPLES;
    float confirmed = 0;
    for (const kith_example *at = answered->items; at && at < answered->items + answered->count;
         at++)
        confirmed += at->weight * at->outcome * (1 - at->features.values[KITH_MERGE_OF_HALVES]);
    posterior->coarsening = KITH_MIN(confirmed / CONFIRMED_MERGES, 1);
    kith_examples examples = {0};
    bool ok = true;
    for (size_t i = 0; ok && answered->items && i < answered->count; i++)
        ok = kith_vec_push(&examples, answered->items[i]);
    for (size_t i = 0; ok && i < posterior->splits.count; i++) {
        const kith_merge *halves = &posterior->splits.items[i];
        if (examples.count < most - MOST_KNOWN_EXAMPLES / 2 && halves->stated_denial == 0 &&
            is_known(&posterior->parts[halves->parts[0]]))
            ok = add_known(&examples, halves, posterior, true);
    }
    for (uint32_t index = 0; ok && index < posterior->part_count && examples.count < most; index++)
        if (is_known(&posterior->parts[index]))
            ok = add_known_border(&examples, posterior, index);
    /* One or two known communities may be of any grain. */
    const size_t known = examples.count - answered->count;
    for (size_t i = answered->count; ok && i < examples.count; i++)
        examples.items[i].weight = KITH_MIN((float)known / ENOUGH_KNOWN_EXAMPLES, 1);
    if (ok)
        kith_regression_fit(&posterior->merge_fit, posterior->chain->tuning->merge_prior,
                            examples.items, examples.count);
    free(examples.items);
    return ok;
}
