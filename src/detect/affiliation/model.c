#include "detect/affiliation/model.h"

#include <math.h>

static const double HALVING_WORK = 2e5; /* a larger network's parts take turns */

kith_model *kith_model_new(const kith_graph *graph, const kith_tuning *tuning,
                           const kith_task *task)
{
    kith_model *model = kith_alloc(1, sizeof *model);
    if (model && !(kith_evidence_init(&model->sources, graph, tuning, task) &&
                   kith_chain_init(&model->chain, kith_evidence_graph(&model->sources), tuning))) {
        kith_model_free(model);
        return NULL;
    }
    return model;
}

kith_model *kith_model_start(const kith_graph *graph, const kith_tuning *tuning,
                             const kith_task *task)
{
    kith_model *model = kith_model_new(graph, tuning, task);
    if (!model || !kith_answers_weigh(&model->answers, graph->node_count, tuning)) {
        kith_model_free(model);
        return NULL;
    }
    kith_chain_start(&model->chain);
    model->sources.must_learn = model->sources.columns.features.count > 0;
    return model;
}

void kith_model_free(void *model)
{
    kith_model *self = model;
    if (!self)
        return;
    kith_model_forget_posterior(self);
    kith_chances_release(&self->chances);
    kith_placements_release(&self->placements);
    kith_answers_release(&self->answers);
    kith_chain_release(&self->chain);
    kith_evidence_release(&self->sources);
    free(self->disturbed.items);
    free(self);
}

bool kith_model_draft(const kith_model *model, kith_depth depth, const kith_task *task,
                      kith_posterior *posterior)
{
    *posterior = (kith_posterior){&model->chain, &model->answers, &model->placements,
                                  &model->sources.profiles, .task = task};
    if (!kith_posterior_parts(posterior))
        return false;
    const kith_span parts = kith_subset_all(posterior->part_count);
    const kith_span nodes = kith_subset_all(model->chain.graph->node_count);
    if (!kith_posterior_borders(posterior, parts))
        return false;
    const double halving_work = depth == KITH_DEPTH_BELIEFS      ? HALVING_WORK
                                : depth == KITH_DEPTH_ALL_HALVES ? HUGE_VAL
                                                                 : 0;
    return depth == KITH_DEPTH_BORDERS ||
           (kith_posterior_centres(posterior) && kith_posterior_owners(posterior) &&
            kith_posterior_halves(posterior, halving_work) &&
            kith_posterior_communities(posterior, parts) &&
            (depth < KITH_DEPTH_BELIEFS || kith_posterior_beliefs(posterior, nodes)));
}

void kith_model_forget_posterior(kith_model *model)
{
    kith_posterior_release(&model->posterior);
    kith_cover_free(model->result);
    model->result = NULL;
}

bool kith_model_infer(kith_model *model, const kith_task *task)
{
    kith_posterior posterior;
    if (!kith_model_draft(model, KITH_DEPTH_BELIEFS, task, &posterior)) {
        kith_posterior_release(&posterior);
        model->patched = true;
        return false;
    }
    kith_model_forget_posterior(model);
    model->posterior = posterior;
    model->posterior.task = NULL;
    model->patched = model->reblocked = false;
    kith_posterior_label(&posterior, &model->chain);
    return true;
}
