/* Reads a table or JSON file of statements, and hands each row on by what it is about. */
#include "io/read/cover/statements.h"

#include <string.h>

#include "io/guard.h"

const char *const kith_statement_field_names[FIELD_COUNT] = {
    [FIELD_RELATION] =
        "constraint answer relation constrainttype type link label same match verdict value",
    [FIELD_ANNOTATOR] = "annotator annotatedby user author who expert",
    [FIELD_ANSWERED_AT] = "answeredat timestamp time date when",
    [FIELD_NOTE] = "note notes comment comments remark",
    [FIELD_COMMUNITY] = "community communityid cluster group",
    [FIELD_NAME] = "communityname name"};

kith_subject kith_find_statement_fields(const kith_strings *names, uint32_t columns[FIELD_COUNT])
{
    for (int field = FIELD_RELATION; field < FIELD_COUNT; field++)
        columns[field] = kith_find_name(names, kith_statement_field_names[field]);
    if (kith_find_name_pair(names, &columns[FIELD_NODE_A], &columns[FIELD_NODE_B]) != KITH_UNLIKE)
        return ON_PAIRS;
    columns[FIELD_NODE_A] = kith_find_name(names, "node nodeid id");
    const bool has_community =
        columns[FIELD_COMMUNITY] != KITH_NONE || columns[FIELD_NAME] != KITH_NONE;
    return columns[FIELD_NODE_A] != KITH_NONE && has_community ? ON_MEMBERSHIPS : ON_NOTHING_KNOWN;
}

/* The export of the communities has nearly the same columns, and holds what kith inferred too. */
static void refuse_cover(kith_report *report)
{
    kith_refuse(report, "has no column 'relation'; to state all that it lists, import it with "
                        "--communities");
}

/* The export of a history has the same columns, and answers that were taken back. */
static void refuse_history(kith_report *report, const kith_strings *names)
{
    if (kith_find_name(names, "undone") != KITH_NONE)
        kith_refuse(report, "is a history, which has undone answers too; import the session, or "
                            "the export of its constraints");
}

static void read_object(kith_statement_reader *state, json_t *object)
{
    kith_strings names = {0}, values = {0};
    const char *key = NULL, *fields[FIELD_COUNT];
    json_t *value = NULL;
    json_object_foreach(object, key, value)
    {
        kith_have(state->report,
                  kith_strings_put(&names, key) && kith_json_add_text(&values, value));
    }
    uint32_t columns[FIELD_COUNT];
    refuse_history(state->report, &names);
    const kith_subject about = kith_find_statement_fields(&names, columns);
    if (about == ON_MEMBERSHIPS && columns[FIELD_RELATION] == KITH_NONE)
        refuse_cover(state->report);
    else if (about == ON_NOTHING_KNOWN || columns[FIELD_RELATION] == KITH_NONE)
        kith_refuse(state->report, "an answer is an object with node_a, node_b and constraint");
    for (int field = 0; kith_sound(state->report) && field < FIELD_COUNT; field++)
        fields[field] = columns[field] < kith_strings_count(&values)
                            ? kith_strings_get(&values, columns[field])
                            : "";
    if (kith_sound(state->report))
        (about == ON_PAIRS ? kith_add_pair_answer : kith_add_placement)(state, fields, false);
    kith_strings_release(&names);
    kith_strings_release(&values);
}

static void read_json(kith_statement_reader *state, kith_feed *input)
{
    for (json_t *value; kith_sound(state->report) && (value = kith_json_next(input));
         json_decref(value)) {
        for (size_t i = 0; i < json_array_size(value) && kith_sound(state->report); i++)
            read_object(state, json_array_get(value, i));
        if (!json_is_array(value) && !kith_read_lists_by_answer(state, value))
            read_object(state, value);
    }
}

static kith_likeness names_answers(const kith_table *table, size_t row, const kith_strings *names)
{
    (void)table, (void)row;
    uint32_t columns[FIELD_COUNT];
    const kith_subject about = kith_find_statement_fields(names, columns);
    if (about == ON_MEMBERSHIPS &&
        (columns[FIELD_RELATION] != KITH_NONE || columns[FIELD_COMMUNITY] != KITH_NONE))
        return KITH_SURELY;
    for (uint32_t i = 2; i < kith_strings_count(names); i++)
        if (kith_is_pair_answer(kith_strings_get(names, i)) && i != columns[FIELD_RELATION])
            return KITH_UNLIKE;
    return about == ON_PAIRS && columns[FIELD_RELATION] != KITH_NONE &&
                   !kith_is_pair_answer(kith_strings_get(names, columns[FIELD_RELATION]))
               ? KITH_SURELY
               : KITH_UNLIKE;
}

static void read_table(kith_statement_reader *state, kith_table *table)
{
    uint32_t columns[FIELD_COUNT];
    kith_subject about = ON_PAIRS;
    if (kith_find_header(table, names_answers))
        about = kith_find_statement_fields(&table->names, columns);
    else
        kith_guess_pair_columns(state, table, columns);
    if (about == ON_MEMBERSHIPS && columns[FIELD_RELATION] == KITH_NONE)
        refuse_cover(state->report);
    refuse_history(state->report, &table->names);
    if (kith_sound(state->report))
        kith_find_cop_kmeans_index(state, table);
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const char *fields[FIELD_COUNT];
        if (row->marked || kith_repeats_header(table, row))
            continue;
        for (int field = 0; field < FIELD_COUNT; field++)
            fields[field] = field <= FIELD_NODE_B ? kith_cell(row, columns[field])
                                                  : kith_unguard(kith_cell(row, columns[field]));
        if (kith_has_header(table) &&
            kith_row_overflows(table, row, kith_strings_count(&table->names)))
            kith_refuse(
                state->report,
                "has more cells than the header; put quotes round values that hold the separator");
        else if (!kith_has_header(table) && row->width < 3)
            kith_refuse(state->report,
                        "a line needs two nodes and an answer, as in 'a,b,must-link'");
        else
            (about == ON_PAIRS ? kith_add_pair_answer : kith_add_placement)(state, fields, true);
    }
}

static void report_mismatches(kith_statement_reader *state, bool skip_unknown)
{
    char strangers[600], mend[700];
    kith_settle_zeros(state);
    kith_roster_describe_strangers(&state->roster, strangers, sizeof strangers);
    state->report->line = state->roster.first_stranger_line;
    if (state->with_strangers.count && !skip_unknown) {
        kith_refuse(state->report, "nodes that the network lacks: %s; mend or remove their lines",
                    strangers);
        return;
    }
    snprintf(mend, sizeof mend, "they were left out, for the nodes %s", strangers);
    kith_warn_cases(state->report, state->with_strangers,
                    "answers about nodes that the network lacks", mend);
    kith_warn_cases(state->report, state->unanswered, "rows with no answer", "they were left out");
    kith_warn_cases(state->report, state->same_node, "answers that pair a node with itself",
                    "they were left out");
}

/* Moves the records over, so that a failure leaves the caller's list as it was. */
static void hand_over(kith_report *report, kith_records *fresh, kith_records *records)
{
    if (!fresh->count ||
        !kith_have(report, kith_vec_reserve(records, records->count + fresh->count)))
        return;
    memcpy(records->items + records->count, fresh->items, fresh->count * sizeof *fresh->items);
    records->count += fresh->count;
    fresh->count = 0;
}

static kith_status read_file(const char *path, const kith_read_options *options,
                             const kith_graph *graph, bool skip_unknown, bool takes_memberships,
                             kith_records *records, kith_reading *reading, kith_error *error)
{
    kith_feed input = kith_feed_beside(path, options, reading, error);
    input.choice.words = takes_memberships ? "constraint answer membership" : "constraint answer";
    kith_records fresh = {0};
    kith_table table = {0};
    kith_statement_reader state = {
        .report = &input.report, .records = &fresh, .takes_memberships = takes_memberships};
    if (kith_roster_open(&state.roster, graph, state.report) && kith_feed_open(&input)) {
        if (kith_looks_like_json(kith_feed_text(&input)))
            read_json(&state, &input);
        else if (kith_roster_open_table(&state.roster, &table, &input))
            read_table(&state, &table);
    }
    kith_table_release(&table);
    if (kith_sound(state.report))
        report_mismatches(&state, skip_unknown);
    if (kith_sound(state.report))
        hand_over(state.report, &fresh, records);
    kith_records_release(&fresh);
    kith_roster_release(&state.roster);
    free(state.zeros.items);
    kith_interner_release(&state.indices);
    kith_strings_release(&state.indexed_ids);
    return kith_feed_close(&input);
}

kith_status kith_read_statements(const char *path, const kith_read_options *options,
                                 const kith_graph *graph, bool skip_unknown, kith_records *records,
                                 kith_reading *reading, kith_error *error)
{
    return read_file(path, options, graph, skip_unknown, true, records, reading, error);
}

kith_status kith_read_constraints_as(const char *path, const kith_read_options *options,
                                     const kith_graph *graph, bool skip_unknown,
                                     kith_records *records, kith_reading *reading,
                                     kith_error *error)
{
    return read_file(path, options, graph, skip_unknown, false, records, reading, error);
}

kith_status kith_read_constraints(const char *path, const kith_graph *graph, bool skip_unknown,
                                  kith_records *records, kith_reading *reading, kith_error *error)
{
    return kith_read_constraints_as(path, NULL, graph, skip_unknown, records, reading, error);
}
