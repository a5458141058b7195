#ifndef KITH_TUI_WIDGETS_H
#define KITH_TUI_WIDGETS_H

#include "tui/draw.h"

/* A number as text, for use within one expression. */
typedef struct tui_figure {
    char text[48];
} tui_figure;

tui_figure tui_count(uint64_t count); /* 12,345 */
/* "1 answer", "2 answers", "3 communities". */
tui_figure tui_counted(uint64_t count, const char *noun);
/* From a share; never rounds to 0% or 100% what is neither. */
tui_figure tui_percent(double share);
/* Never "-0.00". */
tui_figure tui_decimal(double value, int decimals);
/* "just now", "5 min ago", "3 days ago". */
tui_figure tui_ago(int64_t unix_time);

/* Draws a rule across the top row of `box`, cuts that row off, and returns a pen for writing
 * over the rule. */
tui_pen tui_cut_rule(tui_box *box);
/* The same, with a title already written. */
tui_pen tui_cut_heading(tui_box *box, const char *title);
/* Cuts a vertical rule, with a space on each side, off the left of `box`. */
void tui_cut_divider(tui_box *box);
/* Clears the box, frames it, and returns its inside. */
tui_box tui_window(tui_box box, const char *title);

void tui_put_tick(tui_pen *pen, bool ticked);
/* A bar of `share` times `width` columns, and never of nothing. */
void tui_bar(tui_pen *pen, tui_style style, double share, int width);
/* A bar in a track. With a negative `done` it moves to and fro. */
void tui_gauge(tui_pen *pen, double done, int width);
/* In the last column of `box`, when `total` rows do not fit. */
void tui_scrollbar(tui_box box, size_t first, size_t total);
/* A wrapped notice in the middle of a box that has nothing else to show. */
void tui_notice(tui_box box, const char *text);

/* A key and what it does. A list of them ends with NULLs. */
typedef struct tui_hint {
    const char *key, *label;
} tui_hint;

bool tui_hints_fit(const tui_pen *pen, const tui_hint *hints);
/* Draws nothing, and is false, unless it fits whole. A click on it is its key. */
bool tui_put_hint(tui_pen *pen, tui_hint hint);
/* Stops at the first that does not fit. */
void tui_put_hints(tui_pen *pen, const tui_hint *hints);

#endif
