#include <inttypes.h>
#include <string.h>

#include "base/ascii.h"
#include "cli/console.h"
#include "cli/mistyped.h"
#include "cli/session.h"
#include "cli/statement.h"

enum { FIRST_COMMUNITY = 2 };

static kith_status choose_placement(const kith_call *call, kith_placement *placement,
                                    kith_error *error)
{
    static const struct {
        kith_flag_id flag;
        kith_placement placement;
        bool takes_communities;
    } ways[] = {
        {KITH_FLAG_END, KITH_PLACE_IN, true},          {KITH_FLAG_ONLY, KITH_PLACE_ONLY, true},
        {KITH_FLAG_NOT, KITH_PLACE_NOT_IN, true},      {KITH_FLAG_NONE, KITH_PLACE_ONLY, false},
        {KITH_FLAG_SKIP_NODE, KITH_PLACE_SKIP, false},
    };
    size_t way = 0;
    for (size_t i = 1; i < KITH_COUNT(ways); i++) {
        if (way && kith_call_has(call, ways[i].flag))
            return kith_fail(error, KITH_ERROR_USAGE, "give --%s or --%s, not both",
                             kith_flag_at(ways[way].flag)->name, kith_flag_at(ways[i].flag)->name);
        way = kith_call_has(call, ways[i].flag) ? i : way;
    }
    *placement = ways[way].placement;
    const char *first = kith_call_operand(call, FIRST_COMMUNITY);
    if (first && !ways[way].takes_communities)
        return kith_fail(error, KITH_ERROR_USAGE, "--%s takes no community; leave out '%s'",
                         kith_flag_at(ways[way].flag)->name, first);
    if (!first && ways[way].takes_communities)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "name a community for '%s'; or give --none if it is in none, or --skip if "
                         "you cannot say",
                         kith_call_operand(call, 1));
    return KITH_OK;
}

/* A name that people gave is never a slip for one that kith only suggests. */
static kith_status check_spelling(const kith_session *session, const char *name, kith_error *error)
{
    const kith_state *state = kith_session_state(session, 0);
    for (uint32_t c = 0; state && c < state->cover->community_count; c++) {
        const char *given = kith_session_given_name(session, state->identities[c].number);
        if (given && kith_is_mistyped(name, given))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "there is no community '%s'; did you mean '%s'? To make a new one, "
                             "add --new",
                             name, given);
    }
    return KITH_OK;
}

/* Sets `*number` to 0 for a name that is to make a new community. */
static kith_status look_up(const kith_call *call, kith_session *session, const char *text,
                           uint32_t *number, kith_error *error)
{
    const bool wants_new = kith_call_has(call, KITH_FLAG_NEW);
    const kith_status status = kith_session_find_community(session, text, number, error);
    if (status == KITH_OK) {
        const char *given = kith_session_given_name(session, *number);
        uint64_t typed = 0;
        const bool is_suggestion = !given && !kith_parse_u64(text, &typed);
        *number = wants_new && is_suggestion ? 0 : *number;
        return KITH_OK;
    }
    *number = 0;
    const bool is_number = text[strspn(text, "0123456789")] == '\0';
    if (status != KITH_ERROR_USAGE || kith_call_has(call, KITH_FLAG_NOT) ||
        (is_number && !wants_new))
        return status;
    return wants_new ? KITH_OK : check_spelling(session, text, error);
}

/* A new name that is given twice makes one community. */
static kith_status make_new(const kith_call *call, kith_session *session, size_t index,
                            uint32_t *numbers, kith_error *error)
{
    const char *name = kith_call_operand(call, FIRST_COMMUNITY + index);
    for (size_t i = 0; i < index; i++)
        if (kith_same_word(name, kith_call_operand(call, FIRST_COMMUNITY + i))) {
            numbers[index] = numbers[i];
            return KITH_OK;
        }
    return kith_session_new_community(session, name, &numbers[index], error);
}

static kith_status place_in(const kith_call *call, kith_session *session, uint32_t *numbers,
                            bool *is_new, kith_error *error)
{
    const size_t count = call->operands.count - FIRST_COMMUNITY;
    kith_placement placement = KITH_PLACE_IN;
    uint32_t node = 0;
    KITH_TRY(choose_placement(call, &placement, error));
    KITH_TRY(kith_session_find_node(session, kith_call_operand(call, 1), &node, error));
    for (size_t i = 0; i < count; i++)
        KITH_TRY(look_up(call, session, kith_call_operand(call, FIRST_COMMUNITY + i), &numbers[i],
                         error));
    for (size_t i = 0; i < count; i++)
        if ((is_new[i] = !numbers[i]))
            KITH_TRY(make_new(call, session, i, numbers, error));
    kith_session_note_next(session, kith_call_text(call, KITH_FLAG_NOTE));
    KITH_TRY(kith_session_place(session, &node, 1, numbers, count, placement, error));

    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "node", kith_session_node_id(session, node));
    kith_fields_json(&fields, "communities", json_array());
    for (size_t i = 0; i < count; i++) {
        kith_cli_fields community = {0};
        kith_fields_community_name(&community, session, numbers[i]);
        kith_fields_switch(&community, "new", is_new[i]);
        kith_fields_append(&fields, "communities", &community);
        if (is_new[i] && !kith_call_has(call, KITH_FLAG_JSON))
            kith_note("Made community %" PRIu32 ", %s.", numbers[i],
                      kith_shown_name(session, numbers[i]));
    }
    return kith_report_step(call, session, "Saved", &fields, error);
}

static kith_status place(const kith_call *call, kith_session *session, kith_error *error)
{
    uint32_t *numbers = kith_alloc(call->operands.count, sizeof *numbers);
    bool *is_new = kith_alloc(call->operands.count, sizeof *is_new);
    const kith_status status = numbers && is_new ? place_in(call, session, numbers, is_new, error)
                                                 : kith_fail_memory(error);
    free(numbers);
    free(is_new);
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    kith_placement placement = KITH_PLACE_IN;
    KITH_TRY(choose_placement(call, &placement, error));
    return kith_with_session(call, false, place, error);
}

const kith_command kith_cmd_place = {
    .name = "place",
    .usage = "SESSION NODE COMMUNITY... [--only|--not|--none|--skip]",
    .summary = "Say which communities a node is in",
    .details = "NODE is an id, or a name that one node has; it need not have been asked. COMMUNITY "
               "is a number or a name, and a new name makes that community. The node may be in "
               "others too, unless you add --only. --none and --skip take no community.",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .flags = KITH_FLAGS(KITH_FLAG_ONLY, KITH_FLAG_NOT, KITH_FLAG_NONE, KITH_FLAG_SKIP_NODE,
                        KITH_FLAG_NEW, KITH_FLAG_NOTE, KITH_STATEMENT_FLAGS),
    .run = run,
};
