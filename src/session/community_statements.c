/* Statements about whole communities. Each also anchors the communities that it speaks of to the
 * members that they have now, so that it goes on meaning what the person saw. */
#include <string.h>

#include "graph/bisect.h"
#include "session/internal.h"

static const kith_stated_community *stated_at(const kith_session *session, uint32_t place)
{
    return &session->settled.stated.communities.items[place];
}

static kith_status begin(kith_session *session, uint32_t *number, kith_error *error)
{
    KITH_TRY(kith_session_begin_statement(session, error));
    KITH_TRY(kith_session_catch_up(session, error));
    return kith_session_check_community(session, number, error);
}

static kith_status check_unlocked(const kith_session *session, uint32_t number, kith_error *error)
{
    const kith_stated_community *community = kith_settled_community(&session->settled, number);
    if (community && community->locked)
        return kith_fail(error, KITH_ERROR_USAGE, "%s is locked; unlock it first",
                         kith_session_label(session, number).text);
    return KITH_OK;
}

static uint32_t parent_of(const kith_session *session, uint32_t number)
{
    const kith_stated_community *community = kith_settled_community(&session->settled, number);
    return community && community->parent != KITH_NONE ? stated_at(session, community->parent)->id
                                                       : 0;
}

static kith_entry entry_on(kith_batch *batch, kith_statement_kind kind, uint32_t number,
                           uint32_t other, bool yes)
{
    kith_entry entry = kith_batch_entry(batch, kind, yes ? KITH_MUST_LINK : KITH_CANNOT_LINK);
    entry.community = number;
    entry.other = other;
    return entry;
}

static void imply_placement(kith_batch *batch, uint32_t node, uint32_t number, bool in)
{
    kith_entry entry = entry_on(batch, KITH_STATEMENT_MEMBERSHIP, number, 0, in);
    entry.origin = KITH_ORIGIN_IMPLIED;
    entry.a = node;
    kith_batch_state(batch, entry);
}

/* Anchors the communities, and makes one statement of them. */
static kith_status state(kith_session *session, kith_statement_kind kind, uint32_t number,
                         uint32_t other, bool yes, kith_error *error)
{
    kith_batch batch = {.session = session};
    kith_batch_touch(&batch, number, yes);
    if (other)
        kith_batch_touch(&batch, other, yes);
    kith_batch_state(&batch, entry_on(&batch, kind, number, other, yes));
    return kith_batch_finish(&batch, KITH_OK, error);
}

/* ---- Names ---- */

static kith_status check_name_is_free(const kith_session *session, const char *name,
                                      uint32_t number, kith_error *error)
{
    uint64_t whole = 0;
    uint32_t other = kith_parse_u64(name, &whole) && whole < KITH_NONE ? (uint32_t)whole : 0;
    if (other && kith_session_check_community(session, &other, NULL) == KITH_OK && other != number)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "'%s' is the number of another community; choose another name", name);
    const uint32_t holder = kith_settled_named(&session->settled, name);
    if (holder && holder != number)
        return kith_fail(
            error, KITH_ERROR_USAGE,
            "community %u is called '%s' already; choose another name, or merge the two", holder,
            kith_session_given_name(session, holder));
    return KITH_OK;
}

static kith_status promise_new(kith_session *session, const char *name, uint32_t *community,
                               kith_error *error)
{
    kith_history *history = &session->history;
    KITH_TRY(check_name_is_free(session, name, 0, error));
    for (size_t i = 0; *name && i < history->promised.count; i++) {
        const kith_promised *promised = &history->promised.items[i];
        if (strcmp(promised->name, name) == 0 &&
            !kith_settled_has_number(&session->settled, promised->number) &&
            !kith_session_members(session, promised->number).count) {
            *community = promised->number;
            return KITH_OK;
        }
    }
    const uint32_t number = kith_session_next_number(session);
    if (number >= KITH_MOST_COMMUNITY_NUMBER || !kith_session_promise(session, number, name, false))
        return kith_fail_memory(error);
    history->next_number = number + 1;
    *community = number;
    return KITH_OK;
}

kith_status kith_session_new_community(kith_session *session, const char *name, uint32_t *community,
                                       kith_error *error)
{
    *community = 0;
    KITH_TRY(kith_session_begin_statement(session, error));
    char *plain = kith_trimmed_name(name);
    kith_status status = plain ? KITH_OK : kith_fail_memory(error);
    if (plain)
        status = *name && !*plain
                     ? kith_fail(error, KITH_ERROR_USAGE, "a name needs more than spaces")
                     : promise_new(session, plain, community, error);
    free(plain);
    return status;
}

/* Names from format 1 have no author, so a new name replaces one rather than disputes it. */
static void withdraw_old_name(kith_batch *batch, kith_entry name)
{
    name.action = KITH_ACTION_RETRACT;
    name.origin = KITH_ORIGIN_IMPLIED;
    name.relation = KITH_NO_LINK;
    name.annotator = name.text = "";
    if (kith_ledger_standing(&batch->session->ledger, &name))
        kith_batch_push(batch, name);
}

static kith_status give_name(kith_session *session, uint32_t community, const char *name,
                             kith_error *error)
{
    KITH_TRY(check_name_is_free(session, name, community, error));
    if (!*name && !kith_session_given_name(session, community))
        return KITH_OK;
    kith_batch batch = {.session = session};
    kith_entry entry = entry_on(&batch, KITH_STATEMENT_NAME, community, 0, *name);
    entry.text = name;
    kith_batch_touch(&batch, community, *name);
    withdraw_old_name(&batch, entry);
    kith_batch_state(&batch, entry);
    return kith_batch_finish(&batch, KITH_OK, error);
}

kith_status kith_session_name_community(kith_session *session, uint32_t community, const char *name,
                                        kith_error *error)
{
    KITH_TRY(begin(session, &community, error));
    char *plain = kith_trimmed_name(name);
    const kith_status status =
        plain ? give_name(session, community, plain, error) : kith_fail_memory(error);
    free(plain);
    return status;
}

/* ---- Nesting and merging ---- */

/* Fails if `outer`, or a community around it, is locked and lacks a confirmed member of `inner`, or
 * most of its members: the lock would empty it. */
static kith_status check_fits(const kith_session *session, uint32_t inner, uint32_t outer,
                              kith_error *error)
{
    const kith_span members = kith_session_members(session, inner);
    for (; outer; outer = parent_of(session, outer)) {
        const kith_stated_community *around = kith_settled_community(&session->settled, outer);
        if (!around || !around->locked)
            continue;
        const bool lacks_most =
            2 * (uint64_t)kith_span_common(members, around->members) < members.count;
        for (uint32_t i = 0; i < members.count; i++)
            if ((lacks_most || kith_session_is_confirmed(session, inner, members.items[i])) &&
                !kith_span_has(around->members, members.items[i]))
                return kith_fail(error, KITH_ERROR_USAGE,
                                 "%s is locked, and %s of %s is not one of its members; unlock it "
                                 "first",
                                 kith_session_label(session, outer).text,
                                 kith_graph_name(session->graph, members.items[i]),
                                 kith_session_label(session, inner).text);
    }
    return KITH_OK;
}

static bool is_below(const kith_session *session, uint32_t inner, uint32_t outer)
{
    do
        inner = parent_of(session, inner);
    while (inner && inner != outer);
    return inner != 0;
}

kith_status kith_session_nest(kith_session *session, uint32_t child, uint32_t parent,
                              kith_error *error)
{
    KITH_TRY(begin(session, &child, error));
    if (!parent && !parent_of(session, child))
        return kith_fail(error, KITH_ERROR_USAGE, "%s is not nested in any community",
                         kith_session_label(session, child).text);
    if (parent)
        KITH_TRY(kith_session_check_community(session, &parent, error));
    if (parent == child)
        return kith_fail(error, KITH_ERROR_USAGE, "a community cannot be nested in itself");
    if (is_below(session, parent, child))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "that would make a cycle: %s is nested in %s already; unnest it first",
                         kith_session_label(session, parent).text,
                         kith_session_label(session, child).text);
    KITH_TRY(check_fits(session, child, parent, error));
    return state(session, KITH_STATEMENT_NEST, child, parent, parent != 0, error);
}

kith_status kith_session_merge(kith_session *session, uint32_t community, uint32_t other,
                               kith_error *error)
{
    KITH_TRY(begin(session, &community, error));
    KITH_TRY(kith_session_check_community(session, &other, error));
    if (community == other)
        return kith_fail(error, KITH_ERROR_USAGE, "a merge needs two different communities");
    const uint32_t both[] = {community, other};
    for (size_t i = 0; i < 2; i++) {
        const uint32_t parent = parent_of(session, both[i]);
        KITH_TRY(check_unlocked(session, both[i], error));
        KITH_TRY(check_fits(session, both[1 - i], parent, error));
        if (is_below(session, parent, both[1 - i]))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "that would make a cycle: %s lies between the two; unnest it first",
                             kith_session_label(session, parent).text);
    }
    kith_batch batch = {.session = session};
    for (size_t i = 0; i < 2; i++) {
        kith_batch_touch(&batch, both[i], true);
        /* A member of one that was turned away from the other is in the whole from now on. */
        const kith_stated_community *stated = kith_settled_community(&session->settled, both[i]);
        const kith_span members = kith_session_members(session, both[1 - i]);
        for (uint32_t j = 0; stated && j < stated->excluded.count; j++)
            if (kith_span_has(members, stated->excluded.items[j]))
                imply_placement(&batch, stated->excluded.items[j], both[i], true);
    }
    kith_batch_state(&batch, entry_on(&batch, KITH_STATEMENT_MERGE, other, community, true));
    return kith_batch_finish(&batch, KITH_OK, error);
}

/* ---- Splitting ---- */

static kith_status halve(const kith_session *session, uint32_t number, kith_u32s *nodes,
                         kith_error *error)
{
    if (!kith_bisect(session->graph, kith_session_members(session, number), nodes))
        return kith_fail_memory(error);
    if (!nodes->count)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "%s has too few links inside for kith to propose a split; choose the "
                         "members that leave",
                         kith_session_label(session, number).text);
    /* The number and the name stay with the members that people confirmed. */
    const kith_span members = kith_session_members(session, number);
    const kith_span smaller = {nodes->items, (uint32_t)nodes->count};
    int64_t lead = 0;
    for (uint32_t i = 0; i < members.count; i++)
        if (kith_session_is_confirmed(session, number, members.items[i]))
            lead += kith_span_has(smaller, members.items[i]) ? 1 : -1;
    if (lead <= 0)
        return KITH_OK;
    kith_u32s larger = {0};
    const bool listed = kith_vec_reserve(&larger, members.count);
    for (uint32_t i = 0; listed && i < members.count; i++)
        if (!kith_span_has(smaller, members.items[i]))
            larger.items[larger.count++] = members.items[i];
    free(nodes->items);
    *nodes = larger;
    return listed ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_session_propose_split(kith_session *session, uint32_t number, kith_u32s *nodes,
                                       kith_error *error)
{
    KITH_TRY(kith_session_check_community(session, &number, error));
    KITH_TRY(check_unlocked(session, number, error));
    KITH_TRY(halve(session, number, nodes, error));
    /* A nested community stays where it is, and so do its members. */
    for (uint32_t place = 0; place < session->settled.stated.communities.count; place++) {
        const uint32_t child = stated_at(session, place)->id;
        if (parent_of(session, child) != number)
            continue;
        const kith_span held = kith_session_members(session, child);
        size_t kept = 0;
        for (size_t i = 0; i < nodes->count; i++)
            if (!kith_span_has(held, nodes->items[i]))
                nodes->items[kept++] = nodes->items[i];
        nodes->count = kept;
        if (!kept)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "the members that kith would split off are in %s, which is nested in "
                             "it; unnest that, or choose the members that leave",
                             kith_session_label(session, child).text);
    }
    return KITH_OK;
}

/* With `chosen` the person picked the nodes, which confirms them. */
static kith_status list_split(kith_batch *batch, uint32_t number, kith_span leaving, bool chosen,
                              kith_error *error)
{
    const kith_session *session = batch->session;
    const kith_span members = kith_session_members(session, number);
    for (uint32_t i = 0; i < leaving.count; i++)
        if (!kith_span_has(members, leaving.items[i]))
            return kith_fail(error, KITH_ERROR_USAGE, "%s is not a member of %s",
                             kith_graph_name(session->graph, leaving.items[i]),
                             kith_session_label(session, number).text);
    if (leaving.count == members.count)
        return kith_fail(error, KITH_ERROR_USAGE, "a split must leave some members in %s",
                         kith_session_label(session, number).text);
    uint32_t *staying = kith_batch_keep(batch, members.items, members.count, sizeof *staying);
    if (!staying)
        return kith_fail_memory(error);
    uint32_t count = 0;
    for (uint32_t i = 0; i < members.count; i++)
        if (!kith_span_has(leaving, members.items[i]))
            staying[count++] = members.items[i];
    const uint32_t created = kith_session_next_number(session);
    kith_batch_push(batch, kith_batch_anchor(batch, number, (kith_span){staying, count}));
    kith_batch_push(batch, kith_batch_anchor(batch, created, leaving));
    for (uint32_t i = 0; i < leaving.count; i++)
        if (chosen || kith_session_is_confirmed(session, number, leaving.items[i])) {
            imply_placement(batch, leaving.items[i], number, false);
            imply_placement(batch, leaving.items[i], created, true);
        }
    kith_entry nest =
        entry_on(batch, KITH_STATEMENT_NEST, created, parent_of(session, number), true);
    nest.origin = KITH_ORIGIN_IMPLIED;
    if (nest.other)
        kith_batch_push(batch, nest);
    kith_batch_push(batch, entry_on(batch, KITH_STATEMENT_SPLIT, created, number, true));
    return KITH_OK;
}

kith_status kith_session_split(kith_session *session, uint32_t community, const uint32_t *nodes,
                               size_t node_count, uint32_t *created, kith_error *error)
{
    KITH_TRY(begin(session, &community, error));
    KITH_TRY(check_unlocked(session, community, error));
    const uint32_t number = kith_session_next_number(session);
    kith_batch batch = {.session = session};
    kith_u32s proposed = {0};
    kith_span leaving = {0};
    kith_status status = node_count
                             ? kith_batch_nodes(&batch, nodes, node_count, &leaving, error)
                             : kith_session_propose_split(session, community, &proposed, error);
    if (!node_count)
        leaving = (kith_span){proposed.items, (uint32_t)proposed.count};
    if (status == KITH_OK)
        status = kith_session_check_leaving(session, leaving, community, error);
    if (status == KITH_OK)
        status = list_split(&batch, community, leaving, node_count > 0, error);
    status = kith_batch_finish(&batch, status, error);
    free(proposed.items);
    if (created)
        *created = status == KITH_OK ? number : 0;
    return status;
}

/* ---- Locking and dissolving ---- */

kith_status kith_session_lock(kith_session *session, uint32_t community, bool locked,
                              kith_error *error)
{
    KITH_TRY(begin(session, &community, error));
    const kith_stated_community *stated = kith_settled_community(&session->settled, community);
    if (!locked && !(stated && stated->locked))
        return kith_fail(error, KITH_ERROR_USAGE, "%s is not locked",
                         kith_session_label(session, community).text);
    if (!locked)
        return state(session, KITH_STATEMENT_LOCK, community, 0, false, error);
    const kith_span members = kith_session_members(session, community);
    if (!members.count)
        return kith_fail(error, KITH_ERROR_USAGE, "%s has no members to lock",
                         kith_session_label(session, community).text);
    kith_batch batch = {.session = session};
    kith_batch_touch(&batch, community, true);
    for (uint32_t i = 0; i < members.count; i++)
        if (!stated || !kith_span_has(stated->members, members.items[i]))
            imply_placement(&batch, members.items[i], community, true);
    kith_entry lock = entry_on(&batch, KITH_STATEMENT_LOCK, community, 0, true);
    lock.nodes = members;
    kith_batch_state(&batch, lock);
    return kith_batch_finish(&batch, KITH_OK, error);
}

kith_status kith_session_dissolve(kith_session *session, uint32_t community, kith_error *error)
{
    KITH_TRY(begin(session, &community, error));
    KITH_TRY(check_unlocked(session, community, error));
    return state(session, KITH_STATEMENT_DISSOLVE, community, 0, true, error);
}
