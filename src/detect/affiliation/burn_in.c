/* The cold start: sweeps from a block for every node, with a few moves of whole blocks. */

#include "detect/affiliation/burn_in.h"

#include "detect/affiliation/head_start.h"
#include "detect/affiliation/sweep.h"

static const double BURN_IN_WORK = 1.2e7;
static const double QUICK_START_WORK = 3e6; /* enough for the first questions; the rest follows */

/* In sweeps. With fewer than enough, some communities are still in two blocks at the end. With
 * few, a head start takes the place of those before the first refit. */
enum {
    QUICK_SWEEPS = 8,
    LEAST_SWEEPS = 32,
    FEW_SWEEPS = 64,
    ENOUGH_SWEEPS = 150,
    MOST_SWEEPS = 400
};

/* How far into the whole burn-in each thing happens, in percent. */
enum { FIRST_REFIT = 15, FIRST_JOINS = 30, CUTS = 40, LAST_JOINS = 52, FIRST_TALLY = 55 };
enum { FIRST_SPLITS = 44, SPLITS_APART = 3 };
/* A quick start counts its own last samples, which the whole one forgets. */
enum { QUICK_TALLY = 70 };

uint32_t kith_sweeps_for(const kith_graph *graph, double work, double least, double most)
{
    const double sweeps = work / (double)(2 * graph->edge_count + graph->node_count + 1);
    return (uint32_t)KITH_MAX(least, KITH_MIN(most, sweeps));
}

uint32_t kith_burn_in_length(const kith_graph *graph, kith_effort effort)
{
    if (effort == KITH_EFFORT_QUICK)
        return kith_sweeps_for(graph, QUICK_START_WORK, QUICK_SWEEPS, MOST_SWEEPS);
    return kith_sweeps_for(graph, BURN_IN_WORK, LEAST_SWEEPS, MOST_SWEEPS);
}

/* Single moves cannot part two communities once they share a block, but they do mend a wrong cut.
 * With sweeps to spare, halves that are likelier two are split again a few times. */
static bool move_blocks(kith_model *model, uint32_t whole, const kith_task *task)
{
    const uint32_t now = model->burnt;
    const bool on_trial = now == whole * CUTS / 100;
    const bool joins = whole < ENOUGH_SWEEPS &&
                       (now == whole * FIRST_JOINS / 100 || now == whole * LAST_JOINS / 100);
    bool splits = false;
    for (uint32_t when = FIRST_SPLITS; whole >= ENOUGH_SWEEPS && when < FIRST_TALLY;
         when += SPLITS_APART)
        splits |= now == whole * when / 100;
    if (!on_trial && !joins && !splits)
        return true;
    kith_posterior draft;
    bool ok =
        kith_model_draft(model, joins ? KITH_DEPTH_BORDERS : KITH_DEPTH_ALL_HALVES, task, &draft);
    model->reblocked |= ok;
    if (ok && joins)
        ok = kith_posterior_join(&draft, &model->chain);
    else if (ok)
        kith_posterior_split(&draft, &model->chain, on_trial);
    kith_posterior_release(&draft);
    return ok;
}

static kith_status burn(kith_model *model, const kith_sweeper *sweeper, uint32_t end,
                        kith_error *error)
{
    kith_chain *chain = &model->chain;
    const uint32_t whole = kith_burn_in_length(chain->graph, KITH_EFFORT_FULL);
    const uint32_t first_tally = end * (end < whole ? QUICK_TALLY : FIRST_TALLY) / 100;
    if (model->burnt == 0 && whole < FEW_SWEEPS) {
        if (!kith_chain_head_start(chain, sweeper->seed, sweeper->task))
            return kith_fail_stopped(sweeper->task, error);
        model->burnt = whole * FIRST_REFIT / 100;
    }
    for (; model->burnt < end; model->burnt++) {
        if (!move_blocks(model, whole, sweeper->task))
            return kith_fail_stopped(sweeper->task, error);
        for (uint32_t node = 0; model->burnt == first_tally && node < chain->graph->node_count;
             node++)
            chain->tallies[node].visits = 0;
        if (!kith_task_step(sweeper->task, "sampling", (double)model->burnt / end) ||
            !kith_sweep_all(sweeper))
            return kith_fail_cancelled(error);
        if (100 * model->burnt >= whole * FIRST_REFIT)
            kith_chain_refit(chain);
    }
    return KITH_OK;
}

kith_status kith_model_burn_in(kith_model *model, const kith_run *run, kith_error *error)
{
    const uint32_t end = kith_burn_in_length(run->graph, run->effort);
    if (model->posterior.parts && !model->reblocked && model->burnt >= end)
        return KITH_OK;
    kith_sweeper sweeper;
    const kith_status status =
        kith_sweeper_init(&sweeper, &model->chain, kith_model_said(model), run)
            ? burn(model, &sweeper, end, error)
            : kith_fail_memory(error);
    kith_sweeper_release(&sweeper);
    KITH_TRY(status);
    return kith_model_infer(model, run->task) ? KITH_OK : kith_fail_stopped(run->task, error);
}
