#ifndef KITH_TUI_SUMMARY_H
#define KITH_TUI_SUMMARY_H

/* What the start screen, the help and the windows say of a session, as items of a menu. */

#include "tui/menu.h"

/* The network's size, and how its file was understood. */
void tui_summarise_network(tui_menu *menu, const kith_session *loop);
void tui_summarise_session(tui_menu *menu, const kith_session *loop);
void tui_list_warnings(tui_menu *menu, const kith_strings *warnings);

/* The strategies in their table's order, as entries or choices. */
void tui_list_strategies(tui_menu *menu, tui_item_kind kind);
/* As choices, with the cursor on the session's. */
void tui_offer_strategies(tui_menu *menu, const kith_session *loop);

#endif
