/* A question is worth the information that its answer is expected to give, times a stake. */

#include "ask/guided/candidates.h"

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/query.h"

static const float LEAST_DOUBT = 0.02F;

enum { MOST_TIMES_ASKED = 6, MOST_SKIPS = 8, LEAST_STAKED_SIZE = 3 };

typedef struct suggester {
    const kith_selection *selection;
    const kith_model *model;
    const kith_tuning *tuning;
    uint8_t *skips; /* by node: its questions that got no answer, while it has none that did */
    float *stakes;  /* by community: what a bit on one of its memberships is worth */
    float member_stake;
    kith_candidates *list;
} suggester;

static void count_skips(const suggester *work)
{
    const kith_map *asked = work->selection->asked;
    for (size_t slot = 0; slot < asked->slot_count; slot++) {
        const uint64_t key = asked->slots[slot].key;
        const uint32_t ends[2] = {(uint32_t)(key >> 32), (uint32_t)key};
        for (int end = 0; asked->slots[slot].value_plus_one && ends[1] != KITH_NONE && end < 2;
             end++)
            if (kith_model_answers_on(work->model, ends[end]) == 0 &&
                work->skips[ends[end]] < MOST_SKIPS)
                work->skips[ends[end]]++;
    }
}

static bool in_focus(const suggester *work, uint32_t a, uint32_t b)
{
    const kith_span focus = work->selection->focus;
    return focus.count == 0 || kith_span_has(focus, a) || kith_span_has(focus, b);
}

/* The chance that the pair gets an answer: a node that was skipped may be one the user does not
 * know. 0 for a pair that cannot be put. */
static float answerable(const suggester *work, uint32_t a, uint32_t b)
{
    const uint64_t key = kith_pair_key(a, b);
    if (a == b || !in_focus(work, a, b) || kith_map_has(work->selection->asked, key) ||
        kith_map_has(&work->selection->constraints->by_pair, key))
        return 0;
    return 1 / (float)(1U << (work->skips[a] + work->skips[b]));
}

static float relative_size(const suggester *work, float size, float power)
{
    return (float)kith_exp2(power * kith_log2(size / (float)kith_model_typical_size(work->model)));
}

static void set_stakes(suggester *work)
{
    const kith_tuning *tuning = work->tuning;
    work->member_stake = 1 + tuning->teaching_stake * kith_model_member_novelty(work->model);
    for (uint32_t number = 0; number < kith_model_community_room(work->model); number++) {
        const kith_community_facts community = kith_model_community(work->model, number);
        const float size = (float)KITH_MAX(community.size, LEAST_STAKED_SIZE);
        if (!community.settled)
            work->stakes[number] = (community.leftover ? tuning->leftover_stake : 1) *
                                   work->member_stake *
                                   relative_size(work, size, -tuning->member_size_power);
    }
}

static kith_motive membership_motive(const suggester *work, uint32_t home,
                                     const kith_belief *belief)
{
    if (home == belief->community)
        return KITH_MOTIVE_BELONGS;
    if (belief->sampled > 0.5F && belief->yes == 0)
        return KITH_MOTIVE_OVERLAP;
    return kith_model_community(work->model, home).size == 1 ? KITH_MOTIVE_ALONE
                                                             : KITH_MOTIVE_BETWEEN;
}

/* One question a node, as its answer changes what the others are worth. Until it is confirmed, a
 * second membership may be one in the edges alone. */
static bool suggest_membership(const suggester *work, uint32_t node)
{
    const kith_beliefs beliefs = kith_model_beliefs(work->model, node);
    const uint32_t home = kith_model_home(work->model, node);
    kith_candidate best = {node, KITH_NONE, {KITH_NONE, KITH_NONE}, 0, KITH_MOTIVE_BELONGS};
    for (const kith_belief *belief = beliefs.items; belief < beliefs.items + beliefs.count;
         belief++) {
        if (belief->chance <= 0 || belief->chance >= 1)
            continue;
        const kith_motive motive = membership_motive(work, home, belief);
        const float least = motive == KITH_MOTIVE_OVERLAP ? work->tuning->overlap_doubt : 0;
        const float most =
            work->stakes[belief->community] * KITH_MAX(least, kith_entropy(belief->chance));
        if (most <= best.worth)
            continue;
        const kith_shortlist *others =
            kith_model_community(work->model, belief->community).representatives;
        for (uint32_t i = 0; i < others->count && most > best.worth; i++) {
            const float worth = most * answerable(work, node, others->items[i]);
            if (worth > best.worth) {
                best.b = others->items[i];
                best.worth = worth;
                best.motive = motive;
            }
        }
    }
    return best.b == KITH_NONE || kith_vec_push(work->list, best);
}

/* How many of a side's representatives a node has been put with. */
static uint32_t times_put(const suggester *work, uint32_t node, const kith_shortlist *side)
{
    uint32_t count = 0;
    for (uint32_t i = 0; kith_model_answers_on(work->model, node) > 0 && i < side->count; i++)
        count += kith_map_has(&work->selection->constraints->by_pair,
                              kith_pair_key(node, side->items[i]));
    return count;
}

/* Each further question on a merge takes other nodes, in case the last ones were untypical. Returns
 * how answerable the pair is. */
static float find_pair(const suggester *work, const kith_shortlist *sides, kith_candidate *pair)
{
    float best = 0;
    float found = 0;
    for (uint32_t i = 0; i < sides[0].count && best < 1; i++) {
        const uint32_t a = sides[0].items[i];
        const uint32_t repeats = times_put(work, a, &sides[1]);
        for (uint32_t j = 0; j < sides[1].count && best * (float)(1 + repeats) < 1; j++) {
            const uint32_t b = sides[1].items[j];
            const float chance = answerable(work, a, b);
            const float fresh = chance / (float)(1 + repeats + times_put(work, b, &sides[0]));
            if (fresh > best) {
                best = fresh;
                found = chance;
                pair->a = a;
                pair->b = b;
            }
        }
    }
    return found;
}

/* Between an answer and a yes-or-no matter, in bits. */
static float information(float chance, float same_if_so, float same_if_not)
{
    return kith_entropy(chance * same_if_so + (1 - chance) * same_if_not) -
           chance * kith_entropy(same_if_so) - (1 - chance) * kith_entropy(same_if_not);
}

static bool suggest_merge(const suggester *work, kith_merge_facts merge)
{
    kith_candidate pair = {.communities = {merge.communities[0], merge.communities[1]}};
    pair.motive = !merge.made ? KITH_MOTIVE_MERGE
                  : merge.supported && merge.communities[0] != merge.communities[1]
                      ? KITH_MOTIVE_CONFIRM
                      : KITH_MOTIVE_SPLIT;
    const float chance = find_pair(work, merge.sides, &pair);
    if (chance == 0)
        return true;
    const kith_tuning *tuning = work->tuning;
    const kith_pair_chances same = kith_model_pair(work->model, pair.a, pair.b);
    pair.worth = chance * information(merge.chance, same.if_merged, same.if_apart) *
                 tuning->merge_stake * (1 + tuning->teaching_stake * merge.novelty) *
                 relative_size(work, merge.size, tuning->merge_size_power);
    return kith_vec_push(work->list, pair);
}

static bool suggest_recheck(const suggester *work, kith_answer_facts answer)
{
    const uint32_t put = kith_map_get(work->selection->asked, kith_pair_key(answer.a, answer.b));
    const bool waiting_or_skipped = put != KITH_NONE && put > answer.votes;
    if (waiting_or_skipped || answer.votes >= MOST_TIMES_ASKED || answer.doubt < LEAST_DOUBT ||
        !in_focus(work, answer.a, answer.b))
        return true;
    const float rate = kith_model_error_rate(work->model);
    const float worth = work->tuning->recheck_stake * work->member_stake *
                        (answer.on_merge ? 2.F : 1.F) *
                        information(KITH_MIN(answer.doubt, 0.5F), 1 - rate, rate);
    return kith_vec_push(
        work->list,
        (kith_candidate){answer.a, answer.b, {KITH_NONE, KITH_NONE}, worth, KITH_MOTIVE_RECHECK});
}

bool kith_suggest_questions(const kith_selection *selection, kith_candidates *list)
{
    const kith_model *model = selection->model;
    const uint32_t node_count = selection->graph->node_count;
    suggester work = {selection, model, kith_model_tuning(model), .list = list};
    work.skips = kith_alloc(node_count, sizeof *work.skips);
    work.stakes = kith_alloc(kith_model_community_room(model), sizeof *work.stakes);
    bool ok = work.skips && work.stakes;
    if (ok) {
        count_skips(&work);
        set_stakes(&work);
    }
    for (size_t i = 0; ok && i < kith_model_merge_count(model); i++)
        ok = suggest_merge(&work, kith_model_merge(model, i));
    for (uint32_t node = 0; ok && node < node_count; node++)
        ok = suggest_membership(&work, node);
    for (size_t i = 0; ok && i < kith_model_answer_count(model); i++)
        ok = suggest_recheck(&work, kith_model_answer(model, i));
    free(work.skips);
    free(work.stakes);
    return ok;
}
