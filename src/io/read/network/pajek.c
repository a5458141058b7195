/* Pajek's .net and .paj files, with two-mode networks, several relations, partitions and vectors.
 */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "io/read/network/readers.h"
#include "io/read/stream/entities.h"

typedef enum section { PREAMBLE, VERTICES, PAIRS, LISTS, MATRIX, VALUES, IGNORED } section;

typedef struct pajek {
    kith_draft *draft;
    section section;
    bool has_count, in_later_network;
    uint64_t count, first_mode; /* `first_mode` is 0 unless the network is two-mode */
    uint64_t count_line, lines;
    bool from_zero; /* against the rules, but some programs number that way */
    uint32_t layer;
    uint64_t place; /* in a matrix, a partition or a vector */
    kith_table table;
    kith_text name, raw; /* scratch */
    /* Partitions and vectors may come before their network. Each is its name, then its values. */
    kith_strings values;
    kith_u32s value_starts;
    bool values_are_counted; /* their own *Vertices has been read */
    kith_interner relation_numbers;
    kith_strings relation_names;
} pajek;

static bool take_vertex(pajek *state, const char *cell, kith_handle *node)
{
    uint64_t number = 0;
    /* In a list, a minus marks a negative line. */
    const bool numeric = kith_parse_u64(cell + (state->section == LISTS && *cell == '-'), &number);
    state->from_zero |= numeric && number == 0;
    *node = (kith_handle)number;
    if (numeric && number <= state->count)
        return true;
    return kith_refuse(state->draft->report,
                       "'%.60s' is not a vertex number from 1 to %" PRIu64 "; mend it, or the "
                       "count after *Vertices",
                       cell, state->count);
}

static void join_cells(kith_text *text, const kith_table_row *row, uint32_t first, uint32_t end)
{
    kith_text_clear(text);
    for (uint32_t column = first; column < end; column++) {
        kith_text_put(text, column > first ? " " : "");
        kith_add_decoded(text, kith_cell(row, column));
    }
}

static const char *next_word(const char *at)
{
    at += strcspn(at, " \t\n");
    return at + strspn(at, " \t");
}

static bool is_number_word(const char *at, bool *is_whole)
{
    char word[40];
    snprintf(word, sizeof word, "%.*s", (int)KITH_MIN(strcspn(at, " \t\n"), sizeof word), at);
    *is_whole = kith_is_integer(word);
    return kith_is_number(word);
}

/* Whether what follows a label starts here: the line's end, coordinates, a time span or a drawing
 * option. The number in "Apollo 11" is still the label. */
static bool ends_label(const char *at, bool after_quote)
{
    static const char *const options[] = {
        "ellipse", "box",    "diamond", "triangle", "cross", "empty", "house", "man",
        "woman",   "x_fact", "y_fact",  "s_size",   "ic",    "bc",    "bw",    "lc",
        "la",      "lr",     "lphi",    "phi",      "fos",   "font",  "url"};
    const size_t length = strcspn(at, " \t\n");
    if (!length || (*at == '[' && kith_is_digit(at[1])))
        return true;
    for (size_t i = 0; i < KITH_COUNT(options); i++)
        if (strlen(options[i]) == length && strncmp(at, options[i], length) == 0)
            return true;
    bool whole[3] = {false, false, false};
    size_t numbers = 0;
    for (; numbers < KITH_COUNT(whole) && is_number_word(at, &whole[numbers]); at = next_word(at))
        numbers++;
    return numbers && (after_quote || !whole[0] || numbers == 2 || (numbers == 3 && whole[1]));
}

/* networkx does not escape the quotes in a label, so the closing one is that which ends it. NULL if
 * there is none. */
static const char *find_closing_quote(const char *open)
{
    const char *first = NULL;
    for (const char *at = open + 1; *at != '\n'; at++) {
        if (*at != *open || !strchr(" \t\n", at[1]))
            continue;
        if (ends_label(next_word(at), true))
            return at;
        first = first ? first : at;
    }
    return first;
}

static void take_label(pajek *state, const char *start)
{
    const char *end = *start == '"' || *start == '\'' ? find_closing_quote(start) : NULL;
    if (end) {
        start++;
    } else {
        for (end = next_word(start); !ends_label(end, false);)
            end = next_word(end);
    }
    kith_text_clear(&state->raw);
    for (const char *at = start; at < end; at++) {
        at += *at == '\\' && at[1] == '"' && at + 1 < end;
        kith_text_add(&state->raw, at, 1);
    }
    kith_text_clear(&state->name);
    kith_add_decoded(&state->name, kith_text_get(&state->raw));
    state->name.failed |= state->raw.failed;
}

static void read_vertex(pajek *state, const kith_table_row *row)
{
    const char *line = state->table.line_text;
    kith_handle node = 0;
    if (!take_vertex(state, kith_cell(row, 0), &node))
        return;
    take_label(state, next_word(line + strspn(line, " \t")));
    kith_draft_declare(state->draft, node);
    kith_draft_label(state->draft, node, kith_text_get(&state->name));
}

/* From ":2" or "2:", and the name that may follow it. */
static uint32_t relation_layer(pajek *state, const char *number, const char *name)
{
    number += *number == ':';
    const uint32_t index =
        kith_interner_add(&state->relation_numbers, number, strcspn(number, ":"));
    if (!kith_have(state->draft->report, index != KITH_NONE))
        return KITH_NONE;
    if (!*name)
        name = kith_strings_get(&state->relation_numbers.strings, index);
    if (index == kith_strings_count(&state->relation_names) &&
        !kith_have(state->draft->report, kith_strings_put(&state->relation_names, name)))
        return KITH_NONE;
    state->draft->layers_are_sure = true;
    return kith_draft_layer(state->draft, kith_strings_get(&state->relation_names, index));
}

static void read_links(pajek *state, const kith_table_row *row)
{
    const uint32_t first = strchr(kith_cell(row, 0), ':') != NULL;
    const uint32_t layer = first ? relation_layer(state, kith_cell(row, 0), "") : state->layer;
    const uint32_t end = state->section == LISTS ? row->count : first + 2;
    double weight = 1;
    kith_handle a = 0, b = 0;
    if (state->section == PAIRS && !kith_cell_number(kith_cell(row, first + 2), '.', &weight))
        weight = *kith_cell(row, first + 2) && kith_is_missing(kith_cell(row, first + 2))
                     ? NAN
                     : 1; /* drawing options, or a time span */
    if (!take_vertex(state, kith_cell(row, first), &a))
        return;
    for (uint32_t column = first + 1; column < end; column++)
        if (take_vertex(state, kith_cell(row, column), &b))
            kith_draft_edge(state->draft, a, b, *kith_cell(row, column) == '-' ? -1 : weight,
                            layer);
}

/* A row of the matrix may run over several lines. */
static void read_entries(pajek *state, const kith_table_row *row)
{
    const uint64_t columns = state->count - state->first_mode;
    const uint64_t rows = state->first_mode ? state->first_mode : state->count;
    for (uint32_t i = 0; i < row->count && kith_sound(state->draft->report); i++, state->place++) {
        double value = 0;
        if (state->place >= rows * columns)
            kith_refuse(state->draft->report, "the matrix has more than its %" PRIu64 " entries",
                        rows * columns);
        else if (!kith_cell_number(kith_cell(row, i), '.', &value))
            kith_refuse(state->draft->report, "the matrix entry '%.60s' is not a number",
                        kith_cell(row, i));
        else if (value != 0)
            kith_draft_edge(state->draft, (kith_handle)(state->place / columns + 1),
                            (kith_handle)(state->first_mode + state->place % columns + 1), value,
                            state->layer);
    }
}

static void end_section(pajek *state)
{
    const uint64_t rows = state->first_mode ? state->first_mode : state->count;
    if (state->section == MATRIX && state->place &&
        state->place < rows * (state->count - state->first_mode))
        kith_refuse(state->draft->report,
                    "the matrix ends after %" PRIu64 " entries; the file "
                    "seems cut short",
                    state->place);
    state->place = 0;
}

static void start_vertices(pajek *state, const kith_table_row *row)
{
    uint64_t count = 0;
    if (!kith_parse_u64(kith_cell(row, 1), &count)) {
        kith_refuse(state->draft->report, "*Vertices needs the number of vertices after it");
    } else if ((state->section == VALUES || state->section == IGNORED) &&
               !state->values_are_counted) {
        state->values_are_counted = true;
    } else if (state->has_count) {
        state->in_later_network = true;
    } else if (kith_draft_admit_count(state->draft, count, UINT64_MAX)) {
        if (!kith_parse_u64(kith_cell(row, 2), &state->first_mode) || state->first_mode >= count)
            state->first_mode = 0;
        state->count = count;
        state->count_line = row->line;
        state->has_count = true;
        state->section = VERTICES;
    }
}

static void start_links(pajek *state, const kith_table_row *row, section kind)
{
    const uint32_t apart = strcmp(kith_cell(row, 1), ":") == 0;
    const char *number = *kith_cell(row, 1) == ':' ? kith_cell(row, 1 + apart) : NULL;
    if (!state->has_count)
        kith_refuse(state->draft->report, "%s comes before *Vertices and its count",
                    kith_cell(row, 0));
    state->layer = number ? relation_layer(state, number, kith_cell(row, 2 + apart)) : KITH_NONE;
    state->section = kind;
}

static void start_section(pajek *state, const kith_table_row *row)
{
    const char *word = kith_cell(row, 0);
    end_section(state);
    if (kith_name_in(word, "partition vector")) {
        join_cells(&state->name, row, row->count > 1, row->count);
        state->section = state->in_later_network ? IGNORED : VALUES;
        state->values_are_counted = false;
        kith_have(state->draft->report,
                  state->in_later_network ||
                      (kith_vec_push(&state->value_starts, kith_strings_count(&state->values)) &&
                       kith_strings_put(&state->values, kith_text_get(&state->name))));
    } else if (kith_name_in(word, "network")) {
        state->in_later_network = state->has_count;
        state->section = PREAMBLE;
    } else if (state->in_later_network) {
        state->section = IGNORED;
    } else if (kith_name_in(word, "vertices nodes")) {
        start_vertices(state, row);
    } else if (kith_name_in(word, "arcs edges links")) {
        start_links(state, row, PAIRS);
    } else if (kith_name_in(word, "arcslist edgeslist arclist edgelist")) {
        start_links(state, row, LISTS);
    } else if (kith_name_in(word, "matrix")) {
        start_links(state, row, MATRIX);
    } else {
        kith_warn(state->draft->report, "passed over the section %.40s", word);
        state->values_are_counted = kith_name_in(word, "cluster hierarchy");
        state->section = IGNORED;
    }
}

static void read_row(pajek *state, const kith_table_row *row)
{
    state->lines += row->count;
    kith_table_row after_star = *row; /* of "* Vertices" */
    after_star.first++, after_star.count--;
    if (*kith_cell(row, 0) == '*')
        start_section(state, kith_cell(row, 0)[1] ? row : &after_star);
    else if (state->in_later_network)
        return;
    else if (state->section == VERTICES)
        read_vertex(state, row);
    else if (state->section == PAIRS || state->section == LISTS)
        read_links(state, row);
    else if (state->section == MATRIX)
        read_entries(state, row);
    else if (state->section == VALUES)
        kith_have(state->draft->report, kith_strings_put(&state->values, kith_cell(row, 0)));
    kith_have(state->draft->report, !state->name.failed);
}

static void add_values(pajek *state)
{
    const kith_u32s *starts = &state->value_starts;
    for (size_t i = 0; i < starts->count; i++) {
        const uint32_t first = starts->items[i] + 1;
        const uint32_t count =
            (i + 1 < starts->count ? starts->items[i + 1] : kith_strings_count(&state->values)) -
            first;
        const char *name = kith_strings_get(&state->values, first - 1);
        if (count != state->count)
            kith_warn(state->draft->report,
                      "left out '%.40s', which has %u values for %" PRIu64 " vertices", name, count,
                      state->count);
        for (uint32_t j = 0; count == state->count && j < count; j++)
            kith_draft_attribute(state->draft, j + !state->from_zero, name,
                                 kith_strings_get(&state->values, first + j));
    }
}

static void declare_the_rest(pajek *state)
{
    kith_draft *draft = state->draft;
    draft->report->line = state->count_line;
    if (!kith_draft_admit_count(draft, state->count, state->lines / 2))
        return;
    draft->report->line = 0;
    add_values(state);
    for (uint64_t i = 0; i < state->count && kith_draft_sound(draft); i++) {
        const kith_handle node = (kith_handle)(i + !state->from_zero);
        if (!kith_map_has(&draft->declared, node))
            kith_draft_declare(draft, node);
        if (state->first_mode)
            kith_draft_attribute(draft, node, "mode", i < state->first_mode ? "1" : "2");
    }
    if (state->in_later_network)
        kith_warn(draft->report, "holds several networks, and only the first was read");
}

bool kith_read_pajek(kith_draft *draft)
{
    pajek state = {.draft = draft};
    kith_table_start(&state.table, draft->input, (kith_dialect){' ', '"', "%#", true, false});
    draft->labels_are_ids = true;
    for (const kith_table_row *row;
         kith_draft_sound(draft) && (row = kith_table_next(&state.table));)
        if (!row->marked)
            read_row(&state, row);
    end_section(&state);
    if (kith_draft_sound(draft))
        declare_the_rest(&state);
    kith_table_release(&state.table);
    kith_interner_release(&state.relation_numbers);
    kith_strings_release(&state.relation_names);
    kith_strings_release(&state.values);
    free(state.value_starts.items);
    free(state.raw.chars);
    free(state.name.chars);
    return kith_draft_sound(draft);
}
