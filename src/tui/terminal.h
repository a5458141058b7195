#ifndef KITH_TUI_TERMINAL_H
#define KITH_TUI_TERMINAL_H

/* Taking the terminal over, waiting on it, and giving it back whatever happens. */

#include <stdio.h>

#include "tui/draw.h"
#include "tui/keys.h"

typedef struct tui_terminal {
    struct screen *screen;
    FILE *input;
    tui_keys keys;
    bool mouse;       /* it reports to kith, and is not left to the terminal */
    bool interrupted; /* Ctrl-C; whoever acts on it clears it */
    bool closing;     /* told to end, or hung up */
} tui_terminal;

/* With `piped`, standard input carries data, and the keys come from the controlling terminal. */
kith_status tui_terminal_open(tui_terminal *terminal, bool piped, kith_error *error);
void tui_terminal_close(tui_terminal *terminal);

/* Sleeps until a key, a signal or `wake_fd`, or for `milliseconds`; either may be -1 for none.
 * Queues the keys, follows a resize, and returns whether `wake_fd` is readable. */
bool tui_terminal_wait(tui_terminal *terminal, int wake_fd, int milliseconds);

/* False if it is wanted and this terminal has none. */
bool tui_terminal_use_mouse(tui_terminal *terminal, bool wanted);

tui_box tui_terminal_box(void);
/* Starts a picture, which tui_terminal_show sends. */
void tui_terminal_erase(void);
/* `cursor` is where typing goes, or NULL. */
void tui_terminal_show(const tui_pen *cursor);
/* Has the next picture sent whole, after another program wrote over it. */
void tui_terminal_repaint(void);
/* Takes the terminal's modes back from the line editor. */
void tui_terminal_reclaim(void);

#endif
