/* Answers on pairs, in the words and layouts of kith and of other tools. */
#include <string.h>

#include "io/read/cover/statements.h"

static const char *id_behind(kith_statement_reader *state, const char *cell)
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

void kith_add_pair_answer(kith_statement_reader *state, const char *const fields[FIELD_COUNT],
                          bool guarded)
{
    kith_relation relation = KITH_NO_LINK;
    if (!*fields[FIELD_NODE_A] || !*fields[FIELD_NODE_B]) {
        kith_refuse(state->report, "an answer needs two nodes, as in 'a,b,must-link'");
        return;
    }
    if (kith_is_missing(fields[FIELD_RELATION])) {
        kith_cases_add(&state->unanswered, state->report);
        return;
    }
    if (!parse_answer(fields[FIELD_RELATION], &relation)) {
        kith_refuse(state->report,
                    "'%.40s' is no answer; write must-link or cannot-link (or same, "
                    "different, yes, no, ML, CL, 1, 0, -1), or skip",
                    fields[FIELD_RELATION]);
        return;
    }
    uint32_t ends[2];
    state->has_minus_one |= is_number(fields[FIELD_RELATION], -1);
    for (int i = 0; i < 2; i++)
        ends[i] = guarded ? kith_roster_take(&state->roster, id_behind(state, fields[i]))
                          : kith_roster_take_exact(&state->roster, fields[i]);
    if (ends[0] == KITH_NONE || ends[1] == KITH_NONE)
        kith_cases_add(&state->with_strangers, state->report);
    else if (ends[0] == ends[1])
        kith_cases_add(&state->same_node, state->report);
    else if (kith_have(state->report,
                       kith_records_add(state->records, ends[0], ends[1], relation,
                                        fields[FIELD_ANNOTATOR], fields[FIELD_ANSWERED_AT],
                                        fields[FIELD_NOTE])) &&
             is_number(fields[FIELD_RELATION], 0))
        kith_have(state->report, kith_vec_push(&state->zeros, state->records->count - 1));
}

/* Beside 1 alone, 0 means different. Between 1 and -1 it means that nobody knows. */
void kith_settle_zeros(kith_statement_reader *state)
{
    if (!state->has_minus_one)
        return;
    for (size_t i = 0; i < state->zeros.count; i++)
        state->records->items[state->zeros.items[i]].relation = KITH_NO_LINK;
    kith_warn_cases(state->report, (kith_cases){state->zeros.count, 0},
                    "answers that are 0 beside others that are -1", "they were read as skipped");
}

/* dedupe writes a pair as a tuple of two records. */
static void read_pair(kith_statement_reader *state, const char *answer, const json_t *pair)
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
        fields[field] = field <= FIELD_NODE_B     ? kith_strings_get(&ends, (uint32_t)field)
                        : field == FIELD_RELATION ? answer
                                                  : "";
    if (kith_sound(state->report))
        kith_add_pair_answer(state, fields, false);
    kith_strings_release(&ends);
}

/* {"match": [[a, b], ...], "distinct": [...]}. False, with nothing read, for any other object. */
bool kith_read_lists_by_answer(kith_statement_reader *state, json_t *object)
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

bool kith_is_pair_answer(const char *cell)
{
    kith_relation relation = KITH_NO_LINK;
    return parse_answer(cell, &relation);
}

/* The share of the column's filled cells that are answers. */
static double share_of_answers(const kith_table *table, uint32_t column)
{
    double filled = 0, found = 0;
    const size_t first = kith_row_from(table, table->next);
    for (size_t i = first; i < table->rows.count; i++) {
        const char *cell = kith_cell(&table->rows.items[i], column);
        /* The first row may be a header, so it can only count in favour. */
        if (!table->rows.items[i].marked && *cell && (i > first || kith_is_pair_answer(cell)))
            filled++, found += kith_is_pair_answer(cell);
    }
    return filled > 0 ? found / filled : 0;
}

/* The nodes are the first two columns beside the answers. */
void kith_guess_pair_columns(kith_statement_reader *state, kith_table *table,
                             uint32_t columns[FIELD_COUNT])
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
        (!kith_is_pair_answer(kith_cell(row, relation)) || !*kith_cell(row, 0) ||
         (kith_name_in(kith_cell(row, relation), kith_statement_field_names[FIELD_RELATION]) &&
          !kith_cell_recurs(table, first, relation)) ||
         kith_name_in(kith_cell(row, 0), "nodea node1 source from a u")))
        kith_take_header(table, first);
    const bool paired = kith_find_statement_fields(&table->names, columns) == ON_PAIRS;
    for (uint32_t field = FIELD_ANNOTATOR;
         !kith_has_header(table) && relation == 2 && field <= FIELD_NOTE; field++)
        columns[field] = field;
    columns[FIELD_RELATION] = relation;
    if (!paired) {
        const bool indexed = relation == 3 && kith_column_is_distinct(table, table->next, 0) &&
                             kith_column_is_numeric(table, table->next, 0);
        columns[FIELD_NODE_A] = relation == 0 || indexed;
        columns[FIELD_NODE_B] = columns[FIELD_NODE_A] + 1 + (relation == 1);
    }
}
