#include "ask/guided/reasons.h"

#include <stdio.h>

#include "detect/affiliation/query.h"

static const char *const REASONS[] = {
    [KITH_MOTIVE_BELONGS] = "{a} is only loosely held by the community of {b}",
    [KITH_MOTIVE_BETWEEN] = "{a} may belong in the community of {b}",
    [KITH_MOTIVE_OVERLAP] = "{a} seems to be in a second community, that of {b}",
    [KITH_MOTIVE_ALONE] = "{a} has no community yet, and might be in that of {b}",
    [KITH_MOTIVE_MERGE] = "{a} and {b} are typical of two communities that may be one",
    [KITH_MOTIVE_CONFIRM] =
        "An earlier answer joined two communities. {a} and {b} would confirm it",
    [KITH_MOTIVE_SPLIT] = "{a} and {b} are on different sides of a community that may be two",
    [KITH_MOTIVE_SPOT_CHECK] =
        "A spot check on {a} and {b}, to see how often the easy cases are right",
    [KITH_MOTIVE_RECHECK] =
        "The earlier answer on {a} and {b} was a surprise, and may have been a slip",
};

/* The node's neighbours that the cover has in a community with the other node. */
static uint32_t links_towards(const kith_selection *selection, uint32_t node, uint32_t other)
{
    const kith_span neighbours = kith_graph_neighbours(selection->graph, node);
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++)
        count += kith_cover_together(selection->cover, neighbours.items[i], other);
    return count;
}

bool kith_pose_question(const kith_selection *selection, const kith_candidate *candidate,
                        kith_motive motive, kith_questions *questions)
{
    const uint32_t a = candidate->a, b = candidate->b;
    const uint32_t degree = kith_graph_degree(selection->graph, a);
    const uint32_t links = links_towards(selection, a, b);
    char evidence[96] = "";
    if (motive <= KITH_MOTIVE_ALONE && degree > 0)
        snprintf(evidence, sizeof evidence, ": %u of its %u link%s lead%s there", links, degree,
                 degree == 1 ? "" : "s", links == 1 ? "s" : "");
    if (motive == KITH_MOTIVE_MERGE || motive == KITH_MOTIVE_SPLIT) {
        const uint32_t shared = kith_span_common(kith_graph_neighbours(selection->graph, a),
                                                 kith_graph_neighbours(selection->graph, b));
        snprintf(evidence, sizeof evidence, ". They are %slinked, and share %u neighbour%s",
                 kith_graph_linked(selection->graph, a, b) ? "" : "not ", shared,
                 shared == 1 ? "" : "s");
    }
    char reason[192];
    snprintf(reason, sizeof reason, "%s%s.", REASONS[motive], evidence);
    const size_t before = questions->list.count;
    if (!kith_questions_add(questions, a, b, reason, motive == KITH_MOTIVE_RECHECK))
        return false;
    if (questions->list.count > before)
        questions->list.items[before].chance = kith_model_pair(selection->model, a, b).same;
    return true;
}
