/* Guesses the separator and the quote from the first lines. */
#include <string.h>

#include "base/bytes.h"
#include "io/read/table/table.h"

enum { TAB, SEMICOLON, COMMA, BAR, SPACE, SEPARATOR_COUNT };
enum { MOST_LINES = 512, MOST_TITLES = 12 };

static const struct {
    char mark;
    const char *name, *synonyms;
} separators[] = {{'\t', "tab", "tab tabs t"},
                  {';', "semicolon", "semicolon"},
                  {',', "comma", "comma"},
                  {'|', "bar", "bar pipe"},
                  {' ', "spaces", "space spaces whitespace"}};

typedef struct line_facts {
    uint32_t gaps[SEPARATOR_COUNT]; /* outside quotes; for SPACE, runs of spaces and tabs */
    bool only_numbers;              /* and blanks, with at least one space between two */
    bool commas_in_numbers;         /* every comma stands between digits */
    bool commas_spaced;             /* every comma stands before a space, as in "Lee, Ann" */
    bool single_quoted;
    bool has_tuple;
    const char *text;
    bool padded; /* with tabs at its end, and it has no others */
} line_facts;

typedef struct survey {
    line_facts lines[MOST_LINES];
    size_t count;
} survey;

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Past a quoted cell that starts at `at`; else `at`. */
static const char *after_quoted(const char *at, char quote)
{
    for (const char *next = at + 1; *at == quote && (next = strchr(next, quote)); next += 2)
        if (next[1] != quote)
            return strchr(" \t\n;,|", next[1]) ? next + 1 : at;
    return at;
}

const char *kith_after_tuple(const char *at)
{
    enum { LONGEST_TUPLE = 256 };
    bool has_comma = false;
    int depth = 0;
    for (const char *next = at; *at == '(' && next - at < LONGEST_TUPLE && !strchr("\n", *next);
         next++) {
        has_comma |= *next == ',';
        depth += (*next == '(') - (*next == ')');
        if (!depth)
            return has_comma && strchr(" \t\n;,|", next[1]) ? next + 1 : at;
    }
    return at;
}

static void count_gap(line_facts *facts, const char *at, bool inner)
{
    for (int kind = 0; kind < SPACE; kind++)
        facts->gaps[kind] += *at == separators[kind].mark;
    if (inner && is_blank(*at) && !is_blank(at[1]) && at[1] != '\n')
        facts->gaps[SPACE]++;
    if (*at == ',' && !(inner && kith_is_digit(at[-1]) && kith_is_digit(at[1])))
        facts->commas_in_numbers = false;
    if (*at == ',' && at[1] != ' ')
        facts->commas_spaced = false;
}

/* Returns where the line ends. */
static const char *study_line(const char *line, const kith_dialect *dialect, line_facts *facts)
{
    const char *start = line + strspn(line, " \t"), *end = line + strcspn(line, "\n"), *at = line;
    *facts = (line_facts){.commas_in_numbers = true, .commas_spaced = true, .text = line};
    facts->only_numbers = line + strspn(line, "0123456789.eE+- \t") == end;
    /* Not the apostrophe that guards a formula. */
    facts->single_quoted = after_quoted(start, '\'') > start && !strchr("=+-@'", start[1]);
    for (; *at && *at != '\n'; at++) {
        const bool starts_cell = at == line || strchr(" \t;,|", at[-1]);
        if (starts_cell && at > start && *at == '{' && end[-1] == '}')
            return end;
        const char *after = starts_cell && dialect->quote ? after_quoted(at, dialect->quote) : at;
        if (starts_cell && dialect->tuples && *at == '(') {
            after = kith_after_tuple(at);
            facts->has_tuple |= after > at && after - at + 1 < end - start;
        }
        if (after > at)
            at = after - 1;
        else
            count_gap(facts, at, at > start);
    }
    const char *tab = memchr(line, '\t', (size_t)(at - line));
    facts->padded = tab && tab + strspn(tab, " \t") == at;
    if (facts->padded)
        facts->gaps[TAB] = 0;
    return at;
}

/* Comment lines are left out; with `tags`, only those that cannot be rows such as "#tag,ann". */
static void study(const char *text, const kith_dialect *dialect, bool tags, survey *lines)
{
    lines->count = 0;
    for (; *text && lines->count < MOST_LINES; text += *text == '\n') {
        const char *start = text + strspn(text, " \t");
        const bool marked = *start && strchr(dialect->comments, *start);
        if (*start == '\n' || (marked && (!tags || strchr(" \t\n#%", start[1]))))
            text += strcspn(text, "\n");
        else
            text = study_line(text, dialect, &lines->lines[lines->count++]);
    }
}

/* The share of lines with the commonest number of this separator; 0 if it is not in nearly all.
 * Titles above the first line that has it, and lone words, are forgiven. */
static double regularity(const survey *lines, int kind, uint32_t *usual)
{
    size_t first = 0, with = 0, without = 0, best = 0;
    while (first < lines->count && !lines->lines[first].gaps[kind])
        first++;
    for (size_t i = first; i < lines->count; i++) {
        const uint32_t *gaps = lines->lines[i].gaps;
        size_t alike = 0;
        for (size_t j = i; gaps[kind] && j < lines->count; j++)
            alike += lines->lines[j].gaps[kind] == gaps[kind];
        if (alike > best)
            best = alike, *usual = gaps[kind];
        with += gaps[kind] > 0;
        const bool padded = kind == TAB && lines->lines[i].padded;
        without += !gaps[kind] && !padded &&
                   (gaps[TAB] || gaps[SEMICOLON] || gaps[COMMA] || gaps[BAR] || gaps[SPACE]);
    }
    if (!with || first > MOST_TITLES || first > with + 1 || without * 4 > with ||
        (first && with < 2))
        return 0;
    return (double)best / (double)(first + with + without);
}

/* In "1 2<tab>5" the space separates too; in "a b 0,5" the comma does not. */
static bool spaces_prevail(const survey *lines, int kind, uint32_t usual)
{
    size_t agreeing = 0, with_spaces = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const line_facts *line = &lines->lines[i];
        /* Spaces in a header say nothing of those between numbers. */
        with_spaces += line->gaps[SPACE] > line->gaps[TAB] && (kind != TAB || line->only_numbers);
        if (kind == TAB)
            agreeing += line->only_numbers;
        else if (kind == COMMA)
            agreeing += line->commas_in_numbers && line->gaps[SPACE] >= 2;
        else if (kind == BAR) /* ids such as sp|P04637|P53 */
            agreeing += usual >= 4 && usual % 2 == 0 && line->gaps[SPACE] && line->gaps[SPACE] <= 2;
    }
    return with_spaces && agreeing * 10 >= lines->count * 9;
}

/* In "a|b|0,5" the comma does not separate either. */
static bool bars_prevail(const survey *lines)
{
    size_t agreeing = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const line_facts *line = &lines->lines[i];
        agreeing += line->gaps[BAR] >= 2 && line->gaps[COMMA] == 1 && line->commas_in_numbers;
    }
    return agreeing * 10 >= lines->count * 9;
}

/* How many of the cells that come second in a line also come first in one. */
static size_t count_shared_ids(const survey *lines, int kind)
{
    const char stops[] = {separators[kind].mark, '\n', 0};
    uint64_t firsts[MOST_LINES], seconds[MOST_LINES];
    size_t count = 0, shared = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const char *first = lines->lines[i].text, *second = first + strcspn(first, stops);
        if (*second != *stops)
            continue;
        size_t length = (size_t)(second - first);
        while (length && first[length - 1] == ' ')
            length--;
        firsts[count] = kith_hash(first, length, 0);
        second += 1 + strspn(second + 1, " ");
        for (length = strcspn(second, stops); length && second[length - 1] == ' ';)
            length--;
        seconds[count++] = kith_hash(second, length, 0);
    }
    for (size_t i = 0; i < count; i++) {
        size_t j = 0;
        while (j < count && firsts[j] != seconds[i])
            j++;
        shared += j < count;
    }
    return shared;
}

/* In "Lee, Ann|Roe, Sam" both are regular. The right one gives ids that stand on both sides; and
 * failing that, a comma before a space is punctuation. */
static bool cuts_better(const survey *lines, int kind, int best)
{
    const size_t shared = count_shared_ids(lines, kind), by_best = count_shared_ids(lines, best);
    bool spaced = best == COMMA;
    for (size_t i = 0; i < lines->count; i++)
        spaced &= lines->lines[i].commas_spaced;
    return shared > 2 * by_best || (spaced && !by_best);
}

static char likeliest_separator(const survey *lines)
{
    int best = SPACE;
    double best_share = 0;
    for (int kind = 0; kind < SPACE; kind++) {
        uint32_t usual = 0;
        const double share =
            kind == COMMA && bars_prevail(lines) ? 0 : regularity(lines, kind, &usual);
        const bool ties = share > 0 && share == best_share;
        /* Names seldom hold tabs, so even ragged tabs beat regular commas. */
        if (best != TAB && (share > best_share || (ties && cuts_better(lines, kind, best))) &&
            !spaces_prevail(lines, kind, usual))
            best = kind, best_share = share;
    }
    return separators[best].mark;
}

static bool mostly_has_tuples(const survey *lines)
{
    size_t count = 0;
    for (size_t i = 0; i < lines->count; i++)
        count += lines->lines[i].has_tuple;
    return count * 4 > lines->count;
}

static bool parse_separator(kith_feed *input, const char *asked, char *separator)
{
    *separator = asked[0];
    if (strlen(asked) == 1 && *asked != '\n' && !(*asked & 0x80))
        return true;
    for (size_t i = 0; i < KITH_COUNT(separators); i++)
        if (kith_name_in(asked, separators[i].synonyms)) {
            *separator = separators[i].mark;
            return true;
        }
    return kith_refuse_as(&input->report, KITH_ERROR_USAGE,
                          "--separator takes one character, or tab, space, comma, semicolon or "
                          "bar, not '%s'",
                          asked);
}

static bool apply_options(kith_feed *input, kith_dialect *dialect)
{
    const kith_read_options *options = &input->options;
    *dialect = (kith_dialect){.quote = '"', .comments = "#%"};
    if (options->comment)
        dialect->comments = kith_same_word(options->comment, "none") ? "" : options->comment;
    if (options->quote && kith_same_word(options->quote, "none"))
        dialect->quote = 0;
    else if (options->quote && (strlen(options->quote) != 1 || strchr(" \t\n", *options->quote)))
        return kith_refuse_as(&input->report, KITH_ERROR_USAGE,
                              "--quote takes one character or none, not '%s'", options->quote);
    else if (options->quote)
        dialect->quote = *options->quote;
    return !options->separator || parse_separator(input, options->separator, &dialect->separator);
}

static bool all_single_quoted(const survey *lines)
{
    for (size_t i = 1; i < lines->count; i++)
        if (!lines->lines[i].single_quoted)
            return false;
    return lines->count > 2;
}

bool kith_choose_dialect(kith_feed *input, kith_dialect *dialect)
{
    if (!apply_options(input, dialect))
        return false;
    const char *text = kith_feed_text(input);
    if (kith_starts_with(text, "sep=") && text[4] && text[4] != '\n' && !(text[4] & 0x80) &&
        text[5] == '\n') { /* Excel's hint */
        if (!dialect->separator)
            dialect->separator = text[4];
        kith_feed_take(input, 6);
        return true;
    }
    survey lines;
    dialect->tuples = true;
    study(text, dialect, false, &lines);
    dialect->tuples = mostly_has_tuples(&lines);
    if (!dialect->tuples)
        study(text, dialect, false, &lines);
    const bool tags = lines.count < 2;
    if (tags)
        study(text, dialect, true, &lines);
    if (!input->options.quote && all_single_quoted(&lines)) {
        dialect->quote = '\'';
        study(text, dialect, tags, &lines);
    }
    if (!dialect->separator)
        dialect->separator = likeliest_separator(&lines);
    return true;
}

void kith_explain_dialect(const kith_table *table)
{
    for (size_t i = 0; i < KITH_COUNT(separators); i++)
        if (separators[i].mark == table->dialect.separator) {
            kith_explain(table->report, "separator: %s", separators[i].name);
            return;
        }
    if (table->dialect.separator)
        kith_explain(table->report, "separator: %c", table->dialect.separator);
}
