#include "tui/style.h"

#include <curses.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

enum { COLOUR_MASK = 0xff, DEFAULT_COLOUR = -1, BASIC_COMMUNITY_COLOURS = 6 };

/* A colour on terminals with 256 colours, with 8, and with none. */
typedef struct shade {
    short rich, basic;
    attr_t mono;
} shade;

static const shade shades[] = {
    [TUI_PLAIN] = {DEFAULT_COLOUR, DEFAULT_COLOUR, A_NORMAL},
    [TUI_MUTED] = {244, DEFAULT_COLOUR, A_NORMAL},
    [TUI_FAINT] = {244, DEFAULT_COLOUR, A_NORMAL},
    [TUI_ACCENT] = {32, COLOR_CYAN, A_NORMAL},
    [TUI_GOOD] = {35, COLOR_GREEN, A_NORMAL},
    [TUI_BAD] = {167, COLOR_RED, A_NORMAL},
    [TUI_WARN] = {166, COLOR_MAGENTA, A_NORMAL},
    [TUI_SELECTED] = {231, COLOR_WHITE, A_REVERSE},
    [TUI_FIRST_COMMUNITY] = {33, COLOR_BLUE, A_NORMAL},
    {166, COLOR_RED, A_NORMAL},
    {35, COLOR_GREEN, A_NORMAL},
    {169, COLOR_MAGENTA, A_NORMAL},
    {136, COLOR_YELLOW, A_NORMAL},
    {99, COLOR_CYAN, A_NORMAL},
    {37, COLOR_BLUE, A_NORMAL},
    {197, COLOR_RED, A_NORMAL},
    {64, COLOR_GREEN, A_NORMAL},
    {134, COLOR_MAGENTA, A_NORMAL},
    {137, COLOR_YELLOW, A_NORMAL},
    {67, COLOR_CYAN, A_NORMAL},
};

/* Like the curses screen that they describe, these belong to the process. */
static bool coloured, unicode;

/* Where a colour's number is its red, green and blue, as under TERM=xterm-direct, this gives the
 * colour that `number` has in the usual 256: a cube of six levels from 16, and greys from 232. */
static int direct_colour(int number)
{
    static const int levels[] = {0, 95, 135, 175, 215, 255};
    const int cube = number - 16;
    if (number == DEFAULT_COLOUR)
        return number;
    if (number >= 232)
        return (8 + 10 * (number - 232)) * 0x010101;
    return levels[cube / 36] << 16 | levels[cube / 6 % 6] << 8 | levels[cube % 6];
}

void tui_style_start(void)
{
    const char *no_colour = getenv("NO_COLOR");
    unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
               use_default_colors() == OK;
    const bool rich = COLORS >= 256;
    for (short pair = 1; coloured && pair < (short)KITH_COUNT(shades); pair++) {
        const int behind = pair != TUI_SELECTED ? DEFAULT_COLOUR : rich ? 25 : COLOR_BLUE;
        if (COLORS >= 1 << 24)
            init_extended_pair(pair, direct_colour(shades[pair].rich), direct_colour(behind));
        else
            init_pair(pair, (short)(rich ? shades[pair].rich : shades[pair].basic), (short)behind);
    }
}

bool tui_has_colour(void)
{
    return coloured;
}

bool tui_has_unicode(void)
{
    return unicode;
}

uint32_t tui_community_colours(void)
{
    _Static_assert(KITH_COUNT(shades) == TUI_FIRST_COMMUNITY + TUI_MOST_COMMUNITY_COLOURS,
                   "a shade for each");
    return coloured && COLORS < 256 ? BASIC_COMMUNITY_COLOURS : TUI_MOST_COMMUNITY_COLOURS;
}

static attr_t attributes_of(tui_style style)
{
    const uint32_t colour = style & COLOUR_MASK;
    return (coloured ? A_NORMAL : shades[colour].mono) |
           (colour == TUI_FAINT || style & TUI_DIM ? A_DIM : 0) | (style & TUI_BOLD ? A_BOLD : 0) |
           (style & TUI_REVERSE ? A_REVERSE : 0) | (style & TUI_UNDERLINE ? A_UNDERLINE : 0);
}

static short pair_of(tui_style style)
{
    return (short)(coloured ? style & COLOUR_MASK : 0);
}

void tui_style_use(tui_style style)
{
    (wattr_set)(stdscr, attributes_of(style), pair_of(style), NULL);
}

void tui_style_cells(int x, int y, int width, tui_style style)
{
    if (width > 0)
        mvchgat(y, x, width, attributes_of(style), pair_of(style), NULL);
}
