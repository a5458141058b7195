#include "detect/affiliation/sources/calibration.h"

#include <math.h>

#include "detect/affiliation/fast_math.h"

enum { BIAS, SCORE, MARGIN };
enum { BLOCK_ODDS = 1, NODE_ODDS, IN_LABELLED_BLOCK, BEST_SCORE };

/* How far each weight varies from network to network. */
static const float BIAS_SPREAD = 1, SCORE_SPREAD = 3, MARGIN_SPREAD = 3;
static const float ODDS_SPREAD = 0.2F;
static const float LEAST_TYPICAL_SCORE = 0.3F, TYPICAL_SCORE_RATIO = 0.75F;
static const float POOR_SHARE = 0.25F;
static const float MOST_SURPRISE = 8;
static const double PURE_PAIRS = 3; /* that the blocks are credited with before any label */
static const float LEAST_COVERAGE = 0.03F;

/* Its margin is over the best community that it competes with. A parent or a child is no rival. */
static kith_features membership_features(const kith_calibration *calibration,
                                         const kith_score_row *row, uint32_t place,
                                         uint32_t ruled_out)
{
    float rival = 0;
    for (uint32_t i = 0; i < row->count; i++)
        if (i != place && !(ruled_out >> i & 1)) {
            const float overlap =
                kith_overlap(calibration, row->communities[place], row->communities[i]);
            rival = KITH_MAX(rival, row->centred[i] * (1 - overlap));
        }
    return (kith_features){
        {[BIAS] = 1, [SCORE] = row->scores[place] - 0.5F, [MARGIN] = row->centred[place] - rival}};
}

bool kith_in_unlabelled_block(const kith_calibration *calibration, uint32_t node)
{
    const uint32_t block = calibration->blocks[node];
    return block != KITH_NONE &&
           calibration->block_labels[block] == (kith_cover_of(calibration->known, node).count > 0);
}

static float best_score(const kith_score_row *row)
{
    return row->count > 0 ? row->scores[0] : 0;
}

static kith_features novelty_features(const kith_calibration *calibration, uint32_t node)
{
    const kith_score_row *row = &calibration->rows[node];
    const bool alone = kith_in_unlabelled_block(calibration, node);
    const float size = alone ? (float)calibration->block_sizes[calibration->blocks[node]] - 1 : 0;
    return (kith_features){{
        [BIAS] = 1,
        [BLOCK_ODDS] = alone ? calibration->block_novelty +
                                   KITH_MIN(calibration->surprise * size, MOST_SURPRISE)
                             : 0,
        [NODE_ODDS] = alone ? 0 : calibration->node_novelty,
        [IN_LABELLED_BLOCK] = alone ? 0 : 1,
        [BEST_SCORE] = best_score(row) - calibration->typical_score,
    }};
}

static bool is_singleton(const kith_cover *known, uint32_t community)
{
    return kith_cover_members(known, community).count == 1;
}

static bool is_novel(const kith_cover *known, uint32_t node)
{
    const kith_span own = kith_cover_of(known, node);
    for (uint32_t i = 0; i < own.count; i++)
        if (!is_singleton(known, own.items[i]))
            return false;
    return true;
}

/* One node in both is not counted, as it would then vouch for itself. */
static void measure_overlaps(kith_calibration *calibration, const kith_labelled *labelled)
{
    const kith_cover *known = labelled->known;
    const size_t count = known->community_count;
    for (size_t i = 0; i < labelled->nodes.count; i++) {
        const kith_span own = kith_cover_of(known, labelled->nodes.items[i]);
        for (uint32_t a = 0; a < own.count; a++)
            for (uint32_t b = 0; b < own.count; b++)
                calibration->overlaps[own.items[a] * count + own.items[b]]++;
    }
    for (uint32_t a = 0; a < count; a++)
        for (uint32_t b = 0; b < count; b++) {
            float *both = &calibration->overlaps[a * count + b];
            const uint32_t smaller =
                KITH_MIN(kith_cover_members(known, a).count, kith_cover_members(known, b).count);
            *both = *both > 1 ? (*both - 1) / (float)(smaller - 1) : 0;
        }
}

/* Under 1 once more communities are known than the sampler found. */
static double enough_blocks(const kith_calibration *calibration)
{
    double count = 0;
    for (uint32_t block = 0; block < calibration->known->node_count; block++)
        count += calibration->block_sizes[block] > 2;
    const double ratio = KITH_MIN(count / calibration->known->community_count, 1);
    return ratio * ratio;
}

/* Good and Turing's estimate, over blocks: the next one is new about as often as a labelled block
 * has its main community to itself. */
static bool estimate_novelty(kith_calibration *calibration, const kith_labelled *labelled,
                             float coverage, float prior)
{
    const kith_cover *known = labelled->known;
    uint64_t *keys = kith_alloc_raw(kith_cover_size(known), sizeof *keys);
    uint32_t *led = kith_alloc(known->community_count, sizeof *led);
    size_t count = 0;
    double novel_nodes = 0, blocks = 0, novel_blocks = 0, in_blocks = 0, in_main = 0;
    for (size_t i = 0; keys && i < labelled->nodes.count; i++) {
        const uint32_t node = labelled->nodes.items[i], block = calibration->blocks[node];
        const kith_span own = kith_cover_of(known, node);
        novel_nodes += is_novel(known, node);
        for (uint32_t j = 0; block != KITH_NONE && j < own.count; j++)
            keys[count++] = (uint64_t)block << 32 | own.items[j];
        if (block != KITH_NONE)
            calibration->block_labels[block]++, in_blocks++;
    }
    if (count > 0)
        kith_sort_u64(keys, count);
    for (size_t i = 0, run = 1, longest = 0, main = 0; led && i < count; i++, run++) {
        if (run > longest)
            longest = run, main = (uint32_t)keys[i];
        if (i + 1 == count || keys[i + 1] != keys[i])
            run = 0;
        if (i + 1 == count || keys[i + 1] >> 32 != keys[i] >> 32)
            led[main]++, blocks++, in_main += (double)longest, longest = 0;
    }
    for (uint32_t community = 0; led && community < known->community_count; community++)
        novel_blocks += led[community] == 1;
    const double uncovered = 1 - KITH_MAX(coverage, LEAST_COVERAGE);
    const double of_blocks = (novel_blocks + prior) / (blocks + 1);
    calibration->block_novelty = kith_logit(KITH_MAX(of_blocks, uncovered));
    /* The first node of a block is in its main community by definition. */
    const double purity = (in_main - blocks + PURE_PAIRS) / (in_blocks - blocks + PURE_PAIRS);
    const double match = purity * KITH_MAX(of_blocks, uncovered) * enough_blocks(calibration);
    calibration->block_match = (float)(match * match);
    calibration->node_novelty =
        kith_logit((novel_nodes + 0.5) / ((double)labelled->nodes.count + 1));
    const bool ok = keys && led;
    free(keys);
    free(led);
    return ok;
}

/* Were the labels drawn at random, a large block of a known community would seldom have none. */
static void measure_labels(kith_calibration *calibration, const kith_labelled *labelled)
{
    const uint32_t node_count = labelled->known->node_count;
    const double count = (double)labelled->nodes.count;
    double scores = 0;
    for (size_t i = 0; i < labelled->nodes.count; i++)
        scores += best_score(&calibration->rows[labelled->nodes.items[i]]);
    for (uint32_t node = 0; node < node_count; node++)
        if (calibration->blocks[node] != KITH_NONE)
            calibration->block_sizes[calibration->blocks[node]]++;
    calibration->typical_score =
        KITH_MAX(LEAST_TYPICAL_SCORE, TYPICAL_SCORE_RATIO * (float)(scores / count));
    calibration->surprise = -kith_log(1 - count / (node_count + 1));
}

static float best_fit(const kith_score_row *row)
{
    float best = 0;
    for (uint32_t i = 0; i < row->count; i++)
        best = KITH_MAX(best, row->centred[i]);
    return best;
}

/* People who place whole communities leave just the strangers unlabelled. That shows as more
 * unlabelled nodes that fit poorly than there are among the labelled ones. */
static void estimate_strangers(kith_calibration *calibration, const kith_u32s *nodes)
{
    float low = 0, high = 4;
    for (int halving = 0; halving < 12; halving++) {
        const float middle = (low + high) / 2;
        float below = 0;
        for (size_t i = 0; i < nodes->count; i++)
            below += best_fit(&calibration->rows[nodes->items[i]]) < middle ? 1 : 0;
        *(below < POOR_SHARE * (float)nodes->count ? &low : &high) = middle;
    }
    double poor = 0, unlabelled = 0;
    for (uint32_t node = 0; node < calibration->known->node_count; node++)
        if (kith_cover_of(calibration->known, node).count == 0)
            unlabelled++, poor += best_fit(&calibration->rows[node]) < low;
    const double variance =
        POOR_SHARE * (1 - POOR_SHARE) * (1 / (double)nodes->count + 1 / (unlabelled + 1));
    const double expected = POOR_SHARE + 2 * sqrt(variance), found = poor / (unlabelled + 1);
    calibration->poor_fit = low;
    calibration->stranger =
        found > expected ? (float)((found - expected) / (1 - expected) / found) : 0;
}

static kith_features fit(const kith_weight_prior *prior, const kith_example *examples, size_t count)
{
    kith_regression regression;
    kith_regression_fit(&regression, prior, examples, count);
    return regression.weights;
}

static void fit_membership(kith_calibration *calibration, const kith_u32s *nodes,
                           const kith_tuning *tuning, kith_example *examples)
{
    const kith_cover *known = calibration->known;
    size_t count = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        const kith_score_row *row = &calibration->rows[nodes->items[i]];
        const kith_span own = kith_cover_of(known, nodes->items[i]);
        for (uint32_t j = 0; j < row->count && !is_novel(known, nodes->items[i]); j++) {
            const bool member = kith_span_has(own, row->communities[j]);
            if (!member || !is_singleton(known, row->communities[j]))
                examples[count++] =
                    (kith_example){membership_features(calibration, row, j, 0), 0, 1, member, 1};
        }
    }
    const kith_weight_prior prior[KITH_FEATURES] = {
        [BIAS] = {tuning->score_bias, BIAS_SPREAD},
        [SCORE] = {tuning->score_weight, SCORE_SPREAD},
        [MARGIN] = {tuning->margin_weight, MARGIN_SPREAD},
    };
    calibration->membership = fit(prior, examples, count);
}

static void fit_novelty(kith_calibration *calibration, const kith_u32s *nodes,
                        const kith_tuning *tuning, kith_example *examples)
{
    for (size_t i = 0; i < nodes->count; i++)
        examples[i] = (kith_example){novelty_features(calibration, nodes->items[i]), 0, 1,
                                     is_novel(calibration->known, nodes->items[i]), 1};
    const kith_weight_prior prior[KITH_FEATURES] = {
        [BIAS] = {0, BIAS_SPREAD / 2},
        [BLOCK_ODDS] = {1, ODDS_SPREAD},
        [NODE_ODDS] = {1, ODDS_SPREAD},
        [IN_LABELLED_BLOCK] = {-1, BIAS_SPREAD},
        [BEST_SCORE] = {-tuning->novelty_weight, SCORE_SPREAD},
    };
    calibration->novelty = fit(prior, examples, nodes->count);
}

bool kith_calibrate(kith_calibration *calibration, const kith_labelled *labelled,
                    const kith_process *process, const uint32_t *blocks, const kith_tuning *tuning)
{
    const kith_cover *known = labelled->known;
    const size_t count = known->community_count;
    *calibration = (kith_calibration){
        .known = known,
        .rows = process->rows,
        .blocks = blocks,
        .overlaps = kith_alloc(count * count, sizeof(float)),
        .block_sizes = kith_alloc(known->node_count, sizeof(uint32_t)),
        .block_labels = kith_alloc(known->node_count, sizeof(uint32_t)),
    };
    kith_example *examples = kith_alloc_raw(process->nodes.count * KITH_SCORED, sizeof *examples);
    bool ok =
        examples && calibration->overlaps && calibration->block_labels && calibration->block_sizes;
    if (ok)
        measure_labels(calibration, labelled);
    ok = ok && estimate_novelty(calibration, labelled, process->coverage, tuning->novelty_prior);
    if (ok) {
        measure_overlaps(calibration, labelled);
        estimate_strangers(calibration, &process->nodes);
        fit_membership(calibration, &process->nodes, tuning, examples);
        fit_novelty(calibration, &process->nodes, tuning, examples);
    }
    free(examples);
    return ok;
}

void kith_calibration_release(kith_calibration *calibration)
{
    free(calibration->overlaps);
    free(calibration->block_labels);
    free(calibration->block_sizes);
    *calibration = (kith_calibration){0};
}

void kith_calibrated_chances(const kith_calibration *calibration, uint32_t node, uint32_t ruled_out,
                             float chances[KITH_SCORED])
{
    const kith_score_row *row = &calibration->rows[node];
    for (uint32_t i = 0; i < row->count; i++) {
        const kith_features features = membership_features(calibration, row, i, ruled_out);
        chances[i] =
            ruled_out >> i & 1 ? 0 : kith_sigmoid(kith_dot(&calibration->membership, &features));
    }
}

float kith_calibrated_novelty(const kith_calibration *calibration, uint32_t node)
{
    const kith_features features = novelty_features(calibration, node);
    const float fitted = kith_sigmoid(kith_dot(&calibration->novelty, &features));
    const bool suspect = kith_cover_of(calibration->known, node).count == 0 &&
                         best_fit(&calibration->rows[node]) < calibration->poor_fit;
    return suspect ? KITH_MAX(fitted, calibration->stranger) : fitted;
}
