#ifndef KITH_TUI_GLYPH_H
#define KITH_TUI_GLYPH_H

#include <stdint.h>
#include <wchar.h>

/* How one character of UTF-8 text shows on this terminal. All text passes through here: controls
 * and stray bytes become visible escapes, and what the locale lacks gets an ASCII stand-in. */
typedef struct tui_glyph {
    wchar_t shown[12];
    int width; /* in columns; 0 for a combining mark */
} tui_glyph;

tui_glyph tui_glyph_of(uint32_t code);
/* Takes the first character off `*text`, which is not empty. */
tui_glyph tui_glyph_next(const char **text);

/* In columns. Counting stops at a width that no terminal has. */
int tui_width(const char *text);
/* The same, where it need not go on past `most`. */
int tui_width_up_to(const char *text, int most);

#endif
