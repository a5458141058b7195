#ifndef KITH_TUI_MENU_H
#define KITH_TUI_MENU_H

/* Text to read and choices to make, on a page of their own or in a window over the view. */

#include "tui/view.h"

typedef enum tui_item_kind {
    TUI_ITEM_TEXT,
    TUI_ITEM_ASIDE,
    TUI_ITEM_TAIL, /* an aside at the right end of the item before it */
    TUI_ITEM_WARNING,
    TUI_ITEM_HEADING,
    TUI_ITEM_ENTRY,  /* a label and its text */
    TUI_ITEM_CHOICE, /* the same, to be chosen */
} tui_item_kind;

typedef struct tui_item {
    tui_item_kind kind;
    char *label, *text;
} tui_item;

/* Zero is empty. */
typedef struct tui_menu {
    const char *title;
    const char *accept; /* what Enter does to a choice */
    bool page;
    bool leaves; /* turning it down ends the program */
    KITH_VEC(tui_item) items;
    size_t choices, cursor; /* the cursor counts choices only */
    size_t scroll, last_scroll, height;
    tui_box box;  /* of the items, as last drawn */
    bool roaming; /* the user has scrolled away from the cursor */
} tui_menu;

/* `label` is for entries and choices. An empty text item leaves a gap. */
void tui_menu_add(tui_menu *menu, tui_item_kind kind, const char *label, const char *format, ...)
    KITH_PRINTF(4, 5);
void tui_menu_gap(tui_menu *menu);
/* Shows the menu until it is settled, and frees its items. Returns the place of the choice among
 * the choices, or KITH_NONE. */
uint32_t tui_menu_run(tui_app *app, tui_menu *menu);

/* Draws the top of a page, and returns the room under it. */
tui_box tui_page(tui_box screen, const char *title);

#endif
