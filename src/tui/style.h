#ifndef KITH_TUI_STYLE_H
#define KITH_TUI_STYLE_H

#include <stdbool.h>
#include <stdint.h>

/* One colour, with any of the flags. The colours are mid-tones, legible on light and on dark. */
typedef uint32_t tui_style;

enum {
    TUI_PLAIN,
    TUI_MUTED, /* labels and asides */
    TUI_FAINT, /* rules, axes, and the links of a drawing */
    TUI_ACCENT,
    TUI_GOOD,
    TUI_BAD,
    TUI_WARN,
    TUI_SELECTED, /* the only one with a background */
    TUI_FIRST_COMMUNITY,
    TUI_MOST_COMMUNITY_COLOURS = 12,

    TUI_BOLD = 1 << 8,
    TUI_REVERSE = 1 << 9,
    TUI_UNDERLINE = 1 << 10,
    TUI_DIM = 1 << 11,
};

/* Call once curses has started. Honours NO_COLOR. */
void tui_style_start(void);
bool tui_has_colour(void);
/* False in a locale that cannot show braille and box drawing. */
bool tui_has_unicode(void);

/* How many colours from TUI_FIRST_COMMUNITY on look different here. */
uint32_t tui_community_colours(void);

/* Makes `style` that of the characters that curses draws next. */
void tui_style_use(tui_style style);
/* Restyles cells that are already drawn. */
void tui_style_cells(int x, int y, int width, tui_style style);

#endif
