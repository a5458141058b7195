/* Sorting by pairs, for a few large communities that the node columns help to tell. A node is asked
 * against one community after another, likeliest first, until it is "same" or has proved to be the
 * first of a new one. That costs about two answers, and gives the model a labelled node, from which
 * it learns far more than from two unrelated pairs. */
#include "ask/guided/placing.h"

#include "ask/informative.h"
#include "ask/open_pair.h"
#include "base/random.h"
#include "detect/affiliation/query.h"

enum {
    MOST_COMMUNITIES = 64,
    MOST_SCANNED = 64,  /* members, for a partner */
    FIRST_CHECKED = 60, /* answers, after which a lone node's community is checked */
};

static const float LEAST_CHANCE = 0.01F;

typedef struct placer {
    const kith_selection *selection;
    const kith_cover *chances;
    const kith_cover *labels;
    uint32_t count;
    uint32_t in_chances[MOST_COMMUNITIES]; /* by labelled community */
    kith_questions *questions;
} placer;

/* Labelled nodes have the chance 1 in their communities. */
static void match_communities(placer *work)
{
    for (uint32_t community = 0; community < work->count; community++) {
        const kith_span members = kith_cover_members(work->labels, community);
        const uint32_t id = kith_cover_id(work->labels, community);
        kith_option options[KITH_MOST_OPTIONS];
        const uint32_t count = kith_options_of(work->chances, members.items[0], options);
        work->in_chances[community] = KITH_NONE;
        for (uint32_t i = count; i-- > 0;)
            if (kith_cover_id(work->chances, options[i].community) == id)
                work->in_chances[community] = options[i].community;
    }
}

static uint32_t denials(const placer *work, uint32_t node, uint32_t community)
{
    return kith_span_common(kith_constraints_cannot(work->selection->constraints, node),
                            kith_cover_members(work->labels, community));
}

/* A typical and well-linked member, with some chance in it so that the partners vary. */
static uint32_t choose_partner(const placer *work, uint32_t node, uint32_t community)
{
    const kith_selection *selection = work->selection;
    const kith_span members = kith_cover_members(work->labels, community);
    kith_random random = kith_random_stream(selection->seed, kith_pair_key(node, community));
    uint32_t best = KITH_NONE;
    double most = 0;
    for (uint32_t i = 0; i < members.count; i += members.count / MOST_SCANNED + 1) {
        const uint32_t member = members.items[i];
        const double degree = kith_graph_degree(selection->graph, member);
        const double merit =
            (LEAST_CHANCE + kith_model_support(selection->model, member, community)) *
            (degree + 1) / (degree + 3) * (2 + kith_random_unit(&random));
        if (merit > most && kith_selection_is_open(selection, node, member))
            most = merit, best = member;
    }
    return best;
}

static bool add_pair(const placer *work, uint32_t node, uint32_t partner, const char *opening,
                     float chance)
{
    const char *columns[2];
    if (!kith_model_likest_columns(work->selection->model, node, (kith_span){&partner, 1}, columns))
        return false;
    kith_text reason = {0};
    kith_text_put(&reason, opening);
    if (columns[0])
        kith_text_printf(&reason, " They are alike in `%s`.", columns[0]);
    const size_t place = work->questions->list.count;
    const bool ok = !reason.failed && kith_questions_add(work->questions, node, partner,
                                                         kith_text_get(&reason), false);
    if (work->questions->list.count > place)
        work->questions->list.items[place].chance = chance;
    free(reason.chars);
    return ok;
}

/* Against the likeliest community that has not refused it. */
static bool ask_next(const placer *work, uint32_t node)
{
    const kith_cover *chances = work->chances;
    uint32_t best = KITH_NONE;
    float most = 0, known = 0;
    bool refused = false;
    for (uint32_t community = 0; community < work->count; community++) {
        if (denials(work, node, community) > 0) {
            refused = true;
            continue;
        }
        const uint32_t place = work->in_chances[community];
        const float chance =
            LEAST_CHANCE + (place == KITH_NONE ? 0 : kith_cover_strength(chances, place, node));
        known += chance;
        if (chance > most)
            most = chance, best = community;
    }
    const uint32_t partner = best == KITH_NONE ? KITH_NONE : choose_partner(work, node, best);
    return partner == KITH_NONE ||
           add_pair(work, node, partner,
                    refused
                        ? "{a} still has no place, and the community of {b} is the next likeliest."
                        : "The place of {a} would settle many like it, and {b} stands for its "
                          "likeliest community.",
                    most / KITH_MAX(known, 1 + LEAST_CHANCE));
}

/* One slip can make a community of a lone node, so it is tried once more where it fits best. */
static bool check_lone_node(const placer *work, uint32_t own)
{
    const uint32_t node = kith_cover_members(work->labels, own).items[0];
    uint32_t best = KITH_NONE;
    float most = 0;
    for (uint32_t community = 0; community < work->count; community++) {
        const float support = kith_model_support(work->selection->model, node, community);
        if (community != own && support > most)
            most = support, best = community;
    }
    if (best == KITH_NONE || denials(work, node, best) > 1)
        return true;
    const uint32_t partner = choose_partner(work, node, best);
    return partner == KITH_NONE ||
           add_pair(work, node, partner,
                    "{a} is so far alone in its community, but fits that of {b}.",
                    kith_model_error_rate(work->selection->model));
}

static bool is_labelled(const placer *work, uint32_t node)
{
    return kith_cover_of(work->labels, node).count > 0;
}

/* A skipped node is one that the person does not know, unless its partner was the unknown one. */
static void mark_open(const kith_selection *selection, const kith_cover *labels, bool *open)
{
    for (uint32_t node = 0; node < selection->graph->node_count; node++)
        open[node] = (selection->focus.count == 0 || kith_span_has(selection->focus, node)) &&
                     !(labels && kith_cover_of(labels, node).count > 0);
    for (size_t slot = 0; slot < selection->asked->slot_count; slot++) {
        const struct kith_map_slot *at = &selection->asked->slots[slot];
        const uint32_t a = (uint32_t)(at->key >> 32), b = (uint32_t)at->key;
        if (at->value_plus_one > 0 && b != KITH_NONE &&
            kith_constraints_between(selection->constraints, a, b) == KITH_NO_LINK)
            open[a] = open[b] = false;
    }
}

/* Goes on with the nodes that some community has refused, latest first, and closes and lists
 * them. */
static bool continue_placing(const placer *work, uint32_t wanted, bool *open, kith_u32s *nodes)
{
    const kith_constraints *constraints = work->selection->constraints;
    bool ok = true;
    for (uint32_t community = 0; ok && community < work->count; community++)
        if (constraints->count >= FIRST_CHECKED &&
            kith_cover_members(work->labels, community).count == 1)
            ok = check_lone_node(work, community);
    for (uint32_t i = constraints->count; ok && i-- > 0 && work->questions->list.count < wanted;) {
        const kith_link *link = &constraints->links[i];
        const uint32_t node = is_labelled(work, link->b) ? link->a : link->b;
        if (open[node] && is_labelled(work, link->a + link->b - node)) {
            open[node] = false;
            ok = ask_next(work, node) && kith_vec_push(nodes, node);
        }
    }
    return ok;
}

static bool list_pairs(placer *work, uint32_t wanted, bool *open)
{
    mark_open(work->selection, work->labels, open);
    if (work->labels)
        match_communities(work);
    kith_u32s nodes = {0};
    bool ok = !work->labels || continue_placing(work, wanted, open, &nodes);
    const size_t continued = nodes.count;
    const uint32_t listed = KITH_MIN((uint32_t)work->questions->list.count, wanted);
    ok = ok && kith_informative_nodes(work->selection, work->chances, open,
                                      wanted - listed + !work->labels, &nodes);
    for (size_t i = continued; ok && i < nodes.count; i++)
        if (work->labels)
            ok = ask_next(work, nodes.items[i]);
        else if (i > 0 && kith_selection_is_open(work->selection, nodes.items[i], nodes.items[0]))
            ok = add_pair(
                work, nodes.items[i], nodes.items[0],
                "{a} and {b} are typical of two large parts of the network.",
                kith_model_pair(work->selection->model, nodes.items[i], nodes.items[0]).same);
    free(nodes.items);
    return ok;
}

kith_status kith_place_by_pairs(const kith_selection *selection, uint32_t wanted,
                                kith_questions *questions, kith_error *error)
{
    const kith_cover *labels = kith_model_labels(selection->model);
    if (!kith_model_places_by_pairs(selection->model) ||
        (labels && labels->community_count > MOST_COMMUNITIES))
        return KITH_OK;
    kith_cover *chances = NULL;
    KITH_TRY(kith_model_chances(selection->model, &chances, error));
    placer work = {selection, chances, labels, labels ? labels->community_count : 0,
                   .questions = questions};
    bool *open = kith_alloc_raw(selection->graph->node_count, sizeof *open);
    const bool ok = open && list_pairs(&work, wanted, open);
    free(open);
    kith_cover_free(chances);
    return ok ? KITH_OK : kith_fail_memory(error);
}
