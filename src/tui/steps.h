#ifndef KITH_TUI_STEPS_H
#define KITH_TUI_STEPS_H

/* The steps of the log in words, with the communities under the names that the screen gives them.
 */

#include "tui/scene.h"

/* Of the entries of one step, the one with the highest of these stands for it. */
int tui_prominence(const kith_entry *entry);
/* The step that ends at this place in the log; of an undo or a redo, the one that it switched. */
tui_step tui_step_ending(const kith_ledger *ledger, uint32_t last);
/* The latest statement that was made by hand and stands, unless something was withdrawn since. */
tui_step tui_last_statement(const kith_ledger *ledger);

/* Adds "Peru in Andes", "12 nodes not in Andes", "Andes locked" and so on. */
void tui_describe_step(const tui_scene *scene, tui_step step, kith_text *text);
/* Adds a full stop, unless the text ends in one, as "& co." does. */
void tui_end_sentence(kith_text *text);

#endif
