#ifndef KITH_TUI_LIST_H
#define KITH_TUI_LIST_H

#include "tui/draw.h"
#include "tui/scene.h"

/* A cursor in rows that scroll. Zero is the top. */
typedef struct tui_list {
    size_t cursor, first;
    size_t count, page; /* these three as last laid out */
    tui_box box;
} tui_list;

/* Brings the cursor within `count` and into sight. Returns the place after the last row in sight.
 */
size_t tui_list_scroll(tui_list *list, size_t count, tui_box box);
/* The same; when the rows overflow, it also draws a scrollbar and takes its room off `box`. */
size_t tui_list_lay_out(tui_list *list, size_t count, tui_box *box);
/* The pen for a row, past the margin that tui_list_mark draws in. */
tui_pen tui_list_line(const tui_list *list, tui_box box, size_t place);
/* Marks the cursor's row once it is drawn; less boldly when the keys go to another list. */
void tui_list_mark(const tui_list *list, tui_box box, bool focused);
/* True for a click on the row that the cursor was on already. */
bool tui_list_move(tui_list *list, tui_motion motion, const tui_pointer *pointer);

/* Where a vertical motion takes `place`, within 0 and `last`. */
size_t tui_moved(size_t place, tui_motion motion, size_t page, size_t last);

#endif
