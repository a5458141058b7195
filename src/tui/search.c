#include "tui/search.h"

#include <string.h>
#include <utf8proc.h>

#include "base/ascii.h"

enum { FOLDED_AT_ONCE = 2048, MOST_PARTS = 8 };

/* Folds the first character of `*text` into `out`, which has room for MOST_PARTS characters. */
static size_t fold_character(const char **text, char *out)
{
    const uint8_t byte = (uint8_t) * *text;
    utf8proc_int32_t code = 0, parts[MOST_PARTS];
    const utf8proc_ssize_t size =
        byte < 0x80 ? 0 : utf8proc_iterate((const uint8_t *)*text, -1, &code);
    *text += size > 0 ? size : 1;
    if (size <= 0) {
        *out = kith_lower((char)byte);
        return 1;
    }
    const utf8proc_ssize_t count = utf8proc_decompose_char(
        code, parts, MOST_PARTS, UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK, NULL);
    size_t length = 0;
    for (utf8proc_ssize_t i = 0; i < count && count <= MOST_PARTS; i++)
        length += (size_t)utf8proc_encode_char(parts[i], (uint8_t *)out + length);
    return length;
}

/* Folds as much of `*text` as `out` has room for, and returns the length of the result. */
static size_t fold(const char **text, char *out, size_t size)
{
    size_t length = 0;
    while (**text && length + 4 * MOST_PARTS < size)
        length += fold_character(text, out + length);
    out[length] = '\0';
    return length;
}

tui_needle tui_needle_of(const char *text)
{
    tui_needle needle;
    fold(&text, needle.folded, sizeof needle.folded);
    return needle;
}

static bool is_ascii(char c)
{
    return (uint8_t)c < 0x80;
}

/* Most cells are short and ASCII, and need no folded copy. False for any other. */
static bool match_in_place(const char *needle, const char *text, tui_match *match)
{
    enum { LONGEST = 256 };
    const char *at = text;
    for (; *at && is_ascii(*at) && at - text < LONGEST; at++) {
        size_t same = 0;
        while (needle[same] && kith_lower(at[same]) == needle[same] && is_ascii(at[same]))
            same++;
        if (!needle[same]) {
            *match = at > text ? TUI_WITHIN : at[same] ? TUI_AT_START : TUI_WHOLE;
            return is_ascii(at[same]); /* an accent may follow, which counts for nothing */
        }
    }
    *match = TUI_NO_MATCH;
    return !*at && *needle;
}

tui_match tui_needle_match(const tui_needle *needle, const char *text)
{
    tui_match match = TUI_NO_MATCH;
    if (match_in_place(needle->folded, text, &match))
        return match;
    char folded[FOLDED_AT_ONCE];
    size_t length = fold(&text, folded, sizeof folded);
    const char *found = strstr(folded, needle->folded);
    if (found == folded)
        return strcmp(folded, needle->folded) == 0 ? TUI_WHOLE : TUI_AT_START;
    /* Each piece of a long text starts with the end of the last, where a match may have begun. */
    while (!found && *text) {
        const size_t kept = sizeof needle->folded;
        memmove(folded, folded + length - kept, kept);
        length = kept + fold(&text, folded + kept, sizeof folded - kept);
        found = strstr(folded, needle->folded);
    }
    return found ? TUI_WITHIN : TUI_NO_MATCH;
}

static tui_match match_node(const tui_needle *needle, const kith_graph *graph, uint32_t node)
{
    const char *name = kith_graph_name(graph, node), *id = kith_graph_id(graph, node);
    const tui_match by_name = tui_needle_match(needle, name);
    const tui_match by_id = name == id ? TUI_NO_MATCH : tui_needle_match(needle, id);
    return by_id == TUI_WHOLE ? by_id : by_name;
}

bool tui_search_nodes(const kith_graph *graph, const char *text, tui_match least, size_t most,
                      kith_u32s *found)
{
    const tui_needle needle = tui_needle_of(text);
    kith_u32s by_match[TUI_WHOLE + 1] = {0};
    bool fits = true;
    for (uint32_t node = 0; fits && node < graph->node_count; node++) {
        const tui_match match = match_node(&needle, graph, node);
        if (match >= least && by_match[match].count < most)
            fits = kith_vec_push(&by_match[match], node);
    }
    found->count = 0;
    for (int match = TUI_WHOLE; match >= TUI_NO_MATCH; match--) {
        for (size_t i = 0; fits && i < by_match[match].count && found->count < most; i++)
            fits = kith_vec_push(found, by_match[match].items[i]);
        free(by_match[match].items);
    }
    return fits;
}

uint32_t tui_node_called(const kith_graph *graph, const char *text)
{
    uint32_t node = kith_graph_find(graph, text);
    kith_u32s found = {0};
    if (node == KITH_NONE && tui_search_nodes(graph, text, TUI_WHOLE, 2, &found) &&
        found.count == 1)
        node = found.items[0];
    free(found.items);
    return node;
}
