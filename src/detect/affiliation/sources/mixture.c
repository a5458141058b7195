/* The regression knows only the communities with labelled nodes. What it leaves for a new one goes
 * to the untouched communities that the sampler has the node in. The sampler's share is the one
 * under which the mean would have forecast the placements best, by squared error (stacking). */
#include "detect/affiliation/sources/mixture.h"

static const float LEAST_CHANCE = 0.01F;

/* Labels are the known communities, and then the sampled ones. */
typedef struct mixer {
    const kith_mixture *given;
    const kith_cover *known, *sampled;
    uint32_t *labels;                         /* by sampled community */
    uint32_t *ids;                            /* by label */
    const kith_stated_community **statements; /* by known community; NULL if there are none */
    float *novelties;  /* by sampled community: the chance that it is a new one */
    float *sums;       /* by label, for the node in hand */
    kith_u32s touched; /* the labels that have a sum */
} mixer;

static void add(mixer *work, uint32_t label, float chance)
{
    if (chance <= 0)
        return;
    if (work->sums[label] == 0)
        work->touched.items[work->touched.count++] = label;
    work->sums[label] += chance;
}

static void clear(mixer *work)
{
    while (work->touched.count > 0)
        work->sums[work->touched.items[--work->touched.count]] = 0;
}

/* The known community with no id that most of the sampled one's labelled members are in. */
static uint32_t proven_within(mixer *work, uint32_t community)
{
    const kith_span members = kith_cover_members(work->sampled, community);
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span own = kith_cover_of(work->known, members.items[i]);
        if (own.count > 0 && kith_cover_strength(work->sampled, community, members.items[i]) > 0.5F)
            add(work, own.items[0], 1);
    }
    uint32_t best = KITH_NONE;
    for (size_t i = 0; i < work->touched.count; i++) {
        const uint32_t label = work->touched.items[i];
        if (work->ids[label] == KITH_NONE &&
            (best == KITH_NONE || work->sums[label] > work->sums[best]))
            best = label;
    }
    clear(work);
    return best;
}

static float mean_novelty(const mixer *work, uint32_t community)
{
    const kith_span members = kith_cover_members(work->sampled, community);
    const float *strengths = work->sampled->strengths;
    float sum = 0, weight = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const float chance =
            strengths ? strengths[work->sampled->member_offsets[community] + i] : 1;
        sum += chance * kith_calibrated_novelty(work->given->calibration, members.items[i]);
        weight += chance;
    }
    return weight > 0 ? sum / weight : 0;
}

static bool match_communities(mixer *work)
{
    const kith_stated *stated = &work->given->constraints->stated;
    const uint32_t known_count = work->known->community_count;
    kith_map by_id = {0};
    if (!kith_map_reserve(&by_id, known_count))
        return false;
    for (uint32_t label = 0; label < known_count; label++) {
        const uint32_t id = work->ids[label] = kith_cover_id(work->known, label);
        if (id == KITH_NONE)
            continue;
        work->statements[label] = &stated->communities.items[kith_stated_find(stated, id)];
        kith_map_put(&by_id, id, label);
    }
    for (uint32_t community = 0; community < work->sampled->community_count; community++) {
        const uint32_t id = work->ids[known_count + community] =
            kith_cover_id(work->sampled, community);
        const uint32_t label =
            id != KITH_NONE ? kith_map_get(&by_id, id) : proven_within(work, community);
        work->labels[community] = label != KITH_NONE ? label : known_count + community;
        /* One that people named exists, even with no confirmed member. */
        if (label == KITH_NONE)
            work->novelties[community] = id != KITH_NONE ? 1 : mean_novelty(work, community);
    }
    kith_map_release(&by_id);
    return true;
}

static uint32_t ruled_out(const mixer *work, uint32_t node, const kith_score_row *row)
{
    const kith_span parted = kith_constraints_cannot(work->given->constraints, node);
    uint32_t bits = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        const kith_stated_community *said = work->statements[row->communities[i]];
        bool out = said && (said->locked || kith_span_has(said->excluded, node));
        for (uint32_t j = 0; j < parted.count && !out; j++)
            out = kith_span_has(kith_cover_of(work->known, parted.items[j]), row->communities[i]);
        bits |= (uint32_t)out << i;
    }
    return bits;
}

/* Adds the regression's chances for a node, as if it had no label. */
static void add_regression(mixer *work, uint32_t node, uint32_t excluded, float weight)
{
    const kith_calibration *calibration = work->given->calibration;
    const kith_span own = kith_cover_of(work->sampled, node);
    const float novelty = kith_calibrated_novelty(calibration, node);
    const bool unheard = kith_in_unlabelled_block(calibration, node);
    float total = 0, placed = 0, elsewhere = 0;
    for (uint32_t i = 0; i < own.count; i++) {
        const float chance = kith_cover_strength(work->sampled, own.items[i], node);
        const uint32_t label = work->labels[own.items[i]];
        /* With no labelled node near, "none of these" only says that the regression cannot tell. */
        const float share = label >= work->known->community_count ? work->novelties[own.items[i]]
                            : unheard                             ? novelty
                                                                  : -1;
        total += chance;
        if (share >= 0)
            placed += chance, elsewhere += chance * share;
        add(work, label, weight * chance * share);
    }
    /* A node that the sampler has in several communities can be in a known and a new one. */
    const float rest = KITH_MAX(total, 1.F) - placed;
    const float left = KITH_MIN(placed - elsewhere + rest * (1 - novelty), 1.F);
    const kith_score_row *row = &calibration->rows[node];
    float chances[KITH_SCORED];
    kith_calibrated_chances(calibration, node, excluded, chances);
    for (uint32_t i = 0; i < row->count; i++)
        add(work, row->communities[i], weight * left * chances[i]);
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
static void judge(mixer *work, const kith_node_forecast *forecast, double weight, errors *sum)
{
    const kith_calibration *calibration = work->given->calibration;
    const kith_span own = kith_cover_of(work->known, forecast->node);
    const kith_score_row *row = &calibration->rows[forecast->node];
    float younger = kith_calibrated_novelty(calibration, forecast->node), chances[KITH_SCORED];
    const float left = 1 - younger;
    float is_younger = 0;
    kith_calibrated_chances(calibration, forecast->node, 0, chances);
    for (uint32_t i = 0; i < row->count; i++)
        if (work->ids[row->communities[i]] >= forecast->next_id)
            younger += left * chances[i];
    for (uint32_t i = 0; i < own.count; i++)
        is_younger = work->ids[own.items[i]] >= forecast->next_id ? 1 : is_younger;
    compare(sum, weight, is_younger, forecast->untouched, KITH_MIN(younger, 1));

    for (uint32_t label = 0; label < work->known->community_count; label++) {
        float sampled = 0, regressed = 0;
        for (uint32_t i = 0; i < forecast->count; i++)
            sampled = forecast->ids[i] == work->ids[label] ? forecast->chances[i] : sampled;
        for (uint32_t i = 0; i < row->count; i++)
            regressed = row->communities[i] == label ? left * chances[i] : regressed;
        if (sampled != regressed && work->ids[label] < forecast->next_id)
            compare(sum, weight, kith_span_has(own, label), sampled, regressed);
    }
}

/* Later forecasts count more, as the sampler knew more. */
static float fit_share(mixer *work)
{
    const kith_mixture *given = work->given;
    const size_t count = given->forecasts->list.count;
    errors sum = {given->prior_strength * given->prior_share, given->prior_strength};
    for (size_t i = 0; i < count; i++)
        judge(work, &given->forecasts->list.items[i], (double)(i + 1) / (double)count, &sum);
    return (float)KITH_MIN(KITH_MAX(sum.product / sum.square, given->least_share),
                           given->most_share);
}

/* A labelled node is in a further community only as far as that one overlaps with its own. */
static void settle_labelled(mixer *work, uint32_t node, kith_span own)
{
    const kith_u32s *only = &work->given->constraints->stated.only;
    const bool closed = kith_span_has((kith_span){only->items, (uint32_t)only->count}, node);
    for (size_t i = 0; i < work->touched.count; i++) {
        const uint32_t label = work->touched.items[i];
        float overlap = 0;
        for (uint32_t j = 0; j < own.count && !closed && label < work->known->community_count; j++)
            overlap =
                KITH_MAX(overlap, kith_overlap(work->given->calibration, own.items[j], label));
        /* Not 0, which would say that the label has no sum. */
        work->sums[label] *= KITH_MAX(overlap, LEAST_CHANCE / 2);
    }
    for (uint32_t j = 0; j < own.count; j++)
        add(work, own.items[j], 1);
}

static bool mix_node(mixer *work, uint32_t node, float share, kith_memberships *list)
{
    const kith_span own = kith_cover_of(work->known, node);
    const kith_span sampled = kith_cover_of(work->sampled, node);
    add_regression(work, node, ruled_out(work, node, &work->given->calibration->rows[node]),
                   1 - share);
    if (own.count > 0)
        settle_labelled(work, node, own);
    for (uint32_t i = 0; i < sampled.count; i++)
        add(work, work->labels[sampled.items[i]],
            share * kith_cover_strength(work->sampled, sampled.items[i], node));
    bool ok = true;
    for (size_t i = 0; ok && i < work->touched.count; i++) {
        const uint32_t label = work->touched.items[i];
        ok = work->sums[label] < LEAST_CHANCE ||
             kith_vec_push(list, (kith_membership){node, label, work->sums[label]});
    }
    clear(work);
    return ok;
}

bool kith_mix_chances(const kith_mixture *mixture, kith_cover **chances, float *share)
{
    const kith_cover *known = mixture->calibration->known, *sampled = mixture->sampled;
    const size_t count = (size_t)known->community_count + sampled->community_count;
    kith_pool pool = {0};
    mixer work = {
        .given = mixture,
        .known = known,
        .sampled = sampled,
        .labels = kith_pool_take(&pool, sampled->community_count, sizeof(uint32_t)),
        .ids = kith_pool_take(&pool, count, sizeof(uint32_t)),
        .statements = kith_pool_take(&pool, known->community_count, sizeof(void *)),
        .novelties = kith_pool_take(&pool, sampled->community_count, sizeof(float)),
        .sums = kith_pool_take(&pool, count, sizeof(float)),
        .touched.items = kith_pool_take(&pool, count, sizeof(uint32_t)),
    };
    bool ok = !pool.failed && match_communities(&work);
    if (ok)
        *share = fit_share(&work);
    kith_memberships list = {0};
    for (uint32_t node = 0; ok && node < known->node_count; node++)
        ok = mix_node(&work, node, *share, &list);
    kith_error error;
    ok = ok && kith_cover_build_with_ids(known->node_count, list.items, list.count, work.ids, count,
                                         chances, &error) == KITH_OK;
    free(list.items);
    kith_pool_release(&pool);
    return ok;
}
