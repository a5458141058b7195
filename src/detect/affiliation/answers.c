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

static const float LEAST_SURPRISE = 0.05F; /* which a forecast keeps even for a plain case */

enum { LATEST_EXAMPLES = 1000, BINDING_MARGIN = 4 };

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

/* A surprise all but ends the run of the other kind of answer. An unexpected "different" does not
 * lengthen its own, since that is how a model that has merged too much is put right. */
static void extend_runs(float runs[2], const kith_pair_answer *answer)
{
    const float error = fabsf((float)answer->same - answer->forecast.same);
    runs[answer->same] += answer->same ? error + LEAST_SURPRISE : KITH_MAX(0.5F - error, 0) / 3;
    runs[!answer->same] *= 1 - KITH_MAX(error - LEAST_SURPRISE, 0);
}

/* When pairs are picked without regard to their answers, surprises of "same" and of "different"
 * alternate, since the model learns from both. A person who lists pairs that belong together gives
 * surprises of one kind only, and the regressions would conclude that everything does. So an answer
 * in a long run is discounted. It still counts for its own nodes and communities, but teaches
 * little about the rest. */
static void find_selection_bias(kith_answers *answers, const kith_tuning *tuning)
{
    kith_pair_answer *list = answers->list.items;
    float before[2] = {0};
    for (size_t i = 0; i < answers->list.count; i++) {
        extend_runs(before, &list[i]);
        list[i].unbiased = before[list[i].same];
    }
    float after[2] = {0};
    for (size_t i = answers->list.count; i-- > 0;) {
        const float run = list[i].unbiased + after[list[i].same];
        const float share = tuning->one_sided_surprise / KITH_MAX(run, tuning->one_sided_surprise);
        list[i].unbiased = share * share * share;
        extend_runs(after, &list[i]);
    }
}

/* The chance that the answer is "same", from the chance that the two are together. */
static float heard_as_same(const kith_pair_answer *answer, float together)
{
    const float slip = KITH_MAX(kith_sigmoid(-answer->lead), LEAST_SLIP);
    return slip + (1 - 2 * slip) * together;
}

static bool add_example(kith_examples *examples, const kith_pair_answer *answer,
                        kith_example example)
{
    if (examples->count == LATEST_EXAMPLES || answer->unbiased < LEAST_SLIP ||
        example.ceiling - example.floor < LEAST_RANGE)
        return true;
    example.floor = heard_as_same(answer, example.floor);
    example.ceiling = heard_as_same(answer, example.ceiling);
    example.outcome = answer->same;
    example.weight = answer->unbiased;
    return kith_vec_push(examples, example);
}

static kith_partner partner_in(const kith_pair_answer *answer, const kith_tuning *tuning)
{
    const float weight = answer->binds ? BINDING_WEIGHT : tuning->answer_gain * answer->lead;
    const float merged = heard_as_same(answer, answer->forecast.if_merged);
    const float apart = heard_as_same(answer, answer->forecast.if_apart);
    const float evidence = answer->same
                               ? kith_log(merged / apart)
                               : tuning->denial_gain * kith_log((1 - merged) / (1 - apart));
    return (kith_partner){KITH_NONE, answer->same ? weight : -weight, evidence,
                          1 - answer->unbiased};
}

static bool list_partners(kith_answers *answers, uint32_t node_count, const kith_tuning *tuning)
{
    kith_partners *partners = &answers->partners;
    partners->offsets = kith_alloc((size_t)node_count + 1, sizeof *partners->offsets);
    partners->items = kith_alloc(2 * answers->list.count, sizeof *partners->items);
    if (!partners->offsets || !partners->items)
        return false;
    for (size_t i = 0; i < answers->list.count; i++) {
        partners->offsets[answers->list.items[i].a]++;
        partners->offsets[answers->list.items[i].b]++;
    }
    for (uint32_t node = 0; node < node_count; node++)
        partners->offsets[node + 1] += partners->offsets[node];
    for (size_t i = 0; i < answers->list.count; i++) {
        const kith_pair_answer *answer = &answers->list.items[i];
        kith_partner partner = partner_in(answer, tuning);
        partner.node = answer->b;
        partners->items[--partners->offsets[answer->a]] = partner;
        partner.node = answer->a;
        partners->items[--partners->offsets[answer->b]] = partner;
    }
    return true;
}

bool kith_answers_weigh(kith_answers *answers, uint32_t node_count, const kith_tuning *tuning)
{
    kith_answers_rate_annotators(answers);
    find_selection_bias(answers, tuning);
    for (size_t i = answers->list.count; i-- > 0;) {
        kith_pair_answer *answer = &answers->list.items[i];
        answer->lead = KITH_MAX(kith_answer_lead(answers, answer, true), LEAST_LEAD);
        answer->binds = binds(answers, answer);
        if (!add_example(&answers->merge_examples, answer, answer->forecast.merge) ||
            !add_example(&answers->member_examples, answer, answer->forecast.member))
            return false;
    }
    return list_partners(answers, node_count, tuning);
}

void kith_answers_release(kith_answers *answers)
{
    free(answers->list.items);
    free(answers->partners.offsets);
    free(answers->partners.items);
    free(answers->merge_examples.items);
    free(answers->member_examples.items);
    *answers = (kith_answers){0};
}
