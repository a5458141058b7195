#include "cli/community_list.h"

#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"

/* A table for people names a few members; `show` and --json have them all. */
enum { MOST_NAMED = 4 };

/* The confirmed ones first, then the best linked, which a reader is likeliest to know. */
static void name_members(kith_cli_fields *fields, const kith_session *session,
                         const kith_session_community *community)
{
    const kith_graph *graph = kith_session_info(session).graph;
    uint64_t *ranks = kith_alloc_raw(community->size, sizeof *ranks);
    kith_text names = {.failed = !ranks};
    for (size_t i = 0; ranks && i < community->size; i++) {
        const uint32_t node = community->members[i];
        const uint64_t is_inferred = !kith_session_is_confirmed(session, community->number, node);
        ranks[i] = is_inferred << 63 |
                   (uint64_t)(INT32_MAX - KITH_MIN(kith_graph_degree(graph, node), INT32_MAX))
                       << 32 |
                   node;
    }
    if (ranks)
        kith_sort_u64(ranks, community->size);
    for (size_t i = 0; ranks && i < KITH_MIN(community->size, MOST_NAMED); i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", kith_graph_name(graph, (uint32_t)ranks[i]));
    kith_text_put(&names, community->size > MOST_NAMED ? ", ..." : "");
    kith_fields_text(fields, "members", kith_text_get(&names));
    fields->failed |= names.failed;
    free(names.chars);
    free(ranks);
}

static void list_ids(kith_cli_fields *fields, const kith_session *session,
                     const kith_session_community *community)
{
    kith_strings ids = {0};
    for (size_t i = 0; i < community->size; i++)
        fields->failed |=
            !kith_strings_put(&ids, kith_session_node_id(session, community->members[i]));
    kith_fields_strings(fields, "members", &ids);
    kith_strings_release(&ids);
}

kith_status kith_list_communities(const kith_call *call, kith_session *session, kith_error *error)
{
    size_t count = 0;
    KITH_TRY(kith_session_communities(session, &count, error));
    kith_listing listing = {.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    kith_status status = KITH_OK;
    for (size_t i = 0; status == KITH_OK && i < count; i++) {
        const kith_session_community *community = kith_session_community_at(session, i);
        kith_cli_fields fields = {0};
        kith_fields_count(&fields, "community", community->number);
        kith_fields_text(&fields, "name", community->name);
        kith_fields_switch(&fields, "named", community->named);
        kith_fields_count(&fields, "size", community->size);
        kith_fields_count(&fields, "confirmed", community->confirmed);
        kith_fields_switch(&fields, "locked", community->locked);
        kith_fields_number_or_null(&fields, "parent", community->parent);
        (listing.as_json ? list_ids : name_members)(&fields, session, community);
        status = kith_listing_add(&listing, &fields, error);
    }
    if (!count)
        kith_note("There are no communities.");
    return kith_listing_finish(&listing, status, error);
}

kith_status kith_list_members(const kith_call *call, kith_session *session, kith_error *error)
{
    size_t count = 0;
    uint32_t number = 0;
    KITH_TRY(kith_session_communities(session, &count, error));
    KITH_TRY(kith_session_find_community(session, kith_call_operand(call, 2), &number, error));
    const kith_graph *graph = kith_session_info(session).graph;
    const kith_state *state = kith_session_state(session, 0);
    const uint32_t community = kith_state_find(state, number);
    const kith_span members =
        community == KITH_NONE ? (kith_span){0} : kith_cover_members(state->cover, community);
    uint64_t *ranks = kith_alloc_raw(members.count, sizeof *ranks);
    if (!ranks)
        return kith_fail_memory(error);
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        const uint64_t is_confirmed = kith_session_is_confirmed(session, number, node);
        const double strength = kith_cover_strength(state->cover, community, node);
        ranks[i] = is_confirmed << 63 | (uint64_t)(strength * INT32_MAX) << 32 | node;
    }
    kith_sort_u64(ranks, members.count);
    kith_listing listing = {.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    kith_status status = KITH_OK;
    for (uint32_t i = 0; status == KITH_OK && i < members.count; i++) {
        const uint32_t node = (uint32_t)ranks[i];
        kith_cli_fields fields = {0};
        kith_fields_text(&fields, "node", kith_graph_id(graph, node));
        if (graph->label_attribute != KITH_NONE)
            kith_fields_text(&fields, "name", kith_graph_name(graph, node));
        kith_fields_switch(&fields, "confirmed", ranks[i] >> 63);
        kith_fields_chance(&fields, "strength", kith_cover_strength(state->cover, community, node));
        status = kith_listing_add(&listing, &fields, error);
    }
    free(ranks);
    return kith_listing_finish(&listing, status, error);
}
