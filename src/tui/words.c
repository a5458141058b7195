#include "tui/words.h"

#include <string.h>

/* Returns what follows the closing quote. */
static const char *take_quoted(const char *at, kith_text *word)
{
    for (at++; *at && *at != '"'; at++) {
        if (at[0] == '\\' && (at[1] == '"' || at[1] == '\\'))
            at++;
        kith_text_add(word, at, 1);
    }
    return at + (*at == '"');
}

const char *tui_word_take(const char **line, bool to_end, kith_text *word)
{
    const char *start = *line + strspn(*line, " ");
    kith_text_clear(word);
    if (*start == '"') {
        *line = take_quoted(start, word);
        if (!to_end || (*line)[strspn(*line, " ")] == '\0')
            return start;
        kith_text_clear(word);
    }
    size_t length = to_end ? strlen(start) : strcspn(start, " ");
    *line = start + length;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    kith_text_add(word, start, length);
    return start;
}

uint32_t tui_name_take(const char **line, const tui_scene *scene,
                       uint32_t (*find)(const tui_scene *scene, const char *text), kith_text *word)
{
    enum { MOST_WORDS = 8 };
    const char *start = tui_word_take(line, false, word), *end = *line;
    uint32_t found = find(scene, kith_text_get(word));
    kith_text run = {0};
    for (int words = 1; *start != '"' && *end && words < MOST_WORDS; words++) {
        end += strspn(end, " ");
        end += strcspn(end, " ");
        kith_text_clear(&run);
        kith_text_add(&run, start, (size_t)(end - start));
        const uint32_t longer = find(scene, kith_text_get(&run));
        if (longer != KITH_NONE) {
            found = longer;
            *line = end;
        }
    }
    free(run.chars);
    *line += strspn(*line, " ");
    return found;
}

void tui_word_put(kith_text *line, const char *word, bool to_end)
{
    const size_t length = strlen(word);
    const bool bare = length > 0 && word[0] != '"' && word[0] != ' ' && word[length - 1] != ' ' &&
                      (to_end || !strchr(word, ' '));
    if (bare) {
        kith_text_put(line, word);
        return;
    }
    kith_text_put(line, "\"");
    for (; *word; word++) {
        if (*word == '"' || *word == '\\')
            kith_text_put(line, "\\");
        kith_text_add(line, word, 1);
    }
    kith_text_put(line, "\"");
}
