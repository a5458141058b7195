/* The affiliation detector: takes in what was said, on the whole network or around it alone. */

#include "detect/affiliation/burn_in.h"
#include "detect/affiliation/resample.h"

enum { MOST_SPLIT_ROUNDS = 4, LEAST_EDGES_FOR_ROUGH = 500000 };

extern const kith_detector kith_pc_slpa;

/* On a large network, a quick run leaves the work on the whole network to a later one. Steady
 * answering must not keep the model from learning, so only so many runs in a row may do that, or
 * one for each so many statements if that is more. */
enum { MOST_HURRIED = 16, MOST_DISTURBED_NEARBY = 2048 };

/* Gives the chain the communities that the answers and statements now call for, and leaves the
 * posterior as it is. One block may hold several stated communities, which takes several splits. */
static bool regroup(kith_model *model, const kith_task *task)
{
    for (int round = 0;; round++) {
        kith_posterior draft;
        bool ok = kith_model_draft(
            model, model->taught && round == 0 ? KITH_DEPTH_ALL_HALVES : KITH_DEPTH_COMMUNITIES,
            task, &draft);
        const bool again = ok && model->restated && round < MOST_SPLIT_ROUNDS &&
                           kith_posterior_split(&draft, &model->chain, false);
        model->reblocked |= again;
        if (ok && !again) {
            kith_posterior_label(&draft, &model->chain);
            ok = kith_posterior_enforce(&draft, &model->chain,
                                        kith_subset_all(model->chain.graph->node_count),
                                        &model->disturbed);
        }
        kith_posterior_release(&draft);
        if (!again)
            return ok;
    }
}

static void split_by_answers(kith_model *model)
{
    model->patched = true;
    kith_posterior_learn(&model->posterior);
    kith_posterior_weigh_splits(&model->posterior);
    kith_posterior_split(&model->posterior, &model->chain, false);
}

/* Communities come before nodes: an answer that a merge or a split explains should move no node. */
static kith_status update_everywhere(kith_model *model, const kith_run *run, uint32_t spreading,
                                     kith_error *error)
{
    const bool unheard = model->disturbed.count > 0 || spreading > 0 || model->restated;
    if (unheard) {
        if (model->posterior.parts)
            split_by_answers(model);
        if (!regroup(model, run->task))
            return kith_fail_stopped(run->task, error);
        KITH_TRY(kith_model_resample(model, run, spreading, NULL, error));
    }
    if ((model->patched || !model->posterior.parts) && !kith_model_infer(model, run->task))
        return kith_fail_stopped(run->task, error);
    model->disturbed.count = 0;
    model->restated = model->taught = false;
    model->owed = spreading > 0 ? 0 : model->owed;
    return KITH_OK;
}

/* The same around the disturbed nodes alone. Lists the nodes that it has looked at. */
static kith_status update_nearby(kith_model *model, const kith_run *run, kith_u32s *changed,
                                 kith_error *error)
{
    kith_posterior *posterior = &model->posterior;
    kith_chain *chain = &model->chain;
    const kith_span disturbed = kith_sort_unique(&model->disturbed);
    if (!kith_posterior_update_communities(posterior, chain, disturbed, changed) ||
        !kith_append(changed, disturbed) ||
        !kith_posterior_enforce(posterior, chain, kith_sort_unique(changed), &model->disturbed))
        return kith_fail_memory(error);
    KITH_TRY(kith_model_resample(model, run, 0, changed, error));
    if (!kith_posterior_beliefs(posterior, kith_sort_unique(changed)))
        return kith_fail_memory(error);
    model->disturbed.count = 0;
    return KITH_OK;
}

/* It is brief, and cannot be cancelled, as a posterior that is half updated is of no use. */
static kith_status update_unstoppably(kith_model *model, kith_run run, kith_u32s *changed,
                                      kith_error *error)
{
    const kith_task unstoppable = {.threads = run.task ? run.task->threads : 0};
    model->posterior.task = run.task = &unstoppable;
    const kith_status status = update_nearby(model, &run, changed, error);
    model->posterior.task = NULL;
    if (status != KITH_OK)
        kith_model_forget_posterior(model);
    return status;
}

static kith_status detect_everywhere(kith_model *model, const kith_run *run, kith_cover **cover,
                                     kith_error *error)
{
    KITH_TRY(update_everywhere(model, run, kith_spreading_sweeps(model, run->effort), error));
    if (!kith_evidence_learn(model, run))
        return kith_fail_stopped(run->task, error);
    model->hurried = 0;
    return kith_model_cover(model, NULL, cover, error);
}

static kith_status detect_nearby(kith_model *model, const kith_run *run, kith_cover **cover,
                                 kith_error *error)
{
    split_by_answers(model);
    if (!kith_posterior_has_room_to_update(&model->posterior))
        return detect_everywhere(model, run, cover, error);
    model->hurried++;
    kith_u32s changed = {0};
    kith_status status = update_unstoppably(model, *run, &changed, error);
    if (status == KITH_OK)
        status = kith_model_cover(model, model->result ? &changed : NULL, cover, error);
    free(changed.items);
    return status;
}

static bool may_hurry(const kith_model *model, const kith_run *run)
{
    const size_t said = model->answers.list.count + model->sources.forecasts.placed.count;
    return run->effort == KITH_EFFORT_QUICK &&
           run->graph->edge_count >= KITH_LEAST_EDGES_FOR_NEARBY &&
           model->hurried < KITH_MAX(MOST_HURRIED, said / MOST_HURRIED) && model->posterior.parts &&
           model->disturbed.count <= MOST_DISTURBED_NEARBY && kith_evidence_may_wait(model);
}

/* Even a quick start takes seconds on a very large network. Until something is said, a few sweeps
 * of label propagation are enough to show and to ask from. */
static bool starts_roughly(const kith_run *run)
{
    return !*run->model && run->effort == KITH_EFFORT_QUICK &&
           kith_starts_roughly(&kith_affiliation, run->graph) && run->constraints->count == 0 &&
           kith_stated_is_empty(&run->constraints->stated);
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    if (starts_roughly(run)) {
        const kith_run rough = {run->graph, .seed = run->seed, run->effort, run->task};
        return kith_detect(&kith_pc_slpa, &rough, cover, error);
    }
    if (!*run->model)
        *run->model = kith_model_start(run->graph, &kith_fitted_tuning, run->task);
    kith_model *model = *run->model;
    if (!model)
        return kith_fail_stopped(run->task, error);
    KITH_TRY(kith_model_burn_in(model, run, error));
    if (!kith_evidence_forecast(model, run->constraints) ||
        !kith_model_listen(model, run->constraints))
        return kith_fail_memory(error);
    return (may_hurry(model, run) ? detect_nearby : detect_everywhere)(model, run, cover, error);
}

static const kith_model_kind model_kind = {
    .save = kith_model_save,
    .load = kith_model_load,
    .free = kith_model_free,
    .outlook = kith_model_outlook,
};

const kith_detector kith_affiliation = {
    .name = "affiliation",
    .summary = "samples overlapping memberships, and learns from the answers what a community is",
    .answers = KITH_ANSWERS_NATIVE,
    .reads_stated = true,
    .rough_from = LEAST_EDGES_FOR_ROUGH,
    .detect = detect,
    .model = &model_kind,
};
