#ifndef KITH_TUI_COMMAND_H
#define KITH_TUI_COMMAND_H

/* From a key or a typed line to its action. */

#include "tui/keys.h"
#include "tui/view.h"

/* Runs the key's action in the current view, and puts any failure on the screen. */
void tui_handle_key(tui_app *app, tui_key key);

kith_status tui_command_run(tui_app *app, const char *line, kith_error *error);
/* Opens the command line with `line` typed already, and runs what the user makes of it. */
kith_status tui_command_edit(tui_app *app, const char *line, kith_error *error);
/* The same, from a command's name and its one argument. Either may be "". */
kith_status tui_command_prompt(tui_app *app, const char *name, const char *argument,
                               kith_error *error);

#endif
