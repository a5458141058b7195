/* Tells formats by their first lines: those that kith reads, and those that it does not, which
 * would pass for an edge list and give a wrong network. */
#include <string.h>

#include "io/read/sniff/plan.h"
#include "io/read/stream/xml.h"

static bool is_mtx(const char *text, const char *file_name)
{
    text += strspn(text, " \t\n");
    if (*text == '%' && kith_starts_with(text + strspn(text, "% "), "matrixmarket"))
        return true;
    while (text && *text == '%')
        text = kith_next_line(text);
    /* With no banner, the first line must be the size of a square matrix. */
    char rows[21], columns[21], entries[21];
    return text && kith_has_extension(file_name, "mtx") &&
           sscanf(text, "%20[0-9]%*[ \t]%20[0-9]%*[ \t]%20[0-9]", rows, columns, entries) == 3 &&
           strcmp(rows, columns) == 0 && strcmp(rows, "1") > 0;
}

static bool is_gml(const char *text)
{
    enum { MOST_LEADING_LINES = 64 };
    const char *line = text;
    for (int tried = 0; line && tried < MOST_LEADING_LINES; line = kith_next_line(line)) {
        const char *word = line + strspn(line, " \t");
        if (kith_starts_with(word, "creator") &&
            (kith_find_word(word, " graph [") || kith_find_word(word, " graph[")))
            return true;
        if (kith_starts_with(word, "graph") && word[5 + strspn(word + 5, " \t\n")] == '[')
            return true;
        tried += *word != '#';
    }
    return false;
}

static bool is_pajek(const char *text)
{
    for (const char *line = text; line; line = kith_next_line(line)) {
        const char *star = line + strspn(line, " \t");
        if (*star == '*' && kith_starts_with(star + 1 + (star[1] == ' '), "vertices"))
            return true;
    }
    return false;
}

static bool is_mpx(const char *text, const char *file_name)
{
    static const char sections[] =
        "edges intralayeredges interlayeredges type typemultiplex typemultilayer actorattributes "
        "edgeattributes actors vertices vertexes nodes version version20 version30 layers "
        "nodeattributes vertexattributes";
    if (kith_has_extension(file_name, "mpx"))
        return true;
    while (text && (*text == '\n' || kith_starts_with(text, "--")))
        text = kith_next_line(text);
    if (!text)
        return false;
    char line[KITH_KEY_SIZE];
    snprintf(line, sizeof line, "%.*s", (int)KITH_MIN(strcspn(text, "\n"), sizeof line), text);
    /* An edge list may start with the comment "# edges"; sections are in capitals, or several. */
    const bool in_capitals = strspn(line + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") >= 4;
    return *line == '#' && kith_name_in(line, sections) && strchr(text, ',') &&
           (in_capitals || (kith_name_mentions(line, "type layers actor version") &&
                            kith_find_word(text, "\n#edges\n")));
}

/* "DL" and then one of the words that may follow it. */
static bool is_dl(const char *text)
{
    text += strspn(text, " \t\n");
    if (!kith_starts_with(text, "dl") || !text[2] || !strchr(" \t\n,", text[2]))
        return false;
    text += 2 + strspn(text + 2, " \t\n,");
    char word[8];
    snprintf(word, sizeof word, "%.*s", (int)KITH_MIN(strcspn(text, " \t\n=:,"), sizeof word),
             text);
    return kith_name_in(word, "n nr nc nm format labels") &&
           (strchr(text, '=') || strchr(text, ':'));
}

kith_input_format kith_recognise_document(const char *text, const char *file_name)
{
    if (!*text)
        return KITH_INPUT_UNKNOWN;
    if (kith_xml_has_root(text, "graphml"))
        return KITH_INPUT_GRAPHML;
    if (kith_xml_has_root(text, "gexf"))
        return KITH_INPUT_GEXF;
    if (kith_xml_has_root(text, "graph"))
        return KITH_INPUT_XGMML;
    if (kith_looks_like_json(text))
        return KITH_INPUT_NODE_LINK;
    if (is_dl(text))
        return KITH_INPUT_DL;
    if (is_mtx(text, file_name))
        return KITH_INPUT_MTX;
    if (is_gml(text))
        return KITH_INPUT_GML;
    if (is_pajek(text))
        return KITH_INPUT_PAJEK;
    return is_mpx(text, file_name) ? KITH_INPUT_MPX : KITH_INPUT_UNKNOWN;
}

const char *kith_after_networkx_stamp(const char *text)
{
    const char *line = *text == '#' ? kith_next_line(text) : NULL;
    if (!line || !kith_starts_with(line, "# GMT"))
        return NULL;
    while (line && *line == '#')
        line = kith_next_line(line);
    return line;
}

static bool is_dot(const char *text)
{
    while (text && (*text == '\n' || *text == '/' || *text == ' ' || *text == '#'))
        text = kith_next_line(text);
    if (!text || !(kith_starts_with(text, "graph") || kith_starts_with(text, "digraph") ||
                   kith_starts_with(text, "strict ")))
        return false;
    const char *end = text + strcspn(text, "{\n");
    return (*end == '{' && end[1] != '\'' && end[1] != '}') || (*end && end[1] == '{');
}

static bool is_dimacs(const char *text)
{
    while (text && text[0] == 'c' && (text[1] == ' ' || text[1] == '\n'))
        text = kith_next_line(text);
    char kind[8];
    int end = 0;
    return text && sscanf(text, "p %7[a-z] %*[0-9] %*[0-9]%n", kind, &end) == 1 && end &&
           kith_name_in(kind, "edge edges col sp max");
}

/* "(1, 2)" on a line of its own, or "[(1, 2), ...". */
static bool is_printed_by_python(const char *text)
{
    const size_t length = strcspn(text, "\n");
    return kith_starts_with(text, "[(") ||
           (*text == '(' && strcspn(text, ")") == length - 1 && strcspn(text, ",") < length);
}

/* Under networkx's stamp, "node degree" and then a line "neighbour {...}" for each edge. */
static bool is_multiline_adjacency_list(const char *text)
{
    const char *line = kith_after_networkx_stamp(text);
    return line && strcspn(line, "{") > strcspn(line, "\n") && strstr(line, "}\n");
}

/* "# node" above each node's neighbours, which head lists of their own further down. */
static bool is_lgl(const char *text)
{
    enum { MOST_LINES = 200, LONGEST_NAME = 80 };
    int heads = 0, heads_listed = 0;
    const char *line = kith_starts_with(text, "# ") ? text : NULL;
    for (int i = 0; line && i < MOST_LINES; i++, line = kith_next_line(line)) {
        if (*line != '#')
            continue;
        const size_t length = line[1] == ' ' ? strcspn(line + 2, " \t\n") : 0;
        if (!length || length > LONGEST_NAME || line[2 + length] != '\n' || line[3 + length] == '#')
            return false;
        char listed[LONGEST_NAME + 3];
        snprintf(listed, sizeof listed, "\n%.*s ", (int)length, line + 2);
        const char *found = strstr(text, listed);
        heads++;
        heads_listed += found && found < line;
    }
    return heads > 2 && heads_listed * 2 >= heads;
}

static const char *kind_by_name(const char *file_name)
{
    if (kith_has_extension(file_name, "lgl"))
        return "an LGL file";
    return kith_has_extension(file_name, "tgf") ? "a Trivial Graph Format file" : NULL;
}

const char *kith_foreign_kind(const char *text, const char *file_name)
{
    static const char *const starts[][2] = {
        {"<?xml", "XML, but not GraphML, GEXF or XGMML"},
        {"<!doctype html", "a web page"},
        {"<html", "a web page"},
        {"version https://git-lfs", "a Git LFS pointer to the file that you want"},
        {"nodedef>", "a GDF file"},
        {"(tlp ", "a Tulip file"},
        {"*node data", "a VNA file"},
        {"leda.graph", "a LEDA file"},
        {">>graph6<<", "a graph6 file"},
        {"{\\rtf", "rich text"},
        {"%PDF-", "a PDF"}};
    text += strspn(text, " \t\n");
    for (size_t i = 0; i < KITH_COUNT(starts); i++)
        if (kith_starts_with(text, starts[i][0]))
            return starts[i][1];
    if (is_dimacs(text))
        return "a DIMACS file";
    if (is_lgl(text))
        return "an LGL file";
    if (is_printed_by_python(text))
        return "a list that Python printed";
    if (is_multiline_adjacency_list(text))
        return "networkx's multiline adjacency list";
    return is_dot(text) ? "a Graphviz file" : kind_by_name(file_name);
}
