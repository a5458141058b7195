/* Estimates each annotator's error rate from the pairs that have several votes, by re-checks or by
 * colleagues. A first vote alone says little of it, as a surprise may as well be the model's fault.
 * Each rate has a posterior on a grid, given the others' latest means. O(votes x grid). */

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

void kith_answers_rate_annotators(kith_answers *answers)
{
    const kith_pair_answer *list = answers->list.items;
    uint32_t voters = 1;
    for (size_t i = 0; i < answers->list.count; i++)
        voters |= list[i].supporters | list[i].opponents;
    answers->annotator_count = 32 - (uint32_t)__builtin_clz(voters);
    const kith_error_rate prior = summarise((const double[GRID]){0});
    for (size_t annotator = 0; annotator < KITH_MOST_RATED_ANNOTATORS; annotator++)
        answers->rates[annotator] = prior;
    for (int round = 0; round < (voters > 1 ? ROUNDS : 1); round++) {
        double bits[KITH_MOST_RATED_ANNOTATORS][GRID] = {{0}};
        for (size_t i = 0; i < answers->list.count; i++)
            for (uint32_t left = list[i].supporters | list[i].opponents;
                 left && list[i].agreeing + list[i].opposing > 1; left &= left - 1)
                add_votes(answers, &list[i], (uint32_t)__builtin_ctz(left),
                          bits[__builtin_ctz(left)]);
        for (uint32_t annotator = 0; annotator < answers->annotator_count; annotator++)
            answers->rates[annotator] = summarise(bits[annotator]);
    }
    double sum = 0;
    for (size_t i = 0; i < answers->list.count; i++)
        sum += answers->rates[__builtin_ctz(list[i].supporters)].mean;
    answers->error_rate =
        answers->list.count > 0 ? (float)(sum / (double)answers->list.count) : prior.mean;
}
