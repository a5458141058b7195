#include "detect/affiliation/answers.h"

#include <math.h>

#include "detect/affiliation/fast_math.h"

static const float BINDING_WEIGHT = 25;
/* An answer binds once the chance that it is a slip is under this. */
static const float BINDING_DOUBT = 0.02F;
/* The last word is the one in force, even against as many earlier ones. */
static const float LEAST_LEAD = 0.7F;
/* So that no merge rests on one answer, and none teaches the model to doubt every plain case. */
static const float LEAST_SLIP = 0.02F;
/* An example whose floor and ceiling are closer than this teaches next to nothing. */
static const float LEAST_RANGE = 0.1F;

/* Of a stretch of answers: the shares that are worth asking when all were picked and when all were
 * asked, and the shares that the model missed when all were asked and when all were corrections. */
static const float PICKED_SHARE = 0.65F, ASKED_SHARE = 0.85F;
static const float ASKED_MISSES = 0.8F, CORRECTION_MISSES = 0.95F;

enum { STRETCH = 32, LATEST_EXAMPLES = 1000, BINDING_MARGIN = 4 };

/* A careful annotator's word binds at once, and another's when re-checks leave little doubt. Among
 * thousands of answers a few pairs are slipped on twice, so those must be plausible too. */
static bool binds(const kith_answers *answers, const kith_pair_answer *answer)
{
    for (uint32_t left = answer->supporters; left; left &= left - 1)
        if (answers->rates[__builtin_ctz(left)].median < BINDING_DOUBT)
            return true;
    const int margin = answer->agreeing - answer->opposing;
    const float right = answer->lead + kith_answer_expected(answer, answer->forecast.same);
    return margin >= BINDING_MARGIN || (margin > 1 && kith_sigmoid(-right) < BINDING_DOUBT);
}

static float ramp(float value, float zero_at, float one_at)
{
    return KITH_MAX(0, KITH_MIN((value - zero_at) / (one_at - zero_at), 1));
}

/* Of the answers in a stretch of the log, but for those that an annotator chose. */
typedef struct stretch {
    float count, missed, worth_asking;
} stretch;

static void count_in(stretch *sums, const kith_pair_answer *answer, float sign)
{
    if (answer->chooser == KITH_CHOSEN_BY_ANNOTATOR)
        return;
    sums->count += sign;
    sums->missed +=
        sign * (float)(answer->corrects || (answer->forecast.same > 0.5F) != answer->same);
    sums->worth_asking += sign * answer->forecast.worth_asking;
}

static float unbiased_in(stretch sums, kith_chooser chooser)
{
    if (chooser == KITH_CHOSEN_BY_ANNOTATOR)
        return 0;
    const float missed = chooser == KITH_CHOSEN_BY_STRATEGY ? 0 : sums.missed / (sums.count + 1);
    return ramp(sums.worth_asking / sums.count, PICKED_SHARE, ASKED_SHARE) *
           ramp(missed, CORRECTION_MISSES, ASKED_MISSES);
}

/* A person who lists pairs that belong together, or that the model has wrong, picks them for their
 * answer. The regressions would conclude that everything belongs together, or that every forecast
 * is wrong. In an import such lists show in two ways: their pairs are seldom worth a question, or
 * nearly all go against the model. Either discounts a whole stretch of the log, so that neither
 * answer is favoured. Picked answers still count for their own nodes and communities, but teach
 * nothing about the rest. */
static void find_selection_bias(kith_answers *answers)
{
    kith_pair_answer *list = answers->list.items;
    const size_t count = answers->list.count;
    stretch sums = {0};
    for (size_t i = 0, first = 0, end = 0; i < count; i++) {
        for (; end < count && (end <= i + STRETCH / 2 || end < STRETCH); end++)
            count_in(&sums, &list[end], 1);
        for (; end - first > STRETCH; first++)
            count_in(&sums, &list[first], -1);
        list[i].unbiased = unbiased_in(sums, list[i].chooser);
    }
}

/* The chance that the answer is "same", from the chance that the two are together. */
static float heard_as_same(const kith_pair_answer *answer, float together)
{
    const float slip = KITH_MAX(kith_sigmoid(-answer->lead), LEAST_SLIP);
    return slip + (1 - 2 * slip) * together;
}

static bool add_example(kith_examples *examples, kith_example example)
{
    return examples->count == LATEST_EXAMPLES || example.weight < LEAST_SLIP ||
           example.ceiling - example.floor < LEAST_RANGE || kith_vec_push(examples, example);
}

static kith_example as_heard(const kith_pair_answer *answer, kith_example example)
{
    return (kith_example){example.features, heard_as_same(answer, example.floor),
                          heard_as_same(answer, example.ceiling), answer->same, answer->unbiased};
}

static kith_partner partner_in(const kith_pair_answer *answer, uint32_t node,
                               const kith_tuning *tuning)
{
    const float weight = answer->binds ? BINDING_WEIGHT : tuning->answer_gain * answer->lead;
    const float merged = heard_as_same(answer, answer->forecast.if_merged);
    const float apart = heard_as_same(answer, answer->forecast.if_apart);
    const float evidence = answer->same
                               ? kith_log(merged / apart)
                               : tuning->denial_gain * kith_log((1 - merged) / (1 - apart));
    const float picked = answer->same || answer->corrects ? 1 - answer->unbiased : 0;
    return (kith_partner){node, answer->same ? weight : -weight, evidence, picked};
}

/* Each node's are listed latest first. */
static bool list_partners(kith_answers *answers, uint32_t node_count, const kith_tuning *tuning)
{
    kith_partners *partners = &answers->partners;
    const size_t count = 2 * answers->list.count;
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    partners->items = kith_alloc(count, sizeof *partners->items);
    bool ok = keys && partners->items;
    if (ok) {
        for (size_t end = 0; end < count; end++) {
            const kith_pair_answer *answer = &answers->list.items[end / 2];
            keys[end] = (uint64_t)(end % 2 ? answer->b : answer->a) << 32 | ~(uint32_t)end;
        }
        kith_sort_u64(keys, count);
        for (size_t i = 0; i < count; i++) {
            const uint32_t end = ~(uint32_t)keys[i];
            const kith_pair_answer *answer = &answers->list.items[end / 2];
            partners->items[i] = partner_in(answer, end % 2 ? answer->a : answer->b, tuning);
        }
        ok = kith_row_index_build(&partners->rows, node_count, keys, count);
    }
    free(keys);
    return ok;
}

bool kith_answers_weigh(kith_answers *answers, uint32_t node_count, const kith_tuning *tuning)
{
    kith_answers_rate_annotators(answers);
    find_selection_bias(answers);
    for (size_t i = answers->list.count; i-- > 0;) {
        kith_pair_answer *answer = &answers->list.items[i];
        answer->lead = KITH_MAX(kith_answer_lead(answers, answer, true), LEAST_LEAD);
        answer->binds = binds(answers, answer);
        if (!add_example(&answers->merge_examples, as_heard(answer, answer->forecast.merge)) ||
            !add_example(&answers->member_examples, as_heard(answer, answer->forecast.member)))
            return false;
    }
    for (size_t i = answers->lessons.count; i-- > 0;) {
        const kith_lesson *lesson = &answers->lessons.items[i];
        if (!add_example(lesson->of_merge ? &answers->merge_examples : &answers->member_examples,
                         lesson->example))
            return false;
    }
    return list_partners(answers, node_count, tuning);
}

void kith_answers_release(kith_answers *answers)
{
    free(answers->list.items);
    free(answers->memberships.items);
    free(answers->lessons.items);
    kith_row_index_release(&answers->partners.rows);
    free(answers->partners.items);
    free(answers->merge_examples.items);
    free(answers->member_examples.items);
    *answers = (kith_answers){0};
}
