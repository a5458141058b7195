/* Listeners take turns. Those of one turn all choose before any of them remembers, and chance is a
 * hash of the sweep and the listener. So threads make no difference to the result, and one more
 * answer leaves most draws as they were. */
#include "detect/slpa/propagate.h"

#include <string.h>

#include "base/random.h"
#include "detect/slpa/far_draws.h"
#include "detect/slpa/refusals.h"
#include "graph/fetch.h"

enum {
    /* Who listens first matters while memories are short. Later a sweep is a single turn. */
    EARLY_SWEEPS = 10,
    EARLY_TURNS = 16,
    FEWEST_FOR_FAR_DRAWS = 400000, /* nodes; with fewer, drawing ahead costs more than it saves */
    AHEAD = 16,                    /* listeners */
};

typedef struct propagation {
    const kith_slpa_workers *workers;
    kith_memories *memories;
    kith_speakers speakers;
    kith_refusals refusals;
    kith_far_draws far;
    uint32_t *listeners; /* turn after turn */
    uint32_t *chosen;    /* by node; KITH_NONE outside its turn, or when refused */
} propagation;

static bool prepare(propagation *work, const kith_run *run, const kith_slpa_order *order,
                    kith_slpa_rules rules)
{
    const kith_graph *graph = run->graph;
    work->listeners =
        kith_alloc((size_t)graph->node_count + 2 * (size_t)AHEAD, sizeof *work->listeners);
    work->chosen = kith_alloc_raw(graph->node_count, sizeof *work->chosen);
    if (!work->listeners || !work->chosen)
        return false;
    for (uint32_t node = 0; node < graph->node_count; node++)
        work->chosen[node] = KITH_NONE;
    return kith_speakers_list(&work->speakers, graph, order, work->workers, rules.weighted,
                              run->task) &&
           kith_refusals_start(&work->refusals, order->constraints, &work->speakers, work->memories,
                               rules.spares_hubs);
}

static uint64_t chance_of(uint64_t sweep_chance, uint32_t node)
{
    return kith_mix(sweep_chance + node);
}

/* Starts fetching what the listeners a little further on will need. */
KITH_FETCHER look_ahead(const propagation *work, const uint32_t *listener)
{
    const uint32_t soon = listener[AHEAD], later = listener[2 * AHEAD];
    __builtin_prefetch(work->speakers.offsets + later);
    __builtin_prefetch(work->memories->lines + later);
    __builtin_prefetch(work->memories->heads + later);
    __builtin_prefetch(work->speakers.positions + work->speakers.offsets[soon]);
    __builtin_prefetch(work->speakers.positions + work->speakers.offsets[soon] + KITH_LINE_LABELS);
    __builtin_prefetch(kith_memories_others(work->memories, soon));
}

/* Has the first of the listeners choose, as many as fill a batch, and returns how many. */
static uint32_t listen_in_batch(const propagation *work, kith_span listeners, uint64_t chance)
{
    kith_slpa_batch *batch = kith_slpa_workers_batch(work->workers);
    uint32_t count = 0;
    for (; count < listeners.count && batch->draw_count < KITH_BATCH_DRAWS; count++) {
        const uint32_t node = listeners.items[count];
        const kith_span speakers = kith_speakers_of(&work->speakers, node);
        look_ahead(work, listeners.items + count);
        batch->listeners[count] =
            (kith_listener){batch->draw_count, speakers.count, (uint32_t)chance_of(chance, node),
                            work->memories->heads[node].label};
        work->workers->listening->add(batch, speakers, kith_first_key(node) + (uint32_t)chance);
        batch->draw_count += speakers.count;
    }
    batch->listener_count = count;
    work->workers->listening->draw(batch, work->memories);
    if (!work->speakers.weights)
        work->workers->listening->choose(batch);
    for (uint32_t i = 0; work->speakers.weights && i < count; i++)
        batch->listeners[i].label = kith_batch_weigh_votes(
            batch, &batch->listeners[i],
            work->speakers.weights + work->speakers.offsets[listeners.items[i]]);
    for (uint32_t i = 0; i < count; i++)
        work->chosen[listeners.items[i]] = batch->listeners[i].label;
    return count;
}

typedef struct turn_work {
    const propagation *work;
    const uint32_t *listeners;
    uint64_t chance;
} turn_work;

static void have_listen(const void *context, uint32_t first, uint32_t end)
{
    const turn_work *turn = context;
    while (first < end)
        first += listen_in_batch(turn->work, (kith_span){turn->listeners + first, end - first},
                                 turn->chance);
}

/* Favourites first, with no branch to mispredict; meanwhile the other lists are being fetched. */
static void remember(const void *context, uint32_t first, uint32_t end)
{
    const turn_work *turn = context;
    const propagation *work = turn->work;
    uint32_t changing[KITH_BATCH_LISTENERS], labels[KITH_BATCH_LISTENERS], count = 0;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t node = changing[count] = turn->listeners[i];
        const uint32_t label = labels[count] = work->chosen[node];
        work->chosen[node] = KITH_NONE;
        count += !kith_memories_add_favourite(work->memories, node, label) & (label != KITH_NONE);
    }
    for (uint32_t i = 0; i < count; i++)
        __builtin_prefetch(kith_memories_others(work->memories, changing[i]) +
                           kith_memory_others(work->memories->heads[changing[i]]));
    for (uint32_t i = 0; i < count; i++)
        kith_memories_add_other(work->memories, changing[i], labels[i]);
}

static bool take_turn(propagation *work, kith_span listeners, uint64_t chance)
{
    const turn_work turn = {work, listeners.items, chance};
    kith_parallel(work->workers->threads, listeners.count, KITH_BATCH_LISTENERS, have_listen,
                  &turn);
    if (!kith_refusals_apply(&work->refusals, work->chosen))
        return false;
    kith_parallel(work->workers->threads, listeners.count, KITH_BATCH_LISTENERS, remember, &turn);
    return true;
}

static uint32_t turn_of(uint64_t chance, uint32_t node, uint32_t turns)
{
    return (uint32_t)((chance_of(~chance, node) >> 32) * turns >> 32);
}

/* Deals the nodes that have speakers into `listeners`; `ends` gets where each turn stops. */
static void deal_turns(const propagation *work, uint64_t chance, uint32_t turns, uint32_t *ends)
{
    uint32_t next[EARLY_TURNS] = {0};
    memset(ends, 0, turns * sizeof *ends);
    for (uint32_t node = 0; node < work->speakers.count; node++)
        ends[turn_of(chance, node, turns)] += kith_speakers_of(&work->speakers, node).count > 0;
    for (uint32_t turn = 1; turn < turns; turn++) {
        next[turn] = ends[turn - 1];
        ends[turn] += ends[turn - 1];
    }
    for (uint32_t node = 0; node < work->speakers.count; node++)
        if (kith_speakers_of(&work->speakers, node).count)
            work->listeners[next[turn_of(chance, node, turns)]++] = node;
}

static kith_status sweep_all(propagation *work, const kith_run *run, kith_error *error)
{
    const uint32_t sweeps = work->memories->sweeps;
    kith_random random = kith_random_stream(run->seed, 0);
    uint32_t ends[EARLY_TURNS];
    for (uint32_t sweep = 0; sweep < sweeps; sweep++) {
        const uint64_t chance = kith_random_next(&random);
        const uint32_t turns = sweep < EARLY_SWEEPS ? EARLY_TURNS : 1;
        if (sweep <= EARLY_SWEEPS)
            deal_turns(work, chance, turns, ends);
        if (sweep == EARLY_SWEEPS && work->speakers.count >= FEWEST_FOR_FAR_DRAWS &&
            !kith_far_draws_install(&work->far, &work->speakers, work->memories, work->workers))
            return kith_fail_memory(error);
        kith_far_draws_make(&work->far, work->memories, work->workers, (uint32_t)chance);
        for (uint32_t turn = 0, start = 0; turn < turns; start = ends[turn++]) {
            if (!kith_task_step(run->task, "propagating labels", (double)sweep / sweeps))
                return kith_fail_cancelled(error);
            if (!take_turn(work, (kith_span){work->listeners + start, ends[turn] - start}, chance))
                return kith_fail_memory(error);
        }
    }
    return KITH_OK;
}

kith_status kith_slpa_propagate(const kith_run *run, const kith_slpa_order *order,
                                const kith_slpa_workers *workers, kith_memories *memories,
                                kith_slpa_rules rules, kith_error *error)
{
    propagation work = {.workers = workers, .memories = memories};
    const kith_status status = prepare(&work, run, order, rules)
                                   ? sweep_all(&work, run, error)
                                   : kith_fail_stopped(run->task, error);
    kith_speakers_release(&work.speakers);
    kith_refusals_release(&work.refusals);
    kith_far_draws_release(&work.far);
    free(work.listeners);
    free(work.chosen);
    return status;
}
