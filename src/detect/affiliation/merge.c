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
        /* The edges between, against all of the smaller's, and those that leave each. */
        [KITH_MERGE_VOLUME_SHARE] = kith_log(0.1 + 10 * between / smaller.volume),
        [KITH_MERGE_OUTER_SHARE] = border->edges / (smaller.outer + 1),
        [KITH_MERGE_LARGER_OUTER_SHARE] = border->edges / (larger.outer + 1),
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
        [KITH_MERGE_LIKENESS] = merge->likeness,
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

void kith_posterior_learn(kith_posterior *posterior)
{
    const kith_examples *examples = &posterior->answers->merge_examples;
    float confirmed = 0;
    for (size_t i = 0; i < examples->count; i++) {
        const kith_example *at = &examples->items[i];
        confirmed += at->weight * at->outcome * (1 - at->features.values[KITH_MERGE_OF_HALVES]);
    }
    posterior->coarsening = KITH_MIN(confirmed / CONFIRMED_MERGES, 1);
    kith_regression_fit(&posterior->merge_fit, posterior->chain->tuning->merge_prior,
                        examples->items, examples->count);
}

bool kith_merge_stands(const kith_posterior *posterior, const kith_merge *merge)
{
    const kith_part *guest = &posterior->parts[merge->parts[0]];
    if (merge->parts[0] == merge->parts[1])
        return guest->halves != KITH_NONE;
    const size_t place = (size_t)(merge - posterior->merges.items);
    return place >= guest->merges.first && place < guest->merges.end &&
           (merge->made || posterior->parts[merge->parts[1]].community == merge->parts[1]);
}
