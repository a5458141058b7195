/* UCINET's DL files: matrices, whole or half, and lists of edges or of neighbours. Several matrices
 * are layers. */
#include <inttypes.h>

#include "io/read/network/readers.h"

typedef enum layout { FULL, UPPER, LOWER, EDGE_LIST, NODE_LIST, COUNTED_LIST } layout;
typedef enum part { ROWS, COLUMNS, MATRICES, PART_COUNT } part;

typedef struct dl {
    kith_draft *draft;
    kith_feed *input;
    kith_strings word;                        /* the last one */
    bool starts_line, was_quoted, heads_list; /* the last word; a colon followed it */
    layout layout;
    bool two_mode, lacks_diagonal;
    uint64_t counts[PART_COUNT];
    kith_strings labels[PART_COUNT];
    bool embedded[PART_COUNT];
    kith_map seen; /* the labelled nodes */
    kith_cases repeated_labels;
    uint64_t matrix, words;
} dl;

static const char *word(const dl *state)
{
    return kith_strings_count(&state->word) ? kith_strings_get(&state->word, 0) : "";
}

/* Brings in the rest of the line, so that no word is cut by the window's end. */
static bool reach_line_end(kith_feed *input)
{
    for (size_t from = 0; !strchr(kith_feed_text(input) + from, '\n');) {
        from = kith_feed_size(input);
        if (!kith_feed_more(input))
            return false;
    }
    return true;
}

/* In the header, = and : end a word too. False at the end of the file. */
static bool next_word(dl *state, bool in_header)
{
    kith_feed *input = state->input;
    kith_strings_clear(&state->word);
    state->starts_line = !state->words++;
    for (;; state->starts_line = true) {
        if (state->starts_line && !reach_line_end(input))
            return false;
        input->at += strspn(kith_feed_text(input), in_header ? " \t,=:" : " \t,");
        if (*kith_feed_text(input) != '\n')
            break;
        kith_feed_take(input, 1);
    }
    const char *text = kith_feed_text(input);
    if (!*text)
        return false;
    const char stops[] = {*text, '\n', 0};
    const size_t inner = *text == '"' || *text == '\'' ? strcspn(text + 1, stops) : 0;
    state->was_quoted = (*text == '"' || *text == '\'') && text[1 + inner] == *text;
    const size_t length =
        state->was_quoted ? inner + 2 : strcspn(text, in_header ? " \t\n,=:" : " \t\n,");
    state->heads_list = text[length + strspn(text + length, " \t")] == ':';
    input->report.line = input->line;
    input->at += length;
    return kith_have(&input->report, kith_add_clean(&state->word, text + state->was_quoted,
                                                    state->was_quoted ? inner : length)) &&
           kith_sound(&input->report);
}

static bool is(const dl *state, const char *words)
{
    return !state->was_quoted && kith_name_in(word(state), words);
}

static bool take_count(dl *state, uint64_t *count)
{
    return (next_word(state, true) && kith_parse_u64(word(state), count) && *count &&
            kith_draft_admit_count(state->draft, *count, UINT64_MAX)) ||
           kith_refuse(state->draft->report, "'%.40s' stands where a count should", word(state));
}

static bool take_layout(dl *state)
{
    static const struct {
        const char *names;
        layout layout;
        bool two_mode;
    } layouts[] = {{"fullmatrix fm", FULL, false},     {"upperhalf uh", UPPER, false},
                   {"lowerhalf lh", LOWER, false},     {"edgelist1 edgelist el1", EDGE_LIST, false},
                   {"edgelist2 el2", EDGE_LIST, true}, {"nodelist1 nodelist nl1", NODE_LIST, false},
                   {"nodelist2 nl2", NODE_LIST, true}, {"nodelist1b nl1b", COUNTED_LIST, false}};
    for (size_t i = 0; i < KITH_COUNT(layouts); i++)
        if (is(state, layouts[i].names)) {
            state->layout = layouts[i].layout;
            state->two_mode |= layouts[i].two_mode;
            return true;
        }
    return false;
}

/* Whether the line goes on with one of the words that follow ROW, COLUMN, MATRIX or LABELS. */
static bool is_followed_by(const dl *state, const char *start)
{
    const char *rest = kith_feed_text(state->input);
    return kith_starts_with(rest + strspn(rest, " \t="), start);
}

static bool starts_phrase(const dl *state)
{
    return (is(state, "data labels") && state->heads_list) ||
           (is(state, "labels") && is_followed_by(state, "embedded")) ||
           (is(state, "row col column matrix level") && is_followed_by(state, "labels")) ||
           (is(state, "format diagonal nm") && state->starts_line &&
            kith_feed_text(state->input)[strspn(kith_feed_text(state->input), " \t")] == '=');
}

/* Leaves the word after the labels at hand. PART_COUNT stands for both rows and columns. */
static void take_labels(dl *state, part whose)
{
    const part first = whose == PART_COUNT ? ROWS : whose,
               last = whose == PART_COUNT ? COLUMNS : whose;
    const bool embedded = is_followed_by(state, "embedded");
    for (part i = first; embedded && i <= last; i++)
        state->embedded[i] = true;
    if (embedded)
        next_word(state, true);
    while (next_word(state, true) && !embedded && !starts_phrase(state))
        for (part i = first; i <= last; i++)
            kith_have(state->draft->report, kith_strings_put(&state->labels[i], word(state)));
}

static void take_phrase(dl *state)
{
    if (is(state, "labels")) {
        take_labels(state, PART_COUNT);
        return;
    }
    if (is(state, "row col column matrix level") && is_followed_by(state, "labels")) {
        const part whose = is(state, "row") ? ROWS : is(state, "col column") ? COLUMNS : MATRICES;
        next_word(state, true);
        take_labels(state, whose);
        return;
    }
    if (is(state, "n") && take_count(state, &state->counts[ROWS]))
        state->counts[COLUMNS] = state->counts[ROWS];
    else if (is(state, "nr nc"))
        state->two_mode = take_count(state, &state->counts[is(state, "nr") ? ROWS : COLUMNS]);
    else if (is(state, "nm"))
        take_count(state, &state->counts[MATRICES]);
    else if (is(state, "absent"))
        state->lacks_diagonal = true;
    else if (!take_layout(state) && !is(state, "dl format diagonal present"))
        kith_refuse(state->draft->report,
                    "kith does not read DL files with '%.40s'; export the network as a full matrix "
                    "or an edge list",
                    word(state));
    next_word(state, true);
}

static bool same_labels(const kith_strings *a, const kith_strings *b)
{
    return a->packed.length == b->packed.length &&
           (!a->packed.length || memcmp(a->packed.chars, b->packed.chars, a->packed.length) == 0);
}

static bool read_header(dl *state)
{
    kith_report *report = state->draft->report;
    next_word(state, true);
    while (*word(state) || state->was_quoted) {
        if (is(state, "data") || !kith_sound(report))
            break;
        take_phrase(state);
    }
    if (!is(state, "data"))
        return kith_refuse(report, "has no line DATA:, so it seems cut short");
    state->input->at += strspn(kith_feed_text(state->input), " \t:");
    if (state->layout <= LOWER && !(state->counts[ROWS] && state->counts[COLUMNS]))
        return kith_refuse(report, "a matrix needs its size, as N= or as NR= and NC=");
    if ((state->layout == UPPER || state->layout == LOWER) &&
        state->counts[ROWS] != state->counts[COLUMNS])
        return kith_refuse(report, "half a matrix must be square; check NR= and NC=");
    /* UCINET itself writes NR and NC for some square matrices. */
    if (state->counts[ROWS] == state->counts[COLUMNS] && kith_strings_count(&state->labels[ROWS]) &&
        same_labels(&state->labels[ROWS], &state->labels[COLUMNS]))
        state->two_mode = false;
    return kith_sound(report);
}

/* `place` counts from 0. In a one-mode network a column is the node of the same row. */
static kith_handle node_at(dl *state, part side, uint64_t place)
{
    const kith_strings *labels = &state->labels[side];
    if (!state->two_mode && place < kith_strings_count(&state->labels[!side]) &&
        (side == COLUMNS || !kith_strings_count(labels)))
        labels = &state->labels[!side];
    const char *label =
        place < kith_strings_count(labels) ? kith_strings_get(labels, (uint32_t)place) : "";
    uint64_t number = place + 1;
    if (*label && !(state->two_mode && kith_parse_u64(label, &number)))
        return kith_draft_node(state->draft, label);
    return kith_draft_numbered(state->draft,
                               !state->two_mode ? ""
                               : side == ROWS   ? "r"
                                                : "c",
                               number);
}

static uint32_t layer_at_hand(dl *state)
{
    const kith_strings *labels = &state->labels[MATRICES];
    char number[24];
    snprintf(number, sizeof number, "%" PRIu64, state->matrix + 1);
    if (state->counts[MATRICES] < 2 && state->layout <= LOWER)
        return KITH_NONE;
    state->draft->layers_are_sure = true;
    return kith_draft_layer(state->draft, state->matrix < kith_strings_count(labels)
                                              ? kith_strings_get(labels, (uint32_t)state->matrix)
                                              : number);
}

static bool need_word(dl *state)
{
    return next_word(state, false) ||
           kith_refuse(state->draft->report, "the matrix has too few entries; is it cut short?");
}

/* Later matrices repeat their labels. */
static bool take_embedded_label(dl *state, part side)
{
    return need_word(state) &&
           kith_have(state->draft->report,
                     state->matrix || kith_strings_put(&state->labels[side], word(state)));
}

/* In a two-mode matrix the places of the columns follow those of the rows. */
static uint64_t first_column(const dl *state)
{
    return state->two_mode ? state->counts[ROWS] : 0;
}

static bool read_matrix_row(dl *state, uint64_t row, uint32_t layer)
{
    if (state->embedded[ROWS] && !take_embedded_label(state, ROWS))
        return false;
    const uint64_t end = state->layout == LOWER ? row + 1 : state->counts[COLUMNS];
    for (uint64_t column = state->layout == UPPER ? row : 0; column < end; column++) {
        double value = 0;
        if (column == row && state->lacks_diagonal)
            continue;
        if (!need_word(state))
            return false;
        if (!kith_matrix_entry(word(state), '.', &value))
            return kith_refuse(state->draft->report, "the matrix entry '%.60s' is not a number",
                               word(state));
        /* UCINET's missing value is 1E38. */
        if (value != 0 && value < 1e37 && !kith_draft_drops(state->draft, value))
            kith_draft_edge(state->draft, (kith_handle)row,
                            (kith_handle)(column + first_column(state)), value, layer);
    }
    return kith_draft_sound(state->draft);
}

/* The edges join places until all the rows have given their labels. */
static void read_matrices(dl *state)
{
    kith_builder *builder = &state->draft->builder;
    for (part side = ROWS; side <= COLUMNS; side++)
        if (state->embedded[side])
            kith_strings_clear(&state->labels[side]);
    for (; state->matrix < KITH_MAX(state->counts[MATRICES], 1); state->matrix++) {
        const uint32_t layer = layer_at_hand(state);
        for (uint64_t i = 0; state->embedded[COLUMNS] && i < state->counts[COLUMNS]; i++)
            if (!take_embedded_label(state, COLUMNS))
                return;
        for (uint64_t row = 0; row < state->counts[ROWS]; row++)
            if (!read_matrix_row(state, row, layer))
                return;
        if (state->counts[ROWS] == 1 && state->counts[COLUMNS] == 1 && state->lacks_diagonal)
            break; /* these matrices have no entries */
    }
    if (next_word(state, false))
        kith_refuse(state->draft->report,
                    "'%.40s' follows the matrix's last entry; check N= and NM=", word(state));
    for (size_t i = 0; i < builder->edges.count && kith_draft_sound(state->draft); i++) {
        const kith_edge places = builder->edges.items[i];
        const kith_handle a = node_at(state, ROWS, places.a);
        builder->edges.items[i] =
            (kith_edge){a, node_at(state, COLUMNS, places.b - first_column(state))};
    }
}

static kith_handle listed_node(dl *state, part side)
{
    uint64_t number = 0;
    const bool is_number = kith_parse_u64(word(state), &number);
    if (state->embedded[side] || !is_number) {
        state->embedded[side] = true;
        if (state->two_mode && is_number)
            return kith_draft_numbered(state->draft, side == ROWS ? "r" : "c", number);
        return kith_draft_node(state->draft, word(state));
    }
    if (!number || (state->counts[side] && number > state->counts[side]))
        kith_refuse(state->draft->report,
                    "'%.40s' is not a node's number from 1 to %" PRIu64 "; mend it, or N=",
                    word(state), state->counts[side]);
    return node_at(state, side, number - 1);
}

/* Reads the line whose first word is at hand, and says whether another follows. */
static bool read_list_line(dl *state, uint64_t place, uint32_t layer)
{
    kith_draft *draft = state->draft;
    const kith_handle node =
        state->layout == COUNTED_LIST ? node_at(state, ROWS, place) : listed_node(state, ROWS);
    kith_builder_declare(&draft->builder, node);
    bool more = next_word(state, false);
    while (more && !state->starts_line) {
        const kith_handle other = listed_node(state, COLUMNS);
        double weight = 1;
        more = next_word(state, false);
        if (state->layout == EDGE_LIST && more && !state->starts_line)
            kith_cell_weight(draft, word(state), '.', &weight);
        while (state->layout == EDGE_LIST && more && !state->starts_line)
            more = next_word(state, false);
        kith_draft_edge(draft, node, other, weight, layer);
    }
    return more && kith_draft_sound(draft);
}

/* A line with ! ends one relation and starts the next. */
static void read_lists(dl *state)
{
    uint32_t layer = state->counts[MATRICES] > 1 ? layer_at_hand(state) : KITH_NONE;
    uint64_t place = 0;
    for (bool more = next_word(state, false); more;) {
        if (strcmp(word(state), "!") != 0 || state->was_quoted) {
            more = read_list_line(state, place++, layer);
        } else if ((more = next_word(state, false))) {
            state->matrix++, place = 0;
            layer = layer_at_hand(state);
        }
    }
}

/* Nodes without edges are known by their labels, or by their numbers where the data has no labels.
 */
static void declare_nodes(dl *state)
{
    kith_draft *draft = state->draft;
    draft->report->line = 0;
    for (part side = ROWS; side <= (state->two_mode ? COLUMNS : ROWS); side++) {
        const uint64_t labelled = kith_strings_count(&state->labels[side]);
        const uint64_t count =
            state->embedded[side] || !state->counts[side] ? labelled : state->counts[side];
        if (labelled && state->counts[side] && labelled != state->counts[side])
            kith_warn(draft->report,
                      "has %" PRIu64 " labels for %" PRIu64
                      " nodes; labels with spaces need quotes",
                      labelled, state->counts[side]);
        if (!kith_draft_admit_count(draft, count, draft->builder.edges.count))
            return;
        for (uint64_t place = 0; place < count && kith_draft_sound(draft); place++) {
            const kith_handle node = node_at(state, side, place);
            if (labelled && !state->two_mode && kith_map_has(&state->seen, node))
                kith_cases_add(&state->repeated_labels, draft->report);
            kith_have(draft->report, !labelled || kith_map_put(&state->seen, node, 0));
            kith_builder_declare(&draft->builder, node);
        }
    }
    kith_warn_cases(draft->report, state->repeated_labels, "labels that come again",
                    "each label is one node");
}

bool kith_read_dl(kith_draft *draft)
{
    dl state = {.draft = draft, .input = draft->input};
    if (read_header(&state)) {
        if (state.layout <= LOWER)
            read_matrices(&state);
        else
            read_lists(&state);
    }
    if (kith_draft_sound(draft))
        declare_nodes(&state);
    kith_strings_release(&state.word);
    for (part i = ROWS; i < PART_COUNT; i++)
        kith_strings_release(&state.labels[i]);
    kith_map_release(&state.seen);
    return kith_draft_sound(draft);
}
