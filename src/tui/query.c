#include "tui/query.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PART = 256 };

/* The length of a column's name and its colon at the start of `text`, or 0. A star is any column.
 */
static size_t column_at(const kith_graph *graph, const char *text, uint32_t *column)
{
    const size_t length = strcspn(text, ":");
    if (!text[length] || length == 0 || length >= LONGEST_PART)
        return 0;
    char name[LONGEST_PART];
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const tui_needle needle = tui_needle_of(name);
    for (*column = 0; *column < graph->attributes.count; ++*column)
        if (tui_needle_match(&needle, graph->attributes.items[*column].name) == TUI_WHOLE)
            return length + 1;
    *column = KITH_NONE;
    return strcmp(name, "*") == 0 ? length + 1 : 0;
}

/* Up to the next word that names a column. */
static size_t value_length(const kith_graph *graph, const char *text)
{
    size_t length = 0;
    for (uint32_t column = 0; text[length]; length++)
        if (text[length] == ' ' && column_at(graph, text + length + 1, &column))
            break;
    return length;
}

static void set_value(tui_term *term, const char *text, size_t length)
{
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    char value[LONGEST_PART];
    snprintf(value, sizeof value, "%.*s", (int)KITH_MIN(length, LONGEST_PART - 1), text);
    term->needle = tui_needle_of(value);
    if (term->column == KITH_NONE || (*value != '<' && *value != '>'))
        return;
    term->or_equal = value[1] == '=';
    if (kith_parse_double(value + 1 + term->or_equal, &term->number))
        term->comparison = *value;
}

kith_status tui_query_parse(const kith_graph *graph, const char *text, tui_query *query,
                            kith_error *error)
{
    *query = (tui_query){0};
    while (*(text += strspn(text, " "))) {
        if (query->count == TUI_MOST_TERMS)
            return kith_fail(error, KITH_ERROR_USAGE, "a search has at most %d parts",
                             TUI_MOST_TERMS);
        tui_term *term = &query->terms[query->count++];
        term->column = KITH_NONE;
        const size_t named = column_at(graph, text, &term->column);
        const size_t length = value_length(graph, text + named);
        query->names_columns = query->names_columns || named > 0;
        set_value(term, text + named, length);
        text += named + length;
    }
    return KITH_OK;
}

static bool cell_matches(const tui_term *term, const char *cell)
{
    double number = 0;
    if (!term->comparison)
        return *cell && tui_needle_match(&term->needle, cell);
    if (!kith_parse_double(cell, &number))
        return false;
    return number == term->number ? term->or_equal
                                  : (number < term->number) == (term->comparison == '<');
}

static bool term_matches(const tui_term *term, const kith_graph *graph, uint32_t node)
{
    if (term->column != KITH_NONE)
        return cell_matches(term,
                            kith_strings_get(&graph->attributes.items[term->column].values, node));
    for (size_t column = 0; column < graph->attributes.count; column++)
        if (cell_matches(term, kith_strings_get(&graph->attributes.items[column].values, node)))
            return true;
    return cell_matches(term, kith_graph_id(graph, node));
}

bool tui_query_matches(const tui_query *query, const kith_graph *graph, uint32_t node)
{
    for (size_t i = 0; i < query->count; i++)
        if (!term_matches(&query->terms[i], graph, node))
            return false;
    return true;
}
