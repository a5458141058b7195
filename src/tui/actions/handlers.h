#ifndef KITH_TUI_ACTIONS_HANDLERS_H
#define KITH_TUI_ACTIONS_HANDLERS_H

#include "tui/actions/table.h"

/* answering.c */
tui_handler tui_do_answer, tui_do_undo, tui_do_redo, tui_do_amend, tui_do_note, tui_do_requeue,
    tui_do_ask, tui_do_pick;
/* browsing.c */
tui_handler tui_do_view, tui_do_move, tui_do_find, tui_do_locate, tui_do_step, tui_do_search,
    tui_do_filter, tui_do_go_to, tui_do_command, tui_do_help, tui_do_info, tui_do_redraw,
    tui_do_mouse, tui_do_quit;
/* steering.c */
tui_handler tui_do_name, tui_do_detector, tui_do_strategy, tui_do_settings, tui_do_set, tui_do_run,
    tui_do_budget, tui_do_more, tui_do_blind, tui_do_guideline, tui_do_annotator;
/* files.c */
tui_handler tui_do_save, tui_do_export, tui_do_import, tui_do_truth, tui_do_cover;

/* Reads "on" or "off" from the call; with neither, `*on` is turned over. */
kith_status tui_switch(const tui_call *call, const char *what, bool *on, kith_error *error);

/* Passes on the status of a change to the session. If the disk refused it, the error says that
 * nothing was saved, and so does the top of the screen until a change works. */
kith_status tui_saved(tui_app *app, kith_status status, kith_error *error);

#endif
