/* What the model expects is still wrong, in its own result and among the answers. */

#include "detect/affiliation/model.h"

static const float DOUBTFUL = 0.35F;
/* Under this, a chance is mostly the floor that the regressions keep for surprises. */
static const float NEGLIGIBLE_CHANCE = 0.02F;

enum { NEXT_ANSWERS = 50 };

static double doubt_in(float chance)
{
    const double doubt = KITH_MIN(chance, 1 - chance);
    return doubt < NEGLIGIBLE_CHANCE ? 0 : doubt;
}

/* Adds the wrong memberships that one decision is expected to cause. `largest` descends. */
static void add_errors(kith_outlook *outlook, double largest[NEXT_ANSWERS], double errors)
{
    outlook->wrong_memberships += errors;
    if (errors <= largest[NEXT_ANSWERS - 1])
        return;
    size_t place = NEXT_ANSWERS - 1;
    for (; place > 0 && largest[place - 1] < errors; place--)
        largest[place] = largest[place - 1];
    largest[place] = errors;
}

static void expect_errors(const kith_model *model, kith_outlook *outlook)
{
    const kith_tuning *tuning = model->chain.tuning;
    double largest[NEXT_ANSWERS] = {0};
    for (uint32_t node = 0; node < model->chances.node_count; node++) {
        const kith_chance_row row = kith_chances_of(&model->chances, node);
        for (uint32_t i = 0; i < row.count; i++)
            add_errors(outlook, largest, tuning->member_errors * doubt_in(row.items[i].chance));
    }
    /* The doubt counts squared. Every community has a few remote merges, which allow for another
     * grain than the edges show, and in sum they are far less often right than they say. */
    const double stake = tuning->merge_errors * kith_evidence_sampler_share(&model->sources);
    for (size_t i = 0; i < kith_model_merge_count(model); i++) {
        const kith_merge_facts merge = kith_model_merge(model, i);
        const double doubt = 2 * doubt_in(merge.chance);
        add_errors(outlook, largest, stake * merge.size * doubt * doubt);
    }
    for (size_t i = 0; i < NEXT_ANSWERS; i++)
        outlook->next_changes += largest[i];
}

kith_status kith_model_outlook(const void *model, const kith_constraints *constraints,
                               kith_outlook *outlook, kith_error *error)
{
    (void)constraints;
    const kith_model *self = model;
    *outlook = (kith_outlook){.error_rate = self->answers.error_rate,
                              .rated_annotators = self->answers.annotator_count};
    for (uint32_t i = 0; i < outlook->rated_annotators; i++)
        outlook->error_rates[i] = self->answers.rates[i].mean;
    if (!kith_model_is_ready(self))
        return KITH_OK;
    if (!kith_evidence_report(&self->sources, outlook))
        return kith_fail_memory(error);
    expect_errors(self, outlook);
    for (size_t i = 0; i < kith_model_answer_count(self); i++) {
        const kith_answer_facts answer = kith_model_answer(self, i);
        if (answer.doubt > DOUBTFUL &&
            !kith_vec_push(&outlook->doubtful, kith_pair_key(answer.a, answer.b))) {
            free(outlook->doubtful.items);
            *outlook = (kith_outlook){0};
            return kith_fail_memory(error);
        }
    }
    return KITH_OK;
}
