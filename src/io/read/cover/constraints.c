/* Statements on pairs or on memberships, in a table or in JSON; and cop-kmeans's "i j 1". */
#include <string.h>
#include <unistd.h>

#include "io/guard.h"
#include "io/read/stream/json.h"
#include "io/read/table/roster.h"

enum { NODE_A, NODE_B, RELATION, ANNOTATOR, ANSWERED_AT, NOTE, COMMUNITY, NAME, FIELD_COUNT };

static const char *const field_names[FIELD_COUNT] = {
    [RELATION] =
        "constraint answer relation constrainttype type link label same match verdict value",
    [ANNOTATOR] = "annotator annotatedby user author who expert",
    [ANSWERED_AT] = "answeredat timestamp time date when",
    [NOTE] = "note notes comment comments remark",
    [COMMUNITY] = "community communityid cluster group",
    [NAME] = "communityname name"};

typedef struct answers {
    kith_report *report;
    kith_roster roster;
    kith_records *records;
    bool takes_memberships;
    kith_interner indices;    /* of cop-kmeans's index file */
    kith_strings indexed_ids; /* beside them */
    kith_u64s zeros;          /* the records that were written as 0 */
    bool has_minus_one;
    kith_cases unanswered, same_node, with_strangers;
} answers;

static const char *id_behind(answers *state, const char *cell)
{
    if (!kith_strings_count(&state->indexed_ids))
        return cell;
    const uint32_t place = kith_interner_find(&state->indices, cell, strlen(cell));
    if (place != KITH_NONE)
        return kith_strings_get(&state->indexed_ids, place);
    kith_refuse(state->report, "the index file has no node %.40s; export both files again", cell);
    return cell;
}

static bool is_number(const char *cell, double wanted)
{
    double value = 0;
    return kith_cell_number(cell, '.', &value) && value == wanted;
}

/* kith's own words, and those of other tools, such as dedupe's match and distinct. */
static bool parse_answer(const char *cell, kith_relation *relation)
{
    if (kith_relation_parse(cell, relation))
        return true;
    if (kith_name_in(cell, "match matches duplicate together similar t") || is_number(cell, 1))
        *relation = KITH_MUST_LINK;
    else if (kith_name_in(cell, "distinct nonmatch nomatch mismatch apart dissimilar f") ||
             is_number(cell, 0) || is_number(cell, -1))
        *relation = KITH_CANNOT_LINK;
    else if (kith_name_in(cell, "unsure uncertain unknown"))
        *relation = KITH_NO_LINK;
    else
        return false;
    return true;
}

static void add_answer(answers *state, const char *const fields[FIELD_COUNT], bool guarded)
{
    kith_relation relation = KITH_NO_LINK;
    if (!*fields[NODE_A] || !*fields[NODE_B]) {
        kith_refuse(state->report, "an answer needs two nodes, as in 'a,b,must-link'");
        return;
    }
    if (kith_is_missing(fields[RELATION])) {
        kith_cases_add(&state->unanswered, state->report);
        return;
    }
    if (!parse_answer(fields[RELATION], &relation)) {
        kith_refuse(state->report,
                    "'%.40s' is no answer; write must-link or cannot-link (or same, "
                    "different, yes, no, ML, CL, 1, 0, -1), or skip",
                    fields[RELATION]);
        return;
    }
    uint32_t ends[2];
    state->has_minus_one |= is_number(fields[RELATION], -1);
    for (int i = 0; i < 2; i++)
        ends[i] = guarded ? kith_roster_take(&state->roster, id_behind(state, fields[i]))
                          : kith_roster_take_exact(&state->roster, fields[i]);
    if (ends[0] == KITH_NONE || ends[1] == KITH_NONE)
        kith_cases_add(&state->with_strangers, state->report);
    else if (ends[0] == ends[1])
        kith_cases_add(&state->same_node, state->report);
    else if (kith_have(state->report,
                       kith_records_add(state->records, ends[0], ends[1], relation,
                                        fields[ANNOTATOR], fields[ANSWERED_AT], fields[NOTE])) &&
             is_number(fields[RELATION], 0))
        kith_have(state->report, kith_vec_push(&state->zeros, state->records->count - 1));
}

/* Beside 1 alone, 0 means different. Between 1 and -1 it means that nobody knows. */
static void settle_zeros(answers *state)
{
    if (!state->has_minus_one)
        return;
    for (size_t i = 0; i < state->zeros.count; i++)
        state->records->items[state->zeros.items[i]].relation = KITH_NO_LINK;
    kith_warn_cases(state->report, (kith_cases){state->zeros.count, 0},
                    "answers that are 0 beside others that are -1", "they were read as skipped");
}

static void add_on_node(answers *state, const char *const fields[FIELD_COUNT], uint32_t node,
                        kith_relation relation, uint32_t community, const char *name)
{
    kith_records *records = state->records;
    if (!kith_have(state->report,
                   kith_records_add(records, node, KITH_NONE, relation, fields[ANNOTATOR],
                                    fields[ANSWERED_AT], fields[NOTE])))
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
    const bool is_number = kith_cell_number(fields[COMMUNITY], '.', &value) && value >= 0 &&
                           value < KITH_NONE && value == (uint32_t)value;
    *number = is_number ? (uint32_t)value : 0;
    if (!is_number && !kith_is_missing(fields[COMMUNITY]))
        *name = fields[COMMUNITY];
    else if (!kith_is_surely_missing(fields[NAME]) && strcmp(fields[NAME], "NA") != 0)
        *name = fields[NAME];
    else
        *name = is_number && !*number ? "0" : "";
}

static void add_membership(answers *state, const char *const fields[FIELD_COUNT], bool guarded)
{
    const char *word = fields[RELATION], *name = "";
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
    else if (!*fields[NODE_A] || (!has_community && !is_only && relation != KITH_NO_LINK))
        kith_refuse(state->report, "a membership needs a node, and a community's number or name");
    else if (has_community && kith_name_in(word, "none"))
        kith_refuse(state->report, "'none' takes no community; write 'not in' to leave out one");
    if (!kith_sound(state->report))
        return;

    const uint32_t node = guarded ? kith_roster_take(&state->roster, fields[NODE_A])
                                  : kith_roster_take_exact(&state->roster, fields[NODE_A]);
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

typedef enum subject { UNKNOWN, PAIRS, MEMBERSHIPS } subject;

static subject find_fields(const kith_strings *names, uint32_t columns[FIELD_COUNT])
{
    for (int field = RELATION; field < FIELD_COUNT; field++)
        columns[field] = kith_find_name(names, field_names[field]);
    if (kith_find_name_pair(names, &columns[NODE_A], &columns[NODE_B]) != KITH_UNLIKE)
        return PAIRS;
    columns[NODE_A] = kith_find_name(names, "node nodeid id");
    const bool has_community = columns[COMMUNITY] != KITH_NONE || columns[NAME] != KITH_NONE;
    return columns[NODE_A] != KITH_NONE && has_community ? MEMBERSHIPS : UNKNOWN;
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

static void read_object(answers *state, json_t *object)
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
    const subject about = find_fields(&names, columns);
    if (about == MEMBERSHIPS && columns[RELATION] == KITH_NONE)
        refuse_cover(state->report);
    else if (about == UNKNOWN || columns[RELATION] == KITH_NONE)
        kith_refuse(state->report, "an answer is an object with node_a, node_b and constraint");
    for (int field = 0; kith_sound(state->report) && field < FIELD_COUNT; field++)
        fields[field] = columns[field] < kith_strings_count(&values)
                            ? kith_strings_get(&values, columns[field])
                            : "";
    if (kith_sound(state->report))
        (about == PAIRS ? add_answer : add_membership)(state, fields, false);
    kith_strings_release(&names);
    kith_strings_release(&values);
}

/* dedupe writes a pair as a tuple of two records. */
static void read_pair(answers *state, const char *answer, const json_t *pair)
{
    kith_strings ends = {0};
    const char *fields[FIELD_COUNT];
    if (json_is_object(pair))
        pair = json_object_get(pair, "__value__");
    for (size_t i = 0; i < 2; i++) {
        const json_t *end = json_array_get(pair, i);
        kith_have(state->report,
                  kith_json_add_text(&ends, json_is_object(end)
                                                ? kith_json_member(end, "id Id ID node name")
                                                : end));
    }
    for (int field = 0; kith_sound(state->report) && field < FIELD_COUNT; field++)
        fields[field] = field <= NODE_B     ? kith_strings_get(&ends, (uint32_t)field)
                        : field == RELATION ? answer
                                            : "";
    if (kith_sound(state->report))
        add_answer(state, fields, false);
    kith_strings_release(&ends);
}

/* {"match": [[a, b], ...], "distinct": [...]}. False, with nothing read, for any other object. */
static bool read_lists_by_answer(answers *state, json_t *object)
{
    kith_relation relation = KITH_NO_LINK;
    const char *key = NULL;
    json_t *pairs = NULL;
    json_object_foreach(object, key, pairs)
    {
        if (!json_is_array(pairs) || !parse_answer(key, &relation))
            return false;
    }
    json_object_foreach(object, key, pairs)
    {
        for (size_t i = 0; i < json_array_size(pairs) && kith_sound(state->report); i++)
            read_pair(state, key, json_array_get(pairs, i));
    }
    return json_object_size(object) > 0;
}

static void read_json(answers *state, kith_feed *input)
{
    for (json_t *value; kith_sound(state->report) && (value = kith_json_next(input));
         json_decref(value)) {
        for (size_t i = 0; i < json_array_size(value) && kith_sound(state->report); i++)
            read_object(state, json_array_get(value, i));
        if (!json_is_array(value) && !read_lists_by_answer(state, value))
            read_object(state, value);
    }
}

static bool is_answer(const char *cell)
{
    kith_relation relation = KITH_NO_LINK;
    return parse_answer(cell, &relation);
}

static kith_likeness names_answers(const kith_table *table, size_t row, const kith_strings *names)
{
    (void)table, (void)row;
    uint32_t columns[FIELD_COUNT];
    const subject about = find_fields(names, columns);
    if (about == MEMBERSHIPS && (columns[RELATION] != KITH_NONE || columns[COMMUNITY] != KITH_NONE))
        return KITH_SURELY;
    for (uint32_t i = 2; i < kith_strings_count(names); i++)
        if (is_answer(kith_strings_get(names, i)) && i != columns[RELATION])
            return KITH_UNLIKE;
    return about == PAIRS && columns[RELATION] != KITH_NONE &&
                   !is_answer(kith_strings_get(names, columns[RELATION]))
               ? KITH_SURELY
               : KITH_UNLIKE;
}

/* The share of the column's filled cells that are answers. */
static double share_of_answers(const kith_table *table, uint32_t column)
{
    double filled = 0, found = 0;
    const size_t first = kith_row_from(table, table->next);
    for (size_t i = first; i < table->rows.count; i++) {
        const char *cell = kith_cell(&table->rows.items[i], column);
        /* The first row may be a header, so it can only count in favour. */
        if (!table->rows.items[i].marked && *cell && (i > first || is_answer(cell)))
            filled++, found += is_answer(cell);
    }
    return filled > 0 ? found / filled : 0;
}

/* The nodes are the first two columns beside the answers. */
static void guess_columns(answers *state, kith_table *table, uint32_t columns[FIELD_COUNT])
{
    static const uint32_t others[] = {3, 0, 1, 4};
    kith_pass_titles(table);
    if (table->next < table->rows.count && kith_is_numbered_header(&table->rows.items[table->next]))
        kith_take_header(table, table->next);
    uint32_t relation = 2;
    for (size_t i = 0; i < KITH_COUNT(others); i++)
        if (share_of_answers(table, others[i]) > share_of_answers(table, relation))
            relation = others[i];
    const size_t first = kith_row_from(table, table->next);
    const kith_table_row *row = first < table->rows.count ? &table->rows.items[first] : NULL;
    if (row && row->count > 2 &&
        kith_roster_find(&state->roster, kith_cell(row, relation == 1 ? 2 : 1)) == KITH_NONE &&
        kith_roster_find(&state->roster, kith_cell(row, relation == 0 ? 2 : 0)) == KITH_NONE &&
        (!is_answer(kith_cell(row, relation)) || !*kith_cell(row, 0) ||
         (kith_name_in(kith_cell(row, relation), field_names[RELATION]) &&
          !kith_cell_recurs(table, first, relation)) ||
         kith_name_in(kith_cell(row, 0), "nodea node1 source from a u")))
        kith_take_header(table, first);
    const bool paired = find_fields(&table->names, columns) == PAIRS;
    for (uint32_t field = ANNOTATOR; !kith_has_header(table) && relation == 2 && field <= NOTE;
         field++)
        columns[field] = field;
    columns[RELATION] = relation;
    if (!paired) {
        const bool indexed = relation == 3 && kith_column_is_distinct(table, table->next, 0) &&
                             kith_column_is_numeric(table, table->next, 0);
        columns[NODE_A] = relation == 0 || indexed;
        columns[NODE_B] = columns[NODE_A] + 1 + (relation == 1);
    }
}

static void read_index_rows(answers *state, kith_table *table)
{
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const char *index = kith_cell(row, 0);
        if (!kith_is_integer(index))
            continue;
        const uint32_t place = kith_interner_add(&state->indices, index, strlen(index));
        if (kith_have(table->report, place != KITH_NONE) &&
            place < kith_strings_count(&state->indexed_ids))
            kith_refuse(table->report, "the index %s comes twice", index);
        kith_have(table->report, kith_strings_put(&state->indexed_ids, kith_cell(row, 1)));
    }
}

static void read_index(answers *state, const char *path, const kith_feed *beside)
{
    kith_feed input =
        kith_feed_beside(path, &beside->options, state->report->reading, state->report->error);
    input.choice.words = "";
    kith_table table;
    kith_table_start(&table, &input, (kith_dialect){'\t', '"', "", false, false});
    if (kith_feed_open(&input))
        read_index_rows(state, &table);
    kith_table_release(&table);
    state->report->status = kith_feed_close(&input);
    state->roster.chosen = KITH_BY_ID;
    kith_explain(state->report, "cop-kmeans, with the nodes of %s", path);
}

static bool is_cop_kmeans(const kith_table *table)
{
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *sign = kith_cell(row, 2);
        if (!row->marked &&
            (row->count != 3 || !kith_is_integer(kith_cell(row, 0)) ||
             !kith_is_integer(kith_cell(row, 1)) || strcmp(sign + (*sign == '-'), "1") != 0))
            return false;
    }
    return !kith_has_header(table) && table->rows.count;
}

static void find_index(answers *state, const kith_table *table)
{
    const kith_graph *graph = state->roster.graph;
    char *path = kith_string_format("%s.index", state->report->path), last[16];
    snprintf(last, sizeof last, "%u", graph->node_count - 1);
    /* Where the ids are 0, 1, 2... the two readings agree. */
    const bool ids_are_places =
        kith_graph_find(graph, "0") == 0 && kith_graph_find(graph, last) == graph->node_count - 1;
    if (kith_have(state->report, path != NULL) && access(path, F_OK) == 0)
        read_index(state, path, table->input);
    else if (path && !ids_are_places &&
             (table->dialect.separator == ' ' || table->dialect.separator == '\t'))
        kith_warn(state->report,
                  "took the numbers for node ids; if they are cop-kmeans's indices, "
                  "put their index file at %s",
                  path);
    free(path);
}

static void read_table(answers *state, kith_table *table)
{
    uint32_t columns[FIELD_COUNT];
    subject about = PAIRS;
    if (kith_find_header(table, names_answers))
        about = find_fields(&table->names, columns);
    else
        guess_columns(state, table, columns);
    if (about == MEMBERSHIPS && columns[RELATION] == KITH_NONE)
        refuse_cover(state->report);
    refuse_history(state->report, &table->names);
    if (kith_sound(state->report) && is_cop_kmeans(table))
        find_index(state, table);
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const char *fields[FIELD_COUNT];
        if (row->marked || kith_repeats_header(table, row))
            continue;
        for (int field = 0; field < FIELD_COUNT; field++)
            fields[field] = field <= NODE_B ? kith_cell(row, columns[field])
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
            (about == PAIRS ? add_answer : add_membership)(state, fields, true);
    }
}

static void report_mismatches(answers *state, bool skip_unknown)
{
    char strangers[600], mend[700];
    settle_zeros(state);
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
    answers state = {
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
