/* Decides how much sampling new answers get, and where. */

#include "detect/affiliation/resample.h"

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

uint32_t kith_spreading_sweeps(const kith_model *model, kith_effort effort)
{
    const kith_graph *graph = model->chain.graph;
    if (effort == KITH_EFFORT_IDLE)
        return kith_sweeps_for(graph, IDLE_WORK, MOST_SPREADING, MOST_IDLING);
    /* An import that touches much of the network needs its samples over again, though no more than
     * a cold start takes. */
    const bool bulk =
        model->disturbed.count > model->answers.list.count / 2 + graph->node_count / 10;
    const double anew = KITH_MIN(MOST_BULK_SPREADING, kith_burn_in_length(graph, KITH_EFFORT_FULL));
    const double work = model->owed * WORK_PER_ANSWER;
    return kith_sweeps_for(graph, effort == KITH_EFFORT_QUICK ? KITH_MIN(work, QUICK_WORK) : work,
                           0, bulk ? anew : MOST_SPREADING);
}

kith_status kith_model_resample(kith_model *model, const kith_run *run, uint32_t spreading,
                                kith_u32s *around, kith_error *error)
{
    kith_sweeper sweeper;
    kith_u32s near = {0};
    const kith_span disturbed = kith_sort_unique(&model->disturbed);
    const bool ready = kith_sweeper_init(&sweeper, &model->chain, kith_model_said(model), run) &&
                       list_surroundings(model, &near);
    kith_status status = ready ? settle(model, &sweeper, kith_sort_unique(&near), spreading, error)
                               : kith_fail_memory(error);
    if (status == KITH_OK && around &&
        !(kith_append(around, kith_sort_unique(&near)) && kith_append(around, disturbed)))
        status = kith_fail_memory(error);
    kith_sweeper_release(&sweeper);
    free(near.items);
    return status;
}
