/* Himsolt's Graph Modelling Language, as networkx, igraph, Gephi, yEd and Cytoscape write it. */
#include <string.h>

#include "io/read/limits.h"
#include "io/read/network/readers.h"
#include "io/read/stream/entities.h"

typedef enum token { END, OPEN, CLOSE, WORD, STRING } token;

typedef struct gml {
    kith_draft *draft;
    kith_feed *input;
    kith_text raw, word; /* the last token, before and after its entities are decoded */
    kith_strings fields; /* of the node or edge at hand: key, value, key, value... */
    uint32_t graphs;
    bool by_gephi; /* which puts a key on each line, and no quotes round its ids */
} gml;

/* The length of the run of bytes that are (or are not) in `set`, read on until it ends. */
static size_t run_length(kith_feed *input, size_t from, const char *set, bool inside)
{
    do
        from += inside ? strspn(kith_feed_text(input) + from, set)
                       : strcspn(kith_feed_text(input) + from, set);
    while (from == kith_feed_size(input) && from <= KITH_LONGEST_VALUE && kith_feed_more(input));
    if (from > KITH_LONGEST_VALUE)
        kith_refuse(&input->report,
                    "a value is over %d MB long, which is the limit; is a quote "
                    "left open?",
                    KITH_LONGEST_VALUE / KITH_MEGABYTE);
    return from;
}

/* Before 0.10, igraph left quotes as they were: "Jo "JJ" Ray". */
static bool opens_inner_quotes(const kith_feed *input, size_t at)
{
    const char *text = kith_feed_text(input);
    return at + 1 < kith_feed_size(input) && text[at - 1] == ' ' && !strchr(" \t\n]", text[at + 1]);
}

static token take_string(gml *state)
{
    kith_feed *input = state->input;
    size_t end = run_length(input, 1, "\"", false);
    while (opens_inner_quotes(input, end) && kith_sound(&input->report)) {
        end = run_length(input, end + 1, "\"", false);
        if (end < kith_feed_size(input))
            end = run_length(input, end + 1, "\"", false);
    }
    /* GML has no backslash escapes, but some writers use \" all the same. */
    while (end + 1 < kith_feed_size(input) && kith_feed_text(input)[end - 1] == '\\' &&
           !strchr("\n]", kith_feed_text(input)[end + 1]) && kith_sound(&input->report))
        end = run_length(input, end + 1, "\"", false);
    if (end == kith_feed_size(input) || !kith_sound(&input->report)) {
        kith_refuse(&input->report, "a quote is never closed; the file seems cut short");
        return END;
    }
    kith_text_add(&state->raw, kith_feed_text(input) + 1, end - 1);
    kith_add_decoded(&state->word, kith_text_get(&state->raw));
    kith_feed_take(input, end + 1);
    return STRING;
}

static token next_token(gml *state)
{
    kith_feed *input = state->input;
    kith_text_clear(&state->raw);
    kith_text_clear(&state->word);
    kith_feed_take(input, run_length(input, 0, " \t\n", true));
    while (*kith_feed_text(input) == '#' && kith_sound(&input->report)) {
        kith_feed_take(input, run_length(input, 0, "\n", false));
        kith_feed_take(input, run_length(input, 0, " \t\n", true));
    }
    const char first = *kith_feed_text(input);
    if (!first || !kith_sound(&input->report))
        return END;
    input->report.line = input->line;
    token kind = first == '[' ? OPEN : first == ']' ? CLOSE : WORD;
    if (first == '"') {
        kind = take_string(state);
    } else {
        const size_t length = kind == WORD ? run_length(input, 0, " \t\n[]\"", false) : 1;
        kith_text_add(&state->word, kith_feed_text(input), length);
        input->at += length;
    }
    return kith_have(&input->report, !state->raw.failed && !state->word.failed) ? kind : END;
}

static const char *field(const gml *state, const char *key)
{
    for (uint32_t i = 0; i < kith_strings_count(&state->fields); i += 2)
        if (kith_same_word(kith_strings_get(&state->fields, i), key))
            return kith_strings_get(&state->fields, i + 1);
    return NULL;
}

/* A key that comes again holds a list, as networkx writes one. */
static void add_attribute(gml *state, kith_handle node, uint32_t first)
{
    const char *key = kith_strings_get(&state->fields, first);
    kith_text_clear(&state->raw);
    for (uint32_t i = first; i < kith_strings_count(&state->fields); i += 2) {
        const char *value = kith_strings_get(&state->fields, i + 1);
        if (strcmp(kith_strings_get(&state->fields, i), key) == 0 &&
            strcmp(value, "_networkx_list_start") != 0)
            kith_text_printf(&state->raw, "%s%s", state->raw.length ? "; " : "", value);
    }
    if (kith_have(state->draft->report, !state->raw.failed))
        kith_draft_attribute(state->draft, node, key, kith_text_get(&state->raw));
}

static void end_node(gml *state)
{
    const char *id = field(state, "id"), *label = field(state, "label");
    /* igraph keeps its ids in "name". */
    const char *label_key = label && *label ? "label" : "name";
    label = field(state, label_key);
    if (!label)
        label = field(state, "text");
    const kith_handle node = kith_draft_node(state->draft, id ? id : label ? label : "");
    kith_draft_declare(state->draft, node);
    kith_draft_label(state->draft, node, label ? label : "");
    for (uint32_t i = 0; i < kith_strings_count(&state->fields); i += 2) {
        const char *key = kith_strings_get(&state->fields, i);
        if (!kith_same_word(key, "id") && !kith_same_word(key, label_key) &&
            field(state, key) == kith_strings_get(&state->fields, i + 1))
            add_attribute(state, node, i);
    }
}

static void end_edge(gml *state)
{
    const char *source = field(state, "source"), *target = field(state, "target");
    if (!source || !target) {
        kith_refuse(state->draft->report, "an edge lacks its source or its target");
        return;
    }
    for (uint32_t i = 0; i < kith_strings_count(&state->fields); i += 2)
        kith_draft_trait(state->draft, kith_strings_get(&state->fields, i),
                         kith_strings_get(&state->fields, i + 1));
    const kith_handle a = kith_draft_node(state->draft, source);
    kith_draft_close_edge(state->draft, a, kith_draft_node(state->draft, target));
}

typedef enum place { FILE_TOP, GRAPH, NODE, EDGE, LABEL_GRAPHICS, ELSEWHERE } place;

static place place_within(gml *state, place outer, const char *key)
{
    if (outer == FILE_TOP && kith_same_word(key, "graph"))
        return state->graphs++ ? ELSEWHERE : GRAPH;
    if (outer == GRAPH && (kith_same_word(key, "node") || kith_same_word(key, "edge"))) {
        kith_strings_clear(&state->fields);
        return kith_same_word(key, "node") ? NODE : EDGE;
    }
    return outer == NODE && strcmp(key, "LabelGraphics") == 0 && !field(state, "label")
               ? LABEL_GRAPHICS
               : ELSEWHERE;
}

static bool keep_field(gml *state, place here, const char *key)
{
    if (here != NODE && here != EDGE && !(here == LABEL_GRAPHICS && strcmp(key, "text") == 0))
        return true;
    if (kith_strings_count(&state->fields) > 2 * KITH_MOST_ATTRIBUTES)
        return kith_refuse(state->draft->report,
                           "a node or edge has over %d attributes, which is "
                           "the limit",
                           KITH_MOST_ATTRIBUTES);
    return kith_have(state->draft->report,
                     kith_strings_put(&state->fields, key) &&
                         kith_strings_put(&state->fields, kith_text_get(&state->word)));
}

/* Adds the rest of a bare value that has spaces in it. */
static void take_rest_of_line(gml *state)
{
    kith_feed *input = state->input;
    const size_t length = run_length(input, 0, "\n[]\"", false);
    if (kith_feed_text(input)[length] != '\n')
        return;
    kith_text_add(&state->word, kith_feed_text(input), length);
    kith_have(&input->report, !state->word.failed);
    input->at += length;
}

/* Reads a key and its value. A list that opens is pushed on `places`. */
static bool read_pair(gml *state, place *places, int *depth)
{
    char key[128];
    snprintf(key, sizeof key, "%s", kith_text_get(&state->word));
    if (state->word.length >= sizeof key)
        return kith_refuse(state->draft->report, "the key '%.40s...' is too long", key);
    const token value = next_token(state);
    if (value == END || value == CLOSE)
        return kith_refuse(state->draft->report, "'%s' has no value; text with spaces needs quotes",
                           key);
    if (value == WORD && state->by_gephi)
        take_rest_of_line(state);
    state->by_gephi |=
        strcmp(key, "Creator") == 0 && strcmp(kith_text_get(&state->word), "Gephi") == 0;
    if (value != OPEN)
        return keep_field(state, places[*depth], key);
    if (*depth == KITH_DEEPEST_NESTING)
        return kith_refuse(state->draft->report,
                           "brackets are nested over %d deep, which is the limit",
                           KITH_DEEPEST_NESTING);
    places[*depth + 1] = place_within(state, places[*depth], key);
    ++*depth;
    return true;
}

static void read_lists(gml *state)
{
    kith_report *report = state->draft->report;
    place places[KITH_DEEPEST_NESTING + 1] = {FILE_TOP};
    int depth = 0;
    for (token kind; kith_draft_sound(state->draft) && (kind = next_token(state)) != END;) {
        if (kind == WORD)
            read_pair(state, places, &depth);
        else if (kind != CLOSE || depth == 0)
            kith_refuse(report,
                        "'%.40s' stands where a key should; check the quotes and the "
                        "nested brackets",
                        kith_text_get(&state->word));
        else if (places[depth--] == NODE)
            end_node(state);
        else if (places[depth + 1] == EDGE)
            end_edge(state);
    }
    if (depth)
        kith_refuse(report, "a bracket is never closed; the file seems cut short");
}

bool kith_read_gml(kith_draft *draft)
{
    gml state = {.draft = draft, .input = draft->input};
    draft->labels_are_ids = true;
    read_lists(&state);
    draft->report->line = 0;
    if (state.graphs > 1)
        kith_warn(draft->report, "holds %u graphs, and only the first was read", state.graphs);
    free(state.raw.chars);
    free(state.word.chars);
    kith_strings_release(&state.fields);
    return kith_draft_sound(draft);
}
