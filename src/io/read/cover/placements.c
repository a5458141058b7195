/* Rows that say that a node is in a community, is not, or is only there. */
#include <string.h>

#include "io/read/cover/statements.h"

static void add_on_node(kith_statement_reader *state, const char *const fields[FIELD_COUNT],
                        uint32_t node, kith_relation relation, uint32_t community, const char *name)
{
    kith_records *records = state->records;
    if (!kith_have(state->report,
                   kith_records_add(records, node, KITH_NONE, relation, fields[FIELD_ANNOTATOR],
                                    fields[FIELD_ANSWERED_AT], fields[FIELD_NOTE])))
        return;
    kith_record *record = &records->items[records->count - 1];
    record->community = community;
    if (*name)
        kith_have(state->report, (record->name = kith_string_copy(name)) != NULL);
}

/* A column with gaps comes back from pandas as "3.0" or "nan", and from R as "NA". */
static void read_community(const char *const fields[FIELD_COUNT], uint32_t *number,
                           const char **name)
{
    double value = 0;
    const bool is_number = kith_cell_number(fields[FIELD_COMMUNITY], '.', &value) && value >= 0 &&
                           value < KITH_NONE && value == (uint32_t)value;
    *number = is_number ? (uint32_t)value : 0;
    if (!is_number && !kith_is_missing(fields[FIELD_COMMUNITY]))
        *name = fields[FIELD_COMMUNITY];
    else if (!kith_is_surely_missing(fields[FIELD_NAME]) && strcmp(fields[FIELD_NAME], "NA") != 0)
        *name = fields[FIELD_NAME];
    else
        *name = is_number && !*number ? "0" : "";
}

void kith_add_placement(kith_statement_reader *state, const char *const fields[FIELD_COUNT],
                        bool guarded)
{
    const char *word = fields[FIELD_RELATION], *name = "";
    uint32_t number = 0;
    read_community(fields, &number, &name);
    const bool has_community = number || *name, is_only = kith_name_in(word, "only none");
    kith_relation relation = KITH_MUST_LINK;
    if (kith_name_in(word, "notin not out"))
        relation = KITH_CANNOT_LINK;
    else if (!is_only && kith_is_missing(word))
        relation = KITH_NO_LINK;
    else if (!is_only && !kith_name_in(word, "in") && !kith_relation_parse(word, &relation))
        kith_refuse(state->report, "'%.40s' is no relation; write in, not in or only", word);

    if (!state->takes_memberships)
        kith_refuse(state->report, "lists memberships, not pairs; 'kith import' reads it");
    else if (!*fields[FIELD_NODE_A] || (!has_community && !is_only && relation != KITH_NO_LINK))
        kith_refuse(state->report, "a membership needs a node, and a community's number or name");
    else if (has_community && kith_name_in(word, "none"))
        kith_refuse(state->report, "'none' takes no community; write 'not in' to leave out one");
    if (!kith_sound(state->report))
        return;

    const uint32_t node = guarded ? kith_roster_take(&state->roster, fields[FIELD_NODE_A])
                                  : kith_roster_take_exact(&state->roster, fields[FIELD_NODE_A]);
    if (node == KITH_NONE || relation == KITH_NO_LINK) {
        kith_cases_add(node == KITH_NONE ? &state->with_strangers : &state->unanswered,
                       state->report);
        return;
    }
    if (has_community)
        add_on_node(state, fields, node, relation, number, name);
    if (is_only)
        add_on_node(state, fields, node, KITH_MUST_LINK, 0, "");
}
