/* The affiliation detector: decides how much sampling a run does, and where. */

#include "detect/affiliation/burn_in.h"
#include "detect/affiliation/sweep.h"

/* In edge ends visited. */
static const double WORK_PER_ANSWER = 2e4;
static const double QUICK_WORK = 2e5;
static const double IDLE_WORK = 2e7;
static const double SURROUNDINGS_WORK = 3e4;

/* In sweeps. */
static const double MOST_SPREADING = 16;
static const double MOST_BULK_SPREADING = 80;
static const double MOST_IDLING = 400;
static const double ADJUSTING_SWEEPS = 4;
static const double SETTLING_SWEEPS = 12;
static const double SURROUNDINGS_SWEEPS = 6;

enum { MOST_SPLIT_ROUNDS = 4 };

static void sort_unique(kith_u32s *nodes)
{
    if (nodes->count == 0)
        return;
    kith_sort_u32(nodes->items, nodes->count);
    nodes->count = kith_unique_u32(nodes->items, nodes->count);
}

/* The neighbours of the disturbed nodes, as far as the work allows. */
static bool list_surroundings(const kith_model *model, kith_u32s *nodes)
{
    const kith_graph *graph = model->chain.graph;
    double work = 0;
    for (size_t i = 0; i < model->disturbed.count; i++) {
        const kith_span neighbours = kith_graph_neighbours(graph, model->disturbed.items[i]);
        for (uint32_t j = 0; j < neighbours.count && work < SURROUNDINGS_WORK; j++) {
            work += kith_graph_degree(graph, neighbours.items[j]);
            if (!kith_vec_push(nodes, neighbours.items[j]))
                return false;
        }
    }
    sort_unique(nodes);
    return true;
}

/* Lets the disturbed nodes adjust to their answers, and has them count samples afresh. */
static void adjust(kith_model *model, const kith_sweeper *sweeper, kith_span disturbed,
                   kith_span surroundings)
{
    for (uint32_t pass = 0; pass < ADJUSTING_SWEEPS; pass++)
        kith_sweep_nodes(sweeper, disturbed);
    for (uint32_t i = 0; i < disturbed.count; i++)
        model->chain.tallies[disturbed.items[i]].visits = 0;
    for (uint32_t i = 0; i < surroundings.count; i++)
        model->chain.tallies[surroundings.items[i]].calm = 0;
}

/* Samples the disturbed nodes often, their surroundings less, and the rest `spreading` times. */
static kith_status settle(kith_model *model, const kith_sweeper *sweeper, kith_span surroundings,
                          uint32_t spreading, kith_error *error)
{
    const kith_span disturbed = {model->disturbed.items, (uint32_t)model->disturbed.count};
    adjust(model, sweeper, disturbed, surroundings);
    const uint32_t passes = KITH_MAX(spreading, (uint32_t)SETTLING_SWEEPS);
    for (uint32_t pass = 0; pass < passes; pass++) {
        if (!kith_task_step(sweeper->task, "sampling", (double)pass / passes) ||
            (pass < spreading && !kith_sweep_all(sweeper)))
            return kith_fail_cancelled(error);
        if (pass < spreading)
            kith_chain_refit(&model->chain);
        else if (pass < SURROUNDINGS_SWEEPS)
            kith_sweep_nodes(sweeper, surroundings);
        kith_sweep_nodes(sweeper, disturbed);
    }
    return KITH_OK;
}

static uint32_t spreading_sweeps(const kith_model *model, kith_effort effort)
{
    const kith_graph *graph = model->chain.graph;
    if (effort == KITH_EFFORT_IDLE)
        return kith_sweeps_for(graph, IDLE_WORK, MOST_SPREADING, MOST_IDLING);
    /* An import that touches much of the network needs its samples over again. */
    const bool bulk =
        model->disturbed.count > model->answers.list.count / 2 + graph->node_count / 10;
    const double work = model->owed * WORK_PER_ANSWER;
    return kith_sweeps_for(graph, effort == KITH_EFFORT_QUICK ? KITH_MIN(work, QUICK_WORK) : work,
                           0, bulk ? MOST_BULK_SPREADING : MOST_SPREADING);
}

/* Leaves in `around` the nodes that it has sampled most. */
static kith_status resample(kith_model *model, const kith_run *run, uint32_t spreading,
                            kith_u32s *around, kith_error *error)
{
    kith_sweeper sweeper;
    const bool ready = kith_sweeper_init(&sweeper, &model->chain, kith_model_said(model), run) &&
                       list_surroundings(model, around);
    const kith_span surroundings = {around->items, (uint32_t)around->count};
    const kith_status status =
        ready ? settle(model, &sweeper, surroundings, spreading, error) : kith_fail_memory(error);
    kith_sweeper_release(&sweeper);
    for (size_t i = 0; i < model->disturbed.count; i++)
        if (!kith_vec_push(around, model->disturbed.items[i]))
            return kith_fail_memory(error);
    return status;
}

/* Gives the chain the communities that the answers and statements now call for, and leaves the
 * posterior as it is. One block may hold several stated communities, which takes several splits. */
static bool regroup(kith_model *model, const kith_task *task)
{
    for (int round = 0;; round++) {
        kith_posterior draft;
        bool ok = kith_model_draft(model, KITH_DEPTH_COMMUNITIES, task, &draft);
        const bool again = ok && model->restated && round < MOST_SPLIT_ROUNDS &&
                           kith_posterior_split(&draft, &model->chain, false);
        if (ok && !again) {
            kith_posterior_label(&draft, &model->chain);
            ok = kith_posterior_enforce(&draft, &model->chain, &model->disturbed);
        }
        kith_posterior_release(&draft);
        if (!again)
            return ok;
    }
}

/* Communities come before nodes: an answer that a merge or a split explains should move no node. */
static kith_status regroup_and_resample(kith_model *model, const kith_run *run, uint32_t spreading,
                                        bool locally, kith_error *error)
{
    if (kith_model_is_ready(model)) {
        if (!kith_posterior_learn(&model->posterior))
            return kith_fail_memory(error);
        kith_posterior_weigh_splits(&model->posterior);
        kith_posterior_split(&model->posterior, &model->chain, false);
    }
    if (!(locally ? kith_model_patch_communities(model, run->task) : regroup(model, run->task)))
        return kith_fail_inference(run->task, error);
    sort_unique(&model->disturbed);
    kith_u32s around = {0};
    kith_status status = resample(model, run, spreading, &around, error);
    const kith_span resampled = {around.items, (uint32_t)around.count};
    if (status == KITH_OK && !(locally ? kith_model_patch_beliefs(model, resampled)
                                       : kith_model_infer(model, run->task)))
        status = kith_fail_inference(run->task, error);
    free(around.items);
    return status;
}

static kith_status take_in_changes(kith_model *model, const kith_run *run, kith_error *error)
{
    const uint32_t spreading = spreading_sweeps(model, run->effort);
    const bool locally =
        run->effort == KITH_EFFORT_QUICK && spreading == 0 && kith_model_is_ready(model);
    if (model->disturbed.count == 0 && spreading == 0) {
        const bool current = kith_model_is_ready(model) && (locally || !model->patched);
        return current || kith_model_infer(model, run->task)
                   ? KITH_OK
                   : kith_fail_inference(run->task, error);
    }
    KITH_TRY(regroup_and_resample(model, run, spreading, locally, error));
    model->disturbed.count = 0;
    model->restated = false;
    model->owed = spreading > 0 ? 0 : model->owed;
    return KITH_OK;
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    if (!*run->model)
        *run->model = kith_model_start(run->graph, &kith_fitted_tuning, run->task);
    kith_model *model = *run->model;
    if (!model)
        return kith_fail_inference(run->task, error);
    KITH_TRY(kith_model_burn_in(model, run, error));
    if (!kith_evidence_forecast(model, run))
        return kith_fail_inference(run->task, error);
    if (!kith_model_listen(model, run->constraints))
        return kith_fail_memory(error);
    KITH_TRY(take_in_changes(model, run, error));
    if (!kith_evidence_revise(model, run))
        return kith_fail_inference(run->task, error);
    return kith_model_cover(model, model->sources.chances, cover, error);
}

static const kith_model_kind model_kind = {
    .save = kith_model_save,
    .load = kith_model_load,
    .free = kith_model_free,
    .outlook = kith_model_outlook,
};

const kith_detector kith_affiliation = {
    .name = "affiliation",
    .summary = "Samples overlapping memberships, and learns from the answers what a community is",
    .answers = KITH_ANSWERS_NATIVE,
    .reads_stated = true,
    .detect = detect,
    .model = &model_kind,
};
