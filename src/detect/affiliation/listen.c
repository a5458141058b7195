/* Takes in the answers and statements that were added, changed or withdrawn since the last run. */

#include "detect/affiliation/lessons.h"
#include "detect/affiliation/model.h"

static bool disturb(kith_model *model, const kith_pair_answer *answer)
{
    model->owed++;
    return kith_vec_push(&model->disturbed, answer->a) &&
           kith_vec_push(&model->disturbed, answer->b);
}

static void take_votes(const kith_constraints *constraints, kith_pair_answer *list)
{
    for (uint32_t i = 0; i < constraints->count; i++) {
        const kith_link *link = &constraints->links[i];
        list[i] = (kith_pair_answer){link->a,
                                     link->b,
                                     link->relation == KITH_MUST_LINK,
                                     KITH_MAX(link->agreeing, 1),
                                     link->opposing,
                                     .chooser = link->chooser,
                                     .forecast.same = -1};
    }
    for (size_t i = 0; i < constraints->votes.count; i++) {
        const kith_pair_vote *vote = &constraints->votes.items[i];
        const uint32_t place = kith_map_get(&constraints->by_pair, kith_pair_key(vote->a, vote->b));
        if (place == KITH_NONE || vote->relation == KITH_NO_LINK)
            continue;
        const bool agrees = vote->relation == constraints->links[place].relation;
        *(agrees ? &list[place].supporters : &list[place].opponents) |=
            kith_annotator_bit(vote->annotator);
    }
    for (uint32_t i = 0; i < constraints->count; i++)
        list[i].supporters += list[i].supporters == 0;
}

static bool seem_together(const kith_posterior *posterior, uint32_t a, uint32_t b)
{
    const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, a);
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
        if (at->chance > 0.5F && kith_posterior_belief(posterior, b, at->community).chance > 0.5F)
            return true;
    return false;
}

/* An answer keeps the forecast from before it was first heard. */
static bool take_forecasts(kith_model *model, const kith_constraints *constraints,
                           kith_pair_answer *list)
{
    for (size_t i = 0; i < model->answers.list.count; i++) {
        const kith_pair_answer *old = &model->answers.list.items[i];
        const uint32_t place = kith_map_get(&constraints->by_pair, kith_pair_key(old->a, old->b));
        kith_pair_answer *now = place == KITH_NONE ? NULL : &list[place];
        if (now)
            now->forecast = old->forecast, now->corrects = old->corrects;
        if (now && now->same == old->same && now->agreeing == old->agreeing &&
            now->opposing == old->opposing)
            continue;
        /* A re-check is picked for what speaks against the answer by now, so it is judged by that.
         */
        if (now) {
            now->forecast.same = kith_model_reforecast(model, old);
            kith_forecast_round(&now->forecast);
        }
        if (!disturb(model, old))
            return false;
    }
    for (uint32_t i = 0; i < constraints->count; i++) {
        if (list[i].forecast.same >= 0)
            continue;
        list[i].forecast = kith_posterior_forecast(&model->posterior, list[i].a, list[i].b);
        kith_forecast_round(&list[i].forecast);
        list[i].corrects = list[i].same != seem_together(&model->posterior, list[i].a, list[i].b);
        if (!disturb(model, &list[i]))
            return false;
    }
    return true;
}

static bool take_lessons(kith_model *model, kith_placements *placements, kith_lessons *lessons)
{
    const kith_lessons *old = &model->answers.lessons;
    *lessons = (kith_lessons){kith_copy(old->items, old->count, sizeof *old->items), old->count,
                              old->count};
    bool any = false;
    const bool ok =
        lessons->items && kith_lessons_update(lessons, &model->posterior, placements, &any);
    model->taught |= any;
    return ok;
}

static bool hear_answers(kith_model *model, const kith_constraints *constraints,
                         kith_placements *placements)
{
    kith_pair_answer *list = kith_alloc(constraints->count, sizeof *list);
    kith_answers heard = {.list = {list, constraints->count, constraints->count}};
    if (list)
        take_votes(constraints, list);
    if (!list || !take_forecasts(model, constraints, list) ||
        !take_lessons(model, placements, &heard.lessons) ||
        !kith_answers_hear_placements(&heard, &constraints->stated) ||
        !kith_answers_weigh(&heard, model->chain.graph->node_count, model->chain.tuning)) {
        kith_answers_release(&heard);
        return false;
    }
    kith_answers_release(&model->answers);
    model->answers = heard;
    return true;
}

static bool keeps_numbers(const kith_placements *earlier, const kith_placements *heard)
{
    bool same = earlier->communities.count <= heard->communities.count;
    for (size_t i = 0; same && i < earlier->communities.count; i++)
        same = earlier->communities.items[i].id == heard->communities.items[i].id;
    return same;
}

static bool keeps_nesting(const kith_placements *earlier, const kith_placements *heard)
{
    bool same = true;
    for (size_t i = 0; same && i < earlier->communities.count; i++)
        same = earlier->communities.items[i].parent == heard->communities.items[i].parent;
    return same;
}

/* The posterior and the chances go with the numbers of the stated communities, and with their
 * nesting, which bears on members far from any statement. */
static void renumber_owners(kith_model *model, const kith_placements *heard)
{
    uint32_t *owners = model->chain.owners;
    for (uint32_t block = 0; block < model->chain.block_room; block++)
        if (owners[block] != KITH_NONE)
            owners[block] =
                kith_placements_find(heard, model->placements.communities.items[owners[block]].id);
    kith_model_forget_posterior(model);
    kith_chances_release(&model->chances);
}

/* Swaps `heard` with the model's placements. */
static bool hear_statements(kith_model *model, kith_placements *heard)
{
    const kith_placements earlier = model->placements;
    const size_t before = model->disturbed.count;
    if (!kith_placements_differences(&earlier, heard, &model->disturbed))
        return false;
    if (keeps_numbers(&earlier, heard) && keeps_nesting(&earlier, heard) &&
        heard->communities.count <= model->posterior.stated_room)
        model->posterior.stated_count = (uint32_t)heard->communities.count;
    else
        renumber_owners(model, heard);
    model->placements = *heard;
    *heard = earlier;
    model->owed += (uint32_t)KITH_MIN((model->disturbed.count - before + 1) / 2, UINT16_MAX);
    model->restated |= model->disturbed.count > before;
    return true;
}

bool kith_model_listen(kith_model *model, const kith_constraints *constraints)
{
    kith_placements heard;
    const bool ok = kith_placements_build(&heard, &constraints->stated, &model->placements,
                                          model->chain.graph->node_count) &&
                    hear_answers(model, constraints, &heard) && hear_statements(model, &heard);
    kith_placements_release(&heard);
    return ok;
}
