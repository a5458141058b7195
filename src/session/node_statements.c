/* Statements about nodes: answers on pairs, and placements. */
#include "session/internal.h"

static const kith_stated_community *stated_at(const kith_session *session, uint32_t place)
{
    return &session->settled.stated.communities.items[place];
}

static kith_status refuse(const kith_session *session, uint32_t node, uint32_t locked, bool is_in,
                          kith_error *error)
{
    return kith_fail(error, KITH_ERROR_USAGE, "%s is locked, and %s is %s; unlock it first",
                     kith_session_label(session, locked).text,
                     kith_graph_name(session->graph, node),
                     is_in ? "one of its members" : "not one of its members");
}

kith_status kith_session_answer(kith_session *session, uint32_t a, uint32_t b, int relation,
                                kith_error *error)
{
    KITH_TRY(kith_session_begin_statement(session, error));
    if (a >= session->graph->node_count || b >= session->graph->node_count || a == b)
        return kith_fail(error, KITH_ERROR_INPUT, "a pair needs two different nodes");
    if (relation < KITH_CANNOT_LINK || relation > KITH_MUST_LINK)
        return kith_fail(error, KITH_ERROR_USAGE, "a relation is 1, -1 or 0, not %d", relation);
    for (uint32_t place = 0; relation < 0 && place < session->settled.stated.communities.count;
         place++) {
        const kith_stated_community *community = stated_at(session, place);
        if (community->locked && kith_span_has(community->members, a) &&
            kith_span_has(community->members, b))
            return kith_fail(
                error, KITH_ERROR_USAGE, "%s is locked, and has both %s and %s; unlock it first",
                kith_session_label(session, community->id).text, kith_graph_name(session->graph, a),
                kith_graph_name(session->graph, b));
    }
    kith_batch batch = {.session = session};
    kith_entry entry = kith_batch_entry(&batch, KITH_STATEMENT_PAIR, (kith_relation)relation);
    entry.a = a;
    entry.b = b;
    kith_prompt prompt;
    if (kith_session_pending(session, a, b, &prompt)) {
        /* The re-check of a colleague's answer is this annotator's first. */
        const bool rechecks = prompt.recheck && kith_ledger_standing(&session->ledger, &entry);
        entry.origin = rechecks ? KITH_ORIGIN_RECHECK : KITH_ORIGIN_ASKED;
        entry.a = prompt.a;
        entry.b = prompt.b;
        entry.reason = prompt.reason;
    }
    kith_batch_state(&batch, entry);
    return kith_batch_finish(&batch, KITH_OK, error);
}

/* ---- Placements ---- */

/* Whether the first community is the second, or is nested in it. */
static bool lies_in(const kith_session *session, uint32_t inner, uint32_t outer)
{
    uint32_t place = kith_stated_find(&session->settled.stated, inner);
    while (place != KITH_NONE && stated_at(session, place)->id != outer)
        place = stated_at(session, place)->parent;
    return inner == outer || place != KITH_NONE;
}

kith_status kith_session_check_joining(const kith_session *session, kith_span nodes,
                                       uint32_t number, kith_error *error)
{
    for (uint32_t up = kith_stated_find(&session->settled.stated, number); up != KITH_NONE;
         up = stated_at(session, up)->parent)
        for (uint32_t i = 0; stated_at(session, up)->locked && i < nodes.count; i++)
            if (!kith_span_has(stated_at(session, up)->members, nodes.items[i]))
                return refuse(session, nodes.items[i], stated_at(session, up)->id, false, error);
    return KITH_OK;
}

kith_status kith_session_check_leaving(const kith_session *session, kith_span nodes,
                                       uint32_t number, kith_error *error)
{
    for (uint32_t place = 0; place < session->settled.stated.communities.count; place++) {
        const kith_stated_community *community = stated_at(session, place);
        if (!community->locked || !lies_in(session, community->id, number))
            continue;
        for (uint32_t i = 0; i < nodes.count; i++)
            if (kith_span_has(community->members, nodes.items[i]))
                return refuse(session, nodes.items[i], community->id, true, error);
    }
    return KITH_OK;
}

/* A `number` of 0 speaks of the node alone. What is not `implied` answers any question on it. */
static void state_of_node(kith_batch *batch, uint32_t node, uint32_t number, kith_relation relation,
                          bool implied)
{
    const kith_session *session = batch->session;
    kith_entry entry =
        kith_batch_entry(batch, number ? KITH_STATEMENT_MEMBERSHIP : KITH_STATEMENT_ONLY, relation);
    entry.a = node;
    entry.community = number;
    const kith_entry *standing = kith_ledger_standing(&session->ledger, &entry);
    const bool has_spoken = standing && standing->relation != KITH_NO_LINK;
    kith_prompt prompt;
    if (implied) {
        entry.origin = KITH_ORIGIN_IMPLIED;
    } else if (kith_session_pending(session, node, KITH_NONE, &prompt)) {
        entry.origin = has_spoken ? KITH_ORIGIN_RECHECK : KITH_ORIGIN_ASKED;
        entry.reason = prompt.reason;
    } else if (has_spoken && relation == KITH_NO_LINK) {
        entry.origin = KITH_ORIGIN_RECHECK; /* so that the skip replaces nothing */
    }
    kith_batch_state(batch, entry);
}

static void withdraw_skip(kith_batch *batch, uint32_t node)
{
    kith_entry entry = kith_batch_entry(batch, KITH_STATEMENT_ONLY, KITH_NO_LINK);
    entry.action = KITH_ACTION_RETRACT;
    entry.origin = KITH_ORIGIN_IMPLIED;
    entry.a = node;
    const kith_entry *standing = kith_ledger_standing(&batch->session->ledger, &entry);
    if (standing && standing->relation == KITH_NO_LINK)
        kith_batch_push(batch, entry);
}

/* Takes the node out of the communities that it was placed in, but for `kept` and their parents. */
static kith_status leave_others(kith_batch *batch, uint32_t node, kith_span kept, kith_error *error)
{
    const kith_session *session = batch->session;
    if (!kith_session_node_is_confirmed(session, node))
        return KITH_OK;
    for (uint32_t place = 0; place < session->settled.stated.communities.count; place++) {
        const kith_stated_community *community = stated_at(session, place);
        bool stays = !kith_span_has(community->members, node);
        for (uint32_t i = 0; i < kept.count && !stays; i++)
            stays = lies_in(session, kept.items[i], community->id);
        if (!stays && community->locked)
            return refuse(session, node, community->id, true, error);
        if (!stays)
            state_of_node(batch, node, community->id, KITH_CANNOT_LINK, true);
    }
    return KITH_OK;
}

static kith_status list_placements(kith_batch *batch, kith_span nodes, kith_span numbers,
                                   kith_placement placement, kith_error *error)
{
    const bool leaves = placement == KITH_PLACE_NOT_IN;
    for (uint32_t j = 0; j < numbers.count; j++) {
        KITH_TRY((leaves ? kith_session_check_leaving : kith_session_check_joining)(
            batch->session, nodes, numbers.items[j], error));
        if (leaves)
            kith_batch_touch(batch, numbers.items[j], false);
        else
            kith_batch_touch_to_join(batch, numbers.items[j]);
    }
    for (const uint32_t *node = nodes.items; node < nodes.items + nodes.count; node++) {
        if (placement == KITH_PLACE_ONLY)
            KITH_TRY(leave_others(batch, *node, numbers, error));
        if (placement == KITH_PLACE_IN || (placement == KITH_PLACE_ONLY && numbers.count))
            withdraw_skip(batch, *node);
        for (uint32_t j = 0; j < numbers.count; j++)
            state_of_node(batch, *node, numbers.items[j],
                          leaves ? KITH_CANNOT_LINK : KITH_MUST_LINK, false);
        if (placement == KITH_PLACE_ONLY)
            state_of_node(batch, *node, 0, KITH_MUST_LINK, numbers.count > 0);
        else if (placement == KITH_PLACE_SKIP)
            state_of_node(batch, *node, 0, KITH_NO_LINK, false);
    }
    return KITH_OK;
}

kith_status kith_batch_nodes(kith_batch *batch, const uint32_t *nodes, size_t count,
                             kith_span *sorted, kith_error *error)
{
    uint32_t *copy = kith_batch_keep(batch, nodes, count, sizeof *copy);
    if (!copy)
        return kith_fail_memory(error);
    kith_sort_u32(copy, count);
    *sorted = (kith_span){copy, (uint32_t)kith_unique_u32(copy, count)};
    if (!count)
        return kith_fail(error, KITH_ERROR_USAGE, "no node was given");
    if (copy[sorted->count - 1] >= batch->session->graph->node_count)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no node number %u",
                         copy[sorted->count - 1]);
    return KITH_OK;
}

static kith_status place(kith_batch *batch, const uint32_t *nodes, size_t node_count,
                         const uint32_t *communities, size_t count, kith_placement placement,
                         kith_error *error)
{
    if ((uint32_t)placement > KITH_PLACE_SKIP)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no placement %d", (int)placement);
    if (placement != KITH_PLACE_ONLY && (count == 0) != (placement == KITH_PLACE_SKIP))
        return kith_fail(error, KITH_ERROR_USAGE,
                         count ? "a skip takes no community" : "no community was given");
    kith_span sorted;
    KITH_TRY(kith_batch_nodes(batch, nodes, node_count, &sorted, error));
    uint32_t *numbers = kith_batch_keep(batch, communities, count, sizeof *numbers);
    if (!numbers)
        return kith_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        KITH_TRY(kith_session_check_community(batch->session, &numbers[i], error));
    kith_sort_u32(numbers, count);
    return list_placements(batch, sorted,
                           (kith_span){numbers, (uint32_t)kith_unique_u32(numbers, count)},
                           placement, error);
}

kith_status kith_session_place(kith_session *session, const uint32_t *nodes, size_t node_count,
                               const uint32_t *communities, size_t community_count,
                               kith_placement placement, kith_error *error)
{
    KITH_TRY(kith_session_begin_statement(session, error));
    kith_batch batch = {.session = session};
    return kith_batch_finish(
        &batch, place(&batch, nodes, node_count, communities, community_count, placement, error),
        error);
}

static kith_status move(kith_batch *batch, const uint32_t *nodes, size_t node_count, uint32_t from,
                        uint32_t to, kith_error *error)
{
    const kith_session *session = batch->session;
    kith_span sorted;
    KITH_TRY(kith_batch_nodes(batch, nodes, node_count, &sorted, error));
    KITH_TRY(kith_session_check_community(session, &to, error));
    if (from)
        KITH_TRY(kith_session_check_community(session, &from, error));
    /* A node that moves into a nested community stays in the outer one. */
    if (from && !lies_in(session, to, from)) {
        KITH_TRY(kith_session_check_leaving(session, sorted, from, error));
        kith_batch_touch(batch, from, false);
        for (uint32_t i = 0; i < sorted.count; i++)
            state_of_node(batch, sorted.items[i], from, KITH_CANNOT_LINK, true);
    }
    return list_placements(batch, sorted, (kith_span){&to, 1}, KITH_PLACE_IN, error);
}

kith_status kith_session_move(kith_session *session, const uint32_t *nodes, size_t node_count,
                              uint32_t from, uint32_t to, kith_error *error)
{
    KITH_TRY(kith_session_begin_statement(session, error));
    kith_batch batch = {.session = session};
    return kith_batch_finish(&batch, move(&batch, nodes, node_count, from, to, error), error);
}

bool kith_session_is_confirmed(const kith_session *session, uint32_t community, uint32_t node)
{
    const uint32_t at = kith_stated_find(&session->settled.stated, community);
    return at != KITH_NONE && kith_map_has(&session->settled.confirmed, (uint64_t)node << 32 | at);
}

bool kith_session_node_is_confirmed(const kith_session *session, uint32_t node)
{
    return kith_map_has(&session->settled.confirmed_nodes, node);
}

uint32_t kith_session_confirmed_nodes(const kith_session *session)
{
    return (uint32_t)session->settled.confirmed_nodes.count;
}
