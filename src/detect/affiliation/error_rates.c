/* Estimates each annotator's error rate from the matters that have several votes, by re-checks or
 * by colleagues. A first vote alone says little of it, as a surprise may as well be the model's
 * fault. Each rate has a posterior on a grid, given the others' latest means. O(votes x grid). */

#include "detect/affiliation/answers.h"
#include "detect/affiliation/fast_math.h"

static const double LEAST_FORECAST = 0.01;

/* The error rates considered, and the belief in each before any second vote. */
static const struct {
    double rate, prior;
} RATES[] = {{0.002, 0.62}, {0.01, 0.08}, {0.025, 0.07}, {0.05, 0.07}, {0.075, 0.05},
             {0.1, 0.04},   {0.14, 0.03}, {0.2, 0.025},  {0.3, 0.015}};

/* How far the forecasts can be trusted is unknown too. These multiply their log-odds. */
static const double TRUSTS[] = {0.2, 0.5, 1};

enum { RATE_COUNT = KITH_COUNT(RATES), GRID = RATE_COUNT * KITH_COUNT(TRUSTS), ROUNDS = 3 };

typedef struct votes {
    int agreeing, opposing;
} votes;

/* Votes beyond the annotators' last words are re-checks, and are put down to the first of them. */
static votes votes_of(const kith_pair_answer *answer, uint32_t annotator)
{
    votes own = {(int)(answer->supporters >> annotator & 1),
                 (int)(answer->opponents >> annotator & 1)};
    if ((int)annotator == __builtin_ctz(answer->supporters)) {
        own.agreeing += KITH_MAX(answer->agreeing - __builtin_popcount(answer->supporters), 0);
        own.opposing += KITH_MAX(answer->opposing - __builtin_popcount(answer->opponents), 0);
    }
    return own;
}

float kith_answer_lead(const kith_answers *answers, const kith_pair_answer *answer, bool by_median)
{
    float lead = 0;
    for (uint32_t left = answer->supporters | answer->opponents; left; left &= left - 1) {
        const uint32_t annotator = (uint32_t)__builtin_ctz(left);
        const kith_error_rate rate = answers->rates[annotator];
        const votes own = votes_of(answer, annotator);
        lead -=
            (float)(own.agreeing - own.opposing) * kith_logit(by_median ? rate.median : rate.mean);
    }
    return lead;
}

float kith_answer_expected(const kith_pair_answer *answer, float same)
{
    const double chance = answer->same ? same : 1 - same;
    return kith_logit(KITH_MAX(LEAST_FORECAST, KITH_MIN(1 - LEAST_FORECAST, chance)));
}

/* Adds the likelihood of one annotator's votes on a pair given the other votes, in bits. */
static void add_votes(const kith_answers *answers, const kith_pair_answer *answer,
                      uint32_t annotator, double bits[GRID])
{
    const votes own = votes_of(answer, annotator);
    const bool alone = (answer->supporters | answer->opponents) == 1U << annotator;
    const float others =
        kith_answer_lead(answers, answer, false) +
        (float)(own.agreeing - own.opposing) * kith_logit(answers->rates[annotator].mean);
    const float expected = kith_answer_expected(answer, answer->forecast.same);
    for (size_t at = 0; at < GRID; at++) {
        const double rate = RATES[at % RATE_COUNT].rate;
        const double odds = TRUSTS[at / RATE_COUNT] * expected + others;
        const double right = KITH_MIN(kith_sigmoid(odds), 1 - 1e-6);
        const double slip = kith_log2(rate), sound = kith_log2(1 - rate);
        const double if_right = own.agreeing * sound + own.opposing * slip;
        const double if_wrong = own.agreeing * slip + own.opposing * sound;
        const double first_agrees = right * (1 - rate) + (1 - right) * rate;
        bits[at] += if_right + kith_log2(right + (1 - right) * kith_exp2(if_wrong - if_right));
        if (alone)
            bits[at] -= kith_log2(own.opposing > 0 ? 1 - first_agrees : first_agrees);
    }
}

static kith_error_rate summarise(const double bits[GRID])
{
    double best = bits[0];
    for (size_t at = 0; at < GRID; at++)
        best = KITH_MAX(best, bits[at]);
    double weights[RATE_COUNT] = {0};
    double total = 0;
    for (size_t at = 0; at < GRID; at++) {
        const double weight = RATES[at % RATE_COUNT].prior * kith_exp2(bits[at] - best);
        weights[at % RATE_COUNT] += weight;
        total += weight;
    }
    kith_error_rate rate = {0};
    double below = 0;
    for (size_t at = 0; at < RATE_COUNT; at++) {
        rate.mean += (float)(RATES[at].rate * weights[at] / total);
        rate.median = below < total / 2 ? (float)RATES[at].rate : rate.median;
        below += weights[at];
    }
    return rate;
}

static void add_list(const kith_answers *answers, const kith_pair_answer *list, size_t count,
                     double bits[][GRID])
{
    for (size_t i = 0; i < count; i++)
        for (uint32_t left = list[i].supporters | list[i].opponents;
             left && list[i].agreeing + list[i].opposing > 1; left &= left - 1)
            add_votes(answers, &list[i], (uint32_t)__builtin_ctz(left), bits[__builtin_ctz(left)]);
}

void kith_answers_rate_annotators(kith_answers *answers)
{
    const kith_pair_answer *list = answers->list.items, *memberships = answers->memberships.items;
    uint32_t voters = 1;
    for (size_t i = 0; i < answers->list.count; i++)
        voters |= list[i].supporters | list[i].opponents;
    for (size_t i = 0; i < answers->memberships.count; i++)
        voters |= memberships[i].supporters | memberships[i].opponents;
    answers->annotator_count = 32 - (uint32_t)__builtin_clz(voters);
    const kith_error_rate prior = summarise((const double[GRID]){0});
    for (size_t annotator = 0; annotator < KITH_MOST_RATED_ANNOTATORS; annotator++)
        answers->rates[annotator] = prior;
    for (int round = 0; round < (voters > 1 ? ROUNDS : 1); round++) {
        double bits[KITH_MOST_RATED_ANNOTATORS][GRID] = {{0}};
        add_list(answers, list, answers->list.count, bits);
        add_list(answers, memberships, answers->memberships.count, bits);
        for (uint32_t annotator = 0; annotator < answers->annotator_count; annotator++)
            answers->rates[annotator] = summarise(bits[annotator]);
    }
    double sum = 0;
    for (size_t i = 0; i < answers->list.count; i++)
        sum += answers->rates[__builtin_ctz(list[i].supporters)].mean;
    for (size_t i = 0; i < answers->memberships.count; i++)
        sum += answers->rates[__builtin_ctz(memberships[i].supporters)].mean;
    const size_t count = answers->list.count + answers->memberships.count;
    answers->error_rate = count > 0 ? (float)(sum / (double)count) : prior.mean;
}

/* `order` holds the places of one node's placements. Whoever put a node that is `only` in other
 * communities has voted against this one. */
static kith_pair_answer votes_on(const kith_stated *stated, const uint64_t *order, size_t count,
                                 const kith_stated_placement *about)
{
    uint32_t in = 0, out = 0, elsewhere = 0;
    for (size_t i = 0; i < count; i++) {
        const kith_stated_placement *vote = &stated->placements.items[(uint32_t)order[i]];
        if (vote->community == about->community && vote < about)
            return (kith_pair_answer){0};
        if (vote->community == about->community)
            *(vote->in ? &in : &out) |= kith_annotator_bit(vote->annotator);
        else if (vote->in)
            elsewhere |= kith_annotator_bit(vote->annotator);
    }
    if (kith_span_has((kith_span){stated->only.items, (uint32_t)stated->only.count}, about->node))
        out |= elsewhere;
    out &= ~in;
    const bool same = __builtin_popcount(in) >= __builtin_popcount(out);
    const uint32_t supporters = same ? in : out, opponents = same ? out : in;
    return (kith_pair_answer){about->node,
                              KITH_NONE,
                              same,
                              (uint16_t)__builtin_popcount(supporters),
                              (uint16_t)__builtin_popcount(opponents),
                              supporters,
                              opponents,
                              .forecast.same = 0.5F};
}

bool kith_answers_hear_placements(kith_answers *answers, const kith_stated *stated)
{
    const kith_stated_placement *all = stated->placements.items;
    const size_t count = stated->placements.count;
    uint32_t voters = 0;
    for (size_t i = 0; i < count; i++)
        voters |= kith_annotator_bit(all[i].annotator);
    if (__builtin_popcount(voters) < 2)
        return true;
    uint64_t *order = kith_alloc_raw(count, sizeof *order);
    if (!order)
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = (uint64_t)all[i].node << 32 | i;
    kith_sort_u64(order, count);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && order[end] >> 32 == order[first] >> 32)
            end++;
        for (size_t at = first; ok && at < end; at++) {
            const kith_pair_answer cast =
                votes_on(stated, order + first, end - first, &all[(uint32_t)order[at]]);
            ok = cast.agreeing + cast.opposing < 2 || kith_vec_push(&answers->memberships, cast);
        }
    }
    free(order);
    return ok;
}
