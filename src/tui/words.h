#ifndef KITH_TUI_WORDS_H
#define KITH_TUI_WORDS_H

/* The words of a command line. A word that starts with a double quote runs to the next one, and
 * within it a backslash takes a quote or a backslash as it stands. */

#include "tui/scene.h"

/* Replaces `word` with the next one, and returns where it began in `*line`, which moves past it.
 * With `to_end`, a word that is not quoted whole takes the rest of the line. */
const char *tui_word_take(const char **line, bool to_end, kith_text *word);
/* Takes the longest run of words that `find` knows, so that names with spaces need no quotes, and
 * returns what it found. If it knows none, takes one word and returns KITH_NONE. */
uint32_t tui_name_take(const char **line, const tui_scene *scene,
                       uint32_t (*find)(const tui_scene *scene, const char *text), kith_text *word);
/* Adds `word`, quoted if tui_word_take would not give it back otherwise. */
void tui_word_put(kith_text *line, const char *word, bool to_end);

#endif
