#ifndef KITH_TUI_MOUSE_H
#define KITH_TUI_MOUSE_H

/* The mouse: reading its reports, and the places on the screen where a click stands for a key. */

#include "tui/draw.h"

typedef enum tui_gesture {
    TUI_NO_GESTURE,
    TUI_PRESSED,
    TUI_DRAGGED,
    TUI_RELEASED,
    TUI_ROLLED_UP,
    TUI_ROLLED_DOWN,
} tui_gesture;

/* A report that is being read. Curses would lose drags on most terminals, so kith reads them. */
typedef struct tui_mouse_report {
    enum { TUI_NO_REPORT, TUI_DECIMAL_REPORT, TUI_BYTE_REPORT } form;
    int fields[3]; /* the button, the column and the row */
    size_t field;
} tui_mouse_report;

/* Where the last gesture was, in cells from the top left. */
typedef struct tui_pointer {
    int x, y;
    int across, down; /* how far a drag just moved it */
    bool held;        /* the button is down, and has not been dragged */
} tui_pointer;

/* Takes the next byte of a report. On the last it ends the report, and gives the place. */
tui_gesture tui_mouse_read(tui_mouse_report *report, int byte, int *x, int *y);
bool tui_pointer_in(const tui_pointer *pointer, tui_box box);

/* Buttons belong to the picture on the screen, and go when the next one is started. */
void tui_buttons_clear(void);
/* A click between the two pens, which are on one row, is then `key`. */
void tui_button(const tui_pen *from, const tui_pen *to, uint32_t key);
/* 0 where there is no button. */
uint32_t tui_button_at(const tui_pointer *pointer);

#endif
