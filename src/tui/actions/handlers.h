#ifndef KITH_TUI_ACTIONS_HANDLERS_H
#define KITH_TUI_ACTIONS_HANDLERS_H

#include "tui/actions/table.h"
#include "tui/views/members.h"

/* answering.c */
tui_handler tui_do_answer, tui_do_undo, tui_do_redo, tui_do_amend, tui_do_note, tui_do_requeue,
    tui_do_ask, tui_do_pick;
/* placing.c */
tui_handler tui_answer_node, tui_do_take_option, tui_do_take, tui_do_nowhere, tui_do_place;
/* members.c */
tui_handler tui_do_tick, tui_do_tick_range, tui_do_tick_all, tui_do_tick_where, tui_do_review,
    tui_do_confirm, tui_do_remove, tui_do_put;
/* shaping.c */
tui_handler tui_do_name, tui_do_merge, tui_do_split, tui_do_nest, tui_do_unnest, tui_do_lock,
    tui_do_dissolve, tui_do_focus, tui_do_community;
/* browsing.c */
tui_handler tui_do_view, tui_do_move, tui_do_find, tui_do_locate, tui_do_step, tui_do_search,
    tui_do_filter, tui_do_go_to, tui_do_command, tui_do_help, tui_do_info, tui_do_redraw,
    tui_do_mouse, tui_do_quit;
/* steering.c */
tui_handler tui_do_detector, tui_do_strategy, tui_do_settings, tui_do_set, tui_do_run,
    tui_do_budget, tui_do_more, tui_do_blind, tui_do_guideline, tui_do_annotator;
/* evidence.c */
tui_handler tui_do_evidence, tui_do_columns;
/* files.c */
tui_handler tui_do_save, tui_do_export, tui_do_import, tui_do_truth, tui_do_cover;

/* What :community can do; ends with NULL. */
extern const char *const tui_community_verbs[];

/* Reads "on" or "off" from the call; with neither, `*on` is turned over. */
kith_status tui_switch(const tui_call *call, const char *what, bool *on, kith_error *error);
/* A node by its id or its name. The error suggests a near match. */
kith_status tui_find_node(const kith_graph *graph, const char *text, uint32_t *node,
                          kith_error *error);
/* The list that is selected in the Communities view, which must be open on the present state. With
 * `of_community`, it must be that of a community. */
kith_status tui_selected_list(tui_app *app, bool of_community, tui_members **members,
                              kith_error *error);
/* Adds the ticked nodes to `nodes`, ascending. */
kith_status tui_ticked_nodes(const tui_members *members, kith_u32s *nodes, kith_error *error);

/* Passes on the status of a change to the session. If the disk refused it, the error says that
 * nothing was saved, and so does the top of the screen until a change works. */
kith_status tui_saved(tui_app *app, kith_status status, kith_error *error);
/* The same for a statement. It also brings the scene up to date, and shows any warning. */
kith_status tui_stated(tui_app *app, kith_status status, kith_error *error);
/* Says in words what the last step was, before any warning. */
void tui_say_step(tui_app *app, const char *lead_in);
/* For a change that failed because another file took the session's place. Gives `failure` back
 * unless the session is saved elsewhere. */
kith_status tui_offer_to_save_elsewhere(tui_app *app, kith_status failure, kith_error *error);

#endif
