/* What communities are called, and finding one by its number or name. */
#include <stdio.h>
#include <string.h>

#include "base/ascii.h"
#include "base/parallel.h"
#include "session/internal.h"

enum { MOST_NEAR = 3, NAMES_A_PIECE = 512 };

uint32_t kith_session_merged_number(const kith_session *session, uint32_t number)
{
    const uint32_t merged = kith_map_get(&session->settled.merged, number);
    return merged == KITH_NONE ? number : merged;
}

char *kith_trimmed_name(const char *name)
{
    static const char spaces[] = " \t\r\n";
    char *copy = kith_string_copy(name + strspn(name, spaces));
    for (size_t length = copy ? strlen(copy) : 0; length && strchr(spaces, copy[length - 1]);)
        copy[--length] = '\0';
    return copy;
}

const char *kith_session_given_name(const kith_session *session, uint32_t number)
{
    const uint32_t place = kith_stated_find(&session->settled.stated, number);
    return place != KITH_NONE && *session->settled.names.items[place]
               ? session->settled.names.items[place]
               : NULL;
}

const kith_promised *kith_session_promised(const kith_session *session, uint32_t number)
{
    for (size_t i = session->history.promised.count; i-- > 0;)
        if (session->history.promised.items[i].number == number)
            return &session->history.promised.items[i];
    return NULL;
}

bool kith_session_promise(kith_session *session, uint32_t number, const char *name, bool suggested)
{
    char *copy = kith_string_copy(name);
    if (copy && kith_vec_push(&session->history.promised, (kith_promised){number, copy, suggested}))
        return true;
    free(copy);
    return false;
}

void kith_session_drop_promises(kith_session *session)
{
    kith_history *history = &session->history;
    size_t kept = 0;
    for (size_t i = 0; i < history->promised.count; i++)
        if (history->promised.items[i].suggested)
            free(history->promised.items[i].name);
        else
            history->promised.items[kept++] = history->promised.items[i];
    history->promised.count = kept;
}

/* The last name that the log has for a community, even if it was undone or merged away. */
static const char *former_name(const kith_ledger *ledger, uint32_t number)
{
    const kith_topic *topic =
        kith_ledger_topic(ledger, &(kith_entry){.kind = KITH_STATEMENT_NAME, .community = number});
    return topic ? kith_ledger_entry(ledger, ledger->words.items[topic->last_word].last)->text : "";
}

const char *kith_session_last_name(const kith_session *session, uint32_t number)
{
    const char *name = kith_session_given_name(session, number);
    if (name || kith_settled_community(&session->settled, number))
        return name;
    const kith_promised *promised = kith_session_promised(session, number);
    name = promised ? promised->name : former_name(&session->ledger, number);
    return *name ? name : NULL;
}

kith_label kith_session_label(const kith_session *session, uint32_t number)
{
    const char *name = kith_session_last_name(session, number);
    /* The screen calls communities by their suggested names too. */
    const kith_state *state = kith_session_state(session, 0);
    const uint32_t place =
        session->background && state ? kith_state_find(state, number) : KITH_NONE;
    if (!name && place != KITH_NONE)
        name = kith_session_community_name(session, state, place);
    kith_label label;
    if (!name) {
        snprintf(label.text, sizeof label.text, "community %u", number);
        return label;
    }
    size_t length = strlen(name);
    const bool cut = length >= sizeof label.text;
    for (length = cut ? sizeof label.text - sizeof "..." : length;
         cut && length > 0 && (name[length] & 0xc0) == 0x80;)
        length--;
    snprintf(label.text, sizeof label.text, "%.*s%s", (int)length, name, cut ? "..." : "");
    return label;
}

const kith_enrichment *kith_session_enrichment(const kith_session *session)
{
    if (!*session->history.enrichment)
        kith_enrichment_build(session->graph, NULL, session->history.enrichment, NULL);
    return *session->history.enrichment;
}

/* Notes the name, and says whether it was free. */
static bool claim(kith_map *taken, const char *name)
{
    const uint64_t key = kith_hash(name, strlen(name), 0);
    const bool is_free = !kith_map_has(taken, key);
    kith_map_put(taken, key, 0);
    return is_free;
}

/* Its best-known member among those that it shares with no other community. */
static const char *own_member(const kith_graph *graph, const kith_cover *cover, uint32_t community)
{
    const kith_span members = kith_cover_members(cover, community);
    kith_u32s own = {0};
    for (uint32_t i = 0; i < members.count; i++)
        if (kith_cover_of(cover, members.items[i]).count == 1 &&
            !kith_vec_push(&own, members.items[i]))
            break;
    const uint32_t node = kith_best_known_member(
        graph, own.count ? (kith_span){own.items, (uint32_t)own.count} : members);
    free(own.items);
    return kith_graph_name(graph, node);
}

typedef struct naming {
    const kith_enrichment *enrichment;
    const kith_state *state;
} naming;

static void suggest_missing_names(const void *context, uint32_t first, uint32_t end)
{
    const naming *job = context;
    for (uint32_t community = first; community < end; community++) {
        kith_identity *identity = &job->state->identities[community];
        if (identity->suggested_name)
            continue;
        kith_text text = {0};
        kith_suggest_name(job->enrichment, kith_cover_members(job->state->cover, community), &text);
        identity->suggested_name = text.failed ? NULL : kith_string_copy(kith_text_get(&text));
        free(text.chars);
    }
}

static void make_name_distinct(const kith_session *session, const kith_state *state,
                               uint32_t community, kith_map *taken)
{
    kith_identity *identity = &state->identities[community];
    if (!identity->suggested_name || claim(taken, identity->suggested_name))
        return;
    const char *member = own_member(session->graph, state->cover, community);
    identity->distinct_name = claim(taken, member)
                                  ? kith_string_copy(member)
                                  : kith_string_format("%s (%u)", member, identity->number);
}

/* The names follow from the state alone, so that an export has those that the screen showed. They
 * are a cache, which is why a state that is const to others gets them. */
static void suggest_names(const kith_session *session, kith_state *state)
{
    const uint32_t count = state->cover->community_count;
    uint64_t *order = kith_alloc_raw(count, sizeof *order);
    kith_map taken = {0};
    state->has_names =
        order && kith_session_enrichment(session) && kith_map_reserve(&taken, 2 * (size_t)count);
    for (uint32_t c = 0; state->has_names && c < count; c++)
        order[c] = (uint64_t)state->identities[c].number << 32 | c;
    if (state->has_names) {
        kith_parallel(kith_task_threads(&session->task), count, NAMES_A_PIECE,
                      suggest_missing_names, &(naming){*session->history.enrichment, state});
        kith_sort_u64(order, count);
    }
    for (uint32_t i = 0; state->has_names && i < count; i++)
        make_name_distinct(session, state, (uint32_t)order[i], &taken);
    kith_map_release(&taken);
    free(order);
}

/* With no columns a name is a member's id, so only communities that overlap can want the same. */
static bool names_may_clash(const kith_session *session, const kith_state *state)
{
    return session->graph->attributes.count > 0 ||
           kith_cover_size(state->cover) + state->unassigned > state->cover->node_count;
}

const char *kith_session_community_name(const kith_session *session, const kith_state *state,
                                        uint32_t community)
{
    const kith_identity *identity = &state->identities[community];
    const char *name = kith_session_given_name(session, identity->number);
    if (!name && community < kith_strings_count(&state->cover->names))
        name = kith_strings_get(&state->cover->names, community);
    if (name && *name)
        return name;
    if (!state->has_names && names_may_clash(session, state))
        suggest_names(session, (kith_state *)state);
    else if (!state->has_names && kith_session_enrichment(session))
        suggest_missing_names(&(naming){*session->history.enrichment, state}, community,
                              community + 1);
    name = identity->distinct_name ? identity->distinct_name : identity->suggested_name;
    return name ? name : own_member(session->graph, state->cover, community);
}

void kith_session_forget_suggested_names(kith_session *session)
{
    kith_history *history = &session->history;
    kith_enrichment_free(*history->enrichment);
    *history->enrichment = NULL;
    for (size_t i = 0; i < history->states.count; i++) {
        kith_state *state = history->states.items[i];
        state->has_names = false;
        for (uint32_t c = 0; c < state->cover->community_count; c++) {
            free(state->identities[c].suggested_name);
            free(state->identities[c].distinct_name);
            state->identities[c].suggested_name = state->identities[c].distinct_name = NULL;
        }
    }
    history->version++;
}

kith_status kith_session_check_community(const kith_session *session, uint32_t *number,
                                         kith_error *error)
{
    *number = kith_session_merged_number(session, *number);
    const kith_stated_community *stated = kith_settled_community(&session->settled, *number);
    if (stated && stated->dissolved)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "%s was dissolved; undo or retract that to have it back",
                         kith_session_label(session, *number).text);
    if (stated || kith_session_promised(session, *number) ||
        kith_session_members(session, *number).count)
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "there is no community %u", *number);
}

/* 0 for the same name, more for one that is less alike, and SIZE_MAX for one that is not near. */
static size_t distance(const char *text, const char *name)
{
    if (kith_same_word(text, name))
        return 0;
    const size_t edits = kith_edit_distance(text, name);
    if (edits <= 1 + strlen(text) / 5 && edits < strlen(text))
        return 1 + edits;
    return *text && kith_find_word(name, text) ? 100U + !kith_starts_with(name, text) : SIZE_MAX;
}

size_t kith_session_near_communities(const kith_session *session, const char *text,
                                     uint32_t *numbers, size_t most)
{
    const kith_state *state = kith_session_state(session, 0);
    kith_u64s near = {0};
    for (uint32_t c = 0; state && c < state->cover->community_count; c++) {
        const uint64_t far = distance(text, kith_session_community_name(session, state, c));
        if (far != SIZE_MAX && !kith_vec_push(&near, far << 32 | state->identities[c].number))
            break;
    }
    kith_sort_u64(near.items, near.count);
    const size_t count = KITH_MIN(near.count, most);
    for (size_t i = 0; i < count; i++)
        numbers[i] = (uint32_t)near.items[i];
    free(near.items);
    return count;
}

static kith_status find_suggested(const kith_session *session, const char *text,
                                  uint32_t *community, kith_error *error)
{
    uint32_t near[MOST_NEAR];
    const size_t count = kith_session_near_communities(session, text, near, MOST_NEAR);
    const kith_state *state = kith_session_state(session, 0);
    kith_text names = {0};
    size_t same = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name =
            kith_session_community_name(session, state, kith_state_find(state, near[i]));
        same += kith_same_word(name, text);
        kith_text_printf(&names, "%s'%s' (%u)", i ? " or " : "; did you mean ", name, near[i]);
    }
    *community = same == 1 ? near[0] : 0;
    if (same != 1)
        kith_error_set(error, KITH_ERROR_USAGE,
                       same ? "several communities are called '%s'%s%s"
                            : "there is no community '%s'%s%s",
                       text, kith_text_get(&names), count ? "?" : "");
    free(names.chars);
    return same == 1 ? KITH_OK : KITH_ERROR_USAGE;
}

kith_status kith_session_look_up_community(const kith_session *session, const char *text,
                                           uint32_t *community, kith_error *error)
{
    uint64_t whole = 0;
    const bool is_number = kith_parse_u64(text, &whole) && whole <= KITH_MOST_COMMUNITY_NUMBER;
    uint32_t number = is_number ? (uint32_t)whole : 0;
    const kith_status status = kith_session_check_community(session, &number, error);
    *community = status == KITH_OK ? number : kith_settled_named(&session->settled, text);
    if (*community)
        return KITH_OK;
    return is_number ? status : find_suggested(session, text, community, error);
}

static kith_status find(kith_session *session, const char *text, uint32_t *community,
                        kith_error *error)
{
    KITH_TRY(kith_session_look_up_community(session, text, community, error));
    uint64_t whole = 0;
    if (kith_parse_u64(text, &whole) || kith_session_given_name(session, *community))
        return KITH_OK;
    const kith_state *state = kith_session_state(session, 0);
    const char *name =
        kith_session_community_name(session, state, kith_state_find(state, *community));
    return kith_session_promise(session, *community, name, true) ? KITH_OK
                                                                 : kith_fail_memory(error);
}

/* A number from an earlier list still means what it meant then. Only what is not found may be from
 * a list that was worked out without being saved. */
kith_status kith_session_find_community(kith_session *session, const char *text,
                                        uint32_t *community, kith_error *error)
{
    char *plain = kith_trimmed_name(text);
    kith_status status = plain ? find(session, plain, community, error) : kith_fail_memory(error);
    if (status == KITH_ERROR_USAGE && (status = kith_session_catch_up(session, error)) == KITH_OK)
        status = find(session, plain, community, error);
    free(plain);
    return status;
}
