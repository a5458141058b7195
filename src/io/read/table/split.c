/* Cuts text into cells: RFC 4180, and the ways in which real files depart from it. */
#include <string.h>

#include "io/read/limits.h"
#include "io/read/table/table.h"

/* Places count from the start of the row, since reading on may move the window. */
typedef struct cutter {
    kith_table *table;
    kith_dialect dialect;
    size_t at, line_end;
    uint32_t count;
} cutter;

typedef enum quoting { QUOTED, PARTLY_QUOTED, UNCLOSED } quoting;

static bool is_padding(const cutter *cut, char c)
{
    return c == ' ' || (c == '\t' && cut->dialect.separator != '\t');
}

static bool ends_cell(const cutter *cut, char c)
{
    return c == cut->dialect.separator || c == '\n' || (c == '\t' && cut->dialect.separator == ' ');
}

static size_t after_padding(const cutter *cut, const char *text, size_t at)
{
    while (is_padding(cut, text[at]))
        at++;
    return at;
}

/* Brings in the whole of the line that holds `from`. False if there is none. */
static bool find_line_end(kith_feed *input, size_t from, size_t *end)
{
    for (;;) {
        const char *text = kith_feed_text(input);
        const char *found = memchr(text + from, '\n', kith_feed_size(input) - from);
        if (found) {
            *end = (size_t)(found - text);
            return true;
        }
        from = kith_feed_size(input);
        if (!kith_feed_more(input))
            return false;
    }
}

static bool closes_cell(const cutter *cut, const char *text, size_t quote_at)
{
    return ends_cell(cut, text[quote_at + 1]) ||
           ends_cell(cut, text[after_padding(cut, text, quote_at + 1)]);
}

/* Unquotes into the scratch text, where `escape` stands before an inner quote. */
static quoting unquote(cutter *cut, char escape)
{
    kith_table *table = cut->table;
    const char *text = kith_feed_text(table->input), quote = cut->dialect.quote;
    size_t at = cut->at + 1, line_end = cut->line_end;
    kith_text_clear(&table->scratch);
    for (;; at++) {
        const size_t start = at;
        while (at < line_end && text[at] != escape && text[at] != quote)
            at++;
        kith_text_add(&table->scratch, text + start, at - start);
        if (text[at] == escape && text[at + 1] == quote)
            at++;
        else if (text[at] == quote)
            break;
        kith_text_add(&table->scratch, text + at, 1);
        if (at < line_end)
            continue;
        if (cut->dialect.single_line || at - cut->at > KITH_MEGABYTE ||
            !find_line_end(table->input, at + 1, &line_end))
            return UNCLOSED;
        text = kith_feed_text(table->input);
    }
    if (!closes_cell(cut, text, at))
        return line_end == cut->line_end ? PARTLY_QUOTED : UNCLOSED;
    cut->at = cut->dialect.separator == ' ' ? at + 1 : after_padding(cut, text, at + 1);
    cut->line_end = line_end;
    return QUOTED;
}

/* False, with nothing taken, if quotes do not enclose the cell. R's write.table escapes with a
 * backslash, which is tried only when RFC 4180 fails, since "C:\" ends in one. */
static bool take_quoted(cutter *cut)
{
    const quoting standard = unquote(cut, cut->dialect.quote);
    if (standard == QUOTED || unquote(cut, '\\') == QUOTED)
        return true;
    if (standard == UNCLOSED && !cut->dialect.single_line)
        kith_cases_add(&cut->table->stray_quotes, cut->table->report);
    return false;
}

/* networkx ends an edge with a Python dict, which holds any separator. */
static bool starts_dict(const cutter *cut, const char *text)
{
    return cut->count >= 2 && text[cut->at] == '{' && strchr("'}", text[cut->at + 1]) &&
           text[cut->line_end - 1] == '}';
}

static size_t cell_end(const cutter *cut, const char *text)
{
    size_t at = cut->at;
    if (cut->dialect.separator != ' ' && at < cut->line_end) {
        const char *found = memchr(text + at, cut->dialect.separator, cut->line_end - at);
        return found ? (size_t)(found - text) : cut->line_end;
    }
    while (!ends_cell(cut, text[at]))
        at++;
    return at;
}

static bool take_cell(cutter *cut)
{
    kith_table *table = cut->table;
    if (kith_feed_text(table->input)[cut->at] == cut->dialect.quote && take_quoted(cut)) {
        table->quoted |= cut->count < 32 ? 1U << cut->count : 0;
        return kith_have(table->report, !table->scratch.failed) &&
               kith_table_add_cell(table, kith_text_get(&table->scratch), table->scratch.length);
    }
    const char *text = kith_feed_text(table->input);
    const size_t start = cut->at;
    if (starts_dict(cut, text))
        cut->at = cut->line_end;
    else if (cut->dialect.tuples)
        cut->at = (size_t)(kith_after_tuple(text + start) - text);
    cut->at = cell_end(cut, text);
    return kith_table_add_cell(table, text + start, cut->at - start);
}

static bool starts_remark(const cutter *cut, const char *text)
{
    return cut->dialect.separator == ' ' && cut->count >= 2 && text[cut->at] == '#' &&
           ends_cell(cut, text[cut->at + 1]) && strchr(cut->dialect.comments, '#');
}

static bool take_cells(cutter *cut)
{
    const bool spaced = cut->dialect.separator == ' ';
    for (;; cut->at++) {
        const char *text = kith_feed_text(cut->table->input);
        cut->at = after_padding(cut, text, cut->at);
        if (spaced && (cut->at == cut->line_end || starts_remark(cut, text)))
            return true;
        if (!take_cell(cut))
            return false;
        if (++cut->count > KITH_MOST_CELLS_IN_ROW)
            return kith_refuse(cut->table->report, "the line has over %d cells, which is the limit",
                               KITH_MOST_CELLS_IN_ROW);
        if (cut->at == cut->line_end)
            return true;
    }
}

bool kith_table_split_row(kith_table *table)
{
    kith_feed *input = table->input;
    cutter cut = {.table = table, .dialect = table->dialect};
    kith_feed_take(input, strspn(kith_feed_text(input), "\n"));
    if (!kith_sound(table->report) || !find_line_end(input, 0, &cut.line_end))
        return false;
    const char *text = kith_feed_text(input);
    const uint32_t first = kith_strings_count(&table->cells);
    const uint64_t line = table->report->line = input->line;
    const bool marked = strchr(cut.dialect.comments, text[after_padding(&cut, text, 0)]) != NULL;
    cut.dialect.single_line |= marked;
    table->quoted = 0;
    if (!take_cells(&cut))
        return false;
    table->line_text = kith_feed_text(input);
    kith_feed_take(input, cut.line_end + 1);
    return kith_table_end_row(table, first, line, marked);
}
