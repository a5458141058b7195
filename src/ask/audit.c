/* A simple random sample of the nodes that nobody has confirmed. Each node has a lot, from the seed
 * alone, and the lowest lots are asked first. So however the sample is split into calls, and
 * wherever it stops, it is a uniform draw without replacement. Time O(nodes). */
#include "ask/audit.h"

#include "ask/strategy.h"
#include "base/random.h"

/* A listed node counts as drawn, even if a person came to it by their own choice. So few wait. */
enum { LEAST_LISTED = 5 };

const char kith_audit_reason[] = "{a} was drawn at random, to check the result.";

static void mark(kith_span nodes, bool *is_confirmed)
{
    for (uint32_t i = 0; i < nodes.count; i++)
        is_confirmed[nodes.items[i]] = true;
}

static bool draw(const kith_selection *selection, bool *is_confirmed, uint64_t *lots,
                 kith_questions *questions)
{
    const kith_stated *stated = &selection->constraints->stated;
    for (size_t c = 0; c < stated->communities.count; c++)
        mark(stated->communities.items[c].members, is_confirmed);
    mark((kith_span){stated->only.items, (uint32_t)stated->only.count}, is_confirmed);

    size_t count = 0;
    for (uint32_t node = 0; node < selection->graph->node_count; node++)
        if (!is_confirmed[node] &&
            !kith_map_has(selection->asked, kith_pair_key(node, KITH_NONE)) &&
            (!selection->focus.count || kith_span_has(selection->focus, node))) {
            /* The seed is mixed once more, so that the lots share no stream with a detector. */
            const uint64_t lot = kith_random_stream(kith_mix(selection->seed), node).state;
            lots[count++] = lot << 32 | node;
        }
    kith_sort_u64(lots, count);

    for (size_t i = 0; i < KITH_MIN(count, KITH_MAX(selection->wanted, LEAST_LISTED)); i++)
        if (!kith_questions_add(questions, (uint32_t)lots[i], KITH_NONE, kith_audit_reason, false))
            return false;
    return true;
}

static kith_status select_nodes(const kith_selection *selection, kith_questions *questions,
                                kith_error *error)
{
    bool *is_confirmed = kith_alloc(selection->graph->node_count, sizeof *is_confirmed);
    uint64_t *lots = kith_alloc_raw(selection->graph->node_count, sizeof *lots);
    const bool listed = is_confirmed && lots && draw(selection, is_confirmed, lots, questions);
    free(is_confirmed);
    free(lots);
    return listed ? KITH_OK : kith_fail_memory(error);
}

const kith_strategy kith_audit_strategy = {
    .name = "audit",
    .summary = "checks nodes drawn at random, to say how right the finished result is",
    .asks_nodes = true,
    .fixes_communities = true,
    .select = select_nodes,
};
