/* The sort strategy: asks where a node belongs, and suggests its likeliest communities. It chooses
 * the nodes whose places would settle most, and now and then asks again about a placement that
 * the rest of the evidence contradicts. */
#include "ask/informative.h"
#include "ask/opening.h"
#include "ask/sort/reasons.h"
#include "detect/affiliation/query.h"

enum {
    LEAST_LISTED = 8,
    MOST_BATCH = 400,
    PROBING_GAP = 40,    /* questions between two re-checks */
    LEAST_WITNESSES = 3, /* a smaller community is too little known to speak against a member */
};

static const double BATCH_SHARE = 0.08; /* of the answers so far */
/* A placement is doubtful if the rest of the evidence gives it less. */
static const float DOUBTFUL_SUPPORT = 0.03F;

static uint32_t batch(const kith_graph *graph, uint32_t answers)
{
    return KITH_MIN(KITH_MAX(1 + graph->node_count / 5000, (uint32_t)(answers * BATCH_SHARE)),
                    MOST_BATCH);
}

static uint32_t times_asked(const kith_selection *selection, uint32_t node)
{
    const uint32_t times = kith_map_get(selection->asked, kith_pair_key(node, KITH_NONE));
    return times == KITH_NONE ? 0 : times;
}

static bool in_focus(const kith_selection *selection, uint32_t node)
{
    return selection->focus.count == 0 || kith_span_has(selection->focus, node);
}

/* A node is open until it is asked about or placed. Members of a community that was imported or
 * confirmed count as placed. */
static void mark_open(const kith_selection *selection, bool *open)
{
    const kith_stated *stated = &selection->constraints->stated;
    for (uint32_t node = 0; node < selection->graph->node_count; node++)
        open[node] = in_focus(selection, node) && times_asked(selection, node) == 0;
    for (size_t i = 0; i < stated->only.count; i++)
        open[stated->only.items[i]] = false;
    for (size_t place = 0; place < stated->communities.count; place++) {
        const kith_span members = stated->communities.items[place].members;
        for (uint32_t i = 0; i < members.count; i++)
            open[members.items[i]] = false;
    }
}

/* The placed node with the least support that was never asked about again, or KITH_NONE. */
static uint32_t most_doubtful(const kith_selection *selection, const kith_cover *labels)
{
    const kith_stated *stated = &selection->constraints->stated;
    uint32_t found = KITH_NONE;
    float least = DOUBTFUL_SUPPORT;
    for (uint32_t community = 0; community < labels->community_count; community++) {
        const uint32_t place = kith_stated_find(stated, kith_cover_id(labels, community));
        if (place == KITH_NONE || stated->communities.items[place].locked ||
            kith_cover_members(labels, community).count <= LEAST_WITNESSES)
            continue;
        const kith_span members = stated->communities.items[place].members;
        for (uint32_t i = 0; i < members.count; i++) {
            const uint32_t node = members.items[i];
            if (times_asked(selection, node) > 1 || !in_focus(selection, node))
                continue;
            const float support = kith_model_support(selection->model, node, community);
            if (support < least)
                least = support, found = node;
        }
    }
    return found;
}

static bool recheck_is_due(const kith_selection *selection)
{
    uint32_t asked = 0, rechecks = 0;
    for (size_t slot = 0; slot < selection->asked->slot_count; slot++) {
        const struct kith_map_slot *at = &selection->asked->slots[slot];
        if (at->value_plus_one > 1 && (uint32_t)at->key == KITH_NONE)
            asked++, rechecks += at->value_plus_one - 2;
    }
    return rechecks < asked / PROBING_GAP;
}

static bool ask(const kith_selection *selection, const kith_cover *chances, uint32_t node,
                bool recheck, kith_questions *questions)
{
    kith_option options[KITH_MOST_OPTIONS];
    const uint32_t count = kith_options_of(chances, node, options);
    bool ok = kith_questions_add(questions, node, KITH_NONE,
                                 kith_reason_to_ask(chances, options, count, recheck), recheck);
    for (uint32_t i = 0; ok && i < count; i++)
        ok = kith_suggest_community(selection, chances, node, options[i], questions);
    return ok;
}

static bool list_questions(const kith_selection *selection, const kith_cover *chances,
                           kith_questions *questions)
{
    const kith_cover *labels = kith_model_labels(selection->model);
    const uint32_t placed = (uint32_t)selection->constraints->stated.placements.count;
    const uint32_t wanted =
        KITH_MAX(selection->wanted, LEAST_LISTED + batch(selection->graph, placed));
    kith_u32s nodes = {0};
    bool *open = kith_alloc_raw(selection->graph->node_count, sizeof *open);
    bool ok = open != NULL;
    if (ok)
        mark_open(selection, open);
    ok = ok && kith_informative_nodes(selection, chances, open, wanted, &nodes);
    const uint32_t doubtful = ok && labels && (nodes.count == 0 || recheck_is_due(selection))
                                  ? most_doubtful(selection, labels)
                                  : KITH_NONE;
    ok = ok && (doubtful == KITH_NONE || ask(selection, chances, doubtful, true, questions));
    for (size_t i = 0; ok && i < nodes.count; i++)
        ok = ask(selection, chances, nodes.items[i], false, questions);
    free(open);
    free(nodes.items);
    return ok;
}

static kith_status select_questions(const kith_selection *selection, kith_questions *questions,
                                    kith_error *error)
{
    if (!kith_model_is_ready(selection->model))
        return kith_ask_opening(selection, true, questions, error);
    kith_cover *chances = NULL;
    KITH_TRY(kith_model_chances(selection->model, &chances, error));
    const bool ok = list_questions(selection, chances, questions);
    kith_cover_free(chances);
    return ok ? KITH_OK : kith_fail_memory(error);
}

const kith_strategy kith_sort = {
    .name = "sort",
    .summary = "Asks where one node belongs; quickest when you know the communities by name",
    .basis = "affiliation",
    .lead = "affiliation",
    .asks_nodes = true,
    .batch = batch,
    .select = select_questions,
};
