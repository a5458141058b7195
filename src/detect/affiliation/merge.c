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
static const float LIKELIEST_PIECE = 0.3F;

void kith_border_add_answer(kith_border *border, const kith_partner *partner)
{
    if (partner->weight < 0) {
        border->denial -= partner->evidence;
        border->parted += partner->picked;
        border->parted_denial -= partner->picked * partner->evidence;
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
    sum->parted += border->parted;
    sum->parted_denial += border->parted_denial;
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

/* Of the pairs in the two sets together, the share that cross the border. */
static float crossing_share(const kith_merge *merge)
{
    const float a = merge->extents[0].size, b = merge->extents[1].size;
    return 2 * a * b / ((a + b) * (a + b));
}

/* Pairs that were picked for being together are like edges. A correction has to cross some border,
 * so it says little for one between sets that hold most of the network. Were the two sets one
 * community, a share of the pairs in it would cross, so each that does not cancels some support.
 * And a node on the wrong side gives as many "different" inside as "same" across. */
static float net_support(const kith_merge *merge, const kith_chain *chain)
{
    const kith_extent *sides = merge->extents;
    const kith_border *border = &merge->border;
    if (border->picked_support == 0)
        return border->support;
    const float share = (sides[0].size + sides[1].size) / (float)chain->graph->node_count;
    const float most = border->picked * kith_log(2 / share);
    const float support =
        border->picked > 0 ? KITH_MIN(border->picked_support, most) : border->picked_support;
    const float picked = sides[0].picked + sides[1].picked + border->picked;
    const float misplaced = (sides[0].parted + sides[1].parted) / KITH_MAX(border->picked, 1);
    const float cancelled = support * misplaced - picked * kith_log(1 - crossing_share(merge));
    return border->support - border->picked_support + KITH_MAX(support - cancelled, 0);
}

/* Corrections that part two nodes say that a community is two only as far as clearly more of them
 * cross the border than would by chance. A single misplaced node can give many. */
static float net_denial(const kith_merge *merge, const kith_tuning *tuning)
{
    const kith_border *border = &merge->border;
    const float crossing = crossing_share(merge);
    const float expected =
        (merge->extents[0].parted + merge->extents[1].parted) * crossing / (1 - crossing);
    const float by_chance = expected + tuning->parting_margin * sqrtf(expected);
    return border->denial -
           border->parted_denial * KITH_MIN(by_chance / KITH_MAX(border->parted, 1), 1);
}

/* Once answers have shown communities of many blocks, a set far under their size may be a piece of
 * any of them, whatever the edges say. Its host is then drawn by size. The result stays under one
 * half: it gets the piece asked about, and merges nothing. */
static float least_log_odds(const kith_merge *merge, const kith_posterior *posterior)
{
    const kith_tuning *tuning = posterior->chain->tuning;
    const float typical = (float)posterior->typical_size;
    const float smaller = KITH_MIN(merge->extents[0].size, merge->extents[1].size);
    const float larger = KITH_MAX(merge->extents[0].size, merge->extents[1].size);
    const float coarse = posterior->coarsening * (1 - (float)posterior->typical_part / typical);
    const float shortfall = 1 - tuning->piece_ratio * smaller / typical;
    const float chance = tuning->piece_gain * KITH_MAX(coarse, 0) * KITH_MAX(shortfall, 0) *
                         larger / (float)posterior->chain->graph->node_count;
    const float lowest = -2 * tuning->surest_merge;
    return chance > 0 ? KITH_MAX(kith_logit(KITH_MIN(chance, LIKELIEST_PIECE)), lowest) : lowest;
}

void kith_merge_weigh(kith_merge *merge, const kith_posterior *posterior)
{
    const kith_tuning *tuning = posterior->chain->tuning;
    merge->features = describe(merge, posterior);
    merge->variance = kith_regression_variance(&posterior->merge_fit, &merge->features);
    /* The mean over the weights, in the form of MacKay's approximation. */
    const float prior = kith_dot(&posterior->merge_fit.weights, &merge->features) /
                        sqrtf(1 + tuning->moderation * merge->variance);
    const float least = least_log_odds(merge, posterior);
    merge->chance = kith_sigmoid(
        KITH_MAX(least, KITH_MIN(prior, tuning->surest_merge)) +
        damped(net_support(merge, posterior->chain), tuning->independent_evidence) -
        damped(net_denial(merge, tuning), tuning->independent_evidence * tuning->denial_gain));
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
