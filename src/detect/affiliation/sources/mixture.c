/* The regression knows only the communities with labelled nodes. What it leaves for a new one goes
 * to the untouched communities that the sampler has the node in. The sampler's share is the one
 * under which the mean would have forecast the placements best, by squared error (stacking). */
#include "detect/affiliation/sources/mixture.h"

#include <string.h>

static const float LEAST_CHANCE = 0.01F;

static void add(kith_mixture *mixture, uint32_t community, float chance)
{
    if (chance <= 0)
        return;
    if (mixture->sums[community] == 0)
        mixture->touched.items[mixture->touched.count++] = community;
    mixture->sums[community] += chance;
}

/* The community that one of the sampler's counts as. */
static uint32_t counted_as(const kith_mixture *mixture, uint32_t sampled)
{
    const uint32_t known = mixture->known_as[sampled];
    return known == KITH_NONE ? sampled : mixture->numbers[known];
}

static void number_known(kith_mixture *mixture)
{
    const kith_cover *known = mixture->calibration->known;
    memset(mixture->known_as, 0xff, mixture->community_count * sizeof *mixture->known_as);
    for (uint32_t c = 0; c < known->community_count; c++) {
        const uint32_t stated =
            kith_placements_find(mixture->posterior->placements, kith_cover_id(known, c));
        mixture->numbers[c] = stated != KITH_NONE ? stated : mixture->posterior->part_room + c;
        mixture->known_as[mixture->numbers[c]] = c;
    }
}

/* An untouched community is the one that pairs prove for most of its labelled members. */
static bool match_proven(kith_mixture *mixture)
{
    const kith_posterior *posterior = mixture->posterior;
    const kith_cover *known = mixture->calibration->known;
    kith_u64s votes = {0};
    bool ok = true;
    for (uint32_t c = 0; c < known->community_count; c++) {
        const kith_span members = kith_cover_members(known, c);
        for (uint32_t i = 0; kith_cover_id(known, c) == KITH_NONE && i < members.count; i++) {
            const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, members.items[i]);
            for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
                if (ok && at->chance > 0.5F && at->community >= posterior->stated_count)
                    ok = kith_vec_push(&votes, (uint64_t)at->community << 32 | c);
        }
    }
    if (votes.count > 0)
        kith_sort_u64(votes.items, votes.count);
    for (size_t first = 0, end = 0, most = 0; first < votes.count; first = end) {
        while (end < votes.count && votes.items[end] == votes.items[first])
            end++;
        uint32_t *match = &mixture->known_as[votes.items[first] >> 32];
        if (*match == KITH_NONE || end - first > most)
            most = end - first, *match = (uint32_t)votes.items[first];
    }
    free(votes.items);
    return ok;
}

/* A community's is the mean of its members'. One that people named exists, even with no confirmed
 * member, and so does one that a later update makes. */
static void measure_novelties(kith_mixture *mixture)
{
    const kith_posterior *posterior = mixture->posterior;
    for (uint32_t node = 0; node < posterior->chain->graph->node_count; node++) {
        const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
        const float novelty = kith_calibrated_novelty(mixture->calibration, node);
        for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
            if (kith_belief_is_listed(posterior, at)) {
                mixture->novelties[at->community] += at->chance * novelty;
                mixture->sums[at->community] += at->chance;
            }
    }
    for (uint32_t part = 0; part < posterior->part_room; part++) {
        const bool measured = part >= posterior->stated_room && mixture->sums[part] > 0;
        mixture->novelties[part] = measured ? mixture->novelties[part] / mixture->sums[part] : 1;
        mixture->sums[part] = 0;
    }
}

static uint32_t ruled_out(const kith_mixture *mixture, uint32_t node, const kith_score_row *row)
{
    const kith_posterior *posterior = mixture->posterior;
    const kith_partner_list partners = kith_partners_of(&posterior->answers->partners, node);
    uint32_t bits = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        const uint32_t known = row->communities[i];
        const uint32_t stated = kith_posterior_stated(posterior, mixture->numbers[known]);
        bool out = stated != KITH_NONE &&
                   (posterior->placements->communities.items[stated].locked ||
                    kith_placed_in(posterior->placements, node, stated) == KITH_PLACED_OUT);
        for (uint32_t j = 0; j < partners.count && !out; j++)
            out = partners.items[j].weight < 0 &&
                  kith_span_has(kith_cover_of(mixture->calibration->known, partners.items[j].node),
                                known);
        bits |= (uint32_t)out << i;
    }
    return bits;
}

/* Adds the regression's chances for a node, as if it had no label. */
static void add_regression(kith_mixture *mixture, uint32_t node, float weight)
{
    const kith_calibration *calibration = mixture->calibration;
    const kith_beliefs beliefs = kith_posterior_beliefs_of(mixture->posterior, node);
    const float novelty = kith_calibrated_novelty(calibration, node);
    const bool unheard = kith_in_unlabelled_block(calibration, node);
    float total = 0, placed = 0, elsewhere = 0;
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++) {
        if (!kith_belief_is_listed(mixture->posterior, at))
            continue;
        /* With no labelled node near, "none of these" only says that the regression cannot tell. */
        const float share = mixture->known_as[at->community] == KITH_NONE
                                ? mixture->novelties[at->community]
                            : unheard ? novelty
                                      : -1;
        total += at->chance;
        if (share >= 0)
            placed += at->chance, elsewhere += at->chance * share;
        add(mixture, counted_as(mixture, at->community), weight * at->chance * share);
    }
    /* A node that the sampler has in several communities can be in a known and a new one. */
    const float rest = KITH_MAX(total, 1.F) - placed;
    const float left = KITH_MIN(placed - elsewhere + rest * (1 - novelty), 1.F);
    const kith_score_row *row = &calibration->rows[node];
    float chances[KITH_SCORED];
    kith_calibrated_chances(calibration, node, ruled_out(mixture, node, row), chances);
    for (uint32_t i = 0; i < row->count; i++)
        add(mixture, mixture->numbers[row->communities[i]], weight * left * chances[i]);
}

/* The terms of a least-squares fit. */
typedef struct errors {
    double product, square;
} errors;

static void compare(errors *sum, double weight, float outcome, float sampled, float regressed)
{
    sum->product += weight * (outcome - regressed) * (sampled - regressed);
    sum->square += weight * (sampled - regressed) * (sampled - regressed);
}

/* Communities that are younger than the forecast count as one with the untouched ones. */
static void judge(const kith_calibration *calibration, const kith_node_forecast *forecast,
                  double weight, errors *sum)
{
    const kith_cover *known = calibration->known;
    const kith_span own = kith_cover_of(known, forecast->node);
    const kith_score_row *row = &calibration->rows[forecast->node];
    float younger = kith_calibrated_novelty(calibration, forecast->node), chances[KITH_SCORED];
    const float left = 1 - younger;
    float is_younger = 0;
    kith_calibrated_chances(calibration, forecast->node, 0, chances);
    for (uint32_t i = 0; i < row->count; i++)
        if (kith_cover_id(known, row->communities[i]) >= forecast->next_id)
            younger += left * chances[i];
    for (uint32_t i = 0; i < own.count; i++)
        is_younger = kith_cover_id(known, own.items[i]) >= forecast->next_id ? 1 : is_younger;
    compare(sum, weight, is_younger, forecast->untouched, KITH_MIN(younger, 1));

    for (uint32_t label = 0; label < known->community_count; label++) {
        float sampled = 0, regressed = 0;
        for (uint32_t i = 0; i < forecast->count; i++)
            sampled =
                forecast->ids[i] == kith_cover_id(known, label) ? forecast->chances[i] : sampled;
        for (uint32_t i = 0; i < row->count; i++)
            regressed = row->communities[i] == label ? left * chances[i] : regressed;
        if (sampled != regressed && kith_cover_id(known, label) < forecast->next_id)
            compare(sum, weight, kith_span_has(own, label), sampled, regressed);
    }
}

/* Later forecasts count more, as the sampler knew more. */
static float fit_share(const kith_calibration *calibration, const kith_forecasts *forecasts,
                       kith_share_prior prior)
{
    const size_t count = forecasts->list.count;
    errors sum = {prior.strength * prior.mean, prior.strength};
    for (size_t i = 0; i < count; i++)
        judge(calibration, &forecasts->list.items[i], (double)(i + 1) / (double)count, &sum);
    return (float)KITH_MIN(KITH_MAX(sum.product / sum.square, prior.least), prior.most);
}

bool kith_mixture_make(kith_mixture *mixture, const kith_posterior *posterior,
                       const kith_calibration *calibration, const kith_forecasts *forecasts,
                       kith_share_prior prior)
{
    const uint32_t known_count = calibration->known->community_count;
    const uint32_t count = posterior->part_room + known_count;
    *mixture = (kith_mixture){posterior, calibration, fit_share(calibration, forecasts, prior),
                              .community_count = count};
    mixture->numbers = kith_pool_take(&mixture->pool, known_count, sizeof(uint32_t));
    mixture->known_as = kith_pool_take(&mixture->pool, count, sizeof(uint32_t));
    mixture->novelties = kith_pool_take(&mixture->pool, count, sizeof(float));
    mixture->sums = kith_pool_take(&mixture->pool, count, sizeof(float));
    mixture->touched.items = kith_pool_take(&mixture->pool, count, sizeof(uint32_t));
    if (!mixture->pool.failed) {
        number_known(mixture);
        measure_novelties(mixture);
        if (match_proven(mixture))
            return true;
    }
    kith_mixture_release(mixture);
    return false;
}

void kith_mixture_release(kith_mixture *mixture)
{
    kith_pool_release(&mixture->pool);
    *mixture = (kith_mixture){0};
}

/* A labelled node is in a further community only as far as that one overlaps with its own. */
static void settle_labelled(kith_mixture *mixture, uint32_t node, kith_span own)
{
    const bool closed = !kith_may_join(mixture->posterior->placements, node, KITH_NONE);
    for (size_t i = 0; i < mixture->touched.count; i++) {
        const uint32_t community = mixture->touched.items[i], known = mixture->known_as[community];
        float overlap = 0;
        for (uint32_t j = 0; j < own.count && !closed && known != KITH_NONE; j++)
            overlap = KITH_MAX(overlap, kith_overlap(mixture->calibration, own.items[j], known));
        /* Not 0, which would say that the community has no sum. */
        mixture->sums[community] *= KITH_MAX(overlap, LEAST_CHANCE / 2);
    }
    for (uint32_t j = 0; j < own.count; j++)
        add(mixture, mixture->numbers[own.items[j]], 1);
}

bool kith_mix_node(kith_mixture *mixture, uint32_t node, kith_chance_list *list)
{
    const kith_span own = kith_cover_of(mixture->calibration->known, node);
    const kith_beliefs beliefs = kith_posterior_beliefs_of(mixture->posterior, node);
    add_regression(mixture, node, 1 - mixture->share);
    if (own.count > 0)
        settle_labelled(mixture, node, own);
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
        if (kith_belief_is_listed(mixture->posterior, at))
            add(mixture, counted_as(mixture, at->community), mixture->share * at->chance);
    bool ok = true;
    for (size_t i = 0; i < mixture->touched.count; i++) {
        const uint32_t community = mixture->touched.items[i];
        const float chance = KITH_MIN(mixture->sums[community], 1);
        mixture->sums[community] = 0;
        ok = ok && (chance < LEAST_CHANCE ||
                    kith_vec_push(list, (kith_chance){community, chance, chance}));
    }
    mixture->touched.count = 0;
    return ok;
}
