#ifndef KITH_TUI_PROGRESS_H
#define KITH_TUI_PROGRESS_H

/* A progress bar for work on the screen's own thread, which Escape or Ctrl-C cancels. Work that
 * is quick shows nothing. */

#include "tui/view.h"

typedef struct tui_progress {
    kith_task task;
    tui_app *app;
    const char *title;
    const char *way_out; /* what Escape does */
    bool escaped;        /* it ended by Escape, and not by Ctrl-C or a signal */
    atomic_bool cancel;
    double started, drawn;
} tui_progress;

/* Returns the task to hand to the work. Until the end it is the session's own task too. */
const kith_task *tui_progress_begin(tui_progress *progress, tui_app *app, const char *title);
void tui_progress_end(tui_progress *progress);

#endif
