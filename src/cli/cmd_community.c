#include <inttypes.h>
#include <string.h>

#include "cli/community_list.h"
#include "cli/console.h"
#include "cli/session.h"
#include "cli/statement.h"

enum { VERB = 1, COMMUNITY = 2, REST = 3 };

/* Acts on the community with this number, and may add to what --json prints. */
typedef kith_status community_action(const kith_call *call, kith_session *session, uint32_t number,
                                     kith_cli_fields *fields, kith_error *error);

static kith_status name(const kith_call *call, kith_session *session, uint32_t number,
                        kith_cli_fields *fields, kith_error *error)
{
    (void)fields;
    return kith_session_name_community(session, number, kith_call_operand(call, REST), error);
}

static kith_status merge(const kith_call *call, kith_session *session, uint32_t number,
                         kith_cli_fields *fields, kith_error *error)
{
    uint32_t other = 0;
    KITH_TRY(kith_session_find_community(session, kith_call_operand(call, REST), &other, error));
    kith_fields_count(fields, "merged", other);
    return kith_session_merge(session, number, other, error);
}

static kith_status split(const kith_call *call, kith_session *session, uint32_t number,
                         kith_cli_fields *fields, kith_error *error)
{
    const size_t count = call->operands.count - REST;
    uint32_t *nodes = kith_alloc(count, sizeof *nodes), created = 0;
    kith_status status = nodes ? KITH_OK : kith_fail_memory(error);
    for (size_t i = 0; status == KITH_OK && i < count; i++)
        status =
            kith_session_find_node(session, kith_call_operand(call, REST + i), &nodes[i], error);
    if (status == KITH_OK)
        status = kith_session_split(session, number, nodes, count, &created, error);
    free(nodes);
    kith_fields_count(fields, "created", created);
    if (status == KITH_OK && !kith_call_has(call, KITH_FLAG_JSON))
        kith_note("Made community %" PRIu32 ". To see its members: kith community %s show %" PRIu32,
                  created, kith_call_operand(call, 0), created);
    return status;
}

static kith_status nest(const kith_call *call, kith_session *session, uint32_t number,
                        kith_cli_fields *fields, kith_error *error)
{
    uint32_t parent = 0;
    if (kith_call_operand(call, REST))
        KITH_TRY(
            kith_session_find_community(session, kith_call_operand(call, REST), &parent, error));
    kith_fields_number_or_null(fields, "parent", parent);
    return kith_session_nest(session, number, parent, error);
}

static kith_status lock(const kith_call *call, kith_session *session, uint32_t number,
                        kith_cli_fields *fields, kith_error *error)
{
    const bool locked = strcmp(kith_call_operand(call, VERB), "lock") == 0;
    kith_fields_switch(fields, "locked", locked);
    return kith_session_lock(session, number, locked, error);
}

static kith_status dissolve(const kith_call *call, kith_session *session, uint32_t number,
                            kith_cli_fields *fields, kith_error *error)
{
    (void)call, (void)fields;
    return kith_session_dissolve(session, number, error);
}

typedef struct verb {
    const char *name, *usage;
    size_t least, most; /* operands after the verb */
    community_action *act;
    kith_session_work show; /* for those that state nothing */
} verb;

static const verb verbs[] = {
    {"list", "", 0, 0, .show = kith_list_communities},
    {"show", " COMMUNITY", 1, 1, .show = kith_list_members},
    {"name", " COMMUNITY TEXT", 2, 2, .act = name},
    {"merge", " A B", 2, 2, .act = merge},
    {"split", " COMMUNITY [NODE...]", 1, SIZE_MAX, .act = split},
    {"nest", " CHILD PARENT", 2, 2, .act = nest},
    {"unnest", " CHILD", 1, 1, .act = nest},
    {"lock", " COMMUNITY", 1, 1, .act = lock},
    {"unlock", " COMMUNITY", 1, 1, .act = lock},
    {"dissolve", " COMMUNITY", 1, 1, .act = dissolve},
};

static kith_status find_verb(const kith_call *call, const verb **found, kith_error *error)
{
    const char *typed = kith_call_operand(call, VERB), *nearest = NULL;
    size_t distance = SIZE_MAX;
    for (*found = verbs; *found < verbs + KITH_COUNT(verbs); ++*found) {
        if (strcmp(typed ? typed : "list", (*found)->name) == 0)
            return KITH_OK;
        if (kith_is_nearer(typed, (*found)->name, &distance))
            nearest = (*found)->name;
        if (strcmp(kith_call_operand(call, 0), (*found)->name) == 0)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "the session comes first: kith community SESSION %s%s", (*found)->name,
                             (*found)->usage);
    }
    if (nearest)
        return kith_fail(error, KITH_ERROR_USAGE, "community has no '%s'; did you mean '%s'?",
                         typed, nearest);
    return kith_fail(error, KITH_ERROR_USAGE,
                     "community has no '%s'; it has list, show, name, merge, split, nest, unnest, "
                     "lock, unlock and dissolve",
                     typed);
}

static kith_status state(const kith_call *call, kith_session *session, kith_error *error)
{
    const verb *chosen = NULL;
    uint32_t number = 0;
    KITH_TRY(find_verb(call, &chosen, error));
    KITH_TRY(
        kith_session_find_community(session, kith_call_operand(call, COMMUNITY), &number, error));
    kith_session_note_next(session, kith_call_text(call, KITH_FLAG_NOTE));
    kith_cli_fields fields = {0};
    const kith_status status = chosen->act(call, session, number, &fields, error);
    if (status != KITH_OK) {
        kith_fields_discard(&fields);
        return status;
    }
    kith_fields_community_name(&fields, session, number);
    return kith_report_step(call, session, "Saved", &fields, error);
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const verb *chosen = NULL;
    KITH_TRY(find_verb(call, &chosen, error));
    const size_t count = call->operands.count - KITH_MIN(call->operands.count, COMMUNITY);
    if (count < chosen->least || count > chosen->most)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "too %s arguments%s; the usage is: kith community SESSION %s%s",
                         count < chosen->least ? "few" : "many",
                         count < chosen->least ? "" : " (put quotes around a name with spaces)",
                         chosen->name, chosen->usage);
    return chosen->show ? kith_with_communities(call, chosen->show, error)
                        : kith_with_session(call, false, state, error);
}

static const char *choice(size_t operand, size_t index)
{
    return operand == VERB && index < KITH_COUNT(verbs) ? verbs[index].name : NULL;
}

const kith_command kith_cmd_community = {
    .name = "community",
    .usage = "SESSION list|show|name|merge|split|nest|lock|... [ARGUMENTS]",
    .summary = "List the communities, or name, merge, split, nest or lock them",
    .details = "COMMUNITY is a number or a name. 'kith undo' takes any of these back.\n"
               "\n"
               "  list                       all communities, with their numbers\n"
               "  show COMMUNITY             its members, the least sure first\n"
               "  name COMMUNITY TEXT        it stays this one from now on; \"\" unnames it\n"
               "  merge A B                  B becomes part of A\n"
               "  split COMMUNITY [NODE...]  the nodes, or those that kith proposes, leave it\n"
               "                             for a new one\n"
               "  nest CHILD PARENT          every member of CHILD is in PARENT too\n"
               "  unnest CHILD               CHILD has no parent\n"
               "  lock COMMUNITY             its members are exactly the present ones\n"
               "  unlock COMMUNITY           it may change again\n"
               "  dissolve COMMUNITY         it is no community, and does not come back",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = KITH_FLAGS(KITH_FLAG_NOTE, KITH_FLAG_DETECTOR, KITH_STATEMENT_FLAGS),
    .choice = choice,
    .run = run,
};
